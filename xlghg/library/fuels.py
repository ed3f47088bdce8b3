"""A fuel's calorific values and density, and how much of it an engine burns."""

import re
from dataclasses import replace
from functools import lru_cache

from xlghg.common.cited import Cited
from xlghg.library import catalogue, everyday, store, uk
from xlghg.library.factor import Fuel
from xlghg.library.store import Dataset, Row

PROPERTY_UNITS = {
    "gross_calorific_value": "kWh/kg",
    "net_calorific_value": "kWh/kg",
    "density": "kg/m3",
}
# Fixed, so that a newer edition never changes an old workbook's result.
DEFAULT_EDITION = 2025
_REFERENCE = "Marine gas oil"
# What an engine burns, by the key of the publisher's label. The first that matches is taken.
_ENGINE_FUELS = {
    "Methanol": r"methanol",
    "Ammonia": r"^ammonia",
    "LNG": r"^lng|liquefiednaturalgas|biomethane\(liquified",
    "Biodiesel": r"biodiesel",
    "Heavy fuel oil": r"^(marine)?fueloil$|residual|heavyfueloil",
    _REFERENCE: r"diesel|gasoil$|distillate",
}
_FAMILIES = {
    _REFERENCE: "distillate",
    "Biodiesel": "distillate",
    "Heavy fuel oil": "residual oil",
    "LNG": "LNG",
}
# Whose calorific value serves an engine, where the fuel's own set gives none.
_LIKE = {"Methanol": "FuelEU / Methanol", "LNG": "LNG", "Biodiesel": "Biodiesel"}
# The table of fuel properties has its own labels for some fuels, and shorter ones in 2015.
_PROPERTY_LABELS = {
    r"biodieselhvo": "Biodiesel (BtL or HVO)",
    r"biodiesel|offroadbiodiesel": "Biodiesel (ME)",
    r"biomethane$": "Biomethane",
    r"grass": "Grasses/Straw",
    r"diesel\(": "Diesel",
    r"petrol\(": "Petrol",
}
# Each property is one form of the fuel's factor over another, times a change of unit.
_RATIOS = {
    "gross_calorific_value": [("tonne", "kWh (Gross CV)", 0.001)],
    "net_calorific_value": [("tonne", "kWh (Net CV)", 0.001)],
    "density": [("litre", "tonne", 1e6), ("m3", "tonne", 1000)],
}


def fuel(name: str, year: int | None = None) -> Fuel | None:
    """Return what is known of a fuel, from the edition nearest the year; None if it is no fuel."""
    entry = everyday.find(name)
    target = entry.full_name if entry else name
    if found := catalogue.outside_uk(target):
        return _described(found[0], target) if store.SEPARATOR in found[1][0].name else None
    for edition in uk.nearest_first(year) if uk.could_name(target) else ():
        if uk.find(edition, target):
            return _described(edition, target)
    return None


def stand_in(name: str = "Gas oil") -> Fuel:
    """Return the default for a fuel that the library does not know."""
    found = fuel(name, DEFAULT_EDITION)
    assert found
    return found


@lru_cache(maxsize=1024)
def _described(dataset: Dataset, name: str) -> Fuel | None:
    """Return the properties of a name that the set has, if it is a fuel's."""
    if found := catalogue.outside_uk(name):
        rows = found[1]
    else:
        rows = uk.find(dataset, name)
        # An ID names one form, and the properties need them all.
        rows = uk.find(dataset, rows[0].name) or rows
    if (rows[0].kind or dataset.kind) != "fuel":
        return None
    table, *_, label = rows[0].name.split(store.SEPARATOR, 2)
    implied = _implied(dataset, rows, label) if table != "Bioenergy" else {}
    tabled = _tabled(label, dataset.year or 0) if dataset.id.startswith("uk-") else {}
    burnt = _engine_fuel(label)
    if dataset.id == "us-epa" and _FAMILIES.get(burnt) == "distillate":
        # EPA gives no densities, and an engine's consumption is by mass.
        tabled = _tabled("Gas oil" if burnt == _REFERENCE else label, DEFAULT_EDITION)
    same_edition = {name: cited for name, cited in tabled.items() if cited.year == dataset.year}
    properties = tabled | implied | same_edition
    consumption = _consumption(label, burnt, properties.get("net_calorific_value"))
    return Fuel(**properties, **consumption, family=_FAMILIES.get(burnt))


def _tabled(label: str, year: int) -> dict[str, Cited]:
    """Read the publisher's table of fuel properties, in the edition nearest the year."""
    table, key = store.packaged("fuel-properties"), store.key(label)
    others = [other for pattern, other in _PROPERTY_LABELS.items() if re.match(pattern, key)]
    rows = [row for spelling in (label, *others[:1]) for row in table.find(store.key(spelling))]
    rows.sort(key=lambda row: -abs((row.year or 0) - year))
    return {row.id: _cited(label, table, row) for row in rows}


def _implied(dataset: Dataset, rows: list[Row], label: str) -> dict[str, Cited]:
    """Work out the properties that the publisher used, from the forms of the fuel's factor."""
    # Burning ammonia emits nothing, so only its upstream rows have a ratio.
    rows = [
        dataset.row(r.links["well-to-tank"]) if r.value == 0 and "well-to-tank" in r.links else r
        for r in rows
    ]
    per = {row.unit.partition("/")[2]: row.value for row in rows}
    return {
        name: Cited(
            f"{label}: {name.replace('_', ' ')}",
            scale * above / below,
            PROPERTY_UNITS[name],
            dataset.year,
            f"{dataset.source}: {rows[0].name}",
            dataset.licence,
            f"Derived from the factor per {upper} ({above:.10g}) and per {lower} ({below:.10g}).",
        )
        for name, ratios in _RATIOS.items()
        for upper, lower, scale in ratios
        if (above := per.get(upper)) and (below := per.get(lower))
    }


def _engine_fuel(label: str) -> str:
    key = store.key(label)
    return next((name for name, pattern in _ENGINE_FUELS.items() if re.search(pattern, key)), "")


def _consumption(label: str, burnt: str, net: Cited | None) -> dict[str, Cited]:
    """Return EPA's figures for an oil, and for any other fuel the same energy as in gas oil."""
    table = store.packaged("engines")
    published = table.find(store.key(burnt))
    figures = {
        row.id: _cited(label, table, row) for row in published or table.find(store.key(_REFERENCE))
    }
    if published:
        return figures
    if net is None and burnt in _LIKE:
        net = stand_in(_LIKE[burnt]).net_calorific_value
    if not (burnt and net and (oil := stand_in().net_calorific_value)):
        return {}
    return {
        column: replace(
            figure,
            value=round(figure.value * oil.value / net.value, 1),
            note=f"At the efficiency of the engine on gas oil: {figure.value:g} g/kWh × "
            f"{oil.value:.5g} / {net.value:.5g}, which are the two fuels' net kWh/kg.",
        )
        for column, figure in figures.items()
    }


def _cited(label: str, table: Dataset, row: Row) -> Cited:
    assert row.value is not None
    name = f"{label}: {row.id.replace('_', ' ')}"
    return Cited(name, row.value, row.unit, row.year, row.source, table.licence, row.note)
