"""Saying what is wrong with some rows, at the cell of each row where it is."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from numpy.typing import NDArray

from xlghg.common.problems import InputError, Level, Place, Problem, Problems, counted
from xlghg.common.units import UnitError
from xlghg.common.varying import Varying
from xlghg.expression import Expr
from xlghg.expression.nodes import Numbers
from xlghg.inputs.folder import FileError
from xlghg.inputs.schemas import Field
from xlghg.inputs.table import Table
from xlghg.library.factor import FactorError

MOST_REPEATS = 20
"""How many rows are named, one by one, for the same problem."""

Mask = NDArray[np.bool_] | np.bool_ | bool


class RowError(InputError):
    """Stops the calculation of some rows; it is reported at their cell in the given column."""

    def __init__(self, key: str, cause: str, fix: str) -> None:
        super().__init__(cause, fix)
        self.key = key


class Reported(Exception):
    """Stops the calculation of some rows, for a reason that is already reported elsewhere."""


class RowReporter(ABC):
    """Where some rows of a table are, and so where their problems go. `Rows` adds their values."""

    def __init__(self, table: Table, positions: NDArray[np.intp] | int) -> None:
        self.table, self.positions = table, np.atleast_1d(positions)
        self._first = int(self.positions[0])
        self.valid = bool(table.valid[self._first])
        self._mentioned: set[str | None] = set()
        """The columns that a check has looked at, whether or not it found anything."""
        self._varying: dict[str, Varying] = {}

    def __len__(self) -> int:
        return len(self.positions)

    @property
    @abstractmethod
    def problems(self) -> Problems: ...

    def field(self, key: str) -> Field:
        return self.table.schema.fields[key]

    def varying(self, key: str, names: Sequence[str]) -> Varying:
        """Return a name for each row as one text, which `report` fills in for its row."""
        self._varying[key] = Varying(self.field(key).title, names)
        return self._varying[key]

    def place(self, key: str | None, position: int = 0) -> Place:
        """Return a cell, or the row's first cell where the sheet has no such column."""
        row = int(self.positions[position])
        if key in self.table.columns:
            return self.table.columns[key].place(row)
        if self.table.schema.key == "project":
            return Place(self.table.sheet)
        first = min((column.index for column in self.table.columns.values()), default=1)
        return Place(self.table.sheet, int(self.table.rows[row]), first)

    def report(
        self,
        level: Level,
        key: str | None,
        cause: str | Callable[[int], str],
        fix: str = "",
        *,
        where: Mask = True,
    ) -> None:
        """Report a problem at each row where it holds. `cause` may depend on the row's position.

        A row that the reader has rejected has blanks for its bad cells, so nothing more is said.
        """
        if not self.valid:
            return
        self._mentioned.add(key)
        if not np.any(where):
            return
        found = np.flatnonzero(np.broadcast_to(where, len(self)))
        # A type or a factor stands once for each row that names it.
        found = found[np.unique(self.positions[found], return_index=True)[1]]
        named = found[: 1 if level == "note" else MOST_REPEATS].tolist()
        for position in named:
            text = cause if isinstance(cause, str) else cause(position)
            for name in self._varying.values():
                text = text.replace(name, name.each[position])
            if position == named[-1] and (more := len(found) - len(named)):
                last = self.place(key, int(found[-1])).row
                text += f" So it is on {counted(more, 'more row')}, down to row {last}."
            self.problems.add(Problem(level, self.place(key, position), text, fix))

    def at(self, expression: Expr | Numbers, position: int) -> float:
        """Return one row's value, for a message."""
        value = expression.value if isinstance(expression, Expr) else expression
        return float(np.broadcast_to(value, len(self))[position])

    def total(self, expression: Expr) -> float:
        """Return the sum of a figure over the rows, for a check or a message."""
        return float(np.broadcast_to(expression.value, len(self)).sum())

    @contextmanager
    def blaming(self, key: str) -> Iterator[None]:
        """Turn a problem with a unit, a published name or a file into one with this column."""
        try:
            yield
        except (UnitError, FactorError, FileError) as error:
            raise RowError(key, error.cause, error.fix) from None

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Report a RowError, and carry on after the block."""
        try:
            yield
        except RowError as error:
            self.report("error", error.key, error.cause, error.fix)
        except Reported:
            pass
