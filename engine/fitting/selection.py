"""From a survey to a model, by carrying out a plan."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..core.survey import Survey
from ..core.trend import Trend
from ..covariance.model import Covariance, Model
from ..numerics import parallel
from ..runtime import phrases
from ..runtime.errors import Cancelled, KrigStrainError
from ..runtime.progress import SILENT, Progress
from . import evenness, trend_order
from .between_tracks import Widening, best_between_tracks, widening_for
from .candidates import Candidate, Fitter
from .findings import exactness, findings_about, findings_about_local, is_streaky
from .local import Free, fit_local_scales, fit_sills
from .multiscale import EVEN, FOR_STRAIN, ROUND, multiscale_model
from .plan import FitPlan
from .pooling import caution
from .remote import is_remote, reaching_remote_points
from .settings import ModelSettings
from .sharpening import sharpened
from .stationary import Draft, chosen
from .tracks import TrackFolds

# Local scales fitted to a stationary field have a contrast of about 0.33, and seldom over 0.45.
_LEAST_CONTRAST, _CLEAR_CONTRAST = 0.3, 0.45
_CONTRAST_OF_MANY = 0.38  # where the stations are too many to validate both
# In between, validation decides. The local model may lose this much deviance a station for each
# unit of contrast above the neutral one, and more against an ellipse that would streak the map.
_BENEFIT, _NEUTRAL_CONTRAST, _BENEFIT_OVER_STREAKS = 0.6, 0.42, 0.3
# Among fewer stations the two models of several scales are nearly alike. A choice between them
# hangs on a few stations, and predicts worse than either does.
_LEAST_TO_CHOOSE = 100
# Beside slip, the structures start at this share of their usual sills, or they would take part of
# the faults' motion and leave the slip rates too low.
BESIDE_FAULTS = 0.3
# Deviance, about what the single structures' fitted numbers gain by chance.
_COST_OF_SINGLE = 12.0
# A local model of one quantity must have more honest errors, by more deviance than chance gives,
# and predict about as well.
_LEAST_GAIN, _WORST_RMSE_RATIO = 10.0, 1.025


@dataclass(frozen=True)
class Fit:
    model: Model
    # For each component its candidates, the chosen one first. Empty if none of them is in use.
    rankings: tuple[tuple[Candidate, ...], ...] = ()
    findings: tuple[str, ...] = ()
    # What the local scales were fitted from, and what moved beside them.
    start: tuple[Model, Free] | None = None
    widening: Widening | None = None  # what held-out tracks added to the model
    points: int = 0  # that the local scales were fitted to

    @property
    def plain_components(self) -> tuple[Covariance, ...]:
        """Each component's covariance seen alone, without any local scales."""
        return self.model.marginals

    def adapted_to(self, survey: Survey, progress: Progress) -> Fit:
        """With all that follows the ground fitted again, to these points alone."""
        (start, free), remote = self.start or (self.model, Free()), is_remote(survey)
        body = survey.take(~remote)
        model = fit_local_scales(body, start, free, progress.part(0, 0.9), self.points)
        model = sharpened(body, model, progress.part(0.9, 1))
        model = self.widening.applied_to(model) if self.widening and self.start else model
        return Fit(reaching_remote_points(model, survey, remote) if self.start else model)


def fit_model(
    survey: Survey,
    settings: ModelSettings,
    needs_gradient: bool = False,
    progress: Progress = SILENT,
) -> Fit:
    """`survey` is merged and transformed. With `needs_gradient`, `auto` tries smooth families."""
    remote = is_remote(survey)
    body = survey.take(~remote) if remote.any() else survey
    plan = FitPlan.of(body, settings, needs_gradient)
    if settings.slip and not plan.fits_slip:
        progress.warn(
            "The faults are only barriers here. Slip at depth needs at least 8 stations that move "
            "in both components, and a model that is left wholly to the fit."
        )
    if settings.mean is None and not body.is_wide:
        Trend.over(body, plan.orders[0]).require_supported(body)
    with parallel.one_blas_thread():
        draft = Draft.of(body, plan)
        fit = _without_search(draft, draft.fitters(progress))
        if fit is None:
            progress.note(plan.describe())
            if remote.any():
                progress.note(
                    f"{phrases.counted(int(remote.sum()), 'point')} far from all the others will "
                    "be mapped, but take no part in choosing the model."
                )
            fit = _searched(draft, progress)
            fit = replace(fit, model=reaching_remote_points(fit.model, survey, remote))
    for finding in fit.findings:
        progress.warn(finding)
    return fit


