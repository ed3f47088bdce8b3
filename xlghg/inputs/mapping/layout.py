"""Where the header and the columns that a mapping names are, on a sheet or in a file."""

import re
from collections.abc import Collection, Sequence

from xlghg.common.names import closest, fold, name_key
from xlghg.common.problems import Place, Problems, column_letters, listed
from xlghg.excel.grid import Grid, Value
from xlghg.inputs.mapping.header_units import without_bracket
from xlghg.inputs.mapping.plan import Rule
from xlghg.inputs.reading.cells import text_of, texts_among

_ROWS_SEARCHED = 100


class Layout:
    """Someone else's table. Rows and columns count from 1."""

    def __init__(self, grid: Grid, wanted: Sequence[str]) -> None:
        self.grid = grid
        # A column's letter must not find a row whose reference happens to be that letter.
        self._wanted = {name_key(header) for header in wanted if len(header) > 2}
        searched = range(1, min(len(grid.rows), _ROWS_SEARCHED) + 1)
        self.header_row = max(searched, key=self._score, default=1)
        """The first row with the most of the wanted headers, or else with the most text."""
        self.header: Sequence[Value] = grid.rows[self.header_row - 1] if grid.rows else []
        self.titles = list(map(text_of, self.header))
        self.body = grid.rows[self.header_row :]
        """The rows below the header."""
        self._names: dict[int, dict[str, list[int]]] = {}
        found = self._score(self.header_row)[0] if self.titles else 0
        self.has_any_header = found > 0
        self.has_every_header = bool(self.titles) and found >= len(self._wanted)

    def locate(self, rule: Rule, problems: Problems) -> int | None:
        """Return the column that a row of Mapping names, by its header or its letter."""
        typed, numbered = rule["column"], list(enumerate(self.titles, 1))
        found = (
            [at for at, title in numbered if fold(title) == fold(typed)]
            or [at for at, title in numbered if title and name_key(typed) in _spellings(title)]
            or [at for at, _ in numbered if column_letters(at) == typed.upper()]
        )
        if len(found) == 1:
            return found[0]
        if found:
            cause = f'"{self.grid.name}" has {len(found)} columns headed "{typed}".'
            fix = f"Enter the letter of the one you mean: {listed(map(column_letters, found))}."
        else:
            cause = f'"{self.grid.name}" has no column "{typed}".'
            choices = [*closest(typed, self.titles, 1), *filter(None, self.titles)]
            fix = f"Enter {listed(dict.fromkeys(choices))}." if choices else "The sheet is empty."
        problems.error(rule.place("column"), cause, fix)
        return None

    def entries(self, at: int) -> list[Value]:
        """Return a column's cells below the header."""
        return [row[at - 1] for row in self.body]

    def texts(self, columns: Collection[int]) -> set[str]:
        """Return the different texts in some columns."""
        return set().union(*(texts_among(self.entries(at)) for at in columns))

    def place(self, row: int, at: int) -> Place:
        return Place(self.grid.name, row, at, self.titles[at - 1])

    def rows_by_name(self, at: int) -> dict[str, list[int]]:
        """Return the rows of each folded entry in a column. A merged cell has all of its rows."""
        if at not in self._names:
            bottoms = {top: bottom for top, left, bottom, _ in self.grid.merged if left == at}
            entries, found = self.entries(at), self._names.setdefault(at, {})
            folded = {entry: fold(text_of(entry)) for entry in set(entries)}
            for row, entry in enumerate(entries, self.header_row + 1):
                bottom = min(bottoms[row], len(self.grid.rows)) if row in bottoms else row
                found.setdefault(folded[entry], []).extend(range(row, bottom + 1))
        return self._names[at]

    def _score(self, row: int) -> tuple[int, int]:
        cells = self.grid.rows[row - 1]
        texts = [cell for cell in cells if isinstance(cell, str) and re.search(r"[^\W\d]", cell)]
        found = sum(bool(_spellings(text) & self._wanted) for text in texts)
        return found, 0 if found else len(texts)


def _spellings(title: str) -> set[str]:
    """A header may be named with or without its closing bracket: "Mass (t)" or "Mass"."""
    return {name_key(title), name_key(without_bracket(title))}
