"""The open book's cells, unsaved edits included, as the file reader would give them once saved."""

# mypy takes a cached_property for read-only where it overrides a field.
# mypy: disable-error-code="override"

from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from datetime import datetime, time, timedelta
from functools import cached_property, partial
from typing import Any

from openpyxl.styles.numbers import is_date_format, is_timedelta_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from xlghg.common.limits import MAX_COLUMNS
from xlghg.excel.grid import Book, ExcelTable, Grid, RowRange, Unreadable, Value
from xlghg.excel.live.book import CELLS_IN_A_BLOCK, Corners, OpenBook, OpenSheet, areas_of, halves
from xlghg.excel.live.systems import Error, as_block
from xlghg.excel.live.vocabulary import CONSTANT_CELLS, FORMULA_CELLS, VISIBLE_CELLS
from xlghg.excel.ownership import result_sheets
from xlghg.excel.parsing.sheets import check_size
from xlghg.excel.parsing.sums import summed_areas
from xlghg.excel.parsing.survey import format_suffix, is_percent_format

_SMALL_AREA = 200_000
_FEW_ROWS = 5

Rows = list[list[Value]]


def read_book(book: OpenBook) -> Book:
    results = result_sheets(book.names.marks)
    marked = {mark.sheet for mark in book.names.marks}
    return Book(
        [name for name in book.sheets if name not in marked],
        partial(OpenGrid, book),
        results,
        other_sheets=sorted(marked - set(results.values())),
        date1904=book.date1904,
        hidden_sheets=HiddenSheets(book),
    )


class HiddenSheets(Set[str]):
    """The names of the hidden sheets. Excel is asked about a sheet only when the reader asks."""

    def __init__(self, book: OpenBook) -> None:
        self._sheets = book.sheets

    def __contains__(self, name: object) -> bool:
        return name in self._sheets and not self._sheets[name].is_visible

    def __iter__(self) -> Iterator[str]:
        return filter(self.__contains__, self._sheets)

    def __len__(self) -> int:
        return sum(1 for _ in self)


class OpenGrid(Grid):
    """A sheet that asks Excel about its look only when the reader does. Most sheets are unused."""

    def __init__(self, book: OpenBook, name: str) -> None:
        self.name, self._sheet = name, book.sheets[name]
        height, width, self.first_unread = _extent(self._sheet)
        check_size(name, height, width)
        self._whole, step = (1, 1, height, width), CELLS_IN_A_BLOCK // width
        tops = range(1, height + 1, step)
        self._blocks = [(top, 1, min(top + step - 1, height), width) for top in tops]
        blocks = (book.system.values(self._sheet.cells(block)) for block in self._blocks)
        self.rows = rows = _trimmed([list(map(_value, row)) for block in blocks for row in block])
        self._has_numbers = any(type(value) is float for row in rows for value in row)
        _read_number_formats(self._sheet, self, rows)

    @cached_property
    def hidden_rows(self) -> Set[int]:
        rows = range(1, self._whole[2] + 1)
        if seen := self._sheet.search(self._whole, VISIBLE_CELLS):
            return set(rows).difference(*(range(top, bottom + 1) for top, _, bottom, _ in seen))
        # The sheet is protected, or nothing on it can be seen.
        return {row for row in rows if self._sheet.get((row, 1, row, 1), "height") == 0}

    @cached_property
    def merged(self) -> Sequence[Corners]:
        return sorted(set(_merged(self._sheet, self._whole)))

    @cached_property
    def tables(self) -> Sequence[ExcelTable]:
        system, tables = self._sheet.system, []
        for table, address in system.tables(self._sheet.live):
            has_totals, name = system.get(table, "has_totals", "name")
            tables.append(ExcelTable(*areas_of(address)[0], has_totals is True, name))
        return tables

    @cached_property
    def sums(self) -> Mapping[tuple[int, int], Sequence[RowRange]]:
        return {
            (row, column): found
            for block in (self._blocks if self._has_numbers else ())
            for row, entries in enumerate(as_block(self._sheet.get(block, "formulas")), block[0])
            for column, entry in enumerate(entries, 1)
            if isinstance(entry, str) and entry.startswith("=")
            if (found := summed_areas(entry, row, column, self.tables, self.name))
        }

    @cached_property
    def struck_rows(self) -> Mapping[int, Set[int]]:
        struck: dict[int, set[int]] = {}
        for column, is_struck, rows in self._fonts("struck", lambda value: value != ""):
            if is_struck:
                struck.setdefault(column, set()).update(rows)
        return struck

    @cached_property
    def marked_text(self) -> Mapping[tuple[int, int], str]:
        """Which part of a figure is marked is not asked for: the cell is refused either way."""
        return {
            (rows[0], column): ""
            for mark in ("struck", "raised", "lowered")
            for column, is_marked, rows in self._fonts(mark, _is_figure_as_text)
            if is_marked is None
        }

    def _fonts(
        self, mark: str, is_asked: Callable[[Value], bool]
    ) -> Iterator[tuple[int, bool | None, list[int]]]:
        """Yield a column, whether a group of its rows has a mark such as "struck", and those rows.

        None means that only part of a cell has it. `is_asked` chooses the cells to look at.
        """
        columns = [
            [row for row, value in enumerate(values, 1) if is_asked(value)]
            for values in zip(*self.rows, strict=True)
        ]
        if any(columns) and self._sheet.get(self._whole, mark) is not False:
            for column, rows in enumerate(columns, 1):
                yield from ((column, *each) for each in _alike(self._sheet, column, rows, mark))


