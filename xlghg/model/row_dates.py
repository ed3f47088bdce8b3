"""The dates that a table's rows give: Start and End, else Date, else Year, else the tab's name."""

import re
from dataclasses import dataclass
from datetime import date
from enum import IntEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from xlghg.common.names import fold
from xlghg.inputs.table import MONTH, MONTHS, NEW_YEAR, DayMonth, Precision, Table
from xlghg.model.reporting_years import ReportingYears
from xlghg.model.timing import Days

_NO_DAY = np.datetime64("NaT", "D")
_YEAR = (
    rf"(?:(?<![a-z])({MONTH})[-_ ]?)?"
    r"(?<!\d)(19[89]\d|20\d\d)(?!\d)(?: ?[-_.] ?((?:20)?\d\d)(?!\d))?"
)
_SHORT_YEARS = r"(?<![\d.])(?<!\d-)(?:20)?(\d\d) ?[-_]? ?(?:20)?(\d\d)(?![\d.-])"
_NUMBERED_PLACE = r"\b(?:unit|site|building|block|plot|suite|meter|no)[-_. ]?\d+"
_SHORT_YEAR = r"(?<![a-z])fy[-_ ']?(\d\d)(?!\d)"


class Given(IntEnum):
    """What a row's dates come from."""

    NOTHING = 0
    TAB = 1
    YEAR = 2
    DATE = 3
    START_AND_END = 4


@dataclass(frozen=True)
class RowDates:
    """An entry for each row of a table. Both ends are included, and a blank one is NaT."""

    given: NDArray[np.int8]
    first: Days
    last: Days
    typed_year: NDArray[np.int64]
    """What stands under Year, or 0."""
    overruled: NDArray[np.bool_]
    """Where the row's dates disagree with its Year, which is then taken in their place."""
    reversed: NDArray[np.bool_]
    """Where End is before Start. The row is then taken as of its Start alone."""

    @cached_property
    def open_starts(self) -> int:
        """How many different Starts have a blank End."""
        return len(np.unique(self.first[np.isnat(self.last) & ~np.isnat(self.first)]))


def is_datable(table: Table) -> bool:
    return "start" in table.schema.fields and "date" in table.schema.fields


def years_in_name(sheet: str, start: DayMonth = NEW_YEAR) -> list[int]:
    """Return the reporting years that a tab's name mentions. "2024-25" is one."""
    return [year for year, _ in periods_in_name(sheet, start)]


def periods_in_name(sheet: str, start: DayMonth = NEW_YEAR) -> list[tuple[int, Precision]]:
    """Return each of those years, with whether it is named by a month, by two years or by one."""
    name, found = re.sub(_NUMBERED_PLACE, " ", fold(sheet)), list[tuple[int, Precision]]()
    for month, first, second in re.findall(_YEAR, name):
        year = int(first)
        if second and int(second) % 100 == (year + 1) % 100:
            found.append((year, "financial year"))
        elif second:
            found += [(year, "year"), (2000 + int(second) % 100, "year")]
        elif month:
            number = [each[:3].lower() for each in MONTHS].index(month[:3]) + 1
            found.append((start.year_of(date(year, number, 15)), "month"))
        else:
            found.append((year, "year"))
    if not found:
        pairs = ((int(a), int(b)) for a, b in re.findall(_SHORT_YEARS, name))
        found = [(2000 + a, "financial year") for a, b in pairs if b == a + 1 and 15 <= a < 50]
    return found or [(2000 + int(year), "year") for year in re.findall(_SHORT_YEAR, name)]


def row_dates(table: Table, years: ReportingYears, yearly: bool, by_tab: bool) -> RowDates:
    """Return the first and last day of each row of a table.

    Under a `yearly` method, dates that reach outside a row's Year give way to it. With `by_tab`, a
    row with no dates takes the year in its tab's name.
    """
    blank = np.full(len(table), _NO_DAY)

    def ends(key: str) -> tuple[Days, Days]:
        dates = table.columns[key].dates if key in table.columns else None
        return (blank, blank) if dates is None else (dates["first"], dates["last"])

    start, end, (day, last_day) = ends("start")[0], ends("end")[1], ends("date")
    ranged = ~(np.isnat(start) & np.isnat(end))
    backwards = end < start
    first = np.where(ranged, start, day)
    last = np.where(ranged, np.where(backwards, start, end), last_day)
    given = np.select([ranged, ~np.isnat(day)], [Given.START_AND_END, Given.DATE]).astype(np.int8)

    typed = np.zeros(len(table), dtype=np.int64)
    overruled = np.zeros(len(table), dtype=bool)
    if column := table.columns.get("year"):
        has_year = column.values.astype(bool)
        typed[has_year] = column.values[has_year]
        opens, closes = years.first_days(typed), years.first_days(typed + 1) - 1
        outside = (first > closes) | (last < opens)
        overruled = has_year & (outside | (yearly & ((first < opens) | (last > closes))))
        alone = has_year & (given == Given.NOTHING)
        # A day or a month under Year is kept as it was typed.
        typed_first, typed_last = ends("year")
        exact = alone & (typed_first >= opens) & (typed_last <= closes)
        taken = alone | overruled
        first = np.select([exact, taken], [typed_first, opens], first)
        last = np.select([exact, taken], [typed_last, closes], last)
        given[taken] = Given.YEAR

    if by_tab and len(named := years_in_name(table.sheet, years.start)) == 1:
        undated = given == Given.NOTHING
        first[undated], last[undated] = years.first_day(named[0]), years.last_day(named[0])
        given[undated] = Given.TAB
    return RowDates(given, first, last, typed, overruled, backwards)
