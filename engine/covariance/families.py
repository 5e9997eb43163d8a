"""The correlation families, each a function of r = distance / range.

The range is where the correlation reaches 0, or e⁻³ for the families that never do.
`correlation` may overwrite its argument: it is the inner loop of every map.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..runtime.errors import KrigStrainError

Curve = Callable[[np.ndarray], np.ndarray]

# The roots of (1 + s)·e⁻ˢ = e⁻³ and (1 + s + s²/3)·e⁻ˢ = e⁻³.
_MATERN32 = 4.749031386012701
_MATERN52 = 5.924462618951796
MATERN_RATES = {"matern32": _MATERN32, "matern52": _MATERN52}
_HIRVONEN = math.exp(3) - 1
# exp() is slow where it underflows, and so is every product with what it returns there.
LEAST_EXPONENTS = {4: -40.0, 8: -200.0}  # by the bytes in a number


@dataclass(frozen=True)
class Family:
    name: str
    title: str
    correlation: Curve
    slope_over_r: Curve  # ρ′(r) / r; at r = 0 it is 0 for a family with a corner there
    curvature: float | None = None  # −ρ″(0); None where the field has no gradient
    gstat: tuple[str, float] | None = None  # gstat's model, and its range over ours
    bounded: bool = True
    compact: bool = False  # 0 beyond the range
    both: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]] | None = None  # a quicker way

    def with_slope(self, r: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The correlation and `slope_over_r`. It may overwrite its argument."""
        if self.both:
            return self.both(r)
        slope = self.slope_over_r(r)
        return self.correlation(r), slope


def decay(exponent: np.ndarray) -> np.ndarray:
    least = LEAST_EXPONENTS[exponent.itemsize]
    if exponent.size and exponent.min() < least:
        np.maximum(exponent, least, out=exponent)
    return np.exp(exponent, out=exponent)


def _over(values: np.ndarray, r: np.ndarray) -> np.ndarray:
    return values / np.where(r > 1e-12, r, np.inf)


def _exponential(r: np.ndarray) -> np.ndarray:
    r *= -3
    return decay(r)


def _gaussian(r: np.ndarray) -> np.ndarray:
    r *= r
    return _exponential(r)


def _spherical(r: np.ndarray) -> np.ndarray:
    np.minimum(r, 1, out=r)
    result = r * r
    result -= 3
    result *= r
    result *= 0.5
    result += 1
    return result


def _circular(r: np.ndarray) -> np.ndarray:
    np.minimum(r, 1, out=r)
    return (np.arccos(r) - r * np.sqrt(1 - r * r)) * (2 / np.pi)


def _cubic(r: np.ndarray) -> np.ndarray:
    np.minimum(r, 1, out=r)
    square = r * r
    return 1 + square * (-7 + r * (8.75 + square * (-3.5 + 0.75 * square)))


def _cubic_slope(r: np.ndarray) -> np.ndarray:
    r = np.minimum(r, 1)
    square = r * r
    return -14 + r * (26.25 + square * (-17.5 + 5.25 * square))


def _matern32(r: np.ndarray) -> np.ndarray:
    r *= -_MATERN32
    result = 1 - r
    result *= decay(r)
    return result


def _matern32_with_slope(r: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    r *= -_MATERN32
    result = 1 - r
    result *= decay(r)
    r *= -(_MATERN32**2)
    return result, r


def _matern52_with_slope(r: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    r *= -_MATERN52
    slope, result = 1.0 - r, r * r
    slope *= decay(r)
    result *= r
    result *= 1 / 3
    result += slope
    slope *= -(_MATERN52**2) / 3
    return result, slope


def _matern52(r: np.ndarray) -> np.ndarray:
    r *= -_MATERN52
    result = r * (1 / 3)
    result -= 1
    result *= r
    result += 1
    result *= decay(r)
    return result


def _hirvonen(r: np.ndarray) -> np.ndarray:
    r *= r
    r *= _HIRVONEN
    r += 1
    return np.reciprocal(r, out=r)


def power_family(exponent: float, name: str = "power") -> Family:
    """The variogram r^exponent, written as a correlation that is valid up to a constant."""
    return Family(
        name,
        name,
        lambda r: 1 - r**exponent,
        lambda r: -exponent * _over(r**exponent, r * r * 1e12) * 1e12,
        bounded=False,
    )


FAMILIES = {
    family.name: family
    for family in (
        Family(
            "spherical",
            "spherical",
            _spherical,
            lambda r: _over(1.5 * (np.minimum(r, 1) ** 2 - 1), r),
            gstat=("Sph", 1.0),
            compact=True,
        ),
        Family(
            "exponential",
            "exponential",
            _exponential,
            lambda r: _over(-3 * decay(-3 * r), r),
            gstat=("Exp", 1 / 3),
        ),
        Family(
            "gaussian",
            "Gaussian",
            _gaussian,
            lambda r: -6 * decay(-3 * r * r),
            curvature=6.0,
            gstat=("Gau", 3**-0.5),
        ),
        Family(
            "circular",
            "circular",
            _circular,
            lambda r: _over(-4 / np.pi * np.sqrt(1 - np.minimum(r, 1) ** 2), r),
            gstat=("Cir", 1.0),
            compact=True,
        ),
        Family("cubic", "cubic", _cubic, _cubic_slope, curvature=14.0, compact=True),
        Family(
            "matern32",
            "Matérn 3/2",
            _matern32,
            lambda r: -(_MATERN32**2) * decay(-_MATERN32 * r),
            curvature=_MATERN32**2,
            gstat=("Mat, kappa 1.5", 1 / _MATERN32),
            both=_matern32_with_slope,
        ),
        Family(
            "matern52",
            "Matérn 5/2",
            _matern52,
            lambda r: -(_MATERN52**2) / 3 * (1 + _MATERN52 * r) * decay(-_MATERN52 * r),
            curvature=_MATERN52**2 / 3,
            gstat=("Mat, kappa 2.5", 1 / _MATERN52),
            both=_matern52_with_slope,
        ),
        Family(
            "hirvonen",
            "Hirvonen",
            _hirvonen,
            lambda r: -2 * _HIRVONEN / (1 + _HIRVONEN * r * r) ** 2,
            curvature=2 * _HIRVONEN,
        ),
        power_family(1.0, "linear"),
        power_family(1.5),
    )
}


def family_named(name: str) -> Family:
    if name not in FAMILIES:
        raise KrigStrainError(
            f"There is no covariance model called {name!r}. Use one of {', '.join(FAMILIES)}."
        )
    return FAMILIES[name]
