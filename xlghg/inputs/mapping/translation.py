"""Reading a table in someone else's layout, as one of our sheets.

The reader gets a copy of its cells with our headers and names in place of theirs, and with a
further column for each constant. Every cell keeps its address, so messages and formulas point at
the user's own.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from xlghg.common.problems import Problems, column_letters
from xlghg.common.units import Country, UnitError
from xlghg.excel.grid import Value
from xlghg.inputs.mapping.header_units import bracketed_unit, check_header, ending_unit
from xlghg.inputs.mapping.layout import Layout
from xlghg.inputs.mapping.plan import Route, Rule
from xlghg.inputs.reading import Context
from xlghg.inputs.reading.findings import CellError
from xlghg.inputs.reading.headers import Headers
from xlghg.inputs.reading.measures import is_unit, measure, own_unit
from xlghg.inputs.reading.tables import Draft, draft_table, finish_table, with_marks
from xlghg.inputs.schemas import Field
from xlghg.inputs.table import Column, Table


class Translation:
    """A copy of a table, being put into our words for one route."""

    def __init__(
        self,
        layout: Layout,
        route: Route,
        columns: Mapping[Field, int],
        country: Country,
        problems: Problems,
    ) -> None:
        self._country = country
        self._layout, self._route, self.columns = layout, route, columns
        self._include = route.schema.fields["include"]
        added = [f for f in dict.fromkeys([*route.constants, self._include]) if f not in columns]
        self._added = {field: at for at, field in enumerate(added, len(layout.titles) + 1)}
        self._all_columns = {**columns, **self._added}
        self._constants: dict[Field, dict[int, Rule]] = {field: {} for field in route.constants}
        blanks: list[Value] = [""] * len(added)
        self._cells = [[*row, *blanks] for row in layout.grid.rows]
        self._headers: dict[str, str] = {}
        self._units: dict[Field, str | None] = {}
        """The unit that each column's header has been given, if any."""
        self._put_headers(problems)

    def rename(self, rows: Sequence[int], at: int, name: str) -> None:
        for row in rows:
            self._cells[row - 1][at - 1] = name

    def leave_out(self, rows: Sequence[int]) -> None:
        self.rename(rows, self._all_columns[self._include], "no")

    def give(self, rows: Sequence[int], field: Field, rule: Rule) -> None:
        """Give some rows a constant of their own."""
        self._constants[field] |= dict.fromkeys(rows, rule)

    def draft(self, unmapped: Mapping[int, str], problems: Problems) -> Draft | None:
        """Find the rows of data. Constants come after that, or a total would look like one."""
        self._name_full_rows()
        grid = replace(self._layout.grid, rows=self._cells)
        return draft_table(grid, Headers(self._route.schema, self._headers, unmapped), problems)

    def finish(
        self, draft: Draft, context: Context, watched: int | None, problems: Problems
    ) -> Table:
        """Read the cells. `watched` is a column that bears on the result without being mapped."""
        rules = {field: self._rules_for(field, draft) for field in self._constants}
        draft = _with_constants(draft, rules)
        found = Problems()
        table = finish_table(draft, with_marks(context, draft.cells), found)
        self._report(found, draft, rules, problems)
        self._check_headers(table, problems)

        columns = dict(table.columns)
        if self._include in self._added:
            # That column is only in the copy, so it borrows an address that exists.
            index = watched or min(self.columns.values())
            columns["include"] = replace(columns["include"], index=index)
        for field in rules.keys() - {self._include}:
            first = self._route.constants[field][0]
            at = {rule: (rule or first).place("value") for rule in {*rules[field], first}}
            rows = np.array([at[rule].row for rule in rules[field]], dtype=np.int64)
            sheet, index = first.table.sheet, first.table.columns["value"].index
            columns[field.key] = replace(columns[field.key], sheet=sheet, index=index, rows=rows)
        return replace(table, columns=columns)

    def _put_headers(self, problems: Problems) -> None:
        layout, width = self._layout, len(self._layout.titles) + len(self._added)
        headers: list[Value] = [f"(column {column_letters(n)})" for n in range(1, width + 1)]
        for field, at in self._all_columns.items():
            headers[at - 1] = header = self._header(field, problems)
            self._headers[header] = field.key
        first = min(self.columns.values()) - 1
        for row, cells in enumerate(self._cells, 1):
            if row == layout.header_row or (
                cells[first] == layout.header[first]
                and all(cells[n - 1] == layout.header[n - 1] != "" for n in self.columns.values())
            ):
                cells[:] = headers

    def _header(self, field: Field, problems: Problems) -> str:
        """Return our header for a column, with the unit that the mapping or their header gives."""
        if field.kind != "number":
            return field.title
        rule = self._route.columns.get(field) or self._route.constants[field][0]
        at = self.columns.get(field)
        header, given = self._layout.titles[at - 1] if at else "", rule["unit"]
        if given and not is_unit(given):
            cause = f'"{given}" is not a unit.'
            problems.error(rule.place("unit"), cause, "Enter one such as t, kg, m3 or km.")
        unit, source = given or bracketed_unit(header), field.spec.get("x-unit-from")
        has_source = any(other.key == source for other in self._all_columns)
        if not (unit or has_source) and (ending := ending_unit(header)):
            with suppress(CellError, UnitError):  # "Rated units" is no unit for a power.
                measure(field, ending, self._country)
                unit = ending
        self._units[field] = unit
        return f"{field.title} [{unit}]" if unit else field.title

    def _check_headers(self, table: Table, problems: Problems) -> None:
        for field, at in self.columns.items():
            if field.kind == "number" and (column := table.columns.get(field.key)):
                header, rule = self._layout.titles[at - 1], self._route.columns[field]
                read_in = [unit] if (unit := self._units[field]) else _units_of(column, table)
                check_header(header, rule, read_in, self._country, problems)

    def _name_full_rows(self) -> None:
        """Put a constant name on the rows with no gap, which then need no closer look."""
        names = [f for f in self._route.constants if f.kind == "string" and f.key != "unit"]
        if not names or any(f.kind == "string" and f.key != "unit" for f in self.columns):
            return
        at, read = self._added[names[0]] - 1, [0, *(n - 1 for n in self.columns.values())]
        below = self._cells[self._layout.header_row :]
        # The first may be a row of units.
        has_figure = any(re.search(r"^\W*[0-9]", str(below[0][n])) for n in read[1:] if below)
        for cells in below if has_figure else below[1:]:
            if cells[at] == "" and "" not in map(cells.__getitem__, read):
                cells[at] = "given"

    def _rules_for(self, field: Field, draft: Draft) -> list[Rule | None]:
        """Return the rule that gives each row of data its constant."""
        general = next((r for r in self._route.constants[field] if not r["name"]), None)
        own = self._constants[field]
        return [own.get(row, general) for row in draft.frame.rows.tolist()]

    def _report(
        self,
        found: Problems,
        draft: Draft,
        rules: Mapping[Field, Sequence[Rule | None]],
        problems: Problems,
    ) -> None:
        """Report a problem with a constant once, at its own cell."""
        fields, seen = {self._added[field]: field for field in rules}, set()
        for problem in found:
            if not (field := fields.get(problem.place.column or 0)):
                problems.add(problem)
                continue
            position = int(np.searchsorted(draft.frame.rows, problem.place.row or 0))
            if rule := rules[field][position]:
                place = rule.place("value")
            else:
                place = problem.place._replace(column=min(self.columns.values()))
                fix = f"On the Mapping sheet, give this row's entry a Value for {field.title}."
                problem = replace(problem, fix=fix)
            if (problem.level, place) not in seen:
                seen.add((problem.level, place))
                problems.add(replace(problem, place=place))


