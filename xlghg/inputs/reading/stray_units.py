"""Units that stand where they are not read, and numbers that have none."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from xlghg.common.problems import Place, listed
from xlghg.common.units import Country, UnitError
from xlghg.inputs.reading.cells import Cells, text_of
from xlghg.inputs.reading.findings import CellError, Findings, Mask
from xlghg.inputs.reading.frame import Frame
from xlghg.inputs.reading.measures import is_unit, meaning
from xlghg.inputs.table import Column


def check_units(
    frame: Frame,
    cells: Mapping[str, Cells],
    columns: Mapping[str, Column],
    country: Country,
    findings: Findings,
) -> None:
    """Report a unit in a number format or above a header, and say which units were assumed."""
    assumed = []
    for key, column in columns.items():
        if column.units is None:
            continue
        has_number = ~np.isnan(column.values)
        for text, rows in frame.grid.suffixes.get(column.index, {}).items():
            shown = has_number & np.isin(column.rows, list(rows))
            _warn_of_format(column, text, shown & _differs(column, text, country), findings)
        is_bare = has_number & ~column.units.astype(bool) & findings.included
        if cells[key].header_unit or not is_bare.any():
            continue
        if not _refuse_unit_above(frame, column, is_bare, country, findings) and column.field.unit:
            assumed.append(column.field.header)
    if assumed:
        findings.problems.note(
            Place(frame.grid.name),
            f"Numbers with no unit are read as {listed(assumed, 'and')}.",
            "If they are in another, put it in the header's brackets.",
        )


def _differs(column: Column, text: str, country: Country) -> Mask:
    """Return the rows that are read in another unit than this, if it is one for the column."""
    assert column.units is not None
    field, found = column.field, np.zeros(len(column.rows), dtype=bool)
    for unit in set(column.units.tolist()) if is_unit(text) else ():
        with suppress(CellError, UnitError):
            if meaning(field, unit or field.unit or "", country) != meaning(field, text, country):
                found |= np.equal(column.units, unit)
    return found


def _warn_of_format(column: Column, text: str, rows: Mask, findings: Findings) -> None:
    def words(at: int) -> tuple[str, str]:
        assert column.units is not None
        read = f"{column.values[at]:.10g} {column.units[at] or column.field.unit or ''}".strip()
        return (
            f'The cell\'s format shows "{text}", but it is read as {read}.',
            "A format gives no unit: put the unit in the header, or change the format.",
        )

    findings.report("warning", rows, column.place, words)


def _refuse_unit_above(
    frame: Frame, column: Column, is_bare: Mask, country: Country, findings: Findings
) -> bool:
    """What stands over a header may be its unit, or only the end of a title block."""
    row = frame.header_row - 1
    text = text_of(frame.grid.rows[row - 1][column.index - 1]).strip("[]() ") if row else ""
    if not (spoilt := is_bare & _differs(column, text, country)).any():
        return False
    findings.valid &= ~spoilt
    findings.problems.error(
        frame.place(column.index, row),
        f'"{text}" stands above the header, where a unit is not read.',
        f'If it is the unit, head the column "{column.field.title} [{text}]". If not, move it.',
    )
    return True
