"""The chapter of an environmental statement, as far as the evidence for its judgements."""

from xlghg.analysis.scenarios.designs import WORST_BUILDABLE, WORST_CASE
from xlghg.common.cited import Cited
from xlghg.common.problems import counted
from xlghg.expression.nodes import inputs
from xlghg.render.word.report import Report
from xlghg.render.word.sections import assumptions, factors, findings, opening
from xlghg.results.formats import WHOLE, displayed, percentage
from xlghg.results.phases import beyond_the_budgets
from xlghg.results.scenarios import described


def introduction(report: Report) -> None:
    report.chapter("Introduction")
    report.section("Purpose")
    report.say(
        f"This chapter assesses the greenhouse gas emissions of {report.name or 'the project'} "
        "over its whole life. The methodology appendix has the equations, the activity data and "
        "the emission factors behind each figure."
    )
    report.stated("Reasons for the study")
    report.say(
        f"The chapter is arranged after the steps of IEMA's guide {report.references.known('iema')}"
        ": the scope, the baseline, the emissions, their mitigation, and their significance. That "
        "is no claim of conformance to the guide, or to any standard.",
        findings.ROUNDING,
    )
    report.section("The project")
    report.stated("Technology")
    report.section("Policy and guidance")
    report.stated("Policy")


def scope(report: Report) -> None:
    report.chapter("Scope")
    report.section("Boundary")
    report.stated("Boundaries")
    opening.boundary(report)
    report.section("Exclusions")
    report.stated("Cut-offs")
    assumptions.exclusions(report)


def do_nothing(report: Report) -> None:
    report.chapter("The do-nothing baseline")
    report.stated("Do-nothing baseline")
    if not (generation := report.case.generation):
        report.say("Without the project, none of the emissions in this chapter would arise.")
        return
    mwh, figures = displayed(float(generation.lifetime_mwh), WHOLE), report.document.headlines
    report.say(
        "Without the project, none of its emissions would arise, and the "
        f"{mwh} MWh that it generates over its life would have to come from elsewhere.",
        *(
            f'From the baseline "{each.name}", that electricity would emit '
            f"{figures[f'avoided.{each.name}'].text} tCO2e."
            for each in report.case.paybacks
        ),
    )


def reported_case(report: Report) -> None:
    report.chapter("The case that is assessed")
    report.stated("Reported case")
    if not report.assessment.scenarios:
        report.say("One design was calculated, and no alternative to it.")
    opening.settings(report, only=opening.OF_THE_PROJECT)
    if not report.assessment.scenarios:
        return
    shown, parts = report.disclosure.masked(described(report.case)), ["cases", "totals"]
    if report.case.name in (WORST_CASE, WORST_BUILDABLE):
        parts += ["buildable", "worst_case", "worst_case_meaning"]
    report.show(
        f"Each alternative was calculated in full, and this chapter reports {shown}.",
        "The cases are compared in {}.",
        keys=[f"scenarios.{key}" for key in parts],
    )


def emissions(report: Report) -> None:
    report.chapter("Emissions")
    report.section("By phase")
    report.show(
        findings.total(report), "It is divided among the phases in {}.", keys=["phases.totals"]
    )
    dates = (each for each in report.project.assumptions if each.is_of_timing)
    report.note(" ".join(factors.in_sentences(dates)) if report.case.timeline else "")
    report.show(
        "The life-cycle modules within the phases are in {}.",
        keys=["summary.by_module", "summary.by_module_chart"],
    )
    report.show("The emissions of each year are shown in {}.", keys=["years.emissions_chart"])
    if report.has("phases.by_area"):
        report.section("By development area")
        report.show("The emissions of each development area are in {}.", keys=["phases.by_area"])
    report.section("The main sources")
    report.show(
        "What the emissions come from is shown in {}.",
        keys=["summary.by_source", "summary.contributors"],
    )
    report.show(
        "The quantities behind them are in {}.", keys=["breakdowns.materials", "breakdowns.fuels"]
    )
    report.show(
        "For context, the results are set beside published figures in {}.",
        keys=["summary.published"],
    )
    if report.case.air:
        report.section("Air pollutants")
        report.show("Other pollutants are given in {}.", keys=["summary.pollutants"])


def payback(report: Report) -> None:
    if not report.case.paybacks:
        return
    report.chapter("Avoided emissions and payback")
    report.say(findings.PAYBACK_MEANING)
    report.stated("Grid factor")
    findings.show_paybacks(report)


def mitigation(report: Report) -> None:
    report.chapter("Mitigation and residual emissions")
    report.stated("Mitigation")
    if not report.case.mitigation:
        report.say(
            "No saving from any measure has been quantified, so the residual emissions are taken "
            f"as the total, {report.tonnes(report.total)} tCO2e."
        )
        return
    report.show(
        "An embedded measure is part of the design, and is in the total already. A committed one "
        "is taken off to give the residual total. A potential one is shown, and is not relied on.",
        "The measures are listed in {}.",
        keys=["mitigation.register"],
    )
    report.show(
        findings.residual(report) or "No committed measure has a saving that is quantified.",
        "Each measure applies to what the earlier ones have left, as shown in {}.",
        keys=["mitigation"],
    )


def budgets(report: Report) -> None:
    report.chapter("Carbon budgets")
    if not (found := report.case.budgets):
        report.say(
            "No carbon budget that the assessment has covers a year in which the project emits."
            if report.case.timeline
            else "The project has no dates, so its emissions are not set against any carbon budget."
        )
        return
    reached = sum(float(budget.share) > 0 for budget in found)
    shares = {budget.name: float(budget.share) for budget in found}
    origins = (leaf.origin for leaf in inputs(budget.allowed for budget in found))
    sources = (origin.source for origin in origins if isinstance(origin, Cited))
    marks = "".join(dict.fromkeys(f" {report.cite(source)}" for source in sources))
    report.show(
        f"The project's life reaches {counted(len(found), 'carbon budget')}{marks}, and it emits "
        f"in the period of {reached if reached < len(found) else 'each'}.",
        findings.greatest_share(report, shares, "Before mitigation, its greatest share of any is"),
        _beyond_the_budgets(report),
        "The budgets are listed in {}.",
        keys=["payback.budgets", "years.budgets"],
    )


def _beyond_the_budgets(report: Report) -> str:
    tonnes = beyond_the_budgets(report.case)
    if not 0 < tonnes < report.total:
        return ""
    share = percentage(tonnes / report.total)
    return f"Of the total, {share} falls in years that none of them covers."


def confidence(report: Report) -> None:
    report.chapter("Assumptions and limitations")
    report.say(findings.evidence(report), findings.interval(report) or findings.NO_RANGE)
    findings.limitations(report)
    report.stated("Limitations")
    findings.warnings(report)
