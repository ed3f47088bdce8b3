"""One module for each sheet of activities, named after its schema: rows in, ledger lines out.

A module may have any of these, which are called in this order:

    lines(rows, ...)             for each set of rows that share an equation
    estimates(project, entered)  for lines that stand in for what the other sheets do not give yet
    check(project, ledger)       for problems that no single row shows

Beside its rows, `lines` is given only what it names among its parameters:

    factors    the FactorBook, which finds the factor that a column names
    settings   the Project sheet, as one row
    sheets     the other sheets, for rows that refer to them

Each equation is also multiplied by the rows' Times and Basis. A module's SHOWN names any columns of
numbers that serve the result sheets, if not the row's own lines. Its SHEETS, if it has that, names
all that it reads of `sheets`, so that a scenario of other sheets need not calculate it again.
"""

from collections.abc import Callable, Collection
from functools import cache
from importlib import import_module
from inspect import signature
from pkgutil import iter_modules
from types import ModuleType

import numpy as np

from xlghg.common import progress
from xlghg.common.problems import Level
from xlghg.inputs.schemas import schemas
from xlghg.model.ledger import Ledger
from xlghg.model.lines import Lines
from xlghg.model.meters import estimated_bills
from xlghg.model.project import Project
from xlghg.model.rates import GREENHOUSE
from xlghg.model.rows import Rows
from xlghg.sources.allowances import allowance_lines

_MOSTLY_CO2 = ("fuel", "electricity", "heat", "material", "passenger transport", "freight")
_NO_EQUATIONS = (
    'The sheet "{title}" has no equations. Write `lines` in sources/{key}.py or, if its rows only '
    'serve other sheets, put "x-no-lines": true in its schema.'
)


def build_ledger(project: Project) -> Ledger:
    """Calculate every row that can be, and report those that cannot."""
    project.factors.own.check()
    return assemble(project, calculate)


def assemble(project: Project, lines_of: Callable[[Rows, Project], list[Lines]]) -> Ledger:
    """Return the ledger of each batch's lines, with the estimates and allowances that follow."""
    _check_modules()
    sources = {table.schema.key: _source(table.schema.key) for table in project.tables if table}
    calculated: list[Lines] = []
    for table in [*project.tables, *estimated_bills(project)]:
        if (source := sources.get(table.schema.key)) and hasattr(source, "lines"):
            batches = list(project.batches(table))
            for rows in progress.track(batches, f"Calculating {table.sheet}", len(batches)):
                with rows.reporting():
                    calculated += lines_of(rows, project)
    for source in sources.values():
        if estimates := getattr(source, "estimates", None):
            calculated += list(estimates(project, Ledger(list(calculated))))
    project.factors.report_unknown_names()
    ledger = Ledger(calculated)
    ledger = ledger.with_allowances(allowance_lines(project, ledger))
    for source in sources.values():
        if check := getattr(source, "check", None):
            check(project, ledger)
    if not project.problems.has_errors:
        _check_finite(ledger)
    return ledger


@cache
def _check_modules() -> None:
    """A sheet whose module is missing or misnamed would count as nothing, so no run may start."""
    for key, schema in schemas().items():
        if not (schema.spec.get("x-no-lines") or key in _modules()):
            raise ImportError(_NO_EQUATIONS.format(title=schema.title, key=key))
    if stray := min(_modules() - schemas().keys(), default=None):
        raise ImportError(f'No sheet has a schema called "{stray}", so sources/{stray} never runs.')


@cache
def _modules() -> set[str]:
    """Return the names of the sheets' modules. What they share starts with an underscore."""
    return {module.name for module in iter_modules(__path__) if not module.name.startswith("_")}


@cache
def _source(key: str) -> ModuleType | None:
    schema = schemas()[key]
    source = import_module(f"{__name__}.{key}") if key in _modules() else None
    has_equations = any(hasattr(source, name) for name in ("lines", "estimates", "allowance_lines"))
    if not (has_equations or schema.spec.get("x-no-lines")):
        raise ImportError(_NO_EQUATIONS.format(title=schema.title, key=key))
    return source


@cache
def _needs(source: ModuleType) -> list[str]:
    return list(signature(source.lines).parameters)[1:]


def may_read(key: str, others: Collection[str]) -> bool:
    """Whether the lines of one kind of sheet may rest on the rows of some other kinds."""
    source = _source(key)
    if not (source and others and "sheets" in _needs(source)):
        return False
    return not set(getattr(source, "SHEETS", others)).isdisjoint(others)


def calculate(rows: Rows, project: Project) -> list[Lines]:
    """Return the lines of some rows that share an equation."""
    source = _source(rows.table.schema.key)
    assert source
    offered = {"factors": project.factors, "settings": project.settings, "sheets": project}
    made: list[Lines] = list(source.lines(rows, *(offered[name] for name in _needs(source))))
    if made and all(lines.account == "air" for lines in made):
        cause = "For this unit, the row's factor has no greenhouse gas, so it adds to no total."
        level: Level = "note" if project.settings.get("pollutants") else "error"
        rows.report(level, "unit", cause, "Give it a row in CO2 or CO2e on the Factors sheet.")
    _check_has_co2(rows, made)
    results = [result for lines in made for result in (lines.amount, *(lines.zones or ()))]
    if results and not rows.problems.has_errors:
        rows.note_unused(results, getattr(source, "SHOWN", ()))
    return made


def _check_has_co2(rows: Rows, made: list[Lines]) -> None:
    """A user's factor replaces all of the library's, so one for methane alone loses the CO2."""
    own = [
        lines
        for lines in made
        if lines.rate and lines.account != "air" and not lines.tags.get("link")
        if lines.factor_kind in _MOSTLY_CO2
    ]
    gases = dict.fromkeys(lines.rate.gas for lines in own if lines.rate)
    if gases and gases.keys().isdisjoint(GREENHOUSE):
        name = own[0].tags.get("named_factor")
        cause = f'For this unit your "{name}" has only {" and ".join(gases)}, so no CO2 is counted.'
        fix = "On Factors, add a row of that name for its CO2, with 0 if it has none."
        rows.report("warning", None, cause, fix)


def _check_finite(ledger: Ledger) -> None:
    for block in np.unique(ledger.block[~np.isfinite(ledger["amount"])]):
        lines = ledger.blocks[block]
        cause = "The result is no finite number."
        fix = "Look for a zero that is divided by, or a number that is far too large."
        lines.rows.report("error", None, cause, fix, where=~np.isfinite(lines.amount.value))
