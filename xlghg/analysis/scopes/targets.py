"""Reduction targets, and where each year stands on a straight path to them."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from xlghg.analysis.scopes.restatement import Restatement
from xlghg.analysis.scopes.sizes import Size
from xlghg.analysis.scopes.years import Inventories, Year, change
from xlghg.common.names import name_key
from xlghg.common.problems import listed
from xlghg.expression import Expr, Named
from xlghg.model.project import Project
from xlghg.model.rows import RowError, Rows

_EVERY_SCOPE = "1 to 3"
_OTHER_WORDS = {"fte": "employee", "staff": "employee", "m2": "floorarea", "revenue": "turnover"}


class Standing(NamedTuple):
    """Where one year stands, in the target's own measure."""

    figure: Expr
    on_path: Expr
    change: Expr


class Target(NamedTuple):
    name: str
    scopes: str
    """Such as "1 and 2"."""
    unit: str
    base: Year
    year: int
    reduction: Expr
    start: Expr
    """The base year's figure, restated where that is due."""
    goal: Named
    standings: Mapping[int | None, Standing]
    """For each year from the base year on."""
    is_comparable: bool
    """Whether the base year and the year reported cover the same sources and sites."""


def overall_target(project: Project, inventories: Inventories) -> Target | None:
    """Return the target that Project sets on the whole total."""
    settings, base = project.settings, inventories.base
    year = settings.get("target_year")
    if settings.has("target_year") != settings.has("target_reduction"):
        given = "target_year" if year else "target_reduction"
        cause = 'A target needs both "Target year" and "Target reduction", so none is shown.'
        settings.report("warning", given, cause, "Enter the other.")
    elif year and not inventories.reported.year and not settings.has("base_year"):
        cause = "No row has a Year, so there is no base year for the target."
        settings.report("warning", "target_year", cause, "Fill in the rows' Year.")
    elif year and base:
        with settings.reporting():
            reduction = settings.number("target_reduction")
            return _target(inventories, "Total", _EVERY_SCOPE, None, base, year, reduction)
    return None


def listed_targets(project: Project, inventories: Inventories) -> Iterator[Target]:
    """Yield those of the Targets sheet. One that cannot be followed is left out with a warning."""
    for row in project.each_valid("targets"):
        if all(map(row.has, ("scopes", "target_year", "reduction"))):
            try:
                yield _listed(row, inventories)
            except RowError as error:
                row.report(
                    "warning", error.key, f"{error.cause} The target is left out.", error.fix
                )


def _listed(row: Rows, inventories: Inventories) -> Target:
    base = inventories.of(row.get("base_year")) if row.has("base_year") else inventories.base
    if base is None:
        cause = f"No row is of {row.get('base_year') or 'a base year'}."
        raise RowError("base_year", cause, "Enter that year's rows, with their Year.")
    scopes, year, reduction = row.get("scopes"), row.get("target_year"), row.number("reduction")
    if not inventories.ledger.chosen(account="inventory", scope=scope_numbers(scopes)).any():
        raise RowError("scopes", f"No row is in scope {scopes}.", "Enter its rows.")
    name = row.get("name") or f"Scope{'s' if len(scopes) > 1 else ''} {scopes}"
    per = _size_key(row.get("per"), base) if row.has("per") else None
    return _target(inventories, name, scopes, per, base, year, reduction)


def _size_key(per: str, base: Year) -> str:
    wanted = name_key(per.casefold().removeprefix("per "))
    for key, size in base.sizes.items():
        if name_key(size.name) in (wanted, _OTHER_WORDS.get(wanted)):
            return key
    names = [size.name for size in base.sizes.values()]
    fix = f"Enter it there{f', or change this to {listed(names)}' if names else ''}."
    raise RowError("per", f'Organisation size has no "{per}" for {base.label}.', fix)


def _target(
    inventories: Inventories,
    name: str,
    scopes: str,
    per: str | None,
    base: Year,
    target_year: int,
    reduction: Expr,
) -> Target:
    assert base.year
    if target_year <= base.year:
        cause = f"{target_year} is not after the base year, {base.year}."
        raise RowError("target_year", cause, "Correct one of the two.")
    restated, numbers = inventories.restatement(base), scope_numbers(scopes)
    figures = {
        year.year: _figure(inventories, restated, year, name, numbers, year.sizes.get(per or ""))
        for year in inventories.years
        if year.year and year.year >= base.year and (not per or per in year.sizes)
    }
    start, span = figures[base.year], target_year - base.year
    unit = f"tCO2e/{base.sizes[per].unit}" if per else "tCO2e"
    goal = Named(
        f"{name}: target for {inventories.label(target_year)}", start * (1 - reduction), unit
    )
    standings: dict[int | None, Standing] = {
        year: Standing(
            figure,
            start - (start - goal) * min(year - base.year, span) / span,
            change(figure, start),
        )
        for year, figure in figures.items()
    }
    both, coverage = (base.year, inventories.reported.year or base.year), inventories.coverage
    differs = any(coverage.is_lacking(year, both, scope=numbers) for year in both)
    return Target(
        name, scopes, unit, base, target_year, reduction, start, goal, standings, not differs
    )


def _figure(
    inventories: Inventories,
    restated: Restatement | None,
    year: Year,
    name: str,
    scopes: tuple[int, ...],
    size: Size | None,
) -> Expr:
    assert year.year
    label = f"{name}, {year.label}"
    if restated:
        # A year's size is that of the sites that it had, so an intensity keeps to those.
        tonnes = restated.tonnes(label, year=year.year, as_published=bool(size), scope=scopes)
    else:
        tonnes = inventories.ledger.total(label, year=year.year, scope=scopes)
    return size.intensity(tonnes, label) if size else tonnes


def scope_numbers(scopes: str) -> tuple[int, ...]:
    return (1, 2, 3) if scopes == _EVERY_SCOPE else tuple(int(c) for c in scopes if c.isdigit())
