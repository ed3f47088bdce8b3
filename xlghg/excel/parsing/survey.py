"""What a sheet's XML says that its values do not: errors, unsaved formulas, formats, extent."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple
from zipfile import BadZipFile

from xlghg.common.problems import column_letters
from xlghg.excel.grid import Unreadable
from xlghg.excel.layout import MAX_ROWS
from xlghg.excel.ownership import CALCULATED
from xlghg.excel.package import Package
from xlghg.excel.parsing.markup import CELL, FORMULA, column_number, decoded, holds
from xlghg.excel.parsing.rich_text import marked_cells

_UP_TO_VALUE = rb"([^>]*)>\s*<f\b(?:[^>]*/>|[^>]*>[^<]*</f>)\s*"
_ERROR = re.compile(CELL + rb'[^>]* t="e"[^>]*(?<!/)>(.*?)</c>', re.DOTALL)
_NO_VALUE = re.compile(CELL + _UP_TO_VALUE + rb"(<v ?/>|<v></v>)?\s*</c>")
_ZERO = re.compile(CELL + _UP_TO_VALUE + rb"<v>0</v>")
_VALUE = re.compile(rb"<v>([^<]+)</v>")
_HIDDEN = re.compile(rb'<row r="([0-9]+)"[^>]* hidden="(?:1|true)"')
_SHARED_AS = re.compile(rb'\bsi="([0-9]+)"')
_ADDS_UP = re.compile(rb"SUM|SUBTOTAL|AGGREGATE|\+", re.IGNORECASE)
_REFERENCE = re.compile(r"(?<![\w$])(\$?)([A-Z]{1,3})(\$?)([0-9]+)\b")
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
# Not after a comma, which divides by 1,000 what is shown: #,##0,"kt" is a number of tonnes.
_SUFFIX = re.compile(r'[^;%]*[0#?]((?:"[^"]*"|\\.| )+)(?:;|$)')
_BUILT_IN_PERCENT = {"9": "0%", "10": "0.00%"}
_STRETCH_BYTES = 100_000


class Styles(NamedTuple):
    """The cell styles that bear on what an entry means."""

    percent: Sequence[int] = ()
    struck: Sequence[int] = ()
    suffixes: Mapping[int, str] = {}


class Survey:
    """One pass over a sheet, given in the pieces of `markup.pieces`.

    With `zero_is_unsaved`, a formula whose saved value is 0 is taken to have none.
    """

    def __init__(
        self,
        pieces: Iterable[bytes],
        styles: Styles,
        marked_strings: Mapping[int, str],
        zero_is_unsaved: bool,
        seek_sums: bool = True,
    ) -> None:
        self.unreadable: dict[tuple[int, int], Unreadable] = {}
        self.percent_rows: dict[int, set[int]] = defaultdict(set)
        self.struck_rows: dict[int, set[int]] = defaultdict(set)
        self.suffixes: dict[int, dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
        self.hidden_rows: set[int] = set()
        self.sums: dict[tuple[int, int], str] = {}
        """The formulas that may add up cells of their own column."""
        self.marked_text: dict[tuple[int, int], str] = {}
        self.height = self.width = 0
        self._shared_sums: dict[bytes, tuple[str, int, int]] = {}
        for piece in pieces:
            self._measure(piece)
            if self.height > MAX_ROWS:
                raise BadZipFile("a sheet has more rows than it can")
            self._find_unreadable(piece, zero_is_unsaved)
            if seek_sums:
                self._find_sums(piece)
            self.marked_text.update(marked_cells(piece, marked_strings))
            for row, column, _ in _styled(piece, styles.percent):
                self.percent_rows[column].add(row)
            for row, column, _ in _styled(piece, styles.struck):
                self.struck_rows[column].add(row)
            for row, column, style in _styled(piece, list(styles.suffixes)):
                self.suffixes[column][styles.suffixes[style]].add(row)
            if holds(piece, b" hidden="):
                self.hidden_rows.update(map(int, _HIDDEN.findall(piece)))

    def _measure(self, piece: bytes) -> None:
        """Extend the height and width to the entries in a piece."""
        end = piece.rfind(b"</c>")
        if end >= 0 and (last := re.compile(CELL).match(piece, piece.rfind(b"<c ", 0, end))):
            self.height = max(self.height, int(last[2]))
        at = 0
        while piece.find(b"<c ", at) >= 0 and (wider := _beyond(self.width).search(piece, at)):
            # Each new width needs a pattern of its own, so many rows are taken in at once.
            later_row = piece.find(b"<row ", wider.end() + _STRETCH_BYTES)
            at = later_row if later_row >= 0 else len(piece)
            letters = set(_beyond(0).findall(piece, wider.start(), at))
            self.width = max(self.width, *map(column_number, letters))

    def _find_sums(self, piece: bytes) -> None:
        if not holds(piece, b"<f") or not (self._shared_sums or _ADDS_UP.search(piece)):
            return
        for letters, number, attributes, text in FORMULA.findall(piece):
            row, column, shared = int(number), column_number(letters), _SHARED_AS.search(attributes)
            # A sum along its row, as a long table may have in every one, is of no interest.
            if _ADDS_UP.search(text) and (letters in text.upper() or b"[" in text):
                self.sums[row, column] = formula = decoded(text)
                if shared:
                    self._shared_sums[shared[1]] = formula, row, column
            elif shared and shared[1] in self._shared_sums:
                formula, top, left = self._shared_sums[shared[1]]
                self.sums[row, column] = _filled_along(formula, row - top, column - left)

    def _find_unreadable(self, piece: bytes, zero_is_unsaved: bool) -> None:
        if holds(piece, b"<f"):
            for letters, row, attributes, empty in _NO_VALUE.findall(piece):
                # A formula that gave "" has a saved value, which is empty.
                if not (empty and b't="str"' in attributes):
                    self.unreadable[int(row), column_number(letters)] = Unreadable(None)
            for letters, row, attributes in _ZERO.findall(piece) if zero_is_unsaved else ():
                if b't="b"' not in attributes:
                    self.unreadable[int(row), column_number(letters)] = Unreadable(None)
        if holds(piece, b't="e"'):
            for letters, row, content in _ERROR.findall(piece):
                value = _VALUE.search(content)
                error = value[1].decode(errors="replace") if value else None
                self.unreadable[int(row), column_number(letters)] = Unreadable(error)


@cache
def _beyond(width: int) -> re.Pattern[bytes]:
    """Match an entry that may lie further right than this, so that most are never looked at."""
    one_letter = b"[%c-Z]|" % (ord("A") + width) if width < 26 else b""
    return re.compile(rb'<c r="(%b[A-Z]{2,})[0-9]+"[^>]*(?<!/)>\s*<(?!/)' % one_letter)


def _filled_along(formula: str, down: int, across: int) -> str:
    """Return a formula as it is in a cell that it was dragged to, where the file leaves it out."""

    def moved(cell: re.Match[str]) -> str:
        column = column_number(cell[2].encode()) + (0 if cell[1] else across)
        return f"{column_letters(max(column, 1))}{int(cell[4]) + (0 if cell[3] else down)}"

    return _REFERENCE.sub(moved, formula)


def _styled(piece: bytes, styles: Sequence[int]) -> Iterator[tuple[int, int, int]]:
    """Yield the row, column and style of each entry in one of these styles."""
    if styles and holds(piece, b' s="'):
        any_style = b"|".join(b"%d" % style for style in styles)
        pattern = CELL + rb'[^>]*? s="(%s)"[^>/]*>' % any_style
        for letters, row, style in re.findall(pattern, piece):
            yield int(row), column_number(letters), int(style)


def telling_styles(package: Package) -> Styles:
    """Return the styles that show a percentage, are struck through, or add a unit."""
    part = package.related("styles")
    if not part or part not in package:
        return Styles()
    root = package.xml(part)
    codes = _BUILT_IN_PERCENT | {
        entry.get("numFmtId", ""): entry.get("formatCode", "")
        for entry in root.iterfind("{*}numFmts/{*}numFmt")
    }
    struck_fonts = {
        str(index)
        for index, font in enumerate(root.iterfind("{*}fonts/{*}font"))
        if any(strike.get("val", "1") in ("1", "true") for strike in font.iterfind("{*}strike"))
    }
    styles = list(enumerate(root.iterfind("{*}cellXfs/{*}xf")))
    formats = [(n, codes.get(style.get("numFmtId", ""), "")) for n, style in styles]
    return Styles(
        [n for n, code in formats if is_percent_format(code)],
        [n for n, style in styles if style.get("fontId") in struck_fonts],
        {n: suffix for n, code in formats if (suffix := format_suffix(code))},
    )


def is_percent_format(code: str) -> bool:
    return "%" in _LITERAL.sub("", code)


def format_suffix(code: str) -> str:
    """Return the words that a format puts after a number: "kg" for #,##0 "kg"."""
    found = _SUFFIX.match(code)
    return re.sub(r'["\\]', "", found[1]).strip() if found else ""


def was_never_calculated(package: Package) -> bool:
    """Whether a program wrote the file and left its formulas for Excel, as 0 or with no value."""
    return package.recalculates_on_opening and not package.defines(CALCULATED)


def may_be_stale(package: Package) -> bool:
    """Whether the workbook is calculated only on request, and not even when it is saved."""
    manual = package.workbook.iterfind("{*}calcPr[@calcMode='manual']")
    return any(settings.get("calcOnSave") in ("0", "false") for settings in manual)
