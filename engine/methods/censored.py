"""The field of a survey with bounds: a kriging of its pseudo-observations."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any, Callable

import numpy as np

from ..core.field import VALUES_AND_ERRORS, Estimate, Field, Request, Targets
from ..core.survey import Survey
from ..covariance.model import Model
from ..fitting.partitions import interleaved_groups
from ..runtime.progress import SILENT, Progress
from ..solvers.propagation import pseudo_observations
from .interpolation import Interpolation

# Up to each number of points, the groups that validation settles the bounds without.
_GROUPS = ((300, 10), (2_500, 4), (math.inf, 2))


@dataclass(frozen=True)
class CensoredField:
    survey: Survey  # merged and transformed, with its bounds
    model: Model
    observed: Survey  # with pseudo-observations in their place
    gaussian: Field  # of `observed`
    # Of the flagged points of a survey without bounds, each from the others.
    left_out: Callable[[Survey, np.ndarray, Progress], Estimate]
    has_errors: bool = True

    def predict(
        self, targets: Targets, request: Request = VALUES_AND_ERRORS, progress: Progress = SILENT
    ) -> Estimate:
        return self.gaussian.predict(targets, request, progress)

    def leave_one_out(self, progress: Progress = SILENT) -> Estimate:
        """A point shapes its neighbours' pseudo-observations, and would so reach its own estimate.
        It is therefore estimated from ones that were settled without its group."""
        survey = self.survey
        count = min(len(survey), next(n for most, n in _GROUPS if len(survey) <= most))
        groups = interleaved_groups(survey, count)
        result = Estimate.unknown(len(survey), 1, True)
        for group in np.unique(groups):
            held, part = groups == group, progress.share(group, count).without_log()
            observed = pseudo_observations(survey, self.model, part.part(0, 0.6), held)
            result.put(held, self.left_out(observed, held, part.part(0.6, 1)))
        return result


def without_bounds(fitted: Interpolation[Any]) -> Interpolation[Any]:
    """The same map from plain observations, for work that solves its system again."""
    field, merged = fitted.transformed_field, fitted.merged
    if not merged.original.has_bounds:
        return fitted
    if isinstance(field, CensoredField):
        fitted = replace(fitted, transformed_field=field.gaussian)
        merged = replace(merged, survey=field.observed)
    is_bound, places = merged.original.is_censored, merged.survey.take(merged.groups)
    original = replace(
        merged.original,
        values=np.where(is_bound[:, None], places.values, merged.original.values),
        noise=np.where(is_bound[:, None, None], places.noise, merged.original.noise),
        censored=None,
    )
    return replace(fitted, merged=replace(merged, original=original))
