"""What was done to the input sheets since the last run, told from their hidden copy."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import groupby
from typing import NamedTuple

from xlghg.common.problems import Place, column_letters
from xlghg.excel.grid import Book, Unreadable, Value
from xlghg.inputs.reading import Inputs
from xlghg.inputs.record import ANY_NUMBER, NOT_NEGATIVE, SHARE, Record
from xlghg.render.sheets import files
from xlghg.render.sheets.snapshot import copy_of, fields_read, watched_grids
from xlghg.review.alignment import Row, align
from xlghg.review.values import same, shown, shown_apart

_TOLERANCE = 2e-14
"""Spreadsheet programs keep 15 digits."""
_UNSAVED = Unreadable(None)

Cells = Sequence[Sequence[Value]]


class Difference(NamedTuple):
    place: Place
    text: str
    was: Value | None = None
    """What an input cell held, where putting that back undoes the edit."""

    def __str__(self) -> str:
        # A whole row has a place only to be sorted by.
        place = self.place if self.place.column else Place(self.place.sheet)
        return f"{place}: {self.text}" if place.sheet else self.text


def input_edits(record: Record, stored: Book, book: Book, inputs: Inputs) -> list[Difference]:
    """Compare the inputs with their copy, which is in `stored`."""
    roles = {copy.role for copy in record.copies}
    grids = {role: stored.grid(stored.results[role]).rows for role in roles}
    copies = {copy.sheet: copy for copy in record.copies}
    old = {
        sheet: _unmarked(grids[copy.role][copy.top - 1 : copy.top - 1 + copy.length])
        for sheet, copy in copies.items()
    }
    new = {sheet: _unmarked(copy_of(inputs, sheet)) for sheet in watched_grids(inputs)}
    now_called = {sheet: sheet for sheet in old if sheet in new}
    arrivals = [sheet for sheet in book.sheets if sheet not in record.sheets]
    edits = []
    for sheet in (sheet for sheet in old if sheet not in new):
        candidates = {name: new.get(name) or book.grid(name).rows for name in arrivals}
        if name := _renamed(old[sheet], candidates):
            arrivals.remove(name)
            now_called |= {sheet: name} if name in new else {}
            unread = "" if name in new else ", so it is no longer read"
            edits.append(Difference(Place(sheet), f'was renamed to "{name}"{unread}.'))
        else:
            fate = "is no longer read." if sheet in book.sheets else "was removed."
            edits.append(Difference(Place(sheet), fate))
    for sheet in (sheet for sheet in new if sheet not in now_called.values()):
        fate = "was not read, and now is." if sheet in record.sheets else "was added."
        edits.append(Difference(Place(sheet), fate))
    for sheet, name in now_called.items():
        edits += _Sheet(inputs, name, copies[sheet].columns, old[sheet], new[name]).edits()
    return edits


def file_edits(record: Record, stored: Book, inputs: Inputs) -> Iterator[Difference]:
    """Compare the files that the workbook names with their digests, and then with their copies."""
    was, now = record.files, inputs.folder.digests
    for file in was | now:
        if file not in now:
            yield Difference(Place(), f'The file "{file}" is no longer read, or cannot be.')
        elif file not in was:
            yield Difference(Place(), f'The file "{file}" was not read, and now is.')
        elif was[file] != now[file]:
            yield Difference(Place(), f'The file "{file}" has changed.')
            for name, excerpt in inputs.files.items():
                role = files.role_of(name)
                if name.startswith((file, f"[{file}]")) and excerpt.rows and role in stored.results:
                    above: list[list[Value]] = [[""] * max(excerpt.columns)] * excerpt.header_row
                    old = stored.grid(stored.results[role]).rows[excerpt.header_row :]
                    columns = files.copied(excerpt, excerpt.header_row + 1, excerpt.rows[-1] + 1)
                    new = _unmarked(list(zip(*columns, strict=True)))
                    yield from _Sheet(inputs, name, {}, [*above, *old], above + new).edits()


def _unmarked(rows: Sequence[Sequence[Value | None]]) -> list[list[Value]]:
    """Return a copy's cells as they were typed, without marks such as ANY_NUMBER before them."""

    @cache
    def plain(text: str) -> Value:
        if not text.startswith((ANY_NUMBER, NOT_NEGATIVE, SHARE)):
            return text
        with suppress(ValueError):
            return float(text[len(ANY_NUMBER) :])
        return text[len(ANY_NUMBER) :]

    return [[plain(c) if type(c) is str else "" if c is None else c for c in row] for row in rows]


def _renamed(rows: Cells, candidates: Mapping[str, Cells]) -> str | None:
    """Return the sheet that has the most of these rows' texts, if it has over half."""

    def texts(cells: Cells) -> set[str]:
        return {cell for row in cells for cell in row if isinstance(cell, str) and cell}

    own = texts(rows)
    shared = {name: len(own & texts(cells)) for name, cells in candidates.items()}
    best = max(shared, key=shared.__getitem__, default=None)
    return best if best and 2 * shared[best] > len(own) else None


