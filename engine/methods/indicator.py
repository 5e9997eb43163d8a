"""Indicator kriging: the probability of each class, or of exceeding each threshold."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Callable

import numpy as np

from ..core.field import VALUES, Estimate, Field, Targets, predict_where_possible
from ..core.merging import merge_coincident
from ..core.survey import Survey
from ..covariance.model import Model
from ..fitting.indicators import fit_indicator_model, is_rare
from ..fitting.samples import sample_geometries
from ..fitting.selection import Fit
from ..fitting.settings import ModelSettings
from ..runtime import phrases
from ..runtime.errors import KrigStrainError
from ..runtime.progress import SILENT, Progress
from ..runtime.reuse import reusable
from ..solvers.neighbours import Search
from .kriging import Kriging

MOST_CLASSES = 30
LEAST_PLACES = 5
# An indicator steps at the edge of its class, so its variogram rises straight from the origin.
_ROUGH_FAMILY = "exponential"


@dataclass(frozen=True)
class IndicatorFit:
    """The result of `fit_indicators`.

    Args:
        survey: As it was given.
        codes: The value that stands for each class, rising. With thresholds, 1 is the class up to
            the first threshold, 2 the next, and so on.
        thresholds: Rising, in the units of the values. Empty for classes.
        classes: (points,): the place of each point's class in `codes`.
        places: The survey with one point at each place.
        groups: (points,): each point's row in `places`.
        indicators: (places, indicators): the share of a place's points that are in each class, or
            above each threshold.
        settings: What was held fixed in the models.
        search: Which points each estimate uses.
        models: One for each indicator.
        is_shared: For each indicator, whether its model was fitted to all of them together.
    """

    survey: Survey
    codes: tuple[float, ...]
    thresholds: tuple[float, ...]
    classes: np.ndarray
    places: Survey
    groups: np.ndarray
    indicators: np.ndarray
    settings: ModelSettings
    search: Search
    models: tuple[Model, ...] = ()
    is_shared: tuple[bool, ...] = ()

    def probabilities(self, targets: Targets, progress: Progress = SILENT) -> np.ndarray:
        """(targets, classes). Each row adds up to 1, or is NaN where nothing can be estimated.

        A target with nodes gets their mean: the share of its area to expect in each class.
        """
        nodes = targets.at_nodes()
        kriged = self._kriged(
            lambda field, part: predict_where_possible(field, nodes, VALUES, part), progress
        )
        return targets.over_nodes(self.corrected(kriged))

    def leave_one_out(self, progress: Progress = SILENT) -> np.ndarray:
        """(places, classes): the probabilities at each place, from the others."""
        return self.corrected(self._kriged(lambda field, part: field.leave_one_out(part), progress))

    def corrected(self, kriged: np.ndarray) -> np.ndarray:
        """The classes' probabilities, from kriged indicators that may break the rules of those."""
        clipped = kriged.clip(0, 1)
        if not self.thresholds:
            total = clipped.sum(axis=1, keepdims=True)
            clipped = np.where(total == 0, self.indicators.mean(axis=0), clipped)
            return clipped / clipped.sum(axis=1, keepdims=True)
        upwards = np.minimum.accumulate(clipped, axis=1)
        downwards = np.maximum.accumulate(clipped[:, ::-1], axis=1)[:, ::-1]
        return np.diff(1 - (upwards + downwards) / 2, axis=1, prepend=0, append=1)

    def of_places(self, index: np.ndarray) -> IndicatorFit:
        """To predict from some of the places alone, with the same models."""
        return replace(self, places=self.places.take(index), indicators=self.indicators[index])

    def indicator_survey(self, index: int) -> Survey:
        return replace(self.places, values=self.indicators[:, [index]])

    def refitted(self, progress: Progress = SILENT) -> IndicatorFit:
        """With the models fitted to its places."""
        surveys = [self.indicator_survey(index) for index in range(self.indicators.shape[1])]
        settings = replace(self.settings, trend_order=self.settings.trend_order or 0)
        if len(self.places) < LEAST_PLACES or not sample_geometries(self.places):
            raise KrigStrainError(
                f"Indicator kriging needs at least {LEAST_PLACES} distinct points in one region "
                f"of the globe. Add points to these {len(self.places):,}."
            )
        if not np.ptp(self.indicators, axis=0).any():
            raise KrigStrainError("Every place holds the same classes, so there is nothing to map.")
        if settings.family == "auto":
            settings = replace(settings, family=_ROUGH_FAMILY)
        is_shared = [not settings.is_whole and is_rare(survey) for survey in surveys]
        start = 0.5 * any(is_shared)
        shared = fit_indicator_model(surveys, settings, progress.part(0, start)) if start else None
        models = []
        for index, survey in enumerate(surveys):
            part = progress.part(start, 1).share(index, len(surveys))
            model = shared if is_shared[index] else None
            if not (model or settings.is_whole):
                model = fit_indicator_model([survey], settings, part)
            method = Kriging(settings, model, self.search)
            models.append(method.tuned(survey, part.without_bar()).model_in_use)
        return replace(self, models=tuple(models), is_shared=tuple(is_shared))

    def _kriged(self, ask: Callable[[Field, Progress], Estimate], progress: Progress) -> np.ndarray:
        """Each indicator is solved when it is needed, so that memory holds one at a time."""
        columns = []
        for index, model in enumerate(self.models):
            part, survey = progress.share(index, len(self.models)), self.indicator_survey(index)
            field = Kriging(search=self.search, fit=Fit(model)).solve(survey, part.part(0, 0.2))
            columns.append(ask(field, part.part(0.2, 1)).mean[:, 0])
        kriged = np.column_stack(columns)
        return np.where(np.isnan(kriged).any(axis=1, keepdims=True), np.nan, kriged)


