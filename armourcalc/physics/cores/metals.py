"""The impedance of a core's metals to currents on their surfaces, per metre of a straight core.

Each metal is replaced by air, and by rings of current that leave the field outside it as it was.
Their own impedance is (jωμ0/2π)(N_metal − N_air)⁻¹, where N takes the electric field E on the
surfaces to r ∂E/∂r out of them. `factor` is jωμ0/2π throughout.
"""

from functools import cache

import numpy as np
from numpy.polynomial import legendre

from armourcalc.numerics.arrays import Array
from armourcalc.numerics.bessel import eddy_ratios


def rod_impedance(
    factor: Array, conductivity: Array, radius: Array, skin: Array, proximity: Array, highest: int
) -> Array:
    """A rod's Z_n = factor · I_n(x)/(x I_{n+1}(x)) in Ω/m, for n = 0 … highest on a last axis.

    ks and kp scale x². A conductor of that lower conductivity has a resistance 1/k too high, so
    its loss is scaled back by k, which is what IEC's R′(1 + ys + yp) amounts to.
    """
    x_squared = 2 * np.pi * factor * conductivity * radius**2
    net = factor / eddy_ratios(skin * x_squared, 1)[..., 0]
    n = np.arange(1, highest + 1)
    ratio = eddy_ratios(proximity * x_squared, highest)[..., n]
    reflection = proximity[..., None] * ratio / (2 * n + ratio)
    eddy = factor[..., None] / (2 * n) * (1 / reflection - 1)
    return np.concatenate([(skin * net.real + 1j * net.imag)[..., None], eddy], axis=-1)


def wall_impedance(
    factor: Array, conductivity: Array, inner: Array, outer: Array, highest: int
) -> Array:
    """A tube's impedance in Ω/m, by design, mode 0 … highest and two surfaces. Radii are in m.

    In u = ln r the field obeys E″ = (n² + γ²r²) E, with γ² = jωμ0σ. Its Bessel solutions lose all
    their digits in N_metal − N_air for a thin wall. So E is taken as the two solutions h in air,
    plus polynomials b that vanish on both surfaces, which gives the difference itself:

        N_metal − N_air = γ² [M_hh − γ² M_hb (K + γ² M_bb)⁻¹ M_bh]
        M_fg = ∫ r² f g du        K = ∫ (b′b′ + n² b b) du

    The inputs have shape (designs,).
    """
    gamma_squared = (2 * np.pi * factor * conductivity)[:, None, None, None]
    width, n = np.log(outer / inner)[:, None, None], np.arange(highest + 1)[:, None]
    steepness = (np.sqrt(np.abs(gamma_squared.ravel())) * outer + highest) * width.ravel()
    place, weights, bubbles = _basis(4 + int(4 * np.sqrt(steepness.max())))

    growth = np.maximum(n, 1e-9) * width  # mode 0 is the limit of a small n
    air = np.stack(
        [np.sinh(growth * share) / np.sinh(growth) for share in (1 - place, place)], axis=2
    )
    measure = (weights * width * (inner[:, None, None] * np.exp(width * place)) ** 2)[:, None]
    m_hh, m_hb = (air * measure) @ air.mT, (air * measure) @ bubbles.T
    m_bb = (bubbles * measure) @ bubbles.T
    stiffness = np.eye(len(bubbles)) / width[..., None] + (n * n * width)[..., None] * (
        (bubbles * weights) @ bubbles.T
    )
    inside = np.linalg.solve(stiffness + gamma_squared * m_bb, m_hb.mT.astype(complex))
    admittance = (
        2 * np.pi * conductivity[:, None, None, None] * (m_hh - gamma_squared * (m_hb @ inside))
    )
    return np.asarray(np.linalg.inv(admittance))


@cache
def _basis(count: int) -> tuple[Array, Array, Array]:
    """Gauss points and weights on 0 to 1, and there polynomials with orthonormal slopes."""
    points, weights = legendre.leggauss(count + 8)
    degree = np.arange(1, count + 1)[:, None]
    each = legendre.legvander(points, count + 1).T
    return (points + 1) / 2, weights / 2, (each[2:] - each[:-2]) / (2 * np.sqrt(2 * degree + 1))
