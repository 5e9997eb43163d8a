from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from qgis.core import (
    QgsProcessingParameterBand,
    QgsProcessingParameterCrs,
    QgsProcessingParameterRasterLayer,
)

from ...engine.geodesy.strain import strain_bands
from ...engine.runtime.progress import Progress
from .. import gridding
from ..algorithm import About, Algorithm
from ..area import Cells
from ..parameters import declare, faults, velocities
from ..resources import tr
from ..run import Run
from ..strain import maps, moment, symbols
from ..strain.grids import VelocityGrids
from ..writing.outputs import Outputs


class StrainInvariants(Algorithm):
    def about(self) -> About:
        return About(
            tr("Strain rate from velocity grids"),
            "strain",
            tr("strain, invariants, insar, netcdf, gmt, gradient, dilatation, shear, rotation"),
            (
                tr("Computes strain rates from two rasters of east and north velocity."),
                tr(
                    "The rasters can come from any source and be in any CRS, but must share the "
                    "same grid and hold velocities towards true east and true north. Strain is "
                    "computed by finite differences between neighbouring cells, allowing for the "
                    "Earth's curvature. It is in nanostrain/yr, with extension positive."
                ),
                tr(
                    "The results have no standard errors. If you have the stations' velocities, "
                    "use Strain rate from velocities, which gives them."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        definitions = []
        for prefix, raster, band in (
            ("VE", tr("East velocity"), tr("Band of the east velocity")),
            ("VN", tr("North velocity"), tr("Band of the north velocity")),
        ):
            definitions += [
                declare.helped(
                    QgsProcessingParameterRasterLayer(f"{prefix}_RASTER", raster),
                    tr(
                        "A raster of this velocity component. East and north may be two bands of "
                        "one file. For a netCDF file with several variables, first add each "
                        "variable to the project as a layer."
                    ),
                ),
                declare.helped(
                    QgsProcessingParameterBand(
                        f"{prefix}_BAND", band, None, f"{prefix}_RASTER", optional=True
                    ),
                    tr(
                        "If not set, the raster's only band is used, or else the band named ve "
                        "(east) or vn (north)."
                    ),
                ),
            ]
        crs = declare.helped(
            QgsProcessingParameterCrs("CRS", tr("CRS of the rasters"), optional=True),
            tr("Set this if the rasters have no CRS of their own, as is common for GMT grids."),
        )
        return [
            *definitions,
            velocities.units_definition(),
            *declare.reworded(
                declare.keeping(faults.definitions(), "FAULTS"),
                FAULTS=tr(
                    "Lines or polygon outlines, in any CRS. Cells on opposite sides of a fault are "
                    "not differenced, so a step in velocity there is not counted as strain."
                ),
            ),
            *declare.advanced(crs),
            *declare.omitting(symbols.definitions(), "ARROW_SCALE"),
            *maps.definitions(has_errors=False),
            *moment.definitions(has_errors=False),
        ]

    def execute(self, run: Run, outputs: Outputs) -> None:
        layer = moment.ElasticLayer.read(run, outputs)
        grids, units = VelocityGrids.read(run), velocities.output_units(run.choice("UNITS"))
        area = grids.area
        lattice = symbols.Lattice.read(run, area)
        rasters = maps.open_rasters(outputs, area, units, has_errors=False, sums_moment=bool(layer))
        moments = moment.MomentSum(area, layer, units)
        names = list(dict.fromkeys(band for raster in rasters for band in raster.bands))

        def evaluate(cells: Cells, _: Progress) -> Mapping[str, np.ndarray]:
            gradient = grids.gradient(cells.rows).take(cells.index)
            return moments.bands(cells, names, partial(strain_bands, gradient))

        if rasters:
            gridding.fill(run, area, rasters, evaluate, run.progress.part(0, 0.9), 200_000)
            maps.style_rasters(outputs, rasters)
            moments.report(run, outputs, None, run.progress)
        if outputs.wants("AXES"):
            rows, columns = lattice.slices
            bands = []
            for row in range(area.grid.rows)[rows]:
                run.progress.check()
                bands.append(
                    strain_bands(
                        grids.gradient(slice(row, row + 1)).take(columns), symbols.CROSS_BANDS
                    )
                )
            cells = lattice.cells()
            crosses = {
                name: np.concatenate([b[name] for b in bands])[cells.index]
                for name in symbols.CROSS_BANDS
            }
            symbols.write_crosses(run, outputs, lattice, cells.coordinates, crosses, units)
