"""A fitted spline, and its leave-one-out estimates without refitting."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.block_reduction import block_labels, block_statistic, split_by_faults
from ...core.field import VALUES_AND_ERRORS, Estimate, Request, Targets, Windows
from ...core.survey import Survey
from ...core.trend import Trend, trend_weights
from ...core.windows import rim_nodes, usual_spacing, window_stencil
from ...covariance.points import FramePoints
from ...earth.frames import ground_from_frame
from ...numerics import linalg, parallel
from ...runtime.errors import KrigStrainError
from ...runtime.progress import SILENT, Progress
from ...solvers import farfield
from .greens import Greens

_CACHED_NUMBERS = 20_000


@dataclass(frozen=True)
class Reduction:
    size: float
    corner: np.ndarray  # coordinates of a corner of the blocks, which no fold may move


class Detrended:
    """A survey's weighted least-squares trend, and what that becomes without any one point."""

    def __init__(self, survey: Survey, trend: Trend, weights: np.ndarray) -> None:
        count, components = survey.values.shape
        self._values = survey.along_axes(0.0)[0]
        columns = trend.design_matrix(survey)
        self.columns = columns.reshape(components, count, -1).transpose(1, 0, 2)
        stacked = np.tile(weights, components)
        self.coefficients = linalg.least_squares(columns, self._values.T.ravel(), stacked)
        self.residuals = self._values - self.columns @ self.coefficients
        self._weights = weights
        self._normal_inverse = np.linalg.inv(columns.T @ (columns * stacked[:, None]))

    def changes(self) -> np.ndarray:
        """What the coefficients lose with each point: (points, columns). NaN if they need it."""
        pull = self.columns @ self._normal_inverse * self._weights[:, None, None]
        room = np.eye(self.columns.shape[1]) - pull @ self.columns.transpose(0, 2, 1)
        needed = np.linalg.det(room) < 1e-9
        room[needed] = np.eye(self.columns.shape[1])
        changes = np.einsum(
            "ncp,nc->np", pull, np.linalg.solve(room, self.residuals[..., None])[..., 0]
        )
        changes[needed] = np.nan
        return changes


