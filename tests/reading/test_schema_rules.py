"""A rule in a schema needs no code of its own: jsonschema checks it."""

import pytest

from tests.reading.sheets import grid
from xlghg.common.problems import Problems
from xlghg.inputs.reading import read_table
from xlghg.inputs.schemas import Field, Schema, schemas

COLUMNS = {
    "code": {"title": "Code", "type": "string", "pattern": "^[A-Z]{2}$"},
    "weeks": {"title": "Weeks", "type": "number", "multipleOf": 0.5},
    "shifts": {"title": "Shifts", "type": "integer", "not": {"const": 4}},
}
SPEC = {"title": "Rota", "properties": COLUMNS, "dependentRequired": {"shifts": ["weeks"]}}
SCHEMA = Schema("rota", SPEC, {key: Field(key, spec) for key, spec in COLUMNS.items()})


@pytest.mark.parametrize(
    ("row", "cell", "words"),
    [
        (["abc", 1], "A3", "pattern"),
        (["CD", 1.2], "B3", "multipleOf 0.5"),
        (["CD", 1, 4], "C3", "rule of this column"),
        (["CD", None, 2], "B3", "Weeks is missing"),
    ],
)
def test_a_broken_rule_is_an_error_at_its_cell(row, cell, words):
    problems = Problems()
    rows = [["Code", "Weeks", "Shifts"], ["AB", 2.5, 3], row]
    table = read_table(grid("Rota", rows), SCHEMA, problems)
    (error,) = (problem for problem in problems if problem.level == "error")
    assert (error.cell, table.valid.tolist()) == (cell, [True, False])
    assert words in error.message


def test_every_alias_means_one_of_its_columns_choices():
    specs = [field.spec for schema in schemas().values() for field in schema.fields.values()]
    for spec in (spec for spec in specs if "x-aliases" in spec):
        assert set(spec["x-aliases"].values()) <= set(spec["enum"]), spec["title"]
