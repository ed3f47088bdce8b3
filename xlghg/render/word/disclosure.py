"""What a document may show of a workbook that has confidential rows.

A row is hidden if it is marked, or names or reads one that is: its emissions beside its other
inputs would give the secret away. So is a factor, type or parameter that only hidden rows use.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from xlghg.analysis.assessment import Assessment, Case, analyse
from xlghg.analysis.totals import NOT_GIVEN
from xlghg.common.names import fold
from xlghg.common.problems import Place
from xlghg.expression import Cells, Expr, Input, Named
from xlghg.expression.nodes import Total, inputs, walk
from xlghg.inputs.schemas import schemas
from xlghg.inputs.table import Column, Table
from xlghg.model.ledger import TRUE_FACTOR, TRUE_SITE, Ledger
from xlghg.model.lines import WITHHELD, Lines
from xlghg.model.modules import STAGES
from xlghg.render.word.phrases import Phrases
from xlghg.results.headlines import drawn

CONFIDENTIAL = "Confidential"
_DESCRIBING = ("description", "type", "factor", "named_factor", "declared_by", "source", "notes")
_GROUPING = ("component", "area", "site", "department", "step", "heading")
"""A hidden line keeps a label of these kinds if some open line has it too."""
_FREE_TEXT = ("source", "notes", "reason", "statement", "recommendation", "response")
_POINTERS = (
    *(("scenarios", "change"), ("scenarios", "value"), ("data_review", "factors")),
    *(("mitigation", "measure"), ("mitigation", "applies_to"), ("mitigation", "only_in")),
    *(("pathways", "factor"), ("study", "topic"), ("sites", "site")),
)
"""Columns that name other rows without making their names public."""
_CELL = re.compile(r"(.+)![A-Z]{1,3}(\d+)")

RowsBySheet = defaultdict[str, set[int]]


class Disclosure:
    """Decides which rows and words a document hides. Only a `public` one hides any."""

    def __init__(self, assessment: Assessment, *, public: bool) -> None:
        case = assessment.case
        self._tables, self._blocks = case.project.tables, case.ledger.blocks
        self._hidden: RowsBySheet = defaultdict(set)
        self._phrases = Phrases([])
        if public:
            self._hide_marked([*self._tables, *case.project.company_factors])
            self._hide_readers()
        self.blocks = [lines for lines in self._blocks if not self._is_hidden(lines)]
        """The ledger's lines that may be shown one by one."""
        self._nodes = reached(self.blocks, drawn(case))
        self.unmasked = case
        """For findings that name nothing of the user's."""
        self.assessment = assessment
        """With the hidden rows made anonymous."""
        if self.hides_any:
            self._hide_their_own_data()
            self.assessment = self._anonymous(assessment)

    @property
    def hides_any(self) -> bool:
        return any(self._hidden.values())

    def hides(self, place: Place | None) -> bool:
        return bool(place and place.sheet and place.row in self._hidden[place.sheet])

    def shown(self, table: Table) -> NDArray[np.bool_]:
        return ~np.isin(table.rows, list(self._hidden[table.sheet]))

    def is_secret(self, content: str | Expr) -> bool:
        """Whether some text has a hidden row's address or words, or a figure rests right on one."""
        if isinstance(content, str):
            cell = _CELL.fullmatch(content)
            place = Place(cell[1], int(cell[2])) if cell else None
            return self.hides(place) or self._phrases.occur_in(content)
        if not self.hides_any or isinstance(content, Total):
            return False
        # A figure that is worked out from other named figures is an aggregate.
        steps = (part for part in content.operands if not isinstance(part, Named))
        return self._reads_hidden([content]) or any(map(self.is_secret, steps))

    def masked(self, text: str | None) -> str:
        """Return a user's remark without the words that only hidden rows have."""
        return self._phrases.replaced(text or "", "[withheld]")

    def _hide_marked(self, tables: Sequence[Table]) -> None:
        """Hide the rows that are marked confidential, and those that name one of them."""
        names: set[str] = set()
        for table in tables:
            if column := table.columns.get("confidential"):
                marked = column.values.astype(bool)
                if "name" in table.columns:
                    names.update(map(fold, filter(None, table.columns["name"].values[marked])))
                if any(table is own for own in self._tables):
                    self._hidden[table.sheet].update(table.rows[marked].tolist())
        for table in self._tables if names else ():
            for column in table.columns.values() if "confidential" in table.schema.fields else ():
                naming = None if column.field.spec.get("x-label") else _texts(column)
                for texts in (naming, column.parameters):
                    if texts is not None:
                        found = [bool(text) and fold(text) in names for text in texts.tolist()]
                        self._hidden[table.sheet].update(table.rows[found].tolist())

    def _hide_readers(self) -> None:
        """Hide the rows whose equations read a hidden row."""
        blocks = self._blocks if self.hides_any else ()
        readers = [lines for lines in blocks if self._reads_hidden(reached([lines]))]
        for lines in readers:
            self._hidden[lines.rows.table.sheet].update(_row_numbers(lines))

    def _reads_hidden(self, nodes: Iterable[Expr]) -> bool:
        read = rows_read(nodes).items()
        return any(not self._hidden[sheet].isdisjoint(rows) for sheet, rows in read)

    def _is_hidden(self, lines: Lines) -> bool:
        return not self._hidden[lines.rows.table.sheet].isdisjoint(_row_numbers(lines))

    def _hide_their_own_data(self) -> None:
        """Hide the rows that only hidden rows read, and collect the words that only they have."""
        hidden = [lines for lines in self._blocks if self._is_hidden(lines)]
        nodes, read_openly = reached(hidden), rows_read(self._nodes)
        settings = {table.sheet for table in self._tables if table.schema.key == "project"}
        for sheet, rows in rows_read(nodes).items():
            if sheet not in settings:
                self._hidden[sheet] |= rows - read_openly[sheet]
        known = [*_our_own_words(), *(table.sheet for table in self._tables)]
        known += [*_cited_names(self._nodes, self.blocks), *self._words(shown=True, free=False)]
        names = Phrases([*_cited_names(nodes, hidden), *self._words(shown=False, free=False)])
        remarks = Phrases(self._words(shown=False, free=True))
        self._phrases = (names | remarks.without(self._words(shown=True, free=True))).without(known)

    def _words(self, *, shown: bool, free: bool) -> Iterator[str]:
        """Yield the free text, or else the names, of the rows that are shown or of the others."""
        for table in self._tables:
            chosen = self.shown(table) == shown
            for key, column in table.columns.items():
                points_elsewhere = shown and (table.schema.key, key) in _POINTERS
                texts = _texts(column)
                if texts is not None and (key in _FREE_TEXT) == free and not points_elsewhere:
                    yield from filter(None, dict.fromkeys(texts[chosen].tolist()))

    def _anonymous(self, assessment: Assessment) -> Assessment:
        base, ledger = assessment.case, self._anonymous_ledger(assessment.case.ledger)
        case = self._without_baselines(analyse(base.project, ledger))
        case.name, case.uncertainty, case.mitigation = base.name, base.uncertainty, base.mitigation
        case.build = base.build
        if found := base.sensitivity:
            cited = {node.label for node in self._nodes if isinstance(node, Input)}
            # A factor's significance is its rows' share of the total, the hidden ones included.
            rates = (r for x in self._blocks if self._is_hidden(x) for r in x.rates)
            shared = {node.label for node in inputs([rate.value for rate in rates])}
            influences = [
                entry
                for entry in found.influences
                if (not self.hides(entry.place) if entry.place else entry.label in cited)
                and entry.label not in shared
            ]
            case.sensitivity = replace(found, influences=influences)
        scenarios = {n: self._without_baselines(c) for n, c in assessment.scenarios.items()}
        # Set beside the open rows' materials, these would give the hidden rows' away.
        envelope = assessment.envelope and replace(assessment.envelope, materials=[])
        return replace(assessment, case=case, scenarios=scenarios, envelope=envelope)

    def _without_baselines(self, case: Case) -> Case:
        rows = case.project.by_name("baselines")
        hidden = {name for name in rows if any(self.hides(row.place("name")) for row in rows[name])}
        return replace(case, paybacks=[p for p in case.paybacks if fold(p.name) not in hidden])

    def _anonymous_ledger(self, ledger: Ledger) -> Ledger:
        """Return the same amounts, with the hidden lines' labels replaced."""
        hidden = np.array([self._is_hidden(lines) for lines in ledger.blocks], dtype=bool)
        labels = {}
        for tag in (*_DESCRIBING, *_GROUPING):
            codes, values = ledger.codes(tag)
            is_open = np.isin(np.arange(len(values)), codes[~hidden[ledger.block]])
            is_open &= tag in _GROUPING
            spelt = [v if v is None or is_open[n] else CONFIDENTIAL for n, v in enumerate(values)]
            labels[tag] = np.array(spelt, dtype=object)[codes]
        order = np.lexsort((ledger.offset, ledger.block))
        places = np.split(order, np.cumsum([len(lines.rows) for lines in ledger.blocks]))
        blocks = list(ledger.blocks)
        for n in np.flatnonzero(hidden).tolist():
            tags = {tag: column[places[n]] for tag, column in labels.items()}
            blocks[n] = replace(blocks[n], tags={**blocks[n].tags, **tags, WITHHELD: True})
        calculated = len(ledger.calculated)
        anonymous = Ledger(blocks[:calculated]).with_allowances(blocks[calculated:])
        for tag in (TRUE_SITE, TRUE_FACTOR):
            anonymous.add_column(tag, ledger[tag])
        return anonymous


