"""Text of which only a part is struck through, raised or lowered.

A reader of values joins the parts, so 200 with a footnote's mark 1 would come out as 2001.
"""

import re
from collections.abc import Iterator, Mapping

from xlghg.excel.package import Package
from xlghg.excel.parsing.markup import CELL, column_number, decoded, holds

# Few workbooks have such text, so these are compiled only when they are used.
_TAG = rb"(?:[\w.-]+:)?"
_ITEM = rb"(?s)<%bsi\b(?:[^>]*/>|.*?</%bsi>)" % (_TAG, _TAG)
_RUN = rb"(?s)<%br>(.*?)</%br>" % (_TAG, _TAG)
_TEXT = rb"<%bt(?: [^>]*)?>([^<]*)<" % _TAG
_MARK = rb'[<:](?:strike(?! val="(?:0|false)")|vertAlign val="su)'
_SHARED = CELL + rb'[^>]* t="s"[^>]*>\s*<v>([0-9]+)<'
_INLINE = CELL + rb"[^>]*>\s*<is>(?s:(.*?))</is>"


def marked_strings(package: Package) -> dict[int, str]:
    """Return what is unmarked of each shared string that has marked parts, by its position."""
    found = {}
    for part in package.text_parts:
        strings = package.archive.read(part)
        for position, item in enumerate(re.finditer(_ITEM, strings) if _may_mark(strings) else ()):
            if (text := _unmarked(item[0])) is not None:
                found[position] = text
    return found


def marked_cells(piece: bytes, strings: Mapping[int, str]) -> Iterator[tuple[tuple[int, int], str]]:
    """Yield the row and column of each such cell in a piece of a sheet, and what is unmarked."""
    for letters, row, position in re.findall(_SHARED, piece) if strings else ():
        if int(position) in strings:
            yield (int(row), column_number(letters)), strings[int(position)]
    for letters, row, item in re.findall(_INLINE, piece) if _may_mark(piece) else ():
        if (text := _unmarked(item)) is not None:
            yield (int(row), column_number(letters)), text


def _may_mark(xml: bytes) -> bool:
    return holds(xml, b"rPr>") and (b"strike" in xml or b"vertAlign" in xml)


def _unmarked(item: bytes) -> str | None:
    if not re.search(_MARK, item):
        return None
    rest = re.sub(_RUN, lambda run: b"" if re.search(_MARK, run[0]) else run[0], item)
    return decoded(b"".join(re.findall(_TEXT, rest)))
