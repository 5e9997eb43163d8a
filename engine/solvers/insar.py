"""Stations and InSAR frames solved together, as one dense system with two fields."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np

from ..core.field import VALUES, Estimate, Request, Targets
from ..core.insar import InsarFrame
from ..core.insar_rows import InsarRows, Loadings
from ..core.survey import Survey
from ..core.trend import Trend
from ..covariance.coregionalisation import Blocks, placed
from ..covariance.model import Covariance, Model
from ..numerics import linalg, parallel
from ..runtime.progress import SILENT, Progress
from .dense import DenseField
from .system import KrigingSystem, PreparedTargets, trend_of

_PLACES_AT_ONCE = 128


class LoadedSystem(KrigingSystem):
    """One field at its stations and at the frames' points, which have no nugget of its own."""

    def __init__(self, loadings: Loadings, model: Model, filter_nugget: bool) -> None:
        super().__init__(loadings.places, model, filter_nugget, trend_at(loadings, model))
        self.loadings = loadings
        self.nuggets[loadings.stations :] = 0

    def add_covariance(self, matrix: np.ndarray, progress: Progress) -> None:
        """Adds what the field and its stations' noise give among the rows."""
        loadings, places, count = self.loadings, self.places, self.loadings.stations
        stations, points = slice(0, count), slice(count, None)
        if count:
            matrix[loadings.own_rows, loadings.own_rows] += self._among_stations()
        among, beside = matrix[loadings.los_rows, loadings.los_rows], matrix[loadings.los_rows]
        seen, looks = places.take(points), loadings.looks

        def of_points(rows: slice) -> None:
            # Each pair is evaluated once, for the matrix is symmetric.
            here, rest = seen.take(rows), slice(rows.start, None)
            upper = np.zeros((len(here), len(seen) - rows.start))
            for i, j, part in placed(self.signal.between(here, seen.take(rest))):
                upper += part * looks[i, rows, None] * looks[j, rest]
            among[rows, rest] += upper
            among[rows.stop :, rows] += upper[:, len(here) :].T
            for i, j, part in placed(
                self.signal.between(here, places.take(stations)) if count else {}
            ):
                start = loadings.own_rows.start + j * count
                beside[rows, start : start + count] += part * looks[i, rows, None]

        list(parallel.each(of_points, parallel.slices(len(seen), _PLACES_AT_ONCE), progress))
        matrix[loadings.own_rows, loadings.los_rows] = beside[:, loadings.own_rows].T
        if self.slip:
            matrix += linalg.gram(loadings.columns_to_rows(self.slip_features))

    def _among_stations(self) -> np.ndarray:
        own = copy.copy(self)
        own.slip = None
        return own.covariance(np.arange(self.loadings.stations))

    def prepare(self, targets: Targets, request: Request = VALUES) -> PreparedTargets:
        """A window's rim has the nodes that the stations call for, whatever the frames' spacing."""
        if not request.window:
            return super().prepare(targets, request)
        own = copy.copy(self)
        own.survey = self.survey.take(np.arange(self.loadings.stations))
        return KrigingSystem.prepare(own, targets, request)


def trend_at(loadings: Loadings, model: Model) -> Trend:
    """The frames' planes are free, so the stations alone determine a field's trend."""
    if not loadings.stations:
        return Trend.over(loadings.places, -1)
    stations = loadings.places.take(np.arange(loadings.stations))
    return trend_of(stations, model).supported_by(stations)


def noise_matrix(frame: InsarFrame, noise: Covariance) -> np.ndarray:
    return KrigingSystem.of_part(frame.survey, Model((noise,)), True).covariance()


class InsarSystem:
    """What `DenseField` needs to factorise all the rows."""

    def __init__(
        self,
        rows: InsarRows,
        fields: Sequence[LoadedSystem],
        noises: Sequence[Covariance],
        progress: Progress,
    ) -> None:
        self.rows, self.fields, self.noises, self._progress = rows, fields, noises, progress
        self.observations, self.columns = rows.observations(
            [own.loadings.observations(own.trend, own.model.mean) for own in fields]
        )

    def covariance(self) -> np.ndarray:
        rows, progress = self.rows, self._progress
        matrix = np.zeros((rows.count,) * 2)
        for index, own in enumerate(self.fields):
            own.add_covariance(matrix, progress.share(index, len(self.fields)))
        for frame, own_rows, noise in zip(rows.frames, rows.of_frames, self.noises):
            matrix[own_rows, own_rows] += noise_matrix(frame, noise)
        return matrix


