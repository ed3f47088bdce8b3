"""The short names that most people use, each standing for a full name.

They are listed in `data/everyday*.csv`, with the columns of `Everyday`. Those after `name` may be
left out, and a cell that lists several names parts them with "|".
"""

import csv
from functools import cache, lru_cache
from typing import NamedTuple

from xlghg.common.units import Country
from xlghg.library import store

_SPEND = "spend"


class Everyday(NamedTuple):
    kind: str
    """The drop-down that offers it, such as "fuels"."""
    name: str
    full_name: str = ""
    """Blank where the name is too vague, or has no open figure. It is then an error, which gives
    the `note` and offers the `choices`."""
    us_full_name: str = ""
    synonyms: str = ""
    note: str = ""
    choices: str = ""
    """The other names that may have been meant, here or in a column of another kind."""
    taken_as: str = ""
    """What is chosen for a name that has no factor of its own. Every row that uses it is told."""
    doubtful: str = ""
    """A yes here makes that a warning: another choice would give a very different figure."""

    @property
    def spellings(self) -> list[str]:
        return [self.name, *_several(self.synonyms)]

    @property
    def offered(self) -> list[str]:
        return _several(self.choices)

    def target(self, country: Country) -> str:
        return self.us_full_name if country == "US" and self.us_full_name else self.full_name


@cache
def entries() -> list[Everyday]:
    """Return the names that lead to a factor."""
    return [entry for entry in _listed() if entry.full_name]


@lru_cache(maxsize=8192)
def find(name: str) -> Everyday | None:
    return next(filter(None, map(_index().get, store.spellings(name))), None)


def kinds() -> list[str]:
    return [*dict.fromkeys(entry.kind for entry in entries()), _SPEND]


def everyday_names(kind: str | None = None) -> list[str]:
    """Return the names for a drop-down: those of one kind, such as "fuels", or all of them."""
    if kind not in (None, *kinds()):
        raise ValueError(f"There is no kind of factor called {kind!r}.")
    offered = (entry for entry in entries() if not entry.doubtful)
    names = [entry.name for entry in offered if kind in (None, entry.kind)]
    if kind in (None, _SPEND):
        names += dict.fromkeys(row.name for row in store.packaged("uk-spend"))
    return names


def _several(cell: str) -> list[str]:
    return cell.split("|") if cell else []


@cache
def _listed() -> list[Everyday]:
    found = []
    for path in sorted(store.DATA.glob("everyday*.csv"), key=lambda path: path.stem):
        with path.open(encoding="utf-8", newline="") as file:
            found += [Everyday(**row) for row in csv.DictReader(file, restval="")]
    return found


@cache
def _index() -> dict[str, Everyday]:
    return {store.key(name): entry for entry in _listed() for name in entry.spellings}
