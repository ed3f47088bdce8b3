"""Looking up a factor by name. The rest of xlghg needs only what this module exports."""

import re
from collections.abc import Collection
from dataclasses import replace
from functools import cache

from xlghg.common.problems import listed
from xlghg.common.units import Country
from xlghg.library import catalogue, everyday, published, sic, store, uk
from xlghg.library import gwp as potentials
from xlghg.library.craft import helicopter_type, helicopter_types, vessel_type, vessel_types
from xlghg.library.everyday import everyday_names
from xlghg.library.factor import Factor, FactorError, GwpSet, Kind, Link, Part
from xlghg.library.fuels import DEFAULT_EDITION, fuel, stand_in
from xlghg.library.near import suggestions, with_label
from xlghg.library.store import Dataset, Row
from xlghg.library.uk import editions

__all__ = [
    "editions",
    "everyday_names",
    "find",
    "fuel",
    "helicopter_type",
    "helicopter_types",
    "identity",
    "kind",
    "knows",
    "linked",
    "stand_in",
    "stand_in_factors",
    "suggested",
    "suggestions",
    "unknown",
    "usual_trip_km",
    "vessel_type",
    "vessel_types",
]

_OWN_FACTOR = "give your own value on the Factors sheet"


def find(
    name: str, year: int | None = None, gwp: GwpSet | None = None, country: Country = "UK"
) -> tuple[Factor, ...]:
    """Return every published form of a factor (per litre, per tonne ...), or raise FactorError.

    The name is an everyday one, a full one or the publisher's ID. With no year the edition is
    the newest. In the US, the everyday names that EPA has a factor for take EPA's.
    """
    entry = everyday.find(name)
    if entry and not entry.full_name:
        raise _no_one_figure(name, entry)
    target = entry.target(country) if entry else name
    dataset, rows = catalogue.outside_uk(target) or _in_uk_edition(name, target, year)
    if dataset.id == potentials.DATASET:
        rows = [potentials.chosen(rows, gwp)]
    elif rows[0].year:
        rows = [_in_series(name, rows, year)]
    if rows[0].is_energy:
        raise FactorError(
            f'"{name}" converts a distance to kWh: it is not an emission factor.',
            "Name the vehicle or its fuel instead.",
        )
    factors = [_factor(dataset, row, gwp) for row in rows if row.value is not None]
    if not factors:
        cause = f'"{name}" is not published in {dataset.source}: its table gives no figure.'
        raise FactorError(
            store.sentences(cause, rows[0].note), f"Choose another factor, or {_OWN_FACTOR}."
        )
    if entry is None:
        return tuple(factors)
    taken = f"Taken as {entry.taken_as}." if entry.taken_as else ""
    return tuple(
        replace(factor, name=entry.name, note=store.sentences(taken, entry.note, factor.note))
        for factor in factors
    )


def identity(name: str, country: Country = "UK") -> str | None:
    """Return the `Factor.identity` that a name leads to; None if it leads to none."""
    found = _anywhere(name, country)
    return _identity(*found) if found else None


def kind(name: str, country: Country = "UK") -> Kind | None:
    """Return the kind of the factor that a name leads to."""
    found = _anywhere(name, country)
    return (found[1].kind or found[0].kind) if found else None


def knows(name: str) -> bool:
    """Tell whether any edition of any set has this name."""
    return _anywhere(name, "UK") is not None


@cache
def stand_in_factors() -> tuple[Factor, ...]:
    """Return the factors of the fuel that `stand_in` describes, in each of its units."""
    return find("Gas oil", DEFAULT_EDITION)


def usual_trip_km(factor: Factor) -> tuple[float, float] | None:
    """Return the shortest and the longest trip that a factor is meant for, if it has such."""
    for pattern, (shortest, longest) in published.read("hauls").items():
        if re.search(pattern, factor.identity):
            return shortest, longest
    return None


def linked(factor: Factor, link: Link | Part, gwp: GwpSet | None = None) -> Factor | None:
    """Return what goes with a library factor, in its edition and for its unit of activity."""
    if link == "Kyoto gases" or link == "non-Kyoto gases":
        return potentials.part(factor, kyoto=link == "Kyoto gases")
    if not (uk.year_of(factor.dataset) or factor.dataset in catalogue.NOT_UK):
        return None
    dataset = catalogue.dataset(factor.dataset)
    name = factor.id.rpartition(" [")[0] or factor.id
    rows = uk.find(dataset, name) or dataset.find(store.key(name))
    row = next((row for row in rows if row.reference == factor.id), None)
    if row is None:
        return None
    # Biogenic CO2 is published for each kWh net only, so the gross form borrows from the net.
    for form in (row, *uk.find(dataset, row.name)):
        if link in form.links and (form is row or _same_fuel_energy(row, form)):
            found = _factor(dataset, dataset.row(form.links[link]), gwp)
            return found if form is row else _as_gross(found, row, form)
    return None


def _anywhere(name: str, country: Country) -> tuple[Dataset, Row] | None:
    """Return one row of a name, from the newest edition that has it."""
    entry = everyday.find(name)
    target = entry.target(country) if entry else name
    if found := catalogue.outside_uk(target):
        return found[0], found[1][0]
    for edition in uk.nearest_first() if uk.could_name(target) else ():
        if rows := uk.find(edition, target):
            return edition, rows[0]
    return None


