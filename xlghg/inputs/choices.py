"""What a column's drop-down offers.

A column with an `enum` offers that, and a yes-or-no column those two words. Otherwise its
`x-choices` is a JSON list of suggestions, or one or more of these joined by " + ":

    fuels                     a kind of the factor library, with the workbook's factors and blends
    factors                   the same, of every kind
    ports                     a schema's file name: what the user types in that sheet's Name column
    units                     a list that is named below, or by the caller
"""

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from types import MappingProxyType
from typing import NamedTuple

from xlghg.inputs.schemas import Field, schemas
from xlghg.library import livestock, lookup
from xlghg.library.published import TIDAL_FACTORS, figures

_OWN_FACTORS = ("factors", "blends")
_SUGGESTIONS = {
    "units": (
        *("t", "kg", "m3", "litres", "km", "miles", "nm", "m", "m2", "ha", "unit"),
        *("kWh", "MWh", "MW", "MVA", "tonne-km", "passenger-km", "GBP", "USD"),
    ),
    "factor units": (
        *("kg CO2e/kg", "t CO2e/t", "kg CO2e/m3", "kg CO2e/litre", "kg CO2e/km", "t CO2e/km"),
        *("kg CO2e/unit", "kg CO2e/MVA", "kg CO2e/kWh", "g CO2e/engine kWh", "kg CO2e/tonne-km"),
        *("kg CO2e/passenger-km", "kg CO2e/GBP", "kg CO2e/USD"),
    ),
    "baseline units": ("g CO2e/kWh", "kg CO2e/kWh", "t CO2e/MWh", "t CO2e/GWh"),
    "allowance bases": (
        *("whole life", "A0", "A1-A3", "A4", "A5", "B1", "B2-B4", "C1-C4"),
        *("Materials", "Vessels", "Plant"),
    ),
    "settings": ("Lifetime", "Capacity", "Capacity factor", "Factor year", "GWP", "Well-to-tank"),
    "data quality": ("very good", "good", "fair", "poor", "very poor"),
    "scenarios": ("Base",),
    "cases": ("Base", "Worst case", "Worst buildable design"),
    "unpowered modes": ("Walking", "Bicycle"),
}
Lists = Mapping[str, Callable[[], Iterable[str]]]
"""Lists by name, each made only when a column asks for it."""
_PUBLISHED: Lists = {
    "animals": livestock.animals,
    "vessel types": lookup.vessel_types,
    "helicopter types": lookup.helicopter_types,
    "tidal steels": lambda: _tidal(
        *("Steel plate", "Steel sections", "Steel tubes", "Hot dip galvanised steel"),
        "Steel purlins and side rails",
    ),
    "tidal utilities": lambda: _tidal("UK electricity", "Water supply", "Water to sewer"),
    "tidal vehicles": lambda: _tidal(
        *figures("tidal", "road_fuel"), *figures("tidal", "sea_fuel"), "Rail"
    ),
}


class Choices(NamedTuple):
    fixed: tuple[str | int, ...] = ()
    sheets: tuple[str, ...] = ()
    """The schemas whose Name columns add to the list."""

    @property
    def names_factors(self) -> bool:
        return "factors" in self.sheets


def choices(field: Field, lists: Lists = MappingProxyType({})) -> Choices | None:
    """Return what a column offers. `lists` adds the names that only the equations know."""
    if field.kind == "boolean":
        return Choices(("yes", "no"))
    given = field.spec.get("enum") or field.spec.get("x-choices")
    if given is None:
        return None
    if not isinstance(given, str):
        return Choices(tuple(given))
    parts = [
        Choices(tuple(lists[source]())) if source in lists else _part(source)
        for source in given.split(" + ")
    ]
    return Choices(
        tuple(dict.fromkeys(name for part in parts for name in part.fixed)),
        tuple(dict.fromkeys(sheet for part in parts for sheet in part.sheets)),
    )


@cache
def _part(source: str) -> Choices:
    if source in _PUBLISHED:
        return Choices(tuple(_PUBLISHED[source]()))
    if source == "factors":
        return Choices(tuple(lookup.everyday_names()), _OWN_FACTORS)
    if source in schemas() and "name" in schemas()[source].fields:
        return Choices(_SUGGESTIONS.get(source, ()), (source,))
    if source in _SUGGESTIONS:
        return Choices(_SUGGESTIONS[source])
    return Choices(tuple(lookup.everyday_names(source)), _OWN_FACTORS)


def _tidal(*names: str) -> list[str]:
    return [TIDAL_FACTORS + name for name in names]
