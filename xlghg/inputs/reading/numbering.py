"""Whether a column headed "No." says how many there are, or only numbers the rows."""

import re
from math import gcd
from typing import NamedTuple

from xlghg.common.names import name_key
from xlghg.common.problems import Problems
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.cells import Cells, is_blank, text_of
from xlghg.inputs.reading.findings import quoted
from xlghg.inputs.reading.frame import Frame

_EITHER = {"no", "nr", "number", "num"}
REFERENCE = regex(r"[A-Za-z]{0,4}[-/ .]?[0-9]+(?:[-/.][0-9]+)*[.a-z)]?")
_WHOLE = regex(r"[0-9]{1,15}")
PROOF = 5
"""So many different numbers that run on are no counts."""


class _Look(NamedTuple):
    is_reference: bool
    is_certain: bool


def is_either(title: str) -> bool:
    """Whether a header can stand over counts as well as over the rows' numbers."""
    return name_key(title) in _EITHER


def numbers_the_rows(cells: Cells, frame: Frame, problems: Problems) -> bool:
    """Whether a column such as "No." only numbers the rows. If that is in doubt, warn of it."""
    title, field = frame.titles[cells.index - 1], cells.field
    texts = [text_of(value) for value in cells.values if not is_blank(value)]
    if not is_either(title) or field.kind != "number" or field.required or not texts:
        return False
    frame.coverage.deciding.add(cells.index)
    names = (at for at, heading in frame.headings.items() if heading.field.kind == "string")
    is_last = cells.index >= max(frame.headings)
    look = _look(texts, is_leading=cells.index < min(names, default=0), is_last=is_last)
    if not look.is_certain:
        reading = (
            f"is taken to number the rows, and is not read. But it could be the {field.title}"
            if look.is_reference
            else f"is read as the {field.title}, and multiplies each row. But it could number them"
        )
        problems.warning(
            frame.place(cells.index),
            f"{quoted(title)} {reading}.",
            f'Head it "{field.title}" if it says how many there are, and "Ref" if not.',
        )
    return look.is_reference


def run_on(texts: list[str]) -> bool:
    """Whether they count 1, 2, 3 or 10, 20, 30 or 1.1, 1.2, 2.1, in any order, with gaps."""
    if len(set(texts)) < len(texts) or not all(map(REFERENCE.fullmatch, texts)):
        return False
    if not all(map(_WHOLE.fullmatch, texts)):
        return True
    numbers = [int(text) for text in texts]
    return (max(numbers) - min(numbers)) // (gcd(*numbers) or 1) < 2 * len(numbers)


def _look(texts: list[str], *, is_leading: bool, is_last: bool) -> _Look:
    if not all(map(REFERENCE.fullmatch, texts)) or set(texts) == {"1"}:
        return _Look(False, True)  # Parameters' names, or errors to be reported.
    is_distinct = len(set(texts)) == len(texts)
    if not all(map(_WHOLE.fullmatch, texts)):
        is_decimal = all(re.fullmatch(r"[0-9.]+", text) for text in texts)
        if is_leading or (is_distinct and len(texts) > 1):
            return _Look(True, is_leading and (len(texts) >= PROOF or not is_decimal))
        return _Look(False, True)
    numbers = [int(text) for text in texts]
    runs_on = run_on(texts)
    if is_leading:
        restarts = all(b in (a + 1, 1) for a, b in zip([0, *numbers], numbers, strict=False))
        is_reference = (is_distinct and len(numbers) > 1) or restarts
        return _Look(is_reference, runs_on and len(numbers) >= PROOF)
    is_serial = is_distinct and len(numbers) > 1 and min(numbers) >= 1000
    if is_serial or (runs_on and len(numbers) >= PROOF):
        return _Look(True, False)
    # Any two numbers run on, so two are doubted only if they are of the first three.
    are_first = set(numbers) <= {1, 2} or (is_last and {*numbers} <= {1, 2, 3, 10, 20, 30})
    return _Look(False, not (runs_on and (len(numbers) > 2 or (len(numbers) == 2 and are_first))))
