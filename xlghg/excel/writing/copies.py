"""A new workbook that holds the values of input sheets, for files that cannot take results."""

import re
from collections.abc import Iterator, Sequence
from io import BytesIO
from zipfile import ZipFile

from xlghg.common.problems import XlghgError, column_letters
from xlghg.excel.grid import Grid
from xlghg.excel.layout import Style
from xlghg.excel.package import CONTENT_TYPES, MAIN
from xlghg.excel.writing.cells import Cells
from xlghg.excel.writing.editor import OFFICE, OFFICE_TYPE, Editor, StreamedPart
from xlghg.excel.writing.insertion import add_tab

_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_SHEET_NAME = re.compile(r"(?!')[^][:*?/\\]{1,31}(?<!')")
_PLAIN, _PERCENT = Style(), Style(number_format="0.0#%")


def book_of_copies(grids: Sequence[Grid]) -> Editor:
    editor = _empty_book()
    cells = Cells(editor)
    for grid in grids:
        if not _SHEET_NAME.fullmatch(grid.name):
            raise XlghgError(
                f'Excel does not allow a sheet to be called "{grid.name}". Give it a name of at '
                "most 31 characters, with none of []:*?/\\ in it."
            )
        content = StreamedPart(_worksheet(grid, cells), sum(map(len, grid.rows)))
        editor.add(add_tab(editor, grid.name).part, content)
    return editor


def _empty_book() -> Editor:
    content = BytesIO()
    with ZipFile(content, "w") as archive:
        archive.writestr(
            CONTENT_TYPES,
            f'<Types xmlns="{_PACKAGE}/content-types"><Default Extension="rels" '
            'ContentType="application/vnd.openxmlformats-package.relationships+xml"/></Types>',
        )
        archive.writestr("xl/workbook.xml", f'<workbook xmlns="{MAIN}" xmlns:r="{OFFICE}"/>')
    editor = Editor(content.getvalue())
    editor.declare("xl/workbook.xml", f"{OFFICE_TYPE}.spreadsheetml.sheet.main+xml")
    editor.relate("", f"{OFFICE}/officeDocument", "xl/workbook.xml")
    return editor


def _worksheet(grid: Grid, cells: Cells) -> Iterator[str]:
    letters = [column_letters(n) for n in range(1, len(grid.rows[0]) + 1)] if grid.rows else []
    yield f'<worksheet xmlns="{MAIN}"><sheetFormatPr defaultColWidth="18" defaultRowHeight="15"/>'
    piece = ["<sheetData>"]
    for row, values in enumerate(grid.rows, 1):
        piece.append(f'<row r="{row}">')
        for column, value in enumerate(values, 1):
            if value != "":
                style = _PERCENT if row in grid.percent_rows.get(column, ()) else _PLAIN
                piece.append(cells.cell(value, style, address=f"{letters[column - 1]}{row}"))
        piece.append("</row>")
        if row % 1000 == 0:
            yield "".join(piece)
            piece.clear()
    yield "".join(piece) + "</sheetData></worksheet>"
