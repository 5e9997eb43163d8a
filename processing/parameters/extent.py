"""The EXTENT parameter, as a box in the CRS of the map."""

from __future__ import annotations

import re

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsRectangle,
)

from ...engine.core.grid import Box
from ...engine.runtime.errors import KrigStrainError
from ..reading.ground import Ground, crs_name
from ..reading.shapes import in_one_piece
from ..run import Run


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
    return Box.around(in_one_piece(lattice, crs))
