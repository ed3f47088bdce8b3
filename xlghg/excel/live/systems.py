"""Calls into Excel: COM on Windows, and Apple events on macOS.

Each call crosses to another process and takes milliseconds. xlwings' own setters make several for
each property, so these go to the objects behind its `api`.
"""

import platform
from collections.abc import Iterator
from functools import reduce
from importlib import import_module
from typing import Any, Protocol

from xlghg.excel.limits import ERRORS
from xlghg.excel.live.dialect import Dialect
from xlghg.excel.live.vocabulary import BETWEEN_ROWS, PROPERTIES, REGIONAL, Colour, Constant

_EXPRESSION = 2
_ERROR_1004 = -2146827284
_NO_SUCH_CELLS = (-50, -1728)
_ERRORS = ERRORS | {45: "#SPILL!", 49: "#FIELD!", 50: "#CALC!"}
_FIRST_ERROR = -2146826288
"""COM gives an error as this plus its code."""

Block = list[list[Any]]


class Error(str):
    """What a cell with an error shows."""


class System(Protocol):
    """Books and sheets here are xlwings' objects. Everything else is Excel's own."""

    any_number_of_pages: object
    """What to set `pages_tall` to, for a sheet that takes as many pages as it needs."""

    def get(self, target: Any, *properties: str) -> list[Any]:
        """Return some properties. One in which the cells of a range differ is None."""

    def set(self, target: Any, **properties: object) -> None: ...

    def dialect(self, book: Any) -> Dialect: ...

    def sheets(self, book: Any) -> dict[str, Any]:
        """Return the worksheets by name, in order."""

    def add_sheet(self, book: Any, name: str, after: Any) -> Any: ...

    def activate(self, target: Any) -> None:
        """Bring a book or a sheet to the front. xlwings fails if another Excel is there."""

    def window(self, book: Any) -> Any: ...

    def cells(self, sheet: Any, address: str) -> Any: ...

    def used_cells(self, sheet: Any) -> Any: ...

    def address(self, cells: Any) -> str: ...

    def values(self, cells: Any) -> Block:
        """Return what cells hold. A date is a number, and currency keeps all its decimals."""

    def special_cells(self, cells: Any, kind: Constant) -> str:
        """Return the address of the cells of one kind, which is empty if there are none."""

    def merged_around(self, cell: Any) -> str: ...

    def tables(self, sheet: Any) -> Iterator[tuple[Any, str]]:
        """Yield each table of a sheet, with its address."""

    def select(self, cells: Any) -> None: ...

    def merge_each_row(self, cells: Any) -> None: ...

    def borders_between_rows(self, cells: Any) -> Any: ...

    def add_rule(self, cells: Any, formula: str) -> Any:
        """Add a conditional format."""

    def add_filter(self, cells: Any) -> None: ...

    def reset(self, sheet: Any, used: Any) -> None:
        """Remove a sheet's charts, row heights and page breaks."""

    def add_chart(self, sheet: Any, left: float, top: float, width: float, height: float) -> Any:
        """Add a chart with no series, though Excel fills one from around the selected cell."""

    def add_series(self, chart: Any, count: int) -> list[Any]: ...

    def format_labels(self, series: Any, code: str) -> None: ...

    def axis(self, chart: Any, which: Constant) -> Any: ...

    def bars(self, chart: Any) -> Any: ...

    def unlist(self, chart: Any, number: int) -> None:
        """Take a series out of the legend."""


