"""[thermal]: the thermal circuit, in which a stated value wins over a computed one."""

import numpy as np

from armourcalc.cable.keys import Key, Table, celsius, thermal_resistance
from armourcalc.cable.origins import Site
from armourcalc.cable.table_reader import ALWAYS, Reading, TableReader
from armourcalc.cable.tables.core.covering import INSULATION, SERVING, Covering
from armourcalc.cable.tables.heat.installation import INSTALLATION, T4
from armourcalc.cable.tables.heat.interior import Inside, read_t3_rings
from armourcalc.cable.tables.operation import OPERATION, read_voltage_pu
from armourcalc.cable.value_types import Keyword, Number
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.design import Design
from armourcalc.physics.heat.circuit import Thermal
from armourcalc.physics.heat.interior import radial_resistance, t1_by_iec

T1, T2, T3 = (f"t{number}_k_m_per_w" for number in (1, 2, 3))
DIELECTRIC, LIMIT = "dielectric_loss_w_per_m", "max_conductor_c"
THERMAL = Table(
    "thermal",
    "The thermal circuit, as IEC 60287 defines it. A value given here wins over a computed one.",
    (
        celsius(LIMIT, "Highest allowed conductor temperature."),
        Key(DIELECTRIC, Number("The dielectric loss of the whole cable.", "W/m", 0, 1e4)),
        thermal_resistance(T1, "Conductor to sheath, per core."),
        thermal_resistance(T2, "Sheaths to armour."),
        Key("t2_method", Keyword("How T2 is computed.", ("conduction", "iec"))),
        thermal_resistance(T3, "The outer serving."),
        thermal_resistance(T4, "The surroundings."),
        celsius("ambient_c", "Temperature of the surroundings."),
        Key(
            "short_circuit_s",
            Number("How long a short circuit lasts.", "s", 0.01, 60, {"ms": 1e-3}),
        ),
        Key("short_circuit_conductor_c", Number("The conductor's limit in it.", "deg C", 50, 1000)),
        Key(
            "short_circuit_sheath_c",
            Number("The sheath's or the screen's limit in it.", "deg C", 50, 1000),
        ),
    ),
)

_POLYMERIC_LIMIT, _HIGHEST_POLYMERIC_LIMIT = 90.0, 105.0
_HIGHEST_USUAL = {T1: 1.5, T2: 0.6, T3: 0.3}
_USUAL_INSULATION = (1.5, 8.0)  # K m/W, with room for the screens and tapes in it


def read_thermal(
    reading: Reading,
    design: Design,
    inside: Inside | None,
    serving: list[Covering],
    route: tuple[Site, ...],
) -> Thermal | None:
    """The thermal data, or None with what they lack in the reading."""
    table, last = reading.table(THERMAL), design.layers[-1]
    add_layers = "Add it, or the [[insulation]] and [jacket] that it follows from."
    t1 = _stated_or(table, T1, t1_by_iec(inside.interior) if inside else None, add_layers)
    if not inside:
        _stated_or(table, T2, None, add_layers)
    has_rings = bool(serving or (route and not table.has(T3)))
    rings = read_t3_rings(reading, design, serving) if has_rings else ()
    t3 = np.maximum(radial_resistance(rings), 0) if has_rings else None
    if route and not serving and not table.has(T3):
        message = f"missing, so the armour is taken as bare. Add it, or {table.key(T3)}."
        reading.table(SERVING).report(Code.NO_SERVING, "", ALWAYS, message)
    t3 = _stated_or(table, T3, t3, "Add it, or the [serving] that it follows from.")
    dielectric = _read_dielectric_loss(reading, table, inside)
    limit = _read_limit(table, polymeric=inside is not None and inside.polymeric)
    over_armour = 2 * (last.radius + last.wire_radius)
    _check_stated(table, design, inside, over_armour, serving[-1].outer if serving else over_armour)

    if not route and not table and not inside:
        del reading.lacks.get(Need.THERMAL, [])[1:]  # that there is no route says it all
    if Need.THERMAL in reading.lacks or t1 is None or t3 is None:
        return None
    method = table.value("t2_method") == "conduction" if table.has("t2_method") else None
    interior = inside.interior if inside else None
    stated = (table.optional(T1), table.optional(T2), table.optional(T3))
    thermal = Thermal(
        required(limit), required(dielectric), t1, t3, stated, interior, method, rings
    )
    _check_circuit(table, thermal, route)
    return thermal


def read_conductance(reading: Reading, design: Design) -> Array | None:
    """The insulation's conductance in S/m, for one core. A stated dielectric loss wins."""
    table, layers = reading.table(THERMAL), reading.tables(INSULATION)
    if design.capacitance is None:
        message = "missing, or none of it insulates. Add a layer of XLPE or EPR."
        for need in (Need.CAPACITANCE, Need.CONDUCTANCE):
            reading.lack(need, f"[{INSULATION.name}]", message)
        return None
    if design.voltage is None and not any(layer.has("loss_tangent") for layer in layers):
        message = "missing, and the loss tangent depends on it. Add it, or the loss_tangent."
        reading.lack(Need.CONDUCTANCE, reading.table(OPERATION).key("voltage_kv"), message)
        return None
    computed = np.abs(design.capacitance.imag) * design.omega
    if design.voltage is None or not table.has(DIELECTRIC):
        return np.asarray(computed)
    nominal = reading.table(OPERATION).number("voltage_kv")
    stated = table.number(DIELECTRIC) / nominal**2
    return np.asarray(np.where(design.voltage > 0, stated, computed))


