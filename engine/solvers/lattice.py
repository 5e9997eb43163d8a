"""A costly field at many close targets, interpolated from a lattice where that is good enough.

Each target takes the coarsest lattice on which a quintic and a cubic interpolation agree. The
lattices halve, so that they share their nodes.
"""

from __future__ import annotations

from functools import partial
from typing import Callable

import numpy as np

from ..core.field import Estimate
from ..numerics.parallel import each, slices
from ..runtime.dependencies import sparse
from ..runtime.progress import Progress

# As a share of the standard error. The true miss can be five times the two polynomials' difference.
AGREEMENT = 0.0015
_STENCIL = np.arange(-2, 4)
_CORNERS = [14, 15, 20, 21]  # of the cell, in its stencil
# Where in a cell the polynomials are compared: its middle, and those of its sides.
_PROBES = np.array([[0.5, 0.5], [0.5, 0], [0.5, 1], [0, 0.5], [1, 0.5]])
# A lattice must have fewer new nodes than this share of the targets that it serves.
_WORTHWHILE = 0.5
_LEAST_IN_CELL = 3
_MOST_LEVELS = 12
# Nodes keep off round coordinates, on which points are apt to lie.
_SHIFT = np.array([0.3183099, 0.5772157])
_ROW, _TARGETS_AT_ONCE = 2**31, 8_000

Evaluate = Callable[[np.ndarray, Progress], Estimate]


def interpolated(
    xy: np.ndarray,
    widest: np.ndarray,
    finest: float,
    evaluate: Evaluate,
    progress: Progress,
    agreement: float = AGREEMENT,
) -> list[tuple[np.ndarray, Estimate]]:
    """The targets that a lattice serves, with their estimates. The others are left out.

    Args:
        xy: The targets.
        widest: For each, the widest step that cannot miss a feature of the field.
        finest: The step of the finest lattice.
        evaluate: The exact field, with errors, at any places.
        progress: Advances by the share of the targets that are served.
        agreement: How closely the two polynomials must agree, in standard errors.
    """
    units, served = xy / finest - _SHIFT, []
    pending = np.flatnonzero(np.abs(units).max(axis=1) < _ROW / 4)
    nodes = _Nodes(lambda index, told: evaluate((index + _SHIFT) * finest, told))
    for step in 2 ** np.arange(_MOST_LEVELS)[::-1]:
        own = pending[widest[pending] >= step * finest]
        corners = np.floor(units[own] / step).astype(np.int64)
        cells, cell, counts = np.unique(
            corners @ (_ROW, 1), return_inverse=True, return_counts=True
        )
        is_full = counts >= _LEAST_IN_CELL
        keys = step * (cells[is_full, None] + np.add.outer(_STENCIL * _ROW, _STENCIL).ravel())
        own, cell = own[is_full[cell]], (np.cumsum(is_full) - 1)[cell[is_full[cell]]]
        missing = nodes.missing(keys)
        if len(missing) >= _WORTHWHILE * len(own):
            continue
        done = 1 - len(pending) / len(xy)
        nodes.add(missing, progress.part(done, done + _WORTHWHILE * len(own) / len(xy)))
        table, left = nodes.index_of(keys), np.ones(len(xy), dtype=bool)
        parts = slices(len(table), _TARGETS_AT_ONCE // len(_PROBES))
        agrees = np.concatenate([nodes.agrees(table[rows], agreement) for rows in parts])[cell]
        own, cell = own[agrees], cell[agrees]
        between = partial(nodes.between, table[cell], units[own] / step % 1)
        parts = slices(len(own), _TARGETS_AT_ONCE)
        estimates = list(each(between, parts, progress.without_bar()))
        served += [(own[rows], estimate) for rows, estimate in zip(parts, estimates)]
        left[own] = False
        pending = pending[left[pending]]
    return served


class _Nodes:
    """Exact estimates, by a key that holds a node's column and row on the finest lattice."""

    def __init__(self, evaluate: Evaluate) -> None:
        self._evaluate = evaluate
        self._keys = np.zeros(0, dtype=np.int64)
        self._parts: dict[str, np.ndarray] = {}

    def missing(self, keys: np.ndarray) -> np.ndarray:
        return np.setdiff1d(keys, self._keys)

    def add(self, keys: np.ndarray, progress: Progress) -> None:
        if not len(keys):
            return
        columns = (keys + _ROW // 2) // _ROW
        new = self._evaluate(np.column_stack([columns, keys - columns * _ROW]), progress).parts()
        keys = np.concatenate([self._keys, keys])
        order = np.argsort(keys)
        self._keys = keys[order]
        self._parts = {
            name: np.concatenate([self._parts.get(name, part[:0]), part])[order]
            for name, part in new.items()
        }

    def index_of(self, keys: np.ndarray) -> np.ndarray:
        return np.searchsorted(self._keys, keys)

    def agrees(self, stencils: np.ndarray, agreement: float) -> np.ndarray:
        """Flags the cells in which the cubic is close to the quintic. A single place could pass
        by chance, where their difference changes sign."""
        differences = np.tile(_weights(_PROBES, 0) - _weights(_PROBES, 1), (len(stencils), 1, 1))
        gap = self._summed(np.repeat(stencils, len(_PROBES), axis=0), differences)
        of_corners = Estimate(**self._parts).std_error[stencils[:, _CORNERS]].min(axis=1)
        errors = np.repeat(of_corners, len(_PROBES), axis=0)
        allowed = 2 * agreement * errors[:, :, None] * errors[:, None]
        agrees = (np.abs(gap.mean) < agreement * errors).all(axis=1)
        agrees &= (np.abs(gap.parts()["covariance"]) < allowed).all(axis=(1, 2))
        return agrees.reshape(len(stencils), -1).all(axis=1)

    def between(self, stencils: np.ndarray, shares: np.ndarray, rows: slice) -> Estimate:
        """The quintic for some targets, at these shares of the way across their cells."""
        return self._summed(stencils[rows], _weights(shares[rows], 0))

    def _summed(self, stencils: np.ndarray, weights: np.ndarray) -> Estimate:
        count, starts = len(self._keys), np.arange(len(stencils) + 1) * stencils.shape[1]
        matrix = sparse.csr_matrix(
            (weights.ravel(), stencils.ravel(), starts), (len(stencils), count)
        )
        return Estimate(
            **{
                name: (matrix @ part.reshape(count, -1)).reshape(-1, *part.shape[1:])
                for name, part in self._parts.items()
            }
        )


def _weights(shares: np.ndarray, margin: int) -> np.ndarray:
    """Lagrange's, on the stencil less `margin` nodes at each end: (targets, 6, 6)."""
    used = slice(margin, len(_STENCIL) - margin)
    inverse = np.linalg.inv(np.vander(_STENCIL[used], increasing=True))
    along = np.zeros((2, len(shares), len(_STENCIL)))
    along[:, :, used] = np.polynomial.polynomial.polyvander(shares.T, len(inverse) - 1) @ inverse
    return along[0, :, :, None] * along[1, :, None]
