"""Each meter's bills, held against the calendar for days that are missing or billed twice.

On request, missing days are estimated at the daily rate of the bills on each side of them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from xlghg.common.names import fold
from xlghg.common.problems import Problem, counted
from xlghg.inputs.table import MONTHS, Column, Table
from xlghg.model.bills import Bill, Supply, supplies
from xlghg.model.editing import only
from xlghg.model.project import Project
from xlghg.model.site_changes import ACQUIRED, OPENED, site_changes

_HALF_A_YEAR = 183
_MOST_LISTED = 5
_LONGEST_HANDOVER = 7
"""The days for which an old meter and the one that replaces it may both be billed."""


class _Gap(NamedTuple):
    first: int
    last: int
    beside: Sequence[Bill]
    """The bills just before it and just after."""

    def __str__(self) -> str:
        return _days(self.first, self.last)


def estimated_bills(project: Project) -> list[Table]:
    """Report every meter's gaps and overlaps, and return the rows that fill the gaps, if any do."""
    every = supplies(project) if project.method.yearly else []
    covered = [_days_by_year(project, supply.bills) for supply in every]
    years = _years_in_the_books(project, covered) if every else []
    at_site: dict[tuple[str, str], set[int]] = {}
    for supply, days in zip(every, covered, strict=True):
        at_site.setdefault((supply.meter.kind, supply.site), set()).update(days)
    tables: list[Table] = []
    for supply, days, life in zip(every, covered, _lives(project, every), strict=True):
        _warn_of_overlaps(project, supply.bills)
        # A whole year that a site lacks is for the return to report, unless other meters hide it.
        in_use = at_site[supply.meter.kind, supply.site] if supply.meter.is_numbered else set()
        gaps = list(_gaps(project, supply, [year for year in years if year in in_use], *life))
        fillable = [gap for gap in gaps if _can_fill(project, gap, days)]
        filled = fillable if fillable and project.settings.get("fill_gaps") else []
        _report_gaps(project, [gap for gap in gaps if gap not in filled], filled, bool(fillable))
        for gap in filled:
            credits = (c for c in supply.adjustments if any(map(c.lies_within, gap.beside)))
            tables += (_estimate(project, gap, bill) for bill in (*gap.beside, *credits))
    return tables


def _lives(project: Project, every: Sequence[Supply]) -> list[tuple[int, int]]:
    """Return the first and last day that each meter should be billed for, as far as is known."""
    opened, closed = [date.min.toordinal()] * len(every), [date.max.toordinal()] * len(every)
    for row, how, day in site_changes(project.each("sites")):
        if how == ACQUIRED:
            continue  # It counts for the whole year, so its earlier days are still wanted.
        for n, supply in enumerate(every):
            if supply.site == fold(row.get("site")):
                (opened if how == OPENED else closed)[n] = day.toordinal()
    for old, new in _handovers(every):
        closed[old], opened[new] = min(closed[old], every[new].first - 1), every[new].first
        before, after = every[old].bills[-1], every[new].bills[0]
        if _name(before) != _name(after):
            is_seamless = 0 <= every[new].first - every[old].last <= 1
            project.problems.add(
                Problem(
                    "note" if is_seamless else "warning",
                    after.place,
                    f"{_name(after)} is taken to replace {_name(before).removeprefix('The meter ')}"
                    ", so neither is looked for in the other's time.",
                    "If they ran side by side, add their bills, or rows of 0 for those days.",
                )
            )
    return list(zip(opened, closed, strict=True))


def _handovers(every: Sequence[Supply]) -> Iterator[tuple[int, int]]:
    """Yield each meter with those that start as it ends, at its site or under its number.

    So it is when a meter is exchanged, a tariff gains a night rate, or a site is renamed.
    """
    related: dict[tuple[str, ...], list[int]] = {}
    for n, supply in enumerate(every):
        kind, fuel, _, name, _, is_numbered = supply.meter
        for shared in (("site", supply.site), ("number", name)) if is_numbered else ():
            related.setdefault((kind, fuel, *shared), []).append(n)
    firsts, lasts = (np.array([getattr(s, end) for s in every]) for end in ("first", "last"))
    found: dict[tuple[int, int], None] = {}
    for (_, _, by, site), own in related.items():
        for old in own:
            wait = firsts[own] - lasts[old]
            follows = (firsts[own] > firsts[old]) & (lasts[own] > lasts[old])
            follows &= wait >= -_LONGEST_HANDOVER
            if by == "number" or not site:
                # With no site in common, only the dates can show that one follows the other.
                follows &= wait <= 1
            for new in np.array(own)[follows & (wait == wait[follows].min(initial=2**31))].tolist():
                found[old, new] = None
    return iter(found)


def _days_by_year(project: Project, bills: Sequence[Bill]) -> dict[int, int]:
    start, steps = bills[0].first, np.zeros(max(b.last for b in bills) - bills[0].first + 2)
    np.add.at(steps, [bill.first - start for bill in bills], 1)
    np.add.at(steps, [bill.last - start + 1 for bill in bills], -1)
    days = np.datetime64(date.fromordinal(start)) + np.flatnonzero(steps.cumsum())
    years, counts = np.unique(project.calendar.years.holding(days), return_counts=True)
    return dict(zip(years.tolist(), counts.tolist(), strict=True))


def _years_in_the_books(project: Project, covered: Sequence[dict[int, int]]) -> list[int]:
    """Return the years that should be billed whole, and not those that a bill only spills into."""
    most: dict[int, int] = {}
    for year, days in (pair for by_year in covered for pair in by_year.items()):
        most[year] = max(days, most.get(year, 0))
    enough = min(_HALF_A_YEAR, max(most.values(), default=0))
    reported = project.settings.get("reporting_year")
    whole = (year for year, days in most.items() if days >= enough or year == reported)
    return sorted(year for year in whole if not reported or year <= reported)


