"""The life-cycle modules of EN 15978, and the stages that they are totalled in."""

import re
from typing import NamedTuple

from xlghg.common.names import fold

STAGES = {
    "A0": "Site preparation",
    "A1-A3": "Materials and manufacture",
    "A4": "Transport to site",
    "A4-A5": "Transport and construction",
    "A5": "Construction",
    "B1": "Use",
    "B2-B4": "Maintenance and replacement",
    "B5": "Refurbishment",
    "B6": "Operational energy",
    "B7": "Operational water",
    "C1-C4": "Decommissioning",
    "D": "Beyond the life cycle",
}
OPERATING = frozenset(stage for stage in STAGES if stage.startswith("B"))
_PHASES = {"A": "construction", "B": "operation", "C": "decommissioning", "D": "decommissioning"}

_RANGE = r"([abc])([0-7])(?:(?:-| to )([abc])?([0-7]))?"
_ROLLED_UP = {
    **dict.fromkeys(("A1", "A2", "A3"), "A1-A3"),
    **dict.fromkeys(("B2", "B3", "B4", "Operation"), "B2-B4"),
    **dict.fromkeys(("C1", "C2", "C3", "C4", "Decommissioning"), "C1-C4"),
    "Preconstruction": "A0",
    "Construction": "A5",
}


def stage_of(module: str) -> str:
    """Return the stage that a single module, or a phase's name, is totalled in."""
    return _ROLLED_UP.get(module, module)


def phase_of(module: str) -> str:
    """Return the phase of the project in which a module takes place."""
    stage = stage_of(module)
    return "preconstruction" if stage == "A0" else _PHASES[stage[0]]


class Extent(NamedTuple):
    """A run of modules, from the first to the last. Their codes sort in the life cycle's order."""

    first: str
    last: str

    def holds(self, other: "Extent | None") -> bool:
        return other is not None and self.first <= other.first and other.last <= self.last

    def meets(self, other: "Extent") -> bool:
        return self.first <= other.last and other.first <= self.last


def extent(text: str) -> Extent | None:
    """Return the modules that "A3", "A1-A5", "C1-4" or a phase's name covers; None for others."""
    phases = {fold(name): stage for name, stage in _ROLLED_UP.items() if name.isalpha()}
    if found := re.fullmatch(_RANGE, fold(phases.get(fold(text), text))):
        letter, number, last_letter, last_number = found.groups()
        return Extent(letter + number, (last_letter or letter) + (last_number or number))
    return None
