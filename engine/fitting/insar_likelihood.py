"""The restricted likelihood of stations and frames, from the covariance among all their rows."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..core.observations import Observations
from ..numerics import linalg
from ..numerics.caching import cached


class RowsLikelihood:
    """`RestrictedLikelihood` explains the deviance, R and Ry."""

    def __init__(self, matrix: np.ndarray, observations: Observations) -> None:
        self._lower, self._values = linalg.stable_factor(matrix).lower, observations.values
        whitened = linalg.solve_lower(
            self._lower, np.column_stack([observations.design_matrix, observations.values])
        )
        self._basis, triangle = np.linalg.qr(whitened[:, :-1])
        rest = whitened[:, -1] - self._basis @ (whitened[:, -1] @ self._basis)
        pivots = np.concatenate([self._lower.diagonal(), np.abs(triangle.diagonal())])
        self.deviance = 2 * float(np.log(pivots).sum()) + float(rest @ rest)

    @cached
    def projector(self) -> np.ndarray:
        spread = linalg.solve_lower(self._lower, self._basis, transposed=True)
        return linalg.inverse_from_factor(self._lower) - linalg.product(spread, spread.T)

    @cached
    def weights(self) -> np.ndarray:
        return self.projector @ self._values


def score_of(
    changes: Sequence[np.ndarray], projector: np.ndarray, weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The deviance's gradient and average information, from the covariance's derivatives."""
    pulls = np.array([change @ weights for change in changes])
    gradient = np.array([np.vdot(projector, change) for change in changes]) - pulls @ weights
    return gradient, linalg.product(pulls, projector) @ pulls.T
