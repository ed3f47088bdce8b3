"""Vessels: main and auxiliary engines, in transit and on site, each with its own load.

Source: Bellrock Offshore Wind Farm, EIA Report Appendix 17.1, paragraphs 28 to 32. With no
auxiliary engine it is that of North Falls Offshore Wind Farm, PEIR Appendix 33.1, paragraph 21.
With total days it is that of BOEM 2021-046, Appendix A, equations 2 to 5 and 8 to 11.
"""

from collections.abc import Iterator

from xlghg.common.problems import Place
from xlghg.expression import Expr
from xlghg.library.air.tables import boem_loads
from xlghg.model.factor_book import FactorBook
from xlghg.model.lines import Lines, Posting
from xlghg.model.rows import RowError, Rows
from xlghg.model.sheets import Sheets
from xlghg.sources._amounts import check_days
from xlghg.sources._engines import Engine, EngineExhaust, Role
from xlghg.sources._exhaust import with_exhaust
from xlghg.sources._fuel import burnt, engine_lines, fuel_mass, fuel_used
from xlghg.sources._journey import Journey
from xlghg.sources._types import CraftType

SHEETS = ("vessel_types", "ports")
_TIME_COLUMNS = {
    "in transit": ("return_trips",),
    "on site": ("days_on_site", "total_days", "days_per_trip"),
}


def lines(rows: Rows, factors: FactorBook, settings: Rows, sheets: Sheets) -> Iterator[Lines]:
    """Engine output [kWh] = count × hours [h] × rated power [kW] × load, for each engine and mode.

    Hours in transit = legs × return trips × distance [km] ÷ speed [km/h], and hours on site = days
    × hours per day ÷ (1 − weather downtime). `engine_lines` turns the output into emissions. Fuel
    used replaces it all. Source: paragraphs 28 to 32.
    """
    reading = settings.get("boem_defaults")
    loads = boem_loads(reading) if reading else None
    vessel = CraftType(rows, "vessel", sheets, loads)
    journey = Journey(rows, settings, sheets)
    if rows.has("fuel_used"):
        yield from _from_fuel_used(rows, vessel, journey, factors, settings)
        return
    main = vessel.number("main_engine")
    engines: dict[Role, Expr] = {"main": main}
    if auxiliary := _auxiliary_kw(rows, vessel, main):
        engines["auxiliary"] = auxiliary
    for mode, hours in _hours(rows, vessel, journey).items():
        zones = journey.zones() if mode == "in transit" else journey.site_zones()
        for role, rated_kw in engines.items():
            load = vessel.number(f"{role}_load_{mode.replace(' ', '_')}")
            yield from engine_lines(
                Posting(rows, f"{role} engine, {mode}", zones=zones),
                rows.number("count") * hours * rated_kw * load,
                _engine(vessel, role),
                factors,
                settings,
            )


def _engine(vessel: CraftType, role: Role) -> Engine:
    return Engine(
        role,
        name=vessel.name,
        consumption=vessel.optional("fuel_consumption"),
        tier=vessel.choice("engine_tier"),
        sulphur=vessel.optional("fuel_sulphur"),
    )


def _from_fuel_used(
    rows: Rows, vessel: CraftType, journey: Journey, factors: FactorBook, settings: Rows
) -> Iterator[Lines]:
    """Post metered fuel. For its pollutants, the main engine is taken to burn all of it."""
    engine, named = _engine(vessel, "main"), factors.of(rows, "fuel")
    fuel = fuel_used(rows)

    def work() -> Expr:
        with rows.blaming("unit"):
            return fuel_mass(rows, named, fuel).to("g") / engine.grams_per_kwh(rows, named)

    posting = Posting(rows, "fuel used", tags={"type": vessel.name}, zones=journey.zones())
    by_fuel = list(burnt(posting, fuel, named))
    if named.kind == "electricity":
        return iter(by_fuel)
    exhaust = EngineExhaust(rows, engine, named, work, settings)
    return with_exhaust(posting, by_fuel, exhaust, "fuel", factors, settings)


