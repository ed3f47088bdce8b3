"""How a file writes its numbers and dates. Each file is judged on its own evidence."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import cast

from xlghg.common.problems import Place, Problems
from xlghg.excel.grid import Value
from xlghg.inputs.mapping.files import Export
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.cells import Context, Order, text_of, texts_among
from xlghg.inputs.reading.dates import readings
from xlghg.inputs.reading.findings import CellError, quoted
from xlghg.inputs.reading.numbers import decimal_marks, parse_number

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
    texts = set().union(*(texts_among(export.layout.entries(at)) for at in columns))
    doubtful = set(filter(_EITHER_WAY.fullmatch, texts))
    shapes = _shapes(texts - doubtful)
    if len(proven := decimal_marks(shapes)) == 1 or not doubtful:
        return max(proven, default=".")
    place, text = next(_cells(export, columns, doubtful))
    beside = frozenset[str]() if proven else _marks_beside(export)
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


def make_numbers(export: Export, columns: Collection[int], mark: str) -> None:
    """Turn plain figures into numbers, so that formulas can point at their copies."""
    _rewrite(export, columns, partial(_number, mark=mark))


def restore_codes(export: Export, columns: Collection[int]) -> None:
    """Make 4000 of a code that a program wrote as 4000.0 or 4.000E+03, as Excel would."""
    _rewrite(export, columns, lambda t: text_of(float(t)) if _CODE_AS_NUMBER.fullmatch(t) else t)


def date_order(
    export: Export,
    columns: Collection[int],
    stated: Collection[str],
    context: Context,
    problems: Problems,
) -> Order | None:
    """Return whether day or month comes first. With no proof, the country's habit is warned of."""
    if said := [order for order in ORDERS if order in stated]:
        return said[0]
    texts = set().union(*(texts_among(export.layout.entries(at)) for at in columns))
    proven, doubtful = set[Order](), set[str]()
    for text in texts:
        match readings(text, context):
            case [only] if only.order:
                proven.add(only.order)
            case [first, second] if first.order and first.first != second.first:
                doubtful.add(text)
    if proven or not doubtful:
        # With proof of both, each doubtful date is an error at its own cell.
        return proven.pop() if len(proven) == 1 else None
    order: Order = "month first" if context.country == "US" else "day first"
    place, text = next(_cells(export, columns, doubtful))
    taken, other = sorted(readings(text, context), key=lambda reading: reading.order != order)
    cause = f"{quoted(text)} is read as {taken}, and the others likewise, but could be {other}."
    problems.warning(place, cause, _HOW_TO_SAY.format(*ORDERS))
    return order


def _rewrite(export: Export, columns: Collection[int], convert: Callable[[str], Value]) -> None:
    layout = export.layout
    rows = cast("list[list[Value]]", layout.grid.rows[layout.header_row :])
    for at in columns:
        converted = {text: convert(text) for text in texts_among(layout.entries(at))}
        for row in rows:
            if type(cell := row[at - 1]) is str:
                row[at - 1] = converted[cell]


def _marks_beside(export: Export) -> frozenset[str]:
    """Return the decimal marks of the costs and prices in a file's other columns."""
    sample = export.layout.grid.rows[export.layout.header_row :][:_ROWS_SAMPLED]
    cells = (cell.strip("£€$ ") for row in sample for cell in row if isinstance(cell, str))
    return decimal_marks(filter(_DECIMAL.fullmatch, cells))


def _shapes(texts: Iterable[str]) -> set[str]:
    """Return the texts with every digit but 0 made a 1, since few shapes stand for many figures."""
    return set("\0".join(texts).translate(str.maketrans("23456789", "1" * 8)).split("\0"))


def _number(text: str, mark: str) -> Value:
    if _PLAIN[mark].fullmatch(text):
        return float(text.replace(",", "."))
    with suppress(CellError):
        if not (number := parse_number(text, frozenset(mark))).unit:
            return number.value
    return text


def _cells(
    export: Export, columns: Collection[int], texts: set[str]
) -> Iterator[tuple[Place, str]]:
    layout = export.layout
    for row, cells in enumerate(layout.grid.rows[layout.header_row :], layout.header_row + 1):
        for at in sorted(columns):
            if isinstance(text := cells[at - 1], str) and text in texts:
                yield Place(layout.grid.name, row, at, layout.titles[at - 1]), text
