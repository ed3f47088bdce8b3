"""Whether a file's sheet is still, byte for byte, what would be written."""

from collections.abc import Mapping

from xlghg.excel.layout import Sheet
from xlghg.excel.package import DAMAGE
from xlghg.excel.writing.cells import Cells
from xlghg.excel.writing.editor import Editor
from xlghg.excel.writing.worksheet import Placement, worksheet


def is_untouched(content: bytes, names: Mapping[str, str], sheet: Sheet) -> bool:
    """Compare a sheet that has no charts with a file's, which is far faster than reading that.

    `names` has the file's sheet for each role. False says nothing of the cells, since any program
    that saves the file spells them in its own way.
    """
    try:
        editor = Editor(content)
        if not (tab := editor.find_tab(names.get(sheet.role, ""))):
            return False
        with editor.archive.open(tab.part) as stored:
            pieces = (piece.encode() for piece in worksheet(sheet, Cells(editor), Placement()))
            return all(stored.read(len(piece)) == piece for piece in pieces) and not stored.read(1)
    except (*DAMAGE, KeyError):
        return False
