"""Strain over windows at many places, and the lattice for its mean over a whole network."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable

import numpy as np

from ..core.field import VALUES_AND_ERRORS, Estimate, Request, Targets
from ..core.survey import Survey
from ..core.windows import LEAST_NODES
from ..earth import ellipsoid
from ..earth.frames import LocalFrame
from ..methods.interpolation import Interpolation
from ..numerics import parallel
from ..runtime.progress import SILENT, Progress
from ..solvers.system import window_nodes

_PAIRS_AT_ONCE = 2_000_000
_LATTICE_SIDE = 160


class InBatches:
    """A fitted field. A window's error takes all pairs of its nodes, so few are worked at once."""

    def __init__(self, fitted: Interpolation[Any]) -> None:
        self._field, self._survey, self._model = fitted.field, fitted.merged.survey, fitted.model
        self.has_errors = self._field.has_errors

    def predict(
        self, targets: Targets, request: Request = VALUES_AND_ERRORS, progress: Progress = SILENT
    ) -> Estimate:
        field, survey = self._field, self._survey
        if not (request.window and request.gradient and len(targets)):
            return field.predict(targets, request, progress)
        nodes = window_nodes(request.window, survey, self._model) if self._model else LEAST_NODES
        size = int(np.clip(_PAIRS_AT_ONCE // (nodes * (3 if survey.faults else 1)) ** 2, 4, 1024))
        batches = parallel.compact_groups(survey.frame.positions(targets.coordinates), size)
        errors = request.errors and self.has_errors
        result = Estimate.unknown(len(targets), request.terms * survey.components, errors)

        def solve(rows: np.ndarray) -> Estimate:
            return field.predict(targets.take(rows), request, progress.without_bar())

        for rows, part in zip(batches, parallel.each(solve, batches, progress)):
            result.put(rows, part)
        return result

    def leave_one_out(self, progress: Progress = SILENT) -> Estimate:
        return self._field.leave_one_out(progress)


@dataclass(frozen=True)
class Region:
    """Nodes of equal area that fill some ground."""

    coordinates: np.ndarray
    cells: np.ndarray  # each node's column and row
    step: float  # metres

    @classmethod
    def filling(
        cls, survey: Survey, seeds: np.ndarray, contains: Callable[[np.ndarray], np.ndarray]
    ) -> Region:
        """`seeds` are coordinates that span the ground."""
        frame = survey.frame.recentred(seeds)
        flat = _equal_area(frame, seeds) if isinstance(frame, LocalFrame) else seeds
        step = 1.1 * (float(np.ptp(flat, axis=0).max()) or 1.0) / _LATTICE_SIDE
        cells = np.indices((_LATTICE_SIDE,) * 2).reshape(2, -1).T - _LATTICE_SIDE // 2
        places = (flat.min(axis=0) + flat.max(axis=0)) / 2 + cells * step
        if isinstance(frame, LocalFrame):
            on_globe = np.linalg.norm(places, axis=1) < 2 * ellipsoid.MEAN_RADIUS
            cells, places = cells[on_globe], _from_equal_area(frame, places[on_globe])
        inside = contains(places)
        return cls(places[inside], cells[inside], step)

    def thinned(self, most: int) -> Region:
        for stride in range(1, _LATTICE_SIDE):
            kept = ~((self.cells - self.cells[len(self.cells) // 2]) % stride).any(axis=1)
            if kept.sum() <= most:
                break
        return Region(self.coordinates[kept], self.cells[kept], self.step * stride)

    def as_one_target(self) -> Targets:
        middle = np.linalg.norm(self.cells - self.cells.mean(axis=0), axis=1).argmin()
        weights = np.full(len(self.cells), 1 / len(self.cells))
        return Targets(self.coordinates[[middle]], None, self.coordinates[None], weights)


def _axes(frame: LocalFrame) -> np.ndarray:
    return np.stack(ellipsoid.east_north_up(np.array([frame.longitude, frame.latitude])))


def _equal_area(frame: LocalFrame, coordinates: np.ndarray) -> np.ndarray:
    """Lambert's azimuthal projection, which holds the whole globe."""
    local = ellipsoid.up_vectors(coordinates) @ _axes(frame).T
    return ellipsoid.MEAN_RADIUS * local[:, :2] * np.sqrt(2 / (1 + local[:, 2:]).clip(1e-9))


def _from_equal_area(frame: LocalFrame, xy: np.ndarray) -> np.ndarray:
    unit = xy / ellipsoid.MEAN_RADIUS
    squares = (unit**2).sum(axis=1, keepdims=True)
    local = np.hstack([unit * np.sqrt(1 - squares / 4), 1 - squares / 2])
    return ellipsoid.coordinates_of(local @ _axes(frame))
