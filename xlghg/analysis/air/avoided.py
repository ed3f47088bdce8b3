"""What the project's electricity avoids on a US grid: BOEM 2021-046, Appendix A, equation 1."""

from collections.abc import Mapping
from typing import NamedTuple

from xlghg.analysis.generation import Generation
from xlghg.expression import Expr, Named
from xlghg.library.air import POLLUTANTS, avert
from xlghg.library.factor import FactorError
from xlghg.model.project import Project
from xlghg.model.quantity import Quantity
from xlghg.model.rows import RowError, Rows


class Avoided(NamedTuple):
    region: str
    year: int
    pounds: Mapping[str, Expr]
    """By pollutant, over the lifetime."""

    def in_unit(self, unit: str) -> dict[str, Expr]:
        """Return each pollutant as the guide shows it, which is negative."""
        return {
            pollutant: Named(f"{pollutant}, avoided", -Quantity.of(pounds, "lb").to(unit), unit)
            for pollutant, pounds in self.pounds.items()
        }


def avoided(project: Project, generation: Generation | None) -> Avoided | None:
    settings, region = project.settings, None
    with settings.reporting():
        region = _region(settings)
    if region is None:
        if generation and project.method.country == "US" and not settings.has("zip_code"):
            cause = "With no AVERT region or ZIP code, no avoided emissions are worked out."
            settings.report("note", "avert_region", cause)
        return None
    if generation is None:
        cause = "The project has no yield, so no avoided emissions are worked out."
        key = "avert_region" if settings.has("avert_region") else "zip_code"
        settings.report("warning", key, cause, "Enter Capacity and Capacity factor.")
        return None
    year = int(settings.get("avert_year"))
    rates = avert.rates(region, year)
    if rates.provisional:
        cause = f"EPA's rates for {year} are a provisional draft."
        settings.report("warning", "avert_year", cause, "Choose an earlier year for final ones.")
    pounds = {p: generation.lifetime_mwh * project.cited(rates.factors[p]) for p in POLLUTANTS}
    return Avoided(region, year, pounds)


def _region(settings: Rows) -> str | None:
    """Return the region chosen, else the only one that the ZIP code's state lies in."""
    chosen: str | None = settings.get("avert_region")
    if not settings.has("zip_code"):
        return chosen
    try:
        area = avert.area_of(settings.get("zip_code"))
    except FactorError as error:
        raise RowError("zip_code", error.cause, error.fix) from None
    where = f"This ZIP code is in {area.state} (eGRID subregion {area.subregion})"
    if not area.regions:
        raise RowError("zip_code", f"{where}, which AVERT does not cover.", "Clear it.")
    if chosen:
        if chosen not in area.regions:
            cause = f"{where}, no part of which is in the AVERT region {chosen}."
            settings.report("warning", "zip_code", cause, "The region is used: check them both.")
        return chosen
    region, *others = area.regions
    if others:
        shares = ", ".join(f"{name} ({share:g}%)" for name, share in area.regions.items())
        cause = f"{where}, and that state lies in several AVERT regions: {shares}."
        raise RowError("zip_code", cause, 'Which does the cable feed? Set "AVERT region" to it.')
    settings.assume("AVERT region", region, f"US EPA's tables. {where}")
    return region
