"""From a survey to a model: the axes, the family, the anisotropy and the trend."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from .. import parallel
from ..covariance.model import Covariance, Model
from ..empirical import Lags, empirical_variogram
from ..errors import KrigStrainError
from ..progress import SILENT, Progress
from ..survey import Survey
from ..trend import Trend, monomials, trend_residuals
from . import averaging, binned, ranking
from .adjusting import variance_is_uneven
from .axes import principal_axes
from .blocks import Geometry, component_blocks, sample_geometries
from .candidates import Candidate, Fitter
from .findings import findings_about
from .reml import BlockLikelihood
from .settings import ModelSettings

_HIGHEST_AUTOMATIC_ORDER = 2
# Polynomials run away outside the data, so a higher order must win clearly: by this share
# of the leave-one-out mean square, and by this many standard errors.
_ORDER_GAIN, _ORDER_SIGNIFICANCE = 0.04, 2.0
_MOST_POINTS_FOR_BINS = 10_000


@dataclass(frozen=True)
class Fit:
    model: Model
    # For each component its candidates, the chosen one first. Empty if nothing was fitted.
    rankings: tuple[tuple[Candidate, ...], ...] = ()
    findings: tuple[str, ...] = ()

    @property
    def plain_components(self) -> tuple[Covariance, ...]:
        """The model's components, but the best single candidate in place of an average."""
        return tuple(ranked[0].covariance for ranked in self.rankings) or self.model.components


