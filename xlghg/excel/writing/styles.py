"""Our styles, added to the end of the user's. An equal entry is reused, so re-runs add none."""

from copy import deepcopy

from lxml import etree

from xlghg.excel.layout import FONT, Highlight, Style
from xlghg.excel.package import MAIN, Element
from xlghg.excel.writing.editor import OFFICE, OFFICE_TYPE, Editor, append, child

_ORDER = "numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs"
_FIRST_CUSTOM_FORMAT = 164
_BUILT_IN_FORMATS = {"General": 0, "0": 1, "0.00": 2, "#,##0": 3, "#,##0.00": 4, "0%": 9, "@": 49}
# What the first entries of each list must be. A workbook may come with none.
_RESERVED = {
    "fonts": [f'<font><sz val="11"/><name val="{FONT}"/></font>'],
    "fills": [f'<fill><patternFill patternType="{kind}"/></fill>' for kind in ("none", "gray125")],
    "borders": ["<border><left/><right/><top/><bottom/><diagonal/></border>"],
    "cellStyleXfs": ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'],
    "cellXfs": ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'],
    "cellStyles": ['<cellStyle name="Normal" xfId="0" builtinId="0"/>'],
}


class Styles:
    def __init__(self, editor: Editor) -> None:
        part = editor.related("styles")
        if part is None:
            part = editor.beside_workbook("styles.xml")
            editor.relate(editor.workbook_part, f"{OFFICE}/styles", part)
        if part not in editor:
            editor.add(part, _parsed("<styleSheet/>"), f"{OFFICE_TYPE}.spreadsheetml.styles+xml")
        self._root = editor.xml(part)
        self._positions: dict[str, dict[object, int]] = {}
        self._cells: dict[tuple[Style, bool], int] = {}
        for name, entries in _RESERVED.items():
            for entry in entries[len(self._entries(name)) :]:
                self._position(name, entry)

    def cell(self, style: Style, quoted: bool = False) -> int:
        """Return a cell's style index. Quoted text stays text even when the user edits it."""
        index = self._cells.get((style, quoted))
        if index is None:
            index = self._position("cellXfs", self._format(style, quoted))
            self._cells[style, quoted] = index
        return index

    def adopt(self, styles: Element, index: int) -> int:
        """Return the index here of another workbook's cell style, which has no theme or parent."""
        entry = deepcopy(styles.findall("{*}cellXfs/*")[index])
        for name in ("font", "fill", "border"):
            part = styles.findall(f"{{*}}{name}s/*")[int(entry.get(f"{name}Id", 0))]
            position = self._position(f"{name}s", deepcopy(part))
            entry.attrib.update({f"{name}Id": str(position), f"apply{name.title()}": "1"})
        for known in styles.iterfind(f"{{*}}numFmts/*[@numFmtId='{entry.get('numFmtId')}']"):
            entry.set("numFmtId", str(self._number_format(known.get("formatCode", "General"))))
        return self._position("cellXfs", entry)

    def highlight(self, highlight: Highlight) -> int:
        font = f"<font>{_colour('color', highlight.colour)}</font>"
        fill = f"<fill><patternFill>{_colour('bgColor', highlight.fill)}</patternFill></fill>"
        return self._position("dxfs", f"<dxf>{font}{fill}</dxf>")

    def _format(self, style: Style, quoted: bool) -> str:
        marks = {"<b/>": style.bold, "<i/>": style.italic, "<u/>": style.underline}
        font = (
            f"<font>{''.join(mark for mark, is_on in marks.items() if is_on)}"
            f'<sz val="{style.size:g}"/>{_colour("color", style.colour)}'
            f'<name val="{FONT}"/><family val="2"/></font>'
        )
        solid = f'<patternFill patternType="solid">{_colour("fgColor", style.fill)}</patternFill>'
        rules = _rule("top", style.rule_above) + _rule("bottom", style.rule_below)
        border = f"<border><left/><right/>{rules}<diagonal/></border>"
        align = style.align or ("left" if style.indent else "general")
        return (
            f'<xf numFmtId="{self._number_format(style.number_format or "General")}" '
            f'fontId="{self._position("fonts", font)}" '
            f'fillId="{self._position("fills", f"<fill>{solid}</fill>") if style.fill else 0}" '
            f'borderId="{self._position("borders", border)}" xfId="0" quotePrefix="{quoted:d}" '
            'applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">'
            f'<alignment horizontal="{align}" vertical="{style.valign}" '
            f'wrapText="{style.wrap:d}" indent="{style.indent}"/></xf>'
        )

    def _number_format(self, code: str) -> int:
        if code in _BUILT_IN_FORMATS:
            return _BUILT_IN_FORMATS[code]
        formats = child(self._root, "numFmts", _ORDER)
        for known in formats:
            if known.get("formatCode") == code:
                return int(known.get("numFmtId", 0))
        # Conditional formats define number formats too, outside this list.
        taken = (int(known.get("numFmtId", 0)) for known in self._root.iter("{*}numFmt"))
        key = max(_FIRST_CUSTOM_FORMAT - 1, *taken, 0) + 1
        append(formats, "numFmt", numFmtId=key, formatCode=code)
        formats.set("count", str(len(formats)))
        return key

    def _entries(self, name: str) -> list[Element]:
        return child(self._root, name, _ORDER).findall("*")

    def _position(self, name: str, xml: str | Element) -> int:
        """Return where an entry is in a list such as "fonts". If none is equal, it is added."""
        if name not in self._positions:
            self._positions[name] = {_shape(old): i for i, old in enumerate(self._entries(name))}
        entry = _parsed(xml) if isinstance(xml, str) else xml
        if (shape := _shape(entry)) not in self._positions[name]:
            self._positions[name][shape] = position = len(self._entries(name))
            entries = child(self._root, name, _ORDER)
            entries.append(entry)
            entries.set("count", str(position + 1))
        return self._positions[name][shape]


def _parsed(xml: str) -> Element:
    tag = xml[: min(xml.index(end) for end in " />" if end in xml)]
    return etree.fromstring(xml.replace(tag, f'{tag} xmlns="{MAIN}"', 1))


def _shape(element: Element) -> object:
    """Return a key that is equal for elements with the same tags and attributes."""
    return element.tag, frozenset(element.items()), tuple(map(_shape, element))


def _colour(tag: str, colour: str | None) -> str:
    return f'<{tag} rgb="FF{colour[1:].upper()}"/>' if colour else ""


def _rule(side: str, colour: str | None) -> str:
    return f'<{side} style="thin">{_colour("color", colour)}</{side}>' if colour else f"<{side}/>"
