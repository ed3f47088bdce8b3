"""A topic of the results document, laid out as a sheet."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xlghg.common.arrays import EQUAL_WITHIN
from xlghg.excel import layout
from xlghg.excel.layout import Area, Formula, Highlight, Series, Style, literal
from xlghg.render import palette
from xlghg.render.sheets import styles
from xlghg.render.sheets.page import Content, Frame, Heading, Page, Placed, ResultBook, Styled
from xlghg.results import document
from xlghg.results.document import (
    Cell,
    Chart,
    Link,
    Missing,
    Paragraph,
    Peak,
    Row,
    Table,
    Tiles,
    Tone,
    Topic,
    bare,
    value_of,
)
from xlghg.results.tables import unit_beside

_NARROWEST, _WIDEST, _TALLEST = 13, 50, 50


def topic_page(result_book: ResultBook, key: str, topic: Topic) -> None:
    parts = topic.on("screen")
    grid = topic.grid or _fitted([part for part in parts if isinstance(part, Table)])
    page = result_book.page(key, topic.name, grid, landscape=topic.landscape)
    page.sheet.one_page = topic.one_page
    page.title(topic.title, f"{topic.hint} {topic.remark}".strip(), live=topic.live)
    _Layout(page).add(parts)


def _hinted(part: Table | document.Column) -> str:
    return f"{part.title}, {part.hint}" if part.hint else part.title


def _fitted(tables: Sequence[Table]) -> list[float]:
    """Return the widths of a grid that fits the tables' cells. Longer text wraps."""
    widths: dict[int, float] = {}
    for table in tables:
        rows, left = [*table.rows, *filter(None, [table.total])], 0
        for position, column in enumerate(table.columns):
            texts = [*_hinted(column).split(), *(table.text(row, position) for row in rows)]
            needed = min(max(map(len, texts), default=0) + 3, _WIDEST) / column.span
            for at in range(left, left + column.span):
                widths[at] = max(widths.get(at, _NARROWEST), needed)
            left += column.span
    return list(widths.values()) or [2 * _WIDEST]


