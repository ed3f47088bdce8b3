"""The land balance by habitat and soil, and the carbon that the land holds."""

from typing import Any, NamedTuple

from xlghg.analysis.scopes.sources import evidence_of
from xlghg.analysis.totals import Totals, spellings
from xlghg.common.arrays import group_by
from xlghg.common.names import fold
from xlghg.expression import Expr, Named, greater, where
from xlghg.expression.nodes import Total, Word
from xlghg.model.project import Project
from xlghg.model.rows import Rows
from xlghg.sources.land import CARBON_MASS, CO2_MASS, STOCK, estimates_flow

_MOST_SOILS = 3


class Habitat(NamedTuple):
    """One habitat, or all the land."""

    name: str
    hectares: float | None
    """As last run."""
    by_soil: dict[str, Total | None]
    balance: Total | None
    """Emissions less removals. None where nothing is estimated, which is not nil."""
    counted: Total | None
    """What a project's land emits or loses, which is in its total and not in the balance."""
    stock: Expr | None
    """In tonnes of carbon."""
    status: str


class Land(NamedTuple):
    habitats: list[Habitat]
    whole: Habitat
    comparisons: list[Named | Total]
    """The stock as CO2, and the balance and the stock in years of an inventory's emissions."""


def land_balance(project: Project, totals: Totals) -> Land | None:
    """Return the land of the period reported. It needs a workbook without errors."""
    ledger, years = totals.ledger, totals.period.get("year")
    rows = [row for row in project.each("land") if not years or row.get("year") in years]
    if "land" not in totals.apart and all(row.has("share_released") for row in rows):
        return None
    flows = {**totals.period, "account": "land"}
    in_total = {"account": "inventory", "kind": "land"}
    soils = spellings(ledger, "soil", flows, _MOST_SOILS)

    def habitat(name: str, own: list[Rows], criteria: dict[str, Any]) -> Habitat:
        def total(label: str, **more: Any) -> Total | None:
            found = ledger.total(f"{name}, {label}", **{**flows, **criteria, **more})
            return found if found.parts else None

        balance = total("balance") if criteria else totals.apart.get("land")
        stock = total("stock as CO2", account="memo", memo=STOCK)
        counted = total("in the total", **in_total)
        areas = [_hectares(row) for row in own if row.has("hectares")]
        statuses = [evidence_of(ledger, flows | criteria)] if balance else []
        statuses += (
            [evidence_of(ledger, flows | criteria | in_total)] if counted and not balance else []
        )
        statuses += _gaps(own, partly=bool(statuses))
        return Habitat(
            name,
            sum(areas) if areas else None,
            {soil: total(soil, soil=values) for soil, values in soils.items()},
            balance,
            counted,
            stock and stock * CARBON_MASS / CO2_MASS,
            "; ".join(statuses),
        )

    habitats = [
        habitat(own[0].get("habitat"), own, {"habitat": {row.get("habitat") for row in own}})
        for own in group_by(rows, lambda row: fold(row.get("habitat"))).values()
    ]
    return Land(habitats, habitat("All land", rows, {}), _comparisons(project, totals))


def _hectares(row: Rows) -> float:
    return float(row.number("hectares")) * float(row.optional("times") or 1)


def _gaps(rows: list[Rows], *, partly: bool) -> list[str]:
    """Say how much land has no figure of its own, and why."""
    areas: dict[str, float] = {}
    for row in rows:
        if not estimates_flow(row) and (row.has("hectares") or row.has("status") or not partly):
            status = row.get("status") or "not estimated"
            areas[status] = areas.get(status, 0) + (_hectares(row) if row.has("hectares") else 0)
    return [
        (f"{area:,.0f} ha {status}" if area else f"part {status}")
        if partly
        else status.capitalize()
        for status, area in areas.items()
    ]


def _comparisons(project: Project, totals: Totals) -> list[Named | Total]:
    stock = totals.ledger.total("Carbon stock, as CO2", "memo", memo=STOCK, **totals.period)
    found: list[Named | Total] = [stock] if stock.parts else []
    if project.method.yearly:
        balance = totals.apart.get("land")
        amounts = {
            "Carbon stock": stock if stock.parts else None,
            "Net uptake": balance and -balance,
        }
        for name, tonnes in amounts.items():
            if tonnes and float(tonnes) > 0:
                years = where(greater(totals.total, 0), tonnes / totals.total, Word("n/a"))
                found.append(Named(f"{name}, in years of the total's emissions", years, "years"))
    return found
