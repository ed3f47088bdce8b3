"""Reuse, recycling and disposal. Their emissions are in the total, and their credits in module D.

Source: ETI ReDAPT, Method for Tidal Energy Conversion System CO2 Payback Calculation, sections 5.11
to 5.13.
"""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from xlghg.common.names import fold
from xlghg.common.problems import listed
from xlghg.expression import ONE, Constant, Expr, add_up
from xlghg.library.factor import Factor
from xlghg.library.published import TIDAL_SET, figures
from xlghg.model.factor_book import FactorBook
from xlghg.model.ledger import Ledger
from xlghg.model.lines import Lines, Posting
from xlghg.model.modules import stage_of
from xlghg.model.project import Project
from xlghg.model.quantity import Quantity
from xlghg.model.rates import NamedFactor
from xlghg.model.rows import Reported, RowError, Rows
from xlghg.model.sheets import Sheets
from xlghg.sources._components import Part, by_material, parts, tonnes, unknown
from xlghg.sources.allowances import warn_of_end_of_life

_RECOVERY = {
    "reuse": "Refurbishment",
    "reuse elsewhere": "Refurbishment",
    "A": "Reprocessing",
    "B": "Separation",
}
"""The routes that recover something, with the step that does it."""
_STAGE = "C1-C4"
_CREDIT = Constant(-1, "for a credit")


def lines(rows: Rows, factors: FactorBook, settings: Rows, sheets: Sheets) -> Iterator[Lines]:
    """tCO2e = mass [t] × (rate × recovery factor + (1 − rate) × disposal factor) [t CO2e/t].

    The credit in module D is −mass × rate × yield × the factor of the new material that is
    displaced. Reprocessing is in module D too, unless the project says not.
    Source: sections 5.11 to 5.13.
    """
    if not rows.valid:
        return
    route, mass = rows.get("route"), _mass(rows, factors, sheets)
    _report_idle_columns(rows, route)
    if route not in _RECOVERY:
        yield from _disposal(rows, mass, factors)
        return
    rate = rows.number("recycling_rate", default=ONE if route.startswith("reuse") else None)
    recovered = Quantity.of(mass * rate, "t")
    posting = _posting(rows, _RECOVERY[route])
    if route == "A" and settings.get("reprocessing_in_d"):
        posting = _in_module_d(posting, claimed=settings.get("recycling_credit"))
    burdens = []
    if rows.has("process"):
        burdens = [*posting.post(recovered, factors.of(rows, "process"), "process")]
    elif route == "A":
        default = _published(factors, "reprocessing", _recycled_as(rows, "Process"))
        burdens = [*posting.post(recovered, default, "recycled_as")]
    yield from burdens
    if rate is not ONE:
        yield from _disposal(rows, mass * (1 - rate), factors)
    if route == "reuse":
        yield from _credits(rows, "reuse", rate, factors, settings, sheets)
    elif route == "A" and (displaced := _yield(rows)):
        credits = list(_credits(rows, "recycling", rate * displaced, factors, settings, sheets))
        _check_worthwhile(rows, burdens, credits)
        yield from credits


def check(project: Project, ledger: Ledger) -> None:
    """Report more mass disposed of than was built, and an end of life that is counted twice."""
    taken: dict[tuple[str, str], float] = {}
    for row in final_rows(project):
        with suppress(RowError, Reported):
            whole = parts(project, project.factors, row.get("component"))
            own = _own_parts(row, project.factors, project)
            scopes = {"": whole} | ({fold(row.get("material")): own} if row.has("material") else {})
            for material, chosen in scopes.items():
                key = fold(row.get("component")), material
                taken[key] = taken.get(key, 0) + disposed(row, project)
                if own and _exceeds(row, taken[key], chosen, project):
                    break
    if ledger.chosen(kind="end_of_life", stage=_STAGE).any():
        cause = "End of life is calculated on its own sheet too, and both are counted."
        warn_of_end_of_life(project, cause)


def final_rows(project: Project) -> list[Rows]:
    """Return the rows for the array itself, as against offcuts and worn parts."""
    rows = project.each_valid("end_of_life")
    return [row for row in rows if stage_of(row.get("module") or _STAGE) == _STAGE]


def disposed(row: Rows, project: Project) -> float:
    """Return the tonnes that one row accounts for."""
    return float(_mass(row, project.factors, project) * row.multiplier)


def _exceeds(row: Rows, taken: float, chosen: list[Part], project: Project) -> bool:
    masses = [part.tonnes for part in chosen if part.tonnes]
    if len(masses) < len(chosen):
        row.report("note", "mass", "Materials gives no mass to check this against.")
        return False
    built = add_up(masses)
    # No formula checks an edit of a mass against the other, so it calls for a new run.
    row.freeze("times")
    if row.has("mass"):
        row.freeze(built * _mass(row, project.factors, project) * row.multiplier)
    if exceeds := taken > float(built) * (1 + 1e-9):
        cause = (
            f'With this row, {taken:,.6g} t of "{row.get("component")}" is reused, recycled or '
            f"disposed of, but only {float(built):,.6g} t is built."
        )
        fix = "Lower the mass. For worn parts or offcuts, enter their module, such as B4 or A3."
        row.report("error", "mass" if row.has("mass") else "component", cause, fix)
    return exceeds


