"""The time that it takes to pay a debt of emissions back."""

from collections.abc import Sequence
from typing import NamedTuple

from xlghg.expression import Constant, Expr, Named, Word, add_up, floor, greater, maximum, where

NEVER = Word("Never")
DAYS_IN_A_YEAR = Constant(365, "days a year")
DAYS_IN_A_MONTH = Constant(30.42, "days a month")


class Interval(NamedTuple):
    """Each is infinite, and shown as "Never", if the lifetime ends first."""

    years: Named
    days: Named
    """Whole, with a half rounded up."""
    months: Named
    """From the unrounded days."""
    steps: Sequence[tuple[Named, Named]] = ()
    """Where the rate changes: what is left to pay after each year, and the time taken in it."""


def steady(label: str, debt: Expr, gain_a_year: Expr, lifetime: Expr) -> Interval:
    never = greater(debt, maximum(0, gain_a_year * lifetime))
    return _interval(label, never, where(greater(debt, 0), debt / gain_a_year, 0))


def year_by_year(label: str, debt: Expr, years: Sequence[tuple[Expr, Expr]]) -> Interval:
    """Return the time until the debt is first paid, given each year's length and gain."""
    steps, before = [], debt
    for number, (length, gain) in enumerate(years, 1):
        owing = greater(before, 0)
        left = Named(
            f"{label}: left after year {number}", where(owing, maximum(0, before - gain), 0)
        )
        part = where(greater(left, 0), length, where(owing, length * before / gain, 0))
        steps.append((left, Named(f"{label}: time in year {number}", part, "years")))
        before = left
    return _interval(label, greater(before, 0), add_up(time for _, time in steps), steps)


def _interval(
    label: str, never: Expr, time: Expr, steps: Sequence[tuple[Named, Named]] = ()
) -> Interval:
    years = Named(label, where(never, NEVER, time), "years")
    days = years * DAYS_IN_A_YEAR
    return Interval(
        years,
        Named(label, where(never, NEVER, floor(days + 0.5)), "days"),
        Named(label, where(never, NEVER, days / DAYS_IN_A_MONTH), "months"),
        steps,
    )
