"""The rows of the Scenarios sheet: another value for a setting, a parameter or a factor."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from xlghg.common.names import closest, fold
from xlghg.common.problems import did_you_mean
from xlghg.inputs.reading import Inputs
from xlghg.inputs.reading.cells import Cells
from xlghg.inputs.reading.findings import Findings
from xlghg.inputs.reading.tables import read_column
from xlghg.inputs.schemas import Field, schemas
from xlghg.inputs.table import Column, Table
from xlghg.library import lookup, materials
from xlghg.library.factor import FactorError
from xlghg.model.editing import leaving_out, only, with_settings
from xlghg.model.epds.revaluing import new_value_schema
from xlghg.model.epds.selection import PRODUCT_STAGE
from xlghg.model.modules import stage_of
from xlghg.model.own_factors import LINK_COLUMNS
from xlghg.model.project import Project
from xlghg.model.rows import Reported, RowError, Rows

_IN_PLACE_OF = {"capacity_factor": "annual_yield", "annual_yield": "capacity_factor"}
"""A scenario that gives one of these means it, even where the base case gives the other."""
_FIXED = ("method", "reported_case")
_PROPERTIES = ("kind", "calorific_value", "density", "vat", "price_year")


class Change(NamedTuple):
    """A row of the Scenarios sheet that has been read and found sound."""

    row: Rows
    kind: str
    """The sheet of what it changes: "project", "parameters" or "factors"."""
    key: str
    new: Column | Table | str
    """A setting's cell, the row that defines a parameter or factor, or another factor's name."""


def read_changes(base: Project, inputs: Inputs, rows: Sequence[Rows]) -> list[Change]:
    """Return one scenario's changes, and report those that are not sound."""
    changes: dict[tuple[str, str], Change] = {}
    for row in (row for row in rows if row.valid):
        with row.reporting():
            kind, key = _target(base, row, row.get("change"))
            if earlier := changes.get((kind, key)):
                cell = earlier.row.place("change").cell
                cause = f'The scenario changes "{row.get("change")}" in cell {cell} too.'
                raise RowError("change", cause, "Keep one of the two rows.")
            new: Column | Table | str
            if kind == "project":
                new = _value_as(inputs, row, schemas()[kind].fields[key])
            elif kind == "factors" and base.factors.knows(row.get("value")):
                new = row.get("value")
            else:
                new = _definition(base, inputs, row, kind)
            changes[kind, key] = Change(row, kind, key, new)
    return list(changes.values())


def changed(base: Project, tables: list[Table], changes: Iterable[Change]) -> Project:
    """Return the project that some tables make once changed. Of two changes, the later holds."""
    substitutes: dict[str, str] = {}
    spreads = dict(base.setting_spreads)
    for change in {(change.kind, change.key): change for change in changes}.values():
        key = change.key
        match change.new:
            case Column() as cell:
                if _has_spread(change.row):
                    spreads[key] = change.row
                elif key in spreads and spreads[key].has("low"):
                    del spreads[key]  # Those bounds are the base value's.
                other = {_IN_PLACE_OF[key]: None} if key in _IN_PLACE_OF else {}
                tables = with_settings(tables, {key: cell, **other})
            case Table() as definition:
                is_factor = change.kind == "factors"
                kinds = ("factors", "blends", "epds") if is_factor else (change.kind,)
                old = _defined_as(base, change.row, change.kind)
                if definition.schema is not new_value_schema():
                    tables = [_without(t, old) if t.schema.key in kinds else t for t in tables]
                tables = [*tables, definition]
            case name:
                substitutes[key] = name
    project = base.with_tables(tables)
    project.factors.substitutes = substitutes
    project.setting_spreads = spreads
    return project


def check_used(base: Project, project: Project, changes: Iterable[Change]) -> None:
    """Warn of a factor that is changed but not used, or swapped for one with fewer modules."""
    for change in changes:
        name = change.row.get("change")
        if change.kind == "factors" and not project.factors.was_used(name):
            cause = f'No row of this scenario uses "{name}", so this changes nothing.'
            change.row.report("warning", "change", cause, "Spell it as the rows do.")
        elif isinstance(change.new, str) and (lost := _lost_modules(base, project, name)):
            cause = f'"{name}" counts {", ".join(lost)}, which "{change.new}" leaves out.'
            fix = "To compare like with like, give both the same Modules on the EPDs sheet."
            change.row.report("warning", "value", cause, fix)


def _lost_modules(base: Project, project: Project, name: str) -> list[str]:
    """Return the stages after A1-A3 that an EPD counts in the base case, and its substitute not."""
    if _epd_of(base, name) and base.factors.was_used(name):
        with suppress(FactorError, Reported):
            old, new = (
                own.factors.find(name, own.settings.get("factor_year")) for own in (base, project)
            )
            kept = {PRODUCT_STAGE, *map(stage_of, new.modules)}
            return [module for module in old.modules if stage_of(module) not in kept]
    return []


