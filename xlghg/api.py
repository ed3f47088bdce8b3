"""Calculating a workbook, and writing its results, from Python."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlghg.analysis.assessment import Assessment
from xlghg.common.problems import Place, Problem
from xlghg.engine import assess
from xlghg.excel.files import open_book
from xlghg.render.data import as_data
from xlghg.results.topics import Document

if TYPE_CHECKING:
    from pandas import DataFrame

PathLike = str | os.PathLike[str]


class Result:
    """What a run found. With errors among its problems there are no totals and no lines."""

    def __init__(self, assessment: Assessment, output: Path | None = None) -> None:
        self._assessment = assessment
        self.output = output
        """The file that the results were written to, if they were."""

    @property
    def problems(self) -> list[Problem]:
        return list(self._assessment.problems)

    @property
    def ledger(self) -> "DataFrame":
        frame = self._assessment.case.frame
        return frame.iloc[:0] if self._assessment.problems.has_errors else frame

    def to_dict(self) -> dict[str, Any]:
        """Return what `--json` prints."""
        return as_data(Document(self._assessment))


def assess_file(path: PathLike) -> Assessment:
    return assess(open_book(Path(path)), Path(path).parent)


def calculate(path: PathLike) -> Result:
    """Calculate a workbook and write nothing. Raises XlghgError if it cannot be read."""
    return Result(assess_file(path))


def process(path: PathLike, output: PathLike | None = None) -> Result:
    """Calculate a workbook and write the result sheets into it, or into the copy `output`.

    Raises XlghgError if it cannot be read or written; the workbook is then as it was.
    """
    from xlghg.excel.writing import fingerprint, save_results, save_separately
    from xlghg.render.sheets import lay_out

    source = Path(path)
    before = fingerprint(source)
    book = open_book(source)
    assessment = assess(book, source.parent)
    if book.cannot_take_results:
        target = Path(output) if output else source.with_name(f"{source.stem} results.xlsx")
        cause = f"The workbook {book.cannot_take_results}, so the results go to a separate file."
        assessment.problems.note(Place(), cause)
        inputs = list(assessment.inputs.grids.values())
        save_separately(target, lay_out(assessment, book), inputs, source)
    else:
        target = Path(output) if output else source
        save_results(source, target, lay_out(assessment, book), unchanged_since=before)
    return Result(assessment, target)
