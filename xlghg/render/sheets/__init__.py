"""The result sheets, described once as data for the file and the open book alike."""

from xlghg.analysis.assessment import Assessment
from xlghg.excel.grid import Book
from xlghg.excel.layout import Area, Cell, Results
from xlghg.expression.nodes import Total, walk
from xlghg.render.sheets import files, styles
from xlghg.render.sheets.audit import Audit
from xlghg.render.sheets.audit_totals import AuditTotals
from xlghg.render.sheets.errors import errors_page
from xlghg.render.sheets.factors import factors_page
from xlghg.render.sheets.formulas import Formulas
from xlghg.render.sheets.guards import Bounds, margin_tests
from xlghg.render.sheets.page import CURRENT_NAME, TOTAL_NAME, ResultBook
from xlghg.render.sheets.record import record_page
from xlghg.render.sheets.snapshot import Snapshot
from xlghg.render.sheets.topics import topic_page
from xlghg.render.sheets.workings import workings_page
from xlghg.results.checks import checks_topic
from xlghg.results.scenarios import case_shown
from xlghg.results.topics import Document

_SUMMARY, _CHECKS = "summary", "checks"


def lay_out(assessment: Assessment, book: Book) -> Results:
    result_book, failed = ResultBook(book), assessment.problems.has_errors
    if failed:
        total = errors_page(result_book, _SUMMARY, assessment)
        topic_page(result_book, _CHECKS, checks_topic(assessment))
        current = record_page(result_book, assessment, None)
    else:
        files.name_copies(result_book, assessment.inputs.files)
        for key, topic in Document(assessment).topics():
            topic_page(result_book, key, topic)
        total = result_book.addresses[assessment.case.totals.total]
        current = _working_pages(result_book, assessment)
    _clear_other_pages(result_book, failed=failed)
    for page in result_book.pages:
        page.paginate()
    sheets, names = [p.sheet for p in result_book.pages], {TOTAL_NAME: total, CURRENT_NAME: current}
    return Results(sheets, names, _CHECKS if failed else _SUMMARY)


def _working_pages(result_book: ResultBook, assessment: Assessment) -> Area:
    """Add the sheets that the others' formulas rest on, make those formulas, and guard them."""
    case = assessment.case
    shown = [expression for page in result_book.pages for expression in page.live.values()]
    nodes = walk([*case.ledger.stacks(), *shown])
    totals = AuditTotals(case.ledger, (node for node in nodes if isinstance(node, Total)))
    audit = Audit(result_book, case, totals)
    workings_page(result_book, case.ledger, nodes)
    factors_page(result_book, case, nodes)
    files.file_pages(result_book, assessment.inputs.files)

    formulas = Formulas(result_book.addresses, audit.formula, result_book.copies)
    audit.fill(formulas, case_shown(assessment))
    for page in result_book.pages:
        for (row, column), expression in page.live.items():
            blank = page.sheet.cells[row, column]
            content = formulas.cell(expression, Area(page.sheet.name, row, column, row, column))
            page.sheet.cells[row, column] = Cell(content, blank.style, blank.span)

    # What only a test points at is not followed, so these are taken first.
    followed, bounds = list(formulas.followed.values()), Bounds(assessment.inputs)
    margins, untested = margin_tests(case.project.margins, formulas, "")
    frozen = [*case.project.frozen, *bounds.outside, *untested]
    snapshot = Snapshot(result_book, assessment.inputs, followed, frozen)
    has_total = f"ISNUMBER({result_book.addresses[case.totals.total]})"
    guards = [*audit.guards(), *bounds.tests, *margins, has_total]
    return record_page(result_book, assessment, snapshot, nodes, guards)


def _clear_other_pages(result_book: ResultBook, *, failed: bool) -> None:
    """Empty an earlier run's other sheets. Deleting them would break the user's references."""
    written = {page.sheet.role for page in result_book.pages}
    reason = "the workbook has errors" if failed else "nothing in the workbook calls for it"
    for role, name in result_book.book.results.items():
        if role not in written:
            page = result_book.page(role, name, [90])
            page.paragraph(f"This sheet is empty because, as last run, {reason}.", styles.ALERT)
            page.sheet.hidden = role.startswith((Snapshot.ROLE, files.ROLE))
