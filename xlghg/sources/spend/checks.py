"""What no single row of spend shows: unmapped codes, faulty splits, and double counting."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from xlghg.common.names import fold
from xlghg.common.problems import Level, Place, Problem, counted
from xlghg.model.blends import check_shares
from xlghg.model.categories import category_of
from xlghg.model.ledger import Ledger
from xlghg.model.project import Project
from xlghg.model.row_problems import MOST_REPEATS
from xlghg.model.rows import Rows
from xlghg.sources.spend.accounts import (
    COUNTED,
    FROM_ACTIVITY,
    NO_CODE,
    UNMAPPED,
    Tally,
    parts,
    shares,
    tallies,
)


class Overlap(NamedTuple):
    """Something that may be counted both from money and from what was used."""

    name: str
    bought: str
    """Finds it in the name of an account or a product group."""
    kind: str
    """The sheet whose every row is of it, if there is one."""
    used: str
    """Finds it in the name of a factor on any other sheet."""


_OVERLAPS = (
    Overlap("electricity", r"\belectricity\b", "electricity", r"\belectricity\b"),
    Overlap(
        "fuel",
        r"\bfuels?\b(?! retail)|refined petroleum|^(?:natural |mains )?gas\b|\b(?:diesel|petrol)\b",
        "fuels",
        r"^(?:natural gas|diesel|petrol|gas oil|lpg|burning oil)$|^fuels/",
    ),
    Overlap("water", r"water (?:supply|treatment|charges)|\bsewerage\b", "water", r"^water "),
    Overlap("waste", r"(?<!other )\bwaste\b(?! ?water)", "waste", r"\bwaste\b"),
    Overlap("rail travel", r"\brail\b|\btrains?\b", "", r"\brail\b(?! freight)"),
    Overlap("air travel", r"\bair (?:transport|travel)|\bflights?\b", "", r"\bflights?\b"),
    Overlap("car travel", r"\bmileage\b|\b(?:car hire|hire cars?)\b", "", r"\bcars?\b"),
    Overlap("hotel stays", r"\bhotels?\b|\baccommodation\b", "", r"^hotel"),
)


def check(project: Project, ledger: Ledger) -> None:
    _check_accounts(project)
    found = tallies(project)
    _report_unmapped(project, [tally for tally in found if tally.fate == UNMAPPED])
    if excluded := [tally for tally in found if tally.fate not in (COUNTED, UNMAPPED)]:
        cause = f"{_summed(excluded)} is left out, as Account codes says. GHG Spend lists it."
        project.problems.note(Place(excluded[0].first.table.sheet), cause)
    _check_overlaps(project, ledger, excluded)


def _check_accounts(project: Project) -> None:
    for rows in project.by_name("account_codes").values():
        for row in rows:
            if row.has("category") and not category_of(row.get("category")):
                cause = f'"{row.get("category")}" is none of the 15 categories.'
                row.report("error", "category", cause, "Enter a number from 1 to 15.")
        for year in dict.fromkeys(row.get("year") for row in rows):
            split = [row for row in rows if row.get("year") == year]
            if all(row.valid for row in split):
                _check_split(split)


def _check_split(rows: Sequence[Rows]) -> None:
    total, code = sum(map(float, shares(rows))), rows[0].get("name")
    if math.isnan(total):
        cause = f'"{code}" is on {len(rows)} rows, which do not say how to divide its spend.'
        fix = "Give each of them Orders, not all 0, or each a Share; or keep one row."
        rows[-1].report("error", "name", cause, fix)
    else:
        check_shares(rows[0], f'The shares of "{code}"', total)


def _report_unmapped(project: Project, unmapped: Sequence[Tally]) -> None:
    if not unmapped:
        return
    stops = project.settings.get("unmapped_spend") == "stop"
    level: Level = "error" if stops else "warning"
    largest = unmapped[:MOST_REPEATS]
    for tally in largest:
        what = "Spend with no account" if tally.code == NO_CODE else f'Account "{tally.code}"'
        cause = f"{what} has no product group: {_money(tally)} on {counted(tally.count, 'row')}."
        fix = "On Account codes, give the code a Product group, or a reason under Exclude."
        project.problems.add(Problem(level, tally.first.place("account"), cause, fix))
    names = ", ".join(f"{tally.code} ({_money(tally)})" for tally in largest)
    more = f", and {len(unmapped) - len(largest):,} more" if len(unmapped) > len(largest) else ""
    cause = f"{_summed(unmapped)} is not mapped, and is in no total. By value: {names}{more}."
    fix = 'For a total without it, set "Unmapped spend" to "leave out".' if stops else ""
    project.problems.add(Problem(level, Place(unmapped[0].first.table.sheet), cause, fix))


def _check_overlaps(project: Project, ledger: Ledger, excluded: Sequence[Tally]) -> None:
    """Compare the purchases, counted and excluded, with what the other sheets measure."""
    measured: dict[tuple[Overlap, int | None], Rows] = {}
    purchases: dict[Rows, set[str]] = {}
    for lines in (lines for lines in ledger.blocks if lines.account == "inventory"):
        kind, names = lines.rows.table.schema.key, [r.factor.name for r in lines.rates] or [""]
        if kind == "spend":
            purchases.setdefault(lines.rows, set()).add(names[0].rpartition(" / ")[2])
        elif kind != "commuting":
            for overlap in _OVERLAPS:
                if kind == overlap.kind or any(re.search(overlap.used, fold(n)) for n in names):
                    measured.setdefault((overlap, _year(lines.rows)), lines.rows)

    def measure_of(overlap: Overlap, rows: Rows) -> Rows | None:
        alike = (found for (o, _), found in measured.items() if o is overlap)
        year = _year(rows)
        return next((f for f in alike if None in (year, _year(f)) or _year(f) == year), None)

    for rows, groups in purchases.items():
        accounts = [
            part.account for part in parts(rows, project) if part.fate == COUNTED and part.account
        ]
        if accounts and all(account.get("exclude") == "no" for account in accounts):
            continue
        for overlap in _about([*groups, *(account.get("description") for account in accounts)]):
            if other := measure_of(overlap, rows):
                what = f'Account "{rows.get("account")}"' if rows.has("account") else "This spend"
                project.problems.warning(
                    accounts[0].place("name") if accounts else rows.place("amount"),
                    f'{what} seems to buy {overlap.name}, which "{other.table.sheet}" counts '
                    "too. Both are in the total.",
                    f'On Account codes, enter "{FROM_ACTIVITY}" under Exclude, or "no" if the two '
                    "do not overlap.",
                )
    for tally in excluded:
        if tally.fate == FROM_ACTIVITY and tally.account and not project.problems.has_errors:
            overlaps = _about([tally.account.get("description")])
            if overlaps and not any(measure_of(overlap, tally.first) for overlap in overlaps):
                cause = f"It is left out as {FROM_ACTIVITY}, but no {overlaps[0].name} is entered."
                tally.account.report("warning", "exclude", cause, "Enter it, or count the spend.")


def _about(names: Sequence[str | None]) -> list[Overlap]:
    # A product group's name starts with its number.
    texts = [re.sub(r"^[-\d.]+ ", "", fold(name)) for name in names if name]
    return [o for o in _OVERLAPS if any(re.search(o.bought, text) for text in texts)]


def _year(rows: Rows) -> int | None:
    return rows.get("year") if rows.method.yearly else None


def _money(tally: Tally) -> str:
    return f"{tally.currency} {tally.amount:,.0f}" + (f" in {tally.year}" if tally.year else "")


def _summed(found: Sequence[Tally]) -> str:
    currencies = dict.fromkeys(tally.currency for tally in found)
    sums = (f"{c} {sum(t.amount for t in found if t.currency == c):,.0f}" for c in currencies)
    codes = counted(len({fold(tally.code) for tally in found}), "code")
    return f"Spend of {' and '.join(sums)} on {codes}"
