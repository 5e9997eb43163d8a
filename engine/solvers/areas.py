"""Means over areas that are larger than one neighbourhood or patch."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..core.field import VALUES_AND_ERRORS, Estimate, Field, Request, Targets
from ..core.survey import Survey
from ..covariance.model import Model
from ..numerics import parallel
from ..runtime.dependencies import spatial
from ..runtime.progress import SILENT, Progress
from .dense import DenseField
from .patch_layout import within_horizon
from .system import KrigingSystem, keeps_frame

_MOST_ROWS = 1_500
# Each node brings in as many of its nearest points as there is room for.
_RANKS = (200, 64, 24, 8)


class ExactNearAreas:
    """Solves each area exactly, from the points in and round it.

    An area with too many points is solved in pieces. Their errors add as independent ones, which
    they nearly are among dense points. Across a gap they are not, so the gaps stay in one piece.
    """

    has_errors = True

    def __init__(self, survey: Survey, model: Model) -> None:
        self._survey, self._model = survey, model
        self._tree = spatial.cKDTree(survey.positions, balanced_tree=False)

    def predict(
        self, targets: Targets, request: Request = VALUES_AND_ERRORS, progress: Progress = SILENT
    ) -> Estimate:
        def solve(index: int) -> Estimate:
            return self._over_area(targets.take(slice(index, index + 1)), request, progress)

        result = Estimate.unknown(len(targets), request.terms * self._survey.components, True)
        for index, part in enumerate(parallel.each(solve, range(len(targets)), progress)):
            result.put(slice(index, index + 1), part)
        return result

    def leave_one_out(self, progress: Progress = SILENT) -> Estimate:
        raise NotImplementedError("A point is no area.")

    def _over_area(self, area: Targets, request: Request, progress: Progress) -> Estimate:
        nodes, weights = area.at_nodes(), np.ones(1) if area.weights is None else area.weights
        terms = request.terms * self._survey.components

        def solve(own_and_points: tuple[np.ndarray, np.ndarray]) -> Estimate:
            progress.check()
            own, points = own_and_points
            piece = nodes.take(own)
            positions = self._survey.frame.positions(piece.coordinates)
            middle = piece.take(np.linalg.norm(positions - positions.mean(0), axis=1).argsort()[:1])
            if self._survey.frame.geographic:
                points = points[within_horizon(self._tree.data[points], positions.mean(axis=0))]
            if not len(points):
                return Estimate.unknown(1, terms, True)
            drifts = None if piece.drifts is None else piece.drifts[None]
            summed = replace(
                middle, nodes=piece.coordinates[None], weights=weights[own], node_drifts=drifts
            )
            field = DenseField(self._system(points, middle.coordinates[0], piece.coordinates))
            return field.predict(summed, replace(request, errors=True))

        pieces = list(self._pieces(nodes.coordinates))
        parts = Estimate.joined(list(parallel.each(solve, pieces, progress.without_bar()))).parts()
        return Estimate(
            *(parts[name].sum(axis=0, keepdims=True) for name in ("mean", "covariance"))
        )

    def _system(self, points: np.ndarray, centre: np.ndarray, nodes: np.ndarray) -> KrigingSystem:
        """For the piece of an area that has these nodes."""
        part = self._survey.local_part(points, centre, keeps_frame(self._survey, self._model))
        return KrigingSystem.of_part(part, self._model, True)

    def _pieces(self, nodes: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Each piece's nodes, and the points that it is solved from."""
        frame, most = self._survey.frame, _MOST_ROWS // self._survey.components
        positions, ranks = frame.positions(nodes), np.arange(min(_RANKS[0], self._tree.n))
        gaps, found = self._tree.query(positions, ranks + 1)
        spacing = np.median(spatial.cKDTree(positions).query(positions, [2])[0])
        is_dense = gaps[:, min(_RANKS[-1], len(ranks)) - 1] < 2 * spacing
        in_cell = gaps < 0.75 * spacing
        pending = [np.arange(len(nodes))]
        while pending:
            own = pending.pop()
            # Pieces among dense points must share few of them, or their errors are not independent.
            is_shared = len(own) < len(nodes) and is_dense[own].any()
            for rank in _RANKS[-1:] if is_shared else _RANKS:
                points = np.unique(found[own][in_cell[own] | (ranks < rank)])
                if len(points) <= most:
                    break
            is_wide = frame.recentred(nodes[own]).is_too_small_for(nodes[own])
            if len(points) <= most and not is_wide:
                yield own, points
            elif 0 < is_dense[own].sum() < len(own):
                pending += [own[is_dense[own]], own[~is_dense[own]]]
            else:
                halves = parallel.compact_groups(positions[own], (len(own) + 1) // 2)
                pending += [own[half] for half in halves]


class NodeByNode:
    """An area's mean is that of the map over its nodes, and its error that of an exact solution."""

    has_errors = True

    def __init__(self, local: Field, exact: Field, strays: bool) -> None:
        """`strays` tells that the map may stand well off the exact one, which adds to its error."""
        self._local, self._exact, self._strays = local, exact, strays

    def predict(
        self, targets: Targets, request: Request = VALUES_AND_ERRORS, progress: Progress = SILENT
    ) -> Estimate:
        if targets.nodes is None:
            return self._local.predict(targets, request, progress)
        each = self._local.predict(
            targets.at_nodes(), replace(request, errors=False), progress.part(0, 0.3)
        )
        mean = targets.over_nodes(each.mean)
        if not request.errors:
            return Estimate(mean)
        exact = self._exact.predict(targets, request, progress.part(0.3, 1))
        # An unknown mean makes the error unknown too.
        stray = (mean - exact.mean) * self._strays
        return Estimate(mean, exact.parts()["covariance"] + stray[:, :, None] * stray[:, None, :])

    def leave_one_out(self, progress: Progress = SILENT) -> Estimate:
        return self._local.leave_one_out(progress)
