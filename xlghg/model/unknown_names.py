"""The names that lead to no factor, gathered so that a column of them gives one error."""

from collections.abc import Callable, Sequence

from xlghg.common.names import fold
from xlghg.common.problems import listed
from xlghg.inputs.factor_names import FactorNames, Stray, largest_first
from xlghg.inputs.table import Table
from xlghg.library.factor import FactorError, Kind
from xlghg.library.near import with_label
from xlghg.model.kinds import offered_in
from xlghg.model.row_problems import MOST_REPEATS
from xlghg.model.rows import Rows


class UnknownNames:
    def __init__(self) -> None:
        self._columns: dict[tuple[int, str], dict[str, list[Rows]]] = {}
        self._spellings: dict[str, str] = {}

    def add(self, rows: Rows, key: str, name: str) -> None:
        self._spellings.setdefault(fold(name), name)
        self._columns.setdefault((id(rows.table), key), {}).setdefault(fold(name), []).append(rows)

    def report(
        self, tables: Sequence[Table], error_of: Callable[[str, list[Kind]], FactorError]
    ) -> None:
        """Explain a column's one unknown name at its cells, or list its several in one error."""
        for (_, key), names in self._columns.items():
            batches = {self._spellings[name]: found for name, found in names.items()}
            if len(batches) > 1:
                _report_several(batches, key, FactorNames(tables))
                continue
            [(name, found)] = batches.items()
            column = found[0].field(key)
            error = error_of(name, column.spec.get("x-kinds", []))
            # Of the many factors that a label such as "Wood" fits, offer this column's.
            if (offered := offered_in(column, name)) and len(with_label(name)) > 1:
                error = FactorError(error.cause, f"Pick {listed(offered)}.")
            for rows in found:
                report_at_each(rows, key, error)
        self._columns.clear()


def report_at_each(rows: Rows, key: str, error: FactorError) -> None:
    """Report a bad name at each row, even one that the reader has refused for a bad number."""
    if rows.valid:
        rows.report("error", key, error.cause, error.fix)
        return
    for position in range(min(len(rows), MOST_REPEATS)):
        rows.problems.error(rows.place(key, position), error.cause, error.fix)


def _report_several(batches: dict[str, list[Rows]], key: str, known: FactorNames) -> None:
    strays = [_stray(name, found, key) for name, found in batches.items()]
    rows = next(iter(batches.values()))[0]
    place, entries = largest_first(strays, rows.field(key), known)
    rows.problems.error(
        place,
        f"{len(strays):,} names are not in the factor library: {entries}.",
        "Correct each one, or give it a row on the Factors sheet.",
    )


def _stray(name: str, batches: list[Rows], key: str) -> Stray:
    first = min(batches, key=lambda rows: rows.positions[0])
    stray = Stray(name, first.place(key))
    for position in sorted({int(position) for rows in batches for position in rows.positions}):
        stray.add(first.table, position)
    return stray
