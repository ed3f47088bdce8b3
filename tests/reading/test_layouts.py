"""Finding the table, its columns and its data rows."""

import pytest

from tests.reading.sheets import grid, read, read_grids
from xlghg.common.problems import Problems
from xlghg.excel.grid import Unreadable
from xlghg.inputs.reading import Context
from xlghg.inputs.reading.headers import Headers
from xlghg.inputs.reading.tables import draft_table, finish_table
from xlghg.inputs.schemas import schemas

HEADER = ["Component", "Material", "Quantity", "Unit"]
TOWERS = ["Towers", "Steel", 100, "t"]
CABLES = ["Cables", "Copper", 20, "t"]
GUIDE = ["e.g. Monopiles", "Steel", 1300, "t"]

SAME_TABLE = {
    "title and notes": [
        ["Materials"],
        ["Source", "Applicant"],
        ["Year", 2025],
        HEADER,
        TOWERS,
        CABLES,
    ],
    "starts at C5": [[], [], [], [], *([None, None, *row] for row in (HEADER, TOWERS, CABLES))],
    "empty rows": [HEADER, [], TOWERS, [" ", "\u00a0"], CABLES, []],
    "empty column": [[*row[:2], None, *row[2:]] for row in (HEADER, TOWERS, CABLES)],
    "another order": [row[::-1] for row in (HEADER, TOWERS, CABLES)],
    "extra column": [[*HEADER, "Checked by"], [*TOWERS, Unreadable("#N/A")], [*CABLES, "AB"]],
    "repeated header": [HEADER, TOWERS, [text.upper() for text in HEADER], CABLES],
    "other spellings": [[" ITEM", "materials *", "Qty.\u00a0", "Units:"], TOWERS, CABLES],
    "unit in the header": [["Component", "Material", "Mass (t)"], TOWERS[:3], CABLES[:3]],
    "unit after the header": [["component", "material", "quantity_t"], TOWERS[:3], CABLES[:3]],
    "units row": [HEADER[:3], ["-", None, "[t]"], TOWERS[:3], CABLES[:3]],
    "unit in the cell": [HEADER[:3], ["Towers", "Steel", "100 t"], ["Cables", "Copper", "20t"]],
    "guide row": [["Materials"], ["What it is made of."], [], HEADER, GUIDE, TOWERS, CABLES],
    "dashes for units": [HEADER, [None, None, "-"], TOWERS, CABLES],
    "units copied down": [HEADER, TOWERS, CABLES, [None, None, None, "t"]],
    "headings": [HEADER, ["Turbines"], TOWERS, ["Electrical"], CABLES],
    "footnote": [HEADER[1:], TOWERS[1:], CABLES[1:], [], ["Notes: masses are indicative."]],
    "total": [HEADER, TOWERS, CABLES, ["Total", None, 120, "t"]],
    "total under a name": [HEADER[1:], TOWERS[1:], CABLES[1:], ["TOTAL:", 120]],
    "total with no label": [HEADER, TOWERS, CABLES, [None, None, 120]],
    "subtotals": [
        *(HEADER, TOWERS, ["Towers subtotal", None, 100], CABLES),
        *(["Total cables", None, 20], ["Grand total", None, 120]),
    ],
}


@pytest.mark.parametrize("rows", SAME_TABLE.values(), ids=SAME_TABLE)
def test_an_ordinary_layout_gives_the_clean_table(rows):
    found = read(Materials=rows)
    assert found.complaints == []
    assert found.values("material") == ["Steel", "Copper"]
    assert found.values("quantity") == [100, 20]
    assert found.units("quantity") == ["t", "t"]


def test_values_keep_their_cells():
    found = read(Materials=SAME_TABLE["starts at C5"])
    assert found.column("quantity").place(1).cell == "E7"


def test_a_total_is_noted():
    assert "left out" in read(Materials=SAME_TABLE["total"]).at("note")["A4"]


def test_a_total_that_does_not_add_up_is_left_out_with_a_warning():
    found = read(Materials=[HEADER, TOWERS, CABLES, ["Total", None, 150]])
    assert found.values("quantity") == [100, 20]
    assert "not the sum" in found.at("warning")["A4"]


def test_a_name_that_starts_with_total_is_counted_with_a_warning():
    found = read(Materials=[HEADER, TOWERS, ["Total station mounts", "Steel", 100, "t"]])
    assert found.values("quantity") == [100, 100]
    assert "is counted" in found.at("warning")["A3"]


