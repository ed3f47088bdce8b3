"""The method, source by source: the equations that were used, and the data that went into them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlghg.common.problems import counted, joined
from xlghg.expression import Constant, Input, Named
from xlghg.expression.nodes import walk
from xlghg.inputs.table import Table
from xlghg.model.rows import Rows
from xlghg.render.word.disclosure import rows_read
from xlghg.render.word.report import MOST_ROWS, Report
from xlghg.render.word.sections import equations
from xlghg.render.word.sections.entries import description, entry, heading
from xlghg.render.word.wording import wording

MOST_LISTED, LARGEST_ROWS = 150, 25
"""A sheet with more than MOST_LISTED rows has only its LARGEST_ROWS listed."""
_MOST_COLUMNS = 4
_NOT_LISTED = ("project", "factors", "baselines", "budgets", "flow", "power_curve", "mapping")
"""What these sheets give is shown elsewhere."""
_LISTED_WHOLE = ("pathways",)
"""A row of these may count with no number of its own."""
_NOT_INPUTS = (
    *("module", "scope", "category", "component", "area", "site", "department", "heading"),
    *("scenario", "choice", "include", "assumed", "confidential", "source", "notes", "unit"),
    *("uncertainty", "distribution", "low", "high", "range_of", "data_quality"),
)
_OUTSIDE = ("module D", "biogenic", "land")


class Sums(NamedTuple):
    """For each row of a table: whether it has lines, and their tonnes in and outside the total."""

    counts: NDArray[np.bool_]
    inside: NDArray[np.float64]
    outside: NDArray[np.float64]


class Listing(NamedTuple):
    header: list[str]
    rows: list[list[str]]
    numeric: list[int]
    note: str
    """The inputs that are the same on every row, which need no column."""


def method(report: Report) -> None:
    report.chapter("Method and activity data")
    report.section("General method")
    with report.introducing("Emissions are a quantity times an emission factor, as in {}."):
        report.blocks.append(equations.general())
    report.say(
        "The sections below say how each quantity is found. Their equations are those that this "
        "assessment's own rows go through, without the conversions of units. In the tables, an "
        "asterisk shows a row that is marked as assumed.",
        f"The tables are of {report.year}." if report.year else "",
        _linked(report),
    )
    active = {lines.rows.table.sheet for lines in report.ledger.blocks}
    for table in (table for table in report.project.tables if table.sheet in active):
        if (sums := _sums(report, table)).counts.any():
            with report.introducing(_introduce(report, table), "The calculation follows {}."):
                is_whole = equations.of_sheet(report, table)
            with report.introducing(
                "" if is_whole else "Some lines take variants, which the workbook's audit has.",
                _multipliers(report, table),
                "The data and the emissions are in {}.",
            ):
                _activity_table(report, table, sums)
    read = rows_read(report.nodes)
    for table in report.project.tables:
        if table.sheet not in active and table.schema.key not in _NOT_LISTED:
            is_whole = table.schema.key in _LISTED_WHOLE
            used = np.isin(table.rows, list(read[table.sheet])) | is_whole
            shown = np.flatnonzero(used & report.disclosure.shown(table))
            _shared_table(report, table, shown.tolist())


def _linked(report: Report) -> str:
    if not any(map(equations.is_linked, report.lines)):
        return ""
    return (
        "Where the settings ask for well-to-tank emissions, grid losses or biogenic CO2, each is "
        "the same quantity times a factor of its own."
    )


def _introduce(report: Report, table: Table) -> str:
    """Start a sheet's section, and return what there is to say of it."""
    report.section(heading(table))
    described = f"{table.schema.spec['description'].partition('. ')[0].rstrip('.')}."
    return str(wording()["sheets"].get(table.schema.key, described))


def _multipliers(report: Report, table: Table) -> str:
    nodes = walk((lines.rows.multiplier for lines in report.lines_of(table)), stop=Named)
    names = dict.fromkeys(f'"{node.label}"' for node in nodes if isinstance(node, Input | Named))
    if any(isinstance(node, Constant) and node.unit for node in nodes):
        names["the years, or the share of a year, that its dates cover"] = None
    return f"A row is also multiplied, where they apply, by {joined(names)}." if names else ""


def _sums(report: Report, table: Table) -> Sums:
    ledger = report.ledger
    own = ledger.chosen(sheet=table.sheet, kind=table.schema.key, **report.case.totals.period)

    def by_row(chosen: NDArray[np.bool_], weights: NDArray[np.float64]) -> NDArray[np.float64]:
        positions = np.searchsorted(table.rows, ledger["row"][own & chosen])
        return np.bincount(positions, weights[own & chosen], len(table)).astype(np.float64)

    return Sums(
        by_row(own, np.ones(len(own))) > 0,
        by_row(ledger.chosen(account="inventory"), ledger["amount"]),
        by_row(ledger.chosen(account=_OUTSIDE), ledger["amount"]),
    )


