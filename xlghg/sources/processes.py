"""Unit processes: flows in and out, scaled to the product that is needed.

Source: ETI ReDAPT, Method for Tidal Energy Conversion System CO2 Payback Calculation, section 4.2
and appendix E.5.2.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from xlghg.common.names import fold
from xlghg.expression import ONE, Expr
from xlghg.inputs.table import Table
from xlghg.model.factor_book import FactorBook
from xlghg.model.ledger import Ledger
from xlghg.model.lines import Lines, Posting
from xlghg.model.project import Project
from xlghg.model.rows import Reported, RowError, Rows
from xlghg.model.sheets import Sheets

IMBALANCE = 0.005
"""The share by which masses may differ and still balance. The method itself gives none."""


@dataclass
class Balance:
    """One process's masses as entered, in kg."""

    row: Rows
    mass_in: float = 0
    mass_out: float = 0
    reason: str | None = None

    @property
    def holds(self) -> bool:
        return abs(self.mass_out - self.mass_in) <= IMBALANCE * self.mass_in


def lines(rows: Rows, factors: FactorBook, sheets: Sheets) -> Iterator[Lines]:
    """tCO2e = flow [kg, say] × (product needed ÷ product made) × factor [kg CO2e/kg].

    A flow from the air counts as negative. Source: section 4.2 and appendix E.5.2.
    """
    direction = rows.get("direction")
    if rows.has("needed") and direction != "product":
        raise RowError("needed", "Only a product is needed.", "Move this to the product's row.")
    quantity = rows.quantity("quantity")
    if rows.has("factor"):
        quantity *= _scale(rows, sheets) * (-1 if direction == "from air" else 1)
        posting = Posting(rows, direction, tags={"step": rows.get("process")})
        yield from posting.post(quantity, factors.of(rows, "factor"), "factor")
    elif direction != "product" and quantity.is_in("kg"):
        rows.report("note", "factor", "With no Factor, this flow enters only the mass balance.")
    elif direction != "product":
        cause = "With no Factor, this flow counts for nothing."
        rows.report("warning", "factor", cause, "Name its factor.")


def check(project: Project, ledger: Ledger) -> None:
    for balance in balances(project):
        if not (balance.holds or balance.reason):
            cause = (
                f'"{balance.row.get("process")}" takes in {balance.mass_in:,.6g} kg and gives out '
                f"{balance.mass_out:,.6g} kg: a gap of {balance.mass_out - balance.mass_in:+,.6g}."
            )
            fix = 'Add the missing flows, or give the reason under "Imbalance".'
            balance.row.report("warning", "quantity", cause, fix)


def balances(project: Project) -> list[Balance]:
    """Return the processes that take in a mass. One that does not only lists its emissions."""
    found: dict[str, Balance] = {}
    for rows in (rows for rows in project.all_batches("processes") if rows.valid):
        balance = found.setdefault(fold(rows.get("process")), Balance(rows))
        if (reasons := rows.labels("imbalance")) is not None:
            balance.reason = next(filter(None, reasons), balance.reason)
        with suppress(RowError):
            if (quantity := rows.quantity("quantity")).is_in("kg"):
                kg = rows.total(quantity.to("kg"))
                if rows.get("direction") in ("input", "from air"):
                    balance.mass_in += kg
                else:
                    balance.mass_out += kg
    return [balance for balance in found.values() if balance.mass_in > 0]


def _scale(rows: Rows, sheets: Sheets) -> Expr:
    """Return how many times over the process runs."""
    places = sheets.once(_products).get(fold(rows.get("process") or ""), ())
    own = [sheets.row(table, position) for table, position in places]
    if not own:
        return ONE
    for extra in own[1:]:
        cause = f"Cell {own[0].place('needed').cell} already scales this process."
        extra.report("error", "needed", cause, "For a co-product, allocate with Times.")
    product = own[0]
    if not product.valid:
        raise Reported
    made = product.entered("quantity", f"{product.get('flow') or 'Product'} made")
    if float(made) == 0:
        cause = "A process that makes nothing cannot be scaled."
        product.report("error", "quantity", cause, "Enter how much its flows make.")
        raise Reported
    return product.number("needed") / made


def _products(sheets: Sheets) -> dict[str, list[tuple[Table, int]]]:
    """Return where the rows that have Needed are, by their process."""
    found: dict[str, list[tuple[Table, int]]] = {}
    for table in sheets.tables_of("processes"):
        for row in sheets.rows_of(table) if "needed" in table.columns else ():
            if row.has("needed"):
                process = fold(row.get("process") or "")
                found.setdefault(process, []).append((table, int(row.positions[0])))
    return found
