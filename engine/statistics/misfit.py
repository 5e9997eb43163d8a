"""How far a map lies from the very points that it was made from."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..core.field import Request, Targets
from ..core.survey import Survey
from ..methods.interpolation import Interpolation
from ..methods.kriging import Kriging
from ..runtime.dependencies import spatial
from ..runtime.progress import SILENT, Progress
from .crossvalidation import Validation

# Past this many places a sample stands for all. It is clustered, so that few patches are solved.
MOST_PLACES, _CLUSTERS, _CLUSTER_SIZE = 5_000, 40, 50
_ROUNDING = 1e-9  # of the values' range


def misfit_rmse(
    interpolation: Interpolation[Any], validation: Validation, progress: Progress = SILENT
) -> tuple[float, ...]:
    """The root-mean-square of observed − mapped, with every point in the fit.

    Args:
        interpolation: The result of `fit`.
        validation: The result of `cross_validate` for it. Values that it leaves out of the scores,
            such as bounds, are left out here too.
        progress: Shows the progress, and can cancel.

    Returns:
        One figure for each component, in the data's units. It is 0 for a map that honours the
        data, and NaN if nothing was validated.
    """
    places, groups = interpolation.merged.survey, interpolation.merged.groups
    if not validation.scores[0].n:
        return (math.nan,) * places.components
    mapped = _mapped(interpolation, progress.without_log())
    left_out = np.asarray(validation.unscored) | validation.is_bound
    misfits = np.where(left_out, np.nan, validation.observed - mapped[groups])
    return tuple(map(_root_mean_square, misfits.T, validation.observed.T))


def _mapped(interpolation: Interpolation[Any], progress: Progress) -> np.ndarray:
    """NaN at the places that a sample leaves out."""
    places, method = interpolation.merged.survey, interpolation.method
    # Its subclasses map from more than these points.
    near = method.near_map_at_points(places, progress) if type(method) is Kriging else None
    if near is not None:
        return interpolation.back.estimate(near).mean
    chosen, mapped = _sample(places), np.full(places.values.shape, np.nan)
    # The mean of transformed values depends on their error.
    is_plain = interpolation.transform.is_identity and not interpolation.back.is_bounded
    targets = Targets(places.coordinates[chosen], places.drifts[chosen])
    mapped[chosen] = interpolation.field.predict(
        targets, Request(errors=not is_plain), progress
    ).mean
    return mapped


def _sample(places: Survey) -> np.ndarray:
    if len(places) <= MOST_PLACES:
        return np.arange(len(places))
    centres = np.random.default_rng(0).choice(places.positions, _CLUSTERS, replace=False)
    tree = spatial.cKDTree(places.positions, balanced_tree=False)
    return np.unique(tree.query(centres, _CLUSTER_SIZE)[1])


def _root_mean_square(misfits: np.ndarray, observed: np.ndarray) -> float:
    known = np.isfinite(misfits)
    if not known.any():
        return math.nan
    size = math.sqrt(np.mean(misfits[known] ** 2))
    return size if size > _ROUNDING * np.ptp(observed[known]) else 0.0
