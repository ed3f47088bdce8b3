"""The total, its breakdowns, and the accounts that are kept apart from it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from xlghg.analysis.emitters import EMITTER, emitters
from xlghg.common.arrays import group_by, shown_and_rest
from xlghg.common.names import fold
from xlghg.expression.nodes import Total
from xlghg.model import categories
from xlghg.model.ledger import Ledger
from xlghg.model.modules import STAGES
from xlghg.model.project import Project

MOST_GROUPS = 20
"""A breakdown shows this many groups and then "Other": thousands of formulas would stall Excel."""
NOT_GIVEN = "Not given"
NOT_SPLIT = "A4-A5 Not split between the two"
"""What A4-A5 is called beside A4 or A5, where it could be read as their sum."""
PHASES = {
    phase: frozenset(stage for stage in STAGES if stage.startswith(letter))
    for phase, letter in (("construction", "A"), ("operation", "B"), ("decommissioning", "C"))
}
"""The stages in each phase."""
LIFE_STAGES = {
    "upfront": "Upfront, A0 to A5",
    "use": "Use, B1 to B7",
    "end_of_life": "End of life, C1 to C4",
}
"""The key and the label of each phase's subtotal."""

_APART = {
    "module D": "Module D credits and loads",
    "biogenic": "Biogenic CO2",
    "land": "Land: emissions less removals",
}


@dataclass(frozen=True)
class Totals:
    ledger: Ledger
    period: dict[str, Any]
    """The criteria that pick the year reported, where each year is an inventory of its own."""
    total: Total
    breakdowns: dict[str, list[Total]]
    """By tag, for those of the method's that the lines have."""
    by_evidence: list[Total]
    apart: dict[str, Total]
    """By account: never part of the total."""
    scope_2: dict[str, Total]
    """By "location" and "market", of which one is in the total; empty with no scope 2."""

    @property
    def year(self) -> int | None:
        """The reporting year of the headline, where each year is an inventory of its own."""
        return self.period["year"][0] if self.period else None

    @cached_property
    def by_source(self) -> list[Total]:
        """By what emits, whichever tab its rows are on."""
        return breakdown(self.ledger, EMITTER, self.period)

    @cached_property
    def life_stages(self) -> dict[str, Total]:
        """By the keys of LIFE_STAGES, for those that have lines."""
        subtotals = zip(LIFE_STAGES, self.by_phase(LIFE_STAGES.values()), strict=True)
        return {key: subtotal for key, subtotal in subtotals if subtotal.parts}

    def by_phase(self, labels: Iterable[str]) -> list[Total]:
        """Return the subtotal of each of PHASES, under these labels."""
        pairs = zip(labels, PHASES.values(), strict=True)
        return [self.ledger.total(label, stage=stages, **self.period) for label, stages in pairs]

    @cached_property
    def sums(self) -> dict[str, dict[str, float]]:
        """The total by each tag that the lines have, with no groups merged into "Other"."""
        found = {}
        has_modules = any(lines.rows.has("module") for lines in self.ledger.blocks)
        modules = ["module"] if has_modules else []
        for tag in dict.fromkeys(["sheet", *self.breakdowns, *modules, "scope"]):
            sums = keyed_sums(self.ledger, tag, self.period)
            if tag != "scope" or (sums and NOT_GIVEN not in sums):
                found[tag] = sums
        return found


def period_of(project: Project, ledger: Ledger) -> dict[str, Any]:
    """Return the criteria that pick the year reported, where each year is an inventory."""
    years = ledger.years if project.method.yearly else []
    chosen = project.settings.get("reporting_year") if project.method.yearly else None
    # A Reporting year that no row is of has been reported as an error.
    year = chosen if chosen in years or not years else max(inventory_years(ledger))
    return {"year": (year, None)} if year else {}


