"""A first look at a table's numbers, to see which rows are sums of others."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlghg.common.arrays import distinct
from xlghg.common.limits import LARGEST_NUMBER
from xlghg.common.problems import Level
from xlghg.excel.grid import Value
from xlghg.inputs.reading.cells import text_of, texts_among
from xlghg.inputs.reading.findings import Mask
from xlghg.inputs.reading.frame import Frame
from xlghg.inputs.reading.numbers import decimal_marks, number_in
from xlghg.inputs.schemas import Field, Schema

Filled = Mapping[int, Value]
"""A row's entries, by column."""
Numbers = NDArray[np.float64]

ROUNDING = 1e-3
"""A printed total is rounded apart from its rows."""


class Verdict(NamedTuple):
    """What is said of a row that is not data, or that may not be."""

    reason: str | None
    """Why the row is left out, or None if it is counted."""
    column: int
    level: Level
    cause: str
    fix: str = ""


class Amounts:
    """The numbers of a frame's rows, and which of those rows are still taken for data."""

    def __init__(
        self, frame: Frame, schema: Schema, fields: Mapping[int, Field], columns: Sequence[int]
    ) -> None:
        self.frame, self.schema, self.fields = frame, schema, fields
        self.is_data: Mask = np.ones(len(frame.rows), dtype=bool)
        self.columns = columns
        """The columns that hold numbers."""
        main = [at for at in self.columns if fields[at].key == schema.quantity]
        self.main = min(main, key=lambda at: not frame.headings[at].by_title, default=0)
        """The column of the rows' main quantity, or 0 if there is none."""
        self.factors = [
            at
            for at, field in fields.items()
            if field.kind == "string" and field.key in schema.spec["properties"]
            if not {"x-label", "enum"} & field.spec.keys() and field.key != "unit"
        ]
        """The columns that name a factor, or something else that the row is calculated by."""
        self._codes: dict[int, NDArray[np.intp]] = {}
        self._numbers: dict[int, Numbers] = {}

    def of(self, column: int) -> Numbers:
        """Return a column's numbers, with 0 for whatever is none."""
        if column not in self._numbers:
            self._numbers[column] = rough_numbers(self.frame.column(column))
        return self._numbers[column]

    @property
    def quantities(self) -> Numbers:
        return self.of(self.main)

    def codes(self, column: int) -> NDArray[np.intp]:
        """Return a number for each row, which is the same where their entries are."""
        if column not in self._codes:
            self._codes[column] = distinct(self.frame.column(column))[1]
        return self._codes[column]

    def sums_by(self, column: int, rows: Mask) -> tuple[Numbers, Numbers]:
        """For each row, return the sum and the count of these rows that share its entry."""
        codes = self.codes(column)
        sums = np.bincount(codes, np.where(rows, self.quantities, 0.0))
        return sums[codes].astype(float), np.bincount(codes, rows)[codes].astype(float)

    def has_gaps(self, position: int) -> bool:
        """Whether a row lacks an entry that most rows have, be it a material or an invoice."""
        return any(self.frame.column(at)[position] == "" for at in self._usual)

    def is_confirmed(self, position: int) -> bool:
        """Whether the row's Include is filled in, which settles any doubt about counting it."""
        columns = (at for at, field in self.fields.items() if field.key == "include")
        return any(self.frame.column(at)[position] != "" for at in columns)

    def share_filled(self, *columns: int) -> float:
        """Return the share of the rows of data that have an entry in any of these columns."""
        return float(self.frame.has_entry(columns)[self.is_data].mean())

    def doubt(self, column: int, cause: str) -> Verdict:
        """Return the warning about a row that is counted, though it may be a total."""
        fix = "If it is a total, delete the row."
        if "include" in self.schema.fields:
            fix = 'Under a column Include, enter "no" if it is a total, and "yes" if it is data.'
        return Verdict(None, column, "warning", cause, fix)

    @cached_property
    def _usual(self) -> list[int]:
        # A column of the user's own, such as "Checked by", is often filled in here and there.
        least = {at: 0.5 if at in self.fields else 0.9 for at in self.frame.indexes}
        return [at for at in least if self.share_filled(at) > least[at]]


def row_text(filled: Filled) -> str:
    return " ".join(map(text_of, filled.values()))


def rough_numbers(cells: Sequence[Value]) -> Numbers:
    """Return some cells as numbers, with no regard to units, and with 0 for whatever is none."""
    if set(map(type, cells)) == {float}:
        numbers = np.array(list(cells), dtype=float)
    else:
        texts = texts_among(cells)
        mark = frozenset("," if decimal_marks(texts) == {","} else ".")
        read: dict[Value, float] = {t: n.value for t in texts if (n := number_in(t, mark))}
        numbers = np.array([c if type(c) is float else read.get(c, 0.0) for c in cells], float)
    return np.where(np.abs(numbers) <= LARGEST_NUMBER, numbers, 0.0)


def agree(own: Numbers | float, sums: Numbers | float, within: float = ROUNDING) -> Mask:
    return np.asarray((np.abs(own - sums) <= within * np.abs(own)) & (own != 0))
