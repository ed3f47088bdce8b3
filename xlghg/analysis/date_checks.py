"""What is wrong or doubtful in a workbook's dates."""

import math
import re

import numpy as np

from xlghg.analysis.totals import inventory_years
from xlghg.common.arrays import group_by
from xlghg.common.names import fold, name_key
from xlghg.common.problems import Place, listed
from xlghg.inputs.table import MONTH, NEW_YEAR, Table
from xlghg.model.editing import included
from xlghg.model.ledger import Ledger
from xlghg.model.modules import phase_of
from xlghg.model.project import Project
from xlghg.model.project_dates import is_rate, module_of, outlasts_phase
from xlghg.model.reporting_years import MAJORITY
from xlghg.model.row_dates import Given, is_datable, periods_in_name
from xlghg.model.rows import Rows
from xlghg.model.timing import Spans, in_full, in_years

_LEAD_YEARS, _TAIL_YEARS = 15, 5
"""How long before and after operation a project is taken to last, where it does not say."""
_A_DAY = 1.01 / 365
_PART_OF_A_YEAR = 0.5
"""A latest year with less than this share of the year before's total is probably not complete."""
_DAYS_TO_SPARE = 45
"""So is one whose dates stop this long before it ends."""
_BARE_YEAR = re.compile(r"(.*?[^\d.])(1[5-9]|[23]\d)\)?")
"""A tab such as "Fuels 23", whose number may be a year or a site's."""
_DATED_TAB = re.compile(rf"[^-(]*[a-z] (?:fy|{MONTH})[-_ ']?\d\d")
"""A tab such as "Vessels Jan 2024", with no dash to say that it is one part of several."""
_GIVE_YEARS = 'give the rows their "Year" or "Date".'
_ADD_SPAN = 'To count it for some years only, enter them under "Start" and "End".'


def check_dates(project: Project, ledger: Ledger) -> None:
    tables = [table for table in project.tables if is_datable(table) and len(table)]
    for table in tables:
        _check_table(project, table)
        _check_tab_name(project, table)
    if project.method.yearly:
        _check_bare_years(project, tables)
        _check_year_start(project, tables)
        _check_reporting_year(project, ledger)
        _list_editions(project, ledger)
        return
    for rows, made in group_by(ledger.blocks, lambda lines: lines.rows).items():
        _check_yearly(project, rows)
        if rows.when.given and any(lines.timing is rows.when.timing for lines in made):
            _check_blank_end(rows)
            _check_within_life(project, rows)
        elif rows.when.given:
            _report_unused(rows, made[0].tags["module"])
    for key in filter(project.settings.has, ("year_start", "reporting_year")):
        cause = (
            "A project's total is for its whole life, and its yearly tables are by calendar year."
        )
        project.settings.report("note", key, cause)
    _note_undated(project, ledger)


def _check_table(project: Project, table: Table) -> None:
    dates, label = project.calendar.dates(table), project.calendar.years.label
    counted = included(table) & table.valid
    if len(backwards := np.flatnonzero(counted & dates.reversed)):
        rows = Rows(project, table, backwards)
        starts, ends = (table.columns[key].dates for key in ("start", "end"))
        assert starts is not None and ends is not None

        def cause(at: int) -> str:
            first, last = starts["first"][backwards[at]], ends["last"][backwards[at]]
            cell = rows.place("start", at).cell
            return f"End, {in_full(last)}, is before Start, {in_full(first)}, in cell {cell}."

        rows.report("error", "end", cause, "Correct one of the two.")
    if len(overruled := np.flatnonzero(counted & dates.overruled)):
        fix = "To go by its dates, clear Year."
        if project.method.yearly and not project.settings.has("year_start"):
            fix += ' If your years do not start on 1 January, set "Year start" on Project.'
        Rows(project, table, overruled).report(
            "warning",
            "year",
            lambda at: (
                f"The row's dates are not all in {label(dates.typed_year[overruled[at]])}, but the "
                "whole row goes by that year."
            ),
            fix,
        )


