"""Signs that a column which is not read bears on the total."""

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from datetime import date, timedelta

import numpy as np

from xlghg.common.names import fold, name_key
from xlghg.common.units import UnitError, unit
from xlghg.excel.grid import Value
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.amounts import rough_numbers
from xlghg.inputs.reading.cells import Cells, Context, text_of
from xlghg.inputs.reading.dates import DAY_NUMBER, readings
from xlghg.inputs.reading.findings import quoted
from xlghg.inputs.reading.frame import Frame
from xlghg.inputs.reading.headers import Headers
from xlghg.inputs.reading.measures import fits, is_unit, names_no_unit
from xlghg.inputs.reading.values import YES_OR_NO
from xlghg.inputs.schemas import Field
from xlghg.inputs.table import MONTH, NEW_YEAR

Doubt = tuple[str, str]
"""What a column looks like, and how to have it read."""

MONEY = regex(r"[£€$]|\b(?:prices?|costs?|rates?|fees?|charges?|vat|tax|gbp|eur|usd)\b")
_IDENTIFIES = regex(
    r"\b(?:ref|reference|id|code|invoice|order|po|drawing|dwg|serial|rev|revision|version|page"
    r"|mpan|mprn|lead time)\b"
    r"|\b(?:part|item|line|row|job|lot|batch|tag|meter|phone) (?:no|number)\b"
)
_MULTIPLIES = regex(
    r"^(?:no|nr|nos|number|num|n|x|×|#)\b(?! *$)|^(?:nr|nos|x|×|#|each)$"
    r"|^(?:how many|per \w+$|units \w|total (?:no|nr|number|units)$|ea$|reqd$)"
    r"|^% (?:attrib|alloc|own)"
    r"|\b(?:off|nos|qty|quantity|count|pcs|pieces|sets|times|multiplier|multiple|repeats?|frequency"
    r"|occurrences|pax|people|share|proportion|allocation|apportionment|ownership|scale|legs"
    r"|per (?:day|week|month|year|annum))\b"
)
_ADDS_ON = regex(r"\b(?:wast\w+|scrap|contingenc\w+|allowances?|uplift|overage|offcuts?)\b")
_TOTAL_QUANTITY = regex(r"total ?\(?(?:mass|weight|tonn\w+|t|kg|qty|quantity|volume|length)\b")
_DESCRIBES = regex(
    r"\b(?:recycl\w+|content|of total|previous|delivered|ordered|transactions|quotes|receipts"
    r"|attachments|meals|kwh|payment|card|terms)\b"
)
"""What a figure or a word may be said of, without bearing on the row's quantity."""
_UNIT = regex(r"units?(?: of measure\w*)?|uom")
_CURRENCY = regex(r"ccy|curr|currency")
_ENDS = regex(r"\b(?:finish\w*|until|till|to|ends?|ending|last|stops?|completion)\b")
_BOTH_WAYS = regex(r"\b(?:return|round[- ]?trip|(?:one|two|both)[- ]?ways?|single)\b")
_KEEPS_OUT = regex(r"\b(?:exclu\w+|omit\w*|ignore\w*|in scope|out of scope|counted|active)\b")
_IS_OUT = regex(
    r"(?:cancell?ed|deleted|void(?:ed)?|excluded|omitted|superseded|duplicate|removed|withdrawn"
    r"|rejected|obsolete|not (?:used|required))(?:[-(,:].*)?"
)
_CREDITS = regex(r"(?:credits?|refunds?|cr)(?: ?\(.*\)| amount)?")
_IS_CREDIT = regex(
    r"(?:purchase |supplier |vendor )?(?:cr|crn|credit|refund|reversal)(?: (?:note|memo))?"
)
_SIDE = regex(r"(?:d|dr|debit)[/ ]?(?:c|cr|credit)(?: \w+)?|sign")
_IS_RETURN = regex(
    r"(?:(?:super |off[- ]?peak |anytime |day |open |standard |economy |rail )+)?"
    r"(?:return|round[- ]?trip|rtn?)(?: trip| ticket)?"
)
_SAYS_WHEN = regex(r"\b(?:years?|fy|period|dates?|month|quarter)\b")
_QUARTER = regex(r"\W*\b[QH][1-4]\b\W*", re.IGNORECASE)
_SET_BY_SCENARIOS = ("epds", "factors", "blends", "parameters")
_ENTRIES_JUDGED = 2000


