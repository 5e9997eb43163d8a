"""Over a small tile of targets, the pull of distant points is a low polynomial.

So only the near points need evaluating at every target; the rest are evaluated at a few nodes.
Whoever uses this checks some targets against the direct sum, and falls back on it if they differ.
"""

from __future__ import annotations

import functools
from collections.abc import Sequence

import numpy as np

from ..numerics import linalg
from ..numerics.parallel import compact_groups

TILE = 2048
# Of the field's size: how closely the checked targets must agree.
TOLERANCE = 1e-9
# Polynomials that are about as exact: each one's degree, and within how many of the tile's radii
# a point is near for it.
_DEGREES = ((14, 2.45), (11, 3.7), (9, 6.0), (7, 13.0))
LEAST_POINTS = 150


def tiles_of(xy: np.ndarray) -> list[np.ndarray]:
    """Indices of close targets, about `TILE` each. Squares are far quicker to find than halves."""
    x, y = (axis - axis.min() for axis in np.ascontiguousarray(xy.T))
    width, height, count = float(x.max()), float(y.max()), len(xy) / TILE
    if not 1 / count < width / (height or np.inf) < count or count > 30_000:
        return compact_groups(xy, TILE)
    columns, rows = (
        max(1, round((count * ratio) ** 0.5)) for ratio in (width / height, height / width)
    )
    column, row = (
        np.minimum(axis * (parts / length), parts - 1).astype(np.uint16)
        for axis, parts, length in ((x, columns, width), (y, rows, height))
    )
    keys = row * np.uint16(columns) + column
    squares = np.split(np.argsort(keys, kind="stable"), np.cumsum(np.bincount(keys))[:-1])
    tiles = [square for square in squares if 0 < len(square) <= 2 * TILE]
    for square in squares:
        if len(square) > 2 * TILE:
            tiles += [square[part] for part in compact_groups(xy[square], TILE)]
    return tiles


class Tile:
    def __init__(
        self, xy: np.ndarray, points: np.ndarray, metrics: Sequence[tuple[np.ndarray, bool]]
    ) -> None:
        """`metrics` are the matrices by which the functions measure distance, each with whether
        its function ends at a distance of 1."""
        self._axes = np.ascontiguousarray(xy.T)
        low, high = self._axes.min(axis=1), self._axes.max(axis=1)
        self._centre = (low + high) / 2
        self._half = np.maximum((high - low) / 2, 1e-3 * (high - low).max() or 1.0)
        in_radii = np.full(len(points), np.inf)
        for metric, is_compact in metrics:
            radius = np.linalg.norm(self._half * [[1, 1], [1, -1]] @ metric.T, axis=1).max()
            distances = np.linalg.norm((points - self._centre) @ metric.T, axis=1)
            in_radii = np.minimum(in_radii, distances / radius)
            if is_compact:
                in_radii[np.abs(distances - 1) < radius] = 0

        def evaluations(choice: tuple[int, float]) -> int:
            degree, near = choice[0], int((in_radii < choice[1]).sum())
            return (degree + 1) ** 2 * len(points) + len(xy) * (near + _terms(degree))

        best = min(_DEGREES, key=evaluations)
        self._degree, is_near = best[0], in_radii < best[1]
        self.near, self.far = np.flatnonzero(is_near), np.flatnonzero(~is_near)
        self.saves_evaluations = evaluations(best) < 0.75 * len(xy) * len(points)

    @property
    def nodes(self) -> np.ndarray:
        return self._centre + self._half * _chebyshev(self._degree)[0]

    @property
    def corners(self) -> np.ndarray:
        """The targets at which a polynomial errs most."""
        return ([[1.0, 1], [1, -1], [-1, 1], [-1, -1]] @ self._axes).argmax(axis=1)

    def coefficients(self, at_nodes: np.ndarray) -> np.ndarray:
        """(terms, functions), from each function's values at the nodes."""
        return linalg.product(_chebyshev(self._degree)[1], at_nodes)

    def basis(self, more_rows: int = 0) -> np.ndarray:
        """(terms, targets), and below them some rows for the caller to fill."""
        unit = (self._axes - self._centre[:, None]) / self._half[:, None]
        return _basis(unit, self._degree, more_rows)


def _terms(degree: int) -> int:
    return (degree + 1) * (degree + 2) // 2


def _basis(unit: np.ndarray, degree: int, more_rows: int = 0) -> np.ndarray:
    x, y = np.polynomial.chebyshev.chebvander(unit, degree).transpose(0, 2, 1)
    result, start = np.empty((_terms(degree) + more_rows, unit.shape[1])), 0
    for power in range(degree + 1):
        count = degree + 1 - power
        np.multiply(x[power], y[:count], out=result[start : start + count])
        start += count
    return result


@functools.cache
def _chebyshev(degree: int) -> tuple[np.ndarray, np.ndarray]:
    """Nodes in the unit square, on which the basis is orthogonal, and the transform from them."""
    along = np.cos(np.pi * (np.arange(degree + 1) + 0.5) / (degree + 1))
    nodes = np.stack(np.meshgrid(along, along), -1).reshape(-1, 2)
    basis = _basis(nodes.T, degree)
    return nodes, basis / (basis**2).sum(axis=1, keepdims=True)
