"""One model for several small surveys of one quantity, each with a trend of its own."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..core.survey import Survey
from ..covariance.model import Model
from ..numerics import parallel
from ..runtime.dependencies import special
from ..runtime.errors import KrigStrainError
from ..runtime.progress import Progress
from ..solvers.dense import DenseField
from ..solvers.propagation import Sites, pseudo_observations
from ..solvers.system import KrigingSystem
from .plan import FitPlan
from .samples import sample_geometries
from .settings import ModelSettings
from .stationary import Draft, chosen
from .trend_order import spare_points

_MOST_SURVEYS, _ROUNDS_WITH_BOUNDS = 24, 6
_SIGNIFICANCE = 0.05


def fit_shared_model(
    surveys: Sequence[Survey], settings: ModelSettings, needs_gradient: bool, progress: Progress
) -> Model:
    """It maximises the sum of their likelihoods. They are merged and transformed."""
    settings = replace(settings, trend_order=settings.trend_order or 0)
    usable = [
        survey
        for survey in sorted(surveys, key=len, reverse=True)
        if spare_points(survey, settings.trend_order or 0, settings.mean) >= 2
        and np.ptp(survey.values) > 0
        and not survey.is_censored.all()
    ][:_MOST_SURVEYS]
    if not usable:
        raise KrigStrainError(
            "No group has enough distinct points and values to fit a model to. Choose a "
            "SPLIT_FIELD with fewer values, such as the year, or give MODEL_TYPE, NUGGET, SILL "
            "and RANGE."
        )

    def fitted(observed: list[Survey], held: ModelSettings, part: Progress) -> Model:
        geometries = [geometry for survey in observed for geometry in sample_geometries(survey)]
        plan = FitPlan.of(observed[0], held, needs_gradient)
        with parallel.one_blas_thread():
            return chosen(Draft(observed[0], plan, geometries, plan.orders[0]), part).model()

    if not any(survey.has_bounds for survey in usable):
        return fitted(usable, settings, progress)
    # As for one survey with bounds: one family settles the pseudo-observations.
    settings = replace(settings, sigma_factor=settings.sigma_factor or 1.0)
    plain = replace(settings, anisotropy="none") if settings.anisotropy_rule == "auto" else settings
    plain = replace(plain, family="matern32") if settings.family == "auto" else plain
    observed = [Sites.first(s).observed(s, 1.0) if s.has_bounds else s for s in usable]
    for index in range(_ROUNDS_WITH_BOUNDS):
        model = fitted(observed, plain, progress.part(0, 0.6).share(index, _ROUNDS_WITH_BOUNDS))
        observed = [pseudo_observations(s, model, progress.only_cancel()) for s in usable]
    return fitted(observed, settings, progress.part(0.6, 1))


def variance_factors(surveys: Sequence[Survey], model: Model, progress: Progress) -> np.ndarray:
    """How much more each survey varies than the shared model says: all 1 if chance explains it.

    Each one's misfit over its degrees of freedom is shrunk towards the rest, in logarithms.
    """
    logs, variances = np.zeros(len(surveys)), np.full(len(surveys), np.inf)
    for index, survey in enumerate(surveys):
        progress.step(index / len(surveys))
        half = spare_points(survey, model.trend_order, model.mean) / 2
        if half < 1 or np.ptp(survey.values) == 0 or survey.is_censored.all():
            continue
        if survey.has_bounds:
            survey = pseudo_observations(survey, model, progress.only_cancel())
        misfit = DenseField(KrigingSystem.of_part(survey, model, True)).misfit
        logs[index] = np.log(max(misfit, 1e-12) / 2) - special.digamma(half)
        variances[index] = special.polygamma(1, half)
    known = np.isfinite(variances)
    if known.sum() < 2:
        return np.ones(len(surveys))
    weights, freedom = 1 / variances, known.sum() - 1
    scatter = weights @ (logs - np.average(logs, weights=weights)) ** 2  # Cochran's Q
    if special.chdtrc(freedom, scatter) > _SIGNIFICANCE:
        return np.ones(len(surveys))
    # DerSimonian and Laird's estimate of the variance between the surveys.
    between = (scatter - freedom) / (weights.sum() - weights @ weights / weights.sum())
    trust = between / (between + variances)
    usual = np.average(logs, weights=trust)
    return np.exp(usual + trust * (logs - usual), where=known, out=np.ones(len(surveys)))
