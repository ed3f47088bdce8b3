"""An input sheet with a row for each item: headers, a guide row, and a sample's rows."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from openpyxl.worksheet.worksheet import Worksheet

from xlghg.analysis.study.statements import offered, prompts
from xlghg.common.problems import column_letters, listed
from xlghg.excel.layout import MAX_ROWS
from xlghg.inputs.methods import Method
from xlghg.inputs.reading.examples import MARKER
from xlghg.inputs.reading.frame import Frame
from xlghg.inputs.schemas import Field, Schema
from xlghg.render.templates import look
from xlghg.render.templates.choices import choices
from xlghg.render.templates.lists import Lists
from xlghg.render.templates.samples import Entry, Row
from xlghg.render.templates.validation import guide_warning, validation

_GUIDE_ROW = look.HEADER_ROW + 1
_FIRST_ROW = _GUIDE_ROW + 1
_RULED_ROWS = 15
_WIDEST = 64
_NAMED_IN_HINT = 3
_TEXT_WIDTHS = {"area": 14, "component": 14, "statement": _WIDEST, "recommendation": 40}
_SHEET_TAGS = ("module", "scope")
"""Where these are blank they take the sheet's own, which the help and the guide row show."""


def applies(field: Field, preset: Method) -> bool:
    return preset.key in field.spec.get("x-methods", [preset.key])


def as_entry(value: str | float | bool, field: Field) -> Entry:
    """Return a value from a schema as a user would type it."""
    if isinstance(value, bool):
        return Entry("yes" if value else "no")
    return Entry(value, percent=field.spec.get("x-share", False))


def example(field: Field) -> Entry | None:
    return as_entry(field.spec["examples"][0], field) if "examples" in field.spec else None


def add_inputs(
    sheet: Worksheet,
    schema: Schema,
    preset: Method,
    rows: Sequence[Row],
    lists: Lists,
    asked: Collection[str] = (),
) -> None:
    """Lay out a sheet. It opens on the usual columns, the filled ones and those `asked`."""
    rows = _with_prompts(rows, preset) if schema.key == "study" else rows
    fields, folded = _columns(schema, preset, {*asked, *(key for row in rows for key in row)})
    look.put_heading(sheet, schema.title, schema.spec["description"], _hint(fields, folded))

    guide = {fields[0].key: Entry(MARKER)} | guide_row(schema)
    for column, field in enumerate(fields, 1):
        style = look.REQUIRED if field.required else look.RARE if field in folded else look.OPTIONAL
        look.put(sheet, look.HEADER_ROW, column, header_of(field), _aligned(style, field))
        look.put_entry(sheet, _GUIDE_ROW, column, guide.get(field.key), _aligned(look.GUIDE, field))
        entries = [row.get(field.key) for row in rows] or [None] * _RULED_ROWS
        style = _aligned(look.INPUT, field)
        for row, entry in enumerate(entries, _FIRST_ROW):
            look.put_entry(sheet, row, column, entry, style)
        width = _width(field, [guide.get(field.key), *entries])
        sheet.column_dimensions[column_letters(column)].width = width
        _validate(sheet, _FIRST_ROW, column, field, lists)
        if field.key == "name":
            lists.note_name_column(schema.key, sheet.title, look.HEADER_ROW, column)
    sheet.add_data_validation(guide_warning(_GUIDE_ROW, column_letters(len(fields))))
    if folded:
        letters = [column_letters(fields.index(field) + 1) for field in folded]
        look.group_away(sheet, letters, column_letters(len(fields)))

    sheet.row_dimensions[look.HEADER_ROW].height = 34
    for number, cells_of_row in enumerate(rows, _FIRST_ROW):
        longest = max(map(str, cells_of_row.values()), key=len)
        sheet.row_dimensions[number].height = look.height(longest, _WIDEST - 3)
    sheet.freeze_panes = f"B{_GUIDE_ROW}"
    look.put_cursor(sheet, f"A{_FIRST_ROW}")


def add_column(
    sheet: Worksheet, frame: Frame, column: int, field: Field, guide: Row | None, lists: Lists
) -> None:
    """Lay out one more column for a table that exists. `guide` is its guide row, if it has one."""
    entry = guide.get(field.key) if guide else None
    style = look.REQUIRED if field.required else look.OPTIONAL
    look.put(sheet, frame.header_row, column, header_of(field), _aligned(style, field))
    if guide:
        look.put_entry(sheet, frame.first_row, column, entry, _aligned(look.GUIDE, field))
    # The header's row may be only one line high.
    width = max(_width(field, [entry]), len(field.header) + 5)
    sheet.column_dimensions[column_letters(column)].width = width
    _validate(sheet, frame.first_row + bool(guide), column, field, lists)


