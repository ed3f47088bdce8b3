"""The nodes of an expression. Each knows its value: one number, or one for each row."""

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import reduce
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlghg.common.cited import Cited
from xlghg.common.problems import Place

Array = NDArray[np.float64]
Numbers = Array | np.float64
Distribution = Literal["normal", "lognormal", "triangular", "uniform"]

FUNCTIONS: dict[str, Callable[..., Any]] = {
    # On a single NumPy number, an operator takes a tenth of the time of its ufunc.
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": np.power,
    ">": lambda left, right: 1.0 * (left > right),
    "min": np.minimum,
    "max": np.maximum,
    # Rounding first keeps 3.0000000000000004 from becoming 4.
    "ceiling": lambda number: np.ceil(np.round(number, 9)),
    "floor": lambda number: np.floor(np.round(number, 9)),
    "where": lambda *operands: np.asarray(np.where(*operands))[()],
    "sum": lambda *terms: reduce(operator.add, terms),
    "vary": operator.mul,
}


class Expr:
    value: Numbers
    operands: tuple["Expr", ...] = ()
    __array_ufunc__ = None  # So that a NumPy number on the left defers to us.

    def __float__(self) -> float:
        return float(self.value)

    def __add__(self, other: "Term") -> "Expr":
        return Operation("+", self, other)

    def __radd__(self, other: float) -> "Expr":
        return Operation("+", other, self)

    def __sub__(self, other: "Term") -> "Expr":
        return Operation("-", self, other)

    def __rsub__(self, other: float) -> "Expr":
        return Operation("-", other, self)

    def __mul__(self, other: "Term") -> "Expr":
        if _is_one(self):
            return _expression(other)
        return self if _is_one(other) else Operation("*", self, other)

    def __rmul__(self, other: float) -> "Expr":
        return Constant(other) * self

    def __truediv__(self, other: "Term") -> "Expr":
        return self if _is_one(other) else Operation("/", self, other)

    def __rtruediv__(self, other: float) -> "Expr":
        return Operation("/", other, self)

    def __pow__(self, other: "Term") -> "Expr":
        return Operation("^", self, other)

    def __neg__(self) -> "Expr":
        return -1 * self


Term = Expr | float


class Constant(Expr):
    """A number that is true by definition: 24 hours in a day, or the days in each row's dates."""

    def __init__(self, value: Numbers | float, unit: str = "") -> None:
        numbers = np.float64(value)
        is_shared = isinstance(numbers, np.ndarray) and (numbers == numbers[0]).all()
        self.value, self.unit = numbers.flat[0] if is_shared else numbers, unit


class Word(Expr):
    """An answer that is no number, such as a payback of "Never"; only `where` may give it."""

    def __init__(self, text: str) -> None:
        self.value, self.text = np.float64(np.inf), text


class Cells(NamedTuple):
    """Cells of one column of the user's workbook."""

    sheet: str
    column: int
    rows: NDArray[np.int64]
    header: str
    live: bool
    """Whether each cell holds the very number, so that a formula can point at it."""
    limits: tuple[float, float] = (-np.inf, np.inf)
    """The numbers that an edit may put there with the formulas still right."""

    def place(self, position: int = 0) -> Place:
        return Place(self.sheet, int(self.rows[position]), self.column, self.header)


class Spread(NamedTuple):
    """An input's uncertainty. The bounds of a normal or lognormal hold 95% of its draws."""

    distribution: Distribution
    low: Numbers
    high: Numbers
    cells: Cells | None = None
    """The Uncertainty cells that it comes from, if it does."""
    is_typed: bool = False
    """Whether the user gave its very bounds, which then do not move with the number."""


class Input(Expr):
    """An identified leaf: the user's cells, or a cited factor or default."""

    def __init__(
        self,
        label: str,
        value: Numbers | float,
        unit: str,
        origin: Cells | Cited,
        spread: Spread | None = None,
        is_assumed: bool = False,
    ) -> None:
        self.value = np.asarray(value, dtype=np.float64)[()]
        self.label, self.unit, self.origin, self.spread = label, unit, origin, spread
        self.is_assumed = is_assumed


class Operation(Expr):
    @np.errstate(all="ignore")  # A branch that `where` does not take may divide by zero.
    def __init__(self, name: str, *operands: Term) -> None:
        self.name = name
        self.operands = tuple(map(_expression, operands))
        self.value = FUNCTIONS[name](*[operand.value for operand in self.operands])


class Named(Expr):
    """A single figure that has a name, and a cell of its own in the results."""

    def __init__(self, label: str, expression: Expr, unit: str = "", working: str = "") -> None:
        """Give a `working` where spelling the expression out would bury what matters in it."""
        self.label, self.unit, self.working = label, unit, working
        self.operands, self.value = (expression,), expression.value


