"""From a workbook to all of its tables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from xlghg.common.limits import MAX_COLUMNS
from xlghg.common.names import fold, name_key
from xlghg.common.problems import Place, Problems
from xlghg.excel.grid import Book, Grid
from xlghg.inputs import methods
from xlghg.inputs.folder import Excerpt, Folder
from xlghg.inputs.reading.cells import Context, Parameter, is_blank
from xlghg.inputs.reading.checks import check_unique
from xlghg.inputs.reading.headers import headers_of
from xlghg.inputs.reading.settings import (
    SettingsDraft,
    draft_settings,
    finish_settings,
    finish_spreads,
)
from xlghg.inputs.reading.sheets import (
    is_namesake,
    report_unread_sheets,
    schema_of,
    some_headers,
    warn_of_copy,
)
from xlghg.inputs.reading.tables import (
    Draft,
    draft_table,
    empty_table,
    finish_table,
    with_marks,
)
from xlghg.inputs.schemas import Schema, schemas
from xlghg.inputs.table import NEW_YEAR, Table


@dataclass(frozen=True)
class Inputs:
    tables: list[Table]
    """In the schemas' order, then the sheets'. A sheet with no data has an empty table."""
    grids: dict[str, Grid]
    """The sheets that the tables came from."""
    setting_spreads: Table | None
    """The Project sheet's uncertainty columns; its "setting" column holds the settings' keys."""
    context: Context
    """What `read_table` needs to read another sheet of the same workbook."""
    folder: Folder = field(default_factory=Folder)
    """Opens the files that the workbook names, and remembers them."""
    files: Mapping[str, Excerpt] = field(default_factory=dict)
    """What was read from other files, by the name that their tables have in place of a sheet's."""


def read_tables(book: Book, problems: Problems) -> Inputs:
    """Read and validate every input sheet, reporting all that is wrong with them."""
    book = replace(book, grid=cache(book.grid))
    kinds = _input_sheets(book, problems)
    grids = {sheet: book.grid(sheet) for sheet in kinds}
    settings, drafts = None, {}
    for sheet, schema in kinds.items():
        _warn_of_far_cells(grids[sheet], problems)
        found: SettingsDraft | Draft | None
        if schema.key == "project":
            found = settings = draft_settings(grids[sheet], schema, problems)
        elif found := draft_table(grids[sheet], headers_of(schema), problems):
            drafts[sheet] = found
        if not found:
            _report_no_header(grids[sheet], schema, problems)

    preset = _method(settings)
    context = Context(preset.country, date1904=book.date1904, is_yearly=preset.yearly)
    for cells in [settings.cells if settings else {}, *(draft.cells for draft in drafts.values())]:
        context = with_marks(context, cells)
    context = replace(context, year_start=_setting(settings, "year_start", context) or NEW_YEAR)
    # Parameters come first, since any other number may name one.
    tables = {
        sheet: finish_table(draft, context, problems)
        for sheet, draft in drafts.items()
        if draft.schema.key == "parameters"
    }
    context = replace(context, parameters=_parameters(list(tables.values())))
    for sheet, draft in drafts.items():
        if sheet not in tables:
            tables[sheet] = finish_table(draft, context, problems)
    spreads = None
    if settings:
        tables[settings.frame.grid.name] = finish_settings(settings, context, problems)
        spreads = finish_spreads(settings, context, problems)

    ordered = []
    for schema in schemas().values():
        sheets = [sheet for sheet in kinds if kinds[sheet] is schema]
        alike = [tables[s] if s in tables else empty_table(schema, s) for s in sheets]
        check_unique(alike, problems)
        ordered += alike
    _report_doubtful_sheets(book, ordered, problems)
    return Inputs(ordered, grids, spreads, context)


