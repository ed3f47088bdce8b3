"""The packaged sets against the publishers' files, read here without the importers."""

import csv
import runpy
from collections import Counter

import pytest

from tests.external import ROOT, shared, shared_rows, stored
from xlghg.common.problems import Problems
from xlghg.library import catalogue, lookup, materials, store, uk

PUBLISHERS_UNITS = {
    "tonnes": "tonne",
    "litres": "litre",
    "cubic metres": "m3",
    "miles": "mile",
    "tonne.km": "tonne-km",
    "passenger.km": "passenger-km",
    "room per night": "room-night",
    "per fte working hour": "fte working hour",
}
BLENDS = "Refrigerant & other / Blends / "
NOT_NAMES = {"", "kWh", "Volume", "Tonnes", "Energy - Gross CV", "Energy - Net CV"}


def flat_file(year):
    """Return the ID, name, unit, gas and value of each line."""
    (path,) = shared("factors/uk/conversion-factors").glob(f"{year}-flat*")
    if path.suffix == ".csv":
        with path.open(encoding="utf-8", newline="") as file:
            rows = [[*row[:-1], row[-1] and float(row[-1])] for row in list(csv.reader(file))[1:]]
        first, uom = 2, 7
    else:
        rows = stored(path)["Factors by Category"]
        top = next(number for number, row in enumerate(rows) if "Level 1" in row)
        first, uom, rows = rows[top].index("Level 1"), rows[top].index("UOM"), rows[top + 1 :]
    for row in rows:
        if row[uom] and row[uom + 1]:
            labels = (" ".join(c.split()) for c in row[first : first + 5] if isinstance(c, str))
            name = " / ".join(label for label in labels if label not in NOT_NAMES)
            yield row[0] if first == 2 else "", name, row[uom].lower(), row[uom + 1], row[-1]


@pytest.mark.parametrize("year", range(2016, 2027))
def test_every_line_of_a_flat_file_is_in_its_edition_and_nothing_else(year):
    edition, seen = uk.edition(year), set()
    rows = {(row.name, row.unit.partition("/")[2].lower()): row for row in edition}
    for id_, name, uom, gas, value in flat_file(year):
        per = PUBLISHERS_UNITS.get(uom, uom)
        row = rows.get((name, per)) or rows[name, f"{per} (net cv)"]
        seen.add(row.reference)
        expected = None if isinstance(value, str) else value
        if gas == "kg CO2e" or not row.unit.startswith("kg CO2e"):
            assert (row.value, row.id) == (expected, id_), name
        else:
            assert row.gases.get(gas.removesuffix(" per unit")[-3:]) == expected, name
    assert len(seen) == len(edition.rows) > 2000


@pytest.mark.parametrize("year", [2023, 2026])
def test_every_published_id_names_its_own_figure(year):
    lines = [line for line in flat_file(year) if line[4] != "" and "kWh" not in line[3]]
    assert len(lines) > 5000
    for id_, *_, value in lines:
        assert [form.value for form in lookup.find(id_, year)] == [value], id_


def test_the_2015_edition_has_every_figure_of_the_standard_set():
    book = stored(shared("factors/uk/conversion-factors/2015-standard-set.xls"))
    for sheet in list(book)[3:15]:
        cells = [cell for row in book[sheet][3:] for cell in row]
        published = Counter(cell for cell in cells if isinstance(cell, float) and cell != 2015)
        rows = [row for row in uk.edition(2015) if row.name.startswith(f"{sheet} / ")]
        kept = Counter(row.value for row in rows if row.value is not None)
        if sheet != "Refrigerant & other":
            kept.update(part for row in rows for part in row.gases.values())
        assert kept == published != Counter(), sheet


