"""Mean power from a histogram of speeds and a power curve, for a current or the wind alike.

Source: ETI ReDAPT, Method for Tidal Energy Conversion System CO2 Payback Calculation, section 7.6.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from xlghg.expression import Constant, Expr, Named, add_up
from xlghg.library.published import figures
from xlghg.model.project import Project
from xlghg.model.rows import Rows

_ROUNDING = 0.001
"""How far from 100% a histogram may be and pass as rounded, with a warning."""


class Point(NamedTuple):
    """Of a histogram or a curve. The speed is in m/s."""

    speed: Expr
    value: Expr
    row: Rows | None = None

    @property
    def at(self) -> float:
        # Speeds that a spreadsheet filled in by adding 0.2 must still meet those typed.
        return round(float(self.speed), 9)


class Band(NamedTuple):
    speed: Expr
    share: Expr
    power: Expr
    """In kW."""
    mean_power: Named
    """Its part of the device's mean power."""
    reading: str
    """How the power was read from the curve, where the curve does not list the speed."""


class CurveYield(NamedTuple):
    site: str | None
    """The standard site, or None for the user's own histogram."""
    bands: Sequence[Band]
    mean_speed: Named
    beyond: Named
    """The share of the time at speeds above the curve's last."""
    mean_power: Named
    """Of one device, before availability, in kW."""
    rated_power: Expr


def curve_yield(project: Project) -> CurveYield | None:
    """Return None unless there are both a histogram and a curve, with no bad cell."""
    flow, curve = _histogram(project), _points(project, "power_curve", "power")
    for earlier, later in pairwise(curve):
        if later.at <= earlier.at and later.row:
            cause = f"{later.at:g} m/s does not rise from the {earlier.at:g} m/s before it."
            later.row.report("error", "speed", cause, "List each speed once, lowest first.")
    if not (flow and curve):
        _report_missing_half(project)
        return None
    bands = []
    for point in flow:
        power, reading = _power(project.settings, curve, point)
        part = Named(f"Mean power from {point.at:g} m/s", point.value * power, "kW")
        bands.append(Band(point.speed, point.value, power, part, reading))
    beyond = [point for point in flow if point.at > max(known.at for known in curve)]
    _check_ends(project.settings, flow, curve, beyond)
    return CurveYield(
        project.settings.get("standard_site"),
        bands,
        Named("Mean speed", add_up(point.speed * point.value for point in flow), "m/s"),
        Named("Time beyond the curve", add_up(point.value for point in beyond)),
        Named("Mean power of one device", add_up(band.mean_power for band in bands), "kW"),
        max((point.value for point in curve), key=float),
    )


def _points(project: Project, sheet: str, key: str) -> list[Point]:
    points = []
    for row in project.each_valid(sheet):
        with row.reporting():
            points.append(Point(row.number("speed"), row.number(key), row))
            row.freeze("speed", "share")
    return points


def _histogram(project: Project) -> list[Point]:
    settings, rows = project.settings, project.each("flow")
    if site := settings.get("standard_site"):
        if rows:
            cause = f'The sheet "{rows[0].table.sheet}" has a histogram too.'
            settings.report("error", "standard_site", cause, "Clear one or the other.")
        return [
            Point(Constant(float(speed), "m/s"), project.cited(share, to="fraction"))
            for speed, share in figures("tidal", f"{site}_site").items()
        ]
    points = _points(project, "flow", "share")
    total = math.fsum(float(point.value) for point in points)
    if rows and len(points) == len(rows) and abs(total - 1) > 1e-9:
        cause = (
            f"The shares from here down to {rows[-1].place('share').cell} add up to "
            f"{100 * total:.8g}%, not 100%."
        )
        fix = "Correct them, with slack water at 0 m/s: they are never rescaled."
        rounded = round(abs(total - 1), 9) <= _ROUNDING
        rows[0].report("warning" if rounded else "error", "share", cause, fix)
    return points


def _power(settings: Rows, curve: Sequence[Point], point: Point) -> tuple[Expr, str]:
    position = bisect_left([known.at for known in curve], point.at)
    if position == len(curve):
        if settings.get("beyond_the_curve") == "hold":
            return curve[-1].value, "Beyond the curve: held"
        return Constant(0), "Beyond the curve: zero"
    if curve[position].at == point.at:
        return curve[position].value, ""
    if position == 0:
        return Constant(0), "Below the curve: zero"
    low, high = curve[position - 1], curve[position]
    along = (point.speed - low.speed) / (high.speed - low.speed)
    return low.value + (high.value - low.value) * along, "Interpolated"


def _check_ends(
    settings: Rows, flow: Sequence[Point], curve: Sequence[Point], beyond: Sequence[Point]
) -> None:
    first, last = curve[0], max(curve, key=lambda point: point.at)
    occurring = [point for point in beyond if float(point.value) > 0]
    if occurring and float(last.value) > 0 and not settings.has("beyond_the_curve"):
        share = sum(float(point.value) for point in occurring)
        cause = f"The power curve ends at {last.at:g} m/s, and {share:.1%} of the time is faster."
        fix = 'Extend the curve, or set "Beyond the curve" on Project to "zero" or "hold".'
        if row := occurring[0].row or last.row:
            row.report("error", "speed", cause, fix)
    # A choice that no share of the time rests on yet must not outlive an edit of the last power.
    if beyond and not settings.has("beyond_the_curve"):
        settings.freeze(last.value)
    if float(first.value) > 0 and first.row and any(point.at < first.at for point in flow):
        cause = f"Below {first.at:g} m/s, where the curve starts, the output is taken as zero."
        first.row.report("note", "speed", cause)


def _report_missing_half(project: Project) -> None:
    settings, flow, curve = project.settings, project.each("flow"), project.each("power_curve")
    if curve and not (flow or settings.has("standard_site")):
        cause = "There is no histogram of speeds, so this curve gives no yield."
        curve[0].report("warning", "speed", cause, 'Fill in Flow, or set "Standard site".')
    elif not curve and (flow or settings.has("standard_site")):
        row, key = (flow[0], "speed") if flow else (settings, "standard_site")
        cause = "There is no power curve, so these speeds give no yield."
        row.report("warning", key, cause, "Fill in the Power curve sheet.")
