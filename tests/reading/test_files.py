"""From a file to its grids."""

import re
import shutil
import struct
import tracemalloc
import zipfile
from datetime import date
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from tests.books import write_book
from tests.external import convert, shared
from tests.reading.sheets import read_file
from xlghg.common import limits
from xlghg.common.problems import XlghgError
from xlghg.excel.files import open_book
from xlghg.excel.grid import Unreadable
from xlghg.excel.layout import MARKER
from xlghg.excel.parsing import markup

FREIGHT = [["Mode", "Mass"], ["HGV", 12.5], ["Rail", 300]]
SHEET = "xl/worksheets/sheet1.xml"


def edited(path, change):
    book = openpyxl.load_workbook(path)
    change(book.active)
    book.save(path)
    return path


def rewritten(path, change, part=SHEET):
    with zipfile.ZipFile(path) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name, content in (parts | {part: change(parts[part])}).items():
            new.writestr(name, content)
    return path


@pytest.fixture
def freight(tmp_path):
    return write_book(tmp_path / "book.xlsx", Freight=FREIGHT)


@pytest.fixture
def awkward(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "awkward.xlsx") as book:
        sheet = book.add_worksheet("Sheet")
        sheet.write_row(0, 0, ['<c r="A9" t="e">', 2])
        sheet.write_formula("A2", "=1/0", None, "#DIV/0!")
        sheet.write_formula("B2", "=B1*2", None, 4)
        sheet.write("A3", 0.75, book.add_format({"num_format": "0.0%"}))
        sheet.write("B3", 75, book.add_format({"num_format": '0"%"'}))
        sheet.set_row(2, options={"hidden": True})
        sheet.write_formula("A4", "=B1*3")
        sheet.write_formula("B4", "=B1*4", None, "")
    return tmp_path / "awkward.xlsx"


SPELLINGS = {
    "as Excel writes it": lambda xml: xml,
    "no addresses": lambda xml: re.sub(rb'(<c|<row) r="\w+"', rb"\1", xml),
    "addresses last": lambda xml: re.sub(rb'<c( r="\w+")([^>/]*)', rb"<c\2\1", xml),
    "single quotes": lambda xml: xml.replace(b'"', b"'"),
    "indented": lambda xml: xml.replace(b"><", b">\n  <").replace(b"<v>\n  </v>", b"<v></v>"),
    "prefixed": lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
}


@pytest.mark.parametrize("piece_bytes", [64, 1 << 20])
@pytest.mark.parametrize("spelling", SPELLINGS.values(), ids=SPELLINGS)
def test_errors_unsaved_formulas_percentages_and_hidden_rows_are_found(
    awkward, spelling, piece_bytes, monkeypatch
):
    monkeypatch.setattr(markup, "PIECE_BYTES", piece_bytes)
    grid = open_book(rewritten(awkward, spelling)).grid("Sheet")
    assert grid.rows == [
        ['<c r="A9" t="e">', 2],
        [Unreadable("#DIV/0!"), 4],
        [0.75, 75],
        [Unreadable(None), Unreadable(None)],
    ]
    assert (grid.percent_rows, grid.hidden_rows) == ({1: {3}}, {3})


def test_a_formula_that_gave_zero_or_empty_text_has_a_value(awkward):
    rewritten(awkward, lambda xml: xml.replace(b' fullCalcOnLoad="1"', b""), "xl/workbook.xml")
    rewritten(awkward, lambda xml: xml.replace(b'<c r="B4"', b'<c r="B4" t="str"'))
    assert open_book(awkward).grid("Sheet").rows[3] == [0, ""]


def test_a_formula_that_openpyxl_wrote_is_never_a_blank(tmp_path):
    path = write_book(tmp_path / "book.xlsx", Freight=[[*FREIGHT[0], "Times"], ["HGV", 1, "=2*3"]])
    assert "no value" in read_file(path).at("error")["C2"]


def test_hidden_rows_and_sheets_count_with_a_note(tmp_path):
    def hide(sheet):
        sheet.row_dimensions[3].hidden = True
        sheet.parent["Freight"].sheet_state = "hidden"
        sheet.parent.active = 1

    found = read_file(edited(write_book(tmp_path / "book.xlsx", Freight=FREIGHT, Start=[]), hide))
    assert found.values("mass") == [12.5, 300]
    assert "row 3" in found.at("note")["A3"]
    assert "hidden" in found.at("note")["Freight"]


