"""The cut-off rules (appendix A.4.1, section 7.2.8) and the mass balance (appendix E.5.2)."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from xlghg.analysis.study.verdicts import Check, check, none_of
from xlghg.analysis.totals import PHASES
from xlghg.library.published import figures
from xlghg.model.modules import stage_of
from xlghg.model.project import Project
from xlghg.model.rows import Reported, RowError, Rows
from xlghg.sources import end_of_life, materials, processes


class Masses(NamedTuple):
    """Of the array, in tonnes."""

    included: float
    left_out: float
    disposed: float
    """Reused, recycled or disposed of at the end of life."""
    unknown: Sequence[str]
    """The materials whose rows give no mass."""

    @property
    def percent_left_out(self) -> float:
        return 100 * self.left_out / (self.included + self.left_out) if self.left_out else 0


def masses(project: Project) -> Masses:
    included, disposed, unknown = 0.0, 0.0, list[str]()
    for table in project.tables_of("materials"):
        for rows in project.batches(table):
            if stage_of(rows.get("module") or "A1-A3") in PHASES["construction"]:
                with suppress(RowError, Reported):
                    if tonnes := materials.mass(rows, project.factors):
                        included += float(np.broadcast_to(tonnes.value, len(rows)).sum())
                    else:
                        names = rows.labels("material")
                        unknown += [] if names is None else names.tolist()
    for row in end_of_life.final_rows(project):
        with suppress(RowError, Reported):
            disposed += end_of_life.disposed(row, project)
    left_out = sum(amount for _, amount in _exclusions(project, "mass"))
    return Masses(included, left_out, disposed, list(dict.fromkeys(unknown)))


def cut_offs(project: Project, mass: Masses, total: float) -> list[Check]:
    limits = {key: figure.value for key, figure in figures("tidal", "cut_offs").items()}
    estimates = _exclusions(project, "estimate")
    together = sum(amount for _, amount in estimates)
    rows = project.each_valid("exclusions")
    by_mass = check(
        f"At least {100 - limits['mass left out']:g}% of the array's mass is included",
        mass.included > 0 and round(mass.percent_left_out, 9) <= limits["mass left out"],
        f"{mass.included:,.6g} t is included, and {mass.left_out:,.6g} t "
        f"({mass.percent_left_out:.2f}%) is left out.",
    )
    if by_mass.verdict == "Not met" and mass.left_out and not project.problems.has_errors:
        row, cause = _exclusions(project, "mass")[0][0], by_mass.evidence
        row.report("warning", "mass", cause, "That is too much: add the largest to Materials.")
    checks = [
        by_mass,
        none_of(
            f"Each item left out for being small is under {limits['one item']:g}% of the total",
            [
                row.get("item")
                for row, t in estimates
                if t and 100 * t >= limits["one item"] * total
            ],
            f"The limit is {limits['one item'] * total / 100:,.4g} tCO2e.",
            "Too large to leave out:",
        ),
        check(
            f"Together they are at most {limits['all items']:g}% of the total",
            100 * together <= limits["all items"] * total,
            f"They are {together:,.4g} tCO2e, against {limits['all items'] * total / 100:,.4g}.",
        ),
        none_of(
            "Each item left out has a mass, an estimate or a reason",
            [
                row.get("item")
                for row in rows
                if not any(map(row.has, ("mass", "estimate", "reason")))
            ],
            f"Exclusions lists {len(rows):,}.",
            "Nothing is said of",
        ),
    ]
    if not estimates:
        nothing = "Exclusions estimates no item's emissions."
        checks[1:3] = [Check(c.requirement, "Does not apply", nothing) for c in checks[1:3]]
    return checks


def mass_balance(project: Project, mass: Masses, explained: bool) -> list[Check]:
    """`explained` says whether the study has a statement on the balance."""
    gap = mass.included - mass.disposed
    balanced = abs(gap) <= processes.IMBALANCE * mass.included
    evidence = f"{mass.included:,.6g} t is built, and {mass.disposed:,.6g} t has an end of life."
    whole = check(
        "All that is built has an end of life, or the gap is explained",
        mass.included and (balanced or explained),
        evidence if balanced else f"{evidence} The study explains the gap.",
        f'{evidence} Complete End of life, or explain it under "Mass balance" on Study.',
    )
    each = "Each process's masses balance, or the gap is explained"
    found = processes.balances(project)
    unexplained = [b.row.get("process") for b in found if not (b.holds or b.reason)]
    return [
        none_of("Every material has a mass", mass.unknown, "Each row gives one.", "None for"),
        whole,
        none_of(each, unexplained, f"{len(found):,} checked.", "Out of balance:")
        if found
        else Check(each, "Does not apply", "No process takes in a mass."),
    ]


def _exclusions(project: Project, key: str) -> list[tuple[Rows, float]]:
    found = []
    for row in project.each_valid("exclusions"):
        with row.reporting():
            found += [(row, float(row.number(key)))] if row.has(key) else []
    return found
