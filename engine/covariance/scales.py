"""Local scales: smooth fields that multiply a model's variances, so that they follow the ground."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..earth import ellipsoid
from ..earth.frames import Frame
from ..numerics.caching import cached
from ..numerics.sparse_pairs import close_pairs, matrix_of_pairs
from ..runtime.checks import require_positive
from ..runtime.dependencies import sparse, spatial
from ..runtime.errors import KrigStrainError

# The weight of "no change" among the nodes' weights, so that a layer fades out beyond them.
BACKGROUND_WEIGHT = 0.5
LARGEST_LOG = 40.0
# The last two fields multiply the nuggets, and the nuggets and the sigmas' variances together.
NUGGET, NOISE = -2, -1


def cartesian(coordinates: np.ndarray, geographic: bool) -> np.ndarray:
    return ellipsoid.geocentric(coordinates) if geographic else coordinates


@dataclass(frozen=True, eq=False)
class ScaleLayer:
    """Logarithms of variance factors at nodes, blended by weights (1 − d²/reach²)⁴."""

    reach: float  # metres
    nodes: np.ndarray  # (nodes, 2), in the survey's coordinates
    fields: tuple[int, ...]  # those that it adds to
    logs: np.ndarray  # (nodes, fields)

    def __post_init__(self) -> None:
        require_positive("A layer's reach", self.reach)
        count = len(self.nodes)
        if self.nodes.shape != (count, 2) or self.logs.shape != (count, len(self.fields)):
            raise KrigStrainError(
                "Each node of a local layer needs two coordinates, and a number for each field."
            )
        if not (np.isfinite(self.nodes).all() and (np.abs(self.logs) <= LARGEST_LOG).all()):
            raise KrigStrainError(f"A local layer's logarithms must lie within ±{LARGEST_LOG:g}.")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ScaleLayer) and all(
            np.array_equal(getattr(self, name), getattr(other, name))
            for name in ("reach", "nodes", "fields", "logs")
        )

    def __hash__(self) -> int:
        return hash((self.reach, self.fields))


@dataclass(frozen=True)
class LocalValues:
    """The fields at some points."""

    logs: np.ndarray  # (points, fields)
    slopes: np.ndarray  # (2, points, fields), by the frame's x and y; empty where not asked for

    def take(self, index: np.ndarray | slice) -> LocalValues:
        return LocalValues(self.logs[index], self.slopes[:, index])


@dataclass(frozen=True)
class LocalScales:
    """A structure's covariance between x and x′ is multiplied by exp((f(x) + f(x′)) / 2), with f
    its field. That is valid for any f. Each field is the sum of the layers that add to it."""

    geographic: bool
    structure_fields: tuple[int, ...]  # of every structure, through all the latent fields in turn
    layers: tuple[ScaleLayer, ...]

    def __post_init__(self) -> None:
        own, count = set(self.structure_fields), self.field_count
        if own != set(range(len(own))) or any(
            len(set(layer.fields)) < len(layer.fields) or not set(layer.fields) <= set(range(count))
            for layer in self.layers
        ):
            raise KrigStrainError(
                "The local fields must be numbered from 0 without a gap, with two more for the "
                "noise, and a layer may name each once."
            )

    @property
    def field_count(self) -> int:
        return len(set(self.structure_fields)) + 2

    @cached
    def _trees(self) -> list[spatial.cKDTree]:
        return [spatial.cKDTree(cartesian(layer.nodes, self.geographic)) for layer in self.layers]

    def cover_most_of(self, coordinates: np.ndarray, geographic: bool) -> bool:
        """Whether half of some points are within reach of the finest layer that is smooth."""
        smooth = [i for i, layer in enumerate(self.layers) if len(layer.fields) > 1]
        if geographic != self.geographic or not smooth:
            return geographic == self.geographic
        finest = min(smooth, key=lambda index: self.layers[index].reach)
        sample = cartesian(coordinates[:: max(1, len(coordinates) // 2000)], geographic)
        return bool(np.median(self._trees[finest].query(sample)[0]) < self.layers[finest].reach)

    def at(self, coordinates: np.ndarray, frame: Frame, gradient: bool = False) -> LocalValues:
        count = len(coordinates)
        logs = np.zeros((count, self.field_count))
        slopes = np.zeros((2 if gradient else 0, *logs.shape))
        if not count:
            return LocalValues(logs, slopes)
        points = spatial.cKDTree(cartesian(coordinates, self.geographic), balanced_tree=False)
        axes = _frame_axes(coordinates, frame) if gradient else None
        for layer, nodes in zip(self.layers, self._trees):
            blends = blending(points, nodes, layer.reach, axes)
            values = blends[0] @ layer.logs
            logs[:, layer.fields] += values
            for slope, blend in zip(slopes, blends[1:]):
                rise = (blend @ np.ones(nodes.n))[:, None]
                slope[:, layer.fields] += blend @ layer.logs - rise * values
        return LocalValues(logs, slopes)


def blending(
    points: spatial.cKDTree, nodes: spatial.cKDTree, reach: float, axes: np.ndarray | None = None
) -> list[sparse.csr_matrix]:
    """Each node's share at each point. With `axes`, also the slopes of its weight along them,
    over the same total."""
    point, node, lengths = close_pairs(points, nodes, reach)
    room = 1 - (lengths / reach) ** 2
    cubes = room * room * room
    cubes /= (np.bincount(point, cubes * room, points.n) + BACKGROUND_WEIGHT)[point]
    entries = [cubes * room]
    if axes is not None:
        offsets = nodes.data.take(node, 0) - points.data.take(point, 0)
        cubes *= 8 / reach**2
        entries += [cubes * np.einsum("pk,pk->p", a.take(point, 0), offsets) for a in axes]
    return [matrix_of_pairs(entry, point, node, (points.n, nodes.n)) for entry in entries]


def _frame_axes(coordinates: np.ndarray, frame: Frame) -> np.ndarray:
    """How far a point moves in space for a metre of the frame's x, and y: (2, points, space)."""
    if not frame.geographic:
        return np.broadcast_to(np.eye(2)[:, None], (2, len(coordinates), 2))
    east, north, _ = ellipsoid.east_north_up(coordinates)
    distortion = frame.distortion(coordinates)
    cosine, sine = np.cos(distortion.east_angle)[:, None], np.sin(distortion.east_angle)[:, None]
    axes = np.array([cosine * east - sine * north, sine * east + cosine * north])
    return axes / distortion.scale[:, None]
