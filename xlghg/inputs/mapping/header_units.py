"""What someone else's header says of the unit of its numbers.

A unit that is bracketed or that ends the header is used. One anywhere else in it may only sound
like a unit, so it is never used, but the numbers are not read in another without a warning.
"""

import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise
from math import isclose
from typing import get_args

from xlghg.common.names import fold
from xlghg.common.problems import Problems
from xlghg.common.units import Country, UnitError, unit
from xlghg.inputs.mapping.plan import Rule
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.measures import is_like, is_unit

_ROUND = str.maketrans("[]（）［］", "()()()")
_BRACKET = regex(r"\(([^()]*)\)$")
_NO_UNIT = regex(
    r"\b(?:net|gross|(?:per|each) \S+|day|week|month|year|\d+ (?:day|week|month|year)s)\b",
    re.IGNORECASE,
)
"""Words that only sound like a header's unit, as in "Hours per day" or "Use, last 12 months"."""
_ORDINARY_WORDS = ("meter", "min", "second", "yard", "foot")
"""Units that are other words as well, as in "Meter reading" or "Yard mileage"."""
_PER_CENT = regex(r"^%|[^\d\s] ?%$")
_BETWEEN_WORDS = regex(r"[^\w'’]+|_|(?<=[a-z]{3})(?=[A-Z])")
_SCALE = regex(
    r"(?<![^\W_])(?<![,.])(?:['’]?000s?|x ?1,?000|1,?000(?:s|(?= [^\W\d]))|(?<=\()k(?=\))|[mb]n"
    r"|(?:hundred|thousand|million|billion)s?)(?![^\W_])",
    re.IGNORECASE,
)
"""How a header says that its numbers are in thousands or millions. A bare 1000 may be a code."""
_SCALE_LETTERS = ("k", "m", "mm")


def bracketed_unit(header: str) -> str | None:
    bracket = _BRACKET.search(_rounded(header))
    return bracket[1].strip() if bracket and is_unit(bracket[1].strip()) else None


def without_bracket(header: str) -> str:
    return _BRACKET.sub("", _rounded(header))


def ending_unit(header: str) -> str | None:
    """Return the unit that a header is or ends with, as "Litres" and "Load %" do."""
    if _PER_CENT.search(header):
        return "%"
    *before, found = _NO_UNIT.sub("?", re.sub(r"[\s_]+", " ", header)).split(" ")
    if not ((len(found) > 1 or found in ("£", "€", "$")) and is_unit(found)):
        return None
    # A word before it may change its size, as in "US gallons" or "K Wh". "Night" in "Night kWh"
    # would change its kind, and so is no part of it.
    tail = found
    for word in (word.replace(".", "") for word in reversed(before)):
        longer = (text for text in (f"{word} {tail}", word + tail) if is_like(text, found))
        if not (tail := next(longer, "")):
            break
        if any(unit(tail, c).size != unit(found, c).size for c in get_args(Country)):
            found = tail
    return found


def check_header(
    header: str, rule: Rule, read_in: Iterable[str], country: Country, problems: Problems
) -> None:
    """Warn if a header has a scale or a unit other than those that its numbers were read in."""
    place, scale = rule.place("unit"), _scale(header, is_settled=bool(rule["unit"]))
    for ours in read_in:
        if scale and not _SCALE.search(ours):
            cause = f'Their header says "{scale}", but no number is scaled for that.'
            fix = 'If they are scaled, give this row a Unit such as "thousand kWh".'
            problems.warning(place, cause, fix)
            return
        said, unscaled = (_SCALE.sub("", t).strip() if scale else t for t in (header, ours))
        if theirs := _other_unit(said, unscaled, country):
            cause = f'The numbers are read in {ours}, but their header says "{theirs}".'
            problems.warning(place, cause, f'If it is right, give this row the Unit "{theirs}".')
            return


def _scale(header: str, *, is_settled: bool) -> str | None:
    """A letter before the unit may be a name's, as in "Block K kWh". Giving a Unit settles that."""
    theirs = bracketed_unit(header) or ending_unit(header) or ""
    if not _SCALE.search(theirs) and (scale := _SCALE.search(_rounded(header))):
        return scale[0]
    before = _words(header.rpartition(theirs)[0])[-1:] if theirs and not is_settled else []
    return next((word for word in before if fold(word) in _SCALE_LETTERS), None)


def _other_unit(header: str, ours: str, country: Country) -> str | None:
    """Return a unit that the header gives, unless it gives ours too."""
    if bracketed := bracketed_unit(header):
        return None if _is_same(ours, bracketed, country) else bracketed
    ending = ending_unit(header)
    said = [ending] if ending and is_like(ending, ours) else _units_like(header, ours, country)
    return None if any(_is_same(ours, text, country) for text in said) else next(iter(said), None)


def _units_like(header: str, ours: str, country: Country) -> list[str]:
    """Return the units of our kind anywhere in a header. "Gallons (US)" has one, of two words."""
    words = _words(_NO_UNIT.sub(" ", header.replace("_", " ")))
    found = [word for word in words if is_like(word, ours) and fold(word) not in _ORDINARY_WORDS]
    for pair in pairwise(words):
        for text in (" ".join(pair), " ".join(reversed(pair))):
            if is_like(text, ours) and not any(_is_same(word, text, country) for word in pair):
                return [text]
    return [word for word in found if len(word) > 1 or word.islower()]  # "Block T" is a name.


def _is_same(ours: str, theirs: str, country: Country) -> bool:
    with suppress(UnitError):
        return isclose(unit(ours, country).to(unit(theirs, country)), 1)
    return fold(ours) == fold(theirs)


def _words(text: str) -> list[str]:
    return [word for word in _BETWEEN_WORDS.split(text.replace(".", "")) if word]


def _rounded(header: str) -> str:
    return header.translate(_ROUND).rstrip(" *")