def _check_tab_name(project: Project, table: Table) -> None:
    """Say what became of a year in a tab's name."""
    calendar, problems, place = project.calendar, project.problems, Place(table.sheet)
    has_twin = sum(map(bool, project.tables_of(table.schema.key))) > 1
    if has_twin and not project.method.yearly and _DATED_TAB.match(fold(table.sheet)):
        cause = f"The sheet is named for a date, and is added to the other {table.schema.title}."
        problems.warning(place, cause, 'If it is an old version, start its name with "Old".')
    if not (periods := periods_in_name(table.sheet, calendar.years.start)):
        return
    named = [year for year, _ in periods]
    dates, label, counted = calendar.dates(table), calendar.years.label, included(table)
    if (dates.given[counted] == Given.TAB).any():
        cause = (
            f"Rows with no Year or date are taken to be of {label(named[0])}, as the tab is named."
        )
        if calendar.years.start == NEW_YEAR or periods[0][1] != "year":
            problems.note(place, cause)
        else:
            other = f"{named[0]}-{(named[0] + 1) % 100:02}"
            fix = f'If so, put "{other}" for the year in its name. If not, {_GIVE_YEARS}'
            problems.warning(place, cause, fix)
    elif (dates.given[counted] == Given.NOTHING).any():
        cause = f"The tab's name has {listed(map(str, named), 'and')} in it, which is not used."
        if project.method.yearly or (calendar.dated and named[0] >= _life(project)[0] > -math.inf):
            is_sure = project.method.yearly or named[0] >= calendar.operation.years[0]
            report = problems.warning if is_sure else problems.note
            report(place, cause, f"If that is when they take place, {_GIVE_YEARS}")
    typed = np.where(counted & table.valid, dates.typed_year, 0)
    if project.method.yearly and typed.any() and not np.isin(typed, named).any():
        cause = f"The tab is named for {named[0]}, but no row's Year is. The rows' Years are used."
        problems.warning(place, cause, "Correct the Years, or the tab's name.")


def _check_bare_years(project: Project, tables: list[Table]) -> None:
    """Ask about two digits that stand alone after a sheet's name, or differ from tab to tab."""
    found = [
        (table, match)
        for table in tables
        if not periods_in_name(table.sheet) and (match := _BARE_YEAR.fullmatch(table.sheet))
        if (project.calendar.dates(table).given[included(table)] == Given.NOTHING).any()
    ]
    differ = len({match[2] for _, match in found}) > 1
    for table, match in found:
        if differ or name_key(match[1]) == name_key(table.schema.title):
            project.problems.warning(
                Place(table.sheet),
                f"The {match[2]} in the tab's name is not read as a year, so its rows are added to "
                "those of the other tabs.",
                f"If it is one, write 20{match[2]}. If not, {_GIVE_YEARS}",
            )


def _check_year_start(project: Project, tables: list[Table]) -> None:
    given = (project.calendar.dates(table).given[included(table)] for table in tables)
    if project.calendar.years.typed_as_financial and any((g >= Given.DATE).any() for g in given):
        project.problems.warning(
            project.settings.place("year_start"),
            "The workbook names financial years, but with no Year start the dated rows are put in "
            "calendar years.",
            'Set "Year start", such as to 1 April.',
        )


def _check_reporting_year(project: Project, ledger: Ledger) -> None:
    settings, reporting = project.settings, project.calendar.years
    years = ledger.years
    # Rows with errors make no lines, so the years are not all known.
    if project.problems.has_errors:
        return
    if (chosen := settings.get("reporting_year")) and years and chosen not in years:
        fix = f"Enter {listed(map(reporting.label, years))}, or clear it for the latest."
        settings.report("error", "reporting_year", f"No row is of {reporting.label(chosen)}.", fix)
    if not chosen and years != (whole := inventory_years(ledger)):
        cause = f"Some bills end on the first day of {reporting.label(years[-1])}."
        settings.report("note", "reporting_year", f"{cause} That day is not in the headline.")
        years = whole
    if chosen or len(years) < 2:
        return
    sums, ends = ledger.sums("year"), ledger["end"][ledger.chosen(year=years[-1])]
    before, latest = map(reporting.label, years[-2:])
    last, earlier = sums.get(years[-1], 0), sums.get(years[-2], 0)
    if abs(last) < _PART_OF_A_YEAR * abs(earlier):
        doubt = f"it has only {last:,.2f} tCO2e, against {earlier:,.2f} in {before}"
    elif _stops_early(project, ledger, years[-1]) and not _stops_early(project, ledger, years[-2]):
        doubt = f"its dates stop on {in_full(ends.max())}"
    else:
        return
    project.problems.warning(
        settings.place("reporting_year"),
        f"The headline is for {latest}, the latest year, but {doubt}.",
        f'Set "Reporting year" to {before} or {latest}, whichever is meant.',
    )


