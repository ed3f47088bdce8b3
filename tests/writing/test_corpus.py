"""No workbook of the corpus is harmed."""

import zipfile
from typing import NamedTuple

import pytest
from python_calamine import CalamineWorkbook

import xlghg
from tests.external import convert, shared, stored, validation_errors
from tests.writing.corpus import INDEXES, OPEN, copied, only_added_to, with_inputs
from tests.writing.specimen import parts, save
from xlghg.common.problems import XlghgError

REASONS = {
    "calamine-pass_protected.xlsx": "is encrypted",
    "closedxml-protectstructurewithpassword.xlsx": "has its structure protected",
    "poi-SampleSS.strict.xlsx": "is a Strict",
    "calamine-any_sheets.xls": "older format",
    "calamine-any_sheets.xlsb": "is not an .xlsx",
    "calamine-any_sheets.ods": "is not an .xlsx",
}


class Runs(NamedTuple):
    path: object
    original: object
    first: dict
    second: dict
    third: dict


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    shared("workbooks")
    folder = tmp_path_factory.mktemp("corpus")
    found = {}
    for name in OPEN:
        path = with_inputs(name, folder)
        results = (parts(xlghg.process(path).output) for _ in range(3))
        found[name] = Runs(path, shared(f"workbooks/{name}"), *results)
    return found


@pytest.mark.parametrize("name", OPEN)
def test_the_users_parts_come_out_byte_for_byte(runs, name):
    run = runs[name]
    for part, content in parts(run.original).items():
        if part in INDEXES:
            assert only_added_to(content, run.first[part]), part
        else:
            assert run.first[part] == content, part
            assert run.third.get(part) == (None if part == "xl/calcChain.xml" else content), part


@pytest.mark.parametrize("name", OPEN)
def test_later_runs_add_nothing(runs, name):
    run = runs[name]
    assert run.second.keys() <= run.first.keys()
    assert run.second["xl/styles.xml"] == run.first["xl/styles.xml"]
    assert run.third == run.second
    assert zipfile.ZipFile(run.path).testzip() is None


@pytest.mark.parametrize("name", OPEN)
def test_the_validator_finds_nothing_new(runs, name):
    errors = validation_errors(runs[name].path)
    known = errors and validation_errors(runs[name].original)
    assert [error for error in errors if error not in known] == []


def test_libreoffice_opens_each_with_its_results(runs, tmp_path):
    for path in convert([run.path for run in runs.values()], tmp_path):
        summary = stored(path)["GHG Summary"]
        assert any(5000 in row for row in summary), path.name


@pytest.mark.parametrize(("name", "reason"), REASONS.items())
def test_a_file_that_cannot_take_sheets_is_left_as_it_is(tmp_path, name, reason):
    path = copied(name, tmp_path)
    with pytest.raises(XlghgError, match=reason):
        save(path)
    assert path.read_bytes() == shared(f"workbooks/{name}").read_bytes()


@pytest.mark.parametrize("name", [name for name in REASONS if "pass_protected" not in name])
def test_such_a_file_gets_its_results_beside_it_each_time(tmp_path, name):
    path = copied(name, tmp_path)
    for _ in range(2):
        result = xlghg.process(path)
    assert result.output == path.with_name(f"{path.stem} results.xlsx")
    assert "GHG Summary" in CalamineWorkbook.from_path(result.output).sheet_names
    assert path.read_bytes() == shared(f"workbooks/{name}").read_bytes()


def test_macros_are_not_saved_under_a_name_that_would_stop_excel_opening_them(tmp_path):
    with pytest.raises(XlghgError, match=r'Call it "out\.xlsm"'):
        save(copied("xlsxwriter-button07.xlsm", tmp_path), target=tmp_path / "out.xlsx")
