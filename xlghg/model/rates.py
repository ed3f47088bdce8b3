"""An emission factor as the equations use it, in each unit that it comes in."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from xlghg.common.names import fold
from xlghg.common.problems import Level, Place
from xlghg.common.units import FactorUnit, Unit, unit
from xlghg.expression import Constant, Expr
from xlghg.library import gwp
from xlghg.library.factor import Factor, Kind, Link, Part
from xlghg.model.pathway import Pathway
from xlghg.model.quantity import Quantity, converted

GREENHOUSE = ("CO2e", "CO2")
"""The substances that add up to a total in tCO2e."""
AS_PUBLISHED = "as published"
"""The Engine energy under which an engine's output is taken for the energy of its fuel."""
REMAINDERS: tuple[Part, ...] = ("tailpipe", "Kyoto gases")
"""The parts that hold all of a factor which is not split."""
GROSS_KWH, NET_KWH = "kWh (Gross CV)", "kWh (Net CV)"


@dataclass(frozen=True, eq=False)
class Rate:
    """A mass of one substance for each unit of activity."""

    factor: Factor
    """Its name and citation."""
    value: Expr
    unit: FactorUnit
    linked: Callable[[Link | Part], "Rate | None"] = lambda link: None
    """Finds the matching well-to-tank, grid-loss or biogenic rate, or a part of this one."""
    place: Place | None = None
    """Where the user defined it."""
    pathway: Pathway | None = None
    """How it changes from year to year, if it does."""
    each: Sequence["Rate"] = ()
    """Each row's own, where rows on several factors are calculated together. The name of `factor`
    is then `Varying`, and its value and citation are none of theirs."""

    def within_mixture(self, link: Link | Part) -> "Rate | None":
        """Return what this adds to a mixture's linked rate. A diesel car is all tailpipe."""
        return self.linked(link) or (self if link in REMAINDERS else None)

    @property
    def gas_shares(self) -> dict[str, float]:
        """Each gas's share, by `gwp.family`. It is empty where the split is not known."""
        return {"CO2": 1} if self.unit.substance == "CO2" else gwp.shares(self.factor)

    @property
    def gas(self) -> str:
        """Its substance, as the user gave it: methane is CH4 here, though it is weighted."""
        gases = [gas for gas, _ in self.factor.gases]
        is_weighted = self.place and self.factor.gwp and gases in (["CH4"], ["N2O"])
        return gases[0] if is_weighted else self.unit.substance

    def in_unit(self, other: FactorUnit) -> Expr:
        per_other = converted(self.value, self.unit.mass, other.mass)
        return per_other * Constant(other.per.to(self.unit.per), f"{self.unit.per} per {other.per}")

    @property
    def unit_text(self) -> str:
        return f"{self.unit.mass} {self.unit.substance}/{self.unit.per}"


class Reading(NamedTuple):
    """How a name was taken, for each row that uses it to be told."""

    level: Level
    cause: str
    fix: str


class NamedFactor(NamedTuple):
    """All that one name stands for: a rate for each unit and substance."""

    name: str
    rates: Sequence[Rate]
    properties: Mapping[str, Expr] = {}
    """What the user gave of a fuel: "calorific_value" in kWh/kg, and "density" in kg/m3."""
    year: int | None = None
    links: Sequence[Link] = ()
    """The upstream and biogenic lines that the project wants with each use of it."""
    kind: Kind | None = None
    """What it is taken to be. None is not known, or several."""
    stated_kinds: Sequence[Kind] = ()
    """The kinds that its publisher or its owner gave it or its parts, which a column checks."""
    reading: Reading | None = None
    modules: Mapping[str, "NamedFactor"] = {}
    """For an EPD, the factor of each module that is counted. `rates` are always its A1-A3."""
    parts: Sequence[tuple[Expr, "NamedFactor"]] = ()
    """For a blend, each share and its factor. They serve where the parts are not counted alike."""
    is_part: bool = False

    @classmethod
    def of(cls, name: str, rates: Sequence[Rate], **more: Any) -> "NamedFactor":
        """Return published rates, which are of the kind that they state."""
        kind = rates[0].factor.kind
        return cls(name, rates, kind=kind, stated_kinds=[kind] if kind else [], **more)

    def known_as(self, identity: str) -> "NamedFactor":
        rates = [replace(r, factor=replace(r.factor, identity=identity)) for r in self.rates]
        parts = [(share, part.known_as(identity)) for share, part in self.parts]
        return self._replace(rates=rates, parts=parts)

    def unmixed(self) -> Iterator[tuple[Expr, "NamedFactor"]]:
        """Yield a blend's parts. One of no kind is taken as the column takes the blend."""
        for share, part in self.parts:
            yield share, part._replace(kind=part.kind or self.kind, is_part=True)

    @property
    def mixed_kinds(self) -> set[Kind | None]:
        """The kinds of a blend's parts, if they differ."""
        kinds = {kind for _, part in self.parts for kind in part.mixed_kinds or {part.kind}}
        return kinds if len(kinds) > 1 else set()

    def per(self, wanted: Unit | str) -> list[Rate]:
        """Return a rate for each substance that fits a unit, in that very unit if it can."""
        per = unit(wanted) if isinstance(wanted, str) else wanted
        fitting = [rate for rate in self.rates if rate.unit.per.fits(per)]
        fitting.sort(key=lambda rate: rate.unit.per.to(per) != 1)
        found: dict[tuple[str, str], Rate] = {}
        for rate in fitting:
            found.setdefault((rate.unit.substance, fold(rate.factor.name)), rate)
        return list(found.values())

    def match(self, quantity: Quantity) -> tuple[Quantity, list[Rate], str]:
        """Return the quantity as the rates take it, the rates, and any reading to tell of.

        Fuel energy with no stated calorific value is gross, as on a bill, if the factor has that.
        """
        if rates := self.per(quantity.unit):
            return quantity, rates, ""
        bases = [basis for basis in (GROSS_KWH, NET_KWH) if self.per(basis)]
        if quantity.is_in("kWh") and bases:
            reading = f'Energy is taken to be in {bases[0]} for "{self.name}".'
            reading += "".join(f" If it is in {other}, enter that unit." for other in bases[1:])
            return Quantity.of(quantity.to("kWh"), bases[0]), self.per(bases[0]), reading
        for basis in (GROSS_KWH, NET_KWH):
            if quantity.is_in(basis) and (rates := self.per("kWh")):
                reading = f'"{self.name}" is per plain kWh, and is taken to be per {basis} too.'
                return Quantity.of(quantity.to(basis), "kWh"), rates, reading
        return quantity, [], ""

    def greenhouse(self, wanted: Unit | str) -> list[Rate]:
        return [rate for rate in self.per(wanted) if rate.unit.substance in GREENHOUSE]

    @property
    def units(self) -> list[str]:
        return list(dict.fromkeys(str(rate.unit.per) for rate in self.rates))
