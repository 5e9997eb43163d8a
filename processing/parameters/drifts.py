"""The drifts group: rasters, fields, other points and classes that help to predict the values."""

from __future__ import annotations

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterFile,
    QgsProcessingParameterMultipleLayers,
    QgsRasterLayer,
)

from ...engine.covariance.model import Model
from ...engine.covariance.modelfile import read_model
from ...engine.runtime.errors import KrigStrainError
from ..reading.class_maps import ClassMap, ClassRaster, palette_labels, polygon_map
from ..reading.ground import Ground
from ..reading.points import Points
from ..reading.rasters import RasterBand
from ..resources import tr
from ..run import Run
from . import declare

MODEL_FILES = ("DRIFT_MODEL", "DRIFT_MODEL_2")


def definitions(*shown: str) -> list[declare.Parameter]:
    parameters = [
        _rasters(
            "DRIFT_RASTERS",
            tr("Drift rasters"),
            tr(
                "Rasters of continuous covariates, such as a DEM, in any CRS and resolution. The "
                "first band of each is used."
            ),
        ),
        declare.field(
            "DRIFT_FIELDS",
            tr("Drift fields"),
            tr(
                "Fields with covariates that were measured at the sample points. If you give the "
                "same number of drift rasters, each field supplies the values at the samples and "
                "its raster those elsewhere. Without rasters no map can be made, only predictions "
                "at target points that have the same fields."
            ),
            many=True,
        ),
        declare.layer(
            "DRIFT_POINTS",
            tr("Drift points"),
            tr(
                "A denser point layer with a covariate, such as spot heights. The covariate is "
                "first kriged to the sample points and to the map's cells."
            ),
            declare.POINTS,
        ),
        declare.field(
            "DRIFT_POINT_FIELDS",
            tr("Fields of the drift points"),
            tr("The fields of the drift points to use as covariates."),
            of="DRIFT_POINTS",
            many=True,
        ),
        _model_file(
            "DRIFT_MODEL",
            tr("Model of the drift points"),
            tr(
                "A variogram model for kriging the drift points, saved by Variogram or the "
                "variogram editor. It applies to the field that it was fitted to, or else to the "
                "first field. If not set, a model is fitted."
            ),
        ),
        _model_file(
            "DRIFT_MODEL_2",
            tr("Second model of the drift points"),
            tr("A variogram model file for another field of the drift points."),
        ),
        _rasters(
            "CLASS_RASTERS",
            tr("Class rasters"),
            tr(
                "Rasters of categorical covariates, such as soil type or land cover, coded as "
                "whole numbers. Each class gets its own mean. A class that contains no sample "
                "point is left as NoData."
            ),
        ),
        declare.layer(
            "CLASS_POLYGONS",
            tr("Class polygons"),
            tr(
                "Polygons of a categorical covariate, such as a geological map. Each class gets "
                "its own mean. To krige each class only from its own points, also give the "
                "polygons as faults, with a fault strength of 1."
            ),
            declare.POLYGONS,
        ),
        declare.field(
            "CLASS_POLYGON_FIELD",
            tr("Field of the class polygons"),
            tr("The field that holds each polygon's class, as text or as a code."),
            of="CLASS_POLYGONS",
        ),
        declare.field(
            "CLASS_FIELDS",
            tr("Class fields"),
            tr(
                "Fields with classes that were recorded at the sample points. If you give the same "
                "number of class rasters and polygon layers, each field supplies the classes at "
                "the samples and its layer those elsewhere. Without such layers no map can be "
                "made, only predictions at target points that have the same fields."
            ),
            many=True,
        ),
    ]
    return declare.shown(parameters, "DRIFT_RASTERS", "DRIFT_FIELDS", *shown)


def _rasters(name: str, label: str, help: str) -> declare.Parameter:
    kind = QgsProcessing.SourceType.TypeRaster
    parameter = QgsProcessingParameterMultipleLayers(name, label, kind, optional=True)
    return declare.helped(parameter, help)


