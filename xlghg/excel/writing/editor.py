"""Changes to a package, held apart from it until it is saved. The rest is copied as it is."""

import copy
import posixpath
import struct
from collections import deque
from collections.abc import Iterable, Iterator
from io import BytesIO
from itertools import count
from typing import BinaryIO, NamedTuple
from urllib.parse import quote, unquote
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

from lxml import etree

from xlghg.excel.package import CONTENT_TYPES, Element, Package, relationships_part

OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
OFFICE_TYPE = "application/vnd.openxmlformats-officedocument"
WORKSHEET_ORDER = (
    "sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetCalcPr sheetProtection "
    "protectedRanges scenarios autoFilter sortState dataConsolidate customSheetViews mergeCells "
    "phoneticPr conditionalFormatting dataValidations hyperlinks printOptions pageMargins "
    "pageSetup headerFooter rowBreaks colBreaks customProperties cellWatches ignoredErrors "
    "smartTags drawing legacyDrawing"
)

_RELATIONSHIPS = "http://schemas.openxmlformats.org/package/2006/relationships"
_LONG_CELLS, _HUGE_CELLS = 50_000, 8_000_000
"""A long sheet repays a second thread, and a huge one may pass the 2 GB of a plain ZIP entry."""
_MOST_WAITING = 8
"""How many pieces may queue for that thread. They come in bursts, so with one it would idle."""
_LOCAL_HEADER = struct.Struct("<4s22xHH")
_HAS_TRAILER = 0x08


class StreamedPart(NamedTuple):
    """A sheet whose XML is made piece by piece, while it is written."""

    pieces: Iterable[str]
    cell_count: int = 0


class Editor(Package):
    """A package whose trees, as `xml` returns them, may be changed in place."""

    def __init__(self, content: bytes) -> None:
        super().__init__(ZipFile(BytesIO(content)))
        self._content = memoryview(content)
        self._trees: dict[str, tuple[Element, bytes]] = {}
        self._added: dict[str, bytes | StreamedPart] = {}

    def xml(self, part: str) -> Element:
        part = self.spelling(part)
        if part not in self._trees:
            tree = super().xml(part)
            self._trees[part] = tree, _serialised(tree)
        return self._trees[part][0]

    def content_type(self, part: str) -> str:
        for override in self._overrides(part):
            return override.get("ContentType", "")
        for default in self.xml(CONTENT_TYPES).iterfind("{*}Default"):
            if part.lower().endswith("." + default.get("Extension", "").lower()):
                return default.get("ContentType", "")
        return ""

    def declare(self, part: str, content_type: str) -> None:
        types = self.xml(CONTENT_TYPES)
        override = next(self._overrides(part), None)
        if override is None:
            override = append(types, "Override", PartName=f"/{part}")
        override.set("ContentType", content_type)

    def beside_workbook(self, name: str) -> str:
        return posixpath.join(posixpath.dirname(self.workbook_part), name)

    def free_name(self, pattern: str) -> str:
        """Return the first unused name like "charts/chart{}.xml"."""
        names = (self.beside_workbook(pattern.format(number)) for number in count(1))
        return next(name for name in names if name not in self)

    def add(
        self, part: str, content: bytes | StreamedPart | Element, content_type: str = ""
    ) -> None:
        """Add a part, or replace one."""
        part = self._spelling.setdefault(self.key(part), part)
        self._added.pop(part, None)
        if isinstance(content, bytes | StreamedPart):
            self._added[part] = content
        else:
            self._trees[part] = content, b""
        if content_type:
            self.declare(part, content_type)

    def relate(self, source: str, relationship_type: str, part: str) -> str:
        """Link one part to another, and return the link's id."""
        if relationships_part(source) not in self:
            empty = etree.fromstring(f'<Relationships xmlns="{_RELATIONSHIPS}"/>')
            self.add(relationships_part(source), empty)
        links = self.xml(relationships_part(source))
        taken = {link.get("Id") for link in links}
        key = next(f"rId{number}" for number in count(1) if f"rId{number}" not in taken)
        target = posixpath.relpath(f"/{part}", f"/{posixpath.dirname(source)}")
        append(links, "Relationship", Id=key, Type=relationship_type, Target=quote(unquote(target)))
        return key

    def unlink(self, source: str, kind: str = "") -> None:
        """Remove a part's links, or those of one kind, and what nothing else then leads to."""
        if relationships_part(source) not in self:
            return
        before = self._reachable()
        links = self.xml(relationships_part(source))
        for link in [link for link in links if link.get("Type", "").endswith(kind)]:
            links.remove(link)
        for part in before - self._reachable():
            self._drop(part)
            self._drop(relationships_part(part))
        if not len(links):
            self._drop(relationships_part(source))

    def save(self, file: BinaryIO) -> None:
        # Level 1 takes a third of the default's time, for a long table a little larger.
        with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
            streamed = {p: new for p, new in self._added.items() if isinstance(new, StreamedPart)}
            # Writing a sheet can add styles, so trees are serialised after the sheets.
            styles = self.related("styles")
            for part in sorted(self._spelling.values(), key=lambda p: (p == styles, p in streamed)):
                if part in streamed:
                    _write_streamed(archive, part, *streamed[part])
                elif (content := self._changed(part)) is not None:
                    with archive.open(part, "w") as entry:
                        entry.write(content)
                else:
                    self._copy(self.archive.getinfo(part), archive)

    def _changed(self, part: str) -> bytes | None:
        """Return a part's new content, or None if it is as it was."""
        if isinstance(content := self._added.get(part), bytes):
            return content
        if part in self._trees:
            tree, before = self._trees[part]
            if (now := _serialised(tree)) != before:
                return now
        return None

    def _copy(self, old: ZipInfo, archive: ZipFile) -> None:
        """Copy an entry still compressed, which zipfile has no call for."""
        try:
            magic, *lengths = _LOCAL_HEADER.unpack_from(self._content, old.header_offset)
        except struct.error:
            magic = b""
        if magic != b"PK\x03\x04":
            raise BadZipFile(f"the part {old.filename} is damaged")
        start = old.header_offset + _LOCAL_HEADER.size + sum(lengths)
        assert archive.fp
        new = copy.copy(old)
        new.flag_bits &= ~_HAS_TRAILER
        new.extra = b""
        new.header_offset = archive.fp.tell()
        archive.fp.write(new.FileHeader())
        archive.fp.write(self._content[start : start + old.compress_size])
        archive.filelist.append(new)
        archive.start_dir = archive.fp.tell()

    def _overrides(self, part: str) -> Iterator[Element]:
        key = self.key(f"/{part}")
        for override in self.xml(CONTENT_TYPES).findall("{*}Override"):
            if self.key(override.get("PartName", "")) == key:
                yield override

    def _reachable(self) -> set[str]:
        found, waiting = {""}, [""]
        while waiting:
            new = {link.part for link in self.relationships(waiting.pop())} - found
            found |= new
            waiting += new
        return found

    def _drop(self, part: str) -> None:
        part = self._spelling.pop(self.key(part), part)
        self._trees.pop(part, None)
        self._added.pop(part, None)
        for override in self._overrides(part):
            self.xml(CONTENT_TYPES).remove(override)