def _units_of(column: Column, table: Table) -> list[str]:
    """Return the units of the numbers that count. A plain number's is empty."""
    given = () if column.units is None else column.units[table.included & ~np.isnan(column.values)]
    return [unit or own_unit(column.field) or "" for unit in dict.fromkeys(given)]


def only_rows(draft: Draft, rows: Collection[int]) -> Draft:
    """Return a draft with just some of its rows. The draft that is given is spent."""
    kept = np.isin(draft.frame.rows, list(rows))
    draft.frame.leave_out(np.flatnonzero(~kept).tolist())
    positions = np.flatnonzero(kept)
    return draft._replace(cells={key: cells.take(positions) for key, cells in draft.cells.items()})


def with_entries(draft: Draft, key: str, values: Sequence[Value]) -> Draft:
    """Return a draft with other entries in one column, which may be another's Unit column."""
    changed = replace(draft.cells[key], values=values)
    cells = {
        other: replace(c, units=changed) if c.units and c.units.index == changed.index else c
        for other, c in draft.cells.items()
    }
    return draft._replace(cells=cells | {key: changed})


def _with_constants(draft: Draft, rules: Mapping[Field, Sequence[Rule | None]]) -> Draft:
    for field, of_rows in rules.items():
        constants = {rule: rule.constant if rule else "" for rule in set(of_rows)}
        values = [constants[rule] for rule in of_rows]
        if field.key == "include":
            pairs = zip(draft.cells["include"].values, values, strict=True)
            values = [own or constant for own, constant in pairs]
        draft = with_entries(draft, field.key, values)
    return draft
