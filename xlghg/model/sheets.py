"""A workbook's tables as rows, for an equation that refers to another sheet."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from xlghg.common.arrays import combinations, grouped
from xlghg.common.names import fold
from xlghg.inputs.table import DATE_COLUMNS, Table
from xlghg.model.editing import included
from xlghg.model.row_dates import is_datable
from xlghg.model.rows import Context, Rows

Made = TypeVar("Made")


class Sheets:
    """Gives the included rows of any sheet: one by one, in batches, or by their Name."""

    def __init__(self, tables: Sequence[Table], context: Context) -> None:
        self.tables, self._context = tables, context
        self._indexes: dict[str, dict[str, list[Rows]]] = {}
        self._made: dict[Callable[[Sheets], Any], Any] = {}

    def once(self, make: Callable[["Sheets"], Made]) -> Made:
        """Return what `make` works out from these sheets, calling it only the first time."""
        if make not in self._made:
            self._made[make] = make(self)
        made: Made = self._made[make]
        return made

    def row(self, table: Table, position: int) -> Rows:
        return Rows(self._context, table, position)

    def tables_of(self, key: str) -> list[Table]:
        return [table for table in self.tables if table.schema.key == key]

    def batches(self, table: Table) -> Iterator[Rows]:
        """Yield a table's included rows, in sets that share one equation."""
        return (Rows(self._context, table, batch) for batch in alike(table, included(table)))

    def all_batches(self, key: str) -> Iterator[Rows]:
        """Yield the batches of every table of one kind."""
        return (rows for table in self.tables_of(key) for rows in self.batches(table))

    def each(self, key: str) -> list[Rows]:
        """Return the included rows of one kind of sheet, one by one."""
        return [row for table in self.tables_of(key) for row in self.rows_of(table)]

    def each_valid(self, key: str) -> list[Rows]:
        """Return those of `each` that the reader has not rejected."""
        return [row for row in self.each(key) if row.valid]

    def rows_of(self, table: Table | None) -> list[Rows]:
        if table is None:
            return []
        return [self.row(table, position) for position in np.flatnonzero(included(table)).tolist()]

    def by_name(self, key: str) -> Mapping[str, Sequence[Rows]]:
        """Return the rows of one kind of sheet by the folded text of their Name."""
        if key not in self._indexes:
            self._indexes[key] = self.index(self.tables_of(key))
        return self._indexes[key]

    def named_by(self, rows: Rows, key: str, sheet: str) -> Rows | None:
        """Return the row of a sheet that a column names: one for each row, if they differ in it."""
        index, names = self.by_name(sheet), rows.labels(key)
        first = index.get(fold(rows.get(key) or ""), [None])[0]
        if first is None or names is None or not rows.differ_in(key):
            return first
        positions = [index[fold(name)][0].positions[0] for name in names.tolist()]
        return Rows(self._context, first.table, np.array(positions))

    def index(self, tables: Sequence[Table]) -> dict[str, list[Rows]]:
        index: dict[str, list[Rows]] = {}
        for table in tables:
            for row in self.rows_of(table):
                if row.has("name"):
                    index.setdefault(fold(row.get("name")), []).append(row)
        return index


def alike(
    table: Table,
    chosen: NDArray[np.bool_],
    aspects: Sequence[NDArray[Any]] = (),
    instead: Mapping[str, NDArray[Any]] | None = None,
) -> list[NDArray[np.intp]]:
    """Split a table's chosen rows into sets that share one equation, in order of appearance.

    Rows are also kept apart where they differ in any of the `aspects`. A column's entry in
    `instead` is compared in place of its own values.
    """
    aspects, dates = [*aspects], DATE_COLUMNS if is_datable(table) else ()
    for key, column in table.columns.items():
        if instead and key in instead:
            aspects.append(instead[key])
        elif key in dates:
            aspects.append(column.values.astype(bool))
        elif not column.field.spec.get("x-label"):
            is_number = column.field.kind == "number"
            aspects.append(np.isnan(column.values) if is_number else column.values)
            aspects += [a for a in (column.units, column.live, column.parameters) if a is not None]
    return grouped(np.flatnonzero(chosen), combinations([table.valid, *aspects])[chosen])


def of_year(definitions: Sequence[Rows], rows: Rows) -> list[Rows]:
    """Return the definitions for the year of some rows or, if there are none, those of no year."""
    dated = [row for row in definitions if row.get("year") == rows.get("year")]
    return dated or [row for row in definitions if not row.has("year")]
