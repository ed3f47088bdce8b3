"""Result sheets put into a package: in place of those of the last run, or else at the end."""

import re
from collections.abc import Collection

from xlghg.common.problems import XlghgError
from xlghg.excel.layout import MARKER, Results, Sheet, literal, quoted
from xlghg.excel.ownership import CALCULATED, NAME_LIST, name_list, name_taken, outdated_names
from xlghg.excel.package import Tab, unescaped
from xlghg.excel.writing.cells import Cells, excel_escaped
from xlghg.excel.writing.drawing import add_charts
from xlghg.excel.writing.editor import (
    OFFICE,
    OFFICE_TYPE,
    Editor,
    StreamedPart,
    append,
    child,
    set_link,
)
from xlghg.excel.writing.worksheet import Placement, worksheet

WORKBOOK_ORDER = (
    "fileVersion fileSharing workbookPr AlternateContent revisionPtr workbookProtection bookViews "
    "sheets functionGroups externalReferences definedNames calcPr"
)
FILTER = "_xlnm._FilterDatabase"
# The rest of the workbook refers to these, and would be broken without them.
_FIXTURES = {
    "pivotTable": "a pivot table",
    "table": "a table",
    "slicer": "a slicer",
    "timeline": "a timeline",
}


def insert_results(editor: Editor, results: Results) -> None:
    cells = Cells(editor)
    earlier = editor.results
    _define_names(editor, results)
    # All old parts go before any new one comes, so that each run uses the same names.
    for sheet in results.sheets:
        if tab := editor.find_tab(sheet.name):
            if earlier.get(sheet.role) != tab.name:
                raise name_taken(tab.name)
            _strip(editor, tab)
    by_name = {sheet.name: sheet for sheet in results.sheets}
    for sheet in results.sheets:
        tab = editor.find_tab(sheet.name) or add_tab(editor, sheet.name)
        placement = Placement(
            selected=show(editor, tab, hidden=sheet.hidden),
            code_name=code_name(editor, tab) if sheet.role in earlier else None,
            links=add_charts(editor, tab.part, sheet, by_name),
        )
        *_, height, width = sheet.extent
        editor.add(tab.part, StreamedPart(worksheet(sheet, cells, placement), height * width))
        _define_sheet_names(editor, tab, sheet)
    _note_calculated(editor)
    if earlier:
        recalculate_on_opening(editor)


def add_tab(editor: Editor, name: str) -> Tab:
    """Add a last sheet, whose content is the caller's to give."""
    tabs, part = editor.tabs, editor.free_name("worksheets/sheet{}.xml")
    editor.add(part, b"", f"{OFFICE_TYPE}.spreadsheetml.worksheet+xml")
    sheets = child(editor.workbook, "sheets", WORKBOOK_ORDER)
    key = max((int(sheet.get("sheetId", 0)) for sheet in sheets), default=0) + 1
    link = editor.relate(editor.workbook_part, f"{OFFICE}/worksheet", part)
    set_link(append(sheets, "sheet", name=excel_escaped(name), sheetId=key), link)
    tabs.append(Tab(name, "worksheet", part, len(tabs), sheets[-1]))
    return tabs[-1]


def code_name(editor: Editor, tab: Tab) -> str | None:
    """Return the name by which macros know a sheet."""
    if tab.part not in editor.archive.namelist():
        return None
    with editor.archive.open(tab.part) as part:
        found = re.search(rb'<(?:\w+:)?sheetPr\b[^>]*\bcodeName="([^"]*)"', part.read(4096))
    return found[1].decode() if found else None


def define(editor: Editor, name: str, formula: str, tab: Tab | None = None) -> None:
    """Add a defined name, which is workbook-wide unless a sheet is given."""
    names = child(editor.workbook, "definedNames", WORKBOOK_ORDER)
    hidden = 1 if name.startswith(("xlghg_", FILTER)) else None
    scope = tab.position if tab else None
    element = append(names, "definedName", name=name, localSheetId=scope, hidden=hidden)
    element.text = excel_escaped(formula)


def _undefine(editor: Editor, unwanted: Collection[str], tab: Tab | None = None) -> None:
    for element in editor.defined_names(tab):
        if element.get("name", "") in unwanted:
            child(editor.workbook, "definedNames", WORKBOOK_ORDER).remove(element)


def _strip(editor: Editor, tab: Tab) -> None:
    """Remove all that an old result sheet links to, such as its charts."""
    for link in editor.relationships(tab.part):
        if link.kind in _FIXTURES:
            raise XlghgError(
                f'The result sheet "{tab.name}" has {_FIXTURES[link.kind]} on it, which a new run '
                "would wipe out. Move that to a sheet of your own, or delete the result sheet."
            )
    editor.unlink(tab.part)


def show(editor: Editor, tab: Tab, hidden: bool) -> bool:
    """Hide or show a sheet, and say if it is the one in front, which is never hidden."""
    view = editor.workbook.find("{*}bookViews/{*}workbookView")
    if view is None:
        view = append(child(editor.workbook, "bookViews", WORKBOOK_ORDER), "workbookView")
    in_front = int(view.get("activeTab", 0)) == tab.position
    if hidden and not in_front:
        tab.entry.set("state", "hidden")
    else:
        tab.entry.attrib.pop("state", "")
    return in_front


def _define_names(editor: Editor, results: Results) -> None:
    defined = {name.get("name", ""): unescaped(name.text or "") for name in editor.defined_names()}
    _undefine(editor, outdated_names(defined, results))
    for name, area in results.names.items():
        define(editor, name, str(area))
    if results.names:
        define(editor, NAME_LIST, name_list(results))


def _define_sheet_names(editor: Editor, tab: Tab, sheet: Sheet) -> None:
    names = {
        MARKER + sheet.role: literal(sheet.name),
        FILTER: sheet.filter,
        "_xlnm.Print_Area": sheet.print_area,
        "_xlnm.Print_Titles": sheet.repeat_row and f"{quoted(sheet.name)}!{sheet.repeated_rows}",
    }
    _undefine(editor, names, tab)
    for name, formula in names.items():
        if formula:
            define(editor, name, str(formula), tab)


def _note_calculated(editor: Editor) -> None:
    """Define CALCULATED, unless the user's formulas are still waiting for Excel."""
    if not (editor.recalculates_on_opening or editor.defines(CALCULATED)):
        define(editor, CALCULATED, "TRUE")


def recalculate_on_opening(editor: Editor) -> None:
    """Have Excel recalculate when it opens the file, and drop its order of calculation.

    Formulas on our sheets have stale values or none, and that order lists cells that are now gone.
    """
    _note_calculated(editor)
    child(editor.workbook, "calcPr", WORKBOOK_ORDER).set("fullCalcOnLoad", "1")
    if editor.related("calcChain"):
        editor.unlink(editor.workbook_part, "calcChain")
