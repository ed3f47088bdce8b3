import pytest
from pytest import approx

from tests.air.books import BOAT
from tests.appendix.documents import appendix
from tests.books import write_book
from tests.engine.given import FACTORS, material
from xlghg.api import assess_file
from xlghg.render.data import as_data
from xlghg.results.document import value_of
from xlghg.results.topics import Document

PINNED = {"Factor year": 2025}
OIL = {"Name": "Oil", "Value": 3, "Unit": "kg CO2e/kg", "Kind": "fuel"}


@pytest.fixture
def assess(tmp_path):
    def of(**sheets):
        assessment = assess_file(write_book(tmp_path / "book.xlsx", **sheets))
        assert [p.message for p in assessment.problems if p.level == "error"] == []
        return assessment

    return of


def rows(assessment, key):
    """Return a table's rows by their first cell."""
    table = Document(assessment)[key]
    return {value_of(row[0]): [*map(value_of, row[1:])] for row in table.rows}


def test_modules_are_given_by_component_and_in_three_subtotals(assess):
    found = assess(
        Factors=FACTORS,
        Materials=[
            material(100, Component="Tower"),
            material(10, Component="tower", Module="A5"),
            material(5, Component="Cable", Module="A0"),
            material(20, Component="Cable", Module="B4"),
            material(-50, Component="Cable", Module="D"),
        ],
    )
    assert rows(found, "breakdowns.module_by_component") == {
        "Tower": [None, 200, 20, None, 220],
        "Cable": [10, None, None, 40, 50],
    }
    assert [row[0] for row in rows(found, "breakdowns.life_stages").values()] == [
        *(230, 40, "Not estimated")
    ]
    assert as_data(Document(found))["by_life_stage"] == {"upfront": 230, "use": 40}


def test_a4_to_a5_is_not_shown_as_if_it_held_a5(assess):
    both = [material(1, Module="A4-A5"), material(2, Module="A5")]
    found = assess(Factors=FACTORS, Materials=both)
    assert list(rows(found, "summary.by_module")) == [
        *("A5 Construction", "A4-A5 Not split between the two")
    ]
    assert "one row only" in Document(found)["summary.by_module"].notes[0]
    assert as_data(Document(found))["by_module"] == {"A4-A5": 2, "A5": 4}
    alone = assess(Factors=FACTORS, Materials=both[:1])
    assert list(rows(alone, "summary.by_module")) == ["A4-A5 Transport and construction"]


def test_a_source_is_what_emits_and_not_the_tab_that_it_is_on(assess):
    boat = BOAT | {"Fuel": "Oil", "Fuel consumption": 200}
    found = assess(
        Project=PINNED,
        Factors=[*FACTORS, OIL, {"Name": "Odds and ends", "Value": 1, "Unit": "t CO2e/t"}],
        Materials=[material(10), material(1, "Oil")],
        Vessels=[boat],
        Activities=[
            {"Factor": "Steel", "Quantity": 100, "Unit": "t"},
            {"Factor": "Odds and ends", "Quantity": 1, "Unit": "t"},
        ],
        **{"Vessels_-_O&M": [boat]},
    )
    data = as_data(Document(found))
    assert data["by_source"] == approx(
        {"Materials": 20 + 234, "Vessels": 2 * 6, "Fuels": 3, "Other activities": 1}
    )
    assert list(rows(found, "summary.by_source")) == list(data["by_source"])
    assert data["by_sheet"] == approx(
        {"Materials": 23, "Vessels": 6, "Vessels - O&M": 6, "Activities": 235}
    )
    assert rows(found, "breakdowns.by_sheet").keys() == data["by_sheet"].keys()


def test_the_estimates_of_a_design_are_materials_vessels_and_gases(assess):
    turbines = {"Assembly": "Turbines", "Count": 9, "Rating": 15, "Distance": 50, "SF6": 5}
    found = assess(
        Project=PINNED | {"Lifetime": 30, "Well-to-tank": "yes"},
        Design=[turbines, {"Assembly": "Installation"}],
    )
    data = as_data(Document(found))
    modules = dict(zip(("Materials", "Vessels", "Gases"), data["by_module"].values(), strict=True))
    assert data["by_source"] == approx(modules)
    assert sum(data["by_material"].values()) == approx(modules["Materials"])


def test_materials_are_listed_by_mass_and_emissions(assess):
    by_gas = [{"Name": "Resin", "Value": 1, "Unit": f"kg {gas}/kg"} for gas in ("CO2", "CH4")]
    found = assess(
        Factors=[*FACTORS, *by_gas, {"Name": "Grout", "Value": 300, "Unit": "kg CO2e/m3"}],
        Materials=[
            material(100, Wastage=0.1, Replacements=1),
            material(500, "plate", Unit="kg"),
            material(2, "Resin"),
            material(10, "Grout", Unit="m3", Density=2000),
            material(30, "Grout", Unit="m3"),
        ],
    )
    assert as_data(Document(found))["by_material"] == approx(
        {"Plate": 441, "Resin": 58, "Grout": 12}
    )
    listed = {name: [*row[:2], row[3]] for name, row in rows(found, "breakdowns.materials").items()}
    assert listed == {
        "Plate": [approx(220.5), approx(441), None],
        "Resin": [approx(2), approx(58), None],
        "Grout": [approx(20), approx(12), "30.00 m3"],
    }


