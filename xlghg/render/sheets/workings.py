"""GHG Workings: the figures between the audit and the results that no other sheet shows."""

from collections.abc import Sequence

import numpy as np

from xlghg.analysis.air.emissions import ZONES
from xlghg.expression import Expr, Named
from xlghg.expression.nodes import Total
from xlghg.expression.words import in_words
from xlghg.model.ledger import Ledger
from xlghg.render.sheets import styles
from xlghg.render.sheets.page import Content, Heading, ResultBook, Styled

_HEADINGS = (
    Heading("Figure"),
    Heading("Value", styles.NUMBER),
    Heading("Unit", styles.SPACED),
    Heading("Working, as last run"),
)
_MOST_RUNS = 40


def workings_page(result_book: ResultBook, ledger: Ledger, nodes: Sequence[Expr]) -> None:
    unplaced = [n for n in nodes if isinstance(n, Named | Total) and n not in result_book.addresses]
    if not unplaced:
        return
    page = result_book.page("workings", "GHG Workings", [46, 16, 14, 85], landscape=True)
    page.title("Workings", "The steps that the other sheets' formulas refer to.", live=True)
    page.hold_header()

    def row(node: Named | Total) -> list[Content]:
        style = styles.YEAR if node.unit == "year" else styles.exact(float(node))
        return [node.label, Styled(node, style), node.unit, working(node, ledger)]

    page.table(_HEADINGS, map(row, unplaced))


def working(node: Named | Total, ledger: Ledger) -> str:
    """Say how a figure is worked out, for a reviewer to repeat it."""
    if isinstance(node, Named):
        return in_words(node, spell_out=True).fill()[0]
    measure, window = node.selection.measure, node.selection.window
    lines = ledger.lines_of(node) + 1
    if not len(lines):
        return "No line of the audit counts here"
    firsts = lines[np.diff(lines, prepend=-1) > 1]
    lasts = lines[np.diff(lines, append=len(ledger) + 2) > 1]
    runs = zip(firsts[:_MOST_RUNS].tolist(), lasts.tolist(), strict=False)
    listed = ", ".join(f"{first} to {last}" if last > first else f"{first}" for first, last in runs)
    if len(firsts) > _MOST_RUNS:
        listed += f" and {(lines >= firsts[_MOST_RUNS]).sum():,} more"
    which = f"The sum of audit lines {listed}" if len(lines) > 1 else f"Audit line {listed}"
    zone, _, before = measure.partition(" ")
    clauses = [which, f"under {ZONES[zone]}" if zone in ZONES else ""]
    clauses.append("under Quantity" if measure == "quantity" else "")
    clauses.append("each divided by its Pathway" if before else "")
    clauses.append("for the part of each that falls in those years" if window else "")
    return ", ".join(filter(None, clauses))
