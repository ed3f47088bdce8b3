"""Names that a user may have given to a column or a sheet about something else.

A schema marks such a name `x-tentative`. What bears it is read only if it holds what the name
promises, so that Start and End can be towns, times of day or meter readings.
"""

from collections import Counter
from datetime import date

from xlghg.common.names import fold
from xlghg.excel.grid import Unreadable, Value
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.cells import Cells, Context, is_blank, text_of
from xlghg.inputs.reading.dates import DAY_NUMBER, readings
from xlghg.inputs.reading.findings import CellError
from xlghg.inputs.reading.numbers import NotANumberError, parse_number
from xlghg.inputs.reading.values import YES_OR_NO, choice
from xlghg.inputs.schemas import Field

_MISTYPED_DATE = regex(r"[0-9]{1,4}([-/. ])\w{1,9}\1(?:19|2[01])?[0-9]{2}|.*\b20[0-9]{2}\b.*")
_PLACEHOLDER = regex(r"[-?]*|n/?a|tb[acd]|none|unknown|various")
_ENTRIES_JUDGED = 1000


def share_that_fits(cells: Cells, context: Context) -> float:
    """Return the share of a column's entries that are of its field's kind, sound or mistyped."""
    step = len(cells.values) // _ENTRIES_JUDGED + 1
    sample = [value for value in cells.values[::step] if not is_blank(value)]
    entries = Counter(sample or [value for value in cells.values if not is_blank(value)])
    telling = {
        value: count
        for value, count in entries.items()
        if not isinstance(value, Unreadable) and not _PLACEHOLDER.fullmatch(fold(text_of(value)))
    }
    if not telling:
        return 1.0 if not entries or any(isinstance(v, Unreadable) for v in entries) else 0.0
    fitting = (count for value, count in telling.items() if _fits(cells.field, value, context))
    return sum(fitting) / sum(telling.values())


def _fits(field: Field, value: Value, context: Context) -> bool:
    text = text_of(value)
    if "enum" in field.spec:
        return choice(field, text) is not None
    if field.kind == "boolean":
        return fold(text) in YES_OR_NO
    if "format" in field.spec:
        if DAY_NUMBER.fullmatch(text) and "date" not in fold(field.title):
            return False  # It is likelier to be a meter's reading.
        is_mistyped = isinstance(value, str) and _MISTYPED_DATE.fullmatch(text)
        return isinstance(value, date) or bool(is_mistyped or readings(value, context))
    if field.kind == "string" or fold(text) in context.parameters:
        return True
    try:
        parse_number(text, context.decimal_marks)
    except CellError as error:
        return isinstance(value, str) and not isinstance(error, NotANumberError)
    return True
