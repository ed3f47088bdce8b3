"""The cells of a publisher's workbook or CSV file."""

import csv
import io
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook

from xlghg.common.problems import XlghgError

Cells = list[list[object]]
_WORKBOOK_STARTS = (b"PK", b"\xd0\xcf\x11\xe0")


def sheets(path: Path) -> dict[str, Cells]:
    """Read each sheet from cell A1. The file's content tells its format, not its name."""
    try:
        content = path.read_bytes()
        if not content.startswith(_WORKBOOK_STARTS):
            return {path.name: _delimited(content)}
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        found = (book.get_sheet_by_name(name, load_merged_cells=False) for name in book.sheet_names)
        return {sheet.name: [list(row) for row in sheet.to_python(False)] for sheet in found}
    except OSError as error:
        raise XlghgError(f"{path} cannot be opened: {error.strerror}.") from error
    except (CalamineError, csv.Error) as error:
        raise XlghgError(
            f"{path} cannot be read as a workbook or a CSV file ({error}). Download it again."
        ) from error


def records(path: Path, skip: int = 0) -> list[dict[str, str]]:
    """Read a clean CSV file, less its comments and `skip` lines above its header."""
    lines = path.read_text(encoding="utf-8-sig").splitlines()[skip:]
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return " ".join(str(cell).split())


def _delimited(content: bytes) -> Cells:
    try:
        decoded = content.decode(
            "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        )
    except UnicodeDecodeError:
        decoded = content.decode("cp1252", errors="replace")
    delimiter = max(",;\t|", key=decoded.count)
    return [list(row) for row in csv.reader(io.StringIO(decoded, newline=""), delimiter=delimiter)]
