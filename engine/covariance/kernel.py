"""The signal's covariance between points of a frame, and its derivatives."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..core.barriers import Barriers, Sides
from ..numerics import linalg
from ..runtime.dependencies import distance
from .model import Covariance, Structure


@dataclass(frozen=True)
class FramePoints:
    """Points of a frame, with where they stand towards each fault."""

    xy: np.ndarray
    sides: Sides | None = None

    @classmethod
    def at(cls, xy: np.ndarray, barriers: Barriers | None, gradient: bool = False) -> FramePoints:
        return cls(xy, barriers.sides(xy, gradient) if barriers else None)

    def spread(self, offsets: np.ndarray) -> FramePoints:
        """Each place at every offset. Those past a fault continue the place's own side of it,
        so that differences among them hold no jump."""
        xy = (self.xy[:, None] + offsets).reshape(-1, 2)
        if self.sides is None:
            return FramePoints(xy)
        angles = self.sides.angles[:, None] + np.einsum(
            "amk,sa->msk", self.sides.gradients, offsets
        )
        angles = angles.reshape(len(xy), self.sides.angles.shape[1])
        return FramePoints(xy, Sides(angles, np.empty((0, *angles.shape))))

    def take(self, index: np.ndarray | slice) -> FramePoints:
        return FramePoints(self.xy[index], self.sides.take(index) if self.sides else None)


class Kernel:
    """One component's covariance, without nugget or noise.

    A fault multiplies a bounded structure by F = exp(−Σ λ·(w − w′)²). An unbounded one has no
    sill to multiply, so it gains sill·(F − 1) instead, which is valid at any distance.
    """

    def __init__(self, covariance: Covariance, barriers: Barriers | None, xy: np.ndarray) -> None:
        self._origin = xy[0]
        self._structures = [s for s in covariance.structures if s.sill > 0]
        self._terms = [(s.sill, s.shape, s.reduction) for s in self._structures]
        self._decays = barriers.decays(covariance.fault_strength) if barriers else np.zeros(0)
        self._has_faults = bool(self._decays.any())
        self._shift = sum(definite_shift(structure, xy) for structure in self._structures)
        self._unbounded_sill = sum(sill for sill, shape, _ in self._terms if not shape.bounded)
        self._sill = covariance.sill
        self.variance = covariance.sill + self._shift

    @property
    def reductions(self) -> list[np.ndarray]:
        return [reduction for _, _, reduction in self._terms]

    @property
    def is_analytic(self) -> bool:
        """Whether it is perfectly smooth everywhere but at distance 0."""
        return (
            bool(self._terms)
            and not self._has_faults
            and not any(shape.compact for _, shape, _ in self._terms)
        )

    def between(self, first: FramePoints, second: FramePoints) -> np.ndarray:
        if len(self._terms) != 1 or self._has_faults or self._shift:
            return self.with_gradient(first, second, gradient=False)[0]
        ((sill, shape, reduction),) = self._terms
        result = shape.correlation(self._reduced_distance(reduction, first, second))
        result *= sill
        return result

    def with_gradient(
        self, first: FramePoints, second: FramePoints, gradient: bool = True
    ) -> np.ndarray:
        """The covariance and its derivatives by `first`'s x and y: (3, first, second)."""
        result = np.zeros((3 if gradient else 1, len(first.xy), len(second.xy)))
        self._add(result, first, second, bounded=True)
        if self._has_faults and first.sides and second.sides:
            result[0] += self._unbounded_sill
            self._cut(result, first.sides, second.sides)
            result[0] -= self._unbounded_sill
        self._add(result, first, second, bounded=False)
        if self._shift:
            result[0] += self._shift
        return result

    def gradient_covariance(self, places: FramePoints) -> np.ndarray:
        """Of (∂/∂x, ∂/∂y) at each place, before any data. It is independent of the value."""
        result = np.zeros((len(places.xy), 2, 2))
        for sill, shape, reduction in self._terms:
            result += sill * (shape.curvature or math.nan) * reduction.T @ reduction
        if self._has_faults and places.sides:
            slopes = places.sides.gradients
            result += 2 * self._sill * np.einsum("imk,jmk->mij", slopes * self._decays, slopes)
        return result

    def within(self, nodes: FramePoints, group_size: int) -> np.ndarray:
        """Among the nodes of each group: (groups, size, size)."""
        xy = nodes.xy.reshape(-1, group_size, 2)
        parts = {True: np.zeros((len(xy), group_size, group_size)), False: np.zeros(())}
        for sill, shape, reduction in self._terms:
            along, across = np.moveaxis((xy - xy[:, :1]) @ reduction.T, -1, 0)
            r = np.sqrt(_differences(along) ** 2 + _differences(across) ** 2)
            parts[shape.bounded] = parts[shape.bounded] + sill * shape.correlation(r)
        if self._has_faults and nodes.sides:
            angles = nodes.sides.angles.reshape(len(xy), group_size, -1) * np.sqrt(self._decays)
            inner = angles @ angles.transpose(0, 2, 1)
            own = np.einsum("mii->mi", inner)
            cut = np.exp(2 * inner - own[:, :, None] - own[:, None, :])
            parts[True] = (parts[True] + self._unbounded_sill) * cut - self._unbounded_sill
        return parts[True] + parts[False] + self._shift

    def _reduced(self, reduction: np.ndarray, places: FramePoints) -> np.ndarray:
        return (places.xy - self._origin) @ reduction.T

    def _reduced_distance(
        self, reduction: np.ndarray, first: FramePoints, second: FramePoints
    ) -> np.ndarray:
        return distance.cdist(self._reduced(reduction, first), self._reduced(reduction, second))

    def _add(
        self, result: np.ndarray, first: FramePoints, second: FramePoints, bounded: bool
    ) -> None:
        for sill, shape, reduction in self._terms:
            if shape.bounded != bounded:
                continue
            r = self._reduced_distance(reduction, first, second)
            if len(result) > 1:
                slope = shape.slope_over_r(r)
                here, there = (
                    sill * self._reduced(reduction, places) @ reduction
                    for places in (first, second)
                )
                for axis in (0, 1):
                    term = np.subtract.outer(here[:, axis], there[:, axis])
                    term *= slope
                    result[1 + axis] += term
            term = shape.correlation(r)
            term *= sill
            result[0] += term

    def _cut(self, result: np.ndarray, first: Sides, second: Sides) -> None:
        exponent = fault_separation(first.angles, second.angles, self._decays)
        for axis in range(len(result) - 1):
            pull = first.gradients[axis] * self._decays
            change = linalg.product(pull, second.angles.T)
            change -= (pull * first.angles).sum(axis=1)[:, None]
            change *= result[0]
            result[1 + axis] += 2 * change
        result *= np.exp(np.negative(exponent, out=exponent), out=exponent)


def fault_separation(first: np.ndarray, second: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Σₖ weightₖ · (wₖ − w′ₖ)² for every pair, as one matrix product."""
    result = linalg.product(first * (-2 * weights), second.T)
    result += (first**2 @ weights)[:, None]
    result += second**2 @ weights
    return np.maximum(result, 0, out=result)


def definite_shift(structure: Structure, xy: np.ndarray) -> float:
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
