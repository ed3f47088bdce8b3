"""The materials and the fuels behind the total, each with its mass and its emissions."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property
from sys import intern
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlghg.analysis.emitters import kind_of
from xlghg.analysis.totals import MOST_GROUPS, Totals
from xlghg.common.arrays import distinct, grouped, shown_and_rest
from xlghg.common.cited import Cited
from xlghg.common.units import unit
from xlghg.common.varying import Varying
from xlghg.expression.nodes import Numbers, Total
from xlghg.library import lookup
from xlghg.library.factor import FactorError
from xlghg.model.lines import WITHHELD, Lines
from xlghg.model.project import Project
from xlghg.model.quantity import Quantity
from xlghg.model.rates import GROSS_KWH, NET_KWH, NamedFactor
from xlghg.model.weighing import KG_EACH

Kind = Literal["material", "fuel"]

_TAG = "supply"
_KG_IN_A_TONNE = 1000
_CALORIFIC_VALUES = {
    "kWh": "gross_calorific_value",
    GROSS_KWH: "gross_calorific_value",
    NET_KWH: "net_calorific_value",
}


class Supply(NamedTuple):
    name: str
    total: Total
    tonnes: float | None
    """Of the lines whose mass is known; None if there is no such line."""
    unweighed: Mapping[str, float]
    """The quantity of the other lines, by unit."""


class Supplies:
    """Goes by the kind of each line's factor. Well-to-tank and the like are left out."""

    def __init__(self, project: Project, totals: Totals) -> None:
        self._project, self._ledger, self._period = project, totals.ledger, totals.period
        ledger = totals.ledger
        self._kinds = np.array(list(map(_kind, ledger.blocks)), dtype=object)[ledger.block]
        self._counted = ledger.chosen(account="inventory", **totals.period)

    def sums(self, kind: Kind) -> dict[str, float]:
        """Return the tCO2e of each, largest first."""
        found = self._ledger.sums(self._tag, **self._period)
        own = {key.partition(":")[2]: t for key, t in found.items() if key.startswith(kind)}
        return dict(sorted(own.items(), key=lambda item: -item[1]))

    def listed(self, kind: Kind) -> Iterator[Supply]:
        """Yield the largest, and then the rest as one."""
        shown, rest = shown_and_rest([*self.sums(kind)], MOST_GROUPS)
        groups, quantities = [(name, [name]) for name in shown], self._quantities(kind)
        groups += [("All others", rest)] if rest else []
        for label, own in groups:
            amounts: dict[str, float] = defaultdict(float)
            for unit_text, amount in (pair for name in own for pair in quantities[name].items()):
                amounts[unit_text] += amount
            criteria = {self._tag: [f"{kind}:{name}" for name in own], **self._period}
            tonnes = amounts.pop("t", None)
            yield Supply(label, self._ledger.total(label, **criteria), tonnes, amounts)

    @cached_property
    def _names(self) -> NDArray[np.object_]:
        """The factor that each line's row names. An EPD's later modules go by the EPD's name."""
        ledger = self._ledger
        named = np.where(ledger.chosen(named_factor=None), ledger["factor"], ledger["named_factor"])
        return np.where(ledger.chosen(declared_by=None), named, ledger["declared_by"])

    @cached_property
    def _tag(self) -> str:
        """One tag for both tables, so that the audit needs one more key and not three."""
        is_supply = self._kinds.astype(bool)
        keys = np.full(len(self._ledger), "", dtype=object)
        pairs = zip(self._kinds[is_supply].tolist(), self._names[is_supply].tolist(), strict=True)
        keys[is_supply] = [intern(f"{kind}:{name}") for kind, name in pairs]
        self._ledger.add_column(_TAG, keys)
        return _TAG

    def _quantities(self, kind: Kind) -> dict[str, dict[str, float]]:
        ledger = self._ledger
        chosen = np.flatnonzero(self._counted & (self._kinds == kind))
        found: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        firsts: dict[object, Lines] = {}
        for own in grouped(chosen, ledger.block[chosen]):
            lines, name = ledger.blocks[ledger.block[own[0]]], self._names[own[0]]
            # A factor that is given gas by gas, or module by module, repeats one quantity.
            first = firsts.setdefault((lines.rows, name, lines.part), lines)
            if (
                WITHHELD in lines.tags
                or lines.tags.get("declared_by")
                or _gas(lines) != _gas(first)
            ):
                continue
            amounts, unit_text = self._weighed(lines)
            each = np.broadcast_to(amounts, len(lines.rows))[ledger.offset[own]]
            names, codes = distinct(self._names[own])
            for name, at in zip(names, grouped(np.arange(len(own)), codes), strict=True):
                found[name][unit_text] += float(each[at].sum())
        return found

    def _weighed(self, lines: Lines) -> tuple[Numbers | float, str]:
        """Return some lines' quantity in "t", or in its own unit if nothing gives its mass."""
        quantity: Quantity = lines.tags.get("fuel_mass") or lines.quantity
        if quantity.is_in("t"):
            return quantity.to("t").value, "t"
        for per, kg_each in self._masses(lines):
            each = unit(per, lines.rows.method.country)
            if quantity.unit.fits(each):
                kg = quantity.amount.value * quantity.unit.to(each) * kg_each
                return kg / _KG_IN_A_TONNE, "t"
        return quantity.amount.value, str(quantity.unit)

    def _masses(self, lines: Lines) -> Iterator[tuple[str, Numbers | float]]:
        """Yield units with the kg in one of each: the row's, the user's factor's, the library's."""
        rows, named = lines.rows, self._named(lines)
        own = named.properties if named else {}
        if "density" in rows.table.columns and (density := rows.optional("density", to="kg/m3")):
            yield "m3", density.value
        if rows.has("mass_each") and (entered := rows.unit_text("quantity")):
            yield entered, rows.number("mass_each", to="kg").value
        if named and KG_EACH in own:
            yield named.rates[0].unit.per.text, own[KG_EACH].value
        if "density" in own:
            yield "m3", own["density"].value
        if "calorific_value" in own:
            yield from ((per, 1 / own["calorific_value"].value) for per in _CALORIFIC_VALUES)
        if named and lines.factor_kind == "fuel" and (fuel := lookup.fuel(named.name, named.year)):
            if fuel.density:
                yield "m3", _in(fuel.density, "kg/m3")
            for per, key in _CALORIFIC_VALUES.items():
                if figure := getattr(fuel, key):
                    yield per, 1 / _in(figure, "kWh/kg")

    def _named(self, lines: Lines) -> NamedFactor | None:
        factors, name = self._project.factors, lines.tags.get("named_factor")
        if isinstance(name, Varying):
            return None  # Factors with a density or a calorific value are never gathered.
        try:
            named = factors.find(name, factors.edition(lines.rows)) if name else None
        except FactorError:
            return None
        # A scenario may have put another factor in place of this one too.
        return named if named and named.name == name else None


def _kind(lines: Lines) -> Kind | None:
    if lines.tags.get("link") or lines.rows.table.schema.key == "end_of_life":
        return None
    kind = kind_of(lines)
    return kind if kind in ("material", "fuel") else None


def _gas(lines: Lines) -> tuple[str | None, str]:
    return lines.rate.factor.name if lines.rate else None, lines.substance


def _in(figure: Cited, wanted: str) -> float:
    return figure.value * unit(figure.unit).to(unit(wanted))
