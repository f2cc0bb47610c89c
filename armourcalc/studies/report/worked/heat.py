"""The steps to T1, T2, T3 and T4."""

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from armourcalc.cable.resolved import Construction, RouteSection
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.heat.buried import Duct, Soil
from armourcalc.physics.heat.circuit import Circuit
from armourcalc.physics.heat.conduction import t1_and_t3_rings
from armourcalc.physics.heat.interior import (
    IEC_T2_RANGE,
    THIN_BEDDING,
    Interior,
    Ring,
    Wires,
    geometric_factor,
    radial_resistance,
)
from armourcalc.physics.heat.j_tube import JTube
from armourcalc.physics.heat.steady import Heat, SteadyState
from armourcalc.physics.heat.surroundings import Air, Water
from armourcalc.studies.report.worked.steps import STATED, Working, numerical

_CONDUCTION = numerical("multipoles, for the conduction of heat in the cross-section")
_GEOMETRIC_FACTORS = (
    "2·π·(0.00022619 + 2.11429·x − 20.4762·x²)",
    "2·π·(0.0142108 + 1.17533·x − 4.49737·x² + 10.6352·x³)",
    "2·π·(0.125213 + 0.543995·(x − 0.15))",
)
_THINNEST = 1e-6  # m. A ring under this is only the rounding between two that touch.


def add_cable(work: Working, cable: Construction, circuit: Circuit, model: Model) -> bool:
    """Add the steps of T1 to T3. Returns whether they are by conduction, and so have a Tu."""
    thermal = required(cable.thermal)
    conducts, (t1, t2, t3) = thermal.conducts(model.t2_by_conduction).item(), thermal.stated
    insulation, outer = list[Ring](), list(thermal.t3_rings)
    if (interior := thermal.interior) and (t1 is None or t2 is None):
        cores = cable.design.cores
        work.let({"Dc": 1e3 * cores.diameter, "p": 1e3 * np.abs(cores.lay_length)})
        work.by("ℓ", interior.lay_up, "√(1 + (1.29·π·Dc/p)²)")
        insulation = [layer for layer in interior.insulation if isinstance(layer, Ring)]
        insulation, outer = t1_and_t3_rings(interior) if conducts else (insulation, outer)
    rows = itertools.count(1)
    if t1 is None:
        _add_wire_rows(work, required(interior).insulation if conducts else (), rows)
        work.by("T1", circuit.t1, f"({_add_rings(work, 'T1', insulation)})/ℓ")
    else:
        work.given("T1", t1, STATED)
    if t2 is None and not conducts:
        _add_t2_by_iec(work, required(interior), circuit.t2)
    else:
        work.given("T2", circuit.t2, _CONDUCTION if conducts else STATED)
    if conducts:
        work.given("Tu", circuit.uneven_sheath, _CONDUCTION)
    if t3 is None:
        _add_wire_rows(work, required(interior).armour if conducts else (), rows)
        work.by("T3", circuit.t3, _add_rings(work, "T3", outer))
    else:
        work.given("T3", t3, STATED)
    return bool(conducts)


def _add_wire_rows(work: Working, layers: Iterable[Ring | Wires], numbers: Iterator[int]) -> None:
    """Add how far the layers beside each row of wires reach into the gaps between those."""
    for row in (layer for layer in layers if isinstance(layer, Wires)):
        work.let({"nw": row.wire_count, "dw": 1e3 * row.diameter, "dm": 2e3 * row.radius})
        work.let({"φ": np.degrees(np.arccos(row.cos_lay))})
        x, h = f"xw,{(number := next(numbers))}", f"hw,{number}"
        work.by(x, row.filling, "nw·dw/(2·dm·cos(φ·π/180))")
        reach = "The layers beside these wires reach to dm − 2·hw and dm + 2·hw."
        work.by(h, 1e3 * row.half_thickness, f"dw·{x}/(2 + 2·({x})²/3)", reach)


