"""The square root, and Box and Cox's (1964) family of powers with a shift."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..runtime import phrases
from ..runtime.checks import require_between, require_positive
from ..runtime.dependencies import special
from ..runtime.errors import KrigStrainError
from .base import Transform, require_at_least
from .normal_scores import ranked_scores

# Below 0 the way back has a pole, and the mean does not exist.
_POWERS = np.arange(41) / 20
# Of the least shifted value, in standard deviations of the values.
_GAPS = np.logspace(-4, 1, 21)
_MOST_VALUES = 1_000
_LARGEST = 1e90


class SquareRoot(Transform):
    name, title, notation = "sqrt", "square root of the values", "√{}"

    @property
    def least(self) -> float:
        return 0.0

    def forward(self, values: np.ndarray) -> np.ndarray:
        negative = int((values < 0).sum())
        if negative:
            raise KrigStrainError(
                f"The sqrt transform needs values of 0 or more, but {negative} of {len(values)} "
                "are negative. Clear any MODEL, and set TRANSFORM to 'boxcox' or 'normalscore', "
                "which take them."
            )
        return np.sqrt(values)

    def back(self, values: np.ndarray) -> np.ndarray:
        return np.maximum(values, 0) ** 2


@dataclass(frozen=True)
class BoxCox(Transform):
    """(u^power − 1) / power, or ln u at power 0, of u = (value + shift) / scale.

    Args:
        power: From 0 to 2.
        shift: In the data's units.
        scale: In the data's units. It only keeps the transformed values near 1 in size.
        floor: The way back gives nothing below it. None for no limit but −shift.
    """

    power: float
    shift: float
    scale: float
    floor: float | None = None

    name, title, notation = "boxcox", "Box-Cox transform of the values", "BoxCox({})"
    has_state = True

    def __post_init__(self) -> None:
        require_between("The Box-Cox power", self.power, 0, 2)
        require_positive("The Box-Cox scale", self.scale)

    @classmethod
    def fitted_to(cls, values: np.ndarray, sides: np.ndarray | None = None) -> BoxCox:
        """With the straightest normal probability plot. The likelihood will not do: it grows
        without limit as the shift nears the least value, and the faster the more zeros there are.
        """
        ordered, scores = ranked_scores(cls.name, values, sides)
        _, ties, counts = np.unique(ordered, return_inverse=True, return_counts=True)
        scores = (np.bincount(ties, scores) / counts)[ties]
        kept = np.linspace(0, len(ordered) - 1, min(len(ordered), _MOST_VALUES), dtype=int)
        sample, scores = ordered[kept], scores[kept] - scores[kept].mean()
        least = float(values.min())
        shifts = _GAPS * sample.std() - least
        if least > 0:  # so that it takes any other positive values
            shifts = np.append(0.0, shifts[shifts > 0])
        scales = np.exp(np.log(sample + shifts[:, None]).mean(axis=1))
        ratios = (sample + shifts[:, None]) / scales[:, None]
        straightness = np.empty((len(_POWERS), len(shifts)))
        for row, power in zip(straightness, _POWERS):
            curves = special.boxcox(ratios, power)
            row[:] = curves @ scores / (curves.std(axis=1) * scores.std() * len(scores))
        # Among equals, as all are for two distinct values, the gentlest is the safest.
        straightness -= 1e-9 * np.abs(_POWERS - 1)[:, None]
        power, shift = np.unravel_index(np.nanargmax(straightness), straightness.shape)
        floor = 0.0 if least >= 0 else None
        return cls(float(_POWERS[power]), float(shifts[shift]), float(scales[shift]), floor)

    @property
    def least(self) -> float:
        pole = -self.shift + 1e-12 * (self.scale + abs(self.shift))
        return max(pole, -math.inf if self.floor is None else self.floor)

    def describe(self) -> str:
        return f"{self.title}, with power {self.power:g} and shift {phrases.number(self.shift)}"

    def forward(self, values: np.ndarray) -> np.ndarray:
        require_at_least(self, values)
        return special.boxcox((values + self.shift) / self.scale, self.power)

    def back(self, values: np.ndarray) -> np.ndarray:
        with np.errstate(over="ignore"):
            if self.power:
                ratios = np.maximum(1 + self.power * values, 0) ** (1 / self.power)
            else:
                ratios = np.exp(values)
        return np.maximum(np.minimum(ratios, _LARGEST) * self.scale - self.shift, self.least)

    def forward_variance(self, values: np.ndarray, variances: np.ndarray) -> np.ndarray:
        """By the upper side alone: the lower may reach the logarithm's pole."""
        return (self.forward(values + np.sqrt(variances)) - self.forward(values)) ** 2
