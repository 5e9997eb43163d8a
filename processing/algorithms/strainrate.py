from __future__ import annotations

from typing import Any

from ...engine.covariance.slip import FaultSlip
from ...engine.fitting.settings import ModelSettings
from ...engine.methods.interpolation import Interpolation, interpolate
from ...engine.methods.kriging import Kriging
from ...engine.methods.splines.method import KINDS, Spline
from ...engine.runtime.checks import require_between, require_positive
from ..algorithm import About, Algorithm
from ..fit_outputs import write_fit, write_spline
from ..grid_layout import map_area
from ..jumps import require_faults_for_jumps, write_jumps
from ..model_pair import read_model_pair
from ..parameters import (
    components,
    declare,
    faults,
    grid,
    model,
    search,
    slip,
    spline,
    three_components,
    validation,
    velocities,
)
from ..reading.drifts import NO_DRIFTS
from ..reading.los_layers import read_frames
from ..reading.points import Input
from ..reading.targets import TargetLayer
from ..reading.verticals import read_verticals
from ..reports.strain import strain_report
from ..resources import tr
from ..run import Run
from ..screening import screened
from ..slip_rates import require_slip_for_rates, write_slip_rates
from ..strain import insar, maps, moment, symbols
from ..strain.products import StrainProducts
from ..strain.vertical import VERTICAL_BANDS, Vertical, require_source
from ..validating import check_refits, validate, write_residuals
from ..writing.outputs import Outputs

_SUFFIXES = ("_E", "_N")
# Metres. A wider window is no longer flat.
_WIDEST_WINDOW = 3e6


