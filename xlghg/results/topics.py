"""The results document: its figures, its topics in order, and how to ask for any of them.

To add a topic, write a function that returns a `Topic`, or None for a workbook that does not call
for it, and list it in `TOPICS`. It then has a sheet, and a report can ask for it by its key.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property

from xlghg.analysis.assessment import Assessment
from xlghg.analysis.scenarios.designs import BASE_CASE, WORST_BUILDABLE
from xlghg.results.air import air_by_year_topic, air_topic
from xlghg.results.annual_return import return_topic
from xlghg.results.annual_yield import yield_topic
from xlghg.results.breakdowns import breakdowns_topic
from xlghg.results.checks import checks_topic
from xlghg.results.document import Figure, Part, Topic
from xlghg.results.figures import Figures, Keyed, worst_case
from xlghg.results.land import land_topic
from xlghg.results.mitigation import mitigation_topic
from xlghg.results.payback import payback_topic
from xlghg.results.phases import Phase, phases, phases_topic
from xlghg.results.scenarios import case_shown, scenarios_topic
from xlghg.results.scopes import scopes_topic
from xlghg.results.sensitivity import sensitivity_topic
from xlghg.results.spend import spend_topic
from xlghg.results.study import checklist_topic, study_topic
from xlghg.results.summary import summary_topic
from xlghg.results.trend import trend_topic
from xlghg.results.uncertainty import uncertainty_topic
from xlghg.results.years import years_topic

TOPICS: dict[str, Callable[[Assessment], Topic | None]] = {
    "summary": summary_topic,
    "checks": checks_topic,
    "return": return_topic,
    "breakdowns": breakdowns_topic,
    "scopes": scopes_topic,
    "trend": trend_topic,
    "land": land_topic,
    "spend": spend_topic,
    "years": years_topic,
    "payback": payback_topic,
    "yield": yield_topic,
    "air": air_topic,
    "air by year": air_by_year_topic,
    "study": study_topic,
    "checklist": checklist_topic,
    "scenarios": scenarios_topic,
    "mitigation": mitigation_topic,
    "uncertainty": uncertainty_topic,
    "sensitivity": sensitivity_topic,
}
"""In the order of the sheets. Stored workbooks know their sheets by these keys."""
_ON_REQUEST: dict[str, Callable[[Assessment], Topic | None]] = {"phases": phases_topic}
"""These have no sheet, and are only in a document that asks for them."""
_OF_EVERY_CASE = ("checks", "scenarios")


class Document:
    """The results. Each is built when it is asked for. With errors, only "checks" is."""

    def __init__(self, assessment: Assessment) -> None:
        self._assessment = assessment
        self._built: dict[str, Topic | None] = {}
        self.problems = assessment.problems
        self.figures = Figures(assessment.case)
        """Those of the case that is reported."""
        self.scenarios = {
            name: Figures(case)
            for name, case in assessment.scenarios.items()
            if not name == assessment.case.name == BASE_CASE
        }
        """Those of every case, but for the base case where that is the one reported."""
        self.case_shown = case_shown(assessment)
        """The sentence that says which case the results are for; empty if there is only one."""

    @property
    def headlines(self) -> dict[str, Figure]:
        return self.figures.headlines

    @cached_property
    def phases(self) -> list[Phase]:
        return phases(self._assessment.case)

    def keyed(self) -> Keyed:
        """Return every figure of every case."""
        found, scenarios = self.figures.keyed(), dict(self.scenarios)
        if not scenarios:
            return found
        found["reported_case"] = self.figures.name
        if envelope := self._assessment.envelope:
            found["worst_case"] = worst_case(envelope)
            if self.figures.name != WORST_BUILDABLE:
                del scenarios[WORST_BUILDABLE]
        return found | {"scenarios": {name: each.keyed() for name, each in scenarios.items()}}

    def topic(self, key: str) -> Topic | None:
        """Return None if the workbook does not call for it. An unknown key raises KeyError."""
        if key not in self._built:
            topic = (TOPICS | _ON_REQUEST)[key](self._assessment)
            if topic and key not in _OF_EVERY_CASE:
                topic = replace(topic, hint=f"{self.case_shown} {topic.hint}".strip())
            self._built[key] = topic
        return self._built[key]

    def topics(self) -> Iterator[tuple[str, Topic]]:
        return ((key, topic) for key in TOPICS if (topic := self.topic(key)))

    def __getitem__(self, key: str) -> Part:
        """Return a part by a key such as "payback.timeline". One that is absent raises KeyError."""
        of_topic, _, of_part = key.partition(".")
        if topic := self.topic(of_topic):
            return topic[of_part]
        raise KeyError(key)
