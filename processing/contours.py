"""Contours of a finished raster, broken where they meet a fault."""

from __future__ import annotations

import numpy as np
from osgeo import gdal, ogr
from qgis.core import QgsGeometry

from ..engine.core.grid import round_size
from ..engine.runtime import phrases
from ..engine.runtime.checks import require_positive
from ..engine.runtime.errors import KrigStrainError
from .area import MapArea
from .gdal_calls import gdal_checked
from .reading.points import Input
from .reading.shapes import paths_of
from .run import Run
from .styles import vectors as styles
from .writing import geometries
from .writing.features import Features
from .writing.outputs import Outputs
from .writing.rasters import NO_DATA, RasterWriter

_MOST_LEVELS = 2_000


def write_contours(
    run: Run,
    outputs: Outputs,
    raster: RasterWriter,
    data: Input,
    area: MapArea,
    given: float | None,
) -> None:
    low, high = raster.extremes["estimate"]
    lines: list[tuple[float, np.ndarray]] = []
    if not high - low > 1e-9 * max(abs(low), abs(high)):
        run.warn("The map is flat or empty, so it has no contours.")
    else:
        interval = _interval(raster, given)
        run.note(f"Contours are {data.quantity(interval)} apart.")
        gaps = _fault_corridors(data, area)
        for level, shape in _traced(run, raster, interval):
            run.progress.check()
            lines += [(level, path) for path in paths_of(shape.difference(gaps) if gaps else shape)]
    shapes = [geometries.line(path) for _, path in lines]
    features = Features.of(
        "LineString", area.crs, shapes, {"level": np.array([v for v, _ in lines], float)}
    )
    outputs.write_features("CONTOURS", features, styles.contours(data.titled(data.fields[0])))


def _interval(raster: RasterWriter, interval: float | None) -> float:
    low, high = raster.extremes["estimate"]
    sample = raster.thumbnail("estimate")
    sample = sample[np.isfinite(sample)]
    usual = float(np.ptp(np.quantile(sample, [0.01, 0.99]))) if len(sample) else 0.0
    fitting = round_size(max(usual / 12, (high - low) / 200))
    require_positive("CONTOUR_INTERVAL", interval)
    if interval and (high - low) / interval > _MOST_LEVELS:
        raise KrigStrainError(
            f"CONTOUR_INTERVAL {interval:g} would give {phrases.number((high - low) / interval)} "
            f"levels; the limit is {_MOST_LEVELS:,}. Try {fitting:g}."
        )
    return interval or fitting


def _traced(run: Run, raster: RasterWriter, interval: float) -> list[tuple[float, QgsGeometry]]:
    traced = []
    try:
        with gdal_checked("trace the contours", "Choose a larger CONTOUR_INTERVAL."):
            # In units of the interval, because GDAL cannot contour very small numbers.
            dataset = gdal.Translate(
                "", str(raster.path), format="VRT", scaleParams=[[0, interval, 0, 1]]
            )
            store = (ogr.GetDriverByName("MEM") or ogr.GetDriverByName("Memory")).CreateDataSource(
                ""
            )
            layer = store.CreateLayer("contours", geom_type=ogr.wkbLineString)
            layer.CreateField(ogr.FieldDefn("level", ogr.OFTReal))
            gdal.ContourGenerate(
                dataset.GetRasterBand(1), 1, 0, [], 1, NO_DATA, layer, -1, 0,
                callback=lambda *_: not run.progress.is_cancelled(),
            )  # fmt: skip
            for feature in layer:
                shape = QgsGeometry()
                shape.fromWkb(bytes(feature.GetGeometryRef().ExportToWkb()))
                traced.append((float(f"{feature.GetField(0) * interval:.12g}"), shape))
    finally:
        run.progress.check()
    return traced


def _fault_corridors(data: Input, area: MapArea) -> QgsGeometry | None:
    """Within a cell of a fault, a contour would show the jump as a steep slope."""
    if not data.survey.faults:
        return None
    grid = area.grid
    lines = [area.to_map(t.vertices[t.own]) for t in data.survey.faults]
    traces = QgsGeometry.collectGeometry(
        [geometries.line(line) for line in lines if np.isfinite(line).all()]
    )
    return traces.buffer(max(grid.cell_width, grid.cell_height), 2)
