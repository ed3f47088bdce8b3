"""The results document as plain data, which `--json` prints."""

import math
from collections.abc import Mapping
from typing import Any

from xlghg.expression import Expr
from xlghg.results.topics import Document


def as_data(document: Document) -> dict[str, Any]:
    """Return the figures and the problems. With errors there are no figures."""
    figures = {} if document.problems.has_errors else _plain(document.keyed())
    return {**figures, "problems": [problem.to_dict() for problem in document.problems]}


def _plain(entry: object) -> Any:
    """A figure that has no answer, such as a payback that never comes, is null."""
    match entry:
        case Expr() | float():
            return float(entry) if math.isfinite(entry) else None
        case Mapping():
            return {key: _plain(each) for key, each in entry.items()}
        case list():
            return [*map(_plain, entry)]
    return entry
