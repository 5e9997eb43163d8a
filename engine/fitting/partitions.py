"""A survey cut into windows, whose likelihoods are summed to learn of every part of it."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..core.survey import Survey
from ..numerics.parallel import compact_groups
from .samples import MOST_IN_ONE_SAMPLE, Geometry, LikelihoodSample

_WINDOW_POINTS, _LEAST_POINTS = 280, 8
# So many points tell the broad scales well enough in windows of half that, at a third of the cost.
_MANY_POINTS = 2_500
# A larger survey is known by clusters of points, spread evenly through it.
MOST_POINTS, _CLUSTER_POINTS = 40_000, 40


@dataclass(frozen=True)
class Window:
    points: np.ndarray
    sample: LikelihoodSample


def thinned_to_clusters(
    survey: Survey, most: int = MOST_POINTS, cluster_points: int = _CLUSTER_POINTS
) -> Survey:
    if len(survey) <= most:
        return survey
    order = np.lexsort(survey.positions.T)
    clusters = compact_groups(survey.positions[order], cluster_points)
    kept = np.linspace(0, len(clusters) - 1, most // cluster_points).astype(int)
    return survey.take(order[np.concatenate([clusters[index] for index in kept])])


def interleaved_groups(survey: Survey, count: int) -> np.ndarray:
    """A group for each point, such that every group is spread evenly and neighbours differ."""
    order, groups = np.lexsort(survey.positions.T), np.empty(len(survey), dtype=int)
    random = np.random.default_rng(0)
    for close in compact_groups(survey.positions[order], count):
        groups[order[np.sort(close)]] = random.permutation(count)[: len(close)]
    return groups


def ways_to_cut(survey: Survey) -> range:
    """One, if it is small. Else two, so that nothing lies along a cut in both."""
    return range(1 if len(survey) <= MOST_IN_ONE_SAMPLE and not survey.is_wide else 2)


def partition(
    survey: Survey, order: int, axes_angle: float, mean: float | None, way: int = 0, out_of: int = 0
) -> list[Window]:
    return [
        Window(points, LikelihoodSample.of(Geometry(part), order, axes_angle, mean))
        for points, part in cut(survey, way, out_of)
    ]


def cut(survey: Survey, way: int = 0, out_of: int = 0) -> list[tuple[np.ndarray, Survey]]:
    """Each window's points, and their survey. A share of `out_of` points gets windows of the size
    that all of them do."""
    if len(ways_to_cut(survey)) == 1:
        return [(np.arange(len(survey)), survey)]
    by_place = np.lexsort(survey.positions.T)
    positions = _turned(survey.positions, way * math.pi / 4)
    most = _WINDOW_POINTS // (2 if max(len(survey), out_of) > _MANY_POINTS else 1)
    size = math.ceil(len(survey) / (math.ceil(len(survey) / most) + way))
    pending, parts = [by_place[group] for group in compact_groups(positions[by_place], size)], []
    while pending:
        points = pending.pop()
        if len(points) < _LEAST_POINTS:
            continue
        centre = survey.frame.coordinates_of(survey.positions[points].mean(axis=0))
        part = survey.local_part(points, centre, same_frame=not survey.is_wide)
        if survey.is_wide and part.frame.is_too_small_for(part.coordinates):
            halves = compact_groups(positions[points], (len(points) + 1) // 2)
            pending += [points[half] for half in halves]
        else:
            parts.append((points, part))
    return parts


def _turned(positions: np.ndarray, angle: float) -> np.ndarray:
    turned, cosine, sine = positions.copy(), math.cos(angle), math.sin(angle)
    for axis in range(positions.shape[1] - 1):
        turned[:, axis : axis + 2] = turned[:, axis : axis + 2] @ [[cosine, sine], [-sine, cosine]]
    return turned
