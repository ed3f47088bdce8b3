"""Numbers that were typed or pasted as text."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from xlghg.common.limits import LARGEST_NUMBER
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.findings import CellError, quoted

_FULL_WIDTH = {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
# Not NFKC, which would make 102 of "10²".
_PLAIN = _FULL_WIDTH | str.maketrans(
    dict.fromkeys("‐‑‒–—−", "-") | {"’": "'"} | dict.fromkeys("\u200b\ufeff", "")
)
_NUMBER = regex(
    r"(?P<sign>[-+]?) ?(?P<currency>£|€|(?:US)?\$|(?:GBP|EUR|USD)(?![a-z]))? ?(?P<late_sign>-?)"
    r"(?P<digits>[.,]?[0-9]+(?:[.,' ][0-9]+)*\.?)(?P<exponent>e[-+]?[0-9]+)? ?"
    r"(?P<last_sign>-(?= [^\W\d]|$))? ?(?P<unit>.*)",
    re.IGNORECASE,
)
_RANGE_END = regex(r"(?:-|/|to |or ) ?[£€$]?[0-9]")
_TWO_NUMBERS = regex(r"[0-9](?:\s*[\n\r\t]\s*|\s{2,})[0-9]")
_NO_UNIT = regex(r"[^\w%‰°£€$(\[]|[0-9]|(?:n/?a|none|[x×] ?[0-9].*)$", re.IGNORECASE)
_BY_DECIMAL_MARK = {
    mark: regex(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}([{other}' ])[0-9]{{3}}(?:\1[0-9]{{3}})*)(?:[{mark}][0-9]*)?"
    )
    for mark, other in (".,", ",.")
}


class Number(NamedTuple):
    value: float
    unit: str | None = None
    doubtful: bool = False
    """Whether its one separator could have been meant the other way."""


class NotANumberError(CellError):
    """Text that does not even start as a number."""


def parse_number(text: str, marks: frozenset[str] = frozenset()) -> Number:
    """Read a number and its unit, or raise CellError.

    `marks` are the decimal marks that the workbook is known to use, which settle "1,234".
    """
    plain = _plain(text)
    plain = re.sub(r"^([£€$]) ?\(", r"(\1", plain)
    bracketed = plain.startswith("(") and plain.endswith(")")
    match = _NUMBER.fullmatch(plain[1:-1].strip() if bracketed else plain)
    signs = (
        [sign for sign in match.group("sign", "late_sign", "last_sign") if sign] if match else []
    )
    if not match or bracketed + len(signs) > 1:
        raise NotANumberError(f"{quoted(text)} is not a number.", "Enter one number.")
    if _TWO_NUMBERS.search(text):
        raise CellError(
            f"The cell holds more than one number: {quoted(text)}.",
            "Keep one, or give each a row of its own.",
        )
    if _RANGE_END.match(match["unit"].removeprefix("%").lstrip()):
        raise CellError(
            f"{quoted(text)} is a range or a choice, not one number.",
            'Enter the likeliest value. On a sheet that takes "Low" and "High", the ends go there.',
        )
    # "5.-" is five francs to some, and a ledger's credit is a bank statement's debit.
    if match["unit"].upper() in ("CR", "DR") or (match["last_sign"] and match["digits"][-1] == "."):
        raise CellError(
            f"{quoted(text)} could be positive or negative.",
            "Type it as a number, with a minus sign first if it is a refund.",
        )
    readings = _readings(match)
    if not readings or (match["currency"] and match["unit"]) or _NO_UNIT.match(match["unit"]):
        raise CellError(
            f"{quoted(text)} cannot be read as one number.", "Write it in full, as in 1234.5."
        )
    undecided = len(set(readings.values())) > 1
    if undecided and len(marks) == 1:
        (mark,) = marks
    elif undecided and (marks or "," in match["digits"]):
        large, small = sorted(readings.values(), reverse=True)
        raise CellError(
            f"{quoted(text)} is text that could mean {large:g} or {small:g}.",
            "Type it again as a number, with no thousands separator.",
        )
    else:
        mark = next(iter(readings))
    if readings[mark] > LARGEST_NUMBER:
        raise CellError(f"{quoted(text)} is too large to be a quantity.", "Check the number.")
    negative = bracketed or "-" in signs
    return Number(
        -readings[mark] if negative else readings[mark],
        match["currency"] or match["unit"] or None,
        doubtful=undecided and not (marks == {"."} and "." in match["digits"]),
    )


def number_in(text: str, marks: frozenset[str]) -> Number | None:
    """Read a number as `parse_number` does, or return None if the text is none."""
    try:
        return parse_number(text, marks)
    except CellError:
        return None


def decimal_marks(texts: Iterable[str]) -> frozenset[str]:
    """Return the decimal marks that these texts prove: "1.5" and "1,234,567" prove the point."""
    matches = filter(None, (_NUMBER.fullmatch(_plain(text).strip("()")) for text in set(texts)))
    readings = (_readings(match) for match in matches if not _NO_UNIT.match(match["unit"]))
    return frozenset(mark for reading in readings if len(reading) == 1 for mark in reading)


def _plain(text: str) -> str:
    # An apostrophe is how Excel users mark a cell as text, and exports sometimes keep it.
    return " ".join(text.translate(_PLAIN).split()).removeprefix("'")


def _readings(match: re.Match[str]) -> dict[str, float]:
    """Return the number's size under each decimal mark that its digits allow."""
    readings = {
        mark: float(
            re.sub(f"[^0-9{mark}]", "", match["digits"]).replace(",", ".")
            + (match["exponent"] or "")
        )
        for mark, pattern in _BY_DECIMAL_MARK.items()
        if pattern.fullmatch(match["digits"])
    }
    pounds_or_dollars = (match["currency"] or "€").upper() not in ("€", "EUR")
    if pounds_or_dollars and len(set(readings.values())) > 1:
        del readings[","]
    return readings
