"""What the study says of itself, in the assessor's own words, and the review of it."""

import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

from xlghg.common.names import closest, fold
from xlghg.common.problems import listed
from xlghg.inputs.methods import Method
from xlghg.model.project import Project

GOAL, ASSUMPTIONS, FURTHER = "Goal and scope", "Assumptions and limitations", "Further statements"


class Prompt(NamedTuple):
    """A topic of the Study sheet, as `topics.toml` describes it."""

    text: str
    offered_to: str
    section: str


@cache
def prompts() -> dict[str, Prompt]:
    """Return each topic, in the order that a report covers them."""
    found = tomllib.loads(Path(__file__).with_name("topics.toml").read_text("utf-8"))
    return {
        topic: Prompt(entry["prompt"], entry["for"], entry.get("section", FURTHER))
        for topic, entry in found.items()
    }


def topics(section: str | None = None) -> list[str]:
    return [topic for topic, prompt in prompts().items() if section in (None, prompt.section)]


def offered(method: Method) -> list[str]:
    """Return the topics that the documents of a method may ask for."""
    has = {"all": True, "projects": not method.yearly, "study": "study" in method.reports}
    return [topic for topic, prompt in prompts().items() if has[prompt.offered_to]]


class Statement(NamedTuple):
    section: str
    topic: str
    text: str


class Recommendation(NamedTuple):
    """One row of the review panel's sheet."""

    reviewer: str
    role: str
    independent: bool
    text: str | None
    response: str | None


def statements(project: Project) -> list[Statement]:
    """Return them in the report's order, with the user's own topics last."""
    known = {fold(topic): (prompt.section, topic) for topic, prompt in prompts().items()}
    found = []
    for row in project.each("study"):
        if row.has("topic") and row.has("statement"):
            topic = row.get("topic")
            if fold(topic) not in known and (near := closest(topic, topics(), limit=1)):
                cause = f'"{topic}" is shown as a topic of your own.'
                row.report("note", "topic", cause, f"Did you mean {listed(near)}?")
            section, topic = known.get(fold(topic), (FURTHER, topic))
            found.append(Statement(section, topic, row.get("statement")))
    order = {topic: position for position, topic in enumerate(topics())}
    return sorted(found, key=lambda statement: order.get(statement.topic, len(order)))


def recommendations(project: Project) -> list[Recommendation]:
    return [
        Recommendation(
            row.get("reviewer"),
            row.get("role") or "member",
            row.get("independent"),
            row.get("recommendation"),
            row.get("response"),
        )
        for row in project.each_valid("review")
    ]
