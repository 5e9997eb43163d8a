from __future__ import annotations

from functools import partial
from typing import Any

from qgis.core import QgsProcessingOutputNumber, QgsProcessingOutputString

from ...engine.methods.cokriging import Cokriging
from ...engine.methods.interpolation import Interpolation
from ...engine.runtime.errors import Cancelled, KrigStrainError
from ...engine.statistics.cokriging_gain import CokrigingGain, cokriging_gain
from ...engine.statistics.crossvalidation import Validation
from .. import surface
from ..algorithm import About, Algorithm
from ..drift_sources import read_with_drifts
from ..parameters import cofields, data, declare, drifts, faults, grid, search, validation
from ..reading.cofields import read_others
from ..reports.cokriging import add_cokriging, gain_findings
from ..reports.surface import surface_report
from ..resources import tr
from ..run import Run
from ..screening import outliers_definition, values_screened
from ..validating import write_residuals
from ..writing.outputs import Outputs


class CoKriging(Algorithm):
    def about(self) -> About:
        return About(
            tr("Co-kriging"),
            "interpolate",
            tr("interpolate, cokriging, multivariate, secondary, covariate, cross-variogram"),
            (
                tr(
                    "Interpolates one variable with the help of up to five secondary variables "
                    "that were measured at points."
                ),
                tr(
                    "Use it where a variable is correlated with another that was sampled more "
                    "densely, at the same places or at different ones. A linear model of "
                    "coregionalisation is fitted to all the variables together. If the secondary "
                    "variable is a raster, use Kriging with external drift instead."
                ),
                tr(
                    "The outputs are a prediction map and its standard error, in the units of the "
                    "mapped variable. The report shows the cross-variograms, and uses "
                    "cross-validation to say whether the secondary variables improved on kriging "
                    "alone."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        own = data.definitions()
        # Declared so that a script which flags non-detects is refused, and not misread.
        declare.hidden(*declare.keeping(own, "CENSORED_FIELD"))
        return [
            *own[:2],
            *cofields.definitions(),
            *own[2:],
            *faults.definitions(),
            *declare.advanced(*drifts.definitions()),
            *grid.definitions(has_drifts=True),
            outliers_definition(),
            *cofields.model_definitions(),
            *declare.reworded(
                search.definitions(),
                NEIGHBOURS=tr(
                    "The number of nearest points of each variable to use for each prediction; 0 "
                    "uses all points. If not set, all are used, and thousands of points are solved "
                    "in overlapping patches that are blended without seams."
                ),
                MIN_NEIGHBOURS=tr(
                    "Cells with fewer points of the mapped variable than this in their search "
                    "neighbourhood are left as NoData."
                ),
            ),
            surface.block_definition(),
            *validation.definitions(),
            *declare.omitting(surface.definitions(), "SPLIT_FIELD"),
            QgsProcessingOutputNumber("CV_RMSE_ALONE", tr("RMSE of kriging alone")),
            QgsProcessingOutputNumber(
                "CV_RMSE_COLLOCATED", tr("RMSE where the other quantities were measured")
            ),
            QgsProcessingOutputString("VERDICT", tr("Whether the other quantities help the map")),
        ]

    def execute(self, run: Run, outputs: Outputs) -> None:
        points, sources = read_with_drifts(run, run.progress.part(0, 0.05))
        points = faults.read(run, points)
        screens = not (run.is_set("MODEL") or run.flag("KEEP_OUTLIERS"))
        points = values_screened(run, points) if screens else points
        method = cofields.read(run, points, read_others(run, points, sources, screens))
        maps = surface.read_maps_with_errors(run, outputs, cell_means=run.flag("BLOCK"))
        place = surface.Surface.read(run, outputs, points, maps, sources)
        fitted, scores, overview = place.interpolate(method)
        write_residuals(run, outputs, points, scores)
        gain = _gain(run, outputs, fitted, scores)
        for finding in gain_findings(points, gain):
            run.note(finding)
        if outputs.wants("REPORT"):
            section = partial(
                add_cokriging,
                data=points,
                fitted=fitted,
                gain=gain,
                progress=run.progress.only_cancel(),
            )
            outputs.write_text(
                "REPORT", surface_report(run, points, fitted, scores, overview, section)
            )


def _gain(
    run: Run, outputs: Outputs, fitted: Interpolation[Cokriging], scores: Validation
) -> CokrigingGain | None:
    if not scores.scores[0].n:
        return None
    try:
        gain = cokriging_gain(fitted, scores, run.progress.part(0.92, 0.98))
    except Cancelled:
        raise
    except KrigStrainError as error:
        run.warn(f"Kriging alone could not be validated beside this run. {error}")
        return None
    verdict = gain.verdict(gain.joint)
    outputs.report_values(
        {
            "CV_RMSE_ALONE": gain.alone.scores[0].rmse,
            "CV_RMSE_COLLOCATED": gain.collocated and gain.collocated.scores[0].rmse,
            "VERDICT": verdict,
        }
    )
    if verdict == "harms":
        run.warn(
            "Kriging alone predicts held-out places better than co-kriging does. Use "
            "krigstrain:kriging for the map, or choose other quantities."
        )
    return gain
