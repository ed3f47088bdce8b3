"""Which rows below a header hold data, and which are sections, totals, remarks or examples."""

import re
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property

import numpy as np

from xlghg.common.names import fold
from xlghg.common.problems import Level, Place, Problem, Problems
from xlghg.excel.grid import Value
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.amounts import Amounts, Filled, Verdict, row_text
from xlghg.inputs.reading.cells import text_of
from xlghg.inputs.reading.examples import is_example, is_marked, unmarked
from xlghg.inputs.reading.findings import CellError, quoted, report_some
from xlghg.inputs.reading.frame import Frame
from xlghg.inputs.reading.header_row import with_second_line
from xlghg.inputs.reading.headers import Headers, Heading
from xlghg.inputs.reading.numbering import is_either
from xlghg.inputs.reading.recaps import Recaps
from xlghg.inputs.reading.remarks import FOOTNOTE, HEADINGS, Remarks, is_prose
from xlghg.inputs.reading.sections import Section, announced
from xlghg.inputs.reading.totals import TOTALS, Totals, own_total
from xlghg.inputs.schemas import Field

_MARKS = regex(
    r"tot(?:al|aal|\b)|sum(?:\b|me)|gesamt|carried|brought|[bc]/f|balance|of which|average|e\.g\."
)
_FIGURE = regex(r"[-(£€$]*[0-9]")
_IN_WORDS = regex(r"[^\W\d]{4}.*\s[^\W\d]{4}")
_SECTION_LABEL = regex(r"(?:life[- ]?cycle )?module|scope")
_SCALE = regex(
    r"(?:[£€$]|\b(?:GBP|EUR|USD) ?)(?:['’]?000s?|k|m|mn|bn)\b|['’]000s?\b|\b(?:thousand|million)s\b"
    r"|\[(?:thousand|million)\b",
    re.IGNORECASE,
)
_REFERENCE = regex(r"(?:[A-Z]|[A-Z]?[0-9]+)(?:\.[0-9]+)*\.?")
_EMPTY = "Rows with nothing to count"


def keep_data_rows(frame: Frame, headers: Headers, problems: Problems) -> list[Section]:
    """Narrow a frame to its data rows, say what was left out, and return its sections."""
    sorter = _Sorter(frame, headers)
    sorter.look_above_header()
    sorter.sort_rows()
    for position, reason in sorted(sorter.reasons.items()):
        frame.coverage.left_out.setdefault(reason, []).append(int(frame.rows[position]))
    frame.leave_out(list(sorter.reasons))
    alike = defaultdict(list)
    for kind, problem in sorter.found:
        alike[problem.level, kind].append((problem.place, (problem.cause, problem.fix)))
    for (level, _), found in alike.items():
        places, words = zip(*found, strict=True)
        report_some(problems, level, range(len(found)), places.__getitem__, words.__getitem__)
    return sorter.sections


