"""A hidden copy of the inputs, against which formulas tell whether the results are out of date.

A formula such as =Materials!C7*Factors!B4 goes silently wrong after a sort, a new row or another
material. So each cell must equal its copy, except where the copy is a mark: there any number in the
mark's range will do, because the formulas follow it.
"""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from functools import partial
from itertools import groupby, product
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from xlghg.excel import layout
from xlghg.excel.grid import Grid, Unreadable, Value
from xlghg.excel.layout import Area, Formula, Plain, Run, Stream, Style
from xlghg.excel.limits import fitted_formula
from xlghg.expression import Cells
from xlghg.inputs.reading import Inputs
from xlghg.inputs.record import ANY_NUMBER, MARK, NOT_NEGATIVE, SHARE
from xlghg.inputs.schemas import Schema
from xlghg.inputs.table import Column, Table
from xlghg.render.sheets.guards import all_of, anchors
from xlghg.render.sheets.page import ResultBook

_NEW_COLUMNS = 60
"""How far beside a table a new header is looked for."""
ROWS_A_TEST = 1000
"""One test for a whole long sheet would slow every edit."""
_EXACT, _ANY, _NOT_NEGATIVE, _SHARE, _UNREAD, _UNWATCHED = range(6)
_MARKS = {_ANY: ANY_NUMBER, _NOT_NEGATIVE: NOT_NEGATIVE, _SHARE: SHARE}


class Copy(NamedTuple):
    """The top of one input sheet, down to its last row of data, and where it is copied to."""

    grid: Grid
    rules: NDArray[np.int8]
    """For each cell, how it must compare with its copy."""
    columns: Sequence[int]
    """The columns that are read."""
    dated: Sequence[int]
    """Those of them that hold dates."""
    role: str
    sheet: str
    top: int


class Snapshot:
    ROLE = "snapshot"

    def __init__(
        self,
        result_book: ResultBook,
        inputs: Inputs,
        followed: Iterable[Cells],
        frozen: Iterable[Cells],
    ) -> None:
        self._epoch = datetime(1904, 1, 1) if inputs.context.date1904 else datetime(1899, 12, 30)
        self._sums = [
            Area(table.sheet, row, column, row, column)
            for table in watched_tables(inputs)
            if table.coverage and table.sheet in inputs.grids
            for row, column in table.coverage.sums
        ]
        tables, grids = watched_tables(inputs), watched_grids(inputs)
        rules = {name: _rules(grid, tables) for name, grid in grids.items()}
        # A formula that is too long for Excel is written as its value, and follows no edit.
        for cells in () if _has_overlong_formula(result_book) else followed:
            if cells.sheet in inputs.files:
                continue
            low, high = cells.limits
            rule = _ANY if low < 0 else _SHARE if high == 1 else _NOT_NEGATIVE
            rules[cells.sheet][cells.rows - 1, cells.column - 1] = rule
        for cells in (cells for cells in frozen if cells.sheet in rules):
            rules[cells.sheet][cells.rows - 1, cells.column - 1] = _EXACT
        for table in (table for table in tables if table.sheet in rules):
            for column in _deciding(table):
                deciding = rules[table.sheet][:, column - 1]
                deciding[np.isin(deciding, list(_MARKS))] = _EXACT

        self.copies: list[Copy] = []
        number, top = 0, layout.MAX_ROWS + 1
        for name, grid in grids.items():
            if top + len(rules[name]) > layout.MAX_ROWS + 1 or not number:
                number, top = number + 1, 1
                suffix = "" if number == 1 else f" {number}"
                sheet = result_book.page(
                    f"{self.ROLE}{suffix.strip()}", f"GHG Snapshot{suffix}"
                ).sheet
                sheet.hidden = True
            columns = _columns(grid, tables)
            own = [table for table in tables if table.sheet == name]
            dated = sorted({c.index for c in _columns_on(name, own) if c.dates is not None})
            self.copies.append(Copy(grid, rules[name], columns, dated, sheet.role, sheet.name, top))
            top += len(rules[name])
            sheet.stream = _stream([copy for copy in self.copies if copy.role == sheet.role])

    def guards(self) -> Iterator[str]:
        """Yield tests that all hold until an input is edited in a way that no formula follows."""
        for copy in self.copies:
            yield from _outline(copy)
            yield from all_of(_whole_days(copy, self._epoch))
            for area in _watched(copy):
                shift = copy.top - 1
                theirs = Area(
                    copy.sheet, area.top + shift, area.left, area.bottom + shift, area.right
                )
                yield _comparison(area, theirs)
        yield from anchors(self._followed())
        yield from all_of(f"_xlfn.ISFORMULA({cell})" for cell in self._sums)

    def _followed(self) -> Iterator[Area]:
        """Yield the cells whose numbers may change, those of the shortest sheets first."""
        for copy in sorted(self.copies, key=lambda copy: len(copy.rules)):
            for row, column in np.argwhere(np.isin(copy.rules, list(_MARKS))) + 1:
                yield Area(copy.grid.name, int(row), int(column), int(row), int(column))


