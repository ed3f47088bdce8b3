"""Where a sheet's charts sit, and the parts that hold them."""

from collections.abc import Callable, Mapping
from functools import cache
from itertools import product

from xlghg.excel.layout import Area, Chart, Sheet
from xlghg.excel.limits import chart_label
from xlghg.excel.writing.cells import attribute
from xlghg.excel.writing.charts import DRAWING, chart_space
from xlghg.excel.writing.editor import OFFICE, OFFICE_TYPE, Editor

_EMU_PER_PIXEL = 9_525
_COLUMN_CHARACTERS, _ROW_POINTS = 8.43, 15


def add_charts(editor: Editor, part: str, sheet: Sheet, sheets: Mapping[str, Sheet]) -> str:
    """Add a sheet's charts to the package, and return the element that shows them."""
    if not sheet.charts:
        return ""
    lookup = cache(lambda area: _values(area, sheets.get(area.sheet, Sheet("", ""))))
    drawing = editor.free_name("drawings/drawing{}.xml")
    anchors = ""
    for number, chart in enumerate(sheet.charts, 1):
        name = editor.free_name("charts/chart{}.xml")
        editor.add(name, chart_space(chart, lookup).encode(), f"{OFFICE_TYPE}.drawingml.chart+xml")
        anchors += _anchor(sheet, chart, number, editor.relate(drawing, f"{OFFICE}/chart", name))
    content = (
        f'<xdr:wsDr xmlns:xdr="{DRAWING}/spreadsheetDrawing" xmlns:a="{DRAWING}/main" '
        f'xmlns:c="{DRAWING}/chart" xmlns:r="{OFFICE}">{anchors}</xdr:wsDr>'
    )
    editor.add(drawing, content.encode(), f"{OFFICE_TYPE}.drawing+xml")
    return f'<drawing r:id="{editor.relate(part, f"{OFFICE}/drawing", drawing)}"/>'


def _anchor(sheet: Sheet, chart: Chart, number: int, link: str) -> str:
    """Both corners are tied to cells, since columns are as wide as the user's font makes them."""

    def width(column: int) -> float:
        characters = sheet.widths.get(column, _COLUMN_CHARACTERS)
        return characters and 7 * characters + 5

    def height(row: int) -> float:
        return sheet.heights.get(row, _ROW_POINTS) * 4 / 3

    def corner(right: int, down: int) -> str:
        return _edge("col", chart.column, right, width) + _edge("row", chart.row, down, height)

    return (
        f'<xdr:twoCellAnchor editAs="oneCell"><xdr:from>{corner(0, 0)}</xdr:from>'
        f'<xdr:to>{corner(chart.width, chart.height)}</xdr:to><xdr:graphicFrame macro="">'
        f'<xdr:nvGraphicFramePr><xdr:cNvPr id="{number + 1}" name="Chart {number}" '
        f"descr={attribute(chart_label(chart.title))}/><xdr:cNvGraphicFramePr/></xdr:nvGraphicFramePr>"
        '<xdr:xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xdr:xfrm>'
        f'<a:graphic><a:graphicData uri="{DRAWING}/chart"><c:chart r:id="{link}"/></a:graphicData>'
        "</a:graphic></xdr:graphicFrame><xdr:clientData/></xdr:twoCellAnchor>"
    )


def _edge(tag: str, index: int, pixels: float, size: Callable[[int], float]) -> str:
    """Return the row or column, and the place in it, that lies some pixels on from an index."""
    while pixels > size(index):
        pixels -= size(index)
        index += 1
    offset = round(pixels * _EMU_PER_PIXEL)
    return f"<xdr:{tag}>{index - 1}</xdr:{tag}><xdr:{tag}Off>{offset}</xdr:{tag}Off>"


def _values(area: Area, sheet: Sheet) -> list[object]:
    streamed: dict[tuple[int, int], object] = {}
    if stream := sheet.stream:
        for row, entries in zip(range(stream.top, area.bottom + 1), stream.rows(), strict=False):
            streamed |= {(row, column): value for column, value, _, _ in entries}
    places = product(range(area.top, area.bottom + 1), range(area.left, area.right + 1))
    return [sheet.cells[at].result if at in sheet.cells else streamed.get(at) for at in places]
