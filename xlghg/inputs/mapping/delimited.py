"""Delimited text, such as CSV, as suppliers' systems save it."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple, cast

from xlghg.common import limits
from xlghg.common.names import name_key
from xlghg.excel.grid import Grid, Value
from xlghg.excel.layout import MAX_ROWS
from xlghg.inputs.folder import File, FileError
from xlghg.inputs.patterns import regex

WESTERN = "Windows-1252"
_SEPARATORS = "\t;|,"
_LINES_SAMPLED = 200
# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_STATED_SEPARATOR = regex(r'"?sep=(.)"?\r?$', re.IGNORECASE | re.MULTILINE)
_NOT_A_TABLE = regex(r"\s*(?:%PDF|<(?:\?xml|!doctype|html|table))", re.IGNORECASE)
_CONTROL = regex(r"[\x01-\x08\x0e-\x19]")
_KEPT_AS_TEXT = regex(r'="(.*)"')
"""How exports stop Excel from dropping the zeros of a code such as 00123."""
_EXPORT_AGAIN = "Export it again, as CSV or as an Excel workbook."


class Delimited(NamedTuple):
    grid: Grid
    """Every cell is text, and each record is in the row of the line on which it starts."""
    separator: str
    encoding: str
    lengths: list[int]
    """How many fields each row had, before the short ones were padded."""


def read_delimited(file: File, headers: Collection[str]) -> Delimited:
    """Split a file into cells, or raise FileError. Expected headers help to tell its separator."""
    text, encoding = _decoded(file)
    if stated := _STATED_SEPARATOR.match(text):
        separator, text = stated[1], text[stated.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda each: _likelihood(text, each, headers))
    rows = _rows(file.name, text, separator)
    lengths = list(map(len, rows))
    width = max(lengths, default=0)
    if width > limits.MAX_COLUMNS or len(rows) > MAX_ROWS or width * len(rows) > limits.MAX_CELLS:
        raise FileError(
            f'"{file.name}" is too big: it has {len(rows):,} lines of up to {width:,} entries.',
            "Export fewer rows or columns at a time.",
        )
    for row in rows:
        if len(row) < width:
            row += [""] * (width - len(row))
    if '="' in text:
        rows = [[_unwrapped(cell) for cell in row] for row in rows]
    return Delimited(Grid(file.name, rows), separator, encoding, lengths)


def _decoded(file: File) -> tuple[str, str]:
    """Return the text and its encoding. What is not Unicode is taken for Western European."""
    encoding = _unicode_encoding(file.content)
    try:
        text = file.content.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise FileError(f'"{file.name}" is damaged or cut short.', _EXPORT_AGAIN) from None
        content = file.content.removeprefix(codecs.BOM_UTF8)
        text, encoding = content.decode(WESTERN, errors="replace"), WESTERN
    head = text[:4096]
    if _NOT_A_TABLE.match(head.lstrip("\ufeff")) or len(_CONTROL.findall(head)) > len(head) / 50:
        raise FileError(f'"{file.name}" is neither a CSV file nor a workbook.', _EXPORT_AGAIN)
    # Fixed-width exports pad with NUL, and old ones end with Ctrl-Z.
    return text.replace("\0", "").replace("\ufeff", "").removesuffix("\x1a"), encoding


def _unicode_encoding(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    head = content[:400]
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > 0.8 * len(high_bytes):
            return encoding
    return "utf-8"


def _likelihood(text: str, separator: str, headers: Collection[str]) -> tuple[int, int]:
    """Score a separator by the headers that it sets apart, then by how evenly it splits lines."""
    sample: list[list[str]] = []
    with suppress(csv.Error):
        lines = io.StringIO(text[:100_000], newline=None)
        sample += islice(csv.reader(lines, delimiter=separator), _LINES_SAMPLED)
    wanted = set(map(name_key, headers))
    found = max((len(wanted.intersection(map(name_key, row))) for row in sample), default=0)
    counts = Counter(map(len, sample))
    return found, max((count * (length - 1) for length, count in counts.items()), default=0)


def _rows(name: str, text: str, separator: str) -> list[list[Value]]:
    if '"' not in text:
        with suppress(csv.Error):
            lines = io.StringIO(text, newline=None)
            records = csv.reader(lines, delimiter=separator, skipinitialspace=True)
            return cast("list[list[Value]]", list(records))
    rows: list[list[Value]] = []
    has_line_break = False
    for last_line, record in _records(name, text, separator, strict=False):
        rows.append(record)
        while len(rows) < last_line:
            rows.append([])
            has_line_break = True
    if has_line_break:
        # A stray quote swallows the lines up to the next one, and only a strict reading shows it.
        for _ in _records(name, text, separator, strict=True):
            pass
    return rows


def _records(
    name: str, text: str, separator: str, *, strict: bool
) -> Iterator[tuple[int, list[Value]]]:
    """Yield each record, after the number of the line on which it ends."""
    lines = io.StringIO(text, newline=None)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    last_line = 0
    try:
        for record in reader:
            last_line = reader.line_num
            yield last_line, cast("list[Value]", record)
    except csv.Error:
        raise FileError(
            f'In "{name}", line {last_line + 1} has a quotation mark that is not closed properly.',
            "Export it again, or close the quotation in a text editor.",
        ) from None


def _unwrapped(cell: Value) -> Value:
    wrapped = isinstance(cell, str) and _KEPT_AS_TEXT.fullmatch(cell)
    return wrapped[1] if wrapped else cell