class Windows(System):
    any_number_of_pages = False

    def get(self, target: Any, *properties: str) -> list[Any]:
        owners = {"": target}
        return [getattr(*self._locate(owners, PROPERTIES[name][0])) for name in properties]

    def set(self, target: Any, **properties: object) -> None:
        owners = {"": target}
        for name, value in properties.items():
            if isinstance(value, Colour):
                value = int.from_bytes(bytes.fromhex(value[1:]), "little")
            owner, word = self._locate(owners, PROPERTIES[name][0])
            setattr(owner, word, value.com if isinstance(value, Constant) else value)

    def _locate(self, owners: dict[str, Any], path: str) -> tuple[Any, str]:
        """Return a property's owner and name. Fetching an owner is a call, so each is kept."""
        above, _, word = path.rpartition(".")
        if above not in owners:
            owners[above] = getattr(*self._locate(owners, above))
        return owners[above], word

    def dialect(self, book: Any) -> Dialect:
        # With no argument, pywin32 gives all the settings at once.
        settings = book.api.Application.International
        return Dialect(**{name: settings[key.com - 1] for name, key in REGIONAL.items()})

    def sheets(self, book: Any) -> dict[str, Any]:
        return {sheet.name: sheet for sheet in book.sheets}

    def add_sheet(self, book: Any, name: str, after: Any) -> Any:
        # xlwings' own `add` miscounts where there are chart sheets, and then moves the user's.
        sheets = book.sheets
        sheets.api.Add(None, after.api).Name = name
        return sheets[name]

    def activate(self, target: Any) -> None:
        target.api.Activate()

    def window(self, book: Any) -> Any:
        return book.api.Application.ActiveWindow

    def cells(self, sheet: Any, address: str) -> Any:
        return sheet.api.Range(address)

    def used_cells(self, sheet: Any) -> Any:
        return sheet.api.UsedRange

    def address(self, cells: Any) -> str:
        return str(cells.Address)

    def values(self, cells: Any) -> Block:
        # Every number is a float, so an integer is an error.
        return [
            [
                Error(_ERRORS.get(v - _FIRST_ERROR, "#UNKNOWN!")) if type(v) is int else v
                for v in row
            ]
            for row in as_block(cells.Value2)
        ]

    def special_cells(self, cells: Any, kind: Constant) -> str:
        try:
            return self.address(cells.SpecialCells(kind.com))
        except Exception as error:
            # xlwings knows this error by its English words.
            if _ERROR_1004 in (getattr(error, "excepinfo", None) or ()):
                return ""
            raise

    def merged_around(self, cell: Any) -> str:
        return self.address(cell.MergeArea)

    def tables(self, sheet: Any) -> Iterator[tuple[Any, str]]:
        return ((table, self.address(table.Range)) for table in sheet.api.ListObjects)

    def select(self, cells: Any) -> None:
        cells.Select()

    def merge_each_row(self, cells: Any) -> None:
        cells.Merge(True)

    def borders_between_rows(self, cells: Any) -> Any:
        return cells.Borders(BETWEEN_ROWS.com)

    def add_rule(self, cells: Any, formula: str) -> Any:
        return cells.FormatConditions.Add(Type=_EXPRESSION, Formula1=formula)

    def add_filter(self, cells: Any) -> None:
        cells.AutoFilter(Field=1)

    def reset(self, sheet: Any, used: Any) -> None:
        if (charts := sheet.api.ChartObjects()).Count:
            charts.Delete()
        used.Rows.AutoFit()
        sheet.api.ResetAllPageBreaks()

    def add_chart(self, sheet: Any, left: float, top: float, width: float, height: float) -> Any:
        return sheet.api.ChartObjects().Add(left, top, width, height).Chart

    def add_series(self, chart: Any, count: int) -> list[Any]:
        series = chart.SeriesCollection()
        for number in range(series.Count, 0, -1):
            series.Item(number).Delete()
        return [series.NewSeries() for _ in range(count)]

    def format_labels(self, series: Any, code: str) -> None:
        self.set(series.DataLabels(), number_format=code)

    def axis(self, chart: Any, which: Constant) -> Any:
        return chart.Axes(which.com)

    def bars(self, chart: Any) -> Any:
        return chart.ChartGroups(1)

    def unlist(self, chart: Any, number: int) -> None:
        chart.Legend.LegendEntries(number).Delete()


