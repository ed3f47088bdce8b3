"""Units as people write them, checked by dimension."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from importlib.resources import files
from typing import TYPE_CHECKING, Literal

from xlghg.common.names import closest, fold
from xlghg.common.problems import InputError, did_you_mean

if TYPE_CHECKING:
    from pint import UnitRegistry

Country = Literal["UK", "US"]

_BY_COUNTRY: dict[Country, dict[str, str]] = {
    "UK": {"ton": "tonne", "gallon": "uk_gallon", "gal": "uk_gallon"},
    "US": {"ton": "short_ton", "gallon": "us_gallon", "gal": "us_gallon"},
}
_SUBSTANCES = {
    fold(name): name
    for name in (
        *("CO2e", "CO2", "CH4", "N2O", "NOx", "PM2.5", "PM10", "SO2", "VOC", "CO", "NH3"),
        *("PM", "SOx", "NO2", "NMVOC", "HC", "BC", "Pb", "HAP", "H2S"),
    )
}
SUBSTANCES = _SUBSTANCES | {
    fold(name): name
    for name in (
        *("Hg", "Cd", "As", "Cr", "Cu", "Ni", "Se", "Zn", "HCl", "HF", "HCN", "H2SO4", "SO3"),
        *("NO", "THC", "NMHC", "TSP", "PAH", "PCB", "HCB", "HCHO", "formaldehyde", "benzene"),
        *("toluene", "xylene", "acetaldehyde", "acrolein", "dioxins", "mercury", "lead"),
    )
}
"""Those that are beyond doubt. The further ones need a space before them: "gas" is no g of As."""
_LIKE_GREENHOUSE = re.compile(
    r"c[o0] ?[2z]|^(?:c|c[o0]?-?e|o2e?|e)$|^carbon|ghg|gwp|greenhouse|\beq|methane|nitrous"
    r"|ch4|n2[o0]|^(?:hfc|pfc|h?cfc|f-? ?gas|r-?\d)"
)
_ANY_POLLUTANT = re.compile(
    r"(?P<mass>(?:\w+ (?=ton))?\w+) (?:of )?(?P<substance>[\w.,() -]{1,30}?)(?:/| per ).+"
)
# Applied in turn to a folded spelling, to leave words that the definitions know.
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"rooms? per night", "night"),
        (r"^(?:per )?(?:fte[ -])?working (?=h)|^fte[ -](?=h)", ""),
        (r"^%$|per ?cent", "percent"),
        (r"co2 ?-?e(?:q(?:uivalent)?)?\b", " co2e"),
        (r"^([£$€]|gbp|eur|usd) ?(?:'?000s?|k)$", r"thousand \1"),
        (r"^([£$€]|gbp|eur|usd) ?(?:m|mn)$", r"million \1"),
        (r"£", " gbp "),
        (r"(?:us)?\$", " usd "),
        (r"€", " eur "),
        (r"\bper\b", "/"),
        (r"\^|\*\*", ""),
        (r"\b(?:gcv|hhv)\b", "gross"),
        (r"\b(?:ncv|lhv)\b", "net"),
        (r"\b(?:cv|of|fuel|vehicle|veh)\b", " "),
        (r"[-.·*×(),_]", " "),
    )
]
_GAS_VOLUME = (
    "Normal and standard cubic metres are both taken as the factor's m3, with no correction for "
    "temperature. They differ from each other by about 5%."
)
_SO_MANY = re.compile(
    r"(?P<sign>[£$€]?)(?P<count>[1-9]\d{0,2}(?:[, ]\d{3})+|[1-9]\d*)(?: +|$|(?=[a-z]))(?P<unit>.*)",
    re.IGNORECASE,
)
_FACTOR_UNIT = re.compile(
    r"(?P<mass>[a-z ]+?) ?(?:of )?(?P<substance>co2 ?-?e(?:q(?:uivalent)?)?|"
    + "|".join(map(re.escape, _SUBSTANCES))
    + r")\.?(?:/| per )(?P<per>.+)"
)


class UnitError(InputError, ValueError):
    """A unit that is unknown, or of the wrong kind."""


@dataclass(frozen=True)
class Unit:
    text: str
    size: float
    dimension: frozenset[tuple[str, object]]
    reading: str = ""
    """How a bare ton or gallon, or a volume of gas, was taken, for the user to be told."""

    def __str__(self) -> str:
        return self.text

    @property
    def is_per_vehicle(self) -> bool:
        """Whether a distance is said to be a vehicle's, which a plain km leaves open."""
        return bool(re.search(r"\bveh|\bvkm", fold(self.text)))

    def fits(self, other: "Unit") -> bool:
        return self.dimension == other.dimension

    def to(self, other: "Unit") -> float:
        """Return the number that turns a quantity in this unit into one in the other."""
        if not self.fits(other):
            raise UnitError(
                f'"{self}" cannot be converted to "{other}".',
                f'Use "{other}" or another unit of the same kind.',
            )
        # Sizes are products of exact definitions; 15 digits shed the floating-point dust.
        return float(f"{self.size / other.size:.15g}")


