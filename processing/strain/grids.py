"""A pair of velocity rasters, checked against each other and differenced strip by strip."""

from __future__ import annotations

from dataclasses import astuple, dataclass

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ...engine.core.field import Estimate
from ...engine.core.grid import Grid
from ...engine.core.polygons import a_turn_each_way
from ...engine.geodesy.gridded import cut_links, gridded_gradient
from ...engine.numerics.parallel import slices
from ...engine.runtime import phrases
from ...engine.runtime.errors import KrigStrainError
from ..area import MapArea
from ..parameters.velocities import MILLIMETRES_IN, warn_of_units
from ..reading.cleaning import looks_like_placeholder, warn_of_placeholders
from ..reading.ground import Ground, Placed, crs_name, wgs84
from ..reading.rasters import RasterBand
from ..reading.shapes import read_lines
from ..run import Run


@dataclass(frozen=True)
class VelocityGrids:
    bands: tuple[RasterBand, RasterBand]
    scale: float  # to millimetres
    area: MapArea
    faults: list[np.ndarray]  # in the rasters' CRS

    @classmethod
    def read(cls, run: Run) -> VelocityGrids:
        east, north = (
            _band(run, "VE_RASTER", "VE_BAND", "ve"),
            _band(run, "VN_RASTER", "VN_BAND", "vn"),
        )
        if east.address == north.address:
            raise KrigStrainError(
                "East and north are the same band of the same raster. Set VE_BAND and VN_BAND."
            )
        crs = run.crs("CRS") or _stated_crs(run, east)
        grid = _shared_grid(east, north, run.crs("CRS") or _stated_crs(run, north), crs)
        coarse = [slice(n // 10, None, max(1, n // 5)) for n in (grid.rows, grid.columns)]
        ground = Ground.of_grid(run, Placed("VE_RASTER", crs, grid.centres(*coarse)))
        area, scale = MapArea(grid, crs, ground), MILLIMETRES_IN[run.choice("UNITS")]
        run.note(area.describe())
        _check_values(run, east, north, scale)
        return cls((east, north), scale, area, _faults(run, area))

    def gradient(self, rows: slice) -> Estimate:
        """At every cell of some rows."""
        area, grid = self.area, self.area.grid
        first, last = max(rows.start - 1, 0), min(rows.stop + 1, grid.rows)
        values = np.stack([band.north_up_rows(first, last) for band in self.bands], axis=-1)
        coordinates = area.ground.coordinates(grid.centres(slice(first, last)), area.crs)
        cuts = cut_links(self.faults, grid, first, last)
        whole = gridded_gradient(
            values * self.scale, coordinates.reshape(values.shape), area.ground.geographic, cuts
        )
        return whole.take(
            slice((rows.start - first) * grid.columns, (rows.stop - first) * grid.columns)
        )


def _band(run: Run, name: str, band_parameter: str, usual_band: str) -> RasterBand:
    layer = run.algorithm.parameterAsRasterLayer(run.parameters, name, run.context)
    number = run.integer(band_parameter)
    # The dialog sends −1 for a band that is not set.
    band = RasterBand(layer, name, usual_band if number in (None, -1) else number or 0)
    run.note(f"{name}: band {band.address[1]} of '{band.name}'.")
    return band


def _stated_crs(run: Run, band: RasterBand) -> QgsCoordinateReferenceSystem:
    if band.crs.isValid() or not band.has_axes_in_degrees:
        return band.crs
    run.note(
        f"'{band.name}' states no CRS, but its axes are longitude and latitude: WGS 84 is used."
    )
    return wgs84()


def _shared_grid(
    east: RasterBand,
    north: RasterBand,
    north_crs: QgsCoordinateReferenceSystem,
    crs: QgsCoordinateReferenceSystem,
) -> Grid:
    if east.grid is None or north.grid is None:
        raise KrigStrainError("A velocity raster is rotated. Warp both to a north-up grid first.")
    grid = east.grid
    if min(grid.rows, grid.columns) < 2:
        raise KrigStrainError("The rasters need at least 2 × 2 cells to have a gradient.")
    shifts = np.subtract(astuple(grid.box), astuple(north.grid.box))
    same_size = (grid.rows, grid.columns) == (north.grid.rows, north.grid.columns)
    if not same_size or np.abs(shifts).max() > 0.01 * grid.cell_width or north_crs != crs:
        described = [
            f"{g.columns} × {g.rows} cells of {g.cell_width:g} from ({g.left:.9g}, "
            f"{g.top:.9g}) in {crs_name(c)}"
            for g, c in ((grid, crs), (north.grid, north_crs))
        ]
        raise KrigStrainError(
            f"The two grids do not match: east has {described[0]}, and north {described[1]}. "
            "Resample one onto the other with Align rasters or Warp."
        )
    return grid


def _check_values(run: Run, east: RasterBand, north: RasterBand, scale: float) -> None:
    units = run.choice("UNITS")
    for band in (east, north):
        if band.units in MILLIMETRES_IN and band.units != units:
            run.warn(
                f"'{band.name}' says that it is in {band.units}, but UNITS is {units}, "
                "which is used."
            )
    samples = []
    for band in (east, north):
        usual, suspects = [], []
        for rows in slices(band.rows, 1_000_000 // band.columns):
            run.progress.check()
            cells = band.north_up_rows(rows.start, rows.stop).ravel()
            cells = cells[np.isfinite(cells)]
            suspect = looks_like_placeholder(cells)
            usual.append(cells[~suspect][:: max(1, band.rows * band.columns // 20_000)])
            suspects.append(cells[suspect][:1_000_000])
        warn_of_placeholders(run, band.name, np.concatenate(usual + suspects))
        samples += usual
    if sum(map(len, samples)):
        warn_of_units(run, np.concatenate(samples) * scale)


def _faults(run: Run, area: MapArea) -> list[np.ndarray]:
    if not run.is_set("FAULTS"):
        return []
    lines = read_lines(run, "FAULTS", area.ground, crs=area.crs)[0]
    run.note(f"No difference is taken across {phrases.counted(len(lines), 'fault line')}.")
    return a_turn_each_way(lines) if area.crs.isGeographic() else lines
