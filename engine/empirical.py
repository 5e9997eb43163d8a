"""Empirical semivariances and covariances, by distance, by direction and as a map."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from . import parallel
from .covariance.model import require_between, require_positive
from .dependencies import distance
from .earth import ellipsoid
from .errors import KrigStrainError
from .faults.crossing import FaultCrossings
from .progress import SILENT, Progress
from .survey import Survey

ESTIMATORS = ("matheron", "cressie")
LAG_COUNT = 15
# Pairs grow with the square of the points; beyond these counts a seeded sample is used.
MOST_POINTS = 50_000
MOST_POINTS_WITH_FAULTS = 4_000
_TILE = 192


@dataclass(frozen=True)
class Lags:
    """Bin k holds the pairs with k·size < distance ≤ (k + 1)·size."""

    size: float
    count: int

    @classmethod
    def for_survey(
        cls, survey: Survey, size: float | None = None, count: int | None = None
    ) -> Lags:
        """Unless both are given, the bins reach a third of the diagonal of the points' box."""
        require_positive("LAG_SIZE", size)
        require_between("LAG_COUNT", count, 1, 1000)
        reach = float(np.linalg.norm(np.ptp(survey.positions, axis=0))) / 3
        if len(survey) < 50:
            reach *= 1.5  # few points have too few pairs within a third
        if reach == 0:
            raise KrigStrainError("A variogram needs points at two or more places.")
        if count is None:
            usual = LAG_COUNT if len(survey) >= 50 else 6
            count = usual if size is None else int(np.clip(np.ceil(reach / size), 1, 1000))
        return cls(reach / count if size is None else size, count)

    @property
    def reach(self) -> float:
        return self.size * self.count


@dataclass(frozen=True)
class Bins:
    """Arrays shaped (directions, lags), NaN where a bin has no pair."""

    azimuths: np.ndarray
    pairs: np.ndarray
    distance: np.ndarray
    semivariance: np.ndarray
    covariance: np.ndarray


@dataclass(frozen=True)
class Variogram:
    lags: Lags
    variance: float  # the covariance at distance 0
    overall: Bins
    by_direction: Bins
    across_faults: Bins | None  # the pairs that the others leave out
    map: np.ndarray | None  # north-up cells one lag wide, with zero offset at the centre


@dataclass(frozen=True)
class _Pairs:
    length: np.ndarray
    east: np.ndarray | None
    north: np.ndarray | None
    difference: np.ndarray
    product: np.ndarray
    crosses: np.ndarray | None


def empirical_variogram(
    survey: Survey,
    residuals: np.ndarray,
    lags: Lags,
    *,
    directions: int = 1,
    estimator: str = "matheron",
    with_map: bool = False,
    most_points: int = MOST_POINTS,
    progress: Progress = SILENT,
) -> Variogram:
    """Of one residual at each point. Sectors are centred on azimuths 0, 180/directions, …"""
    require_between("DIRECTIONS", directions, 1, 180)
    if estimator not in ESTIMATORS:
        raise KrigStrainError(f"ESTIMATOR is {estimator!r}; use 'matheron' or 'cressie'.")
    variance = float(np.mean(residuals**2))
    most_points = min(most_points, MOST_POINTS_WITH_FAULTS if survey.faults else most_points)
    if len(survey) > most_points:
        progress.note(f"The variogram uses a random {most_points:,} of the {len(survey):,} points.")
        order = np.lexsort(survey.positions.T)
        sample = np.random.default_rng(0).choice(order, most_points, replace=False)
        survey, residuals = survey.take(sample), residuals[sample]
    finder = _PairFinder(survey, residuals, lags.reach, directions > 1 or with_map)
    width = 2 * lags.count + 1
    bin_count = (directions + 1) * lags.count

    def add_up(tile: int) -> tuple[np.ndarray, np.ndarray]:
        sums, cells = np.zeros((4, bin_count)), np.zeros((2, width * width if with_map else 0))
        for pairs in finder.pairs_from(tile):
            progress.check()
            spread = (
                pairs.difference**2 if estimator == "matheron" else abs(pairs.difference) ** 0.5
            )
            index = _bin_of(pairs, lags, directions)
            for row, weights in enumerate((None, pairs.length, spread, pairs.product)):
                sums[row] += np.bincount(index, weights, bin_count)
            if with_map and pairs.east is not None and pairs.north is not None:
                column, row_up = (
                    np.rint(v / lags.size).astype(int) for v in (pairs.east, pairs.north)
                )
                cell = (lags.count - row_up) * width + lags.count + column
                kept = slice(None) if pairs.crosses is None else ~pairs.crosses
                cells += [np.bincount(cell[kept], w, width**2) for w in (None, spread[kept])]
        return sums, cells

    sums, cells = np.zeros((4, bin_count)), np.zeros((2, width * width if with_map else 0))
    for tile_sums, tile_cells in parallel.each(add_up, range(len(finder.tiles)), progress):
        sums += tile_sums
        cells += tile_cells
    sums = sums.reshape(4, directions + 1, lags.count)
    cells = cells + cells[:, ::-1]  # a pair stands for its offset and the opposite one
    return Variogram(
        lags,
        variance,
        _bins(sums[:, :-1].sum(axis=1, keepdims=True), estimator),
        _bins(sums[:, :-1], estimator),
        _bins(sums[:, -1:], estimator) if survey.faults else None,
        _semivariance(cells[0], cells[1], estimator).reshape(width, width) if with_map else None,
    )


