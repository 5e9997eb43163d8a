"""Fits the horizontal model, the vertical one and each frame's noise to all the rows together.

One restricted likelihood covers stations and frames. Its R and Ry, taken back to a field's own
places, are all that the steps of `local.py` ask for, so they fit both fields.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..core.field import VALUES, Targets
from ..core.insar import InsarFrame, sampled, share_seen_twice, with_points_of
from ..core.insar_rows import InsarRows
from ..core.observations import Observations
from ..core.survey import Survey
from ..core.trend import trend_residuals
from ..covariance.model import Covariance, Model
from ..numerics import parallel
from ..runtime.dependencies import spatial
from ..runtime.progress import Progress
from ..solvers.dense import DenseField
from ..solvers.insar import InsarField, InsarSystem, LoadedSystem, trend_at
from ..solvers.system import KrigingSystem
from .frame_noise import FrameNoise, mean_structures
from .insar_fields import horizontal_field, vertical_field
from .insar_grain import GrainSearch
from .insar_likelihood import RowsLikelihood
from .local import LOCAL_STEPS, OVERALL_STEPS
from .plan import FitPlan
from .remote import is_remote, reaching_remote_points, with_unscaled
from .settings import ModelSettings

# More stations than this keep the horizontal model that they give alone.
MOST_STATIONS_TO_REFIT = 250
# With less of the frames seen from two sides, local uplift could pass for strain. Only the
# vertical model then follows the ground.
LEAST_SEEN_TWICE = 0.2
# The frames' points that the likelihood takes, if the horizontal model is fitted, and if not.
_POINTS_IF_REFITTED, _POINTS_IF_HELD = 640, 1_200
_MOST_STATIONS = 400
# Two frames' noise looks much like uplift and eastward motion. So what the stations leave of a
# frame starts as noise, and only this share of its size as uplift.
_FIRST_VERTICAL = 0.2
# The local steps before which the strain is mapped, so that the finer scales can follow its belts.
_STEPS_WITH_BELTS = (1, 4, 6)
# The grain is tried before this one, against a model that already has its belts.
_STEP_WITH_GRAIN = 4


@dataclass(frozen=True)
class InsarModel:
    """What a joint solution needs besides the horizontal model.

    Args:
        vertical: The model of the vertical velocities.
        noises: The covariance of each frame's noise.
        seen_twice: The share of the frames' points that are seen from two sides.
        refits_horizontal: Whether the frames helped to fit the horizontal model.
    """

    vertical: Model
    noises: tuple[Covariance, ...]
    seen_twice: float
    refits_horizontal: bool


def fit_with_frames(
    stations: Survey,
    verticals: Survey | None,
    frames: Sequence[InsarFrame],
    alone: Model,
    settings: ModelSettings | None,
    progress: Progress,
) -> tuple[Model, InsarModel]:
    """`alone` is the model of the stations alone. It is held unless `settings` leave it open."""
    seen_twice, remote = share_seen_twice(frames), is_remote(stations)
    is_open, is_one_sided = len(stations) <= MOST_STATIONS_TO_REFIT, seen_twice < LEAST_SEEN_TWICE
    some = sampled(frames, _POINTS_IF_REFITTED)
    body = stations.take(~remote)
    plan = FitPlan.of(with_points_of(body, some), settings, True) if settings and is_open else None
    if not (plan and plan.prefers_local):
        plan, some, body = None, sampled(frames, _POINTS_IF_HELD), _near(stations, frames)
    rows = InsarRows(
        body, verticals and _near(verticals, frames), some, 0.0 if plan else alone.axes_angle
    )
    with parallel.one_blas_thread():
        fit = _JointFit(rows, alone, plan, is_one_sided, progress.part(0, 0.1))
        fit.run(progress.part(0.1, 1))
    models = [field.finished() for field in fit.fields]
    vertical, noises = models[-1], tuple(noise.covariance for noise in fit.noises)
    if is_one_sided:
        # From one side, uplift looks just like noise. So what was taken for noise may be uplift.
        for structure in mean_structures(noises):
            vertical = (
                with_unscaled(vertical, vertical.local, structure) if vertical.local else vertical
            )
    horizontal = reaching_remote_points(models[0], stations, remote) if plan else alone
    return horizontal, InsarModel(vertical, noises, seen_twice, plan is not None)


def _near(survey: Survey, frames: Sequence[InsarFrame]) -> Survey:
    """The stations that tell most of the frames."""
    survey = survey.take(~is_remote(survey))
    tree = spatial.cKDTree(np.vstack([frame.survey.positions for frame in frames]))
    return survey.take(np.sort(np.argsort(tree.query(survey.positions)[0])[:_MOST_STATIONS]))


class _JointFit:
    def __init__(
        self,
        rows: InsarRows,
        alone: Model,
        plan: FitPlan | None,
        is_one_sided: bool,
        progress: Progress,
    ) -> None:
        self._rows, self._held = rows, np.zeros((rows.count,) * 2)
        system = LoadedSystem(rows.horizontal, alone, True)
        guess = _kriged(system)
        starts = rows.horizontal.stations + np.cumsum([0, *map(len, rows.frames)])
        rests = [_unexplained(f, guess[start:][: len(f)]) for f, start in zip(rows.frames, starts)]
        least = 1e-6 * max(float(np.mean(np.vstack(rests) ** 2)), float(guess.var()), 1e-12)
        self.noises = [
            FrameNoise(frame, max(float(np.mean(rest**2)), least))
            for frame, rest in zip(rows.frames, rests)
        ]
        share = 1.0 if is_one_sided else _FIRST_VERTICAL
        self.fields = [vertical_field(rows.vertical, share * np.vstack(rests), least)]
        if plan:
            self.fields.insert(0, horizontal_field(rows.horizontal, guess, plan, alone))
        else:
            system.add_covariance(self._held, progress)
        self._alone, self._refits, self._is_one_sided = alone, plan is not None, is_one_sided
        self._observations = self._observed()

    def run(self, progress: Progress) -> None:
        self._take_steps(OVERALL_STEPS, progress.part(0, 0.2))
        # The traces of locked faults say more than a grain could.
        may_have_grain = self._refits and not self.fields[0].model().slip
        follows_ground = self._refits and not self._is_one_sided
        for field in self.fields if follows_ground else self.fields[-1:]:
            field.start_layers()
        for step in range(LOCAL_STEPS):
            part = progress.part(0.2, 1).share(step, LOCAL_STEPS)
            if may_have_grain and step == _STEP_WITH_GRAIN:
                self._try_grain(part.only_cancel())
            if follows_ground and step in _STEPS_WITH_BELTS:
                self.fields[0].follow_belts(self._first_map(part), part.only_cancel())
            self._take_steps(1, part)

    def _take_steps(self, count: int, progress: Progress) -> None:
        for step in range(count):
            progress.step(step / count)
            matrix = self._held + self._frames_noise()
            for field in self.fields:
                matrix += field.covariance()
            likelihood = RowsLikelihood(matrix, self._observations)
            projector, weights = likelihood.projector, likelihood.weights
            for field in self.fields:
                progress.check()
                field.step(projector, weights)
            for own, noise in zip(self._rows.of_frames, self.noises):
                noise.step(projector[own, own], weights[own])

    def _try_grain(self, progress: Progress) -> None:
        horizontal, vertical = self.fields
        whole, held = horizontal.covariance(), horizontal.noise()
        parts = whole - held, vertical.covariance(), self._frames_noise()
        search = GrainSearch(
            self._rows.horizontal, self._observations, held, parts, horizontal.variance
        )
        grain = search.run(progress)
        if grain is None:
            return
        start = horizontal.start_with(grain)
        self._rows = self._rows.turned(start.axes_angle)
        self.fields[0] = horizontal.resumed_from(start, self._rows.horizontal)
        self._observations = self._observed()

    def _first_map(self, progress: Progress) -> InsarField:
        rows, quiet = self._rows, progress.only_cancel()
        systems = [
            LoadedSystem(loadings, field.finished(), True)
            for loadings, field in zip((rows.horizontal, rows.vertical), self.fields)
        ]
        noises = [noise.covariance for noise in self.noises]
        return InsarField(InsarSystem(rows, systems, noises, quiet), quiet)

    def _frames_noise(self) -> np.ndarray:
        matrix = np.zeros_like(self._held)
        for own, noise in zip(self._rows.of_frames, self.noises):
            matrix[own, own] = noise.matrix()
        return matrix

    def _observed(self) -> Observations:
        rows, horizontal = self._rows, self.fields[0].model() if self._refits else self._alone
        models = (rows.horizontal, horizontal), (rows.vertical, self.fields[-1].model())
        return rows.observations(
            [own.observations(trend_at(own, model), model.mean) for own, model in models]
        )[0]


def _unexplained(frame: InsarFrame, horizontal: np.ndarray) -> np.ndarray:
    """What these velocities and a plane leave of the frame: (points, 1)."""
    rest = frame.los - (horizontal * frame.looks[:, :2]).sum(axis=1)
    return trend_residuals(replace(frame.survey, values=rest[:, None]), 1)


def _kriged(system: LoadedSystem) -> np.ndarray:
    """True east and north at every place: as measured, or else from the stations alone."""
    places, count = system.survey, system.loadings.stations
    field = DenseField(KrigingSystem.of_part(places.take(np.arange(count)), system.model, True))
    others = field.predict(Targets(places.coordinates[count:]), VALUES).mean
    return np.vstack([places.values[:count], others])
