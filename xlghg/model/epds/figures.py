"""An EPD's figures for its declared quantity, as they were typed or as its file gives them."""

import math
import re
from datetime import date
from typing import NamedTuple

from xlghg.common.cited import Cited
from xlghg.common.limits import MAX_EPD_BYTES
from xlghg.common.problems import listed
from xlghg.common.units import Unit, unit
from xlghg.expression import Expr, Named, add_up
from xlghg.inputs.epd import read_declaration
from xlghg.inputs.epd.declaration import MODULES, PARTS, Declaration
from xlghg.inputs.folder import Folder
from xlghg.model.epds.selection import PRODUCT_STAGE, chosen_scenarios, counted_modules
from xlghg.model.rows import RowError, Rows

KEYS = {module: module.lower().replace("-", "_") for module in MODULES}
"""Each module's column."""
_DECLARED_UNIT = (
    r"(?i)(?:per |one )?(\d(?:[\d.,' ]*\d)?)? ?([^\W\d].*?)(?: (?:of|for) .*| ?\(.*\))?"
)
_THOUSANDS = r"\d{1,3}(?:,000|[' ]\d{3})+"
_EITHER_MARK = r"[1-9]\d{0,2}[.,]\d{3}"
_ROUNDING = 0.02
"""How far printed parts may be from their printed sum, as a share of their sizes."""


class Figures(NamedTuple):
    quantity: float
    unit: Unit
    mass_kg: Expr | None
    product_stage: Expr
    counted: dict[str, Expr]
    """The kg CO2e of each module that is to be counted, for the declared quantity."""
    source: str
    year: int | None
    valid_until: date | None
    licence: str = ""


def typed_figures(row: Rows) -> Figures:
    if not row.has("declared_unit"):
        cause = "The modules' figures mean nothing without the quantity that they are for."
        raise RowError("declared_unit", cause, 'Under "Declared unit", enter one such as 1000 kg.')
    modules = _joined(row, {m: row.number(key) for m, key in KEYS.items() if row.has(key)})
    return Figures(
        *_declared_unit(row),
        mass_kg=row.optional("mass"),
        product_stage=modules[PRODUCT_STAGE],
        counted={module: modules[module] for module in counted_modules(row, modules)},
        source=row.get("source") or row.get("file") or "An EPD; no source given",
        year=row.get("year"),
        valid_until=_last_day(row),
    )


def filed_figures(row: Rows, folder: Folder) -> Figures:
    with row.blaming("file"):
        file = folder.read(row.get("file"), MAX_EPD_BYTES)
        epd = read_declaration(file)
    quantity, per = _quantity_in_file(row, epd)
    about = ", ".join(filter(None, (epd.owner, epd.product, epd.registration)))
    source = "; ".join(filter(None, (row.get("source"), about, f"{epd.indicator}, in {file.name}")))
    year, licence = row.get("year") or epd.year, epd.licence or "No licence is stated"

    def cited(label: str, value: float, text: str) -> Expr:
        name, declared = f"{row.get('name')}, {label}", f"For {quantity:,g} {per}."
        return row.cited(Cited(name, value, text, year, source, licence, declared))

    def as_declared(scenarios: set[str] | None) -> dict[str, Expr]:
        """Return each module's figure: a chosen scenario's, else that for every scenario."""
        amounts = sorted(epd.amounts, key=lambda amount: amount.scenario is not None)
        return {
            module: cited(
                ", ".join(filter(None, (module, scenario, "as declared"))), value, "kg CO2e"
            )
            for module, value, scenario in amounts
            if scenarios is None or scenario is None or scenario in scenarios
        }

    possible = counted_modules(row, _joined(row, as_declared(None), check=False))
    scenarios = chosen_scenarios(row, epd, [*PARTS[PRODUCT_STAGE], PRODUCT_STAGE, *possible])
    modules = _joined(row, as_declared(scenarios))
    if idle := [module for module in possible if module not in modules]:
        row.report("note", "file", f"The scenario that is counted has no {listed(idle)}.")
    # A file that gives no quantity gives the mass of one unit.
    kg = epd.mass_kg and epd.mass_kg * (1 if epd.quantity else quantity)
    mass = cited("mass", kg, "kg") if kg else None
    return Figures(
        quantity,
        per,
        mass_kg=row.optional("mass") or mass,
        product_stage=modules[PRODUCT_STAGE],
        counted={module: modules[module] for module in possible if module in modules},
        source=source,
        year=year,
        valid_until=_last_day(row) or epd.valid_until,
        licence=licence,
    )


