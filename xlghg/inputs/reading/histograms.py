"""A histogram as it is published: signed speeds, bands of speed, and hours in place of shares."""

import re
from dataclasses import replace

import numpy as np

from xlghg.common.problems import Problems
from xlghg.excel.grid import Value
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.cells import Cells, Context, is_blank, text_of
from xlghg.inputs.reading.frame import Frame
from xlghg.inputs.reading.measures import is_like
from xlghg.inputs.reading.numbers import Number, number_in

_END = r"[-+−]?[0-9]*[.,]?[0-9]+"
_BAND = regex(rf"({_END}) ?(?:-|–|—|to) ?<? ?({_END}) ?([^0-9]*)")
_HOURS_IN_A_YEAR = (8760, 8766, 8784)


def as_histogram(cells: Cells, frame: Frame, context: Context, problems: Problems) -> Cells:
    """Return a histogram's column as plain speeds or shares, and say what that took."""
    match cells.field.spec.get("x-histogram"):
        case "bands":
            return _sizes(cells, context, problems)
        case "shares":
            return _shares(cells, frame, context, problems)
    return cells


def _sizes(cells: Cells, context: Context, problems: Problems) -> Cells:
    values = list(cells.values)
    said: dict[str, int] = {}
    for position, value in enumerate(cells.values):
        band = _BAND.fullmatch(text_of(value)) if isinstance(value, str) else None
        ends = [_number(end, context) for end in band.group(1, 2)] if band else []
        if band and ends[0] and ends[1]:
            size, named = abs(ends[0].value + ends[1].value) / 2, band[3]
            said.setdefault("A band is read as the speed at its middle.", position)
        elif (number := _number(value, context)) and number.value < 0:
            size, named = -number.value, number.unit or ""
            said.setdefault("A negative speed is read as the same speed the other way.", position)
        else:
            continue
        values[position] = f"{size:.15e} {named}" if named else size
    for cause, position in said.items():
        problems.note(cells.place(position), cause)
    return _derived(cells, values)


def _shares(cells: Cells, frame: Frame, context: Context, problems: Problems) -> Cells:
    numbers = [_number(value, context) for value in cells.values]
    given = [number for number in numbers if number]
    total = sum(number.value for number in given)
    units = {number.unit or cells.header_unit for number in given}
    if len(units) != 1 or total <= 0 or min(number.value for number in given) < 0:
        return cells
    if any(not number and not is_blank(v) for number, v in zip(numbers, cells.values, strict=True)):
        return cells
    (named,) = units
    is_a_year = any(abs(total - hours) < 1 for hours in _HOURS_IN_A_YEAR)
    in_title = frame.titles[cells.index - 1].split()[0]
    if not (_is_time(named) if named else _is_time(in_title) or is_a_year):
        return cells
    # A histogram of a month's tides is ordinary. One of most of a year may lack its slack water.
    is_short = not is_a_year and 0.5 < total / _HOURS_IN_A_YEAR[0] < 1.5
    (problems.warning if is_short else problems.note)(
        frame.place(cells.index),
        f"The column is read as time, so each share is its part of {total:,.10g}"
        f"{', and not of the 8,760 hours of a year' if is_short else ''}.",
        "If hours of slack water are missing, add a row for them at 0 m/s." if is_short else "",
    )
    shares: list[Value] = [number.value / total if number else "" for number in numbers]
    return replace(_derived(cells, shares), header_unit=None)


def _derived(cells: Cells, values: list[Value]) -> Cells:
    changed = [new != old for new, old in zip(values, cells.values, strict=True)]
    return replace(cells, values=values, derived=np.array(changed, dtype=bool))


def _number(value: Value, context: Context) -> Number | None:
    if isinstance(value, float):
        return Number(value)
    return number_in(value, context.decimal_marks) if isinstance(value, str) else None


def _is_time(text: str) -> bool:
    return is_like(re.split(r"/| per | a ", text)[0].strip(), "hour")
