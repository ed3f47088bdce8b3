"""Where a table ends to its left and right: at its Excel table's edge, or at an empty column.

People also leave an empty column within a table, so what lies beyond one is looked at. It is
joined to the table if the table needs it, or if it plainly goes on row for row.
"""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from xlghg.common.problems import Problems, column_letters, listed
from xlghg.excel.grid import Grid, entries
from xlghg.inputs.reading.cells import text_of
from xlghg.inputs.reading.frame import Frame
from xlghg.inputs.reading.header_row import find_header, with_second_line
from xlghg.inputs.reading.headers import Headers
from xlghg.inputs.schemas import Field

Block = list[int]
"""Columns that stand side by side."""


def find_frame(grid: Grid, headers: Headers, problems: Problems) -> Frame | None:
    """Find a sheet's table, and say what stands beside it."""
    if not (number := find_header(grid, headers)):
        return None
    both = with_second_line(grid, number, headers)
    titles = both or [text_of(cell) for cell in grid.rows[number - 1]]
    frame = Frame(grid, number, headers.match_all(titles), titles, number + (2 if both else 1))
    if not headers.is_foreign and len(blocks := _blocks(frame)) > 1:
        frame.set_aside(_Neighbours(frame, headers, blocks, problems).others())
    return frame


def _blocks(frame: Frame) -> list[Block]:
    """Split the columns at each empty one, and at the sides of each Excel table."""
    tables = [
        t for t in frame.grid.tables if t.top <= frame.first_row and frame.header_row < t.bottom
    ]

    def owner(at: int) -> object:
        if table := next((t for t in tables if t.left <= at <= t.right), None):
            return table
        if frame.titles[at - 1]:
            return True
        # A heading or a footnote, alone in its row, bridges no gap.
        rows = (int(frame.rows[position]) for position, _ in entries(frame.column(at)))
        return any(len(frame.filled(row)) > 1 for row in rows)

    return [list(block) for is_filled, block in groupby(frame.indexes, owner) if is_filled]


