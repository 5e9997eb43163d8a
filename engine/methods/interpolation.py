"""The steps that every method shares: transform, merge, tune, solve."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

import numpy as np

from ..core.field import Field
from ..core.merging import Merged, merge_coincident
from ..core.survey import Survey
from ..covariance.model import Model
from ..runtime.progress import SILENT, Progress
from ..transforms.base import Transform
from ..transforms.registry import transform_named, transformed

AnyMethod = TypeVar("AnyMethod", bound="Method")


class Method(Protocol):
    @property
    def transform(self) -> str: ...

    @property
    def model_in_use(self) -> Model | None: ...

    def tuned(self: AnyMethod, survey: Survey, progress: Progress = SILENT) -> AnyMethod:
        """The method with every setting that was left open chosen for this survey."""

    def describe(self) -> list[str]:
        """Sentences on what a tuned method does."""

    def solve(self, survey: Survey, progress: Progress = SILENT) -> Field: ...

    def for_observations(self: AnyMethod) -> AnyMethod:
        """The method whose errors include the nugget, as those of a measurement do."""

    def measurement_variances(self, survey: Survey) -> np.ndarray:
        """The points' own error variances as the method scales them: (points, components)."""


@dataclass(frozen=True)
class Interpolation(Generic[AnyMethod]):
    survey: Survey  # as it was given
    merged: Merged  # transformed, with one point at each place
    asked: AnyMethod
    method: AnyMethod  # tuned
    transformed_field: Field

    @property
    def field(self) -> Field:
        """In the units of the data."""
        return self.in_data_units(self.transformed_field)

    @property
    def model(self) -> Model | None:
        """The covariance model that the maps use. None for a method without one, as a spline."""
        return self.method.model_in_use

    @property
    def transform(self) -> Transform:
        return transform_named(self.method.transform)

    def in_data_units(self, field: Field) -> Field:
        return self.transform.in_data_units(field)


def interpolate(
    survey: Survey, method: AnyMethod, progress: Progress = SILENT
) -> Interpolation[AnyMethod]:
    """Transforms a survey, merges its coincident points, tunes a method to it and solves it.

    `fit` is the same function.

    Args:
        survey: In the data's units.
        method: `Kriging` or `Spline`.
        progress: Shows the progress, takes the log's lines, and can cancel.

    Returns:
        The result. Its `field` predicts in the data's units, and its `model` is the covariance
        model in use.
    """
    merged = merge_coincident(transformed(survey, method.transform), progress)
    tuned = method.tuned(merged.survey, progress.part(0, 0.85))
    for line in tuned.describe():
        progress.note(line)
    field = tuned.solve(merged.survey, progress.part(0.85, 1))
    return Interpolation(survey, merged, method, tuned, field)
