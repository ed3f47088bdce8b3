"""The reports of air pollutants, for a fuel by which each boat emits 5 t of CO2."""

from datetime import date

import pytest
from pytest import approx

from tests.air.books import BOAT, SHARES
from tests.payback.given import case
from xlghg.analysis.air.ports import by_port, by_state
from xlghg.results.figures import Figures

FACTORS = [
    {"Name": "Exhaust", "Value": 0.5, "Unit": "kg CO2/engine kWh"},
    {"Name": "Kerosene", "Value": 3, "Unit": "kg CO2/kg"},
]
DATED = {"Construction start": 2029, "Operation start": 2031, "Lifetime": 2}


def boats(count, phase="Construction", **more):
    return BOAT | SHARES | {"Count": count, "Phase": phase, "Fuel": "Exhaust", **more}


@pytest.fixture
def worked_out(run):
    def of(*rows, project=(), **sheets):
        settings = {"Pollutants": "yes"} | dict(project)
        return case(run(Project=settings, Factors=FACTORS, Vessels=list(rows), **sheets))

    return of


def co2(air, report):
    return [
        (entry.phase, entry.type or entry.source, float(entry.net))
        for entry in air.reports[report]
        if entry.pollutant == "CO2"
    ]


def test_a_helicopters_short_tons_are_exact_and_a_vessels_are_the_guides(worked_out):
    flights = [{"Fuel": "Kerosene", "Fuel used": 2, "Unit": "t", "Phase": "Construction"}]
    found = worked_out(boats(2), project={"Air unit": "short tons"}, Helicopters=flights)
    assert {source: tons for _, source, tons in co2(found.air, "By source")} == approx(
        {"Vessels": 11.0231, "Helicopters": 6000 / 0.45359237 / 2000}, rel=1e-12
    )
    assert float(Figures(found).pollutants["CO2"]["total"]) == approx(16)


def test_what_is_avoided_is_taken_from_operation_alone(worked_out):
    project = {"Annual yield [MWh]": 1000, "Lifetime": 2, "AVERT region": "New England"}
    air = worked_out(boats(2), boats(3, "Operation"), project=project).air
    avoided = float(air.avoided.pounds["CO2"]) * 0.45359237 / 1000
    assert co2(air, "By phase") == [
        ("Construction", None, approx(10)),
        ("Operation", None, approx(15 - avoided)),
    ]
    assert co2(air, "By source")[1:] == [
        ("Operation", "Vessels", approx(15)),
        ("Operation", "Avoided emissions", approx(-avoided)),
    ]


@pytest.mark.parametrize(
    ("count", "expected"),
    [
        (2, {1: 5, 2: 10}),
        (21, {n: 5 * n for n in range(1, 22)}),
        (22, {n: 5 * n for n in range(3, 23)} | {"Other": 15}),
    ],
)
def test_the_twenty_largest_types_are_shown_and_then_the_rest(worked_out, count, expected):
    air = worked_out(*(boats(n, Vessel=f"Boat {n}") for n in range(1, count + 1))).air
    found = {kind.removeprefix("Boat "): tonnes for _, kind, tonnes in co2(air, "By type")}
    assert found == approx({str(kind): tonnes for kind, tonnes in expected.items()})


def test_the_worst_twelve_months_may_cross_a_year_end(worked_out):
    # 15 t, then 20 t eleven months on, and 5 t a month too late to join both.
    months = {date(2029, 7, 9): 3, date(2030, 6, 9): 4, date(2030, 7, 9): 1}
    rows = (boats(count, Start=day, End=day) for day, count in months.items())
    dated = worked_out(*rows, project=DATED | {"Air unit": "short tons"})
    assert dated.air.rolling_peaks["CO2"]["total"] == (date(2029, 7, 1), approx(35 * 1.10231))
    found = Figures(dated).keyed()["pollutants_by_year"]["CO2"]
    assert {year: float(own["total"]) for year, own in found["years"].items()} == approx(
        {"2029": 15, "2030": 25}
    )
    assert found["peak_year"] == 2030


def test_of_equal_runs_of_twelve_months_the_first_is_the_peak(worked_out):
    air = worked_out(boats(7000), project=DATED).air
    assert air.rolling_peaks["CO2"]["total"] == (date(2029, 1, 1), approx(17_500))


def test_ports_add_up_by_state(worked_out):
    states = {"East": "Maine", "West": "Maine", "South": "Ohio"}
    ports = [{"Name": name, "State": state, "Distance": 50} for name, state in states.items()]
    rows = (boats(count, Port=name) for count, name in enumerate(states, 1))
    found = worked_out(*rows, Ports=ports)
    totals = by_state(by_port(found.project, found.air.emissions))
    assert {state: float(own["CO2"]["total"]) for state, own in totals.items()} == approx(
        {"Maine": 15, "Ohio": 15}
    )
