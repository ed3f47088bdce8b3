"""The rows of the EPDs sheet, as factors that bring a figure for each module that they count."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property

from xlghg.common.units import factor_unit, unit
from xlghg.expression import Constant, Expr, Named
from xlghg.inputs.folder import Folder
from xlghg.library import lookup, materials
from xlghg.library.factor import Factor
from xlghg.model.epds.figures import KEYS, Figures, filed_figures, typed_figures
from xlghg.model.epds.revaluing import is_new_value, revalued
from xlghg.model.epds.selection import PRODUCT_STAGE, counted_modules
from xlghg.model.own_factors import OwnFactors
from xlghg.model.plausibility import far_from_namesake, is_rightly_low
from xlghg.model.published_rates import PublishedRates
from xlghg.model.rates import NamedFactor, Rate
from xlghg.model.rows import Reported, RowError, Rows
from xlghg.model.sheets import Sheets
from xlghg.model.weighing import KG_EACH, with_mass

_DOCUMENT = r"(?i).*(?:://.*|\.(?:pdf|docx?|xls[xm]?|html?)\"?)"
"""A File that is for people to read, and so only says where the figures are from."""
_MOST_KG_PER_KG = 100
_LEAST_KG_PER_KG = 0.002
"""Below every construction material of the library, where natural gravel is 0.00274."""
_TAKE_MODULES = ("materials", "design", "end_of_life")
_TYPE_IT = (
    "Type its declared unit and modules as printed, or name an ILCD+EPD, openEPD or LCAx file."
)


class Epds:
    def __init__(self, sheets: Sheets, folder: Folder, published: PublishedRates) -> None:
        self._sheets, self._folder, self._published = sheets, folder, published
        self._read: dict[Rows, NamedFactor | None] = {}
        self._new_values = OwnFactors(sheets, published)

    @cached_property
    def by_name(self) -> Mapping[str, Sequence[Rows]]:
        """The rows that define a name. One with no figures leaves a library's name as it is."""
        return {
            key: rows
            for key, rows in self._sheets.by_name("epds").items()
            if _has_figures(rows[0])
            or rows[0].has("modules")
            or not lookup.knows(key)
            or is_new_value(rows[-1])
        }

    def find(self, rows: Sequence[Rows], in_library: Callable[[], NamedFactor]) -> NamedFactor:
        """Return a name's EPD. Raises Reported if its row has a problem."""
        row, name = rows[0], rows[0].get("name")
        if is_new_value(rows[-1]):
            old = self.find(rows[:-1], in_library) if rows[:-1] else in_library()
            new = self._new_values.find(rows[-1:], None)
            self._new_values.check_sizes(new)
            return revalued(old, new.rates[0])
        with row.reporting():
            if _has_figures(row):
                return self._factor(row)
            if not lookup.knows(name):
                raise RowError(_blamed(row), f'"{name}" has no figures that can be read.', _TYPE_IT)
            return self._with_end_of_life(row, in_library())
        raise Reported

    def check(self) -> None:
        """Report what is wrong with the EPDs, whether rows use them or not."""
        for key, (row, *repeats) in self._sheets.by_name("epds").items():
            if is_new_value(row):
                continue
            if rival := self.rival(key):
                cause = f'"{rival[0].table.sheet}" has this name too, and its figure is used.'
                row.report("warning" if _has_figures(row) else "note", "name", cause)
                continue
            repeats = [repeat for repeat in repeats if not is_new_value(repeat)]
            for repeat in repeats if _has_figures(row) else filter(_has_figures, repeats):
                cause = f"Row {row.place('name').row} has this name too."
                repeat.report("error", "name", cause, "Give each EPD a name of its own.")
            if key not in self.by_name:
                cause = "The row has no figures that can be read, so the library's factor is used."
                row.report("warning", _blamed(row), cause, _TYPE_IT)
            elif _has_figures(row):
                with row.reporting():
                    self._factor(row)

    def rival(self, key: str) -> Sequence[Rows]:
        """Return the rows of another sheet that define a folded name, and so come before an EPD."""
        others = ("factors", "blends", "case_studies")
        return next(filter(None, (self._sheets.by_name(s).get(key) for s in others)), ())

    def _factor(self, row: Rows) -> NamedFactor:
        if row not in self._read:
            self._read[row] = None
            if row.valid:
                figures = self._figures(row)
                self._read[row] = material = _as_factor(row, figures)
                _check(row, figures, material, self._published)
        if (found := self._read[row]) is None:
            raise Reported
        return found

    def _figures(self, row: Rows) -> Figures:
        if not _names_data_file(row):
            return typed_figures(row)
        if typed := [key for key in KEYS.values() if row.has(key)]:
            cause = "The figures come from the file, so a typed one would not be used."
            raise RowError(typed[0], cause, "Clear the typed modules, or File.")
        return filed_figures(row, self._folder)

    def _with_end_of_life(self, row: Rows, material: NamedFactor) -> NamedFactor:
        """Return a library material with those of its modules that the row asks for."""
        declared = {PRODUCT_STAGE: material}
        for module, factor in materials.end_of_life(material.rates[0].factor).items():
            rate = self._published.rate(replace(factor, kind="material"))
            found = NamedFactor.of(material.name, [rate])
            kg_each = material.properties.get(KG_EACH)
            declared[module] = with_mass(found, kg_each) if kg_each else found
        counted = {module: declared[module] for module in counted_modules(row, declared)}
        return material._replace(modules=counted)


