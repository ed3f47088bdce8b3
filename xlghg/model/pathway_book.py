"""The Pathways sheet, and the rates that follow it.

Each figure is turned into a share of the factor's own value, so a pathway that is given per tonne
of a fuel serves a row in litres too.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property

from xlghg.common.names import closest
from xlghg.common.problems import listed
from xlghg.common.units import factor_unit
from xlghg.expression import ONE, Expr, add_up
from xlghg.library.factor import Link, Part
from xlghg.model.pathway import Pathway
from xlghg.model.published_pathways import pathway_named, pathway_names, series
from xlghg.model.quantity import Quantity, converted
from xlghg.model.rates import GREENHOUSE, NamedFactor, Rate
from xlghg.model.rows import Reported, RowError, Rows
from xlghg.model.sheets import Sheets

_FAR_ABOVE = 10
"""A pathway that multiplies a factor by more than this probably has a slip in it."""
_WELL_TO_TANK = ("well-to-tank", "well-to-tank of losses")


class PathwayBook:
    def __init__(self, sheets: Sheets, identity: Callable[[str], str]) -> None:
        """`identity` gives what all the names of one factor have in common."""
        self._sheets, self._identity = sheets, identity
        self._read: dict[tuple[str, int | None], Pathway | None] = {}

    @cached_property
    def rows(self) -> Mapping[str, Sequence[Rows]]:
        """The sheet's rows, by the identity of their factor."""
        found: dict[str, list[Rows]] = {}
        for row in (row for row in self._sheets.each("pathways") if row.has("factor")):
            found.setdefault(self._identity(row.get("factor")), []).append(row)
        return found

    def applied(self, named: NamedFactor) -> NamedFactor:
        """Return a factor whose greenhouse gases follow its pathway, if it has one."""
        if not self.rows:
            return named
        return self._with(named, self._of(named))

    def _with(self, named: NamedFactor, pathway: Pathway | None) -> NamedFactor:
        rates = [self._following(rate, pathway, named.year) for rate in named.rates]
        parts = [(s, self._with(part, pathway) if pathway else part) for s, part in named.parts]
        return named._replace(rates=rates, parts=parts)

    def _of(self, named: NamedFactor) -> Pathway | None:
        if (identity := named.rates[0].factor.identity) not in self.rows:
            return None
        if (identity, named.year) not in self._read:
            self._read[identity, named.year] = _pathway(self.rows[identity], named)
        if (pathway := self._read[identity, named.year]) is None:
            raise Reported
        return pathway

    def _following(self, rate: Rate, pathway: Pathway | None, year: int | None) -> Rate:
        if rate.unit.substance not in GREENHOUSE:
            return rate

        @cache
        def linked(link: Link | Part) -> Rate | None:
            if (other := rate.linked(link)) is None:
                return None
            is_apart = other.factor.identity != rate.factor.identity
            own = self._of(NamedFactor(other.factor.name, [other], year=year)) if is_apart else None
            stays = link == "outside of scopes" or (
                link in _WELL_TO_TANK and not (pathway and pathway.well_to_tank)
            )
            return self._following(other, own or (None if stays else pathway), year)

        return replace(rate, linked=linked, pathway=pathway or rate.pathway)


def _pathway(rows: Sequence[Rows], named: NamedFactor) -> Pathway | None:
    """Return None, having said why, if the rows cannot be read."""
    if not all(row.valid for row in rows):
        return None
    if follower := next((row for row in rows if row.has("follows")), None):
        with follower.reporting():
            return _built_in(follower, rows, named)
        return None
    years: dict[int, Rows] = {}
    points: dict[int, Expr] = {}
    for row in rows:
        with row.reporting():
            year = _year(row, years)
            points[year] = _share(row, named)
    if len(points) < len(rows):
        return None
    sources = "; ".join(dict.fromkeys(filter(None, (row.get("source") for row in rows))))
    source = sources or "As entered, with no source given"
    steps, well_to_tank = (any(row.get(key) for row in rows) for key in ("steps", "well_to_tank"))
    return Pathway.through(named.name, source, points, steps=steps, well_to_tank=well_to_tank)


def _year(row: Rows, seen: dict[int, Rows]) -> int:
    if not row.has("year"):
        raise RowError("year", "Year is blank.", "Enter the year from which this figure holds.")
    year = int(row.get("year"))
    if (earlier := seen.setdefault(year, row)) is not row:
        cell = earlier.place("year").cell
        cause = f'The pathway of "{row.get("factor")}" has {year} already, in cell {cell}.'
        raise RowError("year", cause, "Keep one of the two rows, or correct the year.")
    return year