def header_of(field: Field) -> str:
    return f"{field.header} *" if field.required else field.header


def _with_prompts(written: Sequence[Row], preset: Method) -> list[Row]:
    """Return the Study sheet's rows: each topic that the method offers, with a sample's words."""
    rows: dict[str, Row] = {
        topic: {"topic": Entry(topic), "prompt": Entry(prompts()[topic].text)}
        for topic in offered(preset)
    }
    for row in written:
        topic = str(row["topic"])
        rows[topic] = {**rows.get(topic, {}), **row}
    return list(rows.values())


def _validate(sheet: Worksheet, first_row: int, column: int, field: Field, lists: Lists) -> None:
    letter = column_letters(column)
    sheet.add_data_validation(validation(field, f"{letter}{first_row}:{letter}{MAX_ROWS}", lists))


def _hint(fields: Sequence[Field], folded: Sequence[Field]) -> str:
    hint = "Select a cell for help. The grey example is never counted."
    if any(field.required for field in fields):
        hint = f"Columns with * are required. {hint}"
    if folded:
        named = listed((field.title for field in folded[:_NAMED_IN_HINT]), "and")
        more = f"{len(folded)} more columns, such as " if folded[_NAMED_IN_HINT:] else ""
        hint += f" Click the + above {fields[-1].title} for {more}{named}."
    return hint


def _columns(
    schema: Schema, preset: Method, used: Collection[str]
) -> tuple[list[Field], list[Field]]:
    """Return a sheet's columns in order, and those of them that are folded away."""
    usual = preset.usual_columns.get(schema.key, schema.spec["properties"])
    shown = {*used, *usual, *preset.usual_tags}
    fields = (as_shown(field, schema, preset) for field in schema.fields.values())
    *held, last = (f for f in fields if f.key in used or applies(f, preset))
    folded = [field for field in held[1:] if field.key not in shown and not field.required]
    # They go before the last column, whose header then marks where the + is.
    return [*(field for field in held if field not in folded), *folded, last], folded


def as_shown(field: Field, schema: Schema, preset: Method) -> Field:
    """Return a column as it is on one sheet of one method's template."""
    spec = dict(field.spec)
    if unit := spec.get("x-template-unit", {}).get(preset.key):
        spec["x-unit"] = unit
    if field.key in _SHEET_TAGS and (usual := schema.spec.get(f"x-{field.key}")):
        spec["description"] += f" Blank is {usual}."
    # Where the header of a required quantity states no unit, each row has to.
    main = schema.fields.get(schema.spec.get("x-quantity", ""))
    is_its_unit = main is not None and main.required and main.spec.get("x-unit-from") == field.key
    return replace(field, spec=spec, required=field.required or is_its_unit)


def _aligned(style: look.Look, field: Field) -> look.Look:
    return replace(style, right=field.kind in ("number", "integer"))


def guide_row(schema: Schema) -> dict[str, Entry]:
    guide = {key: entry for key, field in schema.fields.items() if (entry := example(field))}
    for tag in _SHEET_TAGS:
        if f"x-{tag}" in schema.spec:
            guide.setdefault(tag, Entry(schema.spec[f"x-{tag}"]))
    return {key: Entry(f"{MARKER} {entry}") for key, entry in guide.items()}


def _width(field: Field, entries: Sequence[Entry | None]) -> float:
    """Fit the header on two lines, and the cells on one unless they are long."""
    words = field.header.split()
    splits = ((" ".join(words[:n]), " ".join(words[n:])) for n in range(len(words)))
    header = min(max(map(len, lines)) for lines in splits)
    if field.required:
        header = len(field.header) + 2
    drop_down = choices(field)
    if field.kind != "string" or "enum" in field.spec or field.key == "unit":
        least = 9
    elif drop_down and drop_down.names_factors:
        least = 27  # A drop-down is only as wide as its column.
    else:
        least = _TEXT_WIDTHS.get(field.key, 20)
    return min(max(least, header, *(len(str(entry)) for entry in entries if entry)) + 3, _WIDEST)
