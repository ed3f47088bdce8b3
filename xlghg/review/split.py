"""The part of a difference that is due to factors, between two ledgers of one method.

A line is quantity × factor. Its change in quantity is valued at the old factor, and its change in
factor at the new quantity, so the cross term goes to the factor and nothing is left over.
"""

from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import cache
from typing import Any, get_args

import numpy as np
import pandas as pd

from xlghg.analysis.totals import Totals
from xlghg.common.units import UnitError, unit
from xlghg.expression.nodes import FUNCTIONS, Array, Expr, Operation, Total, walk
from xlghg.library.factor import Link
from xlghg.model.ledger import Ledger

RowKey = tuple[str, str, int]
"""A row's kind, sheet and number."""

_NOISE = 1e-12
_LINE = ["pair", "part", "turn"]


def factor_effect(
    old: Totals, new: Totals, partners: Mapping[RowKey, RowKey], requantified: Collection[RowKey]
) -> float:
    """Return the tonnes due to factors, with the allowances that follow from them.

    `partners` gives each new row's old one, and `requantified` the new rows with other numbers.
    """
    before, after = _lines(old), _lines(new)
    numbers: dict[Any, int] = {key: n for n, key in enumerate(dict.fromkeys(before["key"]))}
    before["pair"] = [numbers[key] for key in before["key"]]
    after["pair"] = [numbers.get(partners.get(key), -1) for key in after["key"]]
    after = after[after["pair"] >= 0]
    before = before[before["pair"].isin(after["pair"])]
    both = _parts(before).merge(_parts(after), on=_LINE, how="outer", suffixes=("_old", ""))

    was, now = (both[name].fillna(0).to_numpy(float) for name in ("amount_old", "amount"))
    growth = _growth(both, "quantity", "unit")
    growth = np.where(np.isnan(growth), _growth(both, "activity", "activity_unit"), growth)
    # With no common measure, a row whose numbers are as they were has changed by its factor.
    firsts = after.drop_duplicates("pair").set_index("pair")
    kept = ~firsts["key"].map(requantified.__contains__).astype(bool)
    is_factor = kept.reindex(both["pair"]).to_numpy(bool) & (both["quantity_old"] != 0).to_numpy()
    # A part that only one revision has is work added or removed, unless a factor brought it along.
    is_linked = np.array([part.endswith(get_args(Link)) for part in both["part"]], dtype=bool)
    is_factor &= is_linked | both[["line_old", "line"]].notna().all(axis=1).to_numpy()
    effect = np.where(np.isnan(growth), np.where(is_factor, now - was, 0), now - was * growth)
    effect[np.abs(effect) <= _NOISE * np.abs(now)] = 0

    lines = both["line"].fillna(both["pair"].map(firsts["line"])).to_numpy(np.intp)
    by_line = np.bincount(lines, effect, len(new.ledger)).astype(float)
    return float(by_line.sum()) + _through_allowances(new, by_line)


def row_keys(ledger: Ledger) -> list[RowKey]:
    return list(zip(*(ledger[name].tolist() for name in ("kind", "sheet", "row")), strict=True))


def _lines(totals: Totals) -> pd.DataFrame:
    """Return the calculated lines of the total."""
    ledger = totals.ledger
    names = ("part", "quantity", "unit", "activity", "activity_unit", "amount")
    frame = pd.DataFrame(
        {name: pd.Series(ledger[name], dtype=ledger[name].dtype) for name in names}
    )
    frame["key"], frame["line"] = pd.Series(row_keys(ledger), dtype=object), range(len(ledger))
    frame["part"] = frame["part"].where(frame["part"].notna(), "")
    counted = ledger.chosen(account="inventory", **totals.period)
    return frame[counted & (ledger.block < len(ledger.calculated))].copy()


def _parts(lines: pd.DataFrame) -> pd.DataFrame:
    """Add up the lines that share a quantity, such as the gases from one fuel."""
    same = ["pair", "part", "quantity", "unit"]
    lines = lines.assign(amount=lines.groupby(same, sort=False)["amount"].transform("sum"))
    parts = lines.drop_duplicates(same).drop(columns="key")
    return parts.assign(turn=parts.groupby(["pair", "part"], sort=False).cumcount())


def _growth(both: pd.DataFrame, measure: str, units: str) -> Array:
    """Return the new quantity over the old, or NaN where they cannot be compared."""

    @cache
    def scale(new: object, old: object) -> float:
        if isinstance(new, str) and isinstance(old, str):
            with suppress(UnitError):
                return 1.0 if new == old else unit(new).to(unit(old))
        return np.nan

    scales = list(map(scale, both[units].tolist(), both[f"{units}_old"].tolist()))
    was, now = both[f"{measure}_old"].to_numpy(float), both[measure].to_numpy(float) * scales
    growth: Array = np.divide(now, was, out=np.full(len(was), np.nan), where=was != 0)
    return growth


def _through_allowances(totals: Totals, by_line: Array) -> float:
    """Return the allowances on some tonnes for each line. They are linear in those tonnes."""
    ledger = totals.ledger
    calculated, allowances = ledger.stacks()
    own = ledger.block < len(ledger.calculated)
    stacked = np.zeros(len(calculated.value))
    stacked[calculated.bounds[ledger.block[own]] + ledger.offset[own]] = by_line[own]
    values: dict[Expr, Any] = {}
    for node in walk(allowances.operands, stop=Total):
        if isinstance(node, Total):
            values[node] = stacked @ node.parts[calculated][:] if node.parts else node.value
        elif isinstance(node, Operation):
            values[node] = FUNCTIONS[node.name](*(values[operand] for operand in node.operands))
        else:
            values[node] = values[node.operands[0]] if node.operands else node.value
    counted = ledger.block[~own & ledger.chosen(account="inventory", **totals.period)]
    return float(sum(np.sum(values[ledger.blocks[block].amount]) for block in counted.tolist()))
