"""Total and subtotal rows, which would count everything twice.

A formula that adds up the column settles it. Failing that, a row's word "total" must be borne
out by its numbers, or by the gaps in it, since a supplier can be called Total too.
"""

from bisect import bisect, insort
from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from xlghg.common.names import fold
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.amounts import Amounts, Filled, Numbers, Verdict, agree
from xlghg.inputs.reading.cells import text_of
from xlghg.inputs.reading.findings import quoted, row_list

TOTALS = "Totals and subtotals"
_TOTAL = r"(?:(?:grand|overall|sub)[- ]?)?totals?"
_CARRIED = (
    r"(?:totals? |balance )?(?:carried|brought) (?:forward|to (?:summary|collection))"
    r"|(?:balance )?[bc]/f(?:wd)?|(?:opening|closing) balance"
)
_ALSO = r"sum|(?:sub[- ]?)?tot(?:\.|ale|aal)?|gesamt|(?:zwischen)?summe"
_ONLY_TOTAL = regex(rf"(?:{_TOTAL}|{_CARRIED}|{_ALSO})(?:\(.*\))?[:*]*")
_TOTAL_OF = regex(rf"{_TOTAL}\b.*|.*\b{_TOTAL}\)?[:*]*")
_MAY_BE_A_NAME = regex(r"total(?:[ -](?!(?:for|of|to|carried|brought)\b)(.+))?")
_FROM_OTHERS = regex(r"\W*of which\b.*|average:?")
_COMPANY = regex(r".*\b(?:ltd|limited|plc|llp|llc|inc|gmbh|sa|se|bv|co)\b")
_WORD = regex(r"[^\W\d]+")
_SUMMED = {
    *("all", "annual", "consumption", "cost", "energy", "ex", "excl", "inc", "incl", "mass"),
    *("sites", "spend", "tonnage", "tonnes", "usage", "use", "used", "vat", "weight", "year"),
}
"""What a total may be said to be of, on any sheet."""
_BREAKS_TRIED = 20
_IS_A_TOTAL = "The row is a total of others, and left out."


