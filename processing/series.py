"""A surface for each value of SPLIT_FIELD, as the bands of the usual outputs."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import chain

import numpy as np

from ..engine.core.field import Request
from ..engine.methods.interpolation import Method
from ..engine.methods.kriging import Kriging
from ..engine.methods.series import Series, fit_series
from ..engine.runtime import phrases
from ..engine.runtime.errors import KrigStrainError
from ..engine.runtime.progress import Progress
from . import bounds, gridding
from .area import Cells, MapArea
from .bands import Bands
from .fit_outputs import write_fit
from .plausibility import Plausibility
from .reading.splitting import groups_of, time_spans
from .reports.maps import Overview
from .reports.series import series_report
from .series_scores import validate_series
from .styles import vectors
from .styles.rasters import pseudocolour
from .styles.temporal import HAS_TIME_BY_BAND, by_time
from .surface import RAMPS, Surface
from .validating import write_residuals

_MOST_PANELS = 8


def map_series(place: Surface, method: Method) -> None:
    """The whole run, with its residuals and its report."""
    run, outputs, data, progress = place.run, place.outputs, place.data, place.run.progress
    for name in filter(outputs.wants, ("CONTOURS", "FAULT_JUMPS")):
        raise KrigStrainError(
            f"{name} is for one map, and SPLIT_FIELD makes several. Skip that output, or filter "
            "INPUT to one group and clear SPLIT_FIELD."
        )
    groups = groups_of(run, data.points)
    names = list(groups)
    place.require_room(len(names))
    run.note(
        f"'{data.points.split_field}' splits the points into "
        f"{phrases.counted(len(names), 'group')}, "
        f"from {names[0]} to {names[-1]}. Each gets a band."
    )
    estimator = bounds.settled(run, place.maps.estimator, data.survey, method)
    bounds.check_threshold(run, place.maps.threshold, data.survey.values, method)
    series = fit_series(data.survey, groups, method, progress.part(0.05, 0.3), estimator)
    _write_model(place, series)
    whole, of_groups = validate_series(place, series, groups, progress.part(0.3, 0.45))
    bands = {name: place.as_asked(Bands.of(fitted)) for name, fitted in series.fits.items()}
    first = next(iter(series.fits.values()))
    checks = Plausibility(data, first.back, first.method)
    if place.area:
        _write_rasters(place, place.area, names, bands, checks, progress.part(0.45, 0.85))
    _write_predictions(place, bands, checks, progress.part(0.85, 0.92))
    checks.warn(run)
    write_residuals(run, outputs, data, whole)
    if outputs.wants("REPORT"):
        overview = (
            _overview(place, place.area, bands, progress.only_cancel()) if place.area else None
        )
        outputs.write_text("REPORT", series_report(run, data, series, whole, of_groups, overview))


def _write_model(place: Surface, series: Series) -> None:
    """That of the largest group that shares one, or else of the largest of all."""
    name = max(
        series.fits,
        key=lambda n: (n in series.factors, len(series.fits[n].merged.survey)),
    )
    method = series.fits[name].method
    if isinstance(method, Kriging):
        write_fit(place.outputs, place.data, method.fitted)
        if method.model is None:
            place.run.note(f"The fitted numbers, and any model file, are those of {name}.")


def _write_rasters(
    place: Surface,
    area: MapArea,
    names: list[str],
    bands: Mapping[str, Bands],
    checks: Plausibility,
    progress: Progress,
) -> None:
    outputs, spans = place.outputs, time_spans(names)
    layout = place.maps.bands(place.data.units)
    wanted = [name for name in place.maps.names if name in layout and outputs.wants(name)]
    if not wanted:
        return
    if spans and not HAS_TIME_BY_BAND:
        place.run.note("From QGIS 3.38, the temporal controller steps through these bands.")
    request = Request("GRADIENT" in wanted, wanted != ["OUTPUT"], area.cell_size)
    # For each output, the group and the quantity of each of its bands.
    sources = {
        output: {
            f"{name} {part}" if len(layout[output]) > 1 else name: (name, part)
            for name in names
            for part in layout[output]
        }
        for output in wanted
    }
    rasters = [
        outputs.raster(
            output, area.grid, area.crs, {b: layout[output][p] for b, (_, p) in own.items()}
        )
        for output, own in sources.items()
    ]

    def evaluate(cells: Cells, part: Progress) -> dict[str, np.ndarray]:
        values = {
            name: own.at_cells(area, cells, request, part.share(index, len(bands)), checks)
            for index, (name, own) in enumerate(bands.items())
        }
        empty = np.full(len(cells.index), np.nan)
        found = {
            gridding.band_key(output, band): values[name][quantity] if name in values else empty
            for output, own in sources.items()
            for band, (name, quantity) in own.items()
        }
        # The first entry tells which cells could be estimated.
        return {"": next(iter(values.values()))["estimate"], **found}

    strip = place.maps.strip_cells // len(names)
    gridding.fill(place.run, area, rasters, evaluate, progress, strip)
    for raster in rasters:
        # One ramp for all groups, so that they can be compared.
        ramp = RAMPS[raster.name](np.concatenate(raster.thumbnails()))
        style = pseudocolour(ramp, next(iter(raster.bands.values())))
        outputs.style(raster.name, by_time(style, spans if len(raster.bands) == len(names) else []))


def _write_predictions(
    place: Surface, bands: Mapping[str, Bands], checks: Plausibility, progress: Progress
) -> None:
    """Each target once for each group."""
    if not place.targets:
        return
    parts, estimates = [], []
    for index, (name, own) in enumerate(bands.items()):
        columns = own.at_targets(
            place.run, place.targets, progress.share(index, len(bands)), checks
        )
        estimates.append(columns["estimate"])
        parts.append(
            place.targets.features({"split": np.full(len(estimates[-1]), name), **columns})
        )
    features = replace(parts[0], rows=chain.from_iterable(part.rows for part in parts))
    is_area = place.targets.points is None
    style = vectors.values("estimate", np.concatenate(estimates), place.data.units, is_area)
    place.outputs.write_features("PREDICTIONS", features, style)


def _overview(
    place: Surface, area: MapArea, bands: Mapping[str, Bands], progress: Progress
) -> Overview:
    shown = list(bands)[:: math.ceil(len(bands) / _MOST_PANELS)]

    def evaluate(cells: Cells) -> dict[str, np.ndarray]:
        return {n: bands[n].at_cells(area, cells, Request(), progress)["estimate"] for n in shown}

    return Overview.of(area, place.data.survey, evaluate)
