"""Air pollutants by the port that each vessel or helicopter works from, and by the port's state."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from xlghg.analysis.air.emissions import PHASES, Amounts, Emissions, Group
from xlghg.analysis.totals import NOT_GIVEN
from xlghg.common.arrays import group_by
from xlghg.common.names import fold
from xlghg.expression import add_up
from xlghg.inputs.schemas import schemas
from xlghg.library.air import POLLUTANTS
from xlghg.model.lines import WITHHELD, Lines
from xlghg.model.sheets import Sheets

NO_PORT = "No port"
_TAG = "home_port"


class Port(NamedTuple):
    name: str
    state: str | None
    emitted: Mapping[str, Amounts]
    """By pollutant, on the way and on site."""


def by_port(sheets: Sheets, emissions: Emissions) -> list[Port]:
    """Return the ports in their sheet's order, and then whatever has none. Empty with no port."""
    ledger, listed = emissions.ledger, sheets.by_name("ports")
    keys = np.array([fold(_port(lines) or "") for lines in ledger.blocks], dtype=object)
    if not keys.any():
        return []
    ledger.add_column(_TAG, keys[ledger.block])
    stages, ports = frozenset().union(*PHASES.values()), []
    is_withheld = any(lines.tags.get(WITHHELD) for lines in ledger.blocks)
    others = "Confidential, or no port" if is_withheld else NO_PORT
    for key, rows in {**listed, "": []}.items():
        name, state = (rows[0].get("name"), rows[0].get("state")) if rows else (others, None)
        every = (
            Group("", schemas()[kind].title, name, {"stage": stages, "kind": kind, _TAG: key})
            for kind in emissions.kinds
        )
        if groups := [group for group in every if emissions.values("kind", group)]:
            ports.append(Port(name, state, {p: emissions.of(groups, p) for p in POLLUTANTS}))
    return ports


def by_state(ports: list[Port]) -> dict[str, Mapping[str, Amounts]]:
    """Return the ports' emissions added up by state. Empty where no port has a state."""
    has_any = any(port.state for port in ports)
    states = group_by(ports if has_any else (), lambda port: fold(port.state or ""))
    return {
        own[0].state or NOT_GIVEN: {
            pollutant: {
                zone: add_up(port.emitted[pollutant][zone] for port in own) for zone in amounts
            }
            for pollutant, amounts in own[0].emitted.items()
        }
        for own in states.values()
    }


def _port(lines: Lines) -> str | None:
    port: str | None = lines.tags.get("port") or lines.rows.get("port")
    return None if lines.tags.get(WITHHELD) else port
