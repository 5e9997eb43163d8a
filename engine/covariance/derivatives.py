"""A kernel among one set of points, and its derivatives by the numbers that define it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..core.barriers import decay_of_strength
from ..numerics import linalg
from .kernel import Kernel
from .points import FramePoints
from .scaled import ScaledKernel

# Each term's variance is raised by this share, so that the likelihood of smooth data exists.
_FLOOR = 1e-10


class NaturalParameter(NamedTuple):
    """What a covariance is differentiated by. A fit's own parameters follow by the chain rule.

    Of a structure: `sill` (its logarithm), `exponent`, and `metric`, which is three numbers: the
    factors of x², xy and y² in r². Of a latent field: `decay` at the faults. Of a component:
    `nugget`, and `sigma_factor` (its logarithm).
    """

    name: str
    owner: int = 0  # the latent field, or the component
    structure: int = 0

    @property
    def is_of_noise(self) -> bool:
        return self.name in ("nugget", "sigma_factor")

    @property
    def size(self) -> int:
        return 3 if self.name == "metric" else 1


class Change(NamedTuple):
    """All that a likelihood needs of one derivative ∂C."""

    trace: float  # tr(R·∂C)
    pull: np.ndarray  # ∂C·Ry


class KernelMatrix:
    """It keeps each term's part, from which the derivatives follow cheaply."""

    def __init__(
        self, kernel: Kernel, points: FramePoints, separations: tuple[np.ndarray, np.ndarray] | None
    ) -> None:
        """`separations` are Σ(w − w′)² over the faults of shared strength, and Σ λ(w − w′)² over
        the others."""
        self._kernel, self._points, self._cut = kernel, points, None
        self._shared = None if separations is None else separations[0]
        if kernel.feels_faults:
            self._cut = _cut_of(separations, kernel.covariance.fault_strength)
        self._parts = {index: term.between(points, points) for index, term in kernel.terms.items()}
        for part in self._parts.values():
            part.flat[:: len(part) + 1] *= 1 + _FLOOR

    def total(self) -> np.ndarray:
        shape = (len(self._points),) * 2
        return self._kernel.joined(self._sum(True), self._sum(False), self._cut, shape)

    def changes(
        self, parameter: NaturalParameter, projector: np.ndarray, weights: np.ndarray
    ) -> list[Change]:
        """One for each of the parameter's numbers. `projector` is R, and `weights` Ry."""
        term = self._kernel.terms.get(parameter.structure)
        if parameter.name == "decay" and self._shared is not None:
            bounded = self._sum(True)
            change = -self._shared * (
                self._kernel.unbounded_sill + (0 if bounded is None else bounded)
            )
            is_cut = True
        elif parameter.name == "decay" or term is None:
            return [Change(0.0, np.zeros(len(weights)))] * parameter.size
        elif parameter.name == "sill":
            change, is_cut = self._parts[parameter.structure], term.family.bounded
            if not is_cut and self._cut is not None:
                change = change + term.structure.sill * (self._cut - 1)
        else:
            by = term.by_exponent if parameter.name == "exponent" else term.by_squared_distance
            change, is_cut = by(self._points), term.family.bounded
        if is_cut and self._cut is not None:
            change = change * self._cut
        if parameter.name != "metric":
            return [Change(float(np.einsum("ij,ij->", projector, change)), change @ weights)]
        pulls = _with_offsets(change, self._points.xy, weights)
        change *= projector
        traces = _with_offsets(change, self._points.xy, np.ones(len(weights))).sum(axis=1)
        return list(map(Change, traces, pulls))

    def _sum(self, bounded: bool) -> np.ndarray | None:
        terms = self._kernel.terms
        parts = [self._parts[index] for index in terms if terms[index].family.bounded == bounded]
        return sum(parts[1:], parts[0].copy()) if parts else None


class ScaledMatrix:
    """The same for a scaled kernel, whose numbers are its amplitudes at each point."""

    def __init__(
        self,
        kernel: ScaledKernel,
        points: FramePoints,
        separations: tuple[np.ndarray, np.ndarray] | None,
        correlations: np.ndarray,
    ) -> None:
        self.kernel, self._correlations = kernel, correlations
        self._cut = _cut_of(separations, kernel.strength) if kernel.cut.is_felt else None
        self._here = kernel.amplitudes(points)
        self._there = np.ascontiguousarray(self._here.T)[:, None]
        self._slices = kernel.row_slices(len(points), len(points))

    def total(self) -> np.ndarray:
        """(pairs of components, points, points)."""
        parts = [
            self.kernel.summed(self._correlations[:, rows] * self._there, self._here[rows])
            for rows in self._slices
        ]
        result = np.concatenate(parts, axis=1)
        np.einsum("pii->pi", result)[:] *= 1 + _FLOOR
        return result if self._cut is None else result * self._cut

    def row_sums(self, factors: list[np.ndarray]) -> np.ndarray:
        """Of each term at sill 1, times each matrix of `factors`: (points, terms, factors)."""
        sums = np.empty((*self._here.shape, len(factors)))
        for rows in self._slices:
            stacked = np.array([factor[rows] for factor in factors])
            if self._cut is not None:
                stacked *= self._cut[rows]
            scaled = self._correlations[:, rows] * self._there
            linalg.products(scaled.swapaxes(0, 1), stacked.transpose(1, 2, 0), sums[rows])
        return sums * self._here[:, :, None]


def _cut_of(
    separations: tuple[np.ndarray, np.ndarray] | None, strength: float | None
) -> np.ndarray | None:
    if separations is None:
        return None
    return np.exp(-decay_of_strength(strength or 0.0) * separations[0] - separations[1])


def _with_offsets(matrix: np.ndarray, xy: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Σⱼ matrixᵢⱼ · weightⱼ times Δx², Δx·Δy and Δy², without forming the offsets."""
    matrix.flat[:: len(matrix) + 1] = 0  # it has no offset, and would only cost digits
    x, y = xy.T
    xx, xy, yy = x * x, x * y, y * y
    monomials = np.column_stack([np.ones(len(x)), x, y, xx, xy, yy])
    one, by_x, by_y, by_xx, by_xy, by_yy = linalg.product(matrix, monomials * weights[:, None]).T
    return np.array(
        [
            xx * one - 2 * x * by_x + by_xx,
            xy * one - x * by_y - y * by_x + by_xy,
            yy * one - 2 * y * by_y + by_yy,
        ]
    )
