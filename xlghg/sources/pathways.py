"""The Pathways sheet makes no lines of its own: it changes the factors of other rows."""

from contextlib import suppress

from xlghg.common.problems import Level, listed
from xlghg.library import lookup
from xlghg.library.factor import FactorError
from xlghg.model.ledger import Ledger
from xlghg.model.project import Project
from xlghg.model.rows import Reported, Rows

_CHARGED_FROM = "UK grid electricity"
"""The grid behind every factor that has a part for charging."""


def check(project: Project, ledger: Ledger) -> None:
    """Report a pathway that is for no known factor, or that changes nothing."""
    factors = project.factors
    followed = {x.rate.factor.identity for x in ledger.blocks if x.rate and x.pathway}
    as_baselines = {factors.identity(name) for name in project.by_name("baselines")}
    steady = ledger.sums("factor_id", link="well-to-tank", pathway=None)
    for identity, (row, *_) in factors.pathways.rows.items():
        if identity == lookup.identity(_CHARGED_FROM):
            _check_vehicles(row, ledger)
        if identity in steady:
            cause = f'The well-to-tank figure of "{row.get("factor")}" stays as it is.'
            fix = 'To change it in step, enter yes under "Well-to-tank".'
            row.report("note", "factor", cause, fix)
        if factors.was_used(name := row.get("factor")) or identity in followed:
            continue
        try:
            with suppress(Reported):
                factors.find(name, factors.edition(project.settings))
        except FactorError as error:
            if not factors.knows(name):
                row.report("error", "factor", error.cause, error.fix)
        if not (project.problems.has_errors or identity in as_baselines):
            level: Level = "note" if project.has_scenarios else "warning"
            cause = f'No activity uses "{name}", so this pathway changes no emissions.'
            row.report(level, "factor", cause, "Name the factor as the rows do.")


def _check_vehicles(row: Rows, ledger: Ledger) -> None:
    """A vehicle's factor holds its charging as one figure, which the grid's does not reach."""
    names = {
        lines.tags["named_factor"]: None
        for lines in ledger.calculated
        if lines.rate and not lines.pathway and "named_factor" in lines.tags
        if lines.part.endswith("charging") or lines.rate.linked("charging")
    }
    if names:
        cause = f"This pathway does not change the charging of {listed(names, 'and')}."
        fix = "Give the vehicle a pathway of its own, or enter its kWh on Electricity."
        row.report("warning", "factor", cause, fix)
