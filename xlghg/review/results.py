"""The stored result sheets, held cell by cell against the same results laid out afresh."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from datetime import date

from xlghg.common import progress
from xlghg.common.problems import Place
from xlghg.excel.grid import Book, Unreadable, Value
from xlghg.excel.layout import Plain, Results, Sheet, is_flag
from xlghg.excel.limits import fitted_formula, fitted_text
from xlghg.excel.writing.cells import serial
from xlghg.inputs import record
from xlghg.render.sheets.page import OUT_OF_DATE
from xlghg.render.sheets.snapshot import Snapshot
from xlghg.review.edits import Difference
from xlghg.review.formulas import StoredFormulas
from xlghg.review.values import same, shortened, shown, shown_apart

TOLERANCE = 1e-9
"""Both as a share and in absolute terms: another program adds up in another order."""


class StoredResults:
    def __init__(self, book: Book, formulas: StoredFormulas, *, follow_edits: bool) -> None:
        """With `follow_edits`, the inputs have changed, and so may the values of formulas."""
        self._book, self._formulas, self._follow_edits = book, formulas, follow_edits
        self.shows_banner = False
        """Whether the sheets call themselves out of date, as a remark under a table makes them."""
        self.unsaved = 0
        """How many formulas had no saved value, so that only their text was compared."""

    def differences(
        self, fresh: Results, untouched: Callable[[Sheet], bool]
    ) -> Iterator[Difference]:
        """Yield what differs. A long table that is `untouched` need not be read."""
        for sheet in fresh.sheets:
            if not _is_result(sheet.role):
                continue
            if sheet.role not in self._book.results:
                yield Difference(Place(sheet.name), "is missing.")
            elif not (sheet.stream and untouched(sheet)):
                yield from self._of_sheet(sheet, self._book.results[sheet.role])
        defined = self._formulas.of_names()
        for name, area in fresh.names.items():
            if not self._formulas.same(defined.get(name.lower(), ""), str(area)):
                yield Difference(Place(), f"The defined name {name} no longer points at {area}.")

    def unexplained(self, fresh: Results) -> Iterator[Difference]:
        """Yield the stored numbers that a run gives nowhere, for sheets of an earlier layout."""
        rows = (row for sheet in fresh.sheets if _is_result(sheet.role) for row in sheet.rows())
        values = (self._serial(_as_written(value)) for row in rows for _, value, _, _ in row)
        given = sorted({value for value in values if isinstance(value, float)})
        for name in (name for role, name in self._book.results.items() if _is_result(role)):
            for row, cells in enumerate(self._book.grid(name).rows, 1):
                for column, stored in enumerate(cells, 1):
                    if type(stored) is float:
                        at = bisect_left(given, stored)
                        if not any(self._agrees(stored, n) for n in given[max(at - 1, 0) : at + 1]):
                            text = f"holds {shown(stored)}, which the inputs do not give."
                            yield Difference(Place(name, row, column), text)

    def _of_sheet(self, sheet: Sheet, name: str) -> Iterator[Difference]:
        grid, formulas = self._book.grid(name), self._formulas.of_sheet(name)
        values = [list(row) for row in grid.rows]
        rows = progress.track(sheet.rows(), f"Checking {name}", sheet.extent.bottom)
        for row, cells in enumerate(rows, 1):
            held = values[row - 1] if row <= len(values) else []
            for column, given, formula, _ in cells:
                value = "" if given is None else given
                stored: Value = ""
                if column <= len(held):
                    stored, held[column - 1] = held[column - 1], ""
                found = formulas.pop((row, column), None)
                # The types are compared since True equals 1.
                kind = float if type(value) is int else type(value)
                if found == formula and type(stored) is kind and stored == value:
                    continue
                if text := self._fault(sheet.name, stored, found, value, formula):
                    yield Difference(Place(name, row, column), text)
        for row, held in enumerate(values, 1):
            for column, stored in enumerate(held, 1) if held.count("") < len(held) else ():
                if stored != "":
                    yield Difference(Place(name, row, column), f"{shown(stored)} was added.")
        if grid.first_unread:
            yield Difference(Place(name, *grid.first_unread), "an entry was added.")

    def _fault(
        self, sheet: str, stored: Value, found: str | None, value: Plain, formula: str | None
    ) -> str | None:
        """Say how a stored value and formula differ from those that a run writes, if they do."""
        if found != formula:
            formula = formula and fitted_formula(formula)
        if formula and found and not self._formulas.same(found, formula, sheet):
            return f"holds the formula ={shortened(found)}, in place of ={shortened(formula)}."
        expected = _as_written(value)
        if formula and found is None:
            fate = "cleared" if stored == "" else f"typed over with {shown(stored)}"
            return f"its formula, which gives {shown(expected)}, was {fate}."
        if found is not None and (formula or isinstance(expected, bool)):
            if stored == Unreadable(None):
                self.unsaved += 1
                return None
            self.shows_banner |= stored == OUT_OF_DATE
            if self._follow_edits or stored == OUT_OF_DATE:
                return None
        if self._agrees(stored, expected):
            return None
        held, wanted = shown_apart(stored, expected)
        if found and not formula:
            held = f"the formula ={shortened(found)}"
        return f"holds {held}, but the inputs give {wanted}."

    def _agrees(self, stored: Value, expected: Value) -> bool:
        first, second = self._serial(stored), self._serial(expected)
        if isinstance(first, float) and isinstance(second, float):
            return math.isclose(first, second, rel_tol=TOLERANCE, abs_tol=TOLERANCE)
        both_errors = isinstance(first, Unreadable) and isinstance(second, Unreadable)
        return both_errors or same(first, second, TOLERANCE)

    def _serial(self, value: Value) -> Value:
        """Return a date as its number: which of the two a cell gives is only a matter of format."""
        return serial(value, self._book.date1904) if isinstance(value, date) else value


def _is_result(role: str) -> bool:
    return role != record.ROLE and not role.startswith(Snapshot.ROLE)


def _as_written(value: Plain) -> Value:
    if value is None or isinstance(value, str):
        return fitted_text(value or "")
    if isinstance(value, date):
        return value
    if is_flag(value):
        return bool(value)
    return float(value) if math.isfinite(value) else Unreadable("#N/A")
