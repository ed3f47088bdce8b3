"""The energy in a distance driven, from the "SECR kWh" tables of the UK conversion factors."""

import re
from dataclasses import replace

from xlghg.common.cited import Cited
from xlghg.library import catalogue, fuels, store, uk
from xlghg.library.factor import Factor
from xlghg.library.store import Dataset, Row

_FUEL, _CHARGING = "SECR kWh pass & delivery vehs", "SECR kWh UK electricity for EVs"
_IN_EVERY_TABLE = f"{_FUEL} / Cars (by size) / Average car / Petrol"
# The tables of energy that make up a row of each table of factors, by its steady key.
_TABLES = {
    r"(?:passengervehicles|deliveryvehicles)/": (_FUEL,),
    r"ukelectricityforevs/": (_CHARGING,),
    r"businesstravelland/|freightinggoods/|managedassetsvehicles/managed": (_FUEL, _CHARGING),
}
_DRIVEN = re.compile(r"cars|motorbike|vans|hgv")
# What each of the publisher's columns and tables burns. One of unknown fuel is half of each.
_BURNS = {
    r".*/unknown$": ("Petrol", "Diesel"),
    r".*/diesel$|hgv": ("Diesel",),
    r".*/cng$": ("Fuels / Gaseous fuels / CNG",),
    r".*/lpg$": ("Fuels / Gaseous fuels / LPG",),
    r"": ("Petrol",),
}


def is_driven(factor: Factor) -> bool:
    """Whether a factor is a published one for a car, motorbike, van or lorry."""
    return _vehicle(factor) is not None


def energy(factor: Factor) -> list[Cited]:
    """Return the gross kWh of fuel, and of charging, for each unit that a factor is per.

    There are none for other factors, or for freight by the tonne-km. Where the library's copy of
    an edition lacks the tables, they are those of the nearest edition that has them.
    """
    if not (found := _vehicle(factor)):
        return []
    (vehicle, tables), per = found, factor.unit.partition("/")[2]
    edition = next(each for each in uk.nearest_first(factor.year) if uk.find(each, _IN_EVERY_TABLE))
    return [
        _cited(edition, row, vehicle, per)
        for table in tables
        for row in edition.find(f"{store.key(table)}/{vehicle}")
        if row.value is not None and row.unit.partition("/")[2] == per
    ]


def _vehicle(factor: Factor) -> tuple[str, tuple[str, ...]] | None:
    """Return the key of a factor's vehicle, and the tables that hold its energy."""
    if factor.dataset != f"uk-{factor.year}":
        return None
    edition = catalogue.dataset(factor.dataset)
    rows = uk.find(edition, factor.id.rpartition(" [")[0] or factor.id)
    key = uk.steady(store.key(rows[0].name)) if rows else ""
    for pattern, tables in _TABLES.items():
        if (table := re.match(pattern, key)) and _DRIVEN.match(vehicle := key[table.end() :]):
            return vehicle.replace("motorbikes", "motorbike"), tables
    return None


def _cited(edition: Dataset, row: Row, vehicle: str, per: str) -> Cited:
    """The publisher gives fuel at its net calorific value, and a return counts it gross."""
    published = edition.factor(row)
    name = f"Energy of {row.name.partition(store.SEPARATOR)[2]}"
    figure = Cited(
        name, published.value, f"kWh/{per}", edition.year, published.source, edition.licence
    )
    if row.name.startswith(_CHARGING):
        return replace(figure, name=f"{name}, charging")
    burnt = next(names for pattern, names in _BURNS.items() if re.match(pattern, vehicle))
    ratio = sum(_gross_over_net(fuel, edition.year) for fuel in burnt) / len(burnt)
    note = (
        f"Published as {figure.value:g} kWh net, and multiplied by {ratio:.5f}, the ratio of the "
        f"gross to the net calorific value of {' and '.join(n.split('/ ')[-1] for n in burnt)}."
    )
    return replace(figure, value=figure.value * ratio, note=note)


def _gross_over_net(name: str, year: int | None) -> float:
    fuel = fuels.fuel(name, year)
    assert fuel and fuel.gross_calorific_value and fuel.net_calorific_value
    return fuel.gross_calorific_value.value / fuel.net_calorific_value.value
