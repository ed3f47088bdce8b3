"""One sheet's grid: its values from calamine, and what only its XML can tell."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from io import BytesIO
from itertools import chain, repeat
from sys import intern
from zipfile import BadZipFile

from python_calamine import CalamineSheet, CalamineWorkbook, CellError

from xlghg.common import limits, progress
from xlghg.common.problems import XlghgError, column_letters
from xlghg.excel.grid import ExcelTable, Grid, Sparse, Unreadable, Value
from xlghg.excel.package import Package
from xlghg.excel.parsing.compact import PACKED_WIDTH, Compacted, compacted
from xlghg.excel.parsing.formats import Search
from xlghg.excel.parsing.markup import PIECE_BYTES, column_number, pieces
from xlghg.excel.parsing.rich_text import marked_strings
from xlghg.excel.parsing.sums import summed_areas
from xlghg.excel.parsing.survey import Styles, Survey, telling_styles, was_never_calculated

_SMALL_AREA = 10**6
_CORNERS = re.compile(rb"([A-Z]+)([0-9]+):([A-Z]+)([0-9]+)")


class PackageSheets:
    """The sheets of an .xlsx or .xlsm file."""

    def __init__(self, content: bytes, package: Package) -> None:
        self._content, self._package = content, package
        self._tabs = {tab.name: tab for tab in package.tabs}
        self._ours = {mark.sheet for mark in package.marks}

    def grid(self, name: str) -> Grid:
        # calamine is asked for a sheet by position: it may undo a name's escapes differently.
        package, part, position = self._package, self._tabs[name].part, self._tabs[name].position
        size = package.archive.getinfo(part).file_size
        if name not in self._ours and size > limits.MAX_PART_BYTES:
            raise XlghgError(
                f'The sheet "{name}" unpacks to more than {limits.MAX_PART_BYTES // 10**6:,} MB. '
                "Split it into several sheets, or add up its rows first."
            )
        with package.archive.open(part) as stream:
            tracked = progress.track(pieces(stream), f"Reading {name}", size // PIECE_BYTES + 1)
            if name in self._ours:
                survey = Survey(tracked, Styles(), {}, zero_is_unsaved=False, seek_sums=False)
            else:
                survey = Survey(
                    tracked, self._styles, self._marked_strings, was_never_calculated(package)
                )
        # An entry takes some 30 bytes, so fewer than one in eight of these cells are filled.
        is_sparse = survey.height * survey.width > max(_SMALL_AREA, size // 4)
        first_unread = None
        rows: Sequence[Sequence[Value]]
        if is_sparse or survey.width > limits.MAX_COLUMNS:
            copy = compacted(package, part)
            check_size(name, len(set(copy.rows)), max(copy.columns, default=0))
            with CalamineWorkbook.from_filelike(copy.file) as workbook:
                sheet = workbook.get_sheet_by_index(position, load_merged_cells=True)
            first_unread = copy.first_unread
            rows = _unpacked(_values(sheet), copy, survey.unreadable)
        else:
            check_size(name, survey.height, survey.width)
            sheet = self._workbook.get_sheet_by_index(position, load_merged_cells=True)
            rows = _with_unreadable(_values(sheet), survey.unreadable)
        tables = list(_excel_tables(package, part))
        sums = (
            (at, summed_areas(formula, *at, tables, name)) for at, formula in survey.sums.items()
        )
        return Grid(
            name,
            rows,
            dict(survey.percent_rows),
            survey.hidden_rows,
            _merged(sheet),
            struck_rows=dict(survey.struck_rows),
            suffixes=survey.suffixes,
            first_unread=first_unread,
            tables=tables,
            sums={at: ranges for at, ranges in sums if ranges},
            marked_text=survey.marked_text,
        )

    @cached_property
    def _workbook(self) -> CalamineWorkbook:
        """Opening it reads the text of all its sheets, so that is done once."""
        return CalamineWorkbook.from_filelike(BytesIO(self._content))

    @cached_property
    def _styles(self) -> Styles:
        return telling_styles(self._package)

    @cached_property
    def _marked_strings(self) -> dict[int, str]:
        return marked_strings(self._package)


def values_only(workbook: CalamineWorkbook, kind: str, search: Search, name: str) -> Grid:
    """Read a sheet of an .xls, .xlsb or .ods file."""
    is_ods = kind == ".ods"
    sheet = workbook.get_sheet_by_name(name, load_merged_cells=not is_ods)
    last_row, last_column = sheet.end or (0, 0)
    check_size(name, last_row + 1, last_column + 1)
    stored = sheet.to_python(skip_empty_area=False, preserve_errors=True)
    found = search(workbook.sheet_names.index(name))
    rows = _with_unreadable([[*map(_value, row)] for row in stored], found.unreadable)
    merged = found.merged if is_ods else _merged(sheet)
    return Grid(name, rows, {}, found.hidden_rows, merged, formats_known=False)


def _value(cell: Value | CellError) -> Value:
    if isinstance(cell, CellError):
        return Unreadable(cell.value)
    return float(cell) if type(cell) is int else cell


def check_size(name: str, height: int, width: int) -> None:
    if height * width > limits.MAX_CELLS:
        raise XlghgError(
            f'The sheet "{name}" has {height:,} rows and reaches column {column_letters(width)}, '
            f"which is more than {limits.MAX_CELLS:,} cells. Clear any stray entries, or split it."
        )


def _values(sheet: CalamineSheet) -> list[list[Value]]:
    """Return a sheet's rows from A1. Equal texts share one object, which saves much memory."""
    # `iter_rows` makes one row at a time, but leaves out any empty columns on the left.
    rows = sheet.iter_rows() if sheet.start == (0, 0) else sheet.to_python(skip_empty_area=False)
    return [[intern(cell) if type(cell) is str else cell for cell in row] for row in rows]


