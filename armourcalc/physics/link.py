"""A route as a long line, per phase (docs/reference/heat.md, "A long link").

A power enters beside a reactor. The voltage is held at the far end. The voltage at the sending end
is the reference of all phases.
"""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.numerics.scalar import golden_maximum

_PLACES = np.linspace(0, 1, 3)  # in each section. Short of resonance the current peaks at an end.
_GAUSS_PLACES = 0.5 + np.sqrt(0.15) * np.array([-1, 0, 1])
_GAUSS_WEIGHTS = np.array([5, 8, 5]) / 18
_BISECTIONS = 44
_HIGHEST_VOLTAGE_RISE = 4  # that the search for the rating allows for at the sending end
_SHARE_DIGITS = 5
_HOURS_A_YEAR = 8760


class Supply(NamedTuple):
    """How a power is sent: the operating voltage between phases in V, and its reactive part."""

    voltage: Array
    power_factor: Array  # negative if the farm absorbs reactive power
    reactive: Array = np.zeros(1)  # in var, which is sent at every power

    @property
    def tan_phi(self) -> Array:
        """The reactive power that is sent with each watt, in var."""
        return np.asarray(np.sqrt(1 - self.power_factor**2) / self.power_factor)

    @property
    def amperes_per_watt(self) -> Array:
        """1/(√3 U |cos φ|): the current of a power, without any charging current."""
        return np.asarray(1 / (np.sqrt(3) * self.voltage * np.abs(self.power_factor)))

    def current(self, power: Array) -> Array:
        """The current in A of a power in W, without any charging current."""
        return np.asarray(self.amperes_per_watt * np.hypot(power, self.reactive))

    def power(self, current: Array) -> Array:
        """The power in W that gives such a current."""
        apparent = current / self.amperes_per_watt
        return np.asarray(np.sqrt(np.maximum(apparent**2 - self.reactive**2, 0)))


class Stretch(NamedTuple):
    """One section of the line, in SI units."""

    length: Array
    impedance: Array  # z = R + jX, per metre
    admittance: Array  # y = G + jωC, per metre
    rating: Array
    reactor: Array = np.zeros(1)  # the susceptance in S of one at its far end


class Phasors(NamedTuple):
    """The voltage to earth and the current at one place."""

    voltage: Array
    current: Array

    @property
    def power(self) -> Array:
        """The complex power of all three phases, in W and var."""
        return np.asarray(3 * self.voltage * self.current.conj())


class Capacity(NamedTuple):
    """The highest power in W, and what limits it."""

    power: Array
    section: Array  # counted from 0
    idle_load: Array  # with no power, the highest current over its section's rating
    by_voltage: Array  # where no more can pass, though no section is at its rating


class _TwoPort(NamedTuple):
    """The matrix that takes the voltage and the current from the sending end to some place."""

    a: Array
    b: Array
    c: Array
    d: Array


