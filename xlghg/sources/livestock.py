"""Animals: the average head count times yearly factors.

Source: Natural Resources Wales, Evidence Report 303, section 4.4.4.
"""

from collections.abc import Iterator

from xlghg.common.names import fold
from xlghg.common.problems import listed
from xlghg.expression import Constant, Expr
from xlghg.library import livestock
from xlghg.library.factor import FactorError
from xlghg.model.factor_book import FactorBook
from xlghg.model.lines import Lines, Posting
from xlghg.model.quantity import Quantity
from xlghg.model.rows import RowError, Rows
from xlghg.model.sheets import Sheets
from xlghg.sources._amounts import every_year

_DAYS = Constant(365, "days a year")
_N2O_MASS, _NITROGEN_MASS = Constant(44, "kg N2O"), Constant(28, "kg N")


def lines(rows: Rows, factors: FactorBook, sheets: Sheets) -> Iterator[Lines]:
    """tCO2e = head × years × factor [kg CH4/head/yr] × GWP, for digestion and for manure.

    Manure N2O [kg/head/yr] is weighted in the same way. From a Manure system, it is live weight [t]
    × nitrogen excreted [kg/t/day] × 365 × the share emitted × 44/28. Source: section 4.4.4.
    """
    animal = rows.get("animal") or ""
    head = Quantity.of(rows.number("head") * every_year(rows) * rows.multiplier, "head")
    own_name = _own_name(animal, sheets)
    if published := {} if own_name else livestock.methane(animal):
        for part, factor in published.items():
            yield Posting(rows, part).at_rate(head, factors.rate(factor))
    else:
        try:
            own = factors.find(own_name or animal, factors.edition(rows))
        except FactorError as error:
            if own_name:
                raise RowError("animal", error.cause, error.fix) from None
            fix = f"Enter {listed(livestock.animals())}, or give it a row on the Factors sheet."
            raise RowError("animal", f'There are no factors for "{animal}".', fix) from None
        yield from Posting(rows).post_whole(head, own, "animal")
    if kg_each := _manure_n2o(rows, animal):
        gas, emitted = factors.named(rows, "manure_n2o", "N2O"), head.amount * kg_each
        yield from Posting(rows, "manure N2O").rated(Quantity.of(emitted, "kg"), gas, "manure_n2o")
    elif published:
        cause = "The built-in factors are methane only: the nitrous oxide of manure is not counted."
        fix = 'To count it, fill in "Manure system" or "Manure N2O [kg]".'
        rows.report("note", "animal", cause, fix)


def _own_name(animal: str, sheets: Sheets) -> str | None:
    """Return the name on Factors of the user's factor for an animal, under any of its names."""
    own, listed_as = sheets.by_name("factors"), livestock.find(animal)
    if fold(animal) in own:
        return animal
    return listed_as and next((name for name in own if livestock.find(name) == listed_as), None)


def _manure_n2o(rows: Rows, animal: str) -> Expr | None:
    """Return the kg of nitrous oxide for one head in a year."""
    if rows.one_of("manure_n2o", "manure_system") != "manure_system":
        return rows.optional("manure_n2o")
    if (manure := livestock.manure(animal, system := rows.get("manure_system"))) is None:
        cause = f'The library has no default for the manure of "{animal}" as {system}.'
        raise RowError("manure_system", cause, 'Clear it, and fill in "Manure N2O [kg]".')
    cause = f"Manure's nitrous oxide is by the IPCC's defaults. {manure.emitted.note}"
    rows.report("note", "manure_system", cause)
    nitrogen = rows.cited(manure.weight, to="t") * rows.cited(manure.nitrogen) * _DAYS
    return nitrogen * rows.cited(manure.emitted) * _N2O_MASS / _NITROGEN_MASS
