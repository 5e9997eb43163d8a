"""What the interpolators of one field share: their outputs, and the run that makes them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..engine.core.field import Field, Request, Targets, predict_where_possible
from ..engine.methods.areas import for_large_areas
from ..engine.methods.interpolation import Interpolation, Method, interpolate
from ..engine.methods.kriging import Kriging
from ..engine.runtime import phrases
from ..engine.runtime.progress import Progress
from ..engine.statistics.crossvalidation import Validation
from ..engine.transforms.registry import transform_named
from . import gridding
from .area import Cells, MapArea
from .contours import write_contours
from .fit_outputs import write_fit
from .grid_layout import map_area
from .jumps import require_faults_for_jumps, write_jumps
from .parameters import declare, faults, model, validation
from .plausibility import Plausibility
from .predictions import estimate_at, write_predictions
from .reading.drifts import NO_DRIFTS, Drifts
from .reading.points import Input
from .reading.targets import TargetLayer
from .reports.maps import Overview
from .resources import tr
from .run import Run
from .styles import ramps
from .styles.rasters import pseudocolour
from .validating import validate
from .writing.outputs import Outputs

_RAMPS: dict[str, ramps.RampMaker] = {"estimate": ramps.sequential, "std_error": ramps.errors}
_SLOPES = ("d_east", "d_north", "d_east_sd", "d_north_sd")


def definitions(has_model: bool = True) -> list[Any]:
    """Without a covariance model there are no errors, and nothing fitted to report."""
    parameters = [
        *declare.advanced(
            declare.number(
                "CONTOUR_INTERVAL",
                tr("Contour interval"),
                tr("Unset: a round one that gives about ten."),
                0,
            )
        ),
        declare.raster_output("OUTPUT", tr("Estimate"), tr("The interpolated map."), ticked=True),
        declare.raster_output(
            "OUTPUT_ERROR",
            tr("Standard error"),
            tr("One standard deviation of the estimate's error, in the units of the values."),
            ticked=True,
        ),
        declare.vector_output(
            "CONTOURS", tr("Contours"), tr("Labelled lines of the estimate."), declare.LINES
        ),
        declare.vector_output(
            "PREDICTIONS",
            tr("Predictions"),
            tr("The targets, with estimate and std_error."),
            declare.ANY_GEOMETRY,
        ),
        validation.residuals_definition(),
        faults.jumps_definition(),
        model.output_definition(),
        declare.report_output(),
        *validation.score_definitions(has_errors=has_model),
    ]
    if has_model:
        return [*parameters, *model.fitted_definitions()]
    return declare.omitting(parameters, "OUTPUT_ERROR", "OUTPUT_MODEL")


def block_definition() -> declare.Parameter:
    help = tr(
        "Each cell's mean, with that mean's smaller error, in place of the value at its centre."
    )
    return declare.advanced(declare.flag("BLOCK", tr("Cell means (block kriging)"), help))[0]


@dataclass(frozen=True)
class Maps:
    """The gridded outputs that an algorithm declares, and how they are drawn."""

    names: tuple[str, ...]
    cell_means: bool = False
    contour_interval: float | None = None


def read_maps(run: Run, *others: str, cell_means: bool = False) -> Maps:
    """The estimate and its contours, with the `others` that the algorithm declares."""
    return Maps(("OUTPUT", *others, "CONTOURS"), cell_means, run.number("CONTOUR_INTERVAL"))


@dataclass(frozen=True)
class Surface:
    """Where one field is to be mapped. Read first, so that bad settings fail before any work."""

    run: Run
    outputs: Outputs
    data: Input
    maps: Maps
    drifts: Drifts
    area: MapArea | None  # None if the drifts are known at points alone
    targets: TargetLayer | None

    @classmethod
    def read(
        cls, run: Run, outputs: Outputs, data: Input, maps: Maps, drifts: Drifts = NO_DRIFTS
    ) -> Surface:
        for name in filter(outputs.wants, maps.names):
            drifts.require_everywhere(name)
        has_map = drifts.are_everywhere and outputs.wants(*maps.names, "REPORT")
        area = map_area(run, data.ground, data.survey, drifts.template) if has_map else None
        return cls(
            run, outputs, data, maps, drifts, area, TargetLayer.read(run, data.ground, drifts)
        )

    def interpolate(self, method: Method) -> tuple[Interpolation[Any], Validation, Overview | None]:
        """Fits, validates, and writes all but the residuals and the report."""
        run, outputs, data, progress = self.run, self.outputs, self.data, self.run.progress
        require_faults_for_jumps(run, outputs)
        fitted = interpolate(data.survey, method, progress.part(0.05, 0.25))
        if isinstance(fitted.method, Kriging):
            _check_mean(run, fitted.method, fitted.merged.survey.values)
            write_fit(outputs, data, fitted.method.fitted)
        scores = validate(run, outputs, data, fitted, progress.part(0.25, 0.4))
        overview = self.write(
            fitted.field, fitted.method.transform, progress.part(0.4, 0.9), for_large_areas(fitted)
        )
        write_jumps(outputs, data, fitted, progress.part(0.9, 0.92), self.drifts)
        return fitted, scores, overview

    def write(
        self, field: Field, transform: str, progress: Progress, for_targets: Field | None = None
    ) -> Overview | None:
        """The maps and the predictions. Returns a small copy of the maps if a report is wanted."""
        checks = Plausibility(self.data, transform)
        overview = (
            self._write_maps(self.area, field, checks, progress.part(0, 0.9)) if self.area else None
        )
        if self.targets:
            estimate = estimate_at(
                self.run,
                self.targets,
                for_targets or field,
                Request(),
                progress.part(0.9, 1),
                self.drifts,
                checks.see_drifts,
            )
            checks.see_estimates(estimate.mean[:, 0])
            columns = {"estimate": estimate.mean[:, 0], "std_error": estimate.std_error[:, 0]}
            write_predictions(self.outputs, self.targets, columns, "estimate", self.data.units)
        checks.warn(self.run)
        return overview

    def _write_maps(
        self, area: MapArea, field: Field, checks: Plausibility, progress: Progress
    ) -> Overview | None:
        run, outputs, units = self.run, self.outputs, self.data.units
        bands = {
            "OUTPUT": {"estimate": units},
            "OUTPUT_ERROR": {"std_error": units},
            "GRADIENT": dict.fromkeys(_SLOPES, f"{units or '1'}/m"),
        }
        asked = set(filter(outputs.wants, self.maps.names))
        wanted = [
            name for name in bands if name in asked or (name == "OUTPUT" and "CONTOURS" in asked)
        ]
        rasters = [outputs.raster(name, area.grid, area.crs, bands[name]) for name in wanted]
        if rasters:
            request = Request("GRADIENT" in wanted, wanted != ["OUTPUT"], area.cell_size)
            strip = gridding.STRIP_CELLS // (8 if self.maps.cell_means else 1)
            gridding.fill(
                run,
                area,
                rasters,
                lambda cells, part: self._bands(area, field, cells, request, part, checks),
                progress,
                strip,
            )
        previews = {}
        for raster in rasters:
            band, band_units = next(iter(raster.bands.items()))
            ramp = _RAMPS.get(band, ramps.diverging)
            outputs.style(raster.name, pseudocolour(ramp(raster.thumbnail(band)), band_units))
            previews[band] = raster.thumbnail(band)
            if band == "estimate" and "CONTOURS" in asked:
                write_contours(run, outputs, raster, self.data, area, self.maps.contour_interval)
        if not outputs.wants("REPORT"):
            return None
        if "estimate" in previews and ("std_error" in previews or not field.has_errors):
            return Overview.showing(area, self.data.survey, previews)
        quiet, unseen = progress.only_cancel(), None if rasters else checks
        return Overview.of(
            area,
            self.data.survey,
            lambda cells: self._bands(area, field, cells, Request(), quiet, unseen),
        )

    def _bands(
        self,
        area: MapArea,
        field: Field,
        cells: Cells,
        request: Request,
        progress: Progress,
        checks: Plausibility | None = None,
    ) -> dict[str, np.ndarray]:
        targets = Targets(cells.coordinates)
        if self.maps.cell_means:
            offsets, weights = area.grid.cell_quadrature()
            nodes = area.ground.coordinates((cells.xy[:, None] + offsets).reshape(-1, 2), area.crs)
            targets = replace(targets, nodes=nodes.reshape(-1, len(weights), 2), weights=weights)
        targets = self.drifts.added_to(targets, progress.without_bar())
        if checks and targets.drifts is not None:
            checks.see_drifts(targets.drifts)
        estimate = predict_where_possible(field, targets, request, progress)
        if checks:
            checks.see_estimates(estimate.mean[:, 0])
        bands = {"estimate": estimate.mean[:, 0]}
        if field.has_errors:
            bands["std_error"] = estimate.std_error[:, 0]
        if request.gradient:
            bands.update(zip(_SLOPES, [*estimate.mean[:, 1:].T, *estimate.std_error[:, 1:].T]))
        return bands


def _check_mean(run: Run, method: Kriging, values: np.ndarray) -> None:
    mean = method.fitted.model.mean
    if mean is not None and abs(mean - values.mean()) > 3 * np.ptp(values) > 0:
        transform = transform_named(method.transform)
        logged = "" if transform.is_identity else f" It is the mean of the {transform.title}."
        run.warn(
            f"MEAN is {phrases.number(mean)}, far from the data's "
            f"{phrases.number(values.mean())}.{logged}"
        )
