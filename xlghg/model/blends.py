"""Factors mixed by share, such as a fleet of diesel, petrol and electric cars."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

from xlghg.common.problems import Place
from xlghg.expression import Expr, Named, add_up
from xlghg.library.factor import Factor, FactorError, Link, Part, scope_of
from xlghg.model.pathway import Pathway
from xlghg.model.rates import GREENHOUSE, NamedFactor, Rate
from xlghg.model.rows import Reported, Rows


def blend(
    rows: Sequence[Rows], year: int | None, factor_of: Callable[[Rows], NamedFactor]
) -> NamedFactor:
    """Return a blend in each unit that all of its parts have. Shares are never rescaled."""
    name, parts = rows[0].get("name"), []
    for row in rows:
        with row.reporting():
            if row.valid:
                parts.append((row.number("share"), factor_of(row)))
    if len(parts) < len(rows):
        raise Reported
    check_shares(rows[0], f'The shares of "{name}"', sum(float(share) for share, _ in parts))
    units = dict.fromkeys(r.unit.per for r in parts[0][1].rates if r.unit.substance in GREENHOUSE)
    rates = [
        _mixture(name, rows[0].place("name"), [(s, r) for s, f in parts for r in f.greenhouse(per)])
        for per in units
        if all(named.greenhouse(per) for _, named in parts)
    ]
    if not rates:
        cause = f'The parts of the blend "{name}" have no unit in common.'
        raise FactorError(cause, "Blend factors of one kind, such as all per km.")
    stated = list(dict.fromkeys(kind for _, named in parts for kind in named.stated_kinds))
    parts = [
        (share, named._replace(rates=[r for r in named.rates if r.unit.substance in GREENHOUSE]))
        for share, named in parts
    ]
    kind = rates[0].factor.kind
    return NamedFactor(name, rates, year=year, kind=kind, stated_kinds=stated, parts=parts)


def check_shares(first: Rows, subject: str, total: float) -> None:
    """Warn, at the first of their rows, of shares that do not make a whole."""
    if abs(total - 1) > 1e-6:
        cause = f"{subject} add up to {100 * total:.6g}%, and are used as they are."
        first.report("warning", "share", cause, "Correct them if they should make 100%.")


def _mixture(name: str, place: Place, parts: Sequence[tuple[Expr, Rate]]) -> Rate:
    @cache
    def linked(link: Link | Part) -> Rate | None:
        if not any(rate.linked(link) for _, rate in parts):
            return None
        found = [(share, other) for share, rate in parts if (other := rate.within_mixture(link))]
        return _mixture(f"{name}, {link}", place, found)

    first = parts[0][1]
    value = add_up(share * rate.in_unit(first.unit) for share, rate in parts)
    source = "Blend of " + ", ".join(rate.factor.name for _, rate in parts)
    kind = first.factor.kind if len({rate.factor.kind for _, rate in parts}) == 1 else None
    factor = Factor(name, float(value), first.unit_text, None, source, "")
    factor = replace(factor, kind=kind, scope=scope_of(kind), gases=_gases(parts))
    pathway = Pathway.mixed(
        name, [(s * rate.in_unit(first.unit), rate.pathway) for s, rate in parts]
    )
    return Rate(factor, Named(name, value, first.unit_text), first.unit, linked, place, pathway)


def _gases(parts: Sequence[tuple[Expr, Rate]]) -> tuple[tuple[str, float], ...]:
    """Add up the gases of those parts that are split by gas."""
    gases: dict[str, float] = {}
    for share, rate in parts:
        whole = float(share * rate.in_unit(parts[0][1].unit))
        for gas, part in rate.gas_shares.items():
            gases[gas] = gases.get(gas, 0) + whole * part
    return tuple(gases.items())
