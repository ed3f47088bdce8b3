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

from xlghg.common import units
from xlghg.common.names import fold
from xlghg.common.problems import Problems, column_letters
from xlghg.common.units import Country, UnitError
from xlghg.excel.grid import Value
from xlghg.inputs.mapping.layout import Layout
from xlghg.inputs.mapping.plan import Route, Rule
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading import Context
from xlghg.inputs.reading.findings import CellError
from xlghg.inputs.reading.headers import Headers
from xlghg.inputs.reading.measures import is_unit, measure
from xlghg.inputs.reading.tables import Draft, draft_table, finish_table, with_marks
from xlghg.inputs.schemas import Field
from xlghg.inputs.table import Table

_SCALE = regex(
    r"(?<![^\W_])(?<![,.])(?:['’]?000s?|x ?1,?000|1,?000(?:s|(?= [^\W\d]))|thousands?|millions?)"
    r"(?![^\W_])",
    re.IGNORECASE,
)
"""How a header says that its numbers are in thousands or millions. A bare 1000 may be a code."""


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
        theirs = self._layout.unit_in_header(at) if at else None
        ending = self._layout.unit_ending_header(at) if at else None
        header = self._layout.titles[at - 1] if at else ""
        _check_unit(rule, header, theirs, ending, self._country, problems)
        unit, source = rule["unit"] or theirs, field.spec.get("x-unit-from")
        has_source = any(other.key == source for other in self._all_columns)
        if ending and not (unit or has_source):
            with suppress(CellError, UnitError):  # "Rated units" is no unit for a power.
                measure(field, ending, self._country)
                unit = ending
        return f"{field.title} [{unit}]" if unit else field.title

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


def _check_unit(
    rule: Rule,
    header: str,
    bracketed: str | None,
    ending: str | None,
    country: Country,
    problems: Problems,
) -> None:
    """Hold a rule's Unit to the unit and the scale in their header."""
    given, said, place = rule["unit"], bracketed or ending, rule.place("unit")
    scale = None if _SCALE.search(said or "") else _SCALE.search(header)
    unscaled = _SCALE.sub("", given or "").strip() if scale else given
    if given and not is_unit(given):
        problems.error(place, f'"{given}" is not a unit.', "Enter one such as t, kg, m3 or km.")
    elif scale and not _SCALE.search(given or ""):
        cause = f'Their header says "{scale[0]}", but no number is scaled for that.'
        problems.warning(place, cause, 'If they are scaled, say so here, as in "thousand kWh".')
    elif unscaled and said and _differ(unscaled, said, bool(bracketed), country):
        cause = f'The numbers are read in {given}, but their header says "{said}".'
        problems.warning(place, cause, "Clear this to go by the header.")


def _differ(ours: str, theirs: str, is_bracketed: bool, country: Country) -> bool:
    """A header's last word may only sound like a unit, as in "Billed units"."""
    with suppress(UnitError):
        return units.unit(ours, country).to(units.unit(theirs, country)) != 1
    return is_bracketed and fold(ours) != fold(theirs)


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
