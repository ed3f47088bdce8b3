"""Emissions in each calendar year, and the peaks that a permit asks for."""

from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

import numpy as np

from xlghg.analysis.air.emissions import Amounts, Emissions, Group
from xlghg.analysis.yearly import Yearly
from xlghg.common.arrays import first_peak
from xlghg.common.problems import listed
from xlghg.expression import ONE, add_up
from xlghg.model.project import Project

_MONTHS = 12
_BORROWED = ("Preconstruction", "construction")
"""With no dates of its own, preconstruction takes those of construction: too rough for a peak."""


class RollingPeak(NamedTuple):
    """The twelve consecutive calendar months with the most, as last run."""

    first_month: date
    amount: float


class AirYears(NamedTuple):
    """The pollutants, divided among the years as the project's other emissions are."""

    emissions: Emissions
    years: range

    def amounts(self) -> dict[str, dict[int, Amounts]]:
        """Return each pollutant in each year."""
        found: dict[str, dict[int, Amounts]] = {}
        for pollutant in self.emissions.pollutants:
            zones = {zone: self._divided(pollutant, zone) for zone in self.emissions.zones}
            found[pollutant] = {
                year: {
                    zone: add_up(
                        self.emissions.in_unit(tonnes, group)
                        for group, yearly in groups
                        if (tonnes := yearly.between(year, year))
                    )
                    for zone, groups in zones.items()
                }
                for year in self.years
            }
        return found

    def rolling_peak(self, pollutant: str, zone: str) -> RollingPeak:
        """Return the first of the runs of twelve months with the most."""
        first, after = (
            np.datetime64(str(year), "M") for year in (self.years.start, self.years.stop)
        )
        months = np.arange(first, after)
        monthly = np.zeros(len(months))
        for group, yearly in self._divided(pollutant, zone):
            monthly += yearly.by_month(months) * float(self.emissions.in_unit(ONE, group))
        sums = np.convolve(monthly, np.ones(_MONTHS), "valid")
        peak = first_peak(sums)
        return RollingPeak(months[peak].item(), float(sums[peak]))

    def _divided(self, pollutant: str, zone: str) -> list[tuple[Group, Yearly]]:
        emissions = self.emissions
        return [
            (group, Yearly(emissions.ledger, emissions.tonnes(group, pollutant, zone)))
            for group in emissions.groups
        ]


def peak_year(by_year: Mapping[int, Amounts], zone: str) -> int:
    """Return the first of the years with the most."""
    return list(by_year)[first_peak([float(amounts[zone]) for amounts in by_year.values()])]


def air_years(project: Project, emissions: Emissions) -> range | None:
    """Return None unless every line has its date: a peak among only some would mislead."""
    divided = [
        (group, Yearly(emissions.ledger, emissions.tonnes(group, pollutant, "total")))
        for group in emissions.groups
        for pollutant in emissions.values("substance", group)
    ]
    timings = [(group.phase, timing) for group, yearly in divided for timing in yearly.timings]
    lacking = [
        phase
        for phase, timing in timings
        if timing.assumed or not timing.dated or (phase, timing.label) == _BORROWED
    ]
    if lacking:
        phases = listed(dict.fromkeys(lacking), "and")
        project.settings.report(
            "note",
            f"{lacking[0].lower()}_start",
            f"There is no peak year for pollutants without the dates of {phases}.",
            "Enter each phase's start and end, or each row's dates.",
        )
        return None
    # The lifetime decides how many years there are, which no formula can follow.
    for _, timing in timings:
        project.settings.freeze(timing.start, timing.length)
    reached = {year for _, yearly in divided for year in yearly.years}
    return range(min(reached), max(reached) + 1) if reached else None
