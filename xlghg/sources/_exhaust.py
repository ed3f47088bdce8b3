"""What a row emits beside what its fuel's factor gives: air pollutants, methane, nitrous oxide."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from xlghg.common.problems import listed
from xlghg.library.air import POLLUTANTS
from xlghg.library.factor import Factor
from xlghg.model.factor_book import FactorBook
from xlghg.model.lines import Lines, Posting
from xlghg.model.quantity import Quantity
from xlghg.model.rates import GREENHOUSE, Rate
from xlghg.model.rows import RowError, Rows

Terms = Sequence[tuple[Quantity, Factor]]
Exhaust = Callable[[str], Terms | None]
"""Gives the quantities and published factors that add up to a substance; None if not known."""


def follows_guide(settings: Rows) -> bool:
    """Whether a blank Fuel means the factors of BOEM's guide."""
    return bool(settings.get("boem_defaults"))


def with_exhaust(
    posting: Posting,
    by_fuel: Sequence[Lines],
    exhaust: Exhaust | None,
    key: str,
    factors: FactorBook,
    settings: Rows,
    activity: Quantity | None = None,
) -> Iterator[Lines]:
    """Yield the fuel's lines, then each substance that the project asks for and they lack."""
    rows = posting.rows
    direct = [lines for lines in by_fuel if lines.part == posting.part]
    given = {lines.substance for lines in direct}
    wanted = [] if given & {*GREENHOUSE} else ["CO2"]
    if wanted and not (exhaust and follows_guide(settings) and exhaust("CO2")):
        fix = "Add a row of that name to the Factors sheet, in CO2 or CO2e."
        raise RowError(key, f'"{rows.get(key)}" has no factor for greenhouse gases.', fix)
    if wanted and settings.get("well_to_tank"):
        cause = "Well-to-tank is on, but BOEM's factors have no such figure, so none is added."
        rows.report("warning", key, cause, 'Name the fuel under "Fuel".')
    if settings.get("ch4_and_n2o") and "CO2e" not in given:
        wanted += ["CH4", "N2O"]
    yield from by_fuel
    if settings.get("pollutants") and (exhaust or given - {*GREENHOUSE}):
        wanted += [pollutant for pollutant in POLLUTANTS[1:] if pollutant not in given]
        if "CO2" not in given:
            yield from (_co2_alone(posting, x, key) for x in direct if x.substance == "CO2e")
    found = {substance: exhaust(substance) if exhaust else None for substance in wanted}
    for quantity, factor in (term for terms in found.values() for term in terms or ()):
        yield posting.at_rate(quantity, factors.rate(factor), activity)
    if unknown := [substance for substance, terms in found.items() if terms is None]:
        cause = f"No factor for {listed(unknown)} fits this row, so none is counted."
        fix = 'Give the fuel its own on the Factors sheet, such as "g NOx/engine kWh" or "lb NOx/h"'
        classed = ', or fill in "Class"' if "air_class" in rows.table.schema.fields else ""
        rows.report("warning", key, cause, f"{fix}{classed}.")


def _co2_alone(posting: Posting, lines: Lines, key: str) -> Lines:
    """Restate a line in CO2e for the air report, outside the total."""
    assert lines.rate
    factor, unit = lines.rate.factor, replace(lines.rate.unit, substance="CO2")
    if (part := dict(factor.gases).get("CO2")) is None:
        cause = f'"{factor.name}" is in CO2e and not split by gas, so GHG Air counts it all as CO2.'
        posting.rows.report("note", key, cause)
        rate = replace(lines.rate, unit=unit)
    else:
        text = factor.unit.replace("CO2e", "CO2")
        factor = replace(
            factor, name=f"{factor.name}, CO2", value=part, unit=text, gwp="", gases=()
        )
        rate = Rate(factor, posting.rows.cited(factor), unit, pathway=lines.pathway)
    return posting._replace(account="air").at_rate(lines.quantity, rate, lines.activity)
