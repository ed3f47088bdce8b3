"""Text, fields and bookmarks within a paragraph."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import qn
from docx.text.paragraph import Paragraph
from lxml.etree import _Element as Element

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FOR_WORD_ALONE = (
    '<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
    'xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml">'
    '<mc:Choice Requires="w15"/><mc:Fallback/></mc:AlternateContent>'
)


def clean(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def add_field(paragraph: Paragraph, instruction: str, result: str) -> None:
    """Add a field with the result that it shows until Word updates it."""
    for part in _opening(instruction):
        paragraph.add_run().element.append(part)
    paragraph.add_run(result)
    paragraph.add_run().element.append(_mark("end"))


def make_list_field(lines: Sequence[Paragraph], instruction: str) -> None:
    """Make some paragraphs the result of a field, such as the contents, which Word can rebuild.

    Only Word is shown the field. LibreOffice would freeze the page numbers within it, and it keeps
    them live in plain paragraphs.
    """

    def run(paragraph: Paragraph, part: Element) -> Element:
        choice, element = parse_xml(_FOR_WORD_ALONE), paragraph.add_run().element
        element.append(choice)
        choice[0].append(part)
        return element

    for part in reversed(_opening(instruction)):
        lines[0]._p.get_or_add_pPr().addnext(run(lines[0], part))
    run(lines[-1], _mark("end"))


@contextmanager
def bookmarked(paragraph: Paragraph, number: int, name: str) -> Iterator[None]:
    """Put a bookmark round what is added within the block."""
    mark = {qn("w:id"): str(number)}
    paragraph._p.append(OxmlElement("w:bookmarkStart", mark | {qn("w:name"): name}))
    yield
    paragraph._p.append(OxmlElement("w:bookmarkEnd", mark))


def _opening(instruction: str) -> list[Element]:
    code = OxmlElement("w:instrText", {qn("xml:space"): "preserve"})
    code.text = f" {instruction} "
    return [_mark("begin"), code, _mark("separate")]


def _mark(kind: str) -> Element:
    return OxmlElement("w:fldChar", {qn("w:fldCharType"): kind})
