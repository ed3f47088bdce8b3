"""Default vessels and helicopters."""

from collections.abc import Mapping
from functools import cache

from xlghg.common.cited import Cited
from xlghg.library import published, store

Defaults = Mapping[str, Cited]
"""A type's figures, by the keys of its columns on the Vessel types or Helicopter types sheet."""
_NOUNS = {"vessel": ("vessel", "ship", "boat"), "helicopter": ("helicopter",)}


def vessel_types() -> Mapping[str, Defaults]:
    return types("vessel")


def helicopter_types() -> Mapping[str, Defaults]:
    return types("helicopter")


def vessel_type(name: str) -> Defaults | None:
    return find("vessel", name)


def helicopter_type(name: str) -> Defaults | None:
    return find("helicopter", name)


def find(kind: str, name: str) -> Defaults | None:
    """Match a name or synonym, with or without a closing noun: "Jack-up vessels" is "Jack-up"."""
    typed = store.spellings(name)
    typed += [spelling.removesuffix(noun) for spelling in typed for noun in _NOUNS[kind]]
    return next(filter(None, map(_index(kind).get, typed)), None)


@cache
def types(kind: str) -> dict[str, Defaults]:
    """Return the library's types of a "vessel" or a "helicopter", by name."""
    return {
        name: {
            column: published.cited(
                f"{name}: {column.replace('_', ' ')}",
                figures[column],
                {"unit": unit, "note": group.get("notes", {}).get(column, "")},
                group,
            )
            for column, unit in group["units"].items()
        }
        for group in published.read("craft")[f"{kind}s"]
        for name, figures in group["types"].items()
    }


@cache
def _index(kind: str) -> dict[str, Defaults]:
    return {
        store.key(spelling): types(kind)[name]
        for group in published.read("craft")[f"{kind}s"]
        for name, figures in group["types"].items()
        for spelling in (name, *figures.get("also", ()))
    }
