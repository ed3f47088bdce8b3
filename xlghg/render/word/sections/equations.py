"""The equations that were evaluated, taken from the calculation itself so that they are true."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, get_args

from xlghg.expression import Cells, Constant, Expr, Input, Named
from xlghg.expression.nodes import Total, walk
from xlghg.inputs.table import Table
from xlghg.library.factor import Link
from xlghg.model.lines import Lines
from xlghg.render.word.algebra import (
    Formula,
    Math,
    Shaped,
    Symbol,
    Term,
    explained,
    shaped,
    term_of,
)
from xlghg.render.word.draft import Equation
from xlghg.render.word.report import Report
from xlghg.render.word.sections.entries import heading, row_ranges

_MOST_EQUATIONS, _MOST_SYMBOLS, _MOST_PARTS = 8, 12, 3
"""Of the equations of one sheet, the symbols of one equation, and the parts that it names."""
_EMISSIONS = Term("E", "Emissions", "tCO2e")
_QUANTITY = Term("Q", "Quantity to which the factor applies")
_FACTOR = Term("EF", "Emission factor", "tCO2e for each unit of Q")
_GENERAL = Shaped(Formula("*", (Symbol("Q", "0"), Symbol("EF", "1"))), [_QUANTITY, _FACTOR])


class _Step(NamedTuple):
    """One step from a row's inputs to its emissions, in terms of the step before."""

    order: int
    result: Term
    working: Shaped
    lines: Lines


def general() -> Equation:
    return Equation("Emissions of an activity", *explained(_EMISSIONS, [_GENERAL]))


def of_sheet(report: Report, table: Table) -> bool:
    """Add the equations behind most of a sheet's emissions, and return whether those are all."""
    blocks = [lines for lines in report.lines_of(table) if not is_linked(lines)]
    foreign, settings = _foreign(report, table), report.project.settings.table.sheet
    equations: dict[tuple[int, str, Math], list[_Step]] = defaultdict(list)
    for step in (step for lines in blocks for step in _steps(lines, foreign, settings)):
        equations[step.order, step.result.label, step.working.shape].append(step)
    legible = [
        steps for steps in equations.values() if len(steps[0].working.terms) <= _MOST_SYMBOLS
    ]
    shown = sorted(legible, key=lambda steps: -_tonnes(steps))[:_MOST_EQUATIONS]
    for steps in sorted(shown, key=lambda steps: steps[0].order):
        units = " or ".join(dict.fromkeys(step.result.unit for step in steps))
        result = steps[0].result._replace(unit=units)
        subject = result.label.split()[0].rstrip(",")
        caption = f"{subject} for {heading(table)}{_which_lines(steps, blocks, table)}"
        workings = [step.working for step in steps]
        report.blocks.append(Equation(caption, *explained(result, workings)))
    return len(shown) == len(equations)


def of_figures(report: Report, figures: Mapping[str, Named]) -> None:
    """Add the equation of each of some figures, by the letter that stands for it."""
    called: dict[Expr, Term] = {
        node: term_of(node)._replace(letter=letter) for letter, node in figures.items()
    }
    for figure in figures.values():
        working = shaped(figure.operands[0], called)
        if isinstance(working.shape, Formula) and len(working.terms) <= _MOST_SYMBOLS:
            report.blocks.append(Equation(figure.label, *explained(called[figure], [working])))


def is_linked(lines: Lines) -> bool:
    """Whether they only repeat other lines at a further factor, such as well-to-tank."""
    return lines.part.endswith((*get_args(Link), "biogenic CO2"))


