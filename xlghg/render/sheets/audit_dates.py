"""When each line of the audit takes place, in words."""

import numpy as np
from numpy.typing import NDArray

from xlghg.analysis.assessment import Case
from xlghg.model.lines import Lines
from xlghg.model.timing import Days, Replacements, Spans, Timing


def spans_in_words(case: Case) -> NDArray[np.object_] | None:
    """Return None where no row has a year or a date, and no line follows a pathway."""
    ledger, blocks = case.ledger, case.ledger.blocks
    if not any(lines.rows.when.given or lines.pathway or lines.own_timing for lines in blocks):
        return None
    texts = np.array([_shared(case, lines) for lines in blocks], dtype=object)[ledger.block]
    # An inventory's line is in one reporting year, and its working gives the days.
    dated = ~np.isnat(ledger["start"]) & (not case.project.method.yearly)
    texts[dated] = _between(ledger["start"][dated], ledger["end"][dated])
    for year in ledger.years:
        texts[(texts == "") & ledger.chosen(year=year)] = case.project.calendar.years.label(year)
    return texts


def _shared(case: Case, lines: Lines) -> str:
    """Return the years of lines that follow a phase, or nothing for those with their own."""
    timing = lines.timing
    if isinstance(timing, Spans) or case.project.method.yearly:
        return ""
    if isinstance(timing, Replacements):
        return _replaced(timing)
    return _years(timing) if timing.dated else timing.label.capitalize()


def _years(timing: Timing) -> str:
    first, last = timing.years[0], timing.years[-1]
    return str(first) if first == last else f"{first} to {last}"


def _replaced(timing: Replacements) -> str:
    start, life, count = float(timing.start), float(timing.service_life), int(float(timing.count))
    years = [str(int(round(start + life * number, 9))) for number in (1, 2, count)]
    text = ", ".join(years[:count]) if count <= 3 else f"{years[0]}, {years[1]} … {years[2]}"
    return "Never" if not count else text if timing.dated else f"Year {text}"


def _between(first: Days, last: Days) -> NDArray[np.object_]:
    """Spell whole years as "2030 to 2039", and other spans as "1 Mar 2031 to 30 Apr 2031"."""
    is_whole = (first == first.astype("datetime64[Y]")) & (
        last + 1 == (last + 1).astype("datetime64[Y]")
    )
    starts, ends = (
        np.where(is_whole, _spelt(d, "%Y"), _spelt(d, "%d %b %Y")) for d in (first, last)
    )
    return np.where(starts == ends, starts, starts + " to " + ends)


def _spelt(days: Days, form: str) -> NDArray[np.object_]:
    distinct, at = np.unique(days, return_inverse=True)
    return np.array([f"{day:{form}}".lstrip("0") for day in distinct.tolist()], dtype=object)[at]
