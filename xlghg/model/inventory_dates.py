"""Which part of an organisation's rows falls in each reporting year."""

from collections.abc import Iterator

import numpy as np

from xlghg.common.arrays import Positions, grouped
from xlghg.expression import Constant
from xlghg.model.reporting_years import ReportingYears
from xlghg.model.row_dates import Given, RowDates
from xlghg.model.rows import Rows
from xlghg.model.timing import Days, whole_year
from xlghg.model.when import When


def by_year(
    batch: Positions, dates: RowDates, years: ReportingYears
) -> Iterator[tuple[Positions, int]]:
    """Yield the rows of a batch that reach the same years, once for each of those years."""
    opening, closing = map(years.holding, _closed(batch, dates, years))
    for part in grouped(np.arange(len(batch)), opening * 10_000 + closing):
        for year in range(opening[part[0]], closing[part[0]] + 1):
            yield batch[part], year


def in_inventory(rows: Rows, dates: RowDates, years: ReportingYears, undated: When) -> When:
    """Return the part of an organisation's rows that falls in their reporting year.

    A total is split by day. A yearly amount counts for the part of the year that it lasts.
    """
    if not (given := Given(dates.given[rows.positions[0]])):
        return undated
    first, last = _closed(rows.positions, dates, years)
    year = rows.reporting_year or int(years.holding(first)[0])
    opens, closes = np.datetime64(years.first_day(year)), np.datetime64(years.last_day(year))
    start, end = np.maximum(first, opens), np.minimum(last, closes)
    when = When(
        undated.phases,
        timing=whole_year(year),
        given=given,
        first=start,
        last=end,
        years=np.full(len(rows), year),
        edition=years.edition(year),
    )

    days = Constant((end + 1 - start).astype(np.float64), f"days in {years.label(year)}")
    if given == Given.START_AND_END:
        of_year = days / Constant((closes + 1 - opens).astype(np.float64), "days in that year")
        if rows.is_per_year:
            return when._replace(portion=of_year)
        when = when._replace(duration=of_year)
    if (start == first).all() and (end == last).all():
        return when
    portion = days / Constant((last + 1 - first).astype(np.float64), "days in all")
    # The portion multiplies the whole row, so a yearly rate's duration has to undo it.
    return when._replace(portion=portion, duration=when.duration and when.duration / portion)


def _closed(positions: Positions, dates: RowDates, years: ReportingYears) -> tuple[Days, Days]:
    """Return the rows' dates. A blank end is that of the other's reporting year."""
    first, last = dates.first[positions], dates.last[positions]
    if np.isnat(first[0]):
        first = years.first_days(years.holding(last))
    elif np.isnat(last[0]):
        last = years.first_days(years.holding(first) + 1) - 1
    return first, last
