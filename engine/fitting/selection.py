"""From a survey to a model: the axes, the family, the anisotropy and the trend."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..core.survey import Survey
from ..core.trend import Trend
from ..covariance.model import Covariance, Model
from ..numerics import parallel
from ..runtime.errors import KrigStrainError
from ..runtime.progress import SILENT, Progress
from . import averaging, joint, ranking, trend_order
from .adjusting import variance_is_uneven
from .axes import principal_axes
from .binned import BinFitter
from .candidates import Candidate, Fitter
from .findings import exactness, findings_about
from .samples import Geometry, component_samples, sample_geometries
from .settings import ModelSettings


@dataclass(frozen=True)
class Fit:
    model: Model
    # For each component its candidates, the chosen one first. Empty if nothing was fitted.
    rankings: tuple[tuple[Candidate, ...], ...] = ()
    findings: tuple[str, ...] = ()

    @property
    def plain_components(self) -> tuple[Covariance, ...]:
        """The model's components, but the best single candidates in place of a richer model."""
        return tuple(ranked[0].covariance for ranked in self.rankings) or self.model.marginals


def fit_model(
    survey: Survey,
    settings: ModelSettings,
    needs_gradient: bool = False,
    progress: Progress = SILENT,
    has_patches: bool = False,
) -> Fit:
    """`survey` is merged and transformed. With `needs_gradient`, `auto` tries smooth families.

    `has_patches` tells that patches will solve it, and can follow an uneven field.
    """
    with parallel.one_blas_thread():
        fit = _Selection(survey, settings, needs_gradient, has_patches).run(progress)
    for finding in fit.findings:
        progress.warn(finding)
    return fit


