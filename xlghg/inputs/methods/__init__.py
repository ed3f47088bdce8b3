"""A method is only a preset: one TOML file of defaults, template sheets and result tables."""

import tomllib
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from xlghg.common.cited import Cited
from xlghg.common.units import Country

_FOLDER = Path(__file__).parent


class Method(NamedTuple):
    key: str
    title: str
    country: Country
    """Settles a bare ton or gallon."""
    sheet_groups: Mapping[str, Sequence[str]]
    """The schemas that its template holds, in order, under the start sheet's headings.

    The first two groups are shown, and the rest are hidden.
    """
    wanted: Mapping[str, str]
    """When each sheet is of use, in a sentence."""
    usual_columns: Mapping[str, Sequence[str]]
    """The optional columns that each sheet opens on. The others are folded away."""
    usual_tags: Sequence[str]
    """The columns that every sheet opens on, if it has them."""
    first_settings: Sequence[str]
    """The settings that its template marks as the ones to start with."""
    first_steps: Sequence[str]
    """What the template's start sheet tells a new user to do."""
    breakdowns: Sequence[str]
    """The ledger's tags that the summary totals by."""
    needs_scope: bool
    """Whether every line of the inventory must have a scope."""
    yearly: bool
    """Whether each Year is an inventory of its own, with that year's edition of the factors."""
    benchmark: str
    """The published figures that its results are held against, if any."""
    reports: Sequence[str]
    """The result sheets that it adds to those of every method."""
    settings: Mapping[str, Any]
    """What a blank setting means under this method."""
    template_settings: Mapping[str, str]
    """The settings that its template fills in."""
    defaults: Mapping[str, Cited | str]
    """What a blank cell means, by "sheet.column": a cited number, or a name."""

    @property
    def sheets(self) -> list[str]:
        return [key for group in self.sheet_groups.values() for key in group]


def method_keys() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.toml") if path.stem != "common")


@cache
def method(key: str) -> Method:
    common, own = _load("common"), _load(key)
    defaults = {
        f"{sheet}.{column}": Cited(**entry) if isinstance(entry, dict) else entry
        for preset in (common, own)
        for sheet, columns in preset.get("defaults", {}).items()
        for column, entry in columns.items()
    }
    for table in ("settings", "usual_columns"):
        own[table] = common[table] | own.get(table, {})
    own["sheet_groups"] = own.pop("sheets")
    own["defaults"] = defaults
    return Method(key=key, **(common | own))


def _load(key: str) -> dict[str, Any]:
    return tomllib.loads((_FOLDER / f"{key}.toml").read_text(encoding="utf-8"))
