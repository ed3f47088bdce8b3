"""The payback and study sheets as written, and as LibreOffice works them out."""

from datetime import date

import openpyxl
import pytest
from pytest import approx

import xlghg
from tests.books import write_book
from tests.engine.test_live_formulas import named, nearly, result_cells
from tests.external import recalculated, stored
from tests.payback.given import TONNE, baseline, emitting, series

SHEETS = {
    "Project": {
        "Method": "tidal",
        "Lifetime": 12.5,
        "Availability": 0.9,
        "Operation start": date(2030, 4, 1),
        "Construction start": 2027,
        "Site width": 100,
        "Site length": 250,
        "Rotor diameter": 20,
        "Beyond the curve": "hold",
        "Losses": 0.05,
        "Lifetime cost": 1e6,
    },
    "Factors": [TONNE],
    "Flow": [("Speed", "Share"), (0.5, 0.3), (1.7, 0.5), (3.5, 0.2)],
    "Power_curve": [("Speed", "Power"), (1, 0), (3, 500)],
    "Materials": [{"Component": "Hull", "Material": "One", "Quantity": 900, "Unit": "t"}],
    "End_of_life": [{"Component": "Hull", "Route": "reuse", "Recycling rate": 0.4}],
    "Activities": [emitting(500, "B2"), emitting(70, "B4", Year=2036)],
    "Baselines": [{"Name": "Gas"}, baseline(5, "Clean"), *series({2030: 300, 2035: 100})],
    "Study": [{"Topic": "Audience", "Statement": "+Investors"}],
    "Review_panel": [{"Reviewer": "First", "Recommendation": "Weigh it", "Response": "Done"}],
}
FADING = {
    "Project": SHEETS["Project"] | {"Degradation": 0.01},
    "Baselines": [{"Name": "Long-run marginal"}, {"Name": "Gas", "Yearly fall": 0.03}],
}
EDITS = {
    "shorter life": ("Project", "B3", 6),
    "longer life": ("Project", "B3", 30),
    "wider site": ("Project", "B7", 130),
    "power": ("Baselines", "B4", 450),
    "mass": ("Materials", "C2", 40_000),
}


def row_of(path, label, sheet="GHG Payback"):
    rows = stored(path)[sheet]
    return next([cell for cell in row[1:] if cell != ""] for row in rows if row[0] == label)


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """Each workbook as written or edited, and LibreOffice's recalculation of it."""
    folder, paths = tmp_path_factory.mktemp("payback"), {}
    for name, sheets in {"plain": SHEETS, "fading": SHEETS | FADING}.items():
        xlghg.process(paths.setdefault(name, write_book(folder / f"{name}.xlsx", **sheets)))
    edits = [("plain", *edit) for edit in EDITS.items()]
    for base, name, (sheet, cell, value) in [*edits, ("fading", "fading on", EDITS["longer life"])]:
        book = openpyxl.load_workbook(paths[base])
        book[sheet][cell] = value
        book.save(paths.setdefault(name, folder / f"{name}.xlsx"))
    again = recalculated(list(paths.values()), folder)
    return dict(zip(paths, zip(paths.values(), again, strict=True), strict=True))


@pytest.mark.parametrize("name", ["plain", "fading"])
def test_libreoffice_agrees_with_every_cached_value(books, name):
    path, again = books[name]
    assert result_cells(again) == nearly(result_cells(path))


@pytest.mark.parametrize("edit", EDITS)
def test_payback_follows_an_edit_as_a_new_run_would(books, edit):
    path, again = books[edit]
    expected = xlghg.calculate(path).to_dict()["baselines"]
    assert named(again, "GHG_Current") is True
    for label, key in {
        "Payback, years": "payback_years",
        "Payback without credits, whole days": "payback_days_without_credits",
        "Avoided over the lifetime, tCO2e": "avoided_tco2e",
    }.items():
        assert row_of(again, label) == [approx(entry[key] or "Never") for entry in expected]


def test_a_longer_life_than_a_fading_output_was_tabled_for_is_out_of_date(books):
    assert named(books["fading on"][1], "GHG_Current") is False


def test_never_is_shown_as_a_word(books):
    path, _ = books["plain"]
    assert row_of(path, "Payback, whole days")[1] == "Never"
    assert row_of(path, "Paid back at the end of life") == ["Yes", "No", "Yes"]


def test_the_chart_has_a_line_for_each_baseline(books):
    (chart,) = openpyxl.load_workbook(books["plain"][0])["GHG Payback"]._charts
    assert (chart.tagname, len(chart.series)) == ("lineChart", 3)


def test_the_study_holds_its_statements_review_and_flow_diagram(books):
    path, _ = books["plain"]
    assert row_of(path, "Audience", "GHG Study") == ["+Investors"]
    assert row_of(path, "First (member)", "GHG Study") == ["Weigh it", "Done"]
    assert row_of(path, "Manufacture", "GHG Study")[1::2] == ["Upkeep", "Disposal", "Credits"]
    assert row_of(path, 900, "GHG Study") == approx([570, 540 * 0.005, -360])
