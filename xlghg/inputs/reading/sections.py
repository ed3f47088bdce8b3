"""Section rows, such as "Lifecycle Module: A0", which speak for the rows below them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlghg.common.names import fold
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.cells import Cells, is_blank
from xlghg.inputs.reading.findings import CellError, quoted
from xlghg.inputs.reading.frame import Frame
from xlghg.inputs.reading.values import choice
from xlghg.inputs.schemas import Field, Schema

_MODULE = regex(
    r"(?:life[- ]?cycle )?(?:(?P<module>module)|phase|stage)(?:s|\(s\))?[-: ]?(?P<rest>.+)"
)
_SCOPE = regex(r"scope[ :]?([0-9])(?:[-:(].*| emissions)?")
_BRACKET = regex(r"\([^()]*\)")
_CODE = regex(r"\b(?:[abc][0-9]|d)\b")


class Section(NamedTuple):
    row: int
    column: int
    field: Field
    value: str


def announced(schema: Schema, text: str) -> tuple[Field, str] | None:
    """Return the module or scope that a heading announces. Raises CellError if it is unclear."""
    if "scope" in schema.fields and (scope := _SCOPE.fullmatch(fold(text))):
        return schema.fields["scope"], scope[1]
    if "module" in schema.fields and (module := _module(schema.fields["module"], text)):
        return schema.fields["module"], module
    return None


def mentions_phase(schema: Schema, text: str) -> bool:
    """Whether a short heading has a phase's name in it, as "O&M vessels" has."""
    field, words = schema.fields.get("module"), fold(text).split()
    if field is None or len(words) > 6:
        return False
    return any(len(word) > 2 and choice(field, word) for word in words)


def with_sections(frame: Frame, own: Cells | None, sections: Sequence[Section]) -> Cells:
    """Return a field's column, with each blank filled from the section row above it."""
    starts = np.array([section.row for section in sections], dtype=np.int64)
    above = np.searchsorted(starts, frame.rows) - 1
    values = [sections[n].value if n >= 0 else "" for n in above.tolist()]
    if own:
        pairs = zip(own.values, values, strict=True)
        return replace(own, values=[value if is_blank(cell) else cell for cell, value in pairs])
    rows = np.where(above >= 0, starts[above], frame.rows)
    return Cells(sections[0].field, frame.grid.name, sections[0].column, rows, values, None)


def _module(field: Field, text: str) -> str | None:
    labelled = _MODULE.fullmatch(fold(text))
    whole = re.sub(r" (?:phase|stage|works)\b", "", labelled["rest"] if labelled else fold(text))
    # A bare "D" is likelier to follow headings A, B and C.
    if (labelled or len(whole) > 1) and (module := choice(field, whole.strip(" :"))):
        return str(module)
    rest = _BRACKET.sub(" ", whole).strip(" :")
    is_labelled = bool(labelled and labelled["module"])
    codes = _CODE.findall(rest)
    if codes and (is_labelled or re.match(r"[abc][0-9](?:[-:,]| +and )", rest)):
        span = codes[0] if len(codes) == 1 else f"{codes[0]}-{codes[-1]}"
        is_range = len(codes) == 2 and re.search(r"[0-9](?:-| to )[abc][0-9]", rest)
        numbers = [int(code[1:] or 0) for code in codes]
        is_run = numbers == list(range(numbers[0], numbers[-1] + 1))
        if (is_range or is_run) and (module := choice(field, span)):
            return str(module)
    elif not (is_labelled and re.search(r"modules?(?:\(s\))?:", fold(text))):
        return None
    raise CellError(
        f"{quoted(text)} starts a section, but does not name one module.",
        'Write it as "Module: A5", or give each row its module in a Module column.',
    )