def _steps(lines: Lines, foreign: Mapping[object, str], settings: str) -> Iterator[_Step]:
    """Yield the activity, the quantity and the emissions, where each takes some working out."""
    called = _columns(lines)
    called |= _borrowed(lines, foreign, called, settings)

    def working(expression: Expr) -> Shaped:
        return shaped(expression, called, lines.rows.multiplier)

    if rate := lines.rate:
        quantity, result = lines.quantity.amount, _QUANTITY._replace(unit=str(lines.quantity.unit))
        if activity := lines.activity:
            first = working(activity.amount)
            called[activity.amount] = term = Term("A", "Activity", str(activity.unit))
            if not isinstance(working(quantity).shape, Formula):
                del called[activity.amount]
            elif isinstance(first.shape, Formula):
                yield _Step(0, term, first, lines)
        if isinstance((second := working(quantity)).shape, Formula):
            yield _Step(1, result, second, lines)
        called |= {quantity: _QUANTITY, rate.value: _FACTOR}
    last = working(lines.amount)
    if isinstance(last.shape, Formula) and last.shape != _GENERAL.shape:
        is_memo = lines.account == "memo"
        yield _Step(2, Term("X", "Memo, outside the total") if is_memo else _EMISSIONS, last, lines)


def _tonnes(steps: Iterable[_Step]) -> float:
    return sum(float(abs(step.lines.amount.value).sum()) for step in steps)


def _columns(lines: Lines) -> dict[Expr, Term]:
    """Call a parameter by the column that it stands in, so that like rows share an equation."""
    rows, called = lines.rows, {}
    for column in rows.table.columns.values():
        if column.parameters is not None and (name := column.parameters[rows.positions[0]]):
            value, field = rows.parameter(name)[0], column.field
            unit = "fraction" if field.spec.get("x-share") else field.unit
            called[value] = term_of(Named(field.title, value, unit or term_of(value).unit))
    return called


def _foreign(report: Report, table: Table) -> dict[object, str]:
    """Return the other sheets of activities, by their names and by the parameters they use."""
    found: dict[object, str] = {}
    for lines in report.lines:
        if (sheet := lines.rows.table.sheet) != table.sheet:
            for key in (sheet, *_columns(lines)):
                found.setdefault(key, sheet)
    return found


def _borrowed(
    lines: Lines, foreign: Mapping[object, str], own: Mapping[Expr, Term], settings: str
) -> dict[Expr, Term]:
    """Name the parts of an equation that are another sheet's rows, such as a mass to be carried."""
    sheets: dict[Expr, set[str | None]] = {}
    for node in walk([lines.amount], stop=Total):
        sheets[node] = set().union(*(sheets.get(operand, ()) for operand in node.operands))
        if isinstance(node, Input):
            sheet = node.origin.sheet if isinstance(node.origin, Cells) else None
            other = None if node in own else foreign.get(node) or foreign.get(sheet)
            sheets[node] = set() if sheet == settings else {other}
        elif isinstance(node, Constant) and (node.value < 0).any():
            sheets[node] = {None}  # A credit keeps its sign in sight.
    return {
        node: Term("M", f"Quantity from {sheet}")
        for node, found in sheets.items()
        if len(found) == 1 and (sheet := next(iter(found)))
    }


def _which_lines(steps: Sequence[_Step], every: Sequence[Lines], table: Table) -> str:
    """Say which lines take an equation, by what sets them apart from the sheet's others."""

    def numbers(blocks: Iterable[Lines]) -> list[int]:
        return sorted({n for lines in blocks for n in table.rows[lines.rows.positions].tolist()})

    own = [step.lines for step in steps]
    parts, told = dict.fromkeys(lines.part for lines in own), []
    if parts.keys() != {lines.part for lines in every}:
        # "Main engine, on site" and "auxiliary engine, on site" are both "on site".
        first, *others = (part.split(", ") for part in parts)
        shared = ", ".join(piece for piece in first if all(piece in other for other in others))
        told = [shared] if shared else [*filter(None, parts)]
        told[_MOST_PARTS:] = ["others"] if len(told) > _MOST_PARTS else []
    if (rows := numbers(own)) != numbers(x for x in every if x.part in parts or not told):
        told.append(row_ranges(rows, most=4))
    return f" ({'; '.join(told)})" if told else ""
