"""One case of a workbook: its sheets, settings and factors, and the defaults that it has used."""

from collections.abc import Iterator, Sequence
from copy import copy
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from xlghg.common.cited import Cited
from xlghg.common.names import fold
from xlghg.common.problems import Problems
from xlghg.expression import Cells, Constant, Expr, Input
from xlghg.expression.nodes import Numbers, Spread, inputs
from xlghg.inputs.folder import Folder
from xlghg.inputs.methods import Method, method
from xlghg.inputs.schemas import Schema
from xlghg.inputs.table import Table
from xlghg.model import array, gathering, programme, spreads
from xlghg.model.calendar import Calendar
from xlghg.model.editing import included, settings_table
from xlghg.model.factor_book import FactorBook
from xlghg.model.quantity import Quantity
from xlghg.model.rows import Rows
from xlghg.model.sheets import Sheets
from xlghg.model.when import When


class Assumption(NamedTuple):
    """A blank that took a default which is not a cited number."""

    name: str
    value: str | float | bool
    source: str
    is_of_timing: bool = False
    """Whether it says when some lines take place."""


class Project(Sheets):
    def __init__(
        self,
        tables: Sequence[Table],
        problems: Problems,
        *,
        setting_spreads: Table | None = None,
        company_factors: Sequence[Table] = (),
        folder: Folder | None = None,
    ) -> None:
        super().__init__(tables, context=self)
        self.problems, self.company_factors = problems, company_factors
        self._folder = folder or Folder()
        self.assumptions: dict[Assumption, None] = {}
        self.frozen: list[Cells] = []
        self.margins: list[Expr] = []
        """Figures that must not fall below zero, or the inputs would be refused."""
        self._cited: dict[Cited, Input] = {}
        self._defaults: dict[tuple[Schema, str], Any] = {}
        self.settings = Rows(self, settings_table(tables), 0)
        named = self.settings.has("method")
        self.method: Method = method(self.settings.get("method") if named else "wind")
        self._setting_spreads = setting_spreads
        tagged = (table.columns.get("scenario") for table in tables)
        self.has_scenarios = any(column.values.any() for column in tagged if column) or any(
            map(len, self.tables_of("scenarios"))
        )
        self.setting_spreads: dict[str, Rows] = {
            row.get("setting"): row for row in self.rows_of(setting_spreads)
        }

    def with_tables(self, tables: Sequence[Table]) -> "Project":
        """Return an alternative to this project, with problems of its own."""
        ranges, company, problems = self._setting_spreads, self.company_factors, Problems()
        # It meets the same bad cells, which only this project was told of.
        problems.has_errors = self.problems.has_errors
        other = Project(
            tables, problems, setting_spreads=ranges, company_factors=company, folder=self._folder
        )
        other.setting_spreads, other.has_scenarios = self.setting_spreads, self.has_scenarios
        other.factors.substitutes = self.factors.substitutes
        return other

    def with_rows(self, tables: Sequence[Table]) -> "Project":
        """Return this case with other activities. One ledger can hold the lines of both."""
        other = copy(self)
        other.factors, other.calendar = self.factors, self.calendar
        Sheets.__init__(other, tables, context=self)
        return other

    @cached_property
    def factors(self) -> FactorBook:
        return FactorBook(self, self.settings, self.company_factors, self._folder)

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(self, self.settings, self.tables)

    def when(self, rows: Rows) -> When:
        return self.calendar.when(rows)

    def batches(self, table: Table) -> Iterator[Rows]:
        """Yield a table's included rows, in sets that share an equation and a kind of timing.

        Scenarios keep the factors apart: each recalculates only the rows of those that it changes,
        and the worst case picks among the rows factor by factor.
        """
        names = gathering.of_types(table, self)
        if not self.has_scenarios:
            names |= gathering.of_factors(table, self, self.factors.is_plain)
        return self.calendar.batches(table, included(table), names)

    @cached_property
    def lifetime(self) -> Expr:
        """The years of operation; one, where each year is an inventory of its own."""
        return Constant(1) if self.method.yearly else programme.lifetime(self.settings)

    @cached_property
    def devices(self) -> Expr:
        """How many machines the array has."""
        return array.devices(self.settings)

    def parameter(self, name: str) -> tuple[Expr, str | None]:
        """Return a parameter's value and its unit, if it has one."""
        row = self.by_name("parameters")[fold(name)][0]
        if not row.has("value"):
            return Constant(np.nan), None
        return row.entered("value", label=row.get("name")), row.unit_text("value")

    def spread(self, rows: Rows, key: str | None, value: Numbers) -> Spread | None:
        """Return the uncertainty of one column's numbers, or with no key that of the whole row."""
        if rows.table.schema.key == "project":
            return spreads.of_setting(self.setting_spreads.get(key or ""), rows, key, value)
        return spreads.of_rows(rows, key, value, self.settings)

    def cited(self, figure: Cited, *, to: str | None = None) -> Expr:
        """Return a published figure as an input that all rows share, in its own unit or `to`."""
        if figure not in self._cited:
            spread = spreads.of_published(figure, self.settings)
            self._cited[figure] = Input(figure.name, figure.value, figure.unit, figure, spread)
        leaf = self._cited[figure]
        return Quantity.of(leaf, figure.unit).to(to) if to else leaf

    def default(self, schema: Schema, key: str) -> Any:
        """Return what a blank means under the method, else by the schema, and list its use."""
        if (schema, key) not in self._defaults:
            self._defaults[schema, key] = self._default(schema, key)
        return self._defaults[schema, key]

    def _default(self, schema: Schema, key: str) -> Any:
        if (field := schema.fields.get(key)) is None:
            return None
        preset = self.method.defaults.get(f"{schema.key}.{key}")
        if schema.key == "project":
            preset = self.method.settings.get(key, preset)
        value = field.spec.get("default") if preset is None else preset
        # A blank that means "no" or "all of it" assumes nothing.
        if value is not None and not isinstance(value, Cited | bool) and key != "basis":
            self.assume(f"{schema.title}: {field.title}", value)
        return value

    def assume(
        self,
        name: str,
        value: str | float | bool,
        source: str | None = None,
        *,
        is_of_timing: bool = False,
    ) -> None:
        """List a default beside the factors."""
        source = source or f"Default of the {self.method.key} method"
        self.assumptions[Assumption(name, value, source, is_of_timing)] = None

    def require(self, margin: Expr) -> None:
        self.margins.append(margin)

    def freeze(self, expression: Expr) -> None:
        """Say that these inputs shape the equations, so that no formula can follow an edit."""
        origins = (leaf.origin for leaf in inputs([expression]))
        self.frozen += [origin for origin in origins if isinstance(origin, Cells)]
