"""Whether the data ask for more than one stationary model."""

from __future__ import annotations

import math
from dataclasses import astuple, dataclass

import numpy as np

from ..core.survey import Survey
from ..covariance.model import Model
from ..covariance.scales import NUGGET
from ..numerics import parallel
from ..runtime.progress import Progress
from .likelihood import RestrictedLikelihood
from .local import Free, fit_local_scales, fit_sills
from .multiscale import ROUND, multiscale_model
from .partitions import Window, partition, thinned_to_clusters
from .settings import ModelSettings

_MOST_TESTED, _CLUSTER_POINTS = 3_000, 250
_REGION_VALUES = 24
# Regions of a stationary field differ in variance by less than this much, times what independent
# errors would give, plus this much over the root of their number.
_UNEVEN = 2.0, 6.0
_GROUPS, _LARGEST_BLOCK = 4, 40
_DEGREES = 5.0


@dataclass(frozen=True)
class Verdict:
    """Of a local model against a stationary one, on points that it has not seen."""

    gain: float  # in deviance, for each point
    rmse_ratio: float


@dataclass(frozen=True)
class _LeftOut:
    """Of each point: its squared residual, its squared z-score, and its variance's logarithm."""

    squares: np.ndarray
    z_squares: np.ndarray
    log_variances: np.ndarray


def unevenness(
    survey: Survey, settings: ModelSettings, order: int, free: Free, progress: Progress
) -> float:
    """Above 1, a stationary model's leave-one-out errors are clearly worse in some regions.

    It is Bartlett's statistic among the regions, over the most that chance makes of it.
    """
    survey = thinned_to_clusters(survey, _MOST_TESTED, _CLUSTER_POINTS)
    model = fit_sills(survey, multiscale_model(survey, settings, order, ROUND), free, progress)
    z_squares = _left_out(survey, model, np.arange(len(survey)), progress.without_bar()).z_squares
    known = np.flatnonzero(z_squares > 0)
    known = known[np.lexsort(survey.positions[known].T)]
    count = len(known) * survey.components // _REGION_VALUES
    if count < 2:
        return 0.0
    regions = parallel.compact_groups(survey.positions[known], math.ceil(len(known) / count))
    sizes = np.array([len(region) for region in regions]) * survey.components
    shares = (
        np.array([z_squares[known[region]].mean() for region in regions]) / z_squares[known].mean()
    )
    statistic = -float(sizes @ np.log(shares)) / (len(regions) - 1)
    return statistic / (_UNEVEN[0] + _UNEVEN[1] / math.sqrt(len(regions) - 1))


def contrast(survey: Survey, model: Model) -> float:
    """How far the local variances differ among the points: the mean sd of their logarithms."""
    if model.local is None:
        return 0.0
    sample = survey.coordinates[np.lexsort(survey.positions.T)][:: max(1, len(survey) // 5000)]
    return float(model.local.at(sample, survey.frame).logs[:, :NUGGET].std(axis=0).mean())


def deviance(survey: Survey, model: Model) -> float:
    """Of a stationary model. It can be compared with another's of the same trend."""
    windows = partition(survey, model.trend_order, model.axes_angle, model.mean)
    return sum(RestrictedLikelihood(window.sample, model).deviance for window in windows)


def validate(survey: Survey, local: Model, stationary: Model, progress: Progress) -> Verdict:
    """Small blocks of points are held out, as the gaps of a map are, and take no part in the
    local scales either."""
    order, blocks = np.lexsort(survey.positions.T), np.empty(len(survey), dtype=int)
    size = int(np.clip(len(survey) // 60, 1, _LARGEST_BLOCK))
    for number, block in enumerate(parallel.compact_groups(survey.positions[order], size)):
        blocks[order[block]] = number
    groups, quiet = blocks % _GROUPS, progress.only_cancel()

    def of_group(group: int) -> _LeftOut:
        model = fit_local_scales(survey.take(groups != group), local, Free(), quiet)
        return _left_out(survey, model, np.where(groups == group, blocks, -1), quiet)

    parts = [astuple(part) for part in parallel.each(of_group, range(_GROUPS), progress)]
    own = _LeftOut(*(np.choose(groups, of_groups) for of_groups in zip(*parts)))
    rival = _left_out(survey, stationary, blocks, quiet)
    scored = np.isfinite(own.squares + rival.squares) & ~survey.is_uninformative.any(axis=1)
    if not scored.any():
        return Verdict(-math.inf, math.inf)

    def surprise(of: _LeftOut) -> float:
        """−2 ln density under Student's t, by which one wild point cannot decide."""
        tails = (_DEGREES + survey.components) * np.log1p(of.z_squares / (_DEGREES - 2))
        return float((of.log_variances + tails)[scored].mean())

    ratio = own.squares[scored].sum() / max(rival.squares[scored].sum(), 1e-300)
    return Verdict(surprise(rival) - surprise(own), math.sqrt(ratio))


def _left_out(survey: Survey, model: Model, blocks: np.ndarray, progress: Progress) -> _LeftOut:
    """Each block from the rest of its window. Points of block −1 are not asked for."""
    local = model.local_at(survey.coordinates, survey.frame)
    result = _LeftOut(*np.full((3, len(survey)), np.nan))

    def of_window(window: Window) -> None:
        likelihood = RestrictedLikelihood(window.sample, model, local and local.take(window.points))
        own = blocks[window.points]
        for block in np.unique(own[own >= 0]) if math.isfinite(likelihood.deviance) else ():
            left = likelihood.leave_out(np.flatnonzero(own == block))
            if left is not None:
                (residuals, covariances), points = left, window.points[own == block]
                whitened = np.linalg.solve(covariances, residuals[:, :, None])[:, :, 0]
                result.squares[points] = (residuals**2).sum(axis=1)
                result.z_squares[points] = (residuals * whitened).sum(axis=1)
                result.log_variances[points] = np.linalg.slogdet(covariances)[1]
        window.sample.geometry.forget()

    windows = partition(survey, model.trend_order, model.axes_angle, model.mean)
    list(parallel.each(of_window, windows, progress))
    return result