class _Neighbours:
    """Decides which blocks of columns belong to the table, starting from the one most like it."""

    def __init__(
        self, frame: Frame, headers: Headers, blocks: Sequence[Block], problems: Problems
    ) -> None:
        self._frame, self._headers, self._problems = frame, headers, problems
        self._required = set(headers.schema.required)
        self._naming = set(headers.schema.naming)
        self._own = list(max(blocks, key=self._merit))
        self._rest = sorted((b for b in blocks if b != self._own), key=self._gap)

    def others(self) -> list[int]:
        """Return the columns that are not the table's."""
        for block in [block for block in self._rest if self._is_needed(block)]:
            if self._is_needed(block):
                self._own += block
                self._rest.remove(block)
        others = []
        for block in self._rest:
            if self._goes_on(block):
                self._own += block
            else:
                self._report(block)
                others += block
        return others

    def _fields(self, block: Block) -> dict[int, Field]:
        return {at: self._frame.headings[at].field for at in block if at in self._frame.headings}

    def _keys(self, block: Block) -> set[str]:
        return {field.key for field in self._fields(block).values()}

    def _merit(self, block: Block) -> tuple[int, int]:
        return len(self._keys(block) & self._required), len(self._keys(block))

    def _gap(self, block: Block) -> int:
        return min(abs(at - own) for at in (block[0], block[-1]) for own in self._own) - 1

    def _is_needed(self, block: Block) -> bool:
        has, offered = self._keys(self._own), self._keys(block)
        wanted = {*self._required, *(() if has & self._naming else self._naming)}
        if not any(field.kind == "number" for field in self._fields(self._own).values()):
            wanted |= {f.key for f in self._fields(block).values() if f.kind == "number"}
        return bool(offered & wanted - has) and not offered & has

    def _bearing(self, block: Block) -> list[int]:
        """Return the filled columns that would change a result, were they read."""
        fields = self._fields(block).items()
        return [
            at
            for at, field in fields
            if not field.is_label or field.key == "scenario"
            if not self._headers.is_tentative(field) and self._frame.values(at)
        ]

    def _covers(self, block: Block) -> bool:
        """Whether it has an entry on each full row of the table, and on no row outside it."""
        frame, theirs = self._frame, self._frame.has_entry(block)
        filled = np.sum([frame.has_entry([at]) for at in self._own], axis=0)
        is_full = filled >= min(max(filled, default=1), len(self._fields(self._own)))
        return bool(theirs[is_full].all() and not theirs[filled == 0].any())

    def _has_own_names(self, block: Block) -> bool:
        """Whether a column of names runs down it beside numbers, as in a table of its own."""
        frame, fields, has = self._frame, self._fields(block), self._keys(self._own)
        theirs = frame.has_entry(block)
        has_numbers = any(field.kind == "number" for field in fields.values()) or (
            any(isinstance(cell, float) for at in block for cell in frame.values(at))
            and not self._covers(block)
        )
        return has_numbers and any(
            at not in fields or fields[at].key in has or fields[at].is_label
            for at in block
            if theirs.any() and frame.has_entry([at])[theirs].all()
            if all(isinstance(cell, str) for cell in frame.values(at))
        )

    def _goes_on(self, block: Block) -> bool:
        """Whether a block that the table does not need still continues its rows."""
        frame, fields = self._frame, self._fields(block)
        theirs, ours = frame.has_entry(block), frame.has_entry(self._own)
        if not any(frame.titles[at - 1] for at in block):
            return block[0] < self._own[0] and not (theirs & ours).any()  # Headings in a margin.
        if not fields or self._keys(block) & self._keys(self._own) or (theirs & ~ours).any():
            return False
        bearing = self._bearing(block)
        if self._has_own_names(block) or self._in_table(block):
            return False
        # A list of its own would not skip the very rows that the table skips.
        keeps_step = (np.diff(frame.rows[theirs]) > np.diff(np.flatnonzero(theirs))).any()
        if bearing and (self._in_table(self._own) or (self._gap(block) > 1 and not keeps_step)):
            return False
        is_lone_number = len(fields) == 1 and bearing and fields[bearing[0]].kind == "number"
        if is_lone_number and not self._covers(block):
            self._problems.warning(
                frame.place(bearing[0]),
                f'"{frame.titles[bearing[0] - 1]}" is read as a column of the table, but it stands '
                "beyond an empty column, and may be a list of its own.",
                "Delete the empty column, or move the list to another sheet.",
            )
        return True

    def _in_table(self, block: Block) -> bool:
        first, tables = self._frame.first_row, self._frame.grid.tables
        return any(t.left <= block[0] <= t.right and t.top <= first <= t.bottom for t in tables)

    def _report(self, block: Block) -> None:
        frame, bearing = self._frame, self._bearing(block)
        ends = dict.fromkeys(map(column_letters, (block[0], block[-1])))
        columns = f"{'Columns' if len(block) > 1 else 'Column'} {' to '.join(ends)}"
        is_second = len(self._required) > 1 and self._required <= self._keys(block)
        is_second |= len(self._keys(block)) > 1 and self._keys(block) == self._keys(self._own)
        is_own_table = self._in_table(block) or (
            self._has_own_names(block) and not self._covers(block)
        )
        if is_second and bearing and not self._adds_up_alike(block):
            self._problems.warning(
                frame.place(block[0]),
                f"{columns}: a second table like the first stands here, and is not counted.",
                "To count it, put its rows below those of the first. If not, move it to another "
                "sheet.",
            )
        elif bearing and not is_second and not is_own_table:
            titles = listed((frame.titles[at - 1] for at in bearing), "and")
            self._problems.warning(
                frame.place(bearing[0]),
                f"{columns}: this is taken for another table, so the rows are counted without "
                f"{titles}.",
                "If it belongs to them, "
                f"{'widen the Excel table' if self._in_table(self._own) else 'close the gap'}. "
                "If not, move it to another sheet.",
            )
        else:
            cause = f"{columns}: this stands apart from the table, and is not read."
            self._problems.note(frame.place(block[0]), cause)

    def _adds_up_alike(self, block: Block) -> bool:
        """Whether it is a shorter table with the same sum, and so a summary of this one."""
        key = self._headers.schema.quantity
        ours, theirs = (
            [
                cell
                for at, field in self._fields(columns).items()
                for cell in self._frame.values(at)
                if field.key == key and isinstance(cell, float)
            ]
            for columns in (self._own, block)
        )
        return 0 < len(theirs) < len(ours) and bool(np.isclose(sum(ours), sum(theirs), 1e-9, 0))
