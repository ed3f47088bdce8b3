"""A section passes over a part that a workbook lacks, so a misspelt key would go unnoticed."""

from datetime import date

import pytest

from tests.books import write_book, write_sample
from xlghg.api import assess_file
from xlghg.render.templates.samples import sample_names
from xlghg.render.word.outlines import compose
from xlghg.render.word.report import Report


def jetty(folder):
    """What no sample has: a worst case that is reported, and budgets with nothing generated."""
    piles = {"Material": "Steel", "Unit": "t", "Choice": "Piles", "Start": date(2030, 1, 1)}
    return write_book(
        folder / "jetty.xlsx",
        Project={"Reported case": "Worst case"},
        Factors=[{"Name": "Steel", "Value": 2, "Unit": "kg CO2e/kg"}],
        Materials=[
            piles | {"Quantity": 300, "Scenario": "Base"},
            piles | {"Quantity": 400, "Scenario": "Deeper"},
        ],
        Budgets=[{"Name": "Local", "First year": 2030, "Last year": 2034, "Budget": 100_000}],
    )


@pytest.fixture(scope="module")
def assessments(tmp_path_factory):
    folder = tmp_path_factory.mktemp("keys")
    samples = [write_sample(name, folder / f"{name}.xlsx") for name in sample_names()]
    return [assess_file(book) for book in (*samples, jetty(folder))]


def test_every_key_that_a_section_asks_for_is_in_some_workbooks_results(assessments, monkeypatch):
    has, asked, found = Report.has, set(), set()

    def noting(report, key):
        asked.add(key)
        if has(report, key):
            found.add(key)
        return has(report, key)

    monkeypatch.setattr(Report, "has", noting)
    for assessment in assessments:
        compose(assessment)
        if not assessment.case.project.method.yearly:
            compose(assessment, chapter=True)
    assert {"scenarios.buildable", "years.budgets"} <= asked
    assert asked - found == set()
