"""The results in sentences, and what may be claimed for them. Both documents say these."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from xlghg.analysis.benchmarks import benchmarks
from xlghg.analysis.payback import Payback
from xlghg.analysis.payback.baselines import HELD, INTERPOLATED
from xlghg.common.problems import counted, joined, listed
from xlghg.model.rates import AS_PUBLISHED
from xlghg.render.word.report import Report
from xlghg.render.word.sections.entries import row_ranges
from xlghg.results.coverage import coverage_in_words
from xlghg.results.document import Figure
from xlghg.results.formats import brief, displayed, percentage
from xlghg.results.headlines import INTENSITY, RESIDUAL, TOTAL
from xlghg.version import __version__

PAYBACK_MEANING = (
    "Each kWh generated is taken to displace a kWh of a baseline. Payback is the time from the "
    "start of operation until the emissions so avoided, less those of operation, first cover those "
    "of construction and of the end of life. It holds only for its own baseline. Simple payback is "
    "the total over the mean yearly avoided emissions. Avoided emissions are never taken off the "
    "total."
)
NO_RANGE = "No input has been given an uncertainty, so the results have no range."
ROUNDING = (
    f"The figures were calculated from the assessment's workbook with xlghg {__version__}. They "
    "are rounded only for display, so a column may not add up exactly to its total. A number in "
    "square brackets is a reference."
)
_RESTING_ON = {
    "calculated": "calculated from the activity data as given",
    "assumed": "calculated from assumed or estimated quantities",
    "allowance": "allowed for as a share of other emissions",
    "reported": "taken from results that were worked out elsewhere",
}


def headline(report: Report) -> None:
    report.say(total(report), *_paybacks(report), residual(report))
    report.say(interval(report))


def total(report: Report) -> str:
    figures = report.document.headlines
    when = f" in {report.year}" if report.year else ""
    intensity = figures.get(INTENSITY)
    each = f", or {intensity.text} g CO2e for each kWh generated" if intensity else ""
    shown = report.disclosure.masked(report.document.case_shown)
    return f"{shown} The total{when} is {figures[TOTAL].text} tCO2e{each}.".lstrip()


def residual(report: Report) -> str:
    figure = report.document.headlines.get(RESIDUAL)
    if figure is None or float(figure.value) == report.total:
        return ""
    return f"After the committed measures, the residual total is {figure.text} tCO2e."


def show_paybacks(report: Report) -> None:
    keys = ["payback.baselines", "payback.cumulative"]
    report.show(*_paybacks(report), "The results are in {}.", keys=keys)


def _paybacks(report: Report) -> list[str]:
    return [_payback(report, each) for each in report.case.paybacks]


def _payback(report: Report, found: Payback) -> str:
    years, days, gross = (
        report.document.headlines.get(f"{key}.{found.name}")
        for key in ("payback_years", "payback_days", "payback_days_without_credits")
    )
    against = f'Against the baseline "{found.name}", the emissions are'
    if not (time := _time(years)):
        return f"{against} not paid back within the lifetime."
    time += f" ({_time(days)})" if days else ""
    if float(found.abatement) < 0:
        time += ", but are outweighed again by the end of the life"
    without = f"it takes {_time(gross)}" if _time(gross) else "they are not paid back"
    credits = f" That counts the credits of module D; without them {without}." if gross else ""
    return f"{against} paid back in {time}.{credits}"


def _time(figure: Figure | None) -> str:
    return f"{figure.text} {figure.unit}" if figure and math.isfinite(float(figure.value)) else ""


def interval(report: Report) -> str:
    if not (drawn := report.document.figures.uncertainty):
        return ""
    low, high = map(report.tonnes, (drawn["p5"], drawn["p95"]))
    ends = f"Nine in ten simulated totals lie between {low} and {high} tCO2e."
    return f"{ends} {coverage_in_words(report.case)}"


def evidence(report: Report, subject: str = "the total", **criteria: Any) -> str:
    """Say how much of the total, or of the lines that meet some criteria, is assumed."""
    sums = report.ledger.sums("evidence", **criteria, **report.case.totals.period)
    if not (whole := sum(map(abs, sums.values()))):
        return ""
    ranked = sorted(filter(sums.get, sums), key=lambda basis: -abs(sums[basis]))
    shares = (f"{percentage(abs(sums[key]) / whole)} is {_RESTING_ON[key]}" for key in ranked)
    signs = ", with each part taken without its sign" if min(sums.values()) < 0 else ""
    return f"Of {subject}{signs}, {joined(shares)}."


def greatest_share(report: Report, shares: Mapping[str, float], lead: str) -> str:
    """Finish a sentence on carbon budgets, unless the share would give a confidential one away."""
    name = max(shares, key=shares.__getitem__)
    allowed = (budget.allowed for budget in report.case.budgets if budget.name == name)
    is_secret = report.disclosure.is_secret
    if shares[name] <= 0 or any(map(is_secret, allowed)) or is_secret(name):
        return ""
    per_cent = 100 * shares[name]  # It may be tiny, so it is given to three figures.
    return f'{lead} {displayed(per_cent, brief(per_cent))}%, of "{name}".'


def limitations(report: Report) -> None:
    """Add the limitations that the calculation itself shows."""
    report.say(_parts_lacking(report))
    report.say(_engine_energy(report))
    report.say(_factors_in_time(report), _co2_alone(report))
    report.say(*_short_baselines(report))


def _parts_lacking(report: Report) -> str:
    case = report.disclosure.unmasked
    found = benchmarks(case.project, case.totals, case.generation)
    if not (found and found.lacking and case.generation):
        return ""
    return (
        f"The data does not name these usual parts of a project: {joined(found.lacking)}. Unless "
        "they are counted under other names, the total, the intensity and any payback are too low."
    )


def _factors_in_time(report: Report) -> str:
    if report.project.method.yearly:
        return ""
    if any(lines.pathway for lines in report.ledger.blocks):
        return (
            "Some factors follow a pathway from year to year, which is a target or a projection "
            "and not a measurement. The others are held at one value for the whole life."
        )
    return "Each emission factor is held at one value for the whole life."


def _engine_energy(report: Report) -> str:
    if not report.ledger.chosen(engine_energy=AS_PUBLISHED).any():
        return ""
    other = report.case.restated({"engine_energy": None})
    both = f" With them the total is {report.tonnes(float(other.total))} tCO2e." if other else ""
    return (
        "Engine output is multiplied directly by a factor per kWh of fuel. That understates the "
        f"engines' emissions, since it leaves out their losses.{both}"
    )


def _co2_alone(report: Report) -> str:
    period = report.case.totals.period
    tonnes = sum(report.ledger.sums("substance", substance="CO2", **period).values())
    if report.project.settings.get("ch4_and_n2o") or not 0 < tonnes <= report.total:
        return ""
    share = percentage(tonnes / report.total)
    return f"The factors behind {share} of the total count CO2 alone, and leave out other gases."


def _short_baselines(report: Report) -> Iterator[str]:
    for each in report.case.paybacks:
        filled = (d for d in each.displacements if d.filled.startswith((HELD, INTERPOLATED)))
        if years := sum(float(found.year.operating or 0) for found in filled):
            yield (
                f'The baseline "{each.name}" has no figure of its own for '
                f"{displayed(years, '0.#')} of the years of operation. Those years take the "
                "nearest figure that it has, or a straight line between two."
            )


def warnings(report: Report) -> None:
    """Say where the checks raised a doubt. Their own words are for the person typing."""
    raised = [problem for problem in report.assessment.problems if problem.level == "warning"]
    rows: dict[str, set[int]] = {}
    for place in (p.place for p in raised if not report.disclosure.hides(p.place)):
        if place.sheet:
            rows.setdefault(place.sheet, set()).update(filter(None, [place.row]))
    places = [
        listed([sheet]) + (f" ({row_ranges(sorted(numbers))})" if numbers else "")
        for sheet, numbers in rows.items()
    ]
    found = counted(len(raised), "warning") if raised else "no warning"
    report.say(
        "The workbook's inputs were checked automatically for their types, units and ranges. That "
        f"found no error, and raised {found}.",
        f"The sheets concerned are {joined(places)}." if places else "",
    )
    report.stated("Warnings", needed=bool(raised))
