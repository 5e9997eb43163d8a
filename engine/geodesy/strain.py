"""Strain rates and their invariants, from a velocity gradient and its error covariance."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

import numpy as np

from ..core.field import Estimate
from ..numerics.linalg import product
from ..numerics.parallel import each, slices
from ..runtime.progress import SILENT
from .significance import significance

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
SHEARS_AND_MEAN = _NANO * np.array(
    [(0, 0.5, 0, 0, 0, -0.5), (0, 0, 0.5, 0, 0.5, 0), (0, 0.5, 0, 0, 0, 0.5)]
)
_NONLINEAR: dict[str, Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]] = {
    "e1": lambda a, b, mean: mean + np.sqrt(a * a + b * b),
    "e2": lambda a, b, mean: mean - np.sqrt(a * a + b * b),
    "max_shear": lambda a, b, mean: np.sqrt(a * a + b * b),
    "second_invariant": lambda a, b, mean: np.sqrt(2 * (a * a + b * b + mean * mean)),
    "determinant": lambda a, b, mean: mean * mean - a * a - b * b,
    "shortening_azimuth": lambda a, b, mean: _folded(np.arctan2(b, a) * (-90 / np.pi)),
}
STRAIN_BANDS = (
    "exx", "eyy", "exy", "e1", "e2", "dilatation", "max_shear", "second_invariant",
    "determinant", "rotation", "shortening_azimuth",
)  # fmt: skip
VELOCITY_BANDS = ("ve", "vn", "ve_sd", "vn_sd")
STRAIN_ERROR_BANDS = tuple(f"{name}_sd" for name in STRAIN_BANDS)


def _folded(azimuth: np.ndarray) -> np.ndarray:
    """From −90…90 to 0…180."""
    return azimuth + 180 * (azimuth < 0)


def strain_bands(estimate: Estimate, names: Sequence[str] = STRAIN_BANDS) -> dict[str, np.ndarray]:
    """Strain rates and their errors, by name.

    Args:
        estimate: Of velocities in mm/yr, with their gradient unless only velocity bands are named.
        names: Any of `STRAIN_BANDS`, `STRAIN_ERROR_BANDS`, 've', 'vn', 've_sd', 'vn_sd' and
            'significance'.

    Returns:
        An array for each name: nanostrain/yr with extension positive, nrad/yr counter-clockwise,
        degrees from north, mm/yr, or standard deviations.
    """
    terms = estimate.mean.shape[1]
    covariance = estimate.covariance
    if covariance is None:
        covariance = np.broadcast_to(np.nan, (len(estimate.mean), terms, terms))
    rows = {name: _NANO * np.array(row) for name, row in _LINEAR.items()}
    rows["ve"], rows["vn"] = np.eye(terms)[[0, terms // 2]]
    bands = {}
    nonlinear = [name for name in names if name.removesuffix("_sd") in _NONLINEAR]
    if nonlinear:
        parts = estimate.mean @ SHEARS_AND_MEAN.T
        bands = {name: _NONLINEAR[name](*parts.T) for name in nonlinear if name in _NONLINEAR}
        uncertain = [name.removesuffix("_sd") for name in nonlinear if name not in _NONLINEAR]
        if uncertain:
            bands.update(_nonlinear_errors(parts, _of_shears_and_mean(covariance), uncertain))
    if "significance" in names:
        roots = lower_roots(_of_shears_and_mean(covariance))
        bands["significance"] = significance(estimate.mean @ SHEARS_AND_MEAN.T, roots)
    for name in names:
        if name in rows:
            bands[name] = estimate.mean @ rows[name]
        elif name not in bands:
            row = rows[name.removesuffix("_sd")]
            bands[name] = np.sqrt(np.maximum(np.tensordot(covariance, np.outer(row, row)), 0))
    return {name: bands[name] for name in names}


def _of_shears_and_mean(covariance: np.ndarray) -> np.ndarray:
    pairs = np.kron(SHEARS_AND_MEAN, SHEARS_AND_MEAN)
    return product(covariance.reshape(len(covariance), pairs.shape[1]), pairs.T).reshape(-1, 3, 3)


def _nonlinear_errors(
    parts: np.ndarray, covariance: np.ndarray, names: list[str]
) -> dict[str, np.ndarray]:
    """The root-mean-square difference between each invariant and its possible true values.

    Linear propagation fails where the strain is near 0: the azimuth's error grows without
    bound. This integrates over the Gaussian instead, and tends to 52° for no direction at all.
    """
    errors = {f"{name}_sd": np.empty(len(parts)) for name in names}
    (nodes, weights), spiral = _normal_quadrature(), _normal_spiral().astype(np.float32)
    nodes_and_ones = np.vstack([nodes, np.ones(len(weights))])

    def integrate(rows: slice) -> None:
        own, roots = parts[rows].T, lower_roots(covariance[rows]).transpose(1, 0, 2)
        # Each part is its estimate, and its row of the root times the nodes.
        factors = np.concatenate([roots, own[:, :, None]], axis=2).reshape(-1, 4)
        possible = product(factors, nodes_and_ones).reshape(3, -1, len(weights))
        for name in names:
            if name == "shortening_azimuth":
                errors[f"{name}_sd"][rows] = _azimuth_errors(own[:2], roots[:2, :, :2], spiral)
                continue
            change = _NONLINEAR[name](*possible)
            change -= _NONLINEAR[name](*own)[:, None]
            errors[f"{name}_sd"][rows] = np.sqrt(np.square(change, out=change) @ weights)

    list(each(integrate, slices(len(parts), 1024), SILENT))
    return errors


def _azimuth_errors(shears: np.ndarray, roots: np.ndarray, nodes: np.ndarray) -> np.ndarray:
    """The azimuth turns sharply round zero shear, and needs even nodes but no third dimension.
    Turns are measured from the estimate's own direction, so that single precision serves."""
    angle, size = np.arctan2(shears[1], shears[0])[:, None], np.hypot(*shears)[:, None]
    unit = size + np.abs(roots).sum(axis=(0, 2))[:, None] + 1e-200
    cosine, sine = np.cos(angle) / unit, np.sin(angle) / unit
    along = product((cosine * roots[0] + sine * roots[1]).astype(nodes.dtype), nodes)
    across = product((cosine * roots[1] - sine * roots[0]).astype(nodes.dtype), nodes)
    along += (size / unit).astype(nodes.dtype)
    turns = np.arctan2(across, along)
    return np.degrees(np.sqrt(np.einsum("mk,mk->m", turns, turns) / nodes.shape[1])) / 2


