"""Travel to work, and homeworking on the other days. A survey's answers replace the model's.

Source: Natural Resources Wales, Evidence Report 303, section 4.6.7.
"""

from collections.abc import Iterator

from xlghg.common.names import fold
from xlghg.expression import Constant, Expr, greater, maximum, where
from xlghg.library import published
from xlghg.library.factor import Factor
from xlghg.model.blends import check_shares
from xlghg.model.factor_book import FactorBook
from xlghg.model.ledger import Ledger
from xlghg.model.lines import Lines, Posting
from xlghg.model.project import Project
from xlghg.model.quantity import Quantity
from xlghg.model.rows import Reported, RowError, Rows
from xlghg.model.sheets import Sheets, of_year
from xlghg.sources._amounts import every_year

_WEEK = Constant(5, "working days a week")
_UNPOWERED = ("walking", "walk", "on foot", "bicycle", "bike", "cycle", "cycling")
_NO_ENGINE = Constant(0, "t for each km with no engine")


def lines(rows: Rows, factors: FactorBook, settings: Rows, sheets: Sheets) -> Iterator[Lines]:
    """tCO2e = staff [FTE] × 2 legs × distance [km] × office days × factor [kg CO2e/km].

    A factor per vehicle-km is shared among the occupants. The days at home add staff [FTE] × the
    share of days at home × the homeworking factor [kg CO2e/FTE]. Source: section 4.6.7.
    """
    staff = rows.number("staff") * every_year(rows)
    working_days = _setting(settings, "working_days")
    office_days = _office_days(rows, working_days, settings)
    if office_days:
        km = staff * Constant(2, "legs") * rows.number("distance") * office_days
        if rows.has("mode"):
            yield from _travel(Posting(rows, "travel"), km, rows, factors, sheets)
        else:
            yield from _shared_out(rows, km, factors, sheets)
    if rows.has("home_days_a_week"):
        at_home = rows.number("home_days_a_week") / _WEEK
        _check_week(rows, at_home + office_days / working_days if office_days else at_home)
    else:
        at_home = maximum(1 - office_days / working_days, 0) if office_days else Constant(1)
    yield from _homeworking(rows, staff * at_home, working_days, factors, settings)


def check(project: Project, _: Ledger) -> None:
    years: dict[int | None, list[Rows]] = {}
    for row in project.each("mode_shares"):
        years.setdefault(row.get("year"), []).append(row)
    for rows in years.values():
        check_shares(rows[0], "The mode shares", sum(float(row.number("share")) for row in rows))


def _check_week(rows: Rows, share_of_week: Expr) -> None:
    """Refuse more days than a week has, given them as a share of the working week."""
    days = share_of_week * _WEEK
    cause, fix = "Office days and home days come to more than seven a week.", "Correct one of them."
    rows.report("error", "home_days_a_week", cause, fix, where=days.value > 7 + 1e-9)
    rows.require(7 + 1e-9 - days)


def _setting(settings: Rows, key: str) -> Expr:
    return settings.optional(key) or settings.cited(published.figure("commuting", key))


def _office_days(rows: Rows, working_days: Expr, settings: Rows) -> Expr | None:
    """Return the days in a full-time year; None for staff who never travel."""
    match rows.one_of("office_days_a_week", "office_days_a_year"):
        case "office_days_a_week":
            return working_days * rows.number("office_days_a_week") / _WEEK
        case "office_days_a_year":
            return rows.number("office_days_a_year")
    if rows.get("homeworker"):
        return None
    if rows.has("home_days_a_week"):
        return working_days * maximum(1 - rows.number("home_days_a_week") / _WEEK, 0)
    beyond = greater(rows.number("distance", to="miles"), _setting(settings, "far_commute"))
    near_days = working_days * _setting(settings, "near_office_days") / _WEEK
    return where(beyond, _setting(settings, "far_office_days"), near_days)


def _shared_out(rows: Rows, km: Expr, factors: FactorBook, sheets: Sheets) -> Iterator[Lines]:
    if not (shares := of_year(sheets.each("mode_shares"), rows)):
        cause = "Mode is blank, and no mode shares are given for the row's year."
        raise RowError("mode", cause, "Pick a mode, or fill in the Mode shares sheet.")
    for share in (share for share in shares if share.valid):
        with share.reporting():
            posting = Posting(rows, f"travel: {share.get('mode')}")
            yield from _travel(posting, km * share.number("share"), share, factors, sheets)


def _travel(
    posting: Posting, person_km: Expr, named: Rows, factors: FactorBook, sheets: Sheets
) -> Iterator[Lines]:
    """Post a distance by the mode and occupancy of `named`: the rows, or a mode share."""
    rows, name = posting.rows, named.get("mode")
    if fold(name) in _UNPOWERED and fold(name) not in sheets.by_name("factors"):
        distance = Quantity.of(person_km * rows.multiplier, "km")
        yield posting.direct(distance, distance.amount * _NO_ENGINE)
        return
    mode = factors.shared(named, "mode", factors.edition(rows))
    if mode.per("km"):
        distance = Quantity.of(person_km / named.number("occupancy"), "km")
    elif mode.per("passenger-km"):
        distance = Quantity.of(person_km, "passenger-km")
    else:
        cause = f'"{mode.name}" is not per km or per passenger-km.'
        raise RowError("mode", cause, "Pick a way to travel from the list.")
    yield from posting.post(distance, mode, "mode")


def _homeworking(
    rows: Rows, staff_years: Expr, working_days: Expr, factors: FactorBook, settings: Rows
) -> Iterator[Lines]:
    tags = {"heading": rows.get("heading") or "Homeworking"}
    factor = factors.alone(Factor(**vars(published.figure("commuting", "homeworker"))))
    if settings.get("homeworking_factor"):
        factor = factors.shared(settings, "homeworking_factor", factors.edition(rows))
    if factor.per("FTE"):
        amount = Quantity.of(staff_years, "FTE")
    elif factor.per("hours"):
        amount = Quantity.of(staff_years * working_days * settings.number("working_hours"), "hours")
    else:
        cause = f'"{factor.name}" is not for each FTE or each hour.'
        settings.report("error", "homeworking_factor", cause, "Give it in kg CO2e/FTE, for a year.")
        raise Reported
    return Posting(rows, "homeworking", tags=tags).post(amount, factor, "homeworker")
