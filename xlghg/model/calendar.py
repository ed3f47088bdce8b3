"""The one calendar: when each phase takes place, and each row.

A project's row is one line however many years it spans, and the yearly tables divide it. An
organisation's row is cut at each year end, since each reporting year has its own factors.
"""

from collections.abc import Callable, Container, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlghg.common.arrays import Positions
from xlghg.inputs.table import NEW_YEAR, Table
from xlghg.library.lookup import editions
from xlghg.model.editing import included
from xlghg.model.gathering import StandIns
from xlghg.model.inventory_dates import by_year, in_inventory
from xlghg.model.phases import Phases
from xlghg.model.project_dates import in_project
from xlghg.model.reporting_years import ReportingYears
from xlghg.model.row_dates import Given, RowDates, is_datable, periods_in_name, row_dates
from xlghg.model.rows import Context, Rows
from xlghg.model.sheets import alike
from xlghg.model.timing import Period
from xlghg.model.when import When

MOST_FOLLOWED = 24
"""How many open-ended spans, or service lives, on one sheet get yearly workings of their own.

With more, an edit that would move their years calls for a new run.
"""

_ANY_YEAR = Period("the year", 1, 1, dated=False)


class Calendar(Phases):
    def __init__(self, context: Context, settings: Rows, tables: Sequence[Table]) -> None:
        super().__init__(settings)
        self._context, self._yearly = context, context.method.yearly
        self._tables = [table for table in tables if is_datable(table)]
        self._dates: dict[int, tuple[Table, RowDates]] = {}
        """By the table's id. The table is held too, so that no other takes that id."""

    @cached_property
    def years(self) -> ReportingYears:
        if self._settings.has("year_start"):
            return ReportingYears(self._settings.get("year_start"))
        columns = [table.columns.get("year") for table in self._tables]
        typed: list[Container[str]] = []
        if self._yearly:
            columns += map(self._settings.table.columns.get, ("reporting_year", "base_year"))
            typed += (
                [kind for _, kind in periods_in_name(t.sheet)] for t in self._tables if len(t)
            )
        typed += (c.dates["precision"] for c in columns if c and c.dates is not None)
        return ReportingYears(NEW_YEAR, any("financial year" in kinds for kinds in typed))

    def dates(self, table: Table) -> RowDates:
        if id(table) not in self._dates:
            self._dates[id(table)] = table, row_dates(table, self.years, self._yearly, self._by_tab)
        return self._dates[id(table)][1]

    @cached_property
    def only_year(self) -> int | None:
        """The reporting year of an inventory's dated rows, if they all have the same."""
        years, _ = self._reach(self.dates)
        return years.pop() if len(years) == 1 else None

    def rows_in(self, table: Table, year: int | None) -> NDArray[np.bool_]:
        """Return which rows reach a reporting year. A row with no year is in any."""
        if year is None or not is_datable(table):
            return np.ones(len(table), dtype=bool)
        dates = self.dates(table)
        opens, closes = self.years.first_days(np.array([year, year + 1]))
        first, last = np.fmin(dates.first, dates.last), np.fmax(dates.first, dates.last)
        outside: NDArray[np.bool_] = (first >= closes) | (last < opens)
        return ~outside

    def batches(self, table: Table, chosen: NDArray[np.bool_], names: StandIns) -> Iterator[Rows]:
        """Yield a table's chosen rows, in sets that share one equation and one kind of timing."""
        context = self._context
        if not is_datable(table):
            yield from (Rows(context, table, batch) for batch in alike(table, chosen, (), names))
        elif self._yearly:
            dates = self.dates(table)
            for batch in alike(table, chosen, [dates.given], names):
                parts = by_year(batch, dates, self.years) if dates.given[batch[0]] else None
                yield from (Rows(context, table, *part) for part in parts or [(batch, None)])
        else:
            yield from self._project_batches(table, chosen, names)

    def when(self, rows: Rows) -> When:
        if not is_datable(rows.table):
            year = rows.get("year") if self._yearly else None
            return When(self.phase, edition=year and self.years.edition(year))
        dates = self.dates(rows.table)
        if self._yearly:
            return in_inventory(rows, dates, self.years, self._undated)
        when = in_project(rows, dates, self, follows_lifetime=dates.open_starts <= MOST_FOLLOWED)
        if when.given:
            when = when._replace(years=self._single_years(dates, rows.positions))
        if rows.has("service_life") and self.has_lifetime:
            fitted = dates.first[rows.positions[0]]
            when = when._replace(replacements=self.replacements(rows, fitted))
        return when

    @cached_property
    def _undated(self) -> When:
        """When an inventory's rows with no year take place, and so which edition they take.

        That is the edition of Factor year, else of Reporting year, else of the dated rows' year.
        """
        settings, when = self._settings, When(self.phase, timing=_ANY_YEAR)
        if settings.has("factor_year"):
            return when
        if year := settings.get("reporting_year"):
            return when._replace(edition=self.years.edition(year))
        edition = self.only_year and self.years.edition(self.only_year)
        return when._replace(edition=edition, is_borrowed=True) if edition in editions() else when

    @cached_property
    def _by_tab(self) -> bool:
        """Whether a row with no dates takes the year in its tab's name.

        It does not if only the tabs' names would make this an inventory of several years, with
        other rows in none of them and no Reporting year to put those in.
        """
        if not (self._yearly and any(periods_in_name(table.sheet) for table in self._tables)):
            return False
        named, is_partly = self._reach(lambda table: row_dates(table, self.years, True, True))
        if len(named) < 2 or not is_partly or self._settings.has("reporting_year"):
            return True
        return len(self._reach(lambda table: row_dates(table, self.years, True, False))[0]) > 1

    def _reach(self, dates_of: Callable[[Table], RowDates]) -> tuple[set[int], bool]:
        """Return the reporting years in which rows start or end, and whether some have none."""
        years, has_undated = set[int](), False
        for table in self._tables:
            dates, counted = dates_of(table), included(table)
            days = np.unique([dates.first[counted], dates.last[counted]])
            years.update(self.years.holding(days[~np.isnat(days)]).tolist())
            has_undated |= bool((dates.given[counted] == Given.NOTHING).any())
        return years, has_undated

    def _project_batches(
        self, table: Table, chosen: NDArray[np.bool_], names: StandIns
    ) -> Iterator[Rows]:
        dates, every = self.dates(table), np.arange(len(table))
        aspects: list[NDArray[Any]] = [dates.given]
        if table.schema.spec.get("x-by-year"):
            aspects.append(self._single_years(dates, every))
        if 0 < dates.open_starts <= MOST_FOLLOWED:
            aspects.append(np.where(np.isnat(dates.last), dates.first.astype(np.int64), 0))
        singly = np.zeros(len(table), dtype=bool)
        if lives := table.columns.get("service_life"):
            given = chosen & ~np.isnan(lives.values)
            singly = given & (given.sum() <= MOST_FOLLOWED)
            late = np.where(given & self.fitted_late(dates.first), dates.first.astype(np.int64), 0)
            aspects += [lives.values, np.where(singly, every, -1), late]
        for batch in alike(table, chosen, aspects, names):
            yield Rows(self._context, table, int(batch[0]) if singly[batch[0]] else batch)

    def _single_years(self, dates: RowDates, positions: Positions) -> NDArray[np.int64]:
        """Return each row's Year, else the one year that holds its dates, else 0."""
        first, last = dates.first[positions], dates.last[positions]
        closed = ~(np.isnat(first) | np.isnat(last))
        years = np.zeros(len(positions), dtype=np.int64)
        opening, closing = (self.years.holding(days[closed]) for days in (first, last))
        years[closed] = np.where(opening == closing, opening, 0)
        typed = dates.typed_year[positions]
        return np.where(typed > 0, typed, years)
