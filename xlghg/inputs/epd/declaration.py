"""What an environmental product declaration (EPD) says, whatever file it came in."""

import math
import re
from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from xlghg.common.limits import LARGEST_NUMBER

PARTS: Mapping[str, tuple[str, ...]] = {
    "A1-A3": ("A1", "A2", "A3"),
    "C1-C4": ("C1", "C2", "C3", "C4"),
}
"""The modules that may be declared as one figure, or apart."""
MODULES = (
    *("A1-A3", *PARTS["A1-A3"], "A4", "A5"),
    *("B1", "B2", "B3", "B4", "B5", "B6", "B7"),
    *("C1-C4", *PARTS["C1-C4"], "D"),
)
NOT_DECLARED = ("ND", "MND", "MNR", "MNA", "INA", "NR", "N/A", "NA", "not declared", "-")
"""What EPDs print in place of a figure. None of them means zero."""

_SPELLINGS = {module.replace("-", ""): module for module in MODULES} | {"A1A2A3": "A1-A3"}


class DeclarationError(ValueError):
    """Why a file cannot be used, in words that follow its name."""


class Amount(NamedTuple):
    """The global warming potential of one module, in kg CO2e for the declared quantity."""

    module: str
    value: float
    scenario: str | None = None
    """Amounts of one module under different scenarios are alternatives, never a sum."""


class Declaration(NamedTuple):
    product: str
    indicator: str
    """Which global warming potential the amounts are, such as "GWP-total, EF 3.1"."""
    amounts: Sequence[Amount]
    """A module that is not declared has none."""
    quantity: float | None = None
    """How many of `unit` the amounts are for; None where the file does not say."""
    unit: str | None = None
    mass_kg: float | None = None
    """Of the declared quantity."""
    default_scenarios: Sequence[str] = ()
    owner: str = ""
    registration: str = ""
    licence: str = ""
    year: int | None = None
    valid_until: date | None = None


def module_named(text: str) -> str | None:
    """Return a module's usual name, given one such as "a1a3" or "A1A2A3"."""
    return _SPELLINGS.get(re.sub(r"[\W_]", "", text).upper())


def number(value: object) -> float | None:
    """Return a file's figure, or None where it is not declared."""
    text = "" if value is None else str(value).strip()
    if not text or text.casefold() in map(str.casefold, (*NOT_DECLARED, "NaN")):
        return None
    try:
        found = float(text)
    except ValueError:
        found = math.inf
    if abs(found) > LARGEST_NUMBER:
        raise DeclarationError(f'holds "{text[:30]}" where a number should be')
    return found


def amount(module: str, value: object, scenario: str | None = None) -> list[Amount]:
    """Return a module's amount, or nothing if it is not declared."""
    if (found := number(value)) is None:
        return []
    if (name := module_named(module)) is None:
        raise DeclarationError(f'has a figure for "{module[:30]}", which is no module of EN 15804')
    return [Amount(name, found, scenario or None)]


def day(text: object) -> date | None:
    """Return the day of an ISO date or time. A bare year lasts until its end."""
    if not text:
        return None
    written = str(text).strip()
    return date(int(written), 12, 31) if len(written) == 4 else date.fromisoformat(written[:10])
