"""Columns of numbers, with their units and the parameters that may stand in for them."""

from collections.abc import Callable
from datetime import date
from functools import partial
from itertools import repeat
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlghg.common.arrays import distinct
from xlghg.common.limits import LARGEST_NUMBER
from xlghg.common.names import closest, fold
from xlghg.common.problems import listed
from xlghg.excel.grid import Value
from xlghg.inputs.reading.bounds import (
    bounds_words,
    breach,
    implausible,
    irregular,
    out_of_bounds,
    plausible_words,
)
from xlghg.inputs.reading.cells import (
    Cells,
    Context,
    Parameter,
    convert_distinct,
    refuse_unreadable,
    text_of,
)
from xlghg.inputs.reading.findings import CellError, Findings, Mask, quoted
from xlghg.inputs.reading.measures import Measure, agreed, is_per_cent, measure
from xlghg.inputs.reading.numbers import NotANumberError, number_in, parse_number
from xlghg.inputs.schemas import Field
from xlghg.inputs.table import Column


class _Entry(NamedTuple):
    """What a cell that is not a plain number says."""

    value: float = np.nan
    unit: str | None = None
    parameter: Parameter | None = None
    doubtful: bool = False


def read_quantities(cells: Cells, context: Context, findings: Findings) -> tuple[Column, Mask]:
    """Return the column, and which of its cells are blank."""
    raw = np.fromiter(cells.values, object, len(cells.values))
    live = np.fromiter(map(isinstance, cells.values, repeat(float)), bool, len(raw))
    others = np.where(live, np.array("", dtype=object), raw).tolist()
    entry = partial(_entry, cells.field, context)
    entries, codes, bad = convert_distinct(others, entry, _Entry(), cells.place, findings)
    values = np.array([entry.value for entry in entries], dtype=float)[codes]
    values[live] = raw[live]
    named = np.array([entry.parameter is not None for entry in entries], dtype=bool)[codes]
    given = named | ~np.isnan(values)
    blank = ~given & ~bad

    different, which = distinct([entry.unit for entry in entries])
    typed_units = different, which[codes]
    measures, kinds, unmeasured = _measures(cells, typed_units, live, given, context, findings)
    rescale = np.array([measure.rescale for measure in measures], dtype=float)[kinds]
    to_field = np.array([measure.to_field for measure in measures], dtype=float)[kinds]
    units = np.array([measure.text for measure in measures], dtype=object)[kinds]
    values[unmeasured] = np.nan
    scaled = rescale != 1
    # Fifteen digits make "57%" the very number that 0.57 is.
    values[scaled] = [float(f"{value:.15g}") for value in (values * rescale)[scaled]]
    sizes = values * to_field
    if named.any():
        parameters = [entries[code].parameter for code in codes.tolist()]
        sizes[named] = _parameter_sizes(cells, parameters, to_field, context, findings)[named]
    names = np.array([e.parameter and e.parameter.name for e in entries], dtype=object)[codes]

    def shown(position: int) -> str:
        if named[position]:
            return f'"{names[position]}", which is {sizes[position]:g},'
        return f"{values[position]:.10g} {units[position] or ''}".strip().replace(" %", "%")

    rejected = _check_sizes(cells, sizes, shown, findings)
    uses_comma = context.decimal_marks == {","}
    findings.report(
        "note" if context.decimal_marks == {"."} else "warning",
        np.array([entry.doubtful for entry in entries], dtype=bool)[codes],
        cells.place,
        lambda at: (
            f"The text {quoted(raw[at])} is read as {entries[codes[at]].value:.15g}, taking the "
            f"decimal mark to be a {'comma' if uses_comma else 'point'}. With the other, it is "
            f"{parse_number(raw[at], frozenset('.' if uses_comma else ',')).value:.15g}.",
            "Type it again as a number to remove the doubt.",
        ),
    )
    _check_percentages(cells, values, (units == "%") & live, findings)
    rejected |= _check_marked_text(cells, context, findings)
    if cells.derived is not None:
        live &= ~cells.derived
    values[rejected], names[rejected | unmeasured] = np.nan, None
    live &= ~scaled & ~np.isnan(values)
    rejected |= unmeasured | bad
    return cells.column(values, units=units, live=live, parameters=names, rejected=rejected), blank


