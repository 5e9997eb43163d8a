from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...engine.core.survey import Survey
from ...engine.fitting.settings import ModelSettings
from ...engine.methods.decomposition import drift_effects
from ...engine.methods.interpolation import Interpolation, Method, interpolate
from ...engine.methods.kriging import Kriging
from ...engine.methods.regression import Regression
from ...engine.runtime.errors import KrigStrainError
from ...engine.runtime.progress import Progress
from ...engine.statistics.crossvalidation import Validation, cross_validate
from ...engine.statistics.scores import Scores
from .. import surface
from ..algorithm import About, Algorithm
from ..drift_sources import read_with_drifts
from ..grid_layout import map_area
from ..kriged_drifts import require_points_for_output, write_drifts
from ..parameters import data, drifts, faults, grid, model, search, validation
from ..reports.drift import add_drifts, drift_verdict
from ..reports.surface import surface_report
from ..resources import tr
from ..run import Run
from ..screening import outliers_definition, without_outliers
from ..series import map_series
from ..validating import write_residuals
from ..writing.outputs import Outputs


class ExternalDrift(Algorithm):
    def about(self) -> About:
        return About(
            tr("Kriging with external drift"),
            "interpolate",
            tr(
                "interpolate, ked, regression kriging, covariate, dem, water table, "
                "groundwater, classes, strata"
            ),
            (
                tr(
                    "Interpolates a variable with the help of covariates that are known "
                    "everywhere, such as a DEM."
                ),
                tr(
                    "The covariates, called drifts, form the trend, and the residuals from it are "
                    "kriged. For example, a water table follows the land surface, so a DEM adds "
                    "detail between the wells. A drift can be a raster, a field of the points, or "
                    "a denser point layer."
                ),
                tr(
                    "A drift can also be a map of classes, such as soil types, as a raster or as "
                    "polygons. Each class then has its own mean."
                ),
                tr(
                    "The outputs are a prediction map and its standard error. The report gives "
                    "each drift's effect, and compares the cross-validation scores with those of "
                    "ordinary kriging and plain regression, so you can see whether the drifts "
                    "help."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        return [
            *data.definitions(),
            *drifts.definitions("CLASS_RASTERS"),
            *faults.definitions(),
            *grid.definitions(has_drifts=True),
            outliers_definition(),
            *model.definitions(has_drifts=True),
            *search.definitions(),
            surface.block_definition(),
            *validation.definitions(),
            *surface.definitions(),
            drifts.output_definition(),
        ]

    def execute(self, run: Run, outputs: Outputs) -> None:
        require_points_for_output(run, outputs)
        points, sources = read_with_drifts(run, run.progress.part(0, 0.05), run.text("SPLIT_FIELD"))
        if not sources.drifts:
            raise KrigStrainError(
                "No drift is given. Set DRIFT_RASTERS, DRIFT_FIELDS or DRIFT_POINTS, give "
                "classes in CLASS_RASTERS, CLASS_POLYGONS or CLASS_FIELDS, or use "
                "krigstrain:kriging."
            )
        points = without_outliers(run, faults.read(run, points))
        own = ModelSettings(transform=run.choice("TRANSFORM"))
        method = model.read(run, points, own, search.read(run))
        if method.model and method.model.mean is not None:
            raise KrigStrainError(
                "The model file is for simple kriging, which has no drifts. Fit a new one."
            )
        maps = surface.read_maps_with_errors(run, outputs, cell_means=run.flag("BLOCK"))
        place = surface.Surface.read(run, outputs, points, maps, sources)
        if outputs.wants("OUTPUT_DRIFTS"):
            area = place.area or map_area(run, points.ground, points.survey, sources.template)
            write_drifts(run, outputs, sources, area, run.progress.only_cancel())
        if run.is_set("SPLIT_FIELD"):
            map_series(place, method)
            return
        fitted, scores, overview = place.interpolate(method)
        write_residuals(run, outputs, points, scores)
        if outputs.wants("REPORT"):
            rivals = _rivals(fitted, scores, run.progress.part(0.92, 0.97).without_log())
            run.note(drift_verdict(points, rivals) or "The drift's worth was not validated.")
            effects = drift_effects(fitted, run.progress.only_cancel())
            section = partial(
                add_drifts, data=points, survey=fitted.merged.survey, effects=effects, scores=rivals
            )
            outputs.write_text(
                "REPORT", surface_report(run, points, fitted, scores, overview, section)
            )


def _rivals(
    fitted: Interpolation[Kriging], own: Validation, progress: Progress
) -> dict[str, Scores]:
    def scores(survey: Survey, method: Method, part: Progress) -> Scores:
        rival = interpolate(survey, method, part.part(0, 0.7), fitted.estimator)
        # On the same points: the only sample of a class has no estimate with the drift.
        scored = np.isfinite(own.estimate[:, 0])
        return cross_validate(rival, own.plan, part.part(0.7, 1)).scores_among(scored)[0]

    rivals = {"external drift": own.scores[0]}
    if own.scores[0].n and len(fitted.merged.survey) > 2:
        method, survey = fitted.method, fitted.survey
        # A sill that was given describes the drift's residuals, so the rival fits its own.
        settings = ModelSettings(
            trend_order=0, transform=method.transform, fault_strength=method.settings.fault_strength
        )
        ordinary = replace(method, settings=settings, model=None)
        regression = Regression(
            0 if survey.is_wide else method.fitted.model.trend_order, method.transform
        )
        rivals["ordinary kriging"] = scores(
            survey.without_drifts(), ordinary, progress.part(0, 0.9)
        )
        if not survey.has_bounds:
            rivals["plain regression"] = scores(survey, regression, progress.part(0.9, 1))
    return rivals
