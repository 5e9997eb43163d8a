"""How wide a lattice's step may be, so that no feature of a kriged field hides between nodes."""

from __future__ import annotations

import numpy as np

from .system import KrigingSystem

_STEPS_IN_RANGE = 8


class SafeSteps:
    """Each limit grows by at most half the distance moved, which the lattice relies on."""

    def __init__(self, system: KrigingSystem) -> None:
        self._system, model = system, system.model
        structures = [structure for structure in model.structures if structure.sill > 0]
        self._shortest = min((own.minor for own in structures), default=system.survey.diameter)
        self._elongation = max((own.range / own.minor for own in structures), default=1.0)
        smooth = self._shortest / _STEPS_IN_RANGE
        # On a point, a nugget that is part of the field makes a spike, and a rough model a cusp.
        has_spikes = system.nuggets.any() and not system.filter_nugget
        self._at_points = 0.0 if has_spikes or not model.is_differentiable else smooth
        self._clearance = system.jumps.clearance(smooth / 4) if system.jumps else None

    def at(self, coordinates: np.ndarray) -> np.ndarray:
        """In metres."""
        system = self._system
        xy = system.survey.frame.project(coordinates)
        gaps = system.tree.query(xy)[0]
        widest = np.maximum(gaps / 2, self._at_points)
        # An ellipse draws a narrow ridge far out from a point.
        widest = np.minimum(widest, self._shortest / 2 + gaps / max(self._elongation, 2))
        if system.model.local:
            widest = np.minimum(widest, system.model.local.safe_steps(coordinates))
        if self._clearance:
            widest = np.minimum(widest, self._clearance(xy) / 3)
        if system.slip:
            widest = np.minimum(widest, system.slip.safe_steps(xy))
        return widest
