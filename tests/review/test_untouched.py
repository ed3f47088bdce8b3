"""`verify` need not read a long sheet whose bytes are those that a run writes, and only such."""

import re

import pytest

import xlghg
from tests.books import write_book
from tests.review.helpers import patched
from xlghg.excel.parsing.sheets import PackageSheets
from xlghg.review.verify import verify


@pytest.fixture(scope="module")
def processed(tmp_path_factory):
    path = write_book(
        tmp_path_factory.mktemp("untouched") / "book.xlsx",
        Factors=[{"Name": "Alloy", "Value": 3, "Unit": "kg CO2e/kg", "Source": "Assumed"}],
        Materials=[{"Component": "Tower", "Material": "Alloy", "Quantity": 417, "Unit": "t"}],
    )
    xlghg.process(path)
    return path


def test_the_audit_and_the_copy_of_the_inputs_are_not_read_while_untouched(processed, monkeypatch):
    read, grid = [], PackageSheets.grid
    monkeypatch.setattr(
        PackageSheets, "grid", lambda self, name: read.append(name) or grid(self, name)
    )
    assert verify(processed).holds
    assert "GHG Summary" in read and not {"GHG Audit", "GHG Snapshot"} & {*read}


@pytest.mark.parametrize(
    ("sheet", "old", "new", "said"),
    [
        ("GHG Audit", "<v>1251.0</v>", "<v>1215.0</v>", "holds 1215"),
        ("GHG Audit", "$C$2", "$C$3", "holds the formula"),
        ("GHG Snapshot", "Tower", "Blade", 'was "Blade", and is now "Tower"'),
        ("Materials", "<v>417</v>", "<v>471</v>", "was 417, and is now 471"),
    ],
)
def test_an_edit_that_leaves_every_other_byte_is_found(processed, tmp_path, sheet, old, new, said):
    verdict = verify(patched(processed, tmp_path / "copy.xlsx", sheet, re.escape(old), new))
    assert any(said in str(found) for found in (*verdict.edits, *verdict.results))
