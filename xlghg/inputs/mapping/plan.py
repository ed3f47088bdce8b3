"""What the Mapping sheet says about each of the user's sheets and files."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from xlghg.common.names import closest, fold, name_key
from xlghg.common.problems import Place, Problem, Problems, listed
from xlghg.excel.grid import Grid, Value
from xlghg.inputs.factor_names import factor_field
from xlghg.inputs.reading.headers import Heading, headers_of
from xlghg.inputs.schemas import Field, Schema, schemas
from xlghg.inputs.table import Table


@dataclass(frozen=True, eq=False)
class Rule:
    """One row of the Mapping sheet."""

    table: Table
    position: int
    grid: Grid

    def __getitem__(self, key: str) -> Any:
        column = self.table.columns.get(key)
        return None if column is None else column.values[self.position]

    def place(self, key: str) -> Place:
        if column := self.table.columns.get(key):
            return column.place(self.position)
        first = min(column.index for column in self.table.columns.values())
        return Place(self.table.sheet, int(self.table.rows[self.position]), first)

    @property
    def constant(self) -> Value:
        """The Value cell as it stands, to be read as the column that it is for."""
        column = self.table.columns["value"]
        return self.grid.rows[int(column.rows[self.position]) - 1][column.index - 1]


@dataclass(eq=False)
class Route:
    """How rows are read as one of our sheets."""

    schema: Schema
    columns: dict[Field, Rule] = field(default_factory=dict)
    constants: dict[Field, list[Rule]] = field(default_factory=dict)
    """A rule with a Name is for the rows that have it, and one without for all the rest."""


@dataclass
class Plan:
    first: Rule
    """The row that names the sheet or file."""
    routes: dict[Schema, Route] = field(default_factory=dict)
    senders: dict[Rule, Route] = field(default_factory=dict)
    """The rows that send an entry's rows along a route."""
    default: Route | None = None
    """The route of the rows that nothing else sends anywhere."""
    names: list[Rule] = field(default_factory=list)
    """The rows that translate or exclude an entry."""
    passed_over: list[Rule] = field(default_factory=list)
    """The rows that say of a column that it does not matter."""
    written_as: set[str] = field(default_factory=set)
    is_sound: bool = True
    """False once an error makes it useless to read the sheet."""

    @property
    def with_columns(self) -> list[Rule]:
        """The rules in use that name a column."""
        rules = [*self.senders, *self.names, *self.passed_over]
        for route in self.routes.values():
            rules += chain(route.columns.values(), *route.constants.values())
        return [rule for rule in dict.fromkeys(rules) if rule["column"]]

    @property
    def headers(self) -> list[str]:
        return [rule["column"] for rule in self.with_columns]


class _RuleError(Exception):
    """A row of Mapping that makes it useless to read the sheet."""

    def __init__(self, rule: Rule, key: str, cause: str, fix: str) -> None:
        self.problem = Problem("error", rule.place(key), cause, fix)


def readable_sheets() -> list[str]:
    return [schema.title for schema in schemas().values() if "times" in schema.fields]


def usual_columns() -> list[str]:
    """Return what Means most often is, for a bill of quantities and for an export."""
    return [
        *("Component", "Material", "Quantity", "Unit", "Module"),
        *("Factor", "Description", "Site", "Meter", "Date", "Start", "End"),
    ]


def rules_by_sheet(mappings: Sequence[Table], grids: Mapping[str, Grid]) -> Iterator[list[Rule]]:
    """Yield the rows about each sheet or file. A row that names none is about the one above."""
    grouped: dict[str, list[Rule]] = {}
    for table in mappings:
        sheet = ""
        for position in range(len(table)):
            rule = Rule(table, position, grids[table.sheet])
            sheet = fold(rule["sheet"] or "").replace("\\", "/") or sheet
            grouped.setdefault(sheet, []).append(rule)
    yield from grouped.values()