def test_the_2026_conversion_agrees_with_the_publishers_own_fuels_sheet():
    book = stored(shared("factors/uk/conversion-factors/2026-full-set.xlsx"))
    fuel, checked = "", 0
    for _, label, unit, total, *_ in book["Fuels"]:
        if isinstance(total, float) and unit in ("tonnes", "litres", "kWh (Gross CV)"):
            fuel = label.strip() or fuel
            per = f"kg CO2e/{PUBLISHERS_UNITS.get(unit, unit)}"
            (row,) = (
                r
                for r in uk.edition(2026)
                if r.name.startswith("Fuels") and r.name.endswith(f"/ {fuel}") and r.unit == per
            )
            assert row.value == pytest.approx(total, abs=1e-5)
            checked += 1
    assert checked > 80


def test_the_packaged_sets_are_what_the_importers_make_today():
    build = runpy.run_path(str(ROOT / "tools/build_factors.py"))["datasets"]
    problems = Problems()
    built = {dataset.id: dataset for dataset in build(shared("factors"), problems)}
    assert list(problems) == []
    names = [*built, *materials.DATASETS.values()]  # Those have a tool and a test of their own.
    assert {f"{name}{store.SUFFIX}" for name in names} == {p.name for p in store.DATA.glob("*.gz")}
    assert [name for name, dataset in built.items() if dataset != store.packaged(name)] == []


@pytest.mark.parametrize(
    ("dataset", "tables"),
    [
        ("bellrock-2026", ["materials", "cable_components", "turbine", "transformer", "sf6"]),
        ("north-falls-2023", ["materials"]),
        (
            "tidal-2011",
            [
                "material_factors_steel",
                "freight_road",
                "freight_rail",
                "freight_sea",
                "water_factors",
                "electricity_factor",
            ],
        ),
    ],
)
def test_printed_factors_are_the_publications_in_their_order(dataset, tables):
    case = dataset.rpartition("-")[0]
    printed = [
        float(next(cell for title, cell in row.items() if title.startswith(("factor_", "gwp_kg"))))
        for table in tables
        for row in shared_rows(f"cases/{case}/{table}.csv")
        if "Cableizer" not in row.values() or case == "bellrock"
        if "Jin et al. (2016)" not in row.values()
    ]
    # North Falls' two figures that are not from ICE are kept last.
    printed += [27.6, 3.69] if case == "north-falls" else []
    rows = [row for row in catalogue.dataset(dataset) if not row.note.startswith("The sum of")]
    assert [row.value for row in rows] == printed


def test_boems_vessels_are_found_by_the_guides_names_with_its_figures():
    rows = shared_rows("cases/boem/vessel_defaults.csv")
    assert len(rows) == 11
    for row in rows:
        found = {key: cited.value for key, cited in lookup.vessel_type(row["vessel"]).items()}
        assert found == {
            "speed": float(row["speed_knots"]),
            "main_engine": float(row["main_kW"]),
            "auxiliary_engine": float(row["auxiliary_kW"]),
        }


def test_boems_helicopters_burn_the_guides_gallons_at_800_kg_a_cubic_metre():
    speeds = shared_rows("cases/boem/helicopter_defaults.csv")
    for row, fuel in zip(speeds, shared_rows("cases/boem/helicopter_factors.csv"), strict=True):
        found = lookup.helicopter_type(row["helicopter"])
        assert found["speed"].value == float(row["speed_mph"])
        kg = float(fuel["fuel_gal_per_h"]) * 3.785411784 * 0.8
        assert found["fuel_burn"].value == pytest.approx(kg, abs=0.001)


def test_blends_by_composition_agree_with_the_uk_tables_under_both_sets():
    blends = {row.name for row in store.packaged("gwp") if "composition" in row.note}
    assert len(blends) == 139
    differing = set()
    for year, gwp in ((2022, "AR4"), (2025, "AR5")):
        listed = [blend for blend in blends if uk.find(uk.edition(year), f"{BLENDS}{blend}")]
        assert len(listed) > 75
        for blend in listed:
            (published,), (worked,) = (
                lookup.find(f"{BLENDS}{blend}", year),
                lookup.find(blend, gwp=gwp),
            )
            figures = (worked.value, worked.non_kyoto)
            if figures != pytest.approx((published.value, published.non_kyoto), abs=1.1):
                differing.add(blend)
    # The UK totals for these two are not what ASHRAE's compositions give.
    assert differing == {"R405A", "R511A"}
