"""The life-cycle study around a tidal calculation: its record, and its checks with verdicts.

Source: ETI ReDAPT, Method for Tidal Energy Conversion System CO2 Payback Calculation. The sections
that this package's modules cite are its sections.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlghg.analysis.generation import Generation
from xlghg.analysis.study import evaluation
from xlghg.analysis.study.data import secondary_data
from xlghg.analysis.study.masses import Masses, cut_offs, mass_balance, masses
from xlghg.analysis.study.readiness import readiness
from xlghg.analysis.study.stages import Stage, stages
from xlghg.analysis.study.statements import (
    Recommendation,
    Statement,
    recommendations,
    statements,
)
from xlghg.analysis.study.verdicts import Check
from xlghg.analysis.totals import Totals
from xlghg.model.project import Project

_SHEETS = ("exclusions", "data_review", "review")


class Study(NamedTuple):
    level: int | None
    """The product readiness level that is declared."""
    stages: Sequence[Stage]
    """Manufacture, upkeep, disposal and the credits."""
    masses: Masses
    checklist: Mapping[str, Sequence[Check]]
    """By heading, in order."""
    statements: Sequence[Statement]
    recommendations: Sequence[Recommendation]


def study(project: Project, totals: Totals, generation: Generation | None) -> Study | None:
    """Return None unless the method asks for a study, or the workbook has a part of it."""
    level = project.settings.get("readiness_level")
    if not ("study" in project.method.reports or level or any(map(project.each, _SHEETS))):
        return None
    ledger, mass = totals.ledger, masses(project)
    said, panel = statements(project), recommendations(project)
    stated = {statement.topic for statement in said}
    ready, balance = (
        readiness(project, ledger),
        mass_balance(project, mass, "Mass balance" in stated),
    )
    checklist = {
        "Readiness level": ready,
        "Cut-off rules": cut_offs(project, mass, float(totals.total)),
        "Mass balance": balance,
        "Secondary data": secondary_data(project, ledger),
        "Completeness": [*evaluation.completeness(project, ledger, generation, stated)],
        "Consistency": [
            *evaluation.consistency(
                project, ledger, generation, stated, readiness=ready, balance=balance
            )
        ],
        "The report": [*evaluation.reporting(ledger, stated)],
        "Review, before the results are published": [*evaluation.review(panel)],
    }
    return Study(level and int(level), stages(totals), mass, checklist, said, panel)
