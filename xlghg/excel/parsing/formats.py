"""What calamine does not report of .xls, .xlsb and .ods files.

That is their hidden rows and, in .ods, the merged cells and the errors that are stored as 0.
The record layouts are those of Microsoft's [MS-XLS] and [MS-XLSB].
"""

import re
import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import product
from zipfile import BadZipFile

from lxml import etree

from xlghg.common.limits import MAX_COLUMNS
from xlghg.excel.grid import Unreadable
from xlghg.excel.layout import MAX_ROWS
from xlghg.excel.package import Element, Package

_XLS_END, _XLS_SHEET, _XLS_ROW, _XLS_START = 0xA, 0x85, 0x208, 0x809
_XLSB_ROW, _XLSB_SHEET = 0, 156
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_SPANS = f"{_TABLE}number-rows-spanned", f"{_TABLE}number-columns-spanned"
_ODS_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:[0-9]+")


@dataclass
class Unreported:
    """What calamine leaves out of one sheet. Rows and columns count from 1."""

    hidden_rows: set[int] = field(default_factory=set)
    unreadable: dict[tuple[int, int], Unreadable] = field(default_factory=dict)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)


Search = Callable[[int], Unreported]
"""Searches the sheet at a position."""


def search_xls(content: bytes) -> Search:
    from pyopenvba import CFBError
    from pyopenvba.cfb import CFB

    try:
        file = CFB.from_bytes(content)
        names = {name.lower() for name in file.list_streams()}
        stream = file.get_stream("Workbook" if "workbook" in names else "Book")
    except CFBError as error:
        raise ValueError(error) from error
    starts = [data[:4] for kind, data in _xls_records(stream, 0) if kind == _XLS_SHEET]

    def search(position: int) -> Unreported:
        found = Unreported()
        for kind, data in _xls_records(stream, int.from_bytes(starts[position], "little")):
            if kind == _XLS_ROW and data[12] & 0x20:
                found.hidden_rows.add(int.from_bytes(data[:2], "little") + 1)
        return found

    return search


def _xls_records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Yield the records of the workbook's head or of a sheet, without those of its charts."""
    depth = 0
    while at < len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == _XLS_START) - (kind == _XLS_END)
        if not depth:
            return
        at += 4 + size
        if depth == 1:
            yield kind, stream[at - size : at]


def search_xlsb(package: Package) -> Search:
    parts = {link.id: link.part for link in package.relationships(package.workbook_part)}
    records = _xlsb_records(package.archive.read(package.workbook_part))
    sheets = [data for kind, data in records if kind == _XLSB_SHEET]

    def search(position: int) -> Unreported:
        (length,) = struct.unpack_from("<I", sheets[position], 8)
        link = sheets[position][12 : 12 + 2 * length].decode("utf-16-le")
        found = Unreported()
        for kind, data in _xlsb_records(package.archive.read(parts[link])):
            if kind == _XLSB_ROW:
                row = int.from_bytes(data[:4], "little") + 1
                if row > MAX_ROWS:
                    raise BadZipFile("a sheet has more rows than it can")
                found.hidden_rows.update([row] if data[11] & 0x10 else ())
        return found

    return search


def _xlsb_records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0

    def number() -> int:
        """Read seven bits a byte, for as long as the eighth is set."""
        nonlocal at
        value = 0
        for shift in range(0, 28, 7):
            byte, at = part[at], at + 1
            value |= (byte & 0x7F) << shift
            if byte < 0x80:
                break
        return value

    while at < len(part):
        kind, size = number(), number()
        at += size
        yield kind, part[at - size : at]


def search_ods(package: Package) -> Search:
    @cache
    def sheets() -> list[Unreported]:
        found, top = [Unreported()], 1
        tags = (f"{_TABLE}table", f"{_TABLE}table-row")
        with package.archive.open("content.xml") as stream:
            for _, element in etree.iterparse(stream, tag=tags, resolve_entities=False):
                if element.tag == tags[0]:
                    found, top = [*found, Unreported()], 1
                else:
                    rows = _repeated(element, "rows", top, MAX_ROWS)
                    _search_ods_row(element, rows, found[-1])
                    top += len(rows)
                element.clear()
        return found

    return lambda position: sheets()[position]


def _search_ods_row(row: Element, rows: range, found: Unreported) -> None:
    if row.get(f"{_TABLE}visibility", "visible") != "visible":
        found.hidden_rows.update(rows)
    left = 1
    for cell in row:
        columns = _repeated(cell, "columns", left, MAX_COLUMNS)
        left += len(columns)
        if unreadable := _ods_unreadable(cell):
            found.unreadable.update(dict.fromkeys(product(rows, columns), unreadable))
        down, across = (int(cell.get(span, 1)) - 1 for span in _SPANS)
        if len(cell) and (down or across):
            found.merged += (
                (top, at, top + down, at + across) for top, at in product(rows, columns)
            )


def _repeated(element: Element, what: str, first: int, last: int) -> range:
    count = int(element.get(f"{_TABLE}number-{what}-repeated", 1))
    return range(first, min(first + count, last + 1))


def _ods_unreadable(cell: Element) -> Unreadable | None:
    """Some programs give an error a type of its own. Others store it as 0, and show its name."""
    kinds = {value for name, value in cell.items() if str(name).endswith("}value-type")}
    if "error" not in kinds and cell.get(f"{_TABLE}formula") is None:
        return None
    shown = cell.findtext("{*}p")
    if "error" in kinds or _ODS_ERROR.fullmatch(shown or ""):
        return Unreadable(shown or "#N/A")
    return Unreadable(None) if shown is None and not kinds else None
