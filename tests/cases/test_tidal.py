"""The tidal method's published, recomputed and illustrative figures, through the product."""

import tempfile
from functools import cache, partial
from pathlib import Path

import pytest

import xlghg
from tests.books import write_book
from tests.cases.samples import Run, expected, expected_ids, rows, sample
from tests.external import shared_rows
from xlghg.analysis.sensitivity import INSIGNIFICANT
from xlghg.library.published import figures

NAME = "tidal-array"
PRINTED = "Tidal 2011 / "
LORRY, SHIP = f"{PRINTED}Heavy truck (40 t)", f"{PRINTED}Medium ship"
ACTIVITIES = ("Materials", "Processes", "Vessels", "Freight", "Maintenance", "End of life")


def book(**sheets):
    """Calculate a bare workbook of the given sheets, with the sample's settings and definitions."""
    settings = {row["Setting"]: row["Value"] for row in rows(NAME, "Project") if "Value" in row}
    settings |= {"Iterations": 1, **sheets.pop("Project", {})}
    sheets = {sheet: rows(NAME, sheet) for sheet in ("Parameters", "Factors")} | sheets
    with tempfile.TemporaryDirectory() as folder:
        result = xlghg.calculate(write_book(Path(folder) / "book.xlsx", Project=settings, **sheets))
    assert not [problem.message for problem in result.problems if problem.level == "error"]
    return Run(result, {})


def variant(**sheets):
    return book(**{sheet: rows(NAME, sheet) for sheet in (*ACTIVITIES, "Power curve")} | sheets)


def case(run=None):
    return (run or sample(NAME)).result._assessment.case


def payback(run=None):
    return case(run).paybacks[0]


def first_baseline():
    return sample(NAME).result.to_dict()["baselines"][0]


def days(interval):
    return 365 * float(interval.years)


def kg(run=None, **tags):
    """Add up the ledger's lines that have the given tags."""
    ledger = case(run).ledger
    assert ledger.chosen(**tags).any(), tags
    return 1000 * ledger["amount"][ledger.chosen(**tags)].sum()


def row_kg(sheet, **cells):
    return 1000 * sample(NAME).tco2e(sheet, **cells)


def stage(name, run=None):
    return 1000 * next(float(s.total) for s in case(run).study.stages if s.total.label == name)


@cache
def curve(site, beyond="zero"):
    settings = {"Standard site": site, "Beyond the curve": beyond}
    return case(variant(Project=settings)).generation.curve


def total_share(site):
    return 100 * sum(float(band.share) for band in curve(site).bands)


def one_kg(material, **cells):
    """Return the burden less the credit of disposing of 1 kg."""
    built = {"Component": "Part", "Material": PRINTED + material, "Quantity": 1, "Unit": "kg"}
    run = book(Materials=[built], **{"End of life": [{"Component": "Part", **cells}]})
    return kg(run, kind="end_of_life")


def landfilled(kind):
    return one_kg("Steel plate", Route="C", **{"Landfilled as": kind})


def recycled(material):
    return one_kg(material, Route="A", **{"Recycling rate": 1, "Recycled as": "steel"})


def one_tonne(mode, **cells):
    return book(Freight=[{"Mode": mode, "Mass": 1, **cells}])


def grams_per_mj(mode):
    run = one_tonne(mode, Distance=1, **{"Fuel production": "Making freight fuel"})
    return 1000 * kg(run, factor=mode) / run.result.ledger["quantity"].iloc[-1]


def water():
    flows = [
        {
            "Process": "Rinse",
            "Direction": way,
            "Quantity": 1,
            "Unit": "m3",
            "Factor": PRINTED + name,
        }
        for way, name in (("input", "Water supply"), ("output", "Water to sewer"))
    ]
    return 1000 * book(Processes=flows).total


