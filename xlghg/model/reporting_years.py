"""Reporting years, which may start on any day. Each is known by the year in which it starts."""

from datetime import date, timedelta
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlghg.inputs.table import NEW_YEAR, DayMonth
from xlghg.model.timing import Days, years_of

MAJORITY = (
    "The majority approach of the UK Government GHG Conversion Factors for Company Reporting "
    "(2026), Introduction"
)
_MIDYEAR = DayMonth(7, 1)


class ReportingYears(NamedTuple):
    start: DayMonth = NEW_YEAR
    typed_as_financial: bool = False
    """Whether the rows say 2024/25, so that the results should too, even with no Year start."""

    def label(self, year: int) -> str:
        """Return "2024/25" for a financial year, and "2024" for a calendar year."""
        if self.start == NEW_YEAR and not self.typed_as_financial:
            return str(year)
        return f"{year}/{(year + 1) % 100:02}"

    def first_day(self, year: int) -> date:
        return date(year, *self.start)

    def last_day(self, year: int) -> date:
        return self.first_day(year + 1) - timedelta(days=1)

    def edition(self, year: int) -> int:
        """Return the edition of the factors for a reporting year: that which holds most of it.

        This is the publisher's MAJORITY approach, which gives a July to June year the newer one.
        """
        return year + 1 if self.start >= _MIDYEAR else year

    def holding(self, days: Days) -> NDArray[np.int64]:
        """Return the reporting year of each day."""
        years = years_of(days)
        return years - (days < self.first_days(years))

    def first_days(self, years: NDArray[np.int64]) -> Days:
        months = ((years - 1970) * 12 + self.start.month - 1).astype("datetime64[M]")
        days: Days = months.astype("datetime64[D]") + (self.start.day - 1)
        return days