def _merged(sheet: CalamineSheet) -> list[tuple[int, int, int, int]]:
    ranges = sheet.merged_cell_ranges
    return [(top + 1, left + 1, bottom + 1, right + 1) for (top, left), (bottom, right) in ranges]


def _excel_tables(package: Package, part: str) -> Iterator[ExcelTable]:
    for link in package.relationships(part):
        if link.kind == "table" and link.part in package:
            if package.archive.getinfo(link.part).file_size > limits.MAX_INDEX_BYTES:
                raise BadZipFile("a table's description has no end")
            table = package.xml(link.part)
            if corners := _CORNERS.fullmatch(table.get("ref", "").replace("$", "").encode()):
                left, right = map(column_number, corners.group(1, 3))
                has_totals = table.get("totalsRowCount", "0") != "0"
                top, bottom = map(int, corners.group(2, 4))
                yield ExcelTable(top, left, bottom, right, has_totals, table.get("displayName", ""))


def _unpacked(
    packed: list[list[Value]], copy: Compacted, unreadable: Mapping[tuple[int, int], Unreadable]
) -> list[Sparse]:
    """Put each entry back where it was. The empty rows all share one object."""
    lines: dict[int, dict[int, Value]] = defaultdict(dict)
    values = chain.from_iterable(line + [""] * (PACKED_WIDTH - len(line)) for line in packed)
    for row, column, value in zip(copy.rows, copy.columns, chain(values, repeat("")), strict=False):
        if (value := unreadable.get((row, column), value)) != "":
            lines[row][column - 1] = value
    width = 1 + max(map(max, lines.values()), default=0)
    rows = [Sparse(width, {})] * max(lines, default=0)
    for row, line in lines.items():
        rows[row - 1] = Sparse(width, line)
    return rows


def _with_unreadable(
    rows: list[list[Value]], found: Mapping[tuple[int, int], Unreadable]
) -> list[list[Value]]:
    """Fill in the cells that calamine leaves blank, which may lie outside its rectangle."""
    cells = {at: cell for at, cell in found.items() if at[1] <= limits.MAX_COLUMNS}
    if not cells:
        return rows
    width = max(len(rows[0]) if rows else 0, *(column for _, column in cells))
    for row in rows:
        row.extend([""] * (width - len(row)))
    blank: list[Value] = [""] * width
    rows.extend([blank] * (max(number for number, _ in cells) - len(rows)))
    for number in {number for number, _ in cells}:
        rows[number - 1] = list(rows[number - 1])
    for (number, column), cell in cells.items():
        rows[number - 1][column - 1] = cell
    return rows