def _bin_of(pairs: _Pairs, lags: Lags, directions: int) -> np.ndarray:
    """Sector by sector; pairs that cross a fault go to one more sector of their own."""
    lag = np.ceil(pairs.length / lags.size).astype(np.intp)
    lag -= 1
    np.minimum(lag, lags.count - 1, out=lag)
    index = lag
    if directions > 1 and pairs.east is not None and pairs.north is not None:
        sector = np.floor(np.arctan2(pairs.east, pairs.north) * (directions / np.pi) + 0.5)
        index = lag + sector.astype(np.intp) % directions * lags.count
    if pairs.crosses is not None:
        index = np.where(pairs.crosses, directions * lags.count + lag, index)
    return index


def _semivariance(pairs: np.ndarray, spread: np.ndarray, estimator: str) -> np.ndarray:
    pairs = np.where(pairs > 0, pairs, np.nan)
    if estimator == "matheron":
        return spread / pairs / 2
    return (spread / pairs) ** 4 / (0.457 + 0.494 / pairs) / 2


def _bins(sums: np.ndarray, estimator: str) -> Bins:
    pairs, length, spread, product = sums
    divisor = np.where(pairs > 0, pairs, np.nan)
    return Bins(
        np.arange(len(pairs)) * 180 / len(pairs),
        pairs.astype(np.int64),
        length / divisor,
        _semivariance(pairs, spread, estimator),
        product / divisor,
    )


class _PairFinder:
    """Lists each pair within reach once, a compact tile against a tile, skipping distant ones."""

    def __init__(self, survey: Survey, residuals: np.ndarray, reach: float, offsets: bool) -> None:
        self._survey, self._residuals, self._reach, self._offsets = (
            survey,
            residuals,
            reach,
            offsets,
        )
        geographic = survey.frame.geographic
        self._positions = ellipsoid.geocentric(survey.coordinates) if geographic else survey.xy
        self.tiles = parallel.compact_groups(self._positions, _TILE)
        self._low = np.array([self._positions[tile].min(axis=0) for tile in self.tiles])
        self._high = np.array([self._positions[tile].max(axis=0) for tile in self.tiles])
        self._crossings = FaultCrossings(survey) if survey.faults else None

    def pairs_from(self, tile: int) -> Iterator[_Pairs]:
        gaps = np.maximum(self._low - self._high[tile], self._low[tile] - self._high).clip(0)
        near = np.flatnonzero(np.linalg.norm(gaps, axis=1) <= self._reach)
        for other in near[near >= tile]:
            yield self._between(self.tiles[tile], self.tiles[other], other == tile)

    def _between(self, first: np.ndarray, second: np.ndarray, same: bool) -> _Pairs:
        length = distance.cdist(self._positions[first], self._positions[second])
        if self._survey.frame.geographic:
            length = ellipsoid.arc_of_chord(length)
        if same:
            length = np.triu(length)
        kept = np.flatnonzero((length > 0) & (length <= self._reach))
        length = length.take(kept)
        here, there = self._residuals[first], self._residuals[second]
        east = north = crosses = None
        if self._offsets:
            east, north = self._offsets_between(first, second, kept, length)
        if self._crossings:
            crosses = self._crossings.between(first, second).take(kept)
        difference = np.subtract.outer(here, there).take(kept)
        return _Pairs(length, east, north, difference, np.outer(here, there).take(kept), crosses)

    def _offsets_between(
        self, first: np.ndarray, second: np.ndarray, kept: np.ndarray, length: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        survey = self._survey
        frame = (
            survey.frame.recentred(survey.coordinates[first]) if survey.is_wide else survey.frame
        )
        here, there = (frame.project(survey.coordinates[tile]) for tile in (first, second))
        east, north = (np.subtract.outer(here[:, i], there[:, i]).take(kept) for i in (0, 1))
        if frame.geographic:
            stretch = length / np.maximum(np.hypot(east, north), 1e-12)
            return east * stretch, north * stretch
        return east, north
