"""The formulas that a file holds, and whether two spellings are one formula."""

import math
import re
from collections.abc import Iterator, Mapping
from io import BytesIO
from zipfile import ZipFile

from xlghg.excel.package import Package, unescaped
from xlghg.excel.parsing.markup import FORMULA, column_number, decoded, pieces

_TOKEN = re.compile(
    r"""(?P<text>"(?:[^"]|"")*")
    |(?:'(?P<quoted>(?:[^']|'')+)'|(?P<sheet>[\w.]+))!
    |(?P<flag>TRUE|FALSE)\(\)
    |(?P<name>[$A-Z_][$\w.]*)
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:E[-+]?[0-9]+)?)
    |\S""",
    re.VERBOSE | re.IGNORECASE,
)


class StoredFormulas:
    """A file's formulas. `renamed` gives the name that a result sheet was written under."""

    def __init__(self, content: bytes, renamed: Mapping[str, str]) -> None:
        self._package, self._renamed = Package(ZipFile(BytesIO(content))), renamed

    def of_sheet(self, sheet: str) -> dict[tuple[int, int], str]:
        """Return the formulas by row and column. One that is shared from another cell is ""."""
        part = next(tab.part for tab in self._package.tabs if tab.name == sheet)
        with self._package.archive.open(part) as stream:
            return {
                (int(row), column_number(letters)): _decoded(text)
                for piece in pieces(stream)
                for letters, row, _, text in FORMULA.findall(piece)
            }

    def of_names(self) -> dict[str, str]:
        """Return the workbook-wide defined names, in lower case, with their formulas."""
        names = self._package.defined_names()
        return {name.get("name", "").lower(): name.text or "" for name in names}

    def same(self, stored: str, written: str, sheet: str = "") -> bool:
        """Whether a formula is the one written, though a program has spelt it its own way."""
        if stored == written:
            return True
        first = list(_tokens(stored, self._renamed, sheet))
        second = list(_tokens(written, {}, sheet))
        return len(first) == len(second) and all(map(_same_token, first, second))


def _decoded(text: bytes) -> str:
    formula = decoded(text)
    return unescaped(formula) if "_x" in formula else formula


def _tokens(formula: str, renamed: Mapping[str, str], own_sheet: str) -> Iterator[str | float]:
    for token in _TOKEN.finditer(formula):
        if sheet := token["sheet"] or (token["quoted"] or "").replace("''", "'"):
            if (sheet := renamed.get(sheet, sheet)) != own_sheet:
                yield f"{sheet}!"
        elif token["number"]:
            yield float(token["number"])
        else:
            yield token["text"] or (token["flag"] or token[0]).replace("$", "").upper()


def _same_token(first: str | float, second: str | float) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=1e-12)
    return first == second