def copy_of(inputs: Inputs, sheet: str) -> list[list[Plain]]:
    """Return the copy that a run would make of a sheet, were none of its numbers followed."""
    grid = inputs.grids[sheet]
    pairs = zip(grid.rows, _rules(grid, watched_tables(inputs)).tolist(), strict=False)
    return [list(map(_copied, values, rules)) for values, rules in pairs]


def fields_read(inputs: Inputs, sheet: str) -> dict[str, int]:
    """Return the column of each field on a sheet. Settings have rows, and no columns."""
    own = [t for t in inputs.tables if t.sheet == sheet and t.schema.key != "project"]
    return {column.field.key: column.index for column in _columns_on(sheet, own)}


def is_watched(schema: Schema) -> bool:
    """Whether a kind of sheet bears on the results. A log of revisions is filled in afterwards."""
    return not schema.spec.get("x-no-result")


def watched_tables(inputs: Inputs) -> list[Table]:
    tables = [*inputs.tables, *filter(None, [inputs.setting_spreads])]
    return [table for table in tables if is_watched(table.schema)]


def watched_grids(inputs: Inputs) -> dict[str, Grid]:
    others = {table.sheet for table in inputs.tables if not is_watched(table.schema)}
    return {name: grid for name, grid in inputs.grids.items() if name not in others}


def _has_overlong_formula(result_book: ResultBook) -> bool:
    contents = (cell.value for page in result_book.pages for cell in page.sheet.cells.values())
    return any(isinstance(c, Formula) and fitted_formula(c.text) is None for c in contents)


def _columns_on(sheet: str, tables: Sequence[Table]) -> list[Column]:
    """Return the tables' columns, without the constants that Mapping gives them."""
    return [c for table in tables for c in table.columns.values() if c.sheet == sheet]


def _columns(grid: Grid, tables: Sequence[Table]) -> list[int]:
    own = [table for table in tables if table.sheet == grid.name]
    read = {column.index for column in _columns_on(grid.name, own)}
    read |= {column for table in own for column in _deciding(table)}
    if not read or any(table.schema.key == "project" for table in own):
        return list(range(1, _width(grid) + 1))
    return sorted(read)


def _deciding(table: Table) -> set[int]:
    return table.coverage.deciding if table.coverage else set()


def _width(grid: Grid) -> int:
    return len(grid.rows[0]) if grid.rows else 1


def _rules(grid: Grid, tables: Sequence[Table]) -> NDArray[np.int8]:
    """Watch the headers and the columns that are read, but not the user's own sums beside them."""
    own = [table for table in tables if table.sheet == grid.name]
    read = [column for column in _columns_on(grid.name, own) if len(column.rows)]
    rows = [column.rows for column in read] or [np.array([min(len(grid.rows), ROWS_A_TEST) + 1])]
    first, last = min(int(r.min()) for r in rows), max(int(r.max()) for r in rows)
    for coverage in (table.coverage for table in own if table.coverage and table.coverage.deciding):
        last = max([last, *map(max, coverage.left_out.values())])
    rules = np.full((min(last, len(grid.rows)), _width(grid)), _UNWATCHED, dtype=np.int8)
    rules[: first - 1] = _UNREAD
    rules[:, np.array(_columns(grid, tables)) - 1] = _UNREAD
    for column in read:
        rules[column.rows - 1, column.index - 1] = _EXACT
    for table in own:
        rules[:, [column - 1 for column in _deciding(table) if column <= _width(grid)]] = _EXACT
    # An error cell would fail every comparison; in a row that counts it has stopped the run.
    counted = np.zeros(len(rules), dtype=bool)
    for table in (table for table in own if table.schema.key != "project"):
        counted[table.rows[table.valid] - 1] = True
    for row in np.flatnonzero(~counted).tolist():
        for column_at, value in enumerate(grid.rows[row]):
            if isinstance(value, Unreadable):
                rules[row, column_at] = _UNWATCHED
    return rules


def _stream(copies: Sequence[Copy]) -> Stream | None:
    length, width = sum(len(copy.rules) for copy in copies), max(_width(c.grid) for c in copies)
    return Stream(1, length, [Style()] * width, partial(_chunks, copies, width)) if length else None


def _chunks(copies: Sequence[Copy], width: int) -> Iterator[list[Run]]:
    for copy in copies:
        for start in range(0, len(copy.rules), 5 * ROWS_A_TEST):
            rules = copy.rules[start : start + 5 * ROWS_A_TEST]
            columns = zip(*copy.grid.rows[start : start + len(rules)], strict=True)
            pairs = zip(columns, rules.T.tolist(), strict=True)
            runs = [Run(_copied_column(values, column_rules)) for values, column_rules in pairs]
            yield runs + [Run([None] * len(rules))] * (width - len(runs))


