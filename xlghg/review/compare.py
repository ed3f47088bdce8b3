"""What changed between two revisions, and what each kind of change is worth."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from xlghg.analysis.assessment import Case
from xlghg.analysis.totals import Totals
from xlghg.common.problems import listed
from xlghg.inputs.schemas import schemas
from xlghg.inputs.table import DATE_COLUMNS
from xlghg.render.sheets.snapshot import is_watched
from xlghg.review import figures
from xlghg.review.matching import Amount, Matching, Side
from xlghg.review.settings import cautions, changed_settings, restated
from xlghg.review.split import RowKey, factor_effect, row_keys
from xlghg.review.values import shown

RULE = (
    "A change in quantity is valued at the old factor, and a change in factor at the new quantity. "
    "Rows added and removed count as quantity, and allowances follow their base."
)
_NOISE = 1e-11


class Change(NamedTuple):
    """A cell, a setting or a factor's value. None is a blank."""

    name: str
    old: Any
    new: Any

    @property
    def texts(self) -> tuple[str, str]:
        was, now = (
            f"{shown(entry.number)} {entry.unit}" if isinstance(entry, Amount) else shown(entry, 13)
            for entry in (self.old, self.new)
        )
        return was, now

    def __str__(self) -> str:
        return f"{self.name}: {' to '.join(self.texts)}"

    def to_dict(self) -> dict[str, Any]:
        def plain(entry: Any) -> Any:
            if isinstance(entry, Amount):
                return f"{entry.number:.15g} {entry.unit}"
            return entry.isoformat() if isinstance(entry, date) else entry

        return {"name": self.name, "old": plain(self.old), "new": plain(self.new)}


class RowChange(NamedTuple):
    old: RowKey | None
    new: RowKey | None
    description: str
    tco2e: float | None
    """The change in the row's own lines of the total; None on a sheet that has no lines."""
    cells: list[Change]

    @property
    def in_words(self) -> str:
        return "; ".join(map(str, self.cells))

    def to_dict(self) -> dict[str, Any]:
        places = {"old": self.old, "new": self.new}
        found: dict[str, Any] = {
            side: {"sheet": at[1], "row": at[2]} for side, at in places.items() if at
        }
        found["description"] = self.description
        if self.tco2e is not None:
            found["difference_tco2e"] = self.tco2e
        if self.cells:
            found["cells"] = [cell.to_dict() for cell in self.cells]
        return found


@dataclass
class Comparison:
    """In tCO2e. Quantity, factor and the steps of method sum to the difference."""

    old_total: float
    new_total: float
    quantity: float = 0.0
    factor: float = 0.0
    method: dict[str, float] = field(default_factory=dict)
    """By setting."""
    movements: list[figures.Movement] = field(default_factory=list)
    settings: list[Change] = field(default_factory=list)
    factors: list[Change] = field(default_factory=list)
    added: list[RowChange] = field(default_factory=list)
    removed: list[RowChange] = field(default_factory=list)
    changed: list[RowChange] = field(default_factory=list)
    """Each list has the largest effect first."""
    warnings: list[str] = field(default_factory=list)

    @property
    def difference(self) -> float:
        return self.new_total - self.old_total

    def to_dict(self) -> dict[str, Any]:
        lists = ("settings", "factors", "added", "removed", "changed")
        return {
            "old_total_tco2e": self.old_total,
            "new_total_tco2e": self.new_total,
            "difference_tco2e": self.difference,
            "quantity_tco2e": self.quantity,
            "factor_tco2e": self.factor,
            "method_tco2e": math.fsum(self.method.values()),
            "method_by_setting": self.method,
            **figures.to_dict(self.movements),
            **{name: [change.to_dict() for change in getattr(self, name)] for name in lists},
            "warnings": self.warnings,
        }


def address(row: RowKey | None) -> str:
    """Return a row as `xlghg explain` takes it."""
    return f"{row[1]}!{row[2]}" if row else ""