class LoadedField(DenseField):
    """One field of a joint solution. Its weights are those of the rows, taken to its places."""

    system: LoadedSystem

    def __init__(self, solution: DenseField, system: LoadedSystem, columns: slice) -> None:
        vars(self).update(vars(solution))
        self.system, self._solution, self._columns = system, solution, columns
        self._unscale, self.coefficients = self._unscale[columns], self.coefficients[columns]
        self._weights = system.loadings.to_places(solution._weights)

    def explained(self, features: np.ndarray, sums: np.ndarray) -> np.ndarray:
        return super().explained(self.system.loadings.columns_to_rows(features), sums)

    def leave_one_out(self, progress: Progress = SILENT) -> Estimate:
        """Of the field's own stations. The frames and the other field's stations all stay."""
        loadings, own = self.system.loadings, copy.copy(self._solution)
        rows, index = loadings.own_rows, np.arange(loadings.stations)
        whole = own.system.observations
        own.system = system = copy.copy(self.system)
        system.survey, system.noise = system.survey.take(index), system.noise[index]
        system.observations = replace(
            whole, values=whole.values[rows], design_matrix=whole.design_matrix[rows]
        )
        own._inverse, own._weights = own._inverse[:, rows], own._weights[rows]
        return own.leave_one_out(progress)

    def _suits_tiles(self, targets: int) -> bool:
        return False

    def _explained(self, cross: Blocks) -> np.ndarray:
        loadings, first = self.system.loadings, cross[0, 0]
        components = len(loadings.looks)
        parts = {(i, j): part for i, j, part in placed(cross)}
        nothing = np.broadcast_to(np.zeros((), first.dtype), first.shape)
        whitened = np.concatenate(
            [
                loadings.to_rows(cast(Any, [parts.get((i, j), nothing) for j in range(components)]))
                for i in range(components)
            ]
        )
        solution = self._solution
        inverse = solution._single_inverse if first.dtype == np.float32 else solution._inverse
        linalg.times_lower_transposed(whitened.reshape(-1, loadings.rows), inverse)
        return whitened.transpose(1, 0, 2) @ whitened.transpose(1, 2, 0)


@dataclass(frozen=True)
class FrameSolution:
    """What a joint solution makes of one frame: los = motion + ramp + residual.

    Args:
        frame: With the points that were used, which may be means of those given.
        noise: The covariance of its noise. The nugget and the sigmas are its uncorrelated part.
        motion: (points,): the fitted motion of the ground towards the satellite.
        ramp: (points,): the frame's own plane.
        plane: Its offset at the frame's centre, and its slopes to the east and north per metre.
        plane_sd: Their errors.
    """

    frame: InsarFrame
    noise: Covariance
    motion: np.ndarray
    ramp: np.ndarray
    plane: np.ndarray
    plane_sd: np.ndarray

    @property
    def residual(self) -> np.ndarray:
        return self.frame.los - self.ramp - self.motion

    @property
    def rms(self) -> float:
        return float(np.sqrt(np.mean(self.residual**2)))


class InsarField(LoadedField):
    """The horizontal velocities, as any field of velocities gives them.

    Attributes:
        vertical: The field of the vertical velocities, upwards positive.
    """

    def __init__(self, system: InsarSystem, progress: Progress = SILENT) -> None:
        solution = DenseField(cast(KrigingSystem, system), progress)
        super().__init__(solution, system.fields[0], system.columns[0])
        self.vertical = LoadedField(solution, system.fields[1], system.columns[1])
        self._joint = system

    def frames(self) -> list[FrameSolution]:
        """Each frame's ramp, residuals and noise."""
        joint, solution, results = self._joint, self._solution, []
        rows, covariance = joint.rows, solution.coefficient_covariance
        for frame, own, plane, columns, noise in zip(
            rows.frames, rows.of_frames, rows.planes, joint.columns[2:], joint.noises
        ):
            coefficients = solution.coefficients[columns]
            ramp = joint.observations.design_matrix[own, columns] @ coefficients
            residual = noise_matrix(frame, noise) @ solution.data_weights[own]
            centre = plane.centre[None]
            terms = plane.terms(Targets(centre), centre, True)[0]
            errors = np.sqrt(np.einsum("ij,jk,ik->i", terms, covariance[columns, columns], terms))
            motion = frame.los - ramp - residual
            results.append(FrameSolution(frame, noise, motion, ramp, terms @ coefficients, errors))
        return results

    def with_more_noise(self, stations: Survey, random: np.random.Generator) -> LoadedField:
        """The horizontal field for other values at the same stations, and with a draw of each
        frame's noise and of the verticals' added. Nothing is factorised again."""
        joint, solution = self._joint, copy.copy(self._solution)
        values, model = joint.observations.values.copy(), self.system.model
        along = stations.along_axes(model.axes_angle)[0].T.ravel()
        values[self.system.loadings.own_rows] = along - (model.mean or 0.0)
        for frame, own, noise in zip(joint.rows.frames, joint.rows.of_frames, joint.noises):
            lower = linalg.stable_factor(noise_matrix(frame, noise)).lower
            values[own] += lower @ random.normal(size=len(frame))
        vertical = self.vertical.system
        variances = (vertical.noise[:, 0] + vertical.nuggets)[: vertical.loadings.stations, 0]
        values[vertical.loadings.own_rows] += random.normal(scale=np.sqrt(variances))
        whitened = linalg.product(solution._inverse, values[:, None])
        projected = solution._basis.T @ whitened
        weights = linalg.product(solution._inverse.T, whitened - solution._basis @ projected)
        solution._weights = np.column_stack([weights, solution._weights[:, 1:]])
        solution.coefficients = solution._unscale @ projected[:, 0]
        return LoadedField(solution, self.system, self._columns)
