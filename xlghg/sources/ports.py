"""Routes from a port to the site, given once for every row that names them."""

import numpy as np

from xlghg.common.cited import Cited
from xlghg.common.names import closest, fold
from xlghg.common.problems import Level, listed
from xlghg.expression import Expr
from xlghg.library import ports as world
from xlghg.model.ledger import Ledger
from xlghg.model.project import Project
from xlghg.model.quantity import Quantity
from xlghg.model.rows import Reported, RowError, Rows
from xlghg.model.sheets import Sheets

_SITE = ("site_latitude", "site_longitude")


def port_of(rows: Rows, sheets: Sheets) -> Rows:
    """Return the row of Ports that the rows name; a name that is not listed is an error there."""
    name, ports = rows.get("port"), sheets.by_name("ports")
    if not (found := ports.get(fold(name))):
        near = closest(name, (listing[0].get("name") for listing in ports.values()))
        fix = f"Did you mean {listed(near)}? If not, add" if near else "Add"
        raise RowError("port", f'"{name}" is not on the Ports sheet.', f"{fix} it there.")
    if not found[0].valid:
        raise Reported
    return found[0]


def distance_to_site(port: Rows, settings: Rows) -> Quantity:
    """Return the distance one way: as entered, else the great circle."""
    if port.has("distance"):
        return port.quantity("distance")
    with port.reporting():
        return Quantity.of(_great_circle(port, settings), "nm")
    raise Reported


def waters(rows: Rows) -> tuple[Expr, Expr] | None:
    """Return the federal and state shares, if either is given: a blank is what the other leaves."""
    federal, state = rows.optional("federal_share"), rows.optional("state_share")
    if federal is None:
        return (1 - state, state) if state else None
    if state is None:
        return federal, 1 - federal
    whole = federal + state
    rows.report(
        "error",
        "state_share",
        lambda row: (
            f"With Federal share in cell {rows.place('federal_share', row).cell}, the route "
            f"adds up to {100 * rows.at(whole, row):.6g}%."
        ),
        "Make the two add up to 100%. The 25 nm share overlaps them, and is no part of that sum.",
        where=np.abs(whole.value - 1) > 1e-6,
    )
    rows.require(1e-12 - (whole - 1) ** 2)
    return federal, state


def check(project: Project, ledger: Ledger) -> None:
    for listing in project.by_name("ports").values():
        with listing[0].reporting():
            waters(listing[0])


def _great_circle(row: Rows, settings: Rows) -> Expr:
    name = row.get("name")
    if not all(map(settings.has, _SITE)):
        fix = 'Enter it, or for a great circle "Site latitude" and "Site longitude" on Project.'
        raise RowError("distance", "The route has no distance.", fix)
    if row.has("latitude") or row.has("longitude"):
        port, origin = _position(row, "latitude", "longitude"), name
        source, licence = "Your coordinates", ""
    else:
        with row.blaming("name"):
            found = world.find_port(name, row.get("country"))
        port, origin = (found.latitude, found.longitude), str(found)
        source, licence = world.citation()
    site = _position(settings, *_SITE)
    length = world.great_circle_nm(port, site)
    is_note = row.method.defaults.get("ports.distance") == "note"
    level: Level = "note" if is_note else "warning"
    row.report(
        level,
        "distance",
        f"The great circle from {origin} to the site, {length:,.1f} nm, is a lower bound"
        + (" on the route." if is_note else " on the route, and so no worst case."),
        "Enter the distance sailed when you have it.",
    )
    working = "A lower bound, as last run: from ({:g}, {:g}) to ({:g}, {:g}).".format(*port, *site)
    return row.cited(Cited(f"{name}: great circle", length, "nm", None, source, licence, working))


def _position(rows: Rows, north: str, east: str) -> tuple[float, float]:
    if not (rows.has(north) and rows.has(east)):
        blank = east if rows.has(north) else north
        raise RowError(blank, "A position needs both its latitude and its longitude.", "Enter it.")
    rows.freeze(north, east)
    return float(rows.number(north)), float(rows.number(east))
