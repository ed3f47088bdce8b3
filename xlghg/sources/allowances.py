"""Emissions estimated as a share of others.

An allowance "on top" marks up the calculated lines. One "within" is a share of a total that holds
every allowance whose tags match, itself included, so they are solved together.

Source: Bellrock Offshore Wind Farm, EIA Report Appendix 17.1, paragraphs 23 and 41.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from xlghg.common.names import closest, fold
from xlghg.common.problems import listed
from xlghg.expression import Expr, Named, add_up
from xlghg.model.ledger import Ledger
from xlghg.model.lines import Lines, Posting
from xlghg.model.modules import STAGES, stage_of
from xlghg.model.project import Project
from xlghg.model.quantity import Quantity
from xlghg.model.rows import RowError, Rows
from xlghg.model.sheets import Sheets

WHOLE_LIFE = ("whole life", "whole-life", "whole life cycle", "whole project", "total", "all")

Base = tuple[tuple[str, Any], ...]
"""The tags that the lines of a total have; with none, it is the whole life."""


class Allowance(NamedTuple):
    row: Rows
    share: Expr
    base: Base
    tags: dict[str, Any]

    @property
    def within(self) -> bool:
        return bool(self.row.get("kind") == "within")

    def is_part_of(self, base: Base) -> bool:
        return self.tags["stage"] != "D" and all(self.tags[tag] == value for tag, value in base)


def allowance_lines(project: Project, calculated: Ledger) -> list[Lines]:
    """tCO2e = share × the total that it is of [tCO2e]. Source: paragraphs 23 and 41."""
    allowances = []
    for row in project.each_valid("allowances"):
        with row.reporting():
            allowances.append(_read(row, calculated, project))
    subtotals = {
        base: calculated.total(f"Calculated lines, {_name(base)}", **dict(base))
        for base in dict.fromkeys(allowance.base for allowance in allowances)
    }
    if (totals := _solve(allowances, subtotals)) is None:
        return []
    lines = []
    for allowance in allowances:
        with allowance.row.reporting():
            base = totals[allowance.base] if allowance.within else subtotals[allowance.base]
            tags = {"evidence": "allowance", "area": allowance.tags["area"]}
            part = f"{allowance.row.get('kind')}: {_name(allowance.base)}"
            posting = Posting(allowance.row, part, tags=tags)
            lines.append(posting.direct(Quantity.of(base, "tCO2e"), allowance.share * base))
    return lines


def warn_of_end_of_life(sheets: Sheets, cause: str) -> None:
    """Warn at each allowance for decommissioning, where another sheet calculates that too."""
    for row in sheets.each_valid("allowances"):
        if row.has("module") and stage_of(row.get("module")) == "C1-C4":
            row.report("warning", "module", cause, "Keep this only for what that leaves out.")


def _solve(
    allowances: Sequence[Allowance], subtotals: Mapping[Base, Expr]
) -> dict[Base, Expr] | None:
    """Return each total that an allowance is within, or None if the shares leave no room.

    Each is T = known + the sum of weight × T' over those it holds. Eliminating the narrowest first
    gives the closed form that a reviewer expects, such as direct ÷ (1 − 0.037 − 0.012).
    """
    bases = list(dict.fromkeys(allowance.base for allowance in allowances if allowance.within))
    bases.sort(key=lambda base: sum(allowance.is_part_of(base) for allowance in allowances))
    bases.sort(key=lambda base: not base)
    known = {base: [subtotals[base]] for base in bases}
    weights: dict[Base, dict[Base, list[Expr]]] = {base: {} for base in bases}
    for base in bases:
        for held in (allowance for allowance in allowances if allowance.is_part_of(base)):
            if held.within:
                weights[base].setdefault(held.base, []).append(held.share)
            else:
                known[base].append(held.share * subtotals[held.base])

    solved: dict[Base, tuple[Expr, dict[Base, Expr]]] = {}
    for position, base in enumerate(bases):
        own = weights[base].pop(base, [])
        room = 1 - add_up(own) if own else None
        if room is not None and float(room) <= 1e-12:
            _report_no_room([a for a in allowances if a.within and a.base == base], base)
            return None
        rest = {other: add_up(terms) for other, terms in weights[base].items()}
        value = add_up(known[base])
        if room is not None:
            value, rest = value / room, {other: weight / room for other, weight in rest.items()}
        label = "Total with allowances" if not rest else "Part of the total with allowances"
        solved[base] = Named(f"{label}, {_name(base)}", value, "tCO2e"), rest
        for later in bases[position + 1 :]:
            if terms := weights[later].pop(base, None):
                known[later].append(add_up(terms) * solved[base][0])
                for other, weight in rest.items():
                    weights[later].setdefault(other, []).append(add_up(terms) * weight)

    totals: dict[Base, Expr] = {}
    for base in reversed(bases):
        value, rest = solved[base]
        if rest:
            whole = add_up([value, *(weight * totals[other] for other, weight in rest.items())])
            value = Named(f"Total with allowances, {_name(base)}", whole, "tCO2e")
        totals[base] = value
    return totals


def _report_no_room(allowances: Sequence[Allowance], base: Base) -> None:
    for allowance in allowances:
        cause = f'The allowances within "{_name(base)}" come to 100% or more of their own total.'
        fix = 'Lower the shares, or enter "on top" under Kind for a mark-up.'
        allowance.row.report("error", "share", cause, fix)


def _read(row: Rows, ledger: Ledger, sheets: Sheets) -> Allowance:
    base = _base(row, ledger, sheets)
    if row.method.yearly and row.has("year") and None not in ledger.codes("year")[1]:
        base += (("year", row.get("year")),)
    area = dict(base).get("area")
    if row.has("area"):
        own = _areas(ledger, sheets)[fold(row.get("area"))]
        if area not in (None, own):
            cause = f'An allowance of "{area}" belongs to that area, not to "{own}".'
            raise RowError("area", cause, "Clear Area, or change Of.")
        area = own
    if ("stage", "D") in base:
        cause = "Module D is kept apart from the total, so no allowance is a share of it."
        raise RowError("of", cause, "Enter the further credit as a row of its own.")
    if not ledger.chosen(account="inventory", **dict(base)).any():
        cause = f'No calculated line is in "{_name(base)}".'
        row.report("warning", "of", cause, "Check Of, or enter the rows that it should cover.")
    module = Posting(row).tag("module")
    if stage_of(module) == "D":
        cause = "A share of emissions is positive, so in module D it is a load and not a credit."
        fix = "For a credit, use End of life, or a negative quantity on Materials in module D."
        row.report("warning", "module", cause, fix)
    tags = {"module": module, "stage": stage_of(module), "area": area, "sheet": row.table.sheet}
    tags |= {"kind": "allowances", "year": row.get("year")}
    if row.has("description"):
        row.entered("share", label=f"Share for {row.get('description')}")
    return Allowance(row, row.number("share") * row.multiplier, base, tags)


def _base(row: Rows, ledger: Ledger, sheets: Sheets) -> Base:
    text = row.get("of")
    if fold(text) in WHOLE_LIFE:
        return ()
    meanings: dict[str, tuple[str, str]] = {}
    for module in row.field("module").spec["enum"]:
        single = len(module) == 2 and module not in STAGES
        meanings[module] = ("module", module) if single else ("stage", stage_of(module))
    for table in sheets.tables:
        meanings[table.sheet] = ("sheet", table.sheet)
    for table in sheets.tables:
        meanings[table.schema.title] = ("kind", table.schema.key)
    found = [meaning for name, meaning in meanings.items() if fold(name) == fold(text)][-1:]
    areas = _areas(ledger, sheets)
    if fold(text) in areas:
        if found:
            cause = f'"{text}" is the name of an area, and of a module or sheet too.'
            raise RowError("of", cause, "Rename the area.")
        return (("area", areas[fold(text)]),)
    if not found:
        near = closest(text, ["whole life", *areas.values(), *meanings]) or ["whole life"]
        cause = f'"{text}" is not a module, a sheet or an area of this workbook.'
        raise RowError("of", cause, f"Did you mean {listed(near)}?")
    return (found[0],)


def _areas(ledger: Ledger, sheets: Sheets) -> dict[str, str]:
    """Return the areas by their folded text, with those of rows that this case leaves out."""
    columns = (column for table in sheets.tables if (column := table.columns.get("area")))
    typed = (area for column in columns for area in dict.fromkeys(column.values.tolist()))
    return {fold(area): area for area in reversed([*ledger.codes("area")[1], *typed]) if area}


def _name(base: Base) -> str:
    names = (value.title() if tag == "kind" else str(value) for tag, value in base)
    return ", ".join(names) or "whole life"
