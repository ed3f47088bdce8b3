"""Every figure of every sample's appendix, against the cells of the processed workbook."""

import math
import re
from collections import defaultdict

import pytest

import xlghg
from tests.appendix.documents import Appendix
from tests.books import write_sample
from tests.external import stored, validation_errors
from xlghg.api import assess_file
from xlghg.excel.grid import Book
from xlghg.render import word as writing
from xlghg.render.data import as_data
from xlghg.render.sheets import lay_out
from xlghg.render.templates.samples import sample_names
from xlghg.render.word.draft import Picture
from xlghg.render.word.outlines import compose
from xlghg.results.topics import Document

FIGURE = re.compile(
    r"(?!\d+ [A-Z][a-z]+ \d{4}$)"  # A date is no figure.
    r"(?P<number>[-+]?\d[\d,]*(?:\.(?P<decimals>\d+))?)(?P<percent>%)?(?: \D.*)?"
)
CITED = ("Emission factors", "Published figures used", "Defaults taken")


class Sample:
    def __init__(self, name, folder):
        path = folder / f"{name}.xlsx"
        write_sample(name, path)
        xlghg.process(path)
        self.sheets = stored(path)
        self.results = [
            row for sheet, rows in self.sheets.items() if sheet.startswith("GHG ") for row in rows
        ]
        self.assessment = assess_file(path)
        writing.write_report(self.assessment, path.with_suffix(".docx"))
        self.appendix = Appendix(path.with_suffix(".docx"))

    def entered(self, sheet, number):
        """Return an input row, with a parameter or a number typed with its unit as that number."""
        parameters = {row[0]: row[1] for row in self.sheets.get("Parameters", ()) if row[0]}
        constants = []
        if sheet.endswith(".csv"):
            constants = [cell for row in self.sheets["Mapping"] for cell in row]
            (sheet,) = (copy for copy in self.sheets if sheet.removesuffix(".csv") in copy)
        cells = [parameters.get(cell, cell) for cell in self.sheets[sheet][number - 1]] + constants
        return cells + [float(n) for c in cells for n in re.findall(r"^-?[\d.]+(?= )", str(c))]

    def audited(self, sheet):
        """Return a sheet's lines of GHG Audit by their input row."""
        header, *lines = (row for row in self.sheets["GHG Audit"] if row[1] != "")
        found, case = defaultdict(list), self.assessment.case
        reported = case.ledger.chosen(**case.totals.period)
        for line in (dict(zip(header, line, strict=True)) for line in lines):
            name, _, row = line["Input row"].rpartition("!")
            if name == sheet and reported[int(line["Line"]) - 1]:
                found[row].append(line)
        return found


@pytest.fixture(scope="module", params=sample_names())
def sample(request, tmp_path_factory):
    return Sample(request.param, tmp_path_factory.mktemp("appendix"))


def shows(text, value):
    """Whether some text is a cell's value, to as many decimals as it has."""
    if isinstance(value, str):
        return text == value or (text == "–" and value == "")
    if not isinstance(value, int | float):
        return False
    if text == "–":
        return value == 0
    if not (figure := FIGURE.fullmatch(text)):
        return False
    shown, half = (
        float(figure["number"].replace(",", "")),
        0.5 / 10 ** len(figure["decimals"] or ""),
    )
    return abs(value * (100 if figure["percent"] else 1) - shown) <= half * (1 + 1e-9)


def is_part_of(texts, cells):
    """Whether a row of the appendix is a row of a sheet, in order, with some cells left out."""
    left = iter(cells)
    return all(any(shows(text, cell) for cell in left) for text in texts if text)


def sheet_of(table):
    return table.caption.partition(":")[0].rpartition(" from ")[2]


def of_inputs(table):
    return table.header[0] == "Row"


def test_the_comparison_tells_a_wrong_figure_from_a_rounded_one():
    assert is_part_of(["Steel", "1,234.6", "12.3%"], ["Steel", "", 1234.56, 0.1234])
    assert not is_part_of(["Steel", "1,234.5"], ["Steel", 1234.56])
    assert not is_part_of(["Steel", "12.3%", "1,234.6"], ["Steel", 1234.56, 0.1234])
    assert not is_part_of(["Copper", "1,234.6"], ["Steel", 1234.56])


def test_each_row_of_results_is_a_row_of_a_result_sheet(sample):
    captions = [table.caption for table in sample.appendix.tables]
    tables = sample.appendix.tables[captions.index(next(c for c in captions if "Headline" in c)) :]
    rows = [(t.caption, row) for t in tables if not t.caption.startswith(CITED) for row in t.rows]
    assert len(rows) > 30
    for caption, row in rows:
        assert any(is_part_of(row, cells) for cells in sample.results), (caption, row)


def test_each_factor_and_default_is_that_of_ghg_factors(sample):
    rows = [r for t in sample.appendix.tables if t.caption.startswith(CITED) for r in t.rows]
    assert rows
    for name, value, *_ in rows:
        row = [name.removesuffix(" (assumed)"), value]
        assert any(is_part_of(row, cells) for cells in sample.sheets["GHG Factors"]), row


