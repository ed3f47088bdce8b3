"""The inventory of each life-cycle stage, and the steps that make it up (section 9.8)."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlghg.analysis.totals import MOST_GROUPS, PHASES, Totals
from xlghg.expression.nodes import Total
from xlghg.model.ledger import Ledger

_STAGES: dict[str, dict[str, Any]] = {
    "Manufacture": {"stage": PHASES["construction"]},
    "Upkeep": {"stage": PHASES["operation"]},
    "Disposal": {"stage": PHASES["decommissioning"]},
    "Credits": {"account": "module D"},
}


class Stage(NamedTuple):
    total: Total
    """Its label is the stage's name."""
    steps: Sequence[Total]
    """Its processes, in the workbook's order. A sheet that names none is one step."""
    inventory: Sequence[Total]
    """By factor, largest first."""


def stages(totals: Totals) -> list[Stage]:
    found, ledger = [], totals.ledger
    for name, own in _STAGES.items():
        criteria = {"account": "inventory", **own, **totals.period}
        total = ledger.total(name, **criteria)
        found.append(Stage(total, _steps(ledger, criteria), _inventory(ledger, criteria)))
    return found


def _steps(ledger: Ledger, criteria: dict[str, Any]) -> list[Total]:
    chosen, steps = ledger.chosen(**criteria), []
    for sheet in dict.fromkeys(ledger["sheet"][chosen].tolist()):
        own = {**criteria, "sheet": sheet}
        names = list(dict.fromkeys(ledger["step"][ledger.chosen(**own)].tolist()))
        if len(names) > MOST_GROUPS:
            steps.append(ledger.total(sheet, **own))
        else:
            steps += [ledger.total(name or sheet, step=name, **own) for name in names]
    return steps


def _inventory(ledger: Ledger, criteria: dict[str, Any]) -> list[Total]:
    sums = ledger.sums("factor", **criteria)
    names = sorted(sums, key=lambda name: -abs(sums[name]))
    groups = [(name or "No factor", [name]) for name in names[:MOST_GROUPS]]
    groups += [("Other", names[MOST_GROUPS:])] if len(names) > MOST_GROUPS else []
    return [ledger.total(label, factor=wanted, **criteria) for label, wanted in groups]
