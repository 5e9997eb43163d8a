"""The grid group: where the map is made."""

from __future__ import annotations

import math

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingParameterCrs,
    QgsProcessingParameterExtent,
    QgsRectangle,
)

from ...engine import words
from ...engine.covariance.model import require_positive
from ...engine.earth.ellipsoid import middle_longitude, wrap_longitude
from ...engine.earth.frames import LocalFrame
from ...engine.errors import KrigStrainError
from ...engine.grid import Box, Grid, round_size
from ...engine.survey import Survey
from ..area import MapArea
from ..reading.ground import Ground, crs_name
from ..reading.rasters import RasterBand
from ..reading.shapes import read_area
from ..resources import tr
from ..run import Run
from . import kinds

_USUAL_CELLS = 40_000
_MOST_CELLS_FROM_RASTER = 4_000_000
_MARGIN = 0.03
_GLOBE = Box(-math.inf, -90, math.inf, 90)


def definitions() -> list[kinds.Parameter]:
    parameters = [
        kinds.helped(
            QgsProcessingParameterExtent("EXTENT", tr("Extent"), optional=True),
            tr(
                "The grid starts at its top-left corner and grows to whole cells. Unset: that of "
                "the mask, or of the points with a small margin."
            ),
        ),
        kinds.number(
            "CELL_SIZE",
            tr("Cell size (units of the output CRS)"),
            tr("0.5 in EPSG:4326 is 30′. Unset: a round size that gives about 200 × 200 cells."),
            0,
        ),
        kinds.helped(
            QgsProcessingParameterCrs("TARGET_CRS", tr("Output CRS"), optional=True),
            tr("Of the rasters. Unset: that of the points, or of the first drift raster."),
        ),
        kinds.layer(
            "MASK",
            tr("Mask"),
            tr("Cells whose centres are outside these polygons, or in their holes, are NoData."),
            kinds.POLYGONS,
        ),
        kinds.length(
            "MAX_DISTANCE",
            tr("Blank cells farther from the points than"),
            tr("Hides the parts of the map that are guesswork. Unset: none is blanked."),
        ),
        kinds.layer(
            "TARGETS",
            tr("Targets"),
            tr(
                "Points to estimate at, or polygons to average over. The results go to Predictions."
            ),
            kinds.POINTS,
            kinds.POLYGONS,
        ),
    ]
    return kinds.shown(parameters, "CELL_SIZE", "MASK")


def read(
    run: Run, ground: Ground, survey: Survey | None, template: RasterBand | None = None
) -> MapArea:
    """With a `template` raster, what is unset follows its cells."""
    cell_size, crs = run.number("CELL_SIZE"), run.crs("TARGET_CRS")
    require_positive("CELL_SIZE", cell_size)
    if template and (
        cell_size
        or not template.grid
        or (crs or _default_crs(run, ground, template)) != template.crs
    ):
        template = None
    crs = crs or (template.crs if template else ground.crs)
    points = None if survey is None else _placed(ground, survey, crs)
    mask = read_area(run, "MASK", ground, crs) if run.is_set("MASK") else None
    box = extent = read_extent(run, crs)
    if box is None:
        points = points if points is None or mask else _core(run, points, crs)
        box = _default_box(points, mask, crs, tight=template is not None)
    if crs.isGeographic() and (box.bottom < -90.001 or box.top > 90.001 or box.width > 720):
        raise KrigStrainError(
            "EXTENT is not in degrees, as the output CRS is. Add its own CRS, as in "
            "'xmin,xmax,ymin,ymax [EPSG:32639]', or set TARGET_CRS."
        )
    if template and template.grid:
        grid = _on_cells_of(run, template.grid, box, snap=extent is None)
    else:
        cell_size = cell_size or round_size(
            max(
                math.sqrt(box.width * box.height / _USUAL_CELLS),
                box.width / 2000,
                box.height / 2000,
            )
        )
        # A cell far larger than the data must not be snapped off into the void.
        if extent is None and cell_size < max(box.width, box.height):
            box = box.snapped(cell_size, cell_size)
            box = box.within(_GLOBE) if crs.isGeographic() else box
        grid = Grid.covering(box, cell_size)
    area = MapArea(grid, crs, ground, mask, survey, run.number("MAX_DISTANCE"))
    run.note(area.describe())
    if survey is not None:
        _check_against_data(run, area, survey)
    return area