def _entry(field: Field, context: Context, value: Value) -> _Entry:
    refuse_unreadable(value)
    if not isinstance(value, str):
        raise CellError(
            f"The cell holds a {'date' if isinstance(value, date) else 'time'}, {text_of(value)}: "
            "Excel makes one of an entry such as 2-5, 1/2 or 1:30.",
            "Format the cell as General, and type the number again.",
        )
    if not (text := text_of(value)):
        return _Entry()
    if context.parameters and fold(text) in context.parameters:
        return _Entry(parameter=context.parameters[fold(text)])
    if field.key == "uncertainty":
        text = text.removeprefix("±").removeprefix("+/-")
    try:
        number = parse_number(text, context.decimal_marks)
    except NotANumberError as error:
        if near := closest(text, (parameter.name for parameter in context.parameters.values())):
            raise CellError(error.cause, f"Did you mean the parameter {listed(near)}?") from None
        raise
    return _Entry(number.value, number.unit, doubtful=number.doubtful)


def _measures(
    cells: Cells,
    typed_units: tuple[list[str | None], NDArray[np.intp]],
    live: Mask,
    given: Mask,
    context: Context,
    findings: Findings,
) -> tuple[list[Measure], NDArray[np.intp], Mask]:
    """Settle the unit of each row that has a number, as `convert_distinct` returns it."""
    field = cells.field
    in_cells, cell_codes = typed_units
    in_column, column_codes, spoilt = [""], np.zeros_like(cell_codes), np.zeros_like(live)
    if cells.units:
        beside = cells.units.values
        if not given.all():
            beside = np.where(given, np.array(beside, dtype=object), "").tolist()
        check, place = partial(_unit_cell, field, context), cells.units.place
        in_column, column_codes, spoilt = convert_distinct(beside, check, "", place, findings)
    percent = np.zeros_like(live) if cells.percent is None else cells.percent & live
    # Each different mix of these four is settled once.
    shape = (2, 2, len(in_cells) or 1, len(in_column) or 1)
    mixes = np.ravel_multi_index((given, percent, cell_codes, column_codes), shape)

    def settle(mix: int) -> Measure:
        is_given, shown_as_per_cent, cell_code, column_code = np.unravel_index(mix, shape)
        if not is_given:
            return Measure()
        typed = in_cells[cell_code]
        places = {"the cell": typed, "the Unit column": in_column[column_code]}
        # "1.2 GW" under "Capacity [MW]" is plain enough: that bracket is the template's own.
        if not typed or "x-unit-from" in field.spec:
            places["the header"] = cells.header_unit
        found = agreed(field, places, context.country)
        if shown_as_per_cent and (found.text == "%" or found.rescale == 0.01):
            return Measure()  # The cell that shows 75% holds 0.75 already.
        return Measure(rescale=0.01) if typed and is_per_cent(typed) else found

    measures, kinds, bad = convert_distinct(
        mixes.tolist(), settle, Measure(), cells.place, findings
    )
    return measures, kinds, bad | spoilt


def _unit_cell(field: Field, context: Context, value: Value) -> str:
    refuse_unreadable(value)
    measure(field, text_of(value), context.country)
    return text_of(value)


