"""A project's emissions phase by phase, as the chapter of an environmental statement gives them."""

from typing import NamedTuple

from xlghg.analysis.assessment import Assessment, Case
from xlghg.analysis.timeline import phase_totals
from xlghg.analysis.totals import NOT_GIVEN, PHASES
from xlghg.model.modules import STAGES
from xlghg.results.document import Column, Row, Table, Topic
from xlghg.results.headlines import tonnes_format
from xlghg.results.tables import SHARE

NOT_ESTIMATED = "Not estimated"


class Phase(NamedTuple):
    name: str
    tonnes: float | None
    """None where nothing is counted in it."""
    years: str
    """The calendar years in which it emits, such as "2028 to 2030", if the project is dated."""
    sources: dict[str, float]
    """Its tCO2e by the description of the lines."""
    budget_shares: dict[str, float]
    """Its share of each carbon budget, by the budget's name."""


def phases(case: Case) -> list[Phase]:
    found = []
    for name, total in phase_totals(case.totals).items():
        by_year = _by_year(case, name)
        years = " to ".join(map(str, sorted({min(by_year), max(by_year)}))) if by_year else ""
        shares = {
            budget.name: sum(t for year, t in by_year.items() if budget.covers(year))
            / float(budget.allowed)
            for budget in case.budgets
        }
        sources = case.ledger.sums("description", stage=PHASES[name])
        found.append(Phase(name, float(total) if total.parts else None, years, sources, shares))
    return found


def beyond_the_budgets(case: Case) -> float:
    """Return the tCO2e of the years that no carbon budget covers."""
    years = case.timeline.years if case.timeline else ()
    uncovered = (y for y in years if not any(budget.covers(y.number) for budget in case.budgets))
    return sum(float(year.emissions) for year in uncovered)


def phases_topic(assessment: Assessment) -> Topic:
    case = assessment.case
    tables = [_totals(case), *filter(None, [_by_area(case)])]
    return Topic("GHG Summary", "Emissions by phase", "", tables)


def _totals(case: Case) -> Table:
    def row(phase: Phase) -> Row:
        if phase.tonnes is None:
            return [phase.name.capitalize(), None, None, NOT_ESTIMATED, None]
        present = case.ledger.sums("stage", stage=PHASES[phase.name])
        modules = ", ".join(stage for stage in STAGES if stage in present)
        figures = phase.tonnes, _share(case, phase.tonnes)
        return [phase.name.capitalize(), modules, phase.years, *figures]

    columns = [*map(Column, ("Phase", "Modules", "Years")), Column("tCO2e", tonnes_format(case))]
    whole = ["Whole life", None, None, case.totals.total, None]
    return Table(
        "totals", "Emissions by phase", [*columns, SHARE], [*map(row, phases(case))], whole
    )


def _by_area(case: Case) -> Table | None:
    if not any(areas := case.ledger.sums("area")):
        return None
    columns = {
        phase.capitalize(): sums
        for phase, stages in PHASES.items()
        if (sums := case.ledger.sums("area", stage=stages))
    } | {"Whole life": areas}
    rows: list[Row] = [
        [
            area or NOT_GIVEN,
            *(sums.get(area, "–") for sums in columns.values()),
            _share(case, whole),
        ]
        for area, whole in sorted(areas.items(), key=lambda item: -item[1])
    ]
    return Table(
        "by_area",
        "Emissions by development area and phase, in tCO2e",
        [Column("Development area"), *(Column(c, tonnes_format(case)) for c in columns), SHARE],
        rows,
        ["Total", *(sum(sums.values()) for sums in columns.values()), None],
    )


def _by_year(case: Case, phase: str) -> dict[int, float]:
    years = case.timeline.years if case.timeline else ()
    amounts = {year.number: float(year.phases.get(phase, 0)) for year in years}
    return {year: amount for year, amount in amounts.items() if abs(amount) > 1e-9}


def _share(case: Case, tonnes: float) -> float | None:
    total = float(case.totals.total)
    return tonnes / total if total > 0 else None