def make_plan(rules: Sequence[Rule], problems: Problems) -> Plan | None:
    """Return what some rows ask for, reporting those that make no sense."""
    plan = Plan(rules[0])
    try:
        targets = _targets(rules)
        _add_routes(plan, targets)
    except _RuleError as error:
        problems.add(error.problem)
        return None
    for rule in rules:
        is_for_one = plan.senders and rule in targets
        routes = [plan.routes[targets[rule]]] if is_for_one else list(plan.routes.values())
        try:
            _add_rule(plan, routes, rule, problems)
        except _RuleError as error:
            problems.add(error.problem)
            plan.is_sound = False
    return plan


def heading_for(schema: Schema, means: str) -> Heading | None:
    """Return the column that Means names. "Quantity" and "Factor" serve for any sheet's."""
    if heading := headers_of(schema).match(means):
        return heading
    general = {
        "quantity": schema.fields.get(schema.quantity),
        "factor": factor_field(schema, schema.fields.values()),
    }
    return Heading(found) if (found := general.get(name_key(means))) else None


def _targets(rules: Sequence[Rule]) -> dict[Rule, Schema]:
    """Return the sheet that each row with a Read as names."""
    titles, targets = readable_sheets(), {}
    known = {name_key(s.title): s for s in schemas().values() if s.title in titles}
    for rule in (rule for rule in rules if rule["read_as"]):
        if not (schema := known.get(name_key(rule["read_as"]))):
            cause = f'"{rule["read_as"]}" is not a sheet of activities.'
            raise _RuleError(rule, "read_as", cause, f"Enter {listed(titles)}.")
        targets[rule] = schema
    return targets


def _add_routes(plan: Plan, targets: Mapping[Rule, Schema]) -> None:
    wanted = list(dict.fromkeys(targets.values())) or [schemas()["materials"]]
    plan.routes = {schema: Route(schema) for schema in wanted}
    plan.senders = {
        rule: plan.routes[schema]
        for rule, schema in targets.items()
        if rule["name"] and not (rule["exclude"] or _is_constant(rule, [schema]))
        if len(wanted) > 1 or not rule["means"]
    }
    defaults = [
        r for r in targets if not (plan.senders and (r["column"] or r["name"] or r["means"]))
    ]
    if defaults or not plan.senders:
        plan.default = plan.routes[targets[defaults[0]] if defaults else wanted[0]]
    reached = [*plan.senders.values(), plan.default]
    for rule, schema in targets.items():
        route = plan.routes[schema]
        if route not in reached or (rule in defaults and route is not plan.default):
            cause = f"No row is sent to {schema.title}."
            if plan.default:
                cause = f"A row above reads it as {plan.default.schema.title}."
            fix = "Keep one, or give the Column and the Name of the rows that each is for."
            raise _RuleError(rule, "read_as", cause, fix)
    for rule in plan.senders:
        if not rule["column"] or fold(rule["column"]) != fold(next(iter(plan.senders))["column"]):
            cause = "Rows are sent to a sheet by the entries of one column."
            raise _RuleError(rule, "column", cause, "Name that column on each such row.")


def _add_rule(plan: Plan, routes: Sequence[Route], rule: Rule, problems: Problems) -> None:
    if rule["written_as"]:
        _add_notation(plan, rule, problems)
    if not rule.table.valid[rule.position]:
        plan.is_sound = False
    elif _is_constant(rule, [route.schema for route in routes]):
        _add_meaning(routes, rule, problems)
    elif rule["name"]:
        _add_name(plan, rule, problems)
    elif rule["column"] and rule["exclude"] and not rule["means"]:
        plan.passed_over.append(rule)
    elif rule["column"]:
        if rule["means"] or not rule["written_as"]:
            _add_meaning(routes, rule, problems)
    elif rule["value"]:
        cause = "The row has a Value, but does not say what it means."
        problems.error(rule.place("means"), cause, "Enter the one that it is about.")
    elif rule["means"] or rule["unit"] or rule["exclude"]:
        cause = "The row has neither a Column, a Name nor a Value."
        problems.error(rule.place("column"), cause, "Enter the one that it is about.")


def _is_constant(rule: Rule, read_as: Sequence[Schema]) -> bool:
    if not (rule["value"] and rule["means"]):
        return False
    if rule["name"]:
        return any(heading_for(schema, rule["means"]) for schema in read_as)
    return not rule["column"]


