"""Fits an InSAR frame's noise: a rough structure, a broader smooth one, and white noise."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..core.insar import InsarFrame
from ..covariance.model import Covariance, Structure
from ..solvers.insar import noise_matrix
from .insar_likelihood import score_of

# In logarithms of the two sills, their ranges, the nugget and the sigma factor: how far each may
# stray from its start for one unit of deviance, and how far one step may take it. The ranges are
# held closely: the fields can absorb broad noise, which would then be missing from their errors.
_SPREADS = np.array([1.0, 3.0, 0.3, 0.3, 3.0, 1.5])
_LARGEST_STEPS = np.array([1.0, 1.0, 0.4, 0.4, 1.0, 1.0])
# In diameters of the frame: of turbulence, and of what orbits and the ionosphere add to a plane.
_FIRST_RANGES = np.array([1 / 4, 2 / 3])
_NUDGE = 1e-4
# The fields take their steps at the same time and from the same residuals, so a whole step of
# each would overshoot.
_DAMPING = 0.7


class FrameNoise:
    """Its numbers while they are being fitted."""

    def __init__(self, frame: InsarFrame, variance: float) -> None:
        """`variance` is that of what the stations and a plane leave of the frame."""
        self._frame = frame
        ranges = max(frame.survey.diameter, 1.0) * _FIRST_RANGES
        self._start = np.log([0.4 * variance, 0.4 * variance, *ranges, 0.03 * variance, 1.0])
        self._logs = self._start.copy()

    @property
    def covariance(self) -> Covariance:
        return _covariance_of(self._logs)

    def matrix(self) -> np.ndarray:
        return noise_matrix(self._frame, self.covariance)

    def changes(self) -> list[np.ndarray]:
        """The matrix's derivatives by the logarithms."""
        now = self.matrix()
        return [
            (noise_matrix(self._frame, _covariance_of(self._logs + nudge)) - now) / _NUDGE
            for nudge in _NUDGE * np.eye(len(self._logs))
        ]

    def step(self, projector: np.ndarray, weights: np.ndarray) -> None:
        """A Newton step, from the frame's own rows of `RestrictedLikelihood`'s R and Ry."""
        gradient, information = score_of(self.changes(), projector, weights)
        gradient += 2 * (self._logs - self._start) / _SPREADS**2
        information += np.diag(2 / _SPREADS**2 + 1)
        step = -_DAMPING * np.linalg.solve(information, gradient)
        self._logs += step / max(1.0, float(np.abs(step / _LARGEST_STEPS).max()))


def _covariance_of(logs: np.ndarray) -> Covariance:
    rough, smooth, near, far, nugget, factor = np.exp(logs).tolist()
    structures = Structure("exponential", rough, near), Structure("matern52", smooth, far)
    return Covariance(structures, nugget, factor)


def mean_structures(noises: Sequence[Covariance]) -> list[Structure]:
    """Those of a typical frame."""
    return [
        Structure(
            same[0].family,
            float(np.mean([structure.sill for structure in same])),
            float(np.median([structure.range for structure in same])),
        )
        for same in zip(*(noise.structures for noise in noises))
    ]
