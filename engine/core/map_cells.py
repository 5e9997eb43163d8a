"""Targets that know their places in a raster, so that a costly field need not solve them all."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from .field import Targets

OFF_THE_RASTER = -1


def _nothing() -> np.ndarray:
    return np.zeros(0)


@dataclass(frozen=True)
class MapCells(Targets):
    """Some cells of a raster, and perhaps other places.

    Args:
        raster: (rows, columns, 2): every cell's centre in the survey's coordinates, or NaN.
        index: (targets,): each one's number among the cells, row by row, or `OFF_THE_RASTER`.
        shares: (targets,): how much of the answer will reach the map, from 0 to 1.
    """

    raster: np.ndarray = field(default_factory=_nothing)
    index: np.ndarray = field(default_factory=_nothing)
    shares: np.ndarray = field(default_factory=_nothing)

    @classmethod
    def of(cls, raster: np.ndarray, index: np.ndarray) -> MapCells:
        coordinates = raster.reshape(-1, 2).take(index, 0)
        return cls(coordinates, raster=raster, index=index, shares=np.ones(len(index)))

    def take(self, index: np.ndarray | slice) -> MapCells:
        own = vars(super().take(index))
        return replace(self, **own, index=self.index[index], shares=self.shares[index])


def recognised(targets: Targets) -> Targets:
    """As `MapCells`, if they are the centres of a whole grid, row by row."""
    xy = targets.coordinates
    if type(targets) is not Targets or len(xy) < 4 or xy[1, 1] != xy[0, 1]:
        return targets
    columns = int(np.argmax(xy[:, 1] != xy[0, 1]))
    if not columns or len(xy) % columns:
        return targets
    raster = xy.reshape(-1, columns, 2)
    x, y = raster[0, :, 0], raster[:, 0, 1]
    is_even = all(np.allclose(np.diff(own), own[1] - own[0], 1e-6, 0) for own in (x, y))
    if not (is_even and (raster[..., 0] == x).all() and (raster[..., 1] == y[:, None]).all()):
        return targets
    return replace(MapCells.of(raster, np.arange(len(xy))), **vars(targets))


def with_places(targets: Targets, coordinates: np.ndarray) -> Targets:
    """Targets without drifts or nodes, followed by other places."""
    joined = np.concatenate([targets.coordinates, coordinates])
    if not isinstance(targets, MapCells):
        return Targets(joined)
    index = np.append(targets.index, np.full(len(coordinates), OFF_THE_RASTER))
    shares = np.append(targets.shares, np.ones(len(coordinates)))
    return replace(targets, coordinates=joined, index=index, shares=shares)


def with_shares(targets: Targets, shares: np.ndarray) -> Targets:
    if not isinstance(targets, MapCells):
        return targets
    return replace(targets, shares=targets.shares * shares)


def without_raster(targets: Targets) -> Targets:
    return Targets.take(targets, slice(None)) if isinstance(targets, MapCells) else targets
