"""A material whose factor is not per unit of mass, made usable by mass too."""

from dataclasses import replace

from xlghg.common.units import factor_unit
from xlghg.expression import Expr, Named
from xlghg.library import materials
from xlghg.model.rates import NamedFactor
from xlghg.model.rows import Rows

KG_EACH = "kg_each"
"""The property that holds the mass of one of the unit that a material's first rate is per."""


def with_mass(material: NamedFactor, kg_each: Expr) -> NamedFactor:
    """Add a rate per kg. It comes from the first, so that a Monte Carlo run draws them as one."""
    first = material.rates[0]
    text = f"{first.unit.mass} CO2e/kg"
    value = Named(f"{first.factor.name}, by mass", first.value / kg_each, text)
    factor = replace(first.factor, value=float(value), unit=text)
    by_mass = replace(first, factor=factor, value=value, unit=factor_unit(text))
    return material._replace(rates=[first, by_mass], properties={KG_EACH: kg_each})


def with_density(material: NamedFactor, settings: Rows) -> NamedFactor:
    """Give a library material its published density, if it has one."""
    if (published := materials.density(material.rates[0].factor)) is None:
        return material
    density = settings.cited(published)
    if material.per("m3"):
        return with_mass(material, density)
    return material._replace(properties={"density": density}) if material.per("kg") else material
