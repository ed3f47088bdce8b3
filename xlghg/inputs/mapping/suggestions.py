"""A first draft of the Mapping rows for a file. They are guesses, so nothing here applies them."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from xlghg.common.units import UnitError, unit
from xlghg.inputs.factor_names import MOST_LISTED, FactorNames, factor_field
from xlghg.inputs.mapping.header_units import bracketed_unit, ending_unit
from xlghg.inputs.mapping.layout import Layout
from xlghg.inputs.mapping.plan import heading_for
from xlghg.inputs.reading import Context
from xlghg.inputs.reading.cells import text_of
from xlghg.inputs.reading.dates import readings
from xlghg.inputs.reading.measures import is_unit
from xlghg.inputs.reading.numbers import number_in
from xlghg.inputs.reading.sheets import schema_of
from xlghg.inputs.schemas import Field, Schema, schemas

Row = dict[str, str]
"""A row of Mapping, by the keys of its columns."""

_ENTRIES_SAMPLED = 200
_USUAL_WORDS = {
    "Start": r"\b(from|start|begin)",
    "End": r"\b(to|end|until)\b",
    "Year": r"year|\bfy\b",
    "Meter": r"meter|mpan|mprn|supply (point|number)",
    "Site": r"site|depot|building|location|premises|property",
    "Account": r"account|nominal|\bgl\b",
    "Factor": r"product|fuel|utility|commodity|vehicle type|mode|material|spec",
    "Unit": r"\b(units?|uom)$",
    "Description": r"description|narrative|details|purpose|supplier|registration|item",
}
_QUANTITY = r"quantity|qty|consum|usage|volume|distance|mileage|weight|mass"
_MONEY = r"amount|net|value|cost|spend"
_UTILITIES = ("electricity", "water")
"""The sheets whose names a bill also gives to what it supplies."""
_SHEETS = {"litre": "fuels", "kWh": "electricity", "km": "travel", "t": "materials"}
"""The sheet that a quantity most likely belongs on, by the kind of its unit."""


def suggested_rows(layout: Layout, sheet: str, schema: Schema | None = None) -> list[Row]:
    """Return rows for the columns that are recognised, for what is missing, and for names."""
    kinds = {at: _kind(layout, at) for at, title in enumerate(layout.titles, 1) if title}
    numbers = [at for at in kinds if kinds[at] == "number"]
    quantity = _quantity_column(layout, numbers, schema)
    schema = schema or _likely_sheet(layout, quantity)
    columns = _columns(layout, schema, kinds, quantity)

    rows: list[Row] = [{"sheet": sheet, "read_as": schema.title}]
    for field, at in sorted(columns.items(), key=lambda item: item[1]):
        own_unit = _unit_in(layout, at) if field.kind == "number" else None
        rows.append({"column": layout.titles[at - 1], "means": field.title, "unit": own_unit or ""})
    has_unit = "unit" in schema.fields and schema.fields["unit"] in columns
    has_unit |= bool(quantity and _unit_in(layout, quantity))
    for field in schema.fields.values():
        is_needed = not has_unit if field.key == "unit" else field.required
        if is_needed and field not in columns:
            notes = "Enter its Column, or a Value for all rows."
            rows.append({"means": field.title, "notes": notes})
    if factor := factor_field(schema, columns):
        rows += _name_rows(layout, schema, factor, columns[factor])
    if unread := [layout.titles[at - 1] for at in kinds if at not in columns.values()]:
        rows[0]["notes"] = f"Not read: {', '.join(unread)}."
    return rows


def _kind(layout: Layout, at: int) -> str:
    """Return what most of a column's entries are: "number", "date" or "string"."""
    kinds = Counter({"string": 0})
    for cell in [cell for cell in layout.entries(at) if cell != ""][:_ENTRIES_SAMPLED]:
        number = number_in(text := text_of(cell), frozenset("."))
        if not re.fullmatch(r"[-0-9.,]{1,7}", text) and readings(cell, Context()):
            kinds["date"] += 1
        elif number and (not number.unit or is_unit(number.unit)):
            kinds["number"] += 1
        else:
            kinds["string"] += 1
    return kinds.most_common(1)[0][0]


