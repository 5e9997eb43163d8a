"""The axes along which a velocity field's two components vary independently.

Beside a strike-slip fault nearly all the variation is along the strike. East and north then
move together, and treating them as independent wastes half of what each station says.
"""

from __future__ import annotations

import math

import numpy as np

from ..numerics import parallel
from ..runtime.progress import Progress
from .candidates import Candidate, Fitter
from .reml import component_likelihood
from .samples import Geometry, component_samples
from .settings import ModelSettings

# The deviance that turned axes must gain: chance does so about once in a thousand.
_COST = 11.0


def principal_axes(
    geometries: list[Geometry], order: int, settings: ModelSettings, progress: Progress
) -> float:
    """The azimuth of the second axis, from −45° to 45°; 0 unless the data clearly ask for more."""
    family = "matern32" if settings.family == "auto" else settings.family
    east, north = component_samples(geometries, order)

    def fit(turn: float, share: int) -> list[tuple[Fitter, Candidate]]:
        def one(fitter: Fitter) -> tuple[Fitter, Candidate]:
            return fitter, fitter.anisotropic(fitter.isotropic(family))

        fitters = [
            Fitter(b, settings, progress) for b in component_samples(geometries, order, turn)
        ]
        return list(parallel.each(one, fitters, progress.share(share, 3)))

    def roughness(fitter: Fitter, candidate: Candidate) -> np.ndarray:
        """vᵀRv for the east and north values, under one axis's covariance."""
        total = np.zeros((2, 2))
        for sample, first, second in zip(fitter.samples, east, north):
            values = np.array([first.values, second.values])
            total += (
                values @ component_likelihood(sample, candidate.covariance).projector @ values.T
            )
        return total

    def deviance(fits: list[tuple[Fitter, Candidate]]) -> float:
        return sum(candidate.deviance for _, candidate in fits)

    plain = fit(0.0, 0)
    if not math.isfinite(deviance(plain)):
        return 0.0
    first_guess = _turn_to_eigenvector(roughness(*plain[0]) + roughness(*plain[1]))
    guessed = fit(first_guess, 1)
    # With each axis's covariance held, this turn has the least misfit.
    refined = _turn_to_eigenvector(roughness(*guessed[0]) - roughness(*guessed[1]))
    turned, turn = min((deviance(guessed), first_guess), (deviance(fit(refined, 2)), refined))
    return -math.degrees(turn) if turned + _COST < deviance(plain) else 0.0


def _turn_to_eigenvector(matrix: np.ndarray) -> float:
    angle = math.atan2(2 * matrix[0, 1], matrix[0, 0] - matrix[1, 1]) / 2
    return (angle + math.pi / 4) % (math.pi / 2) - math.pi / 4
