from __future__ import annotations

from dataclasses import asdict
from typing import Any

import numpy as np
from qgis.core import QgsProcessingOutputNumber

from ...engine.core.field import Targets
from ...engine.covariance.model import HIGHEST_TREND_ORDER
from ...engine.methods.regression import RegressionField
from ...engine.statistics.anova import morans_i, recommended_order, trend_anova
from ...engine.transforms.back import BackTransform
from ...engine.transforms.registry import fitted_transform, transformed
from .. import surface
from ..algorithm import About, Algorithm
from ..bands import Bands
from ..drift_sources import read_with_drifts
from ..parameters import data, declare, drifts, grid
from ..reading.points import Input
from ..reports.trend import trend_report
from ..resources import tr
from ..run import Run
from ..styles import vectors as styles
from ..writing.features import Features
from ..writing.outputs import Outputs


class Trend(Algorithm):
    def about(self) -> About:
        return About(
            tr("Trend surface and ANOVA"),
            "explore",
            tr("polynomial, regression, anova, f test, least squares, detrend, global"),
            (
                tr(
                    "Fits polynomial trend surfaces of increasing order, and tests which order the "
                    "data need."
                ),
                tr(
                    "If you give drifts (covariates), they are included in the regression. The "
                    "recommended order is returned as a number, which the Model Designer can pass "
                    "on to Variogram or Kriging."
                ),
                tr(
                    "The F tests assume independent residuals. Spatial data rarely have them, and "
                    "the tests then favour too high an order. The report warns when the residuals "
                    "are spatially correlated."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        return [
            *data.definitions(),
            declare.number(
                "MAX_ORDER",
                tr("Highest order to test"),
                tr("Polynomials are fitted and tested up to this order, which can be 0 to 4."),
                0,
                HIGHEST_TREND_ORDER,
                HIGHEST_TREND_ORDER,
                whole=True,
            ),
            declare.number(
                "TREND_ORDER",
                tr("Order of the surface"),
                tr(
                    "The order used for the output raster and the residuals. If not set, it is the "
                    "order that the F tests recommend."
                ),
                0,
                HIGHEST_TREND_ORDER,
                whole=True,
            ),
            *declare.advanced(
                declare.number(
                    "ALPHA",
                    tr("Significance level"),
                    tr(
                        "The level of the F test of whether an order fits better than the order "
                        "below it. A smaller value favours lower orders."
                    ),
                    0,
                    1,
                    0.05,
                ),
                *drifts.definitions(),
            ),
            *grid.definitions(has_drifts=True),
            *declare.keeping(surface.definitions(), "CONTOUR_INTERVAL"),
            declare.vector_output(
                "ANOVA",
                tr("ANOVA table"),
                tr(
                    "The analysis of variance: one row for each order, with its sums of squares, "
                    "mean squares and F tests."
                ),
                declare.TABLE,
                True,
            ),
            declare.raster_output(
                "OUTPUT",
                tr("Trend surface"),
                tr("The fitted trend as a raster, in the units of the values."),
                True,
            ),
            declare.vector_output(
                "RESIDUALS",
                tr("Residuals"),
                tr(
                    "The input points, each with the value of the trend (estimate) and the "
                    "residual (observed minus trend)."
                ),
                declare.POINTS,
            ),
            *declare.keeping(surface.definitions(), "CONTOURS", "PREDICTIONS"),
            declare.report_output(),
            QgsProcessingOutputNumber("ORDER", tr("Order of the trend")),
            QgsProcessingOutputNumber("R2", tr("R² of that order")),
        ]

    def execute(self, run: Run, outputs: Outputs) -> None:
        points, sources = read_with_drifts(run, run.progress.part(0, 0.1))
        maps = surface.Maps(("OUTPUT", "CONTOURS"), contour_interval=run.number("CONTOUR_INTERVAL"))
        place = surface.Surface.read(run, outputs, points, maps, sources)
        transform, given = run.choice("TRANSFORM"), run.integer("TREND_ORDER")
        survey = transformed(points.survey, transform)
        rows = trend_anova(
            survey, max(run.integer("MAX_ORDER") or 0, given or 0), run.progress.part(0.1, 0.3)
        )
        recommended = recommended_order(rows, run.number("ALPHA") or 0.0)
        order = recommended if given is None else given
        regression = RegressionField(survey, order)
        run.note(f"The F tests recommend order {recommended}; the surface has order {order}.")
        index, chance = morans_i(survey, regression.residuals * np.sqrt(regression.weights))
        if chance < 0.05:
            run.warn(
                f"The residuals are spatially correlated (Moran's I {index:.2f}), so the F tests "
                "are optimistic and may favour too high an order. Kriging can use that "
                "correlation, often with a lower order."
            )
        total = regression.total_squares
        outputs.report_values(
            {
                "ORDER": order,
                "R2": max(1 - regression.residual_squares / total, 0) if total else None,
            }
        )
        if outputs.wants("ANOVA"):
            columns = {
                name: np.array([getattr(row, name) for row in rows]) for name in asdict(rows[0])
            }
            outputs.write_features("ANOVA", Features.table(columns))
        back = BackTransform(fitted_transform(survey.transform))
        overview = place.write(Bands(regression, back), run.progress.part(0.3, 0.9))
        if outputs.wants("RESIDUALS"):
            _write_residuals(outputs, points, back, regression)
        if outputs.wants("REPORT"):
            outputs.write_text(
                "REPORT", trend_report(run, points, rows, recommended, regression, overview)
            )


def _write_residuals(
    outputs: Outputs, points: Input, back: BackTransform, regression: RegressionField
) -> None:
    survey = points.survey
    gaussian = regression.predict(Targets(survey.coordinates, survey.drifts))
    estimate = back.estimate(gaussian)
    residual = survey.values[:, 0] - estimate.mean[:, 0]
    # A point scatters by its own weight, where the field's error holds the mean one.
    scatter = regression.unit_variance * (1 / regression.weights - 1 / regression.weights.mean())
    spread = np.sqrt(np.maximum(gaussian.std_error[:, 0] ** 2 + scatter, 0))
    scatter = np.sign(scatter) * back.transform.back_variance(estimate.mean[:, 0], np.abs(scatter))
    columns = {
        "estimate": estimate.mean[:, 0],
        "std_error": np.sqrt(np.maximum(estimate.std_error[:, 0] ** 2 + scatter, 0)),
        "residual": residual,
        "z_score": regression.residuals / np.where(spread > 0, spread, np.nan),
    }
    if not back.transform.is_identity:
        columns[f"{back.transform.name}_residual"] = regression.residuals
    style = styles.residuals(residual, points.units, signed=True)
    outputs.write_features("RESIDUALS", Features.beside_points(points.points, columns), style)
