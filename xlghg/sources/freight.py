"""Goods carried, in tonne-km, and the making of the fuel that carries them.

Source: ETI ReDAPT, Method for Tidal Energy Conversion System CO2 Payback Calculation, section 5.14
and appendix C.
"""

from collections.abc import Iterator
from functools import cache

from xlghg.common.cited import Cited
from xlghg.common.names import closest, fold
from xlghg.common.problems import did_you_mean
from xlghg.expression import ONE, Constant, Expr
from xlghg.library.published import TIDAL_FACTORS, figures
from xlghg.model.factor_book import FactorBook
from xlghg.model.lines import Lines, Posting
from xlghg.model.quantity import Quantity
from xlghg.model.rates import NamedFactor
from xlghg.model.rows import RowError, Rows
from xlghg.model.sheets import Sheets
from xlghg.sources._components import named_parts, tonnes

IDEALISED, AVERAGE = "idealised site", "average"
"""The kinds of default haul, for the ledger's tag "haul"."""
_RAIL = f"{TIDAL_FACTORS}Rail"


def lines(rows: Rows, factors: FactorBook, settings: Rows, sheets: Sheets) -> Iterator[Lines]:
    """tCO2e = mass [t] × distance [km] × km driven for each km loaded × factor [kg CO2e/tonne-km].

    Fuel production adds the tonne-km × fuel use [MJ/tonne-km] × its own factor [kg CO2e/MJ].
    Source: section 5.14 and appendix C.
    """
    mode = factors.of(rows, "mode")
    if rows.one_of("mass", "carries") == "carries":
        mass = tonnes(named_parts(rows, "carries", sheets, factors), rows, "carries")
    else:
        mass = rows.number("mass")
    distance, haul = _distance(rows)
    carried = mass * distance * _returns(rows, mode)
    posting = Posting(rows, tags={"haul": haul})
    yield from posting.post(Quantity.of(carried, "tonne-km"), mode, "mode")
    usual = _fuel_use("road").get(fold(mode.name)) or _fuel_use("sea").get(fold(mode.name))
    if rows.has("fuel_production"):
        yield from _fuel_production(rows, mode, carried, usual, haul, factors, settings)
    elif usual or rows.has("fuel_use"):
        cause = f'Only the burning of fuel is counted for "{mode.name}", not its making.'
        rows.report("note", "mode", cause, 'Name a factor per MJ under "Fuel production".')


def haul_names() -> list[str]:
    return [haul.name for haul, _ in _hauls().values()]


def _distance(rows: Rows) -> tuple[Expr, str | None]:
    if rows.one_of("distance", "haul") != "haul":
        return rows.number("distance"), None
    if fold(name := rows.get("haul")) not in _hauls():
        fix = did_you_mean(closest(name, haul_names()), "Pick one, or enter a Distance.")
        raise RowError("haul", f'"{name}" is not a default haul.', fix)
    haul, kind = _hauls()[fold(name)]
    return rows.cited(haul), kind


def _returns(rows: Rows, mode: NamedFactor) -> Expr:
    """Return the distance driven for each km with the load."""
    by_road = fold(mode.name) in _fuel_use("road")
    match rows.get("empty_return") or ("unknown" if by_road else "no"):
        case "no":
            return ONE
        case "yes":
            return Constant(2, "ways")
    if fold(mode.name) in (*_fuel_use("sea"), fold(_RAIL)):
        cause = "The allowance for an unknown return is for road vehicles only."
        raise RowError("empty_return", cause, 'Enter "yes" or "no".')
    return rows.cited(figures("tidal", "returns")["unknown"])


def _fuel_production(
    rows: Rows,
    mode: NamedFactor,
    carried: Expr,
    usual: Cited | None,
    haul: str | None,
    factors: FactorBook,
    settings: Rows,
) -> Iterator[Lines]:
    if settings.get("well_to_tank") and any(r.linked("well-to-tank") for r in mode.rates):
        cause = f'Well-to-tank is on, and already adds the making of fuel to "{mode.name}".'
        raise RowError("fuel_production", cause, "Clear this cell.")
    used = rows.number("fuel_use", default=rows.cited(usual) if usual else None)
    posting = Posting(rows, "fuel production", tags={"haul": haul})
    factor = _making(rows, factors.of(rows, "fuel_production"))
    return posting.post(Quantity.of(carried * used, "MJ"), factor, "fuel_production")


def _making(rows: Rows, named: NamedFactor) -> NamedFactor:
    """Return the factor for making a fuel. A fuel's own name stands for its well-to-tank."""
    if "fuel" not in named.stated_kinds:
        return named._replace(kind="upstream", links=())
    if not (rates := [found for rate in named.rates if (found := rate.linked("well-to-tank"))]):
        cause = f'"{named.name}" is a factor for burning a fuel, and has none for making it.'
        fix = 'Give it a "Well-to-tank" on the Factors sheet.'
        raise RowError("fuel_production", cause, fix)
    rows.report("note", "fuel_production", f'The well-to-tank factor of "{named.name}" is used.')
    return NamedFactor.of(rates[0].factor.name, rates)


@cache
def _hauls() -> dict[str, tuple[Cited, str]]:
    tables = {"site_hauls": IDEALISED, "road_hauls": AVERAGE, "rail_hauls": AVERAGE}
    return {
        fold(haul.name): (haul, kind)
        for table, kind in tables.items()
        for haul in figures("tidal", table).values()
    }


@cache
def _fuel_use(way: str) -> dict[str, Cited]:
    """Return the fuel that each of the tidal method's vehicles uses, by its factor's name."""
    return {fold(TIDAL_FACTORS + name): f for name, f in figures("tidal", f"{way}_fuel").items()}
