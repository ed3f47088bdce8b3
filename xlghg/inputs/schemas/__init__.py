"""Each input sheet, described once in a JSON Schema.

Beside the standard keywords, a sheet may have:

    x-order       its place in the ledger and the audit
    x-synonyms    other names that it goes by
    x-unique      the columns that together name a row, where two rows may not share a name
    x-module      the module that a row takes if it names none; likewise x-scope and x-category
    x-quantity    the row's main quantity, which Low and High bound
    x-yearly      the columns that make a row a yearly rate, whatever its Basis
    x-by-year     true if its equation looks something up by the row's year
    x-describe    the columns whose text describes a row in the results
    x-balances    true if one row is often the sum of others, as in a mass balance
    x-no-lines    true if its rows only serve other sheets, so that it needs no equations
    x-no-result   true if it bears on no result, so that an edit leaves the results current
    x-tentative   true if a sheet of this name may be the user's own: it is read only if it has the
                  required headers over fitting entries; or a list of columns, of which it needs one

and a column:

    x-synonyms    other headers that it goes by
    x-unit        the unit that its header states, and that the equations get
    x-template-unit  {method: the unit that its template's header states instead}
    x-unit-from   the column that gives each row's unit, for a quantity of any kind
    x-share       true for a fraction, which may also be typed as a percentage
    x-histogram   "bands" for sizes that may be signed or typed as 1.0-1.5; "shares" for shares that
                  may be given as hours
    x-plausible   [low, high], in x-unit: a value outside gets a warning
    x-aliases     {another spelling: the value in "enum" that it means}
    x-blanks      words that stand for an empty cell, such as "ND" for not declared
    x-choices     what its drop-down offers: a list, or sources as inputs/choices.py has them
    x-kinds       the kinds of factor that it takes, the usual one first; x-odd-kinds get a warning
    x-label       true for text that only describes a row, and never changes its arithmetic
    x-methods     the methods whose templates show it, if not all; it is read under any
    x-tentative   true if a column of this name may be the user's own: it is passed over unless most
                  of its entries fit, and a bad entry is a warning; every new column needs this
    format        "date"; "year", for an integer that may be typed as 2024/25 or as a date; or
                  "day-month", for a day such as 1 April

The Project sheet has a row for each setting; its settings are the "properties" of the files in
`settings/`. Each file is a topic, with a "title" and an "x-order".
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

_FOLDER = Path(__file__).parent


@dataclass(frozen=True, eq=False)
class Field:
    """A column, or a setting."""

    key: str
    spec: Mapping[str, Any]
    required: bool = False
    topic: str = ""
    """The heading that a setting stands under."""

    @property
    def title(self) -> str:
        return str(self.spec["title"])

    @property
    def unit(self) -> str | None:
        return self.spec.get("x-unit")

    @property
    def header(self) -> str:
        return f"{self.title} [{self.unit}]" if self.unit else self.title

    @cached_property
    def kind(self) -> str:
        """One of "number", "integer", "string", "boolean" and "date"."""
        return "date" if self.spec.get("format") == "date" else str(self.spec["type"])

    @property
    def is_label(self) -> bool:
        """Whether it only describes a row, and never changes its arithmetic."""
        return bool(self.spec.get("x-label"))

    @property
    def is_dated(self) -> bool:
        """Whether it holds dates or years, each of which stands for some days."""
        return self.spec.get("format") in ("date", "year")


@dataclass(frozen=True, eq=False)
class Schema:
    key: str
    spec: Mapping[str, Any]
    fields: Mapping[str, Field]

    @property
    def title(self) -> str:
        return str(self.spec["title"])

    @property
    def required(self) -> list[str]:
        """The columns that every row must fill."""
        return list(self.spec.get("required", ()))

    @property
    def quantity(self) -> str:
        """The column of a row's main quantity, or "" if there is none."""
        return str(self.spec.get("x-quantity", ""))

    @property
    def naming(self) -> list[str]:
        """The columns that say what a row is: "x-describe", else "x-unique", else the first."""
        return list(self.spec.get("x-describe") or self.spec.get("x-unique") or [*self.fields][:1])


@cache
def schemas() -> dict[str, Schema]:
    """Return every input sheet's schema by its file's stem, in working order."""
    found = [_schema(path) for path in sorted(_FOLDER.glob("*.json"))]
    return {schema.key: schema for schema in sorted(found, key=lambda s: s.spec["x-order"])}


@cache
def shared_part(name: str) -> dict[str, Any]:
    """Return some columns that several sheets have, by a name such as "common/tags.json"."""
    return _load(_FOLDER / name)


def _schema(path: Path) -> Schema:
    spec = _load(path)
    parts = [spec, *(shared_part(part["$ref"]) for part in spec.get("allOf", ()))]
    fields: dict[str, Field] = {}
    for part in parts:
        for key, column in part["properties"].items():
            fields.setdefault(key, Field(key, column, key in spec.get("required", ())))
    if path.stem == "project":
        topics = map(_load, _FOLDER.glob("settings/*.json"))
        for topic in sorted(topics, key=lambda topic: topic["x-order"]):
            for key, setting in topic["properties"].items():
                fields[key] = Field(key, setting, topic=topic["title"])
    return Schema(path.stem, spec, fields)


def _load(path: Path) -> dict[str, Any]:
    spec: dict[str, Any] = json.loads(path.read_text(encoding="utf-8"))
    return spec
