"""The rows that are bills for a period, by the meter that they are for."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from xlghg.common.arrays import Positions, distinct
from xlghg.common.names import fold
from xlghg.common.problems import Place
from xlghg.inputs.table import Table
from xlghg.model.editing import included
from xlghg.model.project import Project
from xlghg.model.row_dates import Given, RowDates
from xlghg.model.timing import Days

_Periods = tuple[Positions, Days, Days]
_SERIAL = re.compile(r"(?:\D*\d){6}")
"""A number this long is one meter's wherever it is. Many sites have a "Main" or an "M1"."""


class Bill(NamedTuple):
    first: int
    last: int
    """As ordinals, both included."""
    quantity: float
    site: str
    table: Table
    position: int

    @property
    def place(self) -> Place:
        columns = self.table.columns
        return (columns.get("start") or columns["date"]).place(self.position)

    def lies_within(self, other: "Bill") -> bool:
        return other.first <= self.first and self.last <= other.last


class Meter(NamedTuple):
    kind: str
    fuel: str
    site: str
    """Empty where the number alone says which meter it is."""
    name: str
    register: str
    is_numbered: bool
    """Whether it is named under Meter. If not, its rows only share a Description or a Site."""


class Supply(NamedTuple):
    """One meter's bills in order, without those that a credit has cancelled."""

    meter: Meter
    bills: list[Bill]
    adjustments: list[Bill]
    """The credits that cancel no bill, and so only reduce one."""

    @property
    def first(self) -> int:
        return self.bills[0].first

    @property
    def last(self) -> int:
        return max(bill.last for bill in self.bills)

    @property
    def site(self) -> str:
        return self.bills[-1].site


def supplies(project: Project) -> list[Supply]:
    """Return each meter that the workbook has bills for, from all of its sheets."""
    tables = [table for table in project.tables if table and "meter" in table.schema.fields]
    periods = [_periods(table, project.calendar.dates(table)) for table in tables]
    if not any("meter" in table.columns for table in tables):
        periods = _without_lone(tables, periods)
    named = [_meters(table, at) for table, (at, _, _) in zip(tables, periods, strict=True)]
    counts = Counter(meter for meters in named for meter in meters)
    # With no meter named, a lone bill has none to be held against, and there may be very many.
    least = 1 if any(meter and meter.is_numbered for meter in counts) else 2
    found: dict[Meter, list[Bill]] = {}
    for table, (positions, firsts, lasts), meters in zip(tables, periods, named, strict=True):
        kept = [n for n, meter in enumerate(meters) if meter and counts[meter] >= least]
        bills = _bills(table, positions[kept], firsts[kept], lasts[kept])
        for meter, bill in zip(filter(None, (meters[n] for n in kept)), bills, strict=True):
            found.setdefault(meter, []).append(bill)
    return [supply for supply in map(_netted, found, found.values()) if supply.bills]


def _without_lone(tables: Sequence[Table], periods: Sequence[_Periods]) -> list[_Periods]:
    """Drop early the rows whose Description no other has, as every row's may be."""
    texts = [
        _folded(table, "description", own[0]) for table, own in zip(tables, periods, strict=True)
    ]
    counts = Counter(chain.from_iterable(texts))
    kept = (np.array([not text or counts[text] > 1 for text in own], dtype=bool) for own in texts)
    return [(at[k], first[k], last[k]) for (at, first, last), k in zip(periods, kept, strict=True)]


def _bills(table: Table, positions: Positions, firsts: Days, lasts: Days) -> Iterator[Bill]:
    column = table.columns.get(table.schema.spec["x-quantity"])
    quantities = column.values[positions] if column else np.full(len(positions), np.nan)
    columns = (each.tolist() for each in (positions, firsts, lasts, quantities))
    sites = _folded(table, "site", positions)
    for at, first, last, quantity, site in zip(*columns, sites, strict=True):
        yield Bill(first.toordinal(), last.toordinal(), quantity, site, table, at)


def _periods(table: Table, dates: RowDates) -> _Periods:
    """Return the rows that are bills for a period, with the first and last day of each."""
    first, last = dates.first, dates.last
    is_day = (dates.given == Given.DATE) & (first == last)
    meters = table.columns.get("meter")
    is_metered = meters.values.astype(bool) if meters else np.zeros(len(table), dtype=bool)
    if meters and _stand_for_months(first[is_day]):
        months = first.astype("datetime64[M]")
        is_day &= is_metered
        first = np.where(is_day, months.astype("datetime64[D]"), first)
        last = np.where(is_day, (months + 1).astype("datetime64[D]") - 1, last)
    is_month = (dates.given == Given.DATE) & (first < last)
    if "fuel" in table.schema.fields:
        # Fuel with no meter is delivered when it is needed, and not in every month.
        is_month &= is_metered
    is_period = is_month | (dates.given == Given.START_AND_END)
    positions = np.flatnonzero(is_period & (first <= last) & included(table) & table.valid.all())
    return positions, first[positions], last[positions]


def _stand_for_months(days: Days) -> bool:
    """Whether some single days are a run of months, each given by its first or its last day.

    Excel turns a typed "Jan 2024" into its first day, and some exports give the last.
    """
    days = np.unique(days)
    months = days.astype("datetime64[M]")
    are_ends = (days == months).all() or (days + 1 == months + 1).all()
    return bool(len(days) > 2 and are_ends and np.median(np.diff(months).astype(int)) == 1)


def _meters(table: Table, positions: Positions) -> list[Meter | None]:
    def meter(fuel: str, site: str, number: str, description: str, register: str) -> Meter | None:
        if _SERIAL.match(number) and "times" not in table.columns:
            site, number = "", re.sub(r"\W", "", number)
        name = number or description
        found = Meter(table.schema.key, fuel, site, name, register, bool(number))
        return found if name or site else None

    keys = ("fuel", "site", "meter", "description", "register")
    different, codes = distinct([*zip(*(_folded(table, k, positions) for k in keys), strict=True)])
    meters = [meter(*texts) for texts in different]
    return [meters[code] for code in codes.tolist()]


def _folded(table: Table, key: str, positions: Positions) -> list[str]:
    if (column := table.columns.get(key)) is None:
        return [""] * len(positions)
    texts = column.values[positions].tolist()
    # Every row may have a description of its own, and `fold` is too slow for that.
    plain = str.casefold if key == "description" else fold
    folded = {text: plain(text or "") for text in set(texts)}
    return [folded[text] for text in texts]


def _netted(meter: Meter, rows: Sequence[Bill]) -> Supply:
    """Set a meter's credits, which are its negative rows, against its bills."""
    bills = sorted((bill for bill in rows if not bill.quantity < 0), key=lambda bill: bill[:2])
    adjustments = []
    for credit in (bill for bill in rows if bill.quantity < 0):
        cancelled = _cancelled(credit, [bill for bill in bills if bill.lies_within(credit)])
        bills = [bill for bill in bills if not any(bill is each for each in cancelled)]
        if not cancelled:
            adjustments.append(credit)
    return Supply(meter, bills, adjustments)


def _cancelled(credit: Bill, within: Sequence[Bill]) -> Sequence[Bill]:
    """Return what a credit takes back in full: one bill, or the first for each period."""
    originals = list({bill[:2]: bill for bill in reversed(within)}.values())
    # One for the credit's own period is then what replaces them.
    shorter = [bill for bill in originals if bill[:2] != credit[:2]]
    for bills in (*([bill] for bill in within), shorter):
        if math.isclose(sum(bill.quantity for bill in bills), -credit.quantity):
            return bills
    return []