def test_a_basis_of_total_is_no_total_row():
    found = read(Materials=[["Basis", *HEADER], ["total", *TOWERS], ["total", *CABLES]])
    assert (found.values("basis"), found.problems) == (["total", "total"], [])


def test_a_parameter_may_be_the_total_of_others():
    found = read(Parameters=[["Name", "Value"], ["Array", 1], ["Export", 2], ["Total", 3]])
    assert found.values("value") == [1, 2, 3]


def test_a_row_with_only_its_material_is_unfinished_not_a_heading():
    assert "missing" in read(Materials=[HEADER, TOWERS, [None, "Copper"]]).at("error")["C3"]


def test_a_guide_row_is_known_by_its_marker_whatever_it_shows():
    guide = ["e.g. Blades", "e.g. Glass fibre", "e.g. 65", "e.g. kg"]
    found = read(Materials=[HEADER, guide, TOWERS])
    assert (found.values("quantity"), found.problems) == ([100], [])


def test_an_example_that_is_left_in_a_row_of_data_is_counted_with_a_warning():
    found = read(Materials=[HEADER, ["Towers", "Steel", "e.g. 65", "t"]])
    assert found.values("quantity") == [65]
    assert "template's example" in found.at("warning")["C2"]


def test_a_guide_row_that_was_typed_over_is_not_counted_and_says_so():
    found = read(Materials=[HEADER, ["e.g. Monopiles", "Steel", 900, "t"], TOWERS])
    assert found.values("quantity") == [100]
    assert "not counted" in found.at("warning")["C2"]


@pytest.mark.parametrize(
    ("section", "module"),
    [
        ("Lifecycle Module: A0", "A0"),
        ("Lifecycle Module(s): B2–B4 (O&M)", "B2-B4"),
        ("Lifecycle Modules: A4 (Transport to Site) and A5 (Construction)", "A4-A5"),
        ("Modules A1, A2 and A3", "A1-A3"),
        ("Construction (A4-A5)", "A4-A5"),
        ("A4 (Transport) and A5 (Construction)", "A4-A5"),
        ("A5 - Construction", "A5"),
        ("Decommissioning phase", "Decommissioning"),
    ],
)
def test_a_section_row_gives_its_module_to_the_rows_below(section, module):
    found = read(Materials=[HEADER, TOWERS, [section], CABLES])
    assert (found.values("module"), found.complaints) == ([None, module], [])


def test_a_section_row_may_give_the_scope():
    rows = [["Factor", "Quantity"], ["Scope 1"], ["Gas", 1], ["Scope 3: travel"], ["Rail", 2]]
    assert read(Activities=rows).values("scope") == [1, 3]


def test_a_heading_that_only_mentions_a_phase_is_warned_of():
    found = read(Materials=[HEADER, ["Construction"], TOWERS, ["O&M spares"], CABLES])
    assert "Module:" in found.at("warning")["A4"]


def test_a_row_is_no_total_because_one_of_its_numbers_is_a_sum():
    rows = [["Activity", "Count", "Trips"], ["Tow", 1, 5], ["Lift", 1, 6], [None, 2, 7]]
    assert read(Vessels=rows).values("return_trips") == [5, 6, 7]


@pytest.mark.parametrize("header", [["Name"], ["Name", "Value"]])
def test_a_title_is_not_taken_for_a_header_of_one_column(header):
    found = read(Baselines=[["Baselines"], [], header, ["Gas"]])
    assert (found.values("name"), found.problems) == (["Gas"], [])


def test_a_rows_own_module_beats_its_sections():
    found = read(Materials=[[*HEADER, "Module"], ["Module: A0"], [*TOWERS, "A4"], CABLES])
    assert found.values("module") == ["A4", "A0"]


@pytest.mark.parametrize("section", ["Module: A9", "Modules: A1 and A3", "Modules: A5 and B2"])
def test_a_section_of_no_one_module_is_an_error(section):
    assert "one module" in read(Materials=[HEADER, [section], TOWERS]).at("error")["A2"]


