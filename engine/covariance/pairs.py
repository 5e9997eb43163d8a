"""All pairs of a survey's points within some reach, a compact tile against a tile."""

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

_TILE = 256


@dataclass(frozen=True)
class Pairs:
    """Every point of `first` with every one of `second`, row by row. Some are out of reach."""

    first: np.ndarray
    second: np.ndarray
    length: np.ndarray  # ground metres; 0 for a pair that is listed elsewhere


class PairFinder:
    def __init__(self, survey: Survey, reach: float, progress: Progress) -> None:
        self._survey, self._reach = survey, reach
        geographic = survey.frame.geographic
        positions = ellipsoid.geocentric(survey.coordinates) if geographic else survey.xy
        self.tiles = parallel.compact_groups(positions, _TILE)
        self._positions = [positions[tile] for tile in self.tiles]
        self._low = np.array([tile.min(axis=0) for tile in self._positions])
        self._high = np.array([tile.max(axis=0) for tile in self._positions])
        self._crossings = crossing_pairs(survey, progress) if survey.faults else None

    def pairs_from(self, tile: int) -> Iterator[Pairs]:
        gaps = np.maximum(self._low - self._high[tile], self._low[tile] - self._high).clip(0)
        near = np.flatnonzero(np.linalg.norm(gaps, axis=1) <= self._reach)
        for other in near[near >= tile]:
            length = distance.cdist(self._positions[tile], self._positions[other])
            if self._survey.frame.geographic:
                length = ellipsoid.arc_of_chord(length)
            length = np.triu(length) if other == tile else length
            yield Pairs(self.tiles[tile], self.tiles[other], length.ravel())

    def crossing_a_fault(self, pairs: Pairs) -> np.ndarray | None:
        if self._crossings is None:
            return None
        return self._crossings[np.ix_(pairs.first, pairs.second)].ravel()

    def offsets(self, pairs: Pairs) -> tuple[np.ndarray, np.ndarray]:
        """Metres east and north."""
        survey = self._survey
        here, there = survey.xy[pairs.first], survey.xy[pairs.second]
        if survey.is_wide:
            frame = survey.frame.recentred(survey.coordinates[pairs.first])
            here, there = (
                frame.project(survey.coordinates[t]) for t in (pairs.first, pairs.second)
            )
        east, north = (np.subtract.outer(here[:, axis], there[:, axis]).ravel() for axis in (0, 1))
        if not survey.frame.geographic:
            return east, north
        stretch = pairs.length / np.sqrt(east * east + north * north + 1e-24)
        return east * stretch, north * stretch
