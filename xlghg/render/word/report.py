"""A draft together with the assessment that it is about."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from xlghg.analysis.study.statements import prompts, statements
from xlghg.common.names import fold
from xlghg.expression import Expr
from xlghg.inputs.table import Table as InputTable
from xlghg.model.lines import Lines
from xlghg.render.word.disclosure import Disclosure, reached
from xlghg.render.word.draft import Draft, Table, Text
from xlghg.render.word.parts import blocks_of, missing_from
from xlghg.render.word.references import References
from xlghg.results.formats import displayed
from xlghg.results.headlines import drawn, tonnes_format
from xlghg.results.topics import Document

MOST_ROWS = 70
"""A table longer than this is cut short, and says so."""
_FROM_THE_LEDGER = ("summary", "breakdowns", "phases")
"""These topics take every label from the ledger, which is already anonymous."""
_FOR_THE_WORKBOOK = (("breakdowns", "by_sheet"), ("breakdowns", "by_sheet_chart"))
"""Which tab a line was typed on is nothing to a reader."""


class Report(Draft):
    def __init__(self, title: str, disclosure: Disclosure) -> None:
        super().__init__()
        self.title, self.references = title, References()
        self._placed = set(_FOR_THE_WORKBOOK)
        self.disclosure, self.assessment = disclosure, disclosure.assessment
        self.case = self.assessment.case
        self.project, self.ledger = self.case.project, self.case.ledger
        self.name: str = self.project.settings.get("name") or ""
        self.total = float(self.case.totals.total)
        self.document = Document(self.assessment)
        self.statements = statements(self.project)
        """What the assessor has written on the Study sheet."""

    @property
    def year(self) -> str:
        """The year that is reported, as the workbook labels it. A whole life has none."""
        year = self.case.totals.year
        return self.project.calendar.years.label(year) if year else ""

    @property
    def boundary_tag(self) -> str:
        """The ledger's column by which the method sets out its boundary."""
        return "scope" if self.project.method.needs_scope else "stage"

    @cached_property
    def lines(self) -> list[Lines]:
        """The ledger's lines that may be shown, of the year that is reported."""
        years = self.case.totals.period.get("year")
        return [x for x in self.disclosure.blocks if years is None or x.rows.get("year") in years]

    @cached_property
    def nodes(self) -> list[Expr]:
        """All that those lines and the headline figures are worked out from."""
        return reached(self.lines, drawn(self.case))

    def lines_of(self, table: InputTable) -> list[Lines]:
        """Return the lines of one table. One file may give several, each of its own kind."""
        key = table.sheet, table.schema.key
        return [x for x in self.lines if (x.rows.table.sheet, x.rows.table.schema.key) == key]

    def in_period(self, table: InputTable) -> NDArray[np.bool_]:
        return self.project.calendar.rows_in(table, self.case.totals.year)

    def tonnes(self, amount: float) -> str:
        return displayed(amount, tonnes_format(self.case))

    def has(self, key: str) -> bool:
        """Whether the results have a topic, or a part such as "payback.budgets"."""
        of_topic, _, of_part = key.partition(".")
        topic = self.document.topic(of_topic)
        return bool(topic and (not of_part or any(part.key == of_part for part in topic.parts)))

    def put(self, key: str, *, screened: bool = True) -> None:
        """Add a topic of the results, such as "payback", or one part, such as "payback.timeline".

        A key that the results do not have raises KeyError. A part is added once, however often it
        is asked for. Unless it is `screened`, it is not searched for confidential words.
        """
        of_topic, _, of_part = key.partition(".")
        if not (topic := self.document.topic(of_topic)):
            raise KeyError(key)

        def is_secret(content: str | Expr) -> bool:
            return (screened or isinstance(content, Expr)) and self.disclosure.is_secret(content)

        wanted = [topic[of_part]] if of_part else topic.on("paper")
        parts = [part for part in wanted if (of_topic, part.key) not in self._placed]
        self._placed.update((of_topic, part.key) for part in parts)
        for block in blocks_of(parts, topic.title, is_secret):
            if isinstance(block, Table) and len(block.rows) > MOST_ROWS:
                last = block.rows[-1:] if block.has_total else []
                self.blocks.append(replace(block, rows=[*block.rows[: MOST_ROWS - 1], *last]))
                self.note(f"The table is cut short. The workbook has it whole, on {topic.name}.")
            elif isinstance(block, Text):
                self.add(block.kind, self.references.marked(block.words))
            else:
                self.blocks.append(block)
        for gap in missing_from(parts):
            self.missing("The table above needs it.", gap.place)

    def show(self, *sentences: str, keys: Iterable[str], annex: str = "") -> None:
        """Add some topics or parts, under a paragraph that refers to them as `introducing` does.

        A part that this workbook does not call for is passed over.
        """
        with self.introducing(*sentences, annex=annex):
            for key in filter(self.has, keys):
                self.put(key, screened=key.partition(".")[0] not in _FROM_THE_LEDGER)

    def remark(self, key: str) -> str:
        """Return what a topic says of itself."""
        topic = self.document.topic(key)
        return topic.remark if topic and not self.disclosure.is_secret(topic.remark) else ""

    def show_topic(self, key: str, *sentences: str) -> None:
        """Add a topic as `show` does, with what it says of itself before the sentences."""
        self.show(self.remark(key), *sentences, keys=[key])

    def sections(self, *keys: str) -> None:
        """Add each of some topics that the workbook calls for, as a section under its own title."""
        for key in keys:
            if topic := self.document.topic(key):
                self.section(topic.title)
                self.show_topic(key, "The figures are in {}.")

    def unplaced(self) -> list[str]:
        """Return the topics that have something for paper, and of which nothing has been added."""
        started = {key for key, _ in self._placed}
        return [k for k, topic in self.document.topics() if k not in started and topic.on("paper")]

    def statement(self, topic: str) -> list[str]:
        """Return the paragraphs that the assessor has written on a topic of the Study sheet."""
        texts = [found.text for found in self.statements if fold(found.topic) == fold(topic)]
        lines = (line.strip() for text in texts for line in text.splitlines())
        return [self.disclosure.masked(line) for line in lines if line]

    def stated(self, topic: str, *, needed: bool = True, lead: str = "") -> None:
        """Add the assessor's own words on a topic. If they are needed and absent, mark the gap."""
        for number, paragraph in enumerate(paragraphs := self.statement(topic)):
            self.say("" if number else lead, paragraph)
        if needed and not paragraphs:
            self.missing(prompts()[topic].text, f'"{topic}" on the Study sheet')

    def cite(self, source: str | None, licence: str = "") -> str:
        return self.references.cite(self.disclosure.masked(source), licence)