class _Sheet:
    """Two versions of an input sheet. `columns` says where each field was in the old one."""

    def __init__(
        self, inputs: Inputs, name: str, columns: Mapping[str, int], old: Cells, new: Cells
    ) -> None:
        grid = inputs.files[name].grid if name in inputs.files else inputs.grids[name]
        self._name, self._grid = name, grid.rows
        self._was, self._now = dict(columns), fields_read(inputs, name)
        self._tables = [table for table in inputs.tables if table.sheet == name]
        if self._was == self._now or not (self._was and self._now):
            width = max(len(rows[0]) if rows else 0 for rows in (old, new))
            before = self._columns = list(range(1, width + 1))
        else:
            kept = sorted(self._now.keys() & self._was.keys(), key=self._now.__getitem__)
            before, self._columns = [self._was[k] for k in kept], [self._now[k] for k in kept]
        self._old, self._new = _picked(old, before), _picked(new, self._columns)

    def edits(self) -> Iterator[Difference]:
        if self._was and self._now:
            yield from (Difference(Place(self._name), text) for text in self._column_edits())
        rows = align(self._old, self._new)
        found = [edit for pair in rows.edited for edit in self._cell_edits(*pair)]
        fates = ("added", rows.added, self._new), ("removed", rows.removed, self._old)
        for fate, positions, cells in fates:
            for first, last, _ in _runs([(n, n) for n in positions]):
                if not all(map(self._is_unsaved, range(first, last + 1))):
                    text = f"{_rows(first, last)} {fate}{_content(cells[first : last + 1])}."
                    found.append(Difference(Place(self._name, first + 1), text))
        for first, last, target in _runs(sorted(rows.moved)):
            text = f"{_rows(first, last)} moved to row {target + 1}."
            found.append(Difference(Place(self._name, target + 1), text))
        yield from sorted(found, key=lambda edit: edit.place.row or 0)

    def _column_edits(self) -> Iterator[str]:
        fields = {key: f for table in self._tables for key, f in table.schema.fields.items()}
        moved = []
        for key in self._was | self._now:
            title = shown(fields[key].title if key in fields else key)
            if key not in self._was:
                yield f"column {column_letters(self._now[key])} ({title}) was added."
            elif key not in self._now:
                letters = column_letters(self._was[key])
                yield f"column {letters} ({title}) was removed, or its header is no longer known."
            elif self._was[key] != self._now[key]:
                moved.append(key)
        if moved:
            key = min(moved, key=self._was.__getitem__)
            was, now = column_letters(self._was[key]), column_letters(self._now[key])
            others = ", and others with it" if len(moved) > 1 else ""
            yield f"column {was} was moved to {now}{others}."

    def _cell_edits(self, before: int, after: int) -> Iterator[Difference]:
        for column, was, now in zip(
            self._columns, self._old[before], self._new[after], strict=True
        ):
            if was == now or same(was, now, _TOLERANCE):
                continue
            held = self._grid[after][column - 1] if column <= len(self._grid[after]) else ""
            if held != _UNSAVED:
                texts = shown_apart(was, held if isinstance(held, Unreadable) else now)
                place = Place(self._name, after + 1, column, self._header(after + 1, column))
                yield Difference(place, "was {}, and is now {}.".format(*texts), was)

    def _header(self, row: int, column: int) -> str | None:
        for table in self._tables:
            for read in table.columns.values():
                is_here = (read.sheet, read.index) == (self._name, column)
                if is_here and len(read.rows) and read.rows[0] <= row <= read.rows[-1]:
                    return read.field.title
        return None

    def _is_unsaved(self, position: int) -> bool:
        """Whether a row holds only formulas with no saved value, which tell nothing."""
        return position < len(self._grid) and set(self._grid[position]) - {""} == {_UNSAVED}


def _picked(rows: Cells, columns: Sequence[int]) -> list[Row]:
    """Return some columns of the rows, without the blank rows at the end."""
    padding = [""] * max(columns, default=0)
    padded = ([*row, *padding] for row in rows)
    picked: list[Row] = [tuple([row[column - 1] for column in columns]) for row in padded]
    while picked and all(cell == "" for cell in picked[-1]):
        picked.pop()
    return picked


def _runs(pairs: Sequence[tuple[int, int]]) -> Iterator[tuple[int, int, int]]:
    """Yield the first and last source, and the first target, of pairs that follow on."""
    for _, group in groupby(enumerate(pairs), lambda at: (at[1][0] - at[0], at[1][1] - at[0])):
        run = [pair for _, pair in group]
        yield run[0][0], run[-1][0], run[0][1]


def _rows(first: int, last: int) -> str:
    return f"row {first + 1} was" if first == last else f"rows {first + 1} to {last + 1} were"


def _content(rows: Sequence[Row]) -> str:
    cells = next(filter(None, ([cell for cell in row if cell != ""] for row in rows)), [])
    more = ", …" if len(cells) > 4 or len(rows) > 1 else ""
    return f" ({', '.join(map(shown, cells[:4]))}{more})" if cells else " (blank)"
