"""The factor F = exp(−Σ λ·(w − w′)²), by which faults cut a covariance."""

from __future__ import annotations

import numpy as np

from ..core.barriers import Barriers
from ..numerics import linalg
from .points import FramePoints


class FaultCut:
    """Each method gives None, or does nothing, where no fault is felt."""

    def __init__(self, barriers: Barriers | None, strength: float | None) -> None:
        self._decays = barriers.decays(strength) if barriers else np.zeros(0)
        self.is_felt = bool(self._decays.any())

    def between(self, first: FramePoints, second: FramePoints) -> np.ndarray | None:
        if not (self.is_felt and first.sides and second.sides):
            return None
        exponent = fault_separation(first.sides.angles, second.sides.angles, self._decays)
        return np.exp(np.negative(exponent, out=exponent), out=exponent)

    def within(self, points: FramePoints, group_size: int) -> np.ndarray | None:
        if not (self.is_felt and points.sides):
            return None
        angles = points.sides.angles.reshape(-1, group_size, len(self._decays)) * self._decays**0.5
        inner = angles @ angles.transpose(0, 2, 1)
        own = np.einsum("mii->mi", inner)
        return np.exp(2 * inner - own[:, :, None] - own[:, None, :])

    def apply_with_gradient(
        self, result: np.ndarray, first: FramePoints, second: FramePoints
    ) -> None:
        """To covariances and their derivatives by `first`'s x and y: (…, 3, first, second)."""
        if not (self.is_felt and first.sides and second.sides):
            return
        for axis in (0, 1):
            pull = 2 * first.sides.gradients[axis] * self._decays
            change = linalg.product(pull, second.sides.angles.T)
            change -= (pull * first.sides.angles).sum(axis=1)[:, None]
            result[..., 1 + axis, :, :] += change * result[..., 0, :, :]
        result *= self.between(first, second)

    def apply_at_each(self, result: np.ndarray, points: FramePoints) -> None:
        """To the covariances among each point's value and gradient: (…, points, 3, 3)."""
        if self.is_felt and points.sides and result.shape[-1] > 1:
            slopes = points.sides.gradients
            spread = np.einsum("imk,jmk->mij", slopes * self._decays, slopes)
            result[..., 1:, 1:] += 2 * result[..., :1, :1] * spread


def fault_separation(first: np.ndarray, second: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Σₖ weightₖ · (wₖ − w′ₖ)² for every pair, as one matrix product."""
    result = linalg.product(first * (-2 * weights), second.T)
    result += (first**2 @ weights)[:, None]
    result += second**2 @ weights
    return np.maximum(result, 0, out=result)