class _Layout:
    def __init__(self, page: Page) -> None:
        self._page = page
        self._placed: dict[Table, Placed] = {}

    def add(self, parts: Sequence[document.Part]) -> None:
        tables = [part for part in parts if isinstance(part, Table)]
        frames: dict[Chart, Frame] = {}
        for part in parts:
            match part:
                case Table():
                    self._table(part, is_alone=len(tables) == 1)
                case Chart():
                    frames[part] = self._frame(part)
                case Tiles():
                    self._tiles(part, tables)
                case Paragraph():
                    self._page.paragraph(part.text, styles.ALERT if part.alert else styles.REMARK)
                    self._page.row += 1
        # A chart or a peak may stand above the table that it reads.
        self._page.sheet.charts += [self._chart(chart, frame) for chart, frame in frames.items()]
        for table in tables:
            self._peaks(table)

    def _table(self, table: Table, *, is_alone: bool) -> None:
        page = self._page
        if table.title:
            page.heading(_hinted(table))
        if table.remark:
            page.paragraph(table.remark)
        if table.long and is_alone:
            page.hold_header()
        elif table.long:
            page.sheet.repeat_row = page.row
        columns = list(enumerate(table.columns))
        headings = [Heading(_hinted(c), _style(table, n), c.span) for n, c in columns]
        rows = (self._row(table, row) for row in table.rows)
        total = self._row(table, table.total, is_total=True) if table.total else None
        placed = self._placed[table] = page.table(headings, rows, total, sortable=table.sortable)
        for position, column in columns:
            if column.tone == "arrow":
                page.put(placed.top - 1, placed.columns[position], column.title, styles.ARROW)
        if table.shaded:
            # Shading by the first cell's text keeps the groups apart however the rows are sorted.
            tests = "+".join(f"($A{placed.top}={literal(text)})" for text in table.shaded)
            body = placed.with_header._replace(top=placed.top)
            page.sheet.highlights.append(Highlight(body, tests, palette.NAVY, palette.PALE))
        for text, tone in table.flagged.items() if table.rows else ():
            test, look = f"$A{placed.top}={literal(text)}", styles.toned(styles.TEXT, tone)
            assert look.colour and look.fill
            page.sheet.highlights.append(Highlight(placed.column(0), test, look.colour, look.fill))
        page.notes(*table.notes)

    def _row(self, table: Table, row: Row, *, is_total: bool = False) -> list[Content]:
        def cell(position: int, content: document.Content) -> Content:
            match content:
                case Cell(inner, number_format, tone):
                    style = _style(table, position, number_format, tone)
                    return Styled(
                        cell(position, inner), styles.as_total(style) if is_total else style
                    )
                case Link(key, name):
                    return self._page.result_book.link_to(key, name)
                case Missing():
                    return str(value_of(content))
                case Peak():
                    return None
            return content

        return [cell(position, content) for position, content in enumerate(row)]

    def _peaks(self, table: Table) -> None:
        cells, placed = self._page.sheet.cells, self._placed[table]
        for at, row in enumerate([*table.rows, table.total or ()], placed.top):
            for column, peak in zip(placed.columns, map(bare, row), strict=False):
                if isinstance(peak, Peak):
                    of, gives = map(self._placed[peak.table].column, (peak.of, peak.gives))
                    text = f"MAX({of})" if of == gives else f"INDEX({gives},{_first_peak(of)})"
                    value = value_of(peak)
                    formula = Formula(text, value if isinstance(value, int | float | str) else "")
                    cells[at, column] = replace(cells[at, column], value=formula)

    def _tiles(self, tiles: Tiles, tables: Sequence[Table]) -> None:
        page = self._page
        listed = {id(bare(cell)) for table in tables for row in table.rows for cell in row}
        edges = _equal_parts([*page.sheet.widths.values()], len(tiles.figures))
        for number, figure in enumerate(tiles.figures):
            # Other formulas refer to the first tile, and to the rest where a table lists them.
            referable = number == 0 or id(figure.value) not in listed
            column, span = 1 + edges[number], edges[number + 1] - edges[number]
            large = replace(styles.LARGE, number_format=figure.format)
            page.put(page.row, column, figure.label, styles.TILE_LABEL, span)
            page.put(page.row + 1, column, figure.value, large, span, referable=referable)
            page.put(page.row + 2, column, unit_beside(figure.value), styles.TILE, span)
        page.sheet.heights[page.row + 1] = 32
        page.row += 4

    def _frame(self, chart: Chart) -> Frame:
        page, height = self._page, chart.height
        if chart.kind == "bar":
            # With less room than this, a spreadsheet leaves out every other label.
            height = max(height, min(math.ceil(1.3 * len(chart.table.rows)) + 3, _TALLEST))
        if chart.beside is None:
            return page.frame(height)
        top = self._placed[chart.table].top - 1
        page.row = max(page.row, top + height)
        return page.beside(top, chart.beside)

    def _chart(self, chart: Chart, frame: Frame) -> layout.Chart:
        column = self._placed[chart.table].column
        labels = column(chart.categories)
        series = [
            Series(name, labels, column(position), colour, dash, chart.labelled)
            for name, position, colour, dash in palette.traces(chart)
        ]
        if series[0].colour is None:
            # LibreOffice counts the legend from its other end when it leaves out an unseen series.
            series.append(Series("None", labels, labels))
        is_signed = any(n < 0 for at in chart.series.values() for n in chart.table.numbers(at))
        titles = chart.value_title, chart.category_title
        return layout.Chart(
            chart.kind,
            chart.title,
            series,
            *frame,
            *titles,
            chart.format,
            chart.grouping,
            chart.gap,
            from_zero=chart.kind != "line" and not is_signed,
        )


def _equal_parts(widths: Sequence[float], parts: int) -> list[int]:
    """Return the edges between columns that come nearest to dividing a grid equally."""
    edges = np.cumsum([0, *widths])
    return [int(np.abs(edges - cut).argmin()) for cut in np.linspace(0, edges[-1], parts + 1)]


def _style(
    table: Table, position: int, number_format: str | None = None, tone: Tone | None = None
) -> Style:
    """Return the style of a column, or of a cell in it that has its own format or tone."""
    column = table.columns[position]
    if number_format := number_format or column.format:
        style = styles.number(number_format, table.align(position))
    else:
        style = styles.SPACED if position and table.columns[position - 1].format else styles.TEXT
    return styles.toned(style, tone or column.tone)


def _first_peak(cells: Area) -> str:
    """Spell the position of the first of the greatest. INDEX spares an array formula."""
    return f"MATCH(1,INDEX(--({cells}>=MAX({cells})*{1 - EQUAL_WITHIN!r}),0),0)"