class _Selection:
    def __init__(
        self, survey: Survey, settings: ModelSettings, needs_gradient: bool, has_patches: bool
    ) -> None:
        self.has_patches = has_patches
        self.survey, self.settings, self.needs_gradient = survey, settings, needs_gradient
        self.families = ranking.families_to_try(settings.family, needs_gradient)
        # A sill or range that is given describes the residuals of a trend that is given too.
        self.chooses_order = not (
            settings.trend_order is not None
            or settings.mean is not None
            or settings.sill is not None
            or settings.range is not None
            or survey.drifts.size
        )
        self.order = settings.trend_order or 0
        self.axes_azimuth = 0.0
        self.is_uneven = False
        self.geometries: list[Geometry] = []

    def run(self, progress: Progress) -> Fit:
        survey, settings = self.survey, self.settings
        if settings.mean is None and not survey.is_wide:
            Trend.over(survey, self.order).require_supported(survey)
        self.geometries = sample_geometries(survey)
        if not self.geometries:
            raise KrigStrainError(
                "The points are too few and too far apart on the globe to fit a model to. "
                "Give a MODEL file, or work on one region at a time."
            )
        self.is_uneven = self._is_uneven(progress)
        if self.is_uneven:
            self._keep_it_plain()
            settings = self.settings
        fitters = self._fitters(self.order, progress)
        family = self.families[0]
        if settings.family != "auto" and not len(
            fitters[0].freedom(family, settings.anisotropy_rule != "none")
        ):
            return Fit(self._model([fitter.start(family) for fitter in fitters]))
        exact = self._exact_fit(fitters[0])
        if exact:
            return exact
        self._require_enough_points()
        if survey.components == 2 and self._may_turn_axes():
            self.axes_azimuth = principal_axes(
                self.geometries, self.order, settings, progress.part(0, 0.15)
            )
            fitters = self._fitters(self.order, progress)
        rankings = self._rank(fitters, progress.part(0.15, 0.5))
        if self.chooses_order:
            fitters_at = partial(self._fitters, progress=progress)
            best = [ranked[0] for ranked in rankings]
            self.order = trend_order.order_by_validation(
                survey, fitters_at, best, progress.part(0.5, 0.6)
            )
            if self.order:
                fitters = fitters_at(self.order)
                rankings = self._rank(fitters, progress.part(0.6, 0.75))
        rankings = [self._finished(i, fitters[i], ranked) for i, ranked in enumerate(rankings)]
        model = self._model([ranked[0].covariance for ranked in rankings])
        model = self._enriched(model, list(zip(fitters, rankings)), progress.part(0.75, 1))
        findings = findings_about(model, [ranked[0] for ranked in rankings], survey, settings)
        return Fit(model, tuple(map(tuple, rankings)), findings)

    @property
    def _turn(self) -> float:
        return -math.radians(self.axes_azimuth)

    def _model(self, components: list[Covariance]) -> Model:
        settings = self.settings
        return Model(
            tuple(components),
            self.order,
            settings.transform,
            settings.mean,
            self.axes_azimuth,
            self.is_uneven,
        )

    def _fitters(self, order: int, progress: Progress) -> list[Fitter]:
        samples = component_samples(self.geometries, order, self._turn, self.settings.mean)
        return [Fitter(component, self.settings, progress) for component in samples]

    def _is_uneven(self, progress: Progress) -> bool:
        """Whether a survey that patches will solve needs a variance for each of them."""
        if not self.has_patches or self.settings.holds_a_number:
            return False
        return self.survey.is_wide or any(
            variance_is_uneven(fitter.samples, fitter.isotropic("matern32").covariance)
            for fitter in self._fitters(self.order, progress)
        )

    def _keep_it_plain(self) -> None:
        """Samples of an uneven survey speak for their own regions alone: one's ellipse would
        streak all the others, and its scatter swell their sigmas. The patches fit the rest."""
        settings = self.settings
        self.chooses_order = False
        if settings.family == "auto":
            self.families = ("matern32",) if self.needs_gradient else ("exponential", "matern32")
        self.settings = replace(
            settings,
            anisotropy="none" if settings.anisotropy == "auto" else settings.anisotropy,
            sigma_factor=1.0 if settings.sigma_factor is None else settings.sigma_factor,
        )

    def _may_turn_axes(self) -> bool:
        settings = self.settings
        return (
            settings.anisotropy_rule != "none"
            and not settings.holds_a_number
            and not self.survey.is_wide
        )

    def _enriched(
        self, plain: Model, ranked: list[tuple[Fitter, list[Candidate]]], progress: Progress
    ) -> Model:
        """The joint model, or else the average, where the settings ask and hold nothing."""
        survey, settings = self.survey, self.settings
        is_automatic = settings.family == settings.anisotropy == "auto" and settings.fit == "reml"
        if not is_automatic or settings.holds_a_number:
            return plain
        if settings.joint and joint.suits(survey, plain):
            model = joint.joint_model(self.geometries, plain, settings, progress.part(0, 0.7))
            if model:
                return model
        # A large survey has patches to follow its changes, and four structures would be slow.
        is_whole = self.geometries[0].survey is survey
        if not (settings.averaged and is_whole and len(survey) >= averaging.LEAST_POINTS):
            return plain
        hedged = parallel.each(
            lambda pair: averaging.averaged(*pair), ranked, progress.part(0.7, 1)
        )
        return replace(plain, components=tuple(hedged))

    def _require_enough_points(self) -> None:
        if trend_order.spare_points(self.survey, self.order, self.settings.mean) < 2:
            raise KrigStrainError(
                f"{len(self.survey)} distinct point(s) are too few to fit a covariance model "
                "beside this trend. Add points, or give the whole model: MODEL_TYPE, NUGGET, "
                "SILL and RANGE."
            )

    def _exact_fit(self, fitter: Fitter) -> Fit | None:
        survey, settings = self.survey, self.settings
        orders = trend_order.AUTOMATIC_ORDERS if self.chooses_order else (self.order,)
        order = trend_order.exact_order(survey, orders, settings.mean)
        if order is None or settings.sill is not None:
            return None
        self.order, self.is_uneven = order, False
        start = fitter.start("matern32" if settings.family == "auto" else settings.family)
        # Not 0, which would leave nothing to factorise.
        sill = (1e-10 * (float(np.abs(survey.values).max()) or 1.0)) ** 2
        flat = replace(
            start,
            structures=(replace(start.main, sill=sill),),
            nugget=settings.nugget or 0.0,
            fault_strength=start.fault_strength and (settings.fault_strength or 0.0),
        )
        return Fit(self._model([flat] * survey.components), (), (exactness(survey, order),))

    def _rank(self, fitters: list[Fitter], progress: Progress) -> list[list[Candidate]]:
        rankings = []
        for index, fitter in enumerate(fitters):
            ranked = ranking.rank(fitter, self.families, progress.share(index, len(fitters)))
            rankings.append(
                ranked if self.needs_gradient else ranking.with_pure_nugget(fitter, ranked)
            )
        return rankings

    def _finished(self, component: int, fitter: Fitter, ranked: list[Candidate]) -> list[Candidate]:
        if self.settings.fit == "reml":
            best, *rest = ranking.checked_by_validation(fitter, ranked)
            return [ranking.polished(fitter, best), *rest]
        # Bins are too correlated to test an ellipse, so the likelihood decides on it.
        rule = self.settings.anisotropy_rule
        anisotropic = rule == "geometric" or (
            rule == "auto" and ranking.supports_anisotropy(ranked)
        )
        bins = BinFitter(fitter, self.survey, component, self.order, self._turn, anisotropic)
        return sorted(map(bins.fit, self.families), key=lambda candidate: candidate.misfit or 0.0)
