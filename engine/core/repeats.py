"""What repeated measurements at one place tell of the noise of every measurement."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .survey import Survey

_LEAST_DEGREES = 5
# One slip among the repeats counts as at most this many times the mean square of the rest.
_WILDEST = 25.0


def repeat_variance(survey: Survey, places: np.ndarray) -> float:
    """The pooled variance within places that the sigmas do not explain. 0 with too few repeats.
    `places` numbers each point's, from 0."""
    if survey.is_velocity or places.max() + 1 == len(survey):
        return 0.0
    usable = np.flatnonzero(~survey.is_censored & ~survey.is_uninformative[:, 0])
    rows = np.column_stack([places, survey.values, survey.variances])[usable]
    # A row that is listed twice is no second measurement.
    places, values, sigmas = np.unique(rows, axis=0).T
    places = np.unique(places, return_inverse=True)[1]
    counts = np.bincount(places)
    if len(places) - len(counts) < _LEAST_DEGREES:
        return 0.0
    repeated, sizes = counts[places] > 1, counts[places]
    offsets = (values - (np.bincount(places, values) / counts)[places])[repeated]
    squares = offsets**2 * sizes[repeated] / (sizes[repeated] - 1)
    usual = np.sort(squares)[: max(1, len(squares) * 4 // 5)].mean()
    pooled = np.minimum(squares, _WILDEST * 2 * usual).mean()
    return max(float(pooled - sigmas[repeated].mean()), 0.0)


def with_repeat_noise(survey: Survey, variance: float) -> Survey:
    return replace(survey, noise=survey.noise + variance) if variance else survey
