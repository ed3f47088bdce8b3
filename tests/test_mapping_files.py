"""Suppliers' exports beside the workbook, read through a Mapping sheet."""

import openpyxl
import pytest
from click.testing import CliRunner

import xlghg
from tests.books import write_book
from tests.external import recalculated
from xlghg.cli import main
from xlghg.review.verify import verify

FACTORS = [
    {"Name": "Our diesel", "Value": 2.5, "Unit": "kg CO2e/litre", "Source": "Test"},
    {"Name": "Our gas", "Value": 0.2, "Unit": "kg CO2e/kWh", "Source": "Test"},
    {"Name": "Our grid", "Value": 0.1, "Unit": "kg CO2e/kWh", "Source": "Test"},
    {"Name": "Our oil", "Value": 3, "Unit": "kg CO2e/kg", "Source": "Test"},
    {"Name": "Our grout", "Value": 0.5, "Unit": "kg CO2e/kg", "Source": "Test"},
]
CARD = "Driver,Depot,Litres,Cost\nAnn,Café yard,1200.5,1800.75\nBo,North,800,1200.00\n"
TOTAL = 2000.5 * 2.5 / 1000
DIESEL = [
    {"Sheet": "card.csv", "Read as": "Fuels", "Column": "Depot", "Means": "Site"},
    {"Column": "Litres", "Means": "Quantity", "Unit": "litres"},
    {"Means": "Fuel", "Value": "Our diesel"},
]


def book(folder, content=CARD, mapping=DIESEL, name="card.csv", **sheets):
    if content is not None:
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return write_book(folder / "book.xlsx", Mapping=mapping, Factors=FACTORS, **sheets)


def run(*arguments, **more):
    return xlghg.calculate(book(*arguments, **more))


def said(result, *levels):
    return [p for p in result.problems if p.level in (levels or ("error", "warning"))]


def total(result):
    assert not said(result)
    return result.to_dict()["total_tco2e"]


def naming(sheet):
    return [DIESEL[0] | {"Sheet": sheet}, *DIESEL[1:]]


EUROPEAN = CARD.replace(",", ";").replace(".", ",").replace("1200,5", "1.200,5")
SPELLINGS = {
    "plain": CARD,
    "utf-8 with a mark": CARD.encode("utf-8-sig"),
    "windows": CARD.replace("\n", "\r\n").encode("cp1252"),
    "unicode text": CARD.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CARD.encode("utf-16-be"),
    "old mac": CARD.replace("\n", "\r"),
    "semicolons and decimal commas": EUROPEAN,
    "stated separator": "sep=|\n" + CARD.replace(",", "|"),
    "title with commas": "Cards, fuel, and more, Ltd\nRun on, 1 May, 2024\n\n" + EUROPEAN,
    "total and footer": CARD + "Total,,2000.5,3000.75\nEnd of report\n",
    "thousands in quotes": CARD.replace("1200.5", '"1,200.5"'),
    "kept as text": CARD.replace("800,", '="800",'),
    "line break in a field": CARD.replace("Ann", '"Ann\n\n\nLee"'),
    "separator ends each line": CARD.replace("5\n", "5,\n").replace("0\n", "0,\n"),
}


@pytest.mark.parametrize("content", SPELLINGS.values(), ids=SPELLINGS)
def test_an_export_gives_one_total_however_it_was_saved(tmp_path, content):
    result = run(tmp_path, content)
    assert total(result) == pytest.approx(TOTAL)
    assert result.ledger["site"].tolist() == ["Café yard", "North"]


def test_a_problem_inside_a_file_names_the_file_line_and_column(tmp_path):
    content = "Fuel cards\n\n" + CARD.replace("Ann", '"Ann\nLee"') + "Cy,North,lots,1.00\n"
    (error,) = said(run(tmp_path, content))
    assert error.message.startswith('File "card.csv", line 7, cell C7 (Quantity): "lots"')


