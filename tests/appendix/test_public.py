"""`--public` shows confidential rows only in aggregate."""

import re

import openpyxl
import pytest

from tests.appendix.documents import appendix, chapter
from tests.books import write_book, write_sample
from xlghg.api import assess_file
from xlghg.inputs.schemas import schemas
from xlghg.render.templates.samples import sample_names
from xlghg.render.word.draft import Picture
from xlghg.render.word.outlines import compose
from xlghg.render.word.phrases import Phrases

SECRET = {"Confidential": "yes"}
NO_TRIPS = {"Distance [km]": None, "Return trips": None}


def vessel(activity, **more):
    usual = {"Distance [km]": 100, "Return trips": 10, "Days on site": 20, "Speed [kn]": 10}
    return {"Activity": activity, **usual, **more}


def factor(name, value, unit="kg CO2e/kg", **more):
    return {"Name": name, "Value": value, "Unit": unit, "Source": "A survey", **more}


def material(component, name, tonnes, **more):
    return {"Component": component, "Material": name, "Quantity": tonnes, "Unit": "t", **more}


def measure(name, target, **more):
    return {"Measure": name, "Status": "committed", "Applies to": target, "Reduction": 0.1, **more}


def said(path, *, public=True):
    """Return all that the appendix would print or draw."""
    draft = compose(assess_file(path), public=public)
    return "\n".join(map(repr, draft.blocks))


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return write_book(
        tmp_path_factory.mktemp("public") / "farm.xlsx",
        Project={"Name": "Farm", "Capacity": 100, "Capacity factor": 0.4, "Lifetime": 25},
        Parameters=[{"Name": "Spare lengths", "Value": 7.7319, **SECRET}],
        Factors=[
            factor("Steel", 2),
            factor("Zetalloy", 3.141, Source="Acme data sheet"),
            factor("Kryptofuel", 2.718, **SECRET),
            factor("Resin", 6.283, **SECRET),
        ],
        Materials=[
            material("Towers", "Steel", 1000, Notes="Lifted by the Leviathan", Assumed="yes"),
            material("Towers", "Steel", 4321, **SECRET),
            material("Stealth fins", "Zetalloy", 5432, Area="Plot Nine", Uncertainty=0.2, **SECRET),
            material("Blades", "Resin", 654),
            material("Cables", "Steel", 87, Times="Spare lengths"),
            material("Dropped gadget", "Steel", 1, Include="no", **SECRET),
        ],
        Vessels=[
            vessel("Surveys", **{"Main engine [kW]": 900}),
            vessel("Night lifts", Vessel="Leviathan", Fuel="Kryptofuel", Notes="Day rate deal"),
            vessel("Quiet towing", Vessel="Anchor handling tug", **SECRET, **NO_TRIPS),
        ],
        Vessel_types=[{"Name": "Leviathan", "Main engine [kW]": 23456, **SECRET}],
        Baselines=[
            {"Name": "Gas"},
            {"Name": "Offtaker mix", "Value": 567.8, "Unit": "g CO2e/kWh", **SECRET},
        ],
        Scenarios=[{"Name": "More", "Change": "Spare lengths", "Value": 9.8761}],
        Mitigation=[
            measure("Thinner parts", "Stealth fins"),
            measure("Side letter", "Towers", **SECRET),
            measure("Slower surveys", "Vessels"),
        ],
        Study=[{"Topic": "Significance of construction", "Statement": "Stealth fins dominate."}],
        Revisions=[{"Revision": "A", "Reason": "Added Stealth fins"}],
    )


SECRETS = [
    *("4,321", "Stealth fins", "5,432", "Plot Nine", "Dropped gadget"),  # Marked rows.
    *("Zetalloy", "3.141", "Acme"),  # A factor that only they use.
    *("Resin", "6.283", "Blades", "Kryptofuel", "2.718"),  # Marked factors, and their users.
    *("Spare lengths", "7.7319", "9.8761", "Cables"),  # A marked parameter, and its users.
    *("Leviathan", "23,456", "Night lifts"),  # A marked type, and its user.
    *("Quiet towing", "Anchor handling tug"),  # Defaults.
    *("Offtaker mix", "567.8", "Side letter"),
]


def test_no_secret_is_anywhere_in_the_public_document(book):
    whole = appendix(book).everything
    public = appendix(book, "--public").everything
    assert [secret for secret in SECRETS if secret not in whole] == []
    assert [secret for secret in SECRETS if secret in public] == []


def test_no_secret_is_anywhere_in_the_public_chapter(book):
    whole, public = chapter(book), chapter(book, "--public")
    assert {"Stealth fins", "Plot Nine", "Zetalloy", "Offtaker mix", "Side letter"} <= {
        secret for secret in SECRETS if secret in whole.everything
    }
    assert [secret for secret in SECRETS if secret in public.everything] == []
    assert public.table("Emissions by phase") == whole.table("Emissions by phase")
    assert "Slower surveys" in public.everything


def test_no_secret_is_drawn_in_a_chart(book):
    def drawn(public):
        blocks = compose(assess_file(book), public=public).blocks
        return repr([block for block in blocks if isinstance(block, Picture)])

    assert "Stealth fins" in drawn(public=False)
    assert [secret for secret in SECRETS if secret in drawn(public=True)] == []


