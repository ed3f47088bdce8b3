"""The Project sheet, which has a row for each setting."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from xlghg.common.names import closest, fold
from xlghg.common.problems import Place, Problems, did_you_mean
from xlghg.excel.grid import Grid, Unreadable
from xlghg.inputs.reading.cells import Cells, Context, is_blank, text_of
from xlghg.inputs.reading.columns import field_cells
from xlghg.inputs.reading.edges import find_frame
from xlghg.inputs.reading.findings import Findings, quoted
from xlghg.inputs.reading.frame import Frame
from xlghg.inputs.reading.headers import Headers, Heading, headers_of
from xlghg.inputs.reading.measures import is_unit
from xlghg.inputs.reading.tables import read_column
from xlghg.inputs.reading.unread import report_unread_columns
from xlghg.inputs.schemas import Field, Schema, shared_part
from xlghg.inputs.table import NEW_YEAR, Table

_LAYOUT: dict[str, dict[str, Any]] = {
    "setting": {
        "title": "Setting",
        "x-synonyms": ["Name", "Parameter", "Item", "Key", "Field", "Input"],
    },
    "value": {"title": "Value", "x-synonyms": ["Entry"]},
    "unit": {"title": "Unit", "x-synonyms": ["UOM", "Unit of measure"]},
    "help": {"title": "Help", "x-label": True},
    "example": {"title": "Example", "x-label": True},
    "notes": {"title": "Notes", "x-label": True},
    "source": {"title": "Source", "x-label": True},
}


class SettingsDraft(NamedTuple):
    schema: Schema
    frame: Frame
    cells: Mapping[str, Cells]
    """Each setting's one cell."""
    spreads: Mapping[str, Cells]
    """The uncertainty columns, with a row for each setting."""


def draft_settings(grid: Grid, schema: Schema, problems: Problems) -> SettingsDraft | None:
    """Find the settings on a sheet, if it has any."""
    names, layout = headers_of(schema), headers_of(_layout_schema())
    frame = find_frame(grid, layout, Problems())
    if frame and {"setting", "value"} <= frame.keys:
        columns = field_cells(frame, layout, problems)
        report_unread_columns(frame, layout, columns, Context(), problems)
    elif frame := _headless_frame(grid, names):
        columns = {h.field.key: frame.cells(at, h.field) for at, h in frame.headings.items()}
    else:
        return None
    _warn_of_stray_settings(frame, columns["setting"].index, names, problems)
    labels, values = columns["setting"], columns["value"]
    cells: dict[str, Cells] = {}
    positions: dict[str, int] = {}
    for position, (label, value) in enumerate(zip(labels.values, values.values, strict=True)):
        if not (heading := names.match(label)):
            if not is_blank(value) and not layout.match(label):
                _report_unknown(labels, position, names, problems)
            continue
        key = heading.field.key
        cell = replace(
            values.take([position]),
            field=heading.field,
            header_unit=heading.unit,
            units=columns["unit"].take([position]) if "unit" in columns else None,
            is_tentative=names.is_tentative(heading.field),
        )
        if key not in cells or is_blank(cells[key].values[0]):
            cells[key], positions[key] = cell, position
        elif not is_blank(value) and _as_typed(cell) != _as_typed(cells[key]):
            problems.error(
                cell.place(0),
                f"The setting is also in row {cells[key].rows[0]}, with another value.",
                "Delete one of them.",
            )
    kept = list(positions.values())
    spreads = {key: columns[key].take(kept) for key in columns.keys() - _LAYOUT.keys()}
    if spreads:
        spreads["setting"] = replace(labels.take(kept), values=list(positions))
    return SettingsDraft(schema, frame, cells, dict(sorted(spreads.items())))


def finish_settings(draft: SettingsDraft, context: Context, problems: Problems) -> Table:
    """Return the settings as a table of one row, where a bad setting is blank."""
    # A phase that starts in "2031" does so on 1 January, whenever the reporting year starts.
    by_calendar = replace(context, year_start=NEW_YEAR)
    columns = {
        key: read_column(
            cell, by_calendar if cell.field.kind == "date" else context, Findings(problems, 1)
        )[0]
        for key, cell in draft.cells.items()
    }
    rows = np.array([draft.frame.header_row], dtype=np.int64)
    return Table(draft.schema, draft.frame.grid.name, rows, columns, np.ones(1, dtype=bool))


def finish_spreads(draft: SettingsDraft, context: Context, problems: Problems) -> Table | None:
    """Return the settings' uncertainties, if the sheet has such columns."""
    if not draft.spreads:
        return None
    rows = draft.spreads["setting"].rows
    findings = Findings(problems, len(rows))
    columns = {key: read_column(each, context, findings)[0] for key, each in draft.spreads.items()}
    return Table(_layout_schema(), draft.frame.grid.name, rows, columns, findings.valid)


@cache
def _layout_schema() -> Schema:
    properties = {key: {"type": "string", **spec} for key, spec in _LAYOUT.items()}
    properties |= shared_part("common/uncertainty.json")["properties"]
    fields = {key: Field(key, spec) for key, spec in properties.items()}
    return Schema(
        "setting_spreads",
        {"title": "Project", "properties": properties, "required": ["setting", "value"]},
        fields,
    )


def _headless_frame(grid: Grid, names: Headers) -> Frame | None:
    """Take a list of settings that has no header: names, with their values to the right."""
    fields = _layout_schema().fields
    for number, row in enumerate(grid.rows, 1):
        for at, (label, value) in enumerate(pairwise(row), 1):
            if is_blank(value) or not names.match(label):
                continue
            if names.match(value):
                return None  # Settings across the top, which would be misread as pairs.
            headings = {at: Heading(fields["setting"]), at + 1: Heading(fields["value"])}
            third = [line[at + 1] for line in grid.rows if len(line) > at + 1]
            if any(is_unit(text_of(cell)) for cell in third if not is_blank(cell)):
                headings[at + 2] = Heading(fields["unit"])
            return Frame(grid, number, headings, [""] * len(row), 1)
    return None


def _warn_of_stray_settings(frame: Frame, at: int, names: Headers, problems: Problems) -> None:
    """Warn of a setting above the header, or in a second list beside the first."""
    for number, row in enumerate(frame.grid.rows, 1):
        is_above = number < frame.header_row
        for column, heading in names.match_all(row).items() if any(row) else ():
            is_stray = column == at if is_above else column not in frame.headings
            if is_stray and not heading.field.is_label and any(row[column:]):
                where = "above the header" if is_above else "beside the list"
                problems.warning(
                    frame.place(column, number),
                    f"This setting is {where}, so it is not used.",
                    "Move it below.",
                )


def _report_unknown(labels: Cells, position: int, names: Headers, problems: Problems) -> None:
    label = labels.values[position]
    place = Place(labels.sheet, int(labels.rows[position]), labels.index)
    if isinstance(label, Unreadable) or is_blank(label):
        problems.warning(place, "The value beside this cell has no name.", "Name its setting.")
        return
    text = text_of(label)
    near = names.near(text, set())
    titles = (
        [near.title] if near else closest(text, (f.title for f in names.schema.fields.values()))
    )
    fix = did_you_mean(titles, "A new template lists the settings.")
    if re.search(r"\byear[- ]?end|\bend of (?:\w+ )*year", fold(text)):
        fix = 'Enter the day after it under "Year start", such as 1 April for 31 March.'
    problems.warning(place, f"{quoted(text)} is not a setting, so its value is not used.", fix)


def _as_typed(cell: Cells) -> tuple[object, ...]:
    return cell.values[0], cell.header_unit, cell.units and cell.units.values[0]
