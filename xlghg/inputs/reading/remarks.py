"""Text that stands alone in its row: a heading or a footnote, or else a row left unfinished."""

import re
from collections.abc import Iterator, Mapping
from functools import cache, cached_property

import numpy as np

from xlghg.common.names import fold
from xlghg.common.problems import Problem
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.amounts import Amounts
from xlghg.inputs.reading.cells import text_of
from xlghg.inputs.reading.findings import quoted
from xlghg.inputs.reading.recaps import SUMMARY
from xlghg.inputs.reading.sections import mentions_phase
from xlghg.inputs.reading.totals import TOTALS

HEADINGS = "Headings and remarks"
FOOTNOTE = regex(r"[*†#¹²³]|(?:table|notes?|page|nb|sources?|end of)\b", re.IGNORECASE)
_SENTENCE = regex(r"[^:]{1,30}:|(?:\S+ ){6}")
_SUPERSEDED = regex(
    r"\b(?:superseded|obsolete|do not use|not (?:used|included|in scope))\b"
    r"|^(?:previous|old|earlier) (?:rev|version|issue|figures|design|estimate)|^exclu(?:ded|sions)"
)
_SECTION_NUMBER = regex(r"[A-Z]\.?|[0-9]+\.0?")


def is_prose(text: str) -> bool:
    """Whether it reads as a sentence or a title, and not as the name of a thing."""
    return bool(_SENTENCE.match(text) or SUMMARY.search(fold(text)))


class Remarks:
    """Reports the lone texts of a table, once its other rows have been sorted."""

    def __init__(
        self, amounts: Amounts, lone: Mapping[int, tuple[int, str]], reasons: Mapping[int, str]
    ) -> None:
        """`lone` has each one's column and text, and `reasons` why rows are out, by position."""
        self._amounts, self._frame = amounts, amounts.frame
        self._lone, self._reasons = lone, reasons
        self._share_filled = cache(amounts.share_filled)
        self._data = np.flatnonzero(amounts.is_data)

    def problems(self) -> Iterator[Problem]:
        frame = self._frame
        for position, (at, text) in self._lone.items():
            place = frame.place(at, int(frame.rows[position]))
            cause = f"{quoted(text)} stands alone, so it is taken for a heading or a remark."
            if mentions_phase(self._amounts.schema, text) and "module" not in frame.keys:
                fix = 'To set the module of the rows below, write it as "Module: B2-B4".'
                yield Problem("warning", place, cause, fix)
            elif _SUPERSEDED.search(fold(text)) and self._amounts.is_data[position:].any():
                cause = f"{quoted(text)} is taken for a heading, and the rows below it are counted."
                fix = 'If they should not be, move them, or enter "no" in a column headed Include.'
                yield Problem("warning", place, cause, fix)
            elif self._could_name_a_row(position, at, text) and not self._is_heading(position):
                cause = f"{cause} But it could be a row whose number is missing."
                fix = "Fill it in, with 0 for none. If it is a heading, end it with a colon."
                yield Problem("warning", place, cause, fix)
            else:
                yield Problem("note", place, cause)

    def _could_name_a_row(self, position: int, at: int, text: str) -> bool:
        amounts, row = self._amounts, int(self._frame.rows[position])
        field = amounts.fields.get(at)
        if not (amounts.main and len(self._data)) or (field and not field.is_label):
            return False
        if self._share_filled(at) <= 0.5:
            return False
        before = (text_of(cell) for n, cell in self._frame.filled(row).items() if n < at)
        is_merged = any(area[:2] == (row, at) for area in self._frame.grid.merged)
        is_numbered = any(map(_SECTION_NUMBER.fullmatch, before))
        return not (FOOTNOTE.match(text) or is_prose(text) or is_merged or is_numbered)

    def _is_heading(self, position: int) -> bool:
        """Whether its place shows it to be a heading, or a remark below the table."""
        rows, is_below = self._frame.rows, position > self._data[-1]
        follows_gap = position > 0 and rows[position] - rows[position - 1] > 1
        stands_apart = follows_gap or self._reasons.get(position - 1) == TOTALS
        if self._rows_name_a_factor:
            return bool(self._starts_with_heading or stands_apart or is_below)
        # Where a name and a number make a row, one that lacks its number looks just like a heading.
        if stands_apart:
            return bool(is_below or self._starts_with_heading)
        return self._starts_with_heading and self._has_sections and position in self._above_data

    @cached_property
    def _rows_name_a_factor(self) -> bool:
        return self._share_filled(*self._amounts.factors) == 1

    @cached_property
    def _starts_with_heading(self) -> bool:
        return any(self._reasons.get(position) == HEADINGS for position in range(self._data[0]))

    @cached_property
    def _above_data(self) -> set[int]:
        return {at for at in self._lone if self._amounts.is_data[at + 1 : at + 2].any()}

    @cached_property
    def _has_sections(self) -> bool:
        has_several = 1 < len(self._above_data) < len(self._data)
        return has_several or list(self._reasons.values()).count(TOTALS) > 1
