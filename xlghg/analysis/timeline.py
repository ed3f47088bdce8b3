"""The project's emissions year by year, from each line's dates or those of its phase."""

from collections.abc import Sequence
from typing import NamedTuple

from xlghg.analysis.totals import PHASES, Totals
from xlghg.analysis.yearly import Yearly
from xlghg.expression import Named, add_up
from xlghg.expression.nodes import Total
from xlghg.model.pathway import Pathway
from xlghg.model.project import Project
from xlghg.model.timing import LATEST


class Year(NamedTuple):
    number: int
    """The calendar year; with no Operation start, operation begins with year 1."""
    label: str
    age: int
    """How many years after the first year of operation it is."""
    operating: Named | None
    """The years of operation in it, or None before operation starts."""
    phases: dict[str, Named]
    """Its tCO2e in each of PHASES that can reach it."""
    emissions: Named


class Timeline(NamedTuple):
    """The last year stands for all later ones too, so no longer lifetime is cut short."""

    dated: bool
    """Whether the years are calendar years."""
    years: Sequence[Year]
    phases: dict[str, Total]
    is_even: bool
    """Whether every year of operation has the same operating emissions."""
    pathways: Sequence[Pathway]

    @property
    def operation(self) -> list[tuple[Year, Named]]:
        """Each year from the start of operation, with the years of operation in it."""
        return [(year, year.operating) for year in self.years if year.operating]


def phase_totals(totals: Totals) -> dict[str, Total]:
    return dict(zip(PHASES, totals.by_phase(f"Emissions in {p}" for p in PHASES), strict=True))


def calendar_timeline(project: Project, totals: Totals) -> Timeline | None:
    """Return a project's emissions in each calendar year, if every line can be placed in one."""
    lines = (lines for lines in totals.ledger.blocks if lines.account == "inventory")
    dated = [lines.timing.dated for lines in lines]
    if project.method.yearly or not (all(dated) and (dated or project.calendar.operation.dated)):
        return None
    return _timeline(project, totals, dated=True)


def operating_timeline(project: Project, totals: Totals, in_calendar: Timeline | None) -> Timeline:
    """Return a timeline that holds the years of operation: counted from 1, if they have no date."""
    if in_calendar and project.calendar.operation.dated:
        return in_calendar
    return _timeline(project, totals, dated=False)


def _timeline(project: Project, totals: Totals, *, dated: bool) -> Timeline:
    calendar, phases = project.calendar, phase_totals(totals)
    operation = calendar.operation
    instead = {phase: None if dated else calendar.phase_from_year_one(phase) for phase in PHASES}
    divided = {phase: Yearly(totals.ledger, phases[phase], instead[phase]) for phase in PHASES}
    timings = [timing for yearly in divided.values() for timing in yearly.timings]
    operates = operation.dated == dated
    if operates:
        timings += [instead[phase] or calendar.phase(phase) for phase in PHASES]
    for timing in (timing for timing in timings if timing.assumed):
        project.assume(f"Timeline: {timing.label}", timing.assumed, is_of_timing=True)
    reached = {year for yearly in divided.values() for year in yearly.years}
    reached.update(year for timing in timings for year in (timing.years[0], timing.years[-1]))
    first, last, opening = min(reached), max(reached), operation.years[0]
    is_open = any(timing.moves for timing in timings)

    years = []
    for number in range(first, last + 1):
        runs_on = is_open and number == last
        label, until = (f"{number} on", LATEST) if runs_on else (str(number), number)
        parts = {
            phase: Named(f"Emissions in {label}, {phase}", part, "t")
            for phase, yearly in divided.items()
            if (part := yearly.between(number, until))
        }
        emissions = Named(f"Emissions in {label}", add_up(parts.values()), "t")
        operating = operation.years_in(number, until) if operates and number >= opening else None
        years.append(Year(number, label, number - opening, operating, parts, emissions))
    pathways = dict.fromkeys(path for yearly in divided.values() for path in yearly.pathways)
    return Timeline(dated, years, phases, divided["operation"].is_all(operation), list(pathways))
