"""One sheet as XML, a piece at a time."""

from collections.abc import Iterable, Iterator
from itertools import islice, repeat
from typing import NamedTuple

from xlghg.common.problems import column_letters
from xlghg.excel.layout import MAX_ROWS, Area, Cell, Sheet, Stream
from xlghg.excel.limits import MAX_PAGE_BREAKS, MAX_ROW_POINTS
from xlghg.excel.package import MAIN
from xlghg.excel.writing.cells import Cells, attribute, escaped
from xlghg.excel.writing.editor import OFFICE

_ROWS_IN_A_PIECE = 1000


class Placement(NamedTuple):
    """What a sheet takes from its place in the package."""

    selected: bool = False
    code_name: str | None = None
    links: str = ""
    """The elements that refer to its drawings."""


def worksheet(sheet: Sheet, cells: Cells, placement: Placement) -> Iterator[str]:
    code_name = f" codeName={attribute(placement.code_name)}" if placement.code_name else ""
    yield (
        '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
        f'<worksheet xmlns="{MAIN}" xmlns:r="{OFFICE}">'
        f'<sheetPr{code_name}><pageSetUpPr fitToPage="1"/></sheetPr>'
        f'<dimension ref="{sheet.extent.address}"/>{_view(sheet, placement.selected)}'
        f'<sheetFormatPr defaultRowHeight="15"/>{_columns(sheet)}<sheetData>'
    )
    yield "".join(_rows(sheet, cells))
    if sheet.stream:
        yield from _streamed_rows(sheet, sheet.stream, cells)
    yield "</sheetData>"
    if sheet.filter:
        yield f'<autoFilter ref="{sheet.filter.address}"/>'
    yield _merges(sheet)
    for priority, highlight in enumerate(sheet.highlights, 1):
        yield (
            f'<conditionalFormatting sqref="{highlight.area.address}"><cfRule type="expression" '
            f'dxfId="{cells.styles.highlight(highlight)}" priority="{priority}">'
            f"<formula>{escaped(highlight.formula)}</formula></cfRule></conditionalFormatting>"
        )
    yield (
        '<pageMargins left="0.5" right="0.5" top="0.6" bottom="0.7" header="0.3" footer="0.3"/>'
        f'<pageSetup paperSize="{sheet.paper_size}" fitToHeight="{sheet.one_page:d}" '
        f'orientation="{"landscape" if sheet.landscape else "portrait"}"/>'
        "<headerFooter><oddFooter>&amp;L&amp;8&amp;A&amp;R&amp;8Page &amp;P of &amp;N</oddFooter>"
        f"</headerFooter>{_breaks(sheet)}{placement.links}</worksheet>"
    )


def _rows(sheet: Sheet, cells: Cells) -> Iterator[str]:
    end = sheet.stream.top if sheet.stream else MAX_ROWS + 1
    rows: dict[int, dict[int, Cell]] = {row: {} for row in sheet.heights if row < end}
    for (row, column), cell in sheet.cells.items():
        if row >= end:
            raise ValueError(f"row {row} of {sheet.name} is not above its stream")
        rows.setdefault(row, {})[column] = cell
        # Borders are drawn by each cell of a merged range, not by its first.
        for covered in range(column + 1, column + cell.span):
            rows[row][covered] = Cell(None, cell.style)
    for row in sorted(rows):
        yield _row_start(row, sheet.heights.get(row))
        for column, cell in sorted(rows[row].items()):
            address = f"{column_letters(column)}{row}"
            yield cells.cell(cell.result, cell.style, cell.formula, address=address)
        yield "</row>"


def _streamed_rows(sheet: Sheet, stream: Stream, cells: Cells) -> Iterator[str]:
    """Yield the rows of a stream. A cell's address is optional, but some programs need it."""
    row = stream.top
    heights = iter(() if stream.heights is None else stream.heights)
    for runs in stream.chunks():
        columns = [cells.column(*pair) for pair in zip(runs, stream.styles, strict=True)]
        rows = range(row, row + len(columns[0]))
        numbers = [f'{number}"' for number in rows]
        parts: list[Iterable[str]] = [[_row_start(n, next(heights, None)) for n in rows]]
        for index, column in enumerate(columns, 1):
            parts += [repeat(f'<c r="{column_letters(index)}', len(rows)), numbers, column]
        lines = map("".join, zip(*parts, repeat("</row>", len(rows)), strict=True))
        while piece := "".join(islice(lines, _ROWS_IN_A_PIECE)):
            yield piece
        row = rows.stop
    if row - 1 > MAX_ROWS:
        raise ValueError(f"{sheet.name} has more rows than a sheet can hold")


def _row_start(row: int, height: float | None) -> str:
    if height is not None:
        return f'<row r="{row}" ht="{min(height, MAX_ROW_POINTS):g}" customHeight="1">'
    return f'<row r="{row}">'


def _view(sheet: Sheet, selected: bool) -> str:
    rows, columns = sheet.freeze
    pane = ""
    if rows or columns:
        corner = f"{'bottom' if rows else 'top'}{'Right' if columns else 'Left'}"
        splits = f'xSplit="{columns}" ' if columns else ""
        splits += f'ySplit="{rows}" ' if rows else ""
        first = f"{column_letters(columns + 1)}{rows + 1}"
        pane = (
            f'<pane {splits}topLeftCell="{first}" activePane="{corner}" state="frozen"/>'
            f'<selection pane="{corner}" activeCell="{first}" sqref="{first}"/>'
        )
    # Two selected sheets are a group, and typing goes into both.
    flags = "" if sheet.stream else ' showGridLines="0"'
    flags += ' tabSelected="1"' if selected else ""
    return f'<sheetViews><sheetView{flags} workbookViewId="0">{pane}</sheetView></sheetViews>'


def _columns(sheet: Sheet) -> str:
    # The file's widths include the padding that Excel's own figure leaves out.
    columns = (
        f'<col min="{column}" max="{column}" width="{min((width or 8) + 5 / 7, 255):.2f}" '
        f'hidden="{not width:d}" customWidth="1"/>'
        for column, width in sorted(sheet.widths.items())
    )
    return _unless_empty("cols", columns)


def _merges(sheet: Sheet) -> str:
    merges = (
        f'<mergeCell ref="{Area("", row, column, row, column + cell.span - 1).address}"/>'
        for (row, column), cell in sheet.cells.items()
        if cell.span > 1
    )
    return _unless_empty("mergeCells", merges)


def _breaks(sheet: Sheet) -> str:
    rows = sorted({row for row in sheet.breaks if row > 1})[:MAX_PAGE_BREAKS]
    breaks = "".join(f'<brk id="{row - 1}" max="16383" man="1"/>' for row in rows)
    counts = f'count="{len(rows)}" manualBreakCount="{len(rows)}"'
    return f"<rowBreaks {counts}>{breaks}</rowBreaks>" if rows else ""


def _unless_empty(tag: str, children: Iterable[str]) -> str:
    return f"<{tag}>{inside}</{tag}>" if (inside := "".join(children)) else ""