def _own_parts(rows: Rows, factors: FactorBook, sheets: Sheets) -> list[Part]:
    """Return the rows of Materials that these rows dispose of."""
    found = parts(sheets, factors, rows.get("component"))
    if not (found and rows.has("material")):
        return found
    if own := [part for part in found if fold(part.material) == fold(rows.get("material"))]:
        return own
    choices = listed(dict.fromkeys(part.material for part in found))
    cause = f'On Materials, "{rows.get("component")}" is not made of "{rows.get("material")}".'
    raise RowError("material", cause, f"Enter {choices}, or clear the cell.")


def _mass(rows: Rows, factors: FactorBook, sheets: Sheets) -> Expr:
    own, name = _own_parts(rows, factors, sheets), rows.get("component")
    if not own:
        error = unknown(sheets, "component", name, "Or enter a Mass, if it was not built.")
        if not rows.has("mass"):
            raise error
        cause = f'"{name}" is not a component on Materials, so its mass cannot be checked.'
        rows.report("warning", "component", cause, "Spell it as it is there, if it was built.")
    return rows.optional("mass") or tonnes(own, rows, "component")


def _recycled_as(rows: Rows, alternative: str) -> str:
    if not rows.has("recycled_as"):
        cause = "Closed-loop recycling needs a reprocessing factor and a yield."
        raise RowError("recycled_as", cause, f'Pick "Recycled as", or enter "{alternative}".')
    return str(rows.get("recycled_as"))


def _yield(rows: Rows) -> Expr | None:
    """Return the new material displaced by each unit recovered. Glass's one figure covers it."""
    if rows.has("yield"):
        return rows.number("yield")
    figure = figures("tidal", "recycling_yield").get(_recycled_as(rows, "Yield"))
    return rows.cited(figure) if figure else None


def _credits(
    rows: Rows, kind: str, share: Expr, factors: FactorBook, settings: Rows, sheets: Sheets
) -> Iterator[Lines]:
    """Take off the new material that is displaced, at the factor that it was built with."""
    groups = by_material(_own_parts(rows, factors, sheets))
    if not groups:
        materials = [(_mass(rows, factors, sheets), factors.of(rows, "material"))]
    elif rows.has("mass") and len(groups) > 1:
        choices = listed(group[0].material for group in groups)
        cause = f'"{rows.get("component")}" has several materials, so its credit is not known.'
        raise RowError("material", cause, f'Under "Material", enter {choices}.')
    else:
        materials = [
            (rows.optional("mass") or tonnes(group, rows, "component"), group[0].factor(factors))
            for group in groups
        ]
    if kind == "recycling" and len(materials) > 1:
        cause = f'All of the materials of "{rows.get("component")}" are recycled alike.'
        rows.report("warning", "material", cause, "Give each a row, and name it under Material.")
    posting = _in_module_d(
        _posting(rows, f"{kind.title()} credit"), claimed=settings.get(f"{kind}_credit")
    )
    for mass, material in materials:
        yield from posting.post(Quantity.of(_CREDIT * (mass * share), "t"), material, "component")


def _check_worthwhile(rows: Rows, burdens: list[Lines], credits: list[Lines]) -> None:
    net = sum((lines.amount.value for lines in (*burdens, *credits)), np.float64(0))
    cause = "Reprocessing emits more than the new material that it displaces."
    fix = "If that factor is for average steel, use the one for the product's form, such as plate."
    rows.report("warning", "route", cause, fix, where=net > 0)


def _disposal(rows: Rows, mass: Expr, factors: FactorBook) -> Iterator[Lines]:
    waste = Quantity.of(mass, "t")
    if rows.has("treatment") or rows.get("route") == "D":
        factor = factors.of(rows, "treatment")
        yield from _posting(rows, "Treatment").post(waste, factor, "treatment")
        return
    steps = [("landfill_handling", step) for step in figures("tidal", "landfill_handling")]
    if (kind := rows.get("landfilled_as")) != "inert":
        steps.append(("landfill_methane", kind))
    for table, key in steps:
        yield from _posting(rows, "Landfill").post(waste, _published(factors, table, key), "route")


def _posting(rows: Rows, step: str) -> Posting:
    return Posting(rows, step.lower(), tags={"step": step})


def _in_module_d(posting: Posting, *, claimed: bool) -> Posting:
    """Move a credit, or the reprocessing that earns it, to module D. Unclaimed, it is a memo."""
    posting = posting.tagged({"module": "D"})
    return posting if claimed else posting.for_part("not claimed")._replace(account="memo")


def _published(factors: FactorBook, table: str, key: str) -> NamedFactor:
    figure = figures("tidal", table)[key]
    return factors.alone(Factor(**vars(figure), kind="waste treatment", dataset=TIDAL_SET))


def _report_idle_columns(rows: Rows, route: str) -> None:
    idle = []
    if route != "A":
        idle += ["recycled_as", "yield"]
    if route not in _RECOVERY:
        idle += ["recycling_rate", "process"]
    if rows.has("treatment"):
        idle += ["landfilled_as"]
    for key in filter(rows.has, idle):
        cause = f"{rows.field(key).title} plays no part in this row, whose route is {route}."
        rows.report("warning", key, cause, "Clear it, or change the route.")
