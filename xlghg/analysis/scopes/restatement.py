"""The base year, recalculated for the sites that have been acquired or disposed of since.

As in chapter 5 of the GHG Protocol Corporate Standard, a site that opens or closes restates
nothing. One that changes hands counts for the whole year or not at all.
"""

from typing import Any, NamedTuple

from xlghg.analysis.scopes.sites import Sites, at_sites
from xlghg.expression import Expr, Named, Word, add_up, greater, maximum, where
from xlghg.expression.nodes import Total
from xlghg.model.ledger import Ledger
from xlghg.model.project import Project
from xlghg.model.site_changes import ACQUIRED, DISPOSED

_DIGITS = 1e-9
"""A change of exactly the threshold reaches it, whatever the rounding."""


class Restatement(NamedTuple):
    ledger: Ledger
    year: int
    published: Named
    corrections: Named | None
    """What the rows give now, less the published figure, where that was typed in."""
    acquired: dict[str, Total]
    disposed: dict[str, Total]
    """Each site's emissions in the base year."""
    recalculated: Named
    change: Expr
    threshold: Expr
    is_due: Expr
    """1 if the change reaches the threshold, and else 0."""

    def tonnes(self, label: str, *, year: int, as_published: bool = False, **criteria: Any) -> Expr:
        """Return a year's emissions, restated if that is due and they are not `as_published`."""
        whole = self.ledger.total(label, year=year, **criteria)
        gone, gained = (
            self.ledger.total(
                f"{label}, at sites {how}", year=year, **at_sites(set(sites)), **criteria
            )
            for how, sites in ((DISPOSED, self.disposed), (ACQUIRED, self.acquired))
        )
        if as_published:
            return whole - gained if year == self.year and gained.parts else whole
        if year != self.year:
            return whole - where(self.is_due, gone, 0) if gone.parts else whole
        return whole - where(self.is_due, gone, gained)


def restatement(
    project: Project, ledger: Ledger, sites: Sites, base: int, reported: int, typed: Expr | None
) -> Restatement | None:
    """Return None where no site has changed hands and no published figure was `typed`."""
    years, settings = project.calendar.years, project.settings
    label, until = years.label(base), years.last_day(reported)
    acquired, disposed = (
        {
            site: ledger.total(f"{site}, {label}", year=base, **at_sites(site))
            for site in sorted(sites.changed(how, years.first_day(since), until))
        }
        for how, since in ((ACQUIRED, base + 1), (DISPOSED, base))
    )
    if reported <= base or not (typed or acquired or disposed):
        return None
    whole = ledger.total(f"Every row of {label}", year=base)
    then = whole - add_up(acquired.values()) if acquired else whole
    now = whole - add_up(disposed.values()) if disposed else whole
    published = Named(f"{label} as published", typed or then, "tCO2e")
    recalculated = Named(f"{label} as recalculated", now, "tCO2e")
    threshold, difference = settings.number("restatement_threshold"), recalculated - published
    return Restatement(
        ledger,
        base,
        published,
        Named("Later changes to data or factors", then - published, "tCO2e") if typed else None,
        acquired,
        disposed,
        recalculated,
        where(greater(published, 0), difference / published, Word("n/a")),
        threshold,
        Named(
            f"Whether {label} is restated",
            greater(maximum(difference, -difference), (threshold - _DIGITS) * published),
        ),
    )
