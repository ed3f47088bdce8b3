"""Which row is a table's header. A title block above it may use some of the same words."""

import re
from collections.abc import Mapping, Sequence

from xlghg.excel.grid import Grid, Value
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.cells import is_blank, text_of
from xlghg.inputs.reading.frame import filled_rows
from xlghg.inputs.reading.headers import Headers, Heading
from xlghg.inputs.reading.measures import is_unit, names_no_unit

_ROWS_SEARCHED = 500
_ROWS_TO_DATA = 10
"""How far below a header its first number may be, past units and headings."""
_FIGURE = regex(r"(?:e\.g\. )?[-(£€$]*[0-9]")


def find_header(grid: Grid, headers: Headers) -> int | None:
    """Return the row that is most like a header, and the first of those that are equally so."""
    numbers = filled_rows(grid, 1, 4 * _ROWS_SEARCHED) or filled_rows(grid, 1)
    top = {number: grid.rows[number - 1] for number in numbers[:_ROWS_SEARCHED]}
    needed = set(headers.schema.required)
    merits = {}
    for position, (number, row) in enumerate(top.items()):
        if not (headings := headers.match_row(row)):
            continue
        fields = [heading.field for heading in headings.values()]
        keys = {f.key for f in fields} | (needed & {f.spec.get("x-unit-from") for f in fields})
        below = [grid.rows[n - 1] for n in numbers[position + 1 :][:_ROWS_TO_DATA]]
        merits[number] = len(keys & needed), _has_data(headings, below, headers), len(keys)
        # Below a whole header with data, another starts a second table, and is reported as such.
        if needed <= keys and merits[number][1] and not _is_in_pairs(row, headings):
            break
    return max(merits, key=merits.__getitem__, default=None) or _lone_header(top, headers)


def _has_data(
    headings: Mapping[int, Heading], below: Sequence[Sequence[Value]], headers: Headers
) -> bool:
    """Whether a number stands under one of these headings, before any other header comes."""
    numbers = [at for at, heading in headings.items() if heading.field.kind == "number"]
    for row in below:
        cells = [row[at - 1] for at in numbers]
        if any(not isinstance(cell, str) or _FIGURE.match(cell) for cell in cells):
            return True
        if headers.match_row(row):
            return False
    return False


def _is_in_pairs(row: Sequence[Value], headings: Mapping[int, Heading]) -> bool:
    """Whether each name has something else to its right, as "Item | BoQ 3 | Phase | Build" has."""
    return all(at + 1 not in headings and any(row[at : at + 1]) for at in headings)


def _lone_header(rows: Mapping[int, Sequence[Value]], headers: Headers) -> int | None:
    """Find the header of a sheet that needs only one column. A title above it may match too."""

    def keys(row: Sequence[Value]) -> list[str]:
        fields = (heading.field for heading in headers.match_all(row).values())
        return [field.key for field in fields if not headers.is_tentative(field)]

    needed = headers.schema.spec.get("required")
    return max([number for number, row in rows.items() if keys(row) == needed][:2], default=None)


def with_second_line(grid: Grid, number: int, headers: Headers) -> list[str] | None:
    """Return the headers joined to the row below, if that holds their units or their ends."""
    if number == len(grid.rows):
        return None
    titles = [text_of(cell) for cell in grid.rows[number - 1]]
    above = list(titles)
    for top, left, bottom, right in grid.merged:
        if top == bottom == number and left <= len(titles):
            above[left:right] = [titles[left - 1]] * len(above[left:right])
    joined = False
    for at, cell in enumerate(grid.rows[number]):
        if is_blank(cell):
            continue
        text, heading = text_of(cell), headers.match(above[at])
        unit = re.sub(r"^[\[(](.*)[\])]$", r"\1", text).strip()
        is_number = heading is not None and heading.field.kind == "number"
        if not isinstance(cell, str):
            return None
        if heading and is_number and (unit != text or is_unit(unit)):
            if heading.unit != unit:
                titles[at] = f"{above[at]} [{unit}]"
            joined = True
        elif not heading and headers.match(f"{above[at]} {text}") and above[at]:
            titles[at], joined = f"{above[at]} {text}", True
        elif heading and not (unit != text or names_no_unit(unit) or _is_filler(unit)):
            return None
    return titles if joined else None


def _is_filler(text: str) -> bool:
    return text.casefold().rstrip(":") in ("unit", "units", "text", "name", "year")
