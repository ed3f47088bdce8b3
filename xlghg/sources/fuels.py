"""Fuel burnt in boilers, vehicles and plant.

Source: Natural Resources Wales, Evidence Report 303, sections 4.4.1 and 4.4.3.
"""

from collections.abc import Iterator

from xlghg.model.factor_book import FactorBook
from xlghg.model.lines import Lines, Posting
from xlghg.model.quantity import Quantity
from xlghg.model.rows import Rows
from xlghg.sources._amounts import bought, floor_share, weighed
from xlghg.sources._engines import ENTER_KIND
from xlghg.sources._fuel import burnt, sounds_electric


def lines(rows: Rows, factors: FactorBook) -> Iterator[Lines]:
    """tCO2e = fuel [t, L or kWh] × share of the floor × factor [kg CO2e/t, L or kWh].

    Where the factor is per another of those, the fuel's density and calorific value convert it.
    Source: sections 4.4.1 and 4.4.3.
    """
    factor = factors.of(rows, "fuel")
    if sounds_electric(factor):
        cause = f'"{factor.name}" has no Kind, so it is counted as a fuel that is burnt.'
        rows.report("warning", "fuel", cause, ENTER_KIND)
    fuel = bought(rows, "quantity", factor)
    if kwh_each := rows.optional("energy_content"):
        fuel = Quantity.of(fuel.amount * kwh_each, "kWh")
    fuel = weighed(rows, fuel, factor)
    return burnt(Posting(rows), fuel * floor_share(rows) * rows.multiplier, factor)
