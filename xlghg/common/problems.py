"""What is wrong with a workbook, said in words that someone with only Excel can act on."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal, NamedTuple

Level = Literal["error", "warning", "note"]
LEVELS: tuple[Level, ...] = ("error", "warning", "note")
_TEXT_FILES = (".csv", ".tsv", ".txt")
"""A table from such a file has the file's name in place of a sheet's."""


class XlghgError(Exception):
    """The run could not happen at all: an unreadable, locked or too new file, say."""


class InputError(Exception):
    """Something typed cannot be used. Whoever knows its cell reports it as a `Problem`."""

    def __init__(self, cause: str, fix: str) -> None:
        super().__init__(f"{cause} {fix}")
        self.cause, self.fix = cause, fix


@cache
def column_letters(column: int) -> str:
    """Return Excel's name for a column, where 1 is A."""
    letters = ""
    while column:
        column, digit = divmod(column - 1, 26)
        letters = chr(ord("A") + digit) + letters
    return letters


class Place(NamedTuple):
    """A cell, a sheet or (with no sheet) the whole workbook. Rows and columns count from 1."""

    sheet: str | None = None
    row: int | None = None
    column: int | None = None
    header: str | None = None

    @property
    def cell(self) -> str | None:
        return f"{column_letters(self.column or 1)}{self.row}" if self.row else None

    def __str__(self) -> str:
        if self.sheet is None:
            return ""
        header = f" ({self.header})" if self.header else ""
        cell = f", cell {self.cell}" if self.cell else ""
        if self.sheet.lower().endswith(_TEXT_FILES):
            line = f", line {self.row}" if self.row else ""
            return f'File "{self.sheet}"{line}{cell}{header}'
        return f'Sheet "{self.sheet}"{cell}{header}'


@dataclass(frozen=True)
class Problem:
    """An error stops the total, a warning asks for a second look, and a note only informs."""

    level: Level
    place: Place
    cause: str
    fix: str = ""

    @property
    def sheet(self) -> str | None:
        return self.place.sheet

    @property
    def cell(self) -> str | None:
        return self.place.cell

    @property
    def message(self) -> str:
        text = f"{self.cause} {self.fix}".strip()
        return f"{self.place}: {text}" if self.sheet else text

    def to_dict(self) -> dict[str, str | None]:
        return {
            "level": self.level,
            "sheet": self.sheet,
            "cell": self.cell,
            "message": self.message,
        }


class Problems:
    """Collects every problem of a run, each once."""

    def __init__(self) -> None:
        self._found: dict[Problem, None] = {}
        self.has_errors = False

    def add(self, problem: Problem) -> None:
        self._found[problem] = None
        self.has_errors |= problem.level == "error"

    def error(self, place: Place, cause: str, fix: str) -> None:
        self.add(Problem("error", place, cause, fix))

    def warning(self, place: Place, cause: str, fix: str = "") -> None:
        self.add(Problem("warning", place, cause, fix))

    def note(self, place: Place, cause: str, fix: str = "") -> None:
        self.add(Problem("note", place, cause, fix))

    def __iter__(self) -> Iterator[Problem]:
        """Yield the gravest first, then by sheet and cell."""

        def order(problem: Problem) -> tuple[int, str, int, int]:
            sheet, row, column, _ = problem.place
            return LEVELS.index(problem.level), sheet or "", row or 0, column or 0

        return iter(sorted(self._found, key=order))


def joined(words: Iterable[str], conjunction: str = "and") -> str:
    """Write a list as a sentence has it: a, b and c."""
    *most, last = words
    return f"{', '.join(most)} {conjunction} {last}" if most else last


def listed(names: Iterable[str], conjunction: str = "or") -> str:
    """Quote names for a message: "a", "b" or "c"."""
    return joined((f'"{name}"' for name in names), conjunction)


def did_you_mean(near: Sequence[str], otherwise: str) -> str:
    """Return the fix for a name that is not known: the names like it, if there are any."""
    return f"Did you mean {listed(near)}?" if near else otherwise


def counted(number: int, noun: str) -> str:
    """Put a number before its noun: 1 row, 1,200 rows."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
