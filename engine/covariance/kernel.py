"""The covariance of one latent field between points of a frame."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..core.barriers import Barriers
from .cut import FaultCut
from .model import Covariance
from .points import FramePoints
from .terms import StructureTerm


class Kernel:
    """The sum of a covariance's structures, without nugget or noise.

    A fault multiplies a bounded structure by F = exp(−Σ λ·(w − w′)²). An unbounded one has no
    sill to multiply, so it gains sill·(F − 1) instead, which is valid at any distance.
    """

    def __init__(self, covariance: Covariance, barriers: Barriers | None, xy: np.ndarray) -> None:
        """`xy` are points that it will serve."""
        self.covariance = covariance
        # By the structure's place in the covariance.
        self.terms = {
            index: StructureTerm(structure, xy)
            for index, structure in enumerate(covariance.structures)
            if structure.sill > 0
        }
        terms = self.terms.values()
        self._bounded = [term for term in terms if term.family.bounded]
        self._unbounded = [term for term in terms if not term.family.bounded]
        self._cut = FaultCut(barriers, covariance.fault_strength)
        self.feels_faults = self._cut.is_felt
        self.unbounded_sill = sum(term.structure.sill for term in self._unbounded)
        self._shift = sum(term.shift for term in terms)
        self.variance = covariance.sill + self._shift

    @property
    def is_piecewise_analytic(self) -> bool:
        """Whether it is perfectly smooth but at distance 0 and at a compact structure's range."""
        return bool(self.terms) and not self.feels_faults

    def between(self, first: FramePoints, second: FramePoints) -> np.ndarray:
        cut = self._cut.between(first, second)
        bounded, unbounded = (
            _total(term.between(first, second) for term in terms)
            for terms in (self._bounded, self._unbounded)
        )
        return self.joined(bounded, unbounded, cut, (len(first), len(second)))

    def joined(
        self,
        bounded: np.ndarray | None,
        unbounded: np.ndarray | None,
        cut: np.ndarray | None,
        shape: tuple[int, ...],
    ) -> np.ndarray:
        """The whole, from the sums of its two kinds of term and F. It overwrites `bounded`."""
        result = np.zeros(shape) if bounded is None else bounded
        if cut is not None:
            result *= cut
        if unbounded is not None:
            result += unbounded + self._shift
            if cut is not None:
                result += self.unbounded_sill * (cut - 1)
        return result

    def with_gradient(self, first: FramePoints, second: FramePoints) -> np.ndarray:
        """The covariance and its derivatives by `first`'s x and y: (3, first, second)."""
        result = np.zeros((3, len(first), len(second)))
        for term in self._bounded:
            term.add_to(result, first, second)
        if self.feels_faults:
            result[0] += self.unbounded_sill
            self._cut.apply_with_gradient(result, first, second)
            result[0] -= self.unbounded_sill
        for term in self._unbounded:
            term.add_to(result, first, second)
            result[0] += term.shift
        return result

    def at_each(self, points: FramePoints, gradient: bool) -> np.ndarray:
        """Among the value, ∂/∂x and ∂/∂y at each point: (points, 3, 3), or (points, 1, 1)."""
        size = 3 if gradient else 1
        result = np.zeros((len(points), size, size))
        for term in self.terms.values():
            result += term.at_each(points, gradient)
        self._cut.apply_at_each(result, points)
        result[:, 0, 0] += self._shift
        return result

    def within(self, points: FramePoints, group_size: int) -> np.ndarray:
        """Among the points of each group: (groups, size, size)."""
        groups, cut = len(points) // group_size, self._cut.within(points, group_size)
        bounded, unbounded = (
            _total(term.within(points, group_size) for term in terms)
            for terms in (self._bounded, self._unbounded)
        )
        return self.joined(bounded, unbounded, cut, (groups, group_size, group_size))


def _total(parts: Iterable[np.ndarray]) -> np.ndarray | None:
    """The sum, in the first part's memory. None if there are no parts."""
    total = None
    for part in parts:
        total = part if total is None else np.add(total, part, out=total)
    return total
