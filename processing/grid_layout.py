"""Lays out the grid of a map, choosing what its parameters leave open."""

from __future__ import annotations

import math

from qgis.core import (
    QgsCoordinateReferenceSystem,
)

from ..engine.core.body import Body
from ..engine.core.grid import Box, Grid
from ..engine.core.survey import Survey
from ..engine.runtime import phrases
from ..engine.runtime.checks import require_positive
from ..engine.runtime.errors import KrigStrainError
from .area import MapArea
from .default_cell import fitted_cell, usual_cell, warn_of_coarse_cells
from .default_extent import GLOBE, default_box
from .parameters.extent import extent_crs, read_extent
from .reading.ground import Ground, crs_name
from .reading.rasters import RasterBand
from .reading.shapes import read_area
from .run import Run

_MOST_CELLS_FROM_RASTER = 4_000_000


def map_area(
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
    mask = read_area(run, "MASK", ground, crs) if run.is_set("MASK") else None
    extent = read_extent(run, ground, crs)
    body = Body.of(survey) if survey is not None and run.flag("TRIM") else None
    box = extent or default_box(run, ground, crs, survey, mask, template is not None, body)
    if crs.isGeographic() and (cell_size or 0) > 90:
        raise KrigStrainError(
            f"CELL_SIZE is {cell_size:g}, but the output is in {crs_name(crs)}, whose unit is the "
            "degree. Give it in degrees, or set TARGET_CRS to a projected CRS."
        )
    if crs.isGeographic() and (box.bottom < -90.001 or box.top > 90.001 or box.width > 720):
        raise KrigStrainError(
            "EXTENT is not in degrees, as the output CRS is. Add its own CRS, as in "
            "'xmin,xmax,ymin,ymax [EPSG:32639]', or set TARGET_CRS."
        )
    if template and template.grid:
        grid = _on_cells_of(run, template.grid, box, snap=extent is None)
    else:
        if cell_size is None and body:
            usual = MapArea(Grid.covering(box, usual_cell(box)), crs, ground, survey=survey)
            cell_size = fitted_cell(usual, box)
        cell_size = cell_size or usual_cell(box)
        # A cell far larger than the data must not be snapped off into the void.
        if extent is None and cell_size < max(box.width, box.height):
            box = box.snapped(cell_size, cell_size)
            box = box.within(GLOBE) if crs.isGeographic() else box
        grid = Grid.covering(box, cell_size)
    area = MapArea(grid, crs, ground, mask, survey, run.number("MAX_DISTANCE"), body)
    run.note(area.describe())
    if survey is not None:
        _check_against_data(run, area, survey)
        if not (template or run.is_set("CELL_SIZE")):
            warn_of_coarse_cells(run, area)
    return area


def _default_crs(run: Run, ground: Ground, template: RasterBand) -> QgsCoordinateReferenceSystem:
    """An extent without a CRS of its own is meant in that of the points."""
    is_bare = run.is_set("EXTENT") and not extent_crs(run).isValid()
    return ground.crs if is_bare else template.crs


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
        f"{phrases.length(gap)} away), so the map is extrapolated. Check {name} and its CRS."
    )
