"""An organisation's inventory: its scopes, both scope 2 figures, energy, gases and targets."""

from typing import NamedTuple

from xlghg.analysis.generation import Generation
from xlghg.analysis.scopes.energy import Energy
from xlghg.analysis.scopes.gases import Gases
from xlghg.analysis.scopes.restatement import Restatement
from xlghg.analysis.scopes.sources import Gap, Source, by_category, by_heading, gaps
from xlghg.analysis.scopes.targets import Target, listed_targets, overall_target
from xlghg.analysis.scopes.years import Inventories, Year
from xlghg.analysis.totals import Totals
from xlghg.common.problems import listed
from xlghg.expression.nodes import Total
from xlghg.library.factor import Link
from xlghg.model.project import Project
from xlghg.sources.land import STOCK

NOT_AN_OFFSET = (
    "The net status sets the land's balance beside the emissions. It is not an offset, and is no "
    "claim of carbon neutrality: the emissions still have to be cut."
)


class Scopes(NamedTuple):
    inventories: Inventories
    overall_target: Target | None
    """The one that Project sets on the total."""
    targets: list[Target]
    """That one, and those of the Targets sheet."""
    sources: dict[int, list[Source]]
    """In the year reported: scopes 1 and 2 by heading, and scope 3 by its 15 categories."""
    scope_2: dict[str, Total]
    """By "location" and "market"; empty with no scope 2."""
    gaps: list[Gap]
    memos: list[Total]
    """Shown for information, and part of no total. Carbon stocks are in the land balance."""
    energy: Energy
    gases: Gases

    @property
    def reported(self) -> Year:
        return self.inventories.reported

    @property
    def restatement(self) -> Restatement | None:
        base = self.inventories.base
        return self.inventories.restatement(base) if base else None


def scopes(project: Project, totals: Totals, generation: Generation | None) -> Scopes | None:
    if not project.method.needs_scope:
        return None
    ledger, period = totals.ledger, totals.period
    _check_settings(project, totals)
    inventories = Inventories(project, totals)
    overall = overall_target(project, inventories)
    targets = [*filter(None, [overall]), *listed_targets(project, inventories)]
    missing = gaps(project, totals.year)
    sources = {scope: by_heading(ledger, {**period, "scope": scope}) for scope in (1, 2)}
    sources[3] = by_category(ledger, period, missing)
    memos = [
        ledger.total(memo, "memo", memo=memo, **period)
        for memo in ledger.sums("memo", "memo", **period)
        if memo not in (None, STOCK)
    ]
    energy = Energy(project, ledger)
    energy.report_left_out(**period)
    return Scopes(
        inventories,
        overall,
        targets,
        sources,
        totals.scope_2,
        missing,
        memos,
        energy,
        Gases(ledger),
    )


def _check_settings(project: Project, totals: Totals) -> None:
    settings, ledger = project.settings, totals.ledger
    if settings.has("lifetime"):
        settings.report("note", "lifetime", "Lifetime is not used: an inventory is for one year.")
    energy = [lines for lines in ledger.blocks if lines.tags["scope"] in (1, 2) and lines.rate]
    linked: dict[str, Link] = {"well_to_tank": "well-to-tank", "grid_losses": "grid losses"}
    off = [
        key
        for key, link in linked.items()
        if not (settings.has(key) or settings.get(key))
        and any(lines.rate and lines.rate.linked(link) for lines in energy)
    ]
    if off:
        titles = listed((settings.field(key).title for key in off), "and")
        project.problems.note(
            settings.place(off[0]),
            "Category 3, the upstream emissions of fuel and electricity, is not estimated in full.",
            f"To derive it from the rows of scopes 1 and 2, set {titles} to yes.",
        )
