"""The electricity that a project generates, and its emissions for each unit of it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlghg.analysis.budgets import Budget, budgets
from xlghg.analysis.generation.curve import CurveYield, curve_yield
from xlghg.analysis.timeline import Timeline, operating_timeline
from xlghg.analysis.totals import Totals
from xlghg.expression import ONE, Constant, Expr, Named, add_up
from xlghg.model.project import Project
from xlghg.model.rows import Rows

HOURS_IN_A_YEAR = Constant(8760, "hours a year")
_KW_IN_A_MW = Constant(1000, "kW per MW")
G_PER_KWH = Constant(1000, "g/kWh per t/MWh")
_CAPACITY_MISMATCH = 0.1


class Generation(NamedTuple):
    annual_mwh: Named
    """In a full year, after losses and before any degradation."""
    lifetime_mwh: Named
    intensity: Named
    """The total for each kWh of the whole life, in g."""
    operating_intensity: Named
    """The same for the B modules alone."""
    per_mw: Named | None
    """The total for each MW of capacity, where that is known."""
    steps: Sequence[Named]
    """The figures that lead to the annual yield, in order."""
    curve: CurveYield | None
    """Where the yield comes from a power curve."""
    degrades: bool
    timeline: Timeline
    output: Mapping[int, Named]
    """MWh by the timeline's year, from the start of operation."""
    budgets: Sequence[Budget]


def generation(
    project: Project, totals: Totals, dated: Timeline | None = None
) -> Generation | None:
    """Return None for a project that gives no yield. `dated` is its timeline, if it has dates."""
    settings, curve = project.settings, curve_yield(project)
    capacity = settings.optional("capacity")
    yields: dict[str, Expr] = {}
    steps: list[Named] = []
    if settings.has("annual_yield"):
        yields["Annual yield"] = settings.number("annual_yield")
    if curve and not yields:
        count = project.devices
        _note_whole_array(settings, totals, count)
        steps = _array_power(settings, curve, count)
        yields["the power curve"] = steps[-1] / _KW_IN_A_MW * HOURS_IN_A_YEAR
        capacity = _array_capacity(project, curve.rated_power * count / _KW_IN_A_MW)
    if settings.has("capacity_factor") and (capacity or not yields):
        rated = capacity or settings.number("capacity")
        yields["Capacity factor"] = rated * settings.number("capacity_factor") * HOURS_IN_A_YEAR
    if not yields:
        return None
    _check_yields(settings, yields, capacity, curve)
    mwh = next(iter(yields.values()))
    if losses := settings.optional("losses"):
        steps.append(Named("Annual yield before losses", mwh, "MWh"))
        mwh = steps[-1] * (1 - losses)
    annual = Named("Annual yield", mwh, "MWh")
    if float(annual) == 0:
        _report_no_output(project)
        return None

    years, degradation = (
        operating_timeline(project, totals, dated),
        settings.optional("degradation"),
    )
    output = _yearly_output(annual, years, degradation)
    if degradation:
        project.freeze(project.lifetime)
    whole = add_up(output.values()) if degradation else annual * project.lifetime
    lifetime = Named("Lifetime yield", whole, "MWh")
    operating = years.phases["operation"] / lifetime * G_PER_KWH
    return Generation(
        annual,
        lifetime,
        Named("Whole-life intensity", totals.total / lifetime * G_PER_KWH, "g CO2e/kWh"),
        Named("Operation-only intensity", operating, "g CO2e/kWh"),
        Named("Emissions for each MW", totals.total / capacity, "tCO2e/MW") if capacity else None,
        steps,
        curve if "the power curve" in yields else None,
        degradation is not None,
        years,
        output,
        budgets(project, years),
    )


def _array_power(settings: Rows, curve: CurveYield, count: Expr) -> list[Named]:
    if not settings.has("availability"):
        cause = "No Availability is set, so the devices are taken never to stop."
        settings.report("warning", "availability", cause, "Enter it, such as 95%.")
    available = curve.mean_power * settings.number("availability", default=ONE)
    one = Named("Mean power of one device, after availability", available, "kW")
    return [curve.mean_power, one, Named("Mean power of the array", one * count, "kW")]


def _array_capacity(project: Project, by_curve: Expr) -> Expr:
    """Return Capacity, else the curve's highest power for each device."""
    if (entered := project.settings.optional("capacity")) is None:
        for row in project.each("power_curve"):
            row.freeze("power")
        return by_curve
    if abs(float(by_curve) - float(entered)) > _CAPACITY_MISMATCH * float(entered):
        cause = f"The yield goes by the curve and Devices, which give {float(by_curve):,.6g} MW."
        project.settings.report("warning", "capacity", cause, "Check Devices and the curve's unit.")
    return entered


def _note_whole_array(settings: Rows, totals: Totals, count: Expr) -> None:
    rows = [lines.rows for lines in totals.ledger.blocks]
    if float(count) > 1 and rows and not any(row.get("per_device") for row in rows):
        cause = f"The yield is for {float(count):,g} devices, so the rows are taken to be too."
        settings.report(
            "note", "devices", cause, 'Where a row is for one, enter yes under "Per device".'
        )


def _yearly_output(annual: Named, years: Timeline, degradation: Expr | None) -> dict[int, Named]:
    output = {}
    for year, operating in years.operation:
        left = (1 - degradation) ** year.age if degradation and year.age else ONE
        output[year.number] = Named(f"Output in {year.label}", annual * operating * left, "MWh")
    return output


def _check_yields(
    settings: Rows, yields: Mapping[str, Expr], capacity: Expr | None, curve: CurveYield | None
) -> None:
    source, mwh = next(iter(yields.items()))
    used, other = float(mwh), float(yields.get("Capacity factor", mwh))
    if abs(other - used) > 0.01 * used:
        cause = f"This gives {other:,.0f} MWh a year, but the {used:,.0f} from {source} is used."
        settings.report("warning", "capacity_factor", cause, "Clear the one that is not meant.")
    if capacity and used > float(capacity * HOURS_IN_A_YEAR) * (1 + 1e-9):
        cause = f"{float(capacity):,.6g} MW cannot generate {used:,.0f} MWh in a year."
        key = "annual_yield" if settings.has("annual_yield") else "capacity"
        settings.report("warning", key, cause, "Check both numbers and their units.")
    if settings.has("capacity_factor") and "Capacity factor" not in yields:
        cause = f"Capacity factor is not used: the yield is from {source}."
        settings.report("note", "capacity_factor", cause)
    if source == "the power curve":
        return
    if curve:
        cause = "This is used, and the power curve is not."
        settings.report("warning", "annual_yield", cause, "Clear it to go by the curve.")
    elif settings.has("availability"):
        cause = f"Availability is not applied: {source} is taken to hold it already."
        settings.report("note", "availability", cause, 'To take more off, use "Losses".')


def _report_no_output(project: Project) -> None:
    for row in project.each("power_curve")[:1]:
        cause = "At the histogram's speeds this curve gives no power, so there is no payback."
        row.report("warning", "power", cause, "Check the speeds and their units.")
