"""A sheet's XML in pieces, in one plain spelling, so that it can be searched as bytes.

Searching is several times faster than parsing. It is safe because "<" never stands in a cell's
text, and because every piece is first brought to the spelling that Excel itself writes.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import IO
from zipfile import BadZipFile

from xlghg.common.limits import MAX_INDEX_BYTES
from xlghg.common.problems import column_letters

PIECE_BYTES = 1 << 21
CELL = rb'<c r="([A-Z]+)([0-9]+)"'
"""The start of a cell in a piece. The groups are its column's letters and its row."""
FORMULA = re.compile(CELL + rb"[^>]*>\s*<f\b([^>]*)(?:/>|(?<!/)>([^<]*))")
"""A cell with a formula. The further groups are the formula's attributes and its text."""

_PREFIX = re.compile(rb"<(/?)[\w.-]+:(?=(?:row|c|f|v|is)[\s/>])")
_ROW_END = re.compile(rb".*(?:</(?:[\w.-]+:)?row>|<row [^<>]*/>)", re.DOTALL)
_ROW_UNADDRESSED = re.compile(rb'<row(?! r=")[\s/>]')
_CELL_UNADDRESSED = re.compile(rb'<c(?! r=")[\s/>]')
_ROW_OR_CELL = re.compile(rb"<(row|c)(\s[^>]*?)?(/?)>")
_WHOLE_ROW = re.compile(rb'<row r="([0-9]+)"[^>]*(?<!/)>.*?</row>', re.DOTALL)
_CELL_NOT_BARE = re.compile(rb'<c(?! s="[0-9]+"(?: t="[a-zA-Z]+")?/?>)[\s/>]')
"""A bare cell has a style and no address."""
_ATTRIBUTE = re.compile(rb"""([\w:.-]+)\s*=\s*["']([^"']*)["']""")


def pieces(stream: IO[bytes]) -> Iterator[bytes]:
    """Yield whole rows at a time. Each row and cell starts `<row r="` or `<c r="`."""
    speller, rest = _Speller(), b""
    while block := stream.read(PIECE_BYTES):
        ended = _ROW_END.match(block)
        if ended:
            yield speller.plain(rest + ended[0])
            rest = block[ended.end() :]
        elif len(rest := rest + block) > MAX_INDEX_BYTES:
            raise BadZipFile("a row has no end")
    yield speller.plain(rest)


def holds(piece: bytes, text: bytes) -> bool:
    """Whether a piece has some text. Most lack one of its letters, which is far quicker to see."""
    return all(letter in piece for letter in text) and text in piece


def decoded(text: bytes) -> str:
    """Return what stands between two tags as text, with entities such as &amp; undone."""
    if b"&" not in text:
        return text.decode(errors="replace")
    import html

    return html.unescape(text.decode(errors="replace"))


@cache
def column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number


class _Speller:
    """Takes the prefixes off tags, and gives an address to each row and cell that has none.

    The format lets a writer leave out an address that follows on from the one before.
    """

    def __init__(self) -> None:
        self.row = self.column = 0

    def plain(self, piece: bytes) -> bytes:
        if b"<row" not in piece:
            piece = _PREFIX.sub(rb"<\1", piece)
        has_row_addresses = not _ROW_UNADDRESSED.search(piece)
        if has_row_addresses and not _CELL_NOT_BARE.search(piece):
            piece = _WHOLE_ROW.sub(_addressed_row, piece)
        elif not has_row_addresses or _CELL_UNADDRESSED.search(piece):
            return _ROW_OR_CELL.sub(self._addressed, piece)
        if last := re.match(rb'<row r="([0-9]+)"', piece[piece.rfind(b'<row r="') :]):
            self.row = int(last[1])
        return piece

    def _addressed(self, tag: re.Match[bytes]) -> bytes:
        is_row, given, rest = _parsed(tag[0])
        if is_row:
            self.row, self.column = int(given or self.row + 1), 0
            return b'<row r="%d"%s' % (self.row, rest)
        if given:
            self.column = column_number(given.rstrip(b"0123456789")) or self.column + 1
            return b'<c r="%s"%s' % (given, rest)
        self.column += 1
        return b'<c r="%s%d"%s' % (_letters(self.column), self.row, rest)


def _addressed_row(row: re.Match[bytes]) -> bytes:
    """Address a row's cells in one go, which is several times faster than one by one."""
    parts = row[0].split(b"<c ")
    return (_row_template(len(parts) - 1) % tuple(parts)).replace(b"\0", row[1])


@lru_cache(maxsize=1024)
def _row_template(width: int) -> bytes:
    return b"%b" + b"".join(b'<c r="%b\0" %%b' % _letters(n) for n in range(1, width + 1))


@lru_cache(maxsize=1024)
def _parsed(tag: bytes) -> tuple[bool, bytes, bytes]:
    """Return whether a tag is a row's, its address if it has one, and the rest of it."""
    attributes = dict(_ATTRIBUTE.findall(tag))
    given = attributes.pop(b"r", b"").upper()
    others = b"".join(b' %s="%s"' % pair for pair in attributes.items())
    return tag.startswith(b"<row"), given, others + (b"/>" if tag.endswith(b"/>") else b">")


@cache
def _letters(column: int) -> bytes:
    return column_letters(column).encode()
