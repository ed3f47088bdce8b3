"""The assessor's judgement of each phase, beside its evidence. No judgement is made here."""

import re
from collections.abc import Iterator, Mapping

from xlghg.analysis.totals import PHASES
from xlghg.render.word.draft import MISSING
from xlghg.render.word.report import Report
from xlghg.render.word.sections import findings
from xlghg.results.formats import percentage
from xlghg.results.phases import NOT_ESTIMATED, Phase

_WHOLE_LIFE = "the whole life"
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
    for phase in report.document.phases:
        report.section(phase.name.capitalize())
        report.say(*_evidence(report, phase))
        report.stated(_topic(phase.name), lead=_JUDGEMENT)
    report.section("The whole life")
    report.say(findings.total(report), findings.residual(report), *_net_effects(report))
    report.stated(_topic(_WHOLE_LIFE), lead=_JUDGEMENT)


def summary(report: Report) -> None:
    report.chapter("Summary")
    findings.headline(report)
    report.say(findings.evidence(report))
    amounts = {phase.name: phase.tonnes for phase in report.document.phases}
    amounts[_WHOLE_LIFE] = report.total
    rows = [
        [
            phase.removeprefix("the ").capitalize(),
            NOT_ESTIMATED if tonnes is None else report.tonnes(tonnes),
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


def _evidence(report: Report, phase: Phase) -> Iterator[str]:
    name, tonnes, years, sources, budget_shares = phase
    if tonnes is None:
        yield f"No emissions of {name} have been estimated."
        return
    total, when = report.total, f" in {years}" if years else ""
    part = f", which is {percentage(tonnes / total)} of the total" if 0 < tonnes <= total else ""
    yield f"Before mitigation, {name} emits {report.tonnes(tonnes)} tCO2e{when}{part}."
    if len(sources) > 1 and (largest := max(sources, key=sources.__getitem__)):
        yield f'Its largest source is "{largest}", at {report.tonnes(sources[largest])} tCO2e.'
    yield findings.evidence(report, "its emissions", stage=PHASES[name])
    yield _greatest_share(report, budget_shares)
    for each in report.case.paybacks if name == "operation" else ():
        avoided = report.document.headlines[f"avoided.{each.name}"].text
        yield f'Against the baseline "{each.name}", generation avoids {avoided} tCO2e.'


def _greatest_share(report: Report, shares: Mapping[str, float]) -> str:
    if not any(shares.values()):
        return "None of the carbon budgets covers its years." if shares else ""
    return findings.greatest_share(report, shares, "Its greatest share of any carbon budget is")


def _net_effects(report: Report) -> Iterator[str]:
    for each in report.case.paybacks:
        net = float(each.net)
        yield (
            f'Against the baseline "{each.name}", and before mitigation, the project '
            f"{'adds' if net > 0 else 'saves'} a net {report.tonnes(abs(net))} tCO2e."
        )
