"""A copy of a mostly empty sheet, with its entries packed together.

Values are read into one rectangle, so a stray entry far from the table would cost gigabytes.
"""

import re
from array import array
from collections.abc import Sequence
from io import BytesIO
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from xlghg.common.limits import MAX_COLUMNS
from xlghg.excel.package import Package
from xlghg.excel.parsing.markup import column_number, pieces

PACKED_WIDTH = 26
_ROW = re.compile(rb'<row r="([0-9]+)"(?:[^>]*/>|[^>]*>(.*?)</row>)', re.DOTALL)
_ENTRY = re.compile(rb'<c r="([A-Z]+)[0-9]+"([^>]*(?<!/)>(?!\s*</c>).*?</c>)', re.DOTALL)


class Compacted(NamedTuple):
    file: BytesIO
    rows: Sequence[int]
    """The row that each entry had in the original, from left to right and top to bottom."""
    columns: Sequence[int]
    first_unread: tuple[int, int] | None


def compacted(package: Package, part: str) -> Compacted:
    """Return a workbook in which one sheet's entries fill rows of PACKED_WIDTH, in their order."""
    rows, columns = array("i"), array("i")
    unread: list[tuple[int, int]] = []

    def packed(row: re.Match[bytes]) -> bytes:
        kept = []
        for letters, rest in _ENTRY.findall(row[2] or b""):
            if (column := column_number(letters)) <= MAX_COLUMNS:
                line, place = divmod(len(rows), PACKED_WIDTH)
                kept.append(b'<c r="%c%d"%s' % (ord("A") + place, line + 1, rest))
                rows.append(int(row[1]))
                columns.append(column)
            elif not unread:
                unread.append((int(row[1]), column))
        # Each cell has its address, which calamine goes by.
        return b"<row>%s</row>" % b"".join(kept) if kept else b""

    file = BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as copy:
        for name in package.index_parts | package.text_parts:
            copy.writestr(name, package.archive.read(name))
        with package.archive.open(part) as original, copy.open(part, "w") as sheet:
            for piece in pieces(original):
                sheet.write(_ROW.sub(packed, piece))
    file.seek(0)
    return Compacted(file, rows, columns, next(iter(unread), None))