class Line:
    """Sections from the sending end on, and a supply whose voltage is held at the far end."""

    def __init__(self, stretches: Sequence[Stretch], supply: Supply) -> None:
        self.stretches, self._voltage = stretches, supply.voltage
        self._conjugate_per_watt = (1 - 1j * supply.tan_phi) / 3
        self._fixed_conjugate = -1j * supply.reactive / 3
        self.susceptance = sum(
            (stretch.admittance.imag * stretch.length for stretch in stretches), np.zeros(1)
        )
        self._starts = [_TwoPort(np.ones(1), np.zeros(1), np.zeros(1), np.ones(1))]
        for stretch in stretches:
            a, b, c, d = _along(stretch, 1.0, self._starts[-1])
            self._starts.append(
                _TwoPort(a, b, c + 1j * stretch.reactor * a, d + 1j * stretch.reactor * b)
            )
        self._watched = [self._matrices(index, _PLACES) for index in range(len(stretches))]

    def sending(self, power: Array, share: Array) -> tuple[Phasors, Array]:
        """What enters the cable for a power in W, and where that power can pass at all.

        With A and B of the whole line and its reactor, |A v + B conj(S)/v| = U/√3 gives v². Here
        S = (P + jP tan φ + jQ)/3.
        """
        whole, reactor = self._starts[-1], 1j * share * self.susceptance
        per_phase = power * self._conjugate_per_watt + self._fixed_conjugate
        a, b = whole.a + whole.b * reactor, whole.b * per_phase
        middle = self._voltage**2 / 3 - 2 * (a.conj() * b).real
        under_root = middle**2 - 4 * np.abs(a * b) ** 2
        passes = (under_root >= 0) & (middle > 0)
        squared = np.where(passes, middle + np.sqrt(np.abs(under_root)), self._voltage**2)
        voltage = np.sqrt(squared / 2) / np.abs(a)
        return Phasors(voltage, per_phase / voltage + reactor * voltage), passes

    def receiving(self, sent: Phasors) -> Phasors:
        """What enters the grid, after any reactor at the far end."""
        return _carried(self._starts[-1], sent)

    def profile(self, sent: Phasors, index: int, places: Array) -> list[Phasors]:
        """The voltage and the current in one section, at these shares of its length."""
        return [_carried(matrix, sent) for matrix in self._matrices(index, places)]

    def highest_current(self, sent: Phasors, index: int) -> Array:
        """The highest current in one section, in A."""
        each = (
            np.abs(matrix.c * sent.voltage + matrix.d * sent.current)
            for matrix in self._watched[index]
        )
        return np.asarray(reduce(np.maximum, each))

    def mean_squares(self, sent: Phasors, index: int) -> tuple[Array, Array]:
        """A section's mean squares of the current in A, and of the voltage over the held one."""
        squares = (
            np.abs(
                [
                    np.broadcast_arrays(*phasors)
                    for phasors in self.profile(sent, index, _GAUSS_PLACES)
                ]
            )
            ** 2
        )
        voltage, current = np.tensordot(_GAUSS_WEIGHTS, squares, axes=1)
        return current, 3 * voltage / self._voltage**2

    def capacity(self, share: Array) -> Capacity:
        """The power at which the current first reaches a section's rating, by bisection."""
        idle, _ = self._loads(np.zeros(1), share)
        (power,) = self._highest_powers(share, of_each_section=False)
        loads, _ = self._loads(power, share)
        return Capacity(power, loads.argmax(axis=0), idle.max(axis=0), loads.max(axis=0) < 1 - 1e-4)

    def section_capacities(self, share: Array) -> list[Array]:
        """The power in W at which each section's own current reaches its rating."""
        return list(self._highest_powers(share, of_each_section=True))

    def _highest_powers(self, share: Array, of_each_section: bool) -> Array:
        """The highest power in W for each section's own rating, or for all, on a first axis."""
        sent, _ = self.sending(np.zeros(1), share)
        ratings = [stretch.rating for stretch in self.stretches]
        shape = np.broadcast_shapes(
            sent.current.shape, self._starts[-1].c.shape, *(rating.shape for rating in ratings)
        )
        limits = np.array([np.broadcast_to(rating, shape) for rating in ratings])
        c, d = (
            np.array(
                [[np.broadcast_to(m[entry], shape) for m in watched] for watched in self._watched]
            )
            for entry in (2, 3)
        )

        def is_within(power: Array) -> Array:
            (voltage, current), passes = self.sending(power, share)
            highest = np.abs(c * voltage[:, None] + d * current[:, None]).max(axis=1)
            within = passes & (highest <= limits)
            return np.asarray(within if of_each_section else within.all(axis=0, keepdims=True))

        high = (
            _HIGHEST_VOLTAGE_RISE
            * np.sqrt(3)
            * self._voltage
            * limits[: None if of_each_section else 1]
        )
        low = np.zeros_like(high)
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            within = is_within(middle)
            low, high = np.where(within, middle, low), np.where(within, high, middle)
        return np.where(is_within(np.zeros_like(low)), low, 0)

    def best_share(self, stated: Array) -> tuple[Array, Array]:
        """The reactor's share that passes the most, to five decimals, and that power in W."""

        def merit(share: Array) -> Array:
            capacity = self.capacity(share)
            return np.where(capacity.idle_load < 1, capacity.power, 1 - capacity.idle_load)

        capacity = np.round(golden_maximum(merit, 10.0**-_SHARE_DIGITS), _SHARE_DIGITS)
        best = np.where(merit(capacity) > merit(stated), capacity, stated)
        return best, self.capacity(best).power

    def _loads(self, power: Array, share: Array) -> tuple[Array, Array]:
        """Each section's highest current over its rating, on a first axis, and where it passes."""
        sent, passes = self.sending(power, share)
        each = (
            self.highest_current(sent, index) / s.rating for index, s in enumerate(self.stretches)
        )
        return np.stack(np.broadcast_arrays(*each)), passes

    def _matrices(self, index: int, places: Array) -> list[_TwoPort]:
        return [
            _along(self.stretches[index], place, self._starts[index]) for place in places.tolist()
        ]


def _along(stretch: Stretch, place: float, start: _TwoPort) -> _TwoPort:
    """M(x) = [[cosh γx, −z sinh(γx)/γ], [−y sinh(γx)/γ, cosh γx]], after the matrix `start`."""
    z, y = stretch.impedance, stretch.admittance
    gamma = np.sqrt(z * y)
    cosh, reach = np.cosh(gamma * place * stretch.length), np.sinh(gamma * place * stretch.length)
    series, shunt = -z * reach / gamma, -y * reach / gamma
    a, b, c, d = start
    return _TwoPort(
        cosh * a + series * c, cosh * b + series * d, shunt * a + cosh * c, shunt * b + cosh * d
    )


def _carried(matrix: _TwoPort, sent: Phasors) -> Phasors:
    voltage, current = sent
    return Phasors(matrix.a * voltage + matrix.b * current, matrix.c * voltage + matrix.d * current)


def yearly_mwh(watts: Array) -> Array:
    """The energy of a mean power, in a year of 365 days."""
    return np.asarray(watts * _HOURS_A_YEAR / 1e6)
