"""Where a sheet's table is: its header row, and the field and unit of each column."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import compress, filterfalse

import numpy as np
from numpy.typing import NDArray

from xlghg.common.names import fold
from xlghg.common.problems import Place
from xlghg.excel.grid import ExcelTable, Grid, Sparse, Value, entries
from xlghg.inputs.reading.cells import Cells, is_blank, text_of, texts_among
from xlghg.inputs.reading.headers import Heading
from xlghg.inputs.schemas import Field
from xlghg.inputs.table import Coverage


@dataclass
class Frame:
    """A table's place on its sheet. Rows and columns count from 1."""

    grid: Grid
    header_row: int
    headings: dict[int, Heading]
    titles: list[str]
    """Each column's header, as typed."""
    first_row: int
    """The row after the header, and after its units if they have a row."""
    rows: NDArray[np.int64] = field(init=False)
    """The rows below that are not empty."""
    beside: set[int] = field(init=False, default_factory=set)
    """The columns of other tables, which stand beside this one."""
    disowned: set[int] = field(init=False, default_factory=set)
    """The columns that bear a field's name, and hold something else."""
    coverage: Coverage = field(init=False)

    _columns: dict[int, Sequence[Value]] = field(init=False)
    _types: dict[int, set[type]] = field(init=False)
    _texts: dict[int, set[str]] = field(init=False, default_factory=dict)

    def __post_init__(self) -> None:
        below = filled_rows(self.grid, self.first_row)
        self.rows = np.array(below, dtype=np.int64)
        self.coverage = Coverage(self.header_row)
        columns = _transposed([self.grid.rows[row - 1] for row in below], len(self.titles))
        self._columns = dict(enumerate(columns, 1))
        self._types = {
            at: set(map(type, cells))
            for at, cells in self._columns.items()
            if isinstance(cells, list)
        }
        for at in (at for at, types in self._types.items() if types & {bool, int}):
            self._columns[at] = list(map(_plain, self._columns[at]))

    @property
    def keys(self) -> set[str]:
        return {heading.field.key for heading in self.headings.values()}

    @property
    def indexes(self) -> list[int]:
        """The table's own columns, whether they are read or not."""
        return [at for at in self._columns if at not in self.beside]

    @property
    def excel_table(self) -> ExcelTable | None:
        """The Excel table that has this header and the most of its columns."""
        headed = [t for t in self.grid.tables if self.header_row <= t.top < self.first_row]
        held = {t: sum(t.left <= at <= t.right for at in self.headings) for t in headed}
        return max(filter(held.get, held), key=held.__getitem__, default=None)

    def set_aside(self, columns: Sequence[int]) -> None:
        """Leave some columns to another table, with the rows that have no other entries."""
        self.beside.update(columns)
        self.headings = {at: h for at, h in self.headings.items() if at not in self.beside}
        self.leave_out(np.flatnonzero(~self.has_entry(self.indexes)).tolist())

    def disown(self, column: int) -> None:
        self.disowned.add(column)
        del self.headings[column]

    def leave_out(self, positions: Sequence[int]) -> None:
        if positions:
            kept = np.ones(len(self.rows), dtype=bool)
            kept[positions] = False
            self.rows = self.rows[kept]
            self._columns = {at: _kept(cells, kept) for at, cells in self._columns.items()}
            self._texts.clear()

    def put(self, position: int, column: int, value: Value) -> None:
        """Have a cell read as if it held another value."""
        if not isinstance(cells := self._columns[column], list):
            self._columns[column] = cells = list(cells)
        cells[position] = value
        self._texts.pop(column, None)
        self._types.pop(column, None)

    def place(self, column: int, row: int | None = None) -> Place:
        return Place(self.grid.name, row or self.header_row, column)

    def row_place(self, position: int) -> Place:
        """Return the cell at which to report something of a whole row."""
        return self.place(min(self.headings), int(self.rows[position]))

    def between(self, first: int, last: int) -> slice:
        """Return the positions of the rows from one of the sheet's rows to another."""
        return slice(*np.searchsorted(self.rows, (first, last + 1)).tolist())

    def column(self, index: int) -> Sequence[Value]:
        return self._columns[index]

    def values(self, index: int) -> list[Value]:
        """Return a column's entries, without its blanks."""
        return [cell for _, cell in entries(self._columns[index]) if not is_blank(cell)]

    def texts(self, index: int) -> set[str]:
        if index not in self._texts:
            is_numbers = self._types.get(index) == {float}
            self._texts[index] = set() if is_numbers else texts_among(self._columns[index])
        return self._texts[index]

    def has_entry(self, columns: Sequence[int]) -> NDArray[np.bool_]:
        """Return which rows have an entry in any of these columns."""
        found = np.zeros(len(self.rows), dtype=bool)
        for at in columns:
            blanks = self._blanks(at)
            if not blanks or found.all():
                return np.ones(len(self.rows), dtype=bool)
            found[[n for n, cell in entries(self._columns[at]) if cell not in blanks]] = True
        return found

    def _blanks(self, index: int) -> set[str]:
        """Return the texts in a column that show nothing."""
        texts = self.texts(index)
        suspects = (*filter(str.isspace, texts), *filterfalse(str.isascii, texts))
        return {*filter(is_blank, suspects), *texts & {""}}

    def filled(self, row: int) -> dict[int, Value]:
        """Return the entries that one of the sheet's rows has in this table, by column."""
        cells = ((index + 1, cell) for index, cell in entries(self.grid.rows[row - 1]))
        return {at: cell for at, cell in cells if at not in self.beside and not is_blank(cell)}

    def cells(
        self, index: int, of: Field, header_unit: str | None = None, *, is_tentative: bool = False
    ) -> Cells:
        """Return a column's cells, where a merged cell speaks for each row that it covers."""
        grid, values, rows = self.grid, list(self._columns[index]), self.rows.copy()
        for top, left, bottom, _ in grid.merged:
            if left == index and self.first_row <= top < bottom and top <= len(grid.rows):
                covered = self.between(top, bottom)
                values[covered] = [_plain(grid.rows[top - 1][index - 1])] * len(rows[covered])
                rows[covered] = top
        if blanks := {fold(word) for word in of.spec.get("x-blanks", ())}:
            values = ["" if isinstance(v, str) and fold(v) in blanks else v for v in values]
        in_percent = list(grid.percent_rows.get(index, ()))
        percent = np.isin(rows, in_percent) if in_percent else np.zeros(len(rows), dtype=bool)
        known = percent if grid.formats_known else None
        marked = {row: text for (row, at), text in grid.marked_text.items() if at == index}
        return Cells(of, grid.name, index, rows, values, known, header_unit, is_tentative, marked)


