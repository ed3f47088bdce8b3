"""The inventory gas by gas, as far as its factors are published that way."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from xlghg.expression import Expr, add_up
from xlghg.library import gwp
from xlghg.model.ledger import Ledger
from xlghg.model.lines import Lines

KYOTO_GASES = ("CO2", "CH4", "N2O", "HFCs", "PFCs", "SF6", "NF3")
NOT_SPLIT = "not split"
_TAG = "mix of gases"


class _Mix(NamedTuple):
    """What one tonne of CO2e is made of, under some factors."""

    name: str
    shares: Mapping[str, float]
    masses: Mapping[str, float]
    """In tonnes of each gas, where its potential is known."""


class Gases:
    def __init__(self, ledger: Ledger) -> None:
        numbers: dict[tuple[Any, ...], int] = {}
        self._ledger, self._mixes, of_block = ledger, list[_Mix](), []
        for lines in ledger.blocks:
            mix = _mix(lines)
            number = numbers.setdefault((*mix.shares.items(), *mix.masses.items()), len(numbers))
            self._mixes += [mix] if number == len(self._mixes) else []
            of_block.append(number)
        ledger.add_column(_TAG, np.array(of_block, dtype=np.intp)[ledger.block])

    def sums(self, **criteria: Any) -> dict[str, float]:
        """Return the tCO2e of each gas that the lines have. Together they make their total."""
        found: dict[str, float] = {}
        for number, tonnes in self._ledger.sums(_TAG, **criteria).items():
            for gas, share in self._mixes[number].shares.items():
                found[gas] = found.get(gas, 0) + tonnes * share
        return {gas: found[gas] for gas in _in_order(found)}

    def figures(self, label: str, **criteria: Any) -> dict[str, tuple[Expr, Expr | None]]:
        """Return each gas in tCO2e, and in tonnes of itself where that is known."""
        parts = [
            (mix, self._ledger.total(f"{mix.name}: {label}", **{_TAG: number, **criteria}))
            for number in self._ledger.sums(_TAG, **criteria)
            for mix in [self._mixes[number]]
        ]
        found: dict[str, tuple[Expr, Expr | None]] = {}
        for gas in _in_order({gas: None for mix, _ in parts for gas in mix.shares}):
            holding = [(mix, total) for mix, total in parts if gas in mix.shares]
            is_weighed = all(gas in mix.masses for mix, _ in holding)
            found[gas] = (
                add_up(total * mix.shares[gas] for mix, total in holding),
                add_up(total * mix.masses[gas] for mix, total in holding) if is_weighed else None,
            )
        return found


def _mix(lines: Lines) -> _Mix:
    if not (rate := lines.rate) or lines.account != "inventory" or not rate.gas_shares:
        return _Mix("Factors with no split by gas", {NOT_SPLIT: 1}, {})
    shares = {gas: share for gas, share in rate.gas_shares.items() if share}
    masses = gwp.masses(rate.factor) | ({"CO2": shares["CO2"]} if "CO2" in shares else {})
    return _Mix(f"{rate.factor.name}, and any with its mix of gases", shares, masses)


def _in_order(gases: Mapping[str, Any]) -> list[str]:
    return [gas for gas in (*KYOTO_GASES, gwp.NON_KYOTO, NOT_SPLIT) if gas in gases]