def test_a_row_that_is_struck_through_counts_with_a_warning(freight):
    def strike(sheet):
        sheet["B2"].font = openpyxl.styles.Font(strike=False)
        sheet["B3"].font = openpyxl.styles.Font(strike=True)

    found = read_file(edited(freight, strike))
    assert (found.values("mass"), list(found.at("warning"))) == ([12.5, 300], ["A3"])


def test_a_workbook_that_is_not_calculated_on_saving_is_warned_of(freight):
    def by_hand(sheet):
        sheet.parent.calculation.calcMode, sheet.parent.calculation.calcOnSave = "manual", False

    assert "F9" in read_file(edited(freight, by_hand)).at("warning")[None]


def test_an_excel_table_with_merged_cells_beside_it_is_read(freight):
    def dress(sheet):
        sheet.add_table(openpyxl.worksheet.table.Table(displayName="Loads", ref="A1:B3"))
        sheet["C1"], sheet["C2"] = "Area", "Onshore"
        sheet.merge_cells("C2:C3")

    assert read_file(edited(freight, dress)).values("area") == ["Onshore", "Onshore"]


def test_dates_in_the_1904_system_are_the_same_dates(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "mac.xlsx", {"date_1904": True}) as book:
        sheet = book.add_worksheet("Project")
        sheet.write("A1", "Operation start")
        sheet.write("B1", date(2031, 3, 25), book.add_format({"num_format": "d mmm yyyy"}))
    assert read_file(tmp_path / "mac.xlsx").values("operation_start") == [date(2031, 3, 25)]


@pytest.mark.parametrize(
    ("stray", "complaints"),
    [
        ('<c r="XFD1048576" s="0"/>', []),
        ('<c r="XFD1048576" s="0"></c>', []),
        ('<c r="XFD1048576"><v>1</v></c>', ["XFD1048576"]),
        ('<c r="B1048576" t="e"><v>#REF!</v></c>', ["A1048576", "B1048576"]),
    ],
)
def test_a_stray_cell_in_the_far_corner_costs_little(freight, stray, complaints):
    row = f'<row r="1048576">{stray}</row></sheetData>'.encode()
    book = open_book(rewritten(freight, lambda xml: xml.replace(b"</sheetData>", row)))
    tracemalloc.start()
    book.grid("Freight")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    found = read_file(freight)
    assert peak < 30e6
    assert found.values("mass")[:2] == [12.5, 300]
    assert [p.cell for p in found.problems if p.level != "note"] == complaints


def test_the_file_is_not_needed_once_it_is_open(freight):
    book = open_book(freight)
    freight.write_bytes(b"replaced")
    assert book.grid("Freight").rows == FREIGHT


