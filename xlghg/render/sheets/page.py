"""Laying out result sheets whose cells hold expressions; formulas are made once all are placed."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, count
from typing import NamedTuple

from xlghg.common.problems import Place
from xlghg.excel.grid import Book
from xlghg.excel.layout import (
    Area,
    Cell,
    Formula,
    Highlight,
    Plain,
    Sheet,
    Style,
    literal,
    quoted,
)
from xlghg.expression import Expr
from xlghg.expression.nodes import Total
from xlghg.render import palette
from xlghg.render.sheets import printing, styles
from xlghg.results.document import value_of


class Styled(NamedTuple):
    """A cell that does not look like the rest of its column."""

    content: "Content"
    style: Style


Content = Plain | Formula | Expr | Place | Styled
"""An expression becomes a live formula, and a place a link to it."""

TOTAL_NAME, CURRENT_NAME = "GHG_Total", "GHG_Current"
OUT_OF_DATE = "Out of date: an input has changed in a way that no formula follows. Calculate again."
_CHART_MARGIN = 6


class Heading(NamedTuple):
    """A column of a table."""

    title: str
    style: Style = styles.TEXT
    span: int = 1


class Frame(NamedTuple):
    """The room for a chart, in the order that `Chart` takes it."""

    row: int
    column: int
    width: int
    height: int


class Placed(NamedTuple):
    """Where a table's rows are, without its header and total."""

    sheet: str
    top: int
    bottom: int
    columns: Sequence[int]

    def column(self, position: int) -> Area:
        left = self.columns[position]
        return Area(self.sheet, self.top, left, self.bottom, left)

    @property
    def with_header(self) -> Area:
        return Area(self.sheet, self.top - 1, self.columns[0], self.bottom, self.columns[-1])


class ResultBook:
    """The result sheets of one run, in order."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.pages: list[Page] = []
        self.addresses: dict[Expr, Area] = {}
        """The first cell that holds each expression: other formulas refer to it there."""
        self.copies: dict[str, str] = {}
        """The sheet that holds the copy of each file that was read."""

    def page(
        self, role: str, name: str, widths: Sequence[float] = (), *, landscape: bool = False
    ) -> "Page":
        """Start a sheet, under the name that it has now, else under a free one like `name`."""
        columns = dict(enumerate(widths, 1))
        page = Page(self, Sheet(role, self.name(role, name), widths=columns, landscape=landscape))
        self.pages.append(page)
        return page

    def name(self, role: str, name: str) -> str:
        if role in self.book.results:
            return self.book.results[role]
        return next(filter(self.is_free, chain([name], (f"{name} ({n})" for n in count(2)))))

    def is_free(self, name: str) -> bool:
        taken = (*self.book.sheets, *self.book.other_sheets, *self.book.results.values())
        return name.casefold() not in map(str.casefold, taken)

    def link(self, place: Place) -> Formula | str:
        text = str(value_of(place))
        if place.sheet is None or place.sheet not in (*self.book.sheets, *self.copies):
            return text
        target = self.link_target(place.sheet)
        return _hyperlink(target, place.cell or "A1", text) if target else text

    def link_target(self, sheet: str) -> str | None:
        """Return the sheet that shows an input's cells. A link to a hidden one would do nothing."""
        return self.copies.get(sheet, None if sheet in self.book.hidden_sheets else sheet)

    def link_to(self, role: str, name: str) -> Formula:
        """Return a link to another result sheet."""
        return _hyperlink(self.name(role, name), "A1", self.name(role, name))


