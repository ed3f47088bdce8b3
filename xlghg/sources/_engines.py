"""An engine, and the published factors for what it emits.

Sources: BOEM 2021-046, Table A-1; US EPA, Marine Emissions Tools, for tiers and sulphur.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

from xlghg.common.units import factor_unit, unit
from xlghg.expression import Expr, add_up, greater, maximum, where
from xlghg.library import lookup
from xlghg.library.air.tables import WORKED_EXAMPLE, factors, figures
from xlghg.model.quantity import Quantity
from xlghg.model.rates import GROSS_KWH, NET_KWH, NamedFactor
from xlghg.model.rows import RowError, Rows
from xlghg.sources._exhaust import Terms

ENGINE_KWH = "engine kWh"
ENTER_KIND = 'On Factors, enter electricity or fuel under "Kind".'
Role = Literal["main", "auxiliary"]
_DISTILLATE, _RESIDUAL, _LNG = "distillate", "residual oil", "LNG"
_LIKE_OIL = 1.1
"""A calorific value within this ratio of gas oil's may be an oil's, on the other basis."""
_AS_GAS_OIL = (0.88, 1.35)
"""An oil's factor over gas oil's: from forecourt diesel's to one that holds its well-to-tank."""


def is_unlike_oil(named: NamedFactor) -> bool:
    """Whether a fuel's own figure gives cause to doubt that gas oil can stand in for it."""
    for oil in lookup.stand_in_factors():
        per = factor_unit(oil.unit)
        is_plain = per.per.text == GROSS_KWH and not named.greenhouse(GROSS_KWH)
        if rates := named.greenhouse("kWh" if is_plain else per.per):
            per = replace(per, per=unit("kWh")) if is_plain else per
            ratio = sum(float(rate.in_unit(per)) for rate in rates) / oil.value
            counts = ratio or any(rate.linked(link) for rate in rates for link in named.links)
            return bool(counts) and not _AS_GAS_OIL[0] <= ratio <= _AS_GAS_OIL[1]
    return False


def energy_of_oil(rows: Rows, named: NamedFactor) -> Expr:
    """Return gas oil's kWh/kg, gross or net as a fuel's factor is."""
    oil, is_gross = lookup.stand_in(), named.per("kWh") or named.per(GROSS_KWH)
    energy = oil.gross_calorific_value if is_gross else oil.net_calorific_value
    assert energy
    return rows.cited(energy, to="kWh/kg")


def may_be_electricity(named: NamedFactor) -> bool:
    """Whether a factor is per plain kWh and of no known kind."""
    return bool(named.per("kWh")) and not (named.stated_kinds or named.rates[0].factor.kind)


def is_by_energy(named: NamedFactor) -> bool:
    """Whether a fuel's factor is per its energy, and not per its mass."""
    return not named.per("kg") and any(map(named.per, ("kWh", GROSS_KWH, NET_KWH)))


class Engine(NamedTuple):
    role: Role | Literal["generator", "plant"]
    name: str = ""
    """The type that air pollutants are totalled under."""
    fuel: str | None = None
    """None is what the rows' column `key` names."""
    key: str = "fuel"
    """The column that a problem with the fuel is put down to."""
    consumption: Expr | None = None
    """In g/kWh. None is the fuel's cited default."""
    tier: str | None = None
    sulphur: Expr | None = None
    """The share of the fuel's mass."""

    def grams_per_kwh(self, rows: Rows, named: NamedFactor | None) -> Expr:
        if self.consumption:
            return self.consumption
        if named and named.parts and any(float(share) for share, _ in named.parts):
            # The shares are of the mass, and a gram of each part does its own amount of work.
            work = add_up(share / self.grams_per_kwh(rows, part) for share, part in named.unmixed())
            return add_up(share for share, _ in named.parts) / work
        known = lookup.fuel(named.name, named.year) if named else None
        if known and named and named.is_part and not known.main_engine_consumption:
            known = None
        fuel = known or lookup.stand_in()
        is_main = self.role == "main"
        figure = fuel.main_engine_consumption if is_main else fuel.auxiliary_engine_consumption
        if figure is None:
            assert named
            cause = f'There is no default for the fuel consumption of an engine on "{named.name}".'
            raise RowError("fuel_consumption", cause, 'Fill in "Fuel consumption [g/kWh]".')
        grams = rows.cited(figure, to="g/kWh")
        return grams if known or named is None else self._in_place_of_oil(rows, named, grams)

    def _in_place_of_oil(self, rows: Rows, named: NamedFactor, grams: Expr) -> Expr:
        """Return what an engine burns of a user's own fuel: as much energy as of gas oil."""
        if own := named.properties.get("calorific_value"):
            ratio = energy_of_oil(rows, named) / own
            is_oil = greater(_LIKE_OIL, maximum(ratio, 1 / ratio))
            return where(is_oil, grams, grams * ratio)
        if not is_unlike_oil(named):
            return grams
        cause = f'The factor of "{named.name}" is unlike an oil\'s, yet it is burnt as gas oil is.'
        if not is_by_energy(named):
            fix = 'Give its "Calorific value" on the Factors sheet, or fill in "Fuel consumption".'
            rows.report("warning", self.key, cause, fix)
        elif may_be_electricity(named):
            rows.report("warning", self.key, cause, ENTER_KIND)
        return grams


