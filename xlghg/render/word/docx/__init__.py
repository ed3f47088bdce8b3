"""A draft as a Word document. Every look comes from a named style, so that a firm's can apply."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from docx.document import Document
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Twips
from docx.text.paragraph import Paragraph

from xlghg.render.charts import picture
from xlghg.render.word.docx import blank, equations, tables
from xlghg.render.word.docx.runs import add_field, bookmarked, clean, make_list_field
from xlghg.render.word.draft import Block, Captioned, Contents, Equation, Kind, Picture, Table, Text
from xlghg.version import __version__

_STYLES: dict[Kind, str] = {
    "title": "Title",
    "subtitle": "Subtitle",
    "cover": "Cover Text",
    "front": "TOC Heading",
    "chapter": "Heading 1",
    "section": "Heading 2",
    "annex": "Annex Heading",
    "body": "Body Text",
    "note": "Table Note",
    "reference": "Bibliography",
    "missing": "Missing Text",
}
_LEVELS = {"chapter": 1, "section": 2, "annex": 1}
_SEQUENCES = {Table: "Table", Picture: "Figure", Equation: "Equation"}
_FIRST_BOOKMARK = 900_000
"""Above those of a firm's header and footer."""
_LONGEST_PROPERTY = 255


def as_document(blocks: Sequence[Block], title: str, style: Path | None) -> Document:
    """Set some blocks in our own look, or in that of a firm's `style` file."""
    document = blank.firms(style) if style else blank.own(footer=title)
    _Writer(document, blocks).write()
    document.core_properties.title = clean(title)[:_LONGEST_PROPERTY]
    document.core_properties.last_modified_by = f"xlghg {__version__}"
    return document


class _Target(NamedTuple):
    """A heading or a caption, which the contents or a cross-reference can point at."""

    key: int
    number: str

    @property
    def bookmark(self) -> str:
        return f"_Ref{self.key}"


