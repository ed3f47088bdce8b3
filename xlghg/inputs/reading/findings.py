"""Problems in a table's rows: which rows they spoil, and how many are worth listing."""

from collections.abc import Callable, Sequence
from copy import copy

import numpy as np
from numpy.typing import NDArray

from xlghg.common.limits import LIKE_PROBLEMS_LISTED
from xlghg.common.problems import InputError, Level, Place, Problem, Problems
from xlghg.inputs.table import runs_of

Mask = NDArray[np.bool_]
_MOST_RUNS = 8
_LONGEST_QUOTE = 60


class CellError(InputError, ValueError):
    """A cell that cannot be read as its column needs."""


class Findings:
    """Reports the problems of one table, and keeps count of the rows that have errors."""

    def __init__(self, problems: Problems, length: int) -> None:
        self.problems = problems
        self.valid: Mask = np.ones(length, dtype=bool)
        self.included: Mask = np.ones(length, dtype=bool)
        self._is_lenient = False

    def lenient(self) -> "Findings":
        """Return findings in which a bad cell is only a warning, and its row counts without it."""
        other = copy(self)
        other._is_lenient = True
        return other

    def report(
        self,
        level: Level,
        rows: Mask,
        place: Callable[[int], Place],
        words: Callable[[int], tuple[str, str]],
    ) -> None:
        """Report a problem in each of these rows; `words` gives a row's cause and fix."""
        if not rows.any():
            return
        if level == "error" and self._is_lenient:
            unused = "{} It is taken as blank.".format
            self.report("warning", rows, place, lambda at: (unused(words(at)[0]), words(at)[1]))
            return
        report_some(
            self.problems, level, np.flatnonzero(rows & self.included).tolist(), place, words
        )
        if level == "error":
            self.valid &= ~rows
            report_some(
                self.problems,
                "note",
                np.flatnonzero(rows & ~self.included).tolist(),
                place,
                lambda position: (words(position)[0], "The row is not included, so it can wait."),
            )


def report_some(
    problems: Problems,
    level: Level,
    items: Sequence[int],
    place: Callable[[int], Place],
    words: Callable[[int], tuple[str, str]],
) -> None:
    """Report the first of many like problems in full, and the rest in one line."""
    shown = len(items) if len(items) <= LIKE_PROBLEMS_LISTED + 1 else LIKE_PROBLEMS_LISTED
    for item in items[:shown]:
        problems.add(Problem(level, place(item), *words(item)))
    if rest := items[shown:]:
        rows = row_list([place(item).row or 0 for item in rest])
        cause, fix = words(rest[0])
        more = f"{len(rest):,} more like this are not listed, in {rows}. The first: {cause}"
        problems.add(Problem(level, place(rest[0]), more, fix))


def row_list(rows: Sequence[int]) -> str:
    """Name rows in a few words: "rows 4 to 9, 12 and 15"."""
    runs = runs_of(rows)
    if runs[_MOST_RUNS:]:
        runs[_MOST_RUNS:] = [f"others down to {rows[-1]}"]
    *earlier, last = runs
    noun = "row" if rows[0] == rows[-1] else "rows"
    return f"{noun} {', '.join(earlier)} and {last}" if earlier else f"{noun} {last}"


def quoted(text: str) -> str:
    """Quote a user's text in a message, on one line and not at any length."""
    line = " ".join(text.split())
    return f'"{line}"' if len(line) <= _LONGEST_QUOTE else f'"{line[:_LONGEST_QUOTE]}…"'