def _stated_or(table: TableReader, name: str, computed: Array | None, fix: str) -> Array | None:
    if table.has(name):
        return table.number(name)
    if computed is None:
        table.reading.lack(Need.THERMAL, table.key(name), f"missing. {fix}")
        return None
    return table.derive(name, computed)


def _read_limit(table: TableReader, polymeric: bool) -> Array | None:
    if table.has(LIMIT):
        limit = table.number(LIMIT)
        message = (
            "far above the 90 deg C that is usual under XLPE or EPR. Give the limit for a "
            "continuous current, and not for an emergency, in deg C."
        )
        too_hot = polymeric & (limit > _HIGHEST_POLYMERIC_LIMIT)
        table.report(Code.CONDUCTOR_LIMIT, LIMIT, too_hot, message)
        return limit
    if polymeric:
        return table.assume(LIMIT, _POLYMERIC_LIMIT)
    fix = "Add it, or [[insulation]] of XLPE or EPR, for which it is 90 deg C."
    table.reading.lack(Need.THERMAL, table.key(LIMIT), f"missing. {fix}")
    return None


def _read_dielectric_loss(
    reading: Reading, table: TableReader, inside: Inside | None
) -> Array | None:
    insulates = inside is not None and inside.capacitance is not None
    if inside and insulates and inside.dielectric_loss is None and not table.has(DIELECTRIC):
        fix = f"Add it, or {table.key(DIELECTRIC)}."
        key = reading.table(OPERATION).key("voltage_kv")
        reading.lack(Need.THERMAL, key, f"missing, and the dielectric loss needs it. {fix}")
        return None
    if inside and inside.dielectric_loss is not None and table.has(DIELECTRIC):
        stated, computed = table.number(DIELECTRIC), inside.dielectric_loss
        table.report(
            Code.DIELECTRIC_PER_CORE,
            DIELECTRIC,
            np.abs(3 * stated - computed) < 0.1 * computed,
            "a third of the {computed:.3g} W/m that the layers give, so it may be that of one "
            "core. Give the whole cable's, or leave it out to have it computed.",
            computed=computed,
        )
    fix = "Add it, or operation.voltage_kv and an [[insulation]] layer of XLPE or EPR."
    squared = read_voltage_pu(reading.table(OPERATION)) ** 2
    if table.has(DIELECTRIC):  # which is stated for the nominal voltage
        return np.asarray(table.number(DIELECTRIC) * squared)
    nominal = inside.dielectric_loss if inside else None
    return _stated_or(table, DIELECTRIC, None if nominal is None else nominal * squared, fix)


def _check_stated(
    table: TableReader, design: Design, inside: Inside | None, over_armour: Array, outer: Array
) -> None:
    """Whether the stated values are plausible, and what each would follow from."""
    cores, first = design.cores, design.layers[0]
    plausible = {name: (np.zeros(1), np.full(1, most)) for name, most in _HIGHEST_USUAL.items()}
    sizes = [t1_by_iec(inside.interior)] if inside else []
    if cores.conductor:
        shield = cores.screen or cores.sheath
        sizes += [cores.conductor.radius, shield.mean_radius if shield else cores.diameter / 2]
        factor = np.log(sizes[-1] / sizes[-2]) / (2 * np.pi)
        plausible[T1] = (_USUAL_INSULATION[0] * factor, _USUAL_INSULATION[1] * factor)
    for name in table.typed(plausible):
        stated, (least, most) = table.number(name), plausible[name]
        table.report(
            Code.THERMAL_RESISTANCE,
            name,
            (stated < least) | (stated > most),
            "no cable of these sizes has it: expect {least:.2g} to {most:.2g} K m/W. It is a "
            "resistance, and not the material's resistivity. Leave it out to have it computed "
            "from the layers.",
            least=least,
            most=most,
        )
    within: list[Array] = []
    if inside:
        within += [inside.interior.filler, *inside.interior.beddings]
        within += [ring.resistivity for ring in inside.interior.jacket]
    voltage = table.reading.table(OPERATION).optional("voltage_kv")
    computed = inside.dielectric_loss if inside else None
    table.follows_from(T1, *sizes)
    table.follows_from(DIELECTRIC, *sizes[-2:], design.frequency, voltage, computed)
    bore = first.radius - first.wire_radius
    table.follows_from(T2, cores.helix_radius, cores.diameter, cores.metal_radius, bore, *within)
    table.follows_from(T3, over_armour, outer)


def _check_circuit(table: TableReader, thermal: Thermal, route: tuple[Site, ...]) -> None:
    for part in route:
        owner, section = part.table, part.section
        blamed = table if table.has("ambient_c") else table.reading.table(INSTALLATION, owner)
        figures = {"ambient": section.ambient, "limit": thermal.max_conductor}
        too_warm = thermal.max_conductor <= section.ambient
        if blamed is table and table.has(LIMIT):
            message = "not above thermal.ambient_c, {ambient:g} deg C. Check both."
            table.report(Code.OVERHEATS, LIMIT, too_warm, message, **figures)
        else:
            message = "not below the conductor's limit, {limit:g} deg C. Check both."
            blamed.report(Code.OVERHEATS, "ambient_c", too_warm, message, **figures)
        if thermal.stated_t2 is not None:
            total = thermal.t1 + thermal.stated_t2 + thermal.t3 + section.rise(ALWAYS * 1.0)
            message = "T1 to T4 are all zero, so nothing limits the current. Give their values."
            table.report(Code.BAD_VALUE, T4, total < 1e-6, message)
