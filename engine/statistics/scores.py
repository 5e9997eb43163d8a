"""The cross-validation scores. A residual is observed − predicted; z is residual / error."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Scores:
    """NaN where a score does not exist, as for z-scores of a method without errors."""

    n: int
    me: float
    mae: float
    rmse: float
    error_variance: float
    mse: float  # the mean z-score, as ArcGIS names it
    rmsse: float
    ase: float
    r2: float
    slope: float
    coverage: float

    @classmethod
    def of(cls, observed: np.ndarray, estimate: np.ndarray, std_error: np.ndarray) -> Scores:
        known = np.isfinite(estimate)
        observed, estimate, std_error = observed[known], estimate[known], std_error[known]
        residual = observed - estimate
        has_error = std_error > 0
        z = residual[has_error] / std_error[has_error]
        anomaly = observed - _mean(observed)
        spread = _mean(anomaly**2) if len(observed) and np.ptp(observed) > 0 else math.nan
        return cls(
            n=len(residual),
            me=_mean(residual),
            mae=_mean(np.abs(residual)),
            rmse=math.sqrt(_mean(residual**2)),
            error_variance=float(residual.var(ddof=1)) if len(residual) > 1 else math.nan,
            mse=_mean(z),
            rmsse=math.sqrt(_mean(z**2)),
            ase=math.sqrt(_mean(std_error[has_error] ** 2)),
            r2=1 - _mean(residual**2) / spread,
            slope=_mean(anomaly * (estimate - _mean(estimate))) / spread,
            coverage=_mean(np.abs(z) <= 1.96),
        )


def _mean(values: np.ndarray) -> float:
    return float(values.mean()) if len(values) else math.nan
