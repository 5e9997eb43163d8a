from __future__ import annotations

from typing import Any

from ...engine.fitting.settings import ModelSettings
from .. import surface
from ..algorithm import About, Algorithm
from ..parameters import data, declare, faults, grid, model, search, validation
from ..reports.surface import surface_report
from ..resources import tr
from ..run import Run
from ..screening import outliers_definition, without_outliers
from ..series import map_series
from ..validating import write_residuals
from ..writing.outputs import Outputs


class Kriging(Algorithm):
    def about(self) -> About:
        return About(
            tr("Kriging"),
            "interpolate",
            tr(
                "interpolate, ordinary, simple, universal, block, lognormal, grid, surface, barrier"
            ),
            (
                tr(
                    "Interpolates point measurements to a raster by kriging, with a map of the "
                    "standard error."
                ),
                tr(
                    "Only the points and a field are needed. The variogram model, its anisotropy "
                    "and the trend are fitted automatically, and the result is cross-validated. "
                    "The log and the report say what was chosen. To use your own variogram, set "
                    "its parameters or give a model file under Advanced."
                ),
                tr(
                    "Trend order 0 gives ordinary kriging, a higher order gives universal kriging, "
                    "and a known mean gives simple kriging. The map passes through the data unless "
                    "you give their measurement errors, or several values share a location."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        return [
            *data.definitions(),
            *faults.definitions(),
            *grid.definitions(),
            outliers_definition(),
            *model.definitions("MODEL_TYPE"),
            *declare.advanced(model.mean_definition()),
            *search.definitions(),
            surface.block_definition(),
            *validation.definitions(),
            *surface.definitions(),
        ]

    def execute(self, run: Run, outputs: Outputs) -> None:
        points = without_outliers(
            run, faults.read(run, data.read(run, split_field=run.text("SPLIT_FIELD")))
        )
        own = ModelSettings(transform=run.choice("TRANSFORM"), mean=run.number("MEAN"))
        method = model.read(run, points, own, search.read(run))
        maps = surface.read_maps_with_errors(run, outputs, cell_means=run.flag("BLOCK"))
        place = surface.Surface.read(run, outputs, points, maps)
        if run.is_set("SPLIT_FIELD"):
            map_series(place, method)
            return
        fitted, scores, overview = place.interpolate(method)
        write_residuals(run, outputs, points, scores)
        if outputs.wants("REPORT"):
            outputs.write_text("REPORT", surface_report(run, points, fitted, scores, overview))
