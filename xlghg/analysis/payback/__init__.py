"""Avoided emissions and payback against each baseline.

Payback is the time until avoided emissions, less those of operation, first cover construction and
decommissioning. Operating emissions count in their own years, and the end of life from the start.

Source: ETI ReDAPT, Method for Tidal Energy Conversion System CO2 Payback Calculation, section 9.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from xlghg.analysis.generation import G_PER_KWH, Generation
from xlghg.analysis.payback.baselines import HELD, INTERPOLATED, Baseline, baselines
from xlghg.analysis.payback.interval import NEVER, Interval, steady, year_by_year
from xlghg.analysis.timeline import Timeline, Year
from xlghg.analysis.totals import Totals
from xlghg.common.problems import Place
from xlghg.expression import Constant, Expr, Named, Word, add_up, greater, where
from xlghg.model.project import Project

_NO_ABATEMENT = Word("No abatement")


class Displacement(NamedTuple):
    """One year of operation against one baseline."""

    year: Year
    intensity: Expr
    """In g CO2e/kWh."""
    filled: str
    """How the intensity was found, if the baseline does not give it as it stands."""
    avoided: Expr
    gain: Expr
    """What is avoided, less the year's operating emissions."""


class Debt(NamedTuple):
    """What every baseline has to pay back, in tCO2e."""

    amount: Named
    without_credits: Named | None
    """Given where the amount is less module D."""
    upkeep: Named
    """Operating emissions in a mean year."""


class Payback(NamedTuple):
    """Masses are in tCO2e. A figure that has no answer, such as "Never", is infinite."""

    baseline: Baseline
    debt: Debt
    avoided: Named
    """Gross, over the lifetime."""
    mean_intensity: Named
    net: Named
    """The total less what is avoided, with no credit: negative is a benefit."""
    abatement: Named
    """What is avoided less the total, and plus the credits where payback counts them."""
    cost: Named | None
    """Of each tonne of abatement, in GBP."""
    interval: Interval
    without_credits: Interval | None
    simple_years: Named
    displacements: Sequence[Displacement]
    cumulative: Sequence[Named]
    """Emitted less avoided, by the end of each year of the timeline, with no credit."""

    @property
    def name(self) -> str:
        return self.baseline.name

    @property
    def years(self) -> Named:
        """Unrounded."""
        return self.interval.years


def paybacks(project: Project, totals: Totals, generation: Generation | None) -> list[Payback]:
    found = baselines(project, generation.timeline if generation else None)
    if generation is None:
        for row in project.each("baselines")[:1] if not project.problems.has_errors else ():
            fix = "Enter a Capacity factor or an Annual yield on Project, or a power curve."
            row.report("note", "name", "There is no yield, so there is no payback.", fix)
        return []
    if not (found or project.each("baselines") or project.settings.get("pollutants")):
        fix = 'On Baselines, name the generation that is displaced, such as "Gas".'
        project.problems.note(Place(), "There is no baseline, so there is no payback.", fix)
    debt = _debt(project, totals, generation)
    results = [_payback(project, totals, generation, debt, baseline) for baseline in found]
    for result in results if not project.problems.has_errors else ():
        _check_coverage(project, result)
        _check_lasting(project, result)
    return results


def _debt(project: Project, totals: Totals, generation: Generation) -> Debt:
    phases = generation.timeline.phases
    upkeep = Named("Operating emissions a year", phases["operation"] / project.lifetime, "tCO2e")
    gross = phases["construction"] + phases["decommissioning"]
    if not project.settings.get("credits_in_payback"):
        return Debt(
            Named("To pay back: construction and end of life", gross, "tCO2e"), None, upkeep
        )
    whole = Named("To pay back, without credits", gross, "tCO2e")
    credits = totals.apart.get("module D", Constant(0))
    return Debt(Named("To pay back, with module D", whole + credits, "tCO2e"), whole, upkeep)