class _Writer:
    def __init__(self, document: Document, blocks: Sequence[Block]) -> None:
        self._document, self._blocks = document, blocks
        self._ids = {(style.name or "").casefold(): style.style_id for style in document.styles}
        self._targets = dict(_targets(blocks))
        page = document.sections[0]
        margins = (page.left_margin or Mm(25)) + (page.right_margin or Mm(25))
        self._room = ((page.page_width or Mm(210)) - margins) // Twips(1)

    def write(self) -> None:
        for block, after in zip_longest(self._blocks, self._blocks[1:]):
            match block:
                case Text() if block.kind in _LEVELS:
                    self._heading(block)
                case Text():
                    self._text(block, leads=block.kind == "body" and isinstance(after, Captioned))
                case Table():
                    self._table(block)
                case Picture():
                    self._figure(block)
                case Equation():
                    self._equation(block)
                case Contents():
                    self._contents()

    def _paragraph(self, style: str, text: str = "") -> Paragraph:
        paragraph = self._document.add_paragraph(clean(text))
        paragraph._p.style = self._ids[style.casefold()]
        return paragraph

    def _text(self, text: Text, *, leads: bool) -> None:
        paragraph = self._paragraph(_STYLES[text.kind])
        paragraph.paragraph_format.keep_with_next = leads or None
        for piece in text.pieces:
            if isinstance(piece, str):
                paragraph.add_run(clean(piece))
            else:
                self._refer(paragraph, piece)

    def _heading(self, heading: Text) -> None:
        paragraph, target = self._paragraph(_STYLES[heading.kind]), self._targets[heading]
        paragraph.paragraph_format.page_break_before = target.number == "1" or None
        with bookmarked(paragraph, target.key, target.bookmark):
            paragraph.add_run(clean(heading.words))

    def _contents(self) -> None:
        self._paragraph("TOC Heading", "Contents").paragraph_format.page_break_before = True
        numbered = self._document.styles.element.xpath(
            "w:style[w:name/@w:val='heading 1']/w:pPr/w:numPr"
        )
        lines = []
        for block, target in self._targets.items():
            if isinstance(block, Text):
                number = f"{target.number}\t" if numbered and target.number else ""
                lines.append(self._entry(f"toc {_LEVELS[block.kind]}", number + block.words, block))
        make_list_field(lines, r'TOC \o "1-2" \h \z \u')
        for kind in (Table, Picture):
            if own := [b for b in self._targets if isinstance(b, Captioned) and type(b) is kind]:
                self._paragraph("TOC Heading", f"{_SEQUENCES[kind]}s")
                texts = {block: f"{self._label(block)}: {block.caption}" for block in own}
                lines = [self._entry("table of figures", texts[block], block) for block in own]
                make_list_field(lines, rf'TOC \h \z \c "{_SEQUENCES[kind]}"')

    def _entry(self, style: str, text: str, block: Block) -> Paragraph:
        """Add a line of a list. No page number is stored, since any guess could be wrong."""
        line, target = self._paragraph(style), self._targets[block]
        stops = line.paragraph_format.tab_stops
        stops.add_tab_stop(Twips(self._room), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
        link = OxmlElement("w:hyperlink", {qn("w:anchor"): target.bookmark})
        link.append(line.add_run(f"{clean(text)}\t").element)
        line._p.append(link)
        add_field(line, rf"PAGEREF {target.bookmark} \h", "")
        return line

    def _label(self, block: Captioned) -> str:
        return f"{_SEQUENCES[type(block)]} {self._targets[block].number}"

    def _refer(self, paragraph: Paragraph, block: Captioned) -> None:
        add_field(paragraph, rf"REF {self._targets[block].bookmark} \h", self._label(block))

    def _caption(self, block: Captioned, *, continued: bool = False) -> None:
        caption, target = self._paragraph("Caption"), self._targets[block]
        caption.paragraph_format.keep_with_next = True
        if continued:
            self._refer(caption, block)
        else:
            with bookmarked(caption, target.key, target.bookmark):
                name = _SEQUENCES[type(block)]
                caption.add_run(f"{name} ")
                add_field(caption, rf"SEQ {name} \* ARABIC", target.number)
        caption.add_run(f": {clean(block.caption)}{' (continued)' if continued else ''}")

    def _table(self, table: Table) -> None:
        styles = self._ids["appendix table"], self._ids["table text"]
        for number, part in enumerate(tables.fitted(table, self._room)):
            if table.caption:
                self._caption(table, continued=number > 0)
            end = self._document.element.body.sectPr
            end.addprevious(tables.element(part, self._room, *styles))

    def _figure(self, figure: Picture) -> None:
        self._caption(figure)
        width, run = Twips(self._room), self._paragraph("Figure").add_run()
        shape = run.add_picture(picture(figure.chart, width.inches), width)
        shape._inline.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
        shape._inline.docPr.set("descr", clean(f"Chart: {figure.caption}"))

    def _equation(self, equation: Equation) -> None:
        self._caption(equation)
        self._paragraph("Equation")._p.append(equations.element(equation.math))
        for number, (symbol, meaning) in enumerate(equation.meanings, 1):
            line = self._paragraph("Symbol Text", "\t" if number > 1 else "where\t")
            line.paragraph_format.keep_with_next = number < len(equation.meanings) or None
            line.add_run(symbol.letter).italic = True
            if symbol.subscript:
                line.add_run(symbol.subscript).font.subscript = True
            line.add_run(f"\t{clean(meaning)}")


def _targets(blocks: Sequence[Block]) -> Iterator[tuple[Block, _Target]]:
    counts: Counter[object] = Counter()
    for key, block in enumerate(blocks, _FIRST_BOOKMARK):
        match block:
            case Text(kind="chapter"):
                counts["chapter"], counts["section"] = counts["chapter"] + 1, 0
                yield block, _Target(key, str(counts["chapter"]))
            case Text(kind="section"):
                counts["section"] += 1
                yield block, _Target(key, f"{counts['chapter']}.{counts['section']}")
            case Text(kind="annex"):
                yield block, _Target(key, "")
            case Table() | Picture() | Equation() if block.caption:
                counts[type(block)] += 1
                yield block, _Target(key, str(counts[type(block)]))
