"""The rows of the Mitigation sheet. A measure is a reduction of something, or a scenario."""

from collections.abc import Mapping
from dataclasses import dataclass

from xlghg.common.names import fold
from xlghg.common.problems import listed
from xlghg.expression import Named
from xlghg.model.rows import RowError, Rows
from xlghg.model.sheets import Sheets

EMBEDDED, COMMITTED, POTENTIAL = STATUSES = ("embedded", "committed", "potential")


@dataclass(frozen=True, eq=False)
class Measure:
    """One that has neither a reduction nor a scenario is only listed."""

    row: Rows
    reduction: Named | None = None
    scenario: str | None = None
    """Its folded name."""

    @property
    def name(self) -> str:
        return str(self.row.get("measure"))

    @property
    def status(self) -> str:
        return str(self.row.get("status"))


def measures(sheets: Sheets, scenarios: Mapping[str, str]) -> list[Measure]:
    """Return the sound measures in the sheet's order. `scenarios` has each by its folded name."""
    found = []
    for row in sheets.each_valid("mitigation"):
        with row.reporting():
            found.append(Measure(row) if row.get("status") == EMBEDDED else _read(row, scenarios))
    return found


def _read(row: Rows, scenarios: Mapping[str, str]) -> Measure:
    match row.one_of("reduction", "scenario"):
        case "reduction":
            if not row.has("applies_to"):
                cause = "The reduction applies to nothing."
                fix = 'Under "Applies to", name a component, factor, sheet, module or area.'
                raise RowError("applies_to", cause, fix)
            label = f"Reduction, {row.get('measure')}"
            return Measure(row, reduction=Named(label, row.number("reduction")))
        case "scenario":
            return Measure(row, scenario=_scenario(row, scenarios))
    row.report(
        "warning",
        "reduction" if "reduction" in row.table.columns else "measure",
        "The measure has no Reduction and no Scenario, so it is listed with no saving.",
        "Enter one of them, if its saving is known.",
    )
    return Measure(row)


def _scenario(row: Rows, scenarios: Mapping[str, str]) -> str:
    for key in filter(row.has, ("applies_to", "only_in")):
        cause = "A scenario changes what it says, so it cannot be applied to a part."
        raise RowError(key, cause, "Clear this cell, or give a Reduction in place of the Scenario.")
    if (key := fold(row.get("scenario"))) not in scenarios:
        cause = f'"{row.get("scenario")}" is not a scenario of this workbook.'
        fix = "Enter its changes on the Scenarios sheet."
        raise RowError(
            "scenario", cause, f"Enter {listed(scenarios.values())}." if scenarios else fix
        )
    return key
