"""Makes drifts of rasters, fields and kriged points, and finds their values at the data."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..engine.core.field import VALUES, Targets, predict_where_possible
from ..engine.core.survey import Survey
from ..engine.methods.interpolation import interpolate
from ..engine.methods.kriging import Kriging
from ..engine.runtime import phrases
from ..engine.runtime.errors import KrigStrainError
from ..engine.runtime.progress import Progress
from .parameters.data import read as read_data
from .parameters.drifts import read_points, read_rasters
from .reading.censoring import require_no_bounds
from .reading.cleaning import warn_of_placeholders
from .reading.drifts import Drift, Drifts
from .reading.ground import Ground
from .reading.points import Input, Points
from .reading.rasters import RasterBand
from .run import Run


def read_with_drifts(
    run: Run, progress: Progress, split_field: str | None = None
) -> tuple[Input, Drifts]:
    """The data with their drifts, less the points that lack one."""
    fields, rasters = run.names("DRIFT_FIELDS"), read_rasters(run)
    data = read_data(run, fields, split_field=split_field)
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


def _from_raster(ground: Ground, band: RasterBand, field: str) -> Drift:
    crs = band.crs if band.crs.isValid() else ground.crs
    return Drift(
        field or band.name, field or None, lambda places, _: band.sample(ground.to_map(places, crs))
    )


def _from_points(run: Run, ground: Ground, progress: Progress) -> list[Drift]:
    points = read_points(run)
    if points is None:
        return []
    fields = run.names("DRIFT_POINT_FIELDS")
    return [
        _kriged(run, ground, points, f, progress.share(i, len(fields)))
        for i, f in enumerate(fields)
    ]


def _kriged(run: Run, ground: Ground, points: Points, name: str, progress: Progress) -> Drift:
    require_no_bounds(run, points, [name])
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
