"""The parts inside an .xlsx or .xlsm file, found through their relationships, never by name."""

import posixpath
import re
import zlib
from functools import cached_property
from typing import NamedTuple
from urllib.parse import unquote
from zipfile import BadZipFile, ZipFile

from lxml import etree

from xlghg.excel.ownership import Mark, result_sheets

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
CONTENT_TYPES = "[Content_Types].xml"
DAMAGE = (BadZipFile, zlib.error, EOFError, etree.XMLSyntaxError)
"""What reading a damaged package raises."""

Element = etree._Element

_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")


class Relationship(NamedTuple):
    id: str
    kind: str
    """The last word of its type, such as "worksheet" or "styles"."""
    part: str


class Tab(NamedTuple):
    """A sheet, as the workbook lists it."""

    name: str
    kind: str
    """Such as "worksheet" or "chartsheet"."""
    part: str
    position: int
    entry: Element
    """Its element in the workbook's list of sheets."""

    @property
    def is_hidden(self) -> bool:
        return self.entry.get("state") in ("hidden", "veryHidden")


class Package:
    """Reads an open archive. The part "" is the package itself."""

    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self._spelling = {self.key(name): name for name in archive.namelist()}

    def __contains__(self, part: str) -> bool:
        return self.key(part) in self._spelling

    @staticmethod
    def key(part: str) -> str:
        return unquote(part).replace("\\", "/").lower()

    def spelling(self, part: str) -> str:
        """Return a part's name as the archive has it: case and %-escapes may differ."""
        return self._spelling.get(self.key(part), part)

    def xml(self, part: str) -> Element:
        if part not in self:
            raise BadZipFile(f"the part {part} is missing")
        parser = etree.XMLParser(resolve_entities=False)
        return etree.fromstring(self.archive.read(self.spelling(part)), parser)

    def relationships(self, part: str) -> list[Relationship]:
        """Return what a part refers to inside the package."""
        if relationships_part(part) not in self:
            return []
        folder = "/" + posixpath.dirname(part)
        found = []
        for link in self.xml(relationships_part(part)).iterfind("{*}Relationship"):
            if link.get("TargetMode") != "External":
                target = posixpath.normpath(posixpath.join(folder, link.get("Target", "")))
                kind = link.get("Type", "").rpartition("/")[2]
                found.append(
                    Relationship(link.get("Id", ""), kind, self.spelling(target.lstrip("/")))
                )
        return found

    def related(self, kind: str) -> str | None:
        """Return the part that the workbook links to as, say, its "styles". It may be missing."""
        links = self.relationships(self.workbook_part)
        return next((link.part for link in links if link.kind == kind), None)

    @cached_property
    def workbook_part(self) -> str:
        for link in self.relationships(""):
            if link.kind == "officeDocument" and link.part:
                return link.part
        raise BadZipFile("it holds no workbook")

    @property
    def index_parts(self) -> set[str]:
        """The parts that say what the sheets are, and how their numbers are shown."""
        links = (name for name in self.archive.namelist() if name.endswith(".rels"))
        wanted = {CONTENT_TYPES, self.workbook_part, self.related("styles") or "", *links}
        return {self.spelling(name) for name in wanted if name in self}

    @property
    def text_parts(self) -> set[str]:
        """The parts that hold the text which cells share."""
        links = self.relationships(self.workbook_part)
        return {link.part for link in links if link.kind == "sharedStrings" and link.part in self}

    @cached_property
    def workbook(self) -> Element:
        return self.xml(self.workbook_part)

    @cached_property
    def tabs(self) -> list[Tab]:
        links = {link.id: link for link in self.relationships(self.workbook_part)}
        tabs = []
        for position, entry in enumerate(self.workbook.iterfind("{*}sheets/{*}sheet")):
            key = next((str(v) for k, v in entry.items() if str(k).endswith("}id")), "")
            _, kind, part = links.get(key, ("", "", ""))
            tabs.append(Tab(unescaped(entry.get("name", "")), kind, part, position, entry))
        return tabs

    def find_tab(self, name: str) -> Tab | None:
        """Return the sheet of this name. As in Excel, case makes no difference."""
        return next((tab for tab in self.tabs if tab.name.lower() == name.lower()), None)

    def defined_names(self, tab: Tab | None = None) -> list[Element]:
        """Return the names that are scoped to a sheet, or else the workbook-wide ones."""
        scope = str(tab.position) if tab else None
        names = self.workbook.iterfind("{*}definedNames/{*}definedName")
        return [name for name in names if name.get("localSheetId") == scope]

    @cached_property
    def marks(self) -> list[Mark]:
        """The markers on result sheets and on users' copies of them, in the sheets' order."""
        scoped = (
            Mark(tab.name, name.get("name", ""), unescaped(name.text or ""))
            for tab in self.tabs
            for name in self.defined_names(tab)
        )
        return [mark for mark in scoped if mark.role]

    @property
    def results(self) -> dict[str, str]:
        """The name of each role's result sheet."""
        return result_sheets(self.marks)

    def defines(self, name: str) -> bool:
        return self.workbook.find(f"{{*}}definedNames/*[@name='{name}']") is not None

    @property
    def recalculates_on_opening(self) -> bool:
        return is_set(self.workbook.find("{*}calcPr"), "fullCalcOnLoad")

    @property
    def date1904(self) -> bool:
        return is_set(self.workbook.find("{*}workbookPr"), "date1904")

    @property
    def closed_because(self) -> str | None:
        """Why no sheet can be added, if none can, in words that follow the file's name."""
        if etree.QName(self.workbook).namespace != MAIN:
            return "is a Strict Open XML file"
        if any(name.startswith("_xmlsignatures/") for name in self._spelling):
            return "is digitally signed"
        if is_set(self.workbook.find("{*}workbookProtection"), "lockStructure"):
            return "has its structure protected"
        return None


def relationships_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def unescaped(text: str) -> str:
    """Undo the format's own escapes, such as _x000D_ for a carriage return."""
    return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text)


def is_set(element: Element | None, attribute: str) -> bool:
    """Whether an element is present and has an attribute that is true."""
    return element is not None and element.get(attribute) in ("1", "true")