def _add_rings(work: Working, symbol: str, rings: Iterable[Ring]) -> str:
    """Add a step for each ring, and return the formula of their sum."""
    parts: list[str] = []
    for ring in (ring for ring in rings if abs(ring.outer - ring.inner) > _THINNEST):
        parts.append(f"{symbol},{len(parts) + 1}")
        work.let({"ρ": ring.resistivity, "d": 2e3 * ring.inner, "D": 2e3 * ring.outer})
        work.by(parts[-1], radial_resistance([ring]), "ρ·ln(D/d)/(2·π)")
    return " + ".join(parts) or "0"


def _add_t2_by_iec(work: Working, interior: Interior, t2: Array) -> None:
    jackets, ratio = _add_rings(work, "T2", interior.jacket), interior.bedding_ratio.item()
    work.let({"Di": 2e3 * interior.bore_radius, "c": 1e3 * interior.helix_radius})
    work.let({"Dc": 2e3 * interior.core_radius, "ρf": interior.filler})
    if ratio > _THINNEST:
        work.by("x", ratio, "(Di − 2·c − Dc)/(2·Dc)")
    else:
        work.given("x", 0, "The cores touch the armour.")
    formula = _GEOMETRIC_FACTORS[(ratio > THIN_BEDDING) + (ratio > IEC_T2_RANGE)]
    work.by("G", geometric_factor(interior), formula)
    work.by("T2", t2, f"({jackets})/(3·ℓ) + ρf·G/(6·π)")


def add_surroundings(work: Working, part: RouteSection, state: SteadyState) -> None:
    """Add the parts of T4, and their sum."""
    heat, first = state.heat, len(work.steps)
    kind = next(kind for where, kind in part.section.kinds if where.item())
    more = heat.flow * state.circuit.more_t4 + state.circuit.foreign_rise
    dry_rise = part.section.dry_rise(heat.flow, more)
    work.let({"De": 2e3 * part.construction.field.outer_radius, "W": heat.flow})
    if isinstance(kind, Duct):
        _add_duct(work, kind, heat, state.circuit.more_t4 + dry_rise / heat.flow)
    if isinstance(kind, Soil | Duct):
        in_soil = len(work.steps)
        _add_soil(work, kind.soil, "Dd" if isinstance(kind, Duct) else "De")
        if state.circuit.more_t4.item():
            _add_hottest_core(work, kind, state.circuit.more_t4, part.construction)
        if kind.soil.drying:
            moist = [step.symbol for step in work.steps[in_soil:] if step.symbol.startswith("T4")]
            work.let({"Δθs": state.circuit.foreign_rise, "ρd": kind.soil.drying.resistivity})
            work.let({"θx": np.maximum(kind.soil.drying.above, part.section.ambient)})
            _add_drying(work, kind.soil, moist, dry_rise / heat.flow)
    elif isinstance(kind, Air):
        _add_air(work, kind, heat)
    elif isinstance(kind, JTube):
        _add_j_tube(work, kind, heat)
    elif isinstance(kind, Water):
        work.given("T4a", heat.t4, numerical("Churchill and Chu's convection in still water"))
    if parts := [step.symbol for step in work.steps[first:] if step.symbol.startswith("T4")]:
        work.by("T4", heat.t4, " + ".join(parts))
    else:
        work.given("T4", heat.t4, STATED)


