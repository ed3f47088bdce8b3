"""Warnings of a user's factor whose size suggests a slip in its unit."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from xlghg.common.names import fold
from xlghg.common.units import FactorUnit, Unit, factor_unit, unit
from xlghg.library import lookup, store
from xlghg.library.factor import Kind
from xlghg.model.published_rates import PublishedRates
from xlghg.model.quantity import Quantity
from xlghg.model.rates import GREENHOUSE, GROSS_KWH, NET_KWH, Rate

ABOVE, BELOW = 3, 10
"""A factor is far out at this many times the library's highest, or under its lowest."""
_FROM_NAMESAKE = 90
_SLIP = 1000
_ENERGY = ("kWh", GROSS_KWH, NET_KWH, "engine kWh")
_OF_ENERGY: tuple[Kind, ...] = ("fuel", "electricity")

Limits = Mapping[Kind | None, Mapping[str, float]]
"""In kg CO2e for each of a unit. They are ours, and serve only to warn."""
_FLOORS: Limits = {
    "material": {"t": 4, "m3": 1},
    "fuel": {"t": 4.5, "litre": 0.004, "kWh": 0.0004},
    "electricity": {"kWh": 0.001},
    "heat": {"kWh": 0.001},
    "waste treatment": {"t": 0.8},
}
"""A thousandth of a high but common factor. The library's range reaches too low to show that."""
_RIGHTLY_LOW: Mapping[Kind, str] = {
    "material": r"aggregat|rock|stone|gravel|sand|soil|clay|chalk|fill|ballast|scour|armour|granite"
    r"|sub-?base|earth|spoil|rubble|hardcore|crushed|dredg|re-?used|reclaimed|water"
    r"|shingle|capping|planings|slag|\bash\b",
    "fuel": r"bio|landfill|sewage|digest|green|rggo|rego|renewable|wind|solar|hydro",
}
"""No size tells steel typed per tonne from gravel, so these words spare a factor its warning."""
_CEILINGS: Limits = {
    "passenger transport": {"km": 20},
    "land": {"ha/yr": 300_000, "ha yr": 300_000},
}
"""The library has no rates for land, and no coach or helicopter by the vehicle."""


def far_from_namesake(rate: Rate, published: PublishedRates) -> tuple[str, str] | None:
    """Return a cause and a fix, if a factor is far from the library's that it replaces."""
    ours = float(rate.value)
    if rate.unit.substance not in GREENHOUSE or not (named := published.namesake(rate.factor.name)):
        return None
    one, found, _ = named.match(Quantity(rate.value, rate.unit.per))
    for other in found[:1]:
        # `match` may have restated the unit's basis, and changed its size in doing so.
        size = float(one.amount) / (ours or 1)
        theirs = float(other.in_unit(replace(rate.unit, per=one.unit))) * size
        if min(ours, theirs) > 0 and max(ours / theirs, theirs / ours) > _FROM_NAMESAKE:
            cause = f"{ours:,.6g} {rate.unit_text} is far from the library's {theirs:,.6g}."
            return cause, _likely_slip(rate.unit, too_high=ours > theirs)
    return None


def far_from_kind(rate: Rate, kind: Kind | None) -> tuple[str, str] | None:
    """Return a cause and a fix, if a factor is far outside the library's range for its kind.

    With no kind, only a factor for energy can be judged: one per kg may be a gas's potential.
    """
    value = float(rate.value)
    # A battery is a material by its kWh of capacity.
    if kind != "material" and _is_energy(rate.unit.per):
        kinds, what = _OF_ENERGY, "energy"
    elif kind and kind != "gas released":
        kinds, what = (kind,), f'the kind "{kind}"'
    else:
        return None
    if rate.unit.substance not in GREENHOUSE:
        return None
    low, high = _range(kinds, rate.unit)
    ceiling = _limit(_CEILINGS.get(kind, {}), rate.unit)
    # The methane or nitrous oxide of a factor is rightly a very small part of it.
    may_be_low = value > 0 and not rate.factor.gases
    usual = f"what is usual for {what}"
    if (may_be_low and value < low / BELOW) or (ceiling is None and value > high * ABOVE):
        is_low = value < low
        usual = f"the library's factors for {what}, which run from {low:,.3g} to {_written(high)}"
    elif ceiling and abs(value) > ceiling:
        is_low = False
    elif may_be_low and _is_under_floor(rate, kind or "fuel"):
        is_low = True
    else:
        return None
    cause = f"{value:,.6g} {rate.unit_text} is far {'below' if is_low else 'above'} {usual}."
    return cause, _likely_slip(rate.unit, too_high=not is_low)


