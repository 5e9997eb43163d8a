"""Local scales: smooth fields that multiply a model's variances, so that they follow the ground."""

from __future__ import annotations

import copy
from dataclasses import dataclass

import numpy as np

from ..earth import ellipsoid
from ..earth.frames import Frame
from ..numerics import linalg
from ..numerics.caching import cached
from ..numerics.parallel import compact_groups, each
from ..numerics.sparse_pairs import close_pairs, matrix_of_pairs
from ..runtime.checks import require_positive
from ..runtime.dependencies import sparse, spatial
from ..runtime.errors import KrigStrainError
from ..runtime.progress import SILENT

# The weight of "no change" among the nodes' weights, so that a layer fades out beyond them.
BACKGROUND_WEIGHT = 0.5
LARGEST_LOG = 40.0
# The last two fields multiply the nuggets, and the nuggets and the sigmas' variances together.
NUGGET, NOISE = -2, -1
_POINTS_AT_ONCE, _BLENDED_AT_ONCE = 256, 2_000
# A layer whose reach goes this many times into a group's radius touches few of its points.
_LEAST_REACH_SHARE = 30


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

    @cached
    def field_count(self) -> int:
        return len(set(self.structure_fields)) + 2

    @cached
    def _trees(self) -> list[spatial.cKDTree]:
        return [spatial.cKDTree(cartesian(layer.nodes, self.geographic)) for layer in self.layers]

    @cached
    def _smooth_layers(self) -> list[int]:
        """Those other than the stations' own weights, from the finest to the coarsest."""
        smooth = [i for i, layer in enumerate(self.layers) if len(layer.fields) > 1]
        return sorted(smooth, key=lambda index: self.layers[index].reach)

    def cover_most_of(self, coordinates: np.ndarray, geographic: bool) -> bool:
        """Whether half of some points are within reach of the finest layer that is smooth."""
        smooth = self._smooth_layers
        # One that leaves the nugget alone only sharpens the others, where stations are dense.
        smooth = [i for i in smooth if self.field_count + NUGGET in self.layers[i].fields] or smooth
        if geographic != self.geographic or not smooth:
            return geographic == self.geographic
        finest = smooth[0]
        sample = cartesian(coordinates[:: max(1, len(coordinates) // 2000)], geographic)
        return bool(np.median(self._trees[finest].query(sample)[0]) < self.layers[finest].reach)

    def safe_steps(self, coordinates: np.ndarray) -> np.ndarray:
        """At each place, the widest step of a lattice that follows the finest smooth layer."""
        smooth = self._smooth_layers
        if not smooth:
            return np.full(len(coordinates), np.inf)
        finest = smooth[0]
        gaps = self._trees[finest].query(cartesian(coordinates, self.geographic))[0]
        return np.maximum(self.layers[finest].reach / 4, gaps / 2)

    def tabulated_at(self, coordinates: np.ndarray, frame: Frame) -> LocalScales:
        """A copy that looks these places up, for work that comes back to each of them often."""
        keys, first = np.unique(coordinates @ [1, 1j], return_index=True)
        other = copy.copy(self)
        vars(other)["_known"] = keys, self.at(coordinates[first], frame).logs
        return other

    def _looked_up(self, coordinates: np.ndarray) -> np.ndarray | None:
        if "_known" not in vars(self):
            return None
        (keys, logs), asked = vars(self)["_known"], coordinates @ [1, 1j]
        index = np.searchsorted(keys, asked).clip(max=len(keys) - 1)
        return logs[index] if (keys[index] == asked).all() else None

    def at(
        self, coordinates: np.ndarray, frame: Frame, gradient: bool = False, kind: type = np.float64
    ) -> LocalValues:
        """With a gradient, the nodes are summed in the precision of `kind`."""
        count = len(coordinates)
        logs = np.zeros((count, self.field_count))
        slopes = np.zeros((2 if gradient else 0, *logs.shape))
        if not count:
            return LocalValues(logs, slopes)
        known = None if gradient else self._looked_up(coordinates)
        if known is not None:
            return LocalValues(known, slopes)
        positions = cartesian(coordinates, self.geographic)
        if not gradient:
            groups = compact_groups(positions, _BLENDED_AT_ONCE)
            for group, own in zip(
                groups, each(self._logs_at, [positions[g] for g in groups], SILENT)
            ):
                logs[group] = own
            return LocalValues(logs, slopes)
        axes = _frame_axes(coordinates, frame)
        for group in compact_groups(positions, _POINTS_AT_ONCE):
            blended = self._with_slopes(positions[group], axes[:, group], kind)
            logs[group], slopes[:, group] = blended[0], blended[1:]
        return LocalValues(logs, slopes)

    def _logs_at(self, positions: np.ndarray) -> np.ndarray:
        logs = np.zeros((len(positions), self.field_count))
        points = spatial.cKDTree(positions, balanced_tree=False)
        for layer, nodes in zip(self.layers, self._trees):
            logs[:, layer.fields] += blending(points, nodes, layer.reach) @ layer.logs
        return logs

    @cached
    def _tables(self) -> list[tuple[np.ndarray, np.ndarray]]:
        """Each layer's distinct columns of logarithms with a last one of ones, and what each
        adds to every field."""
        tables = []
        for layer in self.layers:
            first = (layer.logs[:, :1] == layer.logs).all(axis=0)
            own = np.flatnonzero(~first)
            to_fields = np.zeros((len(own) + 2, self.field_count))
            to_fields[np.cumsum(~first) * ~first, layer.fields] = 1
            table = np.column_stack(
                [layer.logs[:, :1], layer.logs[:, own], np.ones(len(layer.logs))]
            )
            tables.append((table, to_fields))
        return tables

    def _with_slopes(self, places: np.ndarray, axes: np.ndarray, kind: type) -> np.ndarray:
        """The fields, then their slopes along two axes: (3, points, fields).

        A map's cells share most of their nodes, so dense products beat a search for pairs.
        """
        centre = places.mean(axis=0)
        positions = places - centre
        squares = (positions**2).sum(axis=1)
        radius, count = float(np.sqrt(squares.max())), len(positions)
        # Times a node's place, 1 and its square, these give −d² and half its slopes.
        factors = np.zeros((3, count, positions.shape[1] + 2))
        factors[0] = np.column_stack([2 * positions, -squares, -np.ones(count)])
        factors[1:, :, :-2], factors[1:, :, -2] = axes, -(axes * positions).sum(axis=2)
        flat, result = factors.reshape(3 * count, -1), np.zeros((3, count, self.field_count))
        for layer, tree, (table, to_fields) in zip(self.layers, self._trees, self._tables):
            is_tiny = layer.reach < radius / _LEAST_REACH_SHARE
            if (
                is_tiny
                and not (tree.query(places, distance_upper_bound=layer.reach)[0] < np.inf).any()
            ):
                continue
            near = np.array(tree.query_ball_point(centre, radius + layer.reach), dtype=np.intp)
            if is_tiny:
                gaps = spatial.cKDTree(positions).query(tree.data[near] - centre)[0]
                near = near[gaps < layer.reach]
            if not len(near):
                continue
            nodes, terms = tree.data[near] - centre, np.ones((len(near), flat.shape[1]))
            terms[:, :-2], terms[:, -1] = (
                nodes,
                np.einsum("nk,nk->n", nodes, nodes) - layer.reach**2,
            )
            terms /= layer.reach**2
            # 1 − d²/reach², and half its slopes.
            weights = linalg.product(flat.astype(float if is_tiny else kind), terms.T)
            room = weights[:count]
            if is_tiny:  # those squares would cancel its digits
                room[:] = (
                    1 - spatial.distance.cdist(positions, nodes, "sqeuclidean") / layer.reach**2
                )
            np.maximum(room, np.zeros(len(near), room.dtype), out=room)
            cubes = room * room
            cubes *= room
            by_kind = weights.reshape(3, count, -1)
            by_kind *= cubes
            sums = linalg.product(weights, table.take(near, 0)).reshape(3, count, -1)
            sums /= sums[0, :, -1:] + BACKGROUND_WEIGHT
            sums[1:] -= sums[1:, :, -1:] * sums[0]
            result += linalg.product(sums.reshape(3 * count, -1), to_fields).reshape(result.shape)
        result[1:] *= 8
        return result


def blending(points: spatial.cKDTree, nodes: spatial.cKDTree, reach: float) -> sparse.csr_matrix:
    """Each node's share at each point."""
    point, node, lengths = close_pairs(points, nodes, reach)
    weights = np.square((1 - (lengths / reach) ** 2) ** 2)
    weights /= (np.bincount(point, weights, points.n) + BACKGROUND_WEIGHT)[point]
    return matrix_of_pairs(weights, point, node, (points.n, nodes.n))


def _frame_axes(coordinates: np.ndarray, frame: Frame) -> np.ndarray:
    """How far a point moves in space for a metre of the frame's x, and y: (2, points, space)."""
    if not frame.geographic:
        return np.broadcast_to(np.eye(2)[:, None], (2, len(coordinates), 2))
    east, north, _ = ellipsoid.east_north_up(coordinates)
    distortion = frame.distortion(coordinates)
    cosine, sine = np.cos(distortion.east_angle)[:, None], np.sin(distortion.east_angle)[:, None]
    axes = np.array([cosine * east - sine * north, sine * east + cosine * north])
    return axes / distortion.scale[:, None]
