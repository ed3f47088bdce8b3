"""Result sheets as data, to be rendered into a file or into the open book.

Rows and columns count from 1. A `str` is always text, whatever it starts with; only a `Formula`
calculates. Colours are "#RRGGBB", since the theme is the user's.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import repeat
from typing import ClassVar, Literal, NamedTuple

from xlghg.common.problems import column_letters

MAX_ROWS = 1_048_576
FONT = "Calibri"
CHART_INK, CHART_GRID = "#404040", "#E3E3E3"
MARKER = "xlghg_sheet_"
"""A sheet is ours if it has a sheet-scoped defined name made of this and its role."""

Plain = str | float | bool | date | None


class Formula(NamedTuple):
    """A formula without its "=", and the value that it has now. A NaN stands for #N/A."""

    text: str
    value: str | float | bool


@dataclass(frozen=True)
class Style:
    number_format: str | None = None
    bold: bool = False
    italic: bool = False
    underline: bool = False
    size: float = 10
    colour: str | None = None
    fill: str | None = None
    align: Literal["left", "center", "right"] | None = None
    valign: Literal["top", "center", "bottom"] = "top"
    wrap: bool = False
    indent: int = 0
    rule_above: str | None = None
    rule_below: str | None = None


@dataclass(frozen=True)
class Cell:
    value: Plain | Formula
    style: Style = Style()
    span: int = 1
    """How many columns it is merged across."""

    @property
    def formula(self) -> str | None:
        return self.value.text if isinstance(self.value, Formula) else None

    @property
    def result(self) -> Plain:
        """Its formula's value, or else its constant."""
        return self.value.value if isinstance(self.value, Formula) else self.value


Entry = tuple[int, Plain, str | None, Style]
"""A cell of a row: its column, value, formula and style."""


class Area(NamedTuple):
    """A rectangle of cells on a named sheet."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def address(self) -> str:
        """Such as "A1:C5", with no sheet."""
        return f"{column_letters(self.left)}{self.top}:{column_letters(self.right)}{self.bottom}"

    def __str__(self) -> str:
        first = f"${column_letters(self.left)}${self.top}"
        last = f"${column_letters(self.right)}${self.bottom}"
        return f"{quoted(self.sheet)}!{first if first == last else f'{first}:{last}'}"


class Run(NamedTuple):
    """One column of some rows of a stream. Where a formula is given, the value is its result."""

    values: Sequence[Plain]
    formulas: Sequence[str | None] | None = None


class Stream(NamedTuple):
    """A long table, from column A and below every other cell, made some rows at a time."""

    top: int
    length: int
    styles: Sequence[Style]
    chunks: Callable[[], Iterator[Sequence[Run]]]
    heights: Sequence[float] | None = None
    """Each row's, in points, for a file. In the open book, Excel fits the rows itself."""

    def rows(self) -> Iterator[Sequence[Entry]]:
        for runs in self.chunks():
            columns = (
                zip(repeat(column), run.values, run.formulas or repeat(None), repeat(style))
                for column, (run, style) in enumerate(zip(runs, self.styles, strict=True), 1)
            )
            yield from zip(*columns, strict=True)


class Series(NamedTuple):
    name: str
    categories: Area
    values: Area
    colour: str | None = None
    """None draws nothing: the hidden base of a waterfall."""
    dash: Literal["solid", "dash", "round_dot", "dash_dot", "long_dash"] = "solid"
    labels: bool = False


class Chart(NamedTuple):
    """A native chart. Bars run across, with the first category at the top."""

    kind: Literal["bar", "column", "line"]
    title: str
    series: Sequence[Series]
    row: int
    column: int
    width: int = 480
    height: int = 288
    """Both in pixels."""
    value_title: str = ""
    category_title: str = ""
    number_format: str = "#,##0"
    grouping: Literal["clustered", "stacked", "overlapped"] = "clustered"
    gap: int = 50
    from_zero: bool = False
    """Whether the value axis starts at 0. Excel starts it higher where the values are close."""

    @property
    def overlap(self) -> int:
        """By how many per cent the bars of one category cover each other."""
        return 0 if self.grouping == "clustered" else 100

    @property
    def has_legend(self) -> bool:
        return sum(bool(series.colour) for series in self.series) > 1


class Highlight(NamedTuple):
    """A conditional format: colours that cells take while a formula on their own sheet is true.

    The formula has no function and no comma, since an open Excel reads it in the user's language.
    """

    area: Area
    formula: str
    colour: str
    fill: str


@dataclass
class Sheet:
    role: str
    """Which result sheet this is, whatever the user has renamed it to: letters, digits and _."""
    name: str
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)
    stream: Stream | None = None
    charts: list[Chart] = field(default_factory=list)
    highlights: list[Highlight] = field(default_factory=list)
    widths: dict[int, float] = field(default_factory=dict)
    """In characters; 0 hides a column."""
    heights: dict[int, float] = field(default_factory=dict)
    """In points."""
    freeze: tuple[int, int] = (0, 0)
    """How many rows and columns stay in view."""
    filter: Area | None = None
    print_area: Area | None = None
    repeat_row: int | None = None
    breaks: list[int] = field(default_factory=list)
    """The rows that start a new printed page."""
    landscape: bool = False
    one_page: bool = False
    """Every sheet prints one page wide; this makes it one page tall too."""
    hidden: bool = False
    paper_size: ClassVar[int] = 9
    """Excel's number for A4."""

    @property
    def repeated_rows(self) -> str:
        return f"${self.repeat_row}:${self.repeat_row}" if self.repeat_row else ""

    @property
    def extent(self) -> Area:
        """From A1 to the last row and column in use."""
        corners = [(row, column + cell.span - 1) for (row, column), cell in self.cells.items()]
        if self.stream:
            corners.append((self.stream.top + self.stream.length - 1, len(self.stream.styles)))
        rows, columns = zip((1, 1), *corners, strict=True)
        return Area(self.name, 1, 1, max(rows), max(columns))

    def rows(self) -> Iterator[Sequence[Entry]]:
        """Yield every row from the first, those of the stream included, from left to right."""
        height = self.stream.top - 1 if self.stream else self.extent.bottom
        above: list[list[Entry]] = [[] for _ in range(height)]
        for (row, column), cell in sorted(self.cells.items()):
            above[row - 1].append((column, cell.result, cell.formula, cell.style))
        yield from above
        if self.stream:
            yield from self.stream.rows()


@dataclass
class Results:
    sheets: list[Sheet]
    names: dict[str, Area] = field(default_factory=dict)
    """Workbook-wide defined names."""
    front: str | None = None
    """The role of the sheet that the button shows when it is done."""


def quoted(sheet: str) -> str:
    """Return a sheet's name as a formula must spell it."""
    return "'" + sheet.replace("'", "''") + "'"


def is_flag(value: object) -> bool:
    """Say if a value is true or false rather than a number. NumPy's are no `bool`."""
    return isinstance(value, bool) or getattr(value, "dtype", None) == "bool"


def literal(text: str) -> str:
    """Return short text as a formula's string constant."""
    return '"' + text.replace('"', '""') + '"'
