"""The estimated parts of a component, for the rows that carry, replace or dispose of it."""

from typing import NamedTuple

from xlghg.expression import Expr
from xlghg.model.rows import Reported, RowError
from xlghg.model.sheets import Sheets
from xlghg.sources.design.envelope import VESSEL_WORK, Assembly, Envelope
from xlghg.sources.design.parts import parts


class Estimated(NamedTuple):
    assembly: Assembly
    component: str
    material: str
    tonnes: Expr | None
    """None for a turbine that is counted by its proxy factor."""


def bill(sheets: Sheets) -> list[Estimated]:
    """Return every part that the Design sheet estimates, or raise Reported if one cannot be."""
    estimates = []
    for assembly in sheets.once(Envelope).assemblies:
        if not assembly.row.valid:
            raise Reported
        try:
            found = [] if assembly.name in VESSEL_WORK else list(parts(assembly))
        except RowError:
            raise Reported from None
        for component, _, quantity, material, _ in found:
            tonnes = quantity.to("t") * assembly.row.multiplier if quantity.is_in("t") else None
            estimates.append(Estimated(assembly, component, material, tonnes))
    return estimates