def test_a_merged_cell_speaks_for_each_of_its_rows():
    rows = [HEADER, TOWERS, [None, "Copper", 20]]
    found = read_grids(grid("Materials", rows, merged=[(2, 1, 3, 1), (2, 4, 3, 4)]))
    assert found.values("component") == ["Towers", "Towers"]
    assert found.column("component").rows.tolist() == [2, 2]
    assert (found.units("quantity"), found.complaints) == (["t", "t"], [])


def test_a_merged_quantity_is_warned_of():
    rows = [HEADER, TOWERS, ["Cables", "Copper", None, "t"]]
    found = read_grids(grid("Materials", rows, merged=[(2, 3, 3, 3)]))
    assert "in full for each" in found.at("warning")["C2"]


def test_a_header_may_take_two_rows():
    rows = [
        ["Activity", "Vessel", "Main load"],
        [None, None, "in transit", "on site"],
        ["Tow", "Tug", 0.8, 0.3],
    ]
    found = read_grids(grid("Vessels", rows, merged=[(1, 3, 1, 4)]))
    assert (found.values("main_load_on_site"), found.complaints) == ([0.3], [])


@pytest.mark.parametrize(
    "second",
    [
        ["Mode", "Mass [kg]", "Distance"],
        ["Mode", "Distance", "Mass [t]"],
        ["Mode", "Mass", "Distance"],
    ],
)
def test_a_second_header_that_differs_is_an_error(second):
    found = read(Freight=[["Mode", "Mass [lb]", "Distance"], ["HGV", 1, 2], second, ["HGV", 3, 4]])
    assert "second header" in found.at("error")["B3"]


def test_a_repeated_header_may_start_with_a_digit():
    header = ["Vessel", "25 nm share"]
    found = read(Vessels=[header, ["Tug", 0.5], header, ["Barge", 1]])
    assert (found.values("vessel"), found.problems) == (["Tug", "Barge"], [])


def test_two_columns_with_one_meaning_are_an_error():
    found = read(Materials=[[*HEADER, "Mass"], [*TOWERS, 90]])
    assert "both mean Quantity" in found.at("error")["E1"]


def test_row_numbers_are_not_taken_for_a_count():
    found = read(Materials=[["No.", *HEADER], [1, *TOWERS], [2, *CABLES]])
    assert "count" not in found.table().columns
    assert "number the rows" in found.at("warning")["A1"]


@pytest.mark.parametrize(
    ("header", "meant"),
    [
        ("Wastge", "Wastage"),
        ("Exclude", "Include"),
        ("Densty [kg/m3]", "Density"),
        ("Turbine count", "Count"),
    ],
)
def test_a_column_that_nearly_matches_is_warned_of(header, meant):
    assert meant in read(Materials=[[*HEADER, header], [*TOWERS, 2]]).at("warning")["E1"]


def test_a_missing_column_is_reported_once():
    found = read(Materials=[HEADER[:2], TOWERS[:2], CABLES[:2]])
    assert len(found.complaints) == 1
    assert 'no column "Quantity"' in found.at("error")["A1"]
    assert not found.table().valid.any()


def test_a_sheet_with_data_but_no_header_is_an_error():
    assert "No header" in read(Materials=[TOWERS, CABLES]).at("error")["Materials"]


def test_data_above_the_header_is_warned_of():
    assert "above the header" in read(Materials=[CABLES, HEADER, TOWERS]).at("warning")["A1"]


def test_a_repeated_row_is_counted_with_a_warning():
    found = read(Materials=[HEADER, TOWERS, CABLES, TOWERS])
    assert found.values("quantity") == [100, 20, 100]
    assert "same as row 2" in found.at("warning")["A4"]


def test_rows_that_differ_in_a_column_of_the_users_are_no_repeats():
    assert read(Materials=[[*HEADER, "Invoice"], [*TOWERS, 1], [*TOWERS, 2]]).complaints == []


@pytest.mark.parametrize(
    "name",
    [
        "materials ",
        "MATERIAL",
        "2. Materials",
        "Materials – onshore",
        "Materials_2031",
        "Bill of materials",
    ],
)
def test_sheets_are_known_by_any_usual_spelling(name):
    found = read(**{name: [HEADER, TOWERS]})
    assert (found.table().schema.key, found.problems) == ("materials", [])


def test_tables_come_in_working_order_blank_sheets_too():
    found = read(
        **{"Vessels - O&M": [], "Start": [["Hello"]], "Vessels - A5": [], "Materials": [HEADER]}
    )
    assert [t.sheet for t in found.inputs.tables] == ["Materials", "Vessels - O&M", "Vessels - A5"]
    assert found.problems == []


