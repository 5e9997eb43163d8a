"""Coincident points, which would make a covariance matrix singular, become one."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..runtime.dependencies import csgraph, sparse, spatial
from ..runtime.progress import SILENT, Progress
from .bounds import settled_at_places
from .survey import Survey

# Points coincide within this share of the usual spacing, but never beyond FARTHEST metres.
SHARE_OF_SPACING = 1e-3
FARTHEST = 10.0
# Repeats of one station differ by about this much, however few other points there are.
NEAREST = 1e-6


@dataclass(frozen=True)
class Merged:
    original: Survey
    survey: Survey  # one point for each place
    groups: np.ndarray  # for each original point, its place in `survey`
    tolerance: float  # metres

    @property
    def shares_place(self) -> np.ndarray:
        return np.bincount(self.groups)[self.groups] > 1


def merge_coincident(survey: Survey, progress: Progress = SILENT) -> Merged:
    """Average the points of each place, weighted by their sigmas where they have them."""
    groups, tolerance = _places(survey)
    count = int(groups.max()) + 1
    if count == len(survey):
        return Merged(survey, survey, np.arange(count), tolerance)
    # A row listed twice is one measurement, and must not halve its own variance.
    rows = np.column_stack([groups, survey.values, survey.variances, survey.sides])
    crowded = np.flatnonzero(np.bincount(groups)[groups] > 1)
    counted = np.ones(len(survey), dtype=bool)
    counted[crowded] = False
    counted[crowded[np.unique(rows[crowded], axis=0, return_index=True)[1]]] = True
    counted |= survey.is_censored  # non-detects are alike without being copies
    values, sides = survey.values, None
    if survey.has_bounds:
        values, sides = settled_at_places(survey, groups)

    variance = survey.variances.mean(axis=1)
    has_exact = np.bincount(groups, variance == 0)[groups] > 0
    weights = np.where(has_exact, variance == 0, 1 / np.where(has_exact, 1, variance)) * counted
    weights /= np.bincount(groups, weights)[groups]

    def total(values: np.ndarray, by: np.ndarray) -> np.ndarray:
        matrix = sparse.csr_matrix((by, (groups, np.arange(len(survey)))))
        flat = values.reshape(len(survey), values[0].size)
        return (matrix @ flat).reshape(count, *values.shape[1:])

    first = np.unique(groups, return_index=True)[1]
    places = replace(
        survey,
        coordinates=survey.coordinates[first],
        values=total(values, weights),
        noise=total(survey.noise, weights**2),
        drifts=total(survey.drifts, weights),
        censored=sides,
    )
    merged = Merged(survey, places, groups, tolerance)
    spread = np.abs(values - places.values[groups]).max()
    progress.note(
        f"{len(crowded)} points lie within {tolerance:.2g} m of another and were merged into "
        f"{len(np.unique(groups[crowded]))}, by their "
        f"{'mean weighted by 1/σ²' if variance.any() else 'mean'}; "
        f"{len(survey) - counted.sum()} exact repeats counted once. "
        f"The largest difference from a merged value is {spread:.4g}."
    )
    if sides is not None and survey.is_censored[crowded].any():
        among = int((survey.is_censored & (sides[groups] == 0)).sum())
        progress.note(
            f"Of the merged points, {int(survey.is_censored[crowded].sum())} are bounds. {among} "
            "share a place with other results, and count as what those lead one to expect of "
            "them. A place with bounds of one side alone keeps the tightest."
        )
    return merged


def _places(survey: Survey) -> tuple[np.ndarray, float]:
    # Sorting sets exact repeats aside first: a tree would list every pair of them.
    order = np.lexsort(survey.positions.T)
    ordered = survey.positions[order]
    is_new = np.append(True, (ordered[1:] != ordered[:-1]).any(axis=1))
    distinct = ordered[is_new]
    tree = spatial.cKDTree(distinct, balanced_tree=False)
    sample = distinct[:: max(1, len(distinct) // 2000)]
    rank = min(len(distinct), 17)
    spacing = float(np.median(tree.query(sample, [rank])[0])) / np.sqrt(rank)
    tolerance = float(np.clip(SHARE_OF_SPACING * spacing, NEAREST, FARTHEST))
    pairs = tree.query_pairs(tolerance, output_type="ndarray")
    links = sparse.coo_matrix((np.ones(len(pairs)), pairs.T), shape=(len(distinct),) * 2)
    groups = np.empty(len(survey), dtype=np.intp)
    groups[order] = csgraph.connected_components(links, directed=False)[1][np.cumsum(is_new) - 1]
    return groups, tolerance
