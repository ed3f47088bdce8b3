"""Result sheets in the open book. They are cleared, not deleted: users' formulas refer to them."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from xlghg.common.problems import XlghgError
from xlghg.excel.grid import Temporal
from xlghg.excel.layout import Results, Sheet, is_flag
from xlghg.excel.limits import fitted_formula, fitted_text
from xlghg.excel.live import charts, formatting, pages
from xlghg.excel.live.book import CELLS_IN_A_BLOCK, OpenBook, OpenSheet, address_of
from xlghg.excel.ownership import name_taken, result_sheets
from xlghg.excel.writing.cells import date_format, serial

_STANDARD_WIDTH = 8.43
# A file spells newer functions with a prefix that is not typed. Quoted text is left as it is.
_FILE_PREFIX = re.compile(r"""("[^"]*"|'[^']*')|_xlfn\.""")
_LOOK = {
    "the sizes": formatting.set_sizes,
    "the formats": formatting.set_styles,
    "the highlights": formatting.add_highlights,
    "the filter": formatting.add_filter,
    "the charts": charts.draw_charts,
    "the frozen headings": pages.set_view,
    "the page set-up": pages.set_up_page,
}
"""The steps that give a sheet its look, each of which can fail alone. They need it in front."""


def refill(book: OpenBook, results: Results) -> list[str]:
    """Write the results, and return which parts of their look Excel refused."""
    _check(book, results)
    # A formula on a sheet that is not there yet would make Excel ask for a file.
    for layout in results.sheets:
        if layout.name in book.sheets:
            _clear(book.sheets[layout.name], layout)
        else:
            book.add_sheet(layout.name)
        book.names.mark(layout.name, layout.role)
    book.names.update(results)
    # The summary comes last, so a run that breaks off leaves no total on part of a working.
    dates = {each.name: _fill(book.sheets[each.name], each) for each in reversed(results.sheets)}
    refused: list[str] = []
    book.system.activate(book.live)
    for layout in results.sheets:
        sheet = book.sheets[layout.name]
        if not layout.hidden:
            _show(sheet, True)
            book.system.activate(sheet.live)
            for part, step in _LOOK.items():
                with _noting(refused, f'{part} of "{layout.name}"'):
                    step(sheet, layout)
        with _noting(refused, f'the dates of "{layout.name}"'):
            formatting.set_number_formats(sheet, dates[layout.name])
    for layout in results.sheets:
        _show(book.sheets[layout.name], not layout.hidden)
    for layout in results.sheets:
        if layout.role == results.front:
            book.system.activate(book.sheets[layout.name].live)
    return refused


def _check(book: OpenBook, results: Results) -> None:
    """Raise XlghgError for whatever would stop the results, before anything is cleared."""
    if book.system.get(book.live.api, "is_structure_protected") == [True]:
        raise XlghgError(
            "The workbook's structure is protected, so result sheets cannot be added. "
            "Turn off Review > Protect Workbook, then click again."
        )
    earlier = result_sheets(book.names.marks)
    present = {name.lower(): name for name in book.sheets}
    for layout in results.sheets:
        if (name := present.get(layout.name.lower())) is None:
            continue
        if earlier.get(layout.role) != name:
            raise name_taken(name)
        if book.sheets[name].is_protected:
            raise XlghgError(
                f'The result sheet "{name}" is protected. '
                "Choose Review > Unprotect Sheet on it, then click again."
            )
    book.names.dropped_by(results)


def _show(sheet: OpenSheet, visible: bool) -> None:
    if sheet.is_visible != visible:
        sheet.live.visible = sheet.is_visible = visible


def _clear(sheet: OpenSheet, layout: Sheet) -> None:
    system = sheet.system
    # A block written over filtered rows lands in the wrong ones.
    if system.get(sheet.live.api, "has_filter") == [True]:
        system.set(sheet.live.api, has_filter=False)
    if not layout.hidden:
        used = system.used_cells(sheet.live)
        system.set(used, width=_STANDARD_WIDTH)
        system.reset(sheet.live, used)
    sheet.live.clear()


def _fill(sheet: OpenSheet, layout: Sheet) -> dict[tuple[int, int], str]:
    """Write a sheet's cells, and return a number format for each date whose style has none."""
    width = layout.extent.right
    dates, top, rows = {}, 1, layout.rows()
    while entries := list(islice(rows, CELLS_IN_A_BLOCK // width)):
        block: list[list[object]] = [[""] * width for _ in entries]
        for index, row in enumerate(entries):
            for column, value, formula, style in row:
                if isinstance(value, Temporal):
                    if not style.number_format:
                        dates[top + index, column] = date_format(value)
                    value = serial(value, sheet.book.date1904)
                block[index][column - 1] = _typed(value, formula)
        sheet.live.range(address_of((top, 1, top + len(block) - 1, width))).raw_value = block
        top += len(block)
    return dates


def _typed(value: str | float | bool | None, formula: str | None) -> object:
    """Return what to type into a cell. After an apostrophe, Excel takes anything as text."""
    if formula and (fitted := fitted_formula(formula)):
        return "=" + (_FILE_PREFIX.sub(r"\1", fitted) if "_xlfn." in fitted else fitted)
    if value is None or isinstance(value, str):
        return f"'{fitted_text(value)}" if value else ""
    if is_flag(value):
        return bool(value)
    if math.isfinite(value):
        return float(value)
    # A bare #N/A would be mere text to a German Excel, but formulas are always English.
    return "=#N/A" if math.isnan(value) else "=#NUM!"


@contextmanager
def _noting(refused: list[str], part: str) -> Iterator[None]:
    """The figures are in, and are worth having even if Excel refuses, say, a page set-up."""
    try:
        yield
    except Exception:
        refused.append(part)