def _parameter_sizes(
    cells: Cells,
    parameters: list[Parameter | None],
    to_field: NDArray[np.float64],
    context: Context,
    findings: Findings,
) -> NDArray[np.float64]:
    """Return what each row's parameter comes to in the field's unit, for the bounds to hold."""
    field = cells.field

    def size(row: tuple[Parameter | None, float]) -> float:
        parameter, column_to_field = row
        if parameter is None:
            return np.nan
        if parameter.unit and (field.unit or field.spec.get("x-share")):
            return parameter.value * measure(field, parameter.unit, context.country).to_field
        return parameter.value * column_to_field

    rows = list(zip(parameters, to_field.tolist(), strict=True))
    sizes, codes, _ = convert_distinct(rows, size, np.nan, cells.place, findings)
    return np.array(sizes, dtype=float)[codes]


def _check_sizes(
    cells: Cells, sizes: NDArray[np.float64], shown: Callable[[int], str], findings: Findings
) -> Mask:
    """Report numbers that are impossible or unusual, and return the impossible."""
    field = cells.field
    huge = np.abs(sizes) > LARGEST_NUMBER
    outside = out_of_bounds(field, sizes) & ~huge
    findings.report(
        "error",
        huge,
        cells.place,
        lambda at: (f"{shown(at)} is too large to be a quantity.", "Check the number."),
    )
    findings.report(
        "error", outside, cells.place, lambda at: bounds_words(field, shown(at), sizes[at])
    )
    odd = irregular(field, sizes) & ~huge & ~outside
    findings.report("error", odd, cells.place, lambda at: breach(field, sizes[at]) or ("", ""))
    rejected: Mask = huge | outside | odd
    findings.report(
        "warning",
        implausible(field, sizes) & ~rejected,
        cells.place,
        lambda at: plausible_words(field, shown(at), sizes[at]),
    )
    return rejected


def _check_marked_text(cells: Cells, context: Context, findings: Findings) -> Mask:
    """Report text whose number takes in digits that are struck through, raised or lowered."""

    def number(text: str) -> float | None:
        found = number_in(text, context.decimal_marks)
        return found.value if found else None

    def words(at: int) -> tuple[str, str]:
        rest = cells.marked_text[int(cells.rows[at])].strip()
        other = f", where the rest is {quoted(rest)}" if rest else ""
        return (
            f"The cell reads {quoted(str(cells.values[at]))}, but part of that is struck through, "
            f"raised or lowered{other}.",
            "Type the number alone, and put the rest in Notes.",
        )

    spoilt = np.isin(cells.rows, list(cells.marked_text))
    for at in np.flatnonzero(spoilt).tolist():
        whole = number(text_of(cells.values[at]))
        spoilt[at] = whole not in (None, number(cells.marked_text[int(cells.rows[at])]))
    findings.report("error", spoilt, cells.place, words)
    return spoilt


def _check_percentages(
    cells: Cells, values: NDArray[np.float64], in_per_cent: Mask, findings: Findings
) -> None:
    """Report where a cell's format and its unit may disagree by a factor of 100."""
    small = in_per_cent & (values > 0) & (values <= 1)
    if cells.percent is None:
        findings.report(
            "error",
            small,
            cells.place,
            lambda at: (
                f"This could be {values[at]:g}% or {values[at] * 100:g}%: the unit is %, and "
                "the cell's format cannot be seen here.",
                "Take the % out of the header or the Unit column, and enter 0.75 or 75%.",
            ),
        )
        return
    usually_small = any(example < 0.02 for example in cells.field.spec.get("examples", ()))
    if not usually_small and not (values[in_per_cent] > 1).any():
        findings.report(
            "warning",
            small,
            cells.place,
            lambda at: (
                f"The unit is %, so this is read as {values[at]:g}%.",
                f"If you mean {values[at] * 100:g}%, enter {values[at] * 100:g}.",
            ),
        )
    if cells.field.unit:
        findings.report(
            "warning",
            cells.percent & ~np.isnan(values),
            cells.place,
            lambda at: (
                f"The cell shows {values[at] * 100:g}%, and is read as {values[at]:g}.",
                "Format it as General, and check the number.",
            ),
        )
