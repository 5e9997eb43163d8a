"""What a transform of the values offers."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import ClassVar

import numpy as np

from ..core.field import Estimate
from ..core.survey import Survey
from ..runtime.errors import KrigStrainError
from . import moments


class FittedName(str):
    """The name of a transform, with the fitted transform attached.

    Surveys, settings and models give their transform as a name, which is released. This one still
    equals that name, and takes the fitted state wherever the name goes.
    """

    transform: Transform


class Transform:
    """An increasing function of the values, after which their errors are Gaussian.

    One with fitted state is a frozen dataclass, whose fields the model file stores.
    """

    name: ClassVar[str]
    title: ClassVar[str]  # what the transformed values are, as in "the model describes the …"
    notation: ClassVar[str]  # in a formula, with {} for the value
    is_identity: ClassVar[bool] = False
    has_state: ClassVar[bool] = False

    @classmethod
    def fitted_to(cls, values: np.ndarray, sides: np.ndarray | None = None) -> Transform:
        """`sides` is −1 where the truth lies below the value, +1 where above, and else 0."""
        return cls()

    @classmethod
    def takes(cls, values: np.ndarray) -> bool:
        """Whether it can be fitted and applied to these values."""
        try:
            cls.fitted_to(values).forward(values)
        except KrigStrainError:
            return False
        return True

    @property
    def fitted_name(self) -> str:
        if not self.has_state:
            return self.name
        name = FittedName(self.name)
        name.transform = self
        return name

    @property
    def least(self) -> float:
        """The least value that `forward` takes and `back` gives."""
        return -math.inf

    def describe(self) -> str:
        """The title, with the fitted state."""
        return self.title

    def forward(self, values: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def back(self, values: np.ndarray) -> np.ndarray:
        """The inverse. It takes a realisation, a median or a quantile to the data's units."""
        raise NotImplementedError

    def jacobian(self, values: np.ndarray) -> np.ndarray:
        """The slope of `forward` at values in the data's units."""
        step = 1e-6 * np.abs(values) + 1e-12
        return self._secant(values, step)

    def mean(self, estimate: Estimate) -> Estimate:
        """From a Gaussian estimate to one in the data's units that has no bias."""
        return moments.mean_through(self.back, estimate)

    def forward_variance(self, values: np.ndarray, variances: np.ndarray) -> np.ndarray:
        """What an error of these values, in the data's units, becomes.

        By the slope across the error, because that at a zero or a tie may be infinite.
        """
        sigmas = np.sqrt(variances)
        return variances * self._secant(values, np.where(sigmas > 0, sigmas, 1.0)) ** 2

    def back_variance(self, values: np.ndarray, variances: np.ndarray) -> np.ndarray:
        """What an error of the transformed values becomes, at these values in the data's units."""
        centres, sigmas = self.forward(np.maximum(values, self.least)), np.sqrt(variances)
        return ((self.back(centres + sigmas) - self.back(centres - sigmas)) / 2) ** 2

    def applied_to(self, survey: Survey) -> Survey:
        """A survey remembers its transform, so applying it again changes nothing."""
        if survey.transform == self.name and getattr(survey.transform, "transform", self) == self:
            return survey
        if survey.transform != Identity.name:
            raise KrigStrainError(
                f"The survey has had the transform {survey.transform!r}, so it cannot take "
                f"{'another fit of ' * (survey.transform == self.name)}{self.name!r}. Give the "
                "survey as it was measured."
            )
        if survey.is_velocity:
            raise KrigStrainError(
                f"Velocities have signs, so they cannot take a {self.name} transform."
            )
        values = self.forward(survey.values)
        noise = self.forward_variance(survey.values[:, :, None], survey.noise)
        return replace(survey, values=values, noise=noise, transform=self.fitted_name)

    def untied(self, survey: Survey) -> Survey:
        """A transformed survey as a simulation needs it."""
        return survey

    def _secant(self, values: np.ndarray, step: np.ndarray) -> np.ndarray:
        low, high = np.maximum(values - step, self.least), np.maximum(values, self.least) + step
        return (self.forward(high) - self.forward(low)) / np.where(high > low, high - low, np.inf)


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

    def forward_variance(self, values: np.ndarray, variances: np.ndarray) -> np.ndarray:
        return variances

    def back_variance(self, values: np.ndarray, variances: np.ndarray) -> np.ndarray:
        return variances


def require_spread(name: str, values: np.ndarray) -> None:
    if not len(values) or not np.ptp(values) > 1e-12 * np.abs(values).max():
        raise KrigStrainError(
            f"The {name} transform is fitted to the spread of the measured values, but they "
            "are all the same. Set TRANSFORM to 'none'."
        )


def require_at_least(transform: Transform, values: np.ndarray) -> None:
    """Only a stored transform can meet values that it does not take."""
    below = int((values < transform.least).sum())
    if below:
        raise KrigStrainError(
            f"The model's {transform.name} transform takes values from {transform.least:.6g} up, "
            f"but {below} of {len(values)} are below that. Clear MODEL to fit it to these values."
        )
