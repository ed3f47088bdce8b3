"""How a file writes its numbers and dates. Each file is judged on its own evidence."""

from collections.abc import Callable, Collection, Iterable
from functools import partial
from typing import cast

from xlghg.common.problems import Place, Problems
from xlghg.excel.grid import Value
from xlghg.inputs.mapping.files import Export
from xlghg.inputs.mapping.layout import Layout
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.cells import Context, Order, text_of
from xlghg.inputs.reading.dates import by_habit, proven_orders, readings, reads_both_ways
from xlghg.inputs.reading.findings import quoted
from xlghg.inputs.reading.numbers import decimal_marks, number_in

MARKS = {"decimal point": ".", "decimal comma": ","}
ORDERS: tuple[Order, ...] = ("day first", "month first")
_PLAIN = {
    ".": regex(r" *-?[0-9]{1,15}(?:\.[0-9]+)? *"),
    ",": regex(r" *-?[0-9]{1,15}(?:,[0-9]+)? *"),
}
_EITHER_WAY = regex(r"[^0-9]*[1-9][0-9]{0,2}([.,])[0-9]{3}[^0-9]*")
_DECIMAL = regex(r"-?[0-9][0-9.,]*[.,][0-9]{2}")
_CODE_AS_NUMBER = regex(r"[1-9][0-9]{0,13}\.0|[1-9]\.[0-9]+[Ee]\+0[0-9]")
_ROWS_SAMPLED = 200
_HOW_TO_SAY = 'Enter "{}" or "{}" under "Written as" on the Mapping sheet.'


def decimal_mark(
    export: Export, columns: Collection[int], stated: Collection[str], problems: Problems
) -> str | None:
    """Return the mark that Mapping states or the file proves, or None after reporting a doubt."""
    if said := [mark for words, mark in MARKS.items() if words in stated]:
        return said[0]
    texts = export.layout.texts(columns)
    doubtful = set(filter(_EITHER_WAY.fullmatch, texts))
    shapes = _shapes(texts - doubtful)
    if len(proven := decimal_marks(shapes)) == 1 or not doubtful:
        return max(proven, default=".")
    place, text = _first_of(export.layout, columns, doubtful)
    beside = frozenset[str]() if proven else _marks_beside(export.layout)
    is_usual = export.separator == "," or (export.separator != ";" and "," not in "".join(doubtful))
    if proven or len(beside) > 1 or not (beside or is_usual):
        cause = f"{quoted(text)} could have a decimal mark or a thousands separator."
        problems.error(place, cause, _HOW_TO_SAY.format(*MARKS))
        return None
    mark = next(iter(beside), ".")
    # Three decimals on some figures, and none on the rest, is just how thousands look.
    is_odd = mark in text and any(shape.strip().isdigit() for shape in shapes)
    if is_odd or not (beside or (export.separator == "," and mark in text)):
        other = "thousands separator" if mark in text else "decimal mark"
        cause = (
            f"{quoted(text)} is read as {text_of(_number(text, mark))}, but could have a {other}."
        )
        problems.warning(place, cause, _HOW_TO_SAY.format(*MARKS))
    return mark


def make_numbers(layout: Layout, columns: Collection[int], mark: str) -> None:
    """Turn plain figures into numbers, so that formulas can point at their copies."""
    _rewrite(layout, columns, partial(_number, mark=mark))


def restore_codes(layout: Layout, columns: Collection[int]) -> None:
    """Make 4000 of a code that a program wrote as 4000.0 or 4.000E+03, as Excel would."""
    _rewrite(layout, columns, lambda t: text_of(float(t)) if _CODE_AS_NUMBER.fullmatch(t) else t)


def date_order(
    layout: Layout,
    columns: Collection[int],
    stated: Collection[str],
    context: Context,
    problems: Problems,
) -> Order | None:
    """Return whether day or month comes first. With no proof, the country's habit is warned of."""
    if said := [order for order in ORDERS if order in stated]:
        return said[0]
    found = {text: readings(text, context) for text in layout.texts(columns)}
    doubtful = {text for text, each in found.items() if reads_both_ways(each)}
    if (proven := proven_orders(found.values())) or not doubtful:
        # With proof of both, each doubtful date is an error at its own cell.
        return proven.pop() if len(proven) == 1 else None
    place, text = _first_of(layout, columns, doubtful)
    taken, other = by_habit(found[text], context)
    cause = f"{quoted(text)} is read as {taken}, and the others likewise, but could be {other}."
    problems.warning(place, cause, _HOW_TO_SAY.format(*ORDERS))
    return taken.order


def _rewrite(layout: Layout, columns: Collection[int], convert: Callable[[str], Value]) -> None:
    for at in columns:
        converted = {text: convert(text) for text in layout.texts([at])}
        for row in cast("list[list[Value]]", layout.body):
            if type(cell := row[at - 1]) is str:
                row[at - 1] = converted[cell]


def _marks_beside(layout: Layout) -> frozenset[str]:
    """Return the decimal marks of the costs and prices in a file's other columns."""
    sample = layout.body[:_ROWS_SAMPLED]
    cells = (cell.strip("£€$ ") for row in sample for cell in row if isinstance(cell, str))
    return decimal_marks(filter(_DECIMAL.fullmatch, cells))


def _shapes(texts: Iterable[str]) -> set[str]:
    """Return the texts with every digit but 0 made a 1, since few shapes stand for many figures."""
    return set("\0".join(texts).translate(str.maketrans("23456789", "1" * 8)).split("\0"))


def _number(text: str, mark: str) -> Value:
    if _PLAIN[mark].fullmatch(text):
        return float(text.replace(",", "."))
    number = number_in(text, frozenset(mark))
    return number.value if number and not number.unit else text


def _first_of(layout: Layout, columns: Collection[int], texts: set[str]) -> tuple[Place, str]:
    """Return the first cell of these columns that holds one of the texts, and its text."""
    return next(
        (layout.place(row, at), text)
        for row, cells in enumerate(layout.body, layout.header_row + 1)
        for at in sorted(columns)
        if isinstance(text := cells[at - 1], str) and text in texts
    )
