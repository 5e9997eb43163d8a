"""The box that a map covers when none is given: round the mask, or round the points."""

from __future__ import annotations

import math

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
)

from ..engine.core.body import Body
from ..engine.core.grid import Box
from ..engine.core.survey import Survey
from ..engine.earth.ellipsoid import wrap_longitude
from ..engine.earth.frames import LocalFrame
from ..engine.runtime import phrases
from ..engine.runtime.errors import KrigStrainError
from .reading.ground import Ground, crs_name
from .reading.shapes import densified, in_one_piece
from .run import Run

_MARGIN = 0.03
GLOBE = Box(-math.inf, -90, math.inf, 90)


def default_box(
    run: Run,
    ground: Ground,
    crs: QgsCoordinateReferenceSystem,
    survey: Survey | None,
    mask: list[np.ndarray] | None,
    tight: bool,
    body: Body | None = None,
) -> Box:
    if mask:
        outline = [densified(ring, True) if crs.isGeographic() else ring for ring in mask]
        return Box.around(in_one_piece(np.concatenate(outline), crs))
    if survey is None:
        raise KrigStrainError("Without points there is nothing to size the grid by. Give EXTENT.")
    points = ground.to_map(body.surroundings() if body else survey.coordinates, crs)
    points = points[np.isfinite(points).all(axis=1)]
    if not len(points):
        raise KrigStrainError(f"The points lie outside {crs_name(crs)}. Choose another TARGET_CRS.")
    points = in_one_piece(points, crs)
    if body is None:
        points = _core(run, points, crs)
    elif remote := int((~body.contains(survey.coordinates[~body.members])).sum()):
        run.note(
            f"TRIM leaves {phrases.counted(remote, 'remote point')} off the "
            "map. They are still used in the fit."
        )
    tight = tight or body is not None  # which has a margin of its own
    box = Box.around(points)
    size = max(box.width, box.height) or (1.0 if crs.isGeographic() else 10_000.0)
    if not crs.isGeographic():
        return box.grown(size * (1e-6 if tight else _MARGIN))
    if box.width >= 270:
        return (
            Box(-180, box.bottom, 180, box.top)
            .grown(box.height * _MARGIN + 1e-6)
            .within(Box(-180, -90, 180, 90))
        )
    return box.grown(size * (1e-6 if tight else _MARGIN)).within(GLOBE)


def _core(run: Run, points: np.ndarray, crs: QgsCoordinateReferenceSystem) -> np.ndarray:
    """Without the few remote points, such as reference stations, that would dwarf the rest."""
    if len(points) < 200:
        return points
    centred = points.copy()
    if crs.isGeographic():
        centred[:, 0] = wrap_longitude(points[:, 0], LocalFrame.around(points).longitude)
    low, high = np.quantile(centred, [0.03, 0.97], axis=0)
    core = centred[(np.abs(centred - (low + high) / 2) <= 0.65 * (high - low)).all(axis=1)]
    if np.ptp(core, axis=0).prod() >= np.ptp(points, axis=0).prod() / 4:
        return points
    run.warn(
        "The grid leaves out "
        f"{phrases.counted(len(points) - len(core), 'remote point')}, which would "
        "make it over four times larger. They are still used; give EXTENT to map them too."
    )
    return core
