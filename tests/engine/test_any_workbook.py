"""Whatever is typed under our headers, a run ends in figures or in messages, never a traceback."""

import json
import math
import random

import pytest

from xlghg.engine import assess
from xlghg.excel.grid import Book, Grid, Unreadable
from xlghg.inputs.schemas import schemas
from xlghg.render.data import as_data
from xlghg.render.sheets import lay_out
from xlghg.render.templates.samples import read_sample, sample_names
from xlghg.results.topics import Document

ODD = ["", "", 0, 0, 1, -1, 0.5, 3, 1e9, 2031, "tbc", "Steel", "Diesel", "12 t", "km", "yes", "no"]
ODD += [Unreadable("#REF!")]


def odd_value(draw, field):
    return draw.choice(
        [*field.spec.get("enum", ()), *field.spec.get("examples", ()), draw.choice(ODD)]
    )


def mistyped(name, draw):
    """Return a sample's first rows as a book, with a few cells changed at random."""
    sample = read_sample(name)
    sheets = {
        "project": [
            {key: row["value"].value for key, row in sample.settings.items() if "value" in row}
        ]
    }
    sheets["project"][0]["iterations"] = 20
    for key, rows in sample.tables.items():
        kept = rows[:6] if "times" in schemas()[key].fields and key != "materials" else rows
        sheets[key] = [{column: entry.value for column, entry in row.items()} for row in kept]
    for _ in range(draw.choice([1, 1, 2, 4])):
        key = draw.choice([*sheets, "project", draw.choice(list(schemas()))])
        fields = schemas()[key].fields
        examples = {k: f.spec["examples"][0] for k, f in fields.items() if "examples" in f.spec}
        row = draw.choice(sheets.setdefault(key, [examples]))
        field = fields[draw.choice(list(draw.choice([row or fields, fields])))]
        row[field.key] = odd_value(draw, field)
    grids = {}
    for key, rows in sheets.items():
        schema, used = schemas()[key], list(dict.fromkeys(column for row in rows for column in row))
        cells = [[schema.fields[column].header for column in used]]
        cells += [[row.get(column, "") for column in used] for row in rows]
        if key == "project":
            cells = [("Setting", "Value"), *zip(*cells, strict=True)]
        typed = [[float(v) if type(v) is int else v for v in row] for row in cells]
        grids[schema.title] = Grid(schema.title, typed)
    return Book(list(grids), grids.__getitem__)


def survives(name, seed):
    book = mistyped(name, random.Random(seed))
    assessment = assess(book, None)
    found = json.loads(json.dumps(as_data(Document(assessment)), allow_nan=False))
    for sheet in lay_out(assessment, book).sheets:
        if sheet.stream:
            assert (
                sum(len(chunk[0].values) for chunk in sheet.stream.chunks()) == sheet.stream.length
            )
    errors = [problem for problem in assessment.problems if problem.level == "error"]
    assert ("total_tco2e" in found) == (not errors)
    assert all(problem.sheet and problem.fix for problem in errors)
    if not errors:
        assert math.isclose(sum(found["by_sheet"].values()), found["total_tco2e"], abs_tol=1e-6)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", sample_names())
@pytest.mark.parametrize("seed", range(6))
def test_a_mistyped_sample_gives_figures_or_messages(name, seed):
    survives(name, f"{name} {seed}")
