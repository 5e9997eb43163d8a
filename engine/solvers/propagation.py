"""Expectation propagation (Minka 2001): each bound becomes a Gaussian pseudo-observation.

Its value and error are such that the point's posterior has the mean and variance that the bound
itself would give it. Every solver then takes it as one more measurement.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..core.bounds import intervals, truncated_moments
from ..core.survey import Survey
from ..covariance.model import Model
from ..numerics import linalg, parallel
from ..runtime.dependencies import spatial
from ..runtime.errors import KrigStrainError
from ..runtime.progress import SILENT, Progress
from .system import KrigingSystem

MOST_AT_ONCE = 800
# A window settles its core, given its halo and a few anchors from all over the survey. Without
# those, nothing would hold up the mean of a window that has non-detects alone.
_CORE, _HALO, _ANCHORS, _SWEEPS = 150, 10, 60, 4
_MOST_STEPS, _DAMPING, _TOLERANCE = 80, 0.7, 1e-3
# A bound that is surely met says nothing; this share of a precision keeps its error finite.
_LEAST_GAIN = 1e-4


@dataclass(frozen=True)
class Sites:
    """For each point a value and the variance that it adds: 0 where the value was measured."""

    values: np.ndarray
    variances: np.ndarray

    @classmethod
    def matching(
        cls, mean: np.ndarray, variance: np.ndarray, low: np.ndarray, high: np.ndarray
    ) -> Sites:
        """Those that move a normal distribution as its truncation does."""
        inside, narrowed = truncated_moments(mean, variance, low, high)
        gain = np.maximum(1 - narrowed / variance, _LEAST_GAIN)
        return cls(mean + (inside - mean) / gain, narrowed / gain)

    @classmethod
    def first(cls, survey: Survey) -> Sites:
        """A start that needs no model: as if the values were independent."""
        values, is_bound = survey.values[:, 0], survey.is_censored
        low, high = (ends[is_bound] for ends in intervals(survey))
        sites = cls(values.copy(), np.zeros(len(values)))
        mean, variance = np.array(values.mean()), np.array(values.var() or 1.0)
        sites.put(is_bound, cls.matching(mean, variance, low, high))
        return sites

    def take(self, index: np.ndarray) -> Sites:
        return Sites(self.values[index], self.variances[index])

    def put(self, index: np.ndarray, part: Sites) -> None:
        self.values[index], self.variances[index] = part.values, part.variances

    def observed(self, survey: Survey, factors: np.ndarray | float = 1.0) -> Survey:
        """The survey without bounds. `factors` are those that its noise will be scaled by."""
        noise = survey.noise + (self.variances / factors)[:, None, None]
        return replace(survey, values=self.values[:, None], noise=noise, censored=None)


def pseudo_observations(
    survey: Survey, model: Model, progress: Progress = SILENT, unseen: np.ndarray | None = None
) -> Survey:
    """A merged, transformed survey with a value and an error in place of each bound.

    The points flagged `unseen` have no say in the pseudo-observation of any other point.
    """
    if not survey.has_bounds:
        return survey
    local = model.local_at(survey.coordinates, survey.frame)
    factors = model.noise_at(local, np.ones((len(survey), 1, 1)))[:, 0, 0]
    if not factors.all():
        raise KrigStrainError("Non-detects need a SIGMA_FACTOR above 0. Clear it, or set it to 1.")
    return _settled(survey, model, progress, unseen)[0].observed(survey, factors)


def completed(survey: Survey, model: Model, progress: Progress = SILENT) -> Survey:
    """With each bound replaced by one plausible draw, for plots that need plain values.

    Expected values would be too smooth: their variogram lies below that of the ground.
    """
    if not survey.has_bounds:
        return survey
    drawn = np.clip(_settled(survey, model, progress, None)[1], *intervals(survey))
    return replace(survey, values=drawn[:, None], censored=None)


def _settled(
    survey: Survey, model: Model, progress: Progress, unseen: np.ndarray | None
) -> tuple[Sites, np.ndarray]:
    """The sites, and a draw from the posterior that they give."""
    unseen = np.zeros(len(survey), dtype=bool) if unseen is None else unseen
    sites, drawn = Sites.first(survey), survey.values[:, 0].copy()
    windows = _windows(survey, unseen)
    settle = partial(_settle_window, survey, model, intervals(survey), unseen, progress)
    sweeps = 1 if _is_small(survey) else _SWEEPS
    for sweep in range(sweeps):
        parts = parallel.each(partial(settle, sites), windows, progress.share(sweep, sweeps))
        for points, part, draw in list(parts):
            sites.put(points, part)
            drawn[points] = draw
    return sites, drawn


def _is_small(survey: Survey) -> bool:
    return len(survey) <= MOST_AT_ONCE and not survey.is_wide


def _windows(survey: Survey, unseen: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    """Each one's core, and the points round it."""
    if _is_small(survey):
        return [(np.arange(len(survey)), np.arange(0))]
    order = np.lexsort(survey.positions.T)
    seen = order[~unseen[order]]
    tree = spatial.cKDTree(survey.positions[seen])
    anchors = seen[:0] if survey.is_wide else seen[:: max(1, len(seen) // _ANCHORS)]
    ranks = np.arange(min(_HALO + 1, len(seen))) + 1
    # On a sparse global survey, a full core would outgrow its frame.
    size = min(_CORE, max(len(survey) // 30, 1)) if survey.is_wide else _CORE
    windows = []
    for group in parallel.compact_groups(survey.positions[order], size):
        core = order[group]
        if survey.is_censored[core].any():
            halo = seen[tree.query(survey.positions[core], ranks)[1]]
            windows.append((core, np.setdiff1d(np.union1d(halo, anchors), core)))
    return windows


def _settle_window(
    survey: Survey,
    model: Model,
    ends: tuple[np.ndarray, np.ndarray],
    unseen: np.ndarray,
    progress: Progress,
    sites: Sites,
    window: tuple[np.ndarray, np.ndarray],
) -> tuple[np.ndarray, Sites, np.ndarray]:
    """The core's censored points, with their sites and a draw of their values."""
    core, around = window
    core = core[survey.is_censored[core] | ~unseen[core]]
    free = core[survey.is_censored[core]]
    points = np.concatenate([free, core[~survey.is_censored[core]], around])
    count = len(free)
    part = survey.local_part(points, survey.coordinates[free[0]], same_frame=not survey.is_wide)
    system = KrigingSystem.of_part(part, model, False)
    covariance = system.covariance()
    fixed = np.arange(count, len(points))
    covariance[fixed, fixed] += sites.variances[points[count:]]
    precision = _precision(covariance, system.observations.design_matrix)
    # A trend makes the origin free, and one among the values keeps their digits.
    origin = float(sites.values[points[-1]]) if model.mean is None else model.mean
    pull = -precision[:count, count:] @ (sites.values[points[count:]] - origin)
    start = Sites(sites.values[free] - origin, sites.variances[free])
    low, high = ends[0][free] - origin, ends[1][free] - origin
    found, draw = _propagate(
        precision[:count, :count], pull, start, low, high, ~unseen[free], progress
    )
    return free, Sites(found.values + origin, found.variances), draw + origin


def _precision(covariance: np.ndarray, design: np.ndarray) -> np.ndarray:
    """C⁻¹ less the part of a trend whose coefficients are unknown."""
    whitening = linalg.invert_lower(linalg.stable_factor(covariance).lower)
    if design.shape[1]:
        basis = np.linalg.qr(linalg.product(whitening, design))[0]
        whitening = whitening - basis @ (basis.T @ whitening)
    return linalg.product(whitening.T, whitening)


def _propagate(
    precision: np.ndarray,
    pull: np.ndarray,
    start: Sites,
    low: np.ndarray,
    high: np.ndarray,
    heard: np.ndarray,
    progress: Progress,
) -> tuple[Sites, np.ndarray]:
    """For values with the density exp(pull·y − yᵀ·precision·y / 2), cut to their intervals."""
    weights = heard / start.variances
    pulls, before = weights * start.values, np.array(np.inf)
    for _ in range(_MOST_STEPS):
        progress.check()
        root = linalg.invert_lower(linalg.stable_factor(precision + np.diag(weights)).lower)
        variance, mean = (root**2).sum(axis=0), root.T @ (root @ (pull + pulls))
        # The cavity: what all the other points say of this one.
        cavity = variance / np.maximum(1 - variance * weights, 1e-12)
        sites = Sites.matching(mean + cavity * (weights * mean - pulls), cavity, low, high)
        now = np.array([mean, np.sqrt(variance)])
        if (np.abs(now - before) < _TOLERANCE * now[1]).all():
            break
        weights = weights + _DAMPING * (heard / sites.variances - weights)
        pulls = pulls + _DAMPING * (heard * sites.values / sites.variances - pulls)
        before = now
    return sites, mean + root.T @ np.random.default_rng(len(mean)).standard_normal(len(mean))
