"""Posting an activity against its factor, which makes lines of the ledger."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from xlghg.common.names import closest
from xlghg.common.problems import did_you_mean, listed
from xlghg.common.units import unit
from xlghg.expression import Expr
from xlghg.expression.nodes import inputs
from xlghg.library.factor import Kind, Link, scope_of
from xlghg.model.categories import category_of, labels
from xlghg.model.modules import stage_of
from xlghg.model.pathway import Pathway
from xlghg.model.placing import UPSTREAM_CATEGORY, placed
from xlghg.model.quantity import Quantity, converted
from xlghg.model.rates import GREENHOUSE, NamedFactor, Rate
from xlghg.model.rows import Reported, RowError, Rows
from xlghg.model.timing import Spans, Timing

Account = Literal["inventory", "module D", "biogenic", "land", "other scope 2", "memo", "air"]
"""Only the inventory adds up to the total. "air" is for pollutants, in tonnes of themselves."""

_TAGS = ("module", "scope", "category", "heading")
WITHHELD = "withheld"
"""The tag of lines of which a public document may show the emissions, and nothing else."""


class Zones(NamedTuple):
    """The shares emitted in each US zone. The 25 nm zone overlaps the other two."""

    federal: Expr
    state: Expr
    within_25nm: Expr


@dataclass(frozen=True, eq=False)
class Lines:
    """One line of the ledger for each of some rows."""

    rows: Rows
    quantity: Quantity
    """In the unit that the rate is per."""
    rate: Rate | None
    """None for an amount that needs no factor: an allowance, or a reported figure."""
    amount: Expr
    """In tonnes of the substance."""
    account: Account
    tags: Mapping[str, Any]
    """Module, scope, category, evidence and any other tag of the ledger, over the rows' own."""
    part: str = ""
    activity: Quantity | None = None
    """What the quantity was worked out from, where a reviewer would look for it: engine kWh."""
    zones: Zones | None = None
    own_timing: Timing | None = None
    """Given where it is neither the rows' nor their phase's, as for replacements."""

    @property
    def timing(self) -> Timing | Spans:
        return self.own_timing or self.rows.when.timing_in(self.tags["module"])

    @property
    def rates(self) -> list[Rate]:
        """The rate of each factor that the rows take, which is one unless they were gathered."""
        return list(dict.fromkeys(self.rate.each or [self.rate])) if self.rate else []

    @property
    def pathway(self) -> Pathway | None:
        return self.rate.pathway if self.rate else None

    @property
    def level(self) -> Expr | None:
        """The mean of the factor's pathway over the lines' dates, which `amount` holds already."""
        return self.pathway.mean(self.timing) if self.pathway else None

    @property
    def factor_value(self) -> Expr | None:
        """What the quantity is multiplied by: the rate's value, at its pathway's `level`."""
        if self.rate and self.rate.pathway:
            return self.rate.pathway.applied(self.rate.value, self.timing)
        return self.rate.value if self.rate else None

    @property
    def substance(self) -> str:
        return self.rate.unit.substance if self.rate else "CO2e"

    @property
    def factor_kind(self) -> Kind | None:
        """What the factor is for. A user's that does not say is what its column takes."""
        kind: Kind | None = self.tags.get("factor_kind")
        return kind

    @property
    def is_assumed(self) -> bool:
        """Whether the rows are marked so, or a parameter, type or factor that they rest on."""
        return self.rows.is_assumed or any(leaf.is_assumed for leaf in inputs([self.amount]))


def part_of(whole: str, part: str) -> str:
    """Name a part of a part, such as "replacements, C3". Either may be blank."""
    return ", ".join(filter(None, (whole, part)))


