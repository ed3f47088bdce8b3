"""The worst case: each material as it is in the design that has most of it.

So it may take a jacket's steel with a monopile's scour rock, and be above any design that could be
built. Whole designs are calculated, and their lines then chosen, because a row does not act alone:
it may replace an estimate, or give the mass that another row carries.

Source: North Falls Offshore Wind Farm, PEIR Appendix 33.1, paragraph 8.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xlghg.analysis.scenarios.alternatives import BASE, Alternatives, Tagged
from xlghg.analysis.scenarios.designs import Design, Scenarios
from xlghg.analysis.scenarios.reuse import Built, Ledgers
from xlghg.analysis.scenarios.search import Picks, Search, is_above, materials_of
from xlghg.analysis.totals import period_of
from xlghg.common.problems import Place, Problems
from xlghg.model.ledger import Ledger
from xlghg.model.project import Project
from xlghg.sources import build_ledger
from xlghg.sources.allowances import allowance_lines

_VALUES = "\0"
"""The choice among the scenarios that only change values, which no cell can name."""
_TITLES = {"": "Alternative", _VALUES: "Changed values"}


class Material(NamedTuple):
    """A material that some choice moves, in tCO2e."""

    name: str
    taken: Mapping[str, str]
    """For each choice that moves it, the alternative that the worst case took it from."""
    worst: float
    buildable: float


@dataclass(frozen=True)
class Envelope:
    """The worst case, beside the worst design that could be built."""

    alternatives: Alternatives
    buildable: Design
    buildable_tco2e: float
    borrowed: Mapping[str, Design]
    """The materials that another design has more of, by their identities."""
    taken: Mapping[str, str]
    """The alternative that the worst buildable design takes in each choice, as they are spelt."""
    materials: Sequence[Material]
    search: Search
    lines: Ledger
    """The worst case's, each from the project of its own design."""

    def project(self, scenarios: Scenarios) -> Project:
        """Return the project that has each row which the worst case counts."""
        project, taken = scenarios.project(self.buildable), dict(self.buildable.taken)
        counted = set(zip(self.lines["sheet"].tolist(), self.lines["row"].tolist(), strict=True))

        def counts(row: Tagged) -> bool:
            return (row.sheet, row.number) in counted or self.alternatives.counts(row, taken)

        return project.with_tables(self.alternatives.keeping(project.tables, counts))

    def build(self, project: Project) -> Ledger:
        """Calculate the worst case again, with one project's settings, parameters and factors."""

        def built(design: Design) -> Built:
            own = project.with_rows(self.alternatives.taking(project.tables, dict(design.taken)))
            return Built(own, build_ledger(own))

        return _composed(built, self.buildable, self.borrowed)


def envelope(
    ledgers: Ledgers, what_ifs: Mapping[str, float], imposed: Sequence[str] = ()
) -> Envelope:
    """Find the worst case. `what_ifs` has the total of each scenario that belongs to no choice.

    Those are left out, unless one is above every design: the worst case is below no other case.
    """
    choices = ledgers.scenarios.choices
    search = Search(ledgers, choices, imposed)
    plain = Search(ledgers, choices, ()) if imposed and what_ifs else search
    top = plain.tally(plain.highest()).total
    if higher := [key for key, total in what_ifs.items() if is_above(total, top)]:
        search = Search(ledgers, {**choices, _VALUES: higher}, imposed)
    buildable = search.highest()
    found = _envelope(ledgers, search, buildable, search.highest_of_each(buildable))
    period = period_of(ledgers.scenarios.project(found.buildable), found.lines)
    # Allowances mark up some modules more than others, and can outweigh a borrowed material.
    if is_above(found.buildable_tco2e, float(found.lines.total("Total", **period))):
        return _envelope(ledgers, search, buildable, {})
    return found


