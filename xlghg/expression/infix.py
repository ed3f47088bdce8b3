"""Writing an expression out, with no more brackets than it needs."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlghg.expression.nodes import Expr, Named, Operation

_BINDING = {">": 1, "+": 2, "-": 2, "sum": 2, "*": 3, "/": 3, "^": 4}
_ATOM = 5


class Template:
    """Text with a gap for each thing that differs from row to row."""

    def __init__(self, text: str = "") -> None:
        self.text = text
        self.columns: list[NDArray[Any]] = []
        self._shows: list[Callable[[Any], str] | None] = []

    def gap(self, column: NDArray[Any], show: Callable[[Any], str] | str = "") -> str:
        """Return the text of a gap that is filled from a column, by a function or a format spec."""
        self.columns.append(column)
        self._shows.append(show if callable(show) else None)
        return f"{{{len(self.columns) - 1}:{'' if callable(show) else show}}}"

    def fill(self, positions: Sequence[int] | NDArray[np.intp] = (0,)) -> list[str]:
        if not self.columns:
            return [self.text.format()] * len(positions)
        entries = [column.take(positions).tolist() for column in self.columns]
        pairs = zip(self._shows, entries, strict=True)
        return list(map(self.text.format, *(map(show, of) if show else of for show, of in pairs)))

    def longest(self) -> str:
        """Return the text of the row with the longest names, or else of the first."""
        names = (column.tolist() for column in self.columns if column.dtype == object)
        return self.fill([int(np.argmax(sum(np.array([*map(len, n)]) for n in names)))])[0]


def verbatim(text: str) -> str:
    """Protect text that goes into a template."""
    return text.replace("{", "{{").replace("}", "}}")


def infix(root: Expr, spelling: Mapping[str, str], atom: Callable[[Expr], str | None]) -> str:
    """Write an expression with the given operators and functions.

    `atom` spells the leaves, and any other node that should not be written out in full.
    """

    def write(node: Expr, needed: int) -> str:
        if (text := atom(node)) is not None:
            return text
        if isinstance(node, Named) or (isinstance(node, Operation) and node.name == "vary"):
            return write(node.operands[0], needed)
        assert isinstance(node, Operation)
        if node.name not in _BINDING:
            return spelling[node.name].format(*(write(operand, 0) for operand in node.operands))
        binding = _BINDING[node.name]
        first, *rest = node.operands
        left = _ATOM if node.name == "^" else binding
        right = binding if node.name in ("+", "sum", "*") else binding + 1
        text = spelling[node.name].join([write(first, left), *(write(o, right) for o in rest)])
        return f"({text})" if binding < needed else text

    return write(root, 0)