def _share(row: Rows, named: NamedFactor) -> Expr:
    """Return one row's figure as a share of the factor's own value."""
    label = f"{named.name} in {row.get('year')}"
    if (key := row.one_of("relative", "value")) is None:
        fix = 'Enter "Relative", or a "Value" and its "Unit", or pick a pathway under "Follows".'
        raise RowError("relative", "The row has no figure.", fix)
    entered = row.entered(key, f"{label}, relative" if key == "relative" else label)
    if key == "relative":
        share, fix = row.number(key), "Enter a share of the factor, such as 0.8 or 80%."
    else:
        unit = row.unit_text("value") or row.get("unit")
        blamed = "unit" if "unit" in row.table.columns else key
        if not unit:
            fix = f"Enter one, such as {named.rates[0].unit_text}."
            raise RowError(blamed, "Value has no unit.", fix)
        with row.blaming(blamed):
            share, fix = entered / _own_value(row, blamed, named, unit), "Check the unit."
    if float(share) < 0:
        cause = f'A pathway cannot change the sign of "{named.name}".'
        raise RowError(key, cause, "Enter a removal as a row of its own, with its dates.")
    if float(share) > _FAR_ABOVE:
        cause = f'This is {float(share):,.4g} times the own value of "{named.name}".'
        row.report("warning", key, cause, fix)
    return share


def _own_value(row: Rows, key: str, named: NamedFactor, text: str) -> Expr:
    """Return a factor's own value, with all of its greenhouse gases, in a pathway's unit."""
    unit = factor_unit(text, row.method.country)
    one, rates, _ = named.match(Quantity(ONE, unit.per))
    rates = [rate for rate in rates if rate.unit.substance in GREENHOUSE]
    if unit.substance not in GREENHOUSE or not rates:
        cause = (
            f'The pathway is in {text}, but "{named.name}" is in CO2e per {listed(named.units)}.'
        )
        raise RowError(key, cause, "Give a pathway in a unit of that kind, or a Relative one.")
    own = add_up(
        converted(converted(one.amount, one.unit, r.unit.per) * r.value, r.unit.mass, unit.mass)
        for r in rates
    )
    if float(own) == 0:
        cause = f'"{named.name}" is nil, and a pathway is worked out as a share of its factor.'
        raise RowError(key, cause, "Give the factor its later value, and a Relative of 0 before.")
    return own


def _built_in(row: Rows, rows: Sequence[Rows], named: NamedFactor) -> Pathway:
    row.one_of("relative", "value", "follows")
    if other := next((other for other in rows if other is not row), None):
        cause = f'"{named.name}" has another pathway, in cell {other.place("factor").cell}.'
        raise RowError("follows", cause, "Keep either the built-in pathway or your own figures.")
    if (name := pathway_named(row.get("follows"))) is None:
        fix = f"Pick one such as {listed(pathway_names()[:6])}."
        if near := closest(row.get("follows"), pathway_names()):
            fix = f"Did you mean {listed(near)}?"
        raise RowError("follows", f'"{row.get("follows")}" is not a built-in pathway.', fix)
    found = series(name, row)
    _check_fit(row, named, name, is_grid=bool(found.unit))
    own = _own_value(row, "follows", named, found.unit) if found.unit else ONE
    if row.has("uncertainty"):
        cause = "A built-in pathway has no uncertainty, so this is not used."
        row.report("warning", "uncertainty", cause, "Give it to the factor.")
    return Pathway.through(
        named.name,
        f"{name}, which is {found.status}. {found.source}. Its figure for {max(found.points)} "
        "holds from then on",
        {year: value / own for year, value in found.points.items()},
        steps=row.get("steps") if row.has("steps") else found.steps,
        well_to_tank=row.get("well_to_tank") if row.has("well_to_tank") else not found.unit,
        start=row.get("year"),
    )


def _check_fit(row: Rows, named: NamedFactor, name: str, *, is_grid: bool) -> None:
    wanted, subject = ("electricity", "the grid") if is_grid else ("fuel", "ships' fuel")
    if named.kind not in (None, wanted):
        cause = f'"{name}" is for {subject}, and "{named.name}" is of the kind "{named.kind}".'
        row.report("warning", "follows", cause, "Check that it is meant for this factor.")
