"""The horizontal and the vertical model while a joint likelihood adapts them."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..core.field import Field
from ..core.insar_rows import Loadings
from ..core.observations import point_blocks
from ..core.survey import Survey
from ..covariance.model import Model, Structure
from ..covariance.scales import LARGEST_LOG, NOISE, LocalScales, LocalValues
from ..numerics import linalg
from ..runtime.progress import Progress
from .insar_belts import Belts
from .insar_grain import Grain
from .layers import Layers
from .likelihood import RestrictedLikelihood
from .local import OVERALL_STEPS, Adaptation, Evaluation, Free
from .multiscale import FOR_STRAIN, ROUND, multiscale_model, trend_variance
from .partitions import Window
from .plan import FitPlan
from .samples import Geometry, LikelihoodSample
from .selection import BESIDE_FAULTS
from .settings import ModelSettings
from .slip_evidence import SlipEvidence

# The fields have so much freedom that the sigmas of fewer stations would be scaled down to fit.
_LEAST_FOR_SIGMAS = 30
# Frames are too noisy to show strain at their own spacing, and too weak to raise a fine scale that
# starts near 0. So the scales are coarser than those for stations, and start more alike.
_WITH_FRAMES = replace(FOR_STRAIN, finest=20.0, largest_step=3.5, growth=2.0)
# Such a start already favours the rough structure, so it loses the boost that it has for stations.
# No frame can show it, and it would hold three quarters of the variance of strain.
_ROUGH_SHARE = 0.25
# What each step of the horizontal model's local noise gives back.
_DECAY = 0.3
_USUAL_VERTICAL_NOISE = 1.0  # (mm/yr)²


def _filled(loadings: Loadings, values: np.ndarray) -> Survey:
    """The places as a survey that a first model can be sized by: the frames' points get these
    values and the stations' usual noise. No two coincide, as local scales require."""
    places, count = loadings.places, loadings.stations
    noise, xy = places.noise.copy(), places.xy.copy()
    noise[count:] = np.median(noise[:count], axis=0) if count else 0
    xy[count:] += np.random.default_rng(0).uniform(-0.01, 0.01, xy[count:].shape)
    coordinates = np.vstack([places.coordinates[:count], places.frame.unproject(xy[count:])])
    return replace(places, coordinates=coordinates, values=values, noise=noise)


def horizontal_field(
    loadings: Loadings, guess: np.ndarray, plan: FitPlan, alone: Model
) -> AdaptingField:
    survey, settings = _filled(loadings, guess), plan.settings
    if settings.fault_strength is None:
        strength = 0.0 if settings.slip else alone.signals[0].fault_strength or 0.0
        settings = replace(settings, fault_strength=strength)
    start = _less_rough(multiscale_model(survey, settings, plan.orders[0], _WITH_FRAMES))
    if settings.slip:
        signals = [replace(c.scaled(BESIDE_FAULTS), nugget=c.nugget) for c in start.signals]
        start = replace(start.with_signals(signals), slip=settings.slip)
    has_many = loadings.stations >= _LEAST_FOR_SIGMAS
    return AdaptingField(loadings, survey, start, Free(True, plan.free.sigma_factor and has_many))


def _less_rough(model: Model) -> Model:
    rough = min(model.structures, key=lambda structure: structure.range)
    lesser = replace(rough, sill=_ROUGH_SHARE * rough.sill)
    return model.with_signals(
        [
            replace(
                signal, structures=tuple(lesser if s == rough else s for s in signal.structures)
            )
            for signal in model.signals
        ]
    )


def vertical_field(loadings: Loadings, rests: np.ndarray, least: float) -> AdaptingField:
    """Without a station that gives it a level, it is taken to be 0 on the whole."""
    count = loadings.stations
    measured = loadings.places.values[:count]
    level = np.median(measured) if count else 0.0
    seen = rests / loadings.looks.T
    seen[::2] += math.sqrt(least)  # or an exact frame would leave it no variance
    survey = _filled(loadings, np.vstack([measured - level, seen]))
    start = multiscale_model(survey, ModelSettings(mean=None if count else 0.0), 0, ROUND)
    frees_sigmas = count >= _LEAST_FOR_SIGMAS and bool(survey.noise.any())
    if count and not survey.noise.any():  # the nugget is then all of a station's noise
        nugget = max(start.components[0].nugget, float(np.var(measured)) / 4, _USUAL_VERTICAL_NOISE)
        start = start.with_signals([replace(start.components[0], nugget=nugget)])
    return AdaptingField(loadings, survey, start, Free(count > 0, frees_sigmas))


class _SharedLikelihood(RestrictedLikelihood):
    """One field's part in the likelihood of all the rows."""

    def among_rows(self, loadings: Loadings) -> np.ndarray:
        return loadings.columns_to_rows(loadings.columns_to_rows(self._matrix).T)

    def noise_among_rows(self, loadings: Loadings) -> np.ndarray:
        matrix = np.zeros_like(self._matrix)
        point_blocks(matrix, self._components)[:] = self._noise + self._nuggets
        return loadings.columns_to_rows(loadings.columns_to_rows(matrix).T)

    def adopt(self, loadings: Loadings, projector: np.ndarray, weights: np.ndarray) -> None:
        vars(self)["projector"] = loadings.to_places(loadings.to_places(projector).T)
        vars(self)["weights"] = loadings.to_places(weights[:, None]).reshape(self._components, -1)


