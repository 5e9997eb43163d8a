"""Cross-validation of any method, with the run's own neighbourhood, faults and drifts."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..core.classes import class_columns
from ..core.field import Estimate, Targets
from ..fitting.partitions import MOST_POINTS, interleaved_groups
from ..methods.interpolation import AnyMethod, Interpolation, Method
from ..methods.kriging import Kriging
from ..numerics import parallel
from ..runtime import phrases
from ..runtime.errors import Cancelled, KrigStrainError
from ..runtime.progress import SILENT, Progress
from ..runtime.reuse import reusable
from .folds import ValidationPlan, assign_folds
from .held_out import in_data_units
from .scores import Scores, pooled_r2

MOST_REFITS = 500
# Up to each number of points, the groups that the local scales are fitted again without. Fewer
# groups cost less, and make the scores too cautious: two of them by about 3 %.
_GROUPS = ((300, 6), (1_250, 3), (math.inf, 2))
# So few of this many points guide the local scales that they flatter the scores no more.
_UNFLATTERED = 5 * MOST_POINTS


@dataclass(frozen=True)
class Validation:
    """One row for each input point and one column for each component, in the data's units."""

    plan: ValidationPlan
    folds: np.ndarray  # from 1; 0 for a point that was never held out
    observed: np.ndarray
    estimate: np.ndarray
    std_error: np.ndarray  # of the residual: with the nugget and the point's own sigma
    unscored: np.ndarray | bool = False  # flags the values whose sigmas say that they are unknown
    is_adapted: bool = False  # whether local scales were fitted again without the held-out points
    map_rmse: tuple[float, ...] = ()  # for each component, once `map_rmse` has been asked
    gaussian_z: np.ndarray | None = None  # the z-scores of the transformed values
    is_bound: np.ndarray | bool = False  # flags the values that are limits: they have no residual
    misfit_rmse: tuple[float, ...] = ()  # for each component, once `misfit_rmse` has been asked

    @property
    def residual(self) -> np.ndarray:
        return np.where(self.is_bound, np.nan, self.observed - self.estimate)

    @property
    def z_score(self) -> np.ndarray:
        if self.gaussian_z is not None:
            return self.gaussian_z
        return self.residual / np.where(self.std_error > 0, self.std_error, np.nan)

    @cached_property
    def scores(self) -> tuple[Scores, ...]:
        return self.scores_among(self.folds > 0)

    def scores_among(self, points: np.ndarray) -> tuple[Scores, ...]:
        estimate = self._scored_estimate
        columns = (v[points].T for v in (self.observed, estimate, self.std_error, self.z_score))
        return tuple(Scores.of(*component) for component in zip(*columns))

    def pooled_r2(self, points: np.ndarray | None = None) -> float:
        """R² over all components, among the flagged points or else all that were held out."""
        points = self.folds > 0 if points is None else points
        return pooled_r2(self.observed[points], self._scored_estimate[points])

    @property
    def _scored_estimate(self) -> np.ndarray:
        return np.where(self.unscored | self.is_bound, np.nan, self.estimate)


@reusable
def cross_validate(
    interpolation: Interpolation[AnyMethod],
    plan: ValidationPlan = ValidationPlan(),
    progress: Progress = SILENT,
) -> Validation:
    """Estimates held-out points from the others. Points at one place are held out together.

    Args:
        interpolation: The result of `fit`.
        plan: How points are held out.
        progress: Shows the progress, takes the log's lines, and can cancel.

    Returns:
        Each input point's estimate and error in the data's units, and their `scores`.
    """
    plan, model = plan.settled_for(interpolation.merged.survey), interpolation.model
    local = interpolation.method if isinstance(interpolation.method, Kriging) else None
    if not (local and model and model.local):
        return _validated(interpolation, plan, None, progress)
    if plan.scheme == "none" or getattr(interpolation.asked, "model", None) is None:
        return _validated(interpolation, plan, local, progress)
    # Stored scales flatter the values that they were fitted to, and refitting hides that they do
    # not suit other values. So the worse of the two scores counts.
    refitted = _validated(interpolation, plan, local, progress.part(0, 0.8))
    stored = _validated(interpolation, plan, None, progress.part(0.8, 1).without_log())
    if _surprise(stored) <= _surprise(refitted):
        return refitted
    progress.note(
        "The stored local scales suit these points less well than refitted ones, so the scores "
        "are those of the model as it is stored."
    )
    return stored


def require_few_refits(count: int) -> None:
    if count > MOST_REFITS:
        raise KrigStrainError(
            f"REFIT would fit {count:,} models; the limit is {MOST_REFITS}. "
            "Set VALIDATION to 'kfold' or 'blocks', with few FOLDS."
        )