class _Sorter:
    """Sorts a frame's rows into data and the rest, and collects what there is to say of them."""

    def __init__(self, frame: Frame, headers: Headers) -> None:
        self.frame, self.headers, self.schema = frame, headers, headers.schema
        self.fields = {
            at: field
            for at, (field, *_) in frame.headings.items()
            if not headers.is_tentative(field)
        }
        numbers = [at for at, field in self.fields.items() if field.kind == "number"]
        self.numbers = [at for at in numbers if not self._may_number_rows(at)] or numbers
        self.reasons: dict[int, str] = {}
        """Why each row that is not data is left out, by its position."""
        self.sections: list[Section] = []
        self.found: list[tuple[str, Problem]] = []
        """Each problem, after the kind that it is counted with."""
        self._amounts = Amounts(frame, self.schema, self.fields, self.numbers)
        self._remarks: dict[int, tuple[int, str]] = {}
        """The column and text of each cell that stands alone, by row."""
        self._units_row = 0

    def look_above_header(self) -> None:
        for row in range(1, self.frame.header_row):
            filled = self.frame.filled(row)
            is_full = len(filled.keys() & self.fields.keys()) >= min(3, len(self.fields))
            has_number = any(isinstance(filled.get(at), float) for at in self.numbers)
            # A title block has a name before each of its entries: "Year | 2025".
            if is_full and has_number and not self._follows_a_name(filled):
                cause = "The row looks like data, but it is above the header and is not counted."
                place = self.frame.place(min(filled), row)
                self._say("warning", "above", place, cause, "If it is data, move it below.")
            elif scale := _SCALE.search(text := row_text(filled)):
                cause = f"The title says {quoted(scale[0])}, but no number is scaled for that."
                fix = 'If they are scaled, say so in their header, as in "Amount [thousand GBP]".'
                if not any(_SCALE.search(title) for title in self.frame.titles):
                    self._say("warning", "scale", self.frame.place(min(filled), row), cause, fix)
            elif _SECTION_LABEL.match(fold(text)):
                with suppress(CellError):
                    self._add_section(row, min(filled), text)

    def _follows_a_name(self, filled: Filled) -> bool:
        numbers = [at for at, cell in filled.items() if isinstance(cell, float)]
        return all(self.headers.match(filled.get(at - 1, "")) for at in numbers)

    def sort_rows(self) -> None:
        frame, reasons, unusual = self.frame, self.reasons, {}
        for position in self._unusual():
            row = int(frame.rows[position])
            if reason := self._why_apart(row, filled := frame.filled(row)):
                reasons[position] = reason
            else:
                self._take_examples(position, row, filled)
                unusual[position] = filled
        self._amounts.is_data[list(reasons)] = False
        if "x-unique" not in self.schema.spec:
            for position, verdict in Totals(self._amounts, unusual).verdicts().items():
                self._give(range(position, position + 1), verdict)
            totals = [position for position, reason in reasons.items() if reason == TOTALS]
            if totals:
                self._leave_out_footer(max(totals), unusual)
                frame.coverage.own_total = own_total(self._amounts, totals)
        positions = np.searchsorted(frame.rows, list(self._remarks)).tolist()
        remarks = dict(zip(positions, self._remarks.values(), strict=True))
        self.found += [(p.fix, p) for p in Remarks(self._amounts, remarks, reasons).problems()]
        headings = {position: text for position, (_, text) in remarks.items()}
        for block, verdict in Recaps(self._amounts).verdicts(headings):
            self._give(block, verdict)

    def _give(self, block: range, verdict: Verdict) -> None:
        """Carry out a verdict. Of rows that go as a whole, nothing else needs to be said."""
        first, last = (int(self.frame.rows[end]) for end in (block[0], block[-1]))
        if verdict.reason and verdict.reason != TOTALS:
            self.found = [f for f in self.found if not first <= (f[1].place.row or 0) <= last]
        if verdict.reason:
            self.reasons |= dict.fromkeys(block, verdict.reason)
        elif len(block) == 1 and self._amounts.is_confirmed(block[0]):
            return
        place = self.frame.place(verdict.column, first)
        self._say(verdict.level, verdict.fix, place, verdict.cause, verdict.fix)

    def _leave_out_footer(self, last_total: int, unusual: Mapping[int, Filled]) -> None:
        """Below the last total, rows such as "VAT" have only a label and a price."""
        for position in range(last_total + 1, len(self.frame.rows)):
            if position in self.reasons:
                continue
            read = [at for at in unusual.get(position, self.fields) if at in self.fields]
            if len(read) > 1 or not self.fields[read[0]].is_label:
                return
            self._amounts.is_data[position] = False
            cause = "The row follows the total and has no number that is read, so it is left out."
            self._give(range(position, position + 1), Verdict(_EMPTY, read[0], "note", cause))

    def _unusual(self) -> list[int]:
        """Return the rows that may not be data: most rows of a long table need no closer look."""
        frame = self.frame
        names = [at for at, f in self.fields.items() if f.kind == "string" and f.key != "unit"]
        has_number = np.zeros(len(frame.rows), dtype=bool)
        special = {row for row, _ in frame.grid.sums} | {t.bottom for t in frame.grid.tables}
        marked = np.isin(frame.rows, list(special))
        for at in frame.indexes:
            column, texts = frame.column(at), frame.texts(at)
            if at in self.numbers and not has_number.all():
                # A repeated header can start with a digit too, as "25 nm share" does.
                title = frame.titles[at - 1].casefold()
                digits = {t for t in filter(_FIGURE.match, texts) if t.strip().casefold() != title}
                is_number = (type(cell) is float or cell in digits for cell in column)
                has_number |= np.fromiter(is_number, bool, len(column))
            if words := _worth_a_look(texts):
                marked |= np.array([cell in words for cell in column], dtype=bool)
        describing = [
            at
            for at in names
            if at in self._amounts.factors or self.fields[at].key in self.schema.naming
        ]
        has_name = frame.has_entry(describing or names)
        positions: list[int] = np.flatnonzero(~has_number | ~has_name | marked).tolist()
        return positions

    def _say(self, level: Level, kind: str, place: Place, cause: str, fix: str = "") -> None:
        self.found.append((kind, Problem(level, place, cause, fix)))

    def _why_apart(self, row: int, filled: Filled) -> str | None:
        if row == self._units_row or not row_text(filled).strip("-–—_= "):
            return HEADINGS
        if len(filled) == 2 and self._is_numbered(filled):
            filled = {max(filled): filled[max(filled)]}
        at, first = next(iter(filled.items()))
        if isinstance(first, str):
            if is_marked(first):
                self._check_example(row, filled)
                return "Examples"
            is_label = len(filled) == 2 and _SECTION_LABEL.match(fold(first))
            if self._is_header(row, filled):
                return HEADINGS
            if self._picks_a_whole_row(filled):
                return None
            if (len(filled) == 1 or is_label) and self._is_section(row, at, row_text(filled)):
                return HEADINGS
            if len(filled) == 1 and self._is_remark(row, at, text_of(first)):
                self._remarks[row] = at, text_of(first)
                return HEADINGS
        rest = [at for at in filled if not self._may_number_rows(at)]
        if self.fields.keys().isdisjoint(rest):
            cause = "The row has nothing under the headers that are read, so it is left out."
            self._say("note", "outside", self.frame.place(at, row), cause)
            return _EMPTY
        if all(at in self.fields and _is_prefilled(self.fields[at], filled[at]) for at in rest):
            cause = "The row has no name and no number, so it is left out."
            self._say("note", "prefilled", self.frame.place(at, row), cause)
            return _EMPTY
        return None

    def _may_number_rows(self, at: int) -> bool:
        return at == min(self.frame.headings) and is_either(self.frame.titles[at - 1])

    def _is_numbered(self, filled: Filled) -> bool:
        """Whether it is a reference and a text, as the heading "2 | Foundations" in a bill is."""
        reference, text = filled.values()
        is_in_margin = min(filled) < min(self.fields) or self._may_number_rows(min(filled))
        is_reference = bool(_REFERENCE.fullmatch(text_of(reference)))
        return is_in_margin and is_reference and isinstance(text, str)

    def _picks_a_whole_row(self, filled: Filled) -> bool:
        """Whether it has the one choice that a row needs, as "O&M" alone is a row of Design."""
        return any(
            self.schema.required == [field.key]
            and "enum" in field.spec
            and at in filled
            and not (FOOTNOTE.match(text := text_of(filled[at])) or is_prose(text))
            for at, field in self.fields.items()
        )

    def _check_example(self, row: int, filled: Filled) -> None:
        typed = [
            at
            for at, cell in filled.items()
            if at in self.fields and not is_example(self.schema, self.fields[at], cell)
        ]
        if typed or row != self.frame.first_row:
            cause = 'The row starts with "e.g.", so it is taken for an example and not counted.'
            fix = 'If it is your own data, remove the "e.g.".'
            self._say("warning", "example", self.frame.place(min(typed or filled), row), cause, fix)

    def _take_examples(self, position: int, row: int, filled: Filled) -> None:
        """Read what is left of the guide row in a row of data that was typed over it."""
        marked = [at for at in self.fields if is_marked(filled.get(at, ""))]
        if len(marked) == 1 and self.fields[marked[0]].is_label:
            return  # A remark of the user's own.
        for at in marked:
            self.frame.put(position, at, unmarked(text := str(filled[at])))
            cause = f"{quoted(text)} is the template's example, but is counted."
            fix = "Type your own entry, or clear the cell."
            self._say("warning", "left over", self.frame.place(at, row), cause, fix)

    def _is_header(self, row: int, filled: Filled) -> bool:
        frame = self.frame
        headings = self._own(self.headers.match_row(frame.grid.rows[row - 1]))
        if len(headings) * 2 <= len(filled.keys() & self.fields.keys()) or not headings:
            return False
        if any(isinstance(filled.get(at), float) for at in self.numbers):
            return False
        if both := with_second_line(frame.grid, row, self.headers):
            self._units_row, headings = row + 1, self._own(self.headers.match_all(both))
            first = frame.headings
        else:
            # A repeat may go without the units row that the first has.
            first = self._own(self.headers.match_all(frame.grid.rows[frame.header_row - 1]))
        columns = headings.keys() | (first.keys() & filled.keys())
        if differing := [n for n in columns if _sense(headings.get(n)) != _sense(first.get(n))]:
            self._say(
                "error",
                "header",
                frame.place(min(differing), row),
                f"A second header starts here, unlike the one in row {frame.header_row}.",
                "Give both tables the same columns and units, or move this one to a sheet such "
                f'as "{self.schema.title} - more".',
            )
        return True

    def _own(self, headings: Mapping[int, Heading]) -> dict[int, Heading]:
        others = self.frame.beside | self.frame.disowned
        return {at: heading for at, heading in headings.items() if at not in others}

    def _is_section(self, row: int, at: int, text: str) -> bool:
        try:
            return self._add_section(row, at, text)
        except CellError as error:
            self._say("error", "section", self.frame.place(at, row), error.cause, error.fix)
            return True

    def _add_section(self, row: int, at: int, text: str) -> bool:
        if found := announced(self.schema, text):
            field, value = found
            self.sections.append(Section(row, at, field, value))
            cause = f"Rows below with no {field.title} of their own take {value}."
            self._say("note", "section", self.frame.place(at, row), cause)
        return bool(found)

    def _is_remark(self, row: int, at: int, text: str) -> bool:
        """Whether a lone cell is a heading or a footnote, rather than a row left unfinished."""
        field = self.fields.get(at)
        if not field or field.is_label or (row, at) in self._merged_across:
            return True
        if field.kind != "string":
            return bool(_IN_WORDS.search(text) or FOOTNOTE.match(text) or is_prose(text))
        is_a_whole_row = self.schema.required == [field.key]
        return bool(FOOTNOTE.match(text) or (is_prose(text) and not is_a_whole_row))

    @cached_property
    def _merged_across(self) -> set[tuple[int, int]]:
        return {(top, left) for top, left, _, right in self.frame.grid.merged if right > left}


def _worth_a_look(texts: set[str]) -> set[str]:
    """Return the texts that could mark a total or an example. Most columns have none."""
    if not _MARKS.search(" ".join(texts).casefold()):
        return set()
    return {text for text in texts if _MARKS.search(text.casefold())}


def _is_prefilled(field: Field, cell: Value) -> bool:
    """Whether an entry is of the kind that people copy down into rows not yet used."""
    is_choice = field.kind == "boolean" or field.key == "unit" or "enum" in field.spec
    return is_choice and isinstance(cell, str | bool)


def _sense(heading: Heading | None) -> tuple[str, str] | None:
    return heading and (heading.field.key, fold(heading.unit or heading.field.unit or ""))
