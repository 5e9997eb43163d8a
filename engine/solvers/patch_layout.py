"""Overlapping discs that cover the plane or the globe, small where the points are dense.

They depend on the points alone, so any tile of a map gets the cells of the whole map.
"""

from __future__ import annotations

import numpy as np

from ..core.survey import Survey
from ..earth import ellipsoid
from ..runtime.dependencies import spatial
from ..runtime.progress import Progress

# A disc's radius over that of its quadtree cell, and the radius of its points over its own.
_OVERLAP, _MARGIN = 1.25, 1.25
_LARGEST_ON_GLOBE = 2.2e6  # metres
# Points beyond this chord, 100° of arc, cannot share a frame with the disc.
_HORIZON = 1.53 * ellipsoid.MEAN_RADIUS
# The plane is covered out to this many diameters of the survey.
_PLANE_REACH = 1000.0
_RING_RADII, _RING_DIRECTIONS = (1.3, 2.0, 4.0), 12
# For each face of a cube: its middle, and the two directions along it.
_FACES = np.array([np.roll(np.eye(3), i, 0) * side for i in range(3) for side in (1, -1)])


def within_horizon(positions: np.ndarray, centre: np.ndarray) -> np.ndarray:
    """Flags the points of the globe that can share a frame with `centre`."""
    return np.linalg.norm(positions - centre, axis=1) < _HORIZON


class PatchLayout:
    def __init__(self, survey: Survey, capacity: int, progress: Progress) -> None:
        """Each disc takes its `capacity` nearest points, which reach well beyond its rim."""
        self._geographic = survey.frame.geographic
        self._tree = spatial.cKDTree(survey.positions, balanced_tree=False)
        self._capacity = min(capacity, len(survey))
        self._origin = survey.positions.mean(axis=0)
        reach = np.pi / 4 if self._geographic else _PLANE_REACH * survey.diameter
        self.centres, self.radii = self._subdivide(reach, self._root_half(reach), progress)

    def __len__(self) -> int:
        return len(self.radii)

    def centre_coordinates(self, patch: int) -> np.ndarray:
        centre = self.centres[patch]
        return ellipsoid.coordinates_of(centre) if self._geographic else centre

    def points_of(self, patch: int) -> np.ndarray:
        """The nearest points, and a few from rings farther out that hold the long wavelengths."""
        centre = self.centres[patch]
        gaps, points = map(np.atleast_1d, self._tree.query(centre, self._capacity))
        if self._capacity < self._tree.n:
            angles = np.linspace(0, 2 * np.pi, _RING_DIRECTIONS, endpoint=False)
            ring = np.column_stack([np.cos(angles), np.sin(angles)])
            if self._geographic:
                ring = ring @ ellipsoid.east_north_up(self.centre_coordinates(patch))[:2]
            probes = centre + np.concatenate([ring * gaps[-1] * r for r in _RING_RADII])
            points = np.union1d(points, self._tree.query(probes)[1])
        if self._geographic:
            points = points[within_horizon(self._tree.data[points], centre)]
        return points

    def weights(self, patch: int, positions: np.ndarray) -> np.ndarray:
        """Before normalising. They fade smoothly to 0 at the disc's rim."""
        offsets = (positions - self.centres[patch]) / self.radii[patch]
        return np.maximum(1 - np.einsum("mk,mk->m", offsets, offsets), 0) ** 3

    def _root_half(self, reach: float) -> float:
        """A root that halves down to the largest cell that most of the points allow."""
        sample = self._tree.data[:: max(1, self._tree.n // 500)]
        usual = float(np.quantile(self._tree.query(sample, [self._capacity])[0], 0.05))
        leaf = 0.97 * usual / (_OVERLAP * _MARGIN * np.sqrt(2))
        leaf /= ellipsoid.MEAN_RADIUS if self._geographic else 1
        if self._capacity == self._tree.n or leaf == 0:
            return reach
        return leaf * 2 ** np.ceil(np.log2(reach / leaf))

    def _subdivide(self, reach: float, half: float, progress: Progress) -> tuple[np.ndarray, ...]:
        corners = np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]])
        faces = np.arange(6 if self._geographic else 1)
        cells = np.full((len(faces), 2), half - reach if self._geographic else 0.0)
        centres, radii = [], []
        for level in range(64):
            progress.check()
            low, high = (np.clip(cells + side * half, -reach, reach) for side in (-1, 1))
            middle = self._position(faces, (low + high) / 2)
            ends = [self._position(faces, np.where(corner > 0, high, low)) for corner in corners]
            radius = _OVERLAP * np.linalg.norm(np.array(ends) - middle, axis=2).max(axis=0)
            split = (radius > _LARGEST_ON_GLOBE) & self._geographic
            if self._capacity < self._tree.n and level < 63:
                split |= self._tree.query(middle, [self._capacity])[0][:, 0] < _MARGIN * radius
            centres.append(middle[~split])
            radii.append(radius[~split])
            half /= 2
            cells = (cells[split, None] + half * corners).reshape(-1, 2)
            inside = (np.abs(cells) - half < reach * (1 - 1e-9)).all(axis=1)
            faces, cells = np.repeat(faces[split], 4)[inside], cells[inside]
            if not len(cells):
                break
        return np.concatenate(centres), np.concatenate(radii)

    def _position(self, faces: np.ndarray, cells: np.ndarray) -> np.ndarray:
        if not self._geographic:
            return self._origin + cells
        direction = _FACES[faces, 0] + np.einsum("mi,mij->mj", np.tan(cells), _FACES[faces, 1:])
        return ellipsoid.MEAN_RADIUS * direction / np.linalg.norm(direction, axis=1)[:, None]
