"""The Calculate button: a macro, a control bound to it, and the setting that names a Python."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from zipfile import ZipFile

from xlghg.common.problems import XlghgError
from xlghg.excel.files import open_book
from xlghg.excel.macro import project
from xlghg.excel.macro.control import add_control, has_control
from xlghg.excel.macro.settings import read_settings, write_settings
from xlghg.excel.package import DAMAGE, Package
from xlghg.excel.writing import editing, fingerprint
from xlghg.excel.writing.cells import Cells
from xlghg.excel.writing.editor import Editor, child
from xlghg.excel.writing.insertion import WORKBOOK_ORDER, code_name

_PROJECT_LINK = "http://schemas.microsoft.com/office/2006/relationships/vbaProject"
_PROJECT_TYPE = "application/vnd.ms-office.vbaProject"
_WORKBOOK_TYPE = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"


class Button(NamedTuple):
    """How a workbook's button is set up."""

    xlwings_version: str
    settings: dict[str, str]
    sheets: Sequence[str]


def add_button(source: Path, target: Path) -> None:
    """Write the source as an .xlsm with the button, set to this Python. One it has is renewed."""
    before = fingerprint(source)
    settings = read_settings(open_book(source))
    with editing(source, target, before, to_work_in=True) as editor:
        if (part := editor.related("vbaProject")) and part in editor:
            _renew_project(editor, part, source)
        else:
            _add_project(editor)
        cells = Cells(editor)
        if not has_control(editor):
            add_control(editor, cells)
        write_settings(editor, cells, settings)


def find_button(path: Path) -> Button | None:
    book = open_book(path)
    with suppress(*DAMAGE), ZipFile(path) as archive:
        package = Package(archive)
        part = package.related("vbaProject")
        if part and part in package and (version := project.xlwings_version(archive.read(part))):
            return Button(version, read_settings(book), book.sheets)
    return None


def _add_project(editor: Editor) -> None:
    names = [code_name(editor, tab) for tab in editor.tabs if tab.kind == "worksheet"]
    part = editor.beside_workbook("vbaProject.bin")
    editor.add(part, project.new_project(names), _PROJECT_TYPE)
    editor.relate(editor.workbook_part, _PROJECT_LINK, part)
    editor.declare(editor.workbook_part, _WORKBOOK_TYPE)
    child(editor.workbook, "workbookPr", WORKBOOK_ORDER).set("codeName", project.WORKBOOK_CODE_NAME)


def _renew_project(editor: Editor, part: str, source: Path) -> None:
    old = editor.archive.read(part)
    # xlwings has public names such as FileExists, which could stop other macros from compiling.
    if not project.xlwings_version(old):
        raise XlghgError(
            f'"{source.name}" has macros of its own, which the button\'s could clash with. Use '
            '"xlghg process", which keeps them, or save a copy as .xlsx and add the button to that.'
        )
    new = project.renewed_project(old)
    if new != old and editor.relationships(part):
        raise XlghgError(
            f'The macros in "{source.name}" are signed, and renewing them would break the '
            "signature. Remove it in the Visual Basic editor, under Tools > Digital Signature."
        )
    editor.add(part, new)