@cache
def _settings() -> dict[str, Field]:
    """Return the settings that a scenario may change, by each folded spelling."""
    return {
        fold(spelling): field
        for field in schemas()["project"].fields.values()
        if field.key not in _FIXED
        for spelling in (field.title, field.header, *field.spec.get("x-synonyms", ()))
    }


def _target(base: Project, row: Rows, name: str) -> tuple[str, str]:
    """Return the kind of thing that a name stands for, and its key."""
    key = fold(name)
    if key in base.by_name("parameters"):
        return "parameters", key
    if key in _settings():
        return "project", _settings()[key].key
    if base.factors.knows(name):
        return "factors", base.factors.identity(name)
    own = [
        rows[0].get("name")
        for kind in ("parameters", "factors")
        for rows in base.by_name(kind).values()
    ]
    titles = (field.title for field in _settings().values())
    near = closest(name, [*own, *titles]) or lookup.suggestions(name)
    fix = did_you_mean(near, "Enter the name of one.")
    raise RowError("change", f'"{name}" is not a setting, a parameter or a factor.', fix)


def _defined_as(base: Project, row: Rows, kind: str) -> str:
    """Return the folded name under which the workbook defines what a row changes."""
    name = row.get("change")
    return base.factors.key(name) if kind == "factors" else fold(name)


def _definition(base: Project, inputs: Inputs, row: Rows, kind: str) -> Table:
    """Return the row as one of the Parameters or Factors sheet. It keeps the old unit."""
    olds = base.by_name(kind).get(_defined_as(base, row, kind), ())
    old_units = {old.unit_text("value") for old in olds}
    unit = old_units.pop() if len(old_units) == 1 else None
    if kind == "factors" and not (unit or row.has("unit")):
        cause = f'"{row.get("value")}" is neither a factor\'s name nor a number with a unit.'
        raise RowError("value", cause, 'Enter another factor, or a Unit such as "kg CO2e/kg".')
    schema, own = schemas()[kind], only(row.table, row.positions)
    columns = {key: column for key, column in own.columns.items() if key in schema.fields}
    columns["name"] = own.columns["change"]
    columns["value"] = _value_as(inputs, row, schema.fields["value"], unit)
    for old in olds:
        columns |= _inherited(old, row)
    if kind == "factors" and not base.factors.epds.rival(_defined_as(base, row, kind)):
        if epd := _epd_of(base, row.get("change")):
            columns["name"] = only(epd.table, epd.positions).columns["name"]
        if epd or _has_density(row.get("change")):
            schema = new_value_schema()
    return replace(own, schema=schema, columns=columns)


def _epd_of(base: Project, name: str) -> Rows | None:
    factors, wanted = base.factors, base.factors.identity(name)
    epds = factors.epds.by_name
    alike = (rows for key, rows in epds.items() if factors.identity(key) == wanted)
    rows = epds.get(fold(name)) or next(alike, None)
    return rows[0] if rows else None


def _has_density(name: str) -> bool:
    with suppress(FactorError):
        return lookup.kind(name) == "material" and bool(materials.density(lookup.find(name)[0]))
    return False


def _inherited(old: Rows, row: Rows) -> dict[str, Column]:
    """Return the cells of a parameter or factor that still hold with the row's value."""
    keys = [*_PROPERTIES]
    if row.get("unit") in (None, old.unit_text("value")):
        keys += LINK_COLUMNS.values()
    if old.has("uncertainty") and not _has_spread(row):
        keys += ["uncertainty", "distribution"]
    columns = only(old.table, old.positions).columns
    return {key: columns[key] for key in keys if old.has(key)}


def _has_spread(row: Rows) -> bool:
    return row.has("uncertainty") or row.has("low")


def _without(table: Table, key: str) -> Table:
    names = table.columns["name"].values.tolist() if "name" in table.columns else []
    return leaving_out(table, np.array([fold(name or "") == key for name in names], dtype=bool))


def _value_as(inputs: Inputs, row: Rows, field: Field, unit: str | None = None) -> Column:
    """Read the row's Value cell as another sheet's column, so that the same rules apply to it."""
    place, grid = row.place("value"), inputs.grids[row.table.sheet]
    assert place.row and place.column
    entry = grid.rows[place.row - 1][place.column - 1]
    percent = np.array([place.row in grid.percent_rows.get(place.column, ())])
    cells = Cells(
        field,
        grid.name,
        place.column,
        np.array([place.row]),
        [row.get("value") or "" if isinstance(entry, str) else entry],
        percent if grid.formats_known else None,
        row.get("unit") or unit,
    )
    findings = Findings(row.problems, 1)
    column = read_column(cells, inputs.context, findings)[0]
    if not findings.valid.all():
        raise Reported
    return column
