"""From a design envelope to estimated lines, which stand until real rows replace them."""

from collections.abc import Callable, Iterator
from itertools import groupby
from operator import attrgetter
from typing import Any

from xlghg.model.ledger import Ledger
from xlghg.model.lines import Lines, Posting
from xlghg.model.project import Project
from xlghg.model.quantity import Quantity
from xlghg.model.rows import RowError
from xlghg.sources.allowances import warn_of_end_of_life
from xlghg.sources.design import checks
from xlghg.sources.design.campaigns import Campaign, installing, maintaining, removing
from xlghg.sources.design.envelope import SUBSTATIONS, TURBINES, VESSEL_WORK, Assembly, Envelope
from xlghg.sources.design.fleet import Base
from xlghg.sources.design.parts import parts, substation_count
from xlghg.sources.design.replacing import Estimate, Work, standing
from xlghg.sources.materials import embodied

_MODULES: dict[Work, str] = {
    "materials": "A1-A3",
    "installation": "A4-A5",
    "maintenance": "B2-B4",
    "decommissioning": "C1-C4",
    "SF6": "B1",
}
_CAMPAIGNS: dict[str, tuple[Work, str, str, Callable[[Assembly], Iterator[Campaign]]]] = {
    "Installation": ("installation", "install", "Installing", installing),
    "Decommissioning": ("decommissioning", "remove", "Removing", removing),
}


def estimates(project: Project, entered: Ledger) -> Iterator[Lines]:
    """tCO2e = estimated mass [t] × factor [kg CO2e/kg], with the vessel work that goes with it.

    Each estimate's figures are cited in `figures`. An estimate is dropped if `entered` covers it.
    """
    envelope, made = project.once(Envelope), list[Estimate]()
    for assembly in envelope.assemblies:
        if assembly.row.valid:
            checks.check_columns(assembly)
            with assembly.row.reporting():
                made += list(_estimates(assembly, project))
    checks.check_counts(project, envelope)
    checks.check_gas(envelope, entered)
    kept = list(standing(made, entered))
    if any(estimate.work == "decommissioning" for estimate in kept):
        cause = "The Design sheet estimates the vessels of decommissioning, and both are counted."
        warn_of_end_of_life(project, cause)
    for assembly, own in groupby(kept, attrgetter("assembly")):
        checks.note_what_is_left_out(assembly, [each for each in own if each.work == "materials"])
    for estimate in kept:
        yield from estimate.lines


def _estimates(assembly: Assembly, project: Project) -> Iterator[Estimate]:
    if assembly.name in VESSEL_WORK:
        checks.check_repeat(assembly)
        yield from _vessels(assembly, Base(assembly, project))
        return
    row = assembly.row
    for component, alike in groupby(parts(assembly), attrgetter("component")):
        lines: list[Lines] = []
        for part in alike:
            key = "cable_factor" if part.length else "assembly"
            factor = project.factors.named(row, key, part.factor)
            quantity = part.length if part.length and factor.per("km") else part.quantity
            posting = Posting(row, part.name, tags=_tags("materials", component))
            lines += embodied(posting, quantity, quantity, factor, key)
        yield Estimate(assembly, "materials", component, lines)
    if row.has("sf6") and assembly.name in (*TURBINES, *SUBSTATIONS):
        yield _leakage(assembly, project)


def _leakage(assembly: Assembly, project: Project) -> Estimate:
    row, is_turbine = assembly.row, assembly.name in TURBINES
    component = "Turbines" if is_turbine else SUBSTATIONS[0]
    count = assembly.count if is_turbine else substation_count(assembly)
    rate = row.number("leak_rate", default=assembly.figure("leak_rate"))
    leaked = Quantity.of(count * row.number("sf6") * rate * project.lifetime, "kg")
    posting = Posting(row, "SF6 leakage", tags=_tags("SF6", component))
    lines = posting.post(leaked, project.factors.named(row, "sf6", "SF6"), "sf6")
    return Estimate(assembly, "SF6", component, list(lines))


def _vessels(work: Assembly, base: Base) -> Iterator[Estimate]:
    def estimate(of: Assembly, kind: Work, subject: str, campaign: Campaign) -> Estimate:
        tags = _tags(kind, campaign.component) | {"area": of.area}
        towing = ", towing" if kind == "maintenance" and campaign.outward_speed else ""
        tags["description"] = f"{subject}: {campaign.vessel}{towing}"
        return Estimate(of, kind, campaign.component, list(base.lines(campaign, tags)))

    if work.name == "O&M":
        yield from (estimate(work, "maintenance", work.name, each) for each in maintaining(work))
        return
    kind, verb, doing, campaigns_of = _CAMPAIGNS[work.name]
    built = [a for a in work.envelope.assemblies if a.name not in VESSEL_WORK]
    if not (built := [a for a in built if not work.area or (a.area and work.shares_area(a.area))]):
        cause = f"There is nothing to {verb}{f' in the Area {work.area}' if work.area else ''}."
        raise RowError("assembly", cause, "Add the assemblies, each on a row of this sheet.")
    for assembly in built:
        campaigns: list[Campaign] = []
        with assembly.row.reporting():
            campaigns += campaigns_of(assembly)
        name = assembly.name if assembly.name.startswith("HVDC") else assembly.name.lower()
        yield from (estimate(assembly, kind, f"{doing} {name}", each) for each in campaigns)


def _tags(work: Work, component: str) -> dict[str, Any]:
    return {"evidence": "assumed", "module": _MODULES[work], "component": component}
