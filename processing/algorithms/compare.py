from __future__ import annotations

from dataclasses import replace
from typing import Any

from qgis.core import QgsProcessingOutputNumber, QgsProcessingOutputString

from ...engine.core.merging import merge_coincident
from ...engine.methods.kriging import Kriging
from ...engine.runtime.errors import KrigStrainError
from ...engine.solvers.neighbours import Search
from ...engine.statistics.comparison import Contender, compare, contenders_for
from ...engine.statistics.sweep import Sweep
from ..algorithm import About, Algorithm
from ..drift_sources import read_with_drifts
from ..fit_outputs import write_model_file
from ..parameters import data, declare, drifts, faults, model, search, sweep, validation, velocities
from ..ranking_tables import candidates_by_fold, ranking_columns
from ..reading.points import Input
from ..reports.comparison import comparison_report, comparison_verdict
from ..resources import tr
from ..run import Run
from ..screening import screened, values_screened
from ..writing.features import Features
from ..writing.outputs import Outputs


class Compare(Algorithm):
    def about(self) -> About:
        return About(
            tr("Compare methods"),
            "explore",
            tr(
                "cross-validation, ranking, best method, idw, benchmark, model selection, poisson, "
                "sweep, table of models"
            ),
            (
                tr("Ranks the interpolation methods on your data by their cross-validation error."),
                tr(
                    "Choose a field to compare regression, ordinary and universal kriging, each "
                    "variogram model, each transform, each drift, the splines and inverse "
                    "distance. Leave the field empty to compare collocation, kriging and the "
                    "splines on GNSS velocities. If you give faults, the main methods are tried "
                    "with and without them."
                ),
                tr(
                    "To compare variogram models instead of methods, choose models, anisotropies, "
                    "trend orders or fitting methods in the Sweep lists under Advanced. Each "
                    "combination gets a row, with its fitted parameters."
                ),
                tr(
                    "All candidates are validated on the same folds. The report says when the best "
                    "ones are too close to tell apart, and the best variogram model can be saved "
                    "for use in Kriging."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        return [
            *declare.keeping(data.definitions(), "INPUT"),
            *declare.omitting(data.definitions(optional=True), "INPUT"),
            *declare.shown(
                declare.omitting(velocities.definitions(), "INPUT"), "VE_FIELD", "VN_FIELD"
            ),
            *declare.shown(drifts.definitions(), "DRIFT_RASTERS"),
            *faults.definitions(),
            *sweep.definitions(),
            *search.definitions(),
            velocities.screening_definition(),
            *validation.definitions(),
            declare.vector_output(
                "TABLE",
                tr("Ranking"),
                tr(
                    "A table of the candidates, lowest RMSE first, with their validation scores "
                    "and fitted parameters."
                ),
                declare.TABLE,
                True,
            ),
            declare.helped(
                validation.fold_scores_definition(),
                tr("A table of the validation scores, with a row for each candidate and fold."),
            ),
            model.output_definition(),
            declare.report_output(),
            QgsProcessingOutputString("BEST", tr("Best candidate")),
            QgsProcessingOutputNumber(
                "BEST_RMSE", tr("Root-mean-square error of the best candidate")
            ),
        ]

    def execute(self, run: Run, outputs: Outputs) -> None:
        swept = sweep.read(run)
        points = faults.read(run, _read(run))
        points = values_screened(run, points)
        merge_coincident(points.survey, run.progress)  # for the log; each candidate merges alike
        contenders = _contenders(run, points, swept)
        standings = compare(contenders, validation.read(run, points), run.progress.part(0.05, 0.95))
        run.note(comparison_verdict(points, standings))
        outputs.report_values({"BEST": standings[0].contender.name, "BEST_RMSE": standings[0].rmse})
        if outputs.wants("TABLE"):
            outputs.write_features("TABLE", Features.table(ranking_columns(points, standings)))
        if outputs.wants("FOLD_SCORES"):
            by_fold = candidates_by_fold(run, points, standings)
            outputs.write_features("FOLD_SCORES", Features.table(by_fold))
        modelled = [standing for standing in standings if standing.model]
        # A transform that leads only by chance is no reason to leave the one that was asked for.
        asked = run.choice("TRANSFORM")
        close = [s for s in modelled if s.within_noise and s.contender.method.transform == asked]
        best = next(iter(close or modelled), None)
        if best and best is not modelled[0]:
            run.note(f"No transform is clearly better than '{asked}', so the model keeps that.")
        if best and best.model:
            run.note(f"The best covariance model is that of '{best.contender.name}'.")
            write_model_file(outputs, replace(points, survey=best.contender.survey), best.model)
        if outputs.wants("REPORT"):
            outputs.write_text("REPORT", comparison_report(run, points, standings))


def _read(run: Run) -> Input:
    if run.is_set("FIELD") or run.flag("USE_Z"):
        return read_with_drifts(run, run.progress.part(0, 0.05))[0]
    if run.source("INPUT").fields().lookupField(run.text("VE_FIELD")) < 0:
        raise KrigStrainError(
            "Choose the FIELD to interpolate, or VE_FIELD and VN_FIELD for velocities."
        )
    run.warn_if_set("on velocities", "BREAKLINES")
    if drifts.are_given(run):
        raise KrigStrainError("Velocities take no drifts. Clear them, or choose one FIELD.")
    return screened(run, velocities.read(run), run.is_set("FAULTS"))


def _contenders(run: Run, points: Input, swept: Sweep | None) -> list[Contender]:
    transform, strength = run.choice("TRANSFORM"), run.number("FAULT_STRENGTH")
    neighbourhood = search.read(run)
    if swept is None:
        if neighbourhood != Search():
            run.note("The search is that of kriging, collocation and inverse distance alone.")
        return contenders_for(points.survey, transform, strength, neighbourhood)
    settings = sweep.read_settings(run)
    method = Kriging(settings, search=neighbourhood, filter_nugget=run.flag("FILTER_NUGGET"))
    contenders = swept.contenders(points.survey, method, run.progress)
    run.note(
        f"The sweep fits {len(contenders)} models for "
        f"{'collocation' if method.filter_nugget else 'kriging'}."
    )
    return contenders
