"""What the commands have in common: their options, and how they show a result."""

import json
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from xlghg.common.problems import LEVELS, Problem

if TYPE_CHECKING:
    from xlghg.analysis.assessment import Assessment
    from xlghg.api import Result

FILE = click.Path(path_type=Path)
workbook = click.argument("file", type=FILE)
as_json = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON object, and no more."
)
strict = click.option("--strict", is_flag=True, help="Exit with 1 on warnings too.")

MOST_SHOWN = 50
_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}


def finish(result: "Result", *, as_json: bool, strict: bool) -> None:
    """Show a result, and exit with 1 if its problems call for that."""
    from xlghg.render.terminal import as_lines
    from xlghg.results.topics import Document

    if as_json:
        click.echo(json.dumps(result.to_dict(), indent=2, allow_nan=False))
    else:
        show_problems(result.problems)
        click.echo("\n".join(map(printable, as_lines(Document(result._assessment)))))
        if result.output:
            click.echo(f"Written to {result.output}")
    failing = LEVELS[: 2 if strict else 1]
    if any(problem.level in failing for problem in result.problems):
        raise SystemExit(1)


def sound(file: Path) -> "Assessment":
    """Calculate a workbook whose figures are needed; with errors, show them and exit."""
    from xlghg.api import assess_file

    assessment = assess_file(file)
    if assessment.problems.has_errors:
        show_problems(problem for problem in assessment.problems if problem.level == "error")
        click.echo(f"{file.name} has errors. Mend them first.")
        raise SystemExit(1)
    return assessment


def show_problems(problems: Iterable[Problem]) -> None:
    """Show every error, and the first of the warnings and notes."""
    counts: Counter[str] = Counter()
    for problem in problems:
        counts[problem.level] += 1
        if problem.level == "error" or counts[problem.level] <= MOST_SHOWN:
            level = click.style(problem.level.title(), fg=_COLOURS[problem.level], bold=True)
            click.echo(f"{level}: {printable(problem.message)}")
    for level in LEVELS[1:]:
        if counts[level] > MOST_SHOWN:
            click.echo(
                f"{counts[level] - MOST_SHOWN:,} more {level}s are on GHG Checks and in --json."
            )
    if counts:
        click.echo()


def printable(text: str) -> str:
    """Keep a user's control characters from acting on the terminal."""
    return "".join(character if character.isprintable() else " " for character in text)
