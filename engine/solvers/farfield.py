"""Over a small tile of targets, the pull of distant points is a low polynomial.

So only the near points need evaluating at every target; the rest are evaluated at a few nodes.
Whoever uses this checks some targets against the direct sum, and falls back on it if they differ.
"""

from __future__ import annotations

import functools
from collections.abc import Sequence

import numpy as np

from ..numerics import linalg

TILE = 2048
# Of the field's size: how closely the checked targets must agree.
TOLERANCE = 1e-9
_DEGREE = 14
_NODES = (_DEGREE + 1) ** 2
TERMS = (_DEGREE + 1) * (_DEGREE + 2) // 2
# A point is near within this many of the tile's radii.
_NEAR = 2.2


class Tile:
    def __init__(self, xy: np.ndarray, points: np.ndarray, metrics: Sequence[np.ndarray]) -> None:
        """`metrics` are the matrices by which the functions measure distance."""
        low, high = xy.min(axis=0), xy.max(axis=0)
        self._xy, self._centre = xy, (low + high) / 2
        self._half = np.maximum((high - low) / 2, 1e-3 * (high - low).max() or 1.0)
        is_near = np.zeros(len(points), dtype=bool)
        for metric in metrics:
            radius = np.linalg.norm(self._half * [[1, 1], [1, -1]] @ metric.T, axis=1).max()
            is_near |= np.linalg.norm((points - self._centre) @ metric.T, axis=1) < _NEAR * radius
        self.near, self.far = np.flatnonzero(is_near), np.flatnonzero(~is_near)

    @property
    def nodes(self) -> np.ndarray:
        return self._centre + self._half * _chebyshev()[0]

    @property
    def corners(self) -> np.ndarray:
        """The targets at which a polynomial errs most."""
        return (self._xy @ [[1, 1, -1, -1], [1, -1, 1, -1]]).argmax(axis=0)

    def saves_evaluations(self) -> bool:
        count = len(self.near) + len(self.far)
        return (
            _NODES * count + len(self._xy) * (len(self.near) + TERMS) < 0.75 * len(self._xy) * count
        )

    def coefficients(self, at_nodes: np.ndarray) -> np.ndarray:
        """(terms, functions), from each function's values at the nodes."""
        return linalg.product(_chebyshev()[1], at_nodes)

    def basis(self) -> np.ndarray:
        """(terms, targets)."""
        return _basis((self._xy - self._centre) / self._half)


def _basis(unit: np.ndarray) -> np.ndarray:
    x, y = (np.polynomial.chebyshev.chebvander(axis, _DEGREE).T for axis in unit.T)
    return np.concatenate([x[power] * y[: _DEGREE + 1 - power] for power in range(_DEGREE + 1)])


@functools.cache
def _chebyshev() -> tuple[np.ndarray, np.ndarray]:
    """Nodes in the unit square, on which the basis is orthogonal, and the transform from them."""
    along = np.cos(np.pi * (np.arange(_DEGREE + 1) + 0.5) / (_DEGREE + 1))
    nodes = np.stack(np.meshgrid(along, along), -1).reshape(-1, 2)
    basis = _basis(nodes)
    return nodes, basis / (basis**2).sum(axis=1, keepdims=True)
