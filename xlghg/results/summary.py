"""GHG Summary, the whole assessment on one page."""

import numpy as np

from xlghg.analysis.air import Air, Entry
from xlghg.analysis.air.emissions import ZONES
from xlghg.analysis.assessment import Assessment, Case
from xlghg.analysis.benchmarks import Benchmarks, benchmarks
from xlghg.analysis.scopes import NOT_AN_OFFSET
from xlghg.analysis.totals import Totals
from xlghg.expression import Expr, add_up
from xlghg.expression.nodes import Total
from xlghg.results.breakdowns import breakdown, tonnes_column
from xlghg.results.checks import tally
from xlghg.results.coverage import coverage_in_words
from xlghg.results.document import Cell, Column, Figure, Part, Row, Table, Tiles, Topic
from xlghg.results.formats import GENERAL, PERCENT, TENTHS, brief
from xlghg.results.headlines import foremost, summarised
from xlghg.results.tables import SHARE, or_never, share, unit_beside

NAME = "GHG Summary"
GRID = [13, 13, 12, 2, 11, 9, 10, 10, 10, 10, 10, 10]
"""Columns that make equal halves and thirds. Tables of different shapes span them."""
MOST_CONTRIBUTORS = 10
_EVIDENCE = {
    "Calculated": "Worked out from activity data",
    "Assumed": "Worked out from rows that are marked as assumed, or estimated",
    "Allowance": "Taken as a share of other emissions",
    "Reported": "Entered as a result that was worked out elsewhere",
}


def summary_topic(assessment: Assessment) -> Topic:
    case = assessment.case
    parts: list[Part] = [Tiles("foremost", foremost(case)), _headlines(case)]
    if case.air:
        parts.append(_pollutants(case.air))
    if case.totals.total.parts:
        parts += breakdown(case, *next(iter(case.totals.breakdowns.items())))
        parts += breakdown(case, "source", case.totals.by_source)
        parts += [_contributors(case), _evidence(case)]
        found = benchmarks(case.project, case.totals, case.generation)
        if found and found.is_whole:
            parts.append(_published(found))
    hint = f"{case.project.method.title}. Checks, as last run: {tally(assessment.problems)}."
    return Topic(NAME, project_name(case), "", parts, hint=hint, grid=GRID, one_page=True)


def project_name(case: Case) -> str:
    return case.project.settings.get("name") or "Greenhouse gas assessment"


def _headlines(case: Case) -> Table:
    outcomes = case.uncertainty.outcomes.values() if case.uncertainty else ()
    drawn = {(outcome.label, outcome.unit): outcome for outcome in reversed(list(outcomes))}
    columns = [Column("Result", span=5), Column("Value", GENERAL, 2), Column("Unit", span=5)]
    if drawn:
        columns = [Column("Result", span=4), Column("Value", GENERAL, 2), Column("Unit", span=2)]
        columns += [Column(f"{n}th percentile", GENERAL, 2) for n in (5, 95)]

    def row(figure: Figure) -> Row:
        outcome = drawn.get((figure.value.label, figure.unit))
        ends = [or_never(outcome.p5), or_never(outcome.p95)] if outcome else [None, None]
        ranged = [Cell(end, figure.format) for end in ends] if drawn else []
        return [figure.label, Cell(figure.value, figure.format), unit_beside(figure.value), *ranged]

    figures = summarised(case)
    notes = [NOT_AN_OFFSET] if "scopes.net" in figures else []
    return Table(
        "headlines",
        "Headline figures",
        columns,
        [*map(row, figures.values())],
        notes=[*filter(None, [coverage_in_words(case), *notes])],
        hint="with ranges as last run" if drawn else "",
    )


def _contributors(case: Case) -> Table:
    largest, total = _largest(case.totals), case.totals.total
    parts = [part for _, part in largest]
    columns = [Column("Activity", span=5), Column("Sheet", span=2), tonnes_column(case), SHARE]
    return Table(
        "contributors",
        "Largest contributors",
        [*columns, Column("Cumulative share", PERCENT, 2)],
        [
            [part.label, sheet, part, share(part, total), share(add_up(parts[:rank]), total)]
            for rank, (sheet, part) in enumerate(largest, 1)
        ],
        hint="ranked as last run",
    )


def _largest(totals: Totals) -> list[tuple[str, Total]]:
    """Return the sheet and the sum of each of the largest activities.

    An activity is the rows of one sheet that are described alike.
    """
    ledger = totals.ledger
    included = ledger.chosen(account="inventory", **totals.period)
    (in_sheet, sheets), (described, descriptions) = map(ledger.codes, ("sheet", "description"))
    keys, group = np.unique((described * len(sheets) + in_sheet)[included], return_inverse=True)
    sums = np.bincount(group, ledger["amount"][included])
    largest = []
    for key in keys[np.argsort(-sums, kind="stable")[:MOST_CONTRIBUTORS]].tolist():
        sheet, text = sheets[key % len(sheets)], descriptions[key // len(sheets)]
        label = text or "Not described"
        largest.append((sheet, ledger.total(label, sheet=sheet, description=text, **totals.period)))
    return largest


def _evidence(case: Case) -> Table:
    total = case.totals.total
    return Table(
        "evidence",
        "What the total rests on",
        [Column("Basis", span=2), Column("Meaning", span=7), tonnes_column(case), SHARE],
        [[g.label, _EVIDENCE.get(g.label), g, share(g, total)] for g in case.totals.by_evidence],
    )


def _pollutants(air: Air) -> Table:
    zones, nets = air.emissions.zones, ["Avoided", "Net"] if air.avoided else []
    titles = [*(ZONES[zone] for zone in zones), *nets]
    # Large figures need the wider pairs of columns.
    spans = [2] * len(titles) if len(titles) < 6 else [2, 2, 1, 2, 2, 2]
    columns = [Column(title, GENERAL, span) for title, span in zip(titles, spans, strict=True)]

    def row(entry: Entry) -> Row:
        digits = brief(float(entry.emitted["total"]) if entry.emitted else 0)
        figures = [*map(entry.emitted.get, zones), *[entry.avoided, entry.net][: len(nets)]]
        return [entry.pollutant, *(Cell(figure, digits) for figure in figures)]

    return Table(
        "pollutants",
        f"Air pollutants over the whole life, in {air.emissions.unit}",
        [Column("Pollutant", span=len(GRID) - sum(spans)), *columns],
        [*map(row, air.by_pollutant)],
        only="screen",
    )


def _published(found: Benchmarks) -> Table:
    rows: list[Row] = [
        [f"{phase.label}, share", phase.own, phase.published.value, None, None]
        for phase in found.phases
    ]
    sources = [f"Shares: {found.phases[0].published.source}."]
    if found.intensity:
        published = (cited.value for cited in (found.median, found.lowest, found.highest))
        figures: list[Expr | float] = [found.intensity, *published]
        rows.append([f"Intensity, {found.intensity.unit}", *(Cell(f, TENTHS) for f in figures)])
        sources.append(f"Intensity, with its median: {found.median.source}.")
    if found.lacking:
        sources.insert(0, "This assessment does not name every usual part of such a project.")
    titles = ("This project", "Published", "Lowest published", "Highest published")
    return Table(
        "published",
        f"Against published figures for {found.subject}",
        [Column("Figure", span=4), *(Column(title, PERCENT, 2) for title in titles)],
        rows,
        notes=[" ".join(sources)],
    )