@pytest.mark.parametrize(
    ("line", "level", "words"),
    [
        ("Cy,North,1,250,9.00", "error", "5 fields, and the header 4"),
        ("Cy,North,12", "warning", "3 fields, and the header 4"),
    ],
)
def test_a_line_whose_entries_may_have_slipped_is_reported(tmp_path, line, level, words):
    (problem,) = said(run(tmp_path, f"{CARD}{line}\n"))
    assert (problem.level, problem.sheet, problem.place.row) == (level, "card.csv", 4)
    assert words in problem.message


@pytest.mark.parametrize(
    ("content", "sheet", "words"),
    [
        (None, "card.csv", "There is no file"),
        ("", "card.csv", "is empty"),
        ("Driver,Depot,Litres\n", "card.csv", "no rows below it"),
        (CARD, "../card.csv", "not a path within"),
        (CARD, "meters*.csv", "No file in the workbook's folder matches"),
        (b"%PDF-1.7 \x01\x02", "card.csv", "neither a CSV file nor a workbook"),
        (b"PK\x03\x04 cut short", "card.csv", "is damaged"),
        (CARD.replace("Ann", '"Ann'), "card.csv", "line 2 has a quotation mark"),
    ],
)
def test_a_file_that_cannot_be_read_is_an_error_at_its_cell(tmp_path, content, sheet, words):
    (error,) = said(run(tmp_path, content, naming(sheet)), "error")
    assert (error.sheet, error.cell) == ("Mapping", "A2")
    assert words in error.message


def test_a_figure_that_reads_two_ways_is_never_guessed_in_silence(tmp_path):
    content = "Depot;Litres\nNorth;1,250\n"
    (error,) = said(run(tmp_path, content))
    assert (error.level, error.cell) == ("error", "B2")
    for written, litres in (("decimal comma", 1.25), ("decimal point", 1250)):
        result = run(tmp_path, content, [*DIESEL, {"Written as": written}])
        assert total(result) == pytest.approx(litres * 2.5 / 1000)
    (warning,) = said(run(tmp_path, 'Depot,Litres\nNorth,"1,250"\n'))
    assert "is read as 1250" in warning.message
    (warning,) = said(run(tmp_path, "Depot,Litres,Cost\nNorth,1.250,9.50\nSouth,800,2.25\n"))
    assert "is read as 1.25, but could have a thousands separator" in warning.message
    assert total(run(tmp_path, "Depot,Litres\nNorth,1.250\nSouth,2.750\n")) == pytest.approx(0.01)
    assert total(run(tmp_path, "Depot;Litres;Cost\nNorth;1,250;1,95\n")) == 1.25 * 2.5 / 1000


def test_a_bad_constant_is_reported_once_at_its_own_cell(tmp_path):
    rows = "".join(f"D{n},North,{n},1.00\n" for n in range(1, 60))
    mapping = [*DIESEL, {"Means": "Floor share", "Value": "half"}]
    (error,) = said(run(tmp_path, CARD + rows, mapping))
    assert (error.sheet, error.cell) == ("Mapping", "F5")


def test_each_name_can_be_given_a_density_and_the_rest_another(tmp_path):
    mapping = [
        {"Sheet": "BoQ", "Column": "Spec", "Means": "Material"},
        {"Column": "Volume", "Means": "Quantity"},
        {"Means": "Unit", "Value": "m3"},
        {"Name": "Light", "Means": "Our grout"},
        {"Name": "Heavy", "Means": "Our grout"},
        {"Name": "Light", "Means": "Density", "Value": 1.5, "Unit": "t/m3"},
        {"Means": "Density", "Value": 2.4, "Unit": "t/m3"},
    ]
    bill = [("Spec", "Volume"), ("Light", 10), ("Heavy", 100), ("Total", 110)]
    path = book(tmp_path, None, mapping, BoQ=bill)
    assert total(xlghg.process(path)) == pytest.approx((10 * 1.5 + 100 * 2.4) * 0.5)
    assert verify(path).holds

    edited = openpyxl.load_workbook(path)
    edited["Mapping"]["D7"] = 2
    edited.save(path)
    (again,) = recalculated([path], tmp_path / "again")
    assert named(again, "GHG_Total") == pytest.approx((10 * 2 + 100 * 2.4) * 0.5)
    assert named(again, "GHG_Current") is True