@cache
def unit_process():
    """Enter the publication's sample process, for one unit of its product."""
    extra = {"Product": {"Direction": "product", "Needed": 1}, "CO2 Emissions": {"Factor": "CO2"}}
    flows = [
        {"Process": "Sample", "Direction": row["direction"], "Quantity": float(row["quantity"])}
        | {"Unit": row["unit"], **extra.get(row["substance"], {})}
        for row in shared_rows("cases/tidal/unit_process_example.csv")
    ]
    return book(Processes=flows)


def imbalance():
    (message,) = (p.cause for p in unit_process().result.problems if "a gap of" in p.cause)
    return float(message.split()[-1].rstrip("."))


def level_one():
    run = book(
        Project={"Readiness level": 1},
        Materials=rows(NAME, "Materials"),
        Freight=rows(NAME, "Freight", Module="A4"),
    )
    assert {check.verdict for check in case(run).study.checklist["Readiness level"]} == {"Met"}
    return stage("Manufacture", run)


def days_for_each_kg(module):
    """Add 1 kg, which is little enough for the change to be the slope."""
    more = {"Factor": "CO2", "Quantity": 1, "Unit": "kg", "Module": module}
    return days(payback(variant(Activities=[more])).interval) - days(payback().interval)


def daily(figure):
    return 1000 * float(figure) / 7300


def landfilled_kg():
    ledger = case().ledger
    return ledger["quantity"][ledger.chosen(factor="Landfill transport", stage="C1-C4")].sum()


def a_megawatt_day():
    run = book(Project={"Capacity [MW]": 1, "Capacity factor": 1})
    return 1000 * run.result.to_dict()["annual_mwh"] / 365