def read_table(
    grid: Grid, schema: Schema, problems: Problems, context: Context | None = None
) -> Table:
    """Read and validate one sheet, whatever its name."""
    _warn_of_far_cells(grid, problems)
    if not (draft := draft_table(grid, headers_of(schema), problems)):
        _report_no_header(grid, schema, problems)
        return empty_table(schema, grid.name)
    table = finish_table(draft, with_marks(context or Context(), draft.cells), problems)
    check_unique([table], problems)
    return table


def _input_sheets(book: Book, problems: Problems) -> dict[str, Schema]:
    for warning in book.warnings:
        problems.warning(Place(), warning)
    kinds = {sheet: schema for sheet in book.sheets if (schema := schema_of(sheet))}
    report_unread_sheets(book, [sheet for sheet in book.sheets if sheet not in kinds], problems)
    kinds = {
        sheet: schema
        for sheet, schema in kinds.items()
        if not is_namesake(book.grid(sheet), schema, problems)
    }
    if not kinds:
        problems.error(
            Place(),
            "The workbook has no input sheet.",
            'Start from the template that "xlghg new" writes, or name a sheet as it does, such as '
            '"Materials", "Vessels" or "Fuels".',
        )
    projects = [sheet for sheet, schema in kinds.items() if schema.key == "project"]
    projects.sort(key=lambda sheet: name_key(sheet) != "project")
    for sheet in projects[1:]:
        del kinds[sheet]
        problems.warning(
            Place(sheet),
            f'The sheet is not read: the settings are taken from "{projects[0]}".',
            "Keep all the settings on one sheet.",
        )
    return kinds


def _setting(settings: SettingsDraft | None, key: str, context: Context) -> Any:
    """Return a setting that bears on how other cells are read. Its problems are reported later."""
    if not settings or key not in settings.cells:
        return None
    alone = settings._replace(cells={key: settings.cells[key]})
    return finish_settings(alone, context, Problems()).columns[key].values[0]


def _method(settings: SettingsDraft | None) -> methods.Method:
    default = schemas()["project"].fields["method"].spec["default"]
    key = _setting(settings, "method", Context()) or default
    return methods.method(key if key in methods.method_keys() else default)


def _parameters(tables: Sequence[Table]) -> dict[str, Parameter]:
    found = {}
    for table in tables:
        if {"name", "value"} <= table.columns.keys():
            names, values = table.columns["name"], table.columns["value"]
            assert values.units is not None
            for name, value, unit in zip(names.values, values.values, values.units, strict=True):
                if name is not None:
                    found[fold(name)] = Parameter(name, float(value), unit)
    return found


def _report_no_header(grid: Grid, schema: Schema, problems: Problems) -> None:
    filled = (sum(not is_blank(cell) for cell in row) for row in grid.rows if any(row))
    if not (widest := max(filled, default=0)):
        return
    is_certain = widest > 1 and name_key(grid.name) == name_key(schema.title)
    headers = '"Setting" and "Value"' if schema.key == "project" else some_headers(schema)
    (problems.error if is_certain else problems.warning)(
        Place(grid.name),
        "No header row was found, so nothing on the sheet is read.",
        f"Put headers such as {headers} in one row above the data, "
        "or rename the sheet if it is not an input.",
    )


def _warn_of_far_cells(grid: Grid, problems: Problems) -> None:
    if grid.first_unread:
        problems.warning(
            Place(grid.name, *grid.first_unread),
            f"The cell is not read: it lies beyond the first {MAX_COLUMNS} columns.",
            "Clear it if it is a stray, or move it into the table.",
        )


def _report_doubtful_sheets(book: Book, tables: Sequence[Table], problems: Problems) -> None:
    for table in filter(len, tables):
        warn_of_copy(table.sheet, problems)
        # A template hides Study, whose rows are only words, with its prompts in place.
        is_words = all(column.is_label for column in table.schema.fields.values())
        counts = not (is_words or "x-no-result" in table.schema.spec)
        if counts and table.sheet in book.hidden_sheets:
            problems.note(Place(table.sheet), "The sheet is hidden, and is counted.")
