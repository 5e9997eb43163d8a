"""The pieces of a fault mesh as one set of stations sees them."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from ..core.barriers import Barriers, Sides
from ..core.survey import Survey
from ..faults.mesh import FaultMesh
from ..runtime.dependencies import spatial
from .points import FramePoints

# Stations feel the pieces within this many times their own radius. The rest is smooth there.
_REACH = 2.0
# Long faults are felt up to this many times farther.
_LONG = 4.0
# Of more pieces than this, those of long faults near the stations come first.
_MOST_FELT = 1_500
# Every window and every validation group asks for the same ones.
_hat_of = lru_cache(maxsize=4 * _MOST_FELT)(FaultMesh.hat_of)


class FaultGeometry:
    """The pieces that some stations can feel, in their frame. No fit changes it."""

    def __init__(self, mesh: FaultMesh, survey: Survey, axes_angle: float) -> None:
        self.mesh, self._frame, self._xy = mesh, survey.frame, survey.xy
        stations = mesh.cartesian(survey.coordinates)
        middle = stations.mean(axis=0)
        radius = _REACH * np.linalg.norm(stations - middle, axis=1).max()
        # A long fault that was cut short would seem to slip faster.
        reach = radius + mesh.fault_lengths[mesh.owners].clip(max=_LONG * radius)
        near = np.flatnonzero(np.linalg.norm(mesh.positions - middle, axis=1) < reach)
        gaps = spatial.cKDTree(stations).query(mesh.positions[near])[0]
        order = np.argsort((gaps + mesh.lengths[near]) / mesh.fault_lengths[mesh.owners[near]])
        self.pieces = np.sort(near[order[:_MOST_FELT]])
        corners = self._frame.project(mesh.corners.reshape(-1, 2)).reshape(mesh.corners.shape)
        self.starts, self.ends = corners[:, :-1].reshape(-1, 2), corners[:, 1:].reshape(-1, 2)
        chords = (corners[:, -1] - corners[:, 0]) @ [1, 1j]
        strikes = np.exp(1j * (np.angle(chords) - axes_angle))
        # (pieces, 2 axes, along and to the left).
        self.directions = np.transpose(
            [[strikes.real, -strikes.imag], [strikes.imag, strikes.real]], (2, 0, 1)
        )
        self._sides: dict[int, np.ndarray] = {}

    def creep_barriers(self, pieces: np.ndarray) -> Barriers | None:
        hats = [_hat_of(self.mesh, piece, self._frame) for piece in pieces.tolist()]
        return Barriers(hats) if hats else None

    def stations(self, creeping: np.ndarray) -> FramePoints:
        """With their sides of these pieces, which a fit asks for at every step."""
        new = np.setdiff1d(creeping, list(self._sides))
        barriers = self.creep_barriers(new)
        if barriers:
            self._sides.update(zip(new.tolist(), barriers.sides(self._xy).angles.T))
        angles = np.reshape([self._sides[piece] for piece in creeping], (-1, len(self._xy))).T
        return FramePoints(self._xy, Sides(angles, np.empty((0, *angles.shape))))
