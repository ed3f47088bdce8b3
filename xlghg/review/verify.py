"""Whether a workbook's stored results still follow from its inputs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from xlghg.analysis.assessment import Assessment
from xlghg.common.problems import Place, Problem, Problems, counted, listed
from xlghg.engine import assess
from xlghg.excel.files import open_book, parse_book, read_file
from xlghg.excel.grid import Book, Grid
from xlghg.excel.layout import Results, Sheet
from xlghg.excel.writing.untouched import is_untouched
from xlghg.inputs import record as labels
from xlghg.inputs.record import Record, read_record
from xlghg.library import catalogue
from xlghg.render.sheets import lay_out
from xlghg.render.sheets.record import company_digest, input_digest
from xlghg.render.sheets.snapshot import Snapshot
from xlghg.review.edits import Difference, file_edits, input_edits
from xlghg.review.estimates import changed_estimates
from xlghg.review.formulas import StoredFormulas
from xlghg.review.results import TOLERANCE, StoredResults
from xlghg.review.values import same, shown
from xlghg.version import FORMAT_VERSION, __version__


@dataclass
class Verdict:
    source: Path
    """The file that the results were looked for in."""
    record: Record | None = None
    obstacle: str = ""
    """Why there was nothing to compare."""
    edits: list[Difference] = field(default_factory=list)
    """What was done to the inputs."""
    results: list[Difference] = field(default_factory=list)
    """The result cells that a run would not write."""
    errors: list[Problem] = field(default_factory=list)
    """What stops a run now."""
    causes: list[str] = field(default_factory=list)
    """What has changed outside the workbook, and can alter results with no edit."""
    remarks: list[str] = field(default_factory=list)
    total: float | None = None
    """What the inputs give now."""

    @property
    def holds(self) -> bool:
        return not (self.obstacle or self.edits or self.results or self.errors)


def verify(path: Path, results: Path | None = None) -> Verdict:
    """Check a workbook against the results in it, or in a separate file. Nothing is written."""
    book = open_book(path)
    book = replace(book, grid=cache(book.grid))
    separate = path.with_name(f"{path.stem} results.xlsx")
    source = results or (separate if book.cannot_take_results and separate.exists() else path)
    content = read_file(source)
    stored = parse_book(source, content)
    record = read_record(stored)
    verdict = Verdict(source, record, _obstacle(stored, record))
    if record is None or verdict.obstacle:
        return verdict

    now, run = assess(book, path.parent), _LastRun(content, stored, record)
    verdict.errors = [problem for problem in now.problems if problem.level == "error"]
    moved, fresh = list(book.sheets) != record.sheets, None
    if not (verdict.errors or moved) and run.had_inputs_of(now):
        fresh = run.laid_out(now, book)
    if not (fresh and run.has_same_copies(fresh)):
        verdict.edits = input_edits(record, stored, book, now.inputs)
    verdict.edits += file_edits(record, stored, now.inputs)
    verdict.total = None if verdict.errors else float(now.case.totals.total)
    verdict.causes += _other_causes(record, now)
    if not (verdict.edits or verdict.errors):
        verdict.remarks += _new_warnings(record, now)
        if not same(record.total, verdict.total, TOLERANCE):
            verdict.causes += changed_estimates(stored, now.case)

    if fresh and not verdict.edits:
        run.check_results(fresh, verdict)
        return verdict
    # The result sheets can still be checked, against the workbook as it was at the last run.
    then = run.as_it_was(book, verdict.edits)
    again = then and (assess(then, path.parent) if verdict.edits or moved else now)
    if then and again and not again.problems.has_errors:
        is_as_read = run.had_inputs_of(again)
        if is_as_read or not verdict.edits:
            run.check_results(run.laid_out(again, then), verdict)
            if verdict.results and not is_as_read and record.get(labels.PROGRAM) == __version__:
                text = "The inputs are read differently: a format or a merged cell has changed."
                verdict.edits.append(Difference(Place(), text))
            return verdict
    if verdict.edits:
        verdict.remarks.append("The result sheets were not checked, since the inputs have changed.")
    return verdict


def _obstacle(stored: Book, record: Record | None) -> str:
    if record is None:
        if stored.results:
            return "The hidden record of the last run has been deleted."
        if stored.cannot_take_results:
            return (
                f"The workbook {stored.cannot_take_results}, so it holds no results. "
                "If it was processed, name the file of its results with --results."
            )
        return "The workbook has never been processed, so it holds no results."
    if record.total is None:
        return "The last run had errors, so it left no results."
    lost = any(not copy.top or copy.role not in stored.results for copy in record.copies)
    if lost or not record.sheets:
        return "The hidden record of the last run, or its copy of the inputs, is not whole."
    return ""


@dataclass
class _LastRun:
    """The file that holds the results: its bytes, its sheets, and its record of the run."""

    content: bytes
    stored: Book
    record: Record

    def had_inputs_of(self, assessment: Assessment) -> bool:
        return input_digest(assessment.inputs) == self.record.get(labels.DIGEST)

    def has_same_copies(self, fresh: Results) -> bool:
        """Whether a run would store the very same copy of the inputs, so it need not be read."""
        copies = (sheet for sheet in fresh.sheets if sheet.role.startswith(Snapshot.ROLE))
        return _record_in(fresh).copies == self.record.copies and all(map(self._holds, copies))

    def as_it_was(self, book: Book, edits: Sequence[Difference]) -> Book | None:
        """Return the book with the sheets that it had and its edits undone, if they can be."""
        if any(edit.was is None for edit in edits):
            return None

        def grid(name: str) -> Grid:
            # A sheet of the user's own may have gone since.
            now = book.grid(name) if name in book.sheets else Grid(name, [])
            rows = list(now.rows)
            for (sheet, row, column, _), _, was in edits:
                if sheet == name and row and column and was is not None:
                    rows[row - 1] = [*rows[row - 1][: column - 1], was, *rows[row - 1][column:]]
            return replace(now, rows=rows)

        others = self.stored.other_sheets
        return replace(book, sheets=self.record.sheets, grid=grid, results={}, other_sheets=others)

    def laid_out(self, assessment: Assessment, book: Book) -> Results:
        """Lay the results out under their first names, with the warnings and notes of that day.

        Those tell of more than the inputs: of a filter that hid some rows, for one.
        """
        problems = Problems()
        for problem in self.record.problems:
            problems.add(problem)
        book = replace(
            book,
            results=self.record.results,
            other_sheets=self.stored.other_sheets,
            hidden_sheets=self.record.hidden_sheets,
        )
        return lay_out(replace(assessment, problems=problems), book)

    def check_results(self, fresh: Results, verdict: Verdict) -> None:
        """Add to the verdict how the stored result sheets differ from fresh ones."""
        record, names = self.record, self.stored.results
        renamed = {name: record.results.get(role, name) for role, name in names.items()}
        formulas = StoredFormulas(self.content, renamed)
        sheets = StoredResults(self.stored, formulas, follow_edits=bool(verdict.edits))
        if record.get(labels.FORMAT) == FORMAT_VERSION:
            verdict.results += sheets.differences(fresh, self._holds)
        else:
            # The formulas have followed any edits, so their numbers are no longer those of the run.
            verdict.results += () if verdict.edits else sheets.unexplained(fresh)
            verdict.remarks.append(
                "An earlier release laid the result sheets out, so they were not checked cell by "
                "cell: only that each number on them is one that the inputs give."
            )
        afresh = _record_in(fresh)
        if not same(record.total, afresh.total, TOLERANCE):
            was, now = shown(record.total), shown(afresh.total)
            text = f"records a total of {was}, but the inputs give {now}."
            verdict.results.append(Difference(Place(names[labels.ROLE]), text))
        verdict.causes += _library_changes(record, afresh)
        if sheets.shows_banner and not verdict.edits:
            verdict.remarks.append(
                'The sheets say "Out of date", though nothing that is read has changed. '
                "Process the workbook again to clear that."
            )
        if sheets.unsaved:
            verdict.remarks.append(
                f"The file holds no value for {counted(sheets.unsaved, 'formula')}, "
                "so the formulas themselves were checked."
            )

    def _holds(self, sheet: Sheet) -> bool:
        return is_untouched(self.content, self.stored.results, sheet)


def _record_in(results: Results) -> Record:
    sheet = next(sheet for sheet in results.sheets if sheet.role == labels.ROLE)
    rows = filter(None, sheet.rows())
    return Record([["" if value is None else value for _, value, _, _ in row] for row in rows])


def _other_causes(record: Record, now: Assessment) -> Iterator[str]:
    if (program := record.get(labels.PROGRAM)) != __version__:
        yield f"The results were written by xlghg {program}, and this is xlghg {__version__}."
    if (was := record.get(labels.COMPANY)) and was != company_digest(now):
        name = now.case.project.settings.get("factor_workbook")
        state = "has changed" if now.case.project.company_factors else "cannot be read from here"
        yield from [f'The factor workbook "{name}" {state}.'] if name else []
    if now.problems.has_errors and (missing := _missing_editions(record)):
        yield f"The factor library on this computer lacks {listed(missing, 'and')}."


def _missing_editions(record: Record) -> list[str]:
    """Return the UK editions that were used, and were imported on some other computer."""
    used = str(record.get(labels.FACTOR_SETS)).split(", ")
    return [name for name in used if name.startswith("uk-") and name not in catalogue.ids()]


def _library_changes(old: Record, new: Record) -> Iterator[str]:
    was, now = old.get(labels.FACTOR_SETS), new.get(labels.FACTOR_SETS)
    if was != now:
        yield f"The factor library now gives {now or 'no set'}, in place of {was or 'no set'}."
    figures = new.figures
    for (name, unit, dataset), value in old.figures.items():
        if not same(value, current := figures.get((name, unit, dataset), value), TOLERANCE):
            yield (
                f'The factor library had {shown(value)} {unit} for "{name}", '
                f"and now has {shown(current)}."
            )


def _new_warnings(record: Record, now: Assessment) -> Iterator[str]:
    known = {problem.message for problem in record.problems}
    for problem in now.problems:
        if problem.level == "warning" and problem.message not in known:
            yield f"A run now would also warn: {problem.message}"