def _extent(sheet: OpenSheet) -> tuple[int, int, tuple[int, int] | None]:
    """Return the height and width to read, and the first entry too far right to be read."""
    *_, height, width = used = sheet.used()
    if (height * width <= _SMALL_AREA and width <= MAX_COLUMNS) or sheet.is_protected:
        return height, width, None
    # One formatted cell far away is enough to make the used range vast.
    areas = sheet.search(used, CONSTANT_CELLS) + sheet.search(used, FORMULA_CELLS)
    if not areas:
        # A search that fails looks like one that finds nothing, so nothing is left out on its word.
        return height, width, None
    near = [area for area in areas if area[1] <= MAX_COLUMNS]
    far = [
        (top, max(left, MAX_COLUMNS + 1)) for top, left, _, right in areas if right > MAX_COLUMNS
    ]
    height = max((bottom for _, _, bottom, _ in near), default=1)
    width = max((right for *_, right in near), default=1)
    return height, min(width, MAX_COLUMNS), min(far, default=None)


def _value(value: Any) -> Value:
    if value is None:
        return ""
    if isinstance(value, Error):
        return Unreadable(str(value))
    return value if isinstance(value, str | bool | datetime) else float(value)


def _read_number_formats(sheet: OpenSheet, grid: Grid, rows: Rows) -> None:
    """Note percentages and units, and turn the numbers that are shown as dates into dates."""
    percent_rows: dict[int, set[int]] = {}
    suffixes: dict[int, dict[str, set[int]]] = {}
    for column, values in enumerate(zip(*rows, strict=True), 1):
        numbers = {row: value for row, value in enumerate(values, 1) if type(value) is float}
        for local, alike in _alike(sheet, column, list(numbers), "number_format"):
            code = sheet.book.dialect.to_english(local or "")
            if is_percent_format(code):
                percent_rows.setdefault(column, set()).update(alike)
            elif is_date_format(code):
                for row in alike:
                    rows[row - 1][column - 1] = _moment(numbers[row], code, sheet.book.date1904)
            elif suffix := format_suffix(code):
                suffixes.setdefault(column, {}).setdefault(suffix, set()).update(alike)
    grid.percent_rows, grid.suffixes = percent_rows, suffixes


def _moment(days: float, code: str, date1904: bool) -> Value:
    """Return a number of days as the date, time of day or duration that its format shows."""
    try:
        if is_timedelta_format(code):
            return timedelta(milliseconds=round(days * 86_400_000))
        moment: Value = from_excel(days, MAC_EPOCH if date1904 else WINDOWS_EPOCH)
    except (OverflowError, ValueError):
        return days
    return moment.date() if isinstance(moment, datetime) and moment.time() == time() else moment


def _is_figure_as_text(value: Value) -> bool:
    return isinstance(value, str) and value.lstrip()[:1].isdigit()


def _alike(
    sheet: OpenSheet, column: int, rows: list[int], name: str
) -> Iterator[tuple[Any, list[int]]]:
    """Yield each value of a property with rows that have it, by halving a range that mixes them."""
    if not rows:
        return
    value = sheet.get((rows[0], column, rows[-1], column), name)
    if value is not None or len(rows) == 1:
        yield value, rows
    else:
        # Among a few rows, asking about each takes fewer calls than halving again.
        size = 1 if len(rows) <= _FEW_ROWS else (len(rows) + 1) // 2
        for start in range(0, len(rows), size):
            yield from _alike(sheet, column, rows[start : start + size], name)


def _merged(sheet: OpenSheet, corners: Corners) -> Iterator[Corners]:
    """Halve a range until each piece has no merged cell or lies within one."""
    if sheet.get(corners, "is_merged") is False:
        return
    [first] = areas_of(sheet.system.merged_around(sheet.cells(corners[:2] * 2)))
    if first[2] < corners[2] or first[3] < corners[3]:
        for half in halves(corners):
            yield from _merged(sheet, half)
    elif first[:2] != first[2:]:
        yield first


def _trimmed(rows: Rows) -> Rows:
    """Drop the rows and columns at the end that have formats only."""
    while rows and all(value == "" for value in rows[-1]):
        rows.pop()
    while rows and all(row[-1] == "" for row in rows):
        for row in rows:
            row.pop()
    return rows
