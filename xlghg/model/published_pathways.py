"""The built-in pathways: targets for ships' fuel, and projections of the grid."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from xlghg.common.names import fold
from xlghg.expression import Expr
from xlghg.library.published import figures, read
from xlghg.model.rows import Rows

GRID_AVERAGE, LONG_RUN_MARGINAL = "Grid average", "Long-run marginal"
_ALSO_CALLED = {
    LONG_RUN_MARGINAL: ("Long run marginal", "Marginal", "UK long-run marginal"),
    GRID_AVERAGE: ("Grid-average", "UK grid average"),
    "FuelEU Maritime": ("FuelEU",),
}
_CAMBIUM = "Cambium 2024 / "
_STATE = r"cambium(?: 2024)?[ /,:-]+([a-z]{2})"
_PROJECTION = "a projection"


class Series(NamedTuple):
    source: str
    status: str
    """What its figures are: a target or a projection, and of what."""
    points: Mapping[int, Expr]
    """By year, in order: in `unit` or, with none, as a share of a factor's own value."""
    unit: str | None = None
    steps: bool = False
    """Whether each figure holds until the next. If not, a straight line joins them."""
    derived: Mapping[int, str] = {}
    """How each year that is not published as it stands was worked out."""


def pathway_names() -> list[str]:
    return [*_tables("marine-targets"), *grid_names()]


def grid_names() -> list[str]:
    return [GRID_AVERAGE, LONG_RUN_MARGINAL, *(_CAMBIUM + state for state in _tables("cambium"))]


def pathway_named(typed: str) -> str | None:
    """Return the name of the built-in pathway that a text means, if any."""
    if state := re.fullmatch(_STATE, fold(typed)):
        code = state[1].upper()
        return _CAMBIUM + code if code in _tables("cambium") else None
    names = {name: name for name in (*_ALSO_CALLED, *_tables("marine-targets"))}
    names |= {other: name for name, others in _ALSO_CALLED.items() for other in others}
    return next((name for other, name in names.items() if fold(other) == fold(typed)), None)


def series(name: str, rows: Rows) -> Series:
    """Return a built-in pathway, whose figures the rows' workbook then cites."""
    if name == GRID_AVERAGE:
        return _grid(rows, "appraisal", "average")
    if name == LONG_RUN_MARGINAL:
        return _long_run_marginal(rows)
    if name.startswith(_CAMBIUM):
        return _grid(rows, "cambium", name.removeprefix(_CAMBIUM))
    table, cuts = read("marine-targets")[name], figures("marine-targets", name)
    points = {int(year): 1 - rows.cited(cut, to="fraction") for year, cut in cuts.items()}
    return Series(table["source"], table["status"], points, steps=table.get("steps", False))


def _grid(rows: Rows, file: str, table: str) -> Series:
    years = figures(file, table)
    first = next(iter(years.values()))
    points = {int(year): rows.cited(figure) for year, figure in years.items()}
    return Series(first.source, _PROJECTION, points, first.unit)


def _long_run_marginal(rows: Rows) -> Series:
    """Go on from the same edition's domestic series, less the network's losses."""
    marginal = _grid(rows, "appraisal", "marginal")
    ratio = figures("appraisal", "ratios")["domestic"]
    domestic = _grid(rows, "appraisal", "marginal_domestic").points
    later = {year: value * rows.cited(ratio) for year, value in domestic.items()}
    source = f"{marginal.source}; derived from {min(later)} to {max(later)}"
    derived = dict.fromkeys(later, f"Derived: domestic × {ratio.value:g}")
    return Series(source, _PROJECTION, {**marginal.points, **later}, marginal.unit, derived=derived)


def _tables(file: str) -> list[str]:
    return [name for name, table in read(file).items() if isinstance(table, dict)]