def test_result_sheets_and_their_copies_are_not_inputs(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as written:
        for name in ("Freight", "Totals", "Materials"):
            written.add_worksheet(name)
        for name in ("Totals", "Materials"):
            written.define_name(f"{name}!{MARKER}summary", '="GHG Summary"')
    book = open_book(tmp_path / "book.xlsx")
    assert (book.sheets, book.results) == (["Freight"], {"summary": "Totals"})
    assert book.other_sheets == ["Materials"]


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_older_and_open_formats_give_their_error_cells_and_hidden_rows(tmp_path, kind):
    rows = [["Mode", "Mass", None, None, "Times"], ["HGV", 12.5, None, None, "=1/0"], [], []]
    rows += [["Rail", "=100*3", None, None, '=""'], ["Van", 1, None, None, "=NA()"]]
    path = write_book(tmp_path / "book.xlsx", Notes=[["=1/0"]], Freight=rows)
    edited(path, lambda notes: setattr(notes.parent["Freight"].row_dimensions[5], "hidden", True))
    (path,) = convert([path], tmp_path, kind)
    found = read_file(path)
    assert found.values("mass") == [12.5, 300, 1]
    errors = found.at("error")
    assert "shows #DIV/0!" in errors["E2"]
    assert "shows #N/A" in errors["E6"]
    assert "E5" not in errors
    assert "Hidden or filtered rows are counted: row 5" in found.at("note")["A5"]


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_older_and_open_formats_give_their_merged_cells(tmp_path, kind):
    def merge(sheet):
        sheet.merge_cells("C2:C4")
        sheet.merge_cells("A6:C6")

    rows = [["Material", "Quantity [t]", "Count"], ["Steel", 5, 40], ["Copper", 1], ["Lead", 2]]
    path = edited(write_book(tmp_path / "book.xlsx", Materials=[*rows, [], ["Draft"]]), merge)
    (path,) = convert([path], tmp_path, kind)
    assert sorted(open_book(path).grid("Materials").merged) == [(2, 3, 4, 3), (6, 1, 6, 3)]
    assert read_file(path).values("count") == [40, 40, 40]


def test_a_binary_workbook_gives_its_error_cells(tmp_path):
    # Nothing here writes .xlsb, so records from [MS-XLSB] go before the end of the sheet's data:
    # the header of a hidden row 20, and #REF! in its column C.
    records = b"\x00\x11" + struct.pack("<IIHBBBI", 19, 0, 300, 0, 0x10, 0, 0)
    records += b"\x03\x09" + struct.pack("<IIB", 2, 0, 0x17)
    path = Path(shutil.copy(shared("workbooks/calamine-any_sheets.xlsb"), tmp_path))
    end = b"\x92\x01\x00"
    rewritten(path, lambda part: part.replace(end, records + end), "xl/worksheets/sheet1.bin")
    book = open_book(path)
    grid = book.grid(book.sheets[0])
    assert (grid.rows[19][2], grid.hidden_rows) == (Unreadable("#REF!"), {20})


@pytest.mark.parametrize(
    ("header", "code", "words"),
    [
        ("Mass [t]", '#,##0 "kg"', 'shows "kg", but it is read as 12.5 t'),
        ("Mass", r"0.0\ \k\g;[Red]0", 'shows "kg", but it is read as 12.5 t'),
        ("Times", '0.0"%"', 'shows "%", but it is read as 12.5.'),
        ("Mass [kg]", '0 "kg"', None),
        ("Mass", '0" tonnes"', None),
        ("Mass [t]", '0.0,"kt"', None),
        ("Mass [t]", '0 "approx"', None),
    ],
)
def test_a_format_that_shows_another_unit_is_warned_of(tmp_path, header, code, words):
    path = write_book(tmp_path / "book.xlsx", Freight=[["Mode", header], ["HGV", 12.5]])
    found = read_file(edited(path, lambda sheet: setattr(sheet["B2"], "number_format", code)))
    assert words in found.at("warning")["B2"] if words else not found.at("warning")


def test_every_ordinary_workbook_is_read_and_says_if_it_can_take_results():
    closed = set()
    for path in shared("workbooks").glob("*-*.*"):
        if "pass_protected" not in path.name:
            book = open_book(path)
            assert all(len({*map(len, book.grid(name).rows)}) <= 1 for name in book.sheets)
            closed |= {path.name} if book.cannot_take_results else set()
    assert closed == {
        *("calamine-any_sheets.ods", "calamine-any_sheets.xls", "calamine-any_sheets.xlsb"),
        *("closedxml-protectstructurewithpassword.xlsx", "poi-SampleSS.strict.xlsx"),
    }


def test_an_encrypted_workbook_is_refused():
    with pytest.raises(XlghgError, match="without the password"):
        open_book(shared("workbooks/calamine-pass_protected.xlsx"))


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda path: path.unlink(), "no file"),
        (lambda path: path.write_bytes(b""), "is empty"),
        (lambda path: path.write_text("Mode,Mass\nHGV,1\n"), "not an Excel workbook"),
        (lambda path: path.write_bytes(path.read_bytes()[:900]), "damaged"),
        (lambda path: path.write_bytes(b"\xd0\xcf\x11\xe0" + bytes(600)), "damaged"),
        (lambda path: rewritten(path, lambda xml: xml.replace(b'3"', b'999999999"')), "damaged"),
        (lambda path: rewritten(path, lambda xml: xml[:-90]), "damaged"),
        (lambda path: rewritten(path, lambda xml: xml[:99], "xl/workbook.xml"), "damaged"),
    ],
)
def test_a_file_that_cannot_be_read_gets_one_line(freight, spoil, words):
    spoil(freight)
    with pytest.raises(XlghgError, match=words) as raised:
        read_file(freight)
    assert "\n" not in str(raised.value)


@pytest.mark.parametrize(
    ("limit", "words"),
    [
        ("MAX_FILE_BYTES", "larger than"),
        ("MAX_UNPACKED_BYTES", "too big"),
        ("MAX_INDEX_BYTES", "too big"),
        ("MAX_PART_BYTES", "unpacks to"),
        ("MAX_CELLS", "cells"),
    ],
)
def test_a_workbook_past_a_limit_is_refused(freight, monkeypatch, limit, words):
    monkeypatch.setattr(limits, limit, 5)
    with pytest.raises(XlghgError, match=words):
        read_file(freight)
