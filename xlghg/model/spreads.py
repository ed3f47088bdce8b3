"""Reading a row's Uncertainty, Distribution, Low, High and Data quality as a spread."""

import numpy as np

from xlghg.common.cited import Cited
from xlghg.common.names import fold
from xlghg.common.problems import listed
from xlghg.common.units import UnitError, unit
from xlghg.expression.nodes import Distribution, Numbers, Spread
from xlghg.library.factor import Factor
from xlghg.library.materials import published_range
from xlghg.model.row_problems import Mask
from xlghg.model.rows import Rows

_GRADES = {"very good": 1.0, "good": 1.05, "fair": 1.1, "poor": 1.2, "very poor": 1.5}
_PEDIGREE = (
    "Pedigree matrix, version 1, reliability scores 1 to 5, as in Brightway's pedigree_matrix "
    "(2012, MIT licence)"
)
_SYMMETRY = 0.05
"""How far, as a share of the range, a value may be from the middle of its bounds."""


def of_setting(row: Rows | None, settings: Rows, key: str | None, value: Numbers) -> Spread | None:
    """Return the spread that a setting's own row on the Project sheet gives it."""
    return _spread(row, value, settings.unit_text(key or ""), settings) if row else None


def of_rows(rows: Rows, key: str | None, value: Numbers, settings: Rows) -> Spread | None:
    """Return the spread of one column's numbers, or with no key that of the whole row.

    Low and High bound one column. Uncertainty is of the whole row where the row is an activity,
    and else of its value.
    """
    if rows.has("low") or rows.has("high"):
        applies = key is not None and key == bounded_column(rows)
    else:
        # An allowance's goes on its share, so that the totals which hold it follow each draw.
        is_activity = "times" in rows.table.schema.fields and rows.table.schema.key != "allowances"
        applies = key == (None if is_activity else _main_column(rows))
    return _spread(rows, value, key and rows.unit_text(key), settings) if applies else None


def of_published(figure: Cited, settings: Rows) -> Spread | None:
    """Return how far the published figures for a library material differ, if that is asked for."""
    if not (isinstance(figure, Factor) and settings.get("uncertainty_from_published_ranges")):
        return None
    if (found := published_range(figure)) is None:
        if figure.kind == "material":
            cause = f'"{figure.name}" has no published range, so it is not drawn.'
            settings.report("note", "uncertainty_from_published_ranges", cause)
        return None
    shown = f"{found.low:.3g} to {found.high:.3g} {figure.unit}"
    settings.assume(f"Range of {figure.name}: triangular", shown, found.source)
    return Spread("triangular", np.float64(found.low), np.float64(found.high))


def bounded_column(rows: Rows) -> str | None:
    """Return the column that Low and High bound, if it holds a number of its own."""
    columns = rows.table.columns
    numbers = {
        fold(name): key
        for key, column in columns.items()
        if column.field.kind == "number" and rows.has(key) and key not in ("low", "high")
        if not np.isnan(column.values[rows.positions[0]])
        for name in (column.field.title, column.field.header)
    }
    if rows.has("range_of"):
        key = numbers.get(fold(rows.get("range_of")))
    else:
        key = _main_column(rows) if _main_column(rows) in numbers.values() else None
    if key is None:
        titles = dict.fromkeys(columns[key].field.title for key in numbers.values())
        rows.report(
            "error",
            "range_of" if rows.has("range_of") else "low",
            "Low and High do not lead to a number that is entered on this row.",
            f'Under "Range of", enter {listed(titles or ["a column"])}. '
            "A parameter takes its bounds on the Parameters sheet.",
        )
    return key


def _main_column(rows: Rows) -> str:
    key = str(rows.table.schema.spec.get("x-quantity", "value"))
    return "value" if rows.has("value") and not rows.has(key) else key


