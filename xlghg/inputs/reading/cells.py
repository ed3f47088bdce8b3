"""One field's cells as they stand in the sheet, before they are given a type."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from dataclasses import field as default
from datetime import date, datetime, time
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from xlghg.common.arrays import Positions, distinct
from xlghg.common.problems import Place
from xlghg.common.units import Country, UnitError
from xlghg.excel.grid import Sparse, Unreadable, Value
from xlghg.inputs.reading.findings import CellError, Findings, Mask
from xlghg.inputs.schemas import Field
from xlghg.inputs.table import NEW_YEAR, Column, DayMonth

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")
Order = Literal["day first", "month first"]

_INVISIBLE = str.maketrans(dict.fromkeys("\u200b\u200e\u200f\ufeff\u00ad"))


class Parameter(NamedTuple):
    name: str
    value: float
    unit: str | None


@dataclass(frozen=True)
class Context:
    """What the rest of the workbook says about how to read a cell."""

    country: Country = "UK"
    decimal_marks: frozenset[str] = frozenset()
    parameters: Mapping[str, Parameter] = default(default_factory=dict)
    """By folded name."""
    date1904: bool = False
    is_yearly: bool = False
    """Whether each year is an inventory of its own."""
    year_start: DayMonth = NEW_YEAR
    date_order: Order | None = None
    """How 01/02/2031 is read, where the user has said."""
    date_texts: frozenset[str] = frozenset()
    """The texts in all of one sheet's date columns, so that End can settle how Start is read."""


@dataclass(frozen=True)
class Cells:
    field: Field
    sheet: str
    index: int
    rows: NDArray[np.int64]
    values: Sequence[Value]
    percent: Mask | None
    """Which are shown as percentages; None if the kind of file does not tell."""
    header_unit: str | None = None
    is_tentative: bool = False
    """Whether they may be the user's own, about something else, and so may cause no error."""
    marked_text: Mapping[int, str] = default(default_factory=dict)
    """By row, the rest of each text that is partly struck through, raised or lowered."""
    units: "Cells | None" = None
    """The Unit column beside them."""
    derived: Mask | None = None
    """Which values were worked out from their cells, so that no formula can point at them."""

    @property
    def is_empty(self) -> bool:
        return all(is_blank(value) for value in self.values if value != "")

    def place(self, position: int) -> Place:
        return Place(self.sheet, int(self.rows[position]), self.index, self.field.title)

    def take(self, positions: list[int] | Positions) -> "Cells":
        """Return some of the cells, with their units."""
        kept = np.asarray(positions, dtype=np.intp)
        return replace(
            self,
            rows=self.rows[kept],
            values=[self.values[position] for position in kept.tolist()],
            percent=None if self.percent is None else self.percent[kept],
            units=self.units and self.units.take(kept),
        )

    def column(self, values: NDArray[Any], **details: Any) -> Column:
        """Return what these cells were read as. The `details` are those of `Column`."""
        return Column(self.field, self.sheet, self.index, self.rows, values, **details)


def text_of(value: Value) -> str:
    """Return a cell as trimmed text: 21001, not 21001.0."""
    match value:
        case str():
            return (value if value.isascii() else value.translate(_INVISIBLE)).strip()
        case bool():
            return str(value).upper()
        case float():
            return f"{value:.15g}"
        case Unreadable():
            return value.error or "a formula"
        case datetime() if value.time() == time():
            return value.date().isoformat()
        case date():
            return value.isoformat()
    return str(value)


def is_blank(value: Value) -> bool:
    return isinstance(value, str) and not (value and text_of(value))


def texts_among(values: Sequence[Value]) -> set[str]:
    if isinstance(values, Sparse):
        values = [*values.entries.values(), *([""] if len(values.entries) < len(values) else ())]
    different: set[Any] = set(values)
    if set(map(type, different)) <= {str}:
        return different
    return {value for value in different if type(value) is str}


def refuse_unreadable(value: Value) -> None:
    """Raise CellError for an error cell, or a formula with no saved value."""
    if isinstance(value, Unreadable) and value.error:
        raise CellError(f"The cell shows {value.error}.", "Repair its formula, or type a value.")
    if isinstance(value, Unreadable):
        raise CellError(
            "The cell has a formula, but the file holds no value for it.",
            "Open the workbook in Excel, let it calculate, and save it.",
        )


def convert_distinct(
    values: Sequence[K],
    convert: Callable[[K], T],
    failed: T,
    place: Callable[[int], Place],
    findings: Findings,
) -> tuple[list[T], NDArray[np.intp], Mask]:
    """Convert each different value once, and report the rows of those that cannot be.

    Returns the outcomes, which of them each row has, and the rows that failed.
    """
    different, codes = distinct(values)
    outcomes, errors = [], {}
    for code, value in enumerate(different):
        try:
            outcomes.append(convert(value))
        except (CellError, UnitError) as error:
            outcomes.append(failed)
            errors[code] = error.cause, error.fix
    bad = np.array([code in errors for code in range(len(different))], dtype=bool)[codes]
    findings.report("error", bad, place, lambda position: errors[int(codes[position])])
    return outcomes, codes, bad
