"""Fits a model to values and bounds, by alternating expectation propagation with the usual fit.

Where the two agree, the gradient of the pseudo-observations' likelihood is that of the censored
likelihood as expectation propagation approximates it (Seeger 2005).
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..core.survey import Survey
from ..covariance.model import Model
from ..runtime import phrases
from ..runtime.errors import KrigStrainError
from ..runtime.progress import Progress
from ..solvers.propagation import Sites, pseudo_observations
from .partitions import thinned_to_clusters
from .selection import Fit, fit_model
from .settings import ModelSettings

_MOST_ROUNDS, _TOLERANCE = 12, 0.03
_MOST_POINTS = 2_000
_FEW_MEASURED = 8


def require_measured_values(survey: Survey) -> None:
    if survey.has_bounds and survey.is_censored.all():
        raise KrigStrainError(
            "Every value is beyond a limit, so there is nothing to map but that. Add points "
            "with measured values, or choose another field."
        )


def fit_censored(
    survey: Survey, settings: ModelSettings, needs_gradient: bool, progress: Progress
) -> Fit:
    """`fit_model` for a survey that has bounds. The model is stationary."""
    if settings.fit != "reml" and not settings.is_whole:
        raise KrigStrainError(
            f"FIT is {settings.fit!r}, whose bins cannot hold non-detects. Set it to 'reml'."
        )
    measured = int((~survey.is_censored).sum())
    if measured < _FEW_MEASURED and not settings.is_whole:
        progress.warn(
            f"The model rests on only {phrases.counted(measured, 'measured value')} beside the "
            "bounds, so it is a poor guess: far below the limit the map may be far off, and its "
            "errors too small. Give MODEL_TYPE, NUGGET, SILL and RANGE if you know them."
        )
    survey = _sample_of(survey, progress)
    # The errors of pseudo-observations are no sigmas to rescale. And a trend that is chosen by
    # them would dive without end under clean ground.
    settings = replace(
        settings,
        sigma_factor=1.0 if settings.sigma_factor is None else settings.sigma_factor,
        trend_order=settings.trend_order or 0,
        single_structure=True,
    )
    factor, quiet = settings.sigma_factor or 1.0, progress.without_log()

    def settled(observed: Survey, held: ModelSettings, part: Progress) -> Survey:
        before = np.array(np.inf)
        for index in range(_MOST_ROUNDS):
            step = part.share(index, _MOST_ROUNDS)
            model = fit_model(observed, held, needs_gradient, step.part(0, 0.7)).model
            observed = pseudo_observations(survey, model, step.part(0.7, 1))
            now = _signature(model, survey)
            if np.abs(now - before).max() < _TOLERANCE:
                break
            before = now
        return observed

    # The search among families is costly, so one of them brings the pseudo-observations near.
    plain = replace(settings, anisotropy="none") if settings.anisotropy_rule == "auto" else settings
    if settings.family == "auto":
        plain = replace(plain, family="matern32")
    observed = settled(Sites.first(survey).observed(survey, factor), plain, quiet.part(0, 0.4))
    if plain != settings:
        model = fit_model(observed, settings, needs_gradient, quiet.part(0.4, 0.65)).model
        observed = pseudo_observations(survey, model, quiet.part(0.65, 0.7))
    return fit_model(observed, settings, needs_gradient, progress.part(0.7, 1))


def _sample_of(survey: Survey, progress: Progress) -> Survey:
    """Few enough points for a stationary model, and for fitting it many times."""
    sample = thinned_to_clusters(survey, 800 if survey.is_wide else _MOST_POINTS, 20)
    if len(sample) < len(survey):
        require_measured_values(sample)
        progress.note(
            f"The model is fitted to {len(sample):,} of the points, in clusters spread evenly "
            "among them. The map uses all."
        )
    return sample


def _signature(model: Model, survey: Survey) -> np.ndarray:
    """The log semivariance at a few lags: steadier than a sill and range, which trade off."""
    lags = survey.diameter * np.array([0.5 / np.sqrt(len(survey)), 0.15, 0.5])
    return np.log(model.components[0].semivariance_along(lags, 0.0) + 1e-300)
