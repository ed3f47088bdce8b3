"""The tables and charts of the results document, as text for paper and without any secret."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from xlghg.common.problems import counted
from xlghg.expression import Expr
from xlghg.render.word.draft import MISSING, Block, Picture, Table, Text
from xlghg.results import document
from xlghg.results.document import Cell, Chart, Missing, Paragraph, Part, Row, bare

IsSecret = Callable[[str | Expr], bool]


def blocks_of(parts: Iterable[Part], caption: str, is_secret: IsSecret) -> Iterator[Block]:
    """Yield some parts. A table with no title takes that of the one before, or else `caption`."""
    for part in parts:
        match part:
            case document.Table():
                caption = part.title or caption
                if not (part.title and is_secret(caption)):
                    yield from _table(part, caption, is_secret)
            case Chart():
                yield from _figure(part, part.title or part.table.title, is_secret)
            case Paragraph() if not is_secret(part.text):
                yield Text("body", [part.text])


def missing_from(parts: Iterable[Part]) -> list[Missing]:
    tables = (part for part in parts if isinstance(part, document.Table))
    cells = (bare(cell) for table in tables for row in table.rows for cell in row)
    return [cell for cell in cells if isinstance(cell, Missing)]


def _table(table: document.Table, caption: str, is_secret: IsSecret) -> Iterator[Block]:
    def is_open(row: Row) -> bool:
        contents = ((bare(row[n]), table.text(row, n)) for n in checked)
        return not any(is_secret(c if isinstance(c, Expr) else text) for c, text in contents)

    shown = [
        n for n, c in enumerate(table.columns) if c.only != "screen" and not is_secret(c.title)
    ]
    checked = [n for n, column in enumerate(table.columns) if not is_secret(column.title)]
    every = [*table.rows, *filter(None, [table.total])]
    has_no_figures = len(checked) == 1 < len(table.columns)
    if kept := [] if has_no_figures else list(filter(is_open, every)):
        header = [table.columns[n].title for n in shown]
        rows = [[_text(table, row, n) for n in shown] for row in kept]
        aligned = [*map(table.align, shown)]
        yield Table(caption, header, rows, aligned, kept[-1] is table.total).without_blanks()
    if withheld := len(every) - len(kept):
        yield Text("note", [f"Withheld here as confidential: {counted(withheld, 'row')}."])
    for text in filter(None, (table.remark, *table.notes) if kept or not withheld else ()):
        if not is_secret(text):
            yield Text("note", [text])


def _text(table: document.Table, row: Row, position: int) -> str:
    cell = row[position]
    if isinstance(bare(cell), Missing):
        return MISSING
    return "" if isinstance(cell, Cell) and cell.only == "screen" else table.text(row, position)


def _figure(chart: Chart, caption: str, is_secret: IsSecret) -> Iterator[Picture]:
    """Yield a chart whose table holds what is drawn, and nothing else."""
    columns = map(chart.table.numbers, chart.series.values())
    rows = [row for row in zip(chart.labels, *columns, strict=True) if not is_secret(row[0])]
    if rows and not any(map(is_secret, [caption, *chart.series])):
        table = document.Table("", "", [*map(document.Column, ["", *chart.series])], rows)
        series = {name: position for position, name in enumerate(chart.series, 1)}
        yield Picture(caption, replace(chart, table=table, series=series, categories=0))
