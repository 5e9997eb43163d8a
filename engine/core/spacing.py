"""How closely points sample the ground: at any place, and where they are densest."""

from __future__ import annotations

import numpy as np

from ..earth import ellipsoid
from ..numerics.parallel import slices
from ..runtime.dependencies import spatial
from .survey import Survey

_NEIGHBOURS = 48


class Resolution:
    """The distance H at which Σ (1 − d²/H²)³, over the points nearer than H, is π.

    Among evenly spread points that is twice their spacing: the shortest wave that they sample.
    Points enter the sum gradually, so it has none of the facets of a distance to the k-th nearest.
    """

    def __init__(self, survey: Survey) -> None:
        self._frame = survey.frame
        self._tree = spatial.cKDTree(survey.positions, balanced_tree=False)

    def at(self, coordinates: np.ndarray) -> np.ndarray:
        """In metres."""
        count = min(_NEIGHBOURS, self._tree.n)
        goal, first = min(np.pi, 0.8 * count), min(8, count)
        result = np.empty(len(coordinates))
        for rows in slices(len(coordinates), 2000):
            positions = self._frame.positions(coordinates[rows])
            gaps = self._tree.query(positions, np.arange(count) + 1)[0].clip(1e-6)
            squares = (ellipsoid.arc_of_chord(gaps) if self._frame.geographic else gaps) ** 2
            # The sum is convex in 1/H², so Newton's steps rise to the root from this bound.
            inverse = (1 - (goal / first) ** (1 / 3)) / squares[:, first - 1]
            for _ in range(60):
                room = np.maximum(1 - squares * inverse[:, None], 0)
                slopes = room * room
                step = ((slopes * room).sum(axis=1) - goal) / (3 * (slopes * squares).sum(axis=1))
                inverse += step
                if (step < 1e-7 * inverse).all():
                    break
            result[rows] = inverse**-0.5
        return result


def dense_spacing(positions: np.ndarray) -> float:
    """Metres between the densest fifth of the points, to their fourth nearest. Infinite for few."""
    distinct = np.unique(positions, axis=0)
    if len(distinct) < 10:
        return np.inf
    tree = spatial.cKDTree(distinct, balanced_tree=False)
    return float(np.quantile(tree.query(distinct[:: max(1, len(distinct) // 5000)], [5])[0], 0.2))
