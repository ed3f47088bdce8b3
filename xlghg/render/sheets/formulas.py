"""Expressions as Excel formulas that point at the user's own cells."""

import math
import re
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from xlghg.common.arrays import distinct
from xlghg.common.problems import column_letters
from xlghg.excel.layout import Area, Formula, literal, quoted
from xlghg.expression import Cells, Constant, Expr, Input, Word
from xlghg.expression.infix import Template, infix, verbatim
from xlghg.expression.nodes import Array, Mean, Operation, Total
from xlghg.results.formats import shown

_SPELLING = {
    **{operator: operator for operator in "+-*/^>"},
    "sum": "+",
    "min": "MIN({},{})",
    "max": "MAX({},{})",
    "ceiling": "(-INT(-ROUND({},9)))",
    "floor": "INT(ROUND({},9))",
    "where": "IF({},{},{})",
}
_SIMPLE = re.compile(r"(?:'[^']*'!|\w+!)?[\w$.]+")
"""A number or a single cell, which needs no brackets."""


class Formulas:
    def __init__(
        self,
        addresses: Mapping[Expr, Area],
        total: Callable[[Total], str],
        copies: Mapping[str, str],
    ) -> None:
        """`copies` has the sheet that stands for each file that was read."""
        self._addresses, self._total, self._copies = addresses, total, copies
        self.followed: dict[int, Cells] = {}
        """The user's cells that some formula points at."""

    def cell(self, expression: Expr, at: Area) -> Formula | float | str:
        """Return what a cell holds for a single figure: a plain number if nothing can change it."""
        is_first = self._addresses.get(expression, at) == at
        text = self.template(expression, at.sheet, spell_out=is_first).fill()[0]
        value = shown(expression)
        return (
            value if isinstance(value, float) and text == _number(value) else Formula(text, value)
        )

    def template(
        self,
        root: Expr,
        sheet: str,
        *,
        beside: Mapping[Expr, str] | None = None,
        spell_out: bool = False,
    ) -> Template:
        """Return a formula for each row. `beside` has the parts that the same row already holds."""
        template = Template()

        def atom(node: Expr) -> str | None:
            if beside and node in beside:
                return beside[node]
            if node in self._addresses and not (spell_out and node is root):
                return verbatim(_local(self._addresses[node], sheet))
            match node:
                case Word():
                    return verbatim(literal(node.text))
                case Total():
                    return verbatim(self._total(node))
                case Mean():
                    cells = (self.template(figure, sheet).fill()[0] for figure in node.operands)
                    return template.gap(_means([*cells], node))
                case Operation(name="sum") if area := self._range(node):
                    return verbatim(f"SUM({_local(area, sheet)})")
                case Input(origin=Cells(live=True) as cells):
                    self.followed[id(cells)] = cells
                    row = template.gap(cells.rows) if np.ndim(node.value) else cells.rows[0]
                    tab = self._copies.get(cells.sheet, cells.sheet)
                    return f"{verbatim(quoted(tab))}!${column_letters(cells.column)}${row}"
                case Input() | Constant():
                    value = node.value
                    return (
                        template.gap(value, _number)
                        if isinstance(value, np.ndarray)
                        else _number(value)
                    )
            return None

        template.text = infix(root, _SPELLING, atom)
        return template

    def _range(self, node: Operation) -> Area | None:
        """Return the cells of a sum's terms, if they lie one under the other."""
        first = self._addresses.get(node.operands[0])
        if first is None:
            return None
        for step, operand in enumerate(node.operands):
            row = first.top + step
            if self._addresses.get(operand) != first._replace(top=row, bottom=row):
                return None
        return first._replace(bottom=first.top + len(node.operands) - 1)


def _means(figures: Sequence[str], mean: Mean) -> NDArray[np.object_]:
    """Spell each row's mean with only the figures that it gives any weight to."""
    figures = [text if _SIMPLE.fullmatch(text) else f"({text})" for text in figures]
    rows, used = np.nonzero(mean.weights)
    firsts = np.flatnonzero(np.diff(rows, prepend=-1))
    names = np.array(figures, dtype=object)[used]
    terms = _numbers(mean.weights[rows, used], "+{}*") + names
    sums = [text[1:] for text in np.add.reduceat(terms, firsts)]
    means = "((" + np.array(sums, dtype=object) + _numbers(mean.weights.sum(axis=1), ")/{})")
    return np.where(np.bincount(rows) > 1, means, names[firsts])


def _numbers(values: Array, form: str) -> NDArray[np.object_]:
    different, codes = distinct(values)
    return np.array([form.format(_number(value)) for value in different], dtype=object)[codes]


def _local(area: Area, sheet: str) -> str:
    return str(area).rpartition("!")[2] if area.sheet == sheet else str(area)


def _number(value: float) -> str:
    if not math.isfinite(value):
        return "NA()"
    text = (repr(float(value)) if value % 1 or abs(value) > 1e15 else str(int(value))).upper()
    return f"({text})" if value < 0 else text
