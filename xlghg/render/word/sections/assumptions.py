"""What was assumed, and what was left out."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from xlghg.analysis.study.statements import ASSUMPTIONS, GOAL, prompts, topics
from xlghg.common.names import fold
from xlghg.common.problems import counted
from xlghg.inputs.table import Table
from xlghg.model.editing import included
from xlghg.model.rows import Rows
from xlghg.render.word.report import MOST_ROWS, Report
from xlghg.render.word.sections import findings
from xlghg.render.word.sections.entries import description, entry

_ALWAYS_FURTHER = ("Grid factor", "Storm protection", "Shipping")
_ROW = ("Sheet", "Row", "Description")

Chosen = tuple[Table, NDArray[np.bool_]]
"""A table, and which of its rows are meant."""


def assumptions(report: Report) -> None:
    report.chapter("Assumptions, exclusions and limitations")
    report.section("Assumptions")
    _assumed_rows(report)
    report.section("Exclusions")
    if not report.case.study:  # A study gives cut-offs a heading of their own.
        report.stated("Cut-offs")
    if not exclusions(report) and report.case.study:
        report.say("The workbook records no exclusion.")
    _limitations(report)


def _assumed_rows(report: Report) -> None:
    rows, noted = _listed(report, _assumed_with_notes(report))
    shares = findings.evidence(report) or "No emissions are counted."
    with report.introducing(shares, "The assumptions that have a note are in {}."):
        report.table("Notes on the rows that rest on an assumption", [*_ROW, "Note"], rows)
    if noted > len(rows):
        report.note("The table is cut short. The workbook has each row's note beside it.")


def _assumed_with_notes(report: Report) -> Iterator[Chosen]:
    for table in report.project.tables:
        is_noted = _filled(table, "assumed") & _filled(table, "notes")
        yield table, is_noted & included(table) & report.disclosure.shown(table)


def _filled(table: Table, key: str) -> NDArray[np.bool_]:
    column = table.columns.get(key)
    return column.values.astype(bool) if column else np.zeros(len(table), dtype=bool)


def _listed(report: Report, chosen: Iterable[Chosen]) -> tuple[list[list[str]], int]:
    """Return those of the year's chosen rows that fit and may be shown, and the number of all."""
    rows: list[list[str]] = []
    count = 0
    for table, is_chosen in chosen:
        wanted = is_chosen & report.in_period(table)
        count += int(wanted.sum())
        positions = np.flatnonzero(wanted & report.disclosure.shown(table))
        for position in positions[: MOST_ROWS - len(rows)].tolist():
            row = Rows(report.project, table, position)
            texts = map(report.disclosure.masked, (description(row), _remarks(row)))
            rows.append([table.sheet, str(table.rows[position]), *texts])
    return rows, count


def exclusions(report: Report) -> int:
    """List the rows that are left out, and return how many there are."""
    rows, count = _listed(report, _left_out(report))
    unlisted = f"Left out, and not listed here: {counted(count - len(rows), 'row')}."
    with report.introducing(unlisted if count > len(rows) else "", "What is left out is in {}."):
        report.table("Rows that are left out, or have no figure", [*_ROW, "Reason"], rows)
    return count


def _left_out(report: Report) -> Iterator[Chosen]:
    # The workbook's own tables, where a row of another scenario is not marked as left out.
    for table in report.assessment.inputs.tables:
        if table.schema.key == "exclusions":
            yield table, np.ones(len(table), dtype=bool)
        elif not table.schema.spec.get("x-no-lines"):
            yield table, ~included(table) | _filled(table, "status")


def _remarks(row: Rows) -> str:
    keys = ("mass", "estimate") if row.table.schema.key == "exclusions" else ("status",)
    facts = [f"{row.field(k).title}: {entry(row, k, with_unit=True)}" for k in keys if row.has(k)]
    remarks = [entry(row, key).rstrip(".") for key in ("reason", "notes") if row.has(key)]
    return " ".join(f"{text}." for text in (*remarks, *facts)) or "None given."


def _limitations(report: Report) -> None:
    report.section("Limitations")
    findings.limitations(report)
    report.stated("Limitations", needed=not report.case.study)
    needed = [*topics(ASSUMPTIONS), *_ALWAYS_FURTHER] if report.case.study else []
    # The other topics that every template offers have places of their own.
    written = (
        said.topic
        for said in report.statements
        if said.section != GOAL
        and (said.topic not in prompts() or prompts()[said.topic].offered_to == "study")
    )
    for topic in {fold(topic): topic for topic in (*needed, *written)}.values():
        report.section(report.disclosure.masked(topic))
        report.stated(topic)
