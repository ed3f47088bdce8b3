"""Columns that are not read. One that looks as if it bears on the total gets a warning."""

from collections.abc import Collection, Mapping

from xlghg.common.names import name_key
from xlghg.common.problems import Place, Problems, column_letters, listed
from xlghg.excel.grid import Unreadable
from xlghg.inputs.reading.cells import Cells, Context, text_of
from xlghg.inputs.reading.doubts import Doubt, UnreadColumn
from xlghg.inputs.reading.findings import quoted
from xlghg.inputs.reading.frame import Frame
from xlghg.inputs.reading.headers import Headers
from xlghg.inputs.reading.numbering import PROOF, is_either, run_on

_ON_MAPPING = (
    "If it matters, map it on Mapping, or act on its entries there under Name. If not, give it a "
    "row there with yes under Exclude."
)


def report_unread_columns(
    frame: Frame,
    headers: Headers,
    cells: Mapping[str, Cells],
    context: Context,
    problems: Problems,
    *,
    explained: Collection[int] = (),
) -> None:
    """Say which columns are not read. Those that are `explained` have had their message."""

    def doubt_about(at: int) -> Doubt | None:
        return UnreadColumn(frame, at, headers, cells, context).doubt()

    read = {column.index for own in cells.values() for column in (own, own.units) if column}
    own = []
    for at in frame.indexes:
        if not (len(frame.rows) and frame.has_entry([at]).any()):
            continue
        (frame.coverage.read if at in read else frame.coverage.unread).append(at)
        title = frame.titles[at - 1]
        if at in read or at in explained:
            continue
        if headers.is_foreign:
            title = headers.unmapped.get(at, "")
            if title and (doubt := doubt_about(at)):
                cause = f"The column {quoted(title)} is not mapped, {doubt[0]}."
                problems.warning(frame.place(at), cause, _ON_MAPPING)
        elif isinstance(frame.grid.rows[frame.header_row - 1][at - 1], Unreadable):
            problems.error(
                frame.place(at),
                f"The header is {title} with no value, so the column's meaning is unknown.",
                "Type the header as text.",
            )
        elif _numbers_the_rows(frame, at):
            own += [title] if title else []
        elif not title.strip("-–—_ "):
            cause = f"Column {column_letters(at)} has entries but no header, so it is not read."
            problems.warning(frame.place(at), cause, "Give it a header.")
        elif not headers.match(title) and (doubt := doubt_about(at)):
            cause = f"The column {quoted(title)} is not read, {doubt[0]}."
            problems.warning(frame.place(at), cause, doubt[1])
        else:
            own.append(title)
    if own:
        names = listed((quoted(title)[1:-1] for title in own[:20]), "and")
        more = f", and {len(own) - 20} more" if own[20:] else ""
        problems.note(Place(frame.grid.name), f"Columns of your own are not read: {names}{more}.")


def _numbers_the_rows(frame: Frame, at: int) -> bool:
    """Whether it runs on under "No." or "#", or in front under no header, as pandas writes it."""
    title, is_leading = frame.titles[at - 1], at < min(frame.headings)
    if (name_key(title) and not is_either(title)) or not (title or is_leading):
        return False
    texts = list(map(text_of, frame.values(at)))
    may_be_short = is_leading and (len(texts) > 1 or texts[0] in ("0", "1"))
    return run_on(texts) and (len(texts) >= PROOF or may_be_short)
