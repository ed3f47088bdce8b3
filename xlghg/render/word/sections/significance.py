"""The assessor's judgement of each phase, beside its evidence. No judgement is made here."""

import re
from collections.abc import Iterator

from xlghg.analysis.totals import PHASES
from xlghg.render.word.draft import MISSING
from xlghg.render.word.report import Report
from xlghg.render.word.sections import findings, phases
from xlghg.render.word.sections.phases import WHOLE_LIFE
from xlghg.results.formats import percentage

_JUDGEMENT = "The assessor's judgement:"
_END_OF_SENTENCE = re.compile(r"(?<=[.!?])\s+(?=[A-Z])")


def significance(report: Report) -> None:
    report.chapter("Significance")
    report.section("Criteria")
    report.say(
        "Significance is the assessor's judgement, and is not calculated. For each phase, the "
        "evidence from the calculation comes first, and the judgement after it."
    )
    report.stated("Significance criteria")
    for phase, tonnes in phases.tonnes(report).items():
        report.section(phase.capitalize())
        if tonnes is None:
            report.say(f"No emissions of {phase} have been estimated.")
        else:
            report.say(*_evidence(report, phase, tonnes))
        report.stated(_topic(phase), lead=_JUDGEMENT)
    report.section("The whole life")
    report.say(findings.total(report), findings.residual(report), *_net_effects(report))
    report.stated(_topic(WHOLE_LIFE), lead=_JUDGEMENT)


def summary(report: Report) -> None:
    report.chapter("Summary")
    findings.headline(report)
    report.say(findings.evidence(report))
    amounts = phases.tonnes(report) | {WHOLE_LIFE: report.total}
    rows = [
        [
            phase.removeprefix("the ").capitalize(),
            "Not estimated" if tonnes is None else report.tonnes(tonnes),
            _judgement(report, phase),
        ]
        for phase, tonnes in amounts.items()
    ]
    with report.introducing("The judgements are brought together in {}."):
        header = ["Phase", "Before mitigation [tCO2e]", "The assessor's judgement"]
        report.table("Emissions and their significance", header, rows, numeric=[1])
    report.stated("Interpretation")


def _topic(phase: str) -> str:
    return f"Significance of {phase}"


def _judgement(report: Report, phase: str) -> str:
    """Return the first sentence of what the assessor has written on a phase."""
    paragraphs = report.statement(_topic(phase))
    return _END_OF_SENTENCE.split(paragraphs[0])[0] if paragraphs else MISSING


def _evidence(report: Report, phase: str, tonnes: float) -> Iterator[str]:
    total, stages = report.total, PHASES[phase]
    years = phases.years(report, phase)
    when = f" in {years}" if years else ""
    part = f", which is {percentage(tonnes / total)} of the total" if 0 < tonnes <= total else ""
    yield f"Before mitigation, {phase} emits {report.tonnes(tonnes)} tCO2e{when}{part}."
    sources = report.ledger.sums("description", stage=stages)
    if len(sources) > 1 and (largest := max(sources, key=sources.__getitem__)):
        yield f'Its largest source is "{largest}", at {report.tonnes(sources[largest])} tCO2e.'
    yield findings.evidence(report, "its emissions", stage=stages)
    yield _greatest_share(report, phase)
    for each in report.case.paybacks if phase == "operation" else ():
        avoided = report.document.headlines[f"avoided.{each.name}"].text
        yield f'Against the baseline "{each.name}", generation avoids {avoided} tCO2e.'


def _greatest_share(report: Report, phase: str) -> str:
    by_year = phases.by_year(report, phase).items()
    shares = {
        budget.name: sum(t for year, t in by_year if budget.first_year <= year <= budget.last_year)
        / float(budget.allowed)
        for budget in report.case.budgets
    }
    if not any(shares.values()):
        return "None of the carbon budgets covers its years." if shares else ""
    return phases.greatest_share(report, shares, "Its greatest share of any carbon budget is")


def _net_effects(report: Report) -> Iterator[str]:
    for each in report.case.paybacks:
        net = float(each.net)
        yield (
            f'Against the baseline "{each.name}", and before mitigation, the project '
            f"{'adds' if net > 0 else 'saves'} a net {report.tonnes(abs(net))} tCO2e."
        )