def inventory_years(ledger: Ledger) -> list[int]:
    """Return the years in order, without a last one that is only the day on which bills end."""
    years = ledger.years
    last = ledger.chosen(year=years[-1:])
    if years[1:] and ledger.are_split(last):
        is_one_day = (ledger["start"][last] == ledger["end"][last]).all()
        return years[:-1] if is_one_day else years
    return years


def totals(project: Project, ledger: Ledger) -> Totals:
    period = period_of(project, ledger)
    ledger.add_column(EMITTER, emitters(ledger))
    return Totals(
        ledger,
        period,
        ledger.total("Total", **period),
        {
            tag: breakdown(ledger, tag, period)
            for tag in project.method.breakdowns
            if tag == "module" or any(_sums(ledger, tag, period))
        },
        breakdown(ledger, "evidence", period),
        {
            account: ledger.total(label, account, **period)
            for account, label in _APART.items()
            if ledger.chosen(account=account, **period).any()
        },
        scope_2_totals(ledger, period),
    )


def scope_2_totals(ledger: Ledger, period: dict[str, Any]) -> dict[str, Total]:
    both = {**period, "account": ("inventory", "other scope 2"), "scope": 2}
    return {
        method: ledger.total(f"Scope 2, {method}-based", scope_2=(None, method), **both)
        for method in ("location", "market")
        if ledger.chosen(**both).any()
    }


def breakdown(
    ledger: Ledger, tag: str, criteria: dict[str, Any], most: int = MOST_GROUPS
) -> list[Total]:
    """Return the inventory by a tag: modules and scopes in their order, the rest largest first."""
    values, column = list(_sums(ledger, tag, criteria)), _column(tag)
    shown, rest = shown_and_rest(values, most)
    groups = [(_label(tag, value, values), value) for value in shown]
    if rest:
        groups.append(("Other", rest))
    return [ledger.total(label, **{**criteria, column: wanted}) for label, wanted in groups]


def spellings(
    ledger: Ledger, tag: str, criteria: dict[str, Any], most: int = MOST_GROUPS
) -> dict[str, list[Any]]:
    """Return the values of a free-text tag in groups that fold alike, largest first."""
    sums = ledger.sums(tag, **criteria)
    alike = group_by(sums, lambda value: fold(value or NOT_GIVEN))
    groups = sorted(alike.values(), key=lambda values: -abs(sum(sums[value] for value in values)))
    shown, rest = shown_and_rest(groups, most)
    others = {"All others": [value for values in rest for value in values]} if rest else {}
    return {values[0] or NOT_GIVEN: values for values in shown} | others


def keyed_sums(ledger: Ledger, tag: str, criteria: dict[str, Any]) -> dict[str, float]:
    """Return the inventory by a tag, under the keys that the JSON gives."""
    blank = "none" if tag == "category" else NOT_GIVEN
    return {str(key or blank): tonnes for key, tonnes in _sums(ledger, tag, criteria).items()}


def _sums(ledger: Ledger, tag: str, criteria: dict[str, Any]) -> dict[Any, float]:
    sums = ledger.sums(_column(tag), **criteria)
    if tag == "module":
        # By its last module, so that A4-A5 does not stand over A5 as if it held it.
        order = sorted(STAGES, key=lambda stage: (stage[-2:], len(stage)))
        return {stage: sums[stage] for stage in order if stage in sums}
    if tag in ("scope", "category", "year"):
        return dict(sorted(sums.items(), key=lambda item: int(item[0] or 0)))
    return dict(sorted(sums.items(), key=lambda item: -item[1]))


def _column(tag: str) -> str:
    return "stage" if tag == "module" else tag


def _label(tag: str, value: Any, beside: Sequence[Any]) -> str:
    if tag == "category":
        return categories.label(value) if value else "In no category of scope 3"
    if value is None:
        return NOT_GIVEN
    if tag == "module":
        is_unclear = value == "A4-A5" and ("A4" in beside or "A5" in beside)
        return NOT_SPLIT if is_unclear else f"{value} {STAGES[value]}"
    return (
        f"Scope {value}" if tag == "scope" else value.title() if tag == "evidence" else str(value)
    )