def doubt_about(
    header: str,
    frame: Frame,
    at: int,
    headers: Headers,
    cells: Mapping[str, Cells],
    context: Context,
) -> Doubt | None:
    title, fields = re.sub(r"[\s_.]+", " ", fold(header)).strip(), headers.schema.fields
    main = cells.get(headers.schema.quantity)
    values = list(dict.fromkeys(frame.values(at)))
    values = values[:: len(values) // _ENTRIES_JUDGED + 1]
    describes = _DESCRIBES.search(title)
    is_reference = MONEY.search(title) or _IDENTIFIES.search(title)
    is_unit_of_main = (_CURRENCY if "amount" in cells else _UNIT).fullmatch(title)
    if title == "scenario" and headers.schema.key in _SET_BY_SCENARIOS:
        return "so these rows hold in every case", "To change a figure in one, use Scenarios."
    doubt = (
        ("include" in fields and _keeps_out(title, values))
        or (not describes and _credits(title, values, main))
        or ("distance" in cells and _doubles(title, values, "trips" in fields))
        or (context.is_yearly and "year" in fields and _dates(title, values, cells, context))
        or ("end" in fields and _ends(title, values, cells, context))
        or (not is_reference and _units(values, at, cells, main if is_unit_of_main else None))
    )
    if doubt:
        return doubt
    near = None if headers.is_foreign else headers.near(header, set(cells), bool(is_reference))
    if near and (near.required or _could_hold(near, values)):
        return f'but it resembles "{near.header}"', "If that is what it means, rename it."
    # An amount of money has its quantity in it already.
    is_in_amount = "amount" in cells and title in ("qty", "quantity")
    if (
        "times" not in fields
        or describes
        or is_in_amount
        or (is_reference and not _ADDS_ON.search(title))
    ):
        return None
    counts = "Count" if "count" in fields else "Times"
    return (
        _multiplies(title, values, counts, fields.keys())
        or _adds_on(title, values, "Wastage" if "wastage" in fields else "Times")
        or (
            _whole_of(title, frame.column(at), main, counts)
            if main and "count" not in cells
            else None
        )
    )


def _could_hold(field: Field, values: Sequence[Value]) -> bool:
    if field.kind == "string" and not field.is_label and "enum" not in field.spec:
        return not all(isinstance(value, float) and value % 1 for value in values)
    return field.kind != "number" or bool(rough_numbers(values).any())


def _keeps_out(title: str, values: Sequence[Value]) -> Doubt | None:
    texts = [fold(text_of(value)) for value in values]
    is_flag = _KEEPS_OUT.search(title) and (
        name_key(title).startswith("exclude") or all(text in YES_OR_NO for text in texts)
    )
    if is_flag or any(map(_IS_OUT.fullmatch, texts)):
        return "so it keeps no row out", 'Enter "no" in a column headed Include.'
    return None


def _credits(title: str, values: Sequence[Value], main: Cells | None) -> Doubt | None:
    """Credits that are told apart here, while no quantity is negative though one may be."""
    if main is None or "minimum" in main.field.spec:
        return None
    is_column = _CREDITS.fullmatch(title) and rough_numbers(values).any()
    texts = {fold(text_of(value)) for value in values}
    is_flag = any(map(_IS_CREDIT.fullmatch, texts)) or (_SIDE.fullmatch(title) and len(texts) > 1)
    if (is_column or is_flag) and not (rough_numbers(main.values) < 0).any():
        return (
            "so a credit is taken off only where its own number is negative",
            "Enter each refund as a negative number, and then delete this column.",
        )
    return None


def _doubles(title: str, values: Sequence[Value], has_trips: bool) -> Doubt | None:
    texts = [fold(text_of(value)) for value in values]
    is_flag = _BOTH_WAYS.search(title) and any(text in (*YES_OR_NO, "r") for text in texts)
    if is_flag or any(map(_IS_RETURN.fullmatch, texts)):
        return (
            "so each distance counts as it stands, and is not doubled for a return",
            f"Enter 2 under {'Trips' if has_trips else 'Times'} where the way back is to be added, "
            "and then delete this column.",
        )
    return None


def _dates(
    title: str, values: Sequence[Value], cells: Mapping[str, Cells], context: Context
) -> Doubt | None:
    """Rows of several years would be added up as one year's."""
    dating = [c for c in cells.values() if c.field.key == "year" or c.field.kind == "date"]
    if any(any(column.values) for column in dating):
        is_split = context.year_start != NEW_YEAR and [c.field.key for c in dating] == ["year"]
        if is_split and all(re.fullmatch(MONTH, fold(text_of(value))) for value in values):
            return (
                "so each Year is taken as the reporting year that starts in it, whatever the month",
                'If they are calendar years, give each month with its year under "Date".',
            )
        return None
    values = [_QUARTER.sub("", value) if isinstance(value, str) else value for value in values]
    if not _SAYS_WHEN.search(title):
        values = [v for v in values if not isinstance(v, float) and not text_of(v).isdecimal()]
    elif "date" not in title:
        values = [value for value in values if not DAY_NUMBER.fullmatch(text_of(value))]
    found = [each[0] for value in values if (each := readings(value, context))]
    if len(found) <= len(values) / 2:
        return None
    first: date = min(reading.first for reading in found)
    last: date = max(reading.first for reading in found)
    if last - first < timedelta(365):
        return None
    return (
        f"so its rows are added up as one year's, though they run from {first.year} to {last.year}",
        'To have each year reported apart, head it "Date" or "Year".',
    )


def _ends(
    title: str, values: Sequence[Value], cells: Mapping[str, Cells], context: Context
) -> Doubt | None:
    """Dates beside a Start that has no End."""
    if "start" not in cells or "end" in cells or not _ENDS.search(title):
        return None
    if sum(bool(readings(value, context)) for value in values) <= len(values) / 2:
        return None
    return "so each row runs on from its Start", 'If that is when they stop, head it "End".'


def _units(
    values: Sequence[Value], at: int, cells: Mapping[str, Cells], main: Cells | None
) -> Doubt | None:
    """Units of a number that is read in another: that on their left, or else the `main` one."""
    texts = [text for text in map(text_of, values) if not names_no_unit(text)]
    if all(fold(text) in YES_OR_NO for text in texts):
        return None
    before = next(
        (c for c in cells.values() if c.index == at - 1 and c.field.kind == "number"), main
    )
    if not before:
        takers = [c for c in cells.values() if c.field.unit and not (c.units or c.header_unit)]
        before = next((c for c in takers if any(fits(c.field, text) for text in texts)), None)
    if not (
        before and texts and all(isinstance(v, str) for v in values) and all(map(is_unit, texts))
    ):
        return None
    used = before.units.values if before.units else [before.header_unit or before.field.unit or ""]
    known = set(map(_size_of, map(text_of, set(used))))
    # Unless its header says so, they are its units only if they are of that kind.
    kinds = {_size_of(text)[1] for text in (*map(text_of, set(used)), before.field.unit or "")}
    if before is not main and not all(_size_of(text)[1] in kinds for text in texts):
        return None
    if not (others := [text for text in texts if _size_of(text) not in known]):
        return None
    return (
        f"but it holds units, such as {quoted(others[0])}, "
        f"and {before.field.title} is read in another",
        f'If they are its units, head the column "{before.field.title} unit".',
    )


def _size_of(text: str) -> tuple[str, object]:
    """Return a size and a dimension, which are equal for "L" and "litres"."""
    with suppress(UnitError):
        return f"{unit(text).size:.12g}", unit(text).dimension
    return fold(text), None


def _multiplies(
    title: str, values: Sequence[Value], header: str, keys: Collection[str]
) -> Doubt | None:
    numbers = rough_numbers([v.strip("xX× ") if isinstance(v, str) else v for v in values])
    is_numeric = (numbers != 0).mean() > 0.5 and not any(isinstance(v, date) for v in values)
    if not is_numeric or set(numbers.tolist()) <= {0.0, 1.0}:
        return None
    is_plural = re.fullmatch(r"[a-z]{2,}[^su]s", title) and not _is_a_measure(title)
    is_whole = bool(((numbers % 1 == 0) & (numbers <= 1000)).all())
    counts_things = is_plural and is_whole and ("count" in keys or "trips" in keys)
    if _MULTIPLIES.search(title) or counts_things:
        return (
            "so each row counts once, but it looks as if it should multiply them",
            f'If it should, head it "{header}". If not, add "ref" to its header.',
        )
    return None


def _adds_on(title: str, values: Sequence[Value], header: str) -> Doubt | None:
    numbers = rough_numbers(values)
    is_share = "%" in title or bool((numbers < 1).all())
    if _ADDS_ON.search(title) and is_share and numbers.any():
        return "so nothing is added for it", f'To add it, enter it under "{header}".'
    return None


def _whole_of(title: str, column: Sequence[Value], main: Cells, header: str) -> Doubt | None:
    """A total that is several times the quantity, which is then that of one piece."""
    if not _TOTAL_QUANTITY.match(title):
        return None
    each, whole = rough_numbers(main.values), rough_numbers(column)
    counts = whole[each != 0] / each[each != 0]
    is_whole = np.allclose(counts, counts.round().clip(1), rtol=1e-3)
    # A thousand times throughout is the same quantity in a smaller unit.
    if is_whole and set(counts.round().tolist()) - {1, 1000}:
        return (
            f"but it is a whole number of times the {main.field.title} that is read",
            f'If it is the quantity, swap the two headers, or add a column "{header}".',
        )
    return None


def _is_a_measure(text: str) -> bool:
    """Whether it is a unit such as "miles", and not a word for things such as "turbines"."""
    return is_unit(text) and not unit(text).fits(unit("unit"))