def _model_file(name: str, label: str, help: str) -> declare.Parameter:
    kinds = "Model files (*.json);;All files (*.*)"
    return declare.helped(
        QgsProcessingParameterFile(name, label, optional=True, fileFilter=kinds), help
    )


def output_definition() -> declare.Parameter:
    return declare.raster_output(
        "OUTPUT_DRIFTS",
        tr("Kriged drifts"),
        tr(
            "The covariates as they were kriged from the drift points, with one band for each "
            "field."
        ),
    )


def are_given(run: Run) -> bool:
    quantities = ("DRIFT_RASTERS", "DRIFT_FIELDS", "DRIFT_POINTS")
    return any(map(run.is_set, (*quantities, "CLASS_RASTERS", "CLASS_FIELDS", "CLASS_POLYGONS")))


def read_rasters(run: Run) -> list[RasterBand]:
    layers = _raster_layers(run, "DRIFT_RASTERS")
    bands = [RasterBand(layer, "DRIFT_RASTERS") for layer in layers]
    for layer in filter(palette_labels, layers):
        run.warn(
            f"The raster '{layer.name()}' has a palette, so its numbers may be codes of classes. "
            "As a drift they count as amounts, and are blended between cells. If they are codes, "
            "give it in CLASS_RASTERS instead."
        )
    return bands


def read_class_rasters(run: Run) -> list[ClassRaster]:
    return [ClassRaster(layer, "CLASS_RASTERS") for layer in _raster_layers(run, "CLASS_RASTERS")]


def _raster_layers(run: Run, name: str) -> list[QgsRasterLayer]:
    given = run.raw(name)
    if given is None:
        return []
    layers = run.algorithm.parameterAsLayerList(run.parameters, name, run.context)
    if len(layers) < (len(given) if isinstance(given, list) else 1):
        raise KrigStrainError(f"One of {name} cannot be opened. Check each path.")
    for layer in layers:
        if not layer.crs().isValid():
            run.warn(
                f"The raster '{layer.name()}' has no CRS, and is taken to be in that of the points."
            )
    return layers


def read_polygons(run: Run, ground: Ground) -> list[ClassMap]:
    field = run.text("CLASS_POLYGON_FIELD")
    if bool(field) != run.is_set("CLASS_POLYGONS"):
        raise KrigStrainError(
            "CLASS_POLYGONS and CLASS_POLYGON_FIELD go together. Give both, or neither."
        )
    return [polygon_map(run, "CLASS_POLYGONS", field, ground)] if field else []


def read_models(run: Run, fields: list[str]) -> dict[str, Model]:
    """For some or all of the drift points' fields."""
    models, unclaimed = {}, []
    for name in filter(run.is_set, MODEL_FILES):
        stored = read_model(run.text(name))
        if len(stored.model.components) != 1 or stored.drifts:
            raise KrigStrainError(
                f"{name} describes several components, or what other drifts leave. "
                "Fit a model to that field of DRIFT_POINTS alone, with krigstrain:variogram."
            )
        own = next((f for f in fields if stored.fields == (f,) and f not in models), None)
        if own:
            models[own] = stored.model
        else:
            unclaimed.append(stored)
    others = [field for field in fields if field not in models]
    if len(unclaimed) > len(others):
        raise KrigStrainError(
            "There are more models than DRIFT_POINT_FIELDS. Add a field, or clear DRIFT_MODEL_2."
        )
    for field, stored in zip(others, unclaimed):
        models[field] = stored.model
        if stored.fields:
            run.warn(f"The model for the drift '{field}' was fitted to '{stored.fields[0]}'.")
    return models


def read_points(run: Run) -> Points | None:
    fields = run.names("DRIFT_POINT_FIELDS")
    if bool(fields) != run.is_set("DRIFT_POINTS"):
        raise KrigStrainError(
            "DRIFT_POINTS and DRIFT_POINT_FIELDS go together. Give both, or neither."
        )
    return Points.read(run, "DRIFT_POINTS", fields) if fields else None
