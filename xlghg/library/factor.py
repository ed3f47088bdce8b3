"""An emission factor, and what is known of a fuel."""

from dataclasses import dataclass
from typing import Literal, get_args

from xlghg.common.cited import Cited
from xlghg.common.problems import InputError

GwpSet = Literal["AR4", "AR5", "AR6"]
Link = Literal["well-to-tank", "grid losses", "well-to-tank of losses", "outside of scopes"]
"""What goes with a factor, and is added to it on request."""
Part = Literal["tailpipe", "charging", "charging losses", "Kyoto gases", "non-Kyoto gases"]
"""What a factor is made of, where an organisation reports its parts in different places."""
Kind = Literal[
    "fuel",
    "electricity",
    "heat",
    "material",
    "waste treatment",
    "passenger transport",
    "freight",
    "gas released",
    "spend",
    "land",
    "upstream",
    "losses",
    "biogenic",
    "water",
    "accommodation",
    "other",
]
"""What a factor is for. "upstream" is well-to-tank; "accommodation" is hotels and homeworking."""
KINDS: tuple[Kind, ...] = get_args(Kind)
_SCOPES: dict[Kind | None, int] = {"electricity": 2, "heat": 2, "upstream": 3, "losses": 3}


def scope_of(kind: Kind | None) -> int | None:
    """Return the scope that a kind of factor is always in, if there is one."""
    return _SCOPES.get(kind)


@dataclass(frozen=True)
class Factor(Cited):
    """An emission factor. Its unit is one that `units.factor_unit` reads."""

    dataset: str = ""
    """The set and edition that it comes from, such as "uk-2025"."""
    id: str = ""
    """Names the row within its set: the publisher's ID where there is one."""
    gwp: str = ""
    """The GWP set that the value is weighted by, where that is known."""
    gases: tuple[tuple[str, float], ...] = ()
    """Each gas's part of the value, in the factor's unit, where the publisher gives the split."""
    vat: Literal["included", "excluded"] | None = None
    price_year: int | None = None
    kind: Kind | None = None
    """None for a user's factor that does not say."""
    identity: str = ""
    """What the factor is known by under every name, in every unit and edition."""
    scope: int | None = None
    """The one scope that it can be in, where it has one: 2 for electricity, 3 for its losses."""
    non_kyoto: float = 0
    """The part of the value that is of gases outside the Kyoto Protocol."""


@dataclass(frozen=True)
class Fuel:
    """What turns an engine's output, or a volume of fuel, into a mass or energy of fuel."""

    gross_calorific_value: Cited | None = None
    """In kWh/kg."""
    net_calorific_value: Cited | None = None
    """In kWh/kg."""
    density: Cited | None = None
    """In kg/m3."""
    main_engine_consumption: Cited | None = None
    """In g of fuel for each engine kWh."""
    auxiliary_engine_consumption: Cited | None = None
    """In g of fuel for each engine kWh. It serves land plant and generators too."""
    family: str | None = None
    """Which of EPA's engine factors serve it: "distillate", "residual oil" or "LNG"."""


class FactorError(InputError, LookupError):
    """A name that leads to no one published factor."""
