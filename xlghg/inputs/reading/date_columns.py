"""Columns of dates and of years, where one cell may settle how another is read."""

from collections.abc import Mapping, Sequence
from datetime import date

import numpy as np
from numpy.typing import NDArray

from xlghg.excel.grid import Value
from xlghg.inputs.reading.bounds import bounds_words, out_of_bounds
from xlghg.inputs.reading.cells import (
    Cells,
    Context,
    Order,
    convert_distinct,
    is_blank,
    refuse_unreadable,
    text_of,
)
from xlghg.inputs.reading.dates import (
    DAY_NUMBER,
    Reading,
    by_habit,
    only_reading,
    proven_orders,
    readings,
    reads_both_ways,
    whole_year,
)
from xlghg.inputs.reading.findings import CellError, Findings, Mask, quoted
from xlghg.inputs.reading.values import whole_number
from xlghg.inputs.schemas import Field
from xlghg.inputs.table import Column, Dates

Readings = Mapping[Value, list[Reading]]
"""What each of a column's different entries could mean."""

_EPOCH = date(1970, 1, 1).toordinal()
_NO_DAY = np.iinfo(np.int64).min


def read_dates(cells: Cells, context: Context, findings: Findings) -> tuple[Column, Mask]:
    """Return a column of dates or of years, and which of its cells are blank."""
    is_year = cells.field.kind == "integer"
    found = {value: readings(value, context) for value in dict.fromkeys(cells.values)}
    _warn_of_half_conversion(cells, found, findings)
    order = _order(cells, found, context, findings)
    # "2011-12" is a financial year among years, and December among months.
    certain = {each[0].precision for each in found.values() if len(each) == 1}
    if is_year and "month" not in certain:
        certain.add("financial year")

    def convert(value: Value) -> Reading | None:
        refuse_unreadable(value)
        if is_blank(value):
            return None
        likely = [each for each in found[value] if order and each.order == order]
        likely = likely or [each for each in found[value] if each.precision in certain]
        if is_year:
            return _year(cells.field, value, likely or found[value], context)
        return only_reading(value, likely or found[value])

    read, codes, bad = convert_distinct(cells.values, convert, None, cells.place, findings)
    firsts = [each and each.first for each in read]
    years = [day and context.year_start.year_of(day) for day in firsts] if is_year else []
    values, dates = np.array(years if is_year else firsts, dtype=object), spans(read, codes)
    return cells.column(values[codes], dates=dates), np.isnat(dates.first) & ~bad


def spans(read: Sequence[Reading | None], codes: NDArray[np.intp]) -> Dates:
    """Return each row's days, given the different readings and which of them each row has."""
    firsts = _days([each and each.first for each in read])
    lasts = _days([each and each.last for each in read])
    precisions = np.array([each and each.precision for each in read], dtype=object)
    parts = [part[codes] for part in (firsts, lasts, precisions)]
    return np.rec.fromarrays(parts, [("first", "M8[D]"), ("last", "M8[D]"), ("precision", "O")])


def _days(days: list[date | None]) -> NDArray[np.datetime64]:
    numbers = [day.toordinal() - _EPOCH if day else _NO_DAY for day in days]
    return np.array(numbers, dtype=np.int64).view("datetime64[D]")


def _year(field: Field, value: Value, found: list[Reading], context: Context) -> Reading:
    text = text_of(value)
    if found and not DAY_NUMBER.fullmatch(text):
        years = {context.year_start.year_of(each.first) for each in found}
        if len(years) > 1 or len(found) == 1:
            reading = only_reading(value, found)
        else:
            reading = whole_year(min(years), context.year_start, "year")
        if out_of_bounds(field, np.array([float(min(years))]))[0]:
            raise CellError(*bounds_words(field, text, min(years)))
        return reading
    if isinstance(value, float) or text.replace(",", "").replace(".", "").isdigit():
        year = whole_number(field, value, context)
        if date.min.year < year < date.max.year:
            return whole_year(year, context.year_start, "year")
    raise CellError(
        f"{quoted(text)} is not one year.",
        "Format the cell as General, and type the year again."
        if isinstance(value, date)
        else 'Enter such as 2024, 2024/25 or a date. For several years, use "Start" and "End".',
    )


def _order(cells: Cells, found: Readings, context: Context, findings: Findings) -> Order | None:
    """Return whether day or month comes first, as dates such as 25/03/2031 prove.

    With no proof, a doubtful date is an error. In a tentative column it may not be one, so there
    the country's habit decides, with a warning.
    """
    proven = {context.date_order} if context.date_order else proven_orders(found.values())
    doubtful = [value for value, each in found.items() if reads_both_ways(each)]
    if len(proven) == 1:
        return proven.pop()
    if proven or not doubtful:
        return None
    if len(beside := proven_orders(readings(text, context) for text in context.date_texts)) == 1:
        return beside.pop()
    if not cells.is_tentative:
        return None
    taken, other = by_habit(found[doubtful[0]], context)
    findings.problems.warning(
        cells.place(cells.values.index(doubtful[0])),
        f"{quoted(text_of(doubtful[0]))} is read as {taken}, and the column's other dates "
        f"likewise, but it could be {other}.",
        "Enter them as real dates, or write the month's name in them.",
    )
    return taken.order


def _warn_of_half_conversion(cells: Cells, found: Readings, findings: Findings) -> None:
    """Given another country's dates, Excel swaps those that it can, and leaves the rest as text."""
    real = [value for value in found if isinstance(value, date)]
    swappable = [day for day in real if day.day <= 12 and day.day != day.month]
    texts = [each for each in found.values() if each and each[0].order]
    is_split = all(day.day <= 12 for day in real) and all(len(each) == 1 for each in texts)
    if texts and len(swappable) > 1 and is_split and len({day.day for day in real}) > 1:
        day = swappable[0]
        read, swapped = (
            Reading(each, each, "day") for each in (day, date(day.year, day.day, day.month))
        )
        findings.problems.warning(
            cells.place(cells.values.index(day)),
            f"The cell is read as {read}, but may once have been {swapped}: in this column only "
            "the dates after the 12th are text, as when Excel has mistaken days for months.",
            "Check them against their source, and enter them all as real dates.",
        )
