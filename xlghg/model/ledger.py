"""The one ledger that every total, table and chart is drawn from."""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from xlghg.common.arrays import distinct
from xlghg.common.names import fold
from xlghg.common.varying import Varying
from xlghg.expression import Constant, Expr, greater, where
from xlghg.expression.nodes import Array, Selection, Shares, Stack, Total
from xlghg.model.lines import Lines, Zones
from xlghg.model.modules import stage_of
from xlghg.model.row_dates import Given
from xlghg.model.timing import Spans, overlap

if TYPE_CHECKING:
    from pandas import DataFrame

_GROUPS = ("component", "area", "site", "department")
_LABELS = (*_GROUPS, "data_quality", "source", "notes")
_NUMBERS: dict[str, Callable[[Lines], Expr | None]] = {
    "activity": lambda lines: lines.activity.amount if lines.activity else None,
    "quantity": lambda lines: lines.quantity.amount,
    "factor_value": lambda lines: lines.factor_value,
    "pathway_level": lambda lines: lines.level,
    "amount": lambda lines: lines.amount,
    "federal_share": lambda lines: lines.zones and lines.zones.federal,
    "state_share": lambda lines: lines.zones and lines.zones.state,
    "within_25nm_share": lambda lines: lines.zones and lines.zones.within_25nm,
}
_SHARED: dict[str, Callable[[Lines], Any]] = {
    "sheet": lambda lines: lines.rows.table.sheet,
    "kind": lambda lines: lines.rows.table.schema.key,
    "part": lambda lines: lines.part or None,
    "activity_unit": lambda lines: lines.activity and str(lines.activity.unit),
    "unit": lambda lines: str(lines.quantity.unit),
    "factor": lambda lines: lines.rate and lines.rate.factor.name,
    "factor_unit": lambda lines: lines.rate and lines.rate.unit_text,
    "substance": lambda lines: lines.substance,
    "account": lambda lines: lines.account,
    "stage": lambda lines: stage_of(lines.tags["module"]),
    "year": lambda lines: _years(lines),
    "timing": lambda lines: spans.groups if (spans := _spans(lines)) else lines.timing,
    "pathway": lambda lines: lines.pathway,
    "evidence": lambda lines: "assumed" if lines.is_assumed else "calculated",
    "confidential": lambda lines: bool(lines.rows.get("confidential")),
}
TRUE_SITE, TRUE_FACTOR = "true site", "true factor"
"""What a calculation goes by, where a public document has put "Confidential" for a name."""
_BEFORE_PATHWAYS = " before pathways"
COLUMNS = (
    *("sheet", "row", "description", "part", "activity", "activity_unit", "quantity", "unit"),
    *("factor", "factor_value", "factor_unit", "substance", "amount", "tco2e", "account"),
    *("module", "stage", "scope", "category", "component", "area", "site", "department", "year"),
    *("heading", "habitat", "soil", "scope_2"),
    *("evidence", "confidential", "data_quality", "source", "notes"),
    *(f"{zone}_share" for zone in Zones._fields),
    *("start", "end", "pathway_level"),
)


