"""Rows that share one equation, so that a source is written as if for a single row."""

import math
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from xlghg.common.cited import Cited
from xlghg.common.problems import Problems, listed
from xlghg.common.units import Unit, unit
from xlghg.expression import ONE, Cells, Constant, Expr, Input
from xlghg.expression.nodes import Numbers, Spread, inputs, minimum, vary
from xlghg.inputs.methods import Method
from xlghg.inputs.schemas import Field, Schema
from xlghg.inputs.table import Column, Table
from xlghg.model.quantity import Quantity, converted
from xlghg.model.row_dates import is_datable
from xlghg.model.row_problems import Reported, RowError, RowReporter
from xlghg.model.when import When

__all__ = ["WHOLE_ROW", "Context", "Reported", "RowError", "Rows"]

WHOLE_ROW = "Whole row"
"""The label of the uncertain 1 that a row with an Uncertainty is multiplied by."""
_SPREAD_COLUMNS = ("uncertainty", "low", "high")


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


class Rows(RowReporter):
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
        super().__init__(table, positions)
        self._context, self._pick, self.reporting_year = context, positions, reporting_year
        self._inputs: dict[str, Input] = {}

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
            fix = "Keep one, and clear the rest."
            raise RowError(given[-1], f"{titles} are alternatives.", fix)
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
                raise self._no_unit(key, self.field(any_kind))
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

    def _no_unit(self, key: str, unit_column: Field) -> RowError:
        blamed = unit_column.key if unit_column.key in self.table.columns else key
        examples = "".join(f", such as {text}" for text in unit_column.spec.get("examples", ()))
        fix = f'Enter one in the "{unit_column.title}" column{examples}.'
        return RowError(blamed, f"{self.field(key).title} has no unit.", fix)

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
