"""A blank quantity gets one error, and nothing is said of the unit that it does not have."""

import pytest

import xlghg
from tests.books import write_book

SUPPLY = {"Grid": "UK grid electricity", "Quantity": None, "Unit": "kWh"}
ROWS = {
    "plain supply": ("Electricity", SUPPLY),
    "with a price": ("Electricity", SUPPLY | {"Price": 0.25, "Price unit": "GBP/kWh"}),
    "with a residual mix": ("Electricity", SUPPLY | {"Residual mix": "UK grid electricity"}),
    "maintenance": (
        "Maintenance",
        {"Kind": "planned", "Factor": "Steel", "Quantity": None, "Unit": "t", "Occurrences": 2},
    ),
}


@pytest.mark.parametrize("case", ROWS)
def test_a_blank_quantity_is_the_only_error_of_its_row(case, tmp_path):
    sheet, row = ROWS[case]
    result = xlghg.process(write_book(tmp_path / "book.xlsx", **{sheet: [row]}))
    problems = result.to_dict()["problems"]
    [error] = [problem["message"] for problem in problems if problem["level"] == "error"]
    assert error.endswith("(Quantity): Quantity is needed here, and is blank. Enter it.")
    assert not any("fraction" in problem["message"] for problem in problems)
