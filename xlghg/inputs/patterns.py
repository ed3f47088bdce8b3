"""Regular expressions that are compiled when they are first used.

The reader has some eighty, most of them for habits that a tidy workbook does not have. Compiling
them all took a quarter of the time of importing it.
"""

import re
from typing import cast


def regex(pattern: str, flags: int = 0) -> re.Pattern[str]:
    """Stand in for `re.compile` at the top of a module."""
    return cast(re.Pattern[str], _Uncompiled(pattern, flags))


class _Uncompiled:
    def __init__(self, pattern: str, flags: int) -> None:
        self._source = pattern, flags

    def __getattr__(self, name: str) -> object:
        """Fetch a method of the compiled pattern, and keep it so that later calls go direct."""
        setattr(self, name, method := getattr(re.compile(*self._source), name))
        return method
