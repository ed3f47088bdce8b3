"""What the calendar says of some rows that share an equation."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlghg.expression import ONE, Expr
from xlghg.expression.nodes import Array
from xlghg.model.modules import phase_of
from xlghg.model.row_dates import Given
from xlghg.model.timing import Days, Replacements, Spans, Timing


class When(NamedTuple):
    phases: Callable[[str], Timing]
    """Gives a phase's timing by its name."""
    phase: str | None = None
    """The phase of the lines that the rows' own timing is for. None is every line."""
    timing: Timing | Spans | None = None
    """None where the rows simply follow their phase."""
    given: Given = Given.NOTHING
    first: Days | None = None
    last: Days | None = None
    """The rows' own dates, both included, with a blank end filled in from their phase."""
    years: NDArray[np.int64] | None = None
    """Each row's reporting year, or 0 where it has no single one."""
    edition: int | None = None
    """The edition of the factors that the rows' reporting year calls for."""
    is_borrowed: bool = False
    """Whether the rows have no year, and `edition` is that of the workbook's other rows."""
    portion: Expr = ONE
    """The share of each row that falls in the reporting year."""
    duration: Expr | None = None
    """The years that the rows last, where that is not the project's lifetime."""
    replacements: Replacements | None = None
    """When the rows are replaced, if they have a service life."""

    @property
    def year(self) -> int | None:
        """The reporting year, if all of the rows have the same."""
        if self.years is None or (self.years != self.years[0]).any():
            return None
        return int(self.years[0]) or None

    @property
    def implies_edition(self) -> bool:
        """Whether `edition` comes from dates, a tab or other rows, and not from a typed Year."""
        is_typed_or_blank = self.given in (Given.NOTHING, Given.YEAR)
        return bool(self.edition) and (self.is_borrowed or not is_typed_or_blank)

    @property
    def days(self) -> Array | None:
        """How many days each row has to take place in. A single date only marks it: a year."""
        if self.first is None or self.last is None:
            phase = self.phases(self.phase) if self.phase else None
            if phase is None or phase.assumed or not phase.dated:
                return None
            return np.ceil(np.atleast_1d(phase.length.value) * 365.25)
        days: Array = (self.last + 1 - self.first).astype(np.float64)
        return np.where(days == 1, 366, days)

    def timing_in(self, module: str) -> Timing | Spans:
        """Return the timing of the rows' lines in a module.

        A row's dates are those of its own phase. What it leads to in another phase, such as its
        replacements or its disposal, follows that phase.
        """
        phase = phase_of(module)
        return self.timing if self.timing and self.phase in (None, phase) else self.phases(phase)
