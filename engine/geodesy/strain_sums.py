"""The error of a weighted sum of strains, with the correlation between places."""

from __future__ import annotations

import itertools
import math
from typing import Any

import numpy as np

from ..core.field import Field, Request, Targets
from ..core.survey import Survey
from ..earth.frames import rotation_matrices
from ..methods.interpolation import Interpolation
from ..runtime.dependencies import spatial
from ..runtime.progress import Progress
from ..solvers.areas import ExactNearAreas
from ..solvers.dense import DenseField
from .strain import SHEARS_AND_MEAN

_MOST_BLOCKS = 200
_MOST_STATIONS = 500
# Each place shares its weight among this many points a side, so that blocks fill evenly.
_SIDE = 6
# A pattern of weights this much weaker than the first adds nothing to the error.
_NEGLIGIBLE = 0.03


def error_of_sum(
    fitted: Interpolation[Any],
    coordinates: np.ndarray,
    areas: np.ndarray,
    weights: np.ndarray,
    window: float | None,
    progress: Progress,
) -> float:
    """Of Σ weights · strain, where each place stands for a cell of `areas` square metres.

    `weights` is (places, 3), for the parts of `SHEARS_AND_MEAN`. A field weighs all its terms
    alike, so they are split into patterns of one tensor each. The covariance of two patterns
    comes from the variance of their sum. That is exact where it stays the same as they swap
    tensors, as a stationary field's does, and close otherwise.
    """
    survey = fitted.merged.survey
    frame = survey.frame
    # Shears turn twice as fast as their axes. The field sums them along the frame's.
    turns = frame.distortion(coordinates).east_angle
    middle = np.linalg.norm(frame.project(coordinates), axis=1).argmin()
    if not survey.is_wide:
        turned = rotation_matrices(2 * (turns - turns[middle])) @ weights[:, :2, None]
        weights = np.column_stack([turned[:, :, 0], weights[:, 2]])
    nodes, step, weights = _in_blocks(survey, coordinates, areas, weights, window or 0.0)
    patterns, sizes, tensors = np.linalg.svd(weights, full_matrices=False)
    patterns, tensors = patterns.T, sizes[:, None] * tensors @ SHEARS_AND_MEAN
    kept = np.flatnonzero(sizes > _NEGLIGIBLE * sizes[0]).tolist()
    pairs = list(itertools.combinations(kept, 2))
    field = _exact_field(fitted, coordinates)
    asked = [patterns[k] for k in kept] + [patterns[k] + patterns[j] for k, j in pairs]
    among = []
    for index, pattern in enumerate(asked):
        target = Targets(coordinates[[middle]], None, nodes[None], pattern)
        part = progress.share(index, len(asked))
        covariance = field.predict(target, Request(True, True, step), part).parts()["covariance"]
        among.append(tensors @ covariance[0] @ tensors.T)
    variance = sum(among[k][k, k] for k in kept)
    for both, (k, j) in zip(among[len(kept) :], pairs):
        variance += (both - among[k] - among[j])[k, j]
    return float(np.sqrt(np.maximum(variance, 0)))


def _in_blocks(
    survey: Survey, coordinates: np.ndarray, areas: np.ndarray, weights: np.ndarray, window: float
) -> tuple[np.ndarray, float, np.ndarray]:
    """The centres, side and summed weights of squares along the frame's axes.

    Neighbours then share the nodes of their edges, whose errors cancel as they do on the ground.
    """
    index = np.arange(_SIDE**2)
    square = (np.column_stack(np.divmod(index, _SIDE)) + 0.5) / _SIDE - 0.5
    spiral = np.sqrt((index + 0.5) / len(index)) * np.exp(1j * np.pi * (3 - 5**0.5) * index)
    disc = np.random.default_rng(0).permutation(spiral).view(float).reshape(-1, 2) / 2
    offsets = np.sqrt(areas)[:, None, None] * square + window * disc
    frame = survey.frame
    if survey.is_wide:  # no one lattice fits, so edges are not shared, and the error is too large
        places, shares = frame.positions(coordinates), weights
    else:
        offsets *= frame.distortion(coordinates).scale[:, None, None]
        places = (frame.project(coordinates)[:, None] + offsets).reshape(-1, 2)
        shares = np.repeat(weights / len(index), len(index), axis=0)
    corner, step = places.min(axis=0), math.sqrt(areas.sum() / _MOST_BLOCKS)
    while True:
        cells = np.floor((places - corner) / step).astype(np.int64)
        keys = np.ravel_multi_index(tuple(cells.T), tuple(cells.max(axis=0) + 1))
        _, first, block = np.unique(keys, return_index=True, return_inverse=True)
        if len(first) <= _MOST_BLOCKS:
            break
        step *= 1.08
    sums = np.column_stack([np.bincount(block, column) for column in shares.T])
    if survey.is_wide:
        return coordinates[first], step, sums
    return frame.unproject(corner + (cells[first] + 0.5) * step), step, sums


def _exact_field(fitted: Interpolation[Any], coordinates: np.ndarray) -> Field:
    """For patches, that of an even choice of the stations. Its errors are on the large side."""
    if fitted.model is None or isinstance(fitted.field, DenseField):
        return fitted.field
    survey = fitted.merged.survey
    if len(survey) > _MOST_STATIONS:
        tree, places = spatial.cKDTree(survey.positions), survey.frame.positions(coordinates)
        ranked = tree.query(np.random.default_rng(0).permutation(places), 24)[1].T.ravel()
        firsts = np.sort(np.unique(ranked, return_index=True)[1])
        survey = survey.take(ranked[firsts[:_MOST_STATIONS]])
    return ExactNearAreas(survey, fitted.model)
