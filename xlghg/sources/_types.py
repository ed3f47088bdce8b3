"""A vessel's or helicopter's type, which fills in the blanks on its row."""

import math

import numpy as np

from xlghg.common.names import closest
from xlghg.common.problems import listed
from xlghg.common.varying import text_at
from xlghg.expression import Constant, Expr
from xlghg.library import craft
from xlghg.model.rows import Reported, Rows
from xlghg.model.sheets import Sheets


class CraftType:
    """Finds each figure on the row, else in the user's own types, else in the library's."""

    def __init__(
        self, rows: Rows, key: str, sheets: Sheets, defaults: craft.Defaults | None = None
    ) -> None:
        """`key` is "vessel" or "helicopter". `defaults` serve any type, before the method's."""
        self._rows, self._library = rows, craft.types(key)
        typed: str = rows.get(key) or ""
        self._own_types = sheets.by_name(f"{key}_types")
        self._own = sheets.named_by(rows, key, f"{key}_types")
        self._published = (craft.find(key, typed) if typed and not self._own else None) or {}
        self.is_listed = bool(self._own or self._published)
        self._cited = {**(defaults or {}), **self._published}
        names = (name for name, figures in self._library.items() if figures == self._published)
        self.name: str = self._own.get("name") if self._own else next(names, typed)
        """As its list spells it, so that "Jackup" and "Jack-up" are totalled together."""
        if rows.differ_in(key):
            each = self._own.labels("name") if self._own else rows.labels(key)
            assert each is not None
            self.name = rows.varying(key, each.tolist())

    def is_given(self, key: str) -> bool:
        """Whether the user gave a figure, on the row or for the type."""
        return self._rows.has(key) or bool(self._own and self._own.has(key))

    def choice(self, key: str) -> str | None:
        found: str | None = self._rows.get(key) or (self._own.get(key) if self._own else None)
        return found

    def optional(self, key: str, to: str | None = None) -> Expr | None:
        rows = self._rows
        if rows.has(key):
            return rows.number(key, to=to)
        if self._own and self._own.has(key):
            return self._own.number(key, to=to)
        if key in self._cited:
            return rows.cited(self._cited[key], to=to or rows.field(key).unit)
        return None

    def number(self, key: str, to: str | None = None) -> Expr:
        """Return a figure, falling back on the method's default; with none it is an error."""
        rows = self._rows
        if found := self.optional(key, to):
            return found
        if self._own and not self._own.valid:
            raise Reported
        if self.name and not (self.is_listed or rows.get(key)):
            own = self._own_types.values()
            names = [*(found[0].get("name") for found in own), *self._library]
            field = rows.field(key)
            typed = np.array([text_at(self.name, n) for n in range(len(rows))])
            for name in dict.fromkeys(typed.tolist()):
                near = listed(closest(name, names) or names)
                cause = f'{field.title} is blank, and "{name}" is not a listed type.'
                fix = f'Fill in "{field.header}", or pick a type: {near}.'
                rows.report("error", key, cause, fix, where=typed == name)
            return Constant(math.nan)
        return rows.number(key, to=to)