class Mean(Expr):
    """The mean of some single figures, which each row weights in its own way."""

    unit = ""

    def __init__(self, label: str, figures: Sequence[Expr], weights: Array) -> None:
        """`weights` is rows × figures, on any scale."""
        self.label, self.operands, self.weights = label, tuple(figures), weights
        self.shares: Array = weights / weights.sum(axis=1, keepdims=True)
        means = self.shares @ [float(figure) for figure in figures]
        self.value = means if len(means) > 1 else means[0]


class Stack(Expr):
    """Several expressions' rows, end to end."""

    value: Array

    def __init__(self, parts: Sequence[Expr], sizes: Sequence[int]) -> None:
        self.operands, self.bounds = tuple(parts), np.cumsum([0, *sizes])
        self.value = np.empty(self.bounds[-1])
        for part, rows in self.parts():
            self.value[rows] = part.value

    def parts(self) -> Iterator[tuple[Expr, slice]]:
        return zip(self.operands, map(slice, self.bounds, self.bounds[1:]), strict=False)


class Selection(NamedTuple):
    """Which lines of the ledger a total takes, for a formula to take the same."""

    measure: str
    criteria: Mapping[str, frozenset[Any]]
    with_allowances: bool
    window: tuple[float, float] | None = None
    """Two moments, where only the part of each line's span between them counts."""


class Shares:
    """A share of each row of a stack. Most are nil, so only the others are kept."""

    def __init__(self, positions: NDArray[np.intp], shares: Array, size: int) -> None:
        self.positions, self.shares, self.size = positions, shares, size

    def __getitem__(self, rows: slice) -> Array:
        start, stop, _ = rows.indices(self.size)
        held = slice(*np.searchsorted(self.positions, [start, stop]))
        shares = np.zeros(stop - start)
        shares[self.positions[held] - start] = self.shares[held]
        return shares

    def any(self) -> bool:
        return bool(len(self.positions))


class Total(Expr):
    """The sum of the chosen rows of some stacks, or of a given share of each."""

    def __init__(
        self,
        label: str,
        unit: str,
        parts: Mapping[Stack, NDArray[np.bool_] | Shares],
        selection: Selection,
    ) -> None:
        self.label, self.selection, self.unit = label, selection, unit
        self.parts = {stack: chosen for stack, chosen in parts.items() if chosen.any()}
        self.operands = tuple(self.parts)
        self.value = np.float64(sum(_taken(stack.value, chosen) for stack, chosen in parts.items()))


ONE = Constant(1)


def minimum(first: Term, second: Term) -> Expr:
    return Operation("min", first, second)


def maximum(first: Term, second: Term) -> Expr:
    return Operation("max", first, second)


def ceiling(number: Term) -> Expr:
    return Operation("ceiling", number)


def floor(number: Term) -> Expr:
    return Operation("floor", number)


def greater(left: Term, right: Term) -> Expr:
    """Return a test for `where`."""
    return Operation(">", left, right)


def where(test: Expr, then: Term, otherwise: Term) -> Expr:
    return Operation("where", test, then, otherwise)


def add_up(terms: Iterable[Expr]) -> Expr:
    match list(terms):
        case []:
            return Constant(0)
        case [only]:
            return only
        case several:
            return Operation("sum", *several)


def vary(expression: Expr, multiplier: Input) -> Expr:
    """Multiply by an uncertain 1, which formulas and words leave out."""
    return Operation("vary", expression, multiplier)


def walk(roots: Iterable[Expr], stop: type[Expr] | tuple[()] = ()) -> list[Expr]:
    """Return every node once, each after its operands, going no deeper than the kind `stop`."""
    done: dict[Expr, None] = {}
    pending = [(root, False) for root in reversed(list(roots))]
    while pending:
        node, ready = pending.pop()
        if ready or not node.operands or isinstance(node, stop):
            done[node] = None
        elif node not in done:
            pending.append((node, True))
            pending += [(operand, False) for operand in reversed(node.operands)]
    return list(done)


def inputs(roots: Iterable[Expr]) -> list[Input]:
    return [node for node in walk(roots) if isinstance(node, Input)]


def _taken(values: Array, chosen: NDArray[np.bool_] | Shares) -> Any:
    if isinstance(chosen, Shares):
        return values[chosen.positions] @ chosen.shares
    return values[chosen].sum()


def _expression(term: Term) -> Expr:
    return term if isinstance(term, Expr) else Constant(term)


def _is_one(term: Term) -> bool:
    value = term.value if isinstance(term, Constant) else term
    return isinstance(value, int | float) and value == 1
