"""Published figures to hold a project's against, and what a whole project would have."""

import re
from typing import NamedTuple

from xlghg.analysis.generation import Generation
from xlghg.analysis.totals import Totals
from xlghg.common.cited import Cited
from xlghg.common.problems import Place, joined
from xlghg.expression import Named, greater, where
from xlghg.library.published import cited, read
from xlghg.model.ledger import Ledger
from xlghg.model.project import Project

FAR_TIMES = 2
"""An intensity is far out at this many times the highest published, or under the lowest."""
FAR_SHARE = 0.3
"""A phase's share is far out at this distance from the published one."""
ENOUGH_PARTS = 3
"""With this many kinds of part, a workbook is taken to be meant as a whole project."""
ENOUGH_T_PER_MW = 250
"""So it is with turbines and this total: about half of the published proxy turbine's."""


class Phase(NamedTuple):
    label: str
    own: Named
    """The project's share of its total, as a fraction."""
    published: Cited


class Benchmarks(NamedTuple):
    """`project.cited` turns a published figure into an input, for a formula or a chart."""

    subject: str
    """What the published figures are for: "offshore wind"."""
    phases: list[Phase]
    """Modules A, B and C, in that order."""
    intensity: Named | None
    """The project's g CO2e/kWh; None where it gives no yield."""
    lowest: Cited
    median: Cited
    highest: Cited
    parts: list[str]
    """The usual parts that some line is recognised as."""
    lacking: list[str]
    """The usual parts and work that no line is recognised as."""
    is_whole: bool
    """Whether the workbook looks meant as a whole project, so that a comparison is fair."""


def benchmarks(
    project: Project, totals: Totals, generation: Generation | None
) -> Benchmarks | None:
    """Return None under a method that has no published figures."""
    if not (subject := project.method.benchmark):
        return None
    published, ledger, total = read("benchmarks")[subject], totals.ledger, totals.total
    phases, shares = [], _cited(subject, "phases")
    for tonnes, (label, share) in zip(totals.by_phase(shares), shares.items(), strict=True):
        own = Named(f"{label}, share of the total", where(greater(total, 0), tonnes / total, 0))
        phases.append(Phase(label, own, share))
    parts = _parts(ledger, published["parts"])
    work = [name for name, s in published["work"].items() if _has(ledger, s)]
    capacity = project.settings.optional("capacity")
    is_large = capacity is not None and float(total) >= ENOUGH_T_PER_MW * float(capacity)
    lowest, median, highest = _cited(subject, "intensity").values()
    return Benchmarks(
        subject,
        phases,
        generation.intensity if generation else None,
        lowest,
        median,
        highest,
        parts,
        [name for name in (*published["parts"], *published["work"]) if name not in parts + work],
        len(parts) >= ENOUGH_PARTS or (next(iter(published["parts"])) in parts and is_large),
    )


def check_benchmarks(project: Project, totals: Totals, generation: Generation | None) -> None:
    """Warn of what a whole project lacks, and of a result far outside the published range."""
    found = benchmarks(project, totals, generation)
    if not (found and len(totals.ledger)):
        return
    if not (project.settings.has("capacity") or (found.intensity and found.parts)):
        return
    _report_lacking(project, found, totals.ledger)
    if found.intensity:
        _check_well_to_tank(project, totals.ledger)
    if found.is_whole:
        _check_intensity(project, found)
        _check_phases(project, found)


def _report_lacking(project: Project, found: Benchmarks, ledger: Ledger) -> None:
    """A part of a farm is worth a note, and a warning once an intensity or payback rests on it."""
    causes, fixes = [], []
    if found.lacking:
        names, whole = joined(found.lacking, "or"), f"a whole {found.subject} farm's"
        causes.append(f"No row is recognised as {names}, so the total is not yet {whole}.")
        fixes.append(
            "Add rows with those names as their Component, or estimate them on the Design sheet."
        )
    if "towers" in found.lacking and "turbines" not in found.lacking:
        fixes.append(
            "A factor per turbine may leave out the tower; if yours holds it, name the Component"
            ' "Turbines and towers".'
        )
    ended = ledger.chosen(account="inventory", stage="C1-C4") | ledger.chosen(kind="end_of_life")
    if found.intensity and not ended.any():
        causes.append("No row is in modules C1 to C4, so the end of life is left out.")
        fixes.append("For the end of life, add its rows, or an allowance in the module C1-C4.")
    if causes and found.intensity:
        causes.append("The intensity and any payback are too low as a result.")
    if causes and (found.is_whole or found.intensity):
        project.problems.warning(Place(), " ".join(causes), " ".join(fixes))
    elif causes:
        project.problems.note(Place(), " ".join(causes))


def _check_well_to_tank(project: Project, ledger: Ledger) -> None:
    if not project.settings.get("well_to_tank") and ledger.chosen(factor_kind="fuel").any():
        project.problems.note(
            project.settings.place("well_to_tank"),
            "Fuel is counted as it is burnt, so the intensity leaves out its production.",
            'To add that, set "Well-to-tank" to yes.',
        )


def _check_intensity(project: Project, found: Benchmarks) -> None:
    if not found.intensity:
        return
    own, low, high = float(found.intensity), found.lowest.value, found.highest.value
    # What is lacking explains a low figure, and has been reported.
    if own > high * FAR_TIMES or (own < low / FAR_TIMES and not found.lacking):
        project.problems.warning(
            project.settings.place("capacity"),
            f"The project comes to {own:,.1f} g CO2e/kWh, far outside the {low:g} to {high:g} that "
            f"the IPCC gives for {found.subject}.",
            "Check the capacity, yield and lifetime, and the units of the largest lines.",
        )


def _check_phases(project: Project, found: Benchmarks) -> None:
    gaps = (abs(float(phase.own) - phase.published.value) for phase in found.phases)
    if max(gaps) > FAR_SHARE and not found.lacking:
        shares = "; ".join(
            f"{phase.label.lower()} is {float(phase.own):.0%} against {phase.published.value:.0%}"
            for phase in found.phases
        )
        project.problems.warning(
            Place(),
            f"The split between phases is far from the published one: {shares}.",
            "Check each row's Module, and whether its Basis is a total or per year.",
        )


def _parts(ledger: Ledger, patterns: dict[str, str]) -> list[str]:
    made = ledger.chosen(account="inventory", stage="A1-A3")
    texts = {text for tag in ("component", "description") for text in ledger[tag][made] if text}
    words = "\n".join(texts).casefold()
    return [name for name, pattern in patterns.items() if re.search(pattern, words)]


def _has(ledger: Ledger, stages: list[str]) -> bool:
    evidence = ("calculated", "assumed", "reported")
    return bool(ledger.chosen(account="inventory", stage=stages, evidence=evidence).any())


def _cited(subject: str, group: str) -> dict[str, Cited]:
    table = read("benchmarks")[subject][group]
    return {
        label: cited(f"{label}, published for {subject}", value, table)
        for label, value in table["values"].items()
    }
