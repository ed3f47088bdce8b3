"""When a project's rows take place, and for how many years a yearly amount counts."""

import numpy as np

from xlghg.expression import Constant
from xlghg.model.modules import phase_of
from xlghg.model.phases import Phases
from xlghg.model.row_dates import Given, RowDates
from xlghg.model.rows import Rows
from xlghg.model.timing import Clock, Days, Spans, Timing, in_years, years_between
from xlghg.model.when import When

_BY_AGE = ("soil_carbon_before", "species")
"""Soil that changes and trees that grow go on doing so after the phase in which they began."""


def module_of(rows: Rows) -> str:
    """Return the rows' module, or that of their sheet."""
    if _is_fleet(rows):
        return "B2-B4"
    return str(rows.get("module") or rows.table.schema.spec.get("x-module", "A5"))


def is_rate(rows: Rows) -> bool:
    """Whether the rows give a yearly rate whatever their Basis, as a leak rate does."""
    has_rate = any(map(rows.has, rows.table.schema.spec.get("x-yearly", ())))
    return _is_fleet(rows) or (has_rate and not rows.has("top_up"))


def outlasts_phase(rows: Rows) -> bool:
    return any(map(rows.has, _BY_AGE))


def _is_fleet(rows: Rows) -> bool:
    """Whether the rows are Design's estimate of the vessels for each year of operation."""
    return rows.has("assembly") and rows.get("assembly") == "O&M"


def in_project(rows: Rows, dates: RowDates, phases: Phases, *, follows_lifetime: bool) -> When:
    """Return when a project's rows take place: by their own dates, else in their phase.

    `follows_lifetime` says that rows with no End share one Start, so that formulas can work out
    their years from the lifetime.
    """
    given, module = Given(dates.given[rows.positions[0]]), module_of(rows)
    phase = "operation" if is_rate(rows) and not rows.has("module") else phase_of(module)
    when = When(phases.phase, phase, None, given)
    first, last = dates.first[rows.positions], dates.last[rows.positions]
    is_yearly = is_rate(rows) or rows.is_per_year
    # What comes every year, and has no phase of its own, is taken to come in operation.
    is_adrift = is_yearly and (not rows.has("module") or module == "D")
    around = phases.phase("operation" if is_adrift else phase)

    if given == Given.START_AND_END:
        if not (np.isnat(first[0]) or np.isnat(last[0])):
            spans = Spans.of(first, last, Clock.YEARS if is_yearly else Clock.DAYS)
            duration = Constant(years_between(first, last + 1), "years")
            return when._replace(timing=spans, first=first, last=last, duration=duration)
        if around.dated and np.isnat(first[0]):
            return _until(rows, when, around, last)
        if around.dated:
            is_live = follows_lifetime and around is phases.operation
            return _since(rows, when, around, first, phases if is_live else None)
        first = last = np.fmin(first, last)
    if not is_yearly:
        if not given:
            return when
        return when._replace(timing=Spans.of(first, last, Clock.DAYS), first=first, last=last)
    is_of_phase = phase != "operation" and not (given or is_adrift or outlasts_phase(rows))
    if is_of_phase and (dated := phases.as_dated(phase)):
        return when._replace(duration=Constant(float(dated.length), f"years of {phase}"))
    return when._replace(timing=phases.operation) if phases.operation.dated or given else when


def _until(rows: Rows, when: When, phase: Timing, last: Days) -> When:
    """Fill in a blank Start from the rows' phase."""
    rows.freeze(phase.start)
    begins = float(phase.start)
    first = np.full(len(rows), _day_of(begins))
    length = years_between(first, last + 1)
    spans = Spans(first, last, Clock.YEARS, np.full(len(rows), begins), begins + length)
    return _spanning(when, spans, last)


def _since(rows: Rows, when: When, phase: Timing, first: Days, live: Phases | None) -> When:
    """Fill in a blank End from the rows' phase."""
    begins = float(phase.start)
    starts = begins + years_between(_day_of(begins), first)
    ends = np.full(len(rows), begins + float(phase.length))
    last = np.full(len(rows), _day_of(ends[0]) - 1)
    if live and starts[0] < ends[0]:
        rest = live.rest_of_operation(first[0], round(starts[0], 12))
        return when._replace(timing=rest, first=first, last=last, duration=rest.length)
    rows.freeze(phase.start, phase.length)
    return _spanning(when, Spans(first, last, Clock.YEARS, starts.round(12), ends), first)


def _spanning(when: When, spans: Spans, typed: Days) -> When:
    """Where the one typed date is outside the phase, a row lasts no years, and has that day."""
    length = (spans.ends - spans.starts).round(12)
    empty = ~(length > 0)
    spans = Spans(
        np.where(empty, typed, spans.first),
        np.where(empty, typed, spans.last),
        Clock.YEARS,
        np.where(empty, in_years(typed), spans.starts),
        np.where(empty, in_years(typed + 1), spans.ends),
    )
    duration = Constant(np.where(empty, 0, length), "years")
    return when._replace(timing=spans, first=spans.first, last=spans.last, duration=duration)


def _day_of(moment: float) -> np.datetime64:
    """Return the day that starts nearest to a moment."""
    year = np.datetime64(int(np.nan_to_num(moment, nan=1970)) - 1970, "Y")
    opens, closes = year.astype("datetime64[D]"), (year + 1).astype("datetime64[D]")
    days = round(np.nan_to_num(moment % 1) * (closes - opens).astype(np.int64))
    return np.datetime64(opens + days)
