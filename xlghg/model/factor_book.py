"""Where a name leads: the workbook's factors, blends and EPDs, the company's, then the library.

A factor of the user's that bears one of a library factor's names replaces it under all of them.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from xlghg.common.names import closest, fold
from xlghg.common.problems import Level, listed
from xlghg.common.varying import Varying
from xlghg.inputs.folder import Folder
from xlghg.inputs.table import Table
from xlghg.library import everyday, lookup, sic
from xlghg.library.factor import Factor, FactorError, Kind, Link
from xlghg.model.blends import blend
from xlghg.model.case_studies import case_study
from xlghg.model.epds import Epds, check_use
from xlghg.model.kinds import check_kind, check_namesake, kind_in
from xlghg.model.own_factors import OwnFactors, with_parts_of
from xlghg.model.pathway_book import PathwayBook
from xlghg.model.published_rates import PublishedRates
from xlghg.model.rates import GREENHOUSE, NamedFactor, Rate, Reading
from xlghg.model.row_dates import Given
from xlghg.model.rows import Reported, RowError, Rows
from xlghg.model.sheets import Sheets
from xlghg.model.unknown_names import UnknownNames, report_at_each
from xlghg.model.weighing import with_density

_BUILT = {"blends": ("blend", blend), "case_studies": ("case study", case_study)}
"""The sheets whose factors are built from other factors."""


class FactorBook:
    """Finds the factor that a name stands for, and reports a name that leads to none."""

    def __init__(
        self, sheets: Sheets, settings: Rows, company: Sequence[Table], folder: Folder
    ) -> None:
        self._workbook, self._settings = sheets, settings
        self._published_rates = PublishedRates(settings)
        self._found: dict[tuple[str, int | None], tuple[NamedFactor, list[str]]] = {}
        """By folded name and edition: the factor, and what was asked for in finding it."""
        self.asked: list[str] = []
        """Each name that has been asked for, each time, with those that it is built from."""
        self._building: set[str] = set()
        self._unasked: set[int | None] = set()
        """The editions that some rows have only implied. A blend's parts and a mode share are
        looked up by the year alone, with no `When` of their own to tell them that."""
        self._unknown = UnknownNames()
        self.substitutes: Mapping[str, str] = {}
        """In a scenario, the factor to use in place of each `identity`."""
        self.own = OwnFactors(sheets, self._published_rates)
        self.epds = Epds(sheets, folder, self._published_rates)
        self._company = sheets.index(company)
        self.pathways = PathwayBook(sheets, self.identity)

    def of(self, rows: Rows, key: str) -> NamedFactor:
        """Return the factor that a column names, in the edition that the rows ask for."""
        if (name := rows.get(key)) is None:
            raise RowError(key, f"{rows.field(key).title} is blank.", "Pick one from the list.")
        return self._of_each(rows, key) if rows.differ_in(key) else self.named(rows, key, name)

    def named(self, rows: Rows, key: str, name: str) -> NamedFactor:
        """Return a factor by name; a problem with it is put down to the given column."""
        year, name = self.edition(rows), self._in_full(rows, key, name)
        if (fold(name), year) not in self._found and not self._is_recognised(name):
            self._unknown.add(rows, key, name)
            raise Reported
        try:
            return self._in_column(rows, key, self._in_edition(rows, key, name, year))
        except FactorError as found:
            error = _with_own_edition(rows, found)
            report_at_each(rows, key, error)
            raise RowError(key, error.cause, error.fix) from None

    def shared(self, row: Rows, key: str, year: int | None) -> NamedFactor:
        """Return the factor that a row names for other rows to use, in their edition.

        A problem with it is reported at that row, and not at each of the others.
        """
        try:
            name = self._in_full(row, key, row.get(key))
            return self._in_column(row, key, self._in_edition(row, key, name, year))
        except (FactorError, RowError) as error:
            row.report("error", key, error.cause, error.fix)
            raise Reported from None

    def report_unknown_names(self) -> None:
        """Report the names that `of` and `named` have met and could not find."""
        self._unknown.report(self._workbook.tables, self._not_found)

    def edition(self, rows: Rows) -> int | None:
        year = rows.get("factor_year") or rows.when.edition or self._settings.get("factor_year")
        if rows.when.implies_edition and not rows.has("factor_year"):
            self._unasked.add(year)
        return int(year) if year else None

    def find(self, name: str, year: int | None) -> NamedFactor:
        """Return what a name stands for, or raise FactorError."""
        if known := self._found.get((fold(name), year)):
            found, needs = known
            self.asked += needs
            return found
        start = len(self.asked)
        self.asked.append(name)
        found = self.pathways.applied(self._substituted(name, year))
        found = found._replace(links=self._links)
        # Within a blend, another name for that blend means the library's factor, and only there.
        if not self._building:
            self._found[fold(name), year] = found, self.asked[start:]
        return found

    def key(self, name: str) -> str:
        """Return a name folded or, if a factor of the user's replaces it, that factor's name."""
        for own in self._layers if self.own.replaces(name) else ():
            if fold(name) in own:
                break
            if len(keys := self._replacing(name, own)) == 1:
                return keys[0]
        return fold(name)

    def identity(self, name: str) -> str:
        """Return what all the names of one factor have in common, which is `Factor.identity`."""
        key = self.key(name)
        if any(key in own for own in self._layers):
            return self.own.identity(key)
        return lookup.identity(name, self._settings.method.country) or key

    def was_used(self, name: str) -> bool:
        return name in self.asked or self.identity(name) in map(self.identity, set(self.asked))

    def knows(self, name: str) -> bool:
        return any(fold(name) in own for own in self._layers) or lookup.knows(name)

    def is_plain(self, name: str) -> bool:
        """Whether a name leads to one figure on Factors, and nothing else goes by that name."""
        rows = self._workbook.by_name("factors").get(key := fold(name))
        if rows is None or rows is not self._layers[0][key] or self.substitutes:
            return False
        return self.own.is_plain(rows) and not (lookup.knows(name) or key in self.pathways.rows)

    def rate(self, factor: Factor) -> Rate:
        """Return a published factor as a rate."""
        return self._published_rates.rate(factor)

    def alone(self, factor: Factor) -> NamedFactor:
        """Return a published factor that no column names, ready to be posted."""
        return NamedFactor.of(factor.name, [self.rate(factor)], links=self._links)

    @cached_property
    def _layers(self) -> list[Mapping[str, Sequence[Rows]]]:
        """The user's factors by their folded names: the workbook's, and then the company's."""
        sheets = ("factors", *_BUILT)
        indexes = [self.epds.by_name, *map(self._workbook.by_name, reversed(sheets))]
        return [{key: rows for index in indexes for key, rows in index.items()}, self._company]

    def _of_each(self, rows: Rows, key: str) -> NamedFactor:
        """Return the plain factors of some gathered rows as one, with a value for each row."""
        typed, defined = rows.labels(key), self._workbook.named_by(rows, key, "factors")
        assert typed is not None and defined
        found = {name: self.named(rows, key, name) for name in dict.fromkeys(typed.tolist())}
        each = [found[name].rates[0] for name in typed.tolist()]
        name = rows.varying(key, [rate.factor.name for rate in each])
        identity = Varying("Identity", [rate.factor.identity for rate in each])
        factor = replace(each[0].factor, name=name, identity=identity, value=math.nan, source="")
        rate = replace(each[0], factor=factor, value=defined.entered("value", name), each=each)
        return found[typed[0]]._replace(name=name, rates=[rate])

    def _in_edition(self, rows: Rows, key: str, name: str, year: int | None) -> NamedFactor:
        """Find a name in an edition or, if that lacks it and was only implied, in the nearest."""
        try:
            return self.find(name, year)
        except FactorError:
            is_asked = rows.when.given == Given.YEAR or rows.has("factor_year")
            if not year or is_asked or year not in self._unasked:
                raise
            nearest = sorted(lookup.editions(), key=lambda other: (abs(other - year), -other))
            for other in filter(None, (self._settings.get("factor_year"), *nearest)):
                with suppress(FactorError):
                    found = self.find(name, other)
                    cause = f'"{name}" has no figure for {year}, so that for {other} is used.'
                    fix = 'Check the dates, or enter the edition to use under "Factor year".'
                    rows.report("warning", key, cause, fix)
                    return found
            raise

    def _in_full(self, rows: Rows, key: str, name: str) -> str:
        """Return "SIC 62" for a bare 62 in a column of product groups, and other names as typed."""
        takes_codes = rows.field(key).spec.get("x-kinds") == ["spend"]
        return sic.as_code(name) if takes_codes and not self.knows(name) else name

    def _is_recognised(self, name: str) -> bool:
        """Whether a name leads to a factor, or is too vague and has its own error for that."""
        return bool(everyday.find(name) or self.knows(name) or sic.groups(name))

    def _replacing(self, name: str, keys: Collection[str]) -> list[str]:
        """Return those of the user's names that replace the library's factor of this name."""
        if not keys or not (wanted := lookup.identity(name, self._settings.method.country)):
            return []
        return [k for k in keys if self.own.replaces(k) == wanted and k not in self._building]

    @cached_property
    def _links(self) -> list[Link]:
        """The upstream and biogenic lines that the project asks for."""
        on = self._settings.get
        wanted: dict[Link, bool] = {
            "well-to-tank": on("well_to_tank"),
            "grid losses": on("grid_losses"),
            "well-to-tank of losses": on("well_to_tank") and on("grid_losses"),
            "outside of scopes": on("biogenic_co2"),
        }
        return [link for link, is_on in wanted.items() if is_on]

    def _in_column(self, rows: Rows, key: str, named: NamedFactor) -> NamedFactor:
        """Hold a factor to the kinds that a column takes, and say how its name was read."""
        check_kind(rows, key, named)
        check_use(rows, key, named)
        is_own = named.kind and named.rates[0].place and not named.parts
        if is_own and (library := self._published_rates.namesake(named.name)):
            check_namesake(rows, key, named, library)
        if named.reading:
            level, cause, fix = named.reading
            rows.report(level, key, cause, fix)
        if (kind := kind_in(rows.field(key), named)) != named.kind:
            named = named._replace(kind=kind)
        self.own.check_sizes(named)
        return named

    def _substituted(self, name: str, year: int | None) -> NamedFactor:
        other = self.substitutes.get(self.identity(name)) if self.substitutes else None
        if other is None:
            return self._defined(name, year)
        # To swap the user's factor for one of its other names is to ask for the library's.
        if fold(other) != self.key(other) == self.key(name):
            return self._published(other, year)
        return self._defined(other, year)

    def _defined(self, name: str, year: int | None) -> NamedFactor:
        for own in self._layers:
            if fold(name) in own:
                return self._own(own[fold(name)], year)
            names = [own[key][0].get("name") for key in self._replacing(name, own)]
            if len(names) == 1:
                cause = f'"{name}" takes your "{names[0]}", since both name one library factor.'
                reading = Reading("note", cause, "To keep the two apart, rename yours.")
                return self._own(own[fold(names[0])], year)._replace(reading=reading)
            if names:
                cause = f'"{name}" could be your {listed(names)}, so it takes the library\'s value.'
                reading = Reading("warning", cause, "Enter the name of the one that is meant.")
                return self._published(name, year)._replace(reading=reading)
        return self._published(name, year)

    def _own(self, rows: Sequence[Rows], year: int | None) -> NamedFactor:
        name, sheet = rows[0].get("name"), rows[0].table.schema.key
        if sheet == "epds":
            found = self.epds.find(rows, lambda: self._published(name, year))
            return found.known_as(self.own.identity(name))
        if sheet in _BUILT:
            noun, combine = _BUILT[sheet]
            if fold(name) in self._building:
                raise FactorError(f'The {noun} "{name}" contains itself.', "Take out this part.")
            self._building.add(fold(name))
            try:
                built = combine(rows, year, lambda row: self.shared(row, "factor", year))
            finally:
                self._building.remove(fold(name))
            return built.known_as(self.own.identity(name))
        found = self.own.find(rows, year)
        has_greenhouse_gas = any(rate.unit.substance in GREENHOUSE for rate in found.rates)
        if not has_greenhouse_gas and lookup.knows(name):
            return _with_pollutants(self._published(name, year), found)
        library = self._published_rates.namesake(name) if self._only_revalues(rows[0]) else None
        return with_parts_of(found, library) if library else found

    def _only_revalues(self, row: Rows) -> bool:
        """Whether a scenario's row stands for a library factor, and not for one of the user's."""
        name = row.table.columns["name"]
        if name.field.key != "change":
            return False
        columns = (table.columns.get("name") for table in self._workbook.tables_of("factors"))
        own = [n for c in columns if c and c.field.key != "change" for n in c.values if n]
        replaced = map(self.own.replaces, [*own, *self._company])
        return self.own.replaces(row.get("name")) not in replaced

    def _published(self, name: str, year: int | None) -> NamedFactor:
        settings, entry = self._settings, everyday.find(name)
        if not (entry or lookup.knows(name)):
            raise self._not_found(name)
        factors = lookup.find(name, year, settings.get("gwp"), settings.method.country)
        if year is None and factors[0].dataset == f"uk-{factors[0].year}":
            settings.problems.note(
                settings.place("factor_year"),
                f"No Factor year is set, so the newest UK factors ({factors[0].year}) are used.",
                "Set Factor year, and no later release can change the result.",
            )
        rates = [self.rate(factor) for factor in factors]
        reading = _choice(name, entry) or _caution(factors[0], year)
        found = NamedFactor.of(factors[0].name, rates, year=year, reading=reading)
        return with_density(found, settings)

    def _not_found(self, name: str, kinds: Collection[Kind] = ()) -> FactorError:
        if name.replace(".", "", 1).isdecimal():
            fix = "Put it on the Factors sheet with its unit and source, and name it here."
            return FactorError(f"{name} is a number, not a factor's name.", fix)
        error = lookup.unknown(name, kinds)
        own = [rows[0].get("name") for layer in self._layers for rows in layer.values()]
        if not (near := closest(name, own)):
            return error
        choices = listed(dict.fromkeys([*near, *lookup.suggested(name, kinds)[:2]]))
        return FactorError(error.cause, f"Did you mean {choices}?")


