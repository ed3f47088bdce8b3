"""A case's lines, in groups by which reductions reach them."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import compress

import numpy as np

from xlghg.analysis.assessment import Case
from xlghg.analysis.mitigation.measures import Measure
from xlghg.analysis.mitigation.targets import Mask, Target, reached
from xlghg.common.arrays import combinations
from xlghg.expression import ONE, Expr

Group = tuple[Measure, ...]
"""The reductions that reach some lines, in the order that they apply in."""
Targets = Mapping[Measure, Sequence[Target]]


class Reach:
    """Which of a case's lines each reduction applies to.

    `before` is the same case without the last scenario that a measure has put on top of it.
    """

    def __init__(self, case: Case, targets: Targets, before: "Reach | None" = None) -> None:
        self.case, counted = case, reached([], case)
        self._masks = {measure: reached(own, case) for measure, own in targets.items()}
        for measure, mask in self._masks.items():
            if before:
                mask |= counted & self._carried(before, measure)
        self.numbers = combinations([np.ones(len(case.ledger), bool), *self._masks.values()])
        """The number of each line's group."""
        firsts = np.unique(self.numbers, return_index=True)[1]
        self.groups = [tuple(m for m, mask in self._masks.items() if mask[n]) for n in firsts]
        sums = np.bincount(self.numbers, np.where(counted, case.ledger["amount"], 0))
        self.sums: dict[Group, float] = dict(zip(self.groups, sums.tolist(), strict=True))
        """Each group's tCO2e, before any reduction."""

    def _carried(self, before: "Reach", measure: Measure) -> Mask:
        """Less fuel is still less fuel when another measure changes the fuel."""
        earlier = set(compress(before._lines, before._masks[measure]))
        places, others = {line[:-1] for line in earlier}, set(before._lines) - earlier
        return np.array([line[:-1] in places and line not in others for line in self._lines], bool)

    @cached_property
    def _lines(self) -> list[tuple[object, ...]]:
        """What stays the same of each line from case to case, and last of all its factor."""
        tags = ("sheet", "row", "part", "component", "module", "named_factor")
        return list(zip(*(self.case.ledger[tag].tolist() for tag in tags), strict=True))


def share_left(group: Group, taken: Sequence[Measure]) -> Expr:
    """Return the share of a group that some measures leave."""
    left: Expr = ONE
    for measure in group:
        if measure.reduction and measure in taken:
            left *= 1 - measure.reduction
    return left


def merged(sums: dict[Group, float], taken: Sequence[Measure]) -> dict[Group, float]:
    """Return the tCO2e by which of the measures taken reach it."""
    found: dict[Group, float] = {}
    for group, tonnes in sums.items():
        own = tuple(measure for measure in group if measure in taken)
        found[own] = found.get(own, 0.0) + tonnes
    return found
