"""GHG Checks: every problem, and what became of each row and column of the input sheets."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlghg.analysis.assessment import Assessment
from xlghg.common.arrays import distinct
from xlghg.common.problems import LEVELS, Place, Problems, column_letters, counted
from xlghg.excel.grid import Grid
from xlghg.inputs.reading.amounts import agree
from xlghg.inputs.reading.cells import text_of
from xlghg.inputs.reading.findings import Mask, row_list
from xlghg.inputs.table import Coverage
from xlghg.inputs.table import Table as InputTable
from xlghg.model.editing import included
from xlghg.results.document import Cell, Column, Row, Table, Topic
from xlghg.results.formats import WHOLE

NAME = "GHG Checks"
_COLUMNS = [Column("Item", span=2), Column("Number", WHOLE), Column("Where", span=2)]
_MOST_NAMED = 30


def checks_topic(assessment: Assessment) -> Topic:
    problems = assessment.problems
    listed = Table(
        "problems",
        "",
        [*map(Column, ("Level", "Cell", "Column", "Cause", "Fix"))],
        [[p.level.title(), p.place, p.place.header, p.cause, p.fix] for p in problems],
        only="screen",
        sortable=True,
        flagged={"Error": "bad", "Warning": "doubtful"},
    )
    return Topic(
        NAME,
        "Checks",
        "An error stops the total, a warning asks for a second look, and a note only informs.",
        [listed, *(() if problems.has_errors else _reconciliations(assessment))],
        hint=f"As last run: {tally(problems)}.",
        grid=[10, 24, 18, 60, 44],
        live=False,
        landscape=True,
    )


def tally(problems: Problems) -> str:
    levels = [problem.level for problem in problems]
    return ", ".join(counted(levels.count(level), level) for level in LEVELS)


def _reconciliations(assessment: Assessment) -> Iterator[Table]:
    """Yield a table for each sheet that has any rows, for a reviewer to tick off."""
    inputs = assessment.inputs
    grids = inputs.grids | {name: excerpt.grid for name, excerpt in inputs.files.items()}
    in_case = {id(table.coverage): table for table in assessment.case.project.tables}
    for number, table in enumerate(inputs.tables):
        coverage = table.coverage
        if coverage and (len(table) or coverage.left_out.keys() - {"Examples"}):
            reported = in_case.get(id(coverage), table)
            kept = np.isin(table.rows, reported.rows[included(reported)]) & included(table)
            rows = [
                *_rows(table, coverage, kept),
                *_columns(coverage, grids[table.sheet]),
                *_quantities(table, coverage, kept),
            ]
            kind = "" if table.sheet == table.schema.title else f", read as {table.schema.title}"
            title = f"Reconciliation of {table.sheet}{kind}"
            yield Table(f"sheet_{number}", title, _COLUMNS, rows, only="screen")


def _rows(table: InputTable, coverage: Coverage, kept: Mask) -> Iterator[Row]:
    is_included = included(table)
    left_out = coverage.left_out | {
        'Include is "no", or Mapping excludes them': table.rows[~is_included].tolist(),
        "Of another case, or replaced": table.rows[is_included & ~kept].tolist(),
    }
    used = table.rows[kept].tolist()
    found = sorted([*used, *(row for rows in left_out.values() for row in rows)])
    yield [
        "Rows found",
        len(found),
        f"{_listed(found)}, below the header in row {coverage.header_row}",
    ]
    for reason, rows in left_out.items():
        if rows:
            yield ["Rows left out", len(rows), f"{reason}: {row_list(rows)}"]
    yield [Cell("Rows counted", tone="strong"), Cell(len(used), tone="strong"), _listed(used)]


def _listed(rows: Sequence[int]) -> str:
    return row_list(rows).capitalize() if rows else ""


def _columns(coverage: Coverage, grid: Grid) -> Iterator[Row]:
    header = grid.rows[coverage.header_row - 1]
    for label, columns in (("Columns read", coverage.read), ("Columns not read", coverage.unread)):
        own = [at for at in columns if at <= len(header)]
        names = [f"{column_letters(at)} {text_of(header[at - 1])}".strip(" *") for at in own]
        more = [f"and {len(names) - _MOST_NAMED} more"] if names[_MOST_NAMED:] else []
        yield [label, len(own), "; ".join([*names[:_MOST_NAMED], *more])]


def _quantities(table: InputTable, coverage: Coverage, kept: Mask) -> Iterator[Row]:
    """Add up the main quantity as it was typed, before Count, Times and the like multiply it."""
    column = table.columns.get(table.schema.spec.get("x-quantity", ""))
    if column is None or column.units is None or column.parameters is None:
        return
    title, has_number = column.field.title, ~np.isnan(column.values)
    units, codes = distinct(column.units[kept & has_number])
    sums = np.bincount(codes, column.values[kept & has_number], len(units)).astype(float)
    for unit, total, rows in zip(units, sums.tolist(), np.bincount(codes).tolist(), strict=True):
        named = unit or column.field.unit
        label = f"{title} counted, in {named}" if named else f"{title} counted"
        yield [label, _figure(total), f"The sum of {counted(rows, 'row')}, as typed"]
    if named_rows := table.rows[kept & column.parameters.astype(bool)].tolist():
        yield [f"{title} from a parameter", len(named_rows), f"In no sum: {row_list(named_rows)}"]
    if coverage.own_total:
        row, own = coverage.own_total
        ours, every = float(sums.sum()), float(column.values[has_number].sum())
        if agree(own, ours):
            verdict = Cell("agrees with what is counted", tone="good")
        elif agree(sums, own).any():
            verdict = Cell("agrees with what is counted in one of these units")
        elif agree(own, every):
            verdict = Cell("also holds the rows that are left out")
        else:
            more = "more" if own > ours else "less"
            verdict = Cell(
                f"is {abs(own - ours):,.10g} {more} than what is counted", tone="doubtful"
            )
        cell = Place(table.sheet, row, column.index).cell
        said = verdict._replace(content=f"Cell {cell} {verdict.content}")
        yield ["The sheet's own total", _figure(own), said]


def _figure(number: float) -> Cell:
    return Cell(number, WHOLE if number.is_integer() else "#,##0.0##")
