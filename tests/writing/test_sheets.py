"""What the layout describes is what other programs read back."""

import math
import re
from datetime import date, datetime

import numpy as np
import openpyxl
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from lxml import etree

from tests.books import write_book
from tests.external import recalculated, stored
from tests.writing.specimen import save, stream
from xlghg.excel.layout import Cell, Formula, Results, Run, Sheet, literal, quoted
from xlghg.excel.package import unescaped
from xlghg.excel.writing.cells import escaped

AWKWARD = [
    "=1+1",
    "+44 20",
    "-x",
    "@SUM(A1)",
    'say "no" & <go>',
    "it's",
    " padded ",
    "two\nlines",
    "bell\x07",
    "_x0041_",
    "_x005F_x0041_",
    "007",
    "#N/A",
    "tCO₂e 🌍",
]


@pytest.fixture
def book(tmp_path):
    return write_book(tmp_path / "farm.xlsx", Materials=[["Steel", 1]])


def values(path, sheet="Out"):
    return stored(path)[sheet]


def both_ways(column, formulas=None):
    """The same entries as single cells on the sheet Out, and as a stream on the sheet Long."""
    given = zip(column, formulas or [None] * len(column), strict=True)
    cells = {(n, 1): Cell(Formula(f, v) if f else v) for n, (v, f) in enumerate(given, 1)}
    long = Sheet("long", "Long", stream=stream(1, Run(column, formulas)))
    return Results([Sheet("out", "Out", cells), long])


def test_formulas_carry_their_values_of_every_type(book):
    summary = openpyxl.load_workbook(save(book), data_only=True)["GHG Summary"]
    assert [summary[at].value for at in ("B2", "B3", "A4", "B4")] == [161, True, "a<b>", "#N/A"]
    assert openpyxl.load_workbook(book)["GHG Summary"]["B2"].value == "=SUM('GHG Audit'!B2:B4)"


def test_styles_sizes_and_print_settings_arrive(book):
    opened = openpyxl.load_workbook(save(book))
    summary, audit = opened["GHG Summary"], opened["GHG Audit"]
    assert (summary["A1"].font.b, summary["A1"].font.sz) == (True, 16)
    assert [str(merged) for merged in summary.merged_cells.ranges] == ["A1:C1"]
    assert summary.row_dimensions[5].height == 6
    assert summary.print_area == "'GHG Summary'!$A$1:$C$42"
    assert (summary.page_setup.fitToHeight, audit.page_setup.fitToHeight) == (1, 0)
    assert [rule.formula for rule in summary.conditional_formatting["A2:B2"]] == [["$B$2>100"]]
    assert audit["A1"].fill.fgColor.rgb == "FF1F4E5F"
    assert audit["C3"].number_format == '#,##0.0" t"'
    assert (audit.freeze_panes, audit.auto_filter.ref) == ("B2", "A1:C4")
    assert (audit.print_title_rows, audit.page_setup.orientation) == ("$1:$1", "landscape")
    assert audit.column_dimensions["D"].hidden
    assert audit.row_dimensions[3].height == 30
    assert [page_break.id for page_break in audit.row_breaks.brk] == [3], "after row 3"
    assert opened["GHG Snapshot"].sheet_state == "hidden"
    assert opened.defined_names["GHG_Total"].value == "'GHG Summary'!$B$2"


def test_charts_carry_their_data_and_take_no_name_for_a_reference(book):
    chart = openpyxl.load_workbook(save(book))["GHG Summary"]._charts[1]
    series = chart.series[1]
    assert series.val.numRef.f == "'GHG Audit'!$C$2:$C$4"
    assert [float(point.v) for point in series.val.numRef.numCache.pt] == [241, 120, -39]
    assert [p.v for p in series.cat.strRef.strCache.pt] == ["Steel", "Vessels & boats", "=Travel"]
    assert (series.tx.v, series.tx.strRef) == ("=A!B1", None)
    assert chart.title.tx.rich.p[0].r[0].t == "Sheet!A1"


