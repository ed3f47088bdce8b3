"""The files that a workbook names. They are read from its own folder or below, and never written.

A workbook may come from anyone, and what it reads is copied into its results. It must therefore
not be able to name any file on the computer.
"""

import hashlib
import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from xlghg.common import limits
from xlghg.common.names import closest
from xlghg.common.problems import InputError, did_you_mean
from xlghg.excel.grid import Grid

_MOVE_IT = "Put it in the workbook's folder or one below, and enter its path from there."


class FileError(InputError):
    """A file cannot be used. The caller reports this at the cell that names it."""


class File(NamedTuple):
    name: str
    """Its path from the workbook's folder, with forward slashes, as the disk spells it."""
    content: bytes


class Excerpt(NamedTuple):
    """The cells of a file that were read into the calculation. The results hold a copy of them."""

    grid: Grid
    header_row: int
    columns: Sequence[int]
    rows: Sequence[int]


class Folder:
    """The folder that a workbook is in. It has no path if the workbook is not on this computer."""

    def __init__(self, path: Path | None = None) -> None:
        self._path = path
        self.digests: dict[str, str] = {}
        """The SHA-256 of each file that has been read, by its name."""

    def read(self, typed: str, max_bytes: int = limits.MAX_NAMED_FILE_BYTES) -> File:
        """Return the file at a path that the user typed, or raise FileError."""
        typed = typed.strip().strip('"')
        try:
            name, path = self._find(typed)
            if not path.is_file():
                raise FileError(f'"{typed}" is not a file.', "Enter the name of a file inside it.")
            with path.open("rb") as file:
                content = file.read(max_bytes + 1)
        except (OSError, ValueError, RuntimeError) as error:
            reason = getattr(error, "strerror", None) or "no file can have that name"
            raise FileError(
                f'"{typed}" cannot be read ({reason}).',
                "Close it in other programs, and check that you may open it.",
            ) from None
        if len(content) > max_bytes:
            raise FileError(
                f'"{typed}" is larger than {max_bytes / 10**6:,g} MB.',
                "Export less at a time, or check that it is the right file.",
            )
        if not content.strip():
            raise FileError(f'"{typed}" is empty.', "Export or download it again.")
        self.digests[name] = hashlib.sha256(content).hexdigest()
        return File(name, content)

    def matching(self, typed: str) -> list[str]:
        """Return the paths that a name with a * in it stands for, or raise FileError if none."""
        relative = PureWindowsPath(typed.strip().strip('"'))
        if "*" not in relative.name:
            return [typed]
        pattern = re.compile(".*".join(map(re.escape, re.split(r"\*+", _caseless(relative.name)))))
        try:
            _, folder = self._find(relative.parent.as_posix())
            names = sorted(entry.name for entry in folder.iterdir() if entry.is_file())
        except (OSError, ValueError, RuntimeError):
            names = []
        # Excel and macOS leave files of their own beside those that they open.
        found = [
            n for n in names if pattern.fullmatch(_caseless(n)) and not n.startswith(("~$", "."))
        ]
        if not found:
            raise FileError(f'No file in the workbook\'s folder matches "{typed}".', _MOVE_IT)
        return [(relative.parent / name).as_posix() for name in found]

    def _find(self, typed: str) -> tuple[str, Path]:
        if self._path is None:
            raise FileError(
                f'"{typed}" cannot be looked for: the workbook has no folder on this computer.',
                "Save the workbook in a folder on this computer, beside the file.",
            )
        outside = FileError(f'"{typed}" is not a path within the workbook\'s folder.', _MOVE_IT)
        # A path that was typed on Windows must serve a colleague on a Mac too.
        relative = PureWindowsPath(typed)
        if relative.anchor or ".." in relative.parts or "://" in typed:
            raise outside
        root = path = self._path.resolve()
        for part in relative.parts:
            path /= _entry(path, part, typed)
            if not path.resolve().is_relative_to(root):  # A link may lead out of the folder.
                raise outside
        return path.relative_to(root).as_posix(), path


def _entry(folder: Path, name: str, typed: str) -> str:
    """Return the entry that has this name in any case, as Windows and macOS would find it."""
    entries = sorted(entry.name for entry in folder.iterdir()) if folder.is_dir() else []
    alike = [entry for entry in entries if _caseless(entry) == _caseless(name)]
    if name in alike:
        return name
    if len(alike) == 1:
        return alike[0]
    fix = did_you_mean(alike or closest(name, entries, 2), _MOVE_IT)
    raise FileError(f'There is no file "{typed}" in the workbook\'s folder.', fix)


def _caseless(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