def test_confidential_rows_are_still_counted(book):
    whole, public = appendix(book), appendix(book, "--public")
    # By hand: 4,321 × 2 + 5,432 × 3.141 + 654 × 6.283 + 87 × 7.7319 × 2 = 31,158 t.
    rows = public.table("Materials: activity data and emissions")
    assert [(row["Description"], row["tCO2e"]) for row in rows] == [
        ("Towers: Steel", "2,000"),
        ("4 confidential rows", "31,158"),
        ("Total", "33,158"),
    ]
    assert public.table("Emissions by module") == whole.table("Emissions by module")
    assert public.table("Uncertainty")[:4] == whole.table("Uncertainty")[:4]
    components = {row["Component"]: row["tCO2e"] for row in public.table("Emissions by component")}
    assert (components["Towers"], components["Confidential"]) == ("10,642", "22,516")
    assert "Lifted by the [withheld]." in public.everything


def test_with_nothing_confidential_the_public_version_is_the_same(tmp_path):
    sheets = {"Factors": [factor("Steel", 2)], "Materials": [material("Towers", "Steel", 10)]}
    path = write_book(tmp_path / "open.xlsx", **sheets)
    assert said(path) == said(path, public=False)


def test_a_confidential_power_curve_gives_only_its_yield(tmp_path):
    path = write_book(
        tmp_path / "curve.xlsx",
        Project={"Method": "tidal", "Lifetime": 20, "Availability": 1},
        Flow=[{"Speed": 1, "Share": 0.5}, {"Speed": 2, "Share": 0.5}],
        Power_curve=[{"Speed": 1, "Power": 123, **SECRET}, {"Speed": 2, "Power": 877, **SECRET}],
    )
    assert "877" in said(path, public=False)
    public = said(path)
    assert not re.search(r"'(123|877|61\.5|438\.5)", public)
    assert "4,380" in public  # 500 kW for 8,760 hours.


@pytest.mark.parametrize("name", sample_names())
def test_a_sample_with_every_activity_confidential_names_none_of_them(name, tmp_path):
    path = write_sample(name, tmp_path / "sample.xlsx")
    book, marked = openpyxl.load_workbook(path), 0
    for schema in (s for s in schemas().values() if s.title in book and "x-describe" in s.spec):
        sheet = book[schema.title]
        header = next(r for r in sheet.iter_rows() if "Confidential" in [c.value for c in r])
        at = {cell.value: cell.column - 1 for cell in header}
        for row in sheet.iter_rows(min_row=header[0].row + 2):  # Past the row of help.
            if any(cell.value is not None for cell in row):
                row[at["Confidential"]].value, marked = "yes", marked + 1
                for title in {"Description", "Activity", "Equipment", "Source", "Notes"} & set(at):
                    row[at[title]].value = f"Hush {title} {marked}"
    book.save(path)
    assert "Hush" in said(path, public=False)
    public = said(path)
    assert "Hush" not in public
    assert "confidential row" in public
    assert not re.search(r"(Materials|Vessels|Fuels|Spend|Travel)(!|, )[A-Z]+\d", public)


def test_phrases_match_whole_words_in_any_case_and_punctuation():
    phrases = Phrases(["Sea Lion II", "Lion", "42"]).without(["A lion tamer"])
    assert phrases.replaced("The SEA-LION ii, a lion, 42 Sea Lions", "…") == (
        "The …, a lion, 42 Sea Lions"
    )


def site(name, year, tonnes, **more):
    return {"Factor": "One", "Quantity [t]": tonnes, "Scope": 1, "Site": name, "Year": year, **more}


def test_a_hidden_site_is_still_restated_and_abroad_but_is_never_named(tmp_path):
    path = write_book(
        tmp_path / "return.xlsx",
        Project={"Method": "organisation"},
        Factors=[factor("One", 1)],
        Activities=[
            *(site("Works", year, 100) for year in (2022, 2024)),
            *(site("Lyonnaise", year, 40, **SECRET) for year in (2022, 2024)),
            site("Millbrook", 2022, 900, **SECRET),
        ],
        Sites=[
            {"Site": "Millbrook", "Change": "disposed of", "Date": 2022},
            {"Site": "Lyonnaise", "Outside the UK": "yes"},
        ],
        Organisation_size=[{"Year": 2024, "Employees": 56, **SECRET}],
    )
    blocks = compose(assess_file(path), public=True).blocks
    rows = {row[0]: row[1] for block in blocks for row in getattr(block, "rows", ()) if row[1:]}
    assert float(rows["2022 as recalculated"]) == 140
    assert float(rows["Scopes 1 and 2 in the UK and its offshore area"]) == 100
    assert "Per employee" in said(path, public=False)
    assert not re.search("Millbrook|Lyonnaise|Per employee", said(path))


def test_a_factor_that_hidden_rows_share_has_no_sensitivity(tmp_path):
    rows = [material("Towers", "Steel", 1000), material("Fins", "Steel", 6543, **SECRET)]
    rows += [material("Skin", "Resin", 2457)]
    factors = [factor("Steel", 2), factor("Resin", 2)]
    path = write_book(tmp_path / "farm.xlsx", Factors=factors, Materials=rows)
    # Steel is 7,543 t of the 10,000.
    assert "0.7543" in said(path, public=False) and "0.7543" not in said(path)
