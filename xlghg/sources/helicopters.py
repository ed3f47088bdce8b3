"""Helicopters: hours of flight times fuel burn, or times a rate for each hour.

Sources: North Falls Offshore Wind Farm, PEIR Appendix 33.1, paragraph 30; BOEM 2021-046,
Appendix A, equations 6 and 7.
"""

from collections.abc import Callable, Iterator
from functools import partial

from xlghg.expression import Constant, Expr
from xlghg.library.air.tables import factors as air_factors
from xlghg.library.air.tables import figures
from xlghg.library.factor import Factor
from xlghg.model.factor_book import FactorBook
from xlghg.model.lines import Lines, Posting
from xlghg.model.quantity import Quantity
from xlghg.model.rates import NamedFactor
from xlghg.model.rows import Rows
from xlghg.model.sheets import Sheets
from xlghg.sources._exhaust import Terms, follows_guide, with_exhaust
from xlghg.sources._fuel import burnt, fuel_mass, fuel_used, not_yet_counted
from xlghg.sources._journey import Journey
from xlghg.sources._types import CraftType

SHEETS = ("helicopter_types", "ports")
LEGS = Constant(2, "legs")


def lines(rows: Rows, factors: FactorBook, settings: Rows, sheets: Sheets) -> Iterator[Lines]:
    """Hours [h] = count × return trips × 2 legs × distance [km] ÷ speed [km/h].

    tCO2e = hours × fuel burn [kg/h] × factor [kg CO2e/kg], or hours × a factor for each hour.
    Sources: paragraph 30 of the first, and equations 6 and 7 of the second.
    """
    helicopter = CraftType(rows, "helicopter", sheets)
    journey = Journey(rows, settings, sheets)
    posting = Posting(rows, tags={"type": helicopter.name}, zones=journey.zones())
    air_class = helicopter.choice("air_class") or helicopter.name
    if rows.has("fuel_used"):
        posting = posting.for_part("fuel used")
        return _from_fuel_used(posting, helicopter, air_class, factors, settings)
    way = journey.length
    trips = rows.number("count") * rows.number("return_trips") * rows.multiplier
    flown = Quantity(trips * LEGS * way.amount, way.unit)
    hours = flown.amount / helicopter.number("speed", to=f"{way.unit}/h")
    by_fuel: list[Lines] = []
    if not _takes_the_guides_co2(rows, helicopter, air_class, settings):
        by_fuel += _by_fuel(posting, helicopter, hours, flown, factors.of(rows, "fuel"))
    exhaust = partial(_exhaust, rows, air_class, lambda: hours)
    return with_exhaust(posting, by_fuel, exhaust, "fuel", factors, settings, flown)


def _takes_the_guides_co2(
    rows: Rows, helicopter: CraftType, air_class: str, settings: Rows
) -> bool:
    """Whether the CO2 is the guide's figure for an hour of flight.

    That holds the class's own fuel and fuel burn, so it serves only where no other is known.
    """
    if rows.has("fuel") or not (follows_guide(settings) and _hourly(air_class)):
        return False
    if helicopter.name == air_class:
        return not helicopter.is_given("fuel_burn")
    return helicopter.optional("fuel_burn") is None


def _by_fuel(
    posting: Posting, helicopter: CraftType, hours: Expr, flown: Quantity, named: NamedFactor
) -> Iterator[Lines]:
    """Apply each substance's factor: to the hours if it is per hour, else to the fuel."""
    if named.per("h"):
        yield from posting.post_whole(Quantity.of(hours, "h"), named, "fuel", flown)
    if (rest := not_yet_counted(named, "h")).rates:
        fuel = Quantity.of(hours * helicopter.number("fuel_burn"), "kg")
        yield from burnt(posting, fuel, rest, activity=flown)


def _from_fuel_used(
    posting: Posting, helicopter: CraftType, air_class: str, factors: FactorBook, settings: Rows
) -> Iterator[Lines]:
    rows = posting.rows
    fuel, named = fuel_used(rows), factors.of(rows, "fuel")

    def hours() -> Expr:
        mass = fuel_mass(rows, named, fuel)
        with rows.blaming("unit"):
            return mass.to("kg") / helicopter.number("fuel_burn")

    by_fuel, exhaust = list(burnt(posting, fuel, named)), partial(_exhaust, rows, air_class, hours)
    return with_exhaust(posting, by_fuel, exhaust, "fuel", factors, settings)


def _hourly(air_class: str) -> dict[str, Factor]:
    """Return the guide's factors for an hour of flight, by substance; none for an unknown class."""
    return air_factors("boem_helicopters", air_class)


def _exhaust(rows: Rows, air_class: str, hours: Callable[[], Expr], substance: str) -> Terms | None:
    if not (hourly := _hourly(air_class)):
        return None
    if substance in hourly:
        return [(Quantity.of(hours(), "h"), hourly[substance])]
    gallons = rows.cited(figures("boem_helicopter_fuel", "{}: fuel use")[air_class])
    factor = air_factors("epa_aircraft", "Aircraft on jet fuel").get(substance)
    return [(Quantity.of(hours() * gallons, "US gallon"), factor)] if factor else []