class Posting(NamedTuple):
    """How one part of some rows is to be entered in the ledger."""

    rows: Rows
    part: str = ""
    account: Account | None = None
    """None is the inventory, or module D's account for a row in that module."""
    tags: Mapping[str, Any] = {}
    zones: Zones | None = None
    timing: Timing | None = None
    """None goes by the rows' dates, or by the phase of the module."""

    def tagged(self, tags: Mapping[str, Any]) -> "Posting":
        """Return this posting with further tags, which take the place of any that it has."""
        return self._replace(tags={**self.tags, **tags})

    def for_part(self, part: str) -> "Posting":
        """Return the posting for a part of what this one posts."""
        return self._replace(part=part_of(self.part, part))

    def post(self, quantity: Quantity, named: NamedFactor, key: str) -> Iterator[Lines]:
        """Multiply by the rows' Times and Basis, and by the factor that column `key` names."""
        return self.post_whole(quantity * self.rows.multiplier, named, key)

    def post_whole(
        self, quantity: Quantity, named: NamedFactor, key: str, activity: Quantity | None = None
    ) -> Iterator[Lines]:
        """Post a quantity that is already multiplied, with the upstream lines that are on."""
        scope = self.tag("scope") if named.mixed_kinds else None
        if scope in (1, 2) and {*map(scope_of, named.mixed_kinds)} - {None, scope}:
            for share, part in self.unmixed(named, key):
                yield from self.post_whole(
                    quantity * share, part, key, activity and activity * share
                )
            return
        for lines in self.rated(quantity, named, key, activity):
            yield from self._placed(lines, named, key)
            yield from self.linked(lines, named, key)

    def unmixed(self, named: NamedFactor, key: str) -> Iterator[tuple[Expr, NamedFactor]]:
        """Yield a blend's parts, to be posted as rows of their own would be."""
        has_bought = any(map(scope_of, named.mixed_kinds))
        for _, part in named.parts:
            if has_bought and not part.kind and any(float(rate.value) for rate in part.rates):
                cause = f'"{part.name}" has no Kind, so it does not count as the rest of its blend.'
                self.rows.report("warning", key, cause, 'Enter its "Kind" on Factors.')
        return named.unmixed()

    def rated(
        self, quantity: Quantity, named: NamedFactor, key: str, activity: Quantity | None = None
    ) -> list[Lines]:
        """Return the lines of the factor itself, for a quantity that is already multiplied."""
        quantity, rates, reading = named.match(quantity)
        if not rates and quantity.is_blank and self.rows.problems.has_errors:
            raise Reported
        if not rates:
            cause = f'"{named.name}" is per {listed(named.units)}, not per "{quantity.unit}".'
            fix = "Enter the quantity in a unit of that kind, or pick another factor."
            if "unit" not in self.rows.table.schema.fields:
                fix = f'Pick a factor per "{quantity.unit}", or use this one on Activities.'
            raise RowError("unit" if self.rows.has("unit") else key, cause, fix)
        if reading:
            self.rows.report("note", key, reading)
        chosen = {"named_factor": named.name, "factor_id": rates[0].factor.identity or None}
        posting = self.tagged(chosen)
        return [posting.at_rate(quantity, rate, activity, named.kind) for rate in rates]

    def at_rate(
        self,
        quantity: Quantity,
        rate: Rate,
        activity: Quantity | None = None,
        kind: Kind | None = None,
    ) -> Lines:
        """Return the lines of one rate alone, for a quantity that is already multiplied."""
        per = Quantity(converted(quantity.amount, quantity.unit, rate.unit.per), rate.unit.per)
        tonnes = converted(per.amount * self._value(rate), rate.unit.mass, unit("t"))
        lines = self.direct(per, tonnes)
        account = lines.account if rate.unit.substance in GREENHOUSE else "air"
        tags = {**lines.tags, "factor_kind": kind or rate.factor.kind}
        return replace(lines, rate=rate, activity=activity, account=account, tags=tags)

    def direct(self, quantity: Quantity, tonnes: Expr) -> Lines:
        """Return lines whose amount is known without a factor."""
        rows, part, zones, timing = self.rows, self.part, self.zones, self.timing
        tags = {tag: self.tag(tag) for tag in _TAGS} | dict(self.tags)
        account = self.account or ("module D" if stage_of(tags["module"]) == "D" else "inventory")
        if rows.method.needs_scope and account == "inventory" and not tags["scope"]:
            raise RowError("scope", "This row has no scope.", 'Enter 1, 2 or 3 under "Scope".')
        amount = rows.uncertain(tonnes)
        return Lines(rows, quantity, None, amount, account, tags, part, None, zones, timing)

    def _value(self, rate: Rate) -> Expr:
        """Return a rate's value or, if it changes by year, its mean over the rows' dates."""
        if rate.pathway is None:
            return rate.value
        timing = self.timing or self.rows.when.timing_in(self.tag("module"))
        if timing.dated:
            return rate.pathway.applied(rate.value, timing)
        if self.rows.problems.has_errors:
            raise Reported  # A bad Lifetime or date may well be why.
        cause = f'"{rate.pathway.name}" changes from year to year, and the row has no year.'
        fix = "Enter the row's Year or dates"
        if not self.rows.method.yearly:
            fix += ', or "Operation start" and "Lifetime" on Project'
        raise RowError("year", cause, f"{fix}.")

    def tag(self, name: str) -> Any:
        """Return the module, scope, category or heading: the posting's, row's, or sheet's."""
        rows = self.rows
        if name in self.tags:
            return self.tags[name]
        if name == "heading":
            return self._heading()
        if rows.has(name):
            return self._category() if name == "category" else rows.get(name)
        if name == "scope" and rows.has("category") and category_of(rows.get("category")):
            return 3
        if name == "category" and self.tag("scope") != 3:
            return None
        default = rows.table.schema.spec.get(f"x-{name}", "A5" if name == "module" else None)
        # Bought energy is scope 2 under any method, which keeps its two figures apart.
        if not (name == "module" or rows.method.needs_scope or (name, default) == ("scope", 2)):
            return None
        if default and (name != "module" or "module" in rows.method.breakdowns):
            rows.assume(f"{rows.table.schema.title}: {name.title()}", default)
        return default

    def linked(self, lines: Lines, named: NamedFactor, key: str) -> Iterator[Lines]:
        """Yield the well-to-tank, grid-loss and biogenic lines that go with some lines."""
        if lines.rate is None or lines.account == "air":
            return
        for link in named.links:
            if other := lines.rate.linked(link):
                yield self._for_link(link, lines).at_rate(lines.quantity, other)
            elif link == "well-to-tank" and (
                named.kind in ("fuel", "electricity", "heat") or lines.tags["scope"] == 2
            ):
                self.rows.report(
                    "warning",
                    key,
                    f'Well-to-tank is on, but "{named.name}" has no such figure, so none is added.',
                    'Give it one under "Well-to-tank" on the Factors sheet.',
                )

    def _placed(self, lines: Lines, named: NamedFactor, key: str) -> Iterator[Lines]:
        """Put each part of a factor in the account and the scope that it belongs in."""
        rate, scope = lines.rate, lines.tags["scope"]
        is_counted = lines.account == "inventory"
        parts = placed(self.rows, key, named, rate, scope) if rate and is_counted else None
        if parts is None:
            yield lines
        for own in parts or ():
            posting = self._replace(account=own.account, tags={**lines.tags, **own.tags})
            yield posting.for_part(own.part).at_rate(lines.quantity, own.rate, lines.activity)

    def _for_link(self, link: Link, lines: Lines) -> "Posting":
        tags, account = {**lines.tags, "link": link}, lines.account
        name = "biogenic CO2" if link == "outside of scopes" else link
        if link == "outside of scopes":
            account = "biogenic"
        elif tags["scope"] in (1, 2):
            heading = f"{self.rows.table.schema.title}: {name}"
            tags |= {"scope": 3, "category": UPSTREAM_CATEGORY, "heading": heading}
        return Posting(self.rows, part_of(self.part, name), account, tags, timing=self.timing)

    def _category(self) -> str | None:
        rows, scope = self.rows, self.tag("scope")
        number = category_of(text := rows.get("category"))
        if not rows.method.needs_scope:
            return number if scope == 3 and number else str(text)
        if scope == 3 and not number:
            cause = f'"{text}" is none of the 15 categories, so the row is shown without one.'
            fix = did_you_mean(closest(text, labels()), "Enter a number from 1 to 15.")
            rows.report("warning", "category", cause, fix)
        elif scope != 3 and number:
            cause = f"The categories are of scope 3, and the row is counted in scope {scope}."
            rows.report("warning", "category", cause, "Clear Category, or change Scope.")
        return number if scope == 3 else None

    def _heading(self) -> str:
        """A Category that is none of scope 3's, such as "Heating", serves as a heading."""
        own = self.rows.get("category")
        instead = own if own and not category_of(own) else self.rows.table.schema.title
        return str(self.rows.get("heading") or instead)
