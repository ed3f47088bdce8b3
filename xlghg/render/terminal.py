"""The results document in a few lines of text."""

from collections.abc import Iterator
from typing import SupportsFloat

from xlghg.common.problems import counted
from xlghg.results.figures import Baseline
from xlghg.results.headlines import BESIDE_THE_TOTAL, INTENSITY, RESIDUAL, TOTAL
from xlghg.results.topics import Document


def as_lines(document: Document) -> Iterator[str]:
    if document.problems.has_errors:
        yield "There is no total until the errors are mended."
        return
    figures = document.figures
    quoted = {key: figure.value for key, figure in figures.headlines.items()}
    if document.scenarios:
        yield f"Reported case: {figures.name}"
    yield _line("Total", quoted[TOTAL])
    for module, tonnes in (modules := figures.by("module")).items():
        is_unclear = module == "A4-A5" and {"A4", "A5"} & modules.keys()
        yield _line(f"  {module}{', not split' if is_unclear else ''}", tonnes)
    yield from (_line(f"  Scope {scope}", tonnes) for scope, tonnes in figures.by("scope").items())
    for key, label in BESIDE_THE_TOTAL.items():
        if key in quoted:
            yield _line(label, quoted[key], "t")
    if drawn := figures.uncertainty:
        yield from (_line(f"{n}th percentile of the total", drawn[f"p{n}"]) for n in (5, 95))
    for pollutant, amounts in figures.pollutants.items():
        yield _line(pollutant, amounts["total"], figures.air_unit)
        if "avoided" in amounts:
            yield _line("  avoided", amounts["avoided"], figures.air_unit)
    if INTENSITY in quoted:
        yield _line("Intensity", quoted[INTENSITY], "g CO2e/kWh")
    for baseline in figures.baselines:
        yield from _payback(baseline)
    if RESIDUAL in quoted:
        yield _line("After committed measures", quoted[RESIDUAL])
    for name, scenario in document.scenarios.items():
        yield _line(f"Scenario {name}", scenario.headlines[TOTAL].value)


def _line(label: str, figure: SupportsFloat, unit: str = "tCO2e") -> str:
    number = float(figure)
    return f"{label:<34}{number:>16,{'.2g' if 0 < abs(number) < 1 else '.1f'}} {unit}"


def _payback(baseline: Baseline) -> Iterator[str]:
    time = _days(days := baseline["payback_days"])
    if days is not None:
        time = f"{float(baseline['payback_years']):,.2f} years ({time})"
    yield f"Payback against {baseline['name']}: {time}"
    if "payback_days_without_credits" in baseline:
        yield f"  without module D credits: {_days(baseline['payback_days_without_credits'])}"


def _days(days: int | None) -> str:
    return "never" if days is None else counted(days, "day")