def most_for_a_material() -> float:
    """Return the kg CO2e/kg above which a material's factor is far out."""
    return _range(("material",), factor_unit("kg CO2e/kg"))[1] * ABOVE


def _is_under_floor(rate: Rate, kind: Kind) -> bool:
    name, per, floor = rate.factor.name, rate.unit.per, _floor(kind, rate.unit)
    if floor is None or not float(rate.value) < floor:
        return False
    # A gas per m3 is a thousandth of an oil per m3, and a library name has its own test.
    is_gas = kind == "fuel" and per.fits(unit("m3")) and per.to(unit("litre")) > 10
    is_biogenic = rate.linked("outside of scopes")
    return not (is_gas or lookup.knows(name) or is_biogenic or is_rightly_low(name, kind))


def is_rightly_low(name: str, kind: Kind) -> bool:
    return kind in _RIGHTLY_LOW and bool(re.search(_RIGHTLY_LOW[kind], fold(name)))


@cache
def _floor(kind: Kind, wanted: FactorUnit) -> float | None:
    return _limit(_FLOORS.get(kind, {}), wanted)


def _limit(limits: Mapping[str, float], wanted: FactorUnit) -> float | None:
    """Return the one of a kind's limits that is for a unit, in that unit."""
    for text, limit in limits.items():
        if (per := _plain(wanted.per)).fits(usual := unit(text)):
            return limit * unit("kg").to(wanted.mass) * per.to(usual)
    return None


def _written(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


@cache
def _range(kinds: tuple[Kind, ...], wanted: FactorUnit) -> tuple[float, float]:
    """Return the lowest and highest published factors in a unit: 0 and infinity if none fits."""
    per, found = _plain(wanted.per), []
    for row in (row for kind in kinds for row in store.packaged("ranges").find(store.key(kind))):
        usual = factor_unit(row.unit)
        if per.fits(usual_per := _plain(usual.per)):
            found.append((row.value or 0) * usual.mass.to(wanted.mass) * per.to(usual_per))
    return min(found, default=0), max(found, default=math.inf)


@cache
def _is_energy(per: Unit) -> bool:
    return any(per.fits(unit(basis)) for basis in _ENERGY)


def _plain(per: Unit) -> Unit:
    """Drop the basis of an energy, which changes it by much less than a slip does."""
    return replace(per, dimension=unit("kWh").dimension) if _is_energy(per) else per


def _likely_slip(typed: FactorUnit, *, too_high: bool) -> str:
    """Name the unit in which the same number is a thousand times less, or more."""
    step = _SLIP if too_high else 1 / _SLIP
    pers = [(typed.mass.text, per) for per in ("tonne", "kg", "m3", "litre")]
    masses = [(mass, typed.per.text) for mass in ("g", "kg", "t")]
    for mass, per in (*pers, *masses):
        if unit(per).fits(typed.per):
            ratio = typed.mass.to(unit(mass)) * unit(per).to(typed.per)
            if abs(ratio / step - 1) < 1e-9:
                looks = f"per {per}" if mass == typed.mass.text else f"to be in {mass}"
                meant = f"{mass} {typed.substance}/{per}"
                return f'Check the unit: the value looks {looks}, which is "{meant}".'
    return "Check the unit: g, kg and t are easily mixed up."
