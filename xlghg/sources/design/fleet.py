"""A campaign's engines, by the equation of the Vessels sheet."""

from collections.abc import Iterator, Mapping
from typing import Any

from xlghg.common.cited import Cited
from xlghg.common.names import fold
from xlghg.expression import Expr
from xlghg.inputs.schemas import schemas
from xlghg.library import lookup
from xlghg.model.lines import Lines, Posting
from xlghg.model.project import Project
from xlghg.model.rows import Reported, Rows
from xlghg.sources._engines import Engine, Role
from xlghg.sources._fuel import engine_lines
from xlghg.sources._journey import Journey
from xlghg.sources.design.campaigns import Campaign
from xlghg.sources.design.envelope import Assembly

_AT_REST = "at rest on site"


class Base:
    """A row of vessel work: the port that its vessels work from, and what they burn."""

    def __init__(self, work: Assembly, project: Project) -> None:
        self._row, self._project = work.row, project
        self._fuel = work.row.get("fuel") or project.default(schemas()["vessels"], "fuel")
        route = work.giving("distance", "port")
        self._port, self._journey = route.get("port"), _journey(route, project)
        self._distance = self._journey.length.to("km")

    def lines(self, campaign: Campaign, tags: Mapping[str, Any]) -> Iterator[Lines]:
        """Engine output [kWh] = hours [h] × rated power [kW] × load, for each engine and mode.

        `engine_lines` turns that into emissions. Source: the equation of the Vessels sheet.
        """
        vessel, tags = _Vessel(self._project, campaign.vessel), {**tags, "port": self._port}
        speed, one_way = vessel.number("speed", "km/h"), campaign.return_trips * self._distance
        towing = campaign.outward_speed
        transit = one_way / towing + one_way / speed if towing else 2 * one_way / speed
        hours = {"in transit": transit}
        if campaign.site_hours:
            downtime = self._row.optional("weather_downtime")
            hours["on site"] = campaign.site_hours / (1 - downtime if downtime else 1)
        if campaign.resting_hours:
            hours[_AT_REST] = campaign.resting_hours
        main = vessel.number("main_engine", "kW")
        auxiliary = vessel.optional("auxiliary_engine", "kW")
        engines: dict[Role, Expr] = {
            "main": main,
            "auxiliary": auxiliary or main * vessel.number("auxiliary_ratio"),
        }
        consumption = vessel.optional("fuel_consumption", "g/kWh")
        for mode, time in hours.items():
            zones = self._journey.zones() if mode == "in transit" else self._journey.site_zones()
            for kind, rated_kw in engines.items():
                if (kind, mode) == ("main", _AT_REST):
                    continue
                where = "in_transit" if mode == "in transit" else "on_site"
                load = vessel.number(f"{kind}_load_{where}")
                yield from engine_lines(
                    Posting(self._row, f"{kind} engine, {mode}", tags=tags, zones=zones),
                    time * rated_kw * load,
                    Engine(kind, campaign.vessel, self._fuel, consumption=consumption),
                    self._project.factors,
                    self._project.settings,
                )


def _journey(row: Rows, project: Project) -> Journey:
    """Report an unknown port at the row that names it, which may be the turbines'."""
    with row.reporting():
        return Journey(row, project.settings, project)
    raise Reported


class _Vessel:
    """Finds each figure on the user's Vessel types, else in the library, else by the method."""

    def __init__(self, project: Project, name: str) -> None:
        self._project = project
        self._own = project.by_name("vessel_types").get(fold(name), [None])[0]
        self._published = lookup.vessel_type(name) or {}

    def optional(self, key: str, to: str = "fraction") -> Expr | None:
        if self._own and self._own.has(key):
            return self._own.number(key, to=to)
        cited = self._published.get(key) or self._project.method.defaults.get(f"vessels.{key}")
        return self._project.cited(cited, to=to) if isinstance(cited, Cited) else None

    def number(self, key: str, to: str = "fraction") -> Expr:
        found = self.optional(key, to)
        assert found, f"Every campaign's vessel has a published {key}."
        return found
