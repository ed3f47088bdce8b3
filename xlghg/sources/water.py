"""Mains water is a purchase, and all water that goes to a sewer is waste.

Source: Natural Resources Wales, Evidence Report 303, section 4.6.1.1.
"""

from collections.abc import Iterator

from xlghg.expression import Expr, add_up
from xlghg.model.factor_book import FactorBook
from xlghg.model.lines import Lines, Posting
from xlghg.model.quantity import Quantity
from xlghg.model.rows import Rows
from xlghg.sources._amounts import floor_share

_SOURCES = ("mains", "abstracted", "rainwater")


def lines(rows: Rows, factors: FactorBook) -> Iterator[Lines]:
    """tCO2e = share of the floor × (mains [m3] × supply + all water [m3] × treatment).

    Supply and treatment are factors [kg CO2e/m3]. Source: section 4.6.1.1.
    """
    volumes = {key: rows.number(key) for key in [*filter(rows.has, _SOURCES)] or ["mains"]}
    if "mains" in volumes:
        yield from _post(rows, "supply", "1", volumes["mains"], factors)
    if rows.get("mains_drainage"):
        yield from _post(rows, "treatment", "5", add_up(volumes.values()), factors)
    else:
        cause = "Treatment is not estimated for water that does not drain to a sewer."
        rows.report("note", "mains_drainage", cause)


def _post(rows: Rows, part: str, category: str, m3: Expr, factors: FactorBook) -> Iterator[Lines]:
    tags = {"heading": rows.get("heading") or f"Water {part}"}
    if Posting(rows).tag("scope") == 3 and not rows.has("category"):
        tags["category"] = category
    key, volume = f"{part}_factor", Quantity.of(m3 * floor_share(rows), "m3")
    return Posting(rows, part, tags=tags).post(volume, factors.of(rows, key), key)
