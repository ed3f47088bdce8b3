"""An input sheet once it has been read and validated: typed columns that know their cells."""

from collections.abc import Iterable
from dataclasses import dataclass
from dataclasses import field as default
from datetime import date
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlghg.common.problems import Place
from xlghg.inputs.schemas import Field, Schema

MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
MONTH = "|".join(("sept", *MONTHS, *(name[:3] for name in MONTHS))).lower()
"""A pattern for a month's name, once folded."""
DATE_COLUMNS = ("start", "end", "date", "year")
Precision = Literal["day", "month", "year", "financial year"]


class DayMonth(NamedTuple):
    """A day that every year has, such as the first of a reporting year."""

    month: int
    day: int

    def __str__(self) -> str:
        return f"{self.day} {MONTHS[self.month - 1]}"

    def year_of(self, day: date) -> int:
        """Return the year in which a date's reporting year began, if each begins on this day."""
        return day.year - ((day.month, day.day) < self)


NEW_YEAR = DayMonth(1, 1)


def runs_of(rows: Iterable[int]) -> list[str]:
    """Name each run among some row numbers: "4 to 9", "12"."""
    runs: list[list[int]] = []
    for row in rows:
        if runs and row - runs[-1][1] in (0, 1):
            runs[-1][1] = row
        else:
            runs.append([row, row])
    return [str(first) if first == last else f"{first} to {last}" for first, last in runs]


def spelt(first: date, precision: Precision) -> str:
    """Write the period that starts on a day: 1 March 2031, March 2031, 2031 or 2031/32."""
    year, month = first.year, MONTHS[first.month - 1]
    return {
        "day": f"{first.day} {month} {year}",
        "month": f"{month} {year}",
        "year": str(year),
        "financial year": f"{year}/{(year + 1) % 100:02}",
    }[precision]


Dates = np.recarray[Any, Any]
"""The days that each cell of a column stands for.

`first` and `last` are both included, and are NaT for a blank; `precision` is the `Precision` that
the cell was typed with, or None. "March 2031" is 31 days. A phase's "2031" on the Project sheet is
a calendar year. Elsewhere it is a reporting year, as "2031/32" is.
"""


@dataclass(frozen=True)
class Column:
    """One field's cells, with an entry in each array for each row of the table."""

    field: Field
    sheet: str
    index: int
    """The sheet's column, where 1 is A."""
    rows: NDArray[np.int64]
    """The sheet's row that each value is in: a merged cell's top row, or a setting's own."""
    values: NDArray[Any]
    """For a number, floats as entered, with NaN for a blank. For the other kinds, objects with
    None for a blank: trimmed text (a choice is spelt as in the schema), int, bool or date."""
    units: NDArray[np.object_] | None = None
    """For a number, the unit that the user gave it in, from the cell, the Unit column or the
    header. None is the field's own unit; 75 under a [%] header has the unit "%"."""
    live: NDArray[np.bool_] | None = None
    """For a number, whether the cell holds that very number, so that a formula can point at it."""
    parameters: NDArray[np.object_] | None = None
    """For a number, the parameter that was named in its place; the value there is NaN."""
    dates: Dates | None = None
    """For a date or a year, the days that it spans. Its value is the first day, or the year in
    which its reporting year starts."""
    rejected: NDArray[np.bool_] | None = None
    """For a number, whether it is blank only because the reader has refused it."""

    def place(self, position: int) -> Place:
        return Place(self.sheet, int(self.rows[position]), self.index, self.field.title)

    def period(self, position: int) -> str | None:
        """Spell a cell that stands for more than a day as it was meant: 2039, or March 2031."""
        if self.dates is None or (precision := self.dates["precision"][position]) in (None, "day"):
            return None
        return spelt(self.dates["first"][position].item(), precision)


@dataclass
class Coverage:
    """What became of the rest of a table's sheet, for a reviewer and for `GHG_Current`."""

    header_row: int
    left_out: dict[str, list[int]] = default(default_factory=dict)
    """The rows below the header that are not data, by the reason."""
    read: list[int] = default(default_factory=list)
    """The columns that have entries and are read."""
    unread: list[int] = default(default_factory=list)
    """The columns that have entries and are not read."""
    own_total: tuple[int, float] | None = None
    """The row and the value of the sheet's own total of its main quantity."""
    deciding: set[int] = default(default_factory=set)
    """The columns whose very numbers decided which rows or columns are read."""
    sums: list[tuple[int, int]] = default(default_factory=list)
    """The row and column of each cell whose formula keeps its row out."""


@dataclass(frozen=True)
class Table:
    """The rows of one sheet that hold data. The Project sheet is a table of one row."""

    schema: Schema
    sheet: str
    rows: NDArray[np.int64]
    columns: dict[str, Column]
    """By field key; a column that the sheet lacks is absent."""
    valid: NDArray[np.bool_]
    """False for a row that the reader has reported an error in."""
    coverage: Coverage | None = None
    """None for the settings, and for a table that no sheet of the user's holds."""

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def included(self) -> NDArray[np.bool_]:
        """The rows that do not say no under Include."""
        include = self.columns.get("include")
        return np.not_equal(include.values, False) if include else np.ones(len(self), dtype=bool)
