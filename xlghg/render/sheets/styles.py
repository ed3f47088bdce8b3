"""How result sheets look."""

from dataclasses import replace
from functools import cache

from xlghg.excel.layout import Style
from xlghg.render.palette import (
    AMBER,
    AMBER_FILL,
    BLUE,
    GREY,
    NAVY,
    PALE,
    RED,
    RED_FILL,
    RULE,
    SKY,
    WHITE,
)
from xlghg.results import formats
from xlghg.results.document import Align, Tone

TITLE = Style(bold=True, size=16, colour=NAVY, valign="center")
HEADING = Style(bold=True, size=12, colour=NAVY, valign="bottom")
REMARK = Style(size=9, colour=GREY, wrap=True)
ALERT = Style(bold=True, colour=RED, wrap=True, valign="center")
HEADER = Style(bold=True, colour=WHITE, fill=NAVY, wrap=True, valign="center")

TEXT = Style(wrap=True, rule_below=RULE, align="left")
SPACED = replace(TEXT, indent=1)
"""For text that follows a column of numbers."""
LINK = replace(TEXT, colour=BLUE, underline=True)
NUMBER = Style(number_format="General", rule_below=RULE, align="right")
YEAR = replace(NUMBER, number_format=formats.YEAR)
# LibreOffice drops the sign of a number that falls to the last section, so negatives get their own.
FIGURE = replace(NUMBER, number_format="[>=1000]#,##0;[<0]-#,##0.0###;#,##0.0###")
"""For a streamed column of figures of every size, whose cells cannot each have a style."""

TILE = Style(fill=PALE, colour=GREY, align="center", valign="center", wrap=True)
TILE_LABEL = replace(TILE, bold=True, colour=NAVY, rule_above=NAVY)
LARGE = replace(TILE, bold=True, size=22, colour=NAVY)

ARROW = Style(bold=True, colour=BLUE, align="center", valign="center")
_BOX = Style(fill=PALE, align="center", wrap=True)
_DIAGRAM: dict[Tone, Style] = {
    "stage": replace(_BOX, bold=True, colour=WHITE, fill=NAVY),
    "step": replace(_BOX, rule_above=SKY),
    "amount": _BOX,
    "arrow": ARROW,
}
_INK_AND_FILL: dict[Tone, tuple[str | None, str | None]] = {
    "strong": (None, None),
    "quiet": (GREY, None),
    "good": (NAVY, None),
    "doubtful": (AMBER, AMBER_FILL),
    "bad": (RED, RED_FILL),
}


@cache
def number(number_format: str, align: Align = "right") -> Style:
    return replace(NUMBER, number_format=number_format, align=align)


def exact(figure: float) -> Style:
    return number(formats.exact(figure))


@cache
def as_total(style: Style) -> Style:
    return replace(style, bold=True, fill=PALE, rule_above=NAVY)


@cache
def as_link(style: Style) -> Style:
    return replace(style, colour=BLUE, underline=True)


def toned(style: Style, tone: Tone | None) -> Style:
    if tone is None:
        return style
    if tone in _DIAGRAM:
        return replace(_DIAGRAM[tone], number_format=style.number_format)
    colour, fill = _INK_AND_FILL[tone]
    return replace(style, bold=tone != "quiet", colour=colour, fill=fill)
