"""The drifts group: rasters, fields and other points that help to predict the values."""

from __future__ import annotations

from qgis.core import QgsProcessing, QgsProcessingParameterMultipleLayers

from ...engine.runtime.errors import KrigStrainError
from ..reading.points import Points
from ..reading.rasters import RasterBand
from ..resources import tr
from ..run import Run
from . import declare


def definitions() -> list[declare.Parameter]:
    parameters = [
        declare.helped(
            QgsProcessingParameterMultipleLayers(
                "DRIFT_RASTERS",
                tr("Drift rasters"),
                QgsProcessing.SourceType.TypeRaster,
                optional=True,
            ),
            tr("Such as a DEM, in any CRS and resolution. The first band of each is used."),
        ),
        declare.field(
            "DRIFT_FIELDS",
            tr("Drift fields"),
            tr(
                "Drifts measured at the points. With as many rasters, each field gives the "
                "values at the points and its raster those on the map. Alone, they give no map, "
                "and estimates only at points that have the same fields."
            ),
            many=True,
        ),
        declare.layer(
            "DRIFT_POINTS",
            tr("Drift points"),
            tr("A denser layer, such as spot heights. It is kriged to the data and the map."),
            declare.POINTS,
        ),
        declare.field(
            "DRIFT_POINT_FIELDS",
            tr("Fields of the drift points"),
            tr("Each one is a drift."),
            of="DRIFT_POINTS",
            many=True,
        ),
    ]
    return declare.shown(parameters, "DRIFT_RASTERS", "DRIFT_FIELDS")


def are_given(run: Run) -> bool:
    return any(map(run.is_set, ("DRIFT_RASTERS", "DRIFT_FIELDS", "DRIFT_POINTS")))


def read_rasters(run: Run) -> list[RasterBand]:
    given = run.raw("DRIFT_RASTERS")
    if given is None:
        return []
    layers = run.algorithm.parameterAsLayerList(run.parameters, "DRIFT_RASTERS", run.context)
    if len(layers) < (len(given) if isinstance(given, list) else 1):
        raise KrigStrainError("One of DRIFT_RASTERS cannot be opened. Check each path.")
    bands = [RasterBand(layer, "DRIFT_RASTERS") for layer in layers]
    for band in bands:
        if not band.crs.isValid():
            run.warn(
                f"The raster '{band.name}' has no CRS, and is taken to be in that of the points."
            )
    return bands


def read_points(run: Run) -> Points | None:
    fields = run.names("DRIFT_POINT_FIELDS")
    if bool(fields) != run.is_set("DRIFT_POINTS"):
        raise KrigStrainError(
            "DRIFT_POINTS and DRIFT_POINT_FIELDS go together. Give both, or neither."
        )
    return Points.read(run, "DRIFT_POINTS", fields) if fields else None
