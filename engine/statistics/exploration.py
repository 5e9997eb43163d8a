"""A first look at a survey: its statistics, its spacing, and the points that stand out."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..core.field import Targets
from ..core.survey import Survey
from ..earth.ellipsoid import ground_distance
from ..fitting.settings import ModelSettings
from ..methods.interpolation import interpolate
from ..methods.kriging import Kriging
from ..runtime.dependencies import spatial
from ..runtime.progress import SILENT, Progress
from ..transforms.registry import transformed
from .crossvalidation import Validation, cross_validate

LEAST_PLACES_FOR_OUTLIERS = 8
_ROUNDS = 3


def summary_statistics(values: np.ndarray) -> dict[str, float]:
    anomalies = values - values.mean()
    spread = float(np.mean(anomalies**2)) if np.ptp(values) > 0 else math.nan
    quartiles = np.quantile(values, [0, 0.25, 0.5, 0.75, 1]).tolist()
    return {
        "count": len(values),
        "mean": float(values.mean()),
        "standard deviation": float(values.std(ddof=1)) if len(values) > 1 else math.nan,
        **dict(
            zip(("minimum", "lower quartile", "median", "upper quartile", "maximum"), quartiles)
        ),
        "skewness": float(np.mean((anomalies / spread**0.5) ** 3)),
        "excess kurtosis": float(np.mean((anomalies / spread**0.5) ** 4)) - 3,
    }


def nearest_distances(places: Survey) -> np.ndarray:
    """Metres from each place to the nearest other."""
    if len(places) < 2:
        return np.zeros(0)
    gaps, nearest = spatial.cKDTree(places.positions).query(places.positions, [2])
    if places.frame.geographic:
        return ground_distance(places.coordinates, places.coordinates[nearest[:, 0]])
    return gaps[:, 0]


@dataclass(frozen=True)
class Outliers:
    flags: np.ndarray
    # Of every point, transformed: from the other points that are not outliers.
    validation: Validation


def spatial_outliers(
    survey: Survey, transform: str = "none", threshold: float = 3.0, progress: Progress = SILENT
) -> Outliers:
    """A gross outlier widens the model and drags its neighbours' z-scores along. So the worst
    point of each neighbourhood is set aside, and the rest are fitted and judged again."""
    # Points are judged among the transformed values, as if those had been measured.
    survey = replace(transformed(survey, transform), transform="none")
    near = spatial.cKDTree(survey.positions).query(survey.positions, min(9, len(survey)))[1]
    aside = np.zeros(len(survey), dtype=bool)
    for attempt in range(_ROUNDS + 1):
        part = progress.share(attempt, _ROUNDS + 1).without_log()
        fitted = interpolate(
            survey.take(~aside), Kriging(ModelSettings(single_structure=True)), part.part(0, 0.8)
        )
        kept = cross_validate(fitted, progress=part.part(0.8, 1))
        estimate, error = np.empty((2, *survey.values.shape))
        estimate[~aside], error[~aside] = kept.estimate, kept.std_error
        if aside.any():
            others = fitted.field.predict(Targets(survey.coordinates[aside]))
            noise = fitted.method.measurement_variances(survey.take(aside))
            estimate[aside], error[aside] = others.mean, np.sqrt(others.std_error**2 + noise)
        validation = replace(
            kept,
            folds=np.arange(1, len(survey) + 1),
            observed=survey.values,
            estimate=estimate,
            std_error=error,
        )
        sizes = np.nan_to_num(np.abs(validation.z_score[:, 0]))
        open_sizes = np.where(aside, 0, sizes)
        worst = (open_sizes > threshold) & (open_sizes >= open_sizes[near].max(axis=1))
        if not worst.any() or (aside | worst).mean() > 0.2:
            break
        aside |= worst
    return Outliers(sizes > threshold, validation)


def voronoi_cells(xy: np.ndarray) -> tuple[list[np.ndarray], np.ndarray]:
    """A ring round each of some distinct points, and the rectangle that they should be cut to."""
    low, high = xy.min(axis=0), xy.max(axis=0)
    middle, size = (low + high) / 2, float((high - low).max()) or 1.0
    corners = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    # Four remote points close every cell, well outside the rectangle.
    diagram = spatial.Voronoi(np.vstack([(xy - middle) / size, 20 * corners]))
    rings = []
    for point, region in zip(diagram.points[:-4], diagram.point_region):
        vertices = diagram.vertices[diagram.regions[region]]
        rings.append(vertices[np.argsort(np.arctan2(*(vertices - point).T))] * size + middle)
    return rings, middle + corners * ((high - low) / 2 + 0.05 * size)
