"""Columns of the EPDs sheet that are headed by modules, but in a way that is not read."""

import re

from xlghg.common.names import fold
from xlghg.common.problems import Place, Problems
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading import Inputs
from xlghg.inputs.table import Table

_MODULES = regex(r"\b([abc][1-7])(?:(?:-| to | ?[+&] ?)([abc])?([1-7]))?\b|\bmodule (d)\b")


def check_modules(inputs: Inputs, problems: Problems) -> None:
    for table in (table for table in inputs.tables if table.schema.key == "epds"):
        if not (coverage := table.coverage):
            continue
        headers = inputs.grids[table.sheet].rows[coverage.header_row - 1]
        for at in (at for at in coverage.unread if at <= len(headers)):
            if _is_lost(table, title := str(headers[at - 1])):
                problems.warning(
                    Place(table.sheet, coverage.header_row, at),
                    f'The column "{title}" is not read, so its figures are not counted.',
                    "Head it with one module, such as A4, and enter that under Modules.",
                )


def _is_lost(table: Table, title: str) -> bool:
    """Whether a header names modules that no other column gives, as one for a sum of them would."""
    asked = table.columns.get("modules")
    if not (asked and asked.values.any() and (found := _MODULES.search(fold(title)))):
        return False
    first = found[1] or found[4]
    last = f"{found[2] or first[0]}{found[3]}" if found[3] else first
    assert table.coverage
    read = (key for key, column in table.columns.items() if column.index in table.coverage.read)
    spans = (key.split("_") for key in read if re.fullmatch(r"d|[abc]\d(_[abc]\d)?", key))
    return not any(span[0] <= last and first <= span[-1] for span in spans)
