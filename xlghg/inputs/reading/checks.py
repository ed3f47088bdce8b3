"""Signs that rows are not what they seem: repeated, shifted, hidden, merged or struck out."""

from collections.abc import Mapping, Sequence

import numpy as np

from xlghg.common.names import fold
from xlghg.common.problems import Place, Problems, listed
from xlghg.excel.grid import Sparse, Value, entries
from xlghg.inputs.reading.cells import Cells, is_blank, text_of, texts_among
from xlghg.inputs.reading.findings import Findings, Mask, report_some, row_list
from xlghg.inputs.reading.frame import Frame
from xlghg.inputs.reading.measures import fits
from xlghg.inputs.schemas import Field
from xlghg.inputs.table import Table


def check_repeats(frame: Frame, cells: Mapping[str, Cells], findings: Findings) -> None:
    """Warn of a row that is the same as an earlier one, in the user's own columns too."""
    read = {column.index for column in cells.values()}
    columns = [column.values for column in cells.values()]
    columns += [frame.column(at) for at in frame.coverage.unread if at not in read]
    dense = [column for column in columns if not isinstance(column, Sparse)]
    hashes = np.fromiter(map(hash, zip([0] * len(frame.rows), *dense, strict=True)), np.int64)
    for at, column in enumerate(columns):
        for position, cell in entries(column) if isinstance(column, Sparse) else ():
            hashes[position] ^= hash((at, cell))
    _, firsts, kinds = np.unique(hashes, return_index=True, return_inverse=True)
    original = firsts[kinds]
    repeats = original != np.arange(len(hashes))
    for position in np.flatnonzero(repeats).tolist():
        twin = int(original[position])
        repeats[position] = all(column[position] == column[twin] for column in columns)
    findings.report(
        "warning",
        repeats,
        frame.row_place,
        lambda at: (
            f"The row is the same as row {frame.rows[original[at]]}, and both are counted.",
            "Delete one if it was entered twice, or tell them apart in Notes.",
        ),
    )


def check_adjoining_list(frame: Frame, cells: Mapping[str, Cells], findings: Findings) -> None:
    """Warn of numbers that run down the first rows only, together with names of their own."""
    for column in cells.values():
        is_optional = column.field.kind == "number" and not column.field.required
        if not is_optional or column.index - 1 not in frame.coverage.unread:
            continue
        names, numbers = (frame.has_entry([at]) for at in (column.index - 1, column.index))
        length = int(numbers.sum())
        is_text = all(isinstance(value, str) for value in frame.values(column.index - 1))
        stops_short = 0 < length < len(numbers) and numbers[:length].all()
        if is_text and stops_short and (names == numbers).all():
            findings.problems.warning(
                frame.place(column.index),
                f'"{frame.titles[column.index - 1]}" is read for the rows beside it, but with '
                f'"{frame.titles[column.index - 2]}" it may be a list of its own.',
                "If it is, put an empty column before it. If not, fill it in for every row.",
            )


def check_shifts(cells: Mapping[str, Cells], findings: Findings) -> None:
    """Report a number among names, in a row that also lacks a number which its neighbours have."""
    by_index = {column.index: column for column in cells.values()}
    for at, names in by_index.items():
        beside = by_index.get(at + 1)
        if names.field.kind != "string" or not beside or beside.field.kind != "number":
            continue
        if odd := set(filter(_is_figure, set(names.values))):
            numbers = [c for i, c in by_index.items() if i > at and c.field.kind == "number"]
            _check_shift(names, np.array([v in odd for v in names.values]), numbers, findings)


def _is_figure(value: Value) -> bool:
    return value.replace(".", "").isdigit() if isinstance(value, str) else isinstance(value, float)


def _check_shift(names: Cells, odd: Mask, numbers: Sequence[Cells], findings: Findings) -> None:
    if odd.all() or odd.sum() > max(1, len(odd) / 5):
        return
    blanks = [np.array([is_blank(value) for value in column.values]) for column in numbers]
    gaps = [blank for blank in blanks if blank[~odd].mean() < 0.2]
    findings.report(
        "warning" if names.field.is_label else "error",
        odd & np.any(gaps, axis=0),
        names.place,
        lambda at: (
            f"The number {text_of(names.values[at])} stands among names, and a number is missing "
            "further along: the row seems to be shifted to the left.",
            "Move its cells under their headers. If that is the name, add a word to it.",
        ),
    )