class Totals:
    """Judges the `unusual` rows from the top down, so that no total takes in a subtotal."""

    def __init__(self, amounts: Amounts, unusual: Mapping[int, Filled]) -> None:
        self._amounts, self._frame, self._unusual = amounts, amounts.frame, unusual
        self._schema = schema = amounts.schema
        self._breaks: list[int] = np.flatnonzero(~amounts.is_data).tolist()
        """The rows that are not data, where a subtotal may start."""
        naming = (*schema.spec.get("x-describe", ()), *schema.required)
        self._naming = set(amounts.factors) | {
            at
            for at, field in amounts.fields.items()
            if field.key in naming and field.kind == "string" and field.key != "unit"
        }
        self._labels = {at: found for at, row in unusual.items() if (found := self._label(row))}
        self._summed = 0

    def verdicts(self) -> dict[int, Verdict]:
        """Return what there is to say of each row that is, or resembles, a total."""
        found = {}
        for judge in (self._by_formula, self._by_entries):
            for position, filled in self._unusual.items():
                if position not in found and (verdict := judge(position, filled)):
                    found[position] = verdict
                    if verdict.reason:
                        self._amounts.is_data[position] = False
                        insort(self._breaks, position)
        return found

    def _by_formula(self, position: int, filled: Filled) -> Verdict | None:
        frame, amounts = self._frame, self._amounts
        row, table = int(frame.rows[position]), frame.excel_table
        if table and table.has_totals and row == table.bottom:
            return Verdict(TOTALS, min(filled), "note", "The table's totals row is left out.")
        sums = {at: frame.grid.sums.get((row, at), ()) for at in amounts.columns if at in filled}
        spans = [frame.between(*ends) for own in sums.values() for ends in own]
        spans = [span for span in spans if span.start < span.stop]
        if not spans:
            return None
        at = next(at for at, own in sums.items() if own)
        rows = row_list([end for own in sums[at] for end in range(own[0], own[1] + 1)][:10_000])
        adds_up = f"The cell adds up {rows}"
        if position not in self._labels and self._is_named(filled):
            if not all(sums.values()):
                cause = f"{adds_up}, but its row has other numbers too, and is counted."
                return amounts.doubt(at, cause)
            # Cell by cell is also how a new quantity is worked out from others.
            if spans[1:] and all(s.stop - s.start == 1 and amounts.is_data[s.start] for s in spans):
                cause = f"{adds_up}, so its row may be their total. It is counted as well."
                return amounts.doubt(at, cause)
        at_label, label = self._labels.get(position, (0, ""))
        if self._is_named(filled, but=at_label) or not _ONLY_TOTAL.fullmatch(fold(label)):
            frame.coverage.sums += [(row, at) for at, own in sums.items() if own]
        for column in amounts.factors if position not in self._labels else ():
            names = (name for span in spans for name in frame.column(column)[span])
            if column in filled and filled[column] not in names:
                return Verdict(
                    TOTALS,
                    at,
                    "warning",
                    f"{adds_up}, so its row is left out as a subtotal. But none of them is "
                    f"{quoted(text_of(filled[column]))}, so it may be data.",
                    "To have it counted, put *1 after the formula. If it is a subtotal, clear "
                    f"its {amounts.fields[column].title}.",
                )
        return Verdict(TOTALS, at, "note", f"{adds_up}, so its row is left out.")

    def _by_entries(self, position: int, filled: Filled) -> Verdict | None:
        amounts = self._amounts
        for at in self._naming & filled.keys() if amounts.main else ():
            if _FROM_OTHERS.fullmatch(fold(text := text_of(filled[at]))):
                cause = f"{quoted(text)} reads as if it came from other rows, but is counted too."
                return amounts.doubt(at, cause)
        judge = self._labelled if position in self._labels else self._unlabelled
        return judge(position, filled)

    def _labelled(self, position: int, filled: Filled) -> Verdict | None:
        amounts, (at, label) = self._amounts, self._labels[position]
        is_named, is_plain = self._is_named(filled, but=at), _ONLY_TOTAL.fullmatch(fold(label))
        says_more, is_company = is_named or not is_plain, _COMPANY.match(fold(label))
        doubt = amounts.doubt(at, f"{quoted(label)} reads like a total, but the row is counted.")
        if filled.keys() & amounts.fields.keys() <= {at}:
            return Verdict(TOTALS, at, "note", "The row totals columns that are not read.")
        if fold(label) in self._names and says_more:
            return doubt if is_plain else None
        summed = self._rows_summed(position, in_every_column=says_more)
        if says_more and not is_company:
            self._frame.coverage.deciding.update(amounts.columns)
        if self._may_be_a_name(position, label, is_named):
            if is_company:
                cause = f"The row is the sum of those above, but is counted as {quoted(label)}."
                return amounts.doubt(at, cause) if summed > 1 else None
            if summed < 2:
                summed = 0
            elif not is_plain:
                cause = f"The row is the sum of others, so it is left out, but {quoted(label)} "
                fix = "If it is data, put another word first. If not, call it Subtotal."
                return Verdict(TOTALS, at, "warning", f"{cause}may be a name.", fix)
        if summed == len(self._labels) == 1 and not (is_plain or amounts.has_gaps(position)):
            cause = f"{quoted(label)} is left out as the total of one row, but it may be a name."
            return Verdict(TOTALS, at, "warning", cause, "If it is data, put another word first.")
        if summed:
            return Verdict(TOTALS, at, "note", _IS_A_TOTAL)
        if not says_more:
            cause = "The row is left out as a total, though it is not the sum of those above."
            fix = "Check that no row is missing. If it is data, give it another name."
            return Verdict(TOTALS, at, "warning", cause, fix)
        return doubt

    def _unlabelled(self, position: int, filled: Filled) -> Verdict | None:
        amounts, row = self._amounts, int(self._frame.rows[position])
        if self._is_named(filled) or not self._naming or row in self._named_by_merge:
            return None
        summed = self._rows_summed(position, in_every_column=True)
        if summed > 1:
            self._frame.coverage.deciding.update(amounts.columns)
            return Verdict(TOTALS, min(filled), "note", _IS_A_TOTAL)
        needs_name = any(amounts.fields[at].required for at in self._naming)
        if needs_name or not amounts.main or not self._is_rarely_nameless:
            return None
        if summed or amounts.quantities[position] >= self._largest:
            cause = "The row has no name and may be a total, but it is counted."
            return Verdict(None, amounts.main, "warning", cause, "Name it, or call it Total.")
        return None

    def _label(self, filled: Filled) -> tuple[int, str] | None:
        """Return the first cell that calls a row a total."""
        # Outside activity sheets, "Cable total" is a good name for a factor.
        patterns = [_ONLY_TOTAL, _TOTAL_OF] if self._schema.quantity else [_ONLY_TOTAL]
        dated = {at for at, field in self._amounts.fields.items() if field.kind == "date"}
        texts = {
            at: cell
            for at, cell in filled.items()
            if isinstance(cell, str) and (at not in dated or not any(map(str.isdigit, cell)))
        }
        labels = (
            (at, text)
            for at, text in texts.items()
            if at in self._naming or (at == min(texts) and not self._may_say_total(at))
            if any(pattern.fullmatch(fold(text)) for pattern in patterns)
        )
        return next(labels, None)

    def _may_say_total(self, at: int) -> bool:
        """Whether "total" can be an answer in a column, as it is in Basis."""
        field = self._amounts.fields.get(at)
        return field is not None and field.kind == "string" and "default" in field.spec

    def _is_named(self, filled: Filled, but: int = 0) -> bool:
        return any(at in filled for at in self._naming - {but})

    def _may_be_a_name(self, position: int, label: str, is_named: bool) -> bool:
        """Whether "Total Cleaning" is on a full row, and says nothing of the rows around it."""
        rest = _MAY_BE_A_NAME.fullmatch(fold(label))
        if not rest or self._amounts.has_gaps(position):
            return False
        if _COMPANY.match(fold(label)):
            return True
        return not set(_WORD.findall(rest[1])) <= self._other_words if rest[1] else is_named

    @cached_property
    def _other_words(self) -> set[str]:
        """The words of the sheet's name, its headers, and its entries other than such labels."""
        frame, labels = self._frame, {label for _, label in self._labels.values()}
        texts = (text for at in frame.indexes for text in frame.texts(at) - labels)
        return {
            *_WORD.findall(" ".join([*texts, *frame.titles, frame.grid.name]).casefold()),
            *_SUMMED,
        }

    @cached_property
    def _names(self) -> set[str]:
        """The labels that several full rows bear, most of which add up nothing above them."""
        amounts, bearers = self._amounts, defaultdict(list)
        for position, (_, label) in self._labels.items():
            if _MAY_BE_A_NAME.fullmatch(fold(label)):
                bearers[fold(label)].append(position)
        if not amounts.main:
            return set()
        numbers, ends = amounts.quantities, sorted({-1, *self._labels, *self._breaks})
        starts = dict(zip(ends[1:], ends, strict=False))

        def is_data(at: int) -> bool:
            above = numbers[starts[at] + 1 : at].sum()
            return not (amounts.has_gaps(at) or agree(numbers[at], above))

        return {
            label
            for label, positions in bearers.items()
            if len(positions) > 1 and sum(map(is_data, positions)) * 2 > len(positions)
        }

    @cached_property
    def _is_rarely_nameless(self) -> bool:
        return self._amounts.share_filled(*sorted(self._naming)) >= 0.5

    @cached_property
    def _largest(self) -> float:
        return float(self._amounts.quantities[self._amounts.is_data].max())

    @cached_property
    def _named_by_merge(self) -> set[int]:
        merged = (area for area in self._frame.grid.merged if area[1] in self._naming)
        return {row for top, _, bottom, _ in merged for row in range(top + 1, bottom + 1)}

    def _rows_summed(self, position: int, in_every_column: bool) -> int:
        """Return how many rows add up to this one, or 0: those above, those below, or all."""
        running, done, is_data = self._running, self._summed, self._amounts.is_data
        counted = np.where(is_data[done:position, None], self._numbers[done:position], 0.0)
        running[done + 1 : position + 1] = running[done] + counted.cumsum(0)
        self._summed, own = position, self._numbers[position]

        def adds_up(sums: Numbers) -> bool:
            alike = agree(own[:-1], sums[:-1])[own[:-1] != 0]
            return bool(alike.any() and (alike.all() or not in_every_column))

        before = bisect(self._breaks, position)
        recent = self._breaks[max(before - _BREAKS_TRIED, 0) : before]
        starts = [*(row + 1 for row in reversed(recent)), self._after_gap[position], 0]
        candidates = [running[position] - running[start] for start in starts]
        if position in self._labels:
            below = self._unlabelled_running
            stop = self._label_rows[bisect(self._label_rows, position)]
            candidates += [below[stop] - below[position], below[-1]]
        return next((round(sums[-1]) for sums in candidates if adds_up(sums)), 0)

    @cached_property
    def _numbers(self) -> Numbers:
        """The rows' numbers, and then a column of ones, whose sums count the rows."""
        columns = [*map(self._amounts.of, self._amounts.columns), np.ones(len(self._frame.rows))]
        return np.column_stack(columns)

    @cached_property
    def _running(self) -> Numbers:
        rows, columns = self._numbers.shape
        return np.zeros((rows + 1, columns))

    @cached_property
    def _label_rows(self) -> list[int]:
        return [*sorted(self._labels), len(self._frame.rows)]

    @cached_property
    def _unlabelled_running(self) -> Numbers:
        counted = self._numbers * self._amounts.is_data[:, None]
        counted[list(self._labels)] = 0
        return np.vstack([np.zeros(counted.shape[1]), counted.cumsum(0)])

    @cached_property
    def _after_gap(self) -> list[int]:
        """For each row, where the rows start that follow the last empty one above its neighbour."""
        rows = self._frame.rows
        starts = np.where(np.diff(rows, prepend=0) > 1, np.arange(len(rows)), 0)
        return [0, *np.maximum.accumulate(starts).tolist()]


def own_total(amounts: Amounts, totals: list[int]) -> tuple[int, float] | None:
    """Return the row and value of the largest of these totals, unless they are only subtotals.

    A formula's rows are added up afresh, since its saved value may be missing, or be of the rows
    that a filter left. Several sums of the very same rows are each of a part, as SUMIF's are.
    """
    if not amounts.main:
        return None
    frame, numbers = amounts.frame, amounts.quantities.copy()
    ranges = {
        at: tuple(frame.grid.sums.get((int(frame.rows[at]), amounts.main), ()))
        for at in sorted(totals)
    }
    alike = Counter(ranges.values())
    for position, own in ranges.items():
        spans = [frame.between(*ends) for ends in own]
        if spans and alike[own] == 1:
            of_data = sum(numbers[span][amounts.is_data[span]].sum() for span in spans)
            numbers[position] = of_data or sum(numbers[span].sum() for span in spans)
    best = max(reversed(ranges), key=lambda position: abs(numbers[position]))
    whole = numbers[amounts.is_data].sum()
    are_parts = len(totals) > 1 and agree(numbers[totals].sum(), whole)
    if not numbers[best] or (are_parts and not agree(numbers[best], whole)):
        return None
    return int(frame.rows[best]), float(numbers[best])
