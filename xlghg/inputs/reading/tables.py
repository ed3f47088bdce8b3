"""From one sheet to its validated table."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlghg.common.problems import Problems, listed
from xlghg.common.units import UnitError
from xlghg.excel.grid import Grid
from xlghg.inputs.reading import checks
from xlghg.inputs.reading.bounds import lacking
from xlghg.inputs.reading.cells import Cells, Context, is_blank, texts_among
from xlghg.inputs.reading.columns import field_cells
from xlghg.inputs.reading.date_columns import read_dates, spans
from xlghg.inputs.reading.edges import find_frame
from xlghg.inputs.reading.findings import CellError, Findings, Mask, quoted
from xlghg.inputs.reading.frame import Frame
from xlghg.inputs.reading.headers import Headers
from xlghg.inputs.reading.histograms import as_histogram
from xlghg.inputs.reading.measures import measure
from xlghg.inputs.reading.numbers import decimal_marks
from xlghg.inputs.reading.quantities import read_quantities
from xlghg.inputs.reading.rows import keep_data_rows
from xlghg.inputs.reading.sections import with_sections
from xlghg.inputs.reading.stray_units import check_units
from xlghg.inputs.reading.tentative import share_that_fits
from xlghg.inputs.reading.twins import disown_false_twins
from xlghg.inputs.reading.unread import report_unread_columns
from xlghg.inputs.reading.values import read_values
from xlghg.inputs.schemas import Field, Schema
from xlghg.inputs.table import Column, Table


class Draft(NamedTuple):
    """A table whose rows and columns are known, but whose cells are not yet read."""

    headers: Headers
    frame: Frame
    cells: Mapping[str, Cells]

    @property
    def schema(self) -> Schema:
        return self.headers.schema


def draft_table(grid: Grid, headers: Headers, problems: Problems) -> Draft | None:
    """Find a sheet's table, if it has a header."""
    if not (frame := find_frame(grid, headers, problems)):
        return None
    disown_false_twins(frame, headers)
    sections = keep_data_rows(frame, headers, problems)
    cells = field_cells(frame, headers, problems)
    for key in dict.fromkeys(section.field.key for section in sections):
        alike = [section for section in sections if section.field.key == key]
        cells[key] = with_sections(frame, cells.get(key), alike)
    return Draft(headers, frame, cells)


def with_marks(context: Context, cells: Mapping[str, Cells]) -> Context:
    """Add the decimal marks that are proved by the texts which stand where numbers should."""
    numbers = (column.values for column in cells.values() if column.field.kind == "number")
    marks = decimal_marks(value for value in chain.from_iterable(numbers) if type(value) is str)
    return replace(context, decimal_marks=context.decimal_marks | marks)


def empty_table(schema: Schema, sheet: str) -> Table:
    return Table(schema, sheet, np.empty(0, dtype=np.int64), {}, np.empty(0, dtype=bool))


def finish_table(draft: Draft, context: Context, problems: Problems) -> Table:
    """Give each of a draft's cells its type, and report all that is wrong with them."""
    schema, frame = draft.schema, draft.frame
    cells = {
        key: column
        for key, column in draft.cells.items()
        if not _is_passed_over(column, frame, context, problems)
    }
    passed_over = [column.index for key, column in draft.cells.items() if key not in cells]
    frame.coverage.deciding.update(passed_over)
    report_unread_columns(frame, draft.headers, cells, context, problems, explained=passed_over)
    dated = (column.values for column in cells.values() if column.field.kind == "date")
    context = replace(context, date_texts=frozenset().union(*map(texts_among, dated)))
    findings = Findings(problems, len(frame.rows))
    columns: dict[str, Column] = {}
    blanks: dict[str, Mask] = {}
    # Include comes first, since it decides how grave the row's other problems are.
    for key in sorted(cells, key=lambda key: key != "include"):
        column = as_histogram(cells[key], frame, context, problems)
        columns[key], blanks[key] = _read_under_header(column, frame, context, findings)
        if key == "include":
            findings.included = np.not_equal(columns[key].values, False)
    if len(frame.rows):
        for key, missing in _missing(schema, columns, blanks, len(frame.rows)).items():
            _report_missing(schema.fields[key], missing, frame, columns, findings)
        certain = {key: column for key, column in cells.items() if not column.is_tentative}
        checks.check_shifts(certain, findings)
        checks.check_adjoining_list(frame, certain, findings)
        checks.check_merges(frame, certain, schema.quantity, findings)
        checks.check_idle_units(cells, blanks, findings)
        check_units(frame, cells, columns, context.country, findings)
        checks.check_struck(frame, cells, findings)
        checks.note_hidden_rows(frame, problems)
        if "x-unique" not in schema.spec:
            checks.check_repeats(frame, cells, findings)
    frame.coverage.unread = sorted({*frame.coverage.unread, *frame.beside})
    return Table(schema, frame.grid.name, frame.rows, columns, findings.valid, frame.coverage)


def read_column(cells: Cells, context: Context, findings: Findings) -> tuple[Column, Mask]:
    """Return the column, and which of its cells are blank."""
    if cells.is_empty:
        # A template has some hundreds of columns in all, and few of them are filled in.
        return _blank_column(cells), np.ones(len(cells.values), dtype=bool)
    if cells.is_tentative:
        findings = findings.lenient()
    if cells.field.is_dated:
        return read_dates(cells, context, findings)
    read = read_quantities if cells.field.kind == "number" else read_values
    return read(cells, context, findings)


