"""From an engine's output, or from fuel in any unit, to the unit that the fuel's factor is per."""

from collections.abc import Iterator
from itertools import chain, permutations

from xlghg.common.cited import Cited
from xlghg.common.names import fold
from xlghg.common.problems import listed
from xlghg.expression import ONE, Expr, add_up
from xlghg.library import lookup
from xlghg.model.factor_book import FactorBook
from xlghg.model.lines import Lines, Posting
from xlghg.model.quantity import Quantity
from xlghg.model.rates import AS_PUBLISHED, GREENHOUSE, GROSS_KWH, NET_KWH, NamedFactor
from xlghg.model.rows import RowError, Rows
from xlghg.sources._engines import (
    ENGINE_KWH,
    ENTER_KIND,
    Engine,
    EngineExhaust,
    energy_of_oil,
    is_by_energy,
    is_unlike_oil,
    may_be_electricity,
)
from xlghg.sources._exhaust import follows_guide, with_exhaust

_PER_KG = {
    "m3": "density",
    "kWh": "gross_calorific_value",
    GROSS_KWH: "gross_calorific_value",
    NET_KWH: "net_calorific_value",
}
"""The property of a library fuel that links each of these units to its mass."""


def burnt(
    posting: Posting,
    fuel: Quantity,
    named: NamedFactor,
    key: str = "fuel",
    activity: Quantity | None = None,
) -> Iterator[Lines]:
    """Post fuel that is already multiplied by Times and Basis."""
    if named.parts and not named.per(fuel.unit):
        # Each part has its own density and calorific values to convert it by.
        return chain.from_iterable(
            burnt(posting, fuel * share, part, key, activity and activity * share)
            for share, part in posting.unmixed(named, key)
        )
    if fuel.is_in("kg"):
        posting = posting.tagged({"fuel_mass": fuel})
    return posting.post_whole(_restated(posting.rows, key, named, fuel), named, key, activity)


def fuel_used(rows: Rows) -> Quantity:
    """Return the Fuel used column, times Times and Basis. It replaces the rest of the row."""
    if count := rows.optional("count"):
        cause = "Fuel used is for the whole row, so it is not multiplied by Count."
        fix = 'If the fuel is for each one, enter their number under "Times". Then clear Count.'
        rows.report("warning", "count", cause, fix, where=count.value != 1)
    return rows.quantity("fuel_used") * rows.multiplier


def fuel_mass(rows: Rows, named: NamedFactor, fuel: Quantity) -> Quantity:
    """Return a mass, volume or energy of fuel as a mass, and anything else as it is."""
    for unit, name in _PER_KG.items():
        if fuel.is_in(unit) and named.parts:
            masses = (fuel_mass(rows, part, fuel * share) for share, part in named.unmixed())
            return Quantity.of(add_up(mass.to("kg") for mass in masses), "kg")
        if fuel.is_in(unit):
            amount, ratio = fuel.to(unit), _property(rows, named, name)
            return Quantity.of(amount * ratio if unit == "m3" else amount / ratio, "kg")
    return fuel


def not_yet_counted(named: NamedFactor, counted_per: str) -> NamedFactor:
    """Return the rates of those substances that have none in a unit which is already posted."""
    counted = {rate.gas for rate in named.per(counted_per)}
    counted.update(("CH4", "N2O") if "CO2e" in counted else ())
    counted.update(GREENHOUSE if counted & {*GREENHOUSE} else ())
    return named._replace(rates=[rate for rate in named.rates if rate.gas not in counted])


def engine_lines(
    posting: Posting, output_kwh: Expr, engine: Engine, factors: FactorBook, settings: Rows
) -> Iterator[Lines]:
    """Post an engine's output, times the rows' Times and Basis. They need no particular column."""
    rows = posting.rows
    is_plant = engine.role == "plant"  # The library has no pollutants for it.
    posting = posting.tagged({"type": None if is_plant else engine.name})
    work = output_kwh * rows.multiplier
    named = None
    if engine.fuel:
        named = factors.named(rows, engine.key, engine.fuel)
    elif is_plant or rows.has(engine.key) or not follows_guide(settings):
        named = factors.of(rows, engine.key)
    return _driven(posting, work, engine, named, factors, settings)


def _driven(
    posting: Posting,
    work: Expr,
    engine: Engine,
    named: NamedFactor | None,
    factors: FactorBook,
    settings: Rows,
) -> Iterator[Lines]:
    rows, output = posting.rows, Quantity.of(work, ENGINE_KWH)
    if named and "electricity" in named.mixed_kinds:
        # A motor and an engine share the work.
        return chain.from_iterable(
            _driven(posting, work * share, engine, part, factors, settings)
            for share, part in posting.unmixed(named, engine.key)
        )
    if named and _drives_a_motor(rows, engine.key, named):
        return _by_electricity(posting, work, engine, named._replace(kind="electricity"))
    by_fuel = list(_by_fuel(posting, work, engine, named, settings)) if named else []
    exhaust = None
    if engine.role != "plant":
        exhaust = EngineExhaust(rows, engine, named, lambda: work, settings)
    return with_exhaust(posting, by_fuel, exhaust, engine.key, factors, settings, output)


def sounds_electric(named: NamedFactor) -> bool:
    """Whether a user's factor per kWh has nothing but its name to say that it is electricity."""
    return may_be_electricity(named) and "electricity" in fold(named.name)


def _drives_a_motor(rows: Rows, key: str, named: NamedFactor) -> bool:
    if not sounds_electric(named):
        return named.kind == "electricity" and bool(named.per("kWh"))
    cause = f'"{named.name}" is taken for electricity by its name, so no engine\'s losses count.'
    rows.report("warning", key, cause, ENTER_KIND)
    return True


