"""The error to expect over a map's cells, which may lie far from the points that were validated."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..core.field import VALUES, Estimate, Request, Targets
from ..core.survey import Survey
from ..fitting.tracks import TrackFolds, ground_sample
from ..methods.interpolation import Interpolation
from ..runtime.dependencies import spatial
from ..runtime.errors import Cancelled, KrigStrainError
from ..runtime.progress import SILENT, Progress
from ..solvers.patches import is_large
from .crossvalidation import Validation

CELLS = 2_000
# Cells whose errors are worked out. Each one of a large survey needs patches of its own.
_SOLVED, _SOLVED_IF_LARGE = 400, 40
_MOST_POINTS = 1_500
_ROUNDS = 8  # of cutting discs out of the tracks
_BINS = 6  # of distance, for the errors in those discs


def map_rmse(
    interpolation: Interpolation[Any],
    validation: Validation,
    cells: np.ndarray | None = None,
    progress: Progress = SILENT,
) -> tuple[float, ...]:
    """The root-mean-square error to expect over a map.

    It is the method's own error over the cells, scaled by how its errors fared on held-out points,
    or on whole tracks and clusters where there are such. A method without errors is tested at the
    distances that the cells lie from the points.

    Args:
        interpolation: The result of `fit`.
        validation: The result of `cross_validate` for it.
        cells: (cells, 2): an even sample of the map, in the survey's coordinates. None stands for
            the ground within the outline of the points.
        progress: Shows the progress, and can cancel.

    Returns:
        One figure for each component, in the data's units. NaN if nothing was validated.
    """
    places, progress = interpolation.merged.survey, progress.without_log()
    unknown = (math.nan,) * places.components
    if not validation.scores[0].n:
        return unknown
    cells = ground_sample(places, CELLS) if cells is None else cells
    if not len(cells):
        return unknown
    tree = spatial.cKDTree(places.positions, balanced_tree=False)
    gaps, nearest = tree.query(places.frame.positions(cells))
    tracks = TrackFolds.of(places, _MOST_POINTS)
    if not interpolation.field.has_errors:
        squares = _across_gaps(interpolation, tracks, gaps, progress) if tracks else None
        if squares is None:
            squares = _beside_cells(interpolation, validation, cells)
        return tuple(np.sqrt(_mean(squares)).tolist())
    count = min(len(cells), _SOLVED_IF_LARGE if is_large(places) else _SOLVED)
    # Evenly through the distances, so that few cells stand for all.
    chosen = np.argsort(gaps)[((np.arange(count) + 0.5) * len(cells) / count).astype(int)]
    targets = Targets(cells[chosen], places.drifts[nearest[chosen]])
    stated = interpolation.field.predict(targets, progress=progress.part(0, 0.5)).std_error
    ratio = np.array([(s.rmse / s.ase) ** 2 if s.ase > 0 else 1.0 for s in validation.scores])
    if tracks:
        on_tracks = _variance_ratio(interpolation, tracks, progress.part(0.5, 1))
        ratio = np.where(np.isfinite(on_tracks), on_tracks, ratio)
    return tuple(np.sqrt(ratio * _mean(stated**2)).tolist())


def _variance_ratio(
    interpolation: Interpolation[Any], tracks: TrackFolds, progress: Progress
) -> np.ndarray:
    """Of the squared errors on held-out tracks to their stated variances, before transforming
    back: a few large values would rule it afterwards."""
    squares, variances = [], []
    for fold, (kept, held) in enumerate(tracks.splits()):
        estimate = _estimated(interpolation, kept, held, progress.share(fold, tracks.count))
        unscored = np.where(held.is_uninformative | held.is_censored[:, None], np.nan, 0)
        noise = interpolation.method.measurement_variances(held)
        squares.append((held.values - estimate.mean) ** 2 + unscored)
        variances.append(estimate.std_error**2 + noise + unscored)
    return _mean(np.concatenate(squares)) / np.maximum(_mean(np.concatenate(variances)), 1e-300)


def _across_gaps(
    interpolation: Interpolation[Any], tracks: TrackFolds, gaps: np.ndarray, progress: Progress
) -> np.ndarray | None:
    """For each cell, the mean squared error of points that were left as far from the rest."""
    rows, back = [], interpolation.back.estimate
    for turn, (kept, centres) in enumerate(tracks.cut_discs(gaps, _ROUNDS)):
        held = tracks.survey.take(centres)
        estimate = _estimated(interpolation, kept, held, progress.share(turn, _ROUNDS), VALUES)
        squares = (back(Estimate(held.values)).mean - back(estimate).mean)[:, 0] ** 2
        # Cutting out a whole cluster leaves a far wider gap than the disc's.
        distances = spatial.cKDTree(kept.positions).query(held.positions)[0]
        rows += np.column_stack([distances, squares])[np.isfinite(squares)].tolist()
    if len(rows) < _BINS:
        return None
    bins = np.array([part.mean(axis=0) for part in np.array_split(sorted(rows), _BINS)])
    return np.interp(gaps, *bins.T)[:, None]


def _beside_cells(
    interpolation: Interpolation[Any], validation: Validation, cells: np.ndarray
) -> np.ndarray:
    """For each cell, the squared residual of the nearest point that was scored."""
    survey = interpolation.survey
    is_scored = np.isfinite(validation.residual) & ~np.asarray(validation.unscored)
    scored = np.flatnonzero(is_scored.any(axis=1))
    tree = spatial.cKDTree(survey.positions[scored], balanced_tree=False)
    squares = np.where(is_scored, validation.residual**2, np.nan)
    return squares[scored[tree.query(survey.frame.positions(cells))[1]]]


def _estimated(
    interpolation: Interpolation[Any],
    kept: Survey,
    held: Survey,
    progress: Progress,
    request: Request = Request(),
) -> Estimate:
    try:
        field = interpolation.method.for_observations().solve(kept, progress.part(0, 0.5))
    except Cancelled:
        raise
    except KrigStrainError:  # too few points are left for the trend or the search
        return Estimate.unknown(len(held), held.components, request.errors)
    return field.predict(Targets(held.coordinates, held.drifts), request, progress.part(0.5, 1))


def _mean(columns: np.ndarray) -> np.ndarray:
    """Of the known values of each column. NaN if there are none."""
    counts = np.isfinite(columns).sum(axis=0)
    return np.nansum(columns, axis=0) / np.where(counts, counts, np.nan)
