from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ...engine.core.grid import Grid
from ...engine.core.trend import trend_residuals
from ...engine.covariance import description
from ...engine.covariance.empirical import Bins, Lags, empirical_variogram
from ...engine.fitting.settings import ModelSettings
from ...engine.methods.interpolation import asked_and_tuned, prepared
from ...engine.runtime import phrases
from ...engine.solvers.propagation import completed
from ...engine.transforms.registry import transform_named
from ..algorithm import About, Algorithm
from ..drift_sources import read_with_drifts
from ..fit_outputs import write_fit
from ..parameters import data, declare, drifts, faults, model
from ..reports.variogram import variogram_report
from ..resources import tr
from ..run import Run
from ..screening import outliers_definition, without_outliers
from ..styles import ramps
from ..styles.rasters import pseudocolour
from ..writing.features import Features
from ..writing.outputs import Outputs


class Variogram(Algorithm):
    def about(self) -> About:
        return About(
            tr("Variogram"),
            "explore",
            tr("semivariogram, covariance, anisotropy, reml, nugget, sill, range, fit, model"),
            (
                tr(
                    "Computes the empirical semivariogram of a variable, and fits a variogram "
                    "model to the data."
                ),
                tr(
                    "The variogram is that of the residuals from the trend and any drifts "
                    "(covariates). Model parameters that you set are held fixed, and the others "
                    "are fitted. The fitted model is saved as a file that you can give to kriging, "
                    "collocation or simulation."
                ),
                tr("To fit a model by eye, open the variogram editor under Plugins ▸ KrigStrain."),
            ),
        )

    def definitions(self) -> list[Any]:
        return [
            *data.definitions(),
            outliers_definition(),
            *model.definitions("MODEL_TYPE", "TREND_ORDER", has_drifts=True),
            declare.number(
                "DIRECTIONS",
                tr("Directions"),
                tr(
                    "The number of directions in which the empirical variogram is computed. 1 is "
                    "omnidirectional. Use 4 to look for anisotropy, along the azimuths 0°, 45°, "
                    "90° and 135°."
                ),
                1,
                180,
                default=1,
                whole=True,
            ),
            *declare.advanced(*drifts.definitions()),
            *declare.reworded(
                faults.definitions(),
                FAULTS=tr(
                    "Lines or polygon outlines, in any CRS, across which the values may jump. "
                    "Pairs of points on opposite sides of a fault are left out of the empirical "
                    "variogram and tabulated separately."
                ),
            ),
            declare.vector_output(
                "TABLE",
                tr("Empirical variogram"),
                tr(
                    "A table with the distance in metres, number of pairs, semivariance and "
                    "covariance of each direction and lag."
                ),
                declare.TABLE,
            ),
            declare.vector_output(
                "FAULT_TABLE",
                tr("Empirical variogram across faults"),
                tr(
                    "The same table for the pairs of points on opposite sides of a fault, which "
                    "the main table leaves out."
                ),
                declare.TABLE,
            ),
            declare.raster_output(
                "MAP",
                tr("Variogram map"),
                tr(
                    "The semivariance as a function of the east and north separation of two "
                    "points, in metres. Elongated contours show anisotropy. The raster has no CRS."
                ),
            ),
            model.output_definition(ticked=True),
            declare.report_output(),
            *model.fitted_definitions(),
        ]

    def execute(self, run: Run, outputs: Outputs) -> None:
        progress = run.progress
        points = faults.read(run, read_with_drifts(run, progress.part(0, 0.1))[0])
        points = without_outliers(run, points)
        own = ModelSettings(transform=run.choice("TRANSFORM"), single_structure=True)
        method = model.read(run, points, own, shows_lags=True)
        merged, method = prepared(points.survey, method, progress)
        survey, settings = merged.original, method.settings
        lags = Lags.for_survey(survey, settings.lag_size, settings.lag_count)
        fit = asked_and_tuned(merged.survey, method, progress.part(0.1, 0.5))[1].fitted
        for line in description.describe_model(fit.model):
            run.note(line)
        write_fit(outputs, points, fit)
        if not outputs.wants("TABLE", "FAULT_TABLE", "MAP", "REPORT"):
            return
        if survey.has_bounds:
            run.warn("In the bins, each bound stands as one value drawn from the fitted model.")
            survey = completed(merged.survey, fit.model, progress.only_cancel())
        variogram = empirical_variogram(
            survey,
            trend_residuals(survey, fit.model.trend_order)[:, 0],
            lags,
            directions=run.integer("DIRECTIONS") or 1,
            estimator=settings.estimator,
            with_map=outputs.wants("MAP", "REPORT"),
            progress=progress.part(0.5, 0.9),
        )
        pairs, across = int(variogram.overall.pairs.sum()), variogram.across_faults
        run.note(
            f"{phrases.counted(lags.count, 'lag')} of {phrases.length(lags.size)} hold "
            f"{phrases.counted(pairs, 'pair')}."
        )
        if across is not None:
            run.note(
                "Left out for crossing a fault: "
                f"{phrases.counted(int(across.pairs.sum()), 'pair')}."
            )
        if not pairs:
            run.warn("No pair of points falls within the lags. Raise LAG_SIZE, which is in metres.")
        for name, bins in (("TABLE", variogram.by_direction), ("FAULT_TABLE", across)):
            if outputs.wants(name) and bins is None:
                run.warn(f"{name} is not written: there are no faults.")
            elif outputs.wants(name) and bins is not None:
                outputs.write_features(name, _table(bins))
        if outputs.wants("MAP") and variogram.map is not None:
            units = (
                f"({points.units})²"
                if points.units and transform_named(method.transform).is_identity
                else ""
            )
            _write_map(outputs, variogram.map, lags, units)
        if outputs.wants("REPORT"):
            outputs.write_text("REPORT", variogram_report(run, points, survey, variogram, fit))


def _table(bins: Bins) -> Features:
    filled = bins.pairs > 0
    columns = {
        name: getattr(bins, name)[filled]
        for name in ("distance", "pairs", "semivariance", "covariance")
    }
    return Features.table({"azimuth": bins.azimuths[np.nonzero(filled)[0]], **columns})


def _write_map(outputs: Outputs, cells: np.ndarray, lags: Lags, units: str) -> None:
    half = len(cells) * lags.size / 2
    grid = Grid(-half, half, lags.size, lags.size, len(cells), len(cells))
    raster = outputs.raster("MAP", grid, QgsCoordinateReferenceSystem(), {"semivariance": units})
    raster.write(slice(0, len(cells)), {"semivariance": cells})
    raster.close()
    outputs.style("MAP", pseudocolour(ramps.sequential(cells, from_zero=True), units))
