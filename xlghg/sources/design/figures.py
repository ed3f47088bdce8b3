"""The cited figures that estimates are made of, some of them by rating and depth."""

from functools import cache
from typing import Any, Literal, NamedTuple

from xlghg.common.cited import Cited
from xlghg.library import published

AXES = {"rating": "MW", "depth": "m"}
_CABLE = "cable "
_SIMULATED = {
    # The key in the table, the figure's name, and its unit.
    "trips": ("Return trips", "a turbine a year"),
    "tows": ("Tows", "a turbine a year"),
    "site_hours": ("Hours on site", "h a turbine a year"),
    "resting_hours": ("Hours at rest on site", "h a turbine a year"),
}


class Figure(NamedTuple):
    """A figure's published values, at each point of a grid. With no axes there is one."""

    name: str
    unit: str
    axes: tuple[str, ...]
    points: dict[tuple[float, ...], Cited]

    def title(self, at: tuple[float, ...]) -> str:
        """Name it at a point, or along its first axes only."""
        places = (f"{knot} {AXES[axis]}" for axis, knot in zip(self.axes, at, strict=False))
        return ", ".join([self.name, *places])

    def knots(self, axis: str) -> tuple[float, ...]:
        return tuple(sorted({at[self.axes.index(axis)] for at in self.points}))


class Upkeep(NamedTuple):
    """One type of vessel's work in a year, on the Bellrock wind farm."""

    vessel: str
    days: Cited
    trips: Cited
    floating: bool


@cache
def figure(key: str) -> Figure:
    entry = _table("figures")[key]
    points = entry.get("points", [entry])
    axes = tuple(axis for axis in AXES if axis in points[0])
    found = Figure(entry["name"], entry["unit"], axes, {})
    for point in points:
        at = tuple(point[axis] for axis in axes)
        source = _table("sources")[point["source"]]
        found.points[at] = published.cited(found.title(at), point["value"], source, entry)
    return found


def cable_names() -> list[str]:
    """Return the reference cables, by voltage and then by size."""
    names = (key.removeprefix(_CABLE) for key in _table("figures") if key.startswith(_CABLE))
    return sorted(names, key=lambda name: [int(word) for word in name.split() if word.isdigit()])


def cable(name: str) -> Cited:
    """Return a reference cable's mass for each km."""
    return figure(_CABLE + name).points[()]


def conductors(name: str) -> Cited:
    """Return the area of all of a reference cable's conductors: three for AC, and one for DC."""
    _, _, current, size, _ = name.split()
    cores = 3 if current == "AC" else 1
    stated = {"unit": "mm2", "note": f"{cores} of {size} mm2."}
    source = _table("sources")["orbit"]
    return published.cited(f"Conductors, {name}", cores * float(size), stated, source)


def upkeep() -> list[Upkeep]:
    """Return the worst case of a maintenance fleet."""
    note = "Its table of maintenance vessels, taken to be for one year."

    def cited(name: str, value: float, unit: str) -> Cited:
        source = _table("sources")["bellrock"]
        return published.cited(name, value, {"unit": unit, "note": note}, source)

    return [
        Upkeep(
            vessel,
            cited(f"O&M days on site: {vessel}", work["days"], "days a year"),
            cited(f"O&M return trips: {vessel}", work["trips"], "a year"),
            work.get("floating", False),
        )
        for vessel, work in _table("maintenance").items()
    ]


def typical_fleet(case: Literal["fixed", "floating"]) -> list[tuple[str, dict[str, Cited]]]:
    """Return each vessel of a typical fleet, with those figures of `_SIMULATED` that it has."""
    table, fleet = published.read("design-maintenance"), []
    for work in table[case]:
        subject = f"{work['vessel']}{', towing' if 'tows' in work else ''}, {case} turbines"
        cited = {
            key: published.cited(f"{title}: {subject}", work[key], {"unit": unit}, table)
            for key, (title, unit) in _SIMULATED.items()
            if key in work
        }
        fleet.append((work["vessel"], cited))
    return fleet


@cache
def _table(name: str) -> dict[str, Any]:
    built, quoted = published.read("design-built"), published.read("design-quoted")
    return {**built.get(name, {}), **quoted[name]}
