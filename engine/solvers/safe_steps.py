"""How wide a lattice's step may be, so that no feature of a kriged field hides between nodes."""

from __future__ import annotations

import numpy as np

from ..covariance.model import Model
from ..runtime.dependencies import spatial
from .system import KrigingSystem

_STEPS_IN_RANGE = 8


class SafeSteps:
    """Where a step is safe, half of it is safe over the square that it spans. The lattice relies
    on that, but for the ridges of long ellipses."""

    def __init__(self, system: KrigingSystem) -> None:
        self._system, model = system, system.model
        structures = [structure for structure in model.structures if structure.sill > 0]
        self._shortest = min((own.minor for own in structures), default=system.survey.diameter)
        smooth = self._shortest / _STEPS_IN_RANGE
        # On a point, a nugget that is part of the field makes a spike, and a rough model a cusp.
        # Without noise the error falls to 0 there.
        has_nugget = system.nuggets.any()
        is_calm = system.filter_nugget if has_nugget else system.noise[:, 0, 0].all()
        self._at_points = smooth if is_calm and model.is_differentiable else 0.0
        self._clearance = system.jumps.clearance(smooth / 4) if system.jumps else None
        # An ellipse draws a narrow ridge far out from a point, so gaps are shrunk along it.
        ellipses = [own for own in structures if not own.is_isotropic]
        self._elongation = max((own.range / own.minor for own in ellipses), default=1.0)
        is_fan = bool(model.diagonals) and model.is_differentiable
        shrinking = [] if is_fan else [own.anisotropy_matrix.T * own.minor for own in ellipses]
        self._trees = [(own, spatial.cKDTree(system.survey.xy @ own)) for own in shrinking]

    @staticmethod
    def exist_for(model: Model) -> bool:
        """A zonal structure's ridges have no end, and a circular one has a kink at its range."""
        return not any(own.zonal or own.family == "circular" for own in model.structures)

    def at(self, coordinates: np.ndarray) -> np.ndarray:
        """In metres."""
        system = self._system
        xy = system.survey.frame.project(coordinates)
        trees = self._trees or [(np.eye(2), system.tree)]
        gaps = np.min([tree.query(xy @ matrix)[0] for matrix, tree in trees], axis=0)
        widest = np.maximum(gaps / 2, self._at_points)
        if not self._trees:  # smooth ellipses at every strike
            widest = np.minimum(widest, self._shortest / 2 + gaps / max(self._elongation, 2))
        if system.model.local:
            widest = np.minimum(widest, system.model.local.safe_steps(coordinates))
        if self._clearance:
            widest = np.minimum(widest, self._clearance(xy) / 3)
        if system.slip:
            widest = np.minimum(widest, system.slip.safe_steps(xy))
        return widest
