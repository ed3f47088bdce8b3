"""What land emits or takes up in a year, a one-off loss of its carbon, and the carbon it holds.

An organisation's flows and losses make up its land balance, outside the scopes. What a project's
land emits or loses is in its total, and what it takes up stays outside. A stock is a memo, as CO2.

Source: Natural Resources Wales, Evidence Report 303, chapter 5.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from xlghg.expression import Constant, Expr, add_up, maximum, minimum
from xlghg.library import woodland
from xlghg.model.factor_book import FactorBook
from xlghg.model.lines import Account, Lines, Posting, part_of
from xlghg.model.modules import stage_of
from xlghg.model.quantity import Quantity
from xlghg.model.rows import RowError, Rows
from xlghg.sources.reported import as_reported

SHOWN = ("hectares",)
STOCK = "Carbon stock"
CO2_MASS, CARBON_MASS = Constant(44, "t CO2"), Constant(12, "t C")
TRANSITION_YEARS = 20
"""The IPCC's tier 1 time for mineral soil to reach a new level of carbon."""

_SIGNED = ("rate", "reported_balance", "soil_carbon_before", "soil_carbon_after")
_DENSITIES = ("soil_carbon", "vegetation_carbon")


def lines(rows: Rows, factors: FactorBook) -> Iterator[Lines]:
    """tCO2e = area [ha] × years × rate [t CO2e/ha/yr], in one of the ways of `_FLOWS`.

    A stock [t C] is area × carbon density [t C/ha], and a loss is the stock × the share released ×
    44/12. Source: chapter 5.
    """
    tags = {"habitat": rows.get("habitat"), "soil": rows.get("soil")}
    way = rows.one_of(*_FLOWS, "share_released", "status")
    stock = _stock(rows)
    if way and way in _FLOWS:
        module = rows.get("module") or "B1"
        for flow in _FLOWS[way](Posting(rows, "", "land", tags | {"module": module}), factors):
            yield from [flow] if rows.method.needs_scope else _by_sign(flow)
    elif way == "share_released":
        if stock is None:
            cause = "There is no stock to release a share of."
            raise RowError(way, cause, 'Fill in "Soil carbon" or "Vegetation carbon".')
        released = stock * rows.number(way)
        posting = Posting(rows, "carbon lost", "land" if rows.method.needs_scope else None, tags)
        yield posting.direct(Quantity.of(released, "t"), _as_co2(released))
        stock -= released
    elif way is None and stock is None:
        raise RowError(
            "rate",
            "The row does not say what this land emits.",
            'Enter a Rate (0 for land in balance), or a "Status" such as not estimated.',
        )
    if stock and (way != "share_released" or rows.method.needs_scope):
        tags |= {"memo": STOCK} | ({"evidence": "reported"} if rows.has("reported_stock") else {})
        posting = Posting(rows, "carbon stock, as CO2", "memo", tags)
        yield posting.direct(Quantity.of(stock, "t"), _as_co2(stock))


def estimates_flow(rows: Rows) -> bool:
    return any(map(rows.has, (*_FLOWS, "share_released")))


def _by_sign(flow: Lines) -> Iterator[Lines]:
    """Put what a project's land emits in its total, and leave the uptake outside."""
    emits = np.atleast_1d(flow.amount.value) > 0
    counted: Account = "module D" if stage_of(flow.tags["module"]) == "D" else "inventory"
    if flow.account != "land":
        yield flow
    elif emits.any() and not emits.all():
        emitted, taken_up = part_of(flow.part, "emitted"), part_of(flow.part, "taken up")
        yield replace(flow, amount=maximum(flow.amount, 0), account=counted, part=emitted)
        yield replace(flow, amount=minimum(flow.amount, 0), part=taken_up)
    else:
        # An edit that changes the sign moves the line to another account, which no formula can do.
        flow.rows.freeze(*_SIGNED, *([flow.rate.value] if flow.rate else []))
        yield replace(flow, account=counted) if emits.all() else flow


