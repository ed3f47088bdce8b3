"""GHG Years: a project's emissions in each calendar year, and the factors that change."""

from collections.abc import Sequence

from xlghg.analysis.assessment import Assessment, Case
from xlghg.analysis.budgets import Budget
from xlghg.analysis.timeline import Timeline
from xlghg.analysis.totals import PHASES
from xlghg.model.pathway import Pathway
from xlghg.model.row_dates import Given
from xlghg.results.document import Chart, Column, Part, Row, Table, Topic
from xlghg.results.formats import WHOLE, dash_for_zero
from xlghg.results.headlines import tonnes_format

_REMARK = (
    "Each row is spread evenly over its own dates, or else over those of its phase, and each year "
    "takes that year's factors. Nothing is taken off for credits or avoided emissions."
)


def years_topic(assessment: Assessment) -> Topic | None:
    """Where every row follows its phase, the yearly table of GHG Payback or GHG Air is enough."""
    case, timeline = assessment.case, assessment.case.timeline
    blocks = case.ledger.blocks
    pathways = list(dict.fromkeys(lines.pathway for lines in blocks if lines.pathway))
    is_uneven = any(lines.own_timing or lines.rows.when.given >= Given.YEAR for lines in blocks)
    is_shown = case.generation or (case.air and not case.project.each("budgets"))
    if not (pathways or (timeline and len(blocks) and (is_uneven or not is_shown))):
        return None
    parts: list[Part] = []
    if timeline:
        table = _emissions(case, timeline)
        parts += [_chart(table), table]
    if case.budgets and not case.generation:
        parts.append(budgets_table(case.budgets))
    if pathways:
        parts.append(_pathways(case, pathways))
    columns = max(sum(c.span for c in part.columns) for part in parts if isinstance(part, Table))
    return Topic(
        "GHG Years", "Year by year", _REMARK, parts, grid=[12, *[17] * max(4, columns - 1)]
    )


def budgets_table(budgets: Sequence[Budget]) -> Table:
    return Table(
        "budgets",
        "Share of carbon budgets",
        [
            Column("Budget", span=2),
            Column("Years"),
            Column("Budget [tCO2e]", WHOLE),
            Column("Project [tCO2e]", WHOLE, 2),
            Column("Share", "[<0.00001]0.0000000%;0.0000%"),
        ],
        [
            [b.name, f"{b.first_year}–{b.last_year}", b.allowed, b.emissions, b.share]
            for b in budgets
        ],
        remark="All of the project's emissions in each period, wherever in the world they arise, "
        "with nothing taken off for those avoided. Their significance is for the assessor to "
        "judge.",
    )


def _emissions(case: Case, timeline: Timeline) -> Table:
    tonnes = dash_for_zero(tonnes_format(case))
    titles = [*map(str.capitalize, PHASES), "All emissions"]
    return Table(
        "emissions",
        "Emissions by year, in tCO2e",
        [Column("Year"), *(Column(title, tonnes) for title in titles)],
        [[year.label, *map(year.phases.get, PHASES), year.emissions] for year in timeline.years],
        ["Whole life", *timeline.phases.values(), case.totals.total],
        # GHG Payback has the same columns, and a report needs them once.
        only="screen" if case.generation and case.generation.timeline is timeline else None,
    )


def _chart(table: Table) -> Chart:
    return Chart(
        "emissions_chart",
        "Emissions in each year",
        "column",
        table,
        {phase.capitalize(): position for position, phase in enumerate(PHASES, 1)},
        value_title="tCO2e",
        grouping="stacked",
        colours=("navy", "orange", "sky"),
    )


def _pathways(case: Case, pathways: list[Pathway]) -> Table:
    """Show the years that the lines reach, up to the last in which any factor changes."""
    reached = [lines.timing.years for lines in case.ledger.blocks if lines.pathway]
    first, last = min(years[0] for years in reached), max(years[-1] for years in reached)
    settled = max(first, *(pathway.settled for pathway in pathways))
    rows: list[Row] = [
        [f"{year} on" if year == settled else str(year), *(path.at(year) for path in pathways)]
        for year in range(first, min(last, settled) + 1)
    ]
    return Table(
        "pathways",
        "Factors that change, as a share of their own value",
        [Column("Year"), *(Column(pathway.name, "0.0%") for pathway in pathways)],
        rows,
        remark="Each line takes the mean of these over its dates.",
        notes=list(dict.fromkeys(f"{p.name}: {p.source.rstrip('.')}." for p in pathways)),
    )