BILLS = "Supply,Utility,Usage\nA,Power,1000\nB,Gas,2000\nC,Standing charge,1\nD,Power,3000\n"
SENT = [
    {"Sheet": "card.csv", "Column": "Supply", "Means": "Description"},
    {"Column": "Usage", "Means": "Quantity", "Unit": "kWh"},
    {"Column": "Utility", "Means": "Factor"},
    {"Column": "Utility", "Name": "Power", "Means": "Our grid", "Read as": "Electricity"},
    {"Column": "Utility", "Name": "Gas", "Means": "Our gas", "Read as": "Fuels"},
    {"Column": "Utility", "Name": "Standing charge", "Exclude": "yes"},
]
ORGANISATION = {"Method": "organisation"}


def test_one_export_is_sent_to_several_sheets_by_a_columns_entry(tmp_path):
    result = run(tmp_path, BILLS + "Total,,6001\n", SENT, Project=ORGANISATION)
    assert not said(result)
    assert result.to_dict()["by_scope"] == pytest.approx({"1": 0.4, "2": 0.4})


def test_rows_that_are_sent_nowhere_stop_the_total(tmp_path):
    content = BILLS + "E,Oil,5\nF,Oil,6\n"
    (error,) = said(run(tmp_path, content, SENT, Project=ORGANISATION))
    assert error.cell == "B6"
    assert 'the 2 rows with "Oil"' in error.message
    rest = [*SENT, {"Read as": "Fuels"}, {"Name": "Oil", "Means": "Our gas"}]
    assert total(run(tmp_path, content, rest, Project=ORGANISATION)) == pytest.approx(0.8022)


def test_a_star_reads_each_years_export_and_warns_of_a_copy(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "Card 2024.CSV").write_text("Litres;Depot\n100,5;North\n")
    path = book(tmp_path, CARD, naming(r"in\card*.csv"), name="in/card 2023.csv")
    assert total(xlghg.calculate(path)) == pytest.approx(TOTAL + 100.5 * 2.5 / 1000)
    (tmp_path / "in" / "card 2023 (1).csv").write_text(CARD, encoding="utf-8")
    (warning,) = said(xlghg.calculate(path))
    assert 'also line 2 of "in/card 2023 (1).csv"' in warning.message


def test_another_workbook_is_read_from_the_sheet_that_has_the_headers(tmp_path):
    rows = [("Depot", "Litres"), ("North", 100)]
    write_book(tmp_path / "card.xlsx", Cover=[("Fuel cards",)], May=rows)
    assert total(run(tmp_path, None, naming("card.xlsx"))) == pytest.approx(0.25)
    write_book(tmp_path / "card.xlsx", May=rows, June=[*rows, ("South", 300)])
    (error,) = said(run(tmp_path, None, naming("card.xlsx")))
    assert '"[card.xlsx]May" or "[card.xlsx]June"' in error.message
    path = book(tmp_path, None, naming("[card.xlsx]June"))
    assert total(xlghg.process(path)) == pytest.approx(1)
    assert verify(path).holds


def test_a_header_that_is_a_unit_gives_the_unit(tmp_path):
    mapping = [DIESEL[0], {"Column": "Litres", "Means": "Quantity"}, DIESEL[2]]
    assert total(run(tmp_path, CARD, mapping)) == pytest.approx(TOTAL)


def test_two_mapped_tables_may_share_a_header(tmp_path):
    (tmp_path / "other.csv").write_text("Depot,Litres\nSouth,2000.5\n")
    assert total(run(tmp_path, CARD, [*DIESEL, *naming("other.csv")])) == pytest.approx(2 * TOTAL)