class SplineField:
    """Forces f at the nodes solve (G + damping / weight) f = residuals."""

    has_errors = False

    def __init__(
        self,
        survey: Survey,
        trend: Trend,
        greens: Greens,
        damping: float,
        weights: np.ndarray,
        reduction: Reduction | None = None,
    ) -> None:
        self._survey, self._trend, self._greens = survey, trend, greens
        self._damping, self._weights = damping, weights
        self._barriers = survey.barriers if greens.faults else None
        self._detrended = Detrended(survey, trend, weights)
        self._labels: np.ndarray | None = None
        xy, residuals = survey.xy, self._detrended.residuals
        if reduction:
            corner = survey.frame.project(reduction.corner[None])[0]
            self._labels = split_by_faults(survey, block_labels(survey, reduction.size, corner))
            xy, residuals = (block_statistic(v, self._labels, weights) for v in (xy, residuals))
            weights = np.bincount(self._labels, weights)
        self.nodes = FramePoints.at(xy, self._barriers)
        count, coupled = len(xy), greens.coupled
        matrix = np.empty((coupled, count, coupled * count))
        for rows in parallel.slices(count, _CACHED_NUMBERS // count):
            part = greens.matrix(self.nodes.take(rows), self.nodes)
            matrix[:, rows] = part.reshape(coupled, -1, coupled * count)
        matrix = matrix.reshape(coupled * count, -1)
        matrix.flat[:: len(matrix) + 1] += np.tile(damping / weights, coupled)
        self._solver = linalg.LUSolver(matrix)
        self._forces = self._solver.solve(self._stacked(residuals))
        if not np.isfinite(self._forces).all():
            raise KrigStrainError(
                "The spline's equations are singular for these points. Give a DAMPING above 0, "
                "or leave it unset."
            )

    def predict(
        self, targets: Targets, request: Request = VALUES_AND_ERRORS, progress: Progress = SILENT
    ) -> Estimate:
        if targets.nodes is not None:
            at_nodes = self.predict(targets.at_nodes(), replace(request, window=None), progress)
            return Estimate(targets.over_nodes(at_nodes.mean))
        window = request.window if request.gradient else None
        result = Estimate.unknown(len(targets), request.terms * self._survey.components, False)
        # Beside a fault nothing is a polynomial, however far its forces are.
        is_tiled = len(targets) >= 8 * farfield.TILE and self._barriers is None and not window
        size = np.clip(1_000_000 // (len(self._forces) + len(self._survey.faults)), 16, 8192)
        xy = self._survey.frame.project(targets.coordinates)
        batches: Sequence[slice | np.ndarray] = (
            farfield.tiles_of(xy) if is_tiled else parallel.slices(len(xy), int(size))
        )

        def solve(rows: slice | np.ndarray) -> Estimate:
            part, gradient = targets.take(rows), request.gradient
            sums = self._tile_sums(xy[rows], gradient) if is_tiled else None
            if window:
                count = rim_nodes(window, usual_spacing(self.nodes.xy) / 2)
                stencil = window_stencil(xy[rows], window, count, self._barriers)
                values = self._sums(stencil.nodes.reshape(-1, 2), False)
                values = values.reshape(*stencil.nodes.shape[:2], -1)
                sums = np.einsum("tk,mkc->mct", stencil.weights, values).reshape(len(part), -1)
                part = Windows(part.coordinates, part.drifts, width=window)
            sums = self._sums(xy[rows], gradient) if sums is None else sums
            trend = self._trend.terms(part, xy[rows], gradient) @ self._detrended.coefficients
            return self._on_the_ground(sums + trend, part.coordinates, gradient)

        for rows, part in zip(batches, parallel.each(solve, batches, progress)):
            result.put(rows, part)
        return result

    def leave_one_out(self, progress: Progress = SILENT) -> Estimate:
        """The trend, the block's median and the forces are all found without the point."""
        survey, detrended = self._survey, self._detrended
        inverse = self._solver.inverse(progress.part(0, 1 if self._labels is None else 0.1))
        changes = detrended.changes()
        if self._labels is None:
            count = len(survey)
            diagonal = np.einsum("anbn->nab", inverse.reshape((self._greens.coupled, count) * 2))
            columns = np.concatenate(
                [self._stacked(c) for c in detrended.columns.transpose(2, 0, 1)], 1
            )
            pulled = linalg.product(inverse, columns).reshape(len(inverse), changes.shape[1], -1)
            errors = left_out_errors(self._forces, pulled, diagonal, changes)
        else:
            errors = np.full(survey.values.shape, np.nan)
            for point in np.flatnonzero(np.isfinite(changes[:, 0])):
                progress.step(0.1 + 0.9 * point / len(survey))
                residuals = detrended.residuals + detrended.columns @ changes[point]
                errors[point] = residuals[point] - self._without(
                    point, residuals, self._labels, inverse
                )
        return self._on_the_ground(survey.along_axes(0.0)[0] - errors, survey.coordinates, False)

    def _stacked(self, values: np.ndarray) -> np.ndarray:
        return stacked(values, self._greens.coupled)

    def _sums(
        self, xy: np.ndarray, gradient: bool, chosen: slice | np.ndarray = slice(None)
    ) -> np.ndarray:
        """The field of the chosen forces, along the frame: (targets, terms)."""
        places, nodes = FramePoints.at(xy, self._barriers, gradient), self.nodes.take(chosen)
        forces = self._forces.reshape(self._greens.coupled, len(self.nodes.xy), -1)[:, chosen]
        sums = np.zeros((len(xy), len(forces), forces.shape[2], 3 if gradient else 1))
        for rows in parallel.slices(len(xy), _CACHED_NUMBERS // max(len(nodes.xy), 1)):
            for component, row in enumerate(self._greens.terms(places.take(rows), nodes, gradient)):
                for force, terms in zip(forces, row):
                    for index, term in enumerate(terms):
                        sums[rows, component, :, index] += term @ force
        return sums.reshape(len(xy), -1)

    def _tile_sums(self, xy: np.ndarray, gradient: bool) -> np.ndarray | None:
        """`_sums` with the far forces as a polynomial. None if that is no gain."""
        tile = farfield.Tile(xy, self.nodes.xy, [(np.eye(2), False)])
        if not tile.saves_evaluations:
            return None
        far = tile.coefficients(self._sums(tile.nodes, gradient, tile.far))
        sums = linalg.product(tile.basis().T, far) + self._sums(xy, gradient, tile.near)
        misses = np.abs(sums[tile.corners] - self._sums(xy[tile.corners], gradient))
        sizes = np.abs(sums).max(axis=0)
        sizes[:: 3 if gradient else 1] += np.abs(self._detrended.residuals).max()
        return sums if (misses <= 10 * farfield.TOLERANCE * sizes).all() else None

    def _on_the_ground(self, mean: np.ndarray, coordinates: np.ndarray, gradient: bool) -> Estimate:
        if self._survey.components == 1 and not gradient:
            return Estimate(mean)
        distortion = self._survey.frame.distortion(coordinates)
        return Estimate(mean).transformed(
            ground_from_frame(distortion, self._survey.components, gradient)
        )

    def _without(
        self, point: int, residuals: np.ndarray, labels: np.ndarray, inverse: np.ndarray
    ) -> np.ndarray:
        """The spline at `point`, once its block's node is taken out and made anew without it."""
        greens, block, count = self._greens, labels[point], len(self.nodes.xy)
        weights = self._weights.copy()
        weights[point] = 0
        medians = block_statistic(residuals, labels, weights)
        own = block + count * np.arange(greens.coupled)
        data = self._stacked(np.nan_to_num(medians))

        def solve_others(columns: np.ndarray) -> np.ndarray:
            whole = linalg.product(inverse, columns)
            return whole - inverse[:, own] @ np.linalg.solve(inverse[np.ix_(own, own)], whole[own])

        target = FramePoints.at(self._survey.xy[[point]], self._barriers)
        to_nodes, forces = greens.matrix(target, self.nodes), solve_others(data)
        estimate = to_nodes @ forces
        fellows = (labels == block) & (weights > 0)
        if fellows.any():
            xy = block_statistic(self._survey.xy[fellows], labels[fellows] * 0, weights[fellows])
            node = FramePoints.at(xy, self._barriers)
            border = greens.matrix(node, self.nodes)
            response = solve_others(border.T)
            corner = greens.matrix(node, node) - border @ response
            corner += np.eye(greens.coupled) * self._damping / weights[fellows].sum()
            force = np.linalg.solve(corner, data[own] - border @ forces)
            estimate += (greens.matrix(target, node) - to_nodes @ response) @ force
        return estimate.ravel()


def stacked(values: np.ndarray, coupled: int) -> np.ndarray:
    """Right-hand sides: one long column for coupled components, else a column for each."""
    return values.T.reshape(-1, 1) if coupled == 2 else values


def left_out_errors(
    forces: np.ndarray, pulled: np.ndarray, diagonal: np.ndarray, changes: np.ndarray
) -> np.ndarray:
    """Observed less predicted for each point, with the trend refitted too: (points, components).

    `pulled` is M⁻¹ times each trend column, (rows, columns, sides); `diagonal` is M⁻¹'s blocks.
    """
    count, coupled = diagonal.shape[:2]
    own = forces.reshape(coupled, count, -1)
    own = own + np.einsum(
        "anps,np->ans", pulled.reshape(coupled, count, *pulled.shape[1:]), changes
    )
    known = np.isfinite(changes[:, 0])
    errors = np.full((count, coupled * own.shape[2]), np.nan)
    errors[known] = np.linalg.solve(diagonal[known], own.transpose(1, 0, 2)[known]).reshape(
        -1, errors.shape[1]
    )
    return errors


def relative_weights(survey: Survey, typical_variance: float | None = None) -> np.ndarray:
    """From the sigmas: 1 for a typical point, 2 for a perfect one, near 0 for a poor one."""
    return trend_weights(survey.variances.sum(axis=1), typical_variance)
