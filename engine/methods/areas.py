"""Means over areas that are larger than one neighbourhood or patch."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..core.field import VALUES_AND_ERRORS, Estimate, Field, Request, Targets
from ..runtime.progress import SILENT, Progress
from ..solvers.dense import DenseField
from .decomposition import exact_solver
from .interpolation import Interpolation
from .kriging import Kriging


def for_large_areas(fitted: Interpolation[Any]) -> Field:
    is_local = isinstance(fitted.method, Kriging) and not isinstance(
        fitted.transformed_field, DenseField
    )
    return _NodeByNode(fitted) if is_local else fitted.field


@dataclass(frozen=True)
class _NodeByNode:
    """The mean is that of each node's own estimate. The points round the area's middle give an
    error that is right for a small area, and the exact solver one that is right for a large
    area; each is too big for the other, so the smaller is taken."""

    fitted: Interpolation[Kriging]
    has_errors: bool = True

    @cached_property
    def _exact(self) -> Field:
        return self.fitted.in_data_units(exact_solver(self.fitted, SILENT))

    def predict(
        self, targets: Targets, request: Request = VALUES_AND_ERRORS, progress: Progress = SILENT
    ) -> Estimate:
        field = self.fitted.field
        estimate = field.predict(targets, request, progress)
        if targets.nodes is None:
            return estimate
        if request.errors and not self.fitted.survey.is_wide:
            exact = self._exact.predict(targets, request, progress)
            better = np.flatnonzero(~(estimate.std_error[:, 0] <= exact.std_error[:, 0]))
            estimate.put(better, exact.take(better))
        each = field.predict(targets.at_nodes(), replace(request, errors=False), progress)
        mean = targets.over_nodes(each.mean)
        estimate.put(np.isnan(mean[:, 0]), Estimate.unknown(1, mean.shape[1], True))
        return replace(estimate, mean=mean)

    def leave_one_out(self, progress: Progress = SILENT) -> Estimate:
        return self.fitted.field.leave_one_out(progress)
