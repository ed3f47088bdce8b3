"""What each product readiness level asks of a study (section 6)."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from xlghg.analysis.study.verdicts import Check, check, none_of
from xlghg.analysis.totals import PHASES
from xlghg.common.problems import counted
from xlghg.model.ledger import Ledger
from xlghg.model.project import Project
from xlghg.sources.freight import IDEALISED

LEVELS = {
    1: "preliminary design",
    2: "manufacture prototypes",
    3: "full-scale testing",
    4: "production design",
}
_BUILDING = PHASES["construction"]


def readiness(project: Project, ledger: Ledger) -> list[Check]:
    settings = project.settings
    level, milestone = settings.get("readiness_level"), settings.get("milestone")
    if level is None:
        return [Check("A level is declared", "Not met", 'Enter "Readiness level" on Project.')]
    gates = settings.field("milestone").spec["enum"]
    reached = gates.index(milestone) + 1 if milestone else 1
    gate = check(
        f"Level {level:g}, {LEVELS[level]}: its gate is passed ({gates[int(level) - 1]})",
        reached >= level,
        f"The milestone is: {gates[reached - 1]}.",
        f'"Milestone" on Project allows level {reached} at most.',
    )
    materials = _present(ledger, "Materials are counted by mass", "Materials", kind="materials")
    return [gate, materials, *(_preliminary(ledger) if level == 1 else _later(ledger, level))]


def _preliminary(ledger: Ledger) -> Iterator[Check]:
    allowed = ledger.chosen(kind="materials") | ledger.chosen(haul=IDEALISED)
    yield none_of(
        "Manufacture is only materials and the idealised site's transport",
        _rows(ledger, ledger.chosen(stage=_BUILDING) & ~allowed),
        "No process, installation or other haul is counted.",
        "To compare at this level, enter no under Include on",
    )


def _later(ledger: Ledger, level: int) -> Iterator[Check]:
    yield _processes(ledger)
    yield _present(ledger, "Installation is counted", "module A5", stage=("A5", "A4-A5"))
    yield none_of(
        "Manufacture and installation rest on measured or scaled-up data",
        _rows(ledger, ledger.chosen(stage=_BUILDING, evidence="assumed")),
        "No such row is marked as assumed.",
        "Marked as assumed:",
    )
    if level >= 3:
        supply = ledger.chosen(kind="freight", stage=_BUILDING) & ~ledger.chosen(haul=IDEALISED)
        yield check(
            "The production system's supply chain is counted",
            supply.any(),
            "Freight goes beyond the idealised site's legs.",
            "Enter the hauls from suppliers on Freight.",
        )
    if level == 4:
        for kind in ("planned", "unplanned"):
            where = f"{kind} work on Maintenance"
            yield _present(ledger, f"{kind.title()} maintenance is counted", where, upkeep=kind)
        yield _present(ledger, "Disposal is defined", "End of life", kind="end_of_life")
        yield none_of(
            "Every stage is defined in full",
            _rows(ledger, ledger.chosen(evidence=("assumed", "allowance"))),
            "No row is an assumption or an allowance.",
            "Assumed, or an allowance:",
        )


def _processes(ledger: Ledger) -> Check:
    making = ledger.chosen(stage="A1-A3") & ~ledger.chosen(kind=("materials", "freight"))
    return check(
        "Manufacturing processes are counted",
        making.any(),
        "Modules A1 to A3 hold more than materials.",
        "Enter them on Processes.",
    )


def _present(ledger: Ledger, requirement: str, where: str, **criteria: object) -> Check:
    count = len(_rows(ledger, ledger.chosen(**criteria)))
    found = f"{counted(count, 'row')} of {where}."
    return check(requirement, count, found, f"There is no row of {where}.")


def _rows(ledger: Ledger, chosen: NDArray[np.bool_]) -> dict[str, None]:
    places = zip(ledger["sheet"][chosen].tolist(), ledger["row"][chosen].tolist(), strict=True)
    return dict.fromkeys(f"{sheet} row {row}" for sheet, row in places)
