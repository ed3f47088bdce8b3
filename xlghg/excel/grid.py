"""A workbook's cells, whether they came from a file or from the open book."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import NamedTuple, overload


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds something but has no value: never to be taken for a blank."""

    error: str | None
    """Excel's error, such as #REF!, or None for a formula that has no saved value."""


Temporal = date | datetime | time | timedelta
"""What Excel holds as a number of days."""
Value = str | float | bool | Temporal | Unreadable
"""A blank cell is the empty string."""
RowRange = tuple[int, int]
"""A first and a last row."""


class ExcelTable(NamedTuple):
    """A range that was made a table with Insert > Table, with its header and any totals row."""

    top: int
    left: int
    bottom: int
    right: int
    has_totals: bool = False
    name: str = ""


class Sparse(Sequence[Value]):
    """A row or column that is mostly blank, and holds only its entries."""

    __slots__ = ("entries", "length")

    def __init__(self, length: int, entries: dict[int, Value]) -> None:
        self.length, self.entries = length, entries

    def __len__(self) -> int:
        return self.length

    def __iter__(self) -> Iterator[Value]:
        cells: list[Value] = [""] * self.length
        for index, value in self.entries.items():
            cells[index] = value
        return iter(cells)

    @overload
    def __getitem__(self, index: int) -> Value: ...
    @overload
    def __getitem__(self, index: slice) -> list[Value]: ...
    def __getitem__(self, index: int | slice) -> Value | list[Value]:
        if isinstance(index, slice):
            return list(self)[index]
        return self.entries.get(range(self.length)[index], "")


def entries(cells: Sequence[Value]) -> Iterable[tuple[int, Value]]:
    """Return the index and value of each cell in a row or column that is not empty."""
    if isinstance(cells, Sparse):
        return cells.entries.items()
    return [(index, cell) for index, cell in enumerate(cells) if cell != ""]


@dataclass
class Grid:
    """One sheet. Rows and columns count from 1, so `rows[0][0]` is A1; rows are equally long."""

    name: str
    rows: Sequence[Sequence[Value]]
    percent_rows: Mapping[int, Set[int]] = field(default_factory=dict)
    """For each column, the rows whose numbers are shown as percentages."""
    hidden_rows: Set[int] = frozenset()
    merged: Sequence[tuple[int, int, int, int]] = ()
    """Top, left, bottom and right of each merged range."""
    struck_rows: Mapping[int, Set[int]] = field(default_factory=dict)
    """For each column, the rows whose entries are struck through."""
    suffixes: Mapping[int, Mapping[str, Set[int]]] = field(default_factory=dict)
    """For each column, the words that number formats add, such as kg, and their rows."""
    formats_known: bool = True
    """False where `percent_rows` could not be found out."""
    first_unread: tuple[int, int] | None = None
    """The row and column of the first entry that lies too far to the right to be read."""
    tables: Sequence[ExcelTable] = ()
    sums: Mapping[tuple[int, int], Sequence[RowRange]] = field(default_factory=dict)
    """By row and column, each cell whose formula only adds up these rows of its own column."""
    marked_text: Mapping[tuple[int, int], str] = field(default_factory=dict)
    """By row and column, the rest of each text that is partly struck through, raised or lowered."""


@dataclass
class Book:
    """A workbook whose sheets are read when they are asked for."""

    sheets: Sequence[str]
    """The names of the user's worksheets, in order, without the result sheets."""
    grid: Callable[[str], Grid]
    """Reads a worksheet by its name, a result sheet too."""
    results: Mapping[str, str] = field(default_factory=dict)
    """The result sheets of an earlier run: each one's role, and what it is called now."""
    other_sheets: Sequence[str] = ()
    """Chart sheets and the like, whose names are taken."""
    date1904: bool = False
    cannot_take_results: str | None = None
    """Why results must go to a separate file, if they must."""
    warnings: Sequence[str] = ()
    """What casts doubt on the whole file."""
    hidden_sheets: Set[str] = frozenset()
