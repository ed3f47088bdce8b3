"""What is amiss on the Design sheet, or left out of its estimates, though it can be calculated."""

from collections.abc import Sequence

from xlghg.library import lookup
from xlghg.model.ledger import Ledger
from xlghg.model.project import Project
from xlghg.model.rows import RowError
from xlghg.sources.design.envelope import CABLES, SUBSTATIONS, TURBINES, Assembly, Envelope
from xlghg.sources.design.parts import PROXY_TURBINE
from xlghg.sources.design.replacing import Estimate

_SITE = ("count", "rating", "depth")
_GAS = ("sf6", "leak_rate")
_CABLE = ("length", "cable", "cable_factor")
_PORT = ("distance", "port")
_USED = {
    **dict.fromkeys(TURBINES, (*_SITE, *_GAS, *_PORT)),
    **dict.fromkeys(("Monopiles", "Jackets", "Scour protection"), _SITE),
    "Floating hulls": ("count", "rating"),
    "Moorings": ("count", "depth"),
    **dict.fromkeys(CABLES, _CABLE),
    **dict.fromkeys(SUBSTATIONS, ("count", "rating", *_GAS)),
    **dict.fromkeys(("Installation", "Decommissioning"), (*_PORT, "fuel", "weather_downtime")),
    "O&M": ("count", *_PORT, "fuel", "fleet"),
}
_COLUMNS = ("module", "component", *dict.fromkeys(key for keys in _USED.values() for key in keys))
_FOUNDATIONS = ("Monopiles", "Jackets", "Floating hulls")
_PUBLISHED_CABLE = "Array cable (66 kV, 800 mm2)"


def check_columns(assembly: Assembly) -> None:
    row = assembly.row
    for key in filter(row.has, _COLUMNS):
        if key not in _USED[assembly.name]:
            cause = f'{row.field(key).title} is not used for "{assembly.name}".'
            is_count = key == "count" and "length" in _USED[assembly.name]
            fix = "Enter the Length of all the cables together." if is_count else "Clear it."
            row.report("warning", key, cause, fix)


def check_repeat(work: Assembly) -> None:
    """Refuse a second row of vessel work that would do the same work again."""
    for other in work.envelope.of(work.name):
        if other is work:
            return
        is_counted = work.row.has("count") and other.row.has("count")
        if work.shares_area(other.area) and not (is_counted or _take_turns(work, other)):
            cause = f'Row {other.row.place(None).row} already gives "{work.name}" for these rows.'
            dates = ", or a Start and an End that do not overlap" if work.name == "O&M" else ""
            raise RowError("assembly", cause, f"Delete one, or give each its own Area{dates}.")


def _take_turns(*fleets: Assembly) -> bool:
    """Whether one row of O&M ends before the other starts."""
    whens = (each.row.when for each in fleets if each.name == "O&M")
    spans = sorted(
        (w.first[0], w.last[0]) for w in whens if w.first is not None and w.last is not None
    )
    return len(spans) == 2 and bool(spans[0][1] < spans[1][0])


def check_gas(envelope: Envelope, entered: Ledger) -> None:
    for substations in envelope.of(*SUBSTATIONS):
        if not (substations.row.has("sf6") or entered.chosen(kind="gases").any()):
            cause = "No SF6 is counted in the substations: no source gives a usual charge."
            fix = 'Enter the charge of each under "SF6", or 0 if they have none.'
            substations.row.report("warning", "sf6", cause, fix)


def check_counts(project: Project, envelope: Envelope) -> None:
    """Hold the turbines against the project's capacity, and against their foundations."""
    if project.problems.has_errors or not (turbines := envelope.of(*TURBINES)):
        return
    megawatts = sum(float(each.whole_count * each.rating) for each in turbines)
    capacity = project.settings.optional("capacity")
    if capacity and abs(megawatts - float(capacity)) > 0.01 * float(capacity):
        project.settings.report(
            "warning",
            "capacity",
            f"Capacity is {float(capacity):,.0f} MW, but the turbines on the Design sheet come to "
            f"{megawatts:,.0f} MW. The yield follows Capacity, and the materials follow Design.",
            "Make the two agree, unless the farm is overplanted.",
        )
    foundations = envelope.of(*_FOUNDATIONS)
    wanted, given = (sum(float(each.whole_count) for each in of) for of in (turbines, foundations))
    if foundations and abs(wanted - given) > 0.5:
        foundations[-1].row.report(
            "warning",
            "count",
            f"There are {given:g} foundations for {wanted:g} turbines.",
            "Give each kind its Count. For alternatives, give each a Scenario.",
        )


def note_what_is_left_out(assembly: Assembly, materials: Sequence[Estimate]) -> None:
    """Set an estimate from masses beside a published figure that holds the making as well."""
    row, components = assembly.row, {estimate.component: estimate for estimate in materials}
    if row.problems.has_errors:
        return
    machine = [components.get(name) for name in ("Blades", "Hubs", "Nacelles")]
    if all(machine) and (count := float(assembly.whole_count)):
        own = sum(estimate.tonnes for estimate in machine if estimate) / count
        units = float(assembly.rating / assembly.figure("proxy_rating"))
        proxy = units * _published(PROXY_TURBINE) / 1000
        cause = (
            f"Each rotor and nacelle comes to {own:,.0f} tCO2e. That leaves out machining, "
            "welding, assembly, the blades' carbon fibre and the electronics, which have no open "
            f"figure. The Carbon Trust's proxy factor, scaled by rating, gives {proxy:,.0f}."
        )
        row.report("note", "assembly", cause, 'To use that, pick "Turbines by proxy factor".')
    is_sized = materials and assembly.name in CABLES and not row.has("cable_factor")
    if is_sized and (length := float(row.number("length") * row.multiplier)):
        cause = (
            f"The cable comes to {materials[0].tonnes / length:,.0f} tCO2e a km, as copper and "
            "steel, which leaves out its making. The Bellrock assessment gives "
            f"{_published(_PUBLISHED_CABLE):,.0f} for a 66 kV array cable."
        )
        fix = f'Under "Cable factor", name a supplier\'s EPD, or "{_PUBLISHED_CABLE}".'
        row.report("note", "assembly", cause, fix)


def _published(name: str) -> float:
    return lookup.find(name)[0].value
