"""GHG Audit: every line of the ledger, with its working and live formulas.

The first columns are all that a reviewer with a calculator needs, and are the ones that print. The
rest break the working down into live steps and tags, to trace and filter on screen.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlghg.analysis.air.emissions import ZONES
from xlghg.analysis.assessment import Case
from xlghg.analysis.emitters import EMITTER
from xlghg.common import progress
from xlghg.common.arrays import distinct, grouped
from xlghg.common.problems import column_letters
from xlghg.excel import layout
from xlghg.excel.layout import Area, Run, Stream, Style, literal, quoted
from xlghg.expression import Expr
from xlghg.expression.infix import Template
from xlghg.expression.words import in_words
from xlghg.model.ledger import before_pathways
from xlghg.model.lines import Lines, Zones
from xlghg.render.sheets import styles
from xlghg.render.sheets.audit_dates import spans_in_words
from xlghg.render.sheets.audit_totals import IN_TOTAL, OUTSIDE, AuditTotals, Part
from xlghg.render.sheets.formulas import Formulas
from xlghg.render.sheets.page import Heading, ResultBook
from xlghg.render.sheets.printing import height, lines_of_each, wrapped_lines

CHUNK = 5000
_TOP = 5
ROOM = layout.MAX_ROWS - _TOP + 1
_WORKING = "working"
_LONGER_NUMBERS = 1.08
"""A block's rows take the height of one of them, with this much to spare for longer numbers."""
_OWN_ROW = "\0"
_REMARK = (
    "One line for each part of each input row, with allowances last. The figures are live formulas "
    "on your own cells, and the working in words is as last run. The columns to the right, with "
    "each line's tags, quantity and factor, are not printed."
)
_TONNES = replace(styles.NUMBER, number_format="#,##0.000", bold=True)
_SMALL_TONNES = replace(styles.NUMBER, number_format="#,##0.00000")
"""Pollutants come in grams as well as in thousands of tonnes."""


class _Column(NamedTuple):
    key: str
    title: str
    width: float
    style: Style
    values: NDArray[Any] | None = None
    live: Callable[[int], Expr | None] | None = None
    """Gives a block's expression, for a column of formulas."""