def fit_model(
    survey: Survey,
    settings: ModelSettings,
    needs_gradient: bool = False,
    progress: Progress = SILENT,
    has_patches: bool = False,
) -> Fit:
    """`survey` is merged and transformed. With `needs_gradient`, `auto` tries smooth families."""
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
        exact = self._exact_fit(progress)
        if exact:
            return exact
        self._require_enough_points()
        if survey.components == 2 and self._may_turn_axes():
            self.axes_azimuth = principal_axes(
                self.geometries, self.order, settings, progress.part(0, 0.2)
            )
            fitters = self._fitters(self.order, progress)
        rankings = self._rank(fitters, progress.part(0.2, 0.6))
        if self.chooses_order and self._raise_order(rankings, progress.part(0.6, 0.7)):
            fitters = self._fitters(self.order, progress)
            rankings = self._rank(fitters, progress.part(0.7, 0.85))
        if settings.fit == "reml":
            rankings = [ranking.checked_by_validation(*pair) for pair in zip(fitters, rankings)]
            rankings = [
                [ranking.polished(fitter, best), *rest]
                for fitter, (best, *rest) in zip(fitters, rankings)
            ]
        else:
            rankings = [self._fit_bins(i, fitters[i], r, progress) for i, r in enumerate(rankings)]
        model = self._model([ranked[0].covariance for ranked in rankings])
        findings = findings_about(model, [ranked[0] for ranked in rankings], survey, settings)
        if self._may_average():
            pairs = list(zip(fitters, rankings))
            hedged = parallel.each(
                lambda pair: averaging.averaged(*pair), pairs, progress.part(0.85, 1)
            )
            model = replace(model, components=tuple(hedged))
        return Fit(model, tuple(map(tuple, rankings)), findings)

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
        turn = -math.radians(self.axes_azimuth)
        blocks = component_blocks(self.geometries, order, turn, self.settings.mean)
        return [Fitter(component, self.settings, progress) for component in blocks]

    def _is_uneven(self, progress: Progress) -> bool:
        """Whether a survey that patches will solve needs a variance for each of them."""
        if not self.has_patches or self.settings.holds_a_number:
            return False
        return self.survey.is_wide or any(
            variance_is_uneven(fitter.blocks, fitter.isotropic("matern32").covariance)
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

    def _may_average(self) -> bool:
        settings = self.settings
        is_automatic = (settings.family, settings.anisotropy, settings.fit) == (
            "auto",
            "auto",
            "reml",
        )
        # A large survey has patches to follow its changes, and three structures would be slow.
        is_whole = (
            self.geometries[0].survey is self.survey and len(self.survey) >= averaging.LEAST_POINTS
        )
        return settings.averaged and is_automatic and is_whole and not settings.holds_a_number

    def _spare_points(self, order: int) -> int:
        columns = len(monomials(order)) + self.survey.drifts.shape[1]
        return len(self.survey) - (columns if self.settings.mean is None else 0)

    def _require_enough_points(self) -> None:
        if self._spare_points(self.order) < 2:
            raise KrigStrainError(
                f"{len(self.survey)} distinct point(s) are too few to fit a covariance model "
                "beside this trend. Add points, or give the whole model: MODEL_TYPE, NUGGET, "
                "SILL and RANGE."
            )

    def _exact_fit(self, progress: Progress) -> Fit | None:
        """The model for data that a trend passes through exactly, which have no likelihood."""
        survey, settings = self.survey, self.settings
        if settings.sill is not None or len(survey) < 3:
            return None
        size = float(np.abs(survey.values).max()) or 1.0
        orders = range(_HIGHEST_AUTOMATIC_ORDER + 1) if self.chooses_order else [self.order]
        for order in orders:
            # Three stations do define a strain; three values on a plane prove nothing.
            if self._spare_points(order) < (0 if (survey.components, order) == (2, 1) else 2):
                return None
            rest = survey.values - settings.mean if settings.mean is not None else None
            rest = trend_residuals(survey, order) if rest is None else rest
            if np.abs(rest).max() <= 1e-11 * size and self._supports(order):
                self.order = order
                family = "matern32" if settings.family == "auto" else settings.family
                start = self._fitters(order, progress)[0].start(family)
                flat = replace(
                    start,
                    structures=(replace(start.main, sill=(1e-10 * size) ** 2),),
                    nugget=settings.nugget or 0.0,
                    fault_strength=start.fault_strength and (settings.fault_strength or 0.0),
                )
                return Fit(self._model([flat] * survey.components), (), (self._exactness(),))
        return None

    def _exactness(self) -> str:
        if self.survey.components == 2:
            shape = ("a rigid rotation", "a uniform strain", "a polynomial")[min(self.order, 2)]
        else:
            shape = "the trend" if self.order or self.survey.drifts.size else "a constant"
        return (
            f"The data are exactly {shape}, so there is no variation to model. The map is "
            f"{shape} too, and its errors come from the points' sigmas alone, if they have any."
        )

    def _supports(self, order: int) -> bool:
        return Trend.over(self.survey, order).is_supported_by(self.survey)

    def _rank(self, fitters: list[Fitter], progress: Progress) -> list[list[Candidate]]:
        rankings = []
        for index, fitter in enumerate(fitters):
            ranked = ranking.rank(fitter, self.families, progress.share(index, len(fitters)))
            rankings.append(
                ranked if self.needs_gradient else ranking.with_pure_nugget(fitter, ranked)
            )
        return rankings

    def _raise_order(self, rankings: list[list[Candidate]], progress: Progress) -> bool:
        """Likelihoods of different trends cannot be compared, so leave-one-out decides."""

        def squares(order: int) -> np.ndarray:
            total = np.zeros(())
            for fitter, (best, *_) in zip(self._fitters(order, progress), rankings):
                covariance = (
                    fitter.refit(best.covariance, best.freedom) if order else best
                ).covariance
                left_out = [
                    BlockLikelihood(b, covariance).leave_one_out()[0] for b in fitter.blocks
                ]
                total = total + np.concatenate(left_out) ** 2 * fitter.trusted
            return total

        orders = [
            order
            for order in range(_HIGHEST_AUTOMATIC_ORDER + 1)
            if order == 0
            or (len(self.survey) >= 3 * len(monomials(order)) and self._supports(order))
        ]
        scores = list(parallel.each(squares, orders, progress))
        best = scores[0]
        for order, score in zip(orders[1:], scores[1:]):
            gain = best - score
            chance = _ORDER_SIGNIFICANCE * gain.std() / math.sqrt(len(gain))
            if gain.mean() > _ORDER_GAIN * best.mean() and (
                gain.mean() > chance or score.mean() < best.mean() / 2
            ):
                self.order, best = order, score
        return self.order > 0

    def _fit_bins(
        self, component: int, fitter: Fitter, by_likelihood: list[Candidate], progress: Progress
    ) -> list[Candidate]:
        survey, settings = self.survey, self.settings
        # Bins are too correlated to test an ellipse, so the likelihood decides on it.
        rule = settings.anisotropy_rule
        anisotropic = rule == "geometric" or (
            rule == "auto" and ranking.supports_anisotropy(by_likelihood)
        )
        turn = -math.radians(self.axes_azimuth)
        residuals = trend_residuals(survey, self.order, turn)[:, component]
        variogram = empirical_variogram(
            survey,
            residuals if settings.mean is None else survey.values[:, 0] - settings.mean,
            Lags.for_survey(survey, settings.lag_size, settings.lag_count),
            directions=binned.DIRECTIONS if anisotropic else 1,
            estimator=settings.estimator,
            most_points=_MOST_POINTS_FOR_BINS,
            progress=progress.without_bar(),
        )
        noise = float(survey.along_axes(turn)[1][:, component, component].mean())
        bin_fitter = binned.BinFitter(fitter, variogram, noise)
        fits = [bin_fitter.fit(family, anisotropic) for family in self.families]
        return sorted(fits, key=lambda candidate: candidate.misfit or 0.0)
