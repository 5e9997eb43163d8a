"""Plain least squares on a polynomial and drifts: trend surfaces, and a baseline for kriging."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..core.field import VALUES_AND_ERRORS, Estimate, Request, Targets
from ..core.survey import Survey
from ..core.trend import Trend
from ..covariance import description
from ..runtime.errors import KrigStrainError
from ..runtime.progress import SILENT, Progress


def inverse_variance_weights(survey: Survey) -> np.ndarray:
    """1/σ², or 1 without sigmas. An exact point weighs as much as the best of the others."""
    variances = survey.variances[:, 0]
    if not variances.any():
        return np.ones(len(survey))
    return 1 / np.maximum(variances, variances[variances > 0].min())


class RegressionField:
    """Its errors are those of predicting a new measurement, if the residuals are independent."""

    has_errors = True

    def __init__(self, survey: Survey, order: int) -> None:
        if order > 0 and survey.is_wide:
            raise KrigStrainError(
                "The points cover too much of the globe for one polynomial. Use order 0, or work "
                "on one region at a time."
            )
        self.survey, self.trend = survey, Trend.over(survey, order)
        self.trend.require_supported(survey)
        self.weights = inverse_variance_weights(survey)
        root, columns = np.sqrt(self.weights), self.trend.design_matrix(survey)
        basis, triangle = np.linalg.qr(columns * root[:, None])
        self._unscale, self._leverages = np.linalg.inv(triangle), (basis**2).sum(axis=1)
        # Without the mean, values such as northings keep their last digits.
        mean = np.average(survey.values[:, 0], weights=self.weights)
        anomalies = survey.values[:, 0] - mean
        self.coefficients = self._unscale @ (anomalies * root @ basis)
        self.residuals = anomalies - columns @ self.coefficients
        self.coefficients[0] += mean
        self.total_squares = float(self.weights @ anomalies**2)
        self.residual_squares = float(self.weights @ self.residuals**2)
        self.freedom = len(survey) - columns.shape[1]
        self.unit_variance = self.residual_squares / self.freedom if self.freedom else math.nan

    @property
    def coefficient_covariance(self) -> np.ndarray:
        return self.unit_variance * self._unscale @ self._unscale.T

    def predict(
        self, targets: Targets, request: Request = VALUES_AND_ERRORS, progress: Progress = SILENT
    ) -> Estimate:
        if request.gradient:
            raise KrigStrainError("A regression gives no gradient. Use collocation.")
        progress.check()
        nodes = targets.at_nodes()
        xy = self.survey.frame.project(nodes.coordinates)
        columns = targets.over_nodes(self.trend.terms(nodes, xy, False)[:, 0])
        of_trend = self.unit_variance * ((columns @ self._unscale) ** 2).sum(axis=1)
        scatter = self.unit_variance / self.weights.mean() if targets.nodes is None else 0.0
        mean = columns @ self.coefficients
        return Estimate(mean[:, None], (of_trend + scatter)[:, None, None], -of_trend)

    def leave_one_out(self, progress: Progress = SILENT) -> Estimate:
        room = np.where(self._leverages < 1 - 1e-9, 1 - self._leverages, np.nan)
        variance = self.unit_variance / self.weights / room
        mean = self.survey.values[:, 0] - self.residuals / room
        return Estimate(mean[:, None], variance[:, None, None], -variance * self._leverages)


@dataclass(frozen=True)
class Regression:
    order: int = 0
    transform: str = "none"
    model_in_use = None

    def tuned(self, survey: Survey, progress: Progress = SILENT) -> Regression:
        return self

    def describe(self) -> list[str]:
        return [f"Least squares on {description.describe_trend(self.order)} and any drifts."]

    def solve(self, survey: Survey, progress: Progress = SILENT) -> RegressionField:
        return RegressionField(survey, self.order)

    def for_observations(self) -> Regression:
        return self

    def measurement_variances(self, survey: Survey) -> np.ndarray:
        return np.zeros(survey.values.shape)  # the residual variance holds them already
