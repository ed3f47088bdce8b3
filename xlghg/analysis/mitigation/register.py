"""The measures with what each saves, and the emissions that are left."""

from collections.abc import Sequence
from typing import NamedTuple

from xlghg.analysis.mitigation.measures import STATUSES, Measure
from xlghg.analysis.payback import Payback
from xlghg.expression import Named
from xlghg.expression.nodes import Total


class Saving(NamedTuple):
    """In tCO2e, and positive where emissions fall. A measure that is only listed has neither."""

    measure: Measure
    alone: Named | None = None
    """As if it were the only measure."""
    in_turn: Named | None = None
    """Of what the measures before it left. These add up."""


class Overlap(NamedTuple):
    """The lines that the same reductions, and no others, apply to."""

    measures: Sequence[Measure]
    total: Total


class Residual(NamedTuple):
    """What is left after some measures."""

    total: Named | Total
    intensity: Named | None
    paybacks: Sequence[Payback]
    """Of a ledger that the audit does not hold, so no formula can give them."""


class Mitigation(NamedTuple):
    savings: Sequence[Saving]
    """In the sheet's order."""
    overlaps: Sequence[Overlap]
    committed: Residual
    potential: Residual | None
    """After the potential measures too, if there are any."""

    @property
    def in_order(self) -> list[Saving]:
        """The savings in the order that the measures apply in."""
        return sorted(self.savings, key=lambda saving: STATUSES.index(saving.measure.status))
