"""Strain rates and their invariants, from a velocity gradient and its error covariance."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

import numpy as np

from .field import Estimate
from .parallel import slices

# A gradient in millimetres per metre, as nanostrain.
_NANO = 1e6
# From [ve, ∂ve/∂e, ∂ve/∂n, vn, ∂vn/∂e, ∂vn/∂n].
_LINEAR = {
    "exx": (0, 1, 0, 0, 0, 0),
    "eyy": (0, 0, 0, 0, 0, 1),
    "exy": (0, 0, 0.5, 0, 0.5, 0),
    "dilatation": (0, 1, 0, 0, 0, 1),
    "rotation": (0, 0, -0.5, 0, 0.5, 0),
}
# (exx − eyy)/2, exy and (exx + eyy)/2, in which the invariants are simplest.
_SHEARS_AND_MEAN = _NANO * np.array(
    [(0, 0.5, 0, 0, 0, -0.5), (0, 0, 0.5, 0, 0.5, 0), (0, 0.5, 0, 0, 0, 0.5)]
)
_NONLINEAR: dict[str, Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]] = {
    "e1": lambda a, b, mean: mean + np.sqrt(a * a + b * b),
    "e2": lambda a, b, mean: mean - np.sqrt(a * a + b * b),
    "max_shear": lambda a, b, mean: np.sqrt(a * a + b * b),
    "second_invariant": lambda a, b, mean: np.sqrt(2 * (a * a + b * b + mean * mean)),
    "determinant": lambda a, b, mean: mean * mean - a * a - b * b,
    "shortening_azimuth": lambda a, b, mean: (180 - np.degrees(np.arctan2(b, a)) / 2) % 180,
}
STRAIN_BANDS = (
    "exx", "eyy", "exy", "e1", "e2", "dilatation", "max_shear", "second_invariant",
    "determinant", "rotation", "shortening_azimuth",
)  # fmt: skip
STRAIN_ERROR_BANDS = tuple(f"{name}_sd" for name in STRAIN_BANDS)


def strain_bands(estimate: Estimate, names: Sequence[str] = STRAIN_BANDS) -> dict[str, np.ndarray]:
    """From velocities in mm/yr with their gradient: nanostrain/yr, nrad/yr and degrees.

    `names` may also be `ve`, `vn`, and any of these with `_sd`.
    """
    parts = estimate.mean @ _SHEARS_AND_MEAN.T
    spread_out = [n[:-3] for n in names if n.endswith("_sd") and n[:-3] in _NONLINEAR]
    bands = _nonlinear_errors(estimate, parts, spread_out) if spread_out else {}
    for name in names:
        base = name.removesuffix("_sd")
        if name in _NONLINEAR:
            bands[name] = _NONLINEAR[name](*parts.T)
        elif base not in _NONLINEAR:
            row = np.eye(6)[("ve", "vn").index(base) * 3] if base not in _LINEAR else None
            row = _NANO * np.array(_LINEAR[base]) if row is None else row
            if name == base:
                bands[name] = estimate.mean @ row
            else:
                bands[name] = np.sqrt(np.maximum(_covariance(estimate) @ row @ row, 0))
    return {name: bands[name] for name in names}


def _covariance(estimate: Estimate) -> np.ndarray:
    if estimate.covariance is None:
        return np.full((len(estimate.mean), 6, 6), np.nan)
    return estimate.covariance


def _nonlinear_errors(
    estimate: Estimate, parts: np.ndarray, names: list[str]
) -> dict[str, np.ndarray]:
    """The root-mean-square difference between each invariant and its possible true values.

    Linear propagation fails where the strain is near 0: the azimuth's error grows without
    bound. This integrates over the Gaussian instead, and tends to 52° for no direction at all.
    """
    nodes, weights = _normal_quadrature()
    errors = {f"{name}_sd": np.empty(len(parts)) for name in names}
    covariance = _SHEARS_AND_MEAN @ _covariance(estimate) @ _SHEARS_AND_MEAN.T
    roots = _lower_roots(covariance)
    for rows in slices(len(parts), 512):
        possible = parts[rows].T[:, :, None] + np.tensordot(roots[rows], nodes, 1).transpose(1, 0, 2)
        for name in names:
            change = _NONLINEAR[name](*possible) - _NONLINEAR[name](*parts[rows].T)[:, None]
            if name == "shortening_azimuth":
                change -= 180 * np.rint(change / 180)
            errors[f"{name}_sd"][rows] = np.sqrt(change**2 @ weights)
    return errors


def _normal_quadrature() -> tuple[np.ndarray, np.ndarray]:
    """For a standard normal in three dimensions: polar in the plane of the two shears."""
    squares, radial = np.polynomial.laguerre.laggauss(2)
    heights, vertical = np.polynomial.hermite_e.hermegauss(3)
    ring, turn, level = np.indices((2, 12, 3)).reshape(3, -1)
    radius, angle = np.sqrt(2 * squares[ring]), (turn + ring / 2 + 0.25) * np.pi / 6
    weights = radial[ring] * vertical[level]
    nodes = np.array([radius * np.cos(angle), radius * np.sin(angle), heights[level]])
    return nodes, weights / weights.sum()


def _lower_roots(covariance: np.ndarray) -> np.ndarray:
    """Cholesky factors that tolerate singular matrices and NaN."""
    roots = np.zeros_like(covariance)
    for column in range(3):
        rest = covariance[:, :, column] - np.einsum("mik,mk->mi", roots, roots[:, column])
        pivot = np.sqrt(np.maximum(rest[:, column], 1e-12 * covariance[:, column, column]).clip(1e-200))
        roots[:, column:, column] = rest[:, column:] / pivot[:, None]
    return roots
