"""What each year covers, so that a source which one year lacks is never taken for a change.

A source is the rows of one kind of sheet in one scope and category, such as Spend in category 1.
"""

from collections.abc import Collection
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from xlghg.analysis.scopes.shortfalls import shortfalls
from xlghg.analysis.scopes.sites import Sites, at_sites
from xlghg.analysis.scopes.sources import gaps
from xlghg.common.arrays import Positions, combinations, grouped
from xlghg.common.problems import Level, Problem
from xlghg.inputs.schemas import schemas
from xlghg.model.ledger import TRUE_SITE, Ledger
from xlghg.model.project import Project
from xlghg.model.site_changes import ACQUIRED, CLOSED, DISPOSED, OPENED

NOT_ESTIMATED = "Not estimated"
_TAGS = ("year", "scope", "category", "kind", TRUE_SITE)
_AT_EVERY_SITE = ("electricity", "fuels")
"""A site that has these in one year should have them in all. Travel and top-ups come and go."""


class Source(NamedTuple):
    scope: int
    category: str | None
    kind: str

    def __str__(self) -> str:
        where = f"category {self.category}" if self.category else f"scope {self.scope}"
        return f"{schemas()[self.kind].title} in {where}"


class Lack(NamedTuple):
    """A source, a site, or a part of one source, for which a year has no figure."""

    source: Source | None
    site: str | None = None
    part: str = ""
    """Such as a fuel, or some months."""

    def __str__(self) -> str:
        if self.part:
            return f"{self.source} ({self.part})"
        if self.source and self.site:
            return f'{self.source} at "{self.site}"'
        return str(self.source) if self.source else f'The site "{self.site}"'


class _Entry(NamedTuple):
    """The lines of one source at one site in one year."""

    year: int
    source: Source
    site: str | None
    lines: Positions