def _gaps(
    project: Project, supply: Supply, expected: Sequence[int], opened: int, closed: int
) -> Iterator[_Gap]:
    """Yield the days between bills, and those of the expected years before and after them all."""
    years, bills, latest, found = project.calendar.years, supply.bills, supply.bills[0], []
    for bill in bills[1:]:
        found.append(_Gap(latest.last + 1, bill.first - 1, (latest, bill)))
        latest = bill if bill.last > latest.last else latest
    for year in expected:
        opens, closes = years.first_day(year).toordinal(), years.last_day(year).toordinal()
        found.append(_Gap(opens, min(closes, bills[0].first - 1), bills[:1]))
        found.append(_Gap(max(opens, latest.last + 1), closes, (latest,)))
    for gap in sorted(found, key=lambda gap: gap.first):
        if (first := max(gap.first, opened)) <= (last := min(gap.last, closed)):
            yield gap._replace(first=first, last=last)


def _can_fill(project: Project, gap: _Gap, covered: dict[int, int]) -> bool:
    """Whether a gap can be estimated: not in a year with no bill, nor if Times is a parameter."""
    year_of = project.calendar.years.start.year_of
    years = range(year_of(date.fromordinal(gap.first)), year_of(date.fromordinal(gap.last)) + 1)
    times = ((bill.table.columns.get("times"), bill.position) for bill in gap.beside)
    by_name = any(c and c.parameters is not None and c.parameters[at] for c, at in times)
    return all(year in covered for year in years) and not by_name


def _report_gaps(
    project: Project, left: Sequence[_Gap], filled: Sequence[_Gap], any_fillable: bool
) -> None:
    for gap in filled:
        bills = "the bills on each side" if len(gap.beside) > 1 else "the nearest bill"
        cause = f"{_name(gap.beside[0])} has no bill for {gap}, so that is estimated from {bills}."
        project.problems.note(gap.beside[-1].place, cause, "It is marked as assumed.")
    if left:
        shown, unlisted = "; ".join(map(str, left[:_MOST_LISTED])), len(left) - _MOST_LISTED
        more = f"; and {counted(unlisted, 'more gap')}" if unlisted > 0 else ""
        fix = "Add the bills, or a row of 0 for days on which nothing was used."
        if any_fillable and not filled:
            fix += ' To estimate them pro rata, set "Fill gaps" to yes on Project.'
        cause = f"{_name(left[0].beside[0])} has no bill for {shown}{more}."
        cause += " Those days are missing from the total."
        project.problems.warning(left[0].beside[-1].place, cause, fix)


def _warn_of_overlaps(project: Project, bills: Sequence[Bill]) -> None:
    """A bill may start on the day that the last one ends, since both then show one reading."""
    # A line of nothing, such as a standing charge, counts nothing twice.
    used, overlaps = [bill for bill in bills if bill.quantity != 0], []
    latest = (used or bills)[0]
    for bill in used[1:]:
        last = min(bill.last, latest.last)
        if bill.first < latest.last or bill[:2] == latest[:2]:
            overlaps.append((bill, latest, _days(bill.first, last)))
        latest = bill if bill.last > latest.last else latest
    if overlaps:
        bill, other, days = overlaps[0]
        more = f" So it is with {counted(len(overlaps) - 1, 'later bill')}." if overlaps[1:] else ""
        project.problems.warning(
            bill.place,
            f"{_name(bill)} is billed twice for {days}: this overlaps row {other.place.row} of "
            f'"{other.place.sheet}", and both are counted.{more}',
            "Remove a bill that was replaced. If they are separate supplies, or day and night, "
            'tell them apart under "Meter" or "Register".',
        )


def _estimate(project: Project, gap: _Gap, bill: Bill) -> Table:
    """Return a bill as a row of its own for the gap's days, scaled to its part of them."""
    table = only(bill.table, np.array([bill.position], dtype=np.intp))
    share = (gap.last - gap.first + 1) / sum(each.last - each.first + 1 for each in gap.beside)
    if (row := project.row(bill.table, bill.position)).has("times"):
        row.freeze("times")
        share *= float(row.number("times"))
    dated = table.columns.get("start") or table.columns["date"]
    assert dated.dates is not None

    def column(key: str, value: Any, dtype: type = object) -> Column:
        field = table.schema.fields[key]
        return Column(field, dated.sheet, dated.index, dated.rows, np.array([value], dtype=dtype))

    def day(key: str, ordinal: int) -> Column:
        assert dated.dates is not None
        dates = dated.dates.copy()
        dates["first"] = dates["last"] = np.datetime64(date.fromordinal(ordinal))
        return replace(column(key, date.fromordinal(ordinal)), dates=dates)

    description = ", ".join(filter(None, (row.get("description"), f"estimated for {gap}")))
    columns = {key: c for key, c in table.columns.items() if key not in ("year", "date")} | {
        "start": day("start", gap.first),
        "end": day("end", gap.last),
        "times": column("times", share, float),
        "assumed": column("assumed", True),
        "description": column("description", description[0].upper() + description[1:]),
    }
    return replace(table, columns=columns)


def _name(bill: Bill) -> str:
    columns = (bill.table.columns.get(key) for key in ("meter", "description", "site"))
    name = next(filter(None, (column.values[bill.position] for column in columns if column)))
    return f'The meter "{name}"'


def _days(first: int, last: int) -> str:
    days = dict.fromkeys(map(date.fromordinal, (first, last)))
    span = " to ".join(f"{day.day} {MONTHS[day.month - 1]} {day.year}" for day in days)
    return f"{span} ({counted(last - first + 1, 'day')})"
