"""The sites that an organisation has gained and lost."""

from collections.abc import Collection
from datetime import date
from typing import Any, NamedTuple

from xlghg.common.names import closest, fold
from xlghg.common.problems import did_you_mean
from xlghg.model.ledger import TRUE_SITE, Ledger
from xlghg.model.project import Project
from xlghg.model.site_changes import SiteChange, site_changes


class Sites(NamedTuple):
    changes: list[tuple[str, SiteChange]]
    """Each change, after the site's name as the ledger spells it."""
    abroad: set[str] | None
    """The sites outside the UK, or None if the workbook does not say."""

    def in_the_uk(self, ledger: Ledger) -> dict[str, Any]:
        """Return the criterion that keeps the lines of the sites at home, and those of no site."""
        ledger.add_column("in the UK", ~ledger.chosen(**at_sites(self.abroad or ())))
        return {"in the UK": True}

    def changed(self, how: str, first: date = date.min, last: date = date.max) -> set[str]:
        """Return the sites that changed in this way on one of some days."""
        return {site for site, c in self.changes if c.how == how and first <= c.day <= last}


def at_sites(sites: str | Collection[str]) -> dict[str, Any]:
    """Return the criterion that picks the lines of some sites."""
    return {TRUE_SITE: sites}


def read_sites(project: Project, ledger: Ledger) -> Sites:
    rows = project.each_valid("sites")
    spelt = {fold(site): site for site in ledger.codes(TRUE_SITE)[1] if site} if rows else {}
    for row in rows:
        if fold(name := row.get("site")) not in spelt:
            fix = did_you_mean(closest(name, spelt.values(), 1), "Enter its rows, with this Site.")
            row.report("warning", "site", f'No row is of "{name}", so this changes nothing.', fix)
    named = {row: spelt.get(fold(row.get("site")), row.get("site")) for row in rows}
    is_stated = any(row.has("outside_uk") for row in rows)
    return Sites(
        [(named[change.row], change) for change in site_changes(rows)],
        {site for row, site in named.items() if row.get("outside_uk")} if is_stated else None,
    )
