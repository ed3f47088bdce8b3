"""Applying a plan to each table that it is about: a sheet, or the files that a cell names."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from xlghg.common.limits import LIKE_PROBLEMS_LISTED
from xlghg.common.names import fold
from xlghg.common.problems import Place, Problems, column_letters, counted, listed
from xlghg.inputs.factor_names import FactorNames, factor_field, find_strays, report_strays
from xlghg.inputs.folder import Excerpt
from xlghg.inputs.mapping import notation
from xlghg.inputs.mapping.files import Export
from xlghg.inputs.mapping.layout import Layout
from xlghg.inputs.mapping.plan import Plan, Route, Rule
from xlghg.inputs.mapping.translation import Translation, only_rows, with_entries
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading import Context
from xlghg.inputs.reading.cells import text_of
from xlghg.inputs.reading.tables import Draft
from xlghg.inputs.schemas import Field
from xlghg.inputs.table import Table

_FIGURE = regex(r"-?[0-9]+[.,][0-9]+|[0-9]{1,3}|[0-9]{5,}")
"""What no header of a text file is. Four digits may be a year."""

Located = Mapping[Rule, int]
"""The column that each rule with a Column names."""


class PlanReader:
    """Reads each sheet or file of one plan, and counts across them how often its names occur."""

    def __init__(
        self, plan: Plan, known: FactorNames, context: Context, problems: Problems
    ) -> None:
        self._plan, self._known, self._context, self._problems = plan, known, context, problems
        self._matches: dict[Rule, dict[str, int]] = {}
        """For each rule with a Name, how many rows have it in each table."""

    def read_sheet(self, layout: Layout) -> list[Table]:
        if (located := self._locate(layout, is_sheet=True)) is None:
            return []
        return list(self._tables(layout, located, self._context, is_sheet=True))

    def read_file(self, export: Export) -> tuple[list[Table], Excerpt] | None:
        """Return a file's tables, and the cells that they were read from."""
        layout, stated, problems = export.layout, self._plan.written_as, self._problems
        if (located := self._locate(layout, is_sheet=False)) is None:
            return None
        numbers, dates = (self._columns_of_kind(located, kind) for kind in ("number", "date"))
        if not (mark := notation.decimal_mark(export, numbers, stated, problems)):
            return None
        notation.make_numbers(layout, numbers, mark)
        if export.separator:
            notation.restore_codes(layout, self._columns_of_kind(located, "string", labels=False))
        context = replace(self._context, decimal_marks=frozenset(mark), date1904=export.date1904)
        order = notation.date_order(layout, dates, stated, context, problems)
        context = replace(context, date_order=order)
        tables = list(self._tables(layout, located, context, is_sheet=False))

        rows = sorted(row for table in tables for row in table.rows.tolist())
        export.check_lengths(rows, problems)
        has_names = any(counts.get(layout.grid.name) for counts in self._matches.values())
        if not (rows or problems.has_errors or has_names):
            cause = f'"{layout.grid.name}" has a header, but no rows below it.'
            problems.error(self._plan.first.place("sheet"), cause, "Export it again.")
        included = sorted(row for table in tables for row in table.rows[table.included].tolist())
        columns = sorted(set(located.values()))
        return tables, Excerpt(layout.grid, layout.header_row, columns, included)

    def report_names(self) -> None:
        """Say which names were found nowhere, and how many rows each exclusion left out."""
        for rule, counts in self._matches.items():
            name, where = rule["name"], listed(counts, "and")
            if not (total := sum(counts.values())):
                self._problems.note(rule.place("name"), f'"{name}" is nowhere in {where}.')
            elif rule["exclude"]:
                cause = f'"{name}" is excluded: {counted(total, "row")} of {where}.'
                self._problems.note(rule.place("name"), cause)

    def _columns_of_kind(self, located: Located, kind: str, *, labels: bool = True) -> set[int]:
        pairs = (pair for route in self._plan.routes.values() for pair in route.columns.items())
        return {
            located[rule]
            for field, rule in pairs
            if field.kind == kind and (labels or not field.is_label)
        }

    def _locate(self, layout: Layout, *, is_sheet: bool) -> Located | None:
        """Find every column that the plan names, or return None if the table cannot be read."""
        plan, problems = self._plan, self._problems
        found = {rule: layout.locate(rule, problems) for rule in plan.with_columns}
        located = {rule: at for rule, at in found.items() if at}
        if not plan.is_sound or located != found:
            return None
        routes = plan.routes.values()
        if not all(_is_complete(plan, route, located, layout, problems) for route in routes):
            return None
        for at in self._columns_of_kind(located, "number"):
            if isinstance(layout.header[at - 1], float) or _FIGURE.fullmatch(layout.titles[at - 1]):
                cause = "This row is the most like a header, but it has a number here."
                place = Place(layout.grid.name, layout.header_row, at)
                problems.error(place, cause, "Put a header above each column.")
                return None
        mapped = {located[rule] for route in routes for rule in route.columns.values()}
        sorting = {located[rule] for rule in plan.senders}
        for rule, at in located.items():
            # On a sheet, an edit to any other column would not mark the results as out of date.
            needs_mapping = rule in plan.names and rule["means"]
            is_idle = at not in mapped and rule not in plan.passed_over
            if is_idle and (needs_mapping or (is_sheet and at not in sorting)):
                cause = f"Column {column_letters(at)} is not mapped, so its names are not read."
                problems.error(rule.place("column"), cause, "Map it too, if only to Notes.")
        return located

    def _tables(
        self, layout: Layout, located: Located, context: Context, *, is_sheet: bool
    ) -> Iterator[Table]:
        plan, problems = self._plan, self._problems
        sorting = next((located[rule] for rule in plan.senders), None)
        sent = {
            row: plan.senders[r] for r in plan.senders for row in self._rows(r, layout, located[r])
        }
        named = set(located.values())
        unmapped = {at: title for at, title in enumerate(layout.titles, 1) if at not in named}
        for number, route in enumerate(plan.routes.values()):
            columns = {field: located[rule] for field, rule in route.columns.items()}
            translation = Translation(layout, route, columns, context.country, problems)
            factor = factor_field(route.schema, columns)
            renamed, excluded = self._translate(translation, route, layout, located, factor)
            if not (draft := translation.draft(unmapped, problems)):
                continue
            if sorting:
                rows = draft.frame.rows.tolist()
                if not (number or plan.default):
                    unsent = [row for row in rows if row not in sent and row not in excluded]
                    _report_unsent(layout, sorting, unsent, problems)
                own = [row for row in rows if sent.get(row, plan.default) is route]
                draft = only_rows(draft, own)
            if excluded and not is_sheet:
                # A sheet keeps them, so that an edit there marks the results as out of date.
                draft = only_rows(draft, set(draft.frame.rows.tolist()) - excluded)
            if factor and self._has_strays(draft, factor, renamed | excluded):
                trial = translation.finish(draft, context, sorting, Problems())
                draft = self._without_strays(draft, trial, factor, renamed)
            yield translation.finish(draft, context, sorting, problems)

    def _translate(
        self,
        translation: Translation,
        route: Route,
        layout: Layout,
        located: Located,
        factor: Field | None,
    ) -> tuple[set[int], set[int]]:
        """Apply the rules with a Name. Return the rows given a factor, and those left out."""
        factors_at = translation.columns[factor] if factor else None
        for field, rules in route.constants.items():
            for rule in (rule for rule in rules if rule["name"]):
                if at := self._column_of(rule, located, factors_at):
                    translation.give(self._rows(rule, layout, at), field, rule)
        renamed: set[int] = set()
        excluded: set[int] = set()
        seen: dict[tuple[int, str], Rule] = {}
        for rule in self._plan.names:
            if self._plan.senders.get(rule, route) is not route:
                continue
            at = self._column_of(rule, located, factors_at)
            if not at or not self._is_first(rule, seen.setdefault((at, fold(rule["name"])), rule)):
                continue
            rows, means = self._rows(rule, layout, at), rule["means"]
            if factor and at == factors_at and rows and means and self._known.surely_lacks(means):
                cause = f'"{means}" is not the name of a factor.'
                fix = self._known.how_to_fix(means, factor)
                self._problems.error(rule.place("means"), cause, fix)
                means = None
            if not means:
                translation.leave_out(rows)
                excluded.update(rows)
            elif at in translation.columns.values():
                translation.rename(rows, at, means)
                renamed.update(rows if at == factors_at else ())
        return renamed, excluded

    def _column_of(self, rule: Rule, located: Located, factors_at: int | None) -> int | None:
        """Return the column that a Name is looked for in: by default, that of the factors."""
        routes = self._plan.routes.values()
        if not (rule["column"] or any(factor_field(r.schema, r.columns) for r in routes)):
            cause = "No column of factors is mapped, so it is not known where the name is."
            self._problems.error(rule.place("column"), cause, "Enter the Column that holds it.")
        return located.get(rule, factors_at)

    def _is_first(self, rule: Rule, earlier: Rule) -> bool:
        if earlier is not rule and fold(earlier["means"] or "") != fold(rule["means"] or ""):
            cause = f'Row {earlier.place("name").row} maps "{rule["name"]}" otherwise.'
            self._problems.error(rule.place("name"), cause, "Delete one of the two rows.")
        return earlier is rule

    def _rows(self, rule: Rule, layout: Layout, at: int) -> list[int]:
        rows = layout.rows_by_name(at).get(fold(rule["name"]), [])
        counts = self._matches.setdefault(rule, {})
        counts[layout.grid.name] = max(len(rows), counts.get(layout.grid.name, 0))
        return rows

    def _has_strays(self, draft: Draft, factor: Field, settled: Collection[int]) -> bool:
        pairs = zip(draft.frame.rows.tolist(), draft.cells[factor.key].values, strict=True)
        names = map(text_of, {name for row, name in pairs if row not in settled})
        return any(name and name not in self._known for name in names)

    def _without_strays(
        self, draft: Draft, trial: Table, factor: Field, renamed: Collection[int]
    ) -> Draft:
        """Report the names that lead to no factor, and keep their rows from causing more."""
        strays = find_strays(trial, factor, self._known, renamed)
        report_strays(strays, factor, self._known, self._problems)
        rows = {row for stray in strays for row in stray.rows}
        pairs = zip(draft.frame.rows.tolist(), draft.cells["include"].values, strict=True)
        return with_entries(draft, "include", ["no" if row in rows else own for row, own in pairs])


