"""A costly field on a raster, solved only at the cells that interpolation would get wrong.

A coarse lattice of cells is halved until it holds them all. A new cell is interpolated from the
last lattice where a quintic and a cubic agree round it, and is solved elsewhere.
"""

from __future__ import annotations

import functools
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..core.field import Estimate
from ..core.map_cells import OFF_THE_RASTER, MapCells
from ..earth.frames import Frame
from ..numerics.parallel import each, slices
from ..runtime.dependencies import sparse
from ..runtime.progress import SILENT, Progress

# As a share of the standard error. The true miss can be five times the two polynomials' difference.
AGREEMENT = 0.0015
_QUINTIC, _CUBIC = 6, 4  # nodes
# What a node passes on to the cells beyond its nearest neighbours, at most.
_FAR_WEIGHT = 0.15
# A coarser lattice is tried while its step is safe at this share of the targets, and while the
# last one has this many nodes.
_WORTHWHILE, _LEAST_NODES = 0.25, 150
_SAMPLED, _NUMBERS_AT_ONCE = 200, 250_000

Solve = Callable[[np.ndarray, Progress], Estimate]
SafeSteps = Callable[[np.ndarray], np.ndarray]
_upper_triangle = functools.cache(np.triu_indices)


def refined(
    cells: MapCells,
    frame: Frame,
    solve: Solve,
    safe_steps: SafeSteps,
    progress: Progress,
    agreement: float = AGREEMENT,
) -> Estimate | None:
    """The field with its errors. None if the cells are too far apart to gain by a lattice.

    Args:
        cells: The targets.
        frame: That of their coordinates.
        solve: The exact field, with errors, at any coordinates.
        safe_steps: At any coordinates, the widest step in metres that cannot miss a feature.
        progress: Advances with each halving.
        agreement: How closely the two polynomials must agree, in standard errors of the map.
    """
    is_cell = cells.index != OFF_THE_RASTER
    if is_cell.sum() < _LEAST_NODES:
        return None
    row, column = np.divmod(cells.index[is_cell], cells.raster.shape[1])
    raster = cells.raster[row.min() : row.max() + 1, column.min() : column.max() + 1]
    row, column = row - row.min(), column - column.min()
    shares = np.zeros(raster.shape[:2])
    # The root, because the misses of overlapping patches add up.
    shares[row, column] = np.sqrt(cells.shares[is_cell])
    lattices = _lattices(raster, shares, frame, safe_steps)
    if len(lattices) < 2:
        return None

    coarse, count = lattices[0], len(lattices)
    is_wanted = coarse.shares > 0
    solved = _packed(solve(coarse.of(raster)[is_wanted], progress.share(0, count)))
    values = np.full((*is_wanted.shape, solved.shape[1]), np.nan)
    values[is_wanted] = solved
    sizes, is_safe = coarse.cell_sizes(raster, frame), np.zeros(is_wanted.shape, dtype=bool)
    for level, fine in enumerate(lattices[1:], 1):
        values, doubts = _halved(values, coarse, fine)
        parents, places = fine.parents_in(coarse), fine.of(raster)
        sizes, is_safe = sizes[parents], is_safe[parents]
        # Where a step was safe, so is half of it nearby.
        asked = ~is_safe & (fine.shares > 0)
        is_safe[asked] = safe_steps(places[asked]) >= (sizes[asked] * coarse.steps).max(axis=1)
        # A coarse node is cheap, and its miss spreads to many cells.
        allowed = agreement if fine is lattices[-1] else agreement / 2
        is_wanted = ~(is_safe & (_spread(doubts) * fine.shares < allowed)) & (fine.shares > 0)
        is_wanted &= ~fine.is_in(coarse) | np.isnan(values[..., 0])
        others = cells.coordinates[~is_cell & (fine is lattices[-1])]
        coordinates = np.concatenate([places[is_wanted], others])
        solved = _packed(solve(coordinates, progress.share(level, count)))
        values[is_wanted], coarse = solved[: len(solved) - len(others)], fine
    index = np.zeros(len(cells), dtype=np.intp)
    index[is_cell] = row * raster.shape[1] + column
    result = _unpacked(values.reshape(-1, values.shape[2]), index)
    result.put(~is_cell, _unpacked(solved, np.arange(len(solved) - len(others), len(solved))))
    return result


