"""The appendix's introduction, and the scope of the assessment."""

from collections.abc import Collection
from string import Formatter

from xlghg.analysis.date_checks import editions_in_words
from xlghg.analysis.study.statements import GOAL, prompts, topics
from xlghg.common.problems import joined
from xlghg.inputs.schemas import schemas
from xlghg.model.modules import STAGES
from xlghg.render.word.report import Report
from xlghg.render.word.sections import findings
from xlghg.render.word.sections.entries import entry, parameter_in
from xlghg.render.word.wording import wording

OF_THE_PROJECT = (
    *("capacity", "capacity_factor", "annual_yield", "devices", "availability", "degradation"),
    *("construction_start", "construction_end", "operation_start", "operation_end", "lifetime"),
    *("decommissioning_start", "decommissioning_end"),
    "well_to_tank",
    "grid_losses",
)
"""The settings that describe a project and its boundary, and not the way that it is calculated."""
_NOT_FOR_READERS = ("name", "method", "factor_workbook")
_NAMED_BY_COMPONENT = ("design", "allowances")
_COVERED_BY = {"A4": "A4-A5", "A5": "A4-A5"}
_SCOPES: dict[object, str] = {scope: f"Scope {scope}" for scope in (1, 2, 3)}
_MODULES: dict[object, str] = {stage: f"{stage} {name}" for stage, name in STAGES.items()}
_USUAL_STAGES = ("A1-A3", "A4", "A5", "B2-B4", "C1-C4")


def introduction(report: Report) -> None:
    report.chapter("Introduction")
    whose = f" of {report.name}" if report.name else ""
    report.say(
        f"This appendix sets out how the greenhouse gas emissions{whose} were calculated: the "
        "boundary, the equations, the data and factors, and the results.",
        _method(report),
    )
    findings.headline(report)
    report.say(findings.evidence(report))
    report.say(findings.ROUNDING, "A row number is that of the workbook's sheet.")


def _method(report: Report) -> str:
    text = str(wording()["methods"].get(report.project.method.key, ""))
    keys = [key for _, key, _, _ in Formatter().parse(text) if key]
    return text.format_map({key: report.references.known(key) for key in keys})


def scope(report: Report) -> None:
    report.chapter(GOAL)
    for topic in topics(GOAL):
        if report.case.study or prompts()[topic].offered_to == "all" or report.statement(topic):
            report.section("Subject" if topic == "Technology" and not report.case.study else topic)
            report.stated(topic)
            if topic == "Boundaries":
                boundary(report)
    report.section("Settings")
    if not settings(report):
        report.say("Every setting is the method's default.")
    report.say(editions_in_words(report.project, report.ledger))


def settings(report: Report, only: Collection[str] = ()) -> bool:
    """Add the settings that are given, and return whether there are any."""
    given, disclosure = report.project.settings, report.disclosure
    keys = [key for key in given.table.columns if given.has(key) and (key in only or not only)]
    if report.project.method.yearly and all(lines.rows.has("year") for lines in report.lines):
        keys = [key for key in keys if key != "factor_year"]
    rows = [
        [given.field(key).title, disclosure.masked(entry(given, key, with_unit=True))]
        for key in keys
        if key not in _NOT_FOR_READERS and not disclosure.is_secret(parameter_in(given, key))
    ]
    with report.introducing("The assessment rests on the settings in {}."):
        report.table("Settings of the assessment", ["Setting", "Value"], rows)
    return bool(rows)


def boundary(report: Report) -> None:
    totals, ledger = report.case.totals, report.ledger
    tag, by_scope = report.boundary_tag, report.project.method.needs_scope
    present = ledger.sums(tag, **totals.period)
    names = _SCOPES if by_scope else _MODULES

    def sources(value: object) -> str:
        """Name the kinds of sheet. One of estimates is named by what it estimates."""
        criteria, found = {tag: value, **totals.period}, list[str]()
        for kind in ledger.sums("kind", **criteria):
            parts = ledger.sums("component", kind=kind, **criteria)
            by_part = kind in _NAMED_BY_COMPONENT and all(parts)
            found += parts if by_part else [schemas()[kind].title]
        return ", ".join(dict.fromkeys(found))

    with report.introducing("The sources that are counted are in {}."):
        report.table(
            "Sources within the boundary",
            ["Scope" if by_scope else "Life-cycle module", "Sources"],
            ([name, sources(value)] for value, name in names.items() if value in present),
        )
    usual = names if by_scope else _USUAL_STAGES
    if absent := [names[v] for v in usual if not {v, _COVERED_BY.get(str(v))} & set(present)]:
        report.say(f"Nothing is counted under {joined(absent)}.")
    if totals.apart:
        apart = "; ".join(total.label for total in totals.apart.values())
        report.say(f"Reported beside the total, and not part of it: {apart}.")
