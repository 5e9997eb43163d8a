"""The drifts group: rasters, fields and other points that help to predict the values."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from qgis.core import QgsProcessing, QgsProcessingParameterMultipleLayers

from ...engine.core.field import VALUES, Targets, predict_where_possible
from ...engine.core.survey import Survey
from ...engine.methods.interpolation import interpolate
from ...engine.methods.kriging import Kriging
from ...engine.runtime import phrases
from ...engine.runtime.errors import KrigStrainError
from ...engine.runtime.progress import Progress
from ..reading.cleaning import warn_of_placeholders
from ..reading.drifts import Drift, Drifts
from ..reading.ground import Ground
from ..reading.points import Input, Points
from ..reading.rasters import RasterBand
from ..resources import tr
from ..run import Run
from . import kinds


def definitions() -> list[kinds.Parameter]:
    parameters = [
        kinds.helped(
            QgsProcessingParameterMultipleLayers(
                "DRIFT_RASTERS",
                tr("Drift rasters"),
                QgsProcessing.SourceType.TypeRaster,
                optional=True,
            ),
            tr("Such as a DEM, in any CRS and resolution. The first band of each is used."),
        ),
        kinds.field(
            "DRIFT_FIELDS",
            tr("Drift fields"),
            tr(
                "Drifts measured at the points. With as many rasters, each field gives the "
                "values at the points and its raster those on the map. Alone, they need targets "
                "with the same fields."
            ),
            many=True,
        ),
        kinds.layer(
            "DRIFT_POINTS",
            tr("Drift points"),
            tr("A denser layer, such as spot heights. It is kriged to the data and the map."),
            kinds.POINTS,
        ),
        kinds.field(
            "DRIFT_POINT_FIELDS",
            tr("Fields of the drift points"),
            tr("Each one is a drift."),
            of="DRIFT_POINTS",
            many=True,
        ),
    ]
    return kinds.shown(parameters, "DRIFT_RASTERS", "DRIFT_FIELDS")


def are_given(run: Run) -> bool:
    return any(map(run.is_set, ("DRIFT_RASTERS", "DRIFT_FIELDS", "DRIFT_POINTS")))


def read(run: Run, data: Input, progress: Progress) -> tuple[Input, Drifts]:
    """The data with their drifts, less the points that lack one."""
    fields, rasters = run.names("DRIFT_FIELDS"), _rasters(run)
    if fields and rasters and len(fields) != len(rasters):
        raise KrigStrainError(
            f"There are {len(fields)} DRIFT_FIELDS and {len(rasters)} DRIFT_RASTERS. Give one "
            "raster for each field, in the same order, or only fields, or only rasters."
        )
    if data.fields[0] in fields:
        raise KrigStrainError(
            f"'{data.fields[0]}' cannot be a drift for itself. Remove it from DRIFT_FIELDS."
        )
    drifts = [Drift(field, field, None) for field in fields]
    if rasters:
        drifts = [
            _from_raster(data.ground, band, field)
            for band, field in zip(rasters, fields or [""] * len(rasters))
        ]
    drifts += _from_points(run, data.ground, progress)
    if not drifts:
        return data, Drifts()
    columns = np.column_stack(
        [_at_data(run, data, drift, progress.without_bar()) for drift in drifts]
    )
    survey = replace(data.survey, drifts=columns, drift_names=tuple(drift.name for drift in drifts))
    known = np.isfinite(columns).all(axis=1)
    if not known.any():
        raise KrigStrainError("No point has a value for every drift. Use fewer drifts.")
    return replace(data, survey=survey).take(known), Drifts(
        tuple(drifts), rasters[0] if rasters else None
    )


def _rasters(run: Run) -> list[RasterBand]:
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


def _from_raster(ground: Ground, band: RasterBand, field: str) -> Drift:
    crs = band.crs if band.crs.isValid() else ground.crs
    return Drift(
        field or band.name, field or None, lambda places, _: band.sample(ground.to_map(places, crs))
    )


def _from_points(run: Run, ground: Ground, progress: Progress) -> list[Drift]:
    fields = run.names("DRIFT_POINT_FIELDS")
    if bool(fields) != run.is_set("DRIFT_POINTS"):
        raise KrigStrainError(
            "DRIFT_POINTS and DRIFT_POINT_FIELDS go together. Give both, or neither."
        )
    if not fields:
        return []
    points = Points.read(run, "DRIFT_POINTS", fields)
    return [
        _kriged(run, ground, points, f, progress.share(i, len(fields)))
        for i, f in enumerate(fields)
    ]


def _kriged(run: Run, ground: Ground, points: Points, name: str, progress: Progress) -> Drift:
    points = points.having(run, [name])
    warn_of_placeholders(run, name, points.columns[name])
    survey = Survey.of(
        ground.coordinates(points.xy, points.crs),
        points.columns[name],
        geographic=ground.geographic,
    )

    def note(text: str) -> None:
        run.note(f"Drift '{name}': {text}")

    # Filtered, so that the drift has no spike where a drift point meets a cell or a datum.
    field = interpolate(
        survey, Kriging(filter_nugget=True), replace(progress, note=note, warn=note)
    ).field
    run.warn(f"The drift '{name}' is itself kriged; the map's errors do not include its errors.")
    return Drift(
        name,
        None,
        lambda places, told: predict_where_possible(field, Targets(places), VALUES, told).mean[
            :, 0
        ],
    )


def _at_data(run: Run, data: Input, drift: Drift, progress: Progress) -> np.ndarray:
    sampled = drift.sample(data.survey.coordinates, progress) if drift.sample else None
    values = data.points.columns[drift.field] if drift.field else np.asarray(sampled)
    missing = int(np.isnan(values).sum())
    cause = "is empty" if drift.field else "is NoData, or does not reach,"
    if missing == len(values):
        raise KrigStrainError(
            f"The drift '{drift.name}' {cause} at every point. Check it and its CRS."
        )
    if missing:
        run.warn(
            f"The drift '{drift.name}' {cause} at {phrases.counted(missing, 'point')}; skipped."
        )
    warn_of_placeholders(run, drift.name, values)
    if drift.field and sampled is not None and np.isfinite(sampled - values).any():
        gap = float(np.nanmedian(np.abs(sampled - values)))
        if gap > 0.5 * np.nanstd(values):
            run.warn(
                f"The field '{drift.field}' and its raster differ by about "
                f"{phrases.number(gap)} at "
                "the points. They must be one quantity in one unit: check their order."
            )
    return values
