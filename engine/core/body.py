"""The body of a survey: its points less the remote few, and the ground that they enclose.

The outline is what a large disc leaves untouched as it rolls round the points, widened by a
margin. So it bridges the gaps between points, follows large bays, and has no corners.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..earth import ellipsoid
from ..earth.frames import Frame
from ..numerics.caching import cached
from ..runtime.dependencies import csgraph, sparse, spatial
from .survey import Survey

# Points are thinned to this many across, so that clusters and tracks do not set the spacing.
_ACROSS = 80
# Points hang together within this many spacings, or this share of the survey's width.
_LINK_SPACINGS, _LINK_SHARE = 2.5, 1 / 16
# A group is remote with less than these shares of the thinned points and of all points.
_LEAST_GROUND, _LEAST_POINTS = 0.05, 0.1
# But this many points are a network of their own, as New Zealand is on a map of the world.
_OWN_NETWORK = 50
_TOO_FEW_TO_JUDGE = 8


@dataclass(frozen=True)
class Body:
    frame: Frame
    members: np.ndarray  # flags, for each of the survey's points
    anchors: np.ndarray  # the coordinates of the members, thinned
    margin: float  # metres from the outer points to the outline
    disc: float  # the radius of the rolling disc

    @classmethod
    def of(cls, survey: Survey) -> Body:
        positions = survey.positions
        members = _members(positions)
        inner = positions[members]
        width = 2 * float(np.linalg.norm(inner - inner.mean(axis=0), axis=1).max()) or 1000.0
        first = _thinned(inner, width / _ACROSS)[0]
        spacing = float(np.median(_spacings(inner[first])))
        margin = max(min(0.7 * spacing, width / 6), 2 * width / _ACROSS)
        disc = min(max(6 * margin, width / 6), ellipsoid.MEAN_RADIUS / 2 + margin)
        return cls(survey.frame, members, survey.coordinates[members][first], margin, disc)

    def contains(self, coordinates: np.ndarray, margin_share: float = 1.0) -> np.ndarray:
        positions, margin = self.frame.positions(coordinates), margin_share * self.margin
        gaps = self._tree.query(positions, distance_upper_bound=self.disc)[0]
        inside, unsure = gaps <= margin, (gaps > margin) & (gaps < self.disc)
        if self._track is None:
            return inside | unsure
        reach = self.disc - margin
        inside[unsure] = self._track.query(positions[unsure], distance_upper_bound=reach)[0] > reach
        return inside

    def surroundings(self) -> np.ndarray:
        """Coordinates whose bounding box, in any projection, holds the outline."""
        return self._circles(self.anchors, 1.1 * self.margin, 12)

    @cached
    def _tree(self) -> spatial.cKDTree:
        return spatial.cKDTree(self.frame.positions(self.anchors))

    @cached
    def _track(self) -> spatial.cKDTree | None:
        """Where the centre of the disc runs. None if there is no room for it on the globe."""

        def free(anchors: np.ndarray, count: int, share: float) -> tuple[np.ndarray, np.ndarray]:
            centres = self.frame.positions(self._circles(anchors, self.disc, count))
            gaps = self._tree.query(centres, distance_upper_bound=share * self.disc)[0]
            return centres, np.isinf(gaps)

        is_outer = free(self.anchors, 32, 0.89)[1].reshape(-1, 32).any(axis=1)
        centres, is_free = free(self.anchors[is_outer], 360, 0.999)
        return spatial.cKDTree(centres[is_free]) if is_free.any() else None

    def _circles(self, centres: np.ndarray, chord: float, count: int) -> np.ndarray:
        angles = np.arange(count) * 2 * np.pi / count
        around = np.column_stack([np.cos(angles), np.sin(angles)])
        if not self.frame.geographic:
            return (centres[:, None] + chord * around).reshape(-1, 2)
        east, north, up = ellipsoid.east_north_up(centres)
        arc = ellipsoid.arc_of_chord(np.array(chord)) / ellipsoid.MEAN_RADIUS
        directions = np.cos(arc) * up[:, None] + np.sin(arc) * around @ np.stack([east, north], 1)
        return ellipsoid.coordinates_of(directions.reshape(-1, 3))


def _members(positions: np.ndarray) -> np.ndarray:
    everything = np.ones(len(positions), dtype=bool)
    reaches = np.linalg.norm(positions - np.median(positions, axis=0), axis=1)
    width = 2 * float(np.sort(reaches)[int(0.85 * (len(reaches) - 1))])
    if len(positions) < _TOO_FEW_TO_JUDGE or not width:
        return everything
    first, cells = _thinned(positions, width / _ACROSS)
    thinned = positions[first]
    link = max(_LINK_SPACINGS * float(np.quantile(_spacings(thinned), 0.75)), _LINK_SHARE * width)
    pairs = spatial.cKDTree(thinned).query_pairs(link, output_type="ndarray")
    links = sparse.coo_matrix((np.ones(len(pairs)), pairs.T), shape=(len(thinned),) * 2)
    groups = csgraph.connected_components(links, directed=False)[1]
    ground, points = np.bincount(groups), np.bincount(groups[cells])
    is_kept = (ground >= _LEAST_GROUND * len(thinned)) | (points >= _LEAST_POINTS * len(positions))
    is_kept |= (points >= _OWN_NETWORK) & (ground >= 3)
    members = (is_kept & (points >= 3))[groups[cells]]
    # Where most points stand apart, that is the survey's nature.
    return members if members.mean() > 0.6 else everything


def _thinned(positions: np.ndarray, size: float) -> tuple[np.ndarray, np.ndarray]:
    """One point of each occupied cell, whatever their order; and every point's cell."""
    order = np.lexsort(positions.T)
    keys = np.zeros(len(positions), dtype=np.int64)
    for column in np.floor((positions[order] - np.median(positions, axis=0)) / size).T:
        keys = (keys << 21) + column.clip(1 - 2**20, 2**20 - 1).astype(np.int64)
    _, first, cells = np.unique(keys, return_index=True, return_inverse=True)
    return order[first], cells[np.argsort(order)]


def _spacings(positions: np.ndarray) -> np.ndarray:
    """To each point's third nearest neighbour."""
    return spatial.cKDTree(positions).query(positions, [min(4, len(positions))])[0][:, 0]
