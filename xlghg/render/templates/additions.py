"""Giving a workbook that exists one of the template's sheets, columns or settings."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from openpyxl import Workbook

from xlghg.common.limits import MAX_COLUMNS
from xlghg.common.names import closest, name_key
from xlghg.common.problems import Place, Problems, XlghgError, column_letters, did_you_mean, listed
from xlghg.excel.files import open_book
from xlghg.excel.grid import Book
from xlghg.excel.package import Tab
from xlghg.excel.writing import editing, fingerprint
from xlghg.excel.writing.editor import Editor
from xlghg.excel.writing.extending import copy_in, is_protected, show_column, show_row, widen_ranges
from xlghg.excel.writing.insertion import show
from xlghg.inputs.methods import method
from xlghg.inputs.reading import read_tables
from xlghg.inputs.reading.examples import is_marked
from xlghg.inputs.reading.frame import Frame, filled_rows
from xlghg.inputs.reading.headers import Headers
from xlghg.inputs.reading.settings import draft_settings
from xlghg.inputs.reading.sheets import LISTS, schema_of
from xlghg.inputs.reading.tables import draft_table
from xlghg.inputs.schemas import Field, Schema, schemas
from xlghg.render.templates import look
from xlghg.render.templates.inputs import add_column, add_inputs, as_shown, guide_row, header_of
from xlghg.render.templates.lists import Lists
from xlghg.render.templates.saving import to_bytes
from xlghg.render.templates.settings import add_settings, append_setting


def add_to_workbook(source: Path, target: Path, sheet: str, columns: Sequence[str]) -> list[str]:
    """Add or unhide a sheet and some of its columns or settings, and say what was done.

    Nothing that the workbook holds is moved or changed.
    """
    digest, book = fingerprint(source), open_book(source)
    if book.cannot_take_results:
        raise XlghgError(
            f'"{source.name}" {book.cannot_take_results}, so nothing can be added to it. Save a '
            "plain, unprotected copy from Excel as an Excel Workbook (.xlsx)."
        )
    schema = _schema(sheet)
    fields = list(dict.fromkeys(_field(schema, column) for column in columns))
    with editing(source, target, digest, to_work_in=True) as editor:
        return list(_Addition(book, editor, schema).make(sheet, fields))


def _schema(sheet: str) -> Schema:
    if schema := schema_of(sheet):
        return schema
    titles = sorted(schema.title for schema in schemas().values())
    raise XlghgError(f'"{sheet}" is not an input sheet. {_advice(sheet, titles)}')


def _field(schema: Schema, column: str) -> Field:
    if heading := Headers(schema).match(column):
        return heading.field
    kind = "setting" if schema.key == "project" else "column"
    titles = [field.title for field in schema.fields.values()]
    raise XlghgError(f'"{column}" is not a {kind} of {schema.title}. {_advice(column, titles)}')


def _advice(name: str, titles: Sequence[str]) -> str:
    advice = did_you_mean(closest(name, titles), f"Give one of {listed(titles)}.")
    return f"{advice} Put a name of several words in quotation marks."


class _Addition:
    """Builds what is lacking in a workbook of its own, at the addresses that it is to have."""

    def __init__(self, book: Book, editor: Editor, schema: Schema) -> None:
        self._book, self._editor, self._schema = book, editor, schema
        tables = read_tables(book, Problems()).tables
        self._tables = {table.sheet: table for table in tables if table.schema is schema}
        stated = (t.columns["method"].values[0] for t in tables if "method" in t.columns)
        default = schemas()["project"].fields["method"].spec["default"]
        self._preset = method(next(filter(None, stated), default))
        self._new: Workbook = look.new_book()
        # The drop-downs offer the names on the first sheet of each kind.
        named = {t.schema.key: t for t in reversed(tables) if "name" in t.columns}
        taken = (name.get("name", "") for name in editor.workbook.iter("{*}definedName"))
        self._lists = Lists({*named, *(() if self._tables else [schema.key])}, taken)
        for key, table in named.items():
            header_row = table.coverage.header_row if table.coverage else 1
            self._lists.note_name_column(key, table.sheet, header_row, table.columns["name"].index)

    def make(self, sheet: str, fields: Sequence[Field]) -> Iterator[str]:
        if tab := self._existing(sheet):
            if tab.name in self._book.hidden_sheets:
                show(self._editor, tab, hidden=False)
                yield f'The sheet "{tab.name}" was hidden, and is now shown.'
            elif not fields:
                yield f'The workbook has the sheet "{tab.name}" already.'
            if fields and is_protected(self._editor, tab):
                raise XlghgError(
                    f'The sheet "{tab.name}" is protected. In Excel, choose Review > Unprotect '
                    "Sheet, save it, and run the command again."
                )
            if fields:
                extend = self._settings if self._schema.key == "project" else self._columns
                yield from extend(tab, fields)
        else:
            yield self._sheet(fields)
        if self._new.worksheets:
            self._lists.add_to(self._new, *self._place_for_lists())
            copy_in(self._editor, to_bytes(self._new))

    def _existing(self, sheet: str) -> Tab | None:
        """Return the sheet that is meant: the one so named, or the only one of the kind named."""
        names = [name for name in self._tables if name.casefold() == sheet.casefold()]
        titles = [self._schema.title, *self._schema.spec.get("x-synonyms", ())]
        if not names and name_key(sheet) not in map(name_key, titles):
            known = listed(self._tables or [self._schema.title])
            raise XlghgError(f'The workbook has no input sheet "{sheet}". Did you mean {known}?')
        names = names or list(self._tables)
        if len(names) > 1:
            raise XlghgError(f"Several sheets are of that kind. Give {listed(names)}.")
        return self._editor.find_tab(names[0]) if names else None

    def _sheet(self, fields: Sequence[Field]) -> str:
        schema = self._schema
        # The user's own sheet may have the name, and hold something else.
        title = self._free([schema.title, f"{schema.title} - inputs"])
        sheet = look.new_sheet(self._new, title)
        if schema.key == "project":
            # Every value is left blank, since a template's would change the result.
            add_settings(sheet, schema, self._preset, {f.key: {} for f in fields}, self._lists)
        else:
            add_inputs(sheet, schema, self._preset, (), self._lists, [f.key for f in fields])
        return f'Added the sheet "{title}", after the other tabs.'

    def _columns(self, tab: Tab, fields: Sequence[Field]) -> Iterator[str]:
        draft = draft_table(self._book.grid(tab.name), Headers(self._schema), Problems())
        if not draft:
            raise _no_header(tab, self._schema)
        frame, lacking = draft.frame, []
        headed = Headers(self._schema).match_all(frame.titles)
        for field in fields:
            found = [at for at in frame.indexes if at in headed and headed[at].field is field]
            if not found:
                lacking.append(as_shown(field, self._schema, self._preset))
                continue
            table, at = self._tables[tab.name], found[0]
            if field.key not in table.columns and len(table) and frame.values(at):
                raise XlghgError(
                    f'{frame.place(at)} heads a column of your own, "{frame.titles[at - 1]}". '
                    "Give that another header, and run the command again."
                )
            was = _was(show_column(self._editor, tab, at))
            yield f'"{field.title}" {was}, in column {column_letters(at)} of "{tab.name}".'
        if not lacking:
            return
        last = _last_column(frame, len(lacking))
        sheet = self._new.create_sheet(tab.name)
        below = frame.grid.rows[frame.first_row - 1 : frame.first_row]
        guide = guide_row(self._schema) if any(is_marked(c) for r in below for c in r) else None
        for column, field in enumerate(lacking, last + 1):
            add_column(sheet, frame, column, field, guide, self._lists)
            yield f'Added "{field.title}" as column {column_letters(column)} of "{tab.name}".'
        widen_ranges(self._editor, tab, frame.header_row, last, [*map(header_of, lacking)])

    def _settings(self, tab: Tab, fields: Sequence[Field]) -> Iterator[str]:
        grid = self._book.grid(tab.name)
        if not (draft := draft_settings(grid, self._schema, Problems())):
            raise _no_header(tab, self._schema)
        columns = {heading.field.key: at for at, heading in draft.frame.headings.items()}
        row = max([*filled_rows(grid, 1), *(table.bottom for table in grid.tables)])
        for field in fields:
            if field.key in draft.cells:
                at = int(draft.cells[field.key].rows[0])
                was = _was(show_row(self._editor, tab, at))
                yield f'"{field.title}" {was}, in row {at} of "{tab.name}".'
                continue
            if not self._new.worksheets:
                self._new.create_sheet(tab.name)
            row += 1
            append_setting(self._new[tab.name], row, columns, field, self._lists)
            yield f'Added "{field.title}" as row {row} of "{tab.name}".'

    def _place_for_lists(self) -> tuple[str, int]:
        """Return the name of the sheet of lists, new or not, and its first free column."""
        for title in (title for title in LISTS if title in self._book.sheets):
            rows = self._book.grid(title).rows
            if rows and str(rows[0][0]).startswith("List_"):
                return title, len(rows[0]) + 1
        return self._free(LISTS), 1

    def _free(self, titles: Sequence[str]) -> str:
        for title in titles:
            if not self._editor.find_tab(title):
                return title
        raise XlghgError(f'The workbook has a sheet "{titles[-1]}" of its own. Rename that first.')


def _last_column(frame: Frame, wanted: int) -> int:
    """Return the table's last column, if so many more fit beside it and still leave a gap."""
    last = max(at for at in frame.indexes if frame.titles[at - 1] or frame.values(at))
    if table := frame.excel_table:
        last = max(last, table.right)
    others = [*frame.beside, *(t.left for t in frame.grid.tables if t.bottom >= frame.header_row)]
    for _, left, bottom, right in frame.grid.merged:
        if bottom >= frame.header_row and right > last:
            others.append(max(left, last + 1))
    if blocked := [at for at in others if last < at <= last + wanted + 1]:
        raise XlghgError(
            f"{Place(frame.grid.name, frame.header_row, min(blocked))}: something else stands "
            "here, beside the table, so nothing was added. Insert empty columns before it in "
            "Excel, and run the command again."
        )
    if last + wanted > MAX_COLUMNS:
        raise XlghgError(f'"{frame.grid.name}" would have more than {MAX_COLUMNS} columns.')
    return last


def _was(hidden: bool) -> str:
    return "was hidden, and is now shown" if hidden else "is there already"


def _no_header(tab: Tab, schema: Schema) -> XlghgError:
    return XlghgError(
        f'The sheet "{tab.name}" has no header row. Delete it in Excel, or give it a name that '
        f'does not start with "{schema.title}", and run the command again for a whole new sheet.'
    )
