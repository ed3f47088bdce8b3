"""The project's share of each carbon budget. Whether it is significant is for the assessor."""

from collections.abc import Iterator
from typing import NamedTuple

from xlghg.analysis.timeline import Timeline
from xlghg.common.names import fold
from xlghg.common.problems import listed
from xlghg.expression import Constant, Expr, Named, add_up
from xlghg.library.published import figures
from xlghg.model.project import Project
from xlghg.model.rows import RowError, Rows

_UK, _SCOTLAND, _WALES = "UK", "Scotland", "Wales"
_NATIONS = {
    **dict.fromkeys(("uk", "united kingdom"), _UK),
    **dict.fromkeys(("scotland", "scottish"), _SCOTLAND),
    **dict.fromkeys(("wales", "welsh"), _WALES),
}
_OWN = ("first_year", "last_year", "budget")
_PLAUSIBLE_BASELINE = (1e7, 2e8)
"""In tCO2e a year. Outside it, the unit is probably wrong, or the figure is for five years."""


class _Allowed(NamedTuple):
    name: str
    first_year: int
    last_year: int
    tonnes: Expr


class Budget(NamedTuple):
    name: str
    first_year: int
    last_year: int
    allowed: Expr
    """In tCO2e over the period."""
    emissions: Named
    """The project's in the period, with nothing taken off for what it avoids."""
    share: Named

    def covers(self, year: int) -> bool:
        return self.first_year <= year <= self.last_year


def budgets(project: Project, timeline: Timeline | None) -> list[Budget]:
    """Return the budgets whose periods the project reaches."""
    if not (timeline and timeline.dated):
        for row in project.each("budgets") if not project.method.yearly else ():
            with row.reporting():
                _of_row(row)
                cause = "With no Operation start, no emissions can be put in this period."
                key = "first_year" if row.has("first_year") else "name"
                row.report("warning", key, cause, 'Enter "Operation start" on Project.')
        return []
    found = []
    for name, first, last, allowed in _periods(project, timeline):
        if last >= timeline.years[-1].number and project.calendar.has_lifetime:
            project.freeze(project.lifetime)
        if years := [year for year in timeline.years if first <= year.number <= last]:
            emissions = Named(f"Emissions, {name}", add_up(year.emissions for year in years), "t")
            share = Named(f"Share of {name}", emissions / allowed)
            found.append(Budget(name, first, last, allowed, emissions, share))
    return found


def _periods(project: Project, timeline: Timeline) -> Iterator[_Allowed]:
    rows = project.each("budgets")
    first, last = timeline.years[0].number, timeline.years[-1].number
    for row in rows:
        with row.reporting():
            periods = _of_row(row)
            if periods and all(p.last_year < first or p.first_year > last for p in periods):
                key = "first_year" if row.has("first_year") else "name"
                row.report("note", key, "The project emits nothing in this period.")
            yield from periods
    if not rows and project.method.country == "UK":
        yield from _national(_UK, project.settings)


def _of_row(row: Rows) -> list[_Allowed]:
    if not row.valid:
        return []
    nation = _NATIONS.get(fold(row.get("name") or ""))
    is_bare = row.table.columns.keys().isdisjoint(_OWN) and not row.has("baseline")
    if nation not in (None, _UK) and is_bare:
        cause = f"The budgets of {nation} are percentages of its baseline, so they are left out."
        row.report("warning", "name", cause, f'Enter it under "{row.field("baseline").header}".')
        return []
    if nation and not any(map(row.has, _OWN)):
        return list(_national(nation, row))
    if blank := next((key for key in ("name", *_OWN) if not row.has(key)), None):
        fix = f"Enter it. Or name {listed((_UK, _SCOTLAND, _WALES))}, with no years or Budget."
        raise RowError(blank, f"The {row.field(blank).title} is missing.", fix)
    first, last = int(row.get("first_year")), int(row.get("last_year"))
    if last < first:
        raise RowError("last_year", f"{last} is before {first}.", "Correct one of them.")
    cause = "The baseline is not used: the row has a Budget of its own."
    row.report("note", "baseline", cause, where=row.has("baseline"))
    return [_Allowed(row.get("name"), first, last, row.number("budget"))]


def _national(nation: str, row: Rows) -> Iterator[_Allowed]:
    """Yield statutory budgets. Scotland's and Wales's are set against each year's baseline."""
    baseline = None if nation == _UK else _baseline(nation, row)
    # The first of Wales's that is still to run is its second.
    numbered = enumerate(
        figures("carbon-budgets", nation.lower()).items(), 2 if nation == _WALES else 1
    )
    for number, (period, figure) in numbered:
        first, last = map(int, period.split(" to "))
        name = f"{nation} carbon budget {number}"
        if baseline is None:
            yield _Allowed(name, first, last, row.cited(figure, to="t"))
            continue
        share = row.cited(figure, to="fraction")
        tonnes = baseline * Constant(last - first + 1, "years")
        tonnes *= 1 - share if nation == _WALES else share
        yield _Allowed(name, first, last, Named(name, tonnes, "tCO2e"))


def _baseline(nation: str, row: Rows) -> Expr:
    if not row.has("baseline"):
        raise RowError(
            "baseline",
            f"The budgets of {nation} are percentages of its baseline emissions, which are revised "
            "with each national inventory and are not built in.",
            f'Under "{row.field("baseline").header}", enter those of one year, from its '
            "government's latest statistics.",
        )
    baseline, (least, most) = row.number("baseline"), _PLAUSIBLE_BASELINE
    cause = f"{float(baseline):,.0f} tCO2e is unlike one year's emissions of {nation}."
    fix = "Check the unit, and enter the baseline of one year."
    row.report("warning", "baseline", cause, fix, where=not least <= float(baseline) <= most)
    return baseline