def check_search(scenarios: Scenarios, search: Search, problems: Problems) -> None:
    """Say so where some designs are measures, could not be calculated, or were too many."""
    for key, row in scenarios.measures.items():
        if key in scenarios.alternatives.names:
            cause = (
                f'"{scenarios.name(key)}" is a measure, so the worst case takes no material from '
                "it, unless it is part of the worst buildable design."
            )
            row.report("note", "scenario", cause)
    for picks, error in list(search.failures.items())[:1]:
        design = described(scenarios, search, picks)
        cause = (
            f"The worst case leaves out {len(search.failures):,} of the combinations of choices, "
            f"which cannot be calculated. With {design}: {error.cause}"
        )
        problems.warning(error.place, cause, "Mend it, if that design could be built.")
    if not search.is_complete:
        cause = (
            f"The choices make {search.size:,} designs. The worst was sought by changing one "
            "choice at a time, which finds it wherever the choices do not depend on each other."
        )
        if search.is_doubtful:
            fix = "A row may replace an estimate of Design, so they can. Make fewer choices."
            problems.warning(Place(), cause, fix)
        else:
            problems.note(Place(), cause)


def described(scenarios: Scenarios, search: Search, picks: Picks) -> str:
    """Return a design as a message names it, such as "Foundation: Jacket; Route: Base"."""
    return "; ".join(f"{c}: {name}" for c, name in _named(scenarios, search, picks).items())


def _composed(
    built: Callable[[Design], Built], buildable: Design, borrowed: Mapping[str, Design]
) -> Ledger:
    """Return the lines of one design, with those of some materials taken from others."""
    designs = {design: built(design) for design in dict.fromkeys([buildable, *borrowed.values()])}
    blocks, sheets = [], dict[str, int]()
    for design, (project, own) in designs.items():
        materials = materials_of(project, own.calculated)
        for lines, material in zip(own.calculated, materials, strict=True):
            sheets.setdefault(lines.rows.table.sheet, len(sheets))
            if borrowed.get(material, buildable) == design:
                blocks.append(lines)
    ledger = Ledger(sorted(blocks, key=lambda lines: sheets[lines.rows.table.sheet]))
    return ledger.with_allowances(allowance_lines(designs[buildable].project, ledger))


def _envelope(
    ledgers: Ledgers, search: Search, buildable: Picks, highest: Mapping[str, Picks]
) -> Envelope:
    scenarios, own = ledgers.scenarios, search.tally(buildable).materials
    materials = []
    for name in dict.fromkeys([*own, *highest]):
        picks = highest.get(name, buildable)
        moving = [
            position
            for position in range(len(picks))
            if picks[position] != buildable[position] or _moves(search, buildable, position, name)
        ]
        tonnes = search.tally(picks).materials.get(name, 0.0), own.get(name, 0.0)
        if moving and any(tonnes):
            taken = _named(scenarios, search, picks, moving)
            title = (search.tally(buildable).names | search.tally(picks).names)[name]
            materials.append(Material(title or "No factor", taken, *tonnes))
    varied = [n for n, alternatives in enumerate(search.choices.values()) if len(alternatives) > 1]
    borrowed = {name: search.design(picks) for name, picks in highest.items() if picks != buildable}
    return Envelope(
        scenarios.alternatives,
        search.design(buildable),
        search.tally(buildable).total,
        borrowed,
        _named(scenarios, search, buildable, varied),
        sorted(materials, key=lambda material: -material.worst),
        search,
        _composed(ledgers.of, search.design(buildable), borrowed),
    )


def _moves(search: Search, picks: Picks, position: int, material: str) -> bool:
    """Whether another alternative in one choice has more or less of a material."""
    others = (p for p in search.neighbours(picks, position) if p not in search.failures)
    own, *rest = (search.tally(p).materials.get(material, 0.0) for p in (picks, *others))
    return any(is_above(own, other) or is_above(other, own) for other in rest)


def _named(
    scenarios: Scenarios, search: Search, picks: Picks, positions: Sequence[int] | None = None
) -> dict[str, str]:
    """Return some of a design's choices, each with its alternative, as the user spelt them."""
    named = {}
    for position, (choice, alternatives) in enumerate(search.choices.items()):
        if positions is None or position in positions:
            same = alternatives[picks[position]]
            # Rows tagged "Base; Monopile" are better known by their second name.
            key = same[1] if same[0] == BASE and len(same) == 2 else same[0]
            named[scenarios.titles.get(choice) or _TITLES[choice]] = scenarios.name(key)
    return named
