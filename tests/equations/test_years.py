"""Emissions divided among the years, and set against budgets. A tonne emits a tonne."""

from datetime import date

import numpy as np
import pytest
from pytest import approx

from tests.calendar.given import by_year, each, farm, figures, once, yearly
from tests.engine.given import said
from tests.payback.given import case
from xlghg.analysis.yearly import Yearly
from xlghg.results.phases import beyond_the_budgets, phases

SHORT = {"Lifetime": 4}
FALLING = [{"Factor": "One", "Year": y, "Relative": r} for y, r in ((2031, 0.5), (2032, 0.25))]
WINTER = {"Start": date(2031, 12, 1), "End": date(2032, 2, 29)}  # 31 days, and then 31 and 29.


def test_each_year_takes_its_share_of_a_row_at_its_own_factor(run):
    plain = {"Name": "Plain", "Value": 1, "Unit": "t CO2e/t"}
    rows = (yearly(8), yearly(1, Factor="Plain"), once(91, **WINTER), once(3, Year=2030))
    rows += (once(7, Factor="Plain", Year=2033),)
    sheets = farm(*rows, project=SHORT, Pathways=FALLING)
    sheets["Factors"].append(plain)
    assert by_year(run(**sheets)) == approx(
        {2030: 8 + 1 + 3, 2031: 4 + 1 + 15.5, 2032: 2 + 1 + 15, 2033: 2 + 1 + 7}
    )


@pytest.mark.parametrize(
    ("row", "tonnes"),
    [
        (once(91, **WINTER), [0, 31 / 2, 31 / 4]),
        (once(730, Year=2031), [60 / 2, 62 / 2, 0]),
    ],
)
def test_each_month_takes_its_days_of_a_row_at_its_years_factor(run, row, tonnes):
    found = case(run(**farm(row, project=SHORT, Pathways=FALLING)))
    months = np.arange("2031-11", "2032-02", dtype="datetime64[M]")
    assert Yearly(found.ledger, found.totals.total).by_month(months) == approx(tonnes, rel=1e-9)


def test_years_are_counted_from_the_start_of_operation(run):
    sheets = farm(once(5, "A5", Year=2028), yearly(8), project={"Lifetime": 2.5})
    timeline = case(run(**sheets)).timeline
    assert [(year.number, year.age) for year in timeline.years[:4]] == [
        *((2028, -2), (2029, -1), (2030, 0), (2031, 1))
    ]
    assert [float(part) for _, part in timeline.operation[:3]] == approx([1, 1, 0.5])
    assert timeline.is_even


def test_upkeep_in_one_year_is_not_even(run):
    assert not case(run(**farm(yearly(8), once(5, Year=2031), project=SHORT))).timeline.is_even


def test_the_last_year_stands_for_all_later_ones(run):
    result = run(**farm(yearly(8), project=SHORT))
    assert by_year(result) == approx(each(2030, 2033, 8))
    *years, last = case(result).timeline.years
    assert [year.label for year in years] == [str(year.number) for year in years]
    assert last.label == f"{last.number} on"


def budget(name, first, last):
    return {"Name": name, "First year": first, "Last year": last, "Budget [t CO2e]": 400}


def test_a_budget_holds_its_first_and_last_years_and_no_others(run):
    rows = [budget("Early", 2000, 2010), budget("Ours", 2031, 2032), budget("Late", 2090, 2095)]
    result = run(**farm(yearly(8), project=SHORT, Budgets=rows))
    (found,) = figures(result)["budgets"]
    assert (found["name"], found["tco2e"], found["share"]) == ("Ours", approx(16), approx(0.04))
    idle = [cell for cell, text in said(result, "note").items() if "emits nothing" in text]
    assert idle == ["Budgets!B2", "Budgets!B4"]


def test_each_phase_has_its_share_of_a_budget_and_other_years_are_beyond_it(run):
    rows = once(20, "A5", Year=2031), once(3, "A5", Year=2029), yearly(8)
    found = case(run(**farm(*rows, project=SHORT, Budgets=[budget("Ours", 2031, 2032)])))
    shares = {phase.name: phase.budget_shares["Ours"] for phase in phases(found)}
    assert shares == approx({"construction": 20 / 400, "operation": 16 / 400, "decommissioning": 0})
    assert beyond_the_budgets(found) == approx(3 + 8 + 8)


def test_national_budgets_are_numbered_as_their_governments_number_them(run):
    # Scotland may emit 31% of its baseline in 2031 to 2035, and Wales must cut 73% of its own.
    rows = [{"Name": name, "Baseline emissions [t CO2e]": 5e7} for name in ("Scotland", "Wales")]
    result = run(**farm(yearly(8), project=SHORT, Budgets=[*rows, {"Name": "UK", "Budget": None}]))
    found = {b["name"]: b for b in figures(result)["budgets"] if b["first_year"] in (2031, 2033)}
    assert {name: each["budget_tco2e"] for name, each in found.items()} == approx(
        {
            "Scotland carbon budget 2": 77.5e6,
            "Wales carbon budget 4": 67.5e6,
            "UK carbon budget 6": 965e6,
        }
    )
    assert not said(result, "warning")


def test_a_factor_used_as_a_baseline_follows_its_pathway_to_the_end(run):
    sheets = farm(once(9, "A5"), project=SHORT | {"Annual yield [MWh]": 1000})
    sheets["Factors"].append({"Name": "Mains", "Value": 400, "Unit": "g CO2e/kWh"})
    pathway = [row | {"Factor": "Mains"} for row in FALLING]
    result = run(**sheets, Pathways=pathway, Baselines=[{"Name": "Mains"}])
    assert float(case(result).paybacks[0].avoided) == approx(400 + 200 + 100 + 100)


def test_a_uk_project_is_set_against_the_uks_budgets_unasked(run):
    found = figures(run(**farm(yearly(8), project=SHORT)))["budgets"]
    assert {each["first_year"]: each["tco2e"] for each in found} == approx({2028: 24, 2033: 8})


def test_a_totals_years_are_those_of_its_own_lines(run):
    rows = once(91, "A5", **WINTER), once(5, Start=date(2040, 12, 1), End=date(2041, 2, 1))
    ledger = case(run(**farm(*rows))).ledger
    assert Yearly(ledger, ledger.total("Works", stage="A5")).years == {2031, 2032}
