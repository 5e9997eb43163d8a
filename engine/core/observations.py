"""A survey as the rows of a linear model: values = design matrix · β + signal + noise."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .survey import Survey
from .trend import Trend


@dataclass(frozen=True)
class Observations:
    """A row is one component at one point: all points of the first, then of the second.

    A velocity is turned to the trend's axes, so each row loads on one component alone.
    """

    values: np.ndarray  # (rows,), less any known mean
    noise: np.ndarray  # (points, components, components): among the rows of one point
    design_matrix: np.ndarray  # (rows, trend columns)

    @classmethod
    def of(
        cls,
        survey: Survey,
        trend: Trend,
        mean: float | None = None,
        design: np.ndarray | None = None,
    ) -> Observations:
        """`design` is the trend's design matrix, if that is at hand."""
        values, noise = survey.along_axes(trend.axes_angle)
        design = trend.design_matrix(survey) if design is None else design
        return cls(values.T.ravel() - (mean or 0.0), noise, design)

    @property
    def degrees_of_freedom(self) -> int:
        return len(self.values) - self.design_matrix.shape[1]


def point_blocks(matrix: np.ndarray, components: int) -> np.ndarray:
    """A view of the entries whose two rows are of one point: (points, components, components)."""
    count = len(matrix) // components
    return np.einsum("anbn->nab", matrix.reshape(components, count, components, count))
