"""What each assembly is made of.

Materials go with components as in North Falls Offshore Wind Farm, PEIR Appendix 33.1, Table 1. The
main shaft and bearings are forged steel, whose factor holds the forging.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from xlghg.common.names import closest, fold
from xlghg.common.problems import listed
from xlghg.expression import Constant, Expr, add_up, ceiling
from xlghg.model.quantity import Quantity
from xlghg.model.rows import RowError
from xlghg.sources.design import figures
from xlghg.sources.design.envelope import CABLES, SUBSTATIONS, Assembly

_GRP = "Glass reinforced plastic"
_TOWER = ("Towers", "tower", "tower", "Steel")
_WEIGHED = {
    # The component, the part, the figure that gives its mass, and its factor.
    "Turbines": (
        ("Blades", "blades", "blades", _GRP),
        ("Hubs", "hub", "hub", "Iron"),
        ("Nacelles", "main shaft and bearings", "forgings", "Forged steel"),
        ("Nacelles", "generator's copper", "copper", "Copper"),
        ("Nacelles", "generator's magnets", "magnets", "NdFeB magnets"),
        ("Nacelles", "nacelle cover", "cover", _GRP),
        ("Nacelles", "rest of the nacelle", "nacelle", "Steel"),
        _TOWER,
    ),
    "Turbines by proxy factor": (_TOWER,),
    "Monopiles": (
        ("Monopiles", "pile", "monopile", "Steel"),
        ("Transition pieces", "transition piece", "transition_piece", "Steel"),
    ),
    "Jackets": (
        ("Jackets", "lattice", "lattice", "Steel"),
        ("Transition pieces", "transition piece", "jacket_top", "Steel"),
        ("Pin piles", "pin piles", "pin_piles", "Steel"),
    ),
    "Floating hulls": (
        ("Floating hulls", "hull", "hull", "Steel"),
        ("Floating hulls", "fixed ballast", "ballast", "Concrete"),
        ("Towers", "extra steel of a floating tower", "stiffer_tower", "Steel"),
    ),
    "Moorings": (
        ("Mooring lines", "chain", "mooring_lines", "Steel"),
        ("Anchors", "anchors", "anchors", "Steel"),
    ),
    "Scour protection": (("Scour protection", "rock", "scour_protection", "Rock or gravel"),),
}
_USUAL_CABLE = {"Array cables": "66 kV AC 630 mm2", "Export cables": "220 kV AC 1000 mm2"}
PROXY_TURBINE = "Wind turbine (14 MW)"


class Part(NamedTuple):
    component: str
    name: str
    quantity: Quantity
    factor: str
    length: Quantity | None = None
    """A cable's, for a factor per km."""


def parts(assembly: Assembly) -> Iterator[Part]:
    if other := _OTHERS.get(assembly.name):
        yield from other(assembly)
    for component, name, key, factor in _WEIGHED.get(assembly.name, ()):
        yield Part(component, name, _tonnes(assembly.count * assembly.figure(key)), factor)
    if assembly.name == "Scour protection" and not assembly.envelope.of("Monopiles"):
        cause = "The rock is sized as for a monopile: no source gives it for other foundations."
        assembly.row.report("note", "assembly", cause)


def _tonnes(amount: Expr) -> Quantity:
    return Quantity.of(amount, "t")


def _proxy_turbines(turbines: Assembly) -> Iterator[Part]:
    """Scale the number of units by rating, as the Bellrock appendix's Table 3.2 does."""
    units = turbines.count * turbines.rating / turbines.figure("proxy_rating")
    yield Part("Turbines", "rotor and nacelle", Quantity.of(units, "unit"), PROXY_TURBINE)


def _cables(cables: Assembly) -> Iterator[Part]:
    """Copper = length × area of the conductors × density. The rest of the mass counts as steel.

    The rest is armour, lead and polymers, whose factors are all within a third of steel's.
    """
    row, whole = cables.row, cable_tonnes(cables)
    if row.has("cable_factor"):
        length = Quantity.of(row.number("length"), "km")
        yield Part(cables.name, "whole cable", _tonnes(whole), row.get("cable_factor"), length)
        return
    area = row.cited(figures.conductors(_cable_name(cables))) / Constant(10**6, "mm2 per m2")
    kg = row.number("length", to="m") * area * cables.figure("copper_density")
    copper = Quantity.of(kg, "kg")
    yield Part(cables.name, "conductors", copper, "Copper")
    rest = _tonnes(whole - copper.to("t"))
    yield Part(cables.name, "armour, sheath and insulation", rest, "Steel")


def cable_tonnes(cables: Assembly) -> Expr:
    return cables.row.number("length") * cables.row.cited(figures.cable(_cable_name(cables)))


def _cable_name(cables: Assembly) -> str:
    typed, names = cables.row.get("cable") or _USUAL_CABLE[cables.name], figures.cable_names()
    for name in names:
        if fold(name).replace(" ", "") == fold(typed).replace(" ", ""):
            return name
    cause = f'"{typed}" is not a listed cable.'
    raise RowError("cable", cause, f"Pick one, such as {listed(closest(typed, names) or names)}.")


def _substations(substations: Assembly) -> Iterator[Part]:
    """Size them by the equations of ORBIT's OffshoreSubstationDesign, without its rounding.

    Those make an HVDC topside a third of its published mass, so that is used instead.
    """
    row, cited, count = substations.row, substations.figure, substation_count(substations)
    served = row.optional("rating") or _capacity(substations) / count
    if float(served) > float(most := _most_capacity(substations)):
        cause = f"Each serves {float(served):,.0f} MW; the source covers up to {float(most):,.0f}."
        row.report("warning", "rating" if row.has("rating") else "count", cause, "Check the count.")
    if substations.envelope.of("Floating hulls"):
        cause = "The substations are sized to stand on the seabed, whatever the depth."
        row.report("note", "assembly", cause)
    if substations.name == "HVDC substations":
        topside = cited("converter_topside")
        cause = "The topside's mass does not follow its rating: it is that of a platform for 1 GW."
        row.report("note", "assembly", cause)
    else:
        topside = served * cited("transformer_margin") * cited("topside_per_mva")
        topside = substations.named("Topside", topside + cited("topside_base"), "t")
    substructure = topside * cited("substructure_share")
    piles = cited("pile_coefficient") * substructure ** cited("pile_exponent")
    for name, each in (("topside", topside), ("substructure", substructure), ("piles", piles)):
        yield Part(SUBSTATIONS[0], name, _tonnes(count * each), "Steel")


def substation_count(substations: Assembly) -> Expr:
    row = substations.row
    if row.has("count"):
        return row.number("count")
    most = row.optional("rating") or _most_capacity(substations)
    return ceiling(_capacity(substations) / most)


def _most_capacity(substations: Assembly) -> Expr:
    is_hvdc = substations.name == "HVDC substations"
    return substations.figure("converter_capacity" if is_hvdc else "substation_capacity")


def _capacity(substations: Assembly) -> Expr:
    if substations.turbines:
        return add_up(each.whole_count * each.rating for each in substations.turbines)
    if capacity := substations.envelope.settings.optional("capacity"):
        return capacity
    raise RowError(
        "count" if substations.row.has("rating") else "rating",
        "The substations' size is not known.",
        "Enter their Count and Rating, a Turbines row, or the Capacity on the Project sheet.",
    )


_OTHERS: dict[str, Callable[[Assembly], Iterator[Part]]] = {
    "Turbines by proxy factor": _proxy_turbines,
    **dict.fromkeys(CABLES, _cables),
    **dict.fromkeys(SUBSTATIONS, _substations),
}
