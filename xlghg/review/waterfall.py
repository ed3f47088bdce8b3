"""A comparison as a waterfall: a native chart in a workbook of its own, or a picture."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from xlghg.common.files import replacing
from xlghg.excel.grid import Book, Grid
from xlghg.excel.layout import Results, Run, Stream
from xlghg.excel.writing import save_separately
from xlghg.render.sheets import styles
from xlghg.render.sheets.page import Heading, ResultBook
from xlghg.render.sheets.topics import topic_page
from xlghg.results.document import Cell, Chart, Colour, Column, Paragraph, Part, Row, Table, Topic
from xlghg.results.formats import GENERAL, TENTHS
from xlghg.results.tables import or_never, signed
from xlghg.results.waterfall import Bar, waterfall
from xlghg.review.compare import RULE, Comparison, address
from xlghg.review.figures import Movement

_COLOURS: dict[str, Colour] = {"Total": "navy", "Increase": "orange", "Decrease": "sky"}
_SIGNED = "+#,##0.0;-#,##0.0;0.0"
_INCHES = 8


def _bars(comparison: Comparison) -> dict[str, Bar]:
    method = {f"Method: {name}": step for name, step in comparison.method.items()}
    steps = {"Quantity": comparison.quantity, "Factor": comparison.factor}
    reached = comparison.old_total
    found = {"Old total": Bar("Total", 0, reached)}
    for label, step in (steps | (method or {"Method": 0.0})).items():
        found[label] = Bar("Increase" if step >= 0 else "Decrease", reached, reached + step)
        reached += step
    return found | {"New total": Bar("Total", 0, comparison.new_total)}


def write_waterfall(comparison: Comparison, title: str, target: Path) -> None:
    chart, suffix = _chart(_bars(comparison)), target.suffix.lower()
    if suffix in (".png", ".svg"):
        from xlghg.render.charts import picture

        warning = "\n".join(comparison.warnings)
        drawn = picture(chart, _INCHES, svg=suffix == ".svg", title=title, warning=warning)
        with replacing(target) as file:
            file.write(drawn.getvalue())
        return
    result_book = ResultBook(Book([], lambda name: Grid(name, [])))
    topic_page(result_book, "comparison", _topic(comparison, title, chart))
    _changes_page(result_book, comparison)
    save_separately(
        target, Results([page.sheet for page in result_book.pages], {}, "comparison"), []
    )


def _chart(bars: Mapping[str, Bar]) -> Chart:
    def row(label: str, bar: Bar) -> Row:
        size, is_step = float(bar.end) - float(bar.start), bar.kind != "Total"
        figure = f"{size:{'+' if size and is_step else ''},.{int(abs(size) < 1000)}f}"
        return [label, size if is_step else None, bar.end, f"{label} ({figure})"]

    columns = [
        Column("Step"),
        Column("Change [tCO2e]", _SIGNED),
        Column("Total [tCO2e]", TENTHS, 2),
    ]
    steps = Table("steps", "", [*columns, Column("Label")], [*map(row, bars, bars.values())])
    return waterfall("From the old total to the new", steps, [*bars.values()], _COLOURS, labels=3)


def _topic(comparison: Comparison, title: str, chart: Chart) -> Topic:
    warning = "\n".join(comparison.warnings)
    parts: list[Part] = [Paragraph("warnings", warning, alert=True)] if warning else []
    parts += [chart, chart.table, Paragraph("rule", RULE)]
    if moved := [[f"{m.label} [{m.unit}]", *_sides(m)] for m in comparison.movements]:
        columns = [Column(title, GENERAL) for title in ("Old", "New", "Change")]
        parts.append(Table("figures", "", [Column("Figure"), *columns], moved))
    for name, changes in {"Setting": comparison.settings, "Factor": comparison.factors}.items():
        if rows := [[change.name, *change.texts] for change in changes]:
            parts.append(Table(name.lower(), "", [*map(Column, (name, "Old", "New"))], rows))
    # The columns that only the chart reads have no width.
    grid = [56, 18, 18, 18, *[0] * (len(chart.series) + 1)]
    heading = "Comparison of two revisions"
    return Topic("GHG Comparison", heading, title, parts, grid=grid, live=False)


def _sides(moved: Movement) -> Row:
    was, now = (None if number is None else or_never(number) for number in (moved.old, moved.new))
    digits = moved.format
    return [Cell(was, digits), Cell(now, digits), Cell(moved.difference, signed(digits))]


def _changes_page(result_book: ResultBook, comparison: Comparison) -> None:
    page = result_book.page("changes", "GHG Changes", [10, 18, 18, 44, 15, 80])
    page.title("Rows added, removed and changed", "Each figure is for the row's own lines.")
    headings = [Heading(title) for title in ("Change", "Old row", "New row", "Description")]
    headings += [Heading("Change [tCO2e]", styles.number(_SIGNED)), Heading("Cells", styles.SPACED)]
    placed, sheet = page.table(headings, []), page.sheet
    lists = {"Added": comparison.added, "Removed": comparison.removed}
    rows = [
        (what, address(row.old), address(row.new), row.description, row.tco2e, row.in_words)
        for what, changes in (lists | {"Changed": comparison.changed}).items()
        for row in changes
    ]

    def chunks() -> Iterator[list[Run]]:
        yield [Run(column) for column in zip(*rows, strict=True)]

    sheet.freeze, sheet.repeat_row, sheet.landscape = (placed.top - 1, 0), placed.top - 1, True
    if rows:
        sheet.stream = Stream(placed.top, len(rows), [h.style for h in headings], chunks)
        sheet.filter = placed.with_header._replace(bottom=placed.top + len(rows) - 1)
