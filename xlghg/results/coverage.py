"""How much of the total an interval covers, so that none is quoted for more than it is."""

import numpy as np
from numpy.typing import NDArray

from xlghg.analysis.assessment import Case
from xlghg.common.problems import counted
from xlghg.expression import Input
from xlghg.expression.nodes import Total, walk
from xlghg.model.lines import Lines
from xlghg.results.formats import percentage


def coverage(case: Case) -> float:
    """Return the share of the total that is on lines with at least one uncertain input.

    Lines count by their size, so that a refund does not hide another line. An allowance counts
    only if its own share is uncertain.
    """
    ledger = case.ledger
    counted = ledger.chosen(account="inventory", **case.totals.period)
    sizes = np.where(counted, np.abs(ledger["amount"]), 0)
    if not (whole := sizes.sum()):
        return 0
    starts = np.cumsum([0, *(len(lines.rows) for lines in ledger.blocks)])
    varies = np.concatenate([*map(_varies, ledger.blocks)])[starts[ledger.block] + ledger.offset]
    return float(sizes[varies].sum() / whole)


def coverage_in_words(case: Case) -> str:
    """Return what has to be said wherever the range of a case is quoted."""
    if not case.uncertainty:
        return ""
    share, inputs = coverage(case), counted(case.uncertainty.uncertain_inputs, "uncertain input")
    reach = f"The range reflects only {inputs}, on lines that make up"
    if share > 1 - 1e-9:
        return f"{reach} all of the total. Every other input is held at its value."
    return (
        f"{reach} {percentage(share)} of the total. The rest has no uncertainty of its own, so "
        "this is not the full range of the total."
    )


def _varies(lines: Lines) -> NDArray[np.bool_]:
    found = np.zeros(len(lines.rows), dtype=bool)
    for node in walk([lines.amount], stop=Total):
        if isinstance(node, Input) and node.spread:
            found |= node.spread.high != node.spread.low
    return found
