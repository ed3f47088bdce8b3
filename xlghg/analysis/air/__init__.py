"""Air pollutants by where and when they are emitted, as BOEM's tool reports them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from xlghg.analysis.air.avoided import Avoided, avoided
from xlghg.analysis.air.emissions import PHASES, Amounts, Emissions, Group
from xlghg.analysis.air.years import AirYears, RollingPeak, air_years
from xlghg.analysis.generation import Generation
from xlghg.analysis.totals import Totals
from xlghg.common.problems import Place, listed
from xlghg.expression import Expr
from xlghg.library.air import POLLUTANTS
from xlghg.model.project import Project

AVOIDED = "Avoided emissions"


class Entry(NamedTuple):
    """A row of a report. None stands for every phase, source or type."""

    phase: str | None
    source: str | None
    type: str | None
    pollutant: str
    emitted: Amounts
    """Empty on a row of avoided emissions alone."""
    avoided: Expr | None
    """Negative."""

    @property
    def net(self) -> Expr:
        if self.emitted and self.avoided:
            return self.emitted["total"] + self.avoided
        return self.avoided or self.emitted["total"]


@dataclass(frozen=True)
class Air:
    """Figures are in `emissions.unit`, over the whole life. Each report is made when asked for."""

    emissions: Emissions
    avoided: Avoided | None
    years: range | None
    """The calendar years of the emissions, if every line has a date."""

    @cached_property
    def by_pollutant(self) -> list[Entry]:
        return self._entries(self.emissions.groups, None, None, None, avoids=True)

    @cached_property
    def by_year(self) -> Mapping[str, Mapping[int, Amounts]]:
        """Each pollutant in each calendar year; empty unless every line has a date."""
        return AirYears(self.emissions, self.years).amounts() if self.years else {}

    @cached_property
    def rolling_peaks(self) -> Mapping[str, Mapping[str, RollingPeak]]:
        """Each pollutant's worst twelve months in each zone; empty as `by_year` is."""
        if not self.years:
            return {}
        years, zones = AirYears(self.emissions, self.years), self.emissions.zones
        return {
            p: {zone: years.rolling_peak(p, zone) for zone in zones}
            for p in self.emissions.pollutants
        }

    @cached_property
    def reports(self) -> dict[str, list[Entry]]:
        """The guide's four reports, by title."""
        return {
            "By pollutant": self.by_pollutant,
            "By phase": list(self._by_phase()),
            "By source": list(self._by_source(typed=False)),
            "By type": list(self._by_source(typed=True)),
        }

    def in_unit(self, unit: str) -> "Air":
        if unit == self.emissions.unit:
            return self
        return replace(self, emissions=Emissions(self.emissions.ledger, unit))

    def _by_phase(self) -> Iterator[Entry]:
        for phase in PHASES:
            groups = [group for group in self.emissions.groups if group.phase == phase]
            avoids = phase == "Operation" and bool(self.avoided)
            if groups or avoids:
                yield from self._entries(groups, phase, None, None, avoids=avoids)

    def _by_source(self, *, typed: bool) -> Iterator[Entry]:
        for phase in PHASES:
            for group in (group for group in self.emissions.groups if group.phase == phase):
                for part in self.emissions.by_type(group) if typed else [group]:
                    yield from self._entries([part], phase, part.source, part.detail, avoids=False)
            for pollutant, amount in self._avoided.items() if phase == "Operation" else ():
                yield Entry(phase, AVOIDED, AVOIDED if typed else None, pollutant, {}, amount)

    def _entries(self, groups: list[Group], *labels: str | None, avoids: bool) -> list[Entry]:
        phase, source, kind = labels
        saved = self._avoided if avoids else {}
        return [
            Entry(phase, source, kind, p, self.emissions.of(groups, p), saved.get(p))
            for p in self.emissions.pollutants
        ]

    @cached_property
    def _avoided(self) -> dict[str, Expr]:
        return self.avoided.in_unit(self.emissions.unit) if self.avoided else {}


def air(project: Project, totals: Totals, generation: Generation | None) -> Air | None:
    settings = project.settings
    if not settings.get("pollutants"):
        for key in filter(settings.has, ("avert_region", "zip_code")):
            cause = "This is used only for the report of air pollutants, which is off."
            settings.report("note", key, cause, 'Set "Pollutants" to yes to get it.')
        return None
    emissions = Emissions(totals.ledger, settings.get("air_unit") or "tonnes")
    _note_what_is_left_out(project, emissions)
    return Air(emissions, avoided(project, generation), air_years(project, emissions))


def _note_what_is_left_out(project: Project, emissions: Emissions) -> None:
    ledger = emissions.ledger
    others = [kind for kind in ledger.codes("kind")[1] if kind not in emissions.kinds]
    if sheets := ledger.sums("sheet", kind=others):
        cause = f"GHG Air leaves out {listed(sheets, 'and')}, for want of factors for pollutants."
        project.problems.note(Place(), cause)
    if own := emissions.pollutants[len(POLLUTANTS) :]:
        cause = (
            f"GHG Air has {listed(own, 'and')} only for the rows whose own factors give a figure."
        )
        project.problems.note(Place(), cause)
