"""Turns the evidence at single points into steps for one smooth layer of local scales."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ..core.survey import Survey
from ..covariance.scales import ScaleLayer, blending, cartesian
from ..earth import ellipsoid
from ..numerics.parallel import slices
from ..numerics.sparse_pairs import close_pairs, matrix_of_pairs
from ..runtime.dependencies import sparse, spatial

# In widths of the layer: the nodes' spacing, and how far each one's value reaches.
_SPACING, _REACH = 0.5, 1.9
# How far a node gathers evidence, likewise. The weights are near a Gaussian's of one width.
_GATHERED = 3.2
# Evidence for an ellipse is gathered this many times farther along its strike than across.
_ELONGATION = 3.5
_LARGEST_STEP = 1.5
# Each step gives back this share of what the earlier ones did.
DECAY = 0.07
# What is expected of a variance is taken to grow as this power of it.
RESPONSE = 0.5
_NODES_AT_ONCE = 500
_FEW_POINTS = 7.0
_ENOUGH_STATIONS = 300


def log_ratio(evidence: np.ndarray, doubt: float) -> np.ndarray:
    """The step in ln variance that would bring what is expected to what is seen. `doubt`, in
    degrees of freedom, holds it back where the evidence is thin."""
    seen, expected = np.maximum(evidence, 0) + doubt
    return np.clip(np.log(seen / expected), -_LARGEST_STEP, _LARGEST_STEP)


def caution(survey: Survey) -> float:
    """The factor on the doubts. In a small network, a few stations would sway much of the map."""
    return (
        float(np.clip((_ENOUGH_STATIONS / len(survey)) ** 2, 1, 4)) if survey.is_velocity else 1.0
    )


class Pool:
    """Nodes among some points, each of which gathers their evidence.

    The weights must be smooth: the evidence of neighbouring points is large and of opposite sign.
    """

    def __init__(self, survey: Survey, width: float, azimuths: Sequence[float]) -> None:
        positions = cartesian(survey.coordinates, survey.frame.geographic)
        points = spatial.cKDTree(positions)
        chosen = _spread_out(points, _SPACING * width)
        nodes, self._coordinates = spatial.cKDTree(positions[chosen]), survey.coordinates[chosen]
        self._reach = _REACH * width
        self.to_points = blending(points, nodes, self._reach)
        farthest = _GATHERED * width * (_ELONGATION**0.5 if len(azimuths) else 1)
        parts: dict[float | None, list[sparse.csr_matrix]] = defaultdict(list)
        for rows in slices(nodes.n, _NODES_AT_ONCE):
            some = spatial.cKDTree(nodes.data[rows])
            node, point, lengths = close_pairs(some, points, farthest)
            steps = positions.take(point, 0) - some.data.take(node, 0)
            offsets = _offsets(survey, chosen[rows], node, steps)
            offsets *= lengths / (_GATHERED * width * np.maximum(np.abs(offsets), 1e-9))
            x, y = offsets.real, offsets.imag
            monomials = np.array([x * x, x * y, y * y])
            for azimuth in (None, *azimuths):
                room = 1 - _of_monomials(azimuth) @ monomials
                near = np.flatnonzero(room > 0)
                entries, shape = np.square(room[near] ** 2), (some.n, points.n)
                parts[azimuth].append(matrix_of_pairs(entries, node[near], point[near], shape))
        self._weights = {azimuth: sparse.vstack(own, "csr") for azimuth, own in parts.items()}

        # A node among few points says little, or it would draw its own disc round a lone one.
        squares = (self._weights[None] @ np.ones((points.n, 1))) ** 2
        self.support = squares / (squares + _FEW_POINTS**2)

    def __len__(self) -> int:
        return len(self._coordinates)

    def gathered(self, evidence: np.ndarray, azimuth: float | None = None) -> np.ndarray:
        """From (2, points) to (2, nodes): all round, or along an azimuth."""
        return np.array([self._weights[azimuth] @ row for row in evidence])

    def layer(self, fields: np.ndarray, logs: np.ndarray) -> ScaleLayer:
        """`logs` has a column for every field, of which the layer takes those flagged."""
        index = np.flatnonzero(fields)
        return ScaleLayer(
            self._reach, self._coordinates, tuple(index.tolist()), logs[:, index].round(4)
        )


def _of_monomials(azimuth: float | None) -> np.ndarray:
    """The factors of x², xy and y² in the square of an offset, stretched along an azimuth."""
    if azimuth is None:
        return np.array([1.0, 0, 1])
    east, north = np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))
    along, across = [east**2, 2 * east * north, north**2], [north**2, -2 * east * north, east**2]
    return np.array(along) / _ELONGATION + np.array(across) * _ELONGATION


def _spread_out(points: spatial.cKDTree, gap: float) -> np.ndarray:
    """Points at least `gap` apart that leave no other farther than that, whatever their order."""
    covered, chosen = np.zeros(points.n, dtype=bool), []
    from_middle = np.linalg.norm(points.data - points.data.mean(axis=0), axis=1)
    for index in np.lexsort((*points.data.T, -np.round(from_middle / gap, 6))).tolist():
        if not covered[index]:
            chosen.append(index)
            covered[points.query_ball_point(points.data[index], gap)] = True
    return np.array(chosen)


def _offsets(survey: Survey, nodes: np.ndarray, node: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """Steps in space from some of the points, as complex numbers in the frames that solve them."""
    if not survey.frame.geographic:
        return steps @ [1, 1j]
    coordinates = survey.coordinates[nodes]
    east, north, _ = ellipsoid.east_north_up(coordinates)
    axes = east + 1j * north
    if not survey.is_wide:
        axes *= np.exp(1j * survey.frame.distortion(coordinates).east_angle)[:, None]
    return np.einsum("pk,pk->p", steps, axes.take(node, 0))
