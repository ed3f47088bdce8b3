"""Rows that say again what others have said, with no formula and no word "total" to show it."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np

from xlghg.common.arrays import grouped
from xlghg.common.names import fold
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.amounts import Amounts, Numbers, Verdict, agree, row_text
from xlghg.inputs.reading.cells import text_of
from xlghg.inputs.reading.findings import Mask, quoted, row_list

SUMMARY = regex(r"\b(?:summary|summaries|recap\w*|totals)\b|^by \w+")
_OF_ALL = regex(r"\b(?:all|overall|combined|altogether|whole|cumulative|ytd)\b")
_ITEM = regex(r"(\w{1,3}(?:\.[0-9]+)*)\.[0-9]+")
_EXACT = 1e-9
_LEAST_ROUNDED = 50
_LONGEST_RECAP = 500
_DRAG_IT = "To count it, drag the table's corner down over it. If not, move it off the sheet."


class Recaps:
    """Judges the rows that are still taken for data. Each verdict comes with the rows it is on."""

    def __init__(self, amounts: Amounts) -> None:
        self._amounts, self._frame = amounts, amounts.frame
        self._doubted = np.zeros(len(amounts.is_data), dtype=bool)

    def verdicts(self, headings: Mapping[int, str]) -> Iterator[tuple[range, Verdict]]:
        """`headings` are the texts that stand alone in their rows, by position."""
        yield from self._below_the_table()
        if self._amounts.main and self._amounts.is_data.sum() > 1:
            summaries = {at: text for at, text in headings.items() if SUMMARY.search(fold(text))}
            for position, text in summaries.items():
                yield from self._summary(self._under(position, sorted(headings)), text)
            yield from self._unheaded()
            if not self._amounts.schema.spec.get("x-balances"):
                yield from self._parents()
                yield from self._lone_sums()

    def _below_the_table(self) -> Iterator[tuple[range, Verdict]]:
        """An Excel table ends at its edge, unless another with the same header follows."""
        frame, amounts = self._frame, self._amounts
        if not (table := frame.excel_table):
            return
        is_outside = frame.rows > table.bottom
        header = frame.filled(table.top)
        for other in frame.grid.tables:
            is_below = table.bottom < other.top <= len(frame.grid.rows)
            if is_below and frame.filled(other.top) == header:
                is_outside &= (frame.rows < other.top) | (frame.rows > other.bottom)
        for block in _runs(is_outside):
            rows = self._data_in(block)
            counts = (rows & frame.has_entry(amounts.columns)).any() and not self._repeats(rows)
            amounts.is_data[block] = False
            if rows.any():
                cause = (
                    f"The Excel table ends at row {table.bottom}, so what is below is not "
                    f"counted: {self._listed(rows)}."
                )
                verdict = Verdict("Outside the Excel table", table.left, "note", cause)
                yield block, verdict._replace(level="warning", fix=_DRAG_IT) if counts else verdict

    def _summary(self, block: range, heading: str) -> Iterator[tuple[range, Verdict]]:
        amounts, rows = self._amounts, self._data_in(block)
        if not rows.any() or not (amounts.is_data & ~rows).any():
            return
        column = min(self._frame.filled(int(self._frame.rows[block.start])))
        where = f"{quoted(heading)} heads {self._listed(rows)}"
        self._doubted |= rows
        if self._repeats(rows):
            amounts.is_data[block] = False
            cause = f"{where}: a summary of the other rows, which is left out."
            yield block, Verdict("Summaries of other rows", column, "note", cause)
        elif not all(map(amounts.is_confirmed, np.flatnonzero(rows).tolist())):
            cause = f"{where}. That is counted as well, as it is not the sum of the other rows."
            fix = "If it is a summary, move it to another sheet. If not, change the heading."
            yield block, Verdict(None, column, "warning", cause, fix)

    def _unheaded(self) -> Iterator[tuple[range, Verdict]]:
        """Look at the first and the last few rows that stand apart from the others."""
        amounts = self._amounts
        blocks = _runs(amounts.is_data, self._starts)
        for block in dict.fromkeys([*blocks[:1], *blocks[-3:]]) if len(blocks) > 1 else ():
            rows = self._data_in(block)
            is_shorter = 1 < len(block) < amounts.is_data.sum() - len(block)
            if len(block) > _LONGEST_RECAP or self._doubted[block].any():
                continue
            if all(map(amounts.is_confirmed, block)):
                continue
            is_sparser = len(block) > 1 and self._says_less(rows)
            if (is_shorter or is_sparser) and self._matches_by_name(rows, 1 if is_sparser else 2):
                self._doubted |= rows
                cause = (
                    f"The numbers in {self._listed(rows)} are the sums of the other rows, and may "
                    "be a summary. They are counted as well."
                )
                yield block, amounts.doubt(amounts.main, cause)

    def _says_less(self, rows: Mask) -> bool:
        """Whether some rows leave out a column that the others fill, or repeat a name across."""
        frame, others = self._frame, self._amounts.is_data & ~rows
        filled = (frame.has_entry([at]) for at in frame.indexes)
        if any(own[others].mean() > 0.5 and not own[rows].any() for own in filled):
            return True
        lines = (frame.filled(row).values() for row in frame.rows[rows].tolist())
        texts = ([cell for cell in line if isinstance(cell, str)] for line in lines)
        return all(len(set(line)) < len(line) for line in texts)

    def _parents(self) -> Iterator[tuple[range, Verdict]]:
        """Warn of a row such as item 2 that is the sum of the items 2.1 and 2.2 below it."""
        amounts, first = self._amounts, self._frame.indexes[0]
        column = self._frame.column(first)
        if first in amounts.columns or not any(_ITEM.fullmatch(text_of(c)) for c in column[:99]):
            return
        own, items = amounts.quantities, [text_of(cell).rstrip(".") for cell in column]
        parts: dict[str, list[float]] = {}
        for position in np.flatnonzero(amounts.is_data).tolist():
            if item := _ITEM.fullmatch(items[position]):
                parts.setdefault(item[1], []).append(own[position])
        for position in np.flatnonzero(amounts.is_data & ~self._doubted).tolist():
            below = parts.get(items[position], [])
            is_their_sum = len(below) > 1 and agree(own[position], sum(below))
            if is_their_sum and not amounts.is_confirmed(position):
                self._doubted[position] = True
                yield self._may_be_a_total(position, len(below))

    def _may_be_a_total(self, position: int, count: float) -> tuple[range, Verdict]:
        amounts = self._amounts
        cause = (
            f"{amounts.quantities[position]:,.10g} is the sum of {count:.0f} other rows, so "
            "the row may be their total. It is counted as well."
        )
        return range(position, position + 1), amounts.doubt(amounts.main, cause)

    def _lone_sums(self) -> Iterator[tuple[range, Verdict]]:
        """Warn of a row that is a sum of others, if more than chance speaks for that.

        Rows of 100, 200 and 300 are ordinary.
        """
        amounts, frame = self._amounts, self._frame
        own = amounts.quantities
        summed = np.zeros(len(own))
        for sums, counts in self._sums_of_others():
            summed = np.where(agree(own, sums, _EXACT), np.maximum(summed, counts), summed)
        for position in np.flatnonzero((summed > 1) & amounts.is_data & ~self._doubted).tolist():
            digits = len(f"{abs(own[position]):.9e}"[:11].replace(".", "").rstrip("0"))
            is_last = position + 1 == len(own) or self._starts[position + 1]
            says_so = _OF_ALL.search(fold(row_text(frame.filled(int(frame.rows[position])))))
            is_odd = amounts.has_gaps(position) or (is_last and self._starts[position])
            is_telling = digits > 3 or (is_last and summed[position] > 4)
            if (says_so or is_odd or is_telling) and not amounts.is_confirmed(position):
                yield self._may_be_a_total(position, summed[position])

    def _sums_of_others(self) -> Iterator[tuple[Numbers, Numbers]]:
        """Yield, for each row, a sum that it might be a total of, and how many rows that has."""
        amounts = self._amounts
        own = np.where(amounts.is_data, amounts.quantities, 0.0)
        places = np.arange(len(own))
        yield np.full(len(own), own.sum()) - own, np.full(len(own), amounts.is_data.sum() - 1.0)
        running, starts = own.cumsum() - own, [self._starts]
        for at in amounts.factors:
            sums, counts = amounts.sums_by(at, amounts.is_data)
            yield sums - own, counts - 1
            starts.append(self._starts | (np.diff(amounts.codes(at), prepend=-1) != 0))
        for is_start in starts:
            first = np.maximum.accumulate(np.where(is_start, places, 0))
            yield running - running[first], (places - first).astype(float)

    def _repeats(self, rows: Mask) -> bool:
        """Whether some rows add up to the others, in any column or name by name."""
        amounts = self._amounts
        if not amounts.main or not rows.any():
            return False
        self._frame.coverage.deciding.update(amounts.columns)
        total = amounts.quantities[amounts.is_data & ~rows].sum()
        columns = [amounts.of(at)[rows] for at in self._frame.indexes]
        # Where its columns are not the table's, its own last total is still among its rows.
        sums = [
            *(own.sum() for own in columns),
            *(own[-1] for own in columns if agree(own[-1], own[:-1].sum())),
        ]
        return any(agree(total, own) for own in sums) or self._matches_by_name(rows, 1)

    def _matches_by_name(self, rows: Mask, least: int) -> bool:
        """Whether each is the sum of the others that share a name; one, of at least so many."""
        amounts = self._amounts
        for at in self._frame.indexes:
            if at not in amounts.columns and self._frame.has_entry([at])[rows].all():
                sums, counts = amounts.sums_by(at, amounts.is_data & ~rows)
                own, sums = amounts.quantities[rows], sums[rows]
                # A summary is often in whole numbers, or in a unit a thousand times as large.
                is_rounded = (own == sums.round()) & (np.abs(own) >= _LEAST_ROUNDED)
                fits = (agree(own, sums) | is_rounded).all() or agree(1000 * own, sums).all()
                if fits and counts[rows].max() >= least:
                    return True
        return False

    @cached_property
    def _starts(self) -> Mask:
        """The rows that follow an empty one, a heading or a total."""
        follows_data = np.concatenate([[False], self._amounts.is_data[:-1]])
        return np.asarray(~follows_data | (np.diff(self._frame.rows, prepend=0) > 1))

    def _under(self, heading: int, headings: Sequence[int]) -> range:
        """Return a heading's rows: down to the next heading, or to an empty row below the first."""
        rows = self._frame.rows
        gaps = np.flatnonzero(np.diff(rows[heading + 1 :]) > 1) + heading + 2
        later = [position for position in headings if position > heading + 1]
        return range(heading, min([*gaps[:1].tolist(), *later[:1], len(rows)]))

    def _data_in(self, block: range) -> Mask:
        rows = np.zeros(len(self._frame.rows), dtype=bool)
        rows[block] = self._amounts.is_data[block]
        return rows

    def _listed(self, rows: Mask) -> str:
        return row_list(self._frame.rows[rows].tolist())


def _runs(chosen: Mask, starts: Mask | bool = False) -> list[range]:
    """Return the runs of chosen positions. A run also ends before any of `starts`."""
    runs = grouped(np.flatnonzero(chosen), (~chosen | starts).cumsum()[chosen])
    return [range(int(run[0]), int(run[-1]) + 1) for run in runs]