def named(path, name):
    values = openpyxl.load_workbook(path, data_only=True)
    sheet, cell = next(values.defined_names[name].destinations)
    return values[sheet][cell].value


def test_the_results_hold_a_live_copy_of_only_what_was_read(tmp_path):
    path = book(tmp_path, CARD.replace("North", "=1+1"))
    before = (tmp_path / "card.csv").read_bytes()
    xlghg.process(path)
    assert (tmp_path / "card.csv").read_bytes() == before
    (tmp_path / "card.csv").unlink()

    edited = openpyxl.load_workbook(path)
    copy = edited["GHG File card"]
    assert [row[:3] for row in copy.values][1:] == [
        (None, "Café yard", 1200.5),
        (None, "=1+1", 800),
    ]
    assert copy["B3"].data_type == "s"
    copy["C3"] = 1800
    edited.save(path)
    (again,) = recalculated([path], tmp_path / "again")
    assert named(again, "GHG_Total") == pytest.approx(TOTAL + 2.5)


def test_verify_sees_a_changed_or_missing_file(tmp_path):
    path = book(tmp_path)
    xlghg.process(path)
    xlghg.process(path)
    assert verify(path).holds
    (tmp_path / "card.csv").write_text(CARD.replace("800,", "900,"), encoding="utf-8")
    assert list(map(str, verify(path).edits)) == [
        'The file "card.csv" has changed.',
        'File "card.csv", line 3, cell C3 (Quantity): was 800, and is now 900.',
    ]
    (tmp_path / "card.csv").unlink()
    assert not verify(path).holds


