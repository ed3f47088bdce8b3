"""Reading the sheets and files that the rows of Mapping describe."""

from collections.abc import Sequence
from dataclasses import replace

from xlghg.common.names import fold
from xlghg.common.problems import Problems, listed
from xlghg.excel.grid import Book
from xlghg.inputs.factor_names import FactorNames
from xlghg.inputs.folder import Folder
from xlghg.inputs.mapping.applying import PlanReader
from xlghg.inputs.mapping.files import exports, names_a_file
from xlghg.inputs.mapping.layout import Layout
from xlghg.inputs.mapping.overlaps import warn_of_overlaps
from xlghg.inputs.mapping.plan import Rule, make_plan, rules_by_sheet
from xlghg.inputs.reading import Inputs, read_tables
from xlghg.inputs.reading.sheets import schema_of
from xlghg.inputs.schemas import schemas
from xlghg.inputs.table import Table


def read_mapped(
    book: Book, first_look: Sequence[Table], folder: Folder, problems: Problems
) -> Inputs:
    """Read a workbook, given a first look at its Mapping sheets."""
    schema, grids = schemas()["mapping"], {t.sheet: book.grid(t.sheet) for t in first_look}
    candidates = [sheet for sheet in book.sheets if sheet not in grids]
    foreign = {_sheet_of(rules[0], candidates) for rules in rules_by_sheet(first_look, grids)}
    standard = replace(book, sheets=[sheet for sheet in book.sheets if sheet not in foreign])
    inputs = read_tables(standard, problems)

    tables, grids, files = list(inputs.tables), dict(inputs.grids), {}
    known = FactorNames(inputs.tables)
    for rules in rules_by_sheet([table for table in tables if table.schema is schema], grids):
        first, sheet = rules[0], _sheet_of(rules[0], candidates)
        if not (sheet or names_a_file(first["sheet"] or "")):
            _report_no_sheet(first, candidates, problems)
            continue
        if not (plan := make_plan(rules, problems)):
            continue
        reader, place = PlanReader(plan, known, inputs.context, problems), first.place("sheet")
        if sheet:
            if read := reader.read_sheet(Layout(book.grid(sheet), plan.headers)):
                tables += read
                grids[sheet] = book.grid(sheet)
        else:
            for export in exports(first["sheet"], plan.headers, folder, place, problems):
                if (name := export.layout.grid.name) in files or name in book.sheets:
                    cause = f'"{name}" is also named on a row above, or is the name of a sheet.'
                    problems.error(place, cause, "Describe each file once, or rename the sheet.")
                elif found := reader.read_file(export):
                    tables += found[0]
                    files[name] = found[1]
        reader.report_names()
    warn_of_overlaps(tables, files, problems)
    tables.sort(key=lambda table: table.schema.spec["x-order"])
    return replace(inputs, tables=tables, grids=grids, folder=folder, files=files)


def _sheet_of(rule: Rule, sheets: Sequence[str]) -> str | None:
    name = rule["sheet"] or ""
    return name if name in sheets else next((s for s in sheets if fold(s) == fold(name)), None)


def _report_no_sheet(rule: Rule, sheets: Sequence[str], problems: Problems) -> None:
    own = [sheet for sheet in sheets if not schema_of(sheet) and sheet not in ("Start", "Lists")]
    named = f' "{rule["sheet"]}"' if rule["sheet"] else " named on this row"
    sheet = listed(own) if own else "a sheet of this workbook"
    fix = f"Enter {sheet}, or a file's name with its ending, such as meters.csv."
    problems.error(rule.place("sheet"), f"There is no sheet{named}.", fix)
