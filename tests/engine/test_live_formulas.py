"""LibreOffice, with the cached values stripped, must agree with Python, or say that it cannot."""

import openpyxl
import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

import xlghg
from tests.books import Text, write_book
from tests.engine.given import FACTORS, material
from tests.external import ROOT, recalculated, stored
from xlghg.render.templates.samples import sample_names

AWKWARD = ["*", "?", "~*", ">5", Text("=A1"), "007", "7", "<>", 'say "hi"', "it's", "{0}", "TRUE"]
SHEETS = {
    "Project": {"Capacity": 10, "Capacity factor": 0.4, "Lifetime": 25, "Factor year": 2025},
    "Parameters": [{"Name": "Turbines", "Value": 3}],
    "Factors": FACTORS,
    "Materials": [
        material(900, Times="Turbines", Wastage=0.05, Include="yes", Component="Pile"),
        material(70, "Stone", Component="Scour"),
        material("12 t", "Steel", Component="Typed"),
        material(5, Include="no", Component="Spare"),
    ],
    "Vessels_-_Ann's_O&M": [
        {"Vessel": "Crew", "Distance [nm]": 40, "Return trips": 9, "Days on site": 30}
        | {"Basis": "per year", "Module": "B2"}
    ],
    "Activities": [
        {"Factor": "Plate", "Quantity": 2**power, "Unit": "t", "Component": label}
        for power, label in enumerate(AWKWARD)
    ],
    "Freight": [
        ("Description", "Mode", "Mass", "Distance", "My own sum"),
        ("Piles", "HGV", 900, 40, "=C2*D2"),
        ("Total", None, 900),
    ],
    "Allowances": [{"Module": "C1-C4", "Share": 0.1}, {"Share": 0.05, "Kind": "on top"}],
    "Baselines": [{"Name": "Gas", "Value": 0.4, "Unit": "kg CO2e/kWh"}],
}


def put(sheet, cell, value):
    def edit(book):
        book[sheet][cell] = value

    return edit


def swap_rows(sheet, first, second):
    def edit(book):
        for one, other in zip(book[sheet][first], book[sheet][second], strict=True):
            one.value, other.value = other.value, one.value

    return edit


def insert_row(book):
    book["Materials"].insert_rows(3)
    for cell, value in zip("ABC", ("Plate", 1, "t"), strict=True):
        book["Materials"][f"{cell}3"] = value


FOLLOWED = {
    "quantity": put("Materials", "B2", 1234.5),
    "share": put("Materials", "E2", 0.2),
    "factor": put("Factors", "B2", 1.7),
    "parameter": put("Parameters", "B2", 57),
    "lifetime": put("Project", "B4", 20),
    "capacity": put("Project", "B2", 12),
    "distance": put("Vessels - Ann's O&M", "B2", 55),
    "allowance": put("Allowances", "B2", 0.2),
    "baseline": put("Baselines", "B2", 0.3),
    "beside own sums": put("Freight", "C2", 500),
    "own sheet": lambda book: book.create_sheet("Mine").append(["=GHG_Total"]),
}
NOT_FOLLOWED = {
    "inputs sorted": swap_rows("Materials", 2, 3),
    "factors sorted": swap_rows("Factors", 2, 3),
    "audit sorted": swap_rows("GHG Audit", 5, 6),
    "row inserted": insert_row,
    "row appended": lambda book: book["Materials"].append(["Plate", 1, "t"]),
    "row below total": put("Freight", "C4", 5),
    "row far below": put("Materials", "A500", "Plate"),
    "row deleted": lambda book: book["Materials"].delete_rows(3),
    "material": put("Materials", "A2", "Stone"),
    "unit": put("Materials", "C2", "kg"),
    "header's unit": put("Vessels - Ann's O&M", "B1", "Distance [km]"),
    "blank filled": put("Materials", "E3", 0.1),
    "number cleared": put("Materials", "B2", None),
    "number made text": put("Materials", "B2", "tbc"),
    "number in text": put("Materials", "B4", "13 t"),
    "share above 1": put("Materials", "E2", 5),
    "negative distance": put("Vessels - Ann's O&M", "B2", -5),
    "excluded": put("Materials", "F2", "no"),
    "included": put("Materials", "F5", "yes"),
    "edition": put("Project", "B5", 2024),
    "new column": put("Materials", "H1", "Count"),
    "new sheet": lambda book: book.create_sheet("Plant").append(["Power"]),
    "error": put("Materials", "B2", "=1/0"),
}


