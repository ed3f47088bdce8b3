"""The UK Government conversion factors: their editions, and names that hold across them."""

import fnmatch
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path

from xlghg.common.folders import user_folder
from xlghg.library import store, uk_tables
from xlghg.library.store import Dataset, Row

ID = re.compile(r"(?P<stem>\d+(?:_\d+){3})_(?P<gas>\d)")
_GAS_OF_ID = {"2": "CO2", "3": "CH4", "4": "N2O"}

# The publisher renames rows from year to year. Each pattern turns the key of an older or newer
# label into one that all editions share.
_RELABELLED = {
    r"/wtt": "/",
    r"^wttuk&overseaselec/": "wttukelectricity/",
    r"^(wtt[a-z&]+)\((air|sea|land)\)": r"\1\2",
    r"ukelectricitygenerated\(managedassets\)": "electricitygenerated",
    r"hgv\(nonrefrigerated,alldiesel\)": "hgv(alldiesel)",
    r"hgvsrefrigerated\(alldiesel\)|hgv\(refrigerated,alldiesel\)": "hgvrefrigerated(alldiesel)",
    r"/average(?:non)?refrigerated": "/all",
    r"^refrigerant&other/[^/]+/": "refrigerant&other/",
    r"\*|/totalemissionsincludingnonkyotoproducts$": "",
    r"/sulphurhexafluoride$": "/sulphurhexafluoride(sf6)",
    r"/r507$": "/r507a",
    r"/incinerationwithenergyrecovery$": "/combustion",
    r"/municipalwaste/": "/householdresidualwaste/",
    r"(?<=^materialuse/electricalitems/)weee": "electricalitems",
    r"/biodiesel(?=\(|$)": "/biodieselme",
    r"/biomethane$": "/biomethane(compressed)",
}


@lru_cache(maxsize=8192)
def steady(key: str) -> str:
    """Return the key that a full name has in every edition."""
    for pattern, replacement in _RELABELLED.items():
        key = re.sub(pattern, replacement, key)
    return key


def keys(row: Row) -> list[str]:
    """Return what an edition's index files a row under, its oldest label first."""
    stem = [match["stem"]] if (match := ID.fullmatch(row.id)) else []
    return [*(steady(store.key(name)) for name in (*row.aliases, row.name)), *stem]


def year_of(dataset_id: str) -> int | None:
    """Return 2025 for "uk-2025", and None for a set that is not a UK edition."""
    country, _, year = dataset_id.partition("-")
    return int(year) if country == "uk" and len(year) == 4 and year.isdecimal() else None


def could_name(name: str) -> bool:
    """Tell whether a name has the shape of a full name or an ID, with no edition loaded."""
    return "/" in name or bool(ID.fullmatch(store.key(name)))


@lru_cache(maxsize=8192)
def find(edition: Dataset, name: str) -> list[Row]:
    """Return a full name's forms, or the one row that has this ID."""
    if not (match := ID.fullmatch(store.key(name))):
        return edition.find(*map(steady, store.spellings(name)))
    rows = edition.find(match["stem"])
    if whole := [row for row in rows if row.id == match[0]]:
        return whole
    gas = _GAS_OF_ID.get(match["gas"], "")
    return [
        row._replace(
            name=f"{row.name} ({gas} only)",
            aliases=(),
            value=row.gases[gas],
            id=match[0],
            gases={gas: row.gases[gas]},
            links={},
        )
        for row in rows
        if gas in row.gases
    ]


def files() -> dict[int, Path]:
    """Return each edition's file. An imported one comes before the package's own."""
    return _packaged_files() | _files_in(user_folder())


def editions() -> list[int]:
    """Return the years of the UK editions at hand, imported ones included, oldest first."""
    return sorted(files())


def edition(year: int) -> Dataset:
    return _read(files()[year])


def nearest_first(year: int | None = None) -> Iterator[Dataset]:
    """Yield the editions in order of their distance from a year, or from the newest."""
    paths = files()
    wanted = year or max(paths)
    for other in sorted(paths, key=lambda other: (abs(other - wanted), other)):
        yield _read(paths[other])


def described(rows: list[Row]) -> list[Row]:
    """Return an edition's rows with their kinds, parts and links."""
    return uk_tables.described(rows, [keys(row)[0] for row in rows])


def newest_packaged() -> Dataset:
    return store.read(_packaged_files()[max(_packaged_files())])


def _read(path: Path) -> Dataset:
    found = store.read(path)
    return found if found.format == store.FORMAT else _upgraded(found)


@cache
def _upgraded(old: Dataset) -> Dataset:
    """Give an edition that an earlier release imported what the importer gives one now."""
    return replace(old, format=store.FORMAT).holding(described(list(old)), keys)


@cache
def _packaged_files() -> dict[int, Path]:
    return _files_in(store.DATA)


def _files_in(folder: Path) -> dict[int, Path]:
    with suppress(OSError):
        names = fnmatch.filter([p.name for p in folder.iterdir()], f"uk-20[0-9][0-9]{store.SUFFIX}")
        return {int(name[3:7]): folder / name for name in names}
    return {}
