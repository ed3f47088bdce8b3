"""What becomes of each account code: counted, split, left out for a reason, or not mapped."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from xlghg.common.names import fold
from xlghg.common.units import UnitError
from xlghg.expression import ONE, Expr, Named, add_up
from xlghg.model.project import Project
from xlghg.model.quantity import currency_of
from xlghg.model.rows import RowError, Rows
from xlghg.model.sheets import Sheets, of_year

COUNTED, UNMAPPED, FROM_ACTIVITY = "counted", "not mapped", "counted from activity data"
NO_CODE = "(blank)"

_ORDERS: WeakKeyDictionary[Rows, Named] = WeakKeyDictionary()
"""Each split's total, by its first row, so that the workings show it once."""


class Part(NamedTuple):
    """A share of some rows' spend."""

    fate: str
    """COUNTED, UNMAPPED, or the reason under Exclude."""
    share: Expr = ONE
    account: Rows | None = None
    name: str = ""

    def giving(self, key: str, rows: Rows) -> Rows | None:
        """Return whichever fills a column in: the Spend rows, else their account."""
        return next((row for row in (rows, self.account) if row and row.has(key)), None)


@dataclass
class Tally:
    """The spend, as entered, of one code that meets one fate in one year."""

    code: str
    fate: str
    year: int | None
    currency: str
    first: Rows
    account: Rows | None
    amount: float = 0
    count: int = 0


def parts(rows: Rows, sheets: Sheets) -> list[Part]:
    """Return how some Spend rows are divided. A row's own product group beats its account's."""
    mapped = sheets.by_name("account_codes").get(fold(rows.get("account") or ""), ())
    accounts = of_year(mapped, rows)
    if rows.has("product_group"):
        return [Part(COUNTED, ONE, accounts[0] if len(accounts) == 1 else None)]
    if not accounts:
        return [Part(UNMAPPED)]
    if not all(row.valid for row in accounts):
        return []
    is_split = len(accounts) > 1
    return [
        Part(_fate(row), share, row, f"part {number}" if is_split else "")
        for number, (row, share) in enumerate(zip(accounts, shares(accounts), strict=True), 1)
    ]


def shares(accounts: Sequence[Rows]) -> list[Expr]:
    """Return the share of a code's spend that each of its rows takes."""
    if all(row.has("share") and not row.has("orders") for row in accounts):
        return [row.number("share") for row in accounts]
    if len(accounts) == 1:
        return [ONE]
    if not all(row.has("orders") and not row.has("share") for row in accounts):
        return [ONE * np.nan] * len(accounts)
    orders = [row.number("orders") for row in accounts]
    total = Named(f"Orders of account {accounts[0].get('name')}", add_up(orders))
    total = _ORDERS.setdefault(accounts[0], total)
    return [order / total for order in orders]


def tallies(project: Project) -> list[Tally]:
    """Return all the spend of the workbook, largest first."""
    found: dict[tuple[object, ...], Tally] = {}
    for rows in project.all_batches("spend"):
        try:
            money = rows.quantity("amount")
            currency = currency_of(money.unit) or str(money.unit)
            spent = rows.total(money.to(currency) * rows.portion)
        except (RowError, UnitError):
            continue
        code, year = rows.get("account") or NO_CODE, rows.get("year")
        divided = parts(rows, project) if rows.valid else []
        for fate in dict.fromkeys(part.fate for part in divided):
            alike = [part for part in divided if part.fate == fate]
            new = Tally(code, fate, year, currency, rows, alike[0].account)
            tally = found.setdefault((fold(code), fate, year, currency), new)
            tally.amount += spent * sum(float(part.share) for part in alike)
            tally.count += len(rows)
    return sorted(found.values(), key=lambda tally: -abs(tally.amount))


def _fate(account: Rows) -> str:
    if account.get("exclude") not in (None, "no"):
        return str(account.get("exclude"))
    return COUNTED if account.has("product_group") else UNMAPPED