def named(path, name):
    book = openpyxl.load_workbook(path, data_only=True)
    ((sheet, cell),) = book.defined_names[name].destinations
    return book[sheet.replace("''", "'")][cell.replace("$", "")].value


def result_cells(path):
    return {
        (name, row, column): value
        for name, rows in stored(path).items()
        if name.startswith("GHG ") and "Snapshot" not in name
        for row, values in enumerate(rows, 1)
        for column, value in enumerate(values, 1)
        if value != ""
    }


def nearly(cells):
    return {
        at: approx(v, rel=1e-9, abs=1e-9) if isinstance(v, float) else v for at, v in cells.items()
    }


def audit(path):
    sheets = [rows for name, rows in stored(path).items() if "Audit" in name]
    return [row[rows[3].index("tCO2e")] for rows in sheets for row in rows[4:]]


@pytest.fixture(scope="module")
def edited(tmp_path_factory):
    """For each edit, the edited workbook and LibreOffice's recalculation of it."""
    folder = tmp_path_factory.mktemp("edits")
    xlghg.process(path := write_book(folder / "farm.xlsx", **SHEETS))
    paths = {"none": path}
    for number, (name, edit) in enumerate((FOLLOWED | NOT_FOLLOWED).items()):
        edit(book := openpyxl.load_workbook(path))
        book.save(paths.setdefault(name, folder / f"edit{number}.xlsx"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("xlghg.render.sheets.audit.ROOM", 8)
        xlghg.process(path, paths.setdefault("long audit", folder / "long.xlsx"))
    again = recalculated(list(paths.values()), folder)
    return dict(zip(paths, zip(paths.values(), again, strict=True), strict=True))


@pytest.mark.parametrize("edit", ["none", "long audit", *FOLLOWED])
def test_the_formulas_follow_an_edited_number(edited, edit):
    path, again = edited[edit]
    expected = xlghg.calculate(path)
    assert audit(again) == approx(expected.ledger.tco2e.tolist(), rel=1e-9)
    assert named(again, "GHG_Total") == approx(expected.to_dict()["total_tco2e"], rel=1e-9)
    assert named(again, "GHG_Current") is True
    figures = [value for value in result_cells(again).values() if isinstance(value, float)]
    assert approx(expected.to_dict()["baselines"][0]["payback_years"], rel=1e-9) in figures


@pytest.mark.parametrize("edit", NOT_FOLLOWED)
def test_any_other_edit_marks_the_results_out_of_date(edited, edit):
    _, again = edited[edit]
    summary = [str(value) for (name, *_), value in result_cells(again).items() if "Summary" in name]
    assert named(again, "GHG_Current") is False
    assert any(text.startswith("Out of date") for text in summary)


@pytest.mark.parametrize("edit", ["none", "long audit"])
def test_awkward_labels_total_as_python_has_them(edited, edit):
    path, again = edited[edit]
    assert result_cells(again) == nearly(result_cells(path))


def test_a_long_audit_continues_on_the_next_sheet(edited):
    assert "GHG Audit 3" in CalamineWorkbook.from_path(edited["long audit"][0]).sheet_names


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    paths = [folder / f"{name}.xlsx" for name in sample_names()]
    for path in paths:
        xlghg.process(ROOT / "samples" / path.name, path)
    return {
        path.stem: (path, again)
        for path, again in zip(paths, recalculated(paths, folder), strict=True)
    }


@pytest.mark.parametrize("name", sample_names())
def test_every_result_cell_of_a_sample_recalculates_to_its_cached_value(samples, name):
    path, again = samples[name]
    assert result_cells(again) == nearly(result_cells(path))
    assert named(again, "GHG_Current") is True
