"""What an organisation's emissions are divided by, for an intensity."""

import re
from typing import NamedTuple

from xlghg.common.names import fold
from xlghg.expression import Expr, Named
from xlghg.model.project import Project
from xlghg.model.quantity import currency_of
from xlghg.model.rows import RowError, Rows


class Size(NamedTuple):
    amount: Expr
    name: str
    """What a target's Per calls it."""
    each: str
    """One of it, in words, such as "square metre of floor"."""
    unit: str

    def intensity(self, tonnes: Expr, of: str = "") -> Named:
        label = f"{of}, per {self.each}" if of else f"Per {self.each}"
        return Named(label, tonnes / self.amount, f"tCO2e/{self.unit}")


def sizes_in(project: Project, year: int | None, *, is_reported: bool) -> dict[str, Size]:
    """Return a year's sizes by the ends of their JSON keys. A blank Year is the one reported."""
    rows = project.each_valid("organisation_size")
    own = [row for row in rows if row.get("year") == year]
    if is_reported and not own:
        own = [row for row in rows if not row.has("year") or (not year and len(rows) == 1)]
    return _sizes(own[0]) if own else {}


def _sizes(row: Rows) -> dict[str, Size]:
    found = {}
    if employees := row.optional("employees"):
        found["employee"] = Size(employees, "employee", "employee", "FTE")
    if floor_area := row.optional("floor_area"):
        found["m2"] = Size(floor_area, "floor area", "square metre of floor", "m2")
    with row.reporting():
        if row.has("turnover"):
            turnover = row.quantity("turnover")
            if not (currency := currency_of(turnover.unit)):
                raise RowError("unit", f'"{turnover.unit}" is not a currency.', "Enter GBP, say.")
            per = f"million {currency}"
            size = Size(turnover.to(per), "turnover", f"{per} of turnover", per)
            found[f"million_{currency.lower()}"] = size
    if own := row.optional("denominator"):
        name = row.get("denominator_name") or "unit of output"
        found.setdefault(re.sub(r"\W+", "_", fold(name)).strip("_"), Size(own, name, name, name))
    return found
