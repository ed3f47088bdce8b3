"""Anything that has no sheet of its own: a quantity times a factor."""

from collections.abc import Iterator

from xlghg.common.problems import Place
from xlghg.model.factor_book import FactorBook
from xlghg.model.lines import Lines, Posting
from xlghg.model.rows import Rows
from xlghg.sources._amounts import bought, weighed


def lines(rows: Rows, factors: FactorBook) -> Iterator[Lines]:
    """tCO2e = quantity [any unit] × factor [kg CO2e for each of that unit, once converted].

    Money with a Price is first turned into what it buys, and a volume with a Density into a mass.
    Source: the general form of all five methods.
    """
    factor = factors.of(rows, "factor")
    quantity = weighed(rows, bought(rows, "quantity", factor), factor)
    return _posting(rows).post(quantity, factor, "factor")


def _posting(rows: Rows) -> Posting:
    """Count the rows in scope 3 if the method needs a scope, and the sheet has no such column."""
    posting, needs_scope = Posting(rows), rows.method.needs_scope
    if not needs_scope or "scope" in rows.table.columns or posting.tag("scope"):
        return posting
    cause = 'The sheet has no column "Scope", so its rows are counted in scope 3.'
    fix = "Add it, with 1 for the fuel that you burn and 2 for the electricity that you buy."
    rows.problems.warning(Place(rows.table.sheet), cause, fix)
    return Posting(rows, tags={"scope": 3})
