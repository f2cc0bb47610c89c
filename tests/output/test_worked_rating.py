"""Every worked row of a report, computed again from the HTML alone."""

import math
import re

import pytest

from tests.output.pages import options_in, rows_in, section, text_in, written
from tests.support import ARRAY, CABLES, EXPORT, OFFERS, TB880, close, records, sets

pytestmark = pytest.mark.slow

DUCT = ["kind=duct", "duct_inner_diameter_mm=200", "duct_outer_diameter_mm=225"]
J_TUBE = ["kind=j-tube", "tube_inner_diameter_mm=400", "tube_outer_diameter_mm=430"]


def laid(*keys):
    return sets(*(f"installation.{key}" for key in keys))


TRENCH = ("backfill_resistivity_k_m_per_w=0.5", "backfill_width_m=1", "backfill_bottom_m=2")
DRYING = ("dry_soil_resistivity_k_m_per_w=2.5", "soil_dries_above_c=30")
KINDS = {
    "buried": [EXPORT],
    "a duct with water": [ARRAY, *laid(*DUCT, "duct_fill=water")],
    "a grouted duct": [
        ARRAY,
        *laid(*DUCT, "duct_fill=grout", "duct_fill_resistivity_k_m_per_w=0.8"),
    ],
    "air in the sun": [ARRAY, *laid("kind=air", "sun_w_per_m2=1000", "ambient_c=-5")],
    "a J-tube": [ARRAY, *laid(*J_TUBE, "air_length_m=15", "sun_w_per_m2=300")],
    "open water": [
        ARRAY,
        *laid("kind=water"),
        *sets("armour.material=stainless", "armour.bedding_mm=20", "serving.thickness_mm=4"),
    ],
    "a group": [
        ARRAY,
        *laid("cable_count=4", "spacing_m=2"),
        *sets("sheath.bonding=single-point", "screen.bonding=single-point"),
    ],
    "a crossing": [ARRAY, *sets("heat_source.heat_w_per_m=60", "heat_source.depth_m=3")],
    "soil layers": [OFFERS[0], *laid("crossing.berm_resistivity_k_m_per_w=3.5")],
    "a trench": [ARRAY, *laid(*TRENCH, "cable_count=2", "spacing_m=0.4")],
    "soil that dries round a duct": [
        ARRAY,
        *laid(*DUCT, "duct_fill=water", *DRYING),
        *sets("heat_source.heat_w_per_m=60", "heat_source.depth_m=3"),
    ],
    "soil that stays moist": [ARRAY, *laid(DRYING[0], "soil_dries_above_c=95")],
    "double armour": [CABLES / "dynamic-66kv.toml"],
    "a screen with a sheath": [ARRAY],
    "a limiting variant with a sleeve": [OFFERS[1], *laid("entry.sleeve_thickness_mm=200")],
    "a worst case": [EXPORT, "--worst-case", *sets("armour.relative_permeability=unknown")],
    "stated resistances": [TB880],
    "a power in a case": [OFFERS[1], *sets("limits.rating_mw.min=300")],
    "a power that the first section limits": [OFFERS[2]],
    "a reactor along the route, and a farm that absorbs": [
        OFFERS[0],
        *laid("seabed.reactor_mvar=60"),
        *sets("operation.reactor_mvar=40", "operation.power_factor=-0.95"),
    ],
    "a fixed reactive power in a trench that dries": [
        ARRAY,
        *laid(*TRENCH, *DRYING, "length_km=20"),
        *sets("operation.reactor_share=0", "operation.reactive_mvar=4"),
    ],
}
NAMES = {"ln": math.log, "arcosh": math.acosh, "cos": math.cos, "sqrt": math.sqrt, "pi": math.pi}
SIGNS = {"·": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", "⁴": "**4", "√": "sqrt", "π": "pi"}
SYMBOL = r"(?!ln|arcosh|cos|π)(?<![^\W\d²³⁴])[^\W\d²³⁴][^\W²³⁴]*(?:,\d+)?[′″]?"


def value_of(text):
    return eval(text.translate(str.maketrans(SIGNS)), {"__builtins__": {}}, NAMES)


def values_put_in(formula, with_values):
    """Each symbol with its number. The two texts must be the same but for those."""
    pattern = r"(\(−[\d.]+\)|[\d.]+)".join(map(re.escape, re.split(SYMBOL, formula)))
    return zip(
        re.findall(SYMBOL, formula), re.fullmatch(pattern, with_values).groups(), strict=True
    )


@pytest.mark.parametrize("arguments", KINDS.values(), ids=KINDS)
def test_every_row_follows_from_the_page(arguments, tmp_path):
    has_link = arguments[0] in OFFERS or "installation.length_km=20" in arguments
    page = written(tmp_path / "report.html", *arguments, "--studies", "rating" + ",link" * has_link)
    listed = [row[0] for row in rows_in(section(page, "symbols"))]
    assert len(set(listed)) == len(listed)
    tables = section(page, "cable-1-worked").split("<table")[1:]
    ratings, results = [], {}
    for table in tables:
        results = results if "to the highest power" in table else {}
        for symbol, *cells, result, _ in rows_in(re.sub("<br><small>.*?</small>", "", table))[1:]:
            assert symbol not in results
            used = [symbol]
            if len(cells) == 2:
                assert value_of(cells[1]) == close(value_of(result), 5e-4), symbol
                for name, number in values_put_in(*cells):
                    assert value_of(number) == results.get(name, value_of(number)), (symbol, name)
                    used.append(name)
            else:
                assert re.match("Numerical solution: |Stated|No |The |A third", cells[0])
            assert {re.sub(r",\d+", ",n", name) for name in used} <= set(listed)
            results[symbol] = value_of(result)
        ratings.append(results)
    options = options_in(section(page, "cable-1-worked"))
    (ours,) = records("rating", *arguments[: 1 if "--worst-case" in arguments else None], *options)
    assert ratings[0]["I"] == close(ours["rating_a"], 1e-4)
    if has_link:
        (link,) = records("link", *arguments, *options[:2] * ("--case" in options))
        assert ratings[0]["P"] == close(link["rating_mw"], 1e-4)
    assert "by IEC 60287" in text_in(tables[-1])


def test_the_serving_starts_where_the_page_says(tmp_path):
    page = written(tmp_path / "r.html", EXPORT, "--studies", "rating")
    rows = {row[0]: row for row in rows_in(section(page, "cable-1-worked").split("<table")[1])}
    mean = float(dict(values_put_in(*rows["xw,1"][1:3]))["dm"])
    inner = float(dict(values_put_in(*rows["T3,1"][1:3]))["d"])
    assert inner == close(mean + 2 * float(rows["hw,1"][3]), 1e-6)


def test_the_standards_table_marks_the_steps_that_are_ours(tmp_path):
    page = written(tmp_path / "r.html", *KINDS["a grouted duct"], "--studies", "rating")
    ours, standard = section(page, "cable-1-worked").split("<table")[1:]
    marked = [row[0] for row in rows_in(standard) if "not from IEC" in row[1]]
    assert marked == ["βf", "T4g", "L"]
    assert "not from IEC" not in ours
    assert "use our own methods for: ducts with a solid fill" in text_in(section(page, "summary"))
