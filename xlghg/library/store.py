"""How a set of factors is kept: rows and an index of their names, as compressed JSON lines."""

import gzip
import json
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Literal, NamedTuple

from xlghg.common.files import replacing
from xlghg.common.files.receipts import digest
from xlghg.common.names import fold
from xlghg.common.problems import XlghgError
from xlghg.library.factor import Factor, Kind, scope_of

DATA = Path(__file__).parent / "data"
SUFFIX = ".json.gz"
SEPARATOR = " / "
OGL = "Open Government Licence v3.0"
# An imported file outlives a release, so raise this when Row or the making of a key changes.
FORMAT = 2
_BARE_HEADER = b"\x1f\x8b\x08\0\0\0\0\0"


@lru_cache(maxsize=1 << 14)
def key(name: str) -> str:
    """Return a name as an index holds it: "R-410A" and "r410a" are one."""
    return fold(name).replace(" ", "").replace("-", "")


def spellings(name: str) -> list[str]:
    """Return a name's key, then the keys of its singular and its plural."""
    typed = key(name)
    singulars = typed.removesuffix("s"), typed.removesuffix("es")
    return list(dict.fromkeys([typed, *singulars, typed + "s"]))


class Row(NamedTuple):
    """One form of one factor, as its publisher gives it."""

    name: str
    unit: str
    value: float | None
    """None where the publisher's table is blank."""
    id: str = ""
    gwp: str = ""
    gases: Mapping[str, float] = {}
    note: str = ""
    links: Mapping[str, int] = {}
    """The position in the set of each linked row."""
    year: int | None = None
    """Given in a series, where one name has a row for each year."""
    aliases: Sequence[str] = ()
    source: str = ""
    """Given where it is not the set's."""
    kind: Kind | None = None
    """Given where it is not the set's."""
    scope: int | None = None
    """Given where it does not follow from the kind."""
    non_kyoto: float | None = 0
    """None for a gas whose table does not say, so that its composition must."""

    @property
    def reference(self) -> str:
        return self.id or f"{self.name} [{self.unit}]"

    @property
    def is_energy(self) -> bool:
        """Whether it converts a distance to kWh, and so is no emission factor."""
        return self.unit.startswith("kWh")


@dataclass(frozen=True)
class Dataset:
    id: str
    source: str
    licence: str
    year: int | None = None
    note: str = ""
    vat: Literal["included", "excluded"] | None = None
    kind: Kind | None = None
    format: int = FORMAT
    """Format 1 has no kinds, scopes or parts; `uk.edition` works them out."""
    rows: Sequence[str] = ()
    """Each a line of JSON, parsed on demand: of thousands, a workbook needs a few."""
    index: Mapping[str, Sequence[int]] = field(default_factory=dict)

    def __hash__(self) -> int:
        return hash((self.id, self.source))

    def holding(
        self, rows: Iterable[Row], keys: Callable[[Row], Iterable[str]] | None = None
    ) -> "Dataset":
        """Return this set with the rows, indexed by name and alias unless `keys` says otherwise."""
        lines = []
        index: dict[str, list[int]] = {}
        for position, row in enumerate(rows):
            lines.append(json.dumps(row, separators=(",", ":")))
            for name in dict.fromkeys(keys(row) if keys else map(key, (row.name, *row.aliases))):
                index.setdefault(name, []).append(position)
        return replace(self, rows=lines, index=index)

    def __iter__(self) -> Iterator[Row]:
        return map(self.row, range(len(self.rows)))

    def row(self, position: int) -> Row:
        return Row(*json.loads(self.rows[position]))

    def find(self, *keys: str) -> list[Row]:
        """Return the rows of the first key that the index has."""
        found = next((self.index[name] for name in keys if name in self.index), ())
        return [self.row(position) for position in found]

    def factor(self, row: Row) -> Factor:
        """Return a row that has a value, with its citation."""
        assert row.value is not None
        year, kind = row.year or self.year, row.kind or self.kind
        return Factor(
            name=row.name,
            value=row.value,
            unit=row.unit,
            year=year,
            source=row.source or f"{self.source}: {row.name}",
            licence=self.licence,
            note=sentences(row.note, self.note),
            dataset=self.id,
            id=row.reference,
            gwp=row.gwp,
            gases=tuple(row.gases.items()),
            vat=self.vat,
            price_year=year if self.vat else None,
            kind=kind,
            identity=key(row.name),
            scope=row.scope or scope_of(kind),
            non_kyoto=row.non_kyoto or 0,
        )


def sentences(*notes: str) -> str:
    return " ".join(filter(None, notes))


def write(dataset: Dataset, folder: Path) -> Path:
    """Store a set, whole or not at all."""
    head = dict(vars(dataset))
    rows = head.pop("rows")
    text = "\n".join([json.dumps(head, separators=(",", ":")), *rows])
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{dataset.id}{SUFFIX}"
    with replacing(path, unchanged_since=digest(path) if _is_stored(path) else None) as file:
        file.write(gzip.compress(text.encode(), mtime=0))
    read.cache_clear()
    if folder.resolve() == DATA.resolve():
        packaged.cache_clear()
    return path


def _is_stored(path: Path) -> bool:
    """Say whether a file is as `write` left it, or a damaged one that importing again should mend.

    A set that someone has edited and packed again has their program's name or time in its header.
    """
    content = path.read_bytes() if path.is_file() else b""
    try:
        gzip.decompress(content)
    except (OSError, EOFError, zlib.error):
        return content.startswith(_BARE_HEADER[:2])
    return content.startswith(_BARE_HEADER)


@cache
def read(path: Path) -> Dataset:
    try:
        head, *rows = gzip.decompress(path.read_bytes()).decode().split("\n")
        fields = json.loads(head)
        if fields["format"] in range(1, FORMAT + 1):
            return Dataset(**fields, rows=rows)
        cause = "another release of xlghg wrote them"
    except (OSError, EOFError, zlib.error, ValueError, KeyError, TypeError):
        cause = "the file is damaged"
    raise XlghgError(
        f"The factors in {path} cannot be read: {cause}. "
        "Delete that file, then import the publisher's file again."
    )


@cache
def packaged(name: str) -> Dataset:
    return read(DATA / f"{name}{SUFFIX}")