def _default_crs(run: Run, ground: Ground, template: RasterBand) -> QgsCoordinateReferenceSystem:
    """An extent without a CRS of its own is meant in that of the points."""
    is_bare = run.is_set("EXTENT") and not extent_crs(run).isValid()
    return ground.crs if is_bare else template.crs


def extent_crs(run: Run) -> QgsCoordinateReferenceSystem:
    value = run.raw("EXTENT")
    # QGIS would give a bare extent the project's CRS, though it does not transform it.
    if type(value) is QgsRectangle or (
        isinstance(value, str) and value.count(",") == 3 and "[" not in value
    ):
        return QgsCoordinateReferenceSystem()
    return run.algorithm.parameterAsExtentCrs(run.parameters, "EXTENT", run.context)


def read_extent(run: Run, crs: QgsCoordinateReferenceSystem) -> Box | None:
    if not run.is_set("EXTENT"):
        return None
    # Transforming between equal CRSs would still cost the corner its last digits.
    wanted = QgsCoordinateReferenceSystem() if extent_crs(run) == crs else crs
    extent = run.algorithm.parameterAsExtent(run.parameters, "EXTENT", run.context, wanted)
    if not (extent.isFinite() and extent.width() > 0 and extent.height() > 0):
        raise KrigStrainError(
            "EXTENT has no area. Give it as xmin,xmax,ymin,ymax, or leave it unset."
        )
    return Box(extent.xMinimum(), extent.yMinimum(), extent.xMaximum(), extent.yMaximum())


def _placed(ground: Ground, survey: Survey, crs: QgsCoordinateReferenceSystem) -> np.ndarray:
    points = ground.to_map(survey.coordinates, crs)
    points = points[np.isfinite(points).all(axis=1)]
    if not len(points):
        raise KrigStrainError(f"The points lie outside {crs_name(crs)}. Choose another TARGET_CRS.")
    if crs.isGeographic() and np.ptp(points[:, 0]) > 180:
        around = wrap_longitude(points[:, 0], middle_longitude(points[:, 0]))
        points[:, 0] = around if np.ptp(around) < 270 else wrap_longitude(points[:, 0])
    return points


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
        f"{words.counted(len(points) - len(core), 'remote point')}, which would "
        "make it over four times larger. They are still used; give EXTENT to map them too."
    )
    return core


def _default_box(
    points: np.ndarray | None,
    mask: list[np.ndarray] | None,
    crs: QgsCoordinateReferenceSystem,
    tight: bool,
) -> Box:
    if mask:
        return Box.around(np.concatenate(mask))
    if points is None:
        raise KrigStrainError("Without points there is nothing to size the grid by. Give EXTENT.")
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
    return box.grown(size * (1e-6 if tight else _MARGIN)).within(_GLOBE)


def _on_cells_of(run: Run, cells: Grid, box: Box, snap: bool) -> Grid:
    if snap:
        overlap = box.within(cells.box)
        box = overlap if min(overlap.width, overlap.height) > 0 else box
        box = box.snapped(cells.cell_width, cells.cell_height, cells.left, cells.top)
    count = box.width * box.height / (cells.cell_width * cells.cell_height)
    step = math.ceil(math.sqrt(count / _MOST_CELLS_FROM_RASTER))
    coarser = (
        f", {step} × {step} of them to a cell (set CELL_SIZE for finer ones)" if step > 1 else ""
    )
    run.note(f"The grid follows the drift raster's cells{coarser}.")
    return Grid.covering(box, cells.cell_width * step, cells.cell_height * step)


def _check_against_data(run: Run, area: MapArea, survey: Survey) -> None:
    if area.grid.columns * area.grid.rows == 1 and not run.is_set("EXTENT"):
        run.warn("The grid is a single cell. CELL_SIZE is in the units of the output CRS.")
    if area.holds_any(survey.coordinates):
        return
    name = "EXTENT" if run.is_set("EXTENT") else "MASK"
    gap = area.distance_to_data()
    if not gap < 10 * max(survey.diameter, 1000):
        raise KrigStrainError(
            f"{name} misses the data: it lies far from all points. Check its coordinates and its "
            f"CRS (the output is in {crs_name(area.crs)}), or leave it unset."
        )
    run.warn(
        f"No point lies within the {'masked ' if area.mask else ''}grid (the nearest is "
        f"{words.length(gap)} away), so the map is extrapolated. Check {name} and its CRS."
    )
