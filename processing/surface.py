"""What the interpolators of one field share: their outputs, and the run that makes them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..engine.core.field import Request
from ..engine.methods.interpolation import Interpolation, Method, interpolate
from ..engine.methods.kriging import Kriging
from ..engine.runtime import phrases
from ..engine.runtime.errors import KrigStrainError
from ..engine.runtime.progress import Progress
from ..engine.statistics.crossvalidation import Validation
from ..engine.transforms.back import Estimator
from ..engine.transforms.registry import transform_named
from . import bounds, gridding
from .area import MapArea
from .bands import SLOPES, Bands, quantile_band
from .contours import write_contours
from .fit_outputs import write_fit
from .grid_layout import map_area
from .jumps import require_faults_for_jumps, write_jumps
from .parameters import declare, estimates, faults, model, validation
from .plausibility import Plausibility
from .predictions import write_predictions
from .reading.drifts import NO_DRIFTS, Drifts
from .reading.points import Input
from .reading.targets import TargetLayer
from .reports.maps import Overview
from .resources import tr
from .run import Run
from .styles import ramps
from .styles.rasters import pseudocolour
from .validating import check_refits, validate
from .writing.outputs import Outputs

RAMPS: dict[str, ramps.RampMaker] = {
    "OUTPUT": ramps.sequential,
    "OUTPUT_ERROR": ramps.errors,
    "GRADIENT": ramps.diverging,
    "OUTPUT_QUANTILES": ramps.sequential,
    "PROBABILITY": lambda _: ramps.between(0, 1, ramps.MAGMA_REVERSED),
}
_STATISTICS = {
    "mean": "The estimates are means, and their errors are root mean squares.",
    "median": "The estimates are medians, and each error is half the width of the central 68 % "
    "interval. Medians of skewed values add up to too little: for totals, set ESTIMATE to 'mean'.",
}


def definitions(has_model: bool = True) -> list[Any]:
    """Without a covariance model there are no errors, and nothing fitted to report."""
    parameters = [
        *estimates.bound_definitions(),
        *(estimates.definitions() if has_model else []),
        *declare.advanced(
            declare.field(
                "SPLIT_FIELD",
                tr("A map for each value of"),
                tr(
                    "A field, such as a date or a year, that divides the points into groups. Each "
                    "group is interpolated separately and written to its own band. Kriging fits "
                    "one shared variogram to the groups that have few points."
                ),
            ),
            declare.number(
                "CONTOUR_INTERVAL",
                tr("Contour interval"),
                tr(
                    "The interval between contour lines, in the units of the values. If not set, a "
                    "round interval is chosen that gives about ten levels."
                ),
                0,
            ),
        ),
        declare.raster_output(
            "OUTPUT",
            tr("Estimate"),
            tr("The predicted value in each cell, in the units of the values."),
            ticked=True,
        ),
        declare.raster_output(
            "OUTPUT_ERROR",
            tr("Standard error"),
            tr("The standard error of the prediction in each cell, in the units of the values."),
            ticked=True,
        ),
        *(estimates.output_definitions() if has_model else []),
        declare.vector_output(
            "CONTOURS",
            tr("Contours"),
            tr("Labelled contour lines of the predicted surface."),
            declare.LINES,
        ),
        declare.vector_output(
            "PREDICTIONS",
            tr("Predictions"),
            tr(
                "The target features, each with its predicted value (estimate) and standard error "
                "(std_error), and any quantiles and probability that were requested."
            ),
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
        "Predicts the mean over each cell instead of the value at its centre. The standard error "
        "is then that of the mean, which is smaller."
    )
    return declare.advanced(declare.flag("BLOCK", tr("Cell means (block kriging)"), help))[0]


@dataclass(frozen=True)
class Maps:
    """The gridded outputs that an algorithm declares, and how they are drawn."""

    names: tuple[str, ...]
    cell_means: bool = False
    contour_interval: float | None = None
    estimator: Estimator = Estimator()
    quantiles: tuple[float, ...] = ()
    threshold: float | None = None

    @property
    def strip_cells(self) -> int:
        """Fewer where each cell has many nodes or many quantiles."""
        return gridding.STRIP_CELLS // max(8 * self.cell_means, 1 + len(self.quantiles) // 16)

    def bands(self, units: str) -> dict[str, dict[str, str]]:
        """For each raster, its bands with their units."""
        return {
            "OUTPUT": {"estimate": units},
            "OUTPUT_ERROR": {"std_error": units},
            "GRADIENT": dict.fromkeys(SLOPES, f"{units or '1'}/m"),
            "OUTPUT_QUANTILES": dict.fromkeys(map(quantile_band, self.quantiles), units),
            "PROBABILITY": {"probability": ""},
        }


def read_maps(run: Run, *others: str, cell_means: bool = False) -> Maps:
    """The estimate and its contours, with the `others` that the algorithm declares."""
    names = ("OUTPUT", *others, "CONTOURS")
    return Maps(names, cell_means, run.number("CONTOUR_INTERVAL"), estimates.read_bounds(run))


def read_maps_with_errors(
    run: Run, outputs: Outputs, *others: str, cell_means: bool = False
) -> Maps:
    """With the error, the quantiles and the probability too."""
    quantiles, threshold = estimates.read_quantiles(run), run.number("THRESHOLD")
    if outputs.wants("PROBABILITY") and threshold is None:
        raise KrigStrainError("PROBABILITY needs a THRESHOLD. Give one, or skip this output.")
    if outputs.wants("OUTPUT_QUANTILES"):
        quantiles = quantiles or estimates.USUAL_QUANTILES
    elif not outputs.wants("PREDICTIONS"):
        run.warn_if_set("unless OUTPUT_QUANTILES or PREDICTIONS is asked for", "QUANTILES")
    if not outputs.wants("PROBABILITY", "PREDICTIONS", "REPORT"):
        run.warn_if_set("unless PROBABILITY or PREDICTIONS is asked for", "THRESHOLD")
    maps = read_maps(
        run, "OUTPUT_ERROR", "OUTPUT_QUANTILES", "PROBABILITY", *others, cell_means=cell_means
    )
    estimator = replace(maps.estimator, statistic=run.choice("ESTIMATE"))
    return replace(maps, estimator=estimator, quantiles=quantiles, threshold=threshold)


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

    def require_room(self, groups: int = 1) -> None:
        """For the rasters and the predictions of this many maps."""
        layout = self.maps.bands(self.data.units)
        if self.area:
            counts = {
                name: groups * len(layout[name]) for name in self.maps.names if name in layout
            }
            self.outputs.require_room(counts, self.area.grid.rows * self.area.grid.columns)
        if self.targets:
            self.targets.require_few_values(groups * (2 + len(self.maps.quantiles)))

    def interpolate(self, method: Method) -> tuple[Interpolation[Any], Validation, Overview | None]:
        """Fits, validates, and writes all but the residuals and the report."""
        run, outputs, data, progress = self.run, self.outputs, self.data, self.run.progress
        require_faults_for_jumps(run, outputs)
        self.require_room()
        check_refits(run, data)
        estimator = bounds.settled(run, self.maps.estimator, data.survey, method)
        bounds.check_threshold(run, self.maps.threshold, data.survey.values, method)
        fitted = interpolate(data.survey, method, progress.part(0.05, 0.25), estimator)
        if fitted.field.has_errors and not fitted.transform.is_identity:
            run.note(_STATISTICS[estimator.statistic])
        if isinstance(fitted.method, Kriging):
            _check_mean(run, fitted.method, fitted.merged.survey.values)
            write_fit(outputs, data, fitted.method.fitted)
        scores = validate(run, outputs, data, fitted, progress.part(0.25, 0.4), self.area)
        overview = self.write(Bands.of(fitted), progress.part(0.4, 0.9), fitted.method)
        write_jumps(outputs, data, fitted, progress.part(0.9, 0.92), self.drifts)
        return fitted, scores, overview

    def as_asked(self, bands: Bands) -> Bands:
        """With this run's drifts, quantiles, threshold and kind of cell."""
        maps = self.maps
        return replace(
            bands,
            drifts=self.drifts,
            quantiles=maps.quantiles,
            threshold=maps.threshold,
            cell_means=maps.cell_means,
        )

    def write(
        self, bands: Bands, progress: Progress, method: Method | None = None
    ) -> Overview | None:
        """The maps and the predictions. Returns a small copy of the maps if a report is wanted."""
        bands, checks = self.as_asked(bands), Plausibility(self.data, bands.back, method)
        overview = (
            self._write_maps(self.area, bands, checks, progress.part(0, 0.9)) if self.area else None
        )
        if self.targets:
            columns = bands.at_targets(self.run, self.targets, progress.part(0.9, 1), checks)
            write_predictions(self.outputs, self.targets, columns, "estimate", self.data.units)
        checks.warn(self.run)
        return overview

    def _write_maps(
        self, area: MapArea, bands: Bands, checks: Plausibility, progress: Progress
    ) -> Overview | None:
        run, outputs, layout = self.run, self.outputs, self.maps.bands(self.data.units)
        asked = set(filter(outputs.wants, self.maps.names))
        wanted = [
            name for name in layout if name in asked or (name == "OUTPUT" and "CONTOURS" in asked)
        ]
        rasters = [outputs.raster(name, area.grid, area.crs, layout[name]) for name in wanted]
        if rasters:
            request = Request("GRADIENT" in wanted, wanted != ["OUTPUT"], area.cell_size)
            gridding.fill(
                run,
                area,
                rasters,
                lambda cells, part: bands.at_cells(area, cells, request, part, checks),
                progress,
                self.maps.strip_cells,
            )
        previews = {}
        for raster in rasters:
            band, band_units = next(iter(raster.bands.items()))
            ramp = RAMPS[raster.name]
            outputs.style(raster.name, pseudocolour(ramp(raster.thumbnail(band)), band_units))
            previews[band] = raster.thumbnail(band)
            if band == "estimate" and "CONTOURS" in asked:
                write_contours(run, outputs, raster, self.data, area, self.maps.contour_interval)
        if not outputs.wants("REPORT"):
            return None
        shown = ["estimate"] + ["std_error"] * bands.gaussian.has_errors
        if previews.keys() >= {*shown, *["probability"] * (bands.threshold is not None)}:
            return Overview.showing(area, self.data.survey, previews)
        quiet, unseen = progress.only_cancel(), None if rasters else checks
        return Overview.of(
            area,
            self.data.survey,
            lambda cells: bands.at_cells(area, cells, Request(), quiet, unseen),
        )


def _check_mean(run: Run, method: Kriging, values: np.ndarray) -> None:
    mean = method.fitted.model.mean
    if mean is not None and abs(mean - values.mean()) > 3 * np.ptp(values) > 0:
        transform = transform_named(method.transform)
        logged = "" if transform.is_identity else f" It is the mean of the {transform.title}."
        run.warn(
            f"MEAN is {phrases.number(mean)}, far from the data's "
            f"{phrases.number(values.mean())}.{logged} Correct or clear it."
        )
