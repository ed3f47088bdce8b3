"""The parts that results are made of: figures, tables and charts, grouped into topics.

Each part has a key, by which a renderer asks for it. A key never changes, so a title can. A `hint`
is for the reader of a sheet alone, such as that some figures are "as last run" and not formulas.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import date
from typing import Literal, NamedTuple

from xlghg.common.arrays import first_peak
from xlghg.common.problems import Place
from xlghg.expression import Expr, Named
from xlghg.expression.nodes import Total
from xlghg.results.formats import Value, displayed, shown

Tone = Literal["strong", "quiet", "good", "doubtful", "bad", "stage", "step", "amount", "arrow"]
"""What a cell stands out for. The last four are the pieces of a flow diagram."""
Colour = Literal["blue", "orange", "navy", "green", "pink", "grey", "sky"]
Medium = Literal["screen", "paper"]
Align = Literal["left", "center", "right"]


class Link(NamedTuple):
    """A reference to another topic, by its key and its name."""

    key: str
    name: str


class Peak(NamedTuple):
    """What column `gives` of a table holds in the first row where column `of` is greatest."""

    table: "Table"
    of: int
    gives: int


class Missing(NamedTuple):
    """What the user has still to state, by its place in the workbook."""

    place: str


class Cell(NamedTuple):
    """Content whose number format, tone or medium is not that of its column."""

    content: "Content"
    format: str | None = None
    tone: Tone | None = None
    only: Medium | None = None


Content = str | float | date | None | Expr | Place | Link | Peak | Missing | Cell
"""An expression stays live where it can, and a place is a link to the user's own cell."""
Row = Sequence[Content]


class Column(NamedTuple):
    """A column of text, or of numbers if it has a format."""

    title: str
    format: str | None = None
    span: int = 1
    """How many columns of the topic's grid it takes."""
    tone: Tone | None = None
    hint: str = ""
    """It follows the title after a comma."""
    only: Medium | None = None


@dataclass(frozen=True, eq=False)
class Table:
    key: str
    title: str
    """A table with no title goes on under the title before it."""
    columns: Sequence[Column]
    rows: Sequence[Row]
    total: Row | None = None
    _: KW_ONLY
    remark: str = ""
    """What to know before reading the table."""
    notes: Sequence[str] = ()
    hint: str = ""
    """It follows the title after a comma."""
    only: Medium | None = None
    """Working detail is for the screen only, and a table that restates it for paper only."""
    long: bool = False
    """Whether its header should be repeated on every page."""
    sortable: bool = False
    shaded: Sequence[str] = ()
    """The rows whose first cell is one of these are shaded, to keep groups of rows apart."""
    flagged: Mapping[str, Tone] = field(default_factory=dict)
    """A first cell that is one of these takes its tone, wherever sorting puts the row."""

    def align(self, position: int) -> Align:
        column = self.columns[position]
        if column.tone in ("step", "arrow"):
            return "center"
        return "right" if column.format and position else "left"

    def text(self, row: Row, position: int) -> str:
        """Return a cell as it reads."""
        content = row[position]
        own = content.format if isinstance(content, Cell) else None
        return displayed(value_of(content), own or self.columns[position].format)

    def numbers(self, position: int) -> list[float]:
        """Return a column, with NaN for whatever is no finite number."""
        values = (value_of(row[position]) for row in self.rows)
        return [v if isinstance(v, int | float) and math.isfinite(v) else math.nan for v in values]


@dataclass(frozen=True, eq=False)
class Chart:
    """Some columns of one of the topic's tables, drawn. Bars run across, and columns up."""

    key: str
    title: str
    kind: Literal["bar", "column", "line"]
    table: Table
    series: Mapping[str, int]
    """The name of each series, and the position of its column."""
    _: KW_ONLY
    categories: int = 0
    """The position of the column that labels the rows."""
    value_title: str = ""
    category_title: str = ""
    format: str = "#,##0"
    grouping: Literal["clustered", "stacked", "overlapped"] = "clustered"
    colours: Sequence[Colour | None] = ("blue", "orange", "navy", "green", "pink", "grey")
    """The series take these in turn. None draws nothing, as for the base of a waterfall."""
    labelled: bool = False
    """Whether each bar shows its figure."""
    gap: int = 50
    """The space between bars, in per cent of a bar's width."""
    height: int = 15
    """In lines of text."""
    beside: int | None = None
    """The column of the grid at which it starts, if it stands beside its table and not below."""
    only: Medium | None = None

    @property
    def labels(self) -> list[str]:
        return [self.table.text(row, self.categories) for row in self.table.rows]


@dataclass(frozen=True)
class Figure:
    """One number that an assessment is quoted by."""

    key: str
    label: str
    value: Named | Total
    format: str

    @property
    def unit(self) -> str:
        return self.value.unit

    @property
    def text(self) -> str:
        return displayed(shown(self.value), self.format)


@dataclass(frozen=True)
class Tiles:
    """A few figures in large type."""

    key: str
    figures: Sequence[Figure]
    only: Medium | None = "screen"


@dataclass(frozen=True)
class Paragraph:
    key: str
    text: str
    alert: bool = False
    only: Medium | None = None


Part = Table | Chart | Tiles | Paragraph


@dataclass(frozen=True)
class Topic:
    """What the results say on one subject: a sheet of the workbook, or a section of a report."""

    name: str
    """What the workbook calls it, such as "GHG Payback"."""
    title: str
    remark: str
    parts: Sequence[Part]
    _: KW_ONLY
    hint: str = ""
    """Whole sentences, which come before the remark."""
    grid: Sequence[float] = ()
    """The widths, in characters, of the columns that its tables share. By default they fit."""
    live: bool = True
    """Whether it warns the reader when an edit has put it out of date."""
    landscape: bool = False
    one_page: bool = False

    def __post_init__(self) -> None:
        keys = [part.key for part in self.parts]
        if len(set(keys)) < len(keys):
            raise ValueError(f"Two parts of {self.name} share a key: {keys}")

    def __getitem__(self, key: str) -> Part:
        return {part.key: part for part in self.parts}[key]

    def on(self, medium: Medium) -> list[Part]:
        return [part for part in self.parts if part.only in (None, medium)]


def bare(content: Content) -> Content:
    """Return content without its own format and tone."""
    return bare(content.content) if isinstance(content, Cell) else content


def value_of(content: Content) -> Value:
    """Return the number or the text that content stands for now."""
    match content:
        case Cell():
            return value_of(content.content)
        case Expr():
            return shown(content)
        case Place():
            return f"{content.sheet}!{content.cell}" if content.cell else content.sheet or ""
        case Link():
            return content.name
        case Missing(place):
            return f"Not stated. Enter {place}."
        case Peak(table, of, gives):
            return value_of(table.rows[first_peak(table.numbers(of))][gives])
    return content
