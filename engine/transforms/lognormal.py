"""The log transform, and the way back to the data's units without bias."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..core.field import VALUES_AND_ERRORS, Estimate, Field, Request, Targets
from ..core.survey import Survey
from ..runtime.errors import KrigStrainError
from ..runtime.progress import SILENT, Progress


def transformed(survey: Survey, transform: str) -> Survey:
    if transform == "none":
        return survey
    if survey.components > 1:
        raise KrigStrainError("Velocities have signs, so they cannot take a log transform.")
    unusable = int((survey.values <= 0).sum())
    if unusable:
        raise KrigStrainError(
            f"The log transform needs values above 0, but {unusable} of {len(survey)} are 0 or "
            "negative. Set TRANSFORM to 'none', or replace them (half the detection limit is "
            "usual for zeros)."
        )
    relative = np.log1p(survey.noise / survey.values[:, :, None] ** 2)
    return replace(survey, values=np.log(survey.values), noise=relative)


def back_transformed(estimate: Estimate, filtered: float = 0.0) -> Estimate:
    """exp(ŷ + σ²/2 + μ), whose expectation is that of the true value (Journel 1980).

    A field without errors gives exp(ŷ), the median. A gradient is scaled by the value.
    `filtered` is the variance of a nugget that was filtered out, which still raises the mean.
    """
    variance = 0.0 if estimate.covariance is None else estimate.covariance[:, 0, 0]
    lagrange = 0.0 if estimate.lagrange is None else estimate.lagrange
    with np.errstate(over="ignore", invalid="ignore"):
        expected = np.exp(estimate.mean[:, 0] + (variance + filtered) / 2)
        value = expected * np.exp(lagrange)
        value = np.where(value < 1e100, value, np.nan)
        mean = estimate.mean * value[:, None]
        mean[:, 0] = value
        if estimate.covariance is None:
            return Estimate(mean)
        jacobian = np.eye(mean.shape[1]) * value[:, None, None]
        jacobian[:, :, 0] = mean
        covariance = jacobian @ estimate.covariance @ jacobian.transpose(0, 2, 1)
        covariance[:, 0, 0] = expected**2 * np.expm1(variance) + (expected - value) ** 2
    return Estimate(mean, np.where(np.isfinite(covariance), covariance, np.nan))


@dataclass(frozen=True)
class LognormalField:
    logarithm: Field
    filtered: float = 0.0

    @property
    def has_errors(self) -> bool:
        return self.logarithm.has_errors

    def predict(
        self, targets: Targets, request: Request = VALUES_AND_ERRORS, progress: Progress = SILENT
    ) -> Estimate:
        request = replace(request, errors=True)
        if targets.nodes is None:
            return back_transformed(
                self.logarithm.predict(targets, request, progress), self.filtered
            )
        # The mean of the values is not the exponential of the mean of their logarithms.
        mean = targets.over_nodes(
            self.predict(targets.at_nodes(), request, progress.part(0, 0.7)).mean
        )
        block = self.logarithm.predict(targets, request, progress.part(0.7, 1))
        if block.covariance is None:
            return Estimate(mean)
        return Estimate(mean, mean[:, :, None] ** 2 * np.expm1(np.minimum(block.covariance, 200)))

    def leave_one_out(self, progress: Progress = SILENT) -> Estimate:
        return back_transformed(self.logarithm.leave_one_out(progress))