def _add_duct(work: Working, duct: Duct, heat: Heat, more_t4: Array) -> None:
    wall, (u, v, y) = duct.wall, duct.constants
    work.let({"Db": 2e3 * wall.inner, "Dd": 2e3 * wall.outer, "ρw": wall.resistivity})
    work.let({"ρs": duct.soil.resistivity, "ρg": duct.fill_resistivity, "Kf": u, "Vf": v, "Yf": y})
    middle = (heat.surface + heat.ambient + heat.flow * (duct.outside + more_t4)) / 2
    if duct.fill_resistivity.item():
        sigma = "(Db/Dd)²·(ρs − ρw)/(ρs + ρw)"
        work.by("βf", duct.fill_contrast, f"1 − 2·ρg/(ρg − ρw + 2·ρw/(1 − {sigma}))")
        formula = "ρg·(ln(Db/De) − βf·ln(1 − (1 − De/Db)²))/(2·π)"
    else:
        work.let({"θg": middle})
        formula = "Kf/(1 + 0.1·De·(Vf + Yf·θg))" if v + y * middle > 0 else "Kf"
    work.by("T4g", duct.gap(middle), formula)
    work.by("T4w", radial_resistance([wall]), "ρw·ln(Dd/Db)/(2·π)")


def _add_soil(work: Working, soil: Soil, diameter: str) -> None:
    work.let({"ρs": soil.resistivity, "L": 1e3 * soil.depth})
    between = "Near an interface, ρs is interpolated between the layers." * (len(soil.placings) > 1)
    if soil.sunk.item():
        work.let({"La": 1e3 * soil.axis_depth})
        work.by("L", 1e3 * soil.depth, "La + (Db − De)/2", "The cable lies on the duct's floor.")
    work.by("T4s", soil.t4_alone, f"ρs·arcosh(2·L/{diameter})/(2·π)", between)
    distances = Counter(distance.item() for _, distance in soil.neighbours())
    for number, (distance, count) in enumerate(distances.items(), 1):
        work.let({"N": count, "a": distance})
        of_all = count * soil.t4_of_neighbour(np.full(1, distance))
        work.by(f"T4n,{number}", of_all, "N·ρs·ln(1 + (0.002·L/a)²)/(4·π)")
    if soil.ground:
        work.given(
            "T4l", soil.t4_of_layers, numerical("an integral over the wavenumbers across the route")
        )
    if soil.backfill:
        work.given("T4b", soil.t4_of_backfill, numerical("boundary elements round the backfill"))


def _add_drying(work: Working, soil: Soil, moist: list[str], t4: Array) -> None:
    if not t4.item():
        work.given("T4d", 0, "No soil dries out at the rating.")
        return
    work.let({"ρm": required(soil.drying).resistivity / soil.dry_ratio})
    rise = f"W·({' + '.join(moist)})" + " + Δθs" * bool(soil.sources)
    work.by("T4d", t4, f"(ρd/ρm − 1)·({rise} − θx + θa)/W")


def _add_hottest_core(work: Working, kind: Soil | Duct, t4: Array, cable: Construction) -> None:
    if kind.soil.count.item() > 1:
        work.given("T4c", t4, numerical("the method of images, with each cable as an obstacle"))
    else:
        work.let({"c": 1e3 * cable.design.cores.helix_radius})
        work.by("T4c", t4, "ρs·(ln(4·L/De) + c/(4·L) − arcosh(2·L/De))/(2·π)")


def _add_air(work: Working, air: Air, heat: Heat) -> None:
    shade = replace(air, sun=np.zeros(1)).rise(heat.flow, heat.ambient) / heat.flow
    work.by("h", air.coefficient, "0.21/(De/1000)^0.6 + 3.94")
    work.by("T4a", shade, "(1000·W/(π·De·h))^0.8/W")
    if air.sun.item():
        work.let({"H": air.sun})
        work.by("T4h", heat.t4 - shade, "T4a·((1 + De·H/(1000·W))^0.8 − 1)")


def _add_j_tube(work: Working, tube: JTube, heat: Heat) -> None:
    method = numerical("convection and radiation in and round a closed tube")
    wall, gap = replace(tube, sun=np.zeros(1)).rises(heat.flow, heat.ambient)
    work.given("T4g", gap / heat.flow, method)
    work.given("T4a", wall / heat.flow, method)
    if tube.sun.item():
        work.given("T4h", heat.t4 - (wall + gap) / heat.flow, method)