@dataclass
class EngineExhaust:
    """BOEM's diesel engine, changed by the tier, sulphur and fuel that are given."""

    rows: Rows
    engine: Engine
    named: NamedFactor | None
    """None where no fuel is named."""
    work: Callable[[], Expr]
    """Gives the output in kWh, which metered fuel needs only if a pollutant is asked for."""
    settings: Rows

    def __call__(self, substance: str) -> Terms | None:
        family, engine = self._family, self.engine
        kind = "Main engine" if engine.role == "main" else "Auxiliary engine"
        if substance in ("CH4", "N2O"):
            return self._per_kwh("epa_gases", f"{kind} on {family}", substance)
        if substance == "SO2" and self._sulphur:
            return self._per_sulphur(substance)
        if engine.role == "generator":
            name = "Generator" if family == _DISTILLATE else ""
            return self._per_kwh("boem_engines", name, substance)
        if limit := self._per_kwh("us_tiers", engine.tier or "", substance):
            return limit
        if family == _LNG:
            return self._per_kwh("epa_engines", "LNG engine", substance)
        if substance == "NOx" and (engine.tier or family == _RESIDUAL):
            return self._per_kwh("epa_engines", f"{kind} on {family}, {self._tier()}", substance)
        if substance == "PM2.5" and self._sulphur:
            soot = self._per_kwh("epa_particles", f"Engine on {family}, before sulphate", substance)
            return soot and [*soot, *self._per_sulphur(substance)]
        if family != _DISTILLATE:
            return None
        is_example = self.settings.get("boem_defaults") == WORKED_EXAMPLE
        example = self._per_kwh("boem_example_engines", kind, substance) if is_example else None
        return example or self._per_kwh("boem_engines", "Marine diesel engine", substance)

    @cached_property
    def _family(self) -> str | None:
        if self.named is None:
            return _DISTILLATE
        if (fuel := lookup.fuel(self.named.name, self.named.year)) is None:
            cause = f'For what its factors leave out, "{self.named.name}" is taken to be diesel.'
            self.rows.report("note", self.engine.key, cause)
            return _DISTILLATE
        return fuel.family

    @cached_property
    def _sulphur(self) -> Expr | None:
        if self.engine.sulphur or self._family != _RESIDUAL:
            return self.engine.sulphur
        default = figures("epa_fuel_sulphur", "Sulphur in {}")[_RESIDUAL]
        return self.rows.cited(default, to="fraction")

    def _tier(self) -> str:
        if not self.engine.tier:
            source = "BOEM 2021-046, Appendix A, section 1.1, takes marine engines to be Tier 1"
            self.rows.assume("Engine tier, on residual oil", "IMO I", source)
        return self.engine.tier or "IMO I"

    def _per_kwh(self, table: str, name: str, substance: str) -> Terms | None:
        factor = factors(table, name).get(substance)
        return [(Quantity.of(self.work(), ENGINE_KWH), factor)] if factor else None

    def _per_sulphur(self, substance: str) -> Terms:
        assert self._sulphur
        grams = self.work() * self.engine.grams_per_kwh(self.rows, self.named) * self._sulphur
        return [(Quantity.of(grams, "g"), factors("epa_sulphur", "Fuel sulphur")[substance])]