def _list_editions(project: Project, ledger: Ledger) -> None:
    """Say which edition each year took, where the settings alone would mislead."""
    settings, reporting = project.settings, project.calendar.years
    editions = editions_used(ledger)
    if reporting.start != NEW_YEAR:
        for year, edition in editions.items():
            project.assume(f"Edition of the factors for {reporting.label(year)}", edition, MAJORITY)
    if (only := project.calendar.only_year) and any(x.rows.when.is_borrowed for x in ledger.blocks):
        cause = f"Rows with no year are counted in {reporting.label(only)}, and take its factors."
        settings.report("note", "factor_year", cause, 'For another edition, set "Factor year".')
    if settings.has("factor_year") and set(editions.values()) - {settings.get("factor_year")}:
        cause = f"Factor year is only for rows with no year. {editions_in_words(project, ledger)}"
        settings.report("note", "factor_year", cause, 'A row\'s own "Factor year" overrides that.')


def editions_used(ledger: Ledger) -> dict[int, int]:
    """Return the edition that each reporting year's rows take, unless they name another."""
    whens = (x.rows.when for x in ledger.blocks if x.rate and not x.rows.has("factor_year"))
    return dict(sorted((when.year, when.edition) for when in whens if when.year and when.edition))


def editions_in_words(project: Project, ledger: Ledger) -> str:
    """Return a sentence on the editions that reporting years take, or nothing if none does."""
    label = project.calendar.years.label
    used = [f"{edition} for {label(year)}" for year, edition in editions_used(ledger).items()]
    return f"Each year takes its own edition of the factors: {', '.join(used)}." if used else ""


def _stops_early(project: Project, ledger: Ledger, year: int) -> bool:
    ends = ledger["end"][ledger.chosen(year=year)]
    closes = np.datetime64(project.calendar.years.last_day(year))
    return bool((ends < closes - _DAYS_TO_SPARE).all())


def _check_yearly(project: Project, rows: Rows) -> None:
    """Warn where an amount for each year counts for the lifetime, for want of anything better."""
    when, is_flow = rows.when, is_rate(rows)
    if not (rows.is_per_year or is_flow):
        return
    module, counts = module_of(rows), "it is counted for every year of operation"
    phase = phase_of(module)
    if when.given and when.duration is None:
        key = _first_filled(rows, "start", "end", "date", "year")
        why = "has only one of its ends" if when.given == Given.START_AND_END else "has one date"
        why, fix = "has only a Year" if when.given == Given.YEAR else why, _ADD_SPAN
        if when.given == Given.YEAR and (rows.has("start") or rows.has("end")):
            why, fix = "goes by its Year", "To go by its dates, clear Year."
        rows.report("warning", key, f"The row is per year and {why}, so {counts}.", fix)
    elif phase == "operation" or module == "D" or outlasts_phase(rows):
        return
    elif is_flow and not rows.has("module"):
        return  # It is counted in operation.
    elif not rows.has("module"):
        starts = math.inf if when.first is None else in_years(when.first)
        cause = f"The row is per year, but with no Module it is put in {module}"
        cause += "." if when.duration else f", and {counts}."
        fix = 'If it is of operation, enter B2-B4 under "Module".'
        operation = project.calendar.operation
        is_closed = rows.has("start") and rows.has("end")
        late = not is_closed or (operation.dated and starts >= float(operation.start))
        rows.report("warning", "basis", cause, fix, where=late)
    elif when.duration is None:
        cause = f"The row is per year, but {phase} has no dates, so {counts}."
        fix = f'Enter the row\'s "Start" and "End", or the start and end of {phase} on Project.'
        rows.report("warning", "module", cause, fix)
    elif is_flow and not when.given:
        cause = f"The yearly rate counts for the years of {phase}: {float(when.duration):.3g}."
        rows.report("note", "module", cause, "For those of operation, add a row in a B module.")


