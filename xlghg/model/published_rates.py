"""Published factors as rates, under the project's GWP set."""

from dataclasses import replace
from functools import cache, partial

from xlghg.common.units import factor_unit
from xlghg.expression import Named
from xlghg.library import lookup
from xlghg.library.factor import Factor, FactorError, Link, Part
from xlghg.model.rates import NamedFactor, Rate
from xlghg.model.rows import Rows


class PublishedRates:
    """Makes each rate once, so that every row which uses a factor shares one input."""

    def __init__(self, settings: Rows) -> None:
        self._settings = settings
        self._rates: dict[Factor, Rate] = {}
        self._first_named: dict[Factor, Factor] = {}
        self.country = settings.method.country

    def rate(self, factor: Factor) -> Rate:
        """Return a published factor as a rate."""
        if factor not in self._rates:
            # Under a second name it is still one input, which a Monte Carlo run draws once.
            nameless = replace(factor, name="", note="") if factor.identity else factor
            value = self._settings.cited(self._first_named.setdefault(nameless, factor))
            linked = cache(partial(self._linked, factor))
            rate = Rate(factor, value, factor_unit(factor.unit), linked)
            self._rates[factor] = self.weighted(rate)
        return self._rates[factor]

    def _linked(self, factor: Factor, link: Link | Part) -> Rate | None:
        other = lookup.linked(factor, link, self._settings.get("gwp"))
        return self.rate(other) if other else None

    def namesake(self, name: str) -> NamedFactor | None:
        """Return the library's newest factor of a name that the user has given to their own."""
        if not lookup.knows(name):
            return None
        try:
            factors = lookup.find(name, None, self._settings.get("gwp"), self.country)
        except FactorError:
            return None
        return NamedFactor.of(name, [self.rate(factor) for factor in factors])

    def weighted(self, rate: Rate) -> Rate:
        """Turn a factor in kg of methane or nitrous oxide into one in kg CO2e."""
        if (gas := rate.unit.substance) not in ("CH4", "N2O"):
            return rate
        gwp = lookup.find(gas, None, self._settings.get("gwp"))[0]
        weighted = replace(rate, unit=replace(rate.unit, substance="CO2e"))
        name, kg = f"{rate.factor.name}, {gas}", rate.factor.value * gwp.value
        factor = replace(
            rate.factor,
            name=name,
            value=kg,
            unit=weighted.unit_text,
            gwp=gwp.gwp,
            gases=((gas, kg),),
        )
        value = Named(name, rate.value * self._settings.cited(gwp), weighted.unit_text)
        return replace(weighted, factor=factor, value=value)
