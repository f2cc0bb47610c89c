"""The steps from a section's rating to the highest power that it lets the link send."""

from typing import NamedTuple

import numpy as np

from armourcalc.cable.tables.operation import OPERATION, REACTOR_SIZE
from armourcalc.numerics.arrays import required
from armourcalc.physics.link import Line, Phasors
from armourcalc.studies.engine.currents import line_of
from armourcalc.studies.engine.results import BatchResults
from armourcalc.studies.report.worked.steps import Working, numerical

_PLACES = {0.0: "start", 0.5: "middle", 1.0: "end"}  # of a section, where the current may peak
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)
_LINE = numerical("the telegraph equations, at the power P")
_AT_THE_RATING = 1e-4


class _Piece(NamedTuple):
    """A part of the line between the sending end and the place of the highest current."""

    length: float  # m
    impedance: complex
    admittance: complex
    volts_squared: float  # the mean, between phases
    amperes_squared: float


def add_power(work: Working, results: BatchResults, index: int) -> str:
    """Add the steps, and return where in the section its current is highest.

    There are no steps if the section never reaches its rating, or is past it with no power.
    """
    resolved, line = results.resolved, line_of(results)
    share = required(resolved.link).reactor_share
    power = line.section_capacities(share)[index]
    sent, _ = line.sending(power, share)
    along = zip(_PLACES, line.profile(sent, index, np.array([*_PLACES])), strict=True)
    place, here = max(along, key=lambda pair: np.abs(pair[1].current))
    if abs(np.abs(here.current) / line.stretches[index].rating - 1) > _AT_THE_RATING:
        return ""
    volts = np.sqrt(3) * np.abs(here.voltage)
    per_var = 1 / (np.sqrt(3) * volts)
    work.given("Ux", 1e-3 * volts, _LINE)
    lengths = [*[1.0] * index, *filter(None, [place])]
    pieces = [_piece(line, sent, index, of_length) for index, of_length in enumerate(lengths)]
    formula = _add_charging(work, pieces, resolved.design.omega.item(), per_var.item())
    work.let({"P": 1e-6 * power, "Qf": 1e-6 * resolved.reactive})
    if resolved.reactive or abs(resolved.power_factor) < 1:
        of_farm = (power * resolved.supply.tan_phi + resolved.reactive) * per_var
        work.let({"fp": resolved.power_factor})
        var = "Qf" if resolved.reactive else "(P·√(1 − fp²)/fp)"
        work.by("If", of_farm, f"1000·{var}/(√(3)·Ux)")
        formula += " + If"
    formula += _add_reactors(work, results, sent, index, per_var.item())
    series = sum(3 * p.length * p.impedance * p.amperes_squared for p in pieces) + 0j
    if pieces:
        work.given("IL", series.imag * per_var, _LINE)
        formula += " − IL"
    work.by("Iq", here.power.imag * per_var, formula.removeprefix(" + ").strip() or "0")
    work.by("Ip", here.power.real * per_var, "√(I² − Iq²)")
    dielectric = sum(p.length * p.admittance.real * p.volts_squared for p in pieces)
    if pieces:
        work.given("PL", 1e-6 * (series.real + dielectric), _LINE)
    work.by("P", 1e-6 * power, "√(3)·Ux·Ip/1000" + " + PL" * bool(pieces))
    return _PLACES[place]


def _piece(line: Line, sent: Phasors, index: int, share: float) -> _Piece:
    stretch, along = line.stretches[index], line.profile(sent, index, share * (_NODES + 1) / 2)
    volts, amperes = _WEIGHTS / 2 @ np.abs([[v.item(), i.item()] for v, i in along]) ** 2
    length = share * stretch.length.item()
    return _Piece(length, stretch.impedance.item(), stretch.admittance.item(), 3 * volts, amperes)


def _add_charging(work: Working, pieces: list[_Piece], omega: float, per_var: float) -> str:
    """Add the charging current of the cable before the place, and return its term of Iq."""
    if not pieces:
        return ""
    lengths: dict[float, float] = {}  # by the capacitance of each cable
    for piece in pieces:
        lengths[piece.admittance.imag] = lengths.get(piece.admittance.imag, 0) + piece.length
    for number, (susceptance, length) in enumerate(lengths.items(), 1):
        work.let({f"C,{number}": 1e9 * susceptance / omega, f"l,{number}": 1e-3 * length})
    whole = sum(susceptance * length for susceptance, length in lengths.items())
    terms = (f"C,{number}·l,{number}" for number in range(1, len(lengths) + 1))
    work.by("Cx", 1e6 * whole / omega, " + ".join(terms))
    charging = sum(p.length * p.admittance.imag * p.volts_squared for p in pieces)
    work.given("Um", 1e-3 * np.sqrt(charging / whole), _LINE)
    work.by("Ic", charging * per_var, "ω·Cx·Um²/(1000·√(3)·Ux)")
    return " + Ic"


def _add_reactors(
    work: Working, results: BatchResults, sent: Phasors, index: int, per_var: float
) -> str:
    """Add the current of each reactor before a section, and return their terms of Iq."""
    resolved, line, terms = results.resolved, line_of(results), ""
    share = required(resolved.link).reactor_share
    nominal = 1e3 * required(resolved.value_of(f"{OPERATION.name}.voltage_kv"))
    reactors = [("the sending end", share * line.susceptance, sent)]
    for before, part in enumerate(resolved.route[:index]):
        (end,) = line.profile(sent, before, np.ones(1))
        reactors.append((f"the end of {part.name}", line.stretches[before].reactor, end))
    work.let({"Un": 1e-3 * nominal, "sr": share})
    work.let({"Cw": 1e6 * line.susceptance / resolved.design.omega})
    for number, (where, siemens, phasors) in enumerate((r for r in reactors if r[1].item()), 1):
        size, volts, current = (f"{symbol},{number}" for symbol in ("Qr", "Ur", "Ir"))
        mvar = 1e-6 * siemens * nominal**2
        if phasors is sent and not resolved.states(f"{OPERATION.name}.{REACTOR_SIZE}"):
            work.by(size, mvar, "sr·ω·Cw·Un²/1000000", f"The reactor at {where}.")
        else:
            work.given(size, mvar, f"Stated in the file, for the reactor at {where}.")
        work.given(volts, 1e-3 * np.sqrt(3) * np.abs(phasors.voltage), _LINE)
        absorbed = 3 * siemens * np.abs(phasors.voltage) ** 2 * per_var
        work.by(current, absorbed, f"1000·{size}·({volts}/Un)²/(√(3)·Ux)")
        terms += f" − {current}"
    return terms
