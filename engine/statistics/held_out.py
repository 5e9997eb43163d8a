"""Takes held-out estimates to the data's units, and judges their errors before that."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..core.field import Estimate
from ..methods.interpolation import Interpolation


def in_data_units(
    interpolation: Interpolation[Any], gaussian: Estimate, noise: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each input point: the estimate as it is mapped, the error of its residual, and its
    z-score among the transformed values, where errors are Gaussian.

    `gaussian` and the variances `noise` are of the transformed values.
    """
    spread = np.sqrt(gaussian.std_error**2 + noise)
    residual = interpolation.merged.original.values - gaussian.mean
    estimate = interpolation.back.estimate(gaussian)
    noise = interpolation.transform.back_variance(estimate.mean, noise)
    error = np.sqrt(estimate.std_error**2 + noise)
    return estimate.mean, error, residual / np.where(spread > 0, spread, np.nan)
