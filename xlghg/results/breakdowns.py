"""GHG Breakdowns: the total in the other ways that reviewers ask for."""

from collections.abc import Iterator, Mapping, Sequence

from xlghg.analysis.air.emissions import ZONES, Amounts
from xlghg.analysis.air.ports import by_port, by_state
from xlghg.analysis.assessment import Assessment, Case
from xlghg.analysis.supplies import Kind, Supplies, Supply
from xlghg.analysis.totals import LIFE_STAGES, NOT_SPLIT, spellings
from xlghg.expression import add_up
from xlghg.expression.nodes import Total
from xlghg.model.modules import STAGES
from xlghg.model.rates import AS_PUBLISHED
from xlghg.results.document import Cell, Chart, Column, Part, Row, Table, Topic
from xlghg.results.formats import GENERAL, brief, dash_for_zero, displayed, tonnes
from xlghg.results.headlines import tonnes_format
from xlghg.results.tables import SHARE, share

_GRID = [13, 13, 12, 2, *[11] * 8]
"""It starts as the summary's does, so that `breakdown` fits both."""
_NOT_SPLIT = (
    "Each line is in one row only. A4-A5 has those that were entered for the two modules together, "
    "and none of those under A4 or A5."
)
_FIXED = "as last run"
_SUPPLIES: dict[Kind, tuple[str, str]] = {
    "material": ("Materials by mass and emissions", "The mass is with wastage and replacements."),
    "fuel": ("Fuels by mass and emissions", "The emissions are of burning, with no well-to-tank."),
}


def breakdowns_topic(assessment: Assessment) -> Topic | None:
    case, parts = assessment.case, list[Part]()
    if not case.totals.total.parts:
        return None
    first, *others = case.totals.breakdowns
    if first == "module":
        parts += [_life_stages(case), *_module_by_component(case)]
    for tag in others:
        groups = case.totals.breakdowns[tag]
        if tag != "sheet" or _figures(groups) != _figures(case.totals.by_source):
            parts += breakdown(case, tag, groups)
    supplies = Supplies(case.project, case.totals)
    parts += [table for kind in _SUPPLIES for table in _supplies(case, supplies, kind)]
    parts += _air(case)
    width = max((sum(c.span for c in p.columns) for p in parts if isinstance(p, Table)), default=0)
    grid = [*_GRID, *[11] * (width - len(_GRID))]
    return Topic("GHG Breakdowns", "Breakdowns", "", parts, grid=grid) if parts else None


def breakdown(case: Case, name: str, groups: Sequence[Total]) -> Iterator[Part]:
    """Yield some parts of the total as a table, with a chart beside it."""
    total = case.totals.total
    table = Table(
        f"by_{name}",
        f"Emissions by {name}",
        [Column(name.title(), span=3), tonnes_column(case), SHARE],
        [[group.label, group, share(group, total)] for group in groups],
        ["Total", total, None],
        notes=[_NOT_SPLIT] if name == "module" and NOT_SPLIT in _figures(groups) else [],
    )
    yield table
    series = {"Share of the total": 2}
    yield Chart(f"by_{name}_chart", "", "bar", table, series, format="0%", height=6, beside=7)


def tonnes_column(case: Case) -> Column:
    return Column("tCO2e", tonnes_format(case), 2)


def _figures(groups: Sequence[Total]) -> dict[str, float]:
    return {group.label: float(group) for group in groups}


def _life_stages(case: Case) -> Table:
    total, subtotals = case.totals.total, case.totals.life_stages
    return Table(
        "life_stages",
        "Upfront, use and end of life",
        [Column("Stage", span=3), tonnes_column(case), SHARE],
        [
            [subtotals[key].label, subtotals[key], share(subtotals[key], total)]
            if key in subtotals
            else [label, "Not estimated", None]
            for key, label in LIFE_STAGES.items()
        ],
        ["Total", total, None],
    )


def _module_by_component(case: Case) -> Iterator[Table]:
    ledger, period = case.ledger, case.totals.period
    if "component" not in case.totals.breakdowns:
        return
    modules = dict(zip(case.totals.sums["module"], case.totals.breakdowns["module"], strict=True))
    rows: list[Row] = []
    for label, names in spellings(ledger, "component", period).items():
        own = ledger.sums("stage", component=names, **period)
        cells = {
            stage: ledger.total(f"{label}, {stage}", stage=stage, component=names, **period)
            for stage in STAGES
            if stage in own
        }
        rows.append([label, *map(cells.get, modules), add_up(cells.values())])
    digits = dash_for_zero(tonnes_format(case))
    columns = [Column(title, digits) for title in (*modules, "Total")]
    yield Table(
        "module_by_component",
        "Emissions by module and component, in tCO2e",
        [Column("Component", span=4), *columns],
        rows,
        ["Total", *modules.values(), case.totals.total],
        notes=[_NOT_SPLIT] if NOT_SPLIT in _figures([*modules.values()]) else [],
    )


def _supplies(case: Case, supplies: Supplies, kind: Kind) -> Iterator[Table]:
    if not (listed := list(supplies.listed(kind))):
        return
    title, note = _SUPPLIES[kind]
    masses = [supply.tonnes for supply in listed if supply.tonnes is not None]
    columns = [
        Column(kind.title(), span=4),
        Column("Mass [t]", tonnes(sum(masses)), 2, hint=_FIXED),
    ]
    columns += [tonnes_column(case), SHARE]
    notes = [note]
    if has_unweighed := any(supply.unweighed for supply in listed):
        columns.append(Column("And, of unknown mass", span=3))
    if kind == "fuel" and case.ledger.chosen(engine_energy=AS_PUBLISHED).any():
        notes.append("As published, engines have no losses, so their fuel is understated too.")

    def row(supply: Supply) -> Row:
        rest = "; ".join(f"{displayed(n, brief(n))} {unit}" for unit, n in supply.unweighed.items())
        figures = [supply.tonnes, supply.total, share(supply.total, case.totals.total)]
        return [supply.name, *figures, *([rest or None] if has_unweighed else [])]

    whole = add_up(supply.total for supply in listed)
    total: Row = ["Total", sum(masses) if masses else None, whole, share(whole, case.totals.total)]
    total = [*total, None] if has_unweighed else total
    hint = "with masses as last run"
    yield Table(f"{kind}s", title, columns, [*map(row, listed)], total, notes=notes, hint=hint)


def _air(case: Case) -> Iterator[Table]:
    if not (case.air and (ports := by_port(case.project, case.air.emissions))):
        return
    unit = case.air.emissions.unit
    note = "Each port has all that its vessels and helicopters emit, on the way and on site."
    yield _pollutants("port", unit, {port.name: port.emitted for port in ports}, note)
    if states := by_state(ports):
        note = "A route is put down to the state of its port, though it may cross another's waters."
        yield _pollutants("state", unit, states, note)


def _pollutants(
    noun: str, unit: str, places: Mapping[str, Mapping[str, Amounts]], note: str
) -> Table:
    rows: list[Row] = [
        [name, pollutant, *(Cell(a, brief(float(amounts["total"]))) for a in amounts.values())]
        for name, emitted in places.items()
        for pollutant, amounts in emitted.items()
    ]
    zones = list(ZONES.values())[: len(rows[0]) - 2]
    titles = [f"{zone} waters" if zone in ("Federal", "State") else zone for zone in zones]
    return Table(
        f"air_by_{noun}",
        f"Air pollutants by {noun}, in {unit}",
        [Column(noun.title(), span=2), Column("Pollutant", span=2)]
        + [Column(title, GENERAL, 2) for title in titles],
        rows,
        notes=[note],
    )
