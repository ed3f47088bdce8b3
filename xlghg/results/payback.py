"""GHG Payback: what a project generates and avoids, and when that has covered its emissions."""

from collections.abc import Sequence

from xlghg.analysis.assessment import Assessment, Case
from xlghg.analysis.generation import Generation
from xlghg.analysis.payback import Payback
from xlghg.analysis.totals import PHASES
from xlghg.expression import Named, Word, greater, where
from xlghg.results.document import Cell, Chart, Column, Part, Table, Topic
from xlghg.results.formats import GENERAL, HUNDREDTHS, TENTHS, WHOLE, brief, dash_for_zero
from xlghg.results.headlines import tonnes_format
from xlghg.results.tables import figures_table
from xlghg.results.years import budgets_table

_GRID = [11, 14, 13, 17, 12, 11, 14]
"""Each baseline has a column more, so that its results stand over its own yearly figures."""
_MEANING = (
    "Payback is the time from the start of operation until avoided emissions, less those of "
    "operation, first cover construction and the end of life. Quote it with its baseline."
)
_NO_BASELINE = "Enter a baseline on Baselines for avoided emissions and payback."


def payback_topic(assessment: Assessment) -> Topic | None:
    case = assessment.case
    generation, paybacks = case.generation, case.paybacks
    if generation is None:
        return None
    grid, tonnes = [*_GRID, *[15] * len(paybacks)], dash_for_zero(tonnes_format(case))
    timeline = _timeline(case, generation, tonnes)
    parts: list[Part] = []
    if paybacks:
        parts += [_baselines(paybacks), _chart(timeline, paybacks, generation.timeline.dated)]
    parts.append(figures_table("project", "The project", _figures(case, generation), (4, 2, 1)))
    if generation.budgets:
        parts.append(budgets_table(generation.budgets))
    parts.append(timeline)
    parts += [_steps(payback, tonnes, len(grid)) for payback in paybacks if payback.interval.steps]
    return Topic("GHG Payback", "Payback", _MEANING if paybacks else _NO_BASELINE, parts, grid=grid)


def _baselines(paybacks: Sequence[Payback]) -> Table:
    results = [_results(payback) for payback in paybacks]
    return Table(
        "baselines",
        "Payback against each baseline",
        [Column("Against", span=len(_GRID)), *(Column(p.name, GENERAL) for p in paybacks)],
        [[label, *(column[label] for column in results)] for label in results[0]],
        notes=[f"{payback.name}: {payback.baseline.source}." for payback in paybacks],
    )


def _results(payback: Payback) -> dict[str, Cell]:
    results = {
        "Mean intensity displaced, g CO2e/kWh": Cell(payback.mean_intensity, TENTHS),
        "Avoided over the lifetime, tCO2e": Cell(payback.avoided, WHOLE),
        "Net lifetime effect, tCO2e (minus is a saving)": Cell(payback.net, WHOLE),
    }
    intervals = {"Payback": payback.interval, "Payback without credits": payback.without_credits}
    for name, interval in intervals.items():
        if interval:
            results[f"{name}, whole days"] = Cell(interval.days, WHOLE)
            results[f"{name}, months"] = Cell(interval.months, TENTHS)
            results[f"{name}, years"] = Cell(interval.years, brief(float(interval.years)), "strong")
    lasts = where(greater(0, payback.abatement), Word("No"), Word("Yes"))
    results["Paid back at the end of life"] = Cell(lasts)
    if payback.without_credits or payback.cost:
        results["Abatement, tCO2e"] = Cell(payback.abatement, WHOLE)
    if payback.without_credits:
        results["Abatement without credits, tCO2e"] = Cell(-payback.net, WHOLE)
    if payback.cost:
        results["Cost of abatement, GBP/tCO2e"] = Cell(payback.cost, HUNDREDTHS)
    simple = payback.simple_years
    return results | {"Simple payback, years": Cell(simple, brief(float(simple)))}


def _figures(case: Case, generation: Generation) -> list[Named]:
    figures = [
        Named("Lifetime", case.project.lifetime, "years"),
        *(() if generation.curve else generation.steps),
        generation.annual_mwh,
        generation.lifetime_mwh,
        generation.intensity,
        generation.operating_intensity,
        generation.per_mw,
    ]
    for payback in case.paybacks[:1]:
        figures += [payback.debt.without_credits, payback.debt.amount, payback.debt.upkeep]
    return [figure for figure in figures if figure]


def _timeline(case: Case, generation: Generation, tonnes: str) -> Table:
    timeline, paybacks = generation.timeline, case.paybacks
    remark = (
        "Emissions are in tCO2e, in the years when they happen and with no credit. Payback charges "
        "the end of life from the start, so it is not quite where a cumulative figure passes zero."
    )
    return Table(
        "timeline",
        "Year by year",
        [
            Column("Year"),
            *(Column(phase.capitalize(), tonnes) for phase in PHASES),
            Column("All emissions", tonnes),
            Column("Years of operation", dash_for_zero(HUNDREDTHS)),
            Column("Output [MWh]", dash_for_zero(WHOLE)),
            *(Column(f"Cumulative net: {payback.name}", tonnes) for payback in paybacks),
        ],
        [
            [
                year.label,
                *map(year.phases.get, PHASES),
                year.emissions,
                year.operating,
                generation.output.get(year.number),
                *(payback.cumulative[position] for payback in paybacks),
            ]
            for position, year in enumerate(timeline.years)
        ],
        [
            "Whole life",
            *timeline.phases.values(),
            case.totals.total,
            case.project.lifetime,
            generation.lifetime_mwh,
            *(payback.net for payback in paybacks),
        ],
        remark=remark if timeline.dated else f"{remark} Operation starts with year 1.",
    )


def _chart(timeline: Table, paybacks: Sequence[Payback], dated: bool) -> Chart:
    first = len(timeline.columns) - len(paybacks)
    against = f" against {paybacks[0].name}" if len(paybacks) == 1 else ""
    return Chart(
        "cumulative",
        f"Cumulative net emissions{against}",
        "line",
        timeline,
        {payback.name: position for position, payback in enumerate(paybacks, first)},
        value_title="tCO2e",
        category_title="Year" if dated else "Year of operation",
        height=20,
    )


def _steps(payback: Payback, tonnes: str, width: int) -> Table:
    columns = [
        Column("Year"),
        Column("Intensity [g CO2e/kWh]", HUNDREDTHS),
        Column("Avoided [tCO2e]", tonnes),
    ]
    intervals = {"": payback.interval, ", no credits": payback.without_credits}
    steps = {which: interval.steps for which, interval in intervals.items() if interval}
    for which in steps:
        columns += [
            Column(f"Left to pay back{which} [tCO2e]", tonnes),
            Column(f"Years taken{which}", dash_for_zero(HUNDREDTHS)),
        ]
    return Table(
        f"steps.{payback.name}",
        f"Year by year against {payback.name}",
        [*columns, Column("Remark", span=width - len(columns))],
        [
            [
                found.year.label,
                found.intensity,
                found.avoided,
                *(figure for step in steps.values() for figure in step[position]),
                found.filled,
            ]
            for position, found in enumerate(payback.displacements)
        ],
        only="screen",
    )