def test_each_activitys_emissions_are_its_lines_of_the_audit(sample):
    tables = [t for t in sample.appendix.tables if t.caption.endswith("data and emissions")]
    whole = 0
    for table in tables:
        lines = sample.audited(sheet_of(table))
        *rows, total = sample.appendix.table(table.caption)
        for column in {"tCO2e", "Outside the total [t]"} & set(table.header):
            sums = [
                sum(
                    line[column] or 0
                    for line in lines[row["Row"].rstrip("*")]
                    if line.get("Account") not in ("air", "memo", "other scope 2")
                )
                for row in rows
            ]
            assert all(map(shows, (row[column] for row in rows), sums)), table.caption
            assert shows(total[column], sum(sums)), table.caption
            whole += sum(sums) if column == "tCO2e" else 0
    assert whole == pytest.approx(as_data(Document(sample.assessment))["total_tco2e"])


def test_each_input_is_on_the_row_that_it_is_said_to_be_on(sample):
    checked = 0
    for table in filter(of_inputs, sample.appendix.tables):
        for row in (row for row in sample.appendix.table(table.caption) if row["Row"]):
            cells = sample.entered(sheet_of(table), int(row["Row"].rstrip("*")))
            others = [part.partition(": ")[2] for part in row.get("Other inputs", "").split("; ")]
            derived = ("Row", "Scope", "Description", "Source", "tCO2e", "Outside the total [t]")
            texts = [text for title, text in row.items() if title not in derived]
            for text in filter(FIGURE.fullmatch, [*texts, *others]):
                assert any(shows(text, cell) for cell in cells), (table.caption, row)
                checked += 1
    assert checked > 5


def test_an_input_that_is_given_once_for_a_table_is_on_each_of_its_rows(sample):
    tables = (t for t in sample.appendix.tables if t.caption not in ("Revisions", "Terms"))
    table = None
    for style, text in sample.appendix.paragraphs:
        table = next(tables) if style == "Caption" and text.startswith("Table") else table
        if text.startswith("On each row listed: "):
            values = [part.rpartition(": ")[2] for part in text.rstrip(".").split("; ")]
            for number in (row[0].rstrip("*") for row in table.rows if row[0]):
                cells = sample.entered(sheet_of(table), int(number))
                for value in filter(FIGURE.fullmatch, values):
                    assert any(shows(value, cell) for cell in cells), (text, number)


def test_each_setting_is_the_project_sheets(sample):
    settings = {row[0]: row[1] for row in sample.sheets["Project"]}
    for row in sample.appendix.table("Settings of the assessment"):
        (value,) = (v for k, v in settings.items() if k.partition(" [")[0] == row["Setting"])
        if isinstance(value, float) and not row["Setting"].endswith(("start", "end")):
            assert shows(row["Value"], value), row


def test_the_introductions_figures_are_the_workbooks(sample):
    findings = sample.appendix.under("Introduction")
    figures = re.findall(r"(?<= |\()[\d,.]*\d(?= tCO2e| g CO2e| days| years| and \d)", findings)
    headline = [*sample.sheets["GHG Summary"], *sample.sheets.get("GHG Payback", [])[:24]]
    assert shows(figures[0], as_data(Document(sample.assessment))["total_tco2e"])
    for figure in figures:
        assert any(shows(figure, cell) for row in headline for cell in row), figure


def test_each_chart_draws_the_workbooks_cells(sample):
    figures = [b for b in compose(sample.assessment, public=False).blocks if isinstance(b, Picture)]
    assert len(figures) == len(sample.appendix.document.inline_shapes) > 1
    sheets = lay_out(sample.assessment, Book([], None)).sheets
    native = [chart for sheet in sheets for chart in sheet.charts]
    by_tab = ["Emissions by sheet" in row for row in sample.sheets.get("GHG Breakdowns", ())]
    assert len(native) == len(figures) + sum(by_tab)

    def cells(area):
        rows = sample.sheets[area.sheet][area.top - 1 : area.bottom]
        column = (row[area.left - 1] for row in rows)
        return pytest.approx([c if isinstance(c, float) else math.nan for c in column], nan_ok=True)

    expected = [{series.name: cells(series.values) for series in c.series} for c in native]
    for chart in expected:
        chart.pop("None", None)  # An unseen series that only keeps the legend right.
    for figure in figures:
        drawn = {name: figure.chart.table.numbers(at) for name, at in figure.chart.series.items()}
        assert drawn in expected, figure.caption


def test_nothing_that_is_meant_for_the_person_typing_is_in_it(sample):
    found = sample.appendix
    texts = [text for style, text in found.paragraphs if style != "Missing Text"]
    text = "\n".join([*texts, *(" ".join(r) for t in found.tables for r in (t.header, *t.rows))])
    for problem in sample.assessment.problems:
        assert problem.cause not in text
        assert not problem.fix or problem.fix not in text
    assert not re.findall(r"(?i)last run|Never years|\b0 t of the|\w![A-Z]+\d|\bEnter ", text)


def test_each_topic_has_a_chapter_of_its_own_choosing(sample):
    assert "Further results" not in sample.appendix.styled("Heading 1")


def test_the_document_is_valid(sample):
    assert validation_errors(sample.appendix.path) == []