class Ledger:
    """Lines in the order of the workbook's rows, then the allowances, which depend on them.

    Its columns are those of COLUMNS, "kind" (the schema's key), and any tag that a source sets.
    `evidence` is "calculated", "assumed", "reported" or "allowance". `start` and `end` are a row's
    own dates, where it gives more than a Year. `timing` and `pathway` say how a line is divided
    among the years; where `timing` is a Clock, `from` and `to` are its span on that clock.
    """

    def __init__(
        self,
        calculated: Sequence[Lines],
        allowances: Sequence[Lines] = (),
        base: "Ledger | None" = None,
    ) -> None:
        self.calculated, self.blocks = calculated, [*calculated, *allowances]
        self._base = base
        self._stacks: dict[str, tuple[Stack, Stack]] = {}
        self._sizes = np.array([len(lines.rows) for lines in self.blocks], dtype=np.intp)
        self._columns: dict[str, NDArray[Any]] = {}
        self._codes: dict[str, tuple[NDArray[np.intp], list[Any]]] = {}
        block = np.repeat(np.arange(len(self.blocks)), self._sizes)
        sheets = [(lines.rows.table.sheet, lines.rows.table.schema) for lines in self.blocks]
        rank = {sheet: position for position, sheet in enumerate(dict.fromkeys(sheets))}
        table = np.array([rank[sheet] for sheet in sheets], dtype=np.intp)
        rows = self._join(lambda lines: lines.rows.table.rows[lines.rows.positions], np.int64)
        self._order = np.lexsort((block, rows, table[block]))
        self._columns["row"] = rows[self._order]
        self.block: NDArray[np.intp] = block[self._order]
        """For each line, which of `blocks` it comes from."""
        self.offset: NDArray[np.intp] = (
            self._order - (self._sizes.cumsum() - self._sizes)[self.block]
        )
        """For each line, its position among that block's rows."""

    def __len__(self) -> int:
        return len(self.block)

    def with_allowances(self, allowances: Sequence[Lines]) -> "Ledger":
        return Ledger(self.calculated, allowances, self) if allowances else self

    def __getitem__(self, name: str) -> NDArray[Any]:
        """Return a column. A blank is NaN among numbers, and None among the rest."""
        if name not in self._columns:
            self._columns[name] = self._column(name)
        return self._columns[name]

    def add_column(self, name: str, values: NDArray[Any]) -> None:
        """Give the lines a tag that an analysis has worked out, so that totals can go by it."""
        self._columns[name] = values
        self._codes.pop(name, None)

    def codes(self, tag: str) -> tuple[NDArray[np.intp], list[Any]]:
        """Return a tag's distinct values, and for each line which of them it has."""
        if tag not in self._codes:
            values, codes = distinct(self[tag])
            blank_last = np.argsort([value is None for value in values], kind="stable")
            self._codes[tag] = np.argsort(blank_last)[codes], [values[n] for n in blank_last]
        return self._codes[tag]

    @property
    def years(self) -> list[int]:
        """The reporting years that any line is of, in order."""
        return sorted(filter(None, self.codes("year")[1]))

    def chosen(self, **criteria: Any) -> NDArray[np.bool_]:
        """Return which lines have, for each tag, the value given, or one of a collection."""
        mask = np.ones(len(self), dtype=bool)
        for tag, wanted in criteria.items():
            codes, values = self.codes(tag)
            choices = _choices(wanted)
            mask &= np.array([value in choices for value in values], dtype=bool)[codes]
        return mask

    def total(
        self, label: str, account: Any = "inventory", measure: str = "amount", **criteria: Any
    ) -> Total:
        """Return the tonnes on the lines that meet the criteria, as `chosen` takes them.

        The measure is the whole "amount", the part of it in one of the Zones, or the "quantity" of
        lines that share a unit.
        """
        criteria = {"account": account, **criteria}
        mask = np.empty(len(self), dtype=bool)
        mask[self._order] = self.chosen(**criteria)
        stacks = self.stacks(measure)
        masks = np.split(mask, [len(stacks[0].value)])
        choices = {tag: _choices(wanted) for tag, wanted in criteria.items()}
        selection = Selection(measure, choices, bool(masks[1].any()))
        unit = "t" if choices["account"] & {"air", "biogenic"} else "tCO2e"
        return Total(label, unit, dict(zip(stacks, masks, strict=True)), selection)

    def subtotal(
        self, label: str, unit: str, selection: Selection, lines: NDArray[np.intp]
    ) -> Total:
        """Return a total of few lines, which the caller has found to be those of a selection."""
        shares = np.ones(len(lines))
        if selection.window:
            starts, ends = self["from"][lines], self["to"][lines]
            shares = overlap(starts, ends, *selection.window) / (ends - starts)
        at, shares = self._order[lines[shares > 0]], shares[shares > 0]
        order, start, parts = np.argsort(at), 0, {}
        for stack in self.stacks(selection.measure):
            own = order[(at[order] >= start) & (at[order] < start + len(stack.value))]
            parts[stack] = Shares(at[own] - start, shares[own], len(stack.value))
            start += len(stack.value)
        return Total(label, unit, parts, selection._replace(with_allowances=bool(len(own))))

    def are_split(self, chosen: NDArray[np.bool_]) -> bool:
        """Whether each of some lines is only a part of a row that crosses a year's end."""
        blocks = (self.blocks[block] for block in np.unique(self.block[chosen]).tolist())
        return all(np.all(lines.rows.portion.value < 1) for lines in blocks)

    def lines_of(self, total: Total) -> NDArray[np.intp]:
        """Return the lines that count in a total, in order."""
        calculated, allowances = self.stacks(total.selection.measure)
        found = [np.empty(0, np.intp)]
        for stack, taken in total.parts.items():
            at = taken.positions if isinstance(taken, Shares) else np.flatnonzero(taken)
            found.append(at + len(calculated.value) if stack is allowances else at)
        return np.sort(self._line_at[np.concatenate(found)])

    @cached_property
    def _line_at(self) -> NDArray[np.intp]:
        return np.argsort(self._order)

    def stacks(self, measure: str = "amount") -> tuple[Stack, Stack]:
        """Return a measure of the calculated blocks, and of the allowances."""
        if measure not in self._stacks:
            base = self._base
            first = base.stacks(measure)[0] if base else _stack(self.calculated, measure)
            self._stacks[measure] = first, _stack(self.blocks[len(self.calculated) :], measure)
        return self._stacks[measure]

    def measured(self, measure: str) -> Array:
        """Return a measure of each line."""
        return np.concatenate([stack.value for stack in self.stacks(measure)])[self._order]

    def sums(self, tag: str, account: Any = "inventory", **criteria: Any) -> dict[Any, float]:
        """Return the tonnes for each value of a tag that the chosen lines have."""
        codes, values = self.codes(tag)
        mask = self.chosen(account=account, **criteria)
        sums = np.bincount(codes[mask], self["amount"][mask], len(values))
        return {values[code]: float(sums[code]) for code in np.unique(codes[mask]).tolist()}

    @cached_property
    def frame(self) -> "DataFrame":
        from pandas import DataFrame

        frame = DataFrame({name: self[name] for name in COLUMNS})
        for end in ("start", "end"):
            # As text, a date can be written to JSON as it stands.
            frame[end] = np.where(np.isnat(self[end]), np.array(None), self[end].astype(str))
        return frame.astype({"scope": "Int64", "year": "Int64", "confidential": bool})

    def _column(self, name: str) -> NDArray[Any]:
        if name in (TRUE_SITE, TRUE_FACTOR):
            return self[name.removeprefix("true ")]
        if name == "tco2e":
            return np.where(self.chosen(account="inventory"), self["amount"], np.nan)
        if name in ("from", "to"):
            return self._join(lambda lines: _moments(lines, name), np.float64)[self._order]
        if name in ("start", "end"):
            return self._join(lambda lines: _days(lines, name), "datetime64[D]")[self._order]
        if name in _NUMBERS:
            column = self._join(lambda lines: _value(_NUMBERS[name](lines)), np.float64)
            return column[self._order]
        column = self._join(lambda lines: _tag(lines, name), object)[self._order]
        return _one_spelling(column) if name in _GROUPS else column

    def _join(self, of: Callable[[Lines], Any], dtype: type | str) -> NDArray[Any]:
        column, start = np.empty(self._sizes.sum(), dtype=dtype), 0
        for lines, size in zip(self.blocks, self._sizes.tolist(), strict=True):
            column[start : start + size] = of(lines)
            start += size
        return column


