"""Estimates at a large survey's own points, from windows that hold each point once.

The map's patches hold each point some fifteen times, and cost as much more.
"""

from __future__ import annotations

from typing import Callable

import numpy as np

from ..core.field import Estimate, Targets
from ..core.survey import Survey
from ..covariance.model import Model
from ..fitting.partitions import cut, ways_to_cut
from ..numerics import parallel
from ..runtime.progress import Progress
from ..solvers.dense import DenseField
from ..solvers.system import KrigingSystem


def left_out_by_windows(survey: Survey, model: Model, progress: Progress) -> Estimate:
    return _best_surrounded(
        survey, model, False, DenseField.leave_one_out, ways_to_cut(survey), progress
    )


def mapped_by_windows(
    survey: Survey, model: Model, filter_nugget: bool, progress: Progress
) -> Estimate:
    """From one set of windows: beside a point of its own, a window's edge matters little."""

    def at_points(field: DenseField) -> Estimate:
        return field.predict(Targets(field.system.survey.coordinates))

    return _best_surrounded(survey, model, filter_nugget, at_points, range(1), progress)


def _best_surrounded(
    survey: Survey,
    model: Model,
    filter_nugget: bool,
    estimate: Callable[[DenseField], Estimate],
    ways: range,
    progress: Progress,
) -> Estimate:
    """Each point from the window that gives it the smaller error. NaN for a point in none."""
    model = model.tabulated_at(survey.coordinates, survey.frame)
    windows = [window for way in ways for window in cut(survey, way)]
    result = Estimate.unknown(len(survey), survey.components, True)

    def solve(window: tuple[np.ndarray, Survey]) -> Estimate:
        return estimate(DenseField(KrigingSystem.of_part(window[1], model, filter_nugget)))

    for (points, _), part in zip(windows, parallel.each(solve, windows, progress)):
        so_far = result.take(points).std_error.sum(axis=1)
        is_better = part.std_error.sum(axis=1) < np.nan_to_num(so_far, nan=np.inf)
        result.put(points[is_better], part.take(is_better))
    return result
