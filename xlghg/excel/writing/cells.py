"""Values and formulas as the XML of cells."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from functools import cached_property, partial
from typing import cast

from xlghg.excel.grid import Temporal, Unreadable, Value
from xlghg.excel.layout import Plain, Run, Style, is_flag
from xlghg.excel.limits import (
    ERRORS,
    MAX_FORMULA,
    MAX_LITERAL,
    MAX_TEXT,
    fitted_formula,
    fitted_text,
)
from xlghg.excel.writing.editor import Editor
from xlghg.excel.writing.styles import Styles

_CONTROL = r"\x00-\x08\x0b-\x1f\ufffe\uffff"
_UNWRITABLE = re.compile(f"[{_CONTROL}]|_(?=x[0-9A-Fa-f]{{4}}[_{_CONTROL}])")
_AWKWARD = ("&", "<", ">", "_x", "||", "| ", " |", "|=", "|+", "|-", "|@")
"""Among texts joined by bars: what is escaped, a blank, an outer space, or a formula's start."""


def excel_escaped(text: str) -> str:
    """Give Excel's own escape to what XML cannot carry, and to what looks like such an escape."""
    text = _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
    return text.encode(errors="replace").decode()


def escaped(text: str) -> str:
    """Return text as it stands between tags."""
    if "_x" in text or not text.isprintable():
        text = excel_escaped(text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def attribute(text: str) -> str:
    """Return text as an attribute's value, with its quotes."""
    return '"' + escaped(text).replace('"', "&quot;").replace("\n", "&#10;") + '"'


class Cells:
    """Writes the cells of one package, whose styles and epoch they follow."""

    def __init__(self, editor: Editor) -> None:
        self.styles = Styles(editor)
        self._dates: dict[Style, _Constants] = {}
        """Kept from one `Run` of a column to the next, since there are only so many days."""
        self.serial = partial(serial, date1904=editor.date1904)

    def cell(
        self, value: Value | None, style: Style, formula: str | None = None, *, address: str
    ) -> str:
        return f'<c r="{address}"{self.after_address(value, style, formula)}'

    def after_address(self, value: Value | None, style: Style, formula: str | None = None) -> str:
        """Return a cell's element from the end of its address on, which many cells can share."""
        formula = formula and fitted_formula(formula)
        if isinstance(value, Temporal):
            style = replace(style, number_format=style.number_format or date_format(value))
        quoted = not formula and isinstance(value, str) and value.startswith(("=", "+", "-", "@"))
        start = f' s="{self.styles.cell(style, quoted)}"'
        if formula:
            kind, result = self._typed("" if value is None else value)
            return f"{start}{kind}><f>{escaped(formula)}</f>{result}</c>"
        if value is None or (isinstance(value, str) and not value):
            return f"{start}/>"
        if isinstance(value, str):
            return f'{start} t="inlineStr"><is>{_text("t", value)}</is></c>'
        kind, result = self._typed(value)
        return f"{start}{kind}>{result}</c>"

    def column(self, run: Run, style: Style) -> list[str]:
        """Return what `after_address` gives for each cell of a run, with short cuts.

        `value - value == 0` is the quickest test that a float is finite.
        """
        values: Sequence[Plain] = getattr(run.values, "tolist", lambda: run.values)()
        start = f' s="{self.styles.cell(style)}"'
        plain = _Constants(self, style, start)
        if run.formulas is None:
            if (types := set(map(type, values))) == {str}:
                return self._texts(cast(Sequence[str], values), start, plain)
            if types == {date}:
                known = self._dates.setdefault(style, plain)
                return [known[date, value] for value in values]
            return [
                f"{start}><v>{value!r}</v></c>"
                if type(value) is float and value - value == 0
                else plain[type(value), value]
                for value in values
            ]
        formulas = _escaped_formulas(run.formulas)
        if (
            all(formulas)
            and set(map(type, values)) == {str}
            and _are_plain(cast(Sequence[str], values))
        ):
            pairs = zip(formulas, values, strict=True)
            return [f'{start} t="str"><f>{formula}</f><v>{text}</v></c>' for formula, text in pairs]
        cells = []
        for value, raw, formula in zip(values, run.formulas, formulas, strict=True):
            if not formula:
                cells.append(plain[type(value), value])
            elif type(value) is float and value - value == 0:
                cells.append(f"{start}><f>{formula}</f><v>{value!r}</v></c>")
            elif type(value) is str:
                cells.append(f'{start} t="str"><f>{formula}</f>{_text("v", value)}</c>')
            else:
                cells.append(self.after_address(value, style, raw))
        return cells

    @staticmethod
    def _texts(texts: Sequence[str], start: str, plain: "_Constants") -> list[str]:
        distinct = list(set(texts))
        if _are_plain(distinct):
            return [f'{start} t="inlineStr"><is><t>{text}</t></is></c>' for text in texts]
        return list(map({text: plain[str, text] for text in distinct}.__getitem__, texts))

    def _typed(self, value: Value) -> tuple[str, str]:
        """Return the type attribute and the value element."""
        if isinstance(value, str):
            return ' t="str"', _text("v", value)
        if isinstance(value, Unreadable):
            return ' t="e"', f"<v>{value.error if value.error in ERRORS.values() else '#N/A'}</v>"
        if isinstance(value, Temporal):
            return "", f"<v>{self.serial(value)!r}</v>"
        if is_flag(value):
            return ' t="b"', f"<v>{bool(value):d}</v>"
        if math.isfinite(value):
            return "", f"<v>{float(value)!r}</v>".replace(".0<", "<")
        return ' t="e"', f"<v>{'#N/A' if math.isnan(value) else '#NUM!'}</v>"


class _Constants(dict[tuple[type, Plain], str]):
    """The cells of one column, each made once. The type is in the key since True equals 1."""

    def __init__(self, cells: Cells, style: Style, start: str) -> None:
        self._cells, self._style, self._start = cells, style, start

    @cached_property
    def _date_start(self) -> str:
        return self._cells.after_address(date.max, self._style).partition(">")[0]

    def __missing__(self, key: tuple[type, Plain]) -> str:
        value = key[1]
        if type(value) is str and value[:1].isalnum():
            cell = f'{self._start} t="inlineStr"><is>{_text("t", value)}</is></c>'
        elif type(value) is int or (type(value) is float and value - value == 0):
            cell = f"{self._start}><v>{value!r}</v></c>"
        elif type(value) is date:
            cell = f"{self._date_start}><v>{self._cells.serial(value)!r}</v></c>"
        else:
            cell = self._cells.after_address(value, self._style)
        self[key] = cell
        return cell


def _text(tag: str, text: str) -> str:
    space = ' xml:space="preserve"' if text != text.strip() or "\n" in text else ""
    return f"<{tag}{space}>{escaped(fitted_text(text))}</{tag}>"


def _are_plain(texts: Sequence[str]) -> bool:
    """Whether some texts can all be written as they are, which is seen fastest of all together."""
    joined = f"|{'|'.join(texts)}|"
    return (
        joined.isprintable()
        and not any(awkward in joined for awkward in _AWKWARD)
        and 2 * max(map(len, texts)) <= MAX_TEXT
    )


def _escaped_formulas(formulas: Sequence[str | None]) -> Sequence[str | None]:
    """Look at a run's formulas all together, since nearly always none needs changing."""
    given = [formula for formula in formulas if formula]
    text = "".join(given)
    longest = 2 * max(map(len, given), default=0)
    awkward = "_x" in text or not text.isprintable()
    if awkward or longest > (MAX_LITERAL if '"' in text else MAX_FORMULA):
        formulas = [formula and fitted_formula(formula) for formula in formulas]
    if awkward or any(sign in text for sign in "&<>") or longest > MAX_LITERAL:
        formulas = [formula and escaped(formula) for formula in formulas]
    return formulas


def serial(value: Temporal, date1904: bool) -> float:
    """Return the number of days by which Excel holds a date, a time or a duration."""
    if isinstance(value, time):
        value = datetime.combine(date.min, value, tzinfo=None) - datetime.min
    if isinstance(value, timedelta):
        return value / timedelta(days=1)
    epoch = datetime(1904, 1, 1) if date1904 else datetime(1899, 12, 30)
    if isinstance(value, datetime):
        days = (value.replace(tzinfo=None) - epoch) / timedelta(days=1)
    else:
        days = float(value.toordinal() - epoch.toordinal())
    # Excel counts a 29 February 1900, which the epoch allows for in all later dates.
    return days - 1 if not date1904 and days < 61 else days


def date_format(value: Temporal) -> str:
    if isinstance(value, datetime) and value.time() != time():
        return "yyyy-mm-dd hh:mm"
    return "yyyy-mm-dd" if isinstance(value, date) else "[h]:mm:ss"
