"""Which sheet is which, by its name."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from xlghg.common.names import fold, name_key
from xlghg.common.problems import Place, Problems, listed
from xlghg.excel.grid import Book, Grid
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.cells import Cells, Context, is_blank, text_of
from xlghg.inputs.reading.edges import find_frame
from xlghg.inputs.reading.frame import Frame
from xlghg.inputs.reading.headers import headers_of
from xlghg.inputs.reading.rows import keep_data_rows
from xlghg.inputs.reading.tentative import share_that_fits
from xlghg.inputs.schemas import Schema, schemas
from xlghg.inputs.table import MONTH

LISTS = ("Lists", "xlghg lists")
"""The sheet behind the drop-downs, and its name where the user has a sheet called Lists."""
_NOT_INPUTS = {name_key(name) for name in ("Start", *LISTS, "Calculate", "xlwings.conf")}
_EVERYDAY = {
    *("budgets", "design", "exclusions", "flow", "land", "mapping", "parameters", "ports"),
    *("processes", "reported", "revisions", "scenarios", "study", "water"),
}
"""The kinds of sheet whose names people also give to sheets about something else."""
_IN_ANY_TABLE = {"name", "description", "value", "unit", "year", "notes", "item", "status"}
_NUMBERING = regex(r"^[0-9]+[-.)_ ]+")
_BEFORE_SUFFIX = regex(r"[-(_,.|]| (?=[0-9])|(?<=[a-z])(?=[0-9]+$)")
_PERIOD_SUFFIX = regex(rf" (?:fy|(?:ye )?(?:{MONTH}))[-_ ']?[0-9]{{2}}.*")
"""As in "Fuels FY23" or "Fuels Jan 2024", once folded."""
_LIKE_A_COPY = regex(r"\([0-9]{1,3}\)$|\b(?:old|copy|backup|superseded|archived?|previous)\b")


def schema_of(sheet: str) -> Schema | None:
    """Return the schema for "Vessels", "2. vessel" or "Vessels - O&M"."""
    known, name = _by_key(), _NUMBERING.sub("", fold(sheet))
    if schema := known.get(name_key(sheet)) or known.get(name_key(name)):
        return schema
    for gap in reversed(list(_BEFORE_SUFFIX.finditer(name))):
        schema = known.get(name_key(name[: gap.start()]))
        if schema and schema.key != "project":
            return schema
    schema = known.get(name_key(_PERIOD_SUFFIX.sub("", name)))
    return schema if schema and "date" in schema.fields else None


def is_namesake(grid: Grid, schema: Schema, problems: Problems) -> bool:
    """Whether a sheet only shares its name with one of ours, as its columns show; if so, say so."""
    is_tentative = "x-tentative" in schema.spec
    if not (is_tentative or schema.key in _EVERYDAY) or not any(map(any, grid.rows)):
        return False
    frame = find_frame(grid, headers_of(schema), Problems())
    keys = frame.keys if frame else set()
    needed = set(schema.required)
    telling = keys & schema.spec["properties"].keys() - _IN_ANY_TABLE
    is_ours = bool(telling or (needed and needed <= keys))
    if frame and schema.key == "budgets" and telling <= {"baseline"}:
        is_ours = _names_a_nation(frame, schema)
    if _holds_what_it_should(frame, schema) if is_tentative else is_ours:
        return False
    if frame and len(telling) > 1 and needed <= keys and (misfit := _first_misfit(frame, schema)):
        hint = "".join(f', to entries such as "{e}"' for e in misfit.field.spec.get("examples", ()))
        problems.warning(
            misfit.place(next(n for n, cell in enumerate(misfit.values) if not is_blank(cell))),
            f'No entry under "{misfit.field.title}" fits that header, so the sheet is not read.',
            f"If it is an input, correct them{hint}. If not, rename the sheet.",
        )
        return True
    (problems.note if is_tentative and len(telling) < 2 else problems.warning)(
        Place(grid.name),
        "The sheet has the name of an input sheet but not its headers"
        f"{', or not such entries under them' if is_tentative else ''}, so it is not read.",
        f"If it is an input, put headers such as {some_headers(schema)} in one row above the data. "
        "If not, another name clears this message.",
    )
    return True


def _names_a_nation(frame: Frame, schema: Schema) -> bool:
    """A statutory budget needs only its name, which is too common a header to go by."""
    nations = set(map(fold, schema.fields["name"].spec["x-choices"]))
    columns = (at for at, heading in frame.headings.items() if heading.field.key == "name")
    keep_data_rows(frame, headers_of(schema), Problems())
    names = {
        fold(text_of(cell)) for at in columns for cell in frame.column(at) if not is_blank(cell)
    }
    return bool(names) and names <= nations


def _first_misfit(frame: Frame, schema: Schema) -> Cells | None:
    """Return the first column of which no entry fits its header."""
    for at, (field, *_) in frame.headings.items():
        cells = frame.cells(at, field)
        if field.key in schema.spec["properties"] and not share_that_fits(cells, Context()):
            return cells
    return None


def some_headers(schema: Schema) -> str:
    return listed([schema.fields[key].header for key in schema.spec["properties"]][:4], "and")


def _holds_what_it_should(frame: Frame | None, schema: Schema) -> bool:
    """Whether a tentative sheet has the headers that it needs, with fitting entries below."""
    one_of = schema.spec["x-tentative"]
    if not frame or not frame.keys >= set(schema.required):
        return False
    if isinstance(one_of, list) and frame.keys.isdisjoint(one_of):
        return False
    keep_data_rows(frame, headers_of(schema), Problems())
    shares = [
        share_that_fits(frame.cells(at, field), Context())
        for at, (field, *_) in frame.headings.items()
        if field.key in schema.spec["properties"]
        if (field.kind != "string" or "enum" in field.spec) and any(frame.column(at))
    ]
    return not shares or sum(shares) > len(shares) / 2 or min(shares) > 0


def warn_of_copy(sheet: str, problems: Problems) -> None:
    if _LIKE_A_COPY.search(fold(sheet).replace("_", " ")):
        problems.warning(
            Place(sheet),
            "The name suggests a copy or an old version, but the sheet is counted.",
            'To keep it out, start its name with another word, such as "Old".',
        )


def report_unread_sheets(book: Book, sheets: Sequence[str], problems: Problems) -> None:
    """Warn of each sheet whose name is nearly an input's, and list the others."""
    others = []
    for sheet in sheets:
        if name_key(sheet) in _NOT_INPUTS:
            continue
        # An .xls or .ods file hides our markers, so its result sheets are among the user's.
        is_set_aside = _LIKE_A_COPY.match(fold(sheet)) or fold(sheet) == "ghg factors"
        near = _nearest(sheet)
        if near and "x-tentative" in near.spec and is_namesake(book.grid(sheet), near, Problems()):
            near = None
        if near and not is_set_aside:
            suffixed = "" if near.key == "project" else f' or "{near.title} - " and any words'
            problems.warning(
                Place(sheet),
                f'The sheet is not read, but its name resembles "{near.title}".',
                f'To have it counted, name it "{near.title}"{suffixed}.',
            )
        else:
            others.append(sheet)
    if others:
        problems.note(Place(), f"Sheets of your own are not read: {listed(others, 'and')}.")


def _names() -> Iterator[tuple[str, Schema]]:
    yield from ((schema.title, schema) for schema in schemas().values())
    for schema in schemas().values():
        yield from ((name, schema) for name in schema.spec.get("x-synonyms", ()))


@cache
def _by_key() -> dict[str, Schema]:
    return {name_key(name): schema for name, schema in reversed(list(_names()))}


def _nearest(sheet: str) -> Schema | None:
    from rapidfuzz.distance import OSA

    words = re.findall(r"[^\W_]+", sheet)
    best, best_score = None, 0.74
    for name, schema in _names():
        length = len(name.split())
        parts = [" ".join(words[start : start + length]) for start in range(len(words))]
        score = max(OSA.normalized_similarity(name_key(p), name_key(name)) for p in [sheet, *parts])
        if score > best_score:
            best, best_score = schema, score
    return best
