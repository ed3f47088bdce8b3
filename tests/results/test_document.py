"""One document of results, which the sheets, the appendix, the terminal and the JSON render."""

from dataclasses import replace

import openpyxl
import pytest

import xlghg
from tests.books import write_book
from tests.external import recalculated_by_formualizer
from xlghg.api import assess_file
from xlghg.render.data import as_data
from xlghg.render.terminal import as_lines
from xlghg.render.word import draft
from xlghg.render.word.disclosure import Disclosure
from xlghg.render.word.outlines import compose
from xlghg.render.word.report import Report
from xlghg.results.document import Chart, Column, Paragraph, Peak, Table, Topic
from xlghg.results.figures import Figures
from xlghg.results.formats import TENTHS
from xlghg.results.topics import TOPICS, Document

LONG = "Foundations, with their transition pieces"


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    """By hand: 600 t and 200 t of CO2e, over 10 years of 1,000 MWh, is 80 g for each kWh."""
    steel = {"Material": "Steel", "Unit": "t"}
    return write_book(
        tmp_path_factory.mktemp("results") / "farm.xlsx",
        Project={"Annual yield": 1000, "Lifetime": 10},
        Factors=[{"Name": "Steel", "Value": 2, "Unit": "kg CO2e/kg"}],
        Materials=[
            {"Component": LONG, "Quantity": 300, **steel},
            {"Component": "Fence", "Quantity": 100, **steel},
        ],
        Baselines=[{"Name": "Grid", "Value": 400, "Unit": "g CO2e/kWh"}],
    )


@pytest.fixture(scope="module")
def assessment(book):
    return assess_file(book)


def halves(assessment):
    groups = assessment.case.totals.breakdowns["component"]
    columns = [Column("Component"), Column("Half [tCO2e]", TENTHS)]
    table = Table("halves", "Half of each", columns, [[g.label, g / 2] for g in groups])
    peak = Table("peak", "The largest", columns, [[Peak(table, 1, 0), Peak(table, 1, 1)]])
    chart = Chart("chart", "Halves", "bar", table, {"Half": 1})
    return Topic("GHG Halves", "Halves", "A remark.", [peak, chart, table])


def tables(blocks):
    return {block.caption: block.rows for block in blocks if isinstance(block, draft.Table)}


def test_a_listed_topic_gets_a_live_sheet_that_fits_its_text(book, tmp_path, monkeypatch):
    monkeypatch.setitem(TOPICS, "halves", halves)
    xlghg.process(book, path := tmp_path / "out.xlsx")
    edited = openpyxl.load_workbook(path)
    assert len(edited["GHG Halves"]._charts) == 1
    assert edited["GHG Halves"].column_dimensions["A"].width > len(LONG)
    (quantity,) = (cell for row in edited["Materials"] for cell in row if cell.value == 100)
    quantity.value = 500
    edited.save(path)
    (again,) = recalculated_by_formualizer([path], tmp_path)
    rows = openpyxl.load_workbook(again, data_only=True)["GHG Halves"].values
    assert [row for row in rows if row[0] in (LONG, "Fence")] == [
        ("Fence", 500),
        (LONG, 300),
        ("Fence", 500),
    ]


def test_a_report_takes_a_topic_or_one_of_its_parts_by_key(assessment, monkeypatch):
    monkeypatch.setitem(TOPICS, "halves", halves)
    whole, part = (Report("", Disclosure(assessment, public=False)) for _ in range(2))
    whole.put("halves")
    part.put("halves.peak")
    assert tables(whole.blocks)["Half of each"] == [[LONG, "300.0"], ["Fence", "100.0"]]
    assert tables(part.blocks) == {"The largest": [[LONG, "300.0"]]}
    part.put("halves.peak")
    assert len(part.blocks) == 1


@pytest.mark.parametrize("key", ["paybak", "payback.timelime", "air", "air.by_phase"])
def test_a_key_that_the_results_lack_is_an_error(assessment, key):
    with pytest.raises(KeyError):
        Report("", Disclosure(assessment, public=False)).put(key)


def test_two_parts_may_not_share_a_key():
    with pytest.raises(ValueError, match="share a key"):
        Topic("GHG Twice", "Twice", "", [Paragraph("text", "One"), Paragraph("text", "Two")])


def test_the_appendix_keeps_every_table_when_their_titles_change(assessment, monkeypatch):
    def retitled(build):
        def renamed(part):
            return replace(part, title=f"New {part.title}") if isinstance(part, Table) else part

        return lambda a: (t := build(a)) and replace(t, parts=[*map(renamed, t.parts)])

    before = tables(compose(assessment, public=False).blocks)
    for key, build in TOPICS.items():
        monkeypatch.setitem(TOPICS, key, retitled(build))
    after = tables(compose(assessment, public=False).blocks)
    assert "New Year by year" in after
    assert list(after.values()) == list(before.values())


def test_the_summary_the_terminal_and_the_json_quote_the_same_figures(assessment):
    table = Document(assessment)["summary.headlines"]
    listed = {row[0]: table.text(row, 1) for row in table.rows}
    assert listed["Total"] == "800.0"
    assert "80.00" in listed.values()
    data, lines = (
        as_data(Document(assessment)),
        [" ".join(line.split()) for line in as_lines(Document(assessment))],
    )
    assert (data["total_tco2e"], data["intensity_g_per_kwh"]) == pytest.approx((800, 80))
    assert "Total 800.0 tCO2e" in lines
    assert "Intensity 80.0 g CO2e/kWh" in lines
    assert "Payback against Grid: 2.00 years (730 days)" in lines


def test_the_terminal_and_the_json_show_the_documents_figures_and_no_others(
    assessment, monkeypatch
):
    (real,) = Document(assessment).figures.baselines
    monkeypatch.setattr(Figures, "baselines", [real | {"name": "Coal", "payback_days": 1}])
    document = Document(assessment)
    assert "Payback against Coal: 2.00 years (1 day)" in as_lines(document)
    assert [(b["name"], b["payback_days"]) for b in as_data(document)["baselines"]] == [("Coal", 1)]


def test_the_terminal_and_the_json_build_no_topic(assessment, monkeypatch):
    for key in TOPICS:
        monkeypatch.setitem(TOPICS, key, lambda _: pytest.fail("A topic was built."))
    document = Document(assessment)
    assert list(as_lines(document))
    assert as_data(document)["total_tco2e"] == 800