def _blank_column(cells: Cells) -> Column:
    def all_of(value: object) -> NDArray[Any]:
        return np.full(len(cells.values), value)

    if cells.field.is_dated:
        return cells.column(all_of(None), dates=spans([None], all_of(0)))
    if cells.field.kind != "number":
        return cells.column(all_of(None))
    return cells.column(
        all_of(np.nan),
        units=all_of(None),
        live=all_of(False),
        parameters=all_of(None),
        rejected=all_of(False),
    )


def _is_passed_over(cells: Cells, frame: Frame, context: Context, problems: Problems) -> bool:
    """Whether a tentative column holds something else. If any of it fits, that is a warning."""
    if not cells.is_tentative:
        return False
    if error := _header_unit_error(cells, context):
        cause = f"{error.cause} The column is taken for your own, and is not read."
        problems.warning(frame.place(cells.index), cause, error.fix)
        return True
    if (share := share_that_fits(cells, context)) >= 0.5:
        return False
    # A yearly amount counts for as long as it lasts, so its Start and End decide the total.
    is_a_span = cells.field.key in ("start", "end") and "basis" in frame.keys
    is_a_span &= any(map(str.isdigit, "".join(map(str, cells.values[:100]))))
    (problems.warning if share or is_a_span else problems.note)(
        frame.place(cells.index),
        f"The column {quoted(frame.titles[cells.index - 1])} is taken for your own and is not "
        f"read, as {'most of its entries are' if share else 'it holds'} something other than "
        "this name is read for.",
        cells.field.spec.get("description", ""),
    )
    return True


def _header_unit_error(cells: Cells, context: Context) -> CellError | UnitError | None:
    try:
        measure(cells.field, cells.header_unit or "", context.country)
    except (CellError, UnitError) as error:
        return error
    return None


def _read_under_header(
    cells: Cells, frame: Frame, context: Context, findings: Findings
) -> tuple[Column, Mask]:
    """Read a column. A wrong unit in its header is reported once, there, and no number is kept."""
    if cells.is_empty or not (error := _header_unit_error(cells, context)):
        return read_column(cells, context, findings)
    filled = np.array([not is_blank(value) for value in cells.values], dtype=bool)
    if (filled & findings.included).any():
        place = frame.place(cells.index)._replace(header=cells.field.title)
        findings.problems.error(place, error.cause, error.fix)
    findings.valid &= ~filled
    # The cells that are no numbers in any unit are reported in the same run.
    any_size = Field(cells.field.key, {"title": cells.field.title, "x-unit-from": None})
    unitless = replace(cells, field=any_size, header_unit=None, units=None)
    column, blank = read_quantities(unitless, context, findings)
    return replace(column, field=cells.field, values=np.full(len(blank), np.nan)), blank


def _missing(
    schema: Schema, columns: Mapping[str, Column], blanks: Mapping[str, Mask], length: int
) -> dict[str, Mask]:
    """Return the rows that lack each column which they need, by their patterns of blanks."""
    filled = {key: ~blank for key, blank in blanks.items()}
    for column in columns.values():
        # A unit may stand in the header or the cell, in place of its own column.
        if (key := column.field.spec.get("x-unit-from")) and column.units is not None:
            filled[key] = filled.get(key, False) | column.units.astype(bool)
    needs = schema.spec.get("dependentRequired", {})
    named = {*schema.required, *needs, *chain.from_iterable(needs.values())}
    keys = sorted(named & filled.keys())
    patterns = sum(
        (filled[key].astype(np.int64) << bit for bit, key in enumerate(keys)),
        np.zeros(length, np.int64),
    )
    missing: dict[str, Mask] = defaultdict(lambda: np.zeros(length, dtype=bool))
    for pattern in np.flatnonzero(np.bincount(patterns)).tolist():
        for key in lacking(schema, [key for bit, key in enumerate(keys) if pattern >> bit & 1]):
            missing[key] |= patterns == pattern
    return missing


def _report_missing(
    field: Field, missing: Mask, frame: Frame, columns: Mapping[str, Column], findings: Findings
) -> None:
    served = [c for c in columns.values() if c.field.spec.get("x-unit-from") == field.key]
    if field.key in columns or (served and not missing.all()):
        findings.report(
            "error",
            missing,
            (columns.get(field.key) or served[0]).place,
            lambda at: (f"The {field.title} is missing.", _how_to_fill(field, frame, at)),
        )
        return
    findings.valid &= ~missing
    if (findings.included & missing).any():
        findings.problems.error(
            frame.place(min(frame.headings)),
            f'The header has no column "{field.title}".',
            f"Add it, or rename the column that holds it. {field.spec.get('description', '')}",
        )


def _how_to_fill(field: Field, frame: Frame, position: int) -> str:
    examples = [str(example) for example in field.spec.get("examples", ())]
    such_as = f", with an entry such as {listed(examples)}," if examples else ""
    is_lone = len(frame.filled(int(frame.rows[position]))) == 1
    heading = " If the row is a heading, end it with a colon." if is_lone else ""
    return f"Fill it in{such_as} or delete the row.{heading}"
