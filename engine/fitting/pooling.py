"""Turns the evidence at single points into steps for one smooth layer of local scales."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..core.survey import Survey
from ..covariance.scales import ScaleLayer, blending, cartesian
from ..earth import ellipsoid
from ..numerics.parallel import compact_groups, each, slices
from ..runtime.dependencies import sparse, spatial
from ..runtime.progress import SILENT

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
_NODES_AT_ONCE, _GROUPS_IN_BLOCK = 24, 10
_FEW_POINTS = 7.0
_ENOUGH_STATIONS = 300

# Rows of a sparse matrix: the weights, their columns, and how many each row has.
_Entries = tuple[np.ndarray, np.ndarray, np.ndarray]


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
        groups = [chosen[own] for own in compact_groups(positions[chosen], _NODES_AT_ONCE)]
        chosen = np.concatenate(groups)
        self._coordinates, self._reach = survey.coordinates[chosen], _REACH * width
        self.to_points = blending(points, spatial.cKDTree(positions[chosen]), self._reach)
        ways = [None, *azimuths]

        def of_block(own: slice) -> list[sparse.csr_matrix]:
            parts = [_gathering(survey, points, g, _GATHERED * width, ways) for g in groups[own]]
            return [_matrix(along, points.n) for along in zip(*parts)]

        # For each way, blocks of rows. Joining them would take twice the memory.
        blocks = each(of_block, slices(len(groups), _GROUPS_IN_BLOCK), SILENT)
        self._weights = dict(zip(ways, zip(*blocks)))

        # A node among few points says little, or it would draw its own disc round a lone one.
        squares = self.gathered(np.ones((1, points.n))).T ** 2
        self.support = squares / (squares + _FEW_POINTS**2)

    def __len__(self) -> int:
        return len(self._coordinates)

    def gathered(self, evidence: np.ndarray, azimuth: float | None = None) -> np.ndarray:
        """From (2, points) to (2, nodes): all round, or along an azimuth."""
        return self.gathered_together([(evidence, azimuth)])[0]

    def gathered_together(self, asked: Sequence[tuple[np.ndarray, float | None]]) -> np.ndarray:
        """`gathered` for each, in one pass through the weights."""

        def of_block(block: int) -> list[list[np.ndarray]]:
            return [[self._weights[way][block] @ row for row in own] for own, way in asked]

        blocks = range(len(self._weights[None]))
        return np.concatenate(list(each(of_block, blocks, SILENT)), axis=2)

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


def _gathering(
    survey: Survey,
    points: spatial.cKDTree,
    nodes: np.ndarray,
    reach: float,
    ways: Sequence[float | None],
) -> list[_Entries]:
    """The weights of the points at some of them that lie close together: all round, or along
    each azimuth."""
    centre = points.data[nodes].mean(axis=0)
    here = points.data[nodes] - centre
    farthest = reach * (_ELONGATION**0.5 if len(ways) > 1 else 1)
    radius = farthest + np.linalg.norm(here, axis=1).max()
    near = np.array(points.query_ball_point(centre, radius), dtype=np.int32)
    there = points.data[near] - centre
    x, y = (axis @ there.T - (axis * here).sum(axis=1)[:, None] for axis in _axes(survey, nodes))
    monomials = np.array([x * x, x * y, y * y]).reshape(3, -1)
    # On the globe an offset keeps its direction in the node's plane, and the length of its chord.
    squares = spatial.distance.cdist(here, there, "sqeuclidean").ravel() / reach**2
    monomials *= squares / np.maximum(monomials[0] + monomials[2], 1e-18)
    columns, ends, entries = np.tile(near, len(nodes)), len(near) * np.arange(len(nodes) + 1), []
    for way in ways:
        squares = _of_monomials(way) @ monomials
        inside = np.flatnonzero(squares < 1)
        weights = np.square((1 - squares[inside]) ** 2)
        entries.append((weights, columns[inside], np.diff(np.searchsorted(inside, ends))))
    return entries


def _matrix(parts: Sequence[_Entries], points: int) -> sparse.csr_matrix:
    weights, columns, counts = map(np.concatenate, zip(*parts))
    starts = np.append(0, np.cumsum(counts)).astype(np.int32)
    return sparse.csr_matrix((weights, columns, starts), (len(counts), points))


def _axes(survey: Survey, nodes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """At some of the points, the x and y in space of the frames that solve them."""
    if not survey.frame.geographic:
        return np.tile([1.0, 0], (len(nodes), 1)), np.tile([0, 1.0], (len(nodes), 1))
    coordinates = survey.coordinates[nodes]
    east, north, _ = ellipsoid.east_north_up(coordinates)
    axes = east + 1j * north
    if not survey.is_wide:
        axes *= np.exp(1j * survey.frame.distortion(coordinates).east_angle)[:, None]
    return axes.real.copy(), axes.imag.copy()
