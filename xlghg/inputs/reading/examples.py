"""A template's guide row, whose every entry starts with a marker: "e.g. Steel", "e.g. 1300".

An entry without the marker has been typed over. Templates of format 1 marked only the row's first
cell, so `unmarked_examples.json` lists what the others held. It never changes.
"""

import json
import re
from functools import cache
from pathlib import Path

from xlghg.common.names import fold
from xlghg.excel.grid import Value
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.cells import text_of
from xlghg.inputs.schemas import Field, Schema

MARKER = "e.g."
_MARKED = regex(rf"\s*{re.escape(MARKER)}\s*", re.IGNORECASE)


def is_marked(cell: Value) -> bool:
    return isinstance(cell, str) and bool(_MARKED.match(cell))


def unmarked(text: str) -> str:
    return _MARKED.sub("", text, count=1)


def is_example(schema: Schema, field: Field, cell: Value) -> bool:
    """Whether a cell of a guide row is as a template had it."""
    stored = _unmarked_examples().get(schema.key, {}).get(field.key, "")
    return is_marked(cell) or fold(text_of(cell)) == fold(text_of(stored))


@cache
def _unmarked_examples() -> dict[str, dict[str, Value]]:
    text = Path(__file__).with_name("unmarked_examples.json").read_text("utf-8")
    examples: dict[str, dict[str, Value]] = json.loads(text, parse_int=float)
    return examples
