"""The six criteria under which secondary data is evaluated (appendix E.2.2)."""

from xlghg.analysis.study.verdicts import Check, none_of
from xlghg.common.names import fold
from xlghg.library.factor import Factor
from xlghg.library.published import TIDAL_SET
from xlghg.model.ledger import Ledger
from xlghg.model.project import Project
from xlghg.model.rows import Rows

_CRITERIA = {
    "age": "Its age",
    "geography": "How its geography differs",
    "depth": "The depth of the study behind it",
    "boundary": "What its boundary includes",
    "error_range": "Its error range",
    "reliability": "The reliability of its source",
}


def factors_used(ledger: Ledger) -> list[Factor]:
    return list(dict.fromkeys(rate.factor for lines in ledger.blocks for rate in lines.rates))


def is_prescribed(factor: Factor) -> bool:
    """Whether it is one of the method's own defaults, which need no defence."""
    return factor.dataset == TIDAL_SET


def secondary_data(project: Project, ledger: Ledger) -> list[Check]:
    used = factors_used(ledger)
    reviews: dict[str, list[Rows]] = {f.name: [] for f in used if not is_prescribed(f)}
    for row in project.each_valid("data_review"):
        names = {fold(name) for name in (row.get("factors"), *row.get("factors").split(";"))}
        covered = [factor for factor in used if names & {fold(factor.name), fold(factor.source)}]
        if not covered:
            cause = "No factor in the results has this name or source."
            row.report("warning", "factors", cause, "Spell it as GHG Factors does.")
        for factor in covered:
            reviews.get(factor.name, []).append(row)
    secondary = {n: rows for n, rows in reviews.items() if not any(r.get("primary") for r in rows)}
    if not secondary:
        nothing = "Every factor is primary data or the method's own."
        return [
            Check(f"{what} is evaluated", "Does not apply", nothing) for what in _CRITERIA.values()
        ]
    return [
        none_of(
            f"{what} is evaluated",
            [name for name, rows in secondary.items() if not any(row.has(key) for row in rows)],
            f"Data review covers every secondary factor: {len(secondary):,} in all.",
            "Data review lacks it for",
        )
        for key, what in _CRITERIA.items()
    ]
