"""All pairs of a survey's points within some reach, a compact tile at a time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..core.survey import Survey
from ..earth import ellipsoid
from ..faults.crossing import crossing_pairs
from ..numerics import parallel
from ..runtime.dependencies import distance
from ..runtime.progress import Progress

_PAIRS_AT_ONCE = 200_000


@dataclass(frozen=True)
class Pairs:
    """Every point of `first` with every one of `second`, row by row. Some are out of reach."""

    first: np.ndarray
    second: np.ndarray
    length: np.ndarray  # ground metres; 0 for a pair that is listed elsewhere


class PairFinder:
    def __init__(self, survey: Survey, reach: float, tile: int, progress: Progress) -> None:
        """A tile holds at most `tile` points."""
        self._survey, self._reach = survey, reach
        geographic = survey.frame.geographic
        positions = ellipsoid.geocentric(survey.coordinates) if geographic else survey.xy
        self.tiles = parallel.compact_groups(positions, tile)
        self._order = np.concatenate(self.tiles)
        self._positions = positions[self._order]
        self._ends = np.cumsum([len(points) for points in self.tiles])
        self._crossings = crossing_pairs(survey, progress) if survey.faults else None

    def pairs_with(self, tile: int) -> Iterator[Pairs]:
        """The tile's points are `second`, and `first` are its own or those of later tiles."""
        own, end = self.tiles[tile], self._ends[tile]
        start = end - len(own)
        here, later = self._positions[start:end], self._positions[start:]
        middle = here.mean(axis=0, keepdims=True)
        farthest = (self._reach + distance.cdist(middle, here).max()) * (1 + 1e-9)
        near = start + np.flatnonzero(distance.cdist(middle, later)[0] <= farthest)
        for rows in parallel.slices(len(near), max(len(own), _PAIRS_AT_ONCE // len(own))):
            length = distance.cdist(self._positions[near[rows]], here)
            if self._survey.frame.geographic:
                length = ellipsoid.arc_of_chord(length)
            if not rows.start:
                length[: len(own)] = np.triu(length[: len(own)])
            yield Pairs(self._order[near[rows]], own, length.ravel())

    def crossing_a_fault(self, pairs: Pairs) -> np.ndarray | None:
        if self._crossings is None:
            return None
        return self._crossings[np.ix_(pairs.first, pairs.second)].ravel()

    def offsets(self, pairs: Pairs) -> tuple[np.ndarray, np.ndarray]:
        """Metres east and north."""
        survey = self._survey
        here, there = survey.xy[pairs.first], survey.xy[pairs.second]
        if survey.is_wide:
            frame = survey.frame.recentred(survey.coordinates[pairs.second])
            here, there = (
                frame.project(survey.coordinates[t]) for t in (pairs.first, pairs.second)
            )
        east, north = (np.subtract.outer(here[:, axis], there[:, axis]).ravel() for axis in (0, 1))
        if not survey.frame.geographic:
            return east, north
        stretch = pairs.length / np.sqrt(east * east + north * north + 1e-24)
        return east * stretch, north * stretch