def check_use(rows: Rows, key: str, named: NamedFactor) -> None:
    """Warn where an EPD is to count more than A1-A3, on a sheet that takes one figure."""
    if named.modules.keys() - {PRODUCT_STAGE} and rows.table.schema.key not in _TAKE_MODULES:
        cause = f'Only the A1-A3 of "{named.name}" is counted here, whatever its Modules says.'
        rows.report("warning", key, cause, "To count its other modules, name it on Materials.")


def _has_figures(row: Rows) -> bool:
    return not row.valid or _names_data_file(row) or any(map(row.has, KEYS.values()))


def _names_data_file(row: Rows) -> bool:
    return row.has("file") and not re.fullmatch(_DOCUMENT, row.get("file"))


def _blamed(row: Rows) -> str:
    return "file" if row.has("file") else KEYS[PRODUCT_STAGE]


def _as_factor(row: Rows, figures: Figures) -> NamedFactor:
    """Factor = a module's figure ÷ the declared quantity."""
    name, text = row.get("name"), f"kg CO2e/{figures.unit}"
    size = Constant(figures.quantity, f"{figures.unit} declared")

    def named(module: str, whole: Expr) -> NamedFactor:
        label = name if module == PRODUCT_STAGE else f"{name}, {module}"
        value = Named(label, whole if figures.quantity == 1 else whole / size, text)
        note = f"An EPD's {module}, declared for {figures.quantity:,g} {figures.unit}."
        cited = figures.year, figures.source, figures.licence, note
        factor = Factor(label, float(value), text, *cited, kind="material")
        place = row.place(KEYS[module] if row.has(KEYS[module]) else "name")
        found = NamedFactor.of(name, [Rate(factor, value, factor_unit(text), place=place)])
        return with_mass(found, kg_each) if kg_each else found

    kg_each = None if figures.unit.fits(unit("kg")) else figures.mass_kg
    if kg_each and figures.quantity != 1:
        kg_each = Named(f"{name}, mass", kg_each / size, f"kg/{figures.unit}")
    material = named(PRODUCT_STAGE, figures.product_stage)
    counted = {
        module: material if module == PRODUCT_STAGE else named(module, whole)
        for module, whole in figures.counted.items()
    }
    return material._replace(modules=counted)


def _check(row: Rows, figures: Figures, material: NamedFactor, published: PublishedRates) -> None:
    name, key = material.name, "file" if _names_data_file(row) else KEYS[PRODUCT_STAGE]
    if (last := figures.valid_until) and last < date.today():
        row.report(
            "warning",
            "valid_until" if row.has("valid_until") else "file",
            f'The EPD of "{name}" has expired: it was valid until {last.day} {last:%B %Y}.',
            "Ask the supplier for a current one, unless the product was bought while it was valid.",
        )
    for rate in material.per("kg"):
        if (kg := float(rate.in_unit(factor_unit("kg CO2e/kg")))) > _MOST_KG_PER_KG:
            cause = f'"{name}" comes to {kg:,.0f} kg CO2e for each kg, which looks to be per tonne.'
            row.report("warning", key, cause, "Check the declared unit against the EPD.")
        elif 0 < kg < _LEAST_KG_PER_KG and not is_rightly_low(name, "material"):
            cause = (
                f'"{name}" comes to {kg * 1000:.3g} kg CO2e for each tonne, which is less than '
                "gravel. It looks to be per kg, or in tonnes of CO2e."
            )
            row.report("warning", key, cause, "Check the declared unit, and enter kg CO2e.")
        elif far := far_from_namesake(rate, published):
            row.report("warning", key, far[0], "Check the declared unit, and enter kg CO2e.")
    if figures.unit.fits(unit("kg")) and row.has("mass"):
        declared = figures.quantity * figures.unit.to(unit("kg"))
        if abs(float(row.number("mass")) - declared) > 0.01 * declared:
            cause = f"The declared unit is {declared:,g} kg, so this mass is not used."
            row.report("warning", "mass", cause, "Check both against the EPD.")
    if float(figures.product_stage) < 0 and not {"C3", "C4", "C1-C4"} & figures.counted.keys():
        cause = (
            f'The A1-A3 of "{name}" is negative, as it is where a product stores biogenic carbon. '
            "The release of that carbon at the end of life is not counted."
        )
        row.report("warning", key, cause, "Add C3 and C4 to Modules, or enter the GWP-fossil.")