def _activity_table(report: Report, table: Table, sums: Sums) -> None:
    shown = sums.counts & report.disclosure.shown(table)
    listed = np.flatnonzero(shown)
    if len(listed) > MOST_LISTED:
        sizes = np.abs(sums.inside[listed]) + np.abs(sums.outside[listed])
        listed = np.sort(listed[np.argsort(-sizes, kind="stable")[:LARGEST_ROWS]])
    shown[listed] = False
    hidden = sums.counts & ~report.disclosure.shown(table)
    amounts = {"tCO2e": sums.inside, "Outside the total [t]": sums.outside}
    amounts = {title: tonnes for title, tonnes in amounts.items() if tonnes.any()}
    header, rows, numeric, note = _listing(report, table, listed.tolist())
    for row, position in zip(rows, listed, strict=True):
        row += [report.tonnes(tonnes[position]) for tonnes in amounts.values()]
    together = {
        counted(shown.sum(), "smaller row"): shown,
        counted(hidden.sum(), "confidential row"): hidden,
        "Total": sums.counts,
    }
    for label, chosen in together.items():
        if chosen.any():
            figures = [report.tonnes(tonnes[chosen].sum()) for tonnes in amounts.values()]
            rows.append(["", label, *[""] * (len(header) - 2), *figures])
    numeric += range(len(header), len(header) + len(amounts))
    caption = f"{heading(table)}: activity data and emissions"
    report.table(caption, [*header, *amounts], rows, numeric=numeric, has_total=True)
    report.note(note)
    if shown.any():
        report.note("The largest rows are listed. The workbook's audit trail has every one.")


def _shared_table(report: Report, table: Table, positions: Sequence[int]) -> None:
    if positions:
        header, rows, numeric, note = _listing(report, table, positions[:MOST_ROWS])
        with report.introducing(_introduce(report, table), "They are in {}."):
            report.table(table.sheet, header, rows, numeric=numeric)
        report.note(note)
        if len(positions) > MOST_ROWS:
            report.note("The table is cut short. The workbook has it whole.")


def _listing(report: Report, table: Table, positions: Sequence[int]) -> Listing:
    """List some rows. Inputs that most have get a column each, and the rest share one."""
    rows = [Rows(report.project, table, position) for position in positions]
    naming, fields = table.schema.naming, table.schema.fields
    known = (*naming, *_NOT_INPUTS, *report.case.totals.period)
    inputs = [key for key in fields if key not in known]
    counts = Counter(key for key in inputs for row in rows if row.has(key))
    alike = [k for k in counts if len(rows) > 2 and len({entry(row, k) for row in rows}) == 1]
    for key in alike:
        del counts[key]
    common = [key for key, n in counts.most_common() if 2 * n >= len(rows)]
    common.sort(key=lambda key: fields[key].kind != "number")
    # The shared column is as wide as two, so a few more fit where it is not needed.
    all_fit = len(counts) <= _MOST_COLUMNS + 2 and all(fields[k].kind == "number" for k in counts)
    own = [key for key in inputs if key in (counts if all_fit else common[:_MOST_COLUMNS])]
    numbers = table.rows[list(positions)].tolist()
    tags = _tags(report, table, numbers)

    def spelt(row: Rows, keys: Iterable[str]) -> str:
        filled = filter(row.has, keys)
        return "; ".join(f"{fields[k].title}: {entry(row, k, with_unit=True)}" for k in filled)

    cells = [
        [
            f"{number}{'*' if row.get('assumed') else ''}",
            description(row),
            ", ".join(tags[number]),
            *(entry(row, key) for key in own),
            spelt(row, (key for key in counts if key not in own)),
            report.cite(row.get("source")),
        ]
        for row, number in zip(rows, numbers, strict=True)
    ]
    header = [
        "Row",
        "Description" if naming[1:] else fields[naming[0]].title,
        "Scope" if report.boundary_tag == "scope" else "Module",
        *(fields[key].header for key in own),
        "Other inputs",
        "Source",
    ]
    numeric = [n for n, key in enumerate(own, 3) if fields[key].kind == "number"]
    note = f"On each row listed: {spelt(rows[0], alike)}." if alike else ""
    return Listing(header, cells, numeric, note)


def _tags(report: Report, table: Table, numbers: Sequence[int]) -> dict[int, dict[str, None]]:
    """Return the modules, or the scopes, of each row's lines, by the row's number."""
    ledger = report.ledger
    chosen = ledger.chosen(sheet=table.sheet, kind=table.schema.key)
    chosen = chosen & np.isin(ledger["row"], numbers)
    found: dict[int, dict[str, None]] = {number: {} for number in numbers}
    for number, tag in zip(ledger["row"][chosen], ledger[report.boundary_tag][chosen], strict=True):
        found[number] |= {str(tag): None} if tag else {}
    return found
