"""Fits a model's local scales: where each structure, and the noise, is stronger or weaker.

At each point the likelihood tells how much of each variance the data show, and how much the model
expects. A step multiplies each variance by the ratio of the two, pooled over the ground nearby.
The steps are few and damped on purpose. Run to the likelihood's peak, they would fit the noise.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..core.barriers import decay_of_strength, strength_of_decay
from ..core.survey import Survey
from ..covariance.coregionalisation import may_be_cut
from ..covariance.model import Model
from ..covariance.scales import NOISE, NUGGET, LocalScales, LocalValues, ScaleLayer
from ..numerics import linalg, parallel
from ..runtime.progress import Progress
from .layers import Layers
from .likelihood import RestrictedLikelihood
from .partitions import Window, partition, thinned_to_clusters, ways_to_cut
from .pooling import DECAY, RESPONSE, caution, log_ratio
from .ranking import FAULT_COST
from .slip import SlipAdaptation, least_noise, with_least_noise
from .slip_evidence import SlipEvidence

OVERALL_STEPS, LOCAL_STEPS = 3, 8
# A station's error follows Student's t with these degrees of freedom. A new station's variance is
# taken as this many times the square of its scale.
_DEGREES, _NEW_VARIANCE = 8.0, 1.15
# The signal's local scales absorb some noise, by about this share of its degrees of freedom.
_ABSORBED = 0.5
# For the windows' correlations, which no step changes.
_CACHED_BYTES = 240e6


@dataclass(frozen=True)
class Free:
    """What may move besides the sills and the local scales."""

    nugget: bool = False
    sigma_factor: bool = False
    fault_strength: bool = False


def fit_local_scales(
    survey: Survey, start: Model, free: Free, progress: Progress, out_of: int = 0
) -> Model:
    """The shapes of `start` stay. If it has local scales, they are found anew. `out_of` counts
    the points of the fit that this one repeats on some of them."""
    is_settled = bool(start.local and start.local.layers)
    with parallel.one_blas_thread():
        fit = Adaptation(thinned_to_clusters(survey), start, free, bool(start.diagonals), out_of)
        fit.take_steps(0 if is_settled else OVERALL_STEPS, None, progress.part(0, 0.25))
        return fit.follow_the_ground(progress.part(0.25, 1))


def fit_sills(survey: Survey, start: Model, free: Free, progress: Progress) -> Model:
    """The same steps for the whole survey at once, so that the model stays stationary."""
    with parallel.one_blas_thread():
        fit = Adaptation(survey, start, free, False)
        fit.take_steps(2 * OVERALL_STEPS, None, progress)
        fit.close_idle_faults(None, progress.without_bar())
        return fit.model()


@dataclass
class Evaluation:
    """Of all the windows of one partition. `RestrictedLikelihood` explains the parts."""

    deviance: float
    evidence: np.ndarray
    of_nuggets: np.ndarray
    of_decay: np.ndarray
    of_slip: SlipEvidence


class Adaptation:
    def __init__(
        self, survey: Survey, start: Model, free: Free, has_long_tails: bool, out_of: int = 0
    ) -> None:
        if not (free.fault_strength or may_be_cut(survey, start)):
            survey = replace(survey, faults=())  # they cut nothing, and would cost time
        self._survey, self._start, self._free = survey, start, free
        count = len(start.structures)
        self._fields = start.local.structure_fields if start.local else tuple(range(count))
        self._partitions = [
            partition(survey, start.trend_order, start.axes_angle, start.mean, way, out_of)
            for way in ways_to_cut(survey)
        ]
        self._kept = _kept_windows(self._partitions, len(set(self._fields)))
        self._groupings, self._taken = _groupings(start), 0
        self._sill_logs = np.zeros(count)
        self._decay = decay_of_strength(start.signals[0].fault_strength or 0.0)
        # The model holds a new point's noise. With long tails, most points have less than that.
        self._own_noise = np.ones(len(survey)) if has_long_tails else None
        self._usual = _NEW_VARIANCE if has_long_tails else 1.0
        self._nugget_factors = np.full(survey.components, self._usual if free.nugget else 1.0)
        self._sigma_factor = self._usual if free.sigma_factor else 1.0
        self._slip = SlipAdaptation(survey, start.slip) if start.slip else None
        self._least_noise = least_noise(survey) if start.slip else 0.0

    def take_steps(self, count: int, layers: Layers | None, progress: Progress) -> None:
        to_fields = np.eye(max(self._fields) + 1)[list(self._fields)]
        for step in range(count):
            self._taken += 1
            found = self._evaluate(layers, progress.share(step, count))
            evidence = found.evidence
            self._step_sills(evidence)
            self._step_noise(found, layers is not None and step > 0)
            if self._slip:
                self._slip.step(found.of_slip, self.model())
            if layers:
                layers.step(evidence[:, :, :NUGGET] @ to_fields, evidence[:, :, NUGGET])
            if self._free.fault_strength:
                gradient, information = found.of_decay * (self._decay, self._decay**2)
                change = math.exp(np.clip(-gradient / (information + 0.1), -1.5, 1.5))
                self._decay = min(self._decay * change, decay_of_strength(1.0))

    def follow_the_ground(self, progress: Progress) -> Model:
        structures, fields = self._start.structures, self._fields
        layers = Layers(self._survey, [structures[fields.index(f)] for f in sorted(set(fields))])
        self.take_steps(LOCAL_STEPS, layers, progress.part(0, 0.9))
        self.close_idle_faults(layers, progress.part(0.9, 1))
        return self.model(layers.finished(self.model(), self._own_noise, self._usual))

    def close_idle_faults(self, layers: Layers | None, progress: Progress) -> None:
        """A strength that gains no more than chance would only let noise step at the faults."""
        if self._free.fault_strength:
            decay, deviance = self._decay, self._evaluate(layers, progress.part(0, 0.5)).deviance
            self._decay = 0.0
            if self._evaluate(layers, progress.part(0.5, 1)).deviance > deviance + FAULT_COST:
                self._decay = decay

    def model(self, layers: tuple[ScaleLayer, ...] = ()) -> Model:
        start, factors, signals = self._start, iter(np.exp(self._sill_logs).tolist()), []
        for index, signal in enumerate(start.signals):
            structures = tuple(
                replace(structure, sill=structure.sill * factor) if signal.is_bounded else structure
                for structure, factor in zip(signal.structures, factors)
            )
            signal = replace(signal, structures=structures)
            if index < len(start.components):
                nugget, factor = signal.nugget, signal.sigma_factor
                signal = replace(
                    signal,
                    nugget=nugget * float(self._nugget_factors[index]),
                    sigma_factor=factor * self._sigma_factor,
                )
            if self._free.fault_strength:
                signal = replace(signal, fault_strength=strength_of_decay(self._decay))
            signals.append(signal)
        scales = LocalScales(self._survey.frame.geographic, self._fields, layers)
        model = start.with_signals(signals)
        return replace(
            with_least_noise(model, self._survey, self._least_noise) if self._slip else model,
            local_variance=True,
            local=scales,
            slip=self._slip.fitted if self._slip else None,
        )

    def _evaluate(self, layers: Layers | None, progress: Progress) -> Evaluation:
        model, count = self.model(), len(self._survey)
        windows = self._partitions[self._taken % len(self._partitions)]
        logs = layers.at_points() if layers else np.zeros((count, max(self._fields) + 3))
        if self._own_noise is not None:
            logs[:, NOISE] = np.log(self._own_noise / self._usual)
        local = LocalValues(logs, np.zeros((0, *logs.shape)))
        evidence = np.zeros((2, count, len(self._sill_logs) + 2))

        def of_window(window: Window) -> tuple[float, np.ndarray, np.ndarray, SlipEvidence | None]:
            slip = self._slip.in_window(window) if self._slip else None
            likelihood = RestrictedLikelihood(
                window.sample, model, local.take(window.points), slip.features if slip else None
            )
            if id(window) not in self._kept:
                window.sample.geometry.forget()
            if not math.isfinite(likelihood.deviance):
                raise linalg.singular_covariance()
            evidence[:, window.points] = likelihood.scale_evidence()
            of_decay = likelihood.shared_decay_score() if self._free.fault_strength else np.zeros(2)
            return (
                likelihood.deviance,
                likelihood.nugget_evidence(),
                of_decay,
                slip.evidence(likelihood) if slip else None,
            )

        total = Evaluation(
            0.0,
            evidence,
            np.zeros((2, self._survey.components)),
            np.zeros(2),
            SlipEvidence.none(len(model.slip.mesh) if model.slip else 0),
        )
        for deviance, of_nuggets, of_decay, of_slip in parallel.each(of_window, windows, progress):
            total.deviance += deviance
            total.of_nuggets += of_nuggets
            total.of_decay += of_decay
            if of_slip:
                total.of_slip.add(of_slip)
        return total

    def _step_sills(self, evidence: np.ndarray) -> None:
        """Sills move together before they move apart, and are tied back to where they began."""
        of_structures = evidence[:, :, :NUGGET]
        together = float(log_ratio(of_structures.sum(axis=(1, 2)), 1.0))
        of_structures[1] *= math.exp(together)
        totals = of_structures.sum(axis=1)
        change = together - DECAY * (self._sill_logs - self._sill_logs.mean())
        for same, gain in self._groupings:
            part = gain * log_ratio(totals @ same, 2.0)
            totals[1] *= np.exp(RESPONSE * part)
            change += part
        self._sill_logs += change

    def _is_at_least_noise(self) -> bool:
        if not self._slip:
            return False
        nuggets = zip(self.model().components, self._start.components, self._nugget_factors)
        return all(now.nugget > first.nugget * factor for now, first, factor in nuggets)

    def _step_noise(self, found: Evaluation, is_local: bool) -> None:
        evidence, of_noise = found.evidence, found.evidence[:, :, NUGGET:]
        seen, expected = of_noise.sum(axis=(1, 2))
        if seen < expected and self._is_at_least_noise():
            of_noise[0] += of_noise[1] * (1 - seen / expected)  # or local scales would undercut it
        if self._own_noise is not None:
            if is_local:
                freedom = evidence[1, :, :NUGGET].sum() / self._survey.values.size
                of_noise[0] *= 1 + _ABSORBED * min(freedom, 1.0)
            seen, expected = of_noise.sum(axis=2)
            degrees = _DEGREES * caution(self._survey)
            self._own_noise = (degrees + self._own_noise * seen) / (degrees + expected)
        of_nugget, of_sigmas = of_noise.sum(axis=1).T
        if self._free.nugget:
            change = math.exp(log_ratio(of_nugget, 0.3))
            apart = log_ratio(found.of_nuggets, 2.0)
            self._nugget_factors *= change * np.exp(apart - apart.mean())
            evidence[1, :, NUGGET] *= change
        if self._free.sigma_factor:
            # Equal sigmas look just like a nugget. A weak pull towards 1 settles the tie.
            pull = 2 * self._usual / self._sigma_factor
            self._sigma_factor *= (of_sigmas[0] + pull) / (of_sigmas[1] + 2)


def _kept_windows(partitions: list[list[Window]], shapes: int) -> set[int]:
    """The ids of as many windows as there is room to keep the pairs of. None if those are too
    few to repay the memory."""
    windows = [window for own in partitions for window in own]
    sizes = np.cumsum([8 * (shapes + 2) * len(window.points) ** 2 for window in windows])
    kept = {id(window) for window, size in zip(windows, sizes) if size <= _CACHED_BYTES}
    return kept if len(kept) > 2 / 3 * len(windows) else set()


def _groupings(model: Model) -> list[tuple[np.ndarray, float]]:
    """Ways in which structures share their evidence, as (structures, structures), with gains."""
    structures = model.structures
    scales = np.log([s.range * s.minor for s in structures])
    azimuths = np.array([-1.0 if s.is_isotropic else s.azimuth for s in structures])
    kinds = np.where(azimuths < 0, "round", "along")
    if model.diagonals:
        motions = np.repeat(model.loadings, [len(s.structures) for s in model.signals], axis=0)
        along = np.column_stack([np.sin(np.radians(azimuths)), np.cos(np.radians(azimuths))])
        kinds[(azimuths >= 0) & (np.abs((motions * along).sum(axis=1)) < 0.7)] = "cross"
    scale, kind, strike = (
        np.isclose(scales[:, None], scales),
        kinds[:, None] == kinds,
        azimuths[:, None] == azimuths,
    )
    return [
        (scale, 0.6),
        (kind, 0.5),
        (strike, 0.3),
        (strike & kind, 0.2),
        (np.eye(len(kinds)), 0.2),
    ]
