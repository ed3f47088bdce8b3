"""Real rows take the place of an estimate that has the same Component and stage."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from xlghg.common.names import name_key
from xlghg.common.problems import Place, listed
from xlghg.model.ledger import Ledger
from xlghg.model.lines import Lines
from xlghg.sources.design.campaigns import ERECTION, UPKEEP
from xlghg.sources.design.envelope import Assembly

Work = Literal["materials", "installation", "maintenance", "decommissioning", "SF6"]

_REAL_LINES: dict[Work, dict[str, object]] = {
    "materials": {"stage": "A1-A3"},
    "installation": {"kind": "vessels", "stage": ("A4", "A4-A5", "A5")},
    "maintenance": {"kind": "vessels", "stage": "B2-B4"},
    "decommissioning": {"kind": "vessels", "stage": "C1-C4"},
    "SF6": {"kind": "gases"},
}
_MACHINE = ("Turbines", "Wind turbines", "WTG", "Turbines and towers")
_ROTOR = ("Rotors", "RNA", *_MACHINE)
_FOUNDATION = ("Foundations", "Substructures")
_MOORING = ("Moorings", "Station keeping")
_COMPONENTS = {
    # An estimate's component: the others that replace it too, and words that may mean it.
    "Turbines": (("RNA", *_MACHINE), "turbine|wtg|blade|nacelle|rotor"),
    "Blades": (_ROTOR, "blade"),
    "Hubs": (_ROTOR, r"(?<!cable )hubs?\b"),
    "Nacelles": (("RNA", *_MACHINE), "nacelle|wtg|turbine"),
    "Towers": (("Turbine towers", "Turbines and towers"), "tower"),
    "Monopiles": (_FOUNDATION, "monopile|foundation"),
    "Transition pieces": (("TP", *_FOUNDATION), "transition"),
    "Jackets": (_FOUNDATION, "jacket|foundation"),
    "Pin piles": (("Piles", *_FOUNDATION), "pin.?pile"),
    "Floating hulls": (("Hulls", "Floaters", *_FOUNDATION), "hull|float|semi-?sub"),
    "Mooring lines": (_MOORING, "mooring"),
    "Anchors": (_MOORING, "anchor"),
    "Scour protection": (("Scour",), "scour"),
    "Array cables": (("Inter-array cables", "IAC", "Cables"), r"array|\biac"),
    "Export cables": (("Offshore export cables", "Cables"), "(?<!onshore )export"),
    "Offshore substations": (
        ("Substations", "OSS", "OSP", "HVDC substations", "Converter platforms"),
        "(?<!onshore )substation|topside|converter platform",
    ),
    ERECTION: (_MACHINE, "turbine|wtg"),
    UPKEEP: (("O&M", "Maintenance", "Operation and maintenance"), ""),
}
_FAR_APART = 2
"""Real rows this many times over or under their estimate get a warning."""


@dataclass(frozen=True, eq=False)
class Estimate:
    assembly: Assembly
    """What is built, installed or maintained."""
    work: Work
    component: str
    lines: Sequence[Lines]

    @property
    def tonnes(self) -> float:
        counted = (each.amount.value for each in self.lines if each.account == "inventory")
        return sum(float(amount.sum()) for amount in counted)

    @property
    def is_kept(self) -> bool:
        return bool(self.assembly.row.get("keep") or self.lines[0].rows.get("keep"))

    def answers_to(self, component: str) -> bool:
        """Whether real rows of this Component replace it. All of a campaign goes by its work."""
        if self.work in ("installation", "decommissioning") and name_key(component) == self.work:
            return True
        return holds(component, self.component)


def holds(name: str, component: str) -> bool:
    """Whether a name is an estimated component's own, or a wider one such as "Foundations"."""
    return name_key(name) in map(name_key, (component, *_COMPONENTS[component][0]))


def is_wider(name: str, other: str) -> bool:
    """Whether a name holds an estimated component that another does not."""
    return any(holds(name, each) and not holds(other, each) for each in _COMPONENTS)


class _Real(NamedTuple):
    """The entered lines of one component and area."""

    component: str | None
    descriptions: str
    area: str | None
    tonnes: float
    place: Place


def standing(estimates: Sequence[Estimate], entered: Ledger) -> Iterator[Estimate]:
    """Yield the estimates that nothing replaces, and report each that is replaced."""
    replaced: set[Estimate] = set()
    for work in _REAL_LINES:
        if not (replaceable := [e for e in estimates if e.work == work and not e.is_kept]):
            continue
        others = []
        for real in _real(entered, work):
            named = [e for e in replaceable if real.component and e.answers_to(real.component)]
            if not named:
                others.append(real)
            elif same := [e for e in named if e.assembly.shares_area(real.area)]:
                replaced.update(same)
                _report_replaced(real, same)
        for real in others:
            _warn_of_overlap(real, [e for e in replaceable if e not in replaced])
    return (estimate for estimate in estimates if estimate not in replaced)


def _real(entered: Ledger, work: Work) -> Iterator[_Real]:
    chosen = entered.chosen(account="inventory", **_REAL_LINES[work])
    (component, components), (area, areas) = entered.codes("component"), entered.codes("area")
    group = component * len(areas) + area
    for code in np.unique(group[chosen]):
        lines = np.flatnonzero(chosen & (group == code))
        first = int(lines[0])
        rows = entered.blocks[entered.block[first]].rows
        yield _Real(
            components[component[first]],
            " ".join(filter(None, dict.fromkeys(entered["description"][lines]))),
            areas[area[first]],
            float(entered["amount"][lines].sum()),
            rows.place("component", int(entered.offset[first])),
        )


def _report_replaced(real: _Real, estimates: Sequence[Estimate]) -> None:
    first, estimated = estimates[0], sum(estimate.tonnes for estimate in estimates)
    cause = (
        f'The rows of "{real.component}", {real.tonnes:,.0f} tCO2e, replace the Design sheet\'s '
        f"estimate of {first.work} for {_named(estimates)}, {estimated:,.0f} tCO2e."
    )
    problems = first.assembly.row.problems
    if first.work == "materials" and name_key(real.component or "") in map(name_key, _MACHINE[:3]):
        cause += ' Towers are a component of their own, unless you name it "Turbines and towers".'
    if real.tonnes * _FAR_APART < estimated or real.tonnes > estimated * _FAR_APART:
        fix = 'If they only add to the estimate, enter yes under "Keep" on its Design row.'
        problems.warning(real.place, f"{cause} The two are far apart.", fix)
    else:
        problems.note(real.place, cause)


def _warn_of_overlap(real: _Real, estimates: Sequence[Estimate]) -> None:
    text = (real.component or real.descriptions).casefold()
    alike = [
        estimate
        for estimate in estimates
        if estimate.assembly.shares_area(real.area)
        and (
            re.search(_COMPONENTS[estimate.component][1], text)
            or (estimate.work != "materials" and not real.component)
        )
    ]
    if alike:
        subject = f'"{real.component}"' if real.component else "A row with no Component"
        alike[0].assembly.row.problems.warning(
            real.place,
            f"{subject} may be counted twice: the Design sheet also estimates {alike[0].work} for "
            f"{_named(alike)}.",
            "To replace an estimate, enter its name under Component. To count both, enter yes "
            'under "Keep" on its Design row.',
        )


def _named(estimates: Sequence[Estimate]) -> str:
    return listed(dict.fromkeys(estimate.component for estimate in estimates), "and")
