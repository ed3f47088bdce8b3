"""The figures that an assessment is quoted by. They are chosen here, and nowhere else."""

from collections.abc import Iterator

from xlghg.analysis.assessment import Case
from xlghg.analysis.payback import Payback
from xlghg.expression import Named
from xlghg.expression.nodes import Total
from xlghg.model.rates import GREENHOUSE
from xlghg.results.document import Figure
from xlghg.results.formats import WHOLE, brief, tonnes

Keyed = Iterator[tuple[str, Named | Total]]

TOTAL, INTENSITY, RESIDUAL = "total_tco2e", "intensity_g_per_kwh", "residual_tco2e"
_APART = {"module D": "module_d_tco2e", "biogenic": "biogenic_tco2", "land": "removals_tco2e"}
BESIDE_THE_TOTAL = {
    "module_d_tco2e": "Module D, outside the total",
    "biogenic_tco2": "Biogenic CO2, outside the total",
    "scope2_location_tco2e": "Scope 2, location-based",
    "scope2_market_tco2e": "Scope 2, market-based",
    "removals_tco2e": "Land, outside the total",
    "scopes.net": "Net status",
}
"""The tonnes that a short account gives after the total, with labels that fit one line."""


def headlines(case: Case) -> dict[str, Figure]:
    """Return the figures by key, with the total first. A key with no dot is a key of the JSON."""
    return {key: _figure(case, key, value) for key, value in _chosen(case)}


def summarised(case: Case) -> dict[str, Figure]:
    """Return those that a summary lists. A project's has scope 2 only if it is counted two ways."""
    has_scope_2 = case.scopes or case.ledger.chosen(account="other scope 2").any()
    return {k: f for k, f in headlines(case).items() if has_scope_2 or not k.startswith("scope2_")}


def foremost(case: Case) -> list[Figure]:
    """Return the total, any intensity, what the method quotes next, and any residual total."""
    chosen = dict(_chosen(case))
    found = {key: chosen[key] for key in (TOTAL, INTENSITY) if key in chosen}
    found |= dict(list(_next_after_the_total(case))[:2])
    found |= {RESIDUAL: chosen[RESIDUAL]} if RESIDUAL in chosen else {}
    return [_figure(case, key, value) for key, value in found.items()]


def compared(case: Case) -> list[Figure]:
    """Return those, after the total, by which one case is set beside another."""
    keys = [INTENSITY, *(f"payback_years.{payback.name}" for payback in case.paybacks)]
    return [figure for key, figure in headlines(case).items() if key in keys]


def revised(case: Case) -> list[Figure]:
    """Return those, after the total, by which one revision is set beside another."""
    return [*filter(None, [headlines(case).get(RESIDUAL)]), *compared(case)]


def drawn(case: Case) -> list[Named | Total]:
    """Return what the Monte Carlo run draws: the total, its parts, g/kWh and payback."""
    parts = case.totals.breakdowns.get(case.project.method.breakdowns[0], [])
    intensity = [case.generation.intensity] if case.generation else []
    years = [payback.years for payback in case.paybacks]
    return [case.totals.total, *parts, *case.totals.apart.values(), *intensity, *years]


def tonnes_format(case: Case) -> str:
    """Return the format that the total and all of its parts are shown in."""
    return tonnes(float(case.totals.total))


def _chosen(case: Case) -> Keyed:
    yield TOTAL, case.totals.total
    yield from _apart(case)
    if case.scopes and case.scopes.reported.net:
        yield "scopes.net", case.scopes.reported.net
    yield from ((f"scope2_{method}_tco2e", total) for method, total in case.totals.scope_2.items())
    yield from _intensities(case)
    if case.generation:
        yield "annual_mwh", case.generation.annual_mwh
        yield INTENSITY, case.generation.intensity
    for payback in case.paybacks:
        yield f"avoided.{payback.name}", payback.avoided
        yield f"payback_years.{payback.name}", payback.years
        yield from _days(payback)
    if case.mitigation:
        yield RESIDUAL, case.mitigation.committed.total
        if intensity := case.mitigation.committed.intensity:
            yield "residual_intensity_g_per_kwh", intensity


def _next_after_the_total(case: Case) -> Keyed:
    for payback in case.paybacks[:1]:
        yield from _days(payback)
    if air := case.air:
        for entry in (entry for entry in air.by_pollutant if entry.pollutant not in GREENHOUSE):
            emitted = Named(
                f"{entry.pollutant} emitted", entry.emitted["total"], air.emissions.unit
            )
            yield f"emitted.{entry.pollutant}", emitted
    if case.generation:
        yield INTENSITY, case.generation.intensity
    yield from ((f"payback_years.{payback.name}", payback.years) for payback in case.paybacks)
    yield from list(_intensities(case))[:1]
    yield from reversed(list(_apart(case)))


def _apart(case: Case) -> Keyed:
    return ((_APART[account], total) for account, total in case.totals.apart.items())


def _intensities(case: Case) -> Keyed:
    intensities = case.scopes.reported.intensities if case.scopes else {}
    return ((f"scopes.per_{per}", figure) for per, figure in intensities.items())


def _days(payback: Payback) -> Keyed:
    """Yield payback in days, where it is counted both with credits and without them."""
    if payback.without_credits:
        yield f"payback_days.{payback.name}", payback.interval.days
        yield f"payback_days_without_credits.{payback.name}", payback.without_credits.days


def _figure(case: Case, key: str, value: Named | Total) -> Figure:
    label = value.label
    if key == TOTAL and (year := case.totals.year):
        label = f"Total, {case.project.calendar.years.label(year)}"
    elif key in _APART.values():
        label += " (outside the total)"
    by_unit = {"days": WHOLE, "tCO2e": tonnes_format(case)}
    return Figure(key, label, value, by_unit.get(value.unit) or brief(float(value)))
