"""The unit of a number, which may stand in its cell, in a Unit column or in the header."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from xlghg.common.names import fold
from xlghg.common.units import Country, Unit, UnitError, factor_unit, unit
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.findings import CellError
from xlghg.inputs.schemas import Field

_NO_UNIT = regex(r"[-#]?|0-1|n/?a|none")
_YEARLY = regex(r"(?:/ ?|\bper |\ba )(?:year|yr|y|a|annum)$", re.IGNORECASE)
_TIME_IN_TITLE = regex(r"\b(?:hours|days|weeks|months|years)\b")


class Measure(NamedTuple):
    text: str | None = None
    """The unit that the equations are told of."""
    to_field: float = 1.0
    """Turns a number in that unit into one in the field's own."""
    rescale: float = 1.0
    """Applied on reading, where the field has no unit for the equations to convert to."""


def names_no_unit(text: str) -> bool:
    return bool(_NO_UNIT.fullmatch(fold(text)))


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    try:
        _any_unit(text, "UK")
    except UnitError:
        return False
    return True


def is_per_cent(text: str) -> bool:
    return fold(text) in ("%", "percent", "per cent", "percentage", "pct")


def is_like(text: str, other: str) -> bool:
    """Whether both are units, and of the same kind."""
    with suppress(UnitError):
        return unit(text).fits(unit(other))
    return False


def fits(field: Field, text: str) -> bool:
    """Whether a field that has a unit of its own can be given in this one."""
    return field.unit is not None and is_like(text, field.unit)


def own_unit(field: Field) -> str | None:
    """Return what a bare number is in. A field may say so in its name, as Days on site does."""
    in_title = _TIME_IN_TITLE.search(fold(field.title))
    return field.unit or (in_title[0] if in_title else None)


def agreed(field: Field, given: dict[str, str | None], country: Country) -> Measure:
    """Return a number's unit, given what each place says. Raises CellError or UnitError."""
    said = [(where, text) for where, text in given.items() if text and not names_no_unit(text)]
    if not said:
        return Measure()
    (where, text), *others = said
    first = measure(field, text, country)
    for other_where, other in others:
        if meaning(field, other, country) != meaning(field, text, country):
            raise CellError(
                f'{where.capitalize()} says "{text}", but {other_where} says "{other}".',
                "Give the unit in one place, or make them agree.",
            )
    return first


def measure(field: Field, text: str, country: Country) -> Measure:
    """Check one unit against a field. Raises CellError or UnitError."""
    if names_no_unit(text):
        return Measure()
    if is_per_cent(text):
        text = "%"
    if fold(text) == "kt" and fits(field, "kn"):
        text = "kn"  # Elsewhere it is a kilotonne.
    if field.unit:
        if _is_yearly(field) and not _YEARLY.search(field.unit):
            text = _YEARLY.sub("", text).strip()
        return Measure(text, unit(text, country).to(unit(field.unit, country)))
    if "x-unit-from" in field.spec:
        _any_unit(text, country)
        return Measure(text)
    if field.spec.get("x-share"):
        return _share(field, text)
    return _plain(field, text)


def _is_yearly(field: Field) -> bool:
    """Whether a field's names say that it is a year's worth, so that its unit may say so too."""
    names = " ".join([field.title, *field.spec.get("x-synonyms", ())]).casefold()
    return "year" in names or "annual" in names


def _share(field: Field, text: str) -> Measure:
    if _is_yearly(field):
        text = _YEARLY.sub("", fold(text)).strip() or "-"
    if is_per_cent(text := text.removeprefix("±").strip() or "-"):
        return Measure("%", 0.01)
    if names_no_unit(text) or fold(text) in ("fraction", "share", "ratio"):
        return Measure()
    raise CellError(
        f'"{text}" is not a unit for {field.title}, which is a share.',
        "Enter a fraction such as 0.75, or a percentage.",
    )


def _plain(field: Field, text: str) -> Measure:
    """Read the unit of a field that states none, or states it in its name, as Days on site does."""
    title = fold(field.title)
    words = set(re.findall(r"[^\W_]+", fold(text)))
    if words and words <= {*title.split(), "per"} and not re.match(r"per |/", fold(text)):
        return Measure()
    in_title = own_unit(field)
    own = [in_title, title] if in_title else ["fraction", "unit", "passenger"]
    for name in own:
        if is_like(text, name):
            return Measure(rescale=unit(text).size / unit(name).size)
    if _YEARLY.search(fold(text)):
        fix = 'Take that out, and enter "per year" in a Basis column.'
    elif in_title:
        fix = f"Give it in {in_title}."
    else:
        fix = f"Give a plain number. {field.spec.get('description', '')}"
    raise CellError(f'"{text}" is not a unit for {field.title}.', fix)


def meaning(field: Field, text: str, country: Country) -> object:
    """Return something that is equal for two spellings of one unit."""
    read = measure(field, text, country)
    if read.text is None:
        return read.rescale
    substance, parts = _any_unit(read.text, country)
    return substance, [(f"{part.size:.12g}", part.dimension) for part in parts]


def _any_unit(text: str, country: Country) -> tuple[str | None, list[Unit]]:
    """Read a quantity's unit or a factor's, as its substance and its parts."""
    try:
        return None, [unit(text, country)]
    except UnitError:
        if not re.search(r"/| per |co2", fold(text)):
            raise
    of_factor = factor_unit(text, country)
    return of_factor.substance, [of_factor.mass, of_factor.per]
