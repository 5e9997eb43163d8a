"""From Gaussian estimates to the data's units: means, medians, quantiles and probabilities."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..core.field import VALUES_AND_ERRORS, Estimate, Field, Request, Targets
from ..runtime.dependencies import special
from ..runtime.errors import KrigStrainError
from ..runtime.progress import SILENT, Progress
from . import moments
from .base import Transform
from .logarithm import Logarithm

ESTIMATES = ("mean", "median")
_FARTHEST = 1e40


@dataclass(frozen=True)
class Estimator:
    """Which number stands for each place's distribution, and the limits of the quantity.

    Args:
        statistic: 'mean' or 'median'. They differ only under a transform.
        lower_bound: In the data's units. What would lie below it lies on it. None for no limit.
        upper_bound: Likewise above.
    """

    statistic: str = "mean"
    lower_bound: float | None = None
    upper_bound: float | None = None

    def __post_init__(self) -> None:
        if self.statistic not in ESTIMATES:
            raise KrigStrainError(f"ESTIMATE is {self.statistic!r}; use 'mean' or 'median'.")
        low, high = self.bounds
        if not low < high:
            raise KrigStrainError(
                f"LOWER_BOUND ({low:g}) is not below UPPER_BOUND ({high:g}). Swap or clear them."
            )

    @property
    def bounds(self) -> tuple[float, float]:
        return (
            -math.inf if self.lower_bound is None else self.lower_bound,
            math.inf if self.upper_bound is None else self.upper_bound,
        )


@dataclass(frozen=True)
class BackTransform:
    """Its methods take an estimate of the transformed values, and answer in the data's units."""

    transform: Transform
    estimator: Estimator = Estimator()

    @property
    def is_bounded(self) -> bool:
        """Whether the bounds cut anything off that the transform could give."""
        low, high = self.estimator.bounds
        return low > self.transform.least or high < math.inf

    def values(self, transformed: np.ndarray) -> np.ndarray:
        return np.clip(self.transform.back(transformed), *self.estimator.bounds)

    def estimate(self, gaussian: Estimate) -> Estimate:
        if self.transform.is_identity:
            return self._clipped(gaussian) if self.is_bounded else gaussian
        if self.estimator.statistic == "median":
            return moments.median_through(self.values, gaussian)
        return self.mean(gaussian)

    def mean(self, gaussian: Estimate) -> Estimate:
        if not self.is_bounded:
            return self.transform.mean(gaussian)
        result = moments.mean_through(self.values, gaussian)
        result.mean[:, 0] = result.mean[:, 0].clip(*self.estimator.bounds)  # against rounding
        return result

    def quantile(self, gaussian: Estimate, share: float) -> np.ndarray:
        """The value that the truth stays below with probability `share`."""
        return self.values(gaussian.mean[:, 0] + special.ndtri(share) * gaussian.std_error[:, 0])

    def exceedance(self, gaussian: Estimate, threshold: float) -> np.ndarray:
        """The probability that the truth is above the threshold, and not merely on it."""
        edge = self._last_within(threshold)
        # At a sample the error is 0, and rounding must not lift one that is on the threshold.
        rounding = 1e-9 * (abs(edge) + np.abs(gaussian.mean[:, 0])) + 1e-12 * (edge == 0)
        error = gaussian.std_error[:, 0]
        excess = gaussian.mean[:, 0] - edge - rounding
        return special.ndtr(excess / np.maximum(error, 1e-200))

    def field(self, gaussian: Field) -> Field:
        is_same = self.transform.is_identity and not self.is_bounded
        return gaussian if is_same else BackTransformedField(gaussian, self)

    def _clipped(self, gaussian: Estimate) -> Estimate:
        """Untransformed estimates have no bias, and integrating over a bound would give them one.
        So they are only moved onto it, and keep their errors."""
        mean = gaussian.mean.copy()
        mean[:, 0] = self.values(mean[:, 0])
        mean[(mean[:, 0] != gaussian.mean[:, 0]) & np.isfinite(mean[:, 0]), 1:] = 0
        return replace(gaussian, mean=mean)

    def _last_within(self, threshold: float) -> float:
        """The greatest transformed value that comes back no higher. Ties and bounds make the way
        back flat in places, so `forward` cannot tell."""
        low, high = -_FARTHEST, _FARTHEST
        for _ in range(300):
            middle = (low + high) / 2
            if self.values(np.array(middle)) <= threshold:
                low = middle
            else:
                high = middle
        return low


