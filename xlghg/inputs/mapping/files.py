"""Opening the CSV files and other workbooks that Mapping names."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from xlghg.common.names import fold
from xlghg.common.problems import Level, Place, Problems, XlghgError, counted, listed
from xlghg.excel.files import is_workbook, parse_book
from xlghg.inputs.folder import File, FileError, Folder
from xlghg.inputs.mapping.delimited import WESTERN, read_delimited
from xlghg.inputs.mapping.layout import Layout
from xlghg.inputs.patterns import regex
from xlghg.inputs.reading.findings import report_some

_WITH_SHEET = (
    regex(r"'?(?P<folder>[^\[]*)\[(?P<file>.+\.\w{3,4})\](?P<sheet>[^\]/\\]+?)'?"),
    regex(r"(?P<folder>)(?P<file>.+\.(?:xls[xmb]?|ods))!(?P<sheet>.+)", re.IGNORECASE),
)
_LIKE_A_PATH = regex(r"[/\\*]|\.[a-z]{3,4}\b", re.IGNORECASE)


@dataclass(frozen=True)
class Export:
    """One table from outside the workbook. Its grid is named after the file."""

    layout: Layout
    separator: str | None = None
    """None for a workbook."""
    lengths: Sequence[int] = ()
    """How many fields each line of a text file has."""
    date1904: bool = False

    def check_lengths(self, rows: Sequence[int], problems: Problems) -> None:
        """Report the lines whose entries may have slipped under the wrong headers."""
        if not (self.lengths and rows):
            return
        grid, headed = self.layout.grid, self.lengths[self.layout.header_row - 1]
        counts = Counter(self.lengths[row - 1] for row in rows)
        if counts.keys() == {headed}:
            return
        commonest = counts.most_common(1)[0][0]
        usual = max(headed, commonest)
        long = [
            row for row in rows if self.lengths[row - 1] > usual or any(grid.rows[row - 1][headed:])
        ]
        # Some programs leave out the empty fields at the end of every line.
        short = [row for row in rows if self.lengths[row - 1] < headed <= commonest]

        def report(level: Level, found: list[int], fix: str) -> None:
            def words(row: int) -> tuple[str, str]:
                fields = counted(self.lengths[row - 1], "field")
                return f"The line has {fields}, and the header {headed}.", fix

            def place(row: int) -> Place:
                return Place(grid.name, row, min(self.lengths[row - 1], headed) + 1)

            report_some(problems, level, found, place, words)

        report("error", long, f'Put quotation marks round any entry that holds "{self.separator}".')
        report("warning", short, "Check that no entry is missing, and that the file is whole.")


def names_a_file(typed: str) -> bool:
    return bool(_LIKE_A_PATH.search(typed))


def exports(
    typed: str, headers: Sequence[str], folder: Folder, place: Place, problems: Problems
) -> Iterator[Export]:
    """Yield the table of each file that a cell names, and report there any that is unreadable."""
    path, sheet = typed, None
    if parts := next(filter(None, (pattern.fullmatch(typed) for pattern in _WITH_SHEET)), None):
        path, sheet = parts["folder"] + parts["file"], parts["sheet"]
    try:
        names = folder.matching(path)
    except FileError as error:
        problems.error(place, error.cause, error.fix)
        return
    for name in names:
        try:
            yield open_export(folder.read(name), sheet, headers, problems)
        except FileError as error:
            problems.error(place, error.cause, error.fix)


def open_export(
    file: File, sheet: str | None, headers: Sequence[str], problems: Problems
) -> Export:
    """Return a file's table, or raise FileError. Its content tells its kind, whatever its name."""
    if not is_workbook(file.content):
        text = read_delimited(file, headers)
        if text.encoding == WESTERN:
            cause = f"The file is not in Unicode, so it is read as {WESTERN} (Western European)."
            problems.note(Place(file.name), cause, "If a name looks wrong, save it as CSV UTF-8.")
        return Export(Layout(text.grid, headers), text.separator, text.lengths)
    try:
        book = parse_book(Path(file.name), file.content)
        tabs = [tab for tab in book.sheets if not sheet or fold(tab) == fold(sheet)]
        layouts = {tab: Layout(book.grid(tab), headers) for tab in tabs}
    except XlghgError as error:
        raise FileError(str(error), "") from None
    filled = [tab for tab in tabs if any(layouts[tab].titles)]
    fitting = [tab for tab in filled if layouts[tab].has_every_header] or filled
    if tabs and not filled:
        raise FileError(f'"{file.name}" is empty.', "Export or download it again.")
    if len(fitting) != 1:
        fault = f'no sheet "{sheet}"' if sheet else "several sheets"
        choices = listed(f"[{file.name}]{tab}" for tab in fitting or book.sheets)
        raise FileError(f'"{file.name}" has {fault}.', f"Enter {choices}.")
    layout = layouts[fitting[0]]
    layout.grid.name = f"[{file.name}]{fitting[0]}"
    for tab in (tab for tab in filled if tab != fitting[0] and layouts[tab].has_any_header):
        cause = f'Its sheet "{tab}" has only some of the columns that are mapped, and is not read.'
        fix = f'To read it, map "[{file.name}]{tab}" too. If not, enter "{layout.grid.name}".'
        problems.warning(Place(layout.grid.name), cause, fix)
    for warning in book.warnings:
        problems.warning(Place(layout.grid.name), warning)
    return Export(layout, date1904=book.date1904)
