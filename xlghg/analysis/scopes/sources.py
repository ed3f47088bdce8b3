"""The rows of the inventory's table. A nil figure and a missing one are never the same."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlghg.analysis.totals import spellings
from xlghg.common.problems import Place
from xlghg.expression.nodes import Total
from xlghg.model.categories import CATEGORIES, label
from xlghg.model.ledger import Ledger
from xlghg.model.lines import Posting
from xlghg.model.project import Project

NOTHING_ENTERED = "Not estimated: nothing entered"


class Source(NamedTuple):
    label: str
    status: str
    """How the figure came about, or why there is none."""
    tonnes: Total | None = None
    reported: Total | None = None
    """The part that was entered as a result."""
    headings: Sequence["Source"] = ()
    """A category's parts, under the organisation's own headings."""


class Gap(NamedTuple):
    """A source that is declared to have no figure."""

    description: str
    scope: int | None
    category: str | None
    status: str
    notes: str | None
    place: Place


def gaps(project: Project, year: int | None) -> list[Gap]:
    found = []
    for row in project.each_valid("reported"):
        if row.has("status") and row.get("year") in (None, year or row.get("year")):
            tag, hidden = Posting(row).tag, row.get("confidential")
            description = "Confidential" if hidden else row.get("description")
            status, notes = row.get("status").capitalize(), None if hidden else row.get("notes")
            found.append(
                Gap(description, tag("scope"), tag("category"), status, notes, row.place("status"))
            )
    return found


def by_heading(ledger: Ledger, criteria: dict[str, Any]) -> list[Source]:
    return [
        _source(ledger, heading, {**criteria, "heading": values})
        for heading, values in spellings(ledger, "heading", criteria).items()
    ]


def by_category(ledger: Ledger, period: dict[str, Any], missing: Sequence[Gap]) -> list[Source]:
    found = []
    for category in (*CATEGORIES, None):
        criteria = {**period, "scope": 3, "category": category}
        name = label(category) if category else "No category given"
        if ledger.chosen(account="inventory", **criteria).any():
            source = _source(ledger, name, criteria)
            found.append(source._replace(headings=by_heading(ledger, criteria)))
        elif category:
            declared = dict.fromkeys(gap.status for gap in missing if gap.category == category)
            found.append(Source(name, "; ".join(declared) or NOTHING_ENTERED))
    return found


def evidence_of(ledger: Ledger, criteria: dict[str, Any]) -> str:
    """Say whether some lines are calculated, or only reported."""
    kinds = ledger.sums("evidence", **criteria)
    if "reported" not in kinds:
        return "Calculated"
    return "Partly reported" if len(kinds) > 1 else "Reported, not calculated"


def _source(ledger: Ledger, name: str, criteria: dict[str, Any]) -> Source:
    reported = ledger.total(f"{name}, reported", evidence="reported", **criteria)
    tonnes = ledger.total(name, **criteria)
    return Source(name, evidence_of(ledger, criteria), tonnes, reported if reported.parts else None)