def _with_own_edition(rows: Rows, error: FactorError) -> FactorError:
    """Advise the row's Factor year, where the setting would not override the row's own year."""
    if not rows.when.year or not rows.when.edition:
        return error
    fix = error.fix.replace("Set Factor year", "Set the row's Factor year")
    return FactorError(error.cause, fix)


def _with_pollutants(library: NamedFactor, own: NamedFactor) -> NamedFactor:
    cause = f'Your "{own.name}" gives only air pollutants, so its CO2e is the library\'s.'
    reading = Reading("note", cause, "To use your own, add a row for it in CO2e on Factors.")
    given = {rate.unit.substance for rate in own.rates}
    rates = [*(rate for rate in library.rates if rate.unit.substance not in given), *own.rates]
    return library._replace(
        rates=rates, properties={**library.properties, **own.properties}, reading=reading
    )


def _choice(name: str, entry: everyday.Everyday | None) -> Reading | None:
    """Say which factor stands in for an everyday name that has none of its own."""
    if not (entry and entry.taken_as):
        return None
    fix = f"If that is not what you mean, enter {listed(entry.offered)}." if entry.offered else ""
    level: Level = "warning" if entry.doubtful else "note"
    return Reading(level, f'"{name}" is taken as {entry.taken_as}.', fix)


def _caution(factor: Factor, year: int | None) -> Reading | None:
    """Say if a grid's figure is an avoided rate, or is of another year than the one asked for."""
    if factor.dataset == "avert":
        cause = f'"{factor.name}" is a rate of avoided emissions, not of electricity that is used.'
        return Reading("warning", cause, 'Pick an average rate, such as "US grid electricity".')
    if factor.kind not in ("electricity", "heat", "losses") or year in (None, factor.year):
        return None
    cause = f'"{factor.name}" has no figure for {year}, so that of {factor.year} is used.'
    return Reading("note", cause, "For that year's, give it a row on the Factors sheet.")