def _as_co2(carbon: Expr) -> Expr:
    return carbon * CO2_MASS / CARBON_MASS


def _hectares(rows: Rows) -> Expr:
    """Return the area, whatever the Basis: a flow lasts the lifetime, and a stock counts once."""
    return rows.number("hectares") * rows.times


def _stock(rows: Rows) -> Expr | None:
    """Return the tonnes of carbon."""
    densities = [key for key in _DENSITIES if rows.has(key)]
    if rows.one_of(*densities[:1], "reported_stock") == "reported_stock":
        return rows.number("reported_stock") * rows.times
    return _hectares(rows) * add_up(map(rows.number, densities)) if densities else None


def _by_rate(posting: Posting, factors: FactorBook) -> Iterator[Lines]:
    rows = posting.rows
    held = _hectares(rows) * rows.lifetime
    yield posting.direct(Quantity.of(held, "ha yr"), held * rows.number("rate"))


def _by_condition(posting: Posting, factors: FactorBook) -> Iterator[Lines]:
    rows = posting.rows
    factor = factors.of(rows, "condition")
    # "t CO2e/ha/yr" is read as tonnes for each "ha/yr", which is a hectare for a year.
    per = next((per for per in ("ha/yr", "ha yr", "ha") if factor.per(per)), "ha/yr")
    held = Quantity.of(_hectares(rows) * rows.lifetime, per)
    yield from posting.rated(held, factor, "condition")


def _by_report(posting: Posting, factors: FactorBook) -> Iterator[Lines]:
    rows = posting.rows
    yield as_reported(posting, rows.number("reported_balance") * rows.times * rows.lifetime)


def _by_transition(posting: Posting, factors: FactorBook) -> Iterator[Lines]:
    rows = posting.rows
    lost = rows.number("soil_carbon_before") - rows.number("soil_carbon_after")
    years = _years_within(rows, 0, TRANSITION_YEARS) / Constant(TRANSITION_YEARS, "years")
    carbon = _hectares(rows) * lost * years
    posting = posting.for_part("soil after a change of use")
    yield posting.direct(Quantity.of(_hectares(rows), "ha"), _as_co2(carbon))


def _by_woodland_code(posting: Posting, factors: FactorBook) -> Iterator[Lines]:
    rows = posting.rows
    stand = woodland.Stand(
        rows.get("species"),
        _needed(rows, "spacing").removesuffix("m").strip().removesuffix(".0"),
        _needed(rows, "yield_class"),
        "thinned" if _needed(rows, "thinned") == "True" else "unthinned",
    )
    with rows.blaming("species"):
        periods = woodland.periods(stand)
    rows.freeze(rows.lifetime)
    if int(_needed(rows, "age")) + float(rows.lifetime) > periods[-1].end:
        cause = f"The table ends when the woodland is {periods[-1].end} years old."
        raise RowError("age", cause, "Enter a Rate in its place.")
    for start, end, uptake in periods:
        if float(years := _years_within(rows, start, end)) > 0:
            area = Quantity.of(_hectares(rows) * years / Constant(end - start, "years"), "ha")
            period = posting.for_part(f"woodland, years {start} to {end}")
            taken_up = period.at_rate(area, factors.rate(uptake))
            yield replace(taken_up, amount=-taken_up.amount)


def _years_within(rows: Rows, start: int, end: int) -> Expr:
    """Return how much of the time assessed falls between two ages."""
    age = Constant(int(_needed(rows, "age")), "years of age")
    return maximum(minimum(age + rows.lifetime, end) - maximum(age, start), 0)


def _needed(rows: Rows, key: str) -> str:
    if not rows.has(key):
        raise RowError(key, f"{rows.field(key).title} is needed here, and is blank.", "Enter it.")
    return str(rows.get(key))


_FLOWS: dict[str, Callable[[Posting, FactorBook], Iterator[Lines]]] = {
    "rate": _by_rate,
    "condition": _by_condition,
    "reported_balance": _by_report,
    "soil_carbon_before": _by_transition,
    "species": _by_woodland_code,
}
