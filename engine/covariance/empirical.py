"""Empirical semivariances and covariances, by distance, by direction and as a map."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..core.survey import Survey
from ..numerics import parallel
from ..runtime.checks import require_between, require_positive
from ..runtime.dependencies import sparse
from ..runtime.errors import KrigStrainError
from ..runtime.progress import SILENT, Progress
from .pairs import PairFinder, Pairs

ESTIMATORS = ("matheron", "cressie")
LAG_COUNT = 15
# Pairs grow with the square of the points; beyond these counts a seeded sample is used.
MOST_POINTS = 50_000
MOST_POINTS_WITH_FAULTS = 4_000
# Each point of a tile has a sum for every bin.
_TILE, _SUMS_AT_ONCE = 128, 400_000


@dataclass(frozen=True)
class Lags:
    """Distance bins. Bin k holds the pairs with k·size < distance ≤ (k + 1)·size.

    Args:
        size: Ground metres.
        count: How many bins there are.
    """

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
    """Semivariances and covariances of pairs of points, by distance and direction.

    Args:
        survey: It gives the positions and the faults.
        residuals: (points,), such as a column of `trend_residuals`. The results are in their
            squared units.
        lags: The distance bins.
        directions: The number of sectors, centred on azimuths 0°, 180°/directions, and so on.
        estimator: 'matheron', or 'cressie' for that of Cressie and Hawkins (1980).
        with_map: Whether to give the semivariance by offset east and north too.
        most_points: A larger survey is sampled at random.
        progress: Shows the progress, takes the log's lines, and can cancel.
    """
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
    split = 0.8 if survey.faults else 0.0
    # The last sector takes the pairs across faults. The first and last lag take those that
    # do not count: that is quicker than picking them out.
    shape, width = (directions + 1, lags.count + 2), 2 * lags.count + 1
    size = int(np.clip(_SUMS_AT_ONCE // math.prod(shape), 1, _TILE))
    finder = PairFinder(survey, lags.reach, size, progress.part(0, split))

    def spread_of(pairs: Pairs) -> np.ndarray:
        changes = np.subtract.outer(residuals[pairs.first], residuals[pairs.second]).ravel()
        return changes**2 if estimator == "matheron" else abs(changes) ** 0.5

    def add_up(tile: int) -> tuple[np.ndarray, np.ndarray]:
        sums, cells = np.zeros((4, shape[0] * shape[1])), np.zeros((2, width**2 * with_map))
        for pairs in finder.pairs_with(tile):
            progress.check()
            lag = pairs.length / lags.size
            index = np.minimum(np.ceil(lag, out=lag), lags.count + 1, out=lag).astype(np.int32)
            crosses = finder.crossing_a_fault(pairs)
            if crosses is not None:
                index[crosses] += directions * shape[1]
            if directions > 1 or with_map:
                counted = np.flatnonzero((index > 0) & (index <= lags.count))
                east, north = (offset.take(counted) for offset in finder.offsets(pairs))
            if directions > 1:
                sector = np.floor(np.arctan2(east, north) * (directions / np.pi) + 0.5)
                index[counted] += sector.astype(np.int32) % directions * shape[1]
            if with_map:
                cell = (
                    np.rint(east / lags.size) - width * np.rint(north / lags.size) + width**2 // 2
                )
                cell, weights = cell.astype(np.intp), spread_of(pairs).take(counted)
                cells += [np.bincount(cell, w, cells.shape[1]) for w in (None, weights)]
            roots = None if estimator == "matheron" else spread_of(pairs)
            sums += _sums_by_bin(pairs, residuals, index, sums.shape[1], roots)
        return sums.reshape(4, *shape)[:, :, 1:-1], cells

    sums, cells = np.zeros((4, shape[0], lags.count)), np.zeros((2, width**2 * with_map))
    for tile_sums, tile_cells in parallel.each(
        add_up, range(len(finder.tiles)), progress.part(split, 1)
    ):
        sums += tile_sums
        cells += tile_cells
    cells = cells + cells[:, ::-1]  # a pair stands for its offset and the opposite one
    return Variogram(
        lags,
        variance,
        _bins(sums[:, :-1].sum(axis=1, keepdims=True), estimator),
        _bins(sums[:, :-1], estimator),
        _bins(sums[:, -1:], estimator) if survey.faults else None,
        _semivariance(cells[0], cells[1], estimator).reshape(width, width) if with_map else None,
    )


def _sums_by_bin(
    pairs: Pairs, residuals: np.ndarray, index: np.ndarray, bins: int, spread: np.ndarray | None
) -> np.ndarray:
    """Of 1, the lengths, `spread` and the products: (4, bins). It overwrites `index`.

    No `spread` stands for the squared differences. They and the products follow from each
    second point's sums of the first values and their squares, without being formed.
    """
    count, rows = len(pairs.second), len(pairs.first)
    keys = index.reshape(rows, count)
    keys *= count
    keys += np.arange(count, dtype=np.int32)
    starts = np.arange(rows + 1, dtype=np.int32) * count

    def summed(entries: np.ndarray, factors: np.ndarray) -> np.ndarray:
        matrix = sparse.csc_matrix((entries, index, starts), (bins * count, rows))
        return (matrix @ factors).T.reshape(-1, bins, count)

    own, ones = residuals[pairs.second], np.ones(rows)
    centre = np.median(own)  # so that no digits cancel
    here, there = own - centre, residuals[pairs.first] - centre
    number, total, squares = summed(np.ones(len(index)), np.column_stack([ones, there, there**2]))
    if spread is None:
        spreads = np.maximum(squares - 2 * here * total + number * here**2, 0)
    else:
        spreads = summed(spread, ones)[0]
    products = own * (total + centre * number)
    return np.sum([number, summed(pairs.length, ones)[0], spreads, products], axis=2)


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
