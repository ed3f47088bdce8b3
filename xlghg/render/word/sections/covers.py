"""What comes before the first chapter of either document, and after the last."""

import math
import re
from collections.abc import Iterator
from string import ascii_uppercase

from xlghg.render.word.draft import Block, Contents, Table, Text
from xlghg.render.word.report import Report
from xlghg.render.word.wording import wording
from xlghg.results.formats import displayed

_REVISIONS = "the Revisions sheet"


def front(report: Report) -> None:
    report.add("title", report.title)
    if report.name:
        report.add("subtitle", report.name)
    else:
        report.missing("Name the project or organisation.", '"Name" on the Project sheet')
    report.add("cover", report.project.method.title)
    if report.disclosure.hides_any:
        report.add(
            "cover",
            "Public version. Confidential data is counted in every total, and is shown only in "
            "aggregate.",
        )
    _revisions(report)
    report.blocks.append(Contents())


def back(report: Report) -> None:
    """Add the references and the annexes, and then, at the front, the terms that were used."""
    if report.references.listed:
        report.chapter("References")
    for reference in report.references.listed.values():
        terms = f" Licence: {reference.licence}." if reference.licence else ""
        report.add("reference", f"[{reference.number}]\t{reference.title}.{terms}")
    for letter, (title, blocks) in zip(ascii_uppercase, report.annexes.items(), strict=False):
        report.add("annex", f"Annex {letter}: {title}")
        report.blocks += blocks
    said = "\n".join(text for block in report.blocks for text in _texts(block))
    used = [
        [term, meaning]
        for term, meaning in wording()["terms"].items()
        if re.search(rf"(?<![A-Z]){re.escape(term)}(?![A-Z])", said)
    ]
    at = 1 + next(n for n, block in enumerate(report.blocks) if isinstance(block, Contents))
    glossary = Table("", ["Term", "Meaning"], used, ["left", "left"])
    report.blocks[at:at] = [Text("front", ["Terms"]), glossary]


def _texts(block: Block) -> Iterator[str]:
    if isinstance(block, Text):
        yield block.words
    elif isinstance(block, Table):
        yield from map(" ".join, (block.header, *block.rows))


def _revisions(report: Report) -> None:
    report.add("front", "Revisions")
    revisions = report.project.each("revisions")
    if not revisions:
        report.missing("Give this issue its revision, date, author and checker.", _REVISIONS)
        return
    keys = ("revision", "date", "author", "checker", "reason")
    totals = [report.tonnes(float(r.number("total"))) if r.has("total") else "" for r in revisions]
    report.table(
        "",
        [*(revisions[0].field(key).title for key in keys), "Total [tCO2e]"],
        (
            [*(report.disclosure.masked(displayed(row.get(key))) for key in keys), total]
            for row, total in zip(revisions, totals, strict=True)
        ),
        numeric=[len(keys)],
    )
    dated = all(row.has("date") for row in revisions)
    latest = max(reversed(revisions), key=lambda row: row.get("date") if dated else 0)
    if latest.has("total") and not _rounds_to(report.total, float(latest.number("total"))):
        report.missing(
            f"Add a revision for this issue. Its total, {report.tonnes(report.total)} tCO2e, is "
            "not that of the latest one.",
            _REVISIONS,
        )


def _rounds_to(exact: float, typed: float) -> bool:
    """Whether a total is the one that was typed, to as many figures as were."""
    mantissa = f"{typed:.9e}".partition("e")[0]
    figures = max(2, len(mantissa.replace(".", "").strip("-0")))
    return math.isclose(float(f"{exact:.{figures - 1}e}"), typed, rel_tol=1e-9)