class Page:
    """One sheet, filled from the top down; `row` is the next free one."""

    def __init__(self, result_book: ResultBook, sheet: Sheet) -> None:
        self.result_book, self.sheet, self.row = result_book, sheet, 1
        self.live: dict[tuple[int, int], Expr] = {}
        self._sections: list[int] = []
        """The row at which each starts: its heading, or a first table that has none."""

    @property
    def width(self) -> int:
        """How many columns show."""
        return max((column for column, width in self.sheet.widths.items() if width), default=1)

    def put(
        self,
        row: int,
        column: int,
        content: Content,
        style: Style = styles.TEXT,
        span: int = 1,
        *,
        referable: bool = True,
    ) -> Area:
        """Fill a cell. Other formulas may refer to it, unless sorting could move it."""
        area = Area(self.sheet.name, row, column, row, column)
        while isinstance(content, Styled):
            content, style = content
        if isinstance(content, Expr):
            self.live[row, column] = content
            if referable and (content.operands or isinstance(content, Total)):
                self.result_book.addresses.setdefault(content, area)
            content = None
        elif isinstance(content, Place):
            content = self.result_book.link(content)
        if isinstance(content, Formula) and content.text.startswith("HYPERLINK("):
            style = styles.as_link(style)
        if isinstance(content, str) and style.wrap:
            self._make_room(row, column, span, content, style)
        self.sheet.cells[row, column] = Cell(content, style, span)
        return area

    def title(self, text: str, remark: str = "", *, live: bool = False) -> None:
        """Start the sheet. One with live formulas gets a banner for when they are out of date."""
        self.put(self.row, 1, text, styles.TITLE, self.width)
        self.sheet.heights[self.row] = 26
        self.row += 1
        if remark:
            self.paragraph(remark)
        if live:
            formula = Formula(f'IF({CURRENT_NAME},"",{literal(OUT_OF_DATE)})', "")
            area = self.put(self.row, 1, formula, styles.ALERT, self.width)
            shown = Highlight(area, f'$A${self.row}<>""', palette.RED, palette.RED_FILL)
            self.sheet.highlights.append(shown)
        self.row += 1

    def heading(self, text: str) -> None:
        """Start a section, which is printed on one page if it fits."""
        self._sections.append(self.row)
        self.put(self.row, 1, text, styles.HEADING, self.width)
        self.sheet.heights[self.row] = 20
        self.row += 1

    def paragraph(self, text: str, style: Style = styles.REMARK) -> None:
        self.put(self.row, 1, text, style, self.width)
        self.row += 1

    def notes(self, *texts: str) -> None:
        """Add paragraphs right under the last table."""
        self.row -= 1
        for text in texts:
            self.paragraph(text)
        self.row += 1

    def frame(self, rows: int) -> Frame:
        """Leave room for a chart as wide as the sheet, and a blank row."""
        top, self.row = self.row, self.row + rows + 1
        return self.beside(top, 1)

    def beside(self, top: int, column: int) -> Frame:
        """Return the room from a cell to the sheet's right edge and the last row in use."""
        sheet, stop = self.sheet, self.row - 1
        # A program would otherwise fit these rows to their text, and the chart would overhang.
        for row in range(top, stop):
            sheet.heights.setdefault(row, printing.ROW_POINTS)
        characters = sum(width for at, width in sheet.widths.items() if at >= column)
        width = characters * printing.CHARACTER_PIXELS - _CHART_MARGIN
        height = printing.points(sheet, top, stop) / printing.PIXEL_POINTS
        return Frame(top, column, round(width), round(height))

    def hold_header(self, columns: int = 0) -> None:
        """Keep the next table's header, and so many of its columns, in view and on every page."""
        self.sheet.freeze, self.sheet.repeat_row = (self.row, columns), self.row

    def paginate(self) -> None:
        """Break the printed pages between sections."""
        if not self.sheet.one_page:
            self.sheet.breaks = printing.breaks(self.sheet, self._sections, self.row)

    def table(
        self,
        headings: Sequence[Heading],
        rows: Iterable[Sequence[Content]],
        total: Sequence[Content] | None = None,
        *,
        sortable: bool = False,
    ) -> Placed:
        """Add a table and a blank row. A sortable one gets the sheet's filter buttons."""
        columns = [1 + sum(h.span for h in headings[:n]) for n in range(len(headings))]

        def add(contents: Sequence[Content], row_styles: Iterable[Style]) -> None:
            cells = zip(columns, contents, row_styles, headings, strict=True)
            for column, content, style, heading in cells:
                self.put(self.row, column, content, style, heading.span, referable=not sortable)
            self.row += 1

        add(
            [heading.title for heading in headings],
            (
                replace(styles.HEADER, align=heading.style.align, indent=heading.style.indent)
                for heading in headings
            ),
        )
        top = self.row
        for contents in rows:
            add(contents, (heading.style for heading in headings))
        placed = Placed(self.sheet.name, top, self.row - 1, columns)
        self._sections = self._sections or [top]
        if total:
            add(total, (styles.as_total(heading.style) for heading in headings))
        if sortable and placed.bottom >= top:
            self.sheet.filter = placed.with_header
        self.row += 1
        return placed

    def _make_room(self, row: int, column: int, span: int, text: str, style: Style) -> None:
        """Set a row's height for wrapped text, which merged cells do not get by themselves."""
        width = sum(self.sheet.widths.get(column + step, 9) for step in range(span))
        if width and (lines := printing.wrapped_lines(text, width, style)) > 1:
            needed = printing.height(lines, style)
            self.sheet.heights[row] = max(self.sheet.heights.get(row, 0), needed)


def _hyperlink(sheet: str, cell: str, text: str) -> Formula:
    return Formula(f"HYPERLINK({literal(f'#{quoted(sheet)}!{cell}')},{literal(text)})", text)