def _surprise(validation: Validation) -> float:
    """The mean deviance of the held-out values."""
    with np.errstate(divide="ignore", invalid="ignore"):
        variance = validation.std_error**2
        each = validation.residual**2 / variance + np.log(variance)
    known = np.isfinite(each) & ~np.asarray(validation.unscored)
    return float(each[known].sum() / max(known.sum(), 1))


def _validated(
    interpolation: Interpolation[AnyMethod],
    plan: ValidationPlan,
    local: Kriging | None,
    progress: Progress,
) -> Validation:
    """`local` is the method, if its local scales are to be refitted without the held-out points."""
    merged = interpolation.merged
    places, components = merged.survey, merged.survey.components
    noise = interpolation.method.measurement_variances(merged.original)
    if plan.scheme == "none" or len(places) < 2:
        folds = np.zeros(len(places), dtype=int)
        estimate = Estimate.unknown(len(places), components, True)
    else:
        folds = assign_folds(places, plan, merged.groups)
        if plan.scheme == "loo" and not plan.refit:
            estimate = _left_out(interpolation, local, noise, progress)
        else:
            estimate = _by_folds(interpolation, local, folds, plan.refit, noise, progress)
    folds, estimate = folds[merged.groups], estimate.take(merged.groups)
    mean, std_error, z = in_data_units(interpolation, estimate, noise)
    missed = int(((folds > 0) & np.isnan(mean[:, 0])).sum())
    if missed:
        lone = (
            ", or no other point of their class" if class_columns(places.drift_names).any() else ""
        )
        progress.warn(
            f"{phrases.counted(missed, 'held-out point')} had too few neighbours to be estimated"
            f"{lone}, and the scores leave them out."
        )
    given = interpolation.survey
    is_adapted = local is not None and (plan.scheme != "loo" or len(places) <= _UNFLATTERED)
    is_plain = interpolation.transform.is_identity and not interpolation.back.is_bounded
    is_bound = given.has_bounds and given.is_censored[:, None]
    return Validation(
        plan,
        folds,
        given.values,
        mean,
        std_error,
        given.is_uninformative,
        is_adapted,
        gaussian_z=None if is_plain else np.where(is_bound, np.nan, z),
        is_bound=is_bound,
    )


def _left_out(
    interpolation: Interpolation[Any], method: Kriging | None, noise: np.ndarray, progress: Progress
) -> Estimate:
    """Local scales would flatter the points that they were fitted to. So each point is estimated
    from all the others, under scales fitted without its group. `noise` is rescaled in place."""
    merged = interpolation.merged
    places = merged.survey
    if method is None or len(places) > _UNFLATTERED:
        return interpolation.transformed_field.leave_one_out(progress)
    count = next(groups for most, groups in _GROUPS if len(places) <= most)
    groups = interleaved_groups(places, count)
    progress.note(
        f"For validation, the model's local variances are fitted again without each of {count} "
        "groups of points, so that no point helps to predict itself."
    )

    def of_group(group: int) -> Estimate:
        held, part = groups == group, progress.only_cancel()
        adapted = method.adapted_to(places.take(~held), part)
        scored = held[merged.groups]
        noise[scored] = adapted.measurement_variances(merged.original.take(scored))
        return adapted.leave_one_out(places, held, part)

    result = Estimate.unknown(len(places), places.components, True)
    parts = parallel.each(of_group, range(count), progress)
    for group, part in enumerate(parts):
        result.put(groups == group, part)
    return result


def _by_folds(
    interpolation: Interpolation[AnyMethod],
    local: Kriging | None,
    folds: np.ndarray,
    refit: bool,
    noise: np.ndarray,
    progress: Progress,
) -> Estimate:
    """Where a fold has a fit of its own, its share of `noise` is rescaled in place."""
    merged, count = interpolation.merged, int(folds.max())
    if refit:
        require_few_refits(count)
    places = merged.survey
    result = Estimate.unknown(len(places), places.components, True)
    for fold in range(1, count + 1):
        held, part = folds == fold, progress.share(fold - 1, count).without_log()
        training = places.take(~held)
        method: Method = interpolation.method
        try:
            if refit:
                method = interpolation.asked.tuned(training, part.part(0, 0.7))
            # A stored model is not refitted, but its local scales must be.
            if local and method.model_in_use == local.model_in_use:
                method = local.adapted_to(training, part.part(0, 0.7))
            if method is not interpolation.method:
                scored = held[merged.groups]
                noise[scored] = method.measurement_variances(merged.original.take(scored))
            field = method.for_observations().solve(training, part.part(0.7, 0.8))
        except Cancelled:
            raise
        except KrigStrainError as error:
            progress.warn(f"Fold {fold} could not be validated. {error}")
            continue
        targets = Targets(places.coordinates[held], places.drifts[held])
        result.put(held, field.predict(targets, progress=part.part(0.8, 1)))
    return result if interpolation.field.has_errors else Estimate(result.mean)