def _without_search(draft: Draft, fitters: list[Fitter]) -> Fit | None:
    """The model that is given whole, or that of data which lie exactly on a trend."""
    survey, settings = draft.survey, draft.plan.settings
    is_named = settings.family != "auto"
    if is_named and not len(
        fitters[0].freedom(settings.family, settings.anisotropy_rule != "none")
    ):
        return Fit(draft.model([fitter.start(settings.family) for fitter in fitters]))
    order = trend_order.exact_order(survey, draft.plan.orders, settings.mean)
    if order is None or settings.sill is not None or settings.zonal_sill:
        return None
    start = fitters[0].start(settings.family if is_named else "matern32")
    # Not 0, which would leave nothing to factorise.
    sill = (1e-10 * (float(np.abs(survey.values).max()) or 1.0)) ** 2
    flat = replace(
        start,
        structures=(replace(start.main, sill=sill),),
        nugget=settings.nugget or 0.0,
        fault_strength=start.fault_strength and (settings.fault_strength or 0.0),
    )
    model = replace(draft, order=order).model([flat] * survey.components)
    return Fit(model, (), (exactness(survey, order),))


def _searched(draft: Draft, progress: Progress) -> Fit:
    survey, plan = draft.survey, draft.plan
    if trend_order.spare_points(survey, draft.order, plan.settings.mean) < 2:
        raise KrigStrainError(
            f"{len(survey)} distinct point(s) are too few to fit a covariance model "
            "beside this trend. Add points, or give the whole model: MODEL_TYPE, NUGGET, "
            "SILL and RANGE."
        )
    choose = _local_unless_even if plan.prefers_local else _stationary_unless_uneven
    tracks = TrackFolds.of(survey) if plan.heeds_tracks else None
    if tracks is None:
        return choose(draft, progress)
    fit = choose(draft, progress.part(0, 0.75))
    try:
        return _tested_on_tracks(draft, fit, tracks, progress.part(0.75, 1))
    except Cancelled:
        raise
    except KrigStrainError as error:
        progress.note(f"The model could not be tested on whole tracks or clusters. {error}")
        return fit


def _tested_on_tracks(draft: Draft, fit: Fit, tracks: TrackFolds, progress: Progress) -> Fit:
    if fit.rankings:
        ranked = list(fit.rankings[0])
        models = [replace(fit.model, components=(own.covariance,)) for own in ranked]
        index = best_between_tracks(tracks, models, progress.part(0, 0.5))
        if index:
            progress.note(
                "The points lie on tracks or in clusters. The model that best predicts whole "
                "held-out tracks or clusters is used, instead of the one with the highest "
                "likelihood."
            )
            best = ranked.pop(index)
            findings = findings_about(models[index], [best], draft.survey, draft.plan.settings)
            fit = Fit(models[index], ((best, *ranked),), findings)
    # One structure that is to be read or edited stays as it was fitted.
    if draft.plan.settings.single_structure:
        return fit
    widening = widening_for(tracks, fit.model, progress.part(0.5, 1))
    return (
        replace(fit, model=widening.applied_to(fit.model), widening=widening) if widening else fit
    )


def _local_unless_even(draft: Draft, progress: Progress) -> Fit:
    best = _local(draft, progress.part(0, 0.45))
    slip = best.model.slip
    if not (slip and slip.is_active):
        best = _unless_even(draft, best, progress.part(0, 0.9))
    # Idle faults stay in the model, which then tells how little they can slip.
    model = replace(best.model, slip=slip)
    return replace(best, model=sharpened(draft.survey, model, progress.part(0.9, 1)))


def _unless_even(draft: Draft, local: Fit, progress: Progress) -> Fit:
    contrast = evenness.contrast(draft.survey, local.model)
    if contrast >= (_CLEAR_CONTRAST if draft.plan.validates_local else _CONTRAST_OF_MANY):
        return local
    stationary = _for_even_ground(draft, progress.part(0.5, 0.75))
    if len(draft.survey) < _LEAST_TO_CHOOSE and stationary.model.is_multiscale:
        return local
    # Caution shrinks the contrast by about this much, on even and on uneven ground alike.
    contrast *= caution(draft.survey) ** 0.25
    if draft.plan.validates_local and contrast >= _LEAST_CONTRAST:
        verdict = evenness.validate(
            draft.survey, replace(local.model, slip=None), stationary.model, progress.part(0.75, 1)
        )
        may_streak = any(map(is_streaky, stationary.model.structures))
        benefit = _BENEFIT * (contrast - _NEUTRAL_CONTRAST) + _BENEFIT_OVER_STREAKS * may_streak
        if verdict.gain + benefit > 0:
            return local
    progress.note(
        "The variability is similar everywhere, so one stationary model is used for the whole map."
    )
    return stationary


