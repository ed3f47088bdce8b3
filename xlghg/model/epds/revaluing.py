"""A scenario's number for an EPD or a library material. It takes the place of A1-A3 alone."""

from dataclasses import replace
from functools import cache

from xlghg.common.units import factor_unit, unit
from xlghg.expression import Expr, Named
from xlghg.inputs.schemas import Schema, schemas
from xlghg.model.rates import NamedFactor, Rate
from xlghg.model.rows import Rows
from xlghg.model.weighing import KG_EACH, with_mass


@cache
def new_value_schema() -> Schema:
    """Return what makes a row of Factors one of the EPDs' rows, so that it hides none of them."""
    return replace(schemas()["factors"], key="epds")


def is_new_value(row: Rows) -> bool:
    return row.table.schema is new_value_schema()


def revalued(old: NamedFactor, rate: Rate) -> NamedFactor:
    """Return a material with another A1-A3, in the unit that its mass and modules go by."""
    per, kg_each = old.rates[0].unit.per, old.properties.get(KG_EACH)
    density = old.properties.get("density")

    def kg_for(text: object) -> Expr:
        return rate.in_unit(factor_unit(f"kg CO2e/{text}"))

    def restated(value: Expr, text: object) -> Rate:
        wanted = f"kg {rate.unit.substance}/{text}"
        named = Named(f"{rate.factor.name}, per {text}", value, wanted)
        factor = replace(rate.factor, value=float(named), unit=wanted)
        return replace(rate, factor=factor, value=named, unit=factor_unit(wanted))

    if kg_each and rate.unit.per.fits(unit("kg")):
        rates = [restated(kg_for("kg") * kg_each, per), rate]
    elif kg_each and rate.unit.per.fits(per):
        first = rate if rate.unit.per.to(per) == 1 else restated(kg_for(per), per)
        rates = [*with_mass(old._replace(rates=[first]), kg_each).rates]
    elif density and rate.unit.per.fits(unit("m3")):
        rates = [restated(kg_for("m3") / density, "kg")]
    elif rate.unit.per.fits(per):
        rates = [rate]
    else:
        return old._replace(rates=[rate], properties={}, reading=None)
    return old._replace(rates=rates, reading=None)