def _normal_quadrature() -> tuple[np.ndarray, np.ndarray]:
    """For a standard normal in three dimensions: polar in the plane of the two shears."""
    squares, radial = np.polynomial.laguerre.laggauss(2)
    heights, vertical = np.polynomial.hermite_e.hermegauss(3)
    ring, turn, level = np.indices((2, 12, 3)).reshape(3, -1)
    radius, angle = np.sqrt(2 * squares[ring]), (turn + ring / 2 + 0.25) * np.pi / 6
    weights = radial[ring] * vertical[level]
    nodes = np.array([radius * np.cos(angle), radius * np.sin(angle), heights[level]])
    return nodes, weights / weights.sum()


def _normal_spiral(count: int = 64) -> np.ndarray:
    """Nodes of equal weight for the two shears, in opposite pairs on a golden-angle spiral."""
    index = np.arange(count) + 0.5
    half = np.sqrt(-np.log(1 - index / count)) * np.exp(1j * np.pi * (5**0.5 - 1) / 2 * index)
    plane = np.concatenate([half, -half]).view(float).reshape(-1, 2).T
    return np.linalg.solve(np.linalg.cholesky(np.cov(plane, ddof=0)), plane)


def lower_roots(covariance: np.ndarray) -> np.ndarray:
    """Cholesky factors that tolerate singular matrices and NaN."""
    roots = np.zeros_like(covariance)
    for column in range(3):
        rest = covariance[:, :, column] - np.einsum("mik,mk->mi", roots, roots[:, column])
        pivot = np.sqrt(
            np.maximum(rest[:, column], 1e-12 * covariance[:, column, column]).clip(1e-200)
        )
        roots[:, column:, column] = rest[:, column:] / pivot[:, None]
    return roots
