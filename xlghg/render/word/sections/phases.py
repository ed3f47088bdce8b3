"""What a chapter says of each phase of a project."""

from collections.abc import Mapping

from xlghg.analysis.timeline import phase_totals
from xlghg.analysis.totals import PHASES
from xlghg.model.modules import STAGES
from xlghg.render.word.report import Report
from xlghg.results.formats import PERCENT, brief, displayed

WHOLE_LIFE = "the whole life"


def tonnes(report: Report) -> dict[str, float | None]:
    """Return the emissions of each phase, or None for one in which nothing is counted."""
    totals = phase_totals(report.case.totals)
    return {phase: float(total) if total.parts else None for phase, total in totals.items()}


def table(report: Report) -> None:
    def row(phase: str, amount: float | None) -> list[str]:
        if amount is None:
            return [phase.capitalize(), "", "", "Not estimated", ""]
        present = report.ledger.sums("stage", stage=PHASES[phase])
        modules = ", ".join(stage for stage in STAGES if stage in present)
        figures = report.tonnes(amount), share(report, amount)
        return [phase.capitalize(), modules, years(report, phase), *figures]

    rows = [row(*each) for each in tonnes(report).items()]
    rows.append(["Whole life", "", "", report.tonnes(report.total), ""])
    header = ["Phase", "Modules", "Years", "tCO2e", "Share"]
    report.table("Emissions by phase", header, rows, numeric=[3, 4], has_total=True)


def years(report: Report, phase: str) -> str:
    """Return the calendar years in which a phase emits, if the project is dated."""
    if not (found := by_year(report, phase)):
        return ""
    return str(min(found)) if len(found) == 1 else f"{min(found)} to {max(found)}"


def by_year(report: Report, phase: str) -> dict[int, float]:
    timeline = report.case.timeline
    amounts = {y.number: float(y.phases.get(phase, 0)) for y in timeline.years} if timeline else {}
    return {year: amount for year, amount in amounts.items() if abs(amount) > 1e-9}


def share(report: Report, part: float) -> str:
    return displayed(part / report.total, PERCENT) if report.total > 0 else ""


def greatest_share(report: Report, shares: Mapping[str, float], lead: str) -> str:
    """Finish a sentence, unless the share would give a confidential budget away."""
    name = max(shares, key=shares.__getitem__)
    allowed = (budget.allowed for budget in report.case.budgets if budget.name == name)
    is_secret = report.disclosure.is_secret
    if shares[name] <= 0 or any(map(is_secret, allowed)) or is_secret(name):
        return ""
    per_cent = 100 * shares[name]  # It may be tiny, so it is given to three figures.
    return f'{lead} {displayed(per_cent, brief(per_cent))}%, of "{name}".'