def _check_blank_end(rows: Rows) -> None:
    when = rows.when
    if when.given != Given.START_AND_END or rows.has("start") == rows.has("end"):
        return
    key, blank = ("start", "End") if rows.has("start") else ("end", "Start")
    if when.duration is None and not (rows.is_per_year or is_rate(rows)):
        cause = f"{blank} is blank and {when.phase} has no dates, so the row has this date alone."
        rows.report("warning", key, cause, f"Enter its {blank}.")
    elif when.duration and isinstance(when.timing, Spans):
        effect = (
            "counts for nothing" if rows.is_per_year or is_rate(rows) else "has this date alone"
        )
        cause = f"This date lies outside the row's phase and {blank} is blank, so the row {effect}."
        fix = f"Enter its {blank}, or check the date and the Module."
        rows.report("warning", key, cause, fix, where=when.duration.value == 0)


def _report_unused(rows: Rows, module: str) -> None:
    cause = f"The row's lines are in {module}, and follow the dates of {phase_of(module)}."
    is_estimate = rows.table.schema.key == "design"
    fix = "Clear the date." if is_estimate else f'To use this date, enter {module} under "Module".'
    rows.report("warning", _first_filled(rows, "start", "end", "date", "year"), cause, fix)


def _check_within_life(project: Project, rows: Rows) -> None:
    """Whole years are compared, unless the length of the span is part of the amount."""
    when, operation = rows.when, project.calendar.operation
    if when.first is None or when.last is None:
        return
    (start, end), what = _life(project), "the project's life"
    is_yearly = rows.is_per_year or is_rate(rows)
    if when.phase == "operation" and operation.dated:
        start, what = float(operation.start), "operation"
        end = start + float(operation.length)
    bounds = (start - _A_DAY, end + _A_DAY) if is_yearly else (np.floor(start), np.ceil(end))
    firsts, lasts = when.first, when.last
    # A row that lasts no time has been told so, at its blank end.
    lasting = when.duration.value != 0 if when.duration else True
    early = lasting & (in_years(firsts) < bounds[0])
    late = lasting & (in_years(lasts + 1) > bounds[1])
    fix = "Check the date and the Module. The row is counted as it stands."
    rows.report(
        "warning",
        _first_filled(rows, "start", "end", "date", "year"),
        lambda at: f"The row starts on {in_full(firsts[at])}, before {what}.",
        fix,
        where=early,
    )
    rows.report(
        "warning",
        _first_filled(rows, "end", "start", "date", "year"),
        lambda at: f"The row runs to {in_full(lasts[at])}, after the end of {what}.",
        fix,
        where=late & ~early,
    )


def _life(project: Project) -> tuple[float, float]:
    """Return the earliest and the latest moment at which the project can emit."""
    settings, calendar = project.settings, project.calendar
    start, end = -math.inf, math.inf
    if given := settings.get("preconstruction_start") or settings.get("construction_start"):
        start = float(in_years(given))
    elif calendar.dated:
        start = float(in_years(settings.get("operation_start"))) - _LEAD_YEARS
    if (removal := calendar.phase("decommissioning")).dated:
        end = float(removal.start) + (_TAIL_YEARS if removal.assumed else float(removal.length))
    if closure := settings.get("decommissioning_end"):
        end = closure.year + 1
    return start, end


def _note_undated(project: Project, ledger: Ledger) -> None:
    counted = [lines for lines in ledger.blocks if lines.account == "inventory"]
    undated = [lines for lines in counted if not lines.timing.dated]
    if undated and any(lines.rows.when.given >= Given.DATE for lines in counted):
        sheets = listed(dict.fromkeys(lines.rows.table.sheet for lines in undated), "and")
        project.settings.report(
            "note",
            "lifetime" if project.calendar.dated else "operation_start",
            f"There are no totals by calendar year, since rows on {sheets} have no dates.",
            'Enter "Operation start" and "Lifetime", and they will follow their phases.',
        )


def _first_filled(rows: Rows, *keys: str) -> str:
    if rows.when.given == Given.YEAR:
        return "year"
    return next(key for key in keys if rows.has(key))
