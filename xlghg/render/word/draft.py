"""A document as data: what it says, in order, with nothing of Word in it."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Literal

from xlghg.render.word.algebra import Math, Symbol
from xlghg.results.document import Align, Chart

Kind = Literal[
    "title",
    "subtitle",
    "cover",
    "front",
    "chapter",
    "section",
    "annex",
    "body",
    "note",
    "reference",
    "missing",
]
"""A "front" heading comes before the first chapter, and is not listed in the contents."""
MISSING = "[Missing]"
"""What a table shows for text that is marked as missing beside it."""
_MOST_NAMED = 2
"""More tables than this are referred to by the first and the last."""


@dataclass(frozen=True, eq=False)
class Table:
    caption: str
    """A table with none is not numbered."""
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    aligned: Sequence[Align]
    has_total: bool = False

    def only(self, columns: Sequence[int]) -> "Table":
        return replace(
            self,
            header=[self.header[n] for n in columns],
            rows=[[row[n] for n in columns] for row in self.rows],
            aligned=[self.aligned[n] for n in columns],
        )

    def without_blanks(self) -> "Table":
        """Leave out the columns that hold nothing, unless a sign such as an arrow heads them."""
        titles = enumerate(self.header)
        return self.only([n for n, t in titles if len(t) == 1 or any(row[n] for row in self.rows)])


@dataclass(frozen=True, eq=False)
class Picture:
    caption: str
    chart: Chart


@dataclass(frozen=True, eq=False)
class Equation:
    caption: str
    math: Math
    meanings: Sequence[tuple[Symbol, str]]


Captioned = Table | Picture | Equation
Piece = str | Captioned
"""Some words, or a cross-reference."""


@dataclass(frozen=True, eq=False)
class Text:
    kind: Kind
    pieces: Sequence[Piece]

    @property
    def words(self) -> str:
        return "".join(piece for piece in self.pieces if isinstance(piece, str))


@dataclass(frozen=True, eq=False)
class Contents:
    """Where the contents and the lists of tables and figures go."""


Block = Text | Captioned | Contents


class Draft:
    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self.annexes: dict[str, list[Block]] = {}
        self.gaps: list[str] = []
        """Where in the workbook each passage that is marked as missing belongs."""

    def add(self, kind: Kind, text: str) -> None:
        self.blocks.append(Text(kind, [text]))

    def chapter(self, title: str) -> None:
        self.add("chapter", title)

    def section(self, title: str) -> None:
        self.add("section", title)

    def say(self, *sentences: str) -> None:
        if text := " ".join(filter(None, sentences)):
            self.add("body", text)

    def note(self, text: str) -> None:
        """Add a remark on the table above."""
        if text:
            self.add("note", text)

    def missing(self, prompt: str, place: str) -> None:
        """Mark the place of text that only the assessor can write."""
        self.add("missing", f"[Missing: {place}. {prompt}]")
        self.gaps.append(place)

    def table(
        self,
        caption: str,
        header: Sequence[str],
        rows: Iterable[Sequence[str]],
        *,
        numeric: Collection[int] = (),
        has_total: bool = False,
    ) -> None:
        """Add a table, without its empty columns. One with no rows is left out."""
        aligned: list[Align] = ["right" if n in numeric else "left" for n in range(len(header))]
        if body := list(rows):
            self.blocks.append(Table(caption, header, body, aligned, has_total).without_blanks())

    @contextmanager
    def introducing(self, *sentences: str, annex: str = "") -> Iterator[None]:
        """Add a paragraph that refers to whatever is added within the block.

        The last sentence has `{}` for the cross-references, and is left out if nothing is added.
        With an `annex`, the paragraph stays here and what it refers to goes there.
        """
        start = len(self.blocks)
        yield
        added = self.blocks[start:]
        del self.blocks[start:]
        *plain, last = sentences
        opening = " ".join(filter(None, plain))
        if references := _references(added):
            before, _, after = last.partition("{}")
            self.blocks.append(Text("body", [f"{opening} {before}".lstrip(), *references, after]))
        else:
            self.say(opening)
        (self.annexes.setdefault(annex, []) if annex and added else self.blocks).extend(added)


def _references(blocks: Sequence[Block]) -> list[Piece]:
    """Return pieces such as those of "Table 2 to Table 5 and Figure 1"."""
    runs: list[list[Piece]] = []
    for kind in (Equation, Table, Picture):
        own = [block for block in blocks if isinstance(block, Captioned) and type(block) is kind]
        runs += [[own[0], " to ", own[-1]]] if len(own) > _MOST_NAMED else [[one] for one in own]
    pieces: list[Piece] = []
    for number, run in enumerate(runs, 1):
        pieces += [" and " if number == len(runs) else ", ", *run]
    return pieces[1:]