FIGURES = {
    "pub_power_sum": lambda: 100 * sum(float(band.mean_power) for band in curve("medium").bands),
    "pub_mean_power": lambda: float(case().generation.curve.mean_power),
    "pub_peak_bin": lambda: 100 * max(float(band.mean_power) for band in curve("medium").bands),
    **{f"pub_total_{s}": lambda s=s: total_share(s) for s in ("low", "medium", "high")},
    "pub_kwh_per_mw_day": a_megawatt_day,
    "pub_days_per_month": lambda: days(payback().interval) / float(payback().interval.months),
    "pub_backhaul": lambda: kg(one_tonne(LORRY, Distance=1000)) / 46,
    "unr_compaction": lambda: 1000 * kg(factor="Landfill compaction") / 18000,
    "unr_landfill_haul": lambda: 1000 * kg(factor="Landfill transport") / 18000,
    "mean_power_low": lambda: float(curve("low").mean_power),
    "high_uncovered": lambda: 100 * float(curve("high").beyond),
    "mean_power_high_zero": lambda: float(curve("high").mean_power),
    "mean_power_high_hold": lambda: float(curve("high", "hold").mean_power),
    **{
        f"mean_speed_{s}": lambda s=s: float(curve(s).mean_speed) for s in ("low", "medium", "high")
    },
    "available_power": lambda: float(case().generation.steps[1]),
    "daily_output": lambda: daily(case().generation.lifetime_mwh),
    "annual_output": lambda: 1000 * sample(NAME).result.to_dict()["annual_mwh"],
    "displacement_rate": lambda: daily(payback().avoided),
    **{
        f"landfill_{kind.replace(' ', '_')}": lambda kind=kind: landfilled(kind)
        for kind in ("wood", "cardboard", "paper", "textiles", "other degradable", "inert")
    },
    "recycle_net_plate": lambda: recycled("Steel plate"),
    "recycle_net_average": lambda: recycled("Average steel"),
    "water_m3": water,
    "road_steel_tonne": lambda: kg(one_tonne(LORRY, Haul="Road: iron and steel products")),
    "rail_steel_tonne": lambda: kg(one_tonne(f"{PRINTED}Rail", Haul="Rail: metals (steel)")),
    "sea_port_tonne": lambda: kg(one_tonne(SHIP, Haul="Idealised site: port to site")),
    "road_disposal_tonne": lambda: kg(one_tonne(LORRY, Haul="Idealised site: port to disposal")),
    "implied_diesel": lambda: grams_per_mj(LORRY),
    "implied_fuel_oil": lambda: grams_per_mj(SHIP),
    "unit_process_co2": lambda: kg(unit_process()),
    "unit_process_imbalance": imbalance,
    "ill_mass": lambda: 1000 * case().study.masses.included,
    "ill_mass_omitted": lambda: case().study.masses.percent_left_out,
    "ill_a_materials": lambda: kg(kind="materials"),
    "ill_a_electricity": lambda: kg(factor="Grid factor", stage="A1-A3"),
    "ill_a_water": lambda: row_kg("Processes", Unit="litres"),
    "ill_a_sf6": lambda: row_kg("Processes", Factor="SF6"),
    "ill_a_rail": lambda: row_kg("Freight", Description="Steel from the mill"),
    "ill_a_road_steel": lambda: row_kg("Freight", Description="Steel to the yard"),
    "ill_a_road_other": lambda: row_kg("Freight", Description="Other parts to the yard"),
    "ill_a_sea": lambda: row_kg("Freight", Mode=SHIP),
    "ill_a_install": lambda: kg(stage="A5"),
    "ill_A": lambda: stage("Manufacture"),
    "ill_A_prl1": level_one,
    "ill_u_planned": lambda: kg(step="Planned maintenance"),
    "ill_u_unplanned": lambda: kg(step="Unplanned maintenance"),
    "ill_u_spares": lambda: kg(module="B4"),
    "ill_U": lambda: stage("Upkeep"),
    "ill_upkeep_rate": lambda: 1000 * float(payback().debt.upkeep) / 365,
    "ill_f_removal": lambda: kg(module="C1"),
    "ill_f_road": lambda: kg(module="C2"),
    "ill_f_refurbish": lambda: kg(step="Refurbishment"),
    "ill_f_recycling": lambda: kg(step="Reprocessing"),
    "ill_landfilled": landfilled_kg,
    "ill_f_landfill": lambda: kg(step="Landfill", stage="C1-C4"),
    "ill_f_hazardous": lambda: kg(step="Treatment"),
    "ill_F": lambda: stage("Disposal"),
    "ill_mass_balance": lambda: 219_500 - 1000 * case().study.masses.disposed,
    "ill_g_recycling": lambda: -kg(step="Recycling credit"),
    "ill_g_reuse": lambda: -kg(step="Reuse credit"),
    "ill_G": lambda: -1000 * sample(NAME).result.to_dict()["module_d_tco2e"],
    "ill_net_disposal": lambda: stage("Disposal") + stage("Credits"),
    "ill_fixed": lambda: 1000 * float(payback().debt.amount),
    "ill_net_rate": lambda: daily(payback().avoided) - stage("Upkeep") / 7300,
    "ill_payback": lambda: 365 * first_baseline()["payback_years"],
    "ill_payback_days": lambda: first_baseline()["payback_days"],
    "ill_payback_months": lambda: float(payback().interval.months),
    "ill_payback_years": lambda: first_baseline()["payback_years"],
    "ill_payback_no_reuse": lambda: days(payback(variant(Project={"Reuse credit": "no"})).interval),
    "ill_payback_no_credit": lambda: 365 * first_baseline()["payback_years_without_credits"],
    "ill_abatement": lambda: 1000 * first_baseline()["abatement_tco2e"],
    "ill_abatement_no_credit": lambda: -1000 * float(payback().net),
    "ill_cost_of_abatement": lambda: first_baseline()["cost_gbp_per_tco2e"] / 1000,
    "ill_k_md": lambda: days_for_each_kg("C1"),
    "ill_k_o": lambda: days_for_each_kg("B2"),
}
SENSITIVITIES = {
    "availability": "Availability",
    "grid_factor": "Grid factor",
    "foundation_mass": "Foundation mass",
    "nacelle_mass": "Nacelle mass",
    "blade_factor": "Blade composite",
    "factory_electricity": "Factory electricity",
    "installation_fuel": "Installation fuel",
    "steel_recycling_rate": "Steel recycling rate",
    "disposal_distance": "Disposal distance",
    "lifetime": "Lifetime",
    "unplanned_retrievals": "Unplanned retrievals",
    "factory_water": "Factory water",
}
PAYBACK = 1