class StrainRate(Algorithm):
    def about(self) -> About:
        return About(
            tr("Strain rate from velocities"),
            "strain",
            tr(
                "strain, gnss, gps, velocity, dilatation, shear, rotation, geodesy, "
                "tectonics, creep, moment"
            ),
            (
                tr("Maps strain rates and their standard errors from GNSS velocities."),
                tr(
                    "Only the stations are needed. The velocities are interpolated with a "
                    "covariance model, trend and grid that are chosen from the data. The log and "
                    "the report say what was chosen."
                ),
                tr(
                    "Strain is the analytic gradient of the interpolated velocity on the "
                    "ellipsoid, so it does not depend on the cell size or the reference frame. It "
                    "is in nanostrain/yr (nanostrain for displacements), with extension positive."
                ),
                tr(
                    "If you give fault traces, strain is concentrated on the faults where the "
                    "velocities show slip, and each fault gets a slip rate, a creep rate and a "
                    "locking depth."
                ),
                tr(
                    "To map uplift too, give vertical velocities or InSAR frames under Advanced. "
                    "InSAR also adds detail to the strain between sparse stations."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        definitions = [
            *velocities.definitions(),
            declare.choice(
                "METHOD",
                tr("Method"),
                tr(
                    "collocation (least-squares collocation) filters out the stations' noise. auto "
                    "is collocation whose variance and anisotropy may vary across the map, and "
                    "suits most networks. kriging follows the stations to within their measurement "
                    "errors. These three give standard errors; the biharmonic, elastic and tension "
                    "splines do not."
                ),
                ["auto", "collocation", "kriging", *KINDS],
            ),
            *faults.definitions(),
            *slip.definitions(),
            *grid.definitions(),
            *three_components.definitions(),
            *declare.advanced(
                declare.length(
                    "AVERAGE_OVER",
                    tr("Average the strain over"),
                    tr(
                        "The diameter, in metres, of a circular window over which the strain is "
                        "averaged. A wider window shows less detail but has smaller standard "
                        "errors. If not set, the strain is that at each cell's centre."
                    ),
                )
            ),
            *components.among(model.definitions()),
            *declare.advanced(*spline.kind_definitions(), *spline.definitions()),
            velocities.screening_definition(),
            *search.definitions(),
            *validation.definitions(),
            *symbols.definitions(),
            *declare.advanced(
                declare.choice(
                    "VECTORS_AT",
                    tr("Arrows and ellipses at"),
                    tr(
                        "grid draws the interpolated velocities on a regular grid. stations draws "
                        "the measured velocities at the stations."
                    ),
                    ["grid", "stations"],
                )
            ),
            *maps.definitions(),
            *maps.reliability_definitions(),
            *moment.definitions(),
            declare.raster_output(
                "VELOCITY",
                tr("Velocity"),
                tr(
                    "The interpolated east and north velocity in mm/yr (bands ve and vn), followed "
                    "by their standard errors if the method gives them."
                ),
            ),
            *three_components.output_definitions(),
            declare.vector_output(
                "VECTORS",
                tr("Velocity arrows"),
                tr("The velocities as lines drawn to scale. The layer's legend states the scale."),
                declare.LINES,
                True,
            ),
            declare.vector_output(
                "ELLIPSES",
                tr("95 % ellipses"),
                tr("The 95 % confidence ellipse of each velocity, drawn at the tip of its arrow."),
                declare.POLYGONS,
            ),
            faults.jumps_definition(),
            slip.output_definition(),
            declare.vector_output(
                "PREDICTIONS",
                tr("Predictions"),
                tr(
                    "The target features, each with the velocity and all the strain quantities, "
                    "and with the significance and the vertical velocity where the run has them."
                ),
                declare.ANY_GEOMETRY,
            ),
            validation.residuals_definition(),
            model.output_definition(),
            declare.report_output(),
            *validation.score_definitions(_SUFFIXES),
            *model.fitted_definitions(_SUFFIXES),
            *spline.fitted_definitions(),
        ]
        return declare.reworded(
            definitions,
            FAULTS=tr(
                "Fault traces as lines or polygon outlines, in any CRS. With the method auto, each "
                "fault may slip below a locking depth and creep at the surface. With the other "
                "methods the faults are barriers, across which the velocity may jump."
            ),
            FAULT_STRENGTH=tr(
                "Setting this makes the faults plain barriers, without slip at depth. At 0 they "
                "have no effect, and at 1 the velocities on their two sides are uncorrelated. If "
                "not set, the faults' behaviour is fitted to the data."
            ),
            MODEL=tr(
                "A covariance model saved by an earlier run or by the variogram editor. It is used "
                "instead of fitting one, and overrides the model settings above. A model of a "
                "single field is used for both components, or only for east if you also give a "
                "model of the north component."
            ),
            TREND_ORDER=tr(
                "Order 0 is a rigid rotation, 1 adds a uniform strain, and 2 to 4 let that strain "
                "vary across the map. If not set, it is chosen by cross-validation, or is 0 if you "
                "set a sill or a range."
            ),
            FAULT_JUMPS=tr(
                "A map of creep rates: the faults cut into short pieces, with the step in velocity "
                "across each, in mm/yr. The step is split into strike_slip (right-lateral "
                "positive) and opening, with standard errors if the method gives them."
            ),
            RESIDUALS=tr(
                "The stations, each with its cross-validation prediction, residual (observed minus "
                "predicted) and fold, and with standard errors and z-scores if the method gives "
                "them."
            ),
            OUTPUT_MODEL=tr(
                "The fitted covariance model as a JSON file. Give it as the model file of another "
                "run to skip the fit. The splines have no such model."
            ),
        )

    def execute(self, run: Run, outputs: Outputs) -> None:
        progress = run.progress
        require_faults_for_jumps(run, outputs)
        require_source(run, outputs)
        require_positive("ARROW_SCALE", run.number("ARROW_SCALE"))
        require_between("AVERAGE_OVER", run.number("AVERAGE_OVER"), 0, _WIDEST_WINDOW)
        if outputs.wants("SIGNIFICANCE") and run.choice("METHOD") in KINDS:
            maps.decline_significance(run, run.choice("METHOD"))
        layer = moment.ElasticLayer.read(run, outputs)
        data = screened(run, velocities.read(run), run.is_set("FAULTS"))
        data, fault_map = faults.with_map(run, data)
        method = _method(run, data, slip.read(run, data.survey, fault_map))
        verticals = read_verticals(run, data, velocities.MILLIMETRES_IN[run.choice("UNITS")])
        frames = read_frames(run, data)
        method = insar.with_frames(run, method, frames, verticals)
        area = map_area(run, data.ground, insar.covered_ground(data.survey, frames))
        lattice = symbols.Lattice.read(run, area)
        targets = TargetLayer.read(run, data.ground, NO_DRIFTS)
        bands = maps.raster_bands(isinstance(method, Kriging), from_stations=True)
        maps.require_room(outputs, area, {**bands, "VERTICAL": VERTICAL_BANDS})
        check_refits(run, data)
        fitted: Interpolation[Any] = interpolate(data.survey, method, progress.part(0.02, 0.3))
        require_slip_for_rates(outputs, fitted)
        scores = validate(run, outputs, data, fitted, progress.part(0.3, 0.42), area)
        of_frames = insar.FrameResults.of(run, data, fitted, scores, progress.part(0.42, 0.44))
        vertical = Vertical.of(run, data, fitted, verticals, progress.part(0.44, 0.45))
        if isinstance(fitted.method, Kriging):
            write_fit(outputs, data, fitted.method.fitted)
        else:
            write_spline(run, outputs, data, fitted.method)
        products = StrainProducts(run, outputs, data, fitted, lattice, layer)
        products.write_rasters(progress.part(0.45, 0.8 if vertical else 0.88))
        if vertical:
            vertical.write_raster(run, outputs, area, progress.part(0.8, 0.88))
        products.write_symbols(progress.part(0.88, 0.9))
        ups = vertical.at(run, targets, progress.without_bar()) if vertical and targets else {}
        products.write_predictions(targets, progress.part(0.9, 0.92), ups)
        write_jumps(outputs, data, fitted, progress.part(0.92, 0.93))
        slips = write_slip_rates(run, outputs, data, fitted, fault_map, progress.part(0.93, 0.94))
        write_residuals(run, outputs, data, scores)
        if of_frames:
            of_frames.write_residuals(outputs, data)
        if outputs.wants("REPORT"):
            overview = products.overview(progress.part(0.94, 0.96))
            summary = products.summary(progress.part(0.96, 0.97))
            findings = products.moment_findings
            report = strain_report(
                run, data, fitted, scores, overview, summary, findings, slips, vertical, of_frames
            )
            outputs.write_text("REPORT", report.html())


def _method(run: Run, data: Input, slips: FaultSlip | None) -> Kriging | Spline:
    name = run.choice("METHOD")
    of_others = spline.definitions()
    if name in KINDS:
        of_others = components.among(model.definitions()) + search.definitions()
        of_others = declare.omitting(of_others, "TREND_ORDER")
    idle = [parameter.name() for parameter in of_others] + spline.idle_names(name)
    run.warn_if_set(f"for the method '{name}'", *idle)
    if name in KINDS:
        return spline.read(run, spline.read_kind(run, name))
    run.note(f"Method: {'kriging' if name == 'kriging' else 'least-squares collocation'}.")
    own = ModelSettings(joint=name == "auto", slip=slips, turn_axes=components.turns_axes(run))
    return model.read(
        run,
        data,
        own,
        search.read(run),
        filter_nugget=name != "kriging",
        needs_gradient=True,
        stored=read_model_pair(run, data),
    )