def test_the_drafted_rows_read_the_file_once_the_names_are_filled_in(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    content = (
        "Card report\nCard no,Product,Net (£),Volume (litres)\n7,ULSD,150.00,100\n7,=Wash,9.00,1\n"
    )
    (tmp_path / "card.csv").write_text(content, encoding="utf-8")
    printed = CliRunner().invoke(main, ["map", "card.csv"]).stdout
    assert sorted(path.name for path in tmp_path.iterdir()) == ["card.csv"]
    header, *lines = (line.split("\t") for line in printed.splitlines())
    rows = [{k: v or None for k, v in zip(header, line, strict=True)} for line in lines]
    assert [row["Name"] for row in rows[-2:]] == ["ULSD", " =Wash"]
    rows[-2]["Means"], rows[-1]["Exclude"] = "Our diesel", "yes"
    assert total(run(tmp_path, None, rows)) == pytest.approx(0.25)


@pytest.mark.parametrize("sheet", ["Fuels", "Activities"])
def test_a_density_turns_an_exports_litres_into_a_mass(tmp_path, sheet):
    mapping = [DIESEL[0] | {"Read as": sheet}, DIESEL[1], {"Means": "Factor", "Value": "Our grout"}]
    mapping.append({"Means": "Density", "Value": 800})
    assert total(run(tmp_path, CARD, mapping)) == pytest.approx(2000.5 * 0.8 * 0.5 / 1000)


def test_dates_are_read_by_the_whole_files_evidence_or_as_mapping_says(tmp_path):
    mapping = [*DIESEL, {"Column": "Day", "Means": "Date"}]

    def year(content, *more):
        settings = ORGANISATION | {"Year start": "1 April"}
        result = run(tmp_path, f"Depot,Litres,Day\n{content}", [*mapping, *more], Project=settings)
        return result.ledger["year"][0], [problem.level for problem in said(result)]

    assert year("A,1,02/05/2024\nB,1,25/05/2024") == (2024, [])
    assert year("A,1,02/05/2024\nB,1,02/25/2024") == (2023, [])
    assert year("A,1,02/05/2024") == (2024, ["warning"])
    assert year("A,1,02/05/2024", {"Written as": "month first"}) == (2023, [])


def test_a_code_that_was_written_as_a_number_finds_its_account(tmp_path):
    mapping = [
        {"Sheet": "card.csv", "Read as": "Spend", "Column": "Code", "Means": "Account"},
        {"Column": "Net", "Means": "Amount", "Unit": "GBP"},
    ]
    codes = [{"Code": code, "Exclude": "not a purchase"} for code in (4000, "0400")]
    content = "Code,Net\n4000.0,1\n4.000E+03,2\n0400,3\n"
    assert not said(run(tmp_path, content, mapping, Account_codes=codes), "error")


def with_column(header, first, second):
    lines = zip(CARD.split("\n"), (header, first, second), strict=False)
    return "".join(f"{line},{entry}\n" for line, entry in lines)


@pytest.mark.parametrize(
    "column",
    [("Dr/Cr", "D", "C"), ("No. off", 10, 4), ("UoM", "L", "gallons"), ("Status", "OK", "Void")],
)
def test_a_column_that_is_not_mapped_but_may_matter_is_asked_about_until_excluded(tmp_path, column):
    (warning,) = said(run(tmp_path, with_column(*column)))
    assert (warning.level, warning.cell) == ("warning", "E1")
    assert f'"{column[0]}" is not mapped' in warning.message
    mapping = [*DIESEL, {"Column": column[0], "Exclude": "yes"}]
    assert total(run(tmp_path, with_column(*column), mapping)) == pytest.approx(TOTAL)


def test_credits_are_taken_off_by_their_entry(tmp_path):
    mapping = [*DIESEL, {"Column": "Dr/Cr", "Name": "C", "Means": "Times", "Value": -1}]
    found = run(tmp_path, with_column("Dr/Cr", "D", "C"), mapping)
    assert total(found) == pytest.approx((1200.5 - 800) * 2.5 / 1000)


@pytest.mark.parametrize(("header", "count"), [("Gallons", 1), ("Volume L", 0), ("Net", 0)])
def test_a_header_that_ends_in_another_unit_is_asked_about(tmp_path, header, count):
    mapping = [DIESEL[0], DIESEL[1] | {"Column": header}, DIESEL[2]]
    assert len(said(run(tmp_path, CARD.replace("Litres", header), mapping))) == count


def under(folder, header, factor, unit=None, **sheets):
    """Calculate a file that has 1,000 of something under a header."""
    quantity = {"Column": header, "Means": "Quantity", "Unit": unit}
    first = {"Sheet": "card.csv", "Read as": "Activities", "Column": "What", "Means": "Description"}
    mapping = [first, quantity, {"Means": "Factor", "Value": factor}]
    return run(folder, f'What,"{header}"\nA,400\nB,600\n', mapping, **sheets)


@pytest.mark.parametrize(
    ("header", "factor", "tonnes"),
    [
        ("K Wh", "Our gas", 0.2),
        ("Usage M Wh", "Our gas", 200),
        ("Usage thousand kWh", "Our gas", 200),
        ("Thousands of kWh", "Our gas", 200),
        ("Number of kWh", "Our gas", 0.2),
        ("Day kWh", "Our gas", 0.2),
        ("Block B kWh", "Our gas", 0.2),
        ("2024 kWh", "Our gas", 0.2),
        ("Meter 10001 kWh", "Our gas", 0.2),
        ("Kilo litres", "Our diesel", 2500),
        ("Volume_US_gal", "Our diesel", 3.785411784 * 2.5),
        ("Volume U.S. gallons", "Our diesel", 3.785411784 * 2.5),
        ("Million US gallons", "Our diesel", 3.785411784e6 * 2.5),
        ("Weight short tons", "Our grout", 2000 * 0.45359237 * 0.5),
    ],
)
def test_a_header_may_end_in_a_unit_of_several_words(tmp_path, header, factor, tonnes):
    assert total(under(tmp_path, header, factor)) == pytest.approx(tonnes)


def plant(folder, power, hours):
    """Calculate a file that has a power of 2 and a time of 10, under some headers."""
    constants = {"Load": 1, "Fuel consumption": 200, "Fuel": "Our oil"}
    mapping = [
        {"Sheet": "card.csv", "Read as": "Plant", "Column": power, "Means": "Power"},
        {"Column": hours, "Means": "Hours"},
        *({"Means": means, "Value": value} for means, value in constants.items()),
    ]
    return run(folder, f"{power},{hours}\n2,10\n", mapping)


def on_mapping(result):
    return [problem.cause for problem in said(result) if problem.sheet == "Mapping"]


@pytest.mark.parametrize(
    ("power", "hours", "kwh"),
    [
        ("Rating MW", "Time", 2000 * 10),
        ("Rating", "Duration days", 2 * 240),
        ("Rating", "Running per day", 2 * 10),
        ("Rating", "Running this year", 2 * 10),
        ("Rated units", "Running in 12 months", 2 * 10),
    ],
)
def test_a_header_gives_the_unit_where_our_column_has_its_own(tmp_path, power, hours, kwh):
    found = plant(tmp_path, power, hours)
    # 200 g of fuel for each kWh, at 3 kg for each kg.
    assert total(found) == pytest.approx(kwh * 0.2 * 3 / 1000)


@pytest.mark.parametrize(
    ("power", "hours", "theirs"),
    [
        *((power, "Time", "MW") for power in ("MW rated", "Rating/MW", "RatingMW", "MW (max)")),
        ("Rating", "Days on hire", "Days"),
        ("Rating", "minutes_run", "minutes"),
    ],
)
def test_another_unit_anywhere_in_a_header_is_asked_about(tmp_path, power, hours, theirs):
    (cause,) = on_mapping(plant(tmp_path, power, hours))
    assert f'their header says "{theirs}"' in cause


@pytest.mark.parametrize(
    "hours", ["Hours on hire", "Hours over 5 days", "Min time", "Second shift", "Driver's time"]
)
def test_a_word_that_only_sounds_like_a_unit_is_not(tmp_path, hours):
    assert not said(plant(tmp_path, "kW rated", hours))


@pytest.mark.parametrize(
    ("header", "factor", "wrong", "right", "tonnes"),
    [
        ("MWh used", "Our gas", "kWh", "MWh", 200),
        ("Gallons (US)", "Our diesel", "gallons", "US Gallons", 3.785411784 * 2.5),
        ("tons, short", "Our grout", "t", "short tons", 2000 * 0.45359237 * 0.5),
        ("Litres of fuel", "Our diesel", "m3", "Litres", 2.5),
    ],
)
def test_the_unit_that_is_offered_settles_it(tmp_path, header, factor, wrong, right, tonnes):
    (warning,) = said(under(tmp_path, header, factor, wrong))
    assert f'the Unit "{right}"' in warning.fix
    assert total(under(tmp_path, header, factor, right)) == pytest.approx(tonnes)


@pytest.mark.parametrize(
    ("header", "count"), [("Weight kg", 1), ("kg or t as billed", 0), ("Qty", 0)]
)
def test_a_unit_column_is_held_to_the_header(tmp_path, header, count):
    mapping = [
        {"Sheet": "card.csv", "Read as": "Activities", "Column": "What", "Means": "Description"},
        {"Column": header, "Means": "Quantity"},
        {"Column": "UoM", "Means": "Unit"},
        {"Means": "Factor", "Value": "Our grout"},
    ]
    found = run(tmp_path, f"What,{header},UoM\nA,400,kg\nB,600,t\n", mapping)
    assert len(on_mapping(found)) == count


@pytest.mark.parametrize("header", ["Load %", "Load%", "% of full power"])
def test_a_share_under_a_per_cent_sign_is_a_percentage(tmp_path, header):
    constants = {"Power": 2, "Hours": 1000, "Fuel consumption": 200, "Fuel": "Our oil"}
    mapping = [
        {"Sheet": "card.csv", "Read as": "Plant", "Column": header, "Means": "Load"},
        *({"Means": means, "Value": value} for means, value in constants.items()),
    ]
    found = run(tmp_path, f"Set,{header}\nA,50\n", mapping)
    assert total(found) == pytest.approx(2 * 1000 * 0.5 * 0.2 * 3 / 1000)


@pytest.mark.parametrize("header", ["M litres", "Volume K litres", "MM_litres"])
def test_a_letter_before_the_unit_is_asked_about_until_a_unit_is_given(tmp_path, header):
    (cause,) = on_mapping(under(tmp_path, header, "Our diesel"))
    assert "no number is scaled" in cause
    assert total(under(tmp_path, header, "Our diesel", "litres")) == pytest.approx(2.5)


@pytest.mark.parametrize(
    ("header", "unit", "litres"),
    [("Volume imperial gallons", None, 4546.09), ("Volume US gallons", "gallons", 3785.411784)],
)
def test_a_us_project_reads_the_gallon_that_the_header_names(tmp_path, header, unit, litres):
    found = under(tmp_path, header, "Our diesel", unit, Project={"Method": "boem"})
    assert not [problem for problem in said(found) if problem.sheet == "Mapping"]
    assert found.to_dict()["total_tco2e"] == pytest.approx(litres * 2.5 / 1000)


@pytest.mark.parametrize(
    "header",
    [
        "Usage '000 kWh",
        "Usage 1,000 kWh",
        "kWh (000s)",
        "Use x1000",
        "Use_000",
        "kWh (k)",
        "Use, mn kWh",
        "Thousand kWh used",
    ],
)
def test_a_scale_in_their_header_is_asked_about_until_the_unit_has_it(tmp_path, header):
    (warning,) = said(under(tmp_path, header, "Our gas", "kWh"))
    assert (warning.sheet, "no number is scaled" in warning.message) == ("Mapping", True)
    assert total(under(tmp_path, header, "Our gas", "thousand kWh")) == pytest.approx(200)


DATED = [
    {"Sheet": "card*.csv", "Read as": "Fuels", "Column": "Date", "Means": "Date"},
    *DIESEL[1:],
]
MARCH = "Line,Date,Litres\n1,25/03/2024,100\n2,26/03/2024,250\n3,26/03/2024,70\n"


@pytest.mark.parametrize(
    ("other", "count"),
    [
        ("7,26/03/2024,250.0\n8,26/03/2024,70\n9,27/03/2024,45\n", 1),
        ("7,26/03/2024,250\n8,26/03/2024,31\n9,26/03/2024,45\n", 0),
    ],
    ids=["the same day again", "another depot's, with one alike by chance"],
)
def test_exports_overlap_if_most_lines_of_a_day_are_in_both(tmp_path, other, count):
    (tmp_path / "card2.csv").write_text(f"Line,Date,Litres\n{other}")
    found = said(run(tmp_path, MARCH, DATED, "card1.csv"))
    assert ["also line 3 of" in problem.message for problem in found] == [True] * count


@pytest.mark.parametrize(
    "content",
    [
        MARCH + "TOTAL,31/03/2024,420\n",
        "Date,Card,Litres\n25/03/2024,A,100\n26/03/2024,A,320\n31/03/2024,Card total,420\n",
        "Date,Litres\n25/03/2024,320\n26/03/2024,100\n(2 rows affected)\n",
        "\ufeffDate,Litres\n25/03/2024,320\n\ufeffDate,Litres\n26/03/2024,100\n",
    ],
)
def test_what_an_export_adds_to_its_lines_is_not_counted(tmp_path, content):
    assert total(run(tmp_path, content, DATED)) == pytest.approx(420 * 2.5 / 1000)


def test_a_tab_with_only_some_of_the_headers_is_not_dropped_in_silence(tmp_path):
    tabs = {"Jan": [{"Depot": "A", "Litres": 100}], "Feb": [{"Yard": "A", "Litres": 500}]}
    write_book(tmp_path / "card.xlsx", **tabs)
    (warning,) = said(run(tmp_path, None, naming("card.xlsx")))
    assert '"Feb" has only some of the columns' in warning.message
