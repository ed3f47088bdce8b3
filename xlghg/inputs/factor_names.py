"""The names in a column that lead to no factor: how much there is of each, and what it may be."""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from xlghg.common.names import fold, name_key
from xlghg.common.problems import Place, Problems, counted, did_you_mean, listed
from xlghg.common.units import UnitError, unit
from xlghg.inputs.choices import choices
from xlghg.inputs.schemas import Field, Schema
from xlghg.inputs.table import Table, runs_of
from xlghg.library import lookup

MOST_LISTED = 40
_MOST_RUNS = 200
"""This many runs of rows leave a message within what a cell of Excel holds."""
_MISSPELT = 0.75
_JARGON = {
    # What a bill calls a material by its grade or form. It only ever leads to a suggestion.
    "steel": r"\bs[2-6]\d\d|\b[a-f]h[34]\d\b|rebar|\bplate|\bchain",
    "concrete": r"\bc\d\d\b|grout",
    "rock": r"stone|rip.?rap",
    "glass reinforced plastic": r"\bg?[fg]rp\b|fib(re|er).?glass",
}


class FactorNames:
    """The factors that a name may stand for: the library's, and the workbook's own."""

    def __init__(self, tables: Sequence[Table]) -> None:
        self._own = {
            fold(name): name
            for table in tables
            if table.schema.key in ("factors", "blends", "epds") and "name" in table.columns
            for name in filter(None, table.columns["name"].values)
        }
        settings = (table.columns.get("factor_workbook") for table in tables)
        self._has_company = any(column and column.values[0] for column in settings)
        self._known: dict[str, bool] = {}

    def __contains__(self, name: str) -> bool:
        if name not in self._known:
            self._known[name] = fold(name) in self._own or lookup.knows(name)
        return self._known[name]

    def surely_lacks(self, name: str) -> bool:
        """A company's factor workbook is read later, and may have it."""
        return name not in self and not self._has_company

    def suggestions(self, name: str, column: Field) -> list[str]:
        """Return the column's choices that share the most words with a name, or a spelling."""
        from rapidfuzz import fuzz

        text = name.casefold()
        text += "".join(f" {word}" for word, jargon in _JARGON.items() if re.search(jargon, text))

        def likeness(choice: str) -> float:
            spelling = fuzz.ratio(fold(name), fold(choice)) / 100
            shared = len(_words(choice) & _words(text)) / max(len(_words(choice)), 1)
            return max(shared, spelling if spelling >= _MISSPELT else 0)

        offered = dict.fromkeys([*self._own.values(), *_offered(column)])
        return sorted(filter(likeness, offered), key=likeness, reverse=True)[:2]

    def how_to_fix(self, name: str, column: Field) -> str:
        return did_you_mean(self.suggestions(name, column), "Define it on the Factors sheet.")


@dataclass
class Stray:
    """A name that leads to no factor, and how much of it there is."""

    name: str
    place: Place
    rows: list[int] = field(default_factory=list)
    amounts: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    """By unit; every mass is in t."""

    def add(self, table: Table, position: int) -> None:
        self.rows.append(int(table.rows[position]))
        column = table.columns.get(table.schema.quantity)
        if column is None or column.units is None or math.isnan(amount := column.values[position]):
            return
        if (count := table.columns.get("count")) and not math.isnan(count.values[position]):
            amount *= count.values[position]
        text = column.units[position] or column.field.unit or ""
        try:
            self.amounts["t"] += amount * unit(text).to(unit("t"))
        except UnitError:
            self.amounts[text] += amount

    @property
    def size(self) -> tuple[float, float]:
        return self.amounts.get("t", 0), sum(self.amounts.values())

    def __str__(self) -> str:
        sizes = [
            f"{amount:,.10g} {text}".strip() for text, amount in self.amounts.items() if amount
        ]
        more = f" and {len(self.rows) - 1:,} more" if self.rows[1:] else ""
        return f'"{self.name}", {" and ".join(sizes) or "no quantity"} ({self.place.cell}{more})'


def find_strays(
    table: Table, factor: Field, known: FactorNames, renamed: Collection[int]
) -> list[Stray]:
    """Return the names that are neither mapped, excluded nor those of a factor."""
    names, included = table.columns[factor.key], table.included
    found: dict[str, Stray] = {}
    for position, name in enumerate(names.values):
        is_settled = not included[position] or int(table.rows[position]) in renamed
        if name and not is_settled and name not in known:
            found.setdefault(fold(name), Stray(name, names.place(position))).add(table, position)
    return list(found.values())


def factor_field(schema: Schema, mapped: Collection[Field]) -> Field | None:
    """Return the mapped column that names a factor, if there is one."""
    return next(
        (each for each in schema.fields.values() if each in mapped and _offered(each)), None
    )


def _offered(column: Field) -> list[str]:
    """Return the library's factors that a column's drop-down offers."""
    offered = choices(column)
    return list(map(str, offered.fixed)) if offered and offered.names_factors else []


def _words(text: str) -> set[str]:
    return {name_key(word) for word in re.findall(r"[^\W\d_]{3,}", text)}


def report_strays(
    strays: Sequence[Stray], column: Field, known: FactorNames, problems: Problems
) -> None:
    """List the names on a mapped sheet in one message."""
    if strays:
        place, entries = largest_first(strays, column, known)
        count = "1 name is" if len(strays) == 1 else f"{len(strays):,} names are"
        problems.error(
            place,
            f"{count} not mapped: {entries}.",
            'On the Mapping sheet, enter each under "Name", with its factor under "Means" or yes '
            'under "Exclude".',
        )


def largest_first(strays: Sequence[Stray], column: Field, known: FactorNames) -> tuple[Place, str]:
    """Return the largest one's cell, and a list in the order to work in, with masses first."""
    ordered = sorted(strays, key=lambda stray: stray.size, reverse=True)
    entries = [
        f"{stray}, perhaps {listed(near)}"
        if (near := known.suggestions(stray.name, column))
        else str(stray)
        for stray in ordered[:MOST_LISTED]
    ]
    if rest := ordered[MOST_LISTED:]:
        where = _all_rows(sorted({row for stray in rest for row in stray.rows}))
        entries.append(f"and {counted(len(rest), 'smaller one')}, in {where}")
    return ordered[0].place, "; ".join(entries)


def _all_rows(rows: Sequence[int]) -> str:
    """Write row numbers as "rows 2 to 45, 47"."""
    runs = runs_of(rows)
    more = f" and more down to {rows[-1]}" if runs[_MOST_RUNS:] else ""
    return f"{'rows' if rows[1:] else 'row'} {', '.join(runs[:_MOST_RUNS])}{more}"
