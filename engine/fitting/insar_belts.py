"""Gathers the finer structures' variance into the belts where a first map shows strain.

The likelihood tells little of where a fine scale is strong, for the frames' noise hides it. But the
broad step across a belt is plain to see, and fine strain lies where broad strain does. Quiet ground
then stops following the frames' noise.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..core.field import Field, Request, Targets
from ..core.survey import Survey
from ..covariance.model import Structure
from ..covariance.scales import ScaleLayer
from ..runtime.progress import Progress
from .multiscale import Extent
from .pooling import Pool
from .sharpening import squared_strain

_WIDTH = 6.0  # of the layer, in spacings
# A variance goes as the square of the strain, plus this share of the mean square.
_FLOOR = 0.3
# The longest range that it scales, over the shortest: the rough structure and two scales. The slope
# of a broader one's amplitude would itself be strain.
_FINER = 10.0


class Belts:
    """One layer of local scales, whose mean factor is 1."""

    def __init__(self, survey: Survey, shapes: Sequence[Structure], has_grain: bool) -> None:
        """`shapes` has one structure of each field. A grain's fine copy and its broad ellipse are
        the last two."""
        self._pool = Pool(survey, _WIDTH * Extent.of(survey).spacing, ())
        ranges = np.sqrt([shape.range * shape.minor for shape in shapes])
        self._scaled = np.append(ranges < _FINER * ranges.min(), (False, False))
        if has_grain:
            self._scaled[len(shapes) - 2 : len(shapes)] = True, False
        self.layer: ScaleLayer = self._pool.layer(
            self._scaled, np.zeros((len(self._pool), len(self._scaled)))
        )

    def at_points(self) -> np.ndarray:
        """(points, fields)."""
        return np.outer(self._pool.to_points @ self.layer.logs[:, 0], self._scaled)

    def follow(self, field: Field, progress: Progress) -> None:
        request = Request(errors=False, gradient=True)
        mean = field.predict(Targets(self.layer.nodes), request, progress).mean
        gradient = np.nan_to_num(mean.reshape(-1, 2, 3)[:, :, 1:])
        squares = squared_strain(np.moveaxis(gradient, 0, -1))
        if squares.any():
            logs = np.log((squares / squares.mean() + _FLOOR) / (1 + _FLOOR))
            # A lone station would otherwise draw its own disc.
            logs = (logs * self._pool.support[:, 0]).round(4)
            self.layer = replace(self.layer, logs=np.outer(logs, np.ones(len(self.layer.fields))))
