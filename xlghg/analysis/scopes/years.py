"""Each year's inventory, and how one year compares with another."""

from dataclasses import dataclass
from functools import cached_property
from itertools import dropwhile
from typing import Any

import numpy as np

from xlghg.analysis.scopes.coverage import Coverage
from xlghg.analysis.scopes.restatement import Restatement, restatement
from xlghg.analysis.scopes.shortfalls import is_part_year
from xlghg.analysis.scopes.sites import read_sites
from xlghg.analysis.scopes.sizes import Size, sizes_in
from xlghg.analysis.totals import Totals
from xlghg.expression import Expr, Named, Word, greater, where
from xlghg.expression.nodes import Total
from xlghg.model.ledger import Ledger
from xlghg.model.project import Project
from xlghg.model.row_dates import Given
from xlghg.model.rows import Rows

_HALF_A_YEAR = np.timedelta64(183, "D")


@dataclass(frozen=True)
class Year:
    year: int | None
    """The calendar year in which it starts, or None where no row gives one."""
    label: str
    """Such as "2024/25". It is empty with no year."""
    period: dict[str, Any]
    """The criteria that pick its lines."""
    total: Total
    by_scope: dict[int, Total]
    land: Total | None
    net: Named | None
    """The total plus the land balance, where there is land."""
    sizes: dict[str, Size]
    """By "employee", "m2", and such as "million_gbp"."""

    @cached_property
    def intensities(self) -> dict[str, Named]:
        return {key: size.intensity(self.total) for key, size in self.sizes.items()}

    def named(self, label: str) -> str:
        return f"{label}, {self.label}" if self.label else label


class Inventories:
    """The years that a workbook holds, oldest first."""

    def __init__(self, project: Project, totals: Totals) -> None:
        self._project, self.ledger = project, totals.ledger
        self.label = project.calendar.years.label
        known = self.ledger.years if totals.period else []
        self.reported = self._year(totals.year, totals)
        self.years = [self.reported if n == totals.year else self._year(n) for n in known]
        self.years = self.years or [self.reported]
        # A year that the records only start in, or that a bill spills into, is no inventory.
        whole = [*dropwhile(self._is_partial, self.years)]
        self.previous = next((y for y in whole if totals.year and y.year == totals.year - 1), None)
        self.base = self._base(project.settings, whole[0])
        self.sites = read_sites(project, self.ledger)
        self.coverage = Coverage(project, self.ledger, self.sites)
        self._restatements: dict[int | None, Restatement | None] = {}
        if (
            known[1:]
            and totals.year
            and not _report_undated(project, self.ledger, known, totals.year)
        ):
            since = min(year.year or 0 for year in (self.reported, *self.earlier))
            self.coverage.warn(totals.year, [y.year for y in self.earlier if y.year], since)

    @property
    def earlier(self) -> list[Year]:
        """The years that the reported one is set beside: the base year, and the year before."""
        return [
            year
            for year in self.years
            if year is not self.reported and (year is self.base or year is self.previous)
        ]

    def of(self, number: int) -> Year | None:
        return next((year for year in self.years if year.year == number), None)

    def restatement(self, base: Year) -> Restatement | None:
        if base.year and self.reported.year and base.year not in self._restatements:
            is_main = base is self.base
            typed = self._project.settings.optional("base_year_as_published") if is_main else None
            self._restatements[base.year] = restatement(
                self._project, self.ledger, self.sites, base.year, self.reported.year, typed
            )
        return self._restatements.get(base.year)

    def like_for_like(
        self, year: Year, earlier: Year, label: str = "Total", **criteria: Any
    ) -> Expr | None:
        """Return the change in what both years cover, or None if they cover just the same."""
        assert year.year and earlier.year
        if not (shared := self.coverage.like_for_like(year.year, earlier.year)):
            return None
        now, then = (
            self.ledger.total(
                f"{one.named(label)}, like for like with {other.label}",
                **one.period,
                **shared,
                **criteria,
            )
            for one, other in ((year, earlier), (earlier, year))
        )
        return change(now, then)

    def _year(self, year: int | None, reported: Totals | None = None) -> Year:
        """Add up one year. That which is reported already has its totals."""
        ledger, label = self.ledger, self.label(year) if year else ""
        period, suffix = (reported.period, "") if reported else ({"year": year}, f", {label}")
        total = reported.total if reported else ledger.total(f"Total{suffix}", **period)
        by_scope = {n: ledger.total(f"Scope {n}{suffix}", scope=n, **period) for n in (1, 2, 3)}
        land = net = None
        if ledger.chosen(account="land", **period).any():
            land = (
                reported.apart["land"]
                if reported
                else ledger.total(f"Land{suffix}", "land", **period)
            )
            net = Named(f"Net carbon status{suffix}", total + land, "tCO2e")
        sizes = sizes_in(self._project, year, is_reported=reported is not None)
        return Year(year, label, period, total, by_scope, land, net, sizes)

    def _is_partial(self, year: Year) -> bool:
        if year is self.reported:
            return False
        ledger, chosen = self.ledger, self.ledger.chosen(**year.period)
        reported = ledger.chosen(**self.reported.period)
        if is_part_year(ledger, np.flatnonzero(chosen), np.flatnonzero(reported)):
            return True
        if not ledger.are_split(chosen):
            return False
        return bool(ledger["end"][chosen].max() - ledger["start"][chosen].min() < _HALF_A_YEAR)

    def _base(self, settings: Rows, first: Year) -> Year | None:
        if not settings.has("base_year"):
            if first.year and (len(self.years) > 1 or settings.has("target_year")):
                settings.assume("Project: Base year", first.year, "The workbook's first")
            return first if first.year else None
        if (base := self.of(settings.get("base_year"))) is None:
            cause = f"No row is of {settings.get('base_year')}, so nothing is compared with it."
            fix = "Enter that year's rows, or its totals on Reported, with their Year."
            settings.report("warning", "base_year", cause, fix)
        return base


def change(now: Expr, then: Expr) -> Expr:
    """Return the change as a share of the earlier figure."""
    return where(greater(then, 0), now / then - 1, Word("n/a"))


def _report_undated(project: Project, ledger: Ledger, years: list[int], reported: int) -> bool:
    undated: dict[str, dict[Rows, None]] = {}
    for lines in ledger.blocks:
        if lines.rows.valid and not lines.rows.has("year"):
            undated.setdefault(lines.rows.table.sheet, {})[lines.rows] = None
    label = project.calendar.years.label
    # Where only dates tell the years apart, they may never have been meant to.
    typed = (lines.rows.when.year for lines in ledger.blocks if lines.rows.when.given == Given.YEAR)
    is_typed = len(set(typed)) > 1
    report = project.problems.error if is_typed else project.problems.warning
    for batches in undated.values():
        count, first = sum(map(len, batches)), min(batches, key=lambda rows: rows.positions[0])
        more = f" So it is on {count - 1:,} more of this sheet's rows." if count > 1 else ""
        report(
            first.place("year" if "year" in first.table.columns else "date"),
            f"The row has no Year, and the workbook holds {label(years[0])} to {label(years[-1])}."
            + (more if is_typed else f" It is counted in {label(reported)}.{more}"),
            'Enter its year under "Year", or its day under "Date".',
        )
    return bool(undated)
