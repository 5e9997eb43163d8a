"""Inverse-distance weighting: the baseline that every GIS user knows."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..core.field import VALUES_AND_ERRORS, Estimate, Request, Targets
from ..core.survey import Survey
from ..runtime.dependencies import spatial
from ..runtime.progress import SILENT, Progress

_NEIGHBOURS = 12


class InverseDistanceField:
    """Values at points only: no gradient, no means over areas, no errors."""

    has_errors = False

    def __init__(self, survey: Survey) -> None:
        self._survey, self._tree = survey, spatial.cKDTree(survey.positions)

    def predict(
        self, targets: Targets, request: Request = VALUES_AND_ERRORS, progress: Progress = SILENT
    ) -> Estimate:
        return self._weighted(self._survey.frame.positions(targets.coordinates), 0)

    def leave_one_out(self, progress: Progress = SILENT) -> Estimate:
        return self._weighted(self._survey.positions, 1)

    def _weighted(self, positions: np.ndarray, skipped: int) -> Estimate:
        ranks = np.arange(skipped, min(_NEIGHBOURS + skipped, len(self._survey))) + 1
        gaps, found = self._tree.query(positions, ranks)
        weights = 1 / (gaps**2 + 1e-18)
        weights /= weights.sum(axis=1, keepdims=True)
        return Estimate(np.einsum("mk,mkc->mc", weights, self._survey.values[found]))


@dataclass(frozen=True)
class InverseDistance:
    transform: str = "none"
    model_in_use = None

    def tuned(self, survey: Survey, progress: Progress = SILENT) -> InverseDistance:
        return self

    def describe(self) -> list[str]:
        return [f"The nearest {_NEIGHBOURS} points, weighted by 1/distance²."]

    def solve(self, survey: Survey, progress: Progress = SILENT) -> InverseDistanceField:
        return InverseDistanceField(survey)

    def for_observations(self) -> InverseDistance:
        return self

    def measurement_variances(self, survey: Survey) -> np.ndarray:
        return np.zeros(survey.values.shape)
