from __future__ import annotations

from typing import Any

import numpy as np

from ...engine.fitting.settings import ModelSettings
from ...engine.methods.decomposition import trend_signal_noise
from .. import surface
from ..algorithm import About, Algorithm
from ..parameters import data, declare, faults, grid, model, search, validation
from ..reports.page import Report
from ..reports.surface import surface_report
from ..resources import tr
from ..run import Run
from ..screening import outliers_definition, without_outliers
from ..series import map_series
from ..validating import write_residuals
from ..writing.outputs import Outputs


class Collocation(Algorithm):
    def about(self) -> About:
        return About(
            tr("Least-squares collocation"),
            "interpolate",
            tr("interpolate, lsc, filter, noise, signal, geodesy, hydraulic gradient, slope"),
            (
                tr(
                    "Interpolates noisy measurements to a smooth map, and can also map its "
                    "gradient."
                ),
                tr(
                    "Collocation is kriging that treats the nugget as measurement noise and "
                    "filters it out. The map therefore need not pass through the data, and its "
                    "standard error is that of the noise-free signal. The residuals layer splits "
                    "each measured value into trend, signal and noise."
                ),
                tr("For water levels, the gradient output is the hydraulic gradient."),
            ),
        )

    def definitions(self) -> list[Any]:
        gradient = declare.raster_output(
            "GRADIENT",
            tr("Gradient"),
            tr(
                "The slope of the map towards east and north, in units of the values per metre "
                "(bands d_east and d_north), and the standard errors of both (d_east_sd and "
                "d_north_sd)."
            ),
        )
        return [
            *data.definitions(),
            *faults.definitions(),
            *grid.definitions(),
            outliers_definition(),
            *model.definitions("MODEL_TYPE"),
            *search.definitions(),
            *validation.definitions(),
            *surface.definitions(),
            gradient,
        ]

    def execute(self, run: Run, outputs: Outputs) -> None:
        points = without_outliers(
            run, faults.read(run, data.read(run, split_field=run.text("SPLIT_FIELD")))
        )
        method = model.read(
            run,
            points,
            ModelSettings(transform=run.choice("TRANSFORM")),
            search.read(run),
            filter_nugget=True,
            needs_gradient=outputs.wants("GRADIENT"),
        )
        if method.needs_gradient and method.settings.family == "auto" and method.model is None:
            run.note("A gradient is asked for, so only the models that have one are tried.")
        maps = surface.read_maps_with_errors(run, outputs, "GRADIENT")
        place = surface.Surface.read(run, outputs, points, maps)
        if run.is_set("SPLIT_FIELD"):
            map_series(place, method)
            return
        fitted, scores, overview = place.interpolate(method)
        if method.needs_gradient and not fitted.method.fitted.model.is_differentiable:
            run.warn(
                "This covariance model is too rough to have a gradient at a point, so GRADIENT is "
                "the mean over each cell, and its error depends on the cell size."
            )
        if not outputs.wants("RESIDUALS", "REPORT"):
            return
        parts = trend_signal_noise(fitted, run.progress.part(0.92, 0.96))
        write_residuals(run, outputs, points, scores, parts)

        def add_parts(report: Report) -> None:
            report.heading("Trend, signal and noise at the points")
            rows = [[name, v.mean(), v.std(), v.min(), v.max()] for name, v in parts.items()]
            report.table(["Part", "Mean", "Standard deviation", "Least", "Greatest"], rows)
            noise = float(np.sqrt(np.mean(parts["noise"] ** 2)))
            size = (
                points.quantity(noise)
                if fitted.transform.is_identity
                else f"{noise:.2g} in the {fitted.transform.title}"
            )
            report.finding(f"The noise that was filtered out is {size} (root mean square).")

        if outputs.wants("REPORT"):
            outputs.write_text(
                "REPORT", surface_report(run, points, fitted, scores, overview, add_parts)
            )
