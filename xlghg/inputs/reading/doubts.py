"""Signs that a column which is not read bears on the total."""

import re
from collections.abc import Mapping, Sequence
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
from xlghg.inputs.reading.measures import fits, is_like, is_unit, names_no_unit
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


class UnreadColumn:
    """A column of the user's own. Each test below returns its doubt, or None."""

    def __init__(
        self, frame: Frame, at: int, headers: Headers, cells: Mapping[str, Cells], context: Context
    ) -> None:
        """`cells` are the columns that are read."""
        self._at, self._headers, self._cells, self._context = at, headers, cells, context
        self._header = headers.unmapped[at] if headers.is_foreign else frame.titles[at - 1]
        self._title = re.sub(r"[\s_.]+", " ", fold(self._header)).strip()
        self._fields, self._main = headers.schema.fields, cells.get(headers.schema.quantity)
        self._column, different = frame.column(at), list(dict.fromkeys(frame.values(at)))
        self._values = different[:: len(different) // _ENTRIES_JUDGED + 1]
        self._texts = {fold(text_of(value)) for value in self._values}
        self._is_reference = bool(MONEY.search(self._title) or _IDENTIFIES.search(self._title))
        self._count_header = "Count" if "count" in self._fields else "Times"

    def doubt(self) -> Doubt | None:
        """Return the first sign that the column bears on the total."""
        if self._title == "scenario" and self._headers.schema.key in _SET_BY_SCENARIOS:
            return "so these rows hold in every case", "To change a figure in one, use Scenarios."
        tests = [self._keeps_out, self._credits, self._doubles, self._dates, self._ends]
        tests += [self._units, self._resembles]
        if self._may_scale():
            tests += [self._multiplies, self._adds_on, self._is_whole_quantity]
        return next(filter(None, (test() for test in tests)), None)

    def _may_scale(self) -> bool:
        title = self._title
        # An amount of money has its quantity in it already.
        is_in_amount = "amount" in self._cells and title in ("qty", "quantity")
        if "times" not in self._fields or _DESCRIBES.search(title) or is_in_amount:
            return False
        return not self._is_reference or bool(_ADDS_ON.search(title))

    def _keeps_out(self) -> Doubt | None:
        """A flag such as "Exclude?", or a status such as "Cancelled"."""
        is_flag = _KEEPS_OUT.search(self._title) and (
            name_key(self._title).startswith("exclude") or self._texts <= YES_OR_NO.keys()
        )
        if "include" in self._fields and (is_flag or any(map(_IS_OUT.fullmatch, self._texts))):
            return "so it keeps no row out", 'Enter "no" in a column headed Include.'
        return None

    def _credits(self) -> Doubt | None:
        """Credits that are told apart here, while no quantity is negative though one may be."""
        title, texts, main = self._title, self._texts, self._main
        if main is None or "minimum" in main.field.spec or _DESCRIBES.search(title):
            return None
        is_column = _CREDITS.fullmatch(title) and rough_numbers(self._values).any()
        is_side = _SIDE.fullmatch(title) and len(texts) > 1
        tells_apart = is_column or is_side or any(map(_IS_CREDIT.fullmatch, texts))
        if tells_apart and not (rough_numbers(main.values) < 0).any():
            return (
                "so a credit is taken off only where its own number is negative",
                "Enter each refund as a negative number, and then delete this column.",
            )
        return None

    def _doubles(self) -> Doubt | None:
        """Journeys that are marked as returns."""
        is_flag = _BOTH_WAYS.search(self._title) and self._texts & {*YES_OR_NO, "r"}
        if "distance" in self._cells and (is_flag or any(map(_IS_RETURN.fullmatch, self._texts))):
            return (
                "so each distance counts as it stands, and is not doubled for a return",
                f"Enter 2 under {'Trips' if 'trips' in self._fields else 'Times'} where the way "
                "back is to be added, and then delete this column.",
            )
        return None

    def _dates(self) -> Doubt | None:
        """Rows of several years would be added up as one year's."""
        context, cells = self._context, self._cells.values()
        if not (context.is_yearly and "year" in self._fields):
            return None
        dating = [c for c in cells if c.field.key == "year" or c.field.kind == "date"]
        if any(any(column.values) for column in dating):
            is_split = context.year_start != NEW_YEAR and [c.field.key for c in dating] == ["year"]
            if is_split and all(re.fullmatch(MONTH, text) for text in self._texts):
                return (
                    "so each Year is taken as the reporting year that starts in it, whatever the "
                    "month",
                    'If they are calendar years, give each month with its year under "Date".',
                )
            return None
        values = [_QUARTER.sub("", v) if isinstance(v, str) else v for v in self._values]
        if not _SAYS_WHEN.search(self._title):
            values = [v for v in values if not isinstance(v, float) and not text_of(v).isdecimal()]
        elif "date" not in self._title:
            values = [value for value in values if not DAY_NUMBER.fullmatch(text_of(value))]
        days = _days_if_dates(values, context)
        if not days or max(days) - min(days) < timedelta(365):
            return None
        return (
            "so its rows are added up as one year's, "
            f"though they run from {min(days).year} to {max(days).year}",
            'To have each year reported apart, head it "Date" or "Year".',
        )

    def _ends(self) -> Doubt | None:
        """Dates beside a Start that has no End."""
        lacks_end = "start" in self._cells and "end" in self._fields and "end" not in self._cells
        if lacks_end and _ENDS.search(self._title) and _days_if_dates(self._values, self._context):
            return "so each row runs on from its Start", 'If that is when they stop, head it "End".'
        return None

    def _units(self) -> Doubt | None:
        """Units of a number that is read in another: that on their left, or else the main one."""
        cells = self._cells.values()
        if self._is_reference or not all(isinstance(value, str) for value in self._values):
            return None
        texts = [text for text in map(text_of, self._values) if not names_no_unit(text)]
        if all(fold(text) in YES_OR_NO for text in texts) or not all(map(is_unit, texts)):
            return None
        is_for_main = (_CURRENCY if "amount" in self._cells else _UNIT).fullmatch(self._title)
        main = self._main if is_for_main else None
        left = (c for c in cells if c.index == self._at - 1 and c.field.kind == "number")
        bare = (c for c in cells if c.field.unit and not (c.units or c.header_unit))
        fitting = (c for c in bare if any(fits(c.field, text) for text in texts))
        if not (numbers := next(left, main) or next(fitting, None)):
            return None
        field = numbers.field
        used = numbers.units.values if numbers.units else [numbers.header_unit or field.unit or ""]
        known = {_size_of(text_of(value)) for value in set(used)}
        # Unless its header says so, they are its units only if they are of that kind.
        kinds = {kind for _, kind in (*known, _size_of(field.unit or ""))}
        if numbers is not main and not all(_size_of(text)[1] in kinds for text in texts):
            return None
        if not (others := [text for text in texts if _size_of(text) not in known]):
            return None
        return (
            f"but it holds units, such as {quoted(others[0])}, "
            f"and {field.title} is read in another",
            f'If they are its units, head the column "{field.title} unit".',
        )

    def _resembles(self) -> Doubt | None:
        """A header that is nearly one of ours, over entries that would suit it."""
        if self._headers.is_foreign:
            return None
        near = self._headers.near(self._header, set(self._cells), only_slips=self._is_reference)
        if near and (near.required or _could_hold(near, self._values)):
            return f'but it resembles "{near.header}"', "If that is what it means, rename it."
        return None

    def _multiplies(self) -> Doubt | None:
        """Numbers under a header such as "No. off" or "Turbines"."""
        title, values = self._title, self._values
        numbers = rough_numbers([v.strip("xX× ") if isinstance(v, str) else v for v in values])
        is_numeric = (numbers != 0).mean() > 0.5 and not any(isinstance(v, date) for v in values)
        if not is_numeric or set(numbers.tolist()) <= {0.0, 1.0}:
            return None
        is_plural = re.fullmatch(r"[a-z]{2,}[^su]s", title) and not _is_a_measure(title)
        is_whole = ((numbers % 1 == 0) & (numbers <= 1000)).all()
        counts_things = is_plural and is_whole and self._fields.keys() & {"count", "trips"}
        if _MULTIPLIES.search(title) or counts_things:
            return (
                "so each row counts once, but it looks as if it should multiply them",
                f'If it should, head it "{self._count_header}". If not, add "ref" to its header.',
            )
        return None

    def _adds_on(self) -> Doubt | None:
        """Shares under a header such as "Contingency"."""
        numbers = rough_numbers(self._values)
        is_share = "%" in self._title or (numbers < 1).all()
        if _ADDS_ON.search(self._title) and is_share and numbers.any():
            header = "Wastage" if "wastage" in self._fields else "Times"
            return "so nothing is added for it", f'To add it, enter it under "{header}".'
        return None

    def _is_whole_quantity(self) -> Doubt | None:
        """A total that is several times the quantity, which is then that of one piece."""
        if not self._main or "count" in self._cells or not _TOTAL_QUANTITY.match(self._title):
            return None
        each, whole = rough_numbers(self._main.values), rough_numbers(self._column)
        counts = whole[each != 0] / each[each != 0]
        is_whole = np.allclose(counts, counts.round().clip(1), rtol=1e-3)
        # A thousand times throughout is the same quantity in a smaller unit.
        if is_whole and set(counts.round().tolist()) - {1, 1000}:
            return (
                f"but it is a whole number of times the {self._main.field.title} that is read",
                "If it is the quantity, swap the two headers, "
                f'or add a column "{self._count_header}".',
            )
        return None


def _days_if_dates(values: Sequence[Value], context: Context) -> list[date]:
    """Return the first day of each entry that is a date, or nothing unless most of them are."""
    days = [found[0].first for value in values if (found := readings(value, context))]
    return days if len(days) > len(values) / 2 else []


def _could_hold(field: Field, values: Sequence[Value]) -> bool:
    if field.kind == "string" and not field.is_label and "enum" not in field.spec:
        return not all(isinstance(value, float) and value % 1 for value in values)
    return field.kind != "number" or bool(rough_numbers(values).any())


def _size_of(text: str) -> tuple[str, object]:
    """Return a size and a dimension, which are equal for "L" and "litres"."""
    with suppress(UnitError):
        return f"{unit(text).size:.12g}", unit(text).dimension
    return fold(text), None


def _is_a_measure(text: str) -> bool:
    """Whether it is a unit such as "miles", and not a word for things such as "turbines"."""
    return is_unit(text) and not is_like(text, "unit")
