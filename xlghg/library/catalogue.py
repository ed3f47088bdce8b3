"""The sets of the library, and which one a name belongs to. None is loaded until it is needed."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache

from xlghg.library import gwp, published, sic, store, uk
from xlghg.library.store import Dataset, Row

PRINTED = sorted(path.stem for path in (published.FOLDER / "sets").glob("*.toml"))
"""The sets that are typed from publications. Each one's names begin with its ID."""
# What the keys of each set's names look like. Other names are gases or UK conversion factors.
_SHAPES = {
    **{name: f"{store.key(name)}/" for name in PRINTED},
    "ademe": r"ademe/",
    "oekobaudat-2024": r"oekobaudat2024/",
    "oekobaudat-2020": r"oekobaudat2020/",
    "fueleu": r"fueleu/",
    "us-epa": r"usepa/",
    "egrid": r"egrid",
    "avert": r"avert/",
    "grid-intensity": r"gridintensity/|[^/]+gridelectricity$",
    "uk-spend": r"ukspend/|sic\d",
    "us-spend": r"usspend/|naics\d",
}
_ANY_SHAPE = re.compile("|".join(f"({shape})" for shape in _SHAPES.values()))
"""Its groups are numbered as the sets are in NOT_UK."""
NOT_UK = (gwp.DATASET, *_SHAPES)
"""The IDs of the sets other than the editions of the UK conversion factors."""


def dataset(name: str) -> Dataset:
    """Return a set by its ID, such as "egrid" or "uk-2025"."""
    if name in PRINTED:
        return _printed(name)
    if year := uk.year_of(name):
        return uk.edition(year)
    return store.packaged(name)


def ids() -> list[str]:
    return [*(f"uk-{year}" for year in uk.editions()), *NOT_UK]


def datasets(year: int | None = None) -> Iterator[Dataset]:
    """Yield one UK edition, the newest by default, and every other set."""
    yield uk.edition(year or uk.editions()[-1])
    yield from map(dataset, NOT_UK)


@lru_cache(maxsize=8192)
def outside_uk(name: str) -> tuple[Dataset, list[Row]] | None:
    """Return the set and the rows of a name that is not one of the UK conversion factors."""
    keys = store.spellings(name)
    shape = _ANY_SHAPE.match(keys[0])
    set_name = NOT_UK[shape.lastindex or 0] if shape else gwp.DATASET
    if shape is None and uk.could_name(name):
        return None
    found = dataset(set_name)
    rows = found.find(*keys)
    if not rows and set_name == sic.DATASET and len(groups := sic.groups(name)) == 1:
        rows = found.find(store.key(groups[0]))
    return (found, rows) if rows else None


@cache
def _printed(name: str) -> Dataset:
    file = published.read(f"sets/{name}")
    rows = []
    for group in file["groups"]:
        for label, figure in group["figures"].items():
            full_name = f"{file['prefix']}{store.SEPARATOR}{label}"
            factor = published.factor(full_name, figure["value"], figure, group, file)
            rows.append(
                Row(
                    full_name,
                    factor.unit,
                    factor.value,
                    gwp=figure.get("gwp", ""),
                    gases={figure["gas"]: factor.value} if "gas" in figure else {},
                    note=factor.note,
                    source=factor.source,
                    kind=factor.kind,
                )
            )
    return Dataset(name, file["source"], file["licence"], file["year"]).holding(rows)
