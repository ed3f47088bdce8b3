"""Sheets, and parts of sheets, copied into a package from a small workbook built for the purpose.

Nothing that is there moves, so no formula, name or chart needs rewriting.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from functools import cache

from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.worksheet.cell_range import CellRange, MultiCellRange

from xlghg.common.problems import Place, XlghgError, column_letters
from xlghg.excel.package import Element, Tab, is_set
from xlghg.excel.writing.cells import excel_escaped
from xlghg.excel.writing.editor import WORKSHEET_ORDER, Editor, append, child
from xlghg.excel.writing.insertion import FILTER, add_tab, define, recalculate_on_opening, show
from xlghg.excel.writing.styles import Styles

_DEFAULT_WIDTH = 9.14


def copy_in(editor: Editor, content: bytes) -> None:
    """Copy in a workbook's sheets and names. Its text must be inline, as openpyxl writes it.

    Where the package has a sheet of the same name, that gains the cells, widths and validation.
    """
    source, styles = Editor(content), Styles(editor)
    its_styles = source.xml(str(source.related("styles")))
    adopted = cache(lambda index: str(styles.adopt(its_styles, int(index))))
    for given in source.tabs:
        sheet = source.xml(given.part)
        for cell in sheet.iterfind("{*}sheetData/*/*[@s]"):
            cell.set("s", adopted(cell.get("s")))
        if tab := editor.find_tab(given.name):
            _merge(sheet, editor, tab)
        else:
            for view in sheet.iter("{*}sheetView"):
                view.attrib.pop("tabSelected", "")  # Typing goes into every selected sheet.
            tab = add_tab(editor, given.name)
            editor.add(tab.part, sheet)
            show(editor, tab, hidden=given.is_hidden)
            for name in source.defined_names(given):
                define(editor, name.get("name", ""), name.text or "", tab)
        if sheet.find(".//{*}f") is not None:
            recalculate_on_opening(editor)
    for name in source.defined_names():
        define(editor, name.get("name", ""), name.text or "")


def widen_ranges(editor: Editor, tab: Tab, row: int, last: int, headers: Sequence[str]) -> None:
    """Take new columns into the Excel table or filter whose header ends at this row and column.

    Otherwise sorting would part their entries from their rows.
    """

    def widened(element: Element) -> bool:
        cells = CellRange(element.get("ref", "A1"))
        if is_ours := cells.min_row <= row + 1 and row <= cells.max_row and cells.max_col == last:
            cells.expand(right=len(headers))
            element.set("ref", cells.coord)
        return is_ours

    if any(map(widened, editor.xml(tab.part).findall("{*}autoFilter"))):
        for name in editor.defined_names(tab):
            if name.get("name") == FILTER:
                end = f":${column_letters(last + len(headers))}"
                name.text = re.sub(r":\$[A-Z]+(?=\$[0-9]+$)", end, name.text or "")
    links = editor.relationships(tab.part)
    for table in (editor.xml(link.part) for link in links if link.kind == "table"):
        if not widened(table):
            continue
        has_header = table.get("headerRowCount") != "0"
        starts_at_header = has_header and CellRange(table.get("ref", "A1")).min_row == row
        if table.get("tableType", "worksheet") != "worksheet" or not starts_at_header:
            raise XlghgError(
                f'The table "{table.get("displayName")}" on "{tab.name}" is filled by a query, or '
                "does not start at the headers, so it was not widened. Add the column in Excel."
            )
        for auto_filter in table.findall("{*}autoFilter"):
            widened(auto_filter)
        (columns,) = table.findall("{*}tableColumns")
        first = max(int(column.get("id", 0)) for column in columns) + 1
        for key, header in enumerate(headers, first):
            append(columns, "tableColumn", id=key, name=excel_escaped(header))
        columns.set("count", str(len(columns)))


def show_column(editor: Editor, tab: Tab, column: int) -> bool:
    """Unhide a column, and say whether it was hidden."""
    sheet = editor.xml(tab.part)
    return is_set(_covering(sheet, column), "hidden") and _unhide(_column(sheet, column))


def show_row(editor: Editor, tab: Tab, row: int) -> bool:
    """Unhide a row, and say whether it was hidden."""
    found = dict(_rows(editor.xml(tab.part))).get(row)
    return found is not None and _unhide(found)


def is_protected(editor: Editor, tab: Tab) -> bool:
    return is_set(editor.xml(tab.part).find("{*}sheetProtection"), "sheet")


def _merge(given: Element, editor: Editor, tab: Tab) -> None:
    """Give a sheet the cells, widths and validation of another. No entry is written over."""
    sheet = editor.xml(tab.part)
    data, rows = child(sheet, "sheetData", WORKSHEET_ORDER), dict(_rows(sheet))
    merged = _ranges(merge.get("ref", "") for merge in sheet.iterfind("{*}mergeCells/*"))
    for number, new_row in list(_rows(given)):
        if number not in rows:
            rows[number] = _insert(data, append(data, "row", r=number), number, rows.items())
        row = rows[number]
        row.attrib.pop("spans", "")
        for column, cell in list(_cells(new_row)):
            old = dict(_cells(row)).get(column)
            if (old is not None and len(old)) or cell.get("r", "") in merged:
                raise XlghgError(
                    f"{Place(tab.name, number, column)} is in use, so nothing was added. Insert "
                    "empty columns or rows there in Excel, and run the command again."
                )
            if old is None:
                _insert(row, cell, column, _cells(row))
            else:
                row.replace(old, cell)
    for new in given.iterfind("{*}cols/{*}col"):
        for column in range(int(new.get("min", 1)), int(new.get("max", 0)) + 1):
            _unhide(own := _column(sheet, column))
            own.attrib.update({"width": new.get("width", ""), "customWidth": "1"})
    _add_validation(given, sheet)
    for extent in sheet.findall("{*}dimension"):
        added = CellRange(child(given, "dimension", WORKSHEET_ORDER).get("ref", "A1"))
        extent.set("ref", CellRange(extent.get("ref", "A1")).union(added).coord)


def _add_validation(given: Element, sheet: Element) -> None:
    """Add the rules for cells that have none yet, since a cell can have only one."""
    plain = [rule.get("sqref", "") for rule in sheet.iterfind("{*}dataValidations/*")]
    extended = sheet.iterfind("{*}extLst//{*}dataValidation/{*}sqref")
    ruled = _ranges([*plain, *(cells.text or "" for cells in extended)])
    for rule in given.findall("{*}dataValidations/*"):
        if all(map(CellRange(rule.get("sqref", "A1")).isdisjoint, ruled)):
            rules = child(sheet, "dataValidations", WORKSHEET_ORDER)
            rules.append(rule)
            rules.set("count", str(len(rules)))


def _ranges(texts: Iterable[str]) -> MultiCellRange:
    """Parse ranges. Some programs write a whole column as "A:A", and a whole row as "1:1"."""
    text = re.sub(r"\b([A-Z]+):([A-Z]+)\b", r"\g<1>1:\g<2>1048576", " ".join(texts))
    return MultiCellRange(re.sub(r"\b([0-9]+):([0-9]+)\b", r"A\1:XFD\2", text))


def _rows(sheet: Element) -> Iterator[tuple[int, Element]]:
    """Yield each row with its number. One that states none follows the one before."""
    number = 0
    for row in sheet.iterfind("{*}sheetData/{*}row"):
        number = int(row.get("r", number + 1))
        yield number, row


def _cells(row: Element) -> Iterator[tuple[int, Element]]:
    column = 0
    for cell in row.iterfind("{*}c"):
        column = coordinate_to_tuple(address)[1] if (address := cell.get("r")) else column + 1
        yield column, cell


def _insert(
    parent: Element, new: Element, number: int, siblings: Iterable[tuple[int, Element]]
) -> Element:
    earlier = {at: sibling for at, sibling in siblings if at < number}
    if earlier:
        earlier[max(earlier)].addnext(new)
    else:
        parent.insert(0, new)
    return new


def _covering(sheet: Element, column: int) -> Element | None:
    spans = sheet.iterfind("{*}cols/{*}col")
    return next((s for s in spans if int(s.get("min", 1)) <= column <= int(s.get("max", 0))), None)


def _column(sheet: Element, column: int) -> Element:
    """Return the element for one column alone, split from any that it shares with others."""
    spans = child(sheet, "cols", WORKSHEET_ORDER)
    if (own := _covering(sheet, column)) is None:
        others = [(int(span.get("min", 1)), span) for span in spans]
        return _insert(spans, append(spans, "col", min=column, max=column), column, others)
    if int(own.get("min", 1)) < column:
        own.addprevious(before := deepcopy(own))
        before.set("max", str(column - 1))
    if int(own.get("max", 0)) > column:
        own.addnext(after := deepcopy(own))
        after.set("min", str(column + 1))
    own.attrib.update({"min": str(column), "max": str(column)})
    return own


def _unhide(element: Element) -> bool:
    was_hidden = is_set(element, "hidden")
    if was_hidden:
        # LibreOffice hides all of a folded group, so it leaves the group too.
        del element.attrib["hidden"]
        element.attrib.pop("outlineLevel", "")
    if element.get("width") == "0":
        element.set("width", str(_DEFAULT_WIDTH))
    return was_hidden
