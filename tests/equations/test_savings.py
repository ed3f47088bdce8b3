"""Measures in turn. Plate is 2 t a tonne and Stone 0.1."""

import pytest
from pytest import approx

from tests.engine.given import FACTORS, material, said
from tests.payback.given import baseline, case

# In tCO2e: 600 and 400 of plate, and 200 of stone.
ROWS = [
    material(300, Component="Towers"),
    material(200, Component="Piles"),
    material(2000, "Stone", Component="Piles"),
]


def reduction(target, share, status="committed"):
    return {"Measure": f"Less {target}", "Status": status, "Applies to": target, "Reduction": share}


def savings(mitigation):
    return [(float(each.alone), float(each.in_turn)) for each in mitigation.savings]


def test_a_scenario_between_reductions_acts_on_what_is_left_and_changes_what_follows(run):
    measures = [
        reduction("Towers", 0.2),
        {"Measure": "Greener", "Status": "committed", "Scenario": "Green"},
        reduction("Plate", 0.1),
        reduction("Stone", 0.3, "potential"),
    ]
    result = run(
        Project={"Annual yield [MWh]": 1000, "Lifetime": 10},
        Factors=FACTORS,
        Materials=ROWS,
        Scenarios=[{"Name": "Green", "Change": "Plate", "Value": 1.5}],
        Baselines=[baseline(500)],
        Mitigation=measures,
    )
    found = case(result).mitigation
    # Plate falls to 480 + 400, then by a quarter to 660, then by a tenth.
    assert savings(found) == [*map(approx, [(120, 120), (250, 220), (100, 66), (60, 60)])]
    for residual, tonnes in ((found.committed, 794), (found.potential, 734)):
        assert (float(residual.total), float(residual.intensity)) == approx((tonnes, tonnes / 10))
        assert float(residual.paybacks[0].years) == approx(tonnes / 500)


def test_a_scenario_that_raises_the_yield_lowers_the_residual_intensity(run):
    result = run(
        Project={"Annual yield [MWh]": 1000, "Lifetime": 10},
        Factors=FACTORS,
        Materials=ROWS,
        Scenarios=[{"Name": "Longer", "Change": "Lifetime", "Value": 15}],
        Mitigation=[{"Measure": "Run on", "Status": "committed", "Scenario": "Longer"}],
    )
    assert float(case(result).mitigation.committed.intensity) == approx(1200 / 15)


def test_a_reduction_follows_its_own_lines_to_another_factor(run):
    measures = [
        reduction("Plate", 0.25),
        {"Measure": "Swap", "Status": "committed", "Scenario": "Rock"},
    ]
    swap = [{"Name": "Rock", "Change": "Plate", "Value": "Stone"}]
    result = run(Factors=FACTORS, Materials=ROWS, Scenarios=swap, Mitigation=measures)
    # The 375 t that are left fall from 2 to 0.1.
    assert savings(case(result).mitigation) == [approx((250, 250)), approx((950, 712.5))]


def test_a_reduction_saves_only_on_lines_that_a_scenario_has_left_or_brought(run):
    rows = [material(300, Scenario="Base"), material(2000, "Stone", Scenario="Rock")]
    measures = [
        {"Measure": "Swap", "Status": "committed", "Scenario": "Rock"},
        reduction("Stone", 0.25),
        reduction("Plate", 0.5),
    ]
    found = case(run(Factors=FACTORS, Materials=rows, Mitigation=measures)).mitigation
    assert savings(found) == [approx((400, 400)), approx((0, 50)), approx((300, 0))]


def test_committed_scenarios_come_first_whatever_the_sheets_order(run):
    measures = [
        {"Measure": "Greenest", "Status": "potential", "Scenario": "Greenest"},
        {"Measure": "Greener", "Status": "committed", "Scenario": "Green"},
        {"Measure": "Done", "Status": "embedded"},
    ]
    changes = [("Name", "Change", "Value"), ("Green", "Plate", 1.5), ("Greenest", "Stone", 0.05)]
    found = run(Factors=FACTORS, Materials=ROWS, Scenarios=changes, Mitigation=measures)
    listed = found.to_dict()["mitigation"]
    assert [(each["alone_tco2e"], each["saving_tco2e"]) for each in listed] == [
        *map(approx, [(100, 100), (250, 250), (0, 0)])
    ]
    assert case(found).mitigation.committed.total.label.endswith("after committed measures")


def test_lines_outside_the_total_save_nothing_when_a_scenario_drops_them(run):
    rows = [material(300, Scenario="Base"), material(9, Scenario="Base", Module="D")]
    rows += [material(100, Scenario="Light")]
    measure = {"Measure": "Lighter", "Status": "committed", "Scenario": "Light"}
    found = case(run(Factors=FACTORS, Materials=rows, Mitigation=[measure])).mitigation
    assert (savings(found), found.potential) == ([approx((400, 400))], None)


