"""Text and formulas made to fit what Excel accepts."""

import re

MAX_TEXT = 32_767
MAX_FORMULA = 8_191
MAX_LITERAL = 255
MAX_ROW_POINTS = 409
MAX_PAGE_BREAKS = 1_023
ERRORS = {
    0: "#NULL!",
    7: "#DIV/0!",
    15: "#VALUE!",
    23: "#REF!",
    29: "#NAME?",
    36: "#NUM!",
    42: "#N/A",
}
"""The errors that every Excel knows, by their codes."""

_QUOTED = re.compile(r"""'(?:[^']|'')*'|"((?:[^"]|"")*)\"""")
_AWKWARD = re.compile(r"[\x00-\x1f]|_(?=x[0-9A-Fa-f]{4}_)")
_PIECE = re.compile(r"[\x00-\x1f]|(?:\"\"|[^\x00-\x1f_]){1,120}_?|_")


def fitted_text(text: str) -> str:
    """Return text that a cell can hold, cut with an ellipsis if need be."""
    if _length(text) <= MAX_TEXT:
        return text
    return (
        text.encode("utf-16-le", "replace")[: 2 * MAX_TEXT - 2].decode("utf-16-le", "ignore") + "…"
    )


def fitted_formula(formula: str) -> str | None:
    """Return a formula that Excel will load, or None if it is too long to be one.

    Text constants that are too long, or that a file cannot hold as they are, are joined from
    pieces.
    """
    if '"' in formula:
        formula = _QUOTED.sub(_fitted_literal, formula)
    return formula if _length(formula) <= MAX_FORMULA else None


def chart_label(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text[:MAX_LITERAL])


def _fitted_literal(match: re.Match[str]) -> str:
    text = match[1]
    if text is None or (_length(text) <= MAX_LITERAL and not _AWKWARD.search(text)):
        return match[0]
    pieces = (
        f"CHAR({max(ord(piece), 1)})" if piece < " " else f'"{piece}"'
        for piece in _PIECE.findall(text)
    )
    return f"({'&'.join(pieces)})"


def _length(text: str) -> int:
    """Excel counts in UTF-16, where an emoji is two."""
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "replace")) // 2
