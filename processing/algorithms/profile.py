from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsProcessingOutputBoolean, QgsProcessingOutputNumber

from ..algorithm import About, Algorithm
from ..parameters import declare, velocities
from ..profiling import Profile, read_profile
from ..reports.profile import describe_profile, profile_report
from ..resources import tr
from ..run import Run
from ..styles import vectors as styles
from ..writing import geometries
from ..writing.features import Features
from ..writing.outputs import Outputs


class FaultProfile(Algorithm):
    def name(self) -> str:
        return "profile"

    def about(self) -> About:
        return About(
            tr("Fault profile"),
            "strain",
            tr("slip rate, locking depth, swath, arctangent, dislocation, creep, gnss, gps"),
            (
                tr(
                    "Plots the velocities in a swath across a strike-slip fault, and fits its slip "
                    "rate, locking depth and position."
                ),
                tr(
                    "Draw the line at right angles to the fault, reaching about 100 km beyond it "
                    "on each side. Right-lateral slip is positive whichever way the line is drawn. "
                    "To draw it on the map, choose Plugins ▸ KrigStrain ▸ Fault profile."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        stations, *fields = velocities.definitions()
        return [
            stations,
            declare.layer(
                "LINE",
                tr("Line across the fault"),
                tr(
                    "A layer with one line, in any CRS. The profile runs straight from the line's "
                    "first vertex to its last."
                ),
                declare.LINES,
                optional=False,
            ),
            declare.length(
                "WIDTH",
                tr("Width of the swath"),
                tr(
                    "The full width in metres of the strip whose stations are used, half on each "
                    "side of the line. If not set, it is half the line's length."
                ),
            ),
            declare.flag(
                "CREEP",
                tr("Fit shallow creep"),
                tr(
                    "Also fits the rate and depth of creep, which is steady slip between the "
                    "surface and a shallow depth. Tick it if the velocities show a sharp step at "
                    "the fault."
                ),
            ),
            *fields,
            *_advanced_definitions(),
            declare.vector_output(
                "OUTPUT",
                tr("Stations in the swath"),
                tr(
                    "The stations, with their distance in metres from the line's start and their "
                    "velocity in mm/yr. v_parallel is along the fault, positive to the right of "
                    "the line, and v_normal is along the line."
                ),
                declare.POINTS,
                True,
            ),
            declare.vector_output(
                "TRACE",
                tr("Fitted fault"),
                tr(
                    "A line across the swath at the fitted position of the fault, with the fitted "
                    "parameters as attributes."
                ),
                declare.LINES,
            ),
            declare.report_output(),
            *_number_definitions(),
            QgsProcessingOutputBoolean("RESOLVED", tr("Whether the stations resolve a fault")),
        ]

    def execute(self, run: Run, outputs: Outputs) -> None:
        profile = read_profile(run)
        data, numbers = profile.data, _numbers(profile)
        run.note(describe_profile(profile))
        outputs.report_values({**numbers, "RESOLVED": not profile.fit.doubt})
        if outputs.wants("OUTPUT"):
            columns = _columns(profile)
            style = styles.values("v_parallel", columns["v_parallel"][profile.used], data.units)
            outputs.write_features("OUTPUT", Features.beside_points(data.points, columns), style)
        if outputs.wants("TRACE"):
            trace = data.place(profile.swath.corridor.across(numbers["FAULT_POSITION"]))
            fields = {name.lower(): np.array([value]) for name, value in numbers.items()}
            fields["resolved"] = np.array([int(not profile.fit.doubt)])
            features = Features.of("LineString", data.points.crs, [geometries.line(trace)], fields)
            outputs.write_features("TRACE", features, styles.fitted_fault())
        if outputs.wants("REPORT"):
            outputs.write_text("REPORT", profile_report(run, profile))


def _advanced_definitions() -> list[declare.Parameter]:
    return declare.advanced(
        declare.number(
            "STRIKE",
            tr("Strike of the fault (°)"),
            tr(
                "The azimuth of the fault, in degrees clockwise from north. The profile is rotated "
                "about its midpoint to cross this direction at right angles. If not set, the line "
                "is used as drawn."
            ),
            0,
            360,
        ),
        declare.choice(
            "ROTATION",
            tr("Rotation of the reference frame"),
            tr(
                "A reference frame that rotates relative to the fault tilts the profile, which can "
                "be mistaken for slip. auto fits that tilt as far as the data support it. Choose "
                "none to fit the plain arctangent, if the velocities are relative to one side of "
                "the fault."
            ),
            ["auto", "none"],
        ),
        *declare.reworded(
            [velocities.screening_definition()],
            KEEP_OUTLIERS=tr(
                "By default, a station that lies over five standard errors from the curve fitted "
                "to the others is left out and named in the log. Tick this to keep such stations."
            ),
        ),
    )


def _number_definitions() -> list[QgsProcessingOutputNumber]:
    labels = {
        "SLIP_RATE": tr("Slip rate (mm/yr, right-lateral positive)"),
        "LOCKING_DEPTH": tr("Locking depth (m)"),
        "FAULT_POSITION": tr("Position of the fault (m from the line's start)"),
        "CREEP_RATE": tr("Creep rate (mm/yr, right-lateral positive)"),
        "CREEP_DEPTH": tr("Depth of the creep (m)"),
        "OPENING": tr("Opening across the fault (mm/yr)"),
    }
    definitions = []
    for name, label in labels.items():
        definitions.append(QgsProcessingOutputNumber(name, label))
        definitions.append(
            QgsProcessingOutputNumber(f"{name}_SD", tr("{}: standard error").format(label))
        )
    correlation = tr("Correlation of slip rate and locking depth")
    return [*definitions, QgsProcessingOutputNumber("SLIP_DEPTH_CORRELATION", correlation)]


def _numbers(profile: Profile) -> dict[str, float]:
    fit, unknown = profile.fit, (np.nan, np.nan)
    estimates = {
        "SLIP_RATE": fit.estimate("slip_rate"),
        "LOCKING_DEPTH": fit.estimate("locking_depth"),
        "FAULT_POSITION": fit.estimate("position"),
        "CREEP_RATE": fit.estimate("creep_rate") if fit.creep else unknown,
        "CREEP_DEPTH": fit.estimate("creep_depth") if fit.creep else unknown,
        "OPENING": profile.opening if np.isfinite(profile.opening[1]) else unknown,
    }
    numbers = {}
    for name, (value, error) in estimates.items():
        numbers.update({name: value, f"{name}_SD": error})
    return {**numbers, "SLIP_DEPTH_CORRELATION": fit.correlation}


def _columns(profile: Profile) -> dict[str, np.ndarray]:
    swath = profile.swath
    (parallel, normal), fitted = swath.velocities.T, profile.fit.curve(swath.distance)
    sigmas = np.where(swath.sigmas > 0, swath.sigmas, np.nan)
    return {
        "distance": swath.distance,
        "offset": swath.offset,
        "v_parallel": parallel,
        "v_normal": normal,
        "v_parallel_sd": sigmas[:, 0],
        "v_normal_sd": sigmas[:, 1],
        "fitted": fitted,
        "residual": parallel - fitted,
        "used": profile.used.astype(int),
    }