FOUNDATIONS = [
    material(1000, Component="Monopile", Scenario="Base"),
    material(1400, Component="Jacket", Scenario="Jacket"),
]


@pytest.mark.parametrize("reported", ["Worst case", "Worst buildable design"])
def test_a_reduction_saves_only_down_to_the_next_design(run, reported):
    result = run(
        Project={"Annual yield [MWh]": 1000, "Lifetime": 10, "Reported case": reported},
        Factors=FACTORS,
        Materials=FOUNDATIONS,
        Scenarios=[{"Name": "Green", "Change": "Plate", "Value": 1.5}],
        Baselines=[baseline(500)],
        Mitigation=[
            reduction("Jacket", 0.5),
            {"Measure": "Greener", "Status": "committed", "Scenario": "Green"},
            reduction("Monopile", 0.4, "potential"),
        ],
    )
    found = case(result).mitigation
    # Jacket and monopile: 2,800 and 2,000; 1,400 and 2,000; 1,050 and 1,500; 1,050 and 900.
    assert savings(found) == [*map(approx, [(800, 800), (700, 500), (0, 450)])]
    for residual, tonnes in ((found.committed, 1500), (found.potential, 1050)):
        assert (float(residual.total), float(residual.intensity)) == approx((tonnes, tonnes / 10))
        assert float(residual.paybacks[0].years) == approx(tonnes / 500)
    assert "Alternative: Base, at 2,000.0 tCO2e" in said(result, "note")["Mitigation!A2"]
    assert not any(cell.startswith("Mitigation") for cell in said(result, "warning"))


def test_a_reduction_of_every_design_leaves_the_worst_one_the_worst(run):
    sheets = {"Factors": FACTORS, "Materials": FOUNDATIONS, "Mitigation": [reduction("Plate", 0.5)]}
    result = run(Project={"Reported case": "Worst case"}, **sheets)
    assert savings(case(result).mitigation) == [approx((1400, 1400))]
    assert "Mitigation!A2" not in said(result, "note")


def test_the_base_case_is_a_measure_where_another_is_reported(run):
    measure = {"Measure": "Monopiles", "Status": "committed", "Scenario": "Base"}
    sheets = {"Factors": FACTORS, "Materials": FOUNDATIONS, "Mitigation": [measure]}
    result = run(Project={"Reported case": "Jacket"}, **sheets)
    assert savings(case(result).mitigation) == [approx((800, 800))]


def test_another_design_does_not_bound_a_case_that_is_not_the_worst(run):
    result = run(
        Project={"Reported case": "Jacket"},
        Factors=FACTORS,
        Materials=FOUNDATIONS,
        Mitigation=[reduction("Jacket", 0.5)],
    )
    assert savings(case(result).mitigation) == [approx((1400, 1400))]


def test_a_reduction_stays_with_its_lines_through_two_scenarios(run):
    changes = [("Name", "Change", "Value"), ("Rock", "Plate", "Stone"), ("Local", "Stone", 0.05)]
    measures = [reduction("Plate", 0.5)]
    measures += [{"Measure": n, "Status": "committed", "Scenario": n} for n in ("Rock", "Local")]
    found = case(run(Factors=FACTORS, Materials=ROWS, Scenarios=changes, Mitigation=measures))
    # 250 t that were plate and 2,000 t of stone, all at 0.05.
    assert float(found.mitigation.committed.total) == approx(112.5)


def test_a_design_of_under_a_tonne_bounds_the_residual_too(run):
    rows = [row | {"Unit": "kg"} for row in (FOUNDATIONS[0] | {"Quantity": 400}, FOUNDATIONS[1])]
    result = run(
        Project={"Reported case": "Worst case"},
        Factors=FACTORS,
        Materials=rows,
        Mitigation=[reduction("Jacket", 0.9)],
    )
    assert float(case(result).mitigation.committed.total) == approx(0.8)


def test_a_factors_other_name_gives_way_to_a_sheet_with_the_same_lines(run):
    result = run(
        Project={"Factor year": 2025},
        Electricity=[{"Quantity": 1000, "Unit": "MWh"}],
        Materials=[material(1, "Stone", Component="Rock or gravel"), material(3, "Stone")],
        Factors=FACTORS,
        Mitigation=[reduction("Electricity", 0.1), reduction("Rock or gravel", 0.1)],
    )
    # The second is a component, and a factor's other name for more lines than that has.
    assert list(said(result, "error")) == ["Mitigation!C3"]