def _auxiliary_kw(rows: Rows, vessel: CraftType, main_kw: Expr) -> Expr | None:
    """Return auxiliary power: entered, by difference, by ratio, or the type's.

    A sheet with no column for that engine describes single engines, as North Falls does.
    """
    match rows.one_of("auxiliary_engine", "installed_power", "auxiliary_ratio"):
        case "installed_power":
            rest = rows.number("installed_power") - main_kw
            cause = "Installed power is less than the main engine's."
            fix = "Enter the total of all engines."
            rows.report("error", "installed_power", cause, fix, where=rest.value < 0)
            rows.require(rest)
            return rest
        case "auxiliary_ratio":
            return main_kw * rows.number("auxiliary_ratio")
    has_column = any(key.startswith(("auxiliary", "installed")) for key in rows.table.columns)
    if has_column or vessel.is_listed:
        return vessel.optional("auxiliary_engine") or main_kw * rows.number("auxiliary_ratio")
    cause = "The sheet has no column for an auxiliary engine, so none is counted."
    fix = 'To count one, add the column "Auxiliary engine [kW]". A blank there takes a default.'
    rows.problems.note(Place(rows.table.sheet), cause, fix)
    return None


def _hours(rows: Rows, vessel: CraftType, journey: Journey) -> dict[str, Expr]:
    """Return one vessel's hours in each mode that the row has."""
    days = rows.one_of(*_TIME_COLUMNS["on site"])
    hours = {}
    if journey.is_given or not _stays_on_site(rows):
        legs = rows.number("legs_per_trip") * rows.number("return_trips")
        way = journey.length
        hours["in transit"] = legs * way.amount / vessel.number("speed", to=f"{way.unit}/h")
    if days:
        hours["on site"] = _site_hours(rows, days, hours.get("in transit"))
    if not hours:
        cause = "The vessel has neither trips nor days."
        raise RowError("days_on_site", cause, 'Enter "Return trips", "Days on site", or both.')
    for mode in _TIME_COLUMNS.keys() - hours.keys():
        _report_no_time(rows, mode)
    return hours


def _report_no_time(rows: Rows, mode: str) -> None:
    """A blank cell may be an oversight. A sheet with no such column is taken to mean it."""
    key = next((key for key in _TIME_COLUMNS[mode] if key in rows.table.columns), None)
    if key is None:
        title = rows.field(_TIME_COLUMNS[mode][0]).title
        cause = f'The sheet has no column "{title}", so no time {mode} is counted.'
        rows.problems.note(Place(rows.table.sheet), cause)
    elif not rows.has(key):
        cause = f"{rows.field(key).title} is blank, so no time {mode} is counted."
        rows.report("warning", key, cause, "Enter 0 if that is meant.")


def _stays_on_site(rows: Rows) -> bool:
    """Whether there are no trips, so that no distance is needed."""
    if rows.has("return_trips") and rows.number("return_trips").value.any():
        return False
    rows.freeze("return_trips")
    return True


def _site_hours(rows: Rows, key: str, transit_hours: Expr | None) -> Expr:
    days = rows.number(key)
    if key == "days_per_trip":
        days *= rows.number("return_trips")
    check_days(rows, key, days, "vessel", "is at sea")
    hours = days * rows.number("hours_per_day")
    if key == "total_days" and transit_hours:
        total, hours = hours, hours - transit_hours
        rows.require(hours + 1e-9)
        rows.report(
            "error",
            key,
            lambda row: (
                f"Transit takes {rows.at(transit_hours, row):,.1f} hours, "
                f"but the total days come to {rows.at(total, row):,.1f}."
            ),
            "Total days includes transit: add days, or check the trips, distance and speed.",
            where=hours.value < -1e-9,
        )
    if downtime := rows.optional("weather_downtime"):
        hours /= 1 - downtime
    return hours