def _report_unsent(layout: Layout, at: int, rows: Sequence[int], problems: Problems) -> None:
    entries: dict[str, list[int]] = {}
    for row in rows:
        entries.setdefault(text_of(layout.grid.rows[row - 1][at - 1]), []).append(row)
    for entry, found in list(entries.items())[:LIKE_PROBLEMS_LISTED]:
        which = f'with "{entry}"' if entry else "with no entry"
        problems.error(
            layout.place(found[0], at),
            f"Mapping does not say which sheet takes the {counted(len(found), 'row')} {which}.",
            'Enter it under "Name", with a sheet under "Read as" or yes under "Exclude". A row '
            'with only "Read as" takes all the rest.',
        )


def _is_complete(
    plan: Plan, route: Route, located: Located, layout: Layout, problems: Problems
) -> bool:
    taken: set[int] = set()
    for rule in route.columns.values():
        if (at := located[rule]) in taken:
            cause = f'"{layout.titles[at - 1]}" is mapped twice.'
            problems.error(rule.place("column"), cause, "Keep one meaning for it.")
            return False
        taken.add(at)
    given = {*route.columns, *route.constants}
    served = {field.spec.get("x-unit-from") for field in given}
    fields = route.schema.fields.values()
    missing = [f.title for f in fields if f.required and f not in given and f.key not in served]
    if missing or not taken:
        purpose = f" for {route.schema.title}" if plan.senders else ""
        problems.error(
            plan.first.place("sheet"),
            f'No column of "{layout.grid.name}" is said to mean '
            f"{listed(missing) if missing else 'anything'}{purpose}.",
            'Add a row for each, with ours under "Means", and either your header under "Column" '
            'or one entry for every row under "Value".',
        )
    return bool(taken) and not missing
