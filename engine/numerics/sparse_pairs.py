"""Pairs of points within a distance, and sparse matrices over them."""

from __future__ import annotations

import numpy as np

from ..runtime.dependencies import sparse, spatial


def close_pairs(
    first: spatial.cKDTree, second: spatial.cKDTree, reach: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each pair's index in `first`, in rising order, its index in `second`, and its length."""
    pairs = first.sparse_distance_matrix(second, reach, output_type="ndarray")
    # numpy sorts short integers by radix, which is several times faster.
    order = np.argsort(pairs["i"].astype(np.min_scalar_type(first.n)), kind="stable")
    return pairs["i"][order], pairs["j"].astype(np.int32)[order], pairs["v"][order]


def coincident(points: spatial.cKDTree, places: np.ndarray, reach: float) -> np.ndarray:
    """For each place, the point within a tiny `reach` of it; −1 for none."""
    result, asked = np.full(len(places), -1), np.arange(len(places))
    if len(places) > points.n:  # sorting the points then costs less than searching for every place
        along = np.append(np.sort(points.data[:, 0]), np.inf)
        first = places[:, 0] - reach
        asked = np.flatnonzero(along[np.searchsorted(along[:-1], first)] <= first + 2 * reach)
    gap, point = points.query(places[asked], distance_upper_bound=reach)
    result[asked] = np.where(np.isfinite(gap), point, -1)
    return result


def matrix_of_pairs(
    entries: np.ndarray, rows: np.ndarray, columns: np.ndarray, shape: tuple[int, int]
) -> sparse.csr_matrix:
    """`rows` must rise. scipy would sort each row's columns too, which no product needs."""
    starts = np.searchsorted(rows, np.arange(shape[0] + 1)).astype(np.int32)
    return sparse.csr_matrix((entries, columns, starts), shape)