def filled_rows(grid: Grid, first: int, last: int | None = None) -> list[int]:
    rows = enumerate(grid.rows[first - 1 : last], first)
    if grid.rows and isinstance(grid.rows[0], Sparse):
        return [number for number, row in rows if entries(row)]
    return [number for number, row in rows if any(row) or row.count("") < len(row)]


def _transposed(rows: Sequence[Sequence[Value]], width: int) -> list[Sequence[Value]]:
    if rows and not isinstance(rows[0], Sparse):
        return list(map(list, zip(*rows, strict=True)))
    columns: dict[int, dict[int, Value]] = defaultdict(dict)
    for position, row in enumerate(rows):
        for index, cell in entries(row):
            columns[index][position] = _plain(cell)
    return [Sparse(len(rows), columns[index]) for index in range(width)]


def _kept(cells: Sequence[Value], kept: NDArray[np.bool_]) -> Sequence[Value]:
    if not isinstance(cells, Sparse):
        return list(compress(cells, kept.tolist()))
    moved = kept.cumsum() - 1
    return Sparse(int(kept.sum()), {int(moved[n]): cell for n, cell in entries(cells) if kept[n]})


def _plain(value: Value) -> Value:
    """TRUE becomes text, or it would pass for the number 1."""
    if isinstance(value, bool):
        return text_of(value)
    return float(value) if isinstance(value, int) else value
