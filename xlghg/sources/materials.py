"""Embodied emissions, from cradle to factory gate."""

from collections.abc import Iterator

from xlghg.expression import Expr, ceiling
from xlghg.model.factor_book import FactorBook
from xlghg.model.lines import Lines, Posting
from xlghg.model.modules import OPERATING, stage_of
from xlghg.model.quantity import Quantity
from xlghg.model.rates import NamedFactor
from xlghg.model.rows import RowError, Rows
from xlghg.model.weighing import KG_EACH
from xlghg.sources._replacements import replaced

IS_DECLARED, DECLARED_MODULE, DECLARED_BY = "is_declared", "declared_module", "declared_by"
"""The tags of a line that is one of an EPD's modules after A1-A3: which module, and whose."""
_AS_BOUGHT = ("A1-A3", "A4")
"""What is wasted on site is made and delivered, but is never used or taken down."""


def lines(rows: Rows, factors: FactorBook) -> Iterator[Lines]:
    """tCO2e = quantity [t, say] × count × (1 + wastage) × factor [kg CO2e/t].

    Replacements add that amount again, so many times, in B2-B4. An EPD adds a line for each
    further module that it counts. Source: the embodied emissions of the North Falls and Bellrock
    assessments.
    """
    material = factors.of(rows, "material")
    bought = installed = built(rows, material)
    if wastage := rows.optional("wastage"):
        bought *= 1 + wastage
    yield from embodied(Posting(rows), bought, installed, material, "material")
    replacements, timing = replaced(rows)
    if replacements:
        posting = Posting(rows, "replacements", tags={"module": "B2-B4"}, timing=timing)
        again = bought * replacements, installed * replacements
        yield from embodied(posting, *again, material, "material")


def embodied(
    posting: Posting, bought: Quantity, installed: Quantity, material: NamedFactor, key: str
) -> Iterator[Lines]:
    """Post a material's factor, or each module that its EPD counts.

    As in EN 15978, a part that is replaced in operation has its whole life there, but for D.
    """
    if not material.modules:
        yield from posting.post(bought, material, key)
    for module, factor in material.modules.items():
        if module == "A1-A3":
            yield from posting.tagged({IS_DECLARED: True}).post(bought, material, key)
            continue
        own = posting.tag("module")
        tags = {
            "module": own if stage_of(own) in OPERATING and module != "D" else module,
            DECLARED_MODULE: module,
            DECLARED_BY: material.name,
        }
        later = posting.for_part(module).tagged(tags)
        yield from later.post(bought if module in _AS_BOUGHT else installed, factor, key)


def mass(rows: Rows, factors: FactorBook) -> Expr | None:
    """Return the tonnes first installed, with no wastage or replacements, if the rows tell."""
    quantity = rows.quantity("quantity") * rows.number("count")
    if rows.has("rating_each") or not (quantity.is_in("t") or rows.has("mass_each")):
        quantity = built(rows, factors.of(rows, "material"))
    if quantity.is_in("t"):
        return quantity.to("t") * rows.multiplier
    if mass_each := rows.optional("mass_each"):
        return quantity.amount * mass_each * rows.multiplier
    if quantity.is_in("m3") and (density := rows.optional("density")):
        return Quantity.of(quantity.to("m3") * density, "kg").to("t") * rows.multiplier
    material = factors.of(rows, "material")
    per, kg_each = material.rates[0].unit.per, material.properties.get(KG_EACH)
    if kg_each and quantity.unit.fits(per):
        return Quantity.of(quantity.to(per.text) * kg_each, "kg").to("t") * rows.multiplier
    return None


def built(rows: Rows, material: NamedFactor) -> Quantity:
    """Return what goes into the project, before Times, in a unit that its factor is per."""
    quantity = rows.quantity("quantity") * rows.number("count")
    is_by_volume = KG_EACH in material.properties and material.per("m3")
    if is_by_volume and quantity.is_in("kg") and (density := rows.optional("density")):
        return Quantity.of(quantity.to("kg") / density, "m3")
    if material.match(quantity)[1]:
        for key in filter(rows.has, ("density", "mass_each", "rating_each")):
            cause = (
                f'{rows.field(key).title} is not used: "{material.name}" fits the unit as it is.'
            )
            rows.report("note", key, cause)
        return quantity
    if rows.has("rating_each"):
        with rows.blaming("rating_each"):
            units = quantity.to("MW") / rows.number("rating_each")
        quantity = Quantity.of(ceiling(units) if rows.get("whole_units") else units, "unit")
        if material.per("unit"):
            return quantity
    if mass_each := rows.optional("mass_each"):
        return Quantity.of(quantity.amount * mass_each, "t")
    if density := rows.optional("density") or material.properties.get("density"):
        if quantity.is_in("m3"):
            return Quantity.of(quantity.to("m3") * density, "kg")
        if quantity.is_in("kg"):
            return Quantity.of(quantity.to("kg") / density, "m3")
    if material.per("kg") and not quantity.is_in("kg"):
        key = "density" if quantity.is_in("m3") else "mass_each"
        raise RowError(
            key if key in rows.table.columns else "unit",
            f'"{material.name}" is per unit of mass, but the quantity is in "{quantity.unit}".',
            f'Enter a mass, or fill in "{rows.field(key).header}".',
        )
    return quantity
