"""The steps that every method shares: transform, merge, tune, solve."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass, replace
from typing import Any, Generic, Protocol, TypeVar

import numpy as np

from ..core.classes import require_measured_classes
from ..core.field import Field
from ..core.merging import Merged, merge_coincident
from ..core.repeats import repeat_variance, with_repeat_noise
from ..core.survey import Survey
from ..covariance.model import Model
from ..runtime.errors import KrigStrainError
from ..runtime.fingerprints import DERIVED
from ..runtime.progress import SILENT, Progress
from ..runtime.reuse import reusable
from ..transforms.back import BackTransform, Estimator
from ..transforms.base import FittedName, Transform
from ..transforms.registry import fitted_transform, transformed
from .cokriging import Cokriging
from .kriging import Kriging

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
    transformed_field: Field = dataclasses.field(metadata=DERIVED)
    estimator: Estimator = Estimator()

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
        return fitted_transform(self.method.transform, self.merged.survey)

    @property
    def back(self) -> BackTransform:
        """Takes estimates of `transformed_field` to quantiles and probabilities too."""
        return BackTransform(self.transform, self.estimator)

    def in_data_units(self, field: Field) -> Field:
        return self.back.field(field)


def with_transform_of(survey: Survey, method: AnyMethod) -> AnyMethod:
    """The method with the fitted transform of a transformed survey, which its model then keeps."""
    name = survey.transform
    settled: Any = method
    if not isinstance(name, FittedName) or name is method.transform:
        return method
    if not isinstance(settled, Kriging):
        return replace(settled, transform=name)
    if settled.model:
        settled = replace(settled, model=replace(settled.model, transform=name))
    else:
        settled = replace(settled, settings=replace(settled.settings, transform=name))
    return settled


def prepared(survey: Survey, method: AnyMethod, progress: Progress) -> tuple[Merged, AnyMethod]:
    """The survey transformed and merged, and the method with what that has shown.

    The scatter among repeats is noise in every measurement, and averages out where there are many.
    """
    require_measured_classes(survey)
    merged = merge_coincident(transformed(survey, method.transform), progress)
    settled: Any = with_transform_of(merged.survey, method)
    if not isinstance(settled, Kriging):
        return merged, settled
    settings, variance = settled.settings, settled.model.repeat_variance if settled.model else 0.0
    if not settled.model and settings.leaves_noise_open:
        variance = repeat_variance(merged.original, merged.groups)
        if variance:
            settled = replace(
                settled, settings=replace(settings, sigma_factor=1.0, repeat_variance=variance)
            )
    if variance:
        merged = merge_coincident(with_repeat_noise(merged.original, variance))
    if isinstance(settled, Cokriging):
        settled = settled.beside(merged.survey, progress)
    return merged, settled


@reusable
def asked_and_tuned(
    survey: Survey, method: AnyMethod, progress: Progress
) -> tuple[AnyMethod, AnyMethod]:
    """Both, because they may share a model, and must still do so when they are reused."""
    return method, method.tuned(survey, progress)


def interpolate(
    survey: Survey,
    method: AnyMethod,
    progress: Progress = SILENT,
    estimator: Estimator = Estimator(),
) -> Interpolation[AnyMethod]:
    """Transforms a survey, merges its coincident points, tunes a method to it and solves it.

    `fit` is the same function.

    Args:
        survey: In the data's units.
        method: `Kriging`, `Cokriging` or `Spline`.
        progress: Shows the progress, takes the log's lines, and can cancel.
        estimator: Whether the result gives means or medians, and within what bounds.

    Returns:
        The result. Its `field` predicts in the data's units, and its `model` is the covariance
        model in use.
    """
    if survey.is_velocity and estimator.bounds != Estimator().bounds:
        raise KrigStrainError("Velocities take no bounds. Leave them out.")
    if not getattr(method, "takes_bounds", False):
        survey.require_no_bounds("this method")
    merged, method = prepared(survey, method, progress)
    method, tuned = asked_and_tuned(merged.survey, method, progress.part(0, 0.85))
    for line in tuned.describe():
        progress.note(line)
    field = tuned.solve(merged.survey, progress.part(0.85, 1))
    return Interpolation(survey, merged, method, tuned, field, estimator)
