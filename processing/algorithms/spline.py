from __future__ import annotations

from dataclasses import replace
from typing import Any

from ...engine.methods.splines.method import Spline as SplineMethod
from .. import surface
from ..algorithm import About, Algorithm
from ..fit_outputs import write_spline
from ..parameters import data, declare, faults, grid, model, spline, validation
from ..reports.surface import surface_report
from ..resources import tr
from ..run import Run
from ..series import map_series
from ..validating import write_residuals
from ..writing.outputs import Outputs


class Spline(Algorithm):
    def about(self) -> About:
        return About(
            tr("Spline (biharmonic or in tension)"),
            "interpolate",
            tr("interpolate, thin plate, minimum curvature, greenspline, smooth, verde, gmt"),
            (
                tr(
                    "Interpolates with a spline, which is the smoothest surface through or near "
                    "the points."
                ),
                tr(
                    "The biharmonic spline is also known as the thin-plate or minimum-curvature "
                    "spline. It is fitted to the residuals from a polynomial trend. By default, "
                    "cross-validation chooses the order of the trend and the amount of smoothing "
                    "(damping)."
                ),
                tr(
                    "If the surface overshoots beside a steep step or in a gap between the points, "
                    "set the method to tension."
                ),
                tr(
                    "A spline gives no map of standard errors. Use Kriging or Least-squares "
                    "collocation if you need one."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        definitions = [
            *data.definitions(),
            *declare.advanced(model.trend_order_definition()),
            declare.optional(
                declare.choice(
                    "METHOD",
                    tr("Method"),
                    tr(
                        "biharmonic gives the surface of minimum curvature. tension pulls the "
                        "surface taut between the points, which reduces overshoot. Setting a "
                        "tension under Advanced also selects it."
                    ),
                    ["biharmonic", "tension"],
                )
            ),
            *declare.advanced(*spline.tension_definitions()),
            *spline.definitions(),
            *faults.definitions(),
            *grid.definitions(),
            *validation.definitions(),
            *surface.definitions(has_model=False),
            # Released, so scripts may name it, but a spline has no model to write.
            declare.hidden(model.output_definition()),
            *declare.keeping(model.fitted_definitions(), "FITTED_FAULT_STRENGTH"),
            *declare.omitting(spline.fitted_definitions(), "FITTED_POISSON"),
        ]
        return declare.reworded(
            definitions,
            TREND_ORDER=tr(
                "The order of the polynomial trend, from 0 to 4: 0 is a constant, 1 a plane and 2 "
                "a quadratic. If not set, it is chosen by cross-validation."
            ),
            FAULT_STRENGTH=tr(
                "How strongly the faults separate their two sides, from 0 (no effect) to 1 (a "
                "complete barrier). If not set, it is chosen by cross-validation."
            ),
            PREDICTIONS=tr("The target features, each with its predicted value (estimate)."),
            RESIDUALS=tr(
                "The input points, each with its cross-validation prediction, residual (observed "
                "minus predicted) and fold."
            ),
            FAULT_JUMPS=tr(
                "The faults cut into short pieces, with the size of the step in the map across "
                "each."
            ),
        )

    def execute(self, run: Run, outputs: Outputs) -> None:
        points = faults.read(run, data.read(run, split_field=run.text("SPLIT_FIELD")))
        method = spline.read(run, replace(_kind(run), transform=run.choice("TRANSFORM")))
        maps = surface.read_maps(run)
        place = surface.Surface.read(run, outputs, points, maps)
        if run.is_set("SPLIT_FIELD"):
            map_series(place, method)
            return
        fitted, scores, overview = place.interpolate(method)
        write_spline(run, outputs, points, fitted.method)
        write_residuals(run, outputs, points, scores)
        if outputs.wants("REPORT"):
            outputs.write_text("REPORT", surface_report(run, points, fitted, scores, overview))


def _kind(run: Run) -> SplineMethod:
    if run.choice("METHOD") == "tension" or run.number("TENSION"):
        return spline.read_tension(run)
    run.warn_if_set("without tension", "TENSION_SCALE")
    return SplineMethod()
