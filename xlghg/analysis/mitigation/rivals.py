"""The designs that may be above the worst case once it is reduced.

Halve the jacket, and the monopile is the worse foundation. A design is then above what is left by

    the sum, over the groups, of (its tCO2e − the worst case's) × the share of it that is left

in which only the shares are live: an edit to a row that differs puts the results out of date.
"""

from collections.abc import Iterator, Sequence
from functools import reduce

import numpy as np

from xlghg.analysis.mitigation.measures import Measure
from xlghg.analysis.mitigation.reach import Group, Reach, Targets, merged, share_left
from xlghg.analysis.scenarios.cases import Cases
from xlghg.analysis.scenarios.search import is_above
from xlghg.expression import Constant, Expr, add_up, maximum

_MOST_IN_A_FORMULA = 8


class Rivals:
    """The other designs, any of which may be the worst once the measures are taken.

    There are none unless a worst case is reported. `scenarios` are the measures', in order.
    """

    def __init__(self, cases: Cases, targets: Targets, scenarios: Sequence[str]) -> None:
        self._cases, self._targets, self._scenarios = cases, targets, scenarios
        self._designs = cases.designs() if targets else {}
        self._sums = {name: [own.sums for own in self.stages(name)] for name in self._designs}

    def stages(self, name: str) -> Iterator[Reach]:
        """Yield a design as it is, and after each of the scenarios."""
        reach = None
        for count in range(len(self._scenarios) + 1):
            case = self._cases.design_with(self._designs[name], self._scenarios[:count])
            yield (reach := Reach(case, self._targets, reach))

    def highest(self, taken: Sequence[Measure]) -> str | None:
        """Return the design that is highest after some measures. Of equals, it is the first."""
        best, top = None, -np.inf
        for name in self._sums:
            sums = self._after(name, taken)
            left = sum(tonnes * float(share_left(group, taken)) for group, tonnes in sums.items())
            if is_above(left, top):
                best, top = name, left
        return best

    def excess(self, worst: Reach, taken: Sequence[Measure]) -> Expr | None:
        """Return how far the highest design is above the reduced worst case, if any can be."""
        ours = merged(worst.sums, taken)
        theirs = {name: self._after(name, taken) for name in self._sums}
        groups = list(dict.fromkeys(group for sums in (ours, *theirs.values()) for group in sums))
        gaps = {
            name: tuple(_gap(sums.get(group, 0.0), ours.get(group, 0.0)) for group in groups)
            for name, sums in theirs.items()
        }
        # One that is nowhere above the worst case, or above another, is never the highest.
        above = np.array([*dict.fromkeys(own for own in gaps.values() if max(own, default=0) > 0)])
        kept = [own.tolist() for own in above if (above >= own).all(axis=1).sum() == 1]
        if len(kept) > _MOST_IN_A_FORMULA:
            kept = [gaps[self.highest(taken) or ""]]
            for measure in taken:
                measure.row.freeze("reduction")
        terms = [
            add_up(
                Constant(gap, "tCO2e more in another design, as last run") * share_left(g, taken)
                for g, gap in zip(groups, own, strict=True)
                if gap
            )
            for own in kept
        ]
        return reduce(maximum, [*terms, Constant(0)]) if terms else None

    def _after(self, name: str, taken: Sequence[Measure]) -> dict[Group, float]:
        return merged(self._sums[name][sum(bool(measure.scenario) for measure in taken)], taken)


def _gap(tonnes: float, other: float) -> float:
    return tonnes - other if is_above(tonnes, other) or is_above(other, tonnes) else 0.0
