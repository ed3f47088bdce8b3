"""Opening a workbook's file. It is read once and closed, so it can be replaced afterwards."""

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

from python_calamine import (
    CalamineError,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from xlghg.common import limits
from xlghg.common.problems import XlghgError
from xlghg.excel.grid import Book
from xlghg.excel.package import DAMAGE, Package
from xlghg.excel.parsing.formats import Search, search_ods, search_xls, search_xlsb
from xlghg.excel.parsing.sheets import PackageSheets, values_only
from xlghg.excel.parsing.survey import may_be_stale

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_SAVE_AS = "save it as an Excel Workbook (.xlsx)"
_STALE = (
    "The workbook is set to calculate manually, so its formulas' saved values may be old. "
    "Press F9 in Excel, and save it."
)
_BAD_FILE = (*DAMAGE, CalamineError, LookupError, ValueError, struct.error, OSError, RuntimeError)


def open_book(path: Path) -> Book:
    """Open a workbook, or raise XlghgError with the reason and a way out."""
    return parse_book(path, read_file(path))


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


def parse_book(path: Path, content: bytes) -> Book:
    """Open a workbook that is already in memory. The path only names it in messages."""
    with _explained(path):
        if content.startswith(_COMPOUND_FILE):
            if _ENCRYPTED in content:
                raise PasswordError
            return _values_book(path, content, ".xls", search_xls(content))
        if not content.startswith(_ZIP):
            what = "is not an Excel workbook" if content else "is empty"
            raise XlghgError(f'"{path.name}" {what}. Open the original in Excel and {_SAVE_AS}.')
        package = Package(ZipFile(BytesIO(content)))
        sizes = {part.filename: part.file_size for part in package.archive.infolist()}
        _check_unpacked(path, sum(sizes.values()), limits.MAX_UNPACKED_BYTES)
        if "mimetype" in package:
            _check_unpacked(path, max(sizes.values()), limits.MAX_PART_BYTES)
            if b"encryption-data" in package.archive.read("META-INF/manifest.xml"):
                raise PasswordError
            return _values_book(path, content, ".ods", search_ods(package))
        links = (size for name, size in sizes.items() if name.endswith(".rels"))
        _check_unpacked(path, max(links, default=0), limits.MAX_INDEX_BYTES)
        if package.workbook_part.endswith(".bin"):
            _check_unpacked(path, max(sizes.values()), limits.MAX_PART_BYTES)
            return _values_book(path, content, ".xlsb", search_xlsb(package))
        for part in package.index_parts:
            _check_unpacked(path, sizes[part], limits.MAX_INDEX_BYTES)
        for part in package.text_parts:
            _check_unpacked(path, sizes[part], limits.MAX_PART_BYTES)
        return _package_book(path, content, package)


def read_file(path: Path) -> bytes:
    """Return a file's bytes, or raise XlghgError with the reason and a way out."""
    try:
        if path.is_dir():
            raise XlghgError(f'"{path}" is a folder. Give the workbook inside it.')
        if path.name.startswith("~$"):
            raise XlghgError(f'"{path.name}" is Excel\'s lock file. Give "{path.name[2:]}".')
        if path.stat().st_size > limits.MAX_FILE_BYTES:
            raise XlghgError(
                f'"{path.name}" is larger than {limits.MAX_FILE_BYTES // 10**6} MB. '
                "Copy its input sheets into a new workbook."
            )
        return path.read_bytes()
    except FileNotFoundError:
        raise XlghgError(f'There is no file "{path}". Check its name and folder.') from None
    except OSError as error:
        raise XlghgError(
            f'"{path}" cannot be read ({error.strerror}). '
            "Close it in other programs, and check that you may open it."
        ) from None


def _check_unpacked(path: Path, size: int, limit: int) -> None:
    if size > limit:
        raise XlghgError(
            f'"{path.name}" is too big: it unpacks to {size // 10**6:,} MB where the limit is '
            f"{limit // 10**6:,} MB. Copy its input sheets into a new workbook."
        )


def _package_book(path: Path, content: bytes, package: Package) -> Book:
    tabs, results = package.tabs, package.results
    if not tabs:
        raise XlghgError(f'"{path.name}" is not an Excel workbook. Give an .xlsx file.')
    marked = {mark.sheet for mark in package.marks}
    sheets = [tab.name for tab in tabs if tab.kind == "worksheet" and tab.name not in marked]
    return Book(
        sheets,
        _explained(path)(PackageSheets(content, package).grid),
        results,
        other_sheets=[tab.name for tab in tabs if tab.name not in (*sheets, *results.values())],
        date1904=package.date1904,
        cannot_take_results=package.closed_because,
        warnings=[_STALE] if may_be_stale(package) else [],
        hidden_sheets={tab.name for tab in tabs if tab.is_hidden},
    )


def _values_book(path: Path, content: bytes, kind: str, search: Search) -> Book:
    workbook = CalamineWorkbook.from_filelike(BytesIO(content))
    tabs = workbook.sheets_metadata
    return Book(
        [tab.name for tab in tabs if tab.typ == SheetTypeEnum.WorkSheet],
        _explained(path)(partial(values_only, workbook, kind, search)),
        other_sheets=[tab.name for tab in tabs if tab.typ != SheetTypeEnum.WorkSheet],
        cannot_take_results=f"is an {kind} file",
        hidden_sheets={tab.name for tab in tabs if tab.visible != SheetVisibleEnum.Visible},
    )


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    """Turn what the libraries raise on a bad file into one line for the user.

    As a decorator, it does so for the sheets, which are read later.
    """
    try:
        yield
    except PasswordError:
        raise XlghgError(
            f'"{path.name}" is encrypted. Open it in Excel, and save a copy without the password.'
        ) from None
    except BaseException as error:
        # A panic in calamine is no Exception, and its class cannot be imported.
        if not isinstance(error, _BAD_FILE) and type(error).__name__ != "PanicException":
            raise
        if "Cell limit exceeded" in str(error):
            raise XlghgError(
                f'"{path.name}" has an entry very far from the rest. Clear it, or {_SAVE_AS}.'
            ) from None
        raise XlghgError(
            f'"{path.name}" is damaged, or is not a workbook. '
            f"Open it in Excel, let it be repaired, and {_SAVE_AS}."
        ) from error
