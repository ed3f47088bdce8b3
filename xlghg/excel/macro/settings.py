"""The hidden sheet on which xlwings looks up which Python to run."""

import platform
import re
import shlex
import sys
from collections.abc import Mapping

from xlghg.excel.grid import Book
from xlghg.excel.layout import Cell, Sheet
from xlghg.excel.writing.cells import Cells
from xlghg.excel.writing.editor import Editor, StreamedPart
from xlghg.excel.writing.insertion import add_tab, code_name, show
from xlghg.excel.writing.worksheet import Placement, worksheet

SHEET = "xlwings.conf"

_INTERPRETERS = {"Windows": "INTERPRETER_WIN", "Darwin": "INTERPRETER_MAC"}


def interpreter_keys() -> list[str]:
    """Return the settings that name this computer's Python: both, where Excel does not run."""
    key = _INTERPRETERS.get(platform.system())
    return [key] if key else list(_INTERPRETERS.values())


def interpreter(settings: Mapping[str, str]) -> str:
    """Return the program that the button would start on this computer, if it names one."""
    key = interpreter_keys()[0]
    setting = settings.get(key, "")
    if key != _INTERPRETERS["Darwin"]:
        return setting
    try:
        return shlex.split(re.sub(r"\\(.)", r"\1", setting))[0]
    except (ValueError, IndexError):
        return setting


def _spelt(key: str, path: str) -> str:
    """On macOS, xlwings puts a path into an AppleScript string and then a shell line, unquoted."""
    if key != _INTERPRETERS["Darwin"] or not path.startswith("/") or shlex.quote(path) == path:
        return path
    # The slash stays outside the quotes, since AppleScript must still see a full path.
    for_shell = "/'" + path[1:].replace("'", r"'\''") + "'"
    return re.sub(r'(["\\])', r"\\\1", for_shell)


def read_settings(book: Book) -> dict[str, str]:
    rows = book.grid(SHEET).rows if SHEET in book.sheets else []
    return {str(row[0]).upper(): str(row[1]) for row in rows if len(row) > 1 and row[0]}


def write_settings(editor: Editor, cells: Cells, earlier: dict[str, str]) -> None:
    """Point the button at this Python. Another system's stays, for a colleague who uses it."""
    settings = earlier | {key: _spelt(key, sys.executable) for key in interpreter_keys()}
    # With its folder off Python's path, the workbook may live in OneDrive or beside any script.
    settings.setdefault("ADD_WORKBOOK_TO_PYTHONPATH", "false")
    sheet = Sheet("", SHEET, widths={1: 32, 2: 80})
    for row, (key, value) in enumerate(settings.items(), 1):
        sheet.cells |= {(row, 1): Cell(key), (row, 2): Cell(value)}
    tab = next((tab for tab in editor.tabs if tab.name == SHEET), None) or add_tab(editor, SHEET)
    placement = Placement(show(editor, tab, hidden=True), code_name(editor, tab))
    editor.unlink(tab.part)
    editor.add(tab.part, StreamedPart(worksheet(sheet, cells, placement)))