@pytest.mark.parametrize("sheet", ["Out", "Long"])
def test_awkward_text_stays_the_same_text(book, sheet):
    save(book, both_ways(AWKWARD))
    assert [row[0] for row in values(book, sheet)] == AWKWARD
    cells = openpyxl.load_workbook(book)[sheet]["A"]
    assert {cell.data_type for cell in cells} == {"s"}
    assert [cell.quotePrefix for cell in cells[:5]] == [True, True, True, True, False]


@example("_x0000\x1f")
@given(st.text() | st.lists(st.sampled_from(["_x", "0041", "005F", "_", "\r", "\0"])).map("".join))
def test_any_text_comes_back_through_an_xml_parser(text):
    assert unescaped(etree.fromstring(f"<t>{escaped(text)}</t>").text or "") == text


def test_text_in_formulas_and_sheet_names_survives_recalculation(tmp_path):
    name = 'Bob\'s <O&M> "list"'
    book = write_book(tmp_path / "farm.xlsx", **{name: [[7]]})
    # LibreOffice itself garbles a doubled escape when it saves a formula's value.
    texts = [text for text in AWKWARD if "x005F" not in text] + ['a "long" one_ ' * 50]
    formulas = [*map(literal, texts), f"{quoted(name)}!A1*6"]
    save(book, both_ways([*texts, 0.0], formulas))
    [again] = recalculated([book], tmp_path)
    for sheet in ("Out", "Long"):
        assert [row[0] for row in values(again, sheet)] == [*texts, 42]
        longest = openpyxl.load_workbook(book)[sheet].cell(len(texts), 1).value
        assert max(map(len, re.findall(r'"((?:[^"]|"")*)"', longest))) <= 255


@pytest.mark.parametrize("sheet", ["Out", "Long"])
def test_what_is_too_long_for_excel_is_cut_or_left_as_a_value(book, sheet):
    column = ["x" * 40_000, "🌍" * 20_000, 5000.0]
    save(book, both_ways(column, [None, None, "+".join(["1"] * 5000)]))
    read = [cell.value for cell in openpyxl.load_workbook(book)[sheet]["A"]]
    assert read == ["x" * 32_766 + "…", "🌍" * 16_383 + "…", 5000]


@pytest.mark.parametrize("sheet", ["Out", "Long"])
@pytest.mark.parametrize("formula", [None, "B1"])
def test_numbers_of_any_kind_are_written_exactly_or_as_errors(book, sheet, formula):
    column = [0.1 + 0.2, 1e-300, 1e22, 1, True, np.float64(2.5), np.int64(3), np.False_]
    column += [math.nan, -math.inf]
    save(book, both_ways(column, [formula] * len(column)))
    read = [cell.value for cell in openpyxl.load_workbook(book, data_only=True)[sheet]["A"]]
    assert read == [0.30000000000000004, 1e-300, 1e22, 1, True, 2.5, 3, False, "#N/A", "#NUM!"]
    assert [isinstance(value, bool) for value in read[3:5]] == [False, True]


def test_a_stream_keeps_its_columns_across_blanks_and_chunks(book):
    def chunks():
        yield [Run([None, "a"]), Run(np.array([1.0, 2.0]))]
        yield [Run([""]), Run([3.0], ["B2+B3"])]

    long = stream(2, Run([0] * 3), Run([0] * 3))
    sheet = Sheet("out", "Out", {(1, 2): Cell("t")}, type(long)(2, 3, long.styles, chunks))
    assert values(save(book, Results([sheet]))) == [["", "t"], ["", 1], ["a", 2], ["", 3]]


@pytest.mark.parametrize("epoch", [datetime(1899, 12, 30), datetime(1904, 1, 1)])
def test_dates_follow_the_workbooks_own_system(book, epoch):
    opened = openpyxl.load_workbook(book)
    opened.epoch = epoch
    opened.save(book)
    dates = [date(2030, 6, 1), datetime(2030, 6, 1, 12, 30)]
    save(book, both_ways(dates))
    assert values(book) == values(book, "Long") == [[dates[0]], [dates[1]]]