@pytest.mark.parametrize("name", ["Vesels", "Construction vessels", "Vessels O&M"])
def test_a_sheet_that_nearly_matches_is_warned_of(name):
    found = read(Materials=[HEADER, TOWERS], **{name: [["Vessel", "Count"], ["Tug", 1]]})
    assert 'resembles "Vessels"' in found.at("warning")[name]


def test_a_copy_of_a_sheet_is_counted_with_a_warning():
    found = read(**{"Materials (2)": [HEADER, TOWERS]})
    assert "is counted" in found.at("warning")["Materials (2)"]


def test_a_workbook_with_no_input_sheet_is_told_the_names():
    message = read(Sheet1=[HEADER, TOWERS]).at("error")[None]
    assert '"Materials"' in message and '"Vessels"' in message


def test_a_foreign_sheet_is_read_by_its_own_headers():
    rows = [["Bill"], ["Ref", "Spec", "Quantity", "Net wt (kg)"], ["1.1", "S355 plate", 4, 900]]
    problems = Problems()
    headers = Headers(schemas()["materials"], {"Spec": "material", "Net wt (kg)": "quantity"})
    draft = draft_table(grid("BoQ", rows), headers, problems)
    quantity = finish_table(draft, Context(), problems).columns["quantity"]
    assert (quantity.values[0], quantity.units[0], quantity.place(0).cell) == (900, "kg", "D3")
    assert list(problems) == []


@pytest.mark.parametrize("unit", ["kg", "(kg)", "[kg]"])
def test_a_unit_above_the_header_is_not_passed_over(unit):
    found = read(Freight=[[None, unit, "km"], ["Mode", "Mass", "Distance"], ["HGV", 2000, 50]])
    assert list(found.at("error")) == ["B1"]
    assert 'head the column "Mass [kg]"' in found.at("error")["B1"]


def test_a_number_with_no_unit_says_which_it_takes():
    found = read(Freight=[["Mode", "Mass", "Distance [miles]"], ["HGV", 20, 50]])
    assert 'are read as "Mass [t]".' in found.at("note")["Freight"]
    assert not read(Freight=[["Mode", "Mass", "Distance [km]"], ["HGV", "20 t", 50]]).problems


def test_the_index_that_pandas_writes_is_passed_over():
    assert not read(Materials=[[None, *HEADER], [0, *TOWERS], [1, *CABLES]]).problems
    assert "A1" in read(Materials=[[None, *HEADER], [2, *TOWERS], [7, *CABLES]]).at("warning")


@pytest.mark.parametrize("name", ["Design", "Water", "Mapping", "Budget", "Land - parcels"])
@pytest.mark.parametrize("header", [["Task", "Owner", "Due"], ["Name", "Description", "Notes"]])
def test_a_sheet_that_only_shares_an_everyday_name_is_warned_of_and_left_alone(name, header):
    found = read(Materials=[HEADER, TOWERS], **{name: [header, ["Piles", "Jo", "May"]]})
    assert not found.at("error")
    assert "not its headers" in found.at("warning")[name]
    assert list(found.inputs.grids) == ["Materials"]


def test_a_lone_name_is_told_how_to_become_a_heading():
    def errors(heading):
        rows = [["Name", "Value", "Unit"], [heading], ["Plate", 2, "kg CO2e/kg"]]
        return read(Factors=rows).at("error")

    assert "end it with a colon" in errors("Metals")["B2"]
    assert not errors("Metals:")


def test_a_bill_s_numbered_headings_and_carried_totals_are_left_out():
    found = read(
        Materials=[
            ["Ref", "Component", "Material", "Quantity", "Unit"],
            [1, "Foundations"],
            [1.1, "Piles", "Steel", 100, "t"],
            [None, "Carried forward", None, 100, "t"],
            ["B", "Module: A5"],
            [None, "Brought forward", None, 100, "t"],
            [2.1, "Ladders", "Steel", 5, "t"],
            [None, "Carried to summary", None, 105],
        ]
    )
    assert (found.values("quantity"), found.complaints) == ([100, 5], [])
    assert found.values("module") == [None, "A5"]
    assert {"B2", "B4", "B6", "B8"} <= found.at("note").keys()