class Coverage:
    def __init__(self, project: Project, ledger: Ledger, sites: Sites) -> None:
        self._project, self._ledger, self._sites = project, ledger, sites
        self._years = project.calendar.years
        self._tags: dict[tuple[int, int], dict[str, Any]] = {}
        self._found: dict[tuple[int, int], dict[Lack, Positions]] = {}

    def lacks(self, year: int, others: Collection[int]) -> dict[Lack, int]:
        """Return what other years have and this one lacks, each with a line that has it."""
        found: dict[Lack, int] = {}
        for other in sorted(others):
            for lack, lines in self._lacks(year, other).items():
                found.setdefault(lack, int(lines[0]))
        return found

    def is_lacking(self, year: int, others: Collection[int], **criteria: Any) -> bool:
        """Whether a year lacks any of the lines that meet the criteria in the other years."""
        chosen = self._ledger.chosen(**criteria)
        lacking = (lines for other in others for lines in self._lacks(year, other).values())
        return any(chosen[lines].any() for lines in lacking)

    def like_for_like(self, one: int, other: int) -> dict[str, Any]:
        """Return the criterion that keeps what both years cover. It is empty if that is all."""
        earlier, later = pair = min(one, other), max(one, other)
        if pair not in self._tags:
            gone = self._sites.changed(DISPOSED, last=self._years.last_day(later))
            apart = self._ledger.chosen(account="inventory", year=pair, **at_sites(gone))
            for lines in (*self._lacks(one, other).values(), *self._lacks(other, one).values()):
                apart[lines] = True
            tag = f"in both {earlier} and {later}"
            self._ledger.add_column(tag, ~apart)
            self._tags[pair] = {tag: True} if apart.any() else {}
        return self._tags[pair]

    def warn(self, reported: int, compared: Collection[int], since: int) -> None:
        """Warn of what the reported year lacks, and of what it has that years `since` lack."""
        earlier = sorted(year for year in self._by_year if since <= year < reported)
        pairs = [*((year, [reported]) for year in earlier), (reported, compared)]
        years_of: dict[Lack, tuple[int, list[int]]] = {}
        for year, others in pairs:
            for lack, line in self.lacks(year, others).items():
                years_of.setdefault(lack, (line, []))[1].append(year)
        for lack, (line, years) in years_of.items():
            lines = self._ledger.blocks[self._ledger.block[line]]
            # Well-to-tank and losses go with their fuel or electricity, which has its own warning.
            if lack.source and lack.source.category == "3" and lack.source.kind != "reported":
                continue
            when = " or ".join(map(self._years.label, years))
            level: Level = "note" if all(self._is_declared(lack, y) for y in years) else "warning"
            self._project.problems.add(
                Problem(
                    level,
                    lines.rows.place(None, int(self._ledger.offset[line])),
                    f"{lack} has no figure for {when}, so it is not estimated there. The change "
                    "is also given like for like, without it.",
                    self._fix(lack),
                )
            )

    def _fix(self, lack: Lack) -> str:
        if lack.site in self._sites.changed(ACQUIRED):
            return "To restate the earlier years, enter the site's rows from before you had it."
        if lack.part:
            return "Enter its rows, with 0 if there was none."
        if lack.site:
            return "Enter its rows, with 0 if there was none; or say on Sites when it came or went."
        return "Enter its rows, with 0 if there was none; or give it a Status on Reported."

    def _is_declared(self, lack: Lack, year: int) -> bool:
        declared = {(gap.scope, gap.category) for gap in gaps(self._project, year)}
        return lack.source is not None and not lack.site and lack.source[:2] in declared

    def _lacks(self, year: int, other: int) -> dict[Lack, Positions]:
        """Return how a year falls short of another, with the lines that cannot be compared."""
        if (year, other) not in self._found:
            parts: dict[Lack, list[Positions]] = {}
            for entry in (entry for entry in self._entries if entry.year == other != year):
                if lack := self._lack(year, entry):
                    parts.setdefault(lack, []).append(entry.lines)
            ours, theirs = self._comparable(year, other), self._comparable(other, year)
            for part, site, lines in shortfalls(self._ledger, ours, theirs):
                source = Source(*(self._ledger[tag][lines[0]] for tag in Source._fields))
                parts.setdefault(Lack(source, site, part), []).append(lines)
            self._found[year, other] = {lack: np.concatenate(own) for lack, own in parts.items()}
        return self._found[year, other]

    def _comparable(self, year: int, other: int) -> Positions:
        """Return a year's lines of the sources and sites that the other year has too."""
        own = [
            entry.lines
            for entry in self._entries
            if entry.year == year != other and entry.site not in self._absent[other]
            if not self._lack(other, entry)
        ]
        return np.sort(np.concatenate([np.empty(0, np.intp), *own]))

    def _lack(self, year: int, entry: _Entry) -> Lack | None:
        """Return how a year falls short of another year's entry, if it does."""
        own, (_, source, site, _) = self._by_year.get(year, {}), entry
        if site in self._absent[year]:
            return None
        if (lumped := self._lumped(source, year) or self._lumped(source, entry.year)) is not None:
            return None if any(each[: len(lumped)] == lumped for each in own) else Lack(source)
        if source not in own:
            return Lack(source)
        if site is None or site in own[source] or own[source] == {None}:
            return None
        if not any(site in sites for sites in own.values()):
            return Lack(None, site)
        return Lack(source, site) if source.kind in _AT_EVERY_SITE else None

    def _lumped(self, source: Source, year: int) -> tuple[Any, ...] | None:
        """Return the scope or category that a year has only as totals on Reported, if it does."""
        own = self._by_year.get(year, {})
        if {each[1:] for each in own if each.scope == source.scope} == {(None, "reported")}:
            return source[:1]
        return source[:2] if {s.kind for s in own if s[:2] == source[:2]} == {"reported"} else None

    @cached_property
    def _entries(self) -> list[_Entry]:
        ledger, entries = self._ledger, []
        counted = np.flatnonzero(ledger.chosen(account="inventory") & ~ledger.chosen(year=None))
        keys = combinations([ledger.codes(tag)[0][counted] for tag in _TAGS])
        for lines in grouped(counted, keys):
            year, scope, category, kind, site = (ledger[tag][lines[0]] for tag in _TAGS)
            entries.append(_Entry(year, Source(scope, category, kind), site, lines))
        return entries

    @cached_property
    def _by_year(self) -> dict[int, dict[Source, set[str | None]]]:
        found: dict[int, dict[Source, set[str | None]]] = {}
        for year, source, site, _ in self._entries:
            found.setdefault(year, {}).setdefault(source, set()).add(site)
        return found

    @cached_property
    def _absent(self) -> dict[int, set[str]]:
        """The sites that had not yet opened in each year, or had already gone."""
        sites, years = self._sites, self._years
        return {
            year: sites.changed(OPENED, first=years.first_day(year + 1))
            | sites.changed(CLOSED, last=years.last_day(year - 1))
            | sites.changed(DISPOSED, last=years.last_day(year - 1))
            for year in self._ledger.years
        }