@dataclass(frozen=True)
class FactorUnit:
    """A mass of some substance for each unit of activity, such as kg CO2e/tonne-km."""

    mass: Unit
    substance: str
    per: Unit


@lru_cache(maxsize=4096)
def unit(text: str, country: Country = "UK") -> Unit:
    """Read a unit, or raise UnitError. The country settles a bare ton or gallon."""
    spelling = fold(text)
    for pattern, replacement in _REWRITES:
        spelling = pattern.sub(replacement, spelling)
    registry = _registry()
    size, reading = registry.Quantity(1.0), ""
    for position, part in enumerate(spelling.split("/")):
        for word in _words(part, text):
            if word in _BY_COUNTRY[country]:
                bare, word = word, _BY_COUNTRY[country][word]
                taken = word.replace("_", " ").replace("uk", "UK").replace("us", "US")
                reading = f'"{bare}" is taken as the {taken}.'
            if word in ("nm3", "sm3", "scm"):
                reading = _GAS_VOLUME
            size = size / registry.Unit(word) if position else size * registry.Unit(word)
    if not re.search(r"[a-z]", spelling):
        raise _unknown(text)
    base = size.to_root_units()
    return Unit(text.strip(), base.magnitude, frozenset(base.dimensionality.items()), reading)


@lru_cache(maxsize=4096)
def factor_unit(text: str, country: Country = "UK") -> FactorUnit:
    """Read a factor's unit, or raise UnitError."""
    spaced = re.sub(r"\s*/\s*", "/", " ".join(text.split()))
    per = re.split(r"/| per ", spaced, maxsplit=1, flags=re.IGNORECASE)[-1]
    if pollutant := _other_pollutant(fold(spaced), country):
        return FactorUnit(*pollutant, _so_many(per, country))
    match = _FACTOR_UNIT.fullmatch(fold(spaced).replace("(", " (").replace(")", ") ").strip())
    if not match or not (mass := unit(match["mass"], country)).fits(unit("kg")):
        raise UnitError(
            f'"{text}" is not the unit of an emission factor.',
            'Give a mass, a gas and what it is for, such as "kg CO2e/kg" or "t CO2e/km".',
        )
    substance = _SUBSTANCES.get(match["substance"], "CO2e")
    return FactorUnit(mass, substance, _so_many(per, country))


def _other_pollutant(spelling: str, country: Country) -> tuple[Unit, str] | None:
    """Return the mass and the name in "g Hg/kg". What may be a mistyped CO2e is no pollutant."""
    if not (match := _ANY_POLLUTANT.fullmatch(spelling)):
        return None
    name = match["substance"]
    if name not in SUBSTANCES and (_LIKE_GREENHOUSE.search(name) or _known(name) or name.isdigit()):
        return None
    with suppress(UnitError):
        if name not in _SUBSTANCES and (mass := unit(match["mass"], country)).fits(unit("kg")):
            is_formula = len(name) < 4 or re.search(r"\d", name)
            return mass, SUBSTANCES.get(name) or (name.upper() if is_formula else name)
    return None


def _so_many(text: str, country: Country) -> Unit:
    """Read what a factor is for, which may be a number of units: "1000 kg", "£1,000"."""
    if not (match := _SO_MANY.fullmatch(text)):
        return unit(text, country)
    one = unit(f"{match['sign']} {match['unit']}", country)
    return replace(one, text=text, size=one.size * int(re.sub(r"\D", "", match["count"])))


def _words(part: str, text: str) -> list[str]:
    """Split into known names, taking two words together ("short ton") where that is one."""
    tokens, words = part.split(), []
    while tokens:
        for count in (2, 1):
            if word := _known("_".join(tokens[:count])):
                words.append(word)
                del tokens[:count]
                break
        else:
            raise _unknown(text)
    return words


def _known(word: str) -> str | None:
    # Two-letter words are left alone: "ms" is no plural of the metre.
    for spelling in (word, word.removesuffix("s") if len(word) > 2 else word):
        if spelling in _spellings():
            return spelling
    return None


def _unknown(text: str) -> UnitError:
    if fold(text).split()[:1] == ["mt"]:
        return UnitError(
            f'"{text}" can mean a metric ton or a million tonnes.', 'Write "t" or "megatonne".'
        )
    near = closest(text, sorted(name.replace("_", " ") for name in _spellings() if name[2:]))
    fix = did_you_mean(near, 'Use one such as "t", "m3", "km" or "unit".')
    return UnitError(f'"{text}" is not a known unit.', fix)


@cache
def _definitions() -> list[str]:
    return files("xlghg.common").joinpath("units.txt").read_text(encoding="utf-8").splitlines()


@cache
def _spellings() -> frozenset[str]:
    lines = (line.split(" = ") for line in _definitions() if line and not line.startswith("#"))
    names = {name for first, _, *others in lines for name in (first, *others)}
    return frozenset(names - {"_"} | _BY_COUNTRY["UK"].keys())


@cache
def _registry() -> "UnitRegistry[float]":
    from pint import UnitRegistry

    registry: UnitRegistry[float] = UnitRegistry(None)
    registry.load_definitions(_definitions())
    return registry
