"""What a transform of the values offers, and a field seen through one."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from ..core.field import VALUES_AND_ERRORS, Estimate, Field, Request, Targets
from ..core.survey import Survey
from ..runtime.errors import KrigStrainError
from ..runtime.progress import SILENT, Progress


class Transform:
    """An increasing function of the values, after which their errors are Gaussian."""

    name: ClassVar[str]
    title: ClassVar[str]  # what the transformed values are, as in "the model describes the …"
    notation: ClassVar[str]  # in a formula, with {} for the value
    is_identity: ClassVar[bool] = False

    def forward(self, values: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def back(self, values: np.ndarray) -> np.ndarray:
        """The inverse. It takes a realisation, a median or a quantile to the data's units."""
        raise NotImplementedError

    def jacobian(self, values: np.ndarray) -> np.ndarray:
        """The slope of `forward` at values in the data's units."""
        raise NotImplementedError

    def mean(self, estimate: Estimate) -> Estimate:
        """From a Gaussian estimate to one in the data's units that has no bias."""
        raise NotImplementedError

    def forward_variance(self, values: np.ndarray, variances: np.ndarray) -> np.ndarray:
        """What an error of these values, in the data's units, becomes."""
        return variances * self.jacobian(values) ** 2

    def back_variance(self, values: np.ndarray, variances: np.ndarray) -> np.ndarray:
        """The inverse of `forward_variance`."""
        return variances / self.jacobian(values) ** 2

    def applied_to(self, survey: Survey) -> Survey:
        """A survey remembers its transform, so applying it again changes nothing."""
        if survey.transform == self.name:
            return survey
        if survey.transform != Identity.name:
            raise KrigStrainError(
                f"The survey has had the transform {survey.transform!r}, so it cannot take "
                f"{self.name!r}. Give the survey as it was measured."
            )
        if survey.is_velocity:
            raise KrigStrainError(
                f"Velocities have signs, so they cannot take a {self.name} transform."
            )
        values = self.forward(survey.values)
        noise = self.forward_variance(survey.values[:, :, None], survey.noise)
        return replace(survey, values=values, noise=noise, transform=self.name)

    def in_data_units(self, field: Field) -> Field:
        return field if self.is_identity else BackTransformedField(field, self)


class Identity(Transform):
    name, title, notation, is_identity = "none", "untransformed values", "{}", True

    def forward(self, values: np.ndarray) -> np.ndarray:
        return values

    def back(self, values: np.ndarray) -> np.ndarray:
        return values

    def jacobian(self, values: np.ndarray) -> np.ndarray:
        return np.ones(values.shape)

    def mean(self, estimate: Estimate) -> Estimate:
        return estimate


@dataclass(frozen=True)
class BackTransformedField:
    gaussian: Field
    transform: Transform

    @property
    def has_errors(self) -> bool:
        return self.gaussian.has_errors

    def predict(
        self, targets: Targets, request: Request = VALUES_AND_ERRORS, progress: Progress = SILENT
    ) -> Estimate:
        request = replace(request, errors=True)
        if targets.nodes is None:
            return self.transform.mean(self.gaussian.predict(targets, request, progress))
        # The mean of the values is not the back-transform of the mean of their transforms.
        mean = targets.over_nodes(
            self.predict(targets.at_nodes(), request, progress.part(0, 0.7)).mean
        )
        block = self.gaussian.predict(targets, request, progress.part(0.7, 1))
        if block.covariance is None:
            return Estimate(mean)
        return Estimate(mean, self.transform.back_variance(mean[:, :, None], block.covariance))

    def leave_one_out(self, progress: Progress = SILENT) -> Estimate:
        return self.transform.mean(self.gaussian.leave_one_out(progress))