class Audit:
    def __init__(self, result_book: ResultBook, case: Case, totals: AuditTotals) -> None:
        self._ledger = ledger = case.ledger
        self._link_target = result_book.link_target
        self._steps = [*self._described(case), *self._figures(totals), *self._hidden(totals)]
        """The columns in the order in which they are worked out."""
        by_key = {column.key: column for column in self._steps}
        printed = [by_key.pop(key) for key in _printed(case) if key in by_key]
        self._columns, self._printed = [*printed, *by_key.values()], len(printed)
        self._positions = {column.key: n for n, column in enumerate(self._columns, 1)}
        self._pages, self.parts = [], []
        for number, start in enumerate(range(0, len(ledger) or 1, ROOM), 1):
            suffix = "" if number == 1 else f" {number}"
            widths = [column.width for column in printed]
            page = result_book.page(
                f"audit{suffix.strip()}", f"GHG Audit{suffix}", widths, landscape=True
            )
            self._pages.append(page)
            self.parts.append(Part(page.sheet.name, _TOP, start, min(start + ROOM, len(ledger))))
        self.formula = totals.writer(self.parts, self._positions)

    def fill(self, formulas: Formulas, case_shown: str) -> None:
        templates = [self._templates(formulas, n) for n in range(len(self._ledger.blocks))]
        heights = self._heights(templates)
        for page, part in zip(self._pages, self.parts, strict=True):
            page.title("Audit trail", f"{case_shown} {_REMARK}".strip(), live=True)
            page.hold_header(columns=2)
            page.sheet.widths.update(enumerate((column.width for column in self._columns), 1))
            page.table([Heading(column.title, column.style) for column in self._columns], [])
            sheet, length = page.sheet, part.stop - part.start
            sheet.print_area = Area(sheet.name, 1, 1, _TOP + length - 1, self._printed)
            if length:
                sheet.filter = Area(sheet.name, _TOP - 1, 1, _TOP + length - 1, len(self._columns))
                column_styles = [column.style for column in self._columns]
                chunks = partial(self._chunks, part, templates)
                tall = heights[self._ledger.block[part.start : part.stop]].tolist()
                sheet.stream = Stream(_TOP, length, column_styles, chunks, tall)

    def guards(self) -> Iterator[str]:
        """Yield tests that hold while the audit is in order, with no new negative line."""
        position = self._positions
        for part in (part for part in self.parts if part.stop > part.start):
            line = Area(part.sheet, _TOP, 1, _TOP + part.stop - part.start - 1, 1)
            before, length = part.start + 1 - _TOP, part.stop - part.start
            yield f"SUMPRODUCT(--({line}=ROW({line})+({before})))={length}"
            quantity = line._replace(left=position["quantity"], right=position["quantity"])
            negative = (self._ledger["quantity"][part.start : part.stop] < 0).sum()
            yield f'COUNTIF({quantity},"<0")={negative}'

    def _described(self, case: Case) -> Iterator[_Column]:
        ledger = case.ledger
        yield _Column(
            "line",
            "Line",
            max(7, len(str(len(ledger))) + 2),
            replace(styles.YEAR, align="center"),
            np.arange(1, len(ledger) + 1),
        )
        yield _Column("input", "Input row", 13, styles.LINK)
        yield from self._text("description", "Description", 22)
        yield from self._text("part", "Part", 15)
        for tag in case.project.method.breakdowns:
            if tag != "sheet":
                yield from self._text(tag, tag.title(), 18)
        if (case.ledger[EMITTER] != case.ledger["sheet"]).any():
            yield from self._text(EMITTER, "Source", 18)
        if (texts := spans_in_words(case)) is not None:
            width = min(16, max(7, *map(len, texts.tolist())) + 3)
            yield _Column("when", "When", width, styles.SPACED, texts)
        yield from self._text("evidence", "Basis", 12)

    def _figures(self, totals: AuditTotals) -> Iterator[_Column]:
        ledger = self._ledger
        apart = (
            _SMALL_TONNES if "air" in ledger.codes("account")[1] else replace(_TONNES, bold=False)
        )
        looks = {"factor_value": styles.NUMBER, IN_TOTAL: _TONNES, OUTSIDE: apart}

        def live(
            key: str, title: str, of: Callable[[Lines], Expr | None], values: Any = None
        ) -> _Column:
            style = looks.get(key, styles.FIGURE)
            numbers = ledger[key] if values is None else values
            return _Column(key, title, 14, style, numbers, lambda block: of(ledger.blocks[block]))

        if any(lines.activity for lines in ledger.blocks):
            yield live(
                "activity",
                "Activity",
                lambda lines: lines.activity.amount if lines.activity else None,
            )
            yield from self._text("activity_unit", "Activity unit", 13)
        yield live("quantity", "Quantity", lambda lines: lines.quantity.amount)
        yield from self._text("unit", "Unit", 11)
        yield from self._text("factor", "Factor", 24)
        if any(lines.pathway for lines in ledger.blocks):
            yield live("pathway_level", "Pathway", lambda lines: lines.level)
        yield live("factor_value", "Factor value", lambda lines: lines.factor_value)
        yield from self._text("factor_unit", "Factor unit", 16)
        counted = ledger.chosen(account="inventory")
        yield live(IN_TOTAL, "tCO2e", lambda x: x.amount if x.account == "inventory" else None)
        if not counted.all():
            outside = np.where(counted, np.nan, ledger["amount"])
            title = "Outside the total [t]"
            yield live(
                OUTSIDE, title, lambda x: None if x.account == "inventory" else x.amount, outside
            )
            yield from self._text("substance", "Substance", 12)
            yield from self._text("account", "Account", 12)
        for zone in (zone for zone in Zones._fields if zone in totals.measures):
            yield self._measure(zone, f"{ZONES[zone]} [t]", 14)
        yield _Column(_WORKING, "Working, as last run", 64, replace(styles.SPACED, size=9))

    def _hidden(self, totals: AuditTotals) -> Iterator[_Column]:
        for tag, keys in totals.key_columns().items():
            yield _Column(f"{tag} key", f"Key of {tag}", 0, styles.YEAR, keys)
        for measure in map(before_pathways, ("amount", *Zones._fields)):
            if measure in totals.measures:
                yield self._measure(measure, measure.replace("_", " ").capitalize(), 0)
        if totals.has_windows:
            # A line with no span of its own gets any, so that no formula divides by zero.
            for end, blank in (("from", 0), ("to", 1)):
                moments = np.nan_to_num(self._ledger[end], nan=blank)
                yield _Column(end, f"Moment {end}", 0, styles.NUMBER, moments)

    def _measure(self, measure: str, title: str, width: float) -> _Column:
        blocks = [part for stack in self._ledger.stacks(measure) for part in stack.operands]
        tonnes = self._ledger.measured(measure)
        return _Column(measure, title, width, _SMALL_TONNES, tonnes, blocks.__getitem__)

    def _text(self, tag: str, title: str, most: float) -> Iterator[_Column]:
        """Yield a column of text no wider than it needs to be, unless no line has any."""
        if lengths := [len(str(text)) for text in self._ledger.codes(tag)[1] if text is not None]:
            # The header's last word shares its line with a filter button.
            width = min(most, max(*lengths, len(title.split()[-1]) + 1) + 3)
            yield _Column(tag, title, width, styles.SPACED, self._ledger[tag])

    def _templates(self, formulas: Formulas, block: int) -> dict[str, Template]:
        """Return a block's formulas. Each refers to the steps that its row already holds."""
        beside: dict[Expr, str] = {}
        templates = {_WORKING: in_words(self._ledger.blocks[block].amount)}
        for column in self._steps:
            if expression := column.live and column.live(block):
                # No sheet is named: a block may run on from one audit sheet to the next.
                templates[column.key] = formulas.template(expression, "", beside=beside)
                letters = column_letters(self._positions[column.key])
                beside.setdefault(expression, f"{letters}{_OWN_ROW}")
        return templates

    def _heights(self, templates: Sequence[dict[str, Template]]) -> NDArray[np.float64]:
        """Return a height for each block's rows: LibreOffice does not fit them to the text."""
        working = self._columns[self._positions[_WORKING] - 1]
        texts = (template[_WORKING].longest() for template in templates)
        narrower = working.width / _LONGER_NUMBERS
        lines = (wrapped_lines(text, narrower, working.style) for text in texts)
        heights = np.array([height(count, working.style) for count in lines])
        for column in self._columns:
            if column.style.wrap and column.values is not None and len(heights):
                labels, codes = distinct(column.values)
                needed = lines_of_each([*map(str, labels)], column.width, column.style)
                tall = np.array([height(count, column.style) for count in range(max(needed) + 1)])
                np.maximum.at(heights, self._ledger.block, tall[needed][codes])
        return heights

    def _chunks(self, part: Part, templates: Sequence[dict[str, Template]]) -> Iterator[list[Run]]:
        starts = range(part.start, part.stop, CHUNK)
        for start in progress.track(starts, "Writing the audit", len(starts)):
            lines = slice(start, min(start + CHUNK, part.stop))
            texts = self._texts(lines, templates)
            rows = [
                str(row) for row in range(_TOP + start - part.start, _TOP + lines.stop - part.start)
            ]
            yield [
                self._run(column, lines, texts.get(column.key), rows) for column in self._columns
            ]

    def _texts(
        self, lines: slice, templates: Sequence[dict[str, Template]]
    ) -> dict[str, list[Any]]:
        blocks, offsets = self._ledger.block[lines], self._ledger.offset[lines]
        texts: dict[str, NDArray[np.object_]] = {}
        for at in grouped(np.arange(len(blocks)), blocks):
            for key, template in templates[blocks[at[0]]].items():
                if key not in texts:
                    texts[key] = np.full(len(blocks), None, dtype=object)
                texts[key][at] = template.fill(offsets[at])
        return {key: column.tolist() for key, column in texts.items()}

    def _run(self, column: _Column, lines: slice, texts: list[Any] | None, rows: list[str]) -> Run:
        if column.key == "input":
            return _links(
                self._ledger["sheet"][lines].tolist(),
                self._ledger["row"][lines].tolist(),
                self._link_target,
            )
        if column.values is None:
            return Run(texts or [])
        values = column.values[lines].tolist()
        if column.live is None:
            return Run(values)
        texts = texts or [None] * len(rows)
        return Run(
            [value if text else None for value, text in zip(values, texts, strict=True)],
            [text and text.replace(_OWN_ROW, row) for text, row in zip(texts, rows, strict=True)],
        )


def _printed(case: Case) -> list[str]:
    """Return the keys of the columns that print, if the audit has them, in order."""
    place = "scope" if case.project.method.needs_scope else "module"
    apart = [OUTSIDE, "substance" if case.air else "account"]
    return ["line", "input", "description", "part", place, "when", _WORKING, IN_TOTAL, *apart]


def _links(sheets: Sequence[str], rows: Sequence[int], target: Callable[[str], str | None]) -> Run:
    opening = {
        sheet: (literal(f"#{quoted(shown)}!A")[:-1], literal(f"{sheet}!")[:-1])
        for sheet in set(sheets)
        if (shown := target(sheet))
    }
    return Run(
        [f"{sheet}!{row}" for sheet, row in zip(sheets, rows, strict=True)],
        [
            f'HYPERLINK({opening[sheet][0]}{row}",{opening[sheet][1]}{row}")'
            if sheet in opening
            else None
            for sheet, row in zip(sheets, rows, strict=True)
        ],
    )
