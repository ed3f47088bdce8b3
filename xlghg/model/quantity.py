"""An amount with its unit."""

import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from xlghg.common.units import Unit, unit
from xlghg.expression import Constant, Expr

_CURRENCIES = ("GBP", "USD", "EUR", "CAD", "AUD", "NOK", "DKK", "SEK", "CHF", "JPY", "CNY")


def currency_of(kind: Unit) -> str | None:
    """Return the currency of a unit such as "£" or "thousand GBP"; None if it is not money."""
    return next((currency for currency in _CURRENCIES if kind.fits(unit(currency))), None)


def converted(amount: Expr, old: Unit, new: Unit) -> Expr:
    """Convert, with the conversion in plain sight. Raises UnitError between two dimensions."""
    is_divisor, constant = _conversion(old, new)
    return amount / Constant(*constant) if is_divisor else amount * Constant(*constant)


@lru_cache(maxsize=1024)
def _conversion(old: Unit, new: Unit) -> tuple[bool, tuple[float, str]]:
    """Return whether to divide, and by what number in what unit: whichever is shorter to write."""
    ratio, inverse = old.to(new), new.to(old)
    written = np.format_float_positional
    if inverse > 1 and len(written(inverse)) <= len(written(ratio)):
        return True, (inverse, _per(old, new))
    return False, (ratio, _per(new, old))


def _per(above: Unit, below: Unit) -> str:
    singular = re.sub(r"(?<=[a-z]{2}[a-rt-z])s$", "", below.text)
    return f"{above} per {singular}" if above.dimension else ""


@dataclass(frozen=True)
class Quantity:
    amount: Expr
    unit: Unit

    @classmethod
    def of(cls, amount: Expr, unit_text: str) -> "Quantity":
        return cls(amount, unit(unit_text))

    def is_in(self, unit_text: str) -> bool:
        """Whether it is of the same kind as the given unit."""
        return self.unit.fits(unit(unit_text))

    @property
    def is_blank(self) -> bool:
        """Whether it stands for a blank cell, which has no number and no unit of its own."""
        return self.unit.text == "fraction" and bool(np.isnan(self.amount.value).all())

    def to(self, unit_text: str) -> Expr:
        return converted(self.amount, self.unit, unit(unit_text))

    def __mul__(self, multiplier: Expr | float) -> "Quantity":
        return Quantity(self.amount * multiplier, self.unit)
