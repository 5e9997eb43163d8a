"""Large or wide surveys: local fields, each in its own frame, blended with smooth weights."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Container
from dataclasses import replace
from typing import Callable, NamedTuple

import numpy as np

from ..core.field import VALUES_AND_ERRORS, Estimate, Field, Request, Targets
from ..core.map_cells import recognised, with_shares, without_raster
from ..core.survey import Survey
from ..numerics import parallel
from ..runtime.dependencies import spatial
from ..runtime.progress import SILENT, Progress
from .patch_layout import PatchLayout

PATCH_POINTS = 200
# Patches differ by less than their errors, so this share of one cannot be seen in the blend.
NEGLIGIBLE_SHARE = 0.0025
_CACHED_BYTES = 300e6
_TARGETS_AT_ONCE = 50_000
# One patch may have a hundred times the targets of the next, and must not keep a thread waiting.
_PATCHES_AHEAD = 32
# Counts of values: a velocity is two.
MOST_BEFORE_PATCHES = 2_500
_MOST_FOR_WIDE_PATCH = 800


def is_large(survey: Survey) -> bool:
    """Whether it is solved in small patches, unless a search says otherwise."""
    return survey.values.size > (_MOST_FOR_WIDE_PATCH if survey.is_wide else MOST_BEFORE_PATCHES)


class _Part(NamedTuple):
    """What one patch is asked."""

    points: np.ndarray  # its own
    targets: np.ndarray
    shares: np.ndarray  # its share of the blend at each, or 1 where that is not known


class PatchField:
    """Neighbouring patches share most of their points, so their errors nearly coincide. The
    blend's error covariance is taken as the weighted mean of theirs, which errs on the safe side.

    The gradient is the blend of the patches' gradients. The slope of the weights is left out:
    among the points it adds next to nothing, and far from them it would draw the patches' edges.
    """

    def __init__(
        self,
        survey: Survey,
        solve: Callable[[int, Survey, Progress], Field],
        has_errors: bool,
        capacity: int = PATCH_POINTS,
        progress: Progress = SILENT,
        same_frame: bool = False,
        least_share: float = 0.0,
    ) -> None:
        """`solve` is given a patch's number and its points, and may be asked more than once.
        A patch is not asked where it would have less than `least_share` of the blend."""
        self.has_errors, self._least_share = has_errors, least_share
        self._survey, self._solve, self._same_frame = survey, solve, same_frame
        self._layout = PatchLayout(survey, capacity, progress)
        size = survey.components * min(capacity + 40, len(survey))
        self._room = max(4, int(_CACHED_BYTES / (8 * size * (size + 40 + len(survey.faults)))))
        self._cache: OrderedDict[int, tuple[np.ndarray, Field | None]] = OrderedDict()
        self._lock = threading.Lock()

    def predict(
        self, targets: Targets, request: Request = VALUES_AND_ERRORS, progress: Progress = SILENT
    ) -> Estimate:
        # Only patches that may be skipped may use a lattice. The others are spared its upkeep.
        cells = recognised(targets) if self._least_share else without_raster(targets)

        def estimate(field: Field, part: _Part, told: Progress) -> Estimate:
            return field.predict(with_shares(cells.take(part.targets), part.shares), request, told)

        return self._blend(targets.coordinates, request, estimate, progress)

    def leave_one_out(self, progress: Progress = SILENT) -> Estimate:
        def estimate(field: Field, part: _Part, told: Progress) -> Estimate:
            order = np.argsort(part.points)
            own = order[np.searchsorted(part.points, part.targets, sorter=order)]
            return field.leave_one_out(told).take(own)

        return self._blend(self._survey.coordinates, VALUES_AND_ERRORS, estimate, progress)

    def _patch(
        self, patch: int, progress: Progress, pending: Container[int] = ()
    ) -> tuple[np.ndarray, Field | None]:
        """Those `pending` are about to be asked, and stay in the cache."""
        with self._lock:
            if patch in self._cache:
                self._cache.move_to_end(patch)
                return self._cache[patch]
        points, field = self._layout.points_of(patch), None
        if len(points):
            part = self._survey.local_part(
                points, self._layout.centre_coordinates(patch), self._same_frame
            )
            field = self._solve(patch, part, progress)
        with self._lock:
            self._cache[patch] = points, field
            if len(self._cache) > self._room:
                del self._cache[next((old for old in self._cache if old not in pending), patch)]
        return points, field

    def _blend(
        self,
        coordinates: np.ndarray,
        request: Request,
        estimate: Callable[[Field, _Part, Progress], Estimate],
        progress: Progress,
    ) -> Estimate:
        layout, errors = self._layout, request.errors and self.has_errors
        blend = _Blend(len(coordinates), self._survey.components * request.terms, errors)
        if not len(coordinates):
            return blend.result()
        positions = self._survey.frame.positions(coordinates)
        tree = spatial.cKDTree(positions, 64, compact_nodes=False, balanced_tree=False)
        outside = np.maximum(tree.mins - layout.centres, layout.centres - tree.maxes).clip(0)
        near = np.flatnonzero(np.linalg.norm(outside, axis=1) < layout.radii)
        warnings: list[str] = []
        told = replace(progress.only_cancel(), warn=warnings.append)

        def inside(patch: int) -> tuple[np.ndarray, np.ndarray]:
            ball = tree.query_ball_point(layout.centres[patch], layout.radii[patch])
            found = np.array(ball, dtype=np.intp)
            if len(found) > _TARGETS_AT_ONCE:  # so that each part is a band of the raster
                found.sort()
            return found, layout.weights(patch, positions.take(found, 0))

        found_by: dict[int, tuple[np.ndarray, np.ndarray]] = {}
        totals = np.zeros(len(coordinates))
        for patch in near.tolist() if self._least_share else ():
            progress.check()
            found, weights = found_by[patch] = inside(patch)
            totals[found] += weights
        pending = set(near.tolist())

        def work(patch: int) -> list[tuple[np.ndarray, Estimate, np.ndarray]]:
            found, weights = found_by.pop(patch) if found_by else inside(patch)
            shares = np.ones(len(found))
            if self._least_share:
                shares = weights / np.maximum(totals[found], 1e-300)
                kept = shares >= self._least_share
                found, weights, shares = found[kept], weights[kept], shares[kept]
            pending.discard(patch)
            points, field = self._patch(patch, told, pending) if len(found) else (found, None)
            if field is None:
                return []
            answers = []
            for rows in parallel.slices(len(found), _TARGETS_AT_ONCE):
                part = _Part(points, found[rows], shares[rows])
                answers.append((part.targets, estimate(field, part, told), weights[rows]))
            return answers

        # Row by row, so that the patches on a strip's edge are still cached for the next strip.
        ordered = near[np.argsort(-layout.centres[near, -1], kind="stable")]
        for parts in parallel.each(work, ordered.tolist(), progress, _PATCHES_AHEAD):
            for part in parts:
                blend.add(*part)
        if warnings:
            progress.warn(f"In {len(warnings):,} patch(es): {warnings[0]}")
        return blend.result()


class _Blend:
    """Running sums for Σw·estimate / Σw."""

    def __init__(self, count: int, terms: int, errors: bool) -> None:
        self._weights = np.zeros(count)
        self._sums = {
            name: np.zeros((count, *part.shape[1:]))
            for name, part in Estimate.unknown(0, terms, errors).parts().items()
        }

    def add(self, index: np.ndarray, part: Estimate, weights: np.ndarray) -> None:
        known = np.isfinite(part.mean[:, 0])
        if not known.all():
            index, part, weights = index[known], part.take(known), weights[known]
        self._weights[index] += weights
        for name, values in part.parts().items():
            if name in self._sums:
                self._sums[name][index] += (values.T * weights).T

    def result(self) -> Estimate:
        total = np.where(self._weights > 0, self._weights, np.nan)
        for sums in self._sums.values():
            np.divide(sums.T, total, out=sums.T)
        return Estimate(**self._sums)
