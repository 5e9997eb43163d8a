"""The box that a map covers: as given, or round the mask or the points."""

from __future__ import annotations

import math
import re

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsRectangle,
)

from ...engine.core.grid import Box
from ...engine.core.survey import Survey
from ...engine.earth.ellipsoid import middle_longitude, wrap_longitude
from ...engine.earth.frames import LocalFrame
from ...engine.runtime import phrases
from ...engine.runtime.errors import KrigStrainError
from ..reading.ground import Ground, crs_name
from ..reading.shapes import densified
from ..run import Run

_MARGIN = 0.03
GLOBE = Box(-math.inf, -90, math.inf, 90)


def extent_crs(run: Run) -> QgsCoordinateReferenceSystem:
    value = run.raw("EXTENT")
    # QGIS would give a bare extent the project's CRS, though it does not transform it.
    if type(value) is QgsRectangle or (
        isinstance(value, str) and value.count(",") == 3 and "[" not in value
    ):
        return QgsCoordinateReferenceSystem()
    return run.algorithm.parameterAsExtentCrs(run.parameters, "EXTENT", run.context)


def read_extent(run: Run, ground: Ground, crs: QgsCoordinateReferenceSystem) -> Box | None:
    if not run.is_set("EXTENT"):
        return None
    given = run.algorithm.parameterAsExtent(run.parameters, "EXTENT", run.context)
    if not (given.isFinite() and given.width() > 0 and given.height() > 0):
        raise KrigStrainError(
            "EXTENT has no area. Give it as xmin,xmax,ymin,ymax, or leave it unset."
        )
    box = Box(given.xMinimum(), given.yMinimum(), given.xMaximum(), given.yMaximum())
    own = extent_crs(run) if extent_crs(run).isValid() else crs
    # QGIS puts the sides in order, which turns 178°E to 178°W into the rest of the world.
    if own.isGeographic() and re.match(r"\s*\+?[\d.]+\s*,\s*-", str(run.raw("EXTENT"))):
        box = Box(box.right, box.bottom, box.left + 360, box.top)
    if own == crs:
        return box
    x, y = np.meshgrid(np.linspace(box.left, box.right, 41), np.linspace(box.bottom, box.top, 41))
    lattice = ground.transformed(np.column_stack([x.ravel(), y.ravel()]), own, crs)
    lattice = lattice[np.isfinite(lattice).all(axis=1)]
    if len(lattice) < 3:
        raise KrigStrainError(f"EXTENT lies outside {crs_name(crs)}. Check its CRS and TARGET_CRS.")
    return Box.around(_in_one_piece(lattice, crs))


def _in_one_piece(xy: np.ndarray, crs: QgsCoordinateReferenceSystem) -> np.ndarray:
    """Longitudes that run on across the antimeridian or Greenwich, unless they circle the globe."""
    if not crs.isGeographic() or np.ptp(xy[:, 0]) <= 180:
        return xy
    around = wrap_longitude(xy[:, 0], middle_longitude(xy[:, 0]))
    return np.column_stack([around if np.ptp(around) < 270 else wrap_longitude(xy[:, 0]), xy[:, 1]])


def default_box(
    run: Run,
    ground: Ground,
    crs: QgsCoordinateReferenceSystem,
    survey: Survey | None,
    mask: list[np.ndarray] | None,
    tight: bool,
) -> Box:
    if mask:
        outline = [densified(ring, True) if crs.isGeographic() else ring for ring in mask]
        return Box.around(_in_one_piece(np.concatenate(outline), crs))
    if survey is None:
        raise KrigStrainError("Without points there is nothing to size the grid by. Give EXTENT.")
    points = ground.to_map(survey.coordinates, crs)
    points = points[np.isfinite(points).all(axis=1)]
    if not len(points):
        raise KrigStrainError(f"The points lie outside {crs_name(crs)}. Choose another TARGET_CRS.")
    points = _core(run, _in_one_piece(points, crs), crs)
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
