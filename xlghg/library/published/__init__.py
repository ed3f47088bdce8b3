"""The one loader of published data that is kept in this folder.

A file is TOML where it was typed from a publication, and JSON or CSV where a script in `tools/`
built it. Any table may state its `source`, `licence`, `year`, `unit`, `where` in the source it is,
and a `note`. What a table does not state, it takes from the table or the file that holds it.

    source = "DESNZ, Digest of UK Energy Statistics 2025"
    licence = "Open Government Licence v3.0"
    year = 2025

    [supplied]
    label = "Electricity supplied from {}, 2024"
    unit = "t CO2/GWh"
    figures = { gas = 382.19 }

Each file in `sets/` is a set of emission factors that a workbook can name; see `catalogue`.
"""

import csv
import gzip
import json
import tomllib
from collections import ChainMap
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from xlghg.common.cited import Cited
from xlghg.library.factor import Factor

FOLDER = Path(__file__).parent
TIDAL_SET = "tidal-2011"
TIDAL_FACTORS = "Tidal 2011 / "
"""How the library's names for the tidal method's own factors begin."""

_PARSERS: Mapping[str, Callable[[bytes], dict[str, Any]]] = {
    ".toml": lambda data: tomllib.loads(data.decode()),
    ".json": json.loads,
    ".json.gz": lambda data: json.loads(gzip.decompress(data)),
    ".csv": lambda data: {"rows": list(csv.DictReader(data.decode().splitlines()))},
}


@cache
def read(file: str) -> dict[str, Any]:
    """Return what a file holds, given its name with no suffix. A CSV file has only "rows"."""
    for suffix, parse in _PARSERS.items():
        if (path := FOLDER / f"{file}{suffix}").exists():
            return parse(path.read_bytes())
    raise FileNotFoundError(FOLDER / file)


def cited(name: str, value: float, *tables: Mapping[str, Any]) -> Cited:
    """Return a figure with the unit and citation that its tables state, innermost first."""
    stated = ChainMap(*map(dict, tables))
    source = ", ".join(filter(None, (stated["source"], stated.get("where"))))
    year, note = stated.get("year"), stated.get("note", "")
    return Cited(name, float(value), stated["unit"], year, source, stated["licence"], note)


def factor(name: str, value: float, *tables: Mapping[str, Any]) -> Factor:
    """Return a figure as an emission factor, of the `kind` that its tables state."""
    kind = next((table["kind"] for table in tables if "kind" in table), None)
    return Factor(**vars(cited(name, value, *tables)), kind=kind)


def figure(file: str, table: str) -> Cited:
    """Return the figure of a table that has a single `name` and `value`."""
    entry = read(file)[table]
    return cited(entry["name"], entry["value"], entry, read(file))


@cache
def figures(file: str, table: str) -> Mapping[str, Cited]:
    """Return a table's `figures` by their keys. Each is named by putting its key in `label`."""
    entry = read(file)[table]
    return {
        key: cited(entry["label"].format(key.replace("_", " ")), value, entry, read(file))
        for key, value in entry["figures"].items()
    }


def factors(file: str, table: str, name: str) -> dict[str, Factor]:
    """Return the factors `of` a name by substance, which fills the gap in the table's unit."""
    entry = read(file)[table]
    return {
        substance: factor(name, value, {"unit": entry["unit"].format(substance)}, entry, read(file))
        for substance, value in entry["of"].get(name, {}).items()
    }