def _last_day(row: Rows) -> date | None:
    """Return the last day under Valid until, where a year or a month stands for all of it."""
    dates = row.table.columns["valid_until"].dates if row.has("valid_until") else None
    return None if dates is None else dates["last"][row.positions[0]].item()


def _joined(row: Rows, given: dict[str, Expr], *, check: bool = True) -> dict[str, Expr]:
    """Return the modules with none inside another, and A1 to A3 as one."""
    modules, key = dict(given), "file" if not any(map(row.has, KEYS.values())) else None
    for whole, names in PARTS.items():
        parts = {name: modules.pop(name) for name in names if name in modules}
        if whole in modules and parts and check:
            _check_sum(row, key or KEYS[whole], whole, float(modules[whole]), parts)
        elif whole == PRODUCT_STAGE and whole not in modules:
            if lacking := [name for name in names if name not in parts]:
                cause = (
                    f'"{row.get("name")}" does not declare {listed(lacking if parts else [whole])}.'
                )
                fix = "Enter A1-A3, or each of A1, A2 and A3. A module with no emissions is 0."
                raise RowError(key or KEYS[lacking[0] if parts else whole], cause, fix)
            label = f"{row.get('name')}, A1 to A3 together"
            modules[whole] = Named(label, add_up(parts.values()), "kg CO2e")
        elif whole not in modules:
            modules |= parts
    return modules


def _check_sum(row: Rows, key: str, whole: str, stated: float, parts: dict[str, Expr]) -> None:
    values = list(map(float, parts.values()))
    is_all = len(parts) == len(PARTS[whole])
    # Some of the parts may well come to less than the whole.
    gap = abs(sum(values) - stated) if is_all else sum(values) - stated
    if gap > _ROUNDING * sum(map(abs, values)):
        which = "its parts add up to" if is_all else f"{' + '.join(parts)} alone is"
        cause = f"{whole} is {stated:,g} and is used, but {which} {sum(values):,g}."
        row.report("warning", key, cause, "Check both against the EPD.")


def _declared_unit(row: Rows) -> tuple[float, Unit]:
    """Read an entry such as "1000 kg", "per tonne" or "1 m³ of concrete"."""
    typed = " ".join(filter(None, (row.get("declared_unit"), row.get("unit"))))
    match = re.fullmatch(_DECLARED_UNIT, " ".join(typed.split()))
    digits, unit_text = match.groups("1") if match else ("0", "")
    if re.fullmatch(_THOUSANDS, digits):
        digits = re.sub(r"\D", "", digits)
    if re.fullmatch(_EITHER_MARK, digits):
        cause = f'"{typed}" can be read with a decimal mark or with a thousands separator.'
        raise RowError("declared_unit", cause, "Type it with no separator, as in 1000 kg.")
    quantity = float(digits.replace(",", ".")) if re.fullmatch(r"\d+([.,]\d+)?", digits) else 0
    if not quantity:
        cause = f'"{typed}" is not a quantity with its unit.'
        raise RowError("declared_unit", cause, "Enter one such as 1000 kg, 1 m3 or 1 unit.")
    with row.blaming("declared_unit"):
        found = unit(unit_text, row.method.country)
    if found.reading:
        row.report("note", "declared_unit", found.reading, "Write the unit in full to change that.")
    return quantity, found


def _quantity_in_file(row: Rows, epd: Declaration) -> tuple[float, Unit]:
    """Return the declared quantity. A typed one must fill what the file lacks, or agree with it."""
    with row.blaming("file"):
        own = unit(epd.unit) if epd.unit else None
    if row.has("declared_unit"):
        quantity, per = _declared_unit(row)
        if own is None:
            return quantity, per
        same = quantity * per.to(own) if per.fits(own) else math.nan
        if not math.isclose(same, epd.quantity or same, rel_tol=1e-6):
            amount = f"{epd.quantity:,g} {own}" if epd.quantity else own
            fix = "Clear this cell, or check that it is the right file."
            raise RowError("declared_unit", f"The file's figures are for {amount}.", fix)
        return same, own
    if own is None:
        cause = "The file does not say what quantity its figures are for."
        fix = 'Under "Declared unit", enter it as the EPD prints it, or use the whole ILCD ZIP.'
        raise RowError("file", cause, fix)
    if epd.quantity is None:
        # Many EPDs are for 1,000 kg. In any other unit, nearly all are for one.
        row.report(
            "warning" if own.fits(unit("kg")) else "note",
            "file",
            f"The file does not say how many {own} its figures are for, so 1 is taken.",
            'Under "Declared unit", enter it as the EPD prints it.',
        )
    return epd.quantity or 1, own
