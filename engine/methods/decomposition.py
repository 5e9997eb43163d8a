"""A kriged field taken apart: its trend's coefficients, and trend, signal and noise."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..core.field import VALUES, Targets
from ..runtime.dependencies import special
from ..runtime.progress import SILENT, Progress
from ..solvers.dense import DenseField
from ..solvers.patches import MOST_BEFORE_PATCHES
from ..solvers.system import KrigingSystem, trend_of
from .interpolation import Interpolation
from .kriging import Kriging
from .without_bounds import without_bounds


def exact_solver(fitted: Interpolation[Kriging], progress: Progress) -> DenseField:
    """The exact solver, on a sample if the run used another because the points are many."""
    fitted = without_bounds(fitted)
    if isinstance(fitted.transformed_field, DenseField):
        return fitted.transformed_field
    survey, model = fitted.merged.survey, fitted.method.fitted.model
    order = np.random.default_rng(0).permutation(np.lexsort(survey.positions.T))
    sample = survey.take(order[:MOST_BEFORE_PATCHES])
    trend = trend_of(survey, model).supported_by(sample)
    return DenseField(KrigingSystem(sample, model, True, trend), progress.without_log())


@dataclass(frozen=True)
class DriftEffect:
    name: str
    correlation: float
    coefficient: float  # for each unit of the drift, with the others held
    std_error: float
    p: float


def drift_effects(fitted: Interpolation[Kriging], progress: Progress = SILENT) -> list[DriftEffect]:
    """By generalised least squares, so the tests allow for the residuals' spatial correlation."""
    survey, field = fitted.merged.survey, exact_solver(fitted, progress)
    trend, count = field.system.trend, survey.drifts.shape[1]
    kept = np.ones(len(field.coefficients), dtype=bool) if trend.kept is None else trend.kept
    estimates = np.full((2, len(kept)), np.nan)
    estimates[:, kept] = field.coefficients, np.sqrt(field.coefficient_covariance.diagonal())
    coefficients, errors = estimates[:, -count:] / trend.drift_sizes
    freedom = max(len(field.system.survey) - int(kept.sum()), 1)
    chances = 2 * special.stdtr(freedom, -np.abs(coefficients / errors))
    with np.errstate(invalid="ignore", divide="ignore"):  # constant values have no correlation
        correlations = np.corrcoef(survey.values[:, 0], survey.drifts.T)[0, 1:]
    columns = (correlations, coefficients, errors, chances)
    return [DriftEffect(name, *map(float, row)) for name, *row in zip(survey.drift_names, *columns)]


def trend_signal_noise(
    fitted: Interpolation[Kriging], progress: Progress = SILENT
) -> dict[str, np.ndarray]:
    """At each input point; they add up to its value, after any transform."""
    fitted = without_bounds(fitted)
    survey, field = fitted.merged.original, exact_solver(fitted, progress.part(0, 0.3))
    trend = field.system.trend.design_matrix(survey) @ field.coefficients + (
        field.system.model.mean or 0.0
    )
    targets = Targets(survey.coordinates, survey.drifts)
    filtered = fitted.transformed_field.predict(targets, VALUES, progress.part(0.3, 1)).mean[:, 0]
    return {"trend": trend, "signal": filtered - trend, "noise": survey.values[:, 0] - filtered}
