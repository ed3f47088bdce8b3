"""The figures of the results document, under the keys by which programs ask for them.

These are the keys of `--json`, so none may be renamed. A key that does not apply is absent. A
figure stays an expression here: a renderer takes its value, and decides how to show "never".
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NotRequired, TypedDict

from xlghg.analysis.air import Air
from xlghg.analysis.air.ports import by_port, by_state
from xlghg.analysis.air.years import peak_year
from xlghg.analysis.assessment import Case
from xlghg.analysis.budgets import Budget
from xlghg.analysis.emitters import EMITTER
from xlghg.analysis.mitigation.register import Saving
from xlghg.analysis.payback import Payback
from xlghg.analysis.scenarios.envelope import Envelope
from xlghg.analysis.scopes import Scopes
from xlghg.analysis.scopes.energy import KINDS
from xlghg.analysis.scopes.restatement import Restatement
from xlghg.analysis.scopes.targets import Target, scope_numbers
from xlghg.analysis.scopes.years import Year, change
from xlghg.analysis.supplies import Supplies
from xlghg.analysis.timeline import Timeline
from xlghg.analysis.totals import keyed_sums
from xlghg.expression import Expr
from xlghg.results.document import Figure
from xlghg.results.headlines import TOTAL, headlines

Keyed = dict[str, object]
"""Each entry is an expression, a number or a word, or else a list or a mapping of more."""


class Baseline(TypedDict):
    name: str
    avoided_tco2e: Expr
    payback_years: Expr
    payback_days: int | None
    simple_payback_years: Expr
    payback_years_without_credits: NotRequired[Expr]
    payback_days_without_credits: NotRequired[int | None]
    abatement_tco2e: NotRequired[Expr]
    cost_gbp_per_tco2e: NotRequired[Expr]


class Figures:
    """Those of one case. A renderer that shows few asks for them alone, which takes less work."""

    def __init__(self, case: Case) -> None:
        self._case, self.name = case, case.name

    @cached_property
    def headlines(self) -> dict[str, Figure]:
        return headlines(self._case)

    def by(self, tag: str) -> dict[str, float]:
        """Return the total by "module", "scope" or the like. It is empty if the lines have none."""
        return self._case.totals.sums.get(tag, {})

    @property
    def baselines(self) -> list[Baseline]:
        return [*map(_baseline, self._case.paybacks)]

    @property
    def uncertainty(self) -> dict[str, float]:
        """Of the total. It is empty where nothing is uncertain."""
        if not (run := self._case.uncertainty):
            return {}
        statistics = {name: getattr(run.total, name) for name in ("mean", "median", "p5", "p95")}
        return {"iterations": run.iterations, "seed": run.seed, **statistics}

    @property
    def pollutants(self) -> dict[str, dict[str, Expr]]:
        """Each one in `air_unit`: by zone, and "avoided" and "net" where any is avoided."""
        return {
            entry.pollutant: {
                **entry.emitted,
                **({"avoided": entry.avoided, "net": entry.net} if entry.avoided else {}),
            }
            for entry in (self._air.by_pollutant if self._air else ())
        }

    @property
    def air_unit(self) -> str:
        """The method's, so that no program's figures change with how a sheet shows them."""
        return str(self._case.project.method.settings.get("air_unit", "tonnes"))

    def keyed(self) -> Keyed:
        """Return every figure, with the total first."""
        quoted = {key: figure.value for key, figure in self.headlines.items() if "." not in key}
        return {TOTAL: quoted[TOTAL], **dict(self._parts()), **quoted, **dict(self._detail())}

    @cached_property
    def _air(self) -> Air | None:
        return self._case.air and self._case.air.in_unit(self.air_unit)

    def _parts(self) -> Iterator[tuple[str, object]]:
        totals = self._case.totals
        yield from ((f"by_{tag}", sums) for tag, sums in totals.sums.items())
        yield "by_source", keyed_sums(totals.ledger, EMITTER, totals.period)
        if "module" in totals.breakdowns:
            yield "by_life_stage", totals.life_stages

    def _detail(self) -> Iterator[tuple[str, object]]:
        case, air, measures = self._case, self._air, self._case.mitigation
        if case.timeline:
            yield "by_year", _by_year(case.timeline)
        if case.scopes:
            yield from _organisation(case.scopes).items()
        if air:
            unit = {"unit": self.air_unit}
            yield "pollutants", {name: {**own, **unit} for name, own in self.pollutants.items()}
        ports = by_port(case.project, air.emissions) if air else []
        if_any = {
            "pollutants_by_year": air and {name: _air_years(air, name) for name in air.by_year},
            "mitigation": measures and [*map(_saving, measures.savings)],
            "residual_baselines": measures and [*map(_baseline, measures.committed.paybacks)],
            "budgets": [*map(_budget, case.budgets)],
            "by_material": Supplies(case.project, case.totals).sums("material"),
            "pollutants_by_port": {port.name: port.emitted for port in ports},
            "pollutants_by_state": by_state(ports),
            "baselines": self.baselines,
            "uncertainty": self.uncertainty,
            "difference_from_base": case.difference and case.difference._asdict(),
        }
        yield from ((key, figures) for key, figures in if_any.items() if figures)


def worst_case(envelope: Envelope) -> Keyed:
    materials = {m.name: {"taken": m.taken, "tco2e": m.worst} for m in envelope.materials}
    buildable = {"buildable_tco2e": envelope.buildable_tco2e, "buildable": envelope.taken}
    return {**buildable, "materials": materials}


def _baseline(payback: Payback) -> Baseline:
    found: Baseline = {
        "name": payback.name,
        "avoided_tco2e": payback.avoided,
        "payback_years": payback.years,
        "payback_days": _whole(payback.interval.days),
        "simple_payback_years": payback.simple_years,
    }
    if payback.without_credits:
        found["payback_years_without_credits"] = payback.without_credits.years
        found["payback_days_without_credits"] = _whole(payback.without_credits.days)
    if payback.without_credits or payback.cost:
        found["abatement_tco2e"] = payback.abatement
    if payback.cost:
        found["cost_gbp_per_tco2e"] = payback.cost
    return found


def _whole(days: Expr) -> int | None:
    return int(float(days)) if math.isfinite(days) else None


def _by_year(timeline: Timeline) -> Keyed:
    """Return the years from the first that has emissions to the last."""
    emitting = [year.number for year in timeline.years if float(year.emissions)]
    years = (y for y in timeline.years if emitting and emitting[0] <= y.number <= emitting[-1])
    return {str(year.number): year.emissions for year in years}


def _budget(budget: Budget) -> Keyed:
    period = {"name": budget.name, "first_year": budget.first_year, "last_year": budget.last_year}
    tonnes = {"budget_tco2e": budget.allowed, "tco2e": budget.emissions}
    return {**period, **tonnes, "share": budget.share}


def _saving(saving: Saving) -> Keyed:
    return {
        "name": saving.measure.name,
        "status": saving.measure.status,
        "saving_tco2e": saving.in_turn or 0.0,
        "alone_tco2e": saving.alone or 0.0,
    }


def _air_years(air: Air, pollutant: str) -> Keyed:
    years = air.by_year[pollutant]
    return {
        "peak_year": peak_year(years, "total"),
        "peak_12_months": {
            zone: {"from": f"{peak.first_month:%Y-%m}", "amount": peak.amount}
            for zone, peak in air.rolling_peaks[pollutant].items()
        },
        "years": {str(year): amounts for year, amounts in years.items()},
    }


def _organisation(scopes: Scopes) -> Keyed:
    year = scopes.reported
    found = _inventory(scopes, year) | {"by_gas": scopes.gases.sums(**year.period)}
    if len(years := scopes.inventories.years) > 1:
        found["years"] = {str(each.year): _year(scopes, each) for each in years}
    if scopes.restatement:
        found["restatement"] = _restatement(scopes.restatement)
    if scopes.targets:
        found["targets"] = [_target(target, year) for target in scopes.targets]
    return found


def _inventory(scopes: Scopes, year: Year) -> Keyed:
    found: Keyed = {"net_tco2e": year.net} if year.net else {}
    found |= {f"tco2e_per_{key}": figure for key, figure in year.intensities.items()}
    kwh = scopes.energy.kwh(year.label, **year.period)
    by_kind = {
        kind: sum(parts)
        for kind in KINDS
        if (parts := [float(part) for use, part in kwh.items() if use.kind == kind])
    }
    return found | {"energy_kwh": float(sum(by_kind.values())), "energy_by_kind": by_kind}


def _year(scopes: Scopes, year: Year) -> Keyed:
    inventories, base = scopes.inventories, scopes.inventories.base
    found = {TOTAL: year.total, **_inventory(scopes, year)}
    for tag in ("scope", "category", "site"):
        found[f"by_{tag}"] = keyed_sums(inventories.ledger, tag, year.period)
    if base and year is not base:
        found["change"] = whole = change(year.total, base.total)
        found["change_like_for_like"] = inventories.like_for_like(year, base) or whole
    return found


def _restatement(restated: Restatement) -> Keyed:
    return {
        "base_year": str(restated.year),
        "published_tco2e": restated.published,
        "recalculated_tco2e": restated.recalculated,
        "threshold": restated.threshold,
        "restated": bool(restated.is_due.value),
    }


def _target(target: Target, reported: Year) -> Keyed:
    now = target.standings.get(reported.year)
    return {
        "name": target.name,
        "scopes": [*map(str, scope_numbers(target.scopes))],
        "unit": target.unit,
        "base_year": str(target.base.year),
        "target_year": str(target.year),
        "base": target.start,
        "target": target.goal,
        "like_for_like": target.is_comparable,
        **({"now": now.figure, "on_path": now.on_path} if now else {}),
    }
