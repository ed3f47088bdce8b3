"""Columns of text, choices, whole numbers, yes or no, and days of the year."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cache, partial
from typing import TypeGuard, cast

import numpy as np

from xlghg.common.names import closest, fold
from xlghg.common.problems import did_you_mean, listed
from xlghg.excel.grid import Value
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.bounds import bounds_words, breach, further_rules, out_of_bounds
from xlghg.inputs.reading.cells import Cells, Context, convert_distinct, refuse_unreadable, text_of
from xlghg.inputs.reading.dates import parse_day_month
from xlghg.inputs.reading.findings import CellError, Findings, Mask, quoted
from xlghg.inputs.reading.numbers import parse_number
from xlghg.inputs.schemas import Field
from xlghg.inputs.table import Column, DayMonth

YES_OR_NO = dict.fromkeys(("yes", "y", "true", "x", "1", "on", "✓", "✔", "☑"), True)
YES_OR_NO |= dict.fromkeys(("no", "n", "false", "0", "off", "☐"), False)
_EXPLAINED = regex(r"(.+?)\((.+)\)")


def read_values(cells: Cells, context: Context, findings: Findings) -> tuple[Column, Mask]:
    """Return the column, and which of its cells are blank."""
    field = cells.field
    is_free_text = field.kind == "string" and not (
        field.spec.keys() & {"enum", "format"} or further_rules(field)
    )
    if is_free_text and _is_plain_text(typed := cells.values):
        texts = np.fromiter(map(str.strip, typed), object, len(typed))
        texts[blank := ~texts.astype(bool)] = None
        return cells.column(texts), blank
    convert = _text if is_free_text else partial(_checked, field, context)
    outcomes, codes, bad = convert_distinct(cells.values, convert, None, cells.place, findings)
    values = np.fromiter(outcomes, object, len(outcomes))
    blank = np.array([outcome is None for outcome in outcomes], dtype=bool)[codes] & ~bad
    return cells.column(values[codes]), blank


def choice(field: Field, text: str) -> str | int | None:
    """Return the value in the field's list that this text spells, if any."""
    spellings = _spellings(field)
    if _squeezed(text) in spellings:
        return spellings[_squeezed(text)]
    if not (explained := _EXPLAINED.fullmatch(fold(text))):
        return None
    # The code decides, in "A4 (Construction)" and in "Construction (A4)". Two codes are no choice.
    coded = [part for part in explained.groups() if re.search(r"[0-9]", part)]
    return spellings.get(_squeezed((coded or [explained[1]])[0])) if len(coded) < 2 else None


def _is_plain_text(values: Sequence[Value]) -> TypeGuard[Sequence[str]]:
    """Whether they are all text with no invisible character, and so need only be trimmed."""
    with suppress(TypeError):
        return "".join(cast(Sequence[str], values)).isascii()
    return False


def _text(value: Value) -> str | None:
    if type(value) is str and value.isascii():
        return value.strip() or None
    refuse_unreadable(value)
    return text_of(value) or None


def _checked(field: Field, context: Context, value: Value) -> str | int | DayMonth | None:
    found = _convert(field, context, value)
    if isinstance(found, str | int) and (words := breach(field, found)):
        raise CellError(*words)
    return found


def _convert(field: Field, context: Context, value: Value) -> str | int | DayMonth | None:
    if not (text := _text(value)):
        return None
    if "enum" in field.spec:
        return _chosen(field, text)
    if field.spec.get("format") == "day-month":
        return parse_day_month(value, context)
    if field.kind == "boolean":
        if fold(text) not in YES_OR_NO:
            raise CellError(f"{quoted(text)} is neither yes nor no.", 'Enter "yes" or "no".')
        return YES_OR_NO[fold(text)]
    return text if field.kind == "string" else whole_number(field, value, context)


def _chosen(field: Field, text: str) -> str | int:
    if (chosen := choice(field, text)) is not None:
        return chosen
    choices = [str(value) for value in field.spec["enum"]]
    near = closest(text, choices) if len(choices) > 8 else []
    fix = did_you_mean(near, f"Enter {listed(choices)}.")
    raise CellError(f"{quoted(text)} is not one of the choices.", fix)


def whole_number(field: Field, value: Value, context: Context) -> int:
    text = text_of(value)
    if not isinstance(value, str | float):
        raise CellError(
            f"The cell holds a date or time, {text}.",
            "Format it as General, and type the number again.",
        )
    if re.fullmatch(r"[1-9][0-9]{0,2},000", text):
        text = text.replace(",", "")
    number, unit, _ = parse_number(text, context.decimal_marks)
    if unit or not number.is_integer():
        raise CellError(f"{quoted(text)} is not a whole number.", "Enter a whole number alone.")
    if out_of_bounds(field, np.array([number]))[0]:
        raise CellError(*bounds_words(field, text, number))
    return int(number)


@cache
def _spellings(field: Field) -> dict[str, str | int]:
    spelt = field.spec.get("x-aliases", {}) | {str(value): value for value in field.spec["enum"]}
    return {_squeezed(text): value for text, value in spelt.items()}


def _squeezed(text: str) -> str:
    return re.sub(r"[-_ ]", "", fold(text).replace("&", "and").replace(" to ", "-"))
