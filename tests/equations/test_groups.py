"""The total in groups: their order, their names, and what is left for "Other"."""

import pytest
from pytest import approx

from tests.calendar.given import ORGANISATION, figures, once
from tests.engine.given import FACTORS, material
from tests.payback.given import TONNE, case
from xlghg.analysis.supplies import Supplies
from xlghg.analysis.totals import breakdown, spellings


@pytest.fixture
def activities(run):
    return lambda *rows, **sheets: case(run(Factors=[TONNE], Activities=list(rows), **sheets))


def listed(totals):
    return [(total.label, round(float(total), 9)) for total in totals]


def named(totals):
    return [(total.label.split()[0], round(float(total), 9)) for total in totals]


@pytest.mark.parametrize(("count", "last"), [(21, ("Part 1", 1)), (22, ("Other", 2 + 1))])
def test_twenty_groups_are_shown_and_other_never_stands_for_just_one(activities, count, last):
    rows = (once(n, Component=f"Part {n}") for n in range(1, count + 1))
    found = listed(breakdown(activities(*rows).ledger, "component", {}))
    assert found == [*((f"Part {n}", n) for n in range(count, count - 20, -1)), last]


@pytest.mark.parametrize(
    ("most", "expected"),
    [
        (3, {"D": ["D"], "C": ["C"], "B": ["B"], "A": ["A"]}),
        (2, {"D": ["D"], "C": ["C"], "All others": ["B", "A"]}),
    ],
)
def test_free_text_is_grouped_largest_first(activities, most, expected):
    ledger = activities(*(once(n, Component=name) for n, name in enumerate("ABCD", 1))).ledger
    assert [*spellings(ledger, "component", {}, most).items()] == [*expected.items()]


def test_modules_are_in_order_and_add_up_to_their_life_stages(activities):
    tonnes = {"C1-C4": 1, "A5": 2, "B6": 4, "A4-A5": 8, "B2-B4": 16, "A1-A3": 32, "A4": 64}
    totals = activities(*(once(t, module) for module, t in tonnes.items())).totals
    order = ["A1-A3", "A4", "A5", "A4-A5", "B2-B4", "B6", "C1-C4"]
    assert named(totals.breakdowns["module"]) == [(module, tonnes[module]) for module in order]
    assert [t.label for t in totals.breakdowns["module"] if "Not split" in t.label] == [
        "A4-A5 Not split between the two"
    ]
    assert {stage: float(tonnes) for stage, tonnes in totals.life_stages.items()} == approx(
        {"upfront": 106, "use": 20, "end_of_life": 1}
    )
    assert "scope" not in totals.sums
    assert listed(totals.by_evidence) == [("Calculated", 127)]


def test_an_inventory_is_of_its_latest_year_by_scope_and_category(activities):
    rows = [once(5, None, Scope=3, Category=1), once(3, None, Scope=2), once(2, None, Scope=1)]
    rows = [row | {"Year": 2024} for row in rows] + [once(99, None, Scope=1, Year=2023)]
    totals = activities(*rows, Project=ORGANISATION).totals
    assert listed(totals.breakdowns["scope"]) == [("Scope 1", 2), ("Scope 2", 3), ("Scope 3", 5)]
    assert [*totals.sums["category"].items()] == [("none", 5), ("1", 5)]
    assert totals.sums["scope"] == {"1": 2, "2": 3, "3": 5}
    assert listed(totals.scope_2.values()) == [
        ("Scope 2, location-based", 3),
        ("Scope 2, market-based", 3),
    ]


def test_a_year_of_under_a_tonne_is_still_a_year(run):
    sheets = {"Factors": [TONNE], "Activities": [once(0.5, "A5", Year=2028), once(0.25, Year=2030)]}
    assert figures(run(**sheets))["by_year"] == approx({"2028": 0.5, "2029": 0, "2030": 0.25})


def supplies(result, kind):
    found = case(result)
    return [
        (supply.name, float(supply.total), supply.tonnes)
        for supply in Supplies(found.project, found.totals).listed(kind)
    ]


@pytest.mark.parametrize(("count", "last"), [(21, ("M1", 2, 1)), (22, ("All others", 6, 3))])
def test_twenty_materials_are_listed_and_then_the_rest(run, count, last):
    numbers = range(1, count + 1)
    factors = [{"Name": f"M{n}", "Value": 2, "Unit": "t CO2e/t"} for n in numbers]
    result = run(Factors=factors, Materials=[material(n, f"M{n}") for n in numbers])
    largest = [(f"M{n}", 2 * n, n) for n in range(count, count - 20, -1)]
    assert supplies(result, "material") == [*largest, last]


def test_rows_of_one_material_are_weighed_together(run):
    rows = [material(3), material(50, "Stone"), material(4000, Unit="kg"), material(5, Module="B4")]
    assert supplies(run(Factors=FACTORS, Materials=rows), "material") == [
        ("Plate", approx(24), approx(12)),
        ("Stone", approx(5), approx(50)),
    ]


@pytest.mark.parametrize(
    ("per", "known", "quantity", "unit", "tonnes"),
    [("m3", {"Density": 800}, 5000, "litres", 4), ("kWh", {"Calorific value": 8}, 40, "MWh", 5)],
)
def test_a_fuel_is_weighed_by_its_own_properties(run, per, known, quantity, unit, tonnes):
    factor = {"Name": "Oil", "Value": 1, "Unit": f"kg CO2e/{per}", "Kind": "fuel"} | known
    result = run(Factors=[factor], Fuels=[{"Fuel": "Oil", "Quantity": quantity, "Unit": unit}])
    assert supplies(result, "fuel")[0][2] == approx(tonnes)


# The UK Government's 2024 edition gives diesel 3,014.09 kg CO2e a tonne, 2.51279 a litre and
# 0.23902 a gross kWh.
@pytest.mark.parametrize(("unit", "kg_each"), [("litres", 2.51279), ("kWh", 0.23902)])
def test_a_published_fuel_is_weighed_by_its_published_properties(run, unit, kg_each):
    row = {"Fuel": "Diesel", "Quantity": 3014.09, "Unit": unit}
    result = run(Project={"Factor year": 2024}, Fuels=[row])
    assert supplies(result, "fuel")[0][2] == approx(kg_each, rel=2e-3)


def test_a_factor_of_no_kind_is_a_material_only_on_materials(run):
    result = run(Factors=[TONNE], Materials=[material(3, "One")], Activities=[once(5)])
    assert figures(result)["by_source"] == approx({"Materials": 3, "Other activities": 5})


def test_a_tag_that_no_line_has_gets_no_breakdown(activities):
    found = activities(once(5, Component="Tower")).totals.breakdowns
    assert ("component" in found, "area" in found) == (True, False)


def test_an_inventorys_materials_are_those_of_its_year(run):
    rows = [material(3, Year=2023), material(5, Year=2024)]
    result = run(Project={"Method": "organisation"}, Factors=FACTORS, Materials=rows)
    assert supplies(result, "material") == [("Plate", approx(10), approx(5))]