def check_merges(
    frame: Frame, cells: Mapping[str, Cells], quantity: str, findings: Findings
) -> None:
    """Warn where a merged number could be meant for each cell or for all of them together."""
    if not frame.grid.merged:
        return
    if main := cells.get(quantity):
        shared = np.zeros(len(main.rows), dtype=bool)
        shared[1:] = main.rows[1:] == main.rows[:-1]
        findings.report(
            "warning",
            shared & np.array([value != "" for value in main.values], dtype=bool),
            main.place,
            lambda _: (
                "The cell is merged over several rows, and counts in full for each.",
                "If they share it, unmerge it and give each row its part.",
            ),
        )
    for column in (column for column in cells.values() if column.field.kind == "number"):
        across = [top for top, left, _, right in frame.grid.merged if left < column.index <= right]
        findings.report(
            "error",
            np.isin(frame.rows, across),
            column.place,
            lambda _: (
                "The cell is merged into the one on its left, so it has no number of its own.",
                "Unmerge them, and fill in each.",
            ),
        )


def check_idle_units(
    cells: Mapping[str, Cells], blanks: Mapping[str, Mask], findings: Findings
) -> None:
    """Warn of a unit whose own number is blank, where it may have been meant for another."""
    for key, column in cells.items():
        if column.units and blanks[key].any():
            others = [other.field for other in cells.values() if other is not column]
            _check_idle(column, column.units, blanks[key], others, findings)


def _check_idle(
    numbers: Cells, units: Cells, blank: Mask, others: Sequence[Field], findings: Findings
) -> None:
    misleading = {text for text in texts_among(units.values) if any(fits(f, text) for f in others)}
    findings.report(
        "warning",
        blank & np.array([value in misleading for value in units.values]) & findings.valid,
        units.place,
        lambda at: (
            f'"{units.values[at]}" is not used: this column is for {numbers.field.title}.',
            "Put another number's unit in its own header or cell.",
        ),
    )


def check_struck(frame: Frame, cells: Mapping[str, Cells], findings: Findings) -> None:
    read = {column.index for column in cells.values() if not column.field.is_label}
    struck = [row for index in read for row in frame.grid.struck_rows.get(index, ())]
    findings.report(
        "warning",
        np.isin(frame.rows, struck),
        frame.row_place,
        lambda _: (
            "The row has entries that are struck through, but they are counted.",
            'Clear them, or enter "no" in an Include column.',
        ),
    )


def note_hidden_rows(frame: Frame, problems: Problems) -> None:
    hidden = frame.rows[np.isin(frame.rows, list(frame.grid.hidden_rows))].tolist()
    if hidden:
        problems.note(
            frame.place(min(frame.headings), hidden[0]),
            f"Hidden or filtered rows are counted: {row_list(hidden)}.",
            'To keep a row out, enter "no" in an Include column.',
        )


def check_unique(tables: Sequence[Table], problems: Problems) -> None:
    """Report two rows with one name, among all the sheets of one kind."""
    seen: dict[tuple[str, ...], Place] = {}
    for table in tables:
        keys = table.schema.spec.get("x-unique", ())
        columns = [table.columns[key] for key in keys if key in table.columns]
        if not columns:
            continue
        included = table.included
        twins: dict[int, tuple[str, str]] = {}
        for position, parts in enumerate(zip(*(c.values for c in columns), strict=True)):
            if parts[0] is None or not included[position]:
                continue
            place = columns[0].place(position)
            first = seen.setdefault(tuple(fold(str(part)) for part in parts), place)
            if first is not place:
                name = listed((str(part) for part in parts if part is not None), "with")
                where = f'cell {first.cell} of "{first.sheet}"'
                twins[position] = f"{name} is also in {where}.", "Rename or delete one of them."
        table.valid[list(twins)] = False
        report_some(problems, "error", list(twins), columns[0].place, twins.__getitem__)
