"""Which rows are calculated together, though each names a type or a factor of its own.

An equation costs as much to build for one row as for twenty, so a sheet with thousands of names
would be slow. Where their definitions differ only in their numbers, one equation serves them all:
it reads a column of the definitions' cells, in which a cell stands once for each row that names it.
"""

from collections.abc import Callable, Hashable
from itertools import count

import numpy as np
from numpy.typing import NDArray

from xlghg.common.arrays import distinct
from xlghg.common.names import fold
from xlghg.inputs.table import Table
from xlghg.library import craft
from xlghg.model.editing import included
from xlghg.model.sheets import Sheets, alike

MOST_NAMES = 50
"""With no more rare names than this in a column, each keeps an equation of its own."""
RARE = 20
"""A name with more rows than this stays apart, so that Monte Carlo multiplies their sum by its
draw, and not each of them."""

_TYPES = {"vessels": "vessel", "helicopters": "helicopter"}
_FACTORS = {"materials": "material", "activities": "factor"}
StandIns = dict[str, NDArray[np.intp]]
"""For a column, what tells its rows apart in place of its names."""


def of_types(table: Table, sheets: Sheets) -> StandIns:
    """Gather craft of the user's own types, and those of no type. The library's stay apart."""
    if (key := _TYPES.get(table.schema.key)) is None:
        return {}
    return _stand_ins(table, key, sheets, f"{key}_types", lambda name: not craft.find(key, name))


def of_factors(table: Table, sheets: Sheets, is_plain: Callable[[str], bool]) -> StandIns:
    """Gather rows on plain factors. In scopes 1 and 2, energy is counted factor by factor."""
    key, scope = _FACTORS.get(table.schema.key), table.columns.get("scope")
    if key is None:
        return {}
    apart = None if scope is None else (scope.values == 1) | (scope.values == 2)
    return _stand_ins(table, key, sheets, "factors", is_plain, apart)


def _stand_ins(
    table: Table,
    key: str,
    sheets: Sheets,
    defining: str,
    may_join: Callable[[str], bool],
    apart: NDArray[np.bool_] | None = None,
) -> StandIns:
    if key not in table.columns or len(table) <= MOST_NAMES:
        return {}
    names, codes = distinct(table.columns[key].values)
    uses = np.bincount(codes[included(table)], minlength=len(names)).tolist()
    rare = [code for code, name in enumerate(names) if name and 0 < uses[code] <= RARE]
    if len(rare) <= MOST_NAMES:
        return {}
    shapes, defined = _shapes(sheets, defining), sheets.by_name(defining)
    joined = np.arange(len(names))
    for code in (code for code in rare if may_join(names[code])):
        row = defined.get(fold(names[code]), [None])[0]
        joined[code] = len(names) + (shapes[row.table.sheet, row.positions[0]] if row else 0)
    return {key: joined[codes] if apart is None else np.where(apart, codes, joined[codes])}


def _shapes(sheets: Sheets, defining: str) -> dict[Hashable, int]:
    """Number the definitions from 1, alike where only their names and numbers differ."""
    numbers = count(1)
    return {
        (table.sheet, position): number
        for table in sheets.tables_of(defining)
        for batch in alike(table, included(table), instead={"name": np.zeros(len(table))})
        for number in [next(numbers)]
        for position in batch.tolist()
    }
