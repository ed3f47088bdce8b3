"""A workbook's tables as rows, for an equation that refers to another sheet."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from xlghg.common.names import fold
from xlghg.inputs.table import Table
from xlghg.model.editing import included
from xlghg.model.rows import Context, Rows, alike

Made = TypeVar("Made")


class Sheets:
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


def of_year(definitions: Sequence[Rows], rows: Rows) -> list[Rows]:
    """Return the definitions for the year of some rows or, if there are none, those of no year."""
    dated = [row for row in definitions if row.get("year") == rows.get("year")]
    return dated or [row for row in definitions if not row.has("year")]
