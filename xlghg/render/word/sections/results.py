"""The appendix's chapters on the results, each from the topics of the results document."""

from xlghg.render.word.report import Report
from xlghg.render.word.sections import equations, findings
from xlghg.results.scenarios import described

_ACCOUNTS = ("scopes", "trend", "land", "spend")
_YEARLY = "Year by year"


def annual_return(report: Report) -> None:
    if report.has("return"):
        report.chapter("Energy and carbon return")
        report.show_topic("return", "The return is in {}.")


def results(report: Report) -> None:
    report.chapter("Results")
    report.section("The total and its parts")
    report.show(findings.total(report), "The main figures are in {}.", keys=["summary.headlines"])
    report.show("The total is broken down, and set in context, in {}.", keys=["summary"])
    report.show("It is divided in further ways in {}.", keys=["breakdowns"])
    report.sections("years")
    if report.case.study:
        report.section("Life-cycle model and inventory")
        report.show_topic("study", "The record of the study is in {}.")
    report.section("Interpretation")
    report.stated("Interpretation")


def inventory(report: Report) -> None:
    if keys := [key for key in _ACCOUNTS if report.has(key)]:
        report.chapter("The annual inventory" if report.case.scopes else "Other accounts")
        report.sections(*keys)


def air(report: Report) -> None:
    if not (found := report.case.air):
        return
    report.chapter("Air pollutants")
    report.section("By pollutant, phase and source")
    avoided = found.avoided
    report.show(
        f"Amounts are in {found.emissions.unit} of each pollutant, over the whole life.",
        "The zone within 25 nautical miles overlaps federal and state waters, so the zones do not "
        "add up."
        if len(found.emissions.zones) > 1
        else "",
        f"Avoided emissions are negative, and follow AVERT's rates for {avoided.region} in "
        f"{avoided.year}."
        if avoided
        else "",
        "The figures are in {}.",
        keys=["air"],
    )
    report.sections("air by year")


def payback(report: Report) -> None:
    generation, paybacks = report.case.generation, report.case.paybacks
    if generation is None:
        return
    report.chapter("Generation, avoided emissions and payback" if paybacks else "Generation")
    report.section("Method")
    figures = {"Y": generation.annual_mwh, "I": generation.intensity}
    for steady in [each for each in paybacks if not each.interval.steps][:1]:
        figures |= {"A": steady.avoided, "PB": steady.years}
    with report.introducing(findings.PAYBACK_MEANING if paybacks else "", "The figures follow {}."):
        equations.of_figures(report, figures)
    if any(each.interval.steps for each in paybacks):
        report.say(
            "Where the baseline, the output or the operating emissions change from year to year, "
            "payback is found year by year, and is linear within a year."
        )
    if not report.case.study:
        report.stated("Grid factor", needed=bool(paybacks))
    report.section("Results")
    findings.show_paybacks(report)
    report.show("The annex gives each year in {}.", keys=["payback.timeline"], annex=_YEARLY)
    report.show("The figures for the project as a whole are in {}.", keys=["payback"])
    report.sections("yield")


def scenarios(report: Report) -> None:
    if report.assessment.scenarios:
        report.chapter("Scenarios")
        shown = report.disclosure.masked(described(report.case))
        report.show(
            f"Each scenario is calculated in full. The other chapters describe {shown}.",
            "The cases are compared in {}.",
            keys=["scenarios"],
        )


def mitigation(report: Report) -> None:
    if report.case.mitigation:
        report.chapter("Mitigation")
        residual = findings.residual(report)
        report.show_topic("mitigation", residual, "The measures are set out in {}.")


def uncertainty(report: Report) -> None:
    report.chapter("Uncertainty and sensitivity")
    report.section("Uncertainty")
    if report.case.uncertainty:
        report.show(
            "The calculation was repeated with its uncertain inputs drawn at random.",
            report.remark("uncertainty"),
            "The outcome is in {}.",
            keys=["uncertainty"],
        )
    else:
        report.say(findings.NO_RANGE)
    if report.case.sensitivity:
        report.section("Sensitivity")
        report.show_topic(
            "sensitivity",
            "The inputs of confidential rows are left out." if report.disclosure.hides_any else "",
            "The inputs are ranked in {}.",
        )


def checks(report: Report) -> None:
    report.chapter("Checks")
    findings.warnings(report)
    if report.case.study:
        report.section("Checks that the procedure requires")
        report.show_topic("checklist", "The checks are in {}.")


def further(report: Report) -> None:
    """Add any topic that no other chapter has a place for, so that none is dropped unseen."""
    if keys := report.unplaced():
        report.chapter("Further results")
        report.sections(*keys)