def significance(label):
    (found,) = [entry for entry in case().sensitivity.influences if entry.label == label]
    return found.significance(PAYBACK)


def introduced(*pairs):
    """Return the uncertainty in per cent of rows with these (tolerance, significance) pairs."""
    rest = 1 - sum(share for _, share in pairs)
    activities = [
        {"Factor": "Generator copper", "Quantity": share, "Unit": "t", "Uncertainty": tolerance}
        for tolerance, share in (*pairs, (None, rest))
    ]
    return 100 * case(book(Activities=activities)).sensitivity.total_uncertainty[0]


FIGURES |= {f"ill_sig_{key}": partial(significance, label) for key, label in SENSITIVITIES.items()}
FIGURES |= {
    "ill_insignificant": lambda: sum(
        significance(label) < INSIGNIFICANT for label in SENSITIVITIES.values()
    ),
    "ill_unc_largest": lambda: (
        100 * case().sensitivity.most_uncertain(PAYBACK)[0].uncertainty(PAYBACK)
    ),
    "ill_unc_total": lambda: 100 * case().sensitivity.total_uncertainty[PAYBACK],
    "pub_threshold": lambda: introduced((0.5, INSIGNIFICANT)),
    "pub_unc_example": lambda: introduced((0.1, 0.1)),
    "pub_unc_recycling": lambda: introduced((0.05, 0.25)),
    "pub_unc_foundation": lambda: introduced((0.07, 0.15)),
    "unc_total_sum": lambda: introduced((0.05, 0.25), (0.07, 0.15)),
}
NO_PART_OF_ANY_RESULT = {"pub_depth", "backhaul_strict", "pub_unc_share", "unc_total_rss"}


@pytest.mark.parametrize("id", FIGURES)
def test_the_product_gives_the_cases_figure(id):
    assert expected("tidal", id) == FIGURES[id]()


def test_every_other_figure_of_the_case_is_accounted_for():
    assert expected_ids("tidal") - FIGURES.keys() == NO_PART_OF_ANY_RESULT


@pytest.mark.parametrize(
    ("table", "file", "column"),
    [
        *((f"{s}_site", f"histogram_{s}", "probability_pct") for s in ("low", "medium", "high")),
        ("road_hauls", "haul_distance_road", "average_haul_km"),
        ("rail_hauls", "haul_distance_rail", "average_haul_km"),
        ("road_fuel", "freight_road", "diesel_MJ_per_tkm"),
        ("sea_fuel", "freight_sea", "heavy_fuel_oil_MJ_per_tkm"),
        ("recycling_yield", "recycling_factors", "yield_kg_virgin_per_kg_waste"),
    ],
)
def test_the_shipped_tables_are_the_printed_ones(table, file, column):
    printed = [float(row[column] or 0) for row in shared_rows(f"cases/tidal/{file}.csv")]
    assert [figure.value for figure in figures("tidal", table).values()] == [*filter(None, printed)]


def test_the_sample_says_that_it_is_invented_and_raises_no_warning():
    assert "invented" in rows(NAME, "Project", Setting="Name")[0]["Value"]
    assert {problem.level for problem in sample(NAME).result.problems} <= {"note"}


def test_more_devices_leave_the_samples_payback_as_it_is():
    run = variant(Project={"Devices": 10})
    assert run.total == pytest.approx(10 * sample(NAME).total)
    assert expected("tidal", "ill_payback") == days(payback(run).interval)
