"""Global warming potentials, and the re-weighting of a factor from one set to another."""

import math
import re
from dataclasses import replace

from xlghg.library import store
from xlghg.library.factor import Factor, GwpSet
from xlghg.library.store import Row

DATASET = "gwp"
UNIT = "kg CO2e/kg"
_DEFAULT: GwpSet = "AR5"
NON_KYOTO = "non-Kyoto"
# The Kyoto Protocol's gases, by the designations that the set of potentials files them under.
_FAMILIES = {
    **{gas: gas for gas in ("CO2", "N2O", "SF6", "NF3")},
    "CH4": r"CH4|(Non-f|F)ossil methane",
    "HFCs": r"HFC-.*",
    "PFCs": r"c?C\d*F\d+",
}


def family(gas: str) -> str:
    """Return which of the Kyoto Protocol's seven a pure gas is counted under, or NON_KYOTO."""
    return next((name for name, gases in _FAMILIES.items() if re.fullmatch(gases, gas)), NON_KYOTO)


def shares(factor: Factor) -> dict[str, float]:
    """Return each family's share of a factor. With no split, or only part of one, there is none."""
    if not (_is_whole(factor) and any(part for _, part in factor.gases)):
        return {}
    whole, found = sum(part for _, part in factor.gases), dict[str, float]()
    for name, part in factor.gases:
        mix = _mix(name, factor.gwp)
        if not math.isclose(sum(mix.values()), 1):
            return {}
        for group, share in mix.items():
            found[group] = found.get(group, 0) + share * part / whole
    return found


def masses(factor: Factor) -> dict[str, float]:
    """Return the tonnes of each family in a tonne of a factor's CO2e, where those are known."""
    whole, found = sum(part for _, part in factor.gases), dict[str, float]()
    for name, part in factor.gases if whole else ():
        potential, mix = _potential(name, factor.gwp or _DEFAULT), _mix(name, factor.gwp)
        if not potential or len(mix) != 1:
            return {}
        (group,) = mix
        found[group] = found.get(group, 0) + part / whole / potential
    return found


def part(factor: Factor, *, kyoto: bool) -> Factor | None:
    """Return a factor's gases within the Kyoto Protocol, or outside it; None if all are within."""
    if not factor.non_kyoto:
        return None
    value = round(factor.value - factor.non_kyoto, 9) if kyoto else factor.non_kyoto
    if value == factor.value:
        return factor
    split = shares(factor)
    kept = {group: share for group, share in split.items() if (group != NON_KYOTO) == kyoto}
    whole = sum(kept.values())
    return replace(
        factor,
        name=f"{factor.name}, {'Kyoto' if kyoto else NON_KYOTO} gases",
        id=f"{factor.id} ({'Kyoto' if kyoto else NON_KYOTO})",
        value=value,
        gases=tuple((group, value * share / whole) for group, share in kept.items()),
        non_kyoto=0 if kyoto else value,
    )


def chosen(rows: list[Row], gwp: str | None) -> Row:
    """Pick a gas's value in the set asked for or, failing that, in the nearest that has it."""
    wanted = gwp or _DEFAULT
    row = min(rows, key=lambda row: (abs(int(row.gwp[2:]) - int(wanted[2:])), row.gwp < wanted))
    if row.gwp == wanted:
        return row
    lacking = f"The library has no {wanted} value for this gas, so this is the {row.gwp} one."
    return row._replace(note=store.sentences(row.note, lacking))


def reweighted(factor: Factor, gwp: GwpSet | None) -> Factor:
    """Return the factor under another GWP set, or as it is where its gases do not allow that."""
    if not (gwp and factor.gwp and _is_whole(factor)) or gwp == factor.gwp:
        return factor
    gases, steps = [], []
    for gas, part in factor.gases:
        old, new = _potential(gas, factor.gwp), _potential(gas, gwp)
        if not (old and new):
            return factor
        # A kilogram of one gas takes that gas's own value, free of the publisher's rounding.
        if factor.unit == UNIT and len(factor.gases) == 1:
            gases.append((gas, new))
            steps.append(f"{gas} {new:g} in place of {part:g}")
        else:
            gases.append((gas, part * new / old))
            steps.append(f"{gas} {part:.10g}" + (f" × {new:g} / {old:g}" if new != old else ""))
    working = f"Re-weighted from {factor.gwp} to {gwp}: {' + '.join(steps)}."
    return replace(
        factor,
        value=sum(part for _, part in gases),
        gwp=gwp,
        gases=tuple(gases),
        non_kyoto=sum(part * _mix(gas, gwp).get(NON_KYOTO, 0) for gas, part in gases),
        note=store.sentences(factor.note, working),
    )


def _is_whole(factor: Factor) -> bool:
    """The publishers round each part, often to five decimals. A wider gap is a missing gas."""
    whole = sum(part for _, part in factor.gases)
    return bool(factor.gases) and math.isclose(whole, factor.value, rel_tol=0.002, abs_tol=3e-5)


def _mix(gas: str, gwp: str) -> dict[str, float]:
    """Return each family's share of a gas or blend, under any of its names."""
    if gas in (*_FAMILIES, NON_KYOTO):
        return {gas: 1}
    if not (rows := store.packaged(DATASET).find(store.key(gas))):
        return {}
    row, found = chosen(rows, gwp), dict[str, float]()
    whole = sum(row.gases.values())
    for component, part in row.gases.items():
        found[family(component)] = found.get(family(component), 0) + part / whole
    if not found and row.value and row.non_kyoto:
        return {NON_KYOTO: row.non_kyoto / row.value}
    return found


def _potential(gas: str, gwp: str) -> float | None:
    rows = store.packaged(DATASET).find(store.key(gas))
    return next((row.value for row in rows if row.gwp == gwp), None)