class NoiseLayers(Layers):
    """Of the horizontal model, only the stations' noise follows the likelihood, and the structures
    are left to the belts. A frame's noise is stronger in some places than its model says, so the
    structures' evidence maps that noise, and would turn it into strain."""

    def __init__(self, survey: Survey, shapes: list[Structure]) -> None:
        super().__init__(survey, shapes)
        self._decay = _DECAY

    def step(self, of_fields: np.ndarray, of_nugget: np.ndarray) -> None:
        super().step(np.zeros_like(of_fields), of_nugget)


class AdaptingField(Adaptation):
    """Takes its steps one at a time, each on the evidence of the joint likelihood."""

    def __init__(self, loadings: Loadings, survey: Survey, start: Model, free: Free) -> None:
        super().__init__(survey, start, free, bool(start.diagonals))
        self._loadings = loadings
        self._layers: Layers | None = None
        self._belts: Belts | None = None
        self._has_grain = False
        sample = LikelihoodSample.of(
            Geometry(self._survey), start.trend_order, start.axes_angle, start.mean
        )
        self._window = Window(np.arange(len(survey)), sample)

    @property
    def variance(self) -> float:
        """Of the first values about their trend."""
        return trend_variance(self._survey, self._start.trend_order, self._start.mean)

    def start_with(self, grain: Grain) -> Model:
        """For `resumed_from`: the sills as they stand, and the noise as it began."""
        signals = [
            replace(first, structures=now.structures)
            for first, now in zip(self._start.signals, self.model().signals)
        ]
        scales = LocalScales(self._survey.frame.geographic, self._fields, ())
        return grain.added_to(self._start.with_signals(signals), scales)

    def resumed_from(self, start: Model, loadings: Loadings) -> AdaptingField:
        """`loadings` are along the axes of `start`, whose last local fields are the grain's."""
        other = AdaptingField(loadings, self._survey, start, self._free)
        other._taken, other._own_noise = self._taken, self._own_noise
        other._nugget_factors, other._sigma_factor = self._nugget_factors, self._sigma_factor
        other._has_grain = True
        if self._layers:
            other.start_layers()
        return other

    def start_layers(self) -> None:
        kind = NoiseLayers if self._start.diagonals else Layers
        self._layers = kind(self._survey, self._shapes())

    def follow_belts(self, first_map: Field, progress: Progress) -> None:
        self._belts = self._belts or Belts(self._survey, self._shapes(), self._has_grain)
        self._belts.follow(first_map, progress)

    def covariance(self) -> np.ndarray:
        """Among the rows, under the model as it stands."""
        layers, count = self._layers, len(self._survey)
        logs = layers.at_points() if layers else np.zeros((count, max(self._fields) + 3))
        if self._belts:
            logs += self._belts.at_points()
        if self._own_noise is not None:
            logs[:, NOISE] = np.log(self._own_noise / self._usual)
        logs[self._loadings.stations :, NOISE] = -LARGEST_LOG  # a frame has noise of its own
        local = LocalValues(logs, np.zeros((0, *logs.shape)))
        self._likelihood = _SharedLikelihood(self._window.sample, self.model(), local)
        self._window_slip = self._slip.in_window(self._window) if self._slip else None
        matrix = self._likelihood.among_rows(self._loadings)
        if self._window_slip:
            matrix += linalg.gram(self._loadings.columns_to_rows(self._window_slip.features))
        return matrix

    def noise(self) -> np.ndarray:
        """The stations' own part of the last `covariance`."""
        return self._likelihood.noise_among_rows(self._loadings)

    def step(self, projector: np.ndarray, weights: np.ndarray) -> None:
        self._likelihood.adopt(self._loadings, projector, weights)
        self.take_steps(1, self._layers, Progress())

    def finished(self) -> Model:
        if self._layers is None:
            return self.model()
        layers = self._layers.finished(self.model(), self._own_noise, self._usual)
        return self.model((*layers, self._belts.layer) if self._belts else layers)

    def _shapes(self) -> list[Structure]:
        structures, fields = self._start.structures, self._fields
        return [structures[fields.index(field)] for field in sorted(set(fields))]

    def _evaluate(self, layers: Layers | None, progress: Progress) -> Evaluation:
        likelihood = self._likelihood
        of_slip = SlipEvidence.none(len(self._slip.fitted.mesh) if self._slip else 0)
        if self._window_slip:
            of_slip.add(self._window_slip.evidence(likelihood))
        return Evaluation(
            math.nan,
            likelihood.scale_evidence(),
            likelihood.nugget_evidence(),
            np.zeros(2),
            of_slip,
        )

    def _step_noise(self, found: Evaluation, is_local: bool) -> None:
        super()._step_noise(found, self._taken > OVERALL_STEPS + 1)
