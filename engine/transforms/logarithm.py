"""The log transform, and the way back to the data's units without bias."""

from __future__ import annotations

import numpy as np

from ..core.field import Estimate
from ..runtime.errors import KrigStrainError
from .base import Transform

_LARGEST_EXPONENT = 200


class Logarithm(Transform):
    name, title, notation = "log", "natural logarithm of the values", "ln {}"

    @property
    def least(self) -> float:
        return 0.0

    def forward(self, values: np.ndarray) -> np.ndarray:
        unusable = int((values <= 0).sum())
        if unusable:
            takers = "'sqrt', " * bool(values.min() == 0) + "'boxcox' or 'normalscore'"
            raise KrigStrainError(
                f"The log transform needs values above 0, but {unusable} of {len(values)} are 0 "
                f"or negative. Clear any MODEL, and set TRANSFORM to {takers}, which take them."
            )
        return np.log(values)

    def back(self, values: np.ndarray) -> np.ndarray:
        return np.exp(np.minimum(values, _LARGEST_EXPONENT))

    def jacobian(self, values: np.ndarray) -> np.ndarray:
        return 1 / values

    def forward_variance(self, values: np.ndarray, variances: np.ndarray) -> np.ndarray:
        return np.log1p(variances / values**2)

    def back_variance(self, values: np.ndarray, variances: np.ndarray) -> np.ndarray:
        return values**2 * np.expm1(np.minimum(variances, _LARGEST_EXPONENT))

    def mean(self, estimate: Estimate) -> Estimate:
        """exp(ŷ + σ²/2 + μ), whose expectation is that of the true value (Journel 1980).

        A field without errors gives exp(ŷ), the median. A gradient is scaled by the value.
        A nugget that was filtered out still raises the mean.
        """
        variance = 0.0 if estimate.covariance is None else estimate.covariance[:, 0, 0]
        lagrange = 0.0 if estimate.lagrange is None else estimate.lagrange
        filtered = 0.0 if estimate.filtered is None else estimate.filtered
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