def before_pathways(measure: str) -> str:
    """Return the measure that another would be if each factor kept its own value."""
    return measure + _BEFORE_PATHWAYS


def _stack(blocks: Sequence[Lines], measure: str) -> Stack:
    zone = measure.removesuffix(_BEFORE_PATHWAYS)

    def of(lines: Lines) -> Expr:
        if measure == "quantity":
            return lines.quantity.amount
        amount = lines.amount
        if zone != "amount":
            amount *= getattr(lines.zones, zone) if lines.zones else Constant(0)
        level = None if zone == measure else lines.level
        # Where the mean is nil, so is every year of the pathway that the line reaches.
        return where(greater(level, 0), amount / level, 0) if level else amount

    return Stack([of(lines) for lines in blocks], [len(lines.rows) for lines in blocks])


def _spans(lines: Lines) -> Spans | None:
    return timing if isinstance(timing := lines.timing, Spans) else None


def _years(lines: Lines) -> Any:
    years = lines.rows.when.years
    return None if years is None else np.where(years > 0, years.astype(object), np.array(None))


def _moments(lines: Lines, end: str) -> Any:
    spans = _spans(lines)
    return np.nan if spans is None else spans.starts if end == "from" else spans.ends


def _days(lines: Lines, end: str) -> Any:
    when = lines.rows.when
    if when.given < Given.DATE or lines.timing is not when.timing or when.first is None:
        return np.datetime64("NaT")
    return when.first if end == "start" else when.last


def _choices(wanted: Any) -> frozenset[Any]:
    several = isinstance(wanted, Collection) and not isinstance(wanted, str)
    return frozenset(wanted if several else [wanted])


def _value(expression: Expr | None) -> Any:
    return np.nan if expression is None else expression.value


def _tag(lines: Lines, name: str) -> Any:
    if name in lines.tags or name in _SHARED:
        tag = lines.tags[name] if name in lines.tags else _SHARED[name](lines)
        return tag.each if isinstance(tag, Varying) else tag
    if name == "description":
        keys = lines.rows.table.schema.spec.get("x-describe", ())
        texts = [labels.tolist() for key in keys if (labels := lines.rows.labels(key)) is not None]
        joined = [": ".join(filter(None, parts)) or None for parts in zip(*texts, strict=True)]
        return joined or None
    return lines.rows.labels(name) if name in _LABELS else None


def _one_spelling(labels: NDArray[Any]) -> NDArray[Any]:
    """Give "Onshore" and "onshore " the spelling that comes first, so that they total together."""
    different, codes = distinct(labels)
    first: dict[str, str] = {}
    spellings = [label and first.setdefault(fold(label), label) for label in different]
    return np.array(spellings, dtype=object)[codes]