@dataclass(frozen=True)
class _Lattice:
    """Every so many rows and columns of a raster, and its last ones."""

    shape: tuple[int, int]  # of the raster
    steps: tuple[int, int]  # in rows and in columns
    shares: np.ndarray  # at each node, how much of its error can reach the map

    @property
    def axes(self) -> list[np.ndarray]:
        return [_nodes(count, step) for count, step in zip(self.shape, self.steps)]

    def of(self, raster: np.ndarray) -> np.ndarray:
        return raster if self.steps == (1, 1) else raster[np.ix_(*self.axes)]

    def parents_in(self, coarse: _Lattice) -> tuple[np.ndarray, ...]:
        pairs = zip(coarse.axes, self.axes)
        return np.ix_(*(np.searchsorted(old, new, "right") - 1 for old, new in pairs))

    def is_in(self, coarse: _Lattice) -> np.ndarray:
        pairs = zip(coarse.axes, self.axes)
        return np.outer(*(old[np.searchsorted(old, new)] == new for old, new in pairs))

    def cell_sizes(self, raster: np.ndarray, frame: Frame) -> np.ndarray:
        """Near each node, the metres from row to row and from column to column."""
        places = self.of(raster)
        positions = frame.positions(places.reshape(-1, 2)).reshape(*places.shape[:2], -1)
        slopes = np.gradient(positions, *self.axes, axis=(0, 1))
        sizes = [np.linalg.norm(slope, axis=2) for slope in slopes]
        return np.stack([_spread(own) for own in sizes], axis=2)


