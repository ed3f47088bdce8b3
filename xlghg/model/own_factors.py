"""The rows of a Factors sheet, as rates."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from typing import get_args

from xlghg.common.names import fold
from xlghg.common.units import SUBSTANCES, factor_unit
from xlghg.expression import Constant, Expr, Named
from xlghg.library import everyday, lookup
from xlghg.library.factor import Factor, FactorError, Kind, Link, Part, scope_of
from xlghg.model.plausibility import far_from_kind, far_from_namesake
from xlghg.model.published_rates import PublishedRates
from xlghg.model.rates import GREENHOUSE, NamedFactor, Rate
from xlghg.model.rows import Reported, RowError, Rows
from xlghg.model.sheets import Sheets

LINK_COLUMNS: dict[Link | Part, str] = {
    "well-to-tank": "well_to_tank",
    "grid losses": "grid_losses",
    "well-to-tank of losses": "well_to_tank_of_losses",
    "outside of scopes": "biogenic_co2",
}
_PROPERTIES = ("calorific_value", "density")
_LINK_KINDS: dict[str, Kind] = {
    "well_to_tank": "upstream",
    "grid_losses": "losses",
    "well_to_tank_of_losses": "upstream",
    "biogenic_co2": "biogenic",
}


class OwnFactors:
    def __init__(self, sheets: Sheets, published: PublishedRates) -> None:
        self._sheets, self._published = sheets, published
        self._rates: dict[Rows, Rate | None] = {}
        self._replaced: dict[str, str | None] = {}
        self._unjudged: dict[Expr, tuple[Rows, set[Kind | None]]] = {}
        """Each rate that has had no warning of its size, with the kinds that it has passed as."""

    def replaces(self, name: str) -> str | None:
        """Return the identity of the library's factor that one of this name replaces.

        A name that only stands in for another, as "EV" does for a car, replaces nothing but itself.
        """
        if name not in self._replaced:
            entry = everyday.find(name)
            found = lookup.identity(name, self._published.country)
            self._replaced[name] = None if entry and entry.taken_as else found
        return self._replaced[name]

    def identity(self, name: str) -> str:
        """Return the library's identity, unless two of the user's factors would then share it."""
        replaced = self.replaces(fold(name))
        return replaced if replaced and self._claims[replaced] <= 1 else fold(name)

    @cached_property
    def _claims(self) -> Counter[str | None]:
        return Counter(map(self.replaces, self._sheets.by_name("factors")))

    def find(self, rows: Sequence[Rows], year: int | None) -> NamedFactor:
        """Return the rows of one name. Those that differ only by Year are its editions."""
        name = rows[0].get("name")
        rates = {row: rate for row in rows if (rate := self._rate(row))}
        if len(rates) < len(rows):
            raise Reported
        if any(_alike(*pair) for pair in combinations(rates.values(), 2)):
            rates = {row: rates[row] for row in _of_edition(rows, year)}
        properties = {key: row.number(key) for row in rates for key in _PROPERTIES if row.has(key)}
        stated = list(dict.fromkeys(row.get("kind") for row in rates if row.has("kind")))
        kind = stated[0] if stated else next(iter(rates.values())).factor.kind
        return NamedFactor(
            name, list(rates.values()), properties, year, kind=kind, stated_kinds=stated
        )

    def is_plain(self, rows: Sequence[Rows]) -> bool:
        """Whether a name's rows are one figure in CO2e, on which no analysis has more to say."""
        row, *others = rows
        if others or any(map(row.has, (*LINK_COLUMNS.values(), *_PROPERTIES, "vat"))):
            return False
        rate = self._rate(row)
        is_whole = rate is not None and rate.unit.substance == "CO2e" and not rate.factor.gwp
        return is_whole and row.get("kind") in (None, "material")

    def rates(self) -> list[Rate]:
        return [rate for rate in self._rates.values() if rate]

    def check(self, names: Iterable[str] | None = None) -> None:
        """Report what is wrong with some factors or all, whether rows use them or not."""
        every = self._sheets.by_name("factors")
        for name in every if names is None else filter(every.__contains__, map(fold, names)):
            rows = every[name]
            rates = [(row, rate) for row in rows if (rate := self._rate(row))]
            for row, rate in rates:
                self._check_size(rate, row.get("kind"))
            for first, second in combinations(rates, 2):
                _compare_twins(*first, *second)
            _check_gases_once(rates)
            for blend in self._sheets.by_name("blends").get(name, ())[:1]:
                blend.report("error", "name", "A factor has this name too.", "Rename one of them.")

    def check_sizes(self, named: NamedFactor) -> None:
        """Warn of a value that is far out for the kind of factor that a column takes it as."""
        for rate in named.rates:
            self._check_size(rate, named.kind)

    def _check_size(self, rate: Rate, kind: Kind | None) -> None:
        if rate.value not in self._unjudged:
            return
        row, passed = self._unjudged[rate.value]
        if kind in passed:
            return
        far = None if passed else far_from_namesake(rate, self._published)
        passed.add(kind)
        if far := far or far_from_kind(rate, kind):
            row.report("warning", "value", *far)
            del self._unjudged[rate.value]

    def _rate(self, row: Rows) -> Rate | None:
        if row not in self._rates:
            self._rates[row] = None
            if row.valid:
                with row.reporting():
                    name = row.get("name")
                    upstream = {
                        link: self._read(row, key, f"{name}, {link}", {})
                        for link, key in LINK_COLUMNS.items()
                        if row.has(key)
                    }
                    rate = self._read(row, "value", name, upstream)
                    self._rates[row], self._unjudged[rate.value] = rate, (row, set())
        return self._rates[row]

    def _read(self, row: Rows, key: str, name: str, links: Mapping[Link | Part, Rate]) -> Rate:
        text = row.unit_text("value") or ""
        with row.blaming("unit" if row.has("unit") else "value"):
            unit = factor_unit(text, row.method.country)
        if unit.substance not in SUBSTANCES.values():
            _check_pollutant(row, unit.substance)
        for reading in filter(None, (unit.mass.reading, unit.per.reading)):
            row.report("note", "unit", reading, "Write the unit in full to change that.")
        value = row.entered(key, label=name)
        kind = _LINK_KINDS.get(key) or row.get("kind") or lookup.kind(name, row.method.country)
        # The library knows which family a gas of this name is in, whatever its potential.
        is_gas = kind == "gas released" and unit.substance == "CO2e"
        year, vat = row.get("year"), row.get("vat")
        factor = Factor(
            name,
            float(value),
            text,
            year,
            source=row.get("source") or "No source given",
            licence=row.get("licence") or "",
            note="Assumed" if row.is_assumed else "",
            gases=((name, float(value)),) if is_gas else (),
            vat=vat,
            price_year=row.get("price_year") or (year if vat else None),
            kind=kind,
            identity=self.identity(name),
            scope=scope_of(kind),
        )
        return self._published.weighted(Rate(factor, value, unit, links.get, row.place(key)))