def _add_notation(plan: Plan, rule: Rule, problems: Problems) -> None:
    choices = rule.table.schema.fields["written_as"].spec["x-choices"]
    if (words := fold(rule["written_as"])) in choices:
        plan.written_as.add(words)
    else:
        cause = f'"{rule["written_as"]}" is not one of the choices, so it is not used.'
        problems.warning(rule.place("written_as"), cause, f"Enter {listed(choices)}.")


def _add_name(plan: Plan, rule: Rule, problems: Problems) -> None:
    if rule in plan.senders and not rule["means"]:
        return
    if bool(rule["means"]) == bool(rule["exclude"]):
        state = "both mapped and excluded" if rule["means"] else "neither mapped nor excluded"
        fix = 'Enter either what it stands for under "Means", or yes under "Exclude".'
        problems.error(rule.place("means"), f'"{rule["name"]}" is {state}.', fix)
    if rule["unit"]:
        fix = "Enter it on the row that maps the column of numbers."
        problems.error(rule.place("unit"), "A unit goes with a column, not with a name.", fix)
    if rule["value"]:
        cause = "Value is not used, since Means is not one of our columns."
        problems.note(rule.place("value"), cause)
    plan.names.append(rule)


def _add_meaning(routes: Sequence[Route], rule: Rule, problems: Problems) -> None:
    """Give a column or a constant to each of the routes that has a use for it."""
    if rule["exclude"]:
        fix = "Enter the Name to leave out, or clear Means to have the column passed over."
        raise _RuleError(rule, "exclude", "The column is both mapped and excluded.", fix)
    headings = {route: heading_for(route.schema, rule["means"] or "") for route in routes}
    if not any(headings.values()):
        raise _unknown_meaning(routes[0].schema, rule)
    for route, heading in headings.items():
        if heading:
            _add_to(route, heading, rule, problems)


def _add_to(route: Route, heading: Heading, rule: Rule, problems: Problems) -> None:
    meant, is_constant = heading.field, bool(rule["name"]) or not rule["column"]
    rivals = [
        other
        for other in route.constants.get(meant, ())
        if not is_constant
        or other.table is not rule.table
        or fold(other["name"] or "") == fold(rule["name"] or "")
    ]
    if earlier := route.columns.get(meant):
        cause = f'"{earlier["column"]}" already means {meant.title}.'
        raise _RuleError(rule, "means", cause, "Map one column to it.")
    if rivals:
        cause = f"Row {rivals[0].place('value').row} already gives a Value for {meant.title}."
        raise _RuleError(rule, "means", cause, "Keep one of the two.")
    if heading.unit or (rule["unit"] and meant.kind != "number"):
        key = "means" if heading.unit else "unit"
        fix = 'A unit goes under "Unit", on the row of a column of numbers.'
        raise _RuleError(rule, key, "The unit cannot be used here.", fix)
    if not is_constant:
        route.columns[meant] = rule
        if rule["value"]:
            problems.note(rule.place("value"), "Value is not used, since the row names a Column.")
        return
    alike = route.constants.setdefault(meant, [])
    if alike and fold(alike[0]["unit"] or "") != fold(rule["unit"] or ""):
        cause = f"Row {alike[0].place('value').row} gives {meant.title} in another unit."
        raise _RuleError(rule, "unit", cause, "Give them all in one unit.")
    alike.append(rule)


def _unknown_meaning(schema: Schema, rule: Rule) -> _RuleError:
    fields = schema.fields
    titles = [fields[key].title for key in (*schema.spec["properties"], "module", "area")]
    near = closest(rule["means"] or "", (each.title for each in fields.values()), 1)
    given = f'"{rule["means"]}" is not' if rule["means"] else "Means does not name"
    return _RuleError(
        rule,
        "means",
        f"{given} a column of {schema.title}.",
        f"Enter {listed(dict.fromkeys([*near, *titles]))}, or another of its headers. If the "
        'rows are of another kind, name their sheet under "Read as".',
    )
