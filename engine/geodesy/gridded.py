"""The gradient of velocities that are given on a grid, by differences between cells."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..core.field import Estimate
from ..core.grid import Grid
from ..core.polygons import in_cells, row_crossings
from ..earth import ellipsoid

# In cells. A line is tried this far to either side, so a centre on it joins neither.
_ASIDE = 1e-6 * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]]) * [0.74, 0.67]


def cut_links(
    lines: Sequence[np.ndarray], grid: Grid, first: int, last: int
) -> tuple[np.ndarray, np.ndarray]:
    """For rows `first` to `last`: which cells a line parts from the one to the right, and below."""
    across = np.zeros((last - first, grid.columns + 1), dtype=bool)
    down = np.zeros((grid.columns, last - first + 1), dtype=bool)
    if lines:
        starts, ends = in_cells(lines, grid)
        for shift in _ASIDE - (0, first):
            for cut, axes in ((across, slice(None)), (down, slice(None, None, -1))):
                row, column = row_crossings(
                    (starts + shift)[:, axes], (ends + shift)[:, axes], 0, len(cut)
                )
                cut[row, column.clip(0, cut.shape[1] - 1)] = True
    return across[:, 1:-1], down.T[1:-1]


def gridded_gradient(
    velocities: np.ndarray,
    coordinates: np.ndarray,
    geographic: bool,
    cuts: tuple[np.ndarray, np.ndarray],
) -> Estimate:
    """Both arrays are (rows, columns, 2), with NaN for NoData; the velocities point true east
    and north. Differences are central, or one-sided beside NoData or a fault.

    On the globe they are taken between vectors in space, which brings in the curvature terms
    and holds in any projection and at the poles.
    """
    shape = velocities.shape[:2]
    known = np.isfinite(velocities).all(axis=2) & np.isfinite(coordinates).all(axis=2)
    flat = coordinates.reshape(-1, 2)
    if geographic:
        axes = np.stack(ellipsoid.east_north_up(flat)[:2], axis=1).reshape(*shape, 2, 3)
        positions = ellipsoid.geocentric(flat).reshape(*shape, 3)
    else:
        axes, positions = np.broadcast_to(np.eye(2), (*shape, 2, 2)), coordinates
    vectors = np.einsum("rca,rcak->rck", velocities, axes)

    def change(values: np.ndarray, axis: int) -> np.ndarray:
        values, has_value = np.moveaxis(values, axis, 0), np.moveaxis(known, axis, 0)
        linked = has_value[1:] & has_value[:-1] & ~np.moveaxis(cuts[1 - axis], axis, 0)
        steps = np.where(linked[:, :, None], np.diff(values, axis=0), 0)
        total = np.zeros(values.shape)
        total[1:] += steps
        total[:-1] += steps
        return np.einsum("rcak,rck->arc", axes, np.moveaxis(total, 0, axis))

    by_row, by_column = change(vectors, 0), change(vectors, 1)
    (row_east, row_north), (column_east, column_north) = change(positions, 0), change(positions, 1)
    area = column_east * row_north - row_east * column_north
    area = np.where(np.abs(area) > 1e-12, area, np.nan)
    eastwards = (by_column * row_north - by_row * column_north) / area
    northwards = (by_row * column_east - by_column * row_east) / area
    terms = np.stack([velocities.transpose(2, 0, 1), eastwards, northwards], axis=1)
    return Estimate(terms.reshape(6, -1).T)
