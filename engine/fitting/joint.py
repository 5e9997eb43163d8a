"""Fitting the joint model of velocities, and deciding whether it is better than a plain one."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..core.survey import Survey
from ..covariance.model import Model
from ..runtime.progress import Progress
from .likelihood import RestrictedLikelihood, chained_score
from .multiscale import NATURAL_PARAMETERS, MultiscalePrior
from .newton import descend
from .ranking import SMOOTHER
from .samples import Geometry, LikelihoodSample, component_samples, scales_of
from .settings import ModelSettings

# Beyond these, patches follow the field's changes, and sixteen structures would be slow.
_STATIONS = range(8, 1251)
_TOLERANCE, _MOST_STEPS = 0.3, 25
# The joint model pays for its numbers through the prior, and the plain one does not. It is spared
# about that much, unless the field shows signs of being smooth: there its fine scales would
# overstate the errors of strain.
_BENEFIT = 10.0


class Posterior:
    """The deviance of one set of the joint model's numbers, with the prior's."""

    def __init__(
        self, prior: MultiscalePrior, samples: list[LikelihoodSample], position: np.ndarray
    ) -> None:
        self._prior, self._position = prior, position
        self.model = prior.model(position)
        self._likelihoods = [RestrictedLikelihood(stations, self.model) for stations in samples]
        departure = position - prior.expected
        self._pull = prior.precision @ departure
        self.penalty = float(departure @ self._pull)
        self.deviance = self.penalty + sum(part.deviance for part in self._likelihoods)

    def score(self) -> tuple[np.ndarray, np.ndarray]:
        jacobian = self._prior.jacobian(self._position)
        gradient, information = chained_score(self._likelihoods, NATURAL_PARAMETERS, jacobian)
        return gradient + 2 * self._pull, information + 2 * self._prior.precision


def suits(survey: Survey, plain: Model) -> bool:
    is_velocity = survey.components == 2 and plain.mean is None
    return is_velocity and len(survey) in _STATIONS and not survey.is_wide


def prior_for(geometries: list[Geometry], plain: Model, settings: ModelSettings) -> MultiscalePrior:
    first, second = component_samples(geometries, plain.trend_order, plain.axes_angle)
    scales = [scales_of(samples) for samples in (first, second)]
    variances = np.concatenate([sample.variances for sample in first + second])
    return MultiscalePrior(
        plain,
        replace(scales[0], variance=(scales[0].variance + scales[1].variance) / 2),
        float(np.median(variances)),
        settings.sigma_factor is None and bool(variances.any()),
        settings.fault_strength is None and any(c.fault_strength for c in plain.components),
    )


def joint_model(
    geometries: list[Geometry], plain: Model, settings: ModelSettings, progress: Progress
) -> Model | None:
    """None where `plain`, with one structure for each component, suits the data better."""
    prior = prior_for(geometries, plain, settings)
    samples = [
        LikelihoodSample.of(geometry, plain.trend_order, plain.axes_angle)
        for geometry in geometries
    ]
    best, _ = descend(
        lambda position: Posterior(prior, samples, position),
        prior.expected,
        prior.bounds,
        progress,
        _TOLERANCE,
        _MOST_STEPS,
    )
    # Beyond a typical draw from the prior, its ties do harm: a component that is exactly 0, say,
    # drags the other's nugget down with its own.
    if best.penalty > len(prior.expected):
        return None
    rival = sum(RestrictedLikelihood(stations, plain).deviance for stations in samples)
    may_be_rougher = not any(c.main.family in SMOOTHER for c in plain.components)
    return best.model if best.deviance < rival + _BENEFIT * may_be_rougher else None
