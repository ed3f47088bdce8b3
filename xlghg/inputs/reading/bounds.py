"""What a schema allows, as jsonschema judges it, and the range that it finds plausible.

jsonschema takes some microseconds a value, and longer to import than a small workbook takes to
read. So it is asked only about the values that are in doubt, and about each of those once.
"""

from collections.abc import Collection, Iterator
from functools import cache
from itertools import filterfalse
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from xlghg.inputs.reading.findings import Mask, quoted
from xlghg.inputs.schemas import Field, Schema

if TYPE_CHECKING:
    from jsonschema.protocols import Validator

_BOUNDS = {
    "minimum": ("at least", np.less),
    "exclusiveMinimum": ("more than", np.less_equal),
    "maximum": ("at most", np.greater),
    "exclusiveMaximum": ("less than", np.greater_equal),
}
"""Each kind of bound in words, and the comparison that puts a number in doubt."""
_SETTLED = {"title", "description", "examples", "default", "format", "type", "enum"}
"""The keywords that say nothing against a cell once it has been read as its type or choice."""


@cache
def further_rules(field: Field) -> tuple[str, ...]:
    """Return a column's rules beyond its type, its choices and its bounds, such as "pattern"."""
    keys = field.spec.keys() - _SETTLED - _BOUNDS.keys()
    return tuple(sorted(key for key in keys if not key.startswith("x-")))


def breach(field: Field, value: str | float | bool) -> tuple[str, str] | None:
    """Return the cause and the fix, if a value breaks one of its column's further rules."""
    rules = further_rules(field)
    if not rules or (error := next(_validator(field, rules).iter_errors(value), None)) is None:
        return None
    shown = quoted(value) if isinstance(value, str) else f"{value:.10g}"
    rule = f"{error.validator} {error.validator_value}"
    fix = field.spec.get("description", "Correct it.")
    return f"{shown} does not meet the rule of this column, {rule}.", fix


def irregular(field: Field, sizes: NDArray[np.float64]) -> Mask:
    """Return which numbers break a further rule, such as "multipleOf"."""
    rules = further_rules(field)
    return _rejected(field, rules, sizes, in_doubt=~np.isnan(sizes) & bool(rules))


def out_of_bounds(field: Field, sizes: NDArray[np.float64]) -> Mask:
    """Return which of these numbers, in the field's unit, its schema's bounds reject."""
    in_doubt = np.zeros(len(sizes), dtype=bool)
    for key, (_, is_beyond) in _BOUNDS.items():
        if key in field.spec:
            in_doubt |= is_beyond(sizes, field.spec[key])
    return _rejected(field, tuple(_BOUNDS), sizes, in_doubt)


def lacking(schema: Schema, filled: Collection[str]) -> Iterator[str]:
    """Yield the columns that a row needs as well, given those that it has."""
    if "dependentRequired" not in schema.spec and set(schema.required) <= set(filled):
        return
    validator = _validator(schema, ("required", "dependentRequired"))
    for error in validator.iter_errors(dict.fromkeys(filled)):
        rule: Any = error.validator_value
        needs = [rule] if error.validator == "required" else [rule[k] for k in rule if k in filled]
        yield from (key for keys in needs for key in keys if key not in filled)


def implausible(field: Field, sizes: NDArray[np.float64]) -> Mask:
    low, high = field.spec.get("x-plausible", (-np.inf, np.inf))
    # A zero that the bounds allow says "none", which is no slip of a unit.
    return np.asarray(((sizes < low) | (sizes > high)) & (sizes != 0))


def bounds_words(field: Field, shown: str, size: float) -> tuple[str, str]:
    spec = field.spec
    low = spec.get("minimum", spec.get("exclusiveMinimum"))
    high = spec.get("maximum", spec.get("exclusiveMaximum"))
    rule = " and ".join(f"{_BOUNDS[key][0]} {spec[key]}" for key in _BOUNDS if key in spec)
    if low is not None and high is not None and size not in (low, high):
        cause = f"{shown} is outside the range {low} to {_with_unit(field, high)}."
    else:
        cause = f"{shown} is not possible here."
    fix = f"Enter a number that is {_with_unit(field, rule)}."
    return cause, _per_cent(field, shown, size) or fix


def plausible_words(field: Field, shown: str, size: float) -> tuple[str, str]:
    low, high = field.spec["x-plausible"]
    if field.spec.get("x-share"):
        low, high = f"{low:.0%}", f"{high:.0%}"
    cause = f"{shown} is outside the usual range, {low} to {_with_unit(field, high)}."
    return cause, _per_cent(field, shown, size) or "Check the number and its unit."


def _per_cent(field: Field, shown: str, size: float) -> str | None:
    if field.spec.get("x-share") and 1 < size <= 100 and "%" not in shown:
        return f"If you mean {size:g} per cent, enter {size / 100:g} or {size:g}%."
    return None


def _with_unit(field: Field, amount: object) -> str:
    return f"{amount} {field.unit}" if field.unit else str(amount)


def _rejected(
    field: Field, rules: tuple[str, ...], sizes: NDArray[np.float64], in_doubt: Mask
) -> Mask:
    """Return which of the numbers in doubt break these rules."""
    if not in_doubt.any():
        return in_doubt
    different = set(sizes[in_doubt].tolist())
    return np.isin(sizes, list(filterfalse(_validator(field, rules).is_valid, different)))


@cache
def _validator(of: Field | Schema, rules: tuple[str, ...]) -> "Validator":
    from jsonschema import Draft202012Validator

    return Draft202012Validator({key: of.spec[key] for key in rules if key in of.spec})
