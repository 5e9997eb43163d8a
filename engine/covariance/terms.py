"""One structure as a term of a covariance: its values, its gradients, and its derivatives."""

from __future__ import annotations

import math

import numpy as np

from ..runtime.dependencies import distance
from .model import Structure
from .points import FramePoints


class StructureTerm:
    """sill · ρ(r), with r the distance as a share of the range in that direction."""

    def __init__(self, structure: Structure, xy: np.ndarray) -> None:
        """`xy` are points that it will serve."""
        self.structure, self.family = structure, structure.shape
        self.anisotropy_matrix = structure.anisotropy_matrix
        self.shift = _definite_shift(structure, xy)
        self._origin = xy[0]

    def between(self, first: FramePoints, second: FramePoints) -> np.ndarray:
        result = self.family.correlation(self._distances(first, second))
        result *= self.structure.sill
        return result

    def add_to(self, total: np.ndarray, first: FramePoints, second: FramePoints) -> None:
        """Its values and their derivatives by `first`'s x and y: (3, first, second)."""
        sill = self.structure.sill
        values, slope = self.family.with_slope(self._distances(first, second))
        here, there = (sill * self._reduced(p) @ self.anisotropy_matrix for p in (first, second))
        for axis in (0, 1):
            part = np.subtract.outer(here[:, axis], there[:, axis])
            part *= slope
            total[1 + axis] += part
        values *= sill
        total[0] += values

    def at_each(self, points: FramePoints, gradient: bool) -> np.ndarray:
        """Among the value, ∂/∂x and ∂/∂y at each point: (points, 3, 3), or (points, 1, 1)."""
        size = 3 if gradient else 1
        result = np.zeros((len(points), size, size))
        result[:, 0, 0] = self.structure.sill
        if gradient:
            curvature = self.structure.sill * (self.family.curvature or math.nan)
            result[:, 1:, 1:] = curvature * self.anisotropy_matrix.T @ self.anisotropy_matrix
        return result

    def within(self, points: FramePoints, group_size: int) -> np.ndarray:
        """Among the points of each group: (groups, size, size)."""
        xy = points.xy.reshape(-1, group_size, 2)
        along, across = np.moveaxis((xy - xy[:, :1]) @ self.anisotropy_matrix.T, -1, 0)
        r = np.sqrt(_differences(along) ** 2 + _differences(across) ** 2)
        return self.structure.sill * self.family.correlation(r)

    def by_squared_distance(self, points: FramePoints) -> np.ndarray:
        """∂/∂r² among the points, through which the ranges and the azimuth act."""
        slope = self.family.slope_over_r(self._distances(points, points))
        slope *= self.structure.sill / 2
        return slope

    def by_exponent(self, points: FramePoints) -> np.ndarray:
        """Of the power family, among the points."""
        r = self._distances(points, points)
        return -self.structure.sill * r**self.structure.exponent * np.log(np.maximum(r, 1e-300))

    def _reduced(self, points: FramePoints) -> np.ndarray:
        return (points.xy - self._origin) @ self.anisotropy_matrix.T

    def _distances(self, first: FramePoints, second: FramePoints) -> np.ndarray:
        return distance.cdist(self._reduced(first), self._reduced(second))


def _definite_shift(structure: Structure, xy: np.ndarray) -> float:
    """A constant that makes an unbounded structure positive definite over `xy`.

    Kriging weights that sum to 1 do not feel it. c − r^p is positive definite on a disc of
    radius 1 once c reaches Γ(1 + p/2)·Γ(1 − p/2); this is twice that.
    """
    if structure.shape.bounded:
        return 0.0
    half = (structure.exponent if structure.family == "power" else 1.0) / 2
    radius = float(np.linalg.norm(np.ptp(xy, axis=0))) / (2 * structure.minor)
    return 2 * structure.sill * math.gamma(1 + half) * math.gamma(1 - half) * radius ** (2 * half)


def _differences(values: np.ndarray) -> np.ndarray:
    return values[:, :, None] - values[:, None, :]
