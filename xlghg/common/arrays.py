"""Sorting a column's entries into those that are alike.

pandas could do this, but importing it takes a third of the time of a small workbook's run.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Item = TypeVar("Item")
Key = TypeVar("Key")
Positions = NDArray[np.intp]
EQUAL_WITHIN = 1e-9


def distinct(values: Sequence[Hashable] | NDArray[Any]) -> tuple[list[Any], NDArray[np.intp]]:
    """Return the different values in order of appearance, and which of them each entry is."""
    if isinstance(values, np.ndarray) and values.dtype != object:
        return _distinct_numbers(values)
    entries = values.tolist() if isinstance(values, np.ndarray) else values
    codes = {value: code for code, value in enumerate(dict.fromkeys(entries))}
    if len(codes) == 1:
        return list(codes), np.zeros(len(entries), np.intp)
    return list(codes), np.fromiter(map(codes.__getitem__, entries), np.intp, len(entries))


def _distinct_numbers(values: NDArray[Any]) -> tuple[list[Any], NDArray[np.intp]]:
    if (values == values[:1]).all():
        return values[:1].tolist(), np.zeros(len(values), np.intp)
    different, firsts, codes = np.unique(values, return_index=True, return_inverse=True)
    order = np.argsort(firsts)
    return different[order].tolist(), np.argsort(order)[codes]


def combinations(columns: Sequence[NDArray[Any]]) -> NDArray[np.intp]:
    """Number the rows in order of appearance. Those alike in every column share a number."""
    numbers, count = np.zeros(len(columns[0]), np.intp), 1
    for column in columns:
        different, codes = distinct(column)
        if count * len(different) > np.iinfo(np.intp).max:
            found, numbers = distinct(numbers)
            count = len(found)
        numbers, count = numbers * len(different) + codes, count * len(different)
    return distinct(numbers)[1]


def first_peak(values: Sequence[float] | NDArray[np.float64]) -> int:
    """Return the position of the first value that is the greatest, but for rounding."""
    most = np.nanmax(values)
    return int(np.argmax(np.asarray(values) >= most - EQUAL_WITHIN * abs(most)))


def grouped(positions: NDArray[np.intp], keys: NDArray[Any]) -> list[NDArray[np.intp]]:
    """Split positions by their keys, lowest key first."""
    order = np.argsort(keys, kind="stable")
    return np.split(positions[order], np.flatnonzero(np.diff(keys[order])) + 1) if len(keys) else []


def group_by(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    """Return the items that share each key, with keys and items in order of appearance."""
    groups: dict[Key, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def shown_and_rest(items: list[Item], most: int) -> tuple[list[Item], list[Item]]:
    """Split a ranked list for a table that ends in "Other". That row never stands for one item."""
    return (items, []) if len(items) <= most + 1 else (items[:most], items[most:])