@reusable
def fit_indicators(
    survey: Survey,
    thresholds: Sequence[float] = (),
    settings: ModelSettings = ModelSettings(),
    search: Search = Search(),
    progress: Progress = SILENT,
) -> IndicatorFit:
    """Fits a covariance to the indicator of each class, or of exceeding each threshold.

    Args:
        survey: Its values are the codes of up to 30 classes, or a quantity if there are
            thresholds. Its faults and drifts are used, and its sigmas are not.
        thresholds: In the units of the values. They part those into classes, and a value that
            equals a threshold belongs below it.
        settings: What is held fixed in every indicator's model. The family 'auto' is exponential.
        search: Which points each estimate uses.
        progress: Shows the progress, takes the log's lines, and can cancel.

    Returns:
        The result, whose `probabilities` gives those of the classes at any targets.
    """
    if survey.components != 1 or settings.transform != "none" or settings.mean is not None:
        raise KrigStrainError(
            "Indicator kriging takes one value at each point, and no transform or known mean."
        )
    limits = tuple(np.unique(np.asarray(thresholds, dtype=float)).tolist())
    codes, classes = _between(survey, limits) if limits else _by_code(survey)
    plain = replace(survey, noise=np.zeros(survey.noise.shape), censored=None)
    merged = merge_coincident(plain)
    shares = np.zeros((len(merged.survey), len(codes)))
    np.add.at(shares, (merged.groups, classes), 1)
    shares /= shares.sum(axis=1, keepdims=True)
    if merged.shares_place.any():
        progress.note(
            f"{int(merged.shares_place.sum()):,} points lie within {merged.tolerance:.2g} m of "
            "another, and were merged. At "
            f"{phrases.counted(int((shares.max(1) < 1).sum()), 'place')} "
            "they differ, and each class counts by its share of them."
        )
    indicators = exceedances(shares) if limits else shares
    return IndicatorFit(
        survey, codes, limits, classes, merged.survey, merged.groups, indicators, settings, search
    ).refitted(progress)


def exceedances(probabilities: np.ndarray) -> np.ndarray:
    """The probability of exceeding each threshold. It never rises from one to the next.

    Args:
        probabilities: (targets, classes): those of the classes that the thresholds part.

    Returns:
        (targets, thresholds).
    """
    return np.cumsum(probabilities[:, :0:-1], axis=1)[:, ::-1].clip(0, 1)


def require_few_classes(count: int) -> None:
    if count > MOST_CLASSES:
        raise KrigStrainError(
            f"There are {count:,} classes, and the limit is {MOST_CLASSES}. Join similar classes. "
            f"For a measured quantity, give up to {MOST_CLASSES - 1} THRESHOLDS."
        )


def _by_code(survey: Survey) -> tuple[tuple[float, ...], np.ndarray]:
    survey.require_no_bounds("a map of classes")
    codes, classes = np.unique(survey.values[:, 0], return_inverse=True)
    require_few_classes(len(codes))
    if len(codes) < 2:
        raise KrigStrainError("Every point is in the same class. Choose a FIELD with two or more.")
    return tuple(codes.tolist()), classes


def _between(survey: Survey, limits: tuple[float, ...]) -> tuple[tuple[float, ...], np.ndarray]:
    require_few_classes(len(limits) + 1)
    values, sides = survey.values[:, 0], survey.sides
    classes = np.searchsorted(limits, values)
    classes[sides > 0] = np.searchsorted(limits, values[sides > 0], "right")
    for side, last, extreme, word in (
        (-1, 0, np.max, "lowest"),
        (1, len(limits), np.min, "highest"),
    ):
        unknown = (sides == side) & (classes != last)
        if unknown.any():
            raise KrigStrainError(
                f"At {phrases.counted(int(unknown.sum()), 'point')} the value is only a limit, "
                f"which does not tell its class. Move the {word} of THRESHOLDS to "
                f"{extreme(values[unknown]):.10g}, or use krigstrain:kriging with a THRESHOLD."
            )
    for index, limit in enumerate(limits):
        if not classes.min() <= index < classes.max():
            raise KrigStrainError(
                f"All values lie on one side of the threshold {limit:.10g}, so they cannot show "
                f"where it is crossed. Give THRESHOLDS between {phrases.number(values.min())} and "
                f"{phrases.number(values.max())}, or use krigstrain:kriging with a THRESHOLD."
            )
    return tuple(np.arange(1.0, len(limits) + 2).tolist()), classes
