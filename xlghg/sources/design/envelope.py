"""The rows of the Design sheet, with each blank taken from the Turbines row."""

from functools import cached_property, partial

from xlghg.common.names import fold
from xlghg.expression import Constant, Expr, Named, add_up, maximum, minimum
from xlghg.model.editing import settings_table
from xlghg.model.rows import Reported, Rows
from xlghg.model.sheets import Sheets
from xlghg.sources.design.figures import AXES, Figure, figure

TURBINES = ("Turbines", "Turbines by proxy factor")
SUBSTATIONS = ("Offshore substations", "HVDC substations")
CABLES = ("Array cables", "Export cables")
VESSEL_WORK = ("Installation", "O&M", "Decommissioning")


class Envelope:
    def __init__(self, sheets: Sheets) -> None:
        self.settings = sheets.row(settings_table(sheets.tables), 0)
        self.assemblies = [Assembly(row, self) for row in sheets.each("design")]
        self._weights: dict[tuple[Rows, str, tuple[float, ...]], dict[float, Expr]] = {}

    def of(self, *names: str) -> list["Assembly"]:
        return [assembly for assembly in self.assemblies if assembly.name in names]

    def weights(self, row: Rows, axis: str, knots: tuple[float, ...]) -> dict[float, Expr]:
        """Return what each published point counts for, at the row's rating or depth.

        Between two points a mass follows a straight line. Beyond them it is in proportion to the
        nearest. No branch is chosen here, so the formulas follow any edit.
        """
        if (row, axis, knots) not in self._weights:
            at, weights = row.number(axis), dict[float, Expr]()
            size = partial(Constant, unit=AXES[axis])
            among = f"among {', '.join(map(str, knots))}; row {row.place(axis).row}"
            for below, knot, above in zip((0, *knots), knots, (*knots[1:], None), strict=False):
                whole = at / size(knot)
                rising = (at - size(below)) / size(knot - below) if below else whole
                falling = (size(above) - at) / size(above - knot) if above else whole
                label = f"Share of the {knot} {AXES[axis]} design ({among})"
                weight = maximum(0, minimum(rising, falling)) if len(knots) > 1 else rising
                weights[knot] = Named(label, weight)
            self._weights[row, axis, knots] = weights
        return self._weights[row, axis, knots]


class Assembly:
    def __init__(self, row: Rows, envelope: Envelope) -> None:
        self.row, self.envelope = row, envelope
        self.name: str = row.get("assembly") or ""
        self.area: str | None = row.get("area")
        self._sized: dict[str, Expr] = {}

    def shares_area(self, area: str | None) -> bool:
        """Whether two areas may be one: a blank is any."""
        return not (self.area and area) or fold(self.area) == fold(area)

    @cached_property
    def turbines(self) -> list["Assembly"]:
        """The Turbines rows that this one goes with: those of its Area, else all."""
        if self.name in TURBINES:
            return [self]
        every = self.envelope.of(*TURBINES)
        own = [other for other in every if fold(other.area or "") == fold(self.area or "")]
        return own or every

    def giving(self, *keys: str) -> Rows:
        """Return the row that fills in one of these columns: this one, or its turbines'."""
        rows = [self.row, self.turbines[0].row] if len(self.turbines) == 1 else [self.row]
        for row in rows:
            if not row.valid:
                raise Reported
            if any(map(row.has, keys)):
                return row
        if rows[-1] is not self.row and keys[0] in ("count", "rating"):
            return self.turbines[0].giving(*keys)  # The turbines lack it too: say so there, once.
        if len(self.turbines) > 1:
            fix = "Enter it here: there are several Turbines rows to take it from."
        else:
            fix = "Enter it." if self.name in TURBINES else "Enter it here, or on a Turbines row."
        field = self.row.field(keys[0])
        if field.key not in self.row.table.columns:
            fix = f'Add the column "{field.header}". {fix}'
        self.row.report("error", field.key, f'"{self.name}" needs a {field.title}.', fix)
        raise Reported

    @cached_property
    def count(self) -> Expr:
        """How many there are, before this row's own Times."""
        row = self.giving("count")
        return row.number("count") if row is self.row else row.number("count") * row.multiplier

    @cached_property
    def rating(self) -> Expr:
        return self.giving("rating").number("rating")

    @property
    def whole_count(self) -> Expr:
        return self.count * self.row.multiplier

    def figure(self, key: str) -> Expr:
        """Return a cited figure, at this assembly's rating and depth where it goes by them."""
        if key not in self._sized:
            self._sized[key] = self._interpolated(figure(key), ())
        return self._sized[key]

    def named(self, title: str, value: Expr, unit: str) -> Named:
        return Named(f"{title} (row {self.row.place(None).row})", value, unit)

    def _interpolated(self, table: Figure, fixed: tuple[float, ...]) -> Expr:
        """Go one axis at a time, so that each step is short enough to check by hand."""
        if len(fixed) == len(table.axes):
            return self.row.cited(table.points[fixed])
        axis = table.axes[len(fixed)]
        weights = self._weights(axis, table.knots(axis)).items()
        total = add_up(self._interpolated(table, (*fixed, knot)) * w for knot, w in weights)
        return self.named(table.title(fixed), total, table.unit)

    def _weights(self, axis: str, knots: tuple[float, ...]) -> dict[float, Expr]:
        row = self.giving(axis)
        at, unit = float(row.number(axis)), AXES[axis]
        if at < knots[0] or at > knots[-1]:
            span = f"{knots[0]} to {knots[-1]} {unit}" if knots[1:] else f"only {knots[0]} {unit}"
            row.report(
                "warning",
                axis,
                f'The sources for "{self.name}" cover {span}. At {at:g} {unit}, masses are scaled '
                "in proportion from the nearest design.",
                "Check the value. If it is right, enter real masses on Materials when you can.",
            )
        return self.envelope.weights(row, axis, knots)
