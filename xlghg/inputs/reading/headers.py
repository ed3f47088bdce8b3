"""Which column is which: matching headers, and settings' names, to a schema's fields."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import takewhile
from typing import NamedTuple

from xlghg.common.names import fold, name_key
from xlghg.excel.grid import Value
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.cells import text_of
from xlghg.inputs.reading.measures import is_unit
from xlghg.inputs.schemas import Field, Schema

_FOOTNOTE_MARKS = "*†‡¹²³⁴: "
_BRACKET = regex(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)")
_WORD_BREAK = regex(r"[\s_,/]+")
_LONGEST_HEADER = 120


class Heading(NamedTuple):
    field: Field
    unit: str | None = None
    by_title: bool = True
    """False where it goes by a synonym."""


class Headers:
    """The names that a schema's fields go by, or that a foreign sheet gives them."""

    def __init__(
        self,
        schema: Schema,
        foreign: Mapping[str, str] | None = None,
        unmapped: Mapping[int, str] | None = None,
    ) -> None:
        """`unmapped` has the headers of a foreign sheet's other columns, by their place."""
        self.schema, self.unmapped = schema, unmapped or {}
        self.is_foreign = foreign is not None
        fields = schema.fields.values()
        # Where two fields share a name, a title beats a synonym and an earlier field a later one.
        names = (
            [(header, Heading(schema.fields[key])) for header, key in foreign.items()]
            if foreign is not None
            else [(field.title, Heading(field)) for field in fields]
            + [
                (synonym, Heading(field, by_title=False))
                for field in fields
                for synonym in field.spec.get("x-synonyms", ())
            ]
        )
        self._matched: dict[str, Heading | None] = {}
        self._names = [(name, heading.field) for name, heading in names]
        self._known = {name_key(name): heading for name, heading in reversed(names)}
        if foreign is not None:
            for name, heading in names:
                brackets = [square or round_ for square, round_ in _BRACKET.findall(name)]
                unit = next(filter(is_unit, brackets), None)
                self._known[name_key(name)] = heading._replace(unit=unit)
        self._all_keys = "".join(f"\n{key}" for key in self._known)

    def is_tentative(self, field: Field) -> bool:
        """Whether a column with this field's name may be about something else."""
        return bool(field.spec.get("x-tentative")) and not self.is_foreign

    def match(self, cell: Value) -> Heading | None:
        if not isinstance(cell, str) or len(cell) > _LONGEST_HEADER:
            return None
        if cell not in self._matched:
            self._matched[cell] = self._match(cell)
        return self._matched[cell]

    def _match(self, cell: str) -> Heading | None:
        text = text_of(cell)
        if not re.search(r"m[²³]$", text):
            text = text.rstrip(_FOOTNOTE_MARKS)
        if heading := self._known.get(name_key(text)):
            return heading
        for name, unit, bracketed in _splits(text, self._starts_a_name):
            if not (heading := self._known.get(name_key(name))):
                continue
            if heading.field.kind != "number":
                if bracketed:
                    return heading
            elif bracketed or not unit or is_unit(unit):
                return heading._replace(unit=unit or None)
        return None

    def _starts_a_name(self, text: str) -> bool:
        return f"\n{name_key(text)}" in self._all_keys

    def match_all(self, row: Sequence[Value]) -> dict[int, Heading]:
        """Return the headings in a row, by column."""
        return {at: found for at, cell in enumerate(row, 1) if cell and (found := self.match(cell))}

    def match_row(self, row: Sequence[Value]) -> dict[int, Heading]:
        """Return the headings in a row, or nothing if they are too few for a header."""
        found = self.match_all(row)
        keys = {heading.field.key for heading in found.values()}
        if self.schema.quantity not in keys:
            keys -= {key for key in keys if self.is_tentative(self.schema.fields[key])}
        if self.is_foreign:
            return found if len(keys) >= min(2, len(self._known)) else {}
        # "Year" and "Source" turn up in title blocks too, so one must be the sheet's own.
        return found if len(keys) > 1 and keys & self.schema.spec["properties"].keys() else {}

    def near(self, text: str, taken: set[str], only_slips: bool = False) -> Field | None:
        """Return the field that an unknown name misspells, or shares its words with."""
        from rapidfuzz.distance import OSA

        bare = _BRACKET.sub(" ", text)
        words = set(map(name_key, _WORD_BREAK.split(bare))) - {""}
        best, best_score = None, 0.74
        for name, field in self._names:
            if self.is_tentative(field) and field.kind == "date":
                continue  # "Start port" and "Rate" are no slips for "Start" and "Date".
            if len(name) < 4 and len(name_key(bare)) > 3:
                continue  # Too many words are near "Min" or "No."
            score = OSA.normalized_similarity(name_key(bare), name_key(name))
            own = set(map(name_key, name.split()))
            # "Supplier" alone is an everyday column, and no short way to say "Supplier factor".
            shares_words = own <= words or (words <= own and field.kind != "string")
            changes_sums = not field.is_label and field.key not in taken
            if words and changes_sums and not only_slips and shares_words:
                score = max(score, 0.75 + len(own & words) / len(own | words) / 10)
            if score > best_score:
                best, best_score = field, score
        return best


@cache
def headers_of(schema: Schema) -> Headers:
    """Return a schema's own headers, which remember each text that they have matched."""
    return Headers(schema)


def _splits(text: str, starts_a_name: Callable[[str], bool]) -> Iterator[tuple[str, str, bool]]:
    """Yield each way to read a header as a name, a unit, and whether that was in brackets."""
    brackets = [(square or round_).strip() for square, round_ in _BRACKET.findall(text)]
    brackets = [part for part in brackets if fold(part) not in ("required", "optional")]
    name = _BRACKET.sub(" ", text)
    # "Distance (one way) [km]" is "One-way distance" in km.
    for at, words in enumerate(brackets):
        others = " ".join(brackets[:at] + brackets[at + 1 :])
        yield f"{name} {words}", others, True
        yield f"{words} {name}", others, True
    if name != text:
        yield name, " ".join(brackets), True
        return
    # A sentence has many gaps, but its first word or two show that it is no header.
    gaps = takewhile(lambda gap: starts_a_name(text[: gap.start()]), _WORD_BREAK.finditer(text))
    for gap in reversed(list(gaps)):
        if unit := text[gap.end() :].removeprefix("in "):
            yield text[: gap.start()], unit, False
    if text.endswith("%"):
        yield text[:-1], "%", False