def _lattices(
    raster: np.ndarray, shares: np.ndarray, frame: Frame, safe_steps: SafeSteps
) -> list[_Lattice]:
    """From the coarsest that is worth trying to the raster itself."""
    shape, wanted = (len(raster), raster.shape[1]), np.argwhere(shares[:-1, :-1] > 0)
    lattices = [_Lattice(shape, (1, 1), shares)]
    row, column = wanted[:: len(wanted) // _SAMPLED + 1].T
    here = frame.positions(raster[row, column])
    beside = raster[row + 1, column], raster[row, column + 1]
    sizes = np.linalg.norm([frame.positions(own) - here for own in beside], axis=2).T
    sizes, widest = sizes[np.isfinite(sizes).all(axis=1)], safe_steps(raster[row, column])
    if not len(sizes):
        return lattices
    usual, near = np.median(sizes, axis=0), shares
    while np.count_nonzero(near) >= _LEAST_NODES:
        fine = lattices[0]
        lengths = usual * fine.steps
        down, across = np.where(lengths < 2**0.5 * lengths.min(), 2, 1).tolist()
        steps = down * fine.steps[0], across * fine.steps[1]
        axes = [_nodes(count, step) for count, step in zip(shape, steps)]
        if min(map(len, axes)) < _QUINTIC or np.mean(widest >= max(usual * steps)) < _WORTHWHILE:
            break
        near = _spread(near)[np.ix_(*map(np.searchsorted, fine.axes, axes))]
        lattices.insert(0, _Lattice(shape, steps, np.maximum(near, _FAR_WEIGHT * _spread(near))))
        lattices[0].shares[np.isnan(lattices[0].of(raster)).any(axis=2)] = 0
    return lattices


@functools.lru_cache(maxsize=512)
def _nodes(count: int, step: int) -> np.ndarray:
    """None is so near the last that the polynomials would swing."""
    return np.append(np.arange(0, count - 1 - step // 2, step), count - 1)


@functools.lru_cache(maxsize=512)
def _polynomials(count: int, old_step: int, step: int) -> list[sparse.csr_matrix]:
    """Along one axis, Lagrange's weights from the old nodes to the new: quintic, then cubic."""
    old, new, matrices = _nodes(count, old_step), _nodes(count, step), []
    for size in (_QUINTIC, _CUBIC):
        first = (np.searchsorted(old, new, "right") - size // 2).clip(0, len(old) - size)
        stencils, own = first[:, None] + np.arange(size), np.eye(size, dtype=bool)
        nodes = old[stencils].astype(float)
        gaps = np.where(own, 1, nodes[:, :, None] - nodes[:, None])
        weights = np.where(own, 1, (new[:, None] - nodes)[:, None] / gaps).prod(axis=2)
        entries = weights.ravel(), stencils.ravel(), size * np.arange(len(new) + 1)
        matrices.append(sparse.csr_matrix(entries, (len(new), len(old))))
        matrices[-1].eliminate_zeros()
    return matrices


def _halved(values: np.ndarray, coarse: _Lattice, fine: _Lattice) -> tuple[np.ndarray, np.ndarray]:
    """The quintic on the finer lattice, and its gap from the cubic in standard errors."""
    down, across = map(_polynomials, fine.shape, coarse.steps, fine.steps)
    by_columns, (rows, _, size) = values.swapaxes(0, 1).reshape(values.shape[1], -1), values.shape
    quintic, doubts = np.empty((*fine.shares.shape, size)), np.empty(fine.shares.shape)

    def of_columns(columns: slice) -> None:
        own = []
        for along_rows, along_columns in zip(down, across):
            wide = (along_columns[columns] @ by_columns).reshape(-1, rows, size).swapaxes(0, 1)
            own.append((along_rows @ wide.reshape(rows, -1)).reshape(len(doubts), -1, size))
        quintic[:, columns], doubts[:, columns] = own[0], _in_errors(own[1] - own[0], own[0])

    list(
        each(of_columns, slices(doubts.shape[1], _NUMBERS_AT_ONCE // (size * len(doubts))), SILENT)
    )
    return quintic, doubts


def _in_errors(gaps: np.ndarray, packed: np.ndarray) -> np.ndarray:
    """The largest of some changes to a packed estimate, in its standard errors."""
    terms = _terms_in(packed)
    first, second = _upper_triangle(terms)
    gaps, packed = (np.moveaxis(own, -1, 0) for own in (gaps, packed))
    inverse = 1 / np.sqrt(np.maximum(packed[terms + np.flatnonzero(first == second)], 1e-150))
    # A variance that is off by 2 % leaves its root off by 1 %.
    scales = np.concatenate([inverse, inverse[first] * inverse[second] / 2])
    scales *= gaps[:-2]
    return np.abs(scales, out=scales).max(axis=0)


def _spread(image: np.ndarray) -> np.ndarray:
    """The greatest of each node and its eight neighbours."""
    for _ in range(2):
        wider = image.copy()
        np.maximum(wider[1:], image[:-1], out=wider[1:])
        np.maximum(wider[:-1], image[1:], out=wider[:-1])
        image = wider.T
    return image


def _packed(estimate: Estimate) -> np.ndarray:
    """The means, the upper triangle of the covariance, and the two terms of a back-transform."""
    mean, covariance, *others = estimate.parts().values()
    first, second = _upper_triangle(mean.shape[1])
    return np.column_stack([mean, covariance[:, first, second], *others])


def _terms_in(packed: np.ndarray) -> int:
    return round(((8 * packed.shape[-1] - 7) ** 0.5 - 3) / 2)


def _unpacked(packed: np.ndarray, rows: np.ndarray) -> Estimate:
    terms = _terms_in(packed)
    first, second = _upper_triangle(terms)
    columns = np.empty((terms, terms), dtype=int)
    columns[first, second] = columns[second, first] = terms + np.arange(len(first))
    result = Estimate.unknown(len(rows), terms, True)
    for some in slices(len(rows), _NUMBERS_AT_ONCE // packed.shape[1]):
        own = packed.take(rows[some], 0)
        result.put(some, Estimate(own[:, :terms], own[:, columns], *own[:, -2:].T))
    return result
