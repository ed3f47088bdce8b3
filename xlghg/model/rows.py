"""Rows that share one equation, so that a source is written as if for a single row."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from xlghg.common.arrays import combinations, grouped
from xlghg.common.cited import Cited
from xlghg.common.problems import Level, Place, Problem, Problems, counted, listed
from xlghg.common.units import Unit, UnitError, unit
from xlghg.common.varying import Varying
from xlghg.expression import ONE, Cells, Constant, Expr, Input
from xlghg.expression.nodes import Numbers, Spread, inputs, minimum, vary
from xlghg.inputs.folder import FileError
from xlghg.inputs.methods import Method
from xlghg.inputs.schemas import Field, Schema
from xlghg.inputs.table import DATE_COLUMNS, Column, Table
from xlghg.library.factor import FactorError
from xlghg.model.quantity import Quantity, converted
from xlghg.model.row_dates import is_datable
from xlghg.model.when import When

MOST_REPEATS = 20
"""How many rows are named, one by one, for the same problem."""

WHOLE_ROW = "Whole row"
"""The label of the uncertain 1 that a row with an Uncertainty is multiplied by."""
_SPREAD_COLUMNS = ("uncertainty", "low", "high")

Mask = NDArray[np.bool_] | np.bool_ | bool


class RowError(Exception):
    """Stops the calculation of some rows; it is reported at their cell in the given column."""

    def __init__(self, key: str, cause: str, fix: str) -> None:
        super().__init__(cause)
        self.key, self.cause, self.fix = key, cause, fix


class Reported(Exception):
    """Stops the calculation of some rows, for a reason that is already reported elsewhere."""


class Context(Protocol):
    """All that rows know of their workbook: what a blank means, and where problems go.

    Factors, settings and other sheets are not here. An equation that needs them takes them as
    arguments, so that its signature shows what it depends on.
    """

    problems: Problems
    method: Method

    @property
    def lifetime(self) -> Expr: ...
    @property
    def devices(self) -> Expr: ...
    def when(self, rows: "Rows") -> When: ...
    def parameter(self, name: str) -> tuple[Expr, str | None]: ...
    def spread(self, rows: "Rows", key: str | None, value: Numbers) -> Spread | None: ...
    def cited(self, figure: Cited, *, to: str | None = None) -> Expr: ...
    def default(self, schema: Schema, key: str) -> Any: ...
    def assume(self, name: str, value: str | float | bool, source: str | None = None) -> None: ...
    def freeze(self, expression: Expr) -> None: ...
    def require(self, margin: Expr) -> None: ...


class Rows:
    """Rows of one table that differ only in their numbers, labels and dates.

    With a single position in place of an array, its numbers are single too, and can be shared by
    any other rows: so it is with a setting, a parameter or a factor. Rows may also differ in the
    type or factor that they name, as `gathering` has it.
    """

    def __init__(
        self,
        context: Context,
        table: Table,
        positions: NDArray[np.intp] | int,
        reporting_year: int | None = None,
    ) -> None:
        """With a `reporting_year`, they stand for only that part of the rows which falls in it."""
        self._context, self.table, self.reporting_year = context, table, reporting_year
        self._pick = positions
        self.positions = np.atleast_1d(positions)
        self._first = int(self.positions[0])
        self._inputs: dict[str, Input] = {}
        self._mentioned: set[str | None] = set()
        self._varying: dict[str, Varying] = {}
        self.valid = bool(table.valid[self._first])

    def __len__(self) -> int:
        return len(self.positions)

    @property
    def problems(self) -> Problems:
        return self._context.problems

    @property
    def method(self) -> Method:
        return self._context.method

    @cached_property
    def when(self) -> When:
        return self._context.when(self)

    @property
    def lifetime(self) -> Expr:
        """The years for which the rows' yearly amounts count.

        That is their own span if they have one, and else the years of operation: one, where each
        year is an inventory of its own.
        """
        return self.when.duration or self._context.lifetime

    @property
    def portion(self) -> Expr:
        """The share of each row that falls in its reporting year."""
        return self.when.portion

    @property
    def is_per_year(self) -> bool:
        return bool(self.get("basis") == "per year")

    @property
    def devices(self) -> Expr:
        """How many machines the array has."""
        return self._context.devices

    def cited(self, figure: Cited, *, to: str | None = None) -> Expr:
        """Return a published figure as an input that all rows share, in its own unit or `to`."""
        return self._context.cited(figure, to=to)

    def assume(self, name: str, value: str | float | bool, source: str | None = None) -> None:
        """List a default that these rows took, beside the factors."""
        self._context.assume(name, value, source)

    def parameter(self, name: str) -> tuple[Expr, str | None]:
        """Return the value of a parameter that a cell names, and its unit if it has one."""
        return self._context.parameter(name)

    def field(self, key: str) -> Field:
        return self.table.schema.fields[key]

    def has(self, key: str) -> bool:
        """Whether the user filled this column in. An activity's Year may come from its dates."""
        if key == "year" and is_datable(self.table):
            return self.when.year is not None
        if (column := self.table.columns.get(key)) is None:
            return False
        value = column.values[self._first]
        is_blank = math.isnan(value) if isinstance(value, float) else value is None
        return not is_blank or bool(self._parameter(column))

    def one_of(self, *keys: str) -> str | None:
        """Return which of some alternatives is filled in; more than one is an error."""
        given = [key for key in keys if self.has(key)]
        if len(given) > 1:
            titles = listed((self.field(key).title for key in given), "and")
            raise RowError(
                given[-1], f"{titles} are alternatives.", "Keep one, and clear the rest."
            )
        return given[0] if given else None

    def get(self, key: str) -> Any:
        """Return a choice, name, year, date or yes/no: the user's, else the default, else None."""
        if key == "year" and is_datable(self.table):
            return self.when.year
        if self.has(key):
            return self.table.columns[key].values[self._first]
        return self._context.default(self.table.schema, key)

    def labels(self, key: str) -> NDArray[np.object_] | None:
        """Return text that may differ from row to row."""
        column = self.table.columns.get(key)
        return None if column is None else column.values[self.positions]

    def differ_in(self, key: str) -> bool:
        """Whether the rows were gathered from several names in this column."""
        names = self.labels(key) if len(self) > 1 else None
        return names is not None and bool((names != names[0]).any())

    def varying(self, key: str, names: Sequence[str]) -> Varying:
        """Return a name for each row as one text, which `report` fills in for its row."""
        self._varying[key] = Varying(self.field(key).title, names)
        return self._varying[key]

    def number(self, key: str, *, to: str | None = None, default: Expr | None = None) -> Expr:
        """Return a column in its field's unit, or in the unit `to`.

        A blank takes `default`, then the method's or the schema's. With none, it is an error, and
        the calculation goes on with NaN so as to find the rows' other problems.
        """
        if not self.has(key) and default is not None:
            return default
        quantity = self.quantity(key)
        with self.blaming(key):
            return quantity.to(to or self.field(key).unit or "fraction")

    def optional(self, key: str, *, to: str | None = None) -> Expr | None:
        return self.number(key, to=to) if self.has(key) else None

    def quantity(self, key: str) -> Quantity:
        """Return a column in the unit that it was entered in."""
        field = self.field(key)
        if not self.has(key):
            return Quantity.of(self._default(field), field.unit or "fraction")
        amount, text = self.entered(key), self.unit_text(key)
        any_kind = field.spec.get("x-unit-from", "")
        with self.blaming(any_kind if self.has(any_kind) else key):
            if own := self._parameter_unit(key):
                if text and any_kind:
                    amount = converted(amount, self._unit(key, own), self._unit(key, text))
                else:
                    text = own
            if any_kind and not text:
                blamed = any_kind if any_kind in self.table.columns else key
                column = self.field(any_kind)
                fix = f'Enter one in the "{column.title}" column'
                fix += (
                    "".join(f", such as {text}" for text in column.spec.get("examples", ())) + "."
                )
                raise RowError(blamed, f"{field.title} has no unit.", fix)
            return Quantity(amount, self._unit(key, text or field.unit or "fraction"))

    def entered(self, key: str, label: str | None = None) -> Expr:
        """Return a filled column's numbers as they were entered, or the parameter that it names."""
        if name := self._parameter(self.table.columns[key]):
            return self._context.parameter(name)[0]
        if key not in self._inputs:
            field, value = self.field(key), self.table.columns[key].values[self._pick]
            text = self.unit_text(key) or field.unit or ""
            spread = None if key in _SPREAD_COLUMNS else self._context.spread(self, key, value)
            self._inputs[key] = Input(
                label or field.title, value, text, self.cells(key), spread, self.is_assumed
            )
            if spread and spread.is_typed:
                self._keep_within(self._inputs[key], spread)
        return self._inputs[key]

    def _keep_within(self, number: Input, spread: Spread) -> None:
        """A number must lie between its Low and High, and midway if its curve is a bell."""
        if spread.distribution in ("normal", "lognormal"):
            self.freeze(number)
        else:
            self.require(minimum(number - Constant(spread.low), Constant(spread.high) - number))

    def unit_text(self, key: str) -> str | None:
        """Return the unit that the user gave a number, if any."""
        column = self.table.columns.get(key)
        return None if column is None or column.units is None else column.units[self._first]

    def cells(self, key: str) -> Cells:
        column, spec = self.table.columns[key], self.field(key).spec
        live = column.live is not None and bool(column.live[self._first])
        most = spec.get("maximum", spec.get("exclusiveMaximum")) == 1 and not self.unit_text(key)
        least = spec.get("minimum", spec.get("exclusiveMinimum")) == 0
        limits = (0.0 if least else -np.inf, 1.0 if most else np.inf)
        rows = column.rows[self.positions]
        return Cells(column.sheet, column.index, rows, column.field.title, live, limits)

    def require(self, margin: Expr) -> None:
        """Say that these rows are refused if a figure is below zero, for `GHG_Current` to test."""
        self._context.require(margin)

    def freeze(self, *numbers: str | Expr) -> None:
        """Say that these columns or figures shape the equations, so no formula follows an edit."""
        for number in numbers:
            if isinstance(number, Expr):
                self._context.freeze(number)
            elif self.has(number):
                self._context.freeze(self.entered(number))

    def note_unused(self, results: Sequence[Expr], shown: Collection[str]) -> None:
        """Name the numbers that are filled in and reach no result, unless that has been said."""
        used, excused = set(inputs(results)), {*_SPREAD_COLUMNS, *shown, *self._mentioned}
        idle = [
            key
            for key, column in self.table.columns.items()
            if column.field.kind == "number" and key not in excused and self.has(key)
            if self.entered(key) not in used
        ]
        if idle:
            titles = listed((self.field(key).title for key in idle), "and")
            self.report("note", idle[0], f"The row's result does not depend on {titles}.")

    @property
    def is_assumed(self) -> bool:
        return self.has("assumed") and bool(self.get("assumed"))

    @cached_property
    def times(self) -> Expr:
        """How many the row stands for: Times, its `portion`, and the devices if it is for one."""
        times = self.number("times", default=ONE) * self.portion
        return times * self.devices if self.get("per_device") else times

    @cached_property
    def multiplier(self) -> Expr:
        """What the whole row is multiplied by: `times`, and its `lifetime` if it is per year."""
        return self.times * self.lifetime if self.is_per_year else self.times

    def uncertain(self, amount: Expr) -> Expr:
        """Let an amount follow the uncertainty of the whole row."""
        return amount if self._whole_row is None else vary(amount, self._whole_row)

    @cached_property
    def _whole_row(self) -> Input | None:
        ones = np.ones(len(self))
        if (spread := self._context.spread(self, None, ones)) is None:
            return None
        key = "uncertainty" if self.has("uncertainty") else "data_quality"
        return Input(WHOLE_ROW, ones, "", self.cells(key)._replace(live=False), spread)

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

    def _parameter(self, column: Column) -> str | None:
        return None if column.parameters is None else column.parameters[self._first]

    def _parameter_unit(self, key: str) -> str | None:
        """Return the unit of the parameter that a column names, where the column heeds it.

        A plain multiplier heeds only a percentage: "Times" may well be a length.
        """
        name, field = self._parameter(self.table.columns[key]), self.field(key)
        own = self._context.parameter(name)[1] if name else None
        return own if field.unit or "x-unit-from" in field.spec or own == "%" else None

    def _unit(self, key: str, text: str) -> Unit:
        found = unit(text, self.method.country)
        if found.reading:
            self.report("note", key, found.reading, "Write the unit in full to change that.")
        return found

    def _default(self, field: Field) -> Expr:
        default = self._context.default(self.table.schema, field.key)
        if isinstance(default, Cited):
            return self._context.cited(default, to=field.unit or "fraction")
        if default is not None:
            words = (word if word.isupper() else word.lower() for word in field.title.split())
            return Constant(default, " ".join(words))
        present = self.table.columns.get(field.key)
        if present and present.rejected is not None and present.rejected[self._first]:
            return Constant(np.nan)
        kind = "setting" if self.table.schema.key == "project" else "column"
        fix = "Enter it." if present else f'Add the {kind} "{field.header}", and enter it.'
        self.report("error", field.key, f"{field.title} is needed here, and is blank.", fix)
        return Constant(np.nan)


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
