"""When two cells count as the same, and how a cell is shown in a sentence."""

import math
from datetime import date, time, timedelta

from xlghg.excel.grid import Unreadable

_LONGEST = 60


def same(first: object, second: object, tolerance: float) -> bool:
    """Whether two values differ by no more than saving in another program makes them."""
    if isinstance(first, bool) or isinstance(second, bool):
        return first is second
    if isinstance(first, int | float) and isinstance(second, int | float):
        return math.isclose(first, second, rel_tol=tolerance)
    if isinstance(first, str) and isinstance(second, str):
        return first == second or _visible(first) == _visible(second)
    return first == second


def shown(value: object, digits: int = 15) -> str:
    match value:
        case None | "":
            return "blank"
        case bool():
            return "yes" if value else "no"
        case int() | float():
            # A year has no comma.
            return f"{value:{',' if abs(value) >= 10_000 else ''}.{digits}g}"
        case Unreadable():
            return value.error or "a formula with no saved value"
        case date() | time() | timedelta():
            return str(value)
    return f'"{shortened(str(value))}"'


def shown_apart(first: object, second: object) -> tuple[str, str]:
    """Show two values, from near where they part if they are long texts."""
    if isinstance(first, str) and isinstance(second, str):
        pairs = enumerate(zip(first, second, strict=False))
        at = next((n for n, (a, b) in pairs if a != b), min(len(first), len(second)))
        if (start := at - _LONGEST // 2) > 0:
            return shown(f"…{first[start:]}"), shown(f"…{second[start:]}")
    return shown(first), shown(second)


def shortened(text: str) -> str:
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST - 1]}…"


def _visible(text: str) -> str:
    """Programs differ over line breaks and control characters."""
    return "".join(filter(str.isprintable, text))