def test_a_material_that_is_not_counted_by_mass_is_weighed_where_it_can_be(assess):
    declared = {"Name": "Block", "Declared unit": "1 m3", "Mass [kg]": 2400, "Modules": "all"}
    found = assess(
        Factors=[{"Name": "Lead", "Value": 50, "Unit": "t CO2e/km"}],
        EPDs=[declared | {"A1-A3": 300, "C3": 10}],
        Materials=[
            material(10, "Block", Unit="m3"),
            material(2, "Lead", Unit="km", **{"Mass each [t]": 35}),
        ],
    )
    listed = {name: row[:2] for name, row in rows(found, "breakdowns.materials").items()}
    assert listed == {"Lead": approx([70, 100]), "Block": approx([24, 3.1])}


def test_fuel_is_listed_in_tonnes_under_one_name(assess):
    spirit = {"Name": "Spirit", "Value": 2, "Unit": "kg CO2e/litre", "Density": 800}
    fog = {"Name": "Fog", "Value": 0.2, "Unit": "kg CO2e/kWh"}
    found = assess(
        Project=PINNED | {"Well-to-tank": "yes"},
        Factors=[spirit, fog],
        # The boat burns 10,000 kWh × 200 g.
        Vessels=[BOAT | {"Fuel": fuel, "Fuel consumption": 200} for fuel in ("MGO", "Fog")],
        Fuels=[
            {"Fuel": "Marine gas oil", "Quantity": 5, "Unit": "t"},
            {"Fuel": "Spirit", "Quantity": 10_000, "Unit": "litres"},
            {"Fuel": "Fog", "Quantity": 5000, "Unit": "kWh"},
            {"Fuel": "Gas oil", "Quantity": 1171, "Unit": "litres"},
        ],
    )
    listed = rows(found, "breakdowns.fuels")
    # The UK's 2025 set has 3,245.3 kg CO2e for a tonne of the first, and 1,171 litres of the last.
    assert sorted(row[0] for row in listed.values()) == approx([1, 2, 7, 8], rel=1e-3)
    assert max(row[1] for row in listed.values()) == approx(7 * 3.2453, rel=1e-4)
    assert listed["Fog"][3] == "5,000 kWh"
    assert "by_material" not in as_data(Document(found))


def test_air_pollutants_are_given_by_port_and_by_state(assess):
    ports = [("Name", "State", "Distance", "State share")]
    ports += [("North", "Maine", 50, 0.2), ("South", "maine", 100, 0.5), ("Far", "Ohio", 50, 1)]
    boat = BOAT | {"Distance [nm]": None, "Fuel": "Soot"}
    found = assess(
        Project={"Method": "boem", "Air unit": "tonnes"},
        Factors=[
            {"Name": "Soot", "Value": grams, "Unit": f"g {gas}/engine kWh"}
            for gas, grams in {"CO2": 600, "NOx": 10, "PM2.5": 1, "SO2": 1}.items()
        ],
        Ports=ports,
        Vessels=[
            *(boat | {"Port": port} for port in ("North", "south", "South", "Far")),
            boat | {"Distance [nm]": 5, "State share": 1},
        ],
    )

    def nox(key):
        table = Document(found)[key].rows
        return {row[0]: [*map(value_of, row[2:5:2])] for row in table if row[1] == "NOx"}

    # 10,000 kWh for each 50 nm, at 10 g: in all, and in state waters.
    assert nox("breakdowns.air_by_port") == {
        "North": approx([0.1, 0.02]),
        "South": approx([0.4, 0.2]),
        "Far": approx([0.1, 0.1]),
        "No port": approx([0.01, 0.01]),
    }
    assert nox("breakdowns.air_by_state")["Maine"] == approx([0.5, 0.22])
    data = as_data(Document(found))
    states = (state["NOx"]["total"] for state in data["pollutants_by_state"].values())
    assert sum(states) == approx(data["pollutants"]["NOx"]["total"])


def test_a_public_report_gives_neither_the_name_nor_the_mass_of_a_confidential_material(tmp_path):
    secret = {"Name": "Unobtainium", "Value": 3, "Unit": "kg CO2e/kg"}
    path = write_book(
        tmp_path / "book.xlsx",
        Factors=[*FACTORS, secret],
        Materials=[material(10), material(7777, "Unobtainium", Confidential="yes")],
    )
    assert "7,777" in appendix(path).everything
    public = appendix(path, "--public").everything
    assert "Unobtainium" not in public
    assert "7,777" not in public
