"""The button itself: a form control, on the start sheet or on a small sheet of its own."""

import re
from itertools import count

from lxml import etree

from xlghg.excel.layout import FONT, Cell, Sheet, Style
from xlghg.excel.macro.project import MACRO
from xlghg.excel.package import Element, Tab
from xlghg.excel.writing.cells import Cells
from xlghg.excel.writing.editor import OFFICE, OFFICE_TYPE, WORKSHEET_ORDER, Editor, child, set_link
from xlghg.excel.writing.insertion import add_tab
from xlghg.excel.writing.worksheet import Placement, worksheet

_START = "Start"
_PLACE = re.compile(r"[F-H][2-4]")
_SHAPES_IN_A_BLOCK = 1024
# An anchor is a column and a row (from 0), each with an offset in pixels, for two corners.
_ON_START, _ON_OWN_SHEET = "5, 4, 1, 2, 7, 40, 3, 10", "1, 0, 4, 0, 3, 40, 6, 4"
_VML = """\
<xml xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office"
 xmlns:x="urn:schemas-microsoft-com:office:excel">
 <o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="{block}"/></o:shapelayout>
 <v:shapetype id="_x0000_t201" coordsize="21600,21600" o:spt="201" path="m,l,21600r21600,l21600,xe">
  <v:stroke joinstyle="miter"/>
  <v:path shadowok="f" o:extrusionok="f" strokeok="f" fillok="f" o:connecttype="rect"/>
  <o:lock v:ext="edit" shapetype="t"/>
 </v:shapetype>
 <v:shape id="_x0000_s{shape}" type="#_x0000_t201" o:button="t" o:insetmode="auto"
  style="position:absolute;width:126pt;height:34pt;z-index:1;mso-wrap-style:tight"
  fillcolor="buttonFace [67]" strokecolor="windowText [64]">
  <v:fill color2="buttonFace [67]" o:detectmouseclick="t"/>
  <o:lock v:ext="edit" rotation="t"/>
  <v:textbox style="mso-direction-alt:auto" o:singleclick="f"><div style="text-align:center"><font
   face="{font}" size="240" color="#000000"><b>Calculate</b></font></div></v:textbox>
  <x:ClientData ObjectType="Button">
   <x:Anchor>{anchor}</x:Anchor>
   <x:PrintObject>False</x:PrintObject>
   <x:AutoFill>False</x:AutoFill>
   <x:FmlaMacro>[0]!{macro}</x:FmlaMacro>
   <x:TextHAlign>Center</x:TextHAlign>
   <x:TextVAlign>Center</x:TextVAlign>
  </x:ClientData>
 </v:shape>
</xml>
"""


def has_control(editor: Editor) -> bool:
    links = (link for tab in editor.tabs for link in editor.relationships(tab.part))
    drawings = (link.part for link in links if link.kind in ("vmlDrawing", "drawing"))
    return any(MACRO.encode() in editor.archive.read(part) for part in drawings if part in editor)


def add_control(editor: Editor, cells: Cells) -> None:
    first = editor.tabs[0]
    if first.name == _START and first.kind == "worksheet" and _has_room(editor.xml(first.part)):
        tab, anchor = first, _ON_START
    else:
        tab, anchor = _own_sheet(editor, cells), _ON_OWN_SHEET
    block = _free_block(editor)
    shape = block * _SHAPES_IN_A_BLOCK + 1
    drawing = _VML.format(block=block, shape=shape, anchor=anchor, macro=MACRO, font=FONT)
    part = editor.free_name("drawings/vmlDrawing{}.vml")
    editor.add(part, drawing.encode(), f"{OFFICE_TYPE}.vmlDrawing")
    link = editor.relate(tab.part, f"{OFFICE}/vmlDrawing", part)
    set_link(child(editor.xml(tab.part), "legacyDrawing", WORKSHEET_ORDER), link)


def _has_room(sheet: Element) -> bool:
    drawn = any(sheet.find(f"{{*}}{tag}") is not None for tag in ("drawing", "legacyDrawing"))
    filled = (cell.get("r", "F2") for cell in sheet.iter("{*}c") if len(cell))
    return not drawn and not any(map(_PLACE.fullmatch, filled))


def _own_sheet(editor: Editor, cells: Cells) -> Tab:
    names = ("Calculate" if number == 1 else f"Calculate ({number})" for number in count(1))
    tab = add_tab(editor, next(name for name in names if not editor.find_tab(name)))
    words = {
        (2, 2): Cell("Greenhouse gas assessment", Style(bold=True, size=14)),
        (3, 2): Cell("The button fills the result sheets from the workbook as it now stands."),
        (9, 2): Cell("If nothing happens, choose Enable Content in the bar above the sheet."),
    }
    xml = "".join(worksheet(Sheet("", tab.name, words, widths={1: 2}), cells, Placement()))
    editor.add(tab.part, etree.fromstring(xml.encode()))
    return tab


def _free_block(editor: Editor) -> int:
    """Shapes are numbered across the workbook, and each drawing claims blocks of numbers."""
    taken = [0]
    for name in editor.archive.namelist():
        if name.lower().endswith(".vml"):
            shapes = re.findall(rb"_x0000_s(\d+)", editor.archive.read(name))
            taken += [int(shape) // _SHAPES_IN_A_BLOCK for shape in shapes]
    return max(taken) + 1