def rows_read(nodes: Iterable[Expr]) -> RowsBySheet:
    found: RowsBySheet = defaultdict(set)
    for node in nodes:
        if isinstance(node, Input) and isinstance(node.origin, Cells):
            found[node.origin.sheet].update(node.origin.rows.tolist())
    return found


def reached(blocks: Iterable[Lines], figures: Iterable[Expr] = ()) -> list[Expr]:
    """Return what some lines and figures read, without looking into the totals among it."""
    roots = [
        root
        for lines in blocks
        for root in (lines.amount, *(lines.zones or ()), *(rate.value for rate in lines.rates))
    ]
    return walk([*roots, *figures], stop=Total)


def _row_numbers(lines: Lines) -> list[int]:
    numbers: list[int] = lines.rows.table.rows[lines.rows.positions].tolist()
    return numbers


def _texts(column: Column) -> NDArray[np.object_] | None:
    """Return a column's values, if they are the user's own words."""
    field = column.field
    own = field.kind == "string" and field.key != "unit" and not {"enum", "format"} & {*field.spec}
    return column.values if own else None


def _our_own_words() -> Iterator[str]:
    """Yield text whose phrases, such as "whole life", are too common to be anybody's secret."""
    yield from (*STAGES.values(), NOT_GIVEN)
    for schema in schemas().values():
        for field in schema.fields.values():
            yield from (field.title, field.spec.get("description", ""))


def _cited_names(nodes: Iterable[Expr], blocks: Iterable[Lines]) -> Iterator[str]:
    for node in nodes:
        if isinstance(node, Input) and not isinstance(node.origin, Cells):
            yield node.label
    yield from (rate.factor.name for lines in blocks for rate in lines.rates)