def _of_edition(rows: Sequence[Rows], year: int | None) -> Sequence[Rows]:
    """Return those of one name's rows that hold in a year, or raise FactorError."""
    # In an inventory, a Year here is a reporting year, as that of the rows which use it is.
    editions = {row: row.when.edition or row.get("year") for row in rows}
    years = sorted(filter(None, set(editions.values())))
    if len(years) < 2:
        return rows
    if year not in years:
        asked = f"but not for {year}" if year else "and no year is asked for"
        raise FactorError(
            f'"{rows[0].get("name")}" is defined for {", ".join(map(str, years))}, {asked}.',
            "Set Factor year to one of those, or add a row for the year.",
        )
    return [row for row in rows if editions[row] in (year, None)]


def with_parts_of(own: NamedFactor, library: NamedFactor) -> NamedFactor:
    """Return a new value of a library factor, divided among its parts as the library's is."""

    def divided(rate: Rate) -> Rate:
        parts: dict[Link | Part, Rate] = {}
        for whole in library.greenhouse(rate.unit.per)[:1]:
            for part in get_args(Part) if whole.factor.value else ():
                if found := whole.linked(part):
                    share = Constant(found.factor.value / whole.factor.value, f"share of {part}")
                    value = Named(f"{own.name}, {part}", rate.value * share, rate.unit_text)
                    scale = float(value) / (found.factor.value or 1)
                    gases = tuple((gas, kg * scale) for gas, kg in found.factor.gases)
                    factor = replace(rate.factor, name=value.label, value=float(value), gases=gases)
                    factor = replace(factor, kind=found.factor.kind, scope=found.factor.scope)
                    parts[part] = replace(rate, factor=factor, value=value)
        return replace(rate, linked=lambda link: parts.get(link) or rate.linked(link))

    return own._replace(rates=list(map(divided, own.rates)))


def _check_pollutant(row: Rows, name: str) -> None:
    """A pollutant is in no total, so a greenhouse gas must not pass for one."""
    key = "unit" if row.has("unit") else "value"
    if lookup.kind(name) == "gas released":
        cause = f'"{name}" is a greenhouse gas that a factor\'s unit cannot name.'
        raise RowError(key, cause, "Give the factor in CO2e, or enter the gas itself on Gases.")
    cause = f'"{name}" is taken for an air pollutant, and adds nothing to the total.'
    row.report("warning", key, cause, "If it is a greenhouse gas, give the factor in CO2e.")


def _check_gases_once(rates: Sequence[tuple[Rows, Rate]]) -> None:
    """A name may list CO2, CH4 and N2O, which add up, but its CO2e holds them already."""
    gases = [(row, rate) for row, rate in rates if rate.factor.gwp]
    wholes = [rate for _, rate in rates if rate.unit.substance == "CO2e" and not rate.factor.gwp]
    for row, gas in gases:
        if any(w.unit.per.fits(gas.unit.per) and w.factor.year == gas.factor.year for w in wholes):
            cause = f'This gas is added to the CO2e of "{row.get("name")}", which may hold it too.'
            row.report("warning", "unit", cause, "Delete this row, or give the other in CO2.")


def _alike(first: Rate, second: Rate) -> bool:
    """Whether two rates of one name would both apply to the same quantity and gas."""
    substances = {first.unit.substance, second.unit.substance}
    same_gas = len(substances) == 1 or substances == set(GREENHOUSE)
    # A weighted CH4 or N2O rate is in CO2e too, but has its gas in its name.
    same_name = fold(first.factor.name) == fold(second.factor.name)
    return same_gas and same_name and first.unit.per.fits(second.unit.per)


def _compare_twins(earlier: Rows, first: Rate, row: Rows, second: Rate) -> None:
    years = earlier.get("year"), row.get("year")
    if not _alike(first, second) or (None not in years and years[0] != years[1]):
        return
    same = math.isclose(float(first.value), float(second.in_unit(first.unit)), rel_tol=1e-9)
    if not same or first.unit.substance != second.unit.substance:
        cause = (
            f'"{second.factor.name}" is also defined in cell {earlier.place("value").cell} of '
            f'"{earlier.table.sheet}", as {float(first.value):,.6g} {first.unit_text}.'
        )
        row.report("error", "value", cause, "Delete one of them, or give them different names.")
