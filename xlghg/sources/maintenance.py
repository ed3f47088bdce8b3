"""Maintenance: the expected number of occurrences times what each one takes.

Source: ETI ReDAPT, Method for Tidal Energy Conversion System CO2 Payback Calculation, sections 8.2
and 8.3.
"""

from collections.abc import Iterator

from xlghg.expression import Expr
from xlghg.model.factor_book import FactorBook
from xlghg.model.lines import Lines, Posting
from xlghg.model.quantity import Quantity
from xlghg.model.rows import RowError, Rows
from xlghg.model.sheets import Sheets
from xlghg.sources._amounts import every_year
from xlghg.sources._components import by_material, named_parts, tonnes
from xlghg.sources.materials import embodied


def lines(rows: Rows, factors: FactorBook, sheets: Sheets) -> Iterator[Lines]:
    """tCO2e = occurrences × (quantity × factor + spare's mass [t] × share replaced × its factor).

    Occurrences are entered, or are the lifetime [years] ÷ the interval [years]. A spare counts each
    module of its EPD, as a replacement does. Source: sections 8.2 and 8.3.
    """
    occurrences, kind = _occurrences(rows), rows.get("kind")
    uses = rows.has("factor") or rows.has("quantity")
    if not (uses or rows.has("spare")):
        cause = "The row says neither what the work uses nor what it replaces."
        raise RowError("factor", cause, "Enter a Factor and a Quantity, a Spare, or both.")
    if uses:
        posting = Posting(rows, kind, tags={"upkeep": kind, "step": f"{kind.title()} maintenance"})
        factor = factors.of(rows, "factor")
        yield from posting.post(rows.quantity("quantity") * occurrences, factor, "factor")
    if rows.has("spare"):
        posting = Posting(rows, f"{kind}, spares", tags={"upkeep": kind, "step": "Spares"})
        for alike in by_material(named_parts(rows, "spare", sheets, factors)):
            mass = tonnes(alike, rows, "spare") * rows.number("share_replaced") * occurrences
            spare = Quantity.of(mass, "t")
            yield from embodied(posting, spare, spare, alike[0].factor(factors), "spare")


def _occurrences(rows: Rows) -> Expr:
    if rows.one_of("occurrences", "interval") != "interval":
        return rows.number("occurrences")
    return every_year(rows) / rows.number("interval")