@dataclass(frozen=True)
class EquivalentGaussianField:
    """At a point, the transformed field itself. For an area, the Gaussian estimate whose way back
    has the area's mean, with the error of the transformed field's mean there.

    The mean of the values is not the back-transform of the mean of their transforms.
    """

    gaussian: Field
    back: BackTransform

    @property
    def has_errors(self) -> bool:
        return self.gaussian.has_errors

    def predict(
        self, targets: Targets, request: Request = VALUES_AND_ERRORS, progress: Progress = SILENT
    ) -> Estimate:
        if self.back.transform.is_identity:
            return self.gaussian.predict(targets, request, progress)
        request = replace(request, errors=True)
        if targets.nodes is None:
            return self.gaussian.predict(targets, request, progress)
        nodes = self.gaussian.predict(targets.at_nodes(), request, progress.part(0, 0.7))
        mean = targets.over_nodes(self.back.mean(nodes).mean[:, 0])
        block = self.gaussian.predict(targets, request, progress.part(0.7, 1))
        variance = np.nan_to_num(block.std_error[:, 0]) ** 2
        if isinstance(self.back.transform, Logarithm) and not self.back.is_bounded:
            centre = np.log(np.maximum(mean, 1e-300)) - variance / 2
        else:
            spread = nodes.std_error[:, 0] ** 2 + (0 if nodes.filtered is None else nodes.filtered)
            reach = 8 * np.sqrt(np.nan_to_num(spread))
            shape = targets.nodes.shape[:2]
            low = (nodes.mean[:, 0] - reach).reshape(shape).min(axis=1)
            high = (nodes.mean[:, 0] + reach).reshape(shape).max(axis=1)
            centre = moments.centre_with_mean(self.back.values, mean, variance, low, high)
        return Estimate(np.column_stack([centre, block.mean[:, 1:]]), block.covariance)

    def leave_one_out(self, progress: Progress = SILENT) -> Estimate:
        return self.gaussian.leave_one_out(progress)


@dataclass(frozen=True)
class BackTransformedField:
    gaussian: Field
    back: BackTransform

    @property
    def has_errors(self) -> bool:
        return self.gaussian.has_errors

    def predict(
        self, targets: Targets, request: Request = VALUES_AND_ERRORS, progress: Progress = SILENT
    ) -> Estimate:
        is_mean = math.isclose(targets.total_weight, 1) and not request.gradient
        if targets.nodes is None or is_mean:
            equivalent = EquivalentGaussianField(self.gaussian, self.back)
            return self.back.estimate(equivalent.predict(targets, request, progress))
        # A difference or a gradient has no distribution of its own to take back.
        nodes = self.predict(targets.at_nodes(), request, progress.part(0, 0.7))
        mean = targets.over_nodes(nodes.mean)
        block = self.gaussian.predict(targets, request, progress.part(0.7, 1))
        if block.covariance is None:
            return Estimate(mean)
        level = nodes.mean[:, 0].reshape(targets.nodes.shape[:2]).mean(axis=1)
        slope = self.back.transform.jacobian(level)
        return Estimate(mean, block.covariance / slope[:, None, None] ** 2)

    def leave_one_out(self, progress: Progress = SILENT) -> Estimate:
        return self.back.estimate(self.gaussian.leave_one_out(progress))
