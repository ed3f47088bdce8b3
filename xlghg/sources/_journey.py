"""How far a vessel or helicopter goes, and through which of the US zones.

Source: BOEM 2021-046, Appendix A, sections 4.1.1 and 4.2.
"""

from xlghg.expression import Constant, Expr, maximum
from xlghg.model.lines import Zones
from xlghg.model.quantity import Quantity
from xlghg.model.rows import Rows
from xlghg.model.sheets import Sheets
from xlghg.sources.ports import distance_to_site, port_of, waters

_ALL, _NONE = Constant(1), Constant(0)
_RADIUS = Constant(25, "nm")
_NEAR = "within_25nm_share"


class Journey:
    """Takes each figure from the row, else from its port."""

    def __init__(self, rows: Rows, settings: Rows, sheets: Sheets) -> None:
        self._rows, self._settings = rows, settings
        self._port = port = port_of(rows, sheets) if rows.has("port") else None
        self._waters = waters(rows) or (waters(port) if port else None)
        self._near = rows.optional(_NEAR) or (port.optional(_NEAR) if port else None)
        self.is_given = bool(port) or rows.has("distance")
        # Outside the US, zones are told apart only for a row that has its shares.
        is_wanted = rows.method.country == "US" or self._waters or self._near
        self._is_zoned = is_wanted and settings.get("pollutants")

    @property
    def length(self) -> Quantity:
        """The distance one way."""
        if self._port and not self._rows.has("distance"):
            return distance_to_site(self._port, self._settings)
        return self._rows.quantity("distance")

    def zones(self) -> Zones | None:
        """Return the shares of what is emitted on the way."""
        if not self._is_zoned:
            return None
        if self._waters is None:
            rows = self._port or self._rows
            cause = "With no shares, the route counts in the total but in neither of the waters."
            rows.report("warning", "federal_share", cause, 'Fill in "Federal share".')
        federal, state = self._waters or (_NONE, _NONE)
        return Zones(federal, state, self._near or self._last_25_nm())

    def site_zones(self) -> Zones | None:
        """Return the shares of what is emitted on site. Every lease is in federal waters."""
        return Zones(_ALL, _NONE, _ALL) if self._is_zoned else None

    def _last_25_nm(self) -> Expr:
        rows = self._rows
        if rows.has("fuel_used"):
            cause = "With no share, none of this fuel counts as burnt within 25 nm."
            rows.report("warning", _NEAR, cause, 'Fill in "25 nm share".')
            return _NONE
        source = (
            "BOEM 2021-046, Appendix A, section 4.0, for a route that leaves in a straight line"
        )
        rows.assume("25 nm share", "25 nm over the distance", source)
        return _RADIUS / maximum(self.length.to("nm"), _RADIUS)
