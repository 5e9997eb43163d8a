from __future__ import annotations

from typing import Any

from ...engine.methods import inverse_distance as idw
from ...engine.runtime.errors import KrigStrainError
from .. import surface
from ..algorithm import About, Algorithm
from ..parameters import data, declare, faults, grid, model, search, validation
from ..reading.points import Input
from ..reports.surface import surface_report
from ..resources import tr
from ..run import Run
from ..series import map_series
from ..validating import write_residuals
from ..writing.outputs import Outputs


class InverseDistance(Algorithm):
    def about(self) -> About:
        return About(
            tr("Inverse distance (IDW)"),
            "interpolate",
            tr("interpolate, idw, inverse distance weighting, shepard, baseline, grid"),
            (
                tr(
                    "Interpolates by inverse distance weighting: each cell is a weighted mean of "
                    "the nearby points."
                ),
                tr(
                    "The map stays within the range of the data, and tends to show a bull's-eye "
                    "round each point. It is cross-validated in the same way as kriging, so you "
                    "can compare their scores."
                ),
                tr(
                    "It gives no map of standard errors and cannot use faults. Use Kriging if you "
                    "need either."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        neighbours, *searching = search.definitions()
        neighbours.setGuiDefaultValueOverride(idw.USUAL_NEIGHBOURS)
        definitions = [
            *data.definitions(),
            declare.number(
                "POWER",
                tr("Power"),
                tr(
                    "Each point's weight is 1 divided by its distance to this power. A higher "
                    "power gives the nearest points more influence, and a lower one gives a "
                    "smoother map."
                ),
                0,
                default=2,
            ),
            *grid.definitions(),
            neighbours,
            *searching,
            *validation.definitions(),
            *surface.definitions(has_model=False),
            # So that a script that was written for kriging is refused, not silently changed.
            *declare.keeping(declare.advanced(*faults.definitions()), "FAULTS"),
            model.output_definition(),
        ]
        for parameter in declare.keeping(definitions, "FAULTS", "FAULT_JUMPS", "OUTPUT_MODEL"):
            declare.hidden(parameter)
        return declare.reworded(
            definitions,
            SIGMA_FIELD=tr(
                "A field with each value's measurement error, as one standard deviation. It is "
                "used only to weight the mean of points at the same location."
            ),
            NEIGHBOURS=tr(
                "The number of nearest points to use for each prediction; 0 uses all points. If "
                "not set, all are used, or the nearest 64 if there are over 5,000."
            ),
            SEARCH_RADIUS=tr("Only points within this many metres are used for a prediction."),
            PREDICTIONS=tr("The target features, each with its predicted value (estimate)."),
            RESIDUALS=tr(
                "The input points, each with its cross-validation prediction, residual (observed "
                "minus predicted) and fold."
            ),
        )

    def execute(self, run: Run, outputs: Outputs) -> None:
        if run.is_set("FAULTS") or outputs.wants("FAULT_JUMPS"):
            raise KrigStrainError(
                "Inverse distance takes no faults. Use krigstrain:kriging or krigstrain:spline, "
                "or clear FAULTS and FAULT_JUMPS."
            )
        if outputs.wants("OUTPUT_MODEL"):
            run.warn("OUTPUT_MODEL is not written: inverse distance has no covariance model.")
        points = _usable(run, data.read(run, split_field=run.text("SPLIT_FIELD")))
        method = idw.InverseDistance(
            run.choice("TRANSFORM"), run.number("POWER") or 0.0, search.read(run)
        )
        maps = surface.read_maps(run)
        place = surface.Surface.read(run, outputs, points, maps)
        if run.is_set("SPLIT_FIELD"):
            map_series(place, method)
            return
        fitted, scores, overview = place.interpolate(method)
        write_residuals(run, outputs, points, scores)
        if outputs.wants("REPORT"):
            outputs.write_text("REPORT", surface_report(run, points, fitted, scores, overview))


def _usable(run: Run, points: Input) -> Input:
    """Sigmas give no weights here, so a value that was not measured has to go."""
    if ((points.points.lines >= 0) & ~points.points.on_breaklines).any():
        run.warn(
            "Inverse distance makes terraces of contours. For even slopes between them, use "
            "krigstrain:spline or krigstrain:kriging."
        )
    if run.is_set("SIGMA_FIELD"):
        run.note("Sigmas weigh only the points that share a place; distance alone weighs the rest.")
    unmeasured = points.survey.is_uninformative[:, 0]
    return points.take(~unmeasured) if unmeasured.any() else points
