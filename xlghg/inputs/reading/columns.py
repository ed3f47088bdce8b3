"""From a frame's columns to each field's cells."""

import re
from dataclasses import replace

from xlghg.common.problems import Problems, column_letters
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.cells import Cells, text_of
from xlghg.inputs.reading.findings import quoted
from xlghg.inputs.reading.frame import Frame
from xlghg.inputs.reading.headers import Headers
from xlghg.inputs.reading.measures import fits
from xlghg.inputs.reading.numbering import numbers_the_rows
from xlghg.inputs.schemas import Field

UNIT = Field("unit", {"title": "Unit", "type": "string"})
_UNIT_HEADER = regex(r"(?:(?P<of>.+?)[ _]+)?\(?(?:units?|uom|unit of measure)\)?", re.IGNORECASE)


def field_cells(frame: Frame, headers: Headers, problems: Problems) -> dict[str, Cells]:
    """Return the cells of each field that the sheet has, by key."""
    unit_columns = {} if headers.is_foreign else _unit_columns(frame, headers)
    found: dict[str, Cells] = {}
    by_title_first = sorted(frame.headings.items(), key=lambda item: not item[1].by_title)
    for at, (field, unit, by_title) in by_title_first:
        if at in unit_columns.values():
            continue
        cells = frame.cells(at, field, unit, is_tentative=headers.is_tentative(field))
        if not by_title and numbers_the_rows(cells, frame, problems):
            continue
        if field.key not in found or found[field.key].is_empty:
            found[field.key] = cells
        elif not cells.is_empty:
            _report_twin(frame, found[field.key], cells, problems)
    for key, cells in found.items():
        if key in unit_columns:
            found[key] = replace(cells, units=frame.cells(unit_columns[key], UNIT))
        elif (source := cells.field.spec.get("x-unit-from")) in found:
            found[key] = replace(cells, units=found[source])
    return found


def _unit_columns(frame: Frame, headers: Headers) -> dict[str, int]:
    """Find Unit columns that serve a field with a unit of its own, as in Mass, Unit."""
    numbers = {at: h.field for at, h in frame.headings.items() if h.field.kind == "number"}
    takes_any = any("x-unit-from" in field.spec for field in numbers.values())
    titled = {
        at: match
        for at, title in enumerate(frame.titles, 1)
        if at not in frame.beside and (match := _UNIT_HEADER.fullmatch(title.rstrip(" *")))
    }
    plain = [at for at, match in titled.items() if not match["of"]]
    served = {}
    for at, match in titled.items():
        if match["of"]:
            heading = headers.match(match["of"])
            # Beside a Quantity, "Quantity units" holds its units. Alone, it is one, in units.
            counted = [numbers[n] for n in numbers.keys() - titled.keys()]
            if heading and heading.field in counted:
                served[heading.field.key] = at
        elif not takes_any or (len(plain) > 1 and at - 1 in numbers and numbers[at - 1].unit):
            texts = {text_of(cell) for cell in set(frame.column(at))} - {""}
            fitting = [n for n, field in numbers.items() if any(fits(field, t) for t in texts)]
            if at - 1 in numbers and not fitting:
                fitting = [at - 1]
            if texts and fitting:
                nearest = min(fitting, key=lambda n: (n > at, abs(at - n)))
                served[numbers[nearest].key] = at
    return served


def _report_twin(frame: Frame, kept: Cells, twin: Cells, problems: Problems) -> None:
    first, second = (
        f"{quoted(frame.titles[cells.index - 1])} in column {column_letters(cells.index)}"
        for cells in (kept, twin)
    )
    cause = f"{first} and {second} both mean {kept.field.title}."
    if kept.field.is_label or kept.is_tentative:
        problems.warning(frame.place(twin.index), cause, f"Only {first} is read.")
    else:
        problems.error(frame.place(twin.index), cause, "Rename or delete one of them.")