def _by_electricity(
    posting: Posting, work: Expr, engine: Engine, named: NamedFactor
) -> Iterator[Lines]:
    """Post what a motor draws. It has neither an engine's losses nor its exhaust."""
    rows = posting.rows
    if not rows.has("efficiency"):
        cause = f'"{named.name}" is electricity, so the motor is taken to draw what it puts out.'
        rows.report("note", engine.key, cause, 'To count its losses, fill in "Efficiency".')
    if not rows.has("scope") and posting.tag("scope") == 1:
        posting = posting.tagged({"scope": 2})
    drawn = Quantity.of(work / rows.number("efficiency", default=ONE), "kWh")
    return posting.post_whole(drawn, named, engine.key, Quantity.of(work, ENGINE_KWH))


def _by_fuel(
    posting: Posting, work: Expr, engine: Engine, named: NamedFactor, settings: Rows
) -> Iterator[Lines]:
    """Apply each substance's factor: to the output if it is per engine kWh, else to the fuel.

    An engine burns 2.4 to 2.8 kWh of fuel for each kWh of work, so a factor per kWh of fuel is
    reached through the engine's consumption, unless the project follows the reports that do not.
    """
    rows, output = posting.rows, Quantity.of(work, ENGINE_KWH)
    if named.per(ENGINE_KWH):
        yield from posting.post_whole(output, named, engine.key, output)
    if not (named := not_yet_counted(named, ENGINE_KWH)).rates:
        return
    if settings.get("engine_energy") == AS_PUBLISHED:
        posting = posting.tagged({"engine_energy": AS_PUBLISHED})
        fuel = _fuel_energy(named, work)
    elif rows.one_of("fuel_consumption", "efficiency") == "efficiency":
        fuel = _fuel_energy(named, work / rows.number("efficiency"))
    else:
        fuel = Quantity.of(work * engine.grams_per_kwh(rows, named), "g")
        named = named if engine.consumption else _with_oils_energy(rows, named)
    yield from burnt(posting, fuel, named, engine.key, output)


def _with_oils_energy(rows: Rows, named: NamedFactor) -> NamedFactor:
    """Give gas oil's calorific value to a user's fuel that is burnt at gas oil's rate."""
    if named.parts:
        return named._replace(parts=[(s, _with_oils_energy(rows, part)) for s, part in named.parts])
    if named.per("m3") or not is_by_energy(named) or lookup.fuel(named.name, named.year):
        return named
    properties = {"calorific_value": energy_of_oil(rows, named), **named.properties}
    return named._replace(properties=properties)


def _fuel_energy(named: NamedFactor, kwh: Expr) -> Quantity:
    """Return fuel energy on the factor's own basis, which is gross where it offers both."""
    basis = next((basis for basis in ("kWh", GROSS_KWH, NET_KWH) if named.per(basis)), GROSS_KWH)
    return Quantity.of(kwh, basis)


def _restated(rows: Rows, key: str, named: NamedFactor, fuel: Quantity) -> Quantity:
    """Go by way of the fuel's mass, where the factor has no form in the unit given."""
    if named.match(fuel)[1] or named.kind in ("electricity", "heat"):
        return fuel
    for given, wanted in permutations((GROSS_KWH, NET_KWH)):
        if fuel.is_in(given) and named.per(wanted):
            # The user's one calorific value has no second basis, so the library's two serve.
            # Their ratio differs little from fuel to fuel, so the factor's size is not judged.
            published = named._replace(properties={}, rates=[])
            old, new = (_property(rows, published, _PER_KG[basis]) for basis in (given, wanted))
            return Quantity.of(fuel.to(given) * new / old, wanted)
    if not (mass := fuel_mass(rows, named, fuel)).is_in("kg"):
        return fuel
    kg = mass.to("kg")
    if named.per("kg"):
        return Quantity.of(kg, "kg")
    for unit, name in _PER_KG.items():
        if named.per(unit):
            ratio = _property(rows, named, name)
            return Quantity.of(kg / ratio if unit == "m3" else kg * ratio, unit)
    cause = f'"{named.name}" is per {listed(named.units)}, not per mass, volume or energy of fuel.'
    raise RowError(key, cause, "Name a fuel, or use this factor on the Activities sheet.")


def _property(rows: Rows, named: NamedFactor, name: str) -> Expr:
    """Return a fuel's density, or its gross or net calorific value."""
    key = name.removeprefix("gross_").removeprefix("net_")  # A user gives only one.
    title = key.replace("_", " ").capitalize()
    if key in named.properties:
        return named.properties[key]
    known = lookup.fuel(named.name, named.year)
    like = "aviation turbine fuel" if rows.table.schema.key == "helicopters" else "gas oil"
    if named.is_part and not getattr(known, name, None):
        known = None
    figure: Cited | None = getattr(known or lookup.stand_in(like), name)
    fix = f'Define the fuel on the Factors sheet, with its "{title}".'
    if figure is None:
        raise RowError("fuel", f'The {title.lower()} of "{named.name}" is not known.', fix)
    if known is None:
        cause = f'"{named.name}" is taken to be like {like}: {figure.value:.4g} {figure.unit}.'
        fix = f'If it is not, give its "{title}" on the Factors sheet.'
        rows.report("warning" if is_unlike_oil(named) else "note", "fuel", cause, fix)
    return rows.cited(figure, to="kg/m3" if name == "density" else "kWh/kg")
