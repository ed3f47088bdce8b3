"""Dates, months and years, in the spellings that people use."""

import re
from calendar import monthrange
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import NamedTuple

from xlghg.common.names import fold
from xlghg.excel.grid import Value
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.cells import Context, Order, text_of
from xlghg.inputs.reading.findings import CellError, quoted
from xlghg.inputs.table import MONTHS, NEW_YEAR, DayMonth, Precision, spelt

# Narrow enough that a year which Excel took for a day number (2031 is in 1905) falls outside.
YEARS = range(1950, 2201)
DAY_NUMBER = regex(r"[0-9]{5}(?:\.[0-9]+)?")
"""What Excel shows of a date that has lost its format."""
_TIME_OF_DAY = regex(r"[t ]\d\d?:\d\d.*")
_FILLER = regex(r"(?<=\d)(?:st|nd|rd|th)\b|\bof\b|^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*")
_FINANCIAL = r"(?:fy|financial year|fiscal year)[- ']?"
_TWO_YEARS = regex(rf"(?:{_FINANCIAL})?([0-9]{{4}}|[0-9]{{2}})[-/]([0-9]{{4}}|[0-9]{{2}})")
_ONE_YEAR = regex(rf"{_FINANCIAL}([0-9]{{4}}|[0-9]{{2}})")


class Reading(NamedTuple):
    """One thing that a cell could mean: some days, with both ends included."""

    first: date
    last: date
    precision: Precision
    order: Order | None = None
    """Set where the day and the month are both numbers, and come before the year."""

    def __str__(self) -> str:
        period = spelt(self.first, self.precision)
        return f"the year {period}" if self.precision == "financial year" else period


def readings(value: Value, context: Context) -> list[Reading]:
    """Return all that a cell could mean as a date, earliest first. It may be nothing."""
    if isinstance(value, date):
        found = [_day(value.date() if isinstance(value, datetime) else value)]
    elif DAY_NUMBER.fullmatch(text := fold(text_of(value))):
        epoch = date(1904, 1, 1) if context.date1904 else date(1899, 12, 30)
        found = [_day(epoch + timedelta(int(text[:5])))]
    elif re.fullmatch(r"[12][0-9]{3}", text):
        found = [whole_year(int(text), context.year_start, "year")]
    elif re.fullmatch(r"[0-9]{4}[.,][0-9]+", text):
        found = []  # A number with decimals is no year and month.
    else:
        found = [*_financial_years(text, context.year_start), *_days_and_months(text)]
    return sorted((each for each in found if each.first.year in YEARS), key=lambda each: each[:2])


def only_reading(value: Value, found: list[Reading]) -> Reading:
    """Return what a cell means, or raise CellError if that is nothing or is in doubt."""
    text = quoted(text_of(value))
    if not found:
        raise CellError(
            f"{text} is not a date from {YEARS[0]} to {YEARS[-1]}.",
            "Enter a date such as 1 March 2031, or a year in a cell that is not formatted as a "
            "date.",
        )
    if found[0][:2] != found[-1][:2]:
        is_years = found[0].precision == found[-1].precision == "financial year"
        fix = "Write both years, as in 2024/25." if is_years else "Write the month's name."
        raise CellError(f"{text} could be {found[0]} or {found[-1]}.", fix)
    return found[0]


def proven_orders(found: Iterable[list[Reading]]) -> set[Order]:
    """Return the orders of day and month that these cells prove, as 25/03/2031 does."""
    return {each[0].order for each in found if len(each) == 1 and each[0].order}


def reads_both_ways(found: list[Reading]) -> bool:
    """Whether a cell is one day with its day first, and another with its month first."""
    return len(found) == 2 and bool(found[0].order) and found[0].first != found[1].first


def by_habit(found: list[Reading], context: Context) -> list[Reading]:
    """Return the two readings of such a cell, with the one that is usual in the country first."""
    habit = "month first" if context.country == "US" else "day first"
    return sorted(found, key=lambda each: each.order != habit)


def parse_day_month(value: Value, context: Context) -> DayMonth:
    """Read a day of the year, such as "1 April", or raise CellError.

    Excel turns that entry into a date in the current year, so a date's year is ignored.
    """
    text = text_of(value)
    found = readings(value, context)
    if not found and isinstance(value, str):
        found = _days_and_months(f"{fold(text)} 2001")
    days = sorted(
        {DayMonth(r.first.month, r.first.day) for r in found if "year" not in r.precision}
    )
    if len(days) > 1:
        raise CellError(
            f"{quoted(text)} could be {days[0]} or {days[1]}.", "Write the month's name."
        )
    if not days or days[0] == (2, 29):
        raise CellError(f"{quoted(text)} is not a day of every year.", "Enter one such as 1 April.")
    return days[0]


def whole_year(year: int, start: DayMonth, precision: Precision) -> Reading:
    return Reading(date(year, *start), date(year + 1, *start) - timedelta(1), precision)


def _day(day: date, order: Order | None = None) -> Reading:
    return Reading(day, day, "day", order)


def _financial_years(text: str, start: DayMonth) -> list[Reading]:
    """Some name a financial year for the year in which it starts, and some for the next."""
    years = []
    if (both := _TWO_YEARS.fullmatch(text)) and str(_in_full(both[1]) + 1).endswith(both[2]):
        years = [_in_full(both[1])]
    elif one := _ONE_YEAR.fullmatch(text):
        if start == NEW_YEAR and _in_full(one[1]) in YEARS:
            return [whole_year(_in_full(one[1]), start, "year")]
        years = [_in_full(one[1]) - 1, _in_full(one[1])]
    return [whole_year(year, start, "financial year") for year in years if year in YEARS]


def _in_full(year: str) -> int:
    return int(year) + (2000 if len(year) == 2 else 0)


def _days_and_months(text: str) -> list[Reading]:
    text = _FILLER.sub(" ", _TIME_OF_DAY.sub("", text))
    text = re.sub(r"^([0-9]{4})([0-9]{2})([0-9]{2})$", r"\1-\2-\3", text)
    spellings: list[tuple[str, str, str | None, Order | None]]
    match re.findall(r"[0-9]+|[^\W\d_]+", text):
        case [year, month] if len(year) == 4 and year.isdigit():
            spellings = [(year, month, None, None)]
        case [month, year] if len(year) == 4 or re.fullmatch(r"[a-z]+[-/' ]+[0-9]{2}", text):
            spellings = [(year, month, None, None)]
        case [year, month, day] if len(year) == 4 and year.isdigit():
            spellings = [(year, month, day, None)]
        case [first, second, year] if (first + second).isdigit():
            spellings = [(year, second, first, "day first"), (year, first, second, "month first")]
        case [first, second, year]:
            spellings = [(year, second, first, None), (year, first, second, None)]
        case _:
            spellings = []
    found = []
    for year, month, day_of_month, order in spellings:
        with suppress(ValueError, OverflowError):
            start = date(_in_full(year), _month(month), int(day_of_month or 1))
            end = start.replace(day=monthrange(start.year, start.month)[1])
            found.append(_day(start, order) if day_of_month else Reading(start, end, "month"))
    return found


def _month(word: str) -> int:
    names = enumerate(map(str.casefold, MONTHS), 1)
    return next((n for n, name in names if len(word) > 2 and name.startswith(word)), 0) or int(word)