def _factor(dataset: Dataset, row: Row, gwp: GwpSet | None) -> Factor:
    factor = replace(dataset.factor(row), identity=_identity(dataset, row))
    if row.non_kyoto is None:
        share = potentials.shares(factor).get(potentials.NON_KYOTO, 0)
        factor = replace(factor, non_kyoto=factor.value * share)
    is_fixed = dataset.id in (potentials.DATASET, *catalogue.PRINTED)
    return factor if is_fixed else potentials.reweighted(factor, gwp)


def _identity(dataset: Dataset, row: Row) -> str:
    """A UK row goes by the key that it has in every edition, and a gas by its own name."""
    if not uk.year_of(dataset.id):
        return store.key(row.name)
    if row.kind == "gas released" and row.gases:
        for gas in store.packaged(potentials.DATASET).find(*map(store.key, row.gases)):
            return store.key(gas.name)
    return uk.keys(row)[0]


def _no_one_figure(name: str, entry: everyday.Everyday) -> FactorError:
    if not entry.note:
        return FactorError(
            f'"{name}" could mean several factors.', f"Pick {listed(entry.offered)}."
        )
    others = f", or pick {listed(entry.offered)}" if entry.offered else ""
    return FactorError(
        f'The library has no figure for "{name}". {entry.note}',
        f"Enter your supplier's figure on the EPDs or Factors sheet{others}.",
    )


def _same_fuel_energy(gross: Row, net: Row) -> bool:
    return bool(net.value) and net.unit == gross.unit.replace("(Gross CV)", "(Net CV)")


def _as_gross(factor: Factor, gross: Row, net: Row) -> Factor:
    assert gross.value is not None and net.value
    working = (
        f"Published as {factor.value:g} for each kWh net, and put on a gross basis by the ratio "
        f"of the fuel's own factors, {gross.value:g} / {net.value:g}."
    )
    return replace(
        factor,
        value=factor.value * gross.value / net.value,
        unit=factor.unit.replace("(Net CV)", "(Gross CV)"),
        id=f"{factor.id} (gross)",
        gases=(),
        note=store.sentences(factor.note, working),
    )


def _in_uk_edition(name: str, target: str, year: int | None) -> tuple[Dataset, list[Row]]:
    if not uk.could_name(target):
        raise unknown(name)
    available = editions()
    year = year or available[-1]
    if year in available and (rows := uk.find(edition := uk.edition(year), target)):
        return edition, rows
    years = [other for other in available if uk.find(uk.edition(other), target)]
    if not years:
        raise unknown(name)
    if year in available:
        raise FactorError(
            f'The {year} UK conversion factors do not have "{name}". It is in {_spans(years)}.',
            f"Set Factor year to one of those, or {_OWN_FACTOR}.",
        )
    newer = ', or add that edition with "xlghg factors import FILE"' if year > available[-1] else ""
    raise FactorError(
        f'The library has no UK conversion factors for {year}. "{name}" is in {_spans(years)}.',
        f"Set Factor year to one of those{newer}.",
    )


def _in_series(name: str, rows: list[Row], year: int | None) -> Row:
    """Pick the year's figure or the last before it: statistics come out a year or more late."""
    by_year = {row.year: row for row in rows if row.year}
    earlier = [published for published in by_year if year is None or published <= year]
    if not earlier:
        raise FactorError(
            f'"{name}" has no figure for {year}. It has {_spans(sorted(by_year))}.',
            f"Set Factor year to one of those, or {_OWN_FACTOR}.",
        )
    row = by_year[max(earlier)]
    if year in (None, row.year):
        return row
    held = f"The series has no figure for {year}, so this is its last before then, for {row.year}."
    return row._replace(note=store.sentences(held, row.note))


def suggested(name: str, kinds: Collection[Kind] = ()) -> list[str]:
    """Return the closest names, of some kinds only if any are given."""
    return [near for near in suggestions(name) if not kinds or kind(near) in kinds]


def unknown(name: str, kinds: Collection[Kind] = ()) -> FactorError:
    """Return the error for a name that the library lacks, with what it may have meant."""
    if groups := sic.groups(name):
        choices = "; ".join(f"SIC {group.partition(store.SEPARATOR)[2]}" for group in groups)
        return FactorError(
            f'"{name}" spans {len(groups)} product groups: {choices}.',
            "Enter the code of one of them, or all five digits.",
        )
    if len(labelled := with_label(name)) > 1:
        return FactorError(
            f'"{name}" fits {len(labelled)} factors in the library.',
            f"Use a full name, such as {listed(labelled[:3])}; "
            f'"xlghg factors search {name}" lists them.',
        )
    near = suggested(name, kinds)
    return FactorError(
        f'"{name}" is not in the factor library.',
        f"Did you mean {listed(near)}? If not, {_OWN_FACTOR}."
        if near
        else f'Look for it with "xlghg factors search", or {_OWN_FACTOR}.',
    )


def _spans(years: list[int]) -> str:
    """Write years as "2015, 2018 to 2021"."""
    firsts = [year for year in years if year - 1 not in years]
    lasts = [year for year in years if year + 1 not in years]
    return ", ".join(
        str(first) if first == last else f"{first} to {last}"
        for first, last in zip(firsts, lasts, strict=True)
    )