def compare(old: Case, new: Case) -> Comparison:
    found = Comparison(float(old.totals.total), float(new.totals.total))
    found.movements += figures.movements(old, new)
    found.warnings += cautions(old, new)
    settings = changed_settings(old.project, new.project)
    found.settings += (Change(field.header, was, now) for field, was, now in settings)
    found.factors += _changed_factors(old, new)

    partners: dict[RowKey, RowKey] = {}
    requantified: set[RowKey] = set()
    tonnes = _tonnes_by_row(old.totals), _tonnes_by_row(new.totals)
    for matching in _matchings(old, new):
        _list_rows(matching, tonnes, found, partners, requantified)
    for rows in (found.added, found.removed, found.changed):
        rows.sort(key=lambda row: -abs(row.tco2e or 0))

    # The method is changed last, on the new rows; first, on the old, if only that can be done.
    back = restated(new, old.project, settings)
    before, after, stuck = old.totals, back.totals, back.stuck
    steps = {name: -step for name, step in reversed(back.steps.items())}
    if stuck and len((forth := restated(old, new.project, settings)).stuck) < len(stuck):
        before, after, steps, stuck = forth.totals, new.totals, forth.steps, forth.stuck
    if stuck:
        found.warnings.append(
            f"Neither revision can be calculated with the other's {listed(stuck, 'and')}, "
            "so that change is counted under quantity and factor."
        )
    noise = _NOISE * max(abs(found.old_total), abs(found.new_total))
    found.method = {name: step for name, step in steps.items() if abs(step) > noise}
    found.factor = factor_effect(before, after, partners, requantified)
    rest = found.difference - found.factor - math.fsum(found.method.values())
    found.quantity = rest if abs(rest) > noise else 0.0
    return found


def _matchings(old: Case, new: Case) -> Iterator[Matching]:
    across_years = old.totals.year != new.totals.year
    for key, schema in schemas().items():
        sides = [
            Side(
                case.project.tables_of(key),
                case.project.calendar,
                case.totals.year if across_years else None,
            )
            for case in (old, new)
        ]
        if key != "project" and is_watched(schema) and any(sides):
            ignored = DATE_COLUMNS if across_years and "scope" in schema.fields else ()
            yield Matching(schema, sides[0], sides[1], ignored)


def _list_rows(
    matching: Matching,
    tonnes: tuple[Mapping[RowKey, float], Mapping[RowKey, float]],
    found: Comparison,
    partners: dict[RowKey, RowKey],
    requantified: set[RowKey],
) -> None:
    """Add one kind of sheet's added, removed and changed rows to `found`.

    `partners` gains each new row's old one, and `requantified` the new rows whose numbers changed.
    """
    schema, entries, split = matching.schema, matching.entries, len(matching.old)
    olds, news = (
        [(schema.key, sheet, row) for sheet, row in zip(side.sheets, side.rows, strict=True)]
        for side in (matching.old, matching.new)
    )

    def change(old: RowKey | None, new: RowKey | None, at: int, cells: list[Change]) -> RowChange:
        names = (entries[key][at] for key in matching.naming)
        text = ": ".join(str(name) for name in names if name is not None)
        was, now = old and tonnes[0].get(old), new and tonnes[1].get(new)
        effect = None if was is None and now is None else (now or 0.0) - (was or 0.0)
        return RowChange(old, new, text, effect, cells)

    paired = matching.partners.tolist()
    cells: dict[int, list[Change]] = defaultdict(list)
    for key, column in entries.items():
        own = schema.fields[key]
        for position in np.flatnonzero(matching.differing(key)).tolist():
            was, now = column[paired[position]], column[split + position]
            cells[position].append(Change(own.header, was, now))
            if own.kind == "number":
                requantified.add(news[position])
    for position, (row, partner) in enumerate(zip(news, paired, strict=True)):
        if partner < 0:
            found.added.append(change(None, row, split + position, []))
            continue
        partners[row] = olds[partner]
        if position in cells:
            found.changed.append(change(olds[partner], row, split + position, cells[position]))
    for position in sorted(set(range(split)).difference(paired)):
        found.removed.append(change(olds[position], None, position, []))


def _tonnes_by_row(totals: Totals) -> dict[RowKey, float]:
    ledger = totals.ledger
    counted = np.where(ledger.chosen(account="inventory", **totals.period), ledger["amount"], 0)
    sums: dict[RowKey, float] = defaultdict(float)
    for key, amount in zip(row_keys(ledger), counted.tolist(), strict=True):
        sums[key] += amount
    return dict(sums)


def _changed_factors(old: Case, new: Case) -> Iterator[Change]:
    """Yield the factors that both totals use by one name, with another value."""

    def values(case: Case) -> dict[str, float]:
        blocks = np.unique(case.ledger.block[case.ledger.chosen(**case.totals.period)])
        rates = (rate for block in blocks.tolist() for rate in case.ledger.blocks[block].rates)
        single = (rate for rate in rates if np.ndim(rate.value.value) == 0)
        return {f"{rate.factor.name} [{rate.unit_text}]": float(rate.value) for rate in single}

    before = values(old)
    for name, value in values(new).items():
        if not math.isclose(before.get(name, value), value, rel_tol=_NOISE):
            yield Change(name, before[name], value)
