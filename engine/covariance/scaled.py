"""Many structures whose variances change from place to place, evaluated as one stack."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..core.barriers import Barriers
from ..numerics import linalg
from ..numerics.caching import cached
from ..numerics.parallel import slices
from .cut import FaultCut
from .model import Structure
from .points import FramePoints
from .stack import CorrelationStack, offsets

# Numbers in one stack: few enough for the processor's cache, and enough that threads seldom
# wait for the interpreter lock between passes.
STACKED_NUMBERS = 200_000


@dataclass(frozen=True)
class ScaledTerm:
    """One shape under one local field. All the latent fields that have it share its evaluation."""

    shape: Structure  # of sill 1
    field: int
    sills: np.ndarray  # what it adds to each pair of components
    structures: tuple[int, ...]  # those of the model that it stands for

    @cached
    def metric(self) -> np.ndarray:
        matrix = self.shape.anisotropy_matrix
        return matrix.T @ matrix


def merged_terms(terms: Sequence[ScaledTerm]) -> list[ScaledTerm]:
    merged: dict[tuple[Structure, int], ScaledTerm] = {}
    for term in terms:
        same = merged.get((term.shape, term.field))
        if same:
            structures = same.structures + term.structures
            term = replace(term, sills=same.sills + term.sills, structures=structures)
        merged[term.shape, term.field] = term
    return sorted(merged.values(), key=lambda term: (term.shape.family, term.field))


class ScaledKernel:
    """Σ aₖ(x)·aₖ(x′)·sillₖ·ρₖ(x − x′) for bounded structures, cut by the faults.

    Every result has a first axis over the pairs of components.
    """

    def __init__(self, terms: Sequence[ScaledTerm], strength: float | None) -> None:
        self.terms, self.strength = merged_terms(terms), strength
        self.cut = FaultCut(None, strength)
        self.fields = np.array([term.field for term in self.terms])
        self.sills = np.array([term.sills for term in self.terms]).T
        self._metrics = np.array([term.metric for term in self.terms])
        self._stack = CorrelationStack([term.shape.shape for term in self.terms], self._metrics)
        curvatures = [[term.shape.shape.curvature or np.nan] for term in self.terms]
        self._curvatures = self._metrics.reshape(-1, 4) * curvatures
        self._level: CorrelationStack | None = None

    def cut_by(self, barriers: Barriers | None) -> ScaledKernel:
        other = copy.copy(self)
        other.cut = FaultCut(barriers, self.strength)
        return other

    @cached
    def broadest(self) -> int:
        """The term with the most variance."""
        return int(self.sills.sum(axis=0).argmax())

    @cached
    def structures_and_terms(self) -> np.ndarray:
        """The numbers of the model's structures that it holds, and of the term of each."""
        return np.transpose([(s, i) for i, term in enumerate(self.terms) for s in term.structures])

    def without_level(self) -> ScaledKernel:
        """A copy whose `with_gradient` takes 1 off the broadest term's correlation."""
        other, term = copy.copy(self), self.terms[self.broadest]
        other._level = CorrelationStack([term.shape.shape], term.metric[None])
        return other

    def level_factors(self, points: FramePoints, gradient: bool) -> np.ndarray:
        """The broadest term's amplitude, with its slopes: (points, 3), or (points, 1)."""
        amplitudes = np.exp(self._log_amplitudes(points)[:, [self.broadest]])
        return amplitudes * self._growth(points)[:, :, self.broadest] if gradient else amplitudes

    def amplitudes(self, points: FramePoints) -> np.ndarray:
        """(points, terms)."""
        return np.exp(self._log_amplitudes(points))

    def row_slices(self, rows: int, columns: int) -> list[slice]:
        return slices(rows, STACKED_NUMBERS // (columns * len(self.terms)))

    def correlations(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """(terms, first, second), from x and y. `second` may hold a set for each of `first`."""
        return self._stack.values(*offsets(first, second))

    def summed(self, stack: np.ndarray, here: np.ndarray) -> np.ndarray:
        """Without the faults. `stack` holds the correlations times the second points' amplitudes,
        and `here` the first ones' amplitudes."""
        return _mixed(here[:, None] * self.sills, stack)

    def between(self, first: FramePoints, second: FramePoints) -> np.ndarray:
        result = np.empty((len(self.sills), len(first), len(second)))
        here, there = self.amplitudes(first), self._log_amplitudes(second).T.copy()[:, None]
        for rows in self.row_slices(len(first), len(second)):
            result[:, rows] = self._total(first.xy[rows], second.xy, here[rows], there)
        cut = self.cut.between(first, second)
        return result if cut is None else result * cut

    def with_gradient(self, first: FramePoints, second: FramePoints) -> np.ndarray:
        """The covariances and their derivatives by `first`'s x and y: (pairs, 3, first, second)."""
        pairs, kind = len(self.sills), first.precision
        there: np.ndarray = self._log_amplitudes(second).T.astype(kind, order="C")[:, None]
        result: np.ndarray = np.empty((pairs, 3, len(first), len(second)), kind)
        amplitudes = self.amplitudes(first)[:, None]
        of_values, of_slopes = (
            ((amplitudes * factors).astype(kind)[:, :, None] * self.sills.astype(kind)).reshape(
                len(first), 3 * pairs, -1
            )
            for factors in (self._growth(first), self._stack.slope_factors)
        )
        for rows in self.row_slices(len(first), len(second) * there.itemsize // 8 or 1):
            x, y = offsets(first.xy[rows], second.xy, kind)
            values, slopes = self._stack.with_slopes(x, y, there)
            if self._level:
                less = self._level.values(x.astype(float), y.astype(float))[0] - 1
                np.multiply(less.astype(kind), np.exp(there[self.broadest]), values[self.broadest])
            part = _mixed(of_values[rows], values).reshape(3, pairs, *x.shape)
            pulls = _mixed(of_slopes[rows], slopes).reshape(part.shape)
            part[1:] += pulls[:2] * x
            part[1:] += pulls[1:] * y
            result[:, :, rows] = part.swapaxes(0, 1)
        self.cut.apply_with_gradient(result, first, second)
        return result

    def at_each(self, points: FramePoints, gradient: bool) -> np.ndarray:
        """Among the value, ∂/∂x and ∂/∂y at each point: (pairs, points, 3, 3), or (…, 1, 1)."""
        variances = self.sills[:, None] * self.amplitudes(points) ** 2
        if not gradient:
            return variances.sum(axis=2)[:, :, None, None]
        growth = self._growth(points)
        result = (variances[:, :, None] * growth) @ growth.transpose(0, 2, 1)
        result[:, :, 1:, 1:] += (variances @ self._curvatures).reshape(*result.shape[:2], 2, 2)
        self.cut.apply_at_each(result, points)
        return result

    def within(self, points: FramePoints, group_size: int) -> np.ndarray:
        """Among the points of each group: (pairs, groups, size, size)."""
        here, logs = self.amplitudes(points), self._log_amplitudes(points)
        there = logs.T.copy().reshape(here.shape[1], -1, group_size)
        xy, groups = points.xy.reshape(-1, group_size, 2), np.arange(len(points)) // group_size
        result = np.empty((len(self.sills), len(points), group_size))
        for rows in self.row_slices(len(points), group_size):
            own = groups[rows] if len(xy) > 1 else slice(None)
            result[:, rows] = self._total(points.xy[rows], xy[own], here[rows], there[:, own])
        result = result.reshape(len(result), -1, group_size, group_size)
        cut = self.cut.within(points, group_size)
        return result if cut is None else result * cut

    def _log_amplitudes(self, points: FramePoints) -> np.ndarray:
        if points.local is None:
            return np.zeros((len(points), len(self.terms)))
        return points.local.logs.take(self.fields, 1) / 2

    def _growth(self, points: FramePoints) -> np.ndarray:
        """1, then each amplitude's relative slope by x and y: (points, 3, terms)."""
        growth = np.zeros((len(points), 3, len(self.terms)))
        growth[:, 0] = 1
        if points.local is not None:
            growth[:, 1:] = np.swapaxes(points.local.slopes.take(self.fields, 2), 0, 1) / 2
        return growth

    def _total(
        self, first: np.ndarray, second: np.ndarray, here: np.ndarray, there: np.ndarray
    ) -> np.ndarray:
        """`summed`, of correlations that are not kept. `there` holds logarithms."""
        return self.summed(self._stack.values(*offsets(first, second), there), here)


def _mixed(weights: np.ndarray, stack: np.ndarray) -> np.ndarray:
    """(sums, first, second), from weights (first, sums, terms) and (terms, first, second)."""
    result = np.empty((weights.shape[1], *stack.shape[1:]), stack.dtype)
    linalg.products(np.ascontiguousarray(weights), stack.swapaxes(0, 1), result.swapaxes(0, 1))
    return result
