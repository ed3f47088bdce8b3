"""Figures that exist only as results. A row with a Status has no figure, and so no line."""

from collections.abc import Iterator

from xlghg.expression import Expr
from xlghg.model.ledger import Ledger
from xlghg.model.lines import Lines, Posting
from xlghg.model.project import Project
from xlghg.model.quantity import Quantity
from xlghg.model.rows import RowError, Rows
from xlghg.sources.electricity import for_method

REPORTED_MEMO = "Reported for information"


def lines(rows: Rows, settings: Rows) -> Iterator[Lines]:
    """tCO2e = the emissions that are entered [t CO2e]. Source: the one that the row gives."""
    given = rows.one_of("emissions", "status")
    if given is None:
        fix = 'Enter the result, 0 if it is nil, or a "Status" such as not estimated.'
        raise RowError("emissions", "Emissions is blank.", fix)
    if given == "emissions":
        yield as_reported(_posting(rows, settings), rows.number("emissions") * rows.multiplier)
    elif not rows.method.needs_scope:
        rows.report("note", "status", f"This source has no figure: it is {rows.get('status')}.")
    elif not Posting(rows).tag("scope"):
        raise RowError("scope", "This row has no scope.", 'Enter its "Scope" or its "Category".')


def as_reported(posting: Posting, tonnes: Expr) -> Lines:
    return posting.tagged({"evidence": "reported"}).direct(Quantity.of(tonnes, "t CO2e"), tonnes)


def _posting(rows: Rows, settings: Rows) -> Posting:
    match rows.get("counts_as"):
        case "biogenic CO2":
            return Posting(rows, account="biogenic")
        case "memo":
            return Posting(rows, account="memo", tags={"memo": REPORTED_MEMO})
        case "market-based" | "location-based" as method:
            if Posting(rows).tag("scope") != 2:
                cause = f"Only scope 2 is {method}."
                raise RowError("counts_as", cause, "Enter 2 under Scope, or clear this cell.")
            return for_method(rows, settings, method.removesuffix("-based"))
    return Posting(rows)


def check(_: Project, ledger: Ledger) -> None:
    """Warn of a year whose scope 2 is reported by one method only."""
    methods: dict[int | None, dict[str, Rows]] = {}
    for block in ledger.blocks:
        if block.rows.table.schema.key == "reported" and "scope_2" in block.tags:
            methods.setdefault(block.rows.get("year"), {})[block.tags["scope_2"]] = block.rows
    for found in (found for found in methods.values() if len(found) == 1):
        [(method, rows)] = found.items()
        other = "market" if method == "location" else "location"
        cause = f"No {other}-based figure goes with this one, so that method's scope 2 lacks it."
        rows.report("warning", "counts_as", cause, "Add one, or clear the cell to use it for both.")