def _for_even_ground(draft: Draft, progress: Progress) -> Fit:
    """The best single structures, or several scales. A single one is apt to take noise for a short
    range and to be smoother than the ground, so it must be clearly likelier."""
    survey, plan = draft.survey, draft.plan
    single = _stationary(draft, progress.part(0, 0.8))
    if single.model.trend_order != draft.order or not plan.validates_local:
        return single
    start = multiscale_model(survey, plan.settings, draft.order, EVEN)
    several = fit_sills(survey, start, plan.free, progress.part(0.8, 1))
    several = replace(several, local_variance=False, local=None)
    rivals = several, _with_noise_of(single.model, several, survey, progress.without_bar())
    least = min(evenness.deviance(survey, rival) for rival in rivals)
    if least - evenness.deviance(survey, single.model) > _COST_OF_SINGLE:
        return single
    return Fit(several, (), findings_about_local(several, survey, plan.free))


def _with_noise_of(single: Model, several: Model, survey: Survey, progress: Progress) -> Model:
    """A single structure scales each component's sigmas apart, which a few wild stations reward.
    That must not count for its shape."""
    components = tuple(
        replace(own, nugget=max(other.nugget, 1e-3 * own.nugget), sigma_factor=other.sigma_factor)
        for own, other in zip(several.components, single.components)
    )
    start = replace(several, components=components, axes_azimuth=single.axes_azimuth)
    return replace(fit_sills(survey, start, Free(), progress), local_variance=False, local=None)


def _stationary_unless_uneven(draft: Draft, progress: Progress) -> Fit:
    survey, plan = draft.survey, draft.plan
    if (
        not plan.local
        or evenness.unevenness(survey, plan.settings, draft.order, plan.free, progress.part(0, 0.1))
        <= 1
    ):
        return _stationary(draft, progress.part(0.1, 1))
    if not plan.validates_local:
        progress.note(
            "The variability differs between regions: a stationary model has far larger errors "
            "in some of them."
        )
        return _local(draft, progress.part(0.1, 1))
    stationary = _stationary(draft, progress.part(0.1, 0.4))
    starts = (_multiscale(draft), _scalable(stationary.model))
    for index, start in enumerate(starts if stationary.model.components[0].sill else starts[:1]):
        part = progress.part(0.4, 1).share(index, len(starts))
        local = _adapted(draft, start, part.part(0, 0.3))
        verdict = evenness.validate(survey, local.model, stationary.model, part.part(0.3, 1))
        if verdict.gain * len(survey) > _LEAST_GAIN and verdict.rmse_ratio <= _WORST_RMSE_RATIO:
            progress.note(
                "The variability differs between regions, and a non-stationary model validates "
                "better."
            )
            return local
    progress.note(
        "The variability differs between regions, but a non-stationary model validates no "
        "better. The standard errors are therefore right on average, but not in every region."
    )
    return stationary


def _stationary(draft: Draft, progress: Progress) -> Fit:
    best = chosen(draft, progress)
    model = best.model()
    return Fit(
        model, best.rankings, findings_about(model, best.best, draft.survey, draft.plan.settings)
    )


def _local(draft: Draft, progress: Progress) -> Fit:
    if draft.plan.local == "multiscale":
        return _adapted(draft, _multiscale(draft), progress)
    plain = chosen(replace(draft, plan=draft.plan.for_scaling()), progress.part(0, 0.2))
    return _adapted(draft, _scalable(plain.model()), progress.part(0.2, 1))


def _multiscale(draft: Draft) -> Model:
    recipe = FOR_STRAIN if draft.survey.is_velocity else ROUND
    settings = draft.plan.settings
    if not draft.plan.fits_slip:
        return multiscale_model(draft.survey, settings, draft.order, recipe)
    # Each piece's own creep takes the place of one strength for all faults.
    settings = replace(settings, fault_strength=settings.fault_strength or 0.0)
    model = multiscale_model(draft.survey, settings, draft.order, recipe)
    signals = [
        replace(c, structures=tuple(replace(s, sill=s.sill * BESIDE_FAULTS) for s in c.structures))
        for c in model.signals
    ]
    return replace(model.with_signals(signals), slip=settings.slip)


def _scalable(model: Model) -> Model:
    """A nugget of 0 could not be scaled up where there is noise."""
    return model.with_signals(
        [replace(c, nugget=max(c.nugget, 1e-6 * c.sill)) for c in model.signals]
    )


def _adapted(draft: Draft, start: Model, progress: Progress) -> Fit:
    # A stationary start has its fault strength fitted already.
    free = draft.plan.free
    free = free if start.local and not start.slip else replace(free, fault_strength=False)
    model = fit_local_scales(draft.survey, start, free, progress)
    findings = findings_about_local(model, draft.survey, free)
    return Fit(model, (), findings, (start, free), points=len(draft.survey))
