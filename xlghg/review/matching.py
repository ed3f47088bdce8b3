"""Which row of one revision is which row of another, by content and never by position."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from xlghg.common.arrays import Positions, distinct
from xlghg.common.names import fold
from xlghg.inputs.schemas import Schema
from xlghg.inputs.table import DATE_COLUMNS, Column, Table
from xlghg.model.calendar import Calendar

_REMARKS = ("notes", "source")
"""Columns that say nothing of which row it is."""


class Amount(NamedTuple):
    number: float
    unit: str


class Side:
    """One revision's rows of one kind, over all its sheets of that kind."""

    def __init__(self, tables: Sequence[Table], calendar: Calendar, year: int | None) -> None:
        """With a year, only the rows of that year's inventory are taken."""
        self._parts = [(table, np.flatnonzero(calendar.rows_in(table, year))) for table in tables]
        self.sheets = [table.sheet for table, kept in self._parts for _ in kept]
        self.rows: list[int] = [n for t, kept in self._parts for n in t.rows[kept].tolist()]
        self.keys = {key for table in tables for key in table.columns}

    def __len__(self) -> int:
        return len(self.rows)

    def entries(self, key: str) -> list[Any]:
        entries: list[Any] = []
        for table, kept in self._parts:
            column = table.columns.get(key)
            entries += [None] * len(kept) if column is None else entries_of(column, kept)
        return entries


def entries_of(column: Column, positions: Positions) -> list[Any]:
    """Return what was entered: None for a blank, and a number with any unit of its own."""
    entries: list[Any] = column.values[positions].tolist()
    if column.field.kind == "date" and column.field.key in DATE_COLUMNS:
        return [column.period(at) or day for at, day in zip(positions, entries, strict=True)]
    if column.field.kind != "number":
        return entries
    blank = [None] * len(entries)
    units = blank if column.units is None else column.units[positions].tolist()
    names = blank if column.parameters is None else column.parameters[positions].tolist()
    implied = (None, column.field.unit)
    return [
        name if number != number else _entry(number, None if unit in implied else unit)
        for number, unit, name in zip(entries, units, names, strict=True)
    ]


def _entry(number: float, unit: str | None) -> float | Amount:
    # Spreadsheet programs keep 15 digits, and may round the last one either way.
    rounded = float(f"{number:.13g}")
    return Amount(rounded, unit) if unit else rounded


@dataclass
class Matching:
    """Pairs off the rows of one kind, from the most alike to the least."""

    schema: Schema
    old: Side
    new: Side
    ignored: Sequence[str] = ()

    @cached_property
    def entries(self) -> dict[str, list[Any]]:
        """Each column in use: the old rows' entries, then the new rows'."""
        keys = (self.old.keys | self.new.keys).difference(self.ignored)
        both = {
            key: self.old.entries(key) + self.new.entries(key)
            for key in self.schema.fields
            if key in keys
        }
        return {key: cells for key, cells in both.items() if cells.count(None) < len(cells)}

    @cached_property
    def codes(self) -> dict[str, Positions]:
        """The same, as numbers that are equal where the entries are."""
        return {key: distinct(cells)[1] for key, cells in self.entries.items()}

    @cached_property
    def naming(self) -> list[str]:
        """The columns whose text says what a row is."""
        return [key for key in self.schema.naming if key in self.entries]

    @cached_property
    def partners(self) -> Positions:
        """For each new row, the position of its old row, or -1."""
        split = len(self.old)
        partners = np.full(len(self.new), -1, dtype=np.intp)
        free = np.arange(split + len(self.new))
        free = self._pair(free, [codes[free] for codes in self.codes.values()], partners)
        # From here on, rows that are equally alike pair off in the order of their content.
        loose = {key: self._loose(key, free) for key in self.entries}
        if loose:
            free = free[np.lexsort([codes[free] for codes in reversed(loose.values())])]
        for keys in self._likenesses():
            if (free < split).all() or (free >= split).all():
                break
            filled = np.logical_or.reduce([loose[key][free] >= 0 for key in keys])
            rest = self._pair(free[filled], [loose[key][free[filled]] for key in keys], partners)
            free = free[~filled | np.isin(free, rest)]
        return partners

    def differing(self, key: str) -> NDArray[np.bool_]:
        """Return, for each new row, whether its old row has another entry in a column."""
        codes, paired = self.codes[key], self.partners >= 0
        differs: NDArray[np.bool_] = paired & (codes[self.partners] != codes[len(self.old) :])
        return differs

    def _likenesses(self) -> Iterator[list[str]]:
        """Yield sets of columns; rows that agree in one, and have no better match, are a pair."""
        keys = [key for key in self.entries if key not in _REMARKS]
        numbers = [key for key in keys if self.schema.fields[key].kind == "number"]
        texts = [key for key in keys if key not in numbers]
        tags = [key for key in texts if key not in self.naming]
        sets = [keys, *([k for k in keys if k != key] for key in (*numbers, *tags)), texts]
        sets += [[k for k in texts if k != key] for key in tags]
        sets += [self.naming, *([k for k in keys if k != key] for key in reversed(self.naming))]
        # A row's own label goes with it to another material, but a material alone names no row.
        sets += [[key] for key in self.naming[:1] if self.schema.fields[key].spec.get("x-label")]
        return (chosen for chosen in sets if chosen)

    def _loose(self, key: str, free: Positions) -> Positions:
        """Number the free rows' entries in their order, whatever their case. A blank is -1."""

        def rank(entry: Any) -> tuple[float, str]:
            if isinstance(entry, Amount):
                return entry
            return (entry, "") if isinstance(entry, float) else (0.0, fold(str(entry)))

        cells = [self.entries[key][position] for position in free.tolist()]
        ranks = {entry: rank(entry) for entry in set(cells) - {None}}
        order = {value: n for n, value in enumerate(sorted(set(ranks.values())))}
        codes = np.full(len(self.codes[key]), -1, dtype=np.intp)
        codes[free] = [-1 if entry is None else order[ranks[entry]] for entry in cells]
        return codes

    def _pair(
        self, free: Positions, columns: Sequence[Positions], partners: Positions
    ) -> Positions:
        """Pair the free rows that agree in some columns, and return those that are left."""
        group = np.zeros(len(free), dtype=np.intp)
        for codes in columns:
            group = pd.factorize(group * (codes.max(initial=0) + 2) + codes + 1)[0]
        is_new = free >= len(self.old)
        turn = pd.Series(group).groupby([group, is_new]).cumcount().to_numpy()
        key = group * len(free) + turn
        _, olds, news = np.intersect1d(key[~is_new], key[is_new], True, return_indices=True)
        old, new = free[~is_new][olds], free[is_new][news]
        partners[new - len(self.old)] = old
        return free[~np.isin(free, np.concatenate([old, new]))]
