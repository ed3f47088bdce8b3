"""How the figures beside the total moved between two revisions: its parts, g/kWh and payback."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from xlghg.analysis.assessment import Case
from xlghg.common.names import fold
from xlghg.results.formats import TENTHS, brief, displayed
from xlghg.results.headlines import revised
from xlghg.results.tables import or_never, signed


class Movement(NamedTuple):
    """A figure in both revisions. None is one that a revision lacks; infinity is "never"."""

    key: str
    """Its key in the JSON."""
    name: str | None
    """Which module, scope or baseline it is, where the key holds several."""
    label: str
    unit: str
    old: float | None
    new: float | None

    @property
    def difference(self) -> float | None:
        if self.old is None or self.new is None or not math.isfinite(self.new - self.old):
            return None
        return self.new - self.old

    @property
    def format(self) -> str:
        sides = [number for number in (self.old, self.new) if number and math.isfinite(number)]
        return TENTHS if self.unit == "tCO2e" else brief(min(map(abs, sides), default=0))

    @property
    def texts(self) -> tuple[str, str, str]:
        """The old figure, the new one and the change, as they read."""
        was, now = (
            "none" if number is None else displayed(or_never(number), self.format)
            for number in (self.old, self.new)
        )
        return was, now, displayed(self.difference, signed(self.format))

    def to_dict(self) -> dict[str, float | None]:
        sides = {"old": self.old, "new": self.new, "difference": self.difference}
        return {k: n if math.isfinite(n) else None for k, n in sides.items() if n is not None}


def movements(old: Case, new: Case) -> Iterator[Movement]:
    for tag in ("module", "scope"):
        if tag in old.totals.sums and tag in new.totals.sums:
            was, now = old.totals.sums[tag], new.totals.sums[tag]
            # A module that only one revision has lines in adds all of them to the difference.
            for name in sorted({*was, *now}):
                tonnes = was.get(name, 0.0), now.get(name, 0.0)
                yield Movement(f"by_{tag}", name, f"{tag.title()} {name}", "tCO2e", *tonnes)
    before, after = ({(f.key, fold(f.name or "")): f for f in _quoted(c)} for c in (old, new))
    for key, figure in (before | after).items():
        yield figure._replace(
            old=before[key].new if key in before else None,
            new=after[key].new if key in after else None,
        )


def to_dict(moved: list[Movement]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for figure in moved:
        if figure.name is None:
            found[figure.key] = figure.to_dict()
        else:
            found.setdefault(figure.key, {})[figure.name] = figure.to_dict()
    return found


def _quoted(case: Case) -> Iterator[Movement]:
    """Yield one revision's figures, each with its value as the new one."""
    for figure in revised(case):
        key, _, name = figure.key.partition(".")
        yield Movement(key, name or None, figure.label, figure.unit, None, float(figure.value))
