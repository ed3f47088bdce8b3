"""The return's tables of what was used: energy in kWh, and activity in its own units."""

from collections.abc import Mapping

from xlghg.analysis.scopes import Scopes
from xlghg.analysis.scopes.coverage import NOT_ESTIMATED
from xlghg.analysis.scopes.energy import KINDS, Use
from xlghg.common.arrays import group_by
from xlghg.common.problems import listed
from xlghg.expression import Expr, Named, add_up
from xlghg.model.quantity import converted
from xlghg.results.annual_return.columns import YearColumns
from xlghg.results.document import Column, Row, Table
from xlghg.results.formats import TENTHS, WHOLE

_MOST_ACTIVITIES = 40


def energy(scopes: Scopes, columns: YearColumns) -> Table:
    by_year = [scopes.energy.kwh(year.label, **year.period) for year in columns.years]
    every = dict.fromkeys(use for kwh in by_year for use in kwh)
    groups = group_by(every, lambda use: (use.kind or "", use.name))
    rows: list[Row] = []
    for (kind, name), uses in sorted(groups.items(), key=lambda item: KINDS.index(item[0][0])):
        figures = [
            _sum({use: kwh[use] for use in uses if use in kwh})
            or columns.absence(year, **scopes.energy.criteria(uses))
            for year, kwh in zip(columns.years, by_year, strict=True)
        ]
        rows.append([f"{kind}: {name}", *columns.cells(figures)])
    notes = [
        "This is the energy of scopes 1 and 2, and of business travel that staff drive. "
        "Fuel is at its gross calorific value."
    ]
    if left_out := dict.fromkeys(use.name for use in scopes.energy.left_out(**columns.period)):
        notes.append(f"It leaves out {listed(left_out, 'and')}, whose energy is not known.")
    if bare := scopes.energy.only_reported(**columns.period):
        which = f"scope{'s' if bare[1:] else ''} {' and '.join(map(str, bare))}"
        notes.append(f"It leaves out any energy behind what is given only as tCO2e in {which}.")
    totals: list[Expr | str] = [
        Named(year.named("Energy used"), add_up(kwh.values()), "kWh") if kwh else NOT_ESTIMATED
        for year, kwh in zip(columns.years, by_year, strict=True)
    ]
    headers = [Column("kWh"), *columns.headers(WHOLE)]
    total = ["Total", *columns.cells(totals)]
    return Table("energy", "Energy used", headers, rows, total, notes=notes)


def energy_in_the_uk(scopes: Scopes, columns: YearColumns) -> Table | None:
    sites = scopes.inventories.sites
    if sites.abroad is None:
        return None
    in_uk = sites.in_the_uk(columns.ledger)
    kwh = columns.each(lambda y: _sum(scopes.energy.kwh(y.named("UK"), **in_uk, **y.period)))
    row = ["Energy used in the UK and its offshore area", *columns.cells(kwh)]
    return Table("energy_in_the_uk", "", [Column("kWh"), *columns.headers(WHOLE)], [row])


def activity(scopes: Scopes, columns: YearColumns) -> Table:
    """Return a row for each factor in each scope. Money is on GHG Spend."""
    named = (use for use in scopes.energy.uses(**columns.period) if not use.is_confidential)
    groups = group_by(named, lambda use: (use.scope, use.name, use.unit.dimension))
    present = [set(scopes.energy.uses(**year.period)) for year in columns.years]
    rows: list[Row] = []
    for uses in list(groups.values())[:_MOST_ACTIVITIES]:
        first, figures = uses[0], list[Expr | str]()
        for year, own in zip(columns.years, present, strict=True):
            parts = {
                use: converted(
                    scopes.energy.quantity(use, year.label, **year.period), use.unit, first.unit
                )
                for use in uses
                if use in own
            }
            figures.append(_sum(parts) or columns.absence(year, **scopes.energy.criteria(uses)))
        is_small = all(abs(float(each)) < 100 for each in figures if isinstance(each, Expr))
        label = f"Scope {first.scope}: {first.name} [{first.unit}]"
        rows.append([label, *columns.cells(figures, TENTHS if is_small else None)])
    rest = len(groups) - len(rows)
    notes = [f"{rest:,} more are in the audit."] if rest else []
    return Table(
        "activity", "Activity", [Column("Quantity"), *columns.headers(WHOLE)], rows, notes=notes
    )


def _sum(parts: Mapping[Use, Expr]) -> Expr | None:
    return add_up(parts.values()) if parts else None
