"""The ledger's pollutants by phase, source, type and zone."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple, get_args

from xlghg.analysis.totals import MOST_GROUPS, NOT_GIVEN
from xlghg.common.arrays import group_by, shown_and_rest
from xlghg.common.names import fold
from xlghg.expression import Constant, Expr, add_up
from xlghg.expression.nodes import Total
from xlghg.inputs.schemas import schemas
from xlghg.library.air import POLLUTANTS
from xlghg.library.factor import Link
from xlghg.model.ledger import Ledger
from xlghg.model.lines import Zones
from xlghg.model.modules import OPERATING

SHORT_TONS = "short tons"
PHASES = {
    "Preconstruction": frozenset({"A0"}),
    "Construction": frozenset({"A1-A3", "A4", "A4-A5", "A5"}),
    "Operation": OPERATING,
    "Decommissioning": frozenset({"C1-C4"}),
}
ZONES = dict(
    zip(("total", *Zones._fields), ("Total", "Federal", "State", "Within 25 nm"), strict=True)
)

_ACCOUNTS = ("inventory", "air")
# The guide rounds its conversion from grams, but helicopters' pounds go to short tons exactly.
_SHORT_TONS_A_TONNE = Constant(1.10231, "short tons per t")
_TONNES_A_SHORT_TON = Constant(0.90718474, "t per short ton")

Amounts = Mapping[str, Expr]
"""Of one pollutant, by the keys of ZONES."""


class Group(NamedTuple):
    """Some of the ledger's lines, all of one phase and one kind of sheet."""

    phase: str
    source: str
    detail: str | None
    """The type, in a part of such a group."""
    criteria: Mapping[str, Any]

    def part(self, detail: str, **criteria: Any) -> "Group":
        return self._replace(detail=detail, criteria={**self.criteria, **criteria})


class Emissions:
    """Adds up what leaves the exhaust, and nothing upstream of it."""

    def __init__(self, ledger: Ledger, unit: str) -> None:
        self.ledger, self.unit = ledger, unit
        self.zones = list(ZONES) if any(lines.zones for lines in ledger.blocks) else ["total"]
        craft = [name for name in ledger.codes("type")[1] if name is not None]
        emitting = ledger.sums("kind", _ACCOUNTS, type=craft)
        self.pollutants = tuple(dict.fromkeys([*POLLUTANTS, *ledger.sums("substance", "air")]))
        """The guide's four, and any other that the user has a factor for."""
        self.kinds = list(emitting | ledger.sums("kind", "air"))
        """The sheets of vessels, helicopters and generators, and any other with a pollutant."""
        parts = [p for p in ledger.codes("part")[1] if not (p or "").endswith(get_args(Link))]
        self._counted = {"substance": self.pollutants, "part": parts}
        self._totals: dict[tuple[str, str, str], Total] = {}

    @cached_property
    def groups(self) -> list[Group]:
        """One for each phase and source that has lines."""
        every = (
            Group(phase, schemas()[kind].title, None, {"stage": stages, "kind": kind})
            for phase, stages in PHASES.items()
            for kind in self.kinds
        )
        return [group for group in every if self.values("kind", group)]

    def values(self, tag: str, group: Group) -> dict[Any, float]:
        """Return the values that a group's lines have of a tag, with their tonnes."""
        return self.ledger.sums(tag, _ACCOUNTS, **self._counted, **group.criteria)

    def by_type(self, group: Group) -> Iterator[Group]:
        """Split a group. The smallest of very many types are taken together."""
        tonnes = self.values("type", group)
        ranked = sorted(tonnes, key=lambda name: -tonnes[name])
        spellings = group_by(ranked, lambda name: fold(name or ""))
        shown, rest = shown_and_rest([*spellings.values()], MOST_GROUPS)
        types = sorted(
            ((names[0] or NOT_GIVEN, names) for names in shown), key=lambda t: fold(t[0])
        )
        if rest:
            types.append(("Other", [name for names in rest for name in names]))
        for label, names in types:
            # A group of one type keeps its criteria, and so shares its totals.
            yield group.part(label, **({"type": names} if types[1:] else {}))

    def of(self, groups: list[Group], pollutant: str) -> Amounts:
        return {
            zone: add_up(self.in_unit(self.tonnes(g, pollutant, zone), g) for g in groups)
            for zone in self.zones
        }

    def tonnes(self, group: Group, pollutant: str, zone: str) -> Total:
        key = repr(group.criteria), pollutant, zone
        if key not in self._totals:
            named = (pollutant, group.phase, group.source, group.detail, ZONES[zone])
            criteria = {**self._counted, **group.criteria, "substance": pollutant}
            measure = "amount" if zone == "total" else zone
            label = ", ".join(filter(None, named))
            self._totals[key] = self.ledger.total(label, _ACCOUNTS, measure, **criteria)
        return self._totals[key]

    def in_unit(self, tonnes: Expr, group: Group) -> Expr:
        if self.unit != SHORT_TONS:
            return tonnes
        in_pounds = group.criteria["kind"] == "helicopters"
        return tonnes / _TONNES_A_SHORT_TON if in_pounds else tonnes * _SHORT_TONS_A_TONNE
