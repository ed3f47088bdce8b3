"""The components on Materials and Design, for the rows that carry, replace or dispose of them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlghg.common.names import closest, fold
from xlghg.common.problems import did_you_mean
from xlghg.expression import Expr, Named, add_up
from xlghg.model.editing import included
from xlghg.model.factor_book import FactorBook
from xlghg.model.modules import stage_of
from xlghg.model.rates import NamedFactor
from xlghg.model.rows import Reported, RowError, Rows
from xlghg.model.sheets import Sheets
from xlghg.sources.design.bill import Estimated, bill
from xlghg.sources.design.replacing import holds, is_wider
from xlghg.sources.materials import mass

_TERMS_IN_A_CELL = 40
"""A longer sum is split over several cells, as a formula's length is limited."""
_Place = tuple[int, int]
"""Which table of Materials a row is in, and its position there."""


class Part(NamedTuple):
    """One row of Materials, or one part that a row of Design estimates."""

    row: Rows
    material: str
    tonnes: Expr | None
    """None where the row is not in a unit that gives its mass."""

    def factor(self, factors: FactorBook) -> NamedFactor:
        key = "material" if self.row.has("material") else "assembly"
        return factors.named(self.row, key, self.material)


def parts(sheets: Sheets, factors: FactorBook, component: str) -> list[Part]:
    """Return a component's parts. Raises Reported if one of them has a problem of its own.

    An estimate that rows of Materials have replaced gives way to those rows, as in the total.
    """
    places = dict.fromkeys(sheets.once(_index).get(fold(component), ()))
    estimates = []
    for estimate in sheets.once(bill):
        if holds(component, estimate.component):
            real = _replacing(sheets, estimate)
            # Rows of a wider component, such as "Foundations", are more than was asked for.
            places |= {place: None for place, name in real if not is_wider(name, component)}
            if not real or estimate.assembly.row.get("keep"):
                estimates.append(Part(estimate.assembly.row, estimate.material, estimate.tonnes))
    return [*(_entered(sheets, factors, place) for place in places), *estimates]


def _entered(sheets: Sheets, factors: FactorBook, place: _Place) -> Part:
    row = _row(sheets, place)
    if not row.valid:
        raise Reported
    try:
        return Part(row, row.get("material"), mass(row, factors))
    except RowError:
        raise Reported from None


def _replacing(sheets: Sheets, estimate: Estimated) -> list[tuple[_Place, str]]:
    """Return the rows of Materials that take an estimate's place, each with its component."""
    return [
        (place, name)
        for name, places in sheets.once(_index).items()
        if holds(name, estimate.component)
        for place in places
        if estimate.assembly.shares_area((row := _row(sheets, place)).get("area"))
        and stage_of(row.get("module") or "A1-A3") == "A1-A3"
    ]


def _row(sheets: Sheets, place: _Place) -> Rows:
    return sheets.row(sheets.tables_of("materials")[place[0]], place[1])


def named_parts(rows: Rows, key: str, sheets: Sheets, factors: FactorBook) -> list[Part]:
    """Return the parts of the components that a column lists, each of which must exist."""
    text = rows.get(key)
    names = [text] if fold(text) in sheets.once(_index) else text.split(";")
    found: dict[object, Part] = {}
    for name in filter(None, map(str.strip, names)):
        if not (own := parts(sheets, factors, name)):
            raise unknown(sheets, key, name)
        # "Turbines; Blades" lists the blades twice.
        found |= {part.row.place(None) if part.row.has("material") else part: part for part in own}
    return list(found.values())


def unknown(sheets: Sheets, key: str, name: str, otherwise: str = "") -> RowError:
    if error := _left_out(sheets, key, name):
        return error
    firsts = (_row(sheets, places[0]) for places in sheets.once(_index).values())
    estimated = [estimate.component for estimate in sheets.once(bill)]
    near = closest(name, [*(row.get("component") for row in firsts), *estimated])
    fix = did_you_mean(near, "Spell it as it is there.")
    cause = f'"{name}" is not a component on Materials{" or Design" if estimated else ""}.'
    return RowError(key, cause, f"{fix} {otherwise}".strip())


def _left_out(sheets: Sheets, key: str, name: str) -> RowError | None:
    """Return the error for a component whose rows are there, but do not count in this case."""
    for sheet, column in (("materials", "component"), ("design", "assembly")):
        for table in sheets.tables_of(sheet):
            for position in np.flatnonzero(~included(table)).tolist():
                row = sheets.row(table, position)
                if not row.has(column) or fold(row.get(column)) != fold(name):
                    continue
                where = f'"{name}" is on "{table.sheet}", in cell {row.place(column).cell}, but'
                if not row.has("scenario"):
                    return RowError(key, f"{where} is not included.", "Include both, or neither.")
                cause = f'{where} only for "{row.get("scenario")}".'
                fix = "Give each alternative a row of its own here, with its Scenario and Choice."
                return RowError(key, cause, fix)
    return None


def tonnes(chosen: Sequence[Part], rows: Rows, key: str) -> Expr:
    """Return the mass of some parts, or one device's share of it for rows that are per device."""
    terms = []
    for part in chosen:
        if part.tonnes is None and not part.row.has("material"):
            cause = "A turbine that is estimated by its proxy factor has no mass."
            raise RowError(key, cause, 'Enter a mass, or pick "Turbines" on the Design sheet.')
        if part.tonnes is None:
            place = part.row.place("quantity")
            cause = f'The quantity in cell {place.cell} of "{place.sheet}" is not a mass.'
            raise RowError(key, cause, 'Give it a "Mass each" or a "Density" there.')
        terms.append(part.tonnes)
    while len(terms) > _TERMS_IN_A_CELL:
        label = f"Mass of {rows.get(key)}, subtotal"
        starts = range(0, len(terms), _TERMS_IN_A_CELL)
        terms = [Named(label, add_up(terms[at : at + _TERMS_IN_A_CELL]), "t") for at in starts]
    return add_up(terms) / (rows.devices if rows.get("per_device") else 1)


def by_material(chosen: Sequence[Part]) -> list[list[Part]]:
    groups: dict[tuple[str, int | None], list[Part]] = {}
    for part in chosen:
        groups.setdefault((fold(part.material), part.row.get("factor_year")), []).append(part)
    return list(groups.values())


def _index(sheets: Sheets) -> dict[str, list[_Place]]:
    """Return the rows of each component on Materials."""
    index: dict[str, list[_Place]] = {}
    for number, table in enumerate(sheets.tables_of("materials")):
        if column := table.columns.get("component"):
            for position in np.flatnonzero(included(table)).tolist():
                if name := column.values[position]:
                    index.setdefault(fold(name), []).append((number, position))
    return index