def _spread(rows: Rows, value: Numbers, value_unit: str | None, settings: Rows) -> Spread | None:
    if rows.has("low") or rows.has("high"):
        return _between_bounds(rows, value, value_unit)
    distribution: Distribution = rows.get("distribution") or "normal"
    if rows.has("uncertainty"):
        share = rows.number("uncertainty").value
        share = np.broadcast_to(share, np.shape(value)).copy()[()]
    elif (grade := _graded(rows, settings)) is not None:
        share, distribution = np.float64(grade), "lognormal"
    else:
        if rows.has("distribution"):
            cause = "A distribution is named, but not how wide it is."
            rows.report("error", "distribution", cause, "Enter Uncertainty, or Low and High.")
        return None
    if distribution == "lognormal":
        ends = value / (1 + share), value * (1 + share)
    else:
        ends = value * (1 - share), value * (1 + share)
        rows.report(
            "error",
            "uncertainty",
            f"With a {distribution} distribution, more than 100% would change the sign.",
            "If you mean a percentage, add the % sign. For a wide range, choose lognormal.",
            where=share > 1,
        )
    cells = rows.cells("uncertainty") if rows.has("uncertainty") else None
    return Spread(distribution, np.minimum(*ends), np.maximum(*ends), cells)


def _graded(rows: Rows, settings: Rows) -> float | None:
    """Return the uncertainty that a row's Data quality stands for, if that is asked for."""
    if not (rows.has("data_quality") and settings.get("uncertainty_from_data_quality")):
        return None
    grade = fold(rows.get("data_quality"))
    grade = dict(zip("12345", _GRADES, strict=True)).get(grade, grade)
    if grade not in _GRADES:
        cause = f'"{rows.get("data_quality")}" is not a grade that has a default uncertainty.'
        rows.report("error", "data_quality", cause, f"Enter {listed(_GRADES)}, or 1 to 5.")
        return None
    rows.assume(f"Data quality {grade}: lognormal, times or over", _GRADES[grade], _PEDIGREE)
    return _GRADES[grade] - 1


def _between_bounds(rows: Rows, value: Numbers, value_unit: str | None) -> Spread | None:
    def fail(key: str, cause: str, fix: str, where: Mask = True) -> bool:
        rows.report("error", key, cause, fix, where=where)
        return bool(np.any(where))

    if rows.has("uncertainty"):
        fail("uncertainty", "Uncertainty is given as well as Low and High.", "Keep one of them.")
        return None
    if not (rows.has("low") and rows.has("high")):
        fail("high" if rows.has("low") else "low", "Only one bound is given.", "Enter both.")
        return None
    try:
        low, high = (_bound(rows, key, value_unit) for key in ("low", "high"))
    except UnitError as error:
        fail("low", error.cause, "Give Low and High in the unit of the number that they bound.")
        return None
    distribution: Distribution = rows.get("distribution") or "triangular"
    swap = "Swap them. Of two negative numbers, the one further from zero is Low."
    if fail("low", "Low is above High.", swap, low > high):
        return None
    outside = (value < low) | (value > high)
    if fail("low", "The value is not between Low and High.", "Correct one of them.", outside):
        return None
    other = "Choose triangular, or move the bounds."
    if distribution == "normal":
        skew = np.abs(low + high - 2 * value) > 2 * _SYMMETRY * (high - low)
        fail("distribution", "A normal distribution has its value midway.", other, skew)
    elif distribution == "lognormal":
        spans_zero = (low * high <= 0) & (low != high)
        if fail("low", "A lognormal distribution cannot reach zero.", other, spans_zero):
            return None
        with np.errstate(all="ignore"):
            skew = abs(np.log(low * high / value**2)) > 2 * _SYMMETRY * abs(np.log(high / low))
        cause = "A lognormal distribution has High as many times its value as that is of Low."
        fail("distribution", cause, other, skew)
    return Spread(distribution, low, high, is_typed=True)


def _bound(rows: Rows, key: str, value_unit: str | None) -> Numbers:
    bound, own_unit = rows.entered(key).value, rows.unit_text(key)
    if not own_unit or own_unit == value_unit:
        return bound
    bounded = rows.table.schema.fields.get(bounded_column(rows) or "")
    target = value_unit or (bounded and bounded.unit) or "fraction"
    return bound * unit(own_unit).to(unit(target))