def append(parent: Element, tag: str, /, **attributes: object) -> Element:
    """Add a last child in its parent's namespace, without the attributes that are None."""
    given = {key: str(value) for key, value in attributes.items() if value is not None}
    return etree.SubElement(parent, f"{{{etree.QName(parent).namespace}}}{tag}", given)


def child(parent: Element, tag: str, order: str) -> Element:
    """Return a child, made if need be. `order` lists the tags as the schema has them."""
    if (found := parent.find(f"{{{etree.QName(parent).namespace}}}{tag}")) is not None:
        return found
    earlier = order.split()[: order.split().index(tag)]
    places = [parent.index(old) for name in earlier for old in parent.iterfind(f"{{*}}{name}")]
    parent.insert(max(places, default=-1) + 1, made := append(parent, tag))
    return made


def set_link(element: Element, link: str) -> None:
    """Give an element with no children its r:id. Some programs know it by that prefix alone."""
    parent = element.getparent()
    assert parent is not None
    linked = etree.SubElement(parent, element.tag, nsmap={"r": OFFICE})
    linked.attrib.update(element.attrib)
    linked.set(f"{{{OFFICE}}}id", link)
    parent.replace(element, linked)


def _serialised(tree: Element) -> bytes:
    return etree.tostring(tree.getroottree(), encoding="UTF-8", standalone=True)


def _write_streamed(archive: ZipFile, part: str, pieces: Iterable[str], cell_count: int) -> None:
    """Write a sheet. A long one is compressed on a second thread while the rest is being made."""
    with archive.open(part, "w", force_zip64=cell_count > _HUGE_CELLS) as entry:
        if cell_count < _LONG_CELLS:
            entry.writelines(piece.encode() for piece in pieces)
            return
        from concurrent.futures import Future, ThreadPoolExecutor

        with ThreadPoolExecutor(1) as thread:
            waiting: deque[Future[int]] = deque()
            for piece in pieces:
                waiting.append(thread.submit(entry.write, piece.encode()))
                if len(waiting) > _MOST_WAITING:
                    waiting.popleft().result()
            for writing in waiting:
                writing.result()
