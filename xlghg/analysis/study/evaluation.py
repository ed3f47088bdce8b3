"""The completeness and consistency checks, the report's contents and its review (section 10)."""

from collections.abc import Collection, Iterator, Sequence

from xlghg.analysis.generation import Generation
from xlghg.analysis.payback.baselines import baselines
from xlghg.analysis.study.data import factors_used, is_prescribed
from xlghg.analysis.study.statements import ASSUMPTIONS, GOAL, Recommendation, topics
from xlghg.analysis.study.verdicts import Check, check, none_of
from xlghg.analysis.totals import PHASES
from xlghg.common.names import fold
from xlghg.expression.nodes import inputs
from xlghg.model.ledger import Ledger
from xlghg.model.programme import span
from xlghg.model.project import Project
from xlghg.sources.freight import AVERAGE

_PANEL = 3
_OUT_OF_SCOPE = ("travel", "commuting")


def completeness(
    project: Project, ledger: Ledger, generation: Generation | None, stated: Collection[str]
) -> Iterator[Check]:
    yield _equations(project, generation)
    parts = {
        "materials": ledger.chosen(kind="materials"),
        "transport": ledger.chosen(kind="freight") | ledger.chosen(stage=("A4", "A4-A5")),
        "upkeep": ledger.chosen(stage=PHASES["operation"]),
        "disposal": ledger.chosen(stage=PHASES["decommissioning"]),
    }
    yield none_of(
        "Every stage has its processes",
        [name for name, chosen in parts.items() if not chosen.any()],
        "Materials, transport, upkeep and disposal are all counted.",
        "Nothing is entered for",
    )
    alone = {line.rate.factor for line in ledger.blocks if line.rate and line.substance == "CO2"}
    yield none_of(
        "All greenhouse gases are considered",
        sorted(factor.name for factor in alone if not is_prescribed(factor)),
        "Each factor is in CO2e, or is the method's own.",
        "CO2 alone is counted by",
    )
    yield check(
        "The results are recorded, with their limitations",
        generation and set(stated) & set(topics(ASSUMPTIONS)),
        "GHG Study holds the flow diagram, inventories, lifetime, payback and limitations.",
        "The record needs a yield, and limitations on Study.",
    )


def _equations(project: Project, generation: Generation | None) -> Check:
    requirement = "Payback and abatement follow the method's equations"
    found = baselines(project, generation.timeline) if generation else []
    if not (generation and found):
        return Check(requirement, "Not met", "With no yield or no baseline, there is no payback.")
    departures = {
        "a baseline that changes": not any(baseline.constant for baseline in found),
        "degradation": generation.degrades,
        "no credits in payback": not project.settings.get("credits_in_payback"),
    }
    return none_of(
        requirement,
        [name for name, departs in departures.items() if departs],
        "Output and a baseline are constant, and the end of life is charged from the start.",
        "The study departs from them by",
    )


def consistency(
    project: Project,
    ledger: Ledger,
    generation: Generation | None,
    stated: Collection[str],
    *,
    readiness: Sequence[Check],
    balance: Sequence[Check],
) -> Iterator[Check]:
    requirement = "The array is the standard one, or a realistic deployment"
    if generation and generation.curve and generation.curve.site:
        yield Check(requirement, "Met", f"The flow is the {generation.curve.site} standard site's.")
    else:
        yield Check(requirement, "To judge", "The yield does not come from a standard site.")
    yield none_of(
        "Flows are modelled as quantities and factors",
        list(dict.fromkeys(ledger["sheet"][ledger.chosen(factor=None)].tolist())),
        "Every line has both.",
        "Emissions are given with no factor on",
    )
    yield _all_met("Flows are counted to the readiness level", readiness)
    outside = dict.fromkeys(ledger["sheet"][ledger.chosen(kind=_OUT_OF_SCOPE)].tolist())
    yield Check(
        "The boundary ends at the grid connection, and leaves out personnel and capital plant",
        "To judge",
        f"Personnel are counted on {', '.join(outside)}: that must be particular to the technology."
        if outside
        else "No travel is counted. Look for a substation or capital plant among the rows.",
    )
    own = any(not is_prescribed(factor) for factor in factors_used(ledger))
    yield check(
        "Data other than the method's is justified",
        not own or "Alternative data" in stated,
        "Study has a statement on it." if own else "Every factor is the method's own.",
        'Justify it under "Alternative data" on Study.',
    )
    yield _all_met("Imbalances of mass are explained", balance)
    factors = project.factors.own.rates()
    yield none_of(
        "Each of the workbook's factors is stored with its source and uncertainty",
        [
            rate.factor.name
            for rate in factors
            if not all(
                row.has("source")
                for row in project.by_name("factors").get(fold(rate.factor.name), ())
            )
            or not any(leaf.spread for leaf in inputs([rate.value]))
        ],
        f"Factors has {len(factors):,}, and each has both.",
        "One or the other is missing for",
    )
    yield _one_lifetime(project)


def _one_lifetime(project: Project) -> Check:
    requirement, place = "One lifetime is used throughout", project.settings.place("lifetime")
    if not (project.settings.has("lifetime") or span(project.settings, "operation")):
        return Check(requirement, "Not met", 'Enter "Lifetime" on Project.')
    return check(
        requirement,
        not (place.cell and any(problem.place == place for problem in project.problems)),
        f"Every yearly figure is multiplied by the same {float(project.lifetime):g} years.",
        "GHG Checks queries the lifetime.",
    )


def _all_met(requirement: str, checks: Sequence[Check]) -> Check:
    failed = [found.requirement for found in checks if found.verdict == "Not met"]
    return none_of(requirement, failed, "See above.", "Not met above:")


def reporting(ledger: Ledger, stated: Collection[str]) -> Iterator[Check]:
    required = {
        "The goal and scope are stated, in seven parts": topics(GOAL),
        "Assumptions and limitations are stated, under fifteen headings": topics(ASSUMPTIONS),
        "The grid factor, storm protection and shipping are discussed": (
            *("Grid factor", "Storm protection", "Shipping"),
        ),
    }
    for requirement, wanted in required.items():
        missing = [topic for topic in wanted if topic not in stated]
        yield none_of(requirement, missing, "Study covers each.", "Study lacks")
    if ledger.chosen(haul=AVERAGE).any():
        yield check(
            "The use of average hauls is declared as a limitation",
            "Transport, energy and waste" in stated,
            "Study has a statement on transport.",
            'Declare it under "Transport, energy and waste" on Study.',
        )


def review(panel: Sequence[Recommendation]) -> Iterator[Check]:
    members = {fold(entry.reviewer) for entry in panel}
    yield check(
        f"The panel has at least {_PANEL} members",
        len(members) >= _PANEL,
        f"Review panel names {len(members)}.",
    )
    yield check(
        "Its chair is independent",
        any(entry.role == "chair" and entry.independent for entry in panel),
        "The chair is marked as independent.",
        "No independent chair is named.",
    )
    yield check(
        "It includes an expert on the device",
        any(entry.role == "device expert" for entry in panel),
        "One is named.",
        "None is named.",
    )
    made = [entry for entry in panel if entry.text]
    yield check(
        "Its recommendations are recorded",
        made,
        f"{len(made)} recorded, of which {sum(bool(entry.response) for entry in made)} answered.",
        "None is recorded.",
    )
