"""GHG Summary of a workbook that has errors, and so no results."""

from dataclasses import replace
from itertools import islice

from xlghg.analysis.assessment import Assessment
from xlghg.excel.layout import Area, Formula
from xlghg.render.sheets import styles
from xlghg.render.sheets.page import Heading, ResultBook
from xlghg.results import checks
from xlghg.results.summary import GRID, NAME, project_name

_ERRORS_SHOWN = 5


def errors_page(result_book: ResultBook, role: str, assessment: Assessment) -> Area:
    """Say what to mend first, and return the cell of the total."""
    page = result_book.page(role, NAME, GRID)
    page.sheet.one_page = True
    page.title(
        project_name(assessment.case), f"Checks, as last run: {checks.tally(assessment.problems)}."
    )
    page.paragraph("There is no total until the errors are mended.", styles.ALERT)
    page.put(page.row, 1, "Total", styles.as_total(styles.TEXT), 2)
    total = page.put(page.row, 3, Formula("NA()", float("nan")), styles.as_total(styles.NUMBER), 2)
    page.row += 2
    errors = (problem for problem in assessment.problems if problem.level == "error")
    page.heading("What to mend first")
    page.table(
        [Heading("Cell", span=2), Heading("Cause", span=5), Heading("Fix", span=5)],
        ([error.place, error.cause, error.fix] for error in islice(errors, _ERRORS_SHOWN)),
    )
    plain = replace(styles.TEXT, rule_below=None)
    page.put(page.row, 1, "Every problem is on", plain, 2)
    page.put(page.row, 3, result_book.link_to("checks", checks.NAME), plain, 3)
    return total