class Mac(System):
    any_number_of_pages = 9999

    def __init__(self) -> None:
        self._words = import_module("appscript").k

    def get(self, target: Any, *properties: str) -> list[Any]:
        found = (self._locate(target, name).get() for name in properties)
        return [None if value == self._words.missing_value else value for value in found]

    def set(self, target: Any, **properties: object) -> None:
        for name, value in properties.items():
            if isinstance(value, Colour):
                value = tuple(bytes.fromhex(value[1:]))
            if PROPERTIES[name][1]:
                self._locate(target, name).set(self._word(value))

    def _locate(self, target: Any, name: str) -> Any:
        return reduce(getattr, PROPERTIES[name][1].split("."), target)

    def _word(self, value: object) -> object:
        return getattr(self._words, value.apple) if isinstance(value, Constant) else value

    def dialect(self, book: Any) -> Dialect:
        ask = book.app.api.get_international
        return Dialect(**{name: ask(data_type=self._word(key)) for name, key in REGIONAL.items()})

    def sheets(self, book: Any) -> dict[str, Any]:
        # Those that xlwings lists are known by their positions, which a new sheet changes.
        return {name: book.sheets[name] for name in book.api.worksheets.name.get()}

    def add_sheet(self, book: Any, name: str, after: Any) -> Any:
        book.sheets.impl.add(after=after.impl, name=name)
        return book.sheets[name]

    def activate(self, target: Any) -> None:
        target.api.activate_object()

    def window(self, book: Any) -> Any:
        # Excel is not held up here, so the active window may by now be another workbook's.
        return book.api.windows[1]

    def cells(self, sheet: Any, address: str) -> Any:
        return sheet.api.cells[address]

    def used_cells(self, sheet: Any) -> Any:
        return sheet.api.used_range

    def address(self, cells: Any) -> str:
        return str(cells.get_address())

    def values(self, cells: Any) -> Block:
        # An error comes as nothing, and only what the cell shows tells it from a blank.
        def held(value: object, shown: object) -> object:
            if value not in ("", self._words.missing_value):
                return value
            return Error(shown) if isinstance(shown, str) and shown.startswith("#") else None

        rows = zip(as_block(cells.value2.get()), as_block(cells.string_value.get()), strict=True)
        return [list(map(held, values, texts)) for values, texts in rows]

    def special_cells(self, cells: Any, kind: Constant) -> str:
        try:
            return self.address(cells.special_cells(type=self._word(kind)))
        except Exception as error:
            if getattr(error, "errornumber", None) in _NO_SUCH_CELLS:
                return ""
            raise

    def merged_around(self, cell: Any) -> str:
        return self.address(cell.merge_area)

    def tables(self, sheet: Any) -> Iterator[tuple[Any, str]]:
        for number in range(sheet.api.count(each=self._words.list_object)):
            table = sheet.api.list_objects[number + 1]
            yield table, self.address(table.range_object)

    def select(self, cells: Any) -> None:
        cells.select()

    def merge_each_row(self, cells: Any) -> None:
        cells.merge(across=True)

    def borders_between_rows(self, cells: Any) -> Any:
        return cells.get_border(which_border=self._word(BETWEEN_ROWS))

    def add_rule(self, cells: Any, formula: str) -> Any:
        words = self._words
        settings = {words.format_condition_type: words.expression, words.formula_1: formula}
        cells.make(
            at=cells, new=words.format_condition, with_properties=settings
        ).set_first_priority()
        return cells.format_conditions[1]

    def add_filter(self, cells: Any) -> None:
        cells.autofilter_range(field=1)

    def reset(self, sheet: Any, used: Any) -> None:
        for chart in reversed(list(sheet.charts)):
            chart.delete()
        sheet.api.rows[self.address(used)].autofit()
        sheet.api.reset_all_page_breaks()

    def add_chart(self, sheet: Any, left: float, top: float, width: float, height: float) -> Any:
        return sheet.charts.add(left, top, width, height, style=None).api[1]

    def add_series(self, chart: Any, count: int) -> list[Any]:
        for number in range(chart.count(each=self._words.series), 0, -1):
            chart.series_collection[number].delete()
        for _ in range(count):
            chart.make(new=self._words.series, at=chart.end)
        return [chart.series_collection[number + 1] for number in range(count)]

    def format_labels(self, series: Any, code: str) -> None:
        """AppleScript formats labels only one by one, so they keep their cells' format."""

    def axis(self, chart: Any, which: Constant) -> Any:
        # As xlwings does, since the reference that Excel returns cannot be used as it is.
        found = chart.get_axis(axis_type=self._word(which), which_axis=self._words.primary_axis)
        return chart.axes.ID(int(found.AS_aemreference._key))

    def bars(self, chart: Any) -> Any:
        return chart.chart_groups[1]

    def unlist(self, chart: Any, number: int) -> None:
        chart.legend_object.legend_entries[number].delete()


def this_system() -> System:
    return Mac() if platform.system() == "Darwin" else Windows()


def as_block(raw: Any) -> Block:
    """Return rows, though one cell comes as a bare value and, on macOS, one row as a flat list."""
    if not isinstance(raw, list | tuple):
        return [[raw]]
    return [list(row) for row in raw] if isinstance(raw[0], list | tuple) else [list(raw)]