def _copied_column(values: Sequence[Value], rules: list[int]) -> Sequence[Plain]:
    """A long table's column mostly has one rule and one type, and many values that repeat."""
    if set(rules) == {_EXACT} and set(map(type, values)) <= {str, float, date}:
        return cast(Sequence[Plain], values)
    if len(set(rules)) == 1 and set(map(type, values)) in ({str}, {float}):
        copies = {value: _copied(value, rules[0]) for value in set(values)}
        return list(map(copies.__getitem__, values))
    return list(map(_copied, values, rules))


def _copied(value: Value, rule: int) -> Plain:
    if rule == _UNWATCHED or isinstance(value, Unreadable):
        return None
    if isinstance(value, str | bool):
        return value
    if rule == _UNREAD:
        return ANY_NUMBER
    if isinstance(value, datetime | time | timedelta):
        # Fractions of a day do not come back digit for digit, so `_whole_days` guards them.
        return ANY_NUMBER + str(value).partition(".")[0]
    if rule == _EXACT:
        return value
    return ANY_NUMBER if isinstance(value, date) else f"{_MARKS[rule]}{value:.15g}"


def _watched(copy: Copy) -> Iterator[Area]:
    """Cover the watched cells with rectangles."""
    watched, top = copy.rules != _UNWATCHED, 1
    changes = (np.flatnonzero((watched[1:] != watched[:-1]).any(axis=1)) + 1).tolist()
    for bottom in sorted(
        {*changes, *range(ROWS_A_TEST, len(watched), ROWS_A_TEST), len(watched)} - {0}
    ):
        left = 1
        for is_compared, run in groupby(watched[top - 1].tolist()):
            right = left + len(list(run)) - 1
            if is_compared:
                yield Area(copy.grid.name, top, left, bottom, right)
            left = right + 1
        top = bottom + 1


def _comparison(cells: Area, copies: Area) -> str:
    # LibreOffice's EXACT fails on an array of numbers unless they are made text.
    mark = f"LEFT({copies},{len(MARK) + 1})"
    ranges = (
        f'({mark}="{ANY_NUMBER}")+({cells}>=0)*'
        f'(({mark}="{NOT_NEGATIVE}")+({mark}="{SHARE}")*({cells}<=1))'
    )
    size = (cells.bottom - cells.top + 1) * (cells.right - cells.left + 1)
    return f'SUMPRODUCT(EXACT({cells}&"",{copies}&"")+ISNUMBER({cells})*({ranges}))={size}'


def _whole_days(copy: Copy, epoch: datetime) -> Iterator[str]:
    """Yield tests that no date with a time of day has moved to another day.

    Each is weighted by its row, so that two which are swapped do not cancel out.
    """
    for column, start in product(copy.dated, range(0, len(copy.rules), ROWS_A_TEST)):
        lines = copy.grid.rows[start : min(start + ROWS_A_TEST, len(copy.rules))]
        timed = {
            row: (value - epoch).days
            for row, line in enumerate(lines, start + 1)
            if isinstance(value := line[column - 1], datetime)
            if copy.rules[row - 1, column - 1] == _EXACT
        }
        for _, run in groupby(enumerate(timed), lambda pair: pair[1] - pair[0]):
            rows = [row for _, row in run]
            area = Area(copy.grid.name, rows[0], column, rows[-1], column)
            yield f"SUMPRODUCT(INT({area})*ROW({area}))={sum(row * timed[row] for row in rows)}"


def _outline(copy: Copy) -> Iterator[str]:
    """Yield tests that no row or column was inserted, and nothing added below or beside."""
    name, (last, width) = copy.grid.name, copy.rules.shape
    below = copy.grid.rows[last:]
    whole = Area(name, 1, 1, min(last + 1, layout.MAX_ROWS), width + 1)
    yield f"AND(ROWS({whole})={whole.bottom},COLUMNS({whole})={whole.right})"
    if last:
        head = int(np.argmin((copy.rules != _UNWATCHED).all(axis=1))) or last
        yield _no_more_in(Area(name, 1, width + 1, head, width + _NEW_COLUMNS), [])
    if last < layout.MAX_ROWS:
        left, right = (copy.columns[0], copy.columns[-1]) if last else (1, _NEW_COLUMNS)
        values = [value for row in below for value in row[left - 1 : right] if value != ""]
        yield _no_more_in(Area(name, last + 1, left, layout.MAX_ROWS, right), values)


def _no_more_in(area: Area, values: Sequence[Value]) -> str:
    # COUNTA would count a formula that gives "", which a file does not show. These two are upper
    # bounds, since LibreOffice alone counts numbers as "?*" and TRUE as a number.
    numbers = sum(not isinstance(value, str | Unreadable) for value in values)
    return f'AND(COUNTIF({area},"?*")<={len(values)},COUNT({area})<={numbers})'