def _unit_in(layout: Layout, at: int) -> str | None:
    return bracketed_unit(header := layout.titles[at - 1]) or ending_unit(header)


def _sheet_for(layout: Layout, at: int) -> str | None:
    beside = (n for n, title in enumerate(layout.titles, 1) if _has(_USUAL_WORDS["Unit"], title))
    texts = [_unit_in(layout, at), *(text_of(c) for n in beside for c in layout.entries(n)[:1])]
    for text in filter(None, texts):
        with suppress(UnitError):
            return next((key for like, key in _SHEETS.items() if unit(text).fits(unit(like))), None)
    return None


def _quantity_column(layout: Layout, numbers: list[int], schema: Schema | None) -> int | None:
    """Prefer a physical quantity to its cost, except on Spend."""
    named = [at for at in numbers if _has(_QUANTITY, layout.titles[at - 1])]
    physical = [at for at in numbers if _unit_in(layout, at) and _sheet_for(layout, at)]
    money = [at for at in numbers if _has(_MONEY, layout.titles[at - 1])]
    return next(iter(money if schema and schema.key == "spend" else physical + named + money), None)


def _likely_sheet(layout: Layout, quantity: int | None) -> Schema:
    key = _sheet_for(layout, quantity) if quantity else None
    if not key and quantity and _has(_MONEY, layout.titles[quantity - 1]):
        key = "spend"
    has_factors = any(_has(_USUAL_WORDS["Factor"], title) for title in layout.titles)
    return schemas()["fuels" if key == "electricity" and has_factors else key or "activities"]


def _columns(
    layout: Layout, schema: Schema, kinds: dict[int, str], quantity: int | None
) -> dict[Field, int]:
    """Match our own headers first, and then the words that suppliers use."""
    guesses = [("Quantity", quantity)] if quantity else []
    guesses += [(layout.titles[at - 1], at) for at in kinds]
    guesses += [
        (means, at)
        for means, words in _USUAL_WORDS.items()
        for at in kinds
        if _has(words, layout.titles[at - 1])
    ]
    guesses += [("Date", at) for at in kinds if kinds[at] == "date"]
    guesses += [("Factor", at) for at in kinds if _has(r"type", layout.titles[at - 1])]
    columns: dict[Field, int] = {}
    for means, at in guesses:
        heading = heading_for(schema, means)
        if heading and at not in columns.values() and _can_hold(heading.field, kinds[at]):
            columns.setdefault(heading.field, at)
    if any(field.key == "start" for field in columns):
        return {field: at for field, at in columns.items() if field.key != "date"}
    return columns


def _can_hold(field: Field, kind: str) -> bool:
    """A code or a year may look like a number, but a number or a date must look like one."""
    if field.kind in ("number", "date"):
        return field.kind == kind
    return kind != "date" or field.key == "year"


def _name_rows(layout: Layout, schema: Schema, factor: Field, at: int) -> Iterator[Row]:
    known, title = FactorNames([]), layout.titles[at - 1]
    counts = Counter(filter(None, map(text_of, layout.entries(at))))
    for name, _ in counts.most_common(MOST_LISTED):
        other = schema_of(name)
        if other and other is not schema and other.key in _UTILITIES:
            yield {"column": title, "name": name, "read_as": other.title}
        elif name not in known:
            near = " or ".join(known.suggestions(name, factor))
            perhaps = f", perhaps {near}" if near else ""
            notes = f"Enter its factor under Means{perhaps}; or exclude it."
            yield {"column": title, "name": name, "notes": notes}


def _has(words: str, title: str) -> bool:
    return bool(re.search(words, title.replace("_", " "), re.IGNORECASE))
