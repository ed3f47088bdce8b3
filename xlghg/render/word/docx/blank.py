"""An empty document to write on: our own, or a firm's with its styles, page, header and footer."""

import io
from pathlib import Path
from zipfile import BadZipFile, ZipFile

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt
from docx.styles.style import ParagraphStyle
from lxml import etree

from xlghg.common.problems import XlghgError
from xlghg.render.word.docx.runs import add_field, clean
from xlghg.render.word.docx.widths import FONT

_STYLES = Path(__file__).with_name("styles.xml")
_FORM = ("styles", "numbering", "settings", "theme", "fontTable", "footnotes", "endnotes")
"""The parts of a firm's document that are kept. The rest may hold another project's content."""
_AFTER_UPDATE_FIELDS = (
    *("hdrShapeDefaults", "footnotePr", "endnotePr", "compat", "docVars", "rsids", "mathPr"),
    *("attachedSchema", "themeFontLang", "clrSchemeMapping", "doNotIncludeSubdocsInStats"),
    *("doNotAutoCompressPictures", "forceUpgrade", "captions", "readModeInkLockDown"),
    *("smartTagType", "schemaLibrary", "shapeDefaults", "doNotEmbedSmartTags", "decimalSymbol"),
    *("listSeparator", "docId", "chartTrackingRefBased", "discardImageEditingData"),
    "defaultImageDpi",
)
"""The settings that Word expects after updateFields."""
_LISTS = {90: {"Heading 1": "%1", "Heading 2": "%1.%2"}, 91: {"Body Text": "%1."}}
"""By a list's number, the style and the label of each of its levels."""
_LEVEL = (
    '<w:lvl w:ilvl="{0}"><w:start w:val="1"/><w:numFmt w:val="decimal"/>'
    '<w:pStyle w:val="{1}"/><w:lvlText w:val="{2}"/>'
    '<w:pPr><w:ind w:left="680" w:hanging="680"/></w:pPr></w:lvl>'
)


def own(footer: str) -> Document:
    """Return an A4 document with numbered headings, paragraphs and pages."""
    document = docx.Document()
    _empty(document)
    _add_styles(document, replacing=True)
    normal = document.styles["Normal"]
    assert isinstance(normal, ParagraphStyle)
    normal.font.name, normal.font.size = FONT, Pt(10)
    _number(document)
    section = document.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Mm(20)
    line = section.footer.paragraphs[0]
    line.style, line.alignment = "Table Text", WD_ALIGN_PARAGRAPH.RIGHT
    line.add_run(f"{clean(footer)}  |  ")
    add_field(line, "PAGE", "1")
    _modernise(document)
    _ask_for_page_numbers(document)
    return document


def firms(path: Path) -> Document:
    """Return a firm's document or template, emptied, and with any of our styles that it lacks."""
    try:
        document = docx.Document(_as_document(path))
    except OSError as error:
        raise XlghgError(f"The style file {path} cannot be read: {error.strerror}.") from None
    except (BadZipFile, KeyError, ValueError, etree.XMLSyntaxError):
        fix = "Save it from Word as .docx or .dotx, with no password."
        raise XlghgError(f"The style file {path} is not a Word document. {fix}") from None
    _empty(document)
    _add_styles(document, replacing=False)
    _ask_for_page_numbers(document)
    return document


def _as_document(path: Path) -> io.BytesIO:
    """A template differs from a document only in the type that it declares."""
    copy = io.BytesIO()
    with ZipFile(path) as old, ZipFile(copy, "w") as new:
        for name in old.namelist():
            part = old.read(name)
            if name == "[Content_Types].xml":
                part = part.replace(b".template.main+xml", b".document.main+xml")
            new.writestr(name, part)
    return copy


def _empty(document: Document) -> None:
    """Take out all content, and keep the last section's page, header and footer."""
    body = document.element.body
    last = body.get_or_add_sectPr()
    # A section with no header of its own has that of the section before it.
    for earlier in reversed(body.xpath("./w:p/w:pPr/w:sectPr")):
        for link in earlier.xpath("./w:headerReference | ./w:footerReference"):
            present = {own.get(qn("w:type")) for own in last.findall(link.tag)}
            if link.get(qn("w:type")) not in present:
                last.insert(0, link)
    body.clear_content()
    linked, part = set(last.xpath(".//@r:id")), document.part
    for key, relation in list(part.rels.items()):
        kind = relation.reltype.rpartition("/")[2]
        if key not in linked and kind not in _FORM:
            del part.rels[key]
        elif kind.endswith("notes"):
            notes = etree.fromstring(relation.target_part.blob)
            notes[:] = [note for note in notes if note.get(qn("w:type"), "normal") != "normal"]
            relation.target_part._blob = etree.tostring(notes)
    for key, relation in list(part.package.rels.items()):
        if not relation.reltype.endswith(("/officeDocument", "/custom-properties")):
            del part.package.rels[key]


def _add_styles(document: Document, *, replacing: bool) -> None:
    styles = document.styles.element
    present = {(style.name_val or "").casefold(): style for style in styles.style_lst}
    normal = document.styles.default(WD_STYLE_TYPE.PARAGRAPH)
    for style in parse_xml(_STYLES.read_bytes()).xpath("w:style"):
        if (theirs := present.get(style.name_val.casefold())) is not None:
            if not replacing:
                continue
            styles.remove(theirs)
        while styles.get_by_id(style.styleId) is not None:
            style.styleId += "X"
        if style.basedOn_val:
            style.basedOn_val = normal and normal.style_id
        styles.append(style)


def _number(document: Document) -> None:
    numbering = document.part.numbering_part.element
    for key, labels in _LISTS.items():
        styles = [document.styles[name] for name in labels]
        levels = map(_LEVEL.format, range(9), (s.style_id for s in styles), labels.values())
        opening = f'<w:abstractNum {nsdecls("w")} w:abstractNumId="{key}">'
        numbering.insert(0, parse_xml(f"{opening}{''.join(levels)}</w:abstractNum>"))
        number = numbering.add_num(key).numId
        for level, style in enumerate(styles):
            link = style.element.pPr.get_or_add_numPr()
            link.get_or_add_ilvl().val, link.get_or_add_numId().val = level, number


def _ask_for_page_numbers(document: Document) -> None:
    """Have Word work out the fields when it opens the file, since only it knows the pages."""
    settings = document.settings.element
    settings.remove_all("w:updateFields")
    names = [etree.QName(setting).localname for setting in settings]
    at = next((n for n, name in enumerate(names) if name in _AFTER_UPDATE_FIELDS), len(names))
    settings.insert(at, parse_xml(f'<w:updateFields {nsdecls("w")} w:val="true"/>'))


def _modernise(document: Document) -> None:
    """Replace python-docx's settings, which put Word into compatibility mode."""
    mode = 'w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"'
    compatibility = f"<w:compat {nsdecls('w')}><w:compatSetting {mode}/></w:compat>"
    document.settings.element[:] = [parse_xml(compatibility)]