def _payback(
    project: Project, totals: Totals, generation: Generation, debt: Debt, baseline: Baseline
) -> Payback:
    name, lifetime, total = baseline.name, project.lifetime, totals.total
    constant = None
    if baseline.constant and not generation.degrades:
        constant = Named(f"Mean intensity, {name}", baseline.constant, "g CO2e/kWh")
    years = _displacements(project, generation, baseline, constant)
    if constant:
        yearly = generation.annual_mwh * constant / G_PER_KWH
        avoided = Named(f"Avoided, {name}", yearly * lifetime, "tCO2e")
    else:
        avoided = Named(f"Avoided, {name}", add_up(year.avoided for year in years), "tCO2e")
    mean = avoided / generation.lifetime_mwh * G_PER_KWH

    def interval(label: str, owed: Named) -> Interval:
        if constant and generation.timeline.is_even:
            return steady(label, owed, yearly - debt.upkeep, lifetime)
        spans = (operating for _, operating in generation.timeline.operation)
        owing = add_up([owed, *_before_operation(generation.timeline)])
        return year_by_year(label, owing, list(zip(spans, (y.gain for y in years), strict=True)))

    saved = avoided - generation.timeline.phases["operation"] - debt.amount
    abatement = Named(f"Abatement, {name}", saved, "tCO2e")
    cost = project.settings.optional("lifetime_cost")
    cost = cost and where(greater(abatement, 0), cost / abatement, _NO_ABATEMENT)
    gross = debt.without_credits
    simple = where(greater(avoided, 0), total / (avoided / lifetime), NEVER)
    return Payback(
        baseline,
        debt,
        avoided,
        constant or Named(f"Mean intensity, {name}", mean, "g CO2e/kWh"),
        Named(f"Net lifetime effect, {name}", total - avoided, "tCO2e"),
        abatement,
        Named(f"Cost of abatement, {name}", cost, "GBP/tCO2e") if cost else None,
        interval(f"Payback, {name}", debt.amount),
        interval(f"Payback without credits, {name}", gross) if gross else None,
        Named(f"Simple payback, {name}", simple, "years"),
        years,
        _cumulative(name, generation, years),
    )


def _displacements(
    project: Project, generation: Generation, baseline: Baseline, constant: Expr | None
) -> list[Displacement]:
    timeline, found = generation.timeline, []
    # A longer life would run past the table, whose last year cannot follow a changing intensity.
    if baseline.fall or any(year and year > timeline.years[-1].number for year in baseline.points):
        project.freeze(project.lifetime)
    for year, _ in timeline.operation:
        value, filled = baseline.intensity(year, timeline.dated)
        label = f"{baseline.name}, {year.label}"
        intensity = constant or Named(f"Intensity, {label}", value, "g CO2e/kWh")
        avoided = generation.output[year.number] * intensity / G_PER_KWH
        avoided = avoided if constant else Named(f"Avoided, {label}", avoided, "tCO2e")
        upkeep = year.phases.get("operation")
        gain = avoided - upkeep if upkeep else avoided
        found.append(Displacement(year, intensity, filled, avoided, gain))
    return found


def _before_operation(timeline: Timeline) -> list[Named]:
    """Return any operating emissions that are dated before operation starts."""
    early = (year.phases.get("operation") for year in timeline.years if not year.operating)
    return [emissions for emissions in early if emissions]


def _cumulative(name: str, generation: Generation, years: Sequence[Displacement]) -> list[Named]:
    avoided = {displacement.year.number: displacement.avoided for displacement in years}
    found: list[Named] = []
    for year in generation.timeline.years:
        net = found[-1] + year.emissions if found else year.emissions
        net = net - avoided[year.number] if year.number in avoided else net
        found.append(Named(f"Cumulative net, {name}, {year.label}", net, "tCO2e"))
    return found


def _check_coverage(project: Project, payback: Payback) -> None:
    filled = [
        (found.filled, float(found.year.operating or 0))
        for found in payback.displacements
        if found.filled.startswith((HELD, INTERPOLATED))
    ]
    years, life = sum(span for _, span in filled), float(project.lifetime)
    if years > 0 and (row := payback.baseline.row):
        rules = " or ".join(dict.fromkeys(how.lower() for how, span in filled if span > 0))
        cause = (
            f'"{payback.name}" has no figure for {years:.3g} of the {life:.3g} years of operation, '
            f"so those are {rules}."
        )
        fix = "Enter a series that covers the lifetime, or quote the result with this limit."
        row.report("warning" if years > life / 2 else "note", "name", cause, fix)


def _check_lasting(project: Project, payback: Payback) -> None:
    """Warn where the time alone would mislead."""
    row = payback.baseline.row or project.settings
    key = "name" if payback.baseline.row else "method"
    if float(payback.debt.amount) < 0:
        cause = (
            "Construction and the end of life, with their credits, come to less than nothing, so "
            "payback is given as 0 days."
        )
        fix = "Check the credits, and quote payback without them."
        project.settings.report("warning", "credits_in_payback", cause, fix)
    owed = -float(payback.abatement)
    if math.isfinite(float(payback.years)) and owed > 1e-9 * float(payback.avoided):
        cause = (
            f'Against "{payback.name}" the project pays back after {float(payback.years):.3g} '
            "years, but that is undone: operation comes to emit more than it avoids, and the life "
            f"ends {owed:,.0f} tCO2e behind."
        )
        row.report("warning", key, cause, "Quote the net lifetime effect, not the payback alone.")
