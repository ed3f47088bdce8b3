"""Journeys, against a factor per vehicle-km or per passenger-km, and hotel nights."""

from collections.abc import Iterator

from xlghg.library import lookup
from xlghg.model.factor_book import FactorBook
from xlghg.model.lines import Lines, Posting
from xlghg.model.quantity import Quantity
from xlghg.model.rates import NamedFactor
from xlghg.model.rows import RowError, Rows
from xlghg.sources._amounts import bought


def lines(rows: Rows, factors: FactorBook) -> Iterator[Lines]:
    """tCO2e = distance [km] × trips × factor [kg CO2e/km].

    Against a factor per passenger-km it is also multiplied by Passengers. Source: the road traffic
    of the North Falls assessment, and the business travel of Natural Resources Wales' report.
    """
    mode = factors.of(rows, "mode")
    trip = bought(rows, "distance", mode)
    _check_haul(rows, trip, mode)
    distance = trip * rows.number("trips")
    if distance.is_in("km") and not mode.per("km") and mode.per("passenger-km"):
        if distance.unit.is_per_vehicle and not rows.has("passengers"):
            cause = f'"{mode.name}" is per passenger, and the distance is a whole vehicle\'s.'
            fix = 'Fill in "Passengers", or pick a factor per vehicle-km.'
            raise RowError("unit" if rows.has("unit") else "distance", cause, fix)
        distance = Quantity.of(distance.to("km") * rows.number("passengers"), "passenger-km")
    elif rows.has("passengers"):
        cause = f'Passengers is not used: "{mode.name}" is taken for each {distance.unit}.'
        rows.report("note", "passengers", cause)
    return Posting(rows).post(distance, mode, "mode")


def _check_haul(rows: Rows, trip: Quantity, mode: NamedFactor) -> None:
    """Warn of a trip too long or short for its factor. With no Trips, it may be a year's total."""
    usual = rows.has("trips") and trip.is_in("km") and lookup.usual_trip_km(mode.rates[0].factor)
    if not usual:
        return
    km, (shortest, longest) = trip.to("km").value, usual

    def cause(position: int) -> str:
        length = rows.at(km, position)
        too = "long" if length > longest else "short"
        return f'One trip of {length:,.0f} km is too {too} for "{mode.name}".'

    fix = "Pick the haul that fits, or enter one way's distance and count each way under Trips."
    misfits = (km > longest) | ((km > 0) & (km < shortest))
    rows.report("warning", "distance", cause, fix, where=misfits)
