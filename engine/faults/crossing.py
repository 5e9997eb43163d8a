"""Which pairs of points have a fault between them."""

from __future__ import annotations

import numpy as np

from .. import linalg
from ..parallel import slices
from ..survey import Survey


class FaultCrossings:
    def __init__(self, survey: Survey) -> None:
        origin = survey.xy.mean(axis=0)
        lines = [
            survey.frame.project(trace.vertices[trace.own]) - origin
            for trace in survey.faults
            if trace.strength != 0
        ] or [np.zeros((1, 2))]
        self._starts = np.concatenate([line[:-1] for line in lines])
        self._ends = np.concatenate([line[1:] for line in lines])
        # Off any trace or vertex, the same way as the covariance moves such a point.
        self._xy = survey.xy - origin + 1e-9 * survey.diameter * np.array([0.7390851, 0.6736120])

    def between(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """Flags, (first, second), for the straight lines that meet a trace."""
        here, there = self._xy[first], self._xy[second]
        low = np.minimum(here.min(axis=0), there.min(axis=0))
        high = np.maximum(here.max(axis=0), there.max(axis=0))
        near = (np.maximum(self._starts, self._ends) >= low).all(axis=1)
        near &= (np.minimum(self._starts, self._ends) <= high).all(axis=1)
        starts, ends = self._starts[near], self._ends[near]
        crosses = np.zeros((len(here), len(there)), dtype=bool)
        left_here, left_there = (_side(starts, ends, xy) > 0 for xy in (here, there))
        for row, point in enumerate(here):
            for part in slices(len(starts), 512):
                straddled = (_side(point, starts[part], there) > 0) != (
                    _side(point, ends[part], there) > 0
                )
                straddled &= left_there[part] != left_here[part, row, None]
                crosses[row] |= straddled.any(axis=0)
        return crosses


def _side(start: np.ndarray, end: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Above 0 for each line (rows) and each point (columns) on its left."""
    normal = (end - start)[:, ::-1] * [-1, 1]
    return linalg.product(normal, points.T) - (normal * start).sum(axis=1)[:, None]
