"""Payback's lesser figures, on a farm for which 1 g/kWh avoids 1 t a year for 10 years."""

import math

import pytest

import xlghg
from tests.books import write_book
from tests.payback.given import baseline, case, farm, series


@pytest.fixture
def payback(tmp_path):
    def of(sheets):
        return case(xlghg.calculate(write_book(tmp_path / "farm.xlsx", **sheets))).paybacks[0]

    return of


def test_a_series_is_interpolated_over_a_gap_of_several_years(payback):
    found = payback(farm(*series({2030: 500, 2039: 50}), operation_start=2030))
    assert [float(year.intensity) for year in found.displacements[:10]] == pytest.approx(
        [500, 450, 400, 350, 300, 250, 200, 150, 100, 50]
    )
    assert float(found.mean_intensity) == pytest.approx(275)


def test_cost_is_for_each_tonne_abated_and_a_month_is_a_twelfth_of_a_year(payback):
    # 5,000 t are avoided and 2,000 emitted. The first 1,000 are paid back at 400 a year.
    found = payback(farm(baseline(500), lifetime_cost=60_000))
    assert float(found.cost) == pytest.approx(20)
    assert float(found.interval.months) == pytest.approx(30, abs=0.01)


def test_amounts_under_a_tonne_are_paid_back_like_any_other(payback):
    # 0.9 t is avoided in 10 years, and 0.45 t is owed, with no module D to take off.
    sheets = farm(
        baseline(0.09), built=0.45, upkeep=0, removed=0, lifetime_cost=9, credits_in_payback="yes"
    )
    found = payback(sheets)
    assert (float(found.years), float(found.simple_years)) == pytest.approx((5, 5))
    assert float(found.cost) == pytest.approx(20)


def test_a_debt_under_a_tonne_may_never_be_paid(payback):
    found = payback(farm(baseline(0.01), built=0.45, upkeep=0, removed=0))
    assert float(found.years) == math.inf


@pytest.mark.parametrize(("built", "years"), [(0.12, 1.25), (0.9, math.inf)])
def test_amounts_under_a_tonne_are_paid_back_against_a_changing_baseline(payback, built, years):
    # 0.1 t is avoided in the first year, and 0.08 t in each of the other nine.
    grid = series({2030: 0.1, 2031: 0.08})
    found = payback(farm(*grid, built=built, upkeep=0, removed=0, operation_start=2030))
    assert float(found.years) == pytest.approx(years)


def test_payback_within_a_part_year_takes_its_share_of_that_part(payback):
    # The last half year avoids 250 t, of which 100 are needed: 0.2 of a year.
    grid = series({2030: 400, 2031: 500})
    sheets = farm(*grid, built=500, upkeep=0, removed=0, operation_start=2030, lifetime=1.5)
    assert float(payback(sheets).years) == pytest.approx(1.2)


def test_a_yield_of_one_megawatt_hour_is_a_yield(payback):
    sheets = farm(baseline(500))
    sheets["Project"]["Annual yield [MWh]"] = 1
    assert float(payback(sheets).avoided) == pytest.approx(5)


def test_with_no_capacity_the_curves_highest_power_serves_for_each_device(tmp_path):
    sheets = farm(baseline(500)) | {
        "Project": {"Lifetime": 10, "Devices": 4},
        "Flow": [{"Speed": 2, "Share": 1}],
        "Power curve": [{"Speed": 1, "Power": 0}, {"Speed": 3, "Power": 500}],
    }
    found = case(xlghg.calculate(write_book(tmp_path / "farm.xlsx", **sheets)))
    assert float(found.generation.per_mw) == pytest.approx(1000)  # 2,000 t for 4 × 500 kW.
