from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsProcessingOutputNumber

from ...engine.core.merging import merge_coincident
from ...engine.core.polygons import a_turn_each_way, points_inside
from ...engine.geodesy.poles import EulerPole, PoleFit, fit_pole
from ...engine.runtime import phrases
from ...engine.runtime.errors import KrigStrainError
from ..algorithm import About, Algorithm
from ..parameters import declare, velocities
from ..reading.points import Input
from ..reading.shapes import read_area
from ..reports.pole import describe_pole, pole_report
from ..resources import tr
from ..run import Run
from ..screening import wild
from ..styles import vectors as styles
from ..writing.features import Features
from ..writing.outputs import Outputs

_POLE = ("POLE_LON", "POLE_LAT", "POLE_RATE")


class EulerPoleAlgorithm(Algorithm):
    def name(self) -> str:
        return "eulerpole"

    def about(self) -> About:
        return About(
            tr("Euler pole"),
            "strain",
            tr("plate, rotation, reference frame, rigid, block, gnss, gps, residual velocity"),
            (
                tr("Fits a rigid rotation to velocities, or takes a given one, and removes it."),
                tr(
                    "Draw polygons round the stable stations to see the others move relative to "
                    "them. Strain rates need no such step: they are the same in every frame."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        given = tr("Give all three numbers to remove a known pole instead of fitting one.")
        return [
            *velocities.definitions(),
            declare.layer(
                "REFERENCE",
                tr("Stable area"),
                tr("The pole is fitted to the stations inside. Unset: to all."),
                declare.POLYGONS,
            ),
            velocities.screening_definition(),
            *declare.advanced(
                declare.number("POLE_LON", tr("Longitude of a given pole"), given, -360, 360),
                declare.number("POLE_LAT", tr("Latitude of a given pole"), given, -90, 90),
                declare.number(
                    "POLE_RATE", tr("Rate of a given pole (°/Myr, counter-clockwise)"), given
                ),
            ),
            declare.vector_output(
                "OUTPUT",
                tr("Velocities without the rotation"),
                tr(
                    "ve and vn hold what is left, in mm/yr; ve_rigid and vn_rigid, "
                    "what was removed. Other fields are unchanged."
                ),
                declare.POINTS,
                True,
            ),
            declare.report_output(),
            QgsProcessingOutputNumber("FITTED_POLE_LON", tr("Longitude of the pole")),
            QgsProcessingOutputNumber("FITTED_POLE_LAT", tr("Latitude of the pole")),
            QgsProcessingOutputNumber("FITTED_POLE_RATE", tr("Rate of the pole (°/Myr)")),
        ]

    def execute(self, run: Run, outputs: Outputs) -> None:
        data = velocities.read(run, keep_repeats=True)  # OUTPUT is a copy of every row
        if not data.ground.geographic:
            raise KrigStrainError(
                "An Euler pole needs stations on the Earth. Assign the layer its CRS."
            )
        if data.units == "mm":
            run.warn(
                "These are displacements, so the pole's rate is an angle in millionths of a degree."
            )
        stable = _stable(run, data)
        fit: PoleFit | None = None
        pole = _given_pole(run)
        if pole is None:
            stable &= ~wild(run, data)
            fit = fit_pole(merge_coincident(data.survey.take(stable), run.progress).survey)
            pole = fit.pole
        run.note(describe_pole(pole, fit))
        outputs.report_values(
            dict(
                zip(
                    (f"FITTED_{name}" for name in _POLE), (pole.longitude, pole.latitude, pole.rate)
                )
            )
        )
        rigid = pole.velocities(data.survey.coordinates)
        if outputs.wants("OUTPUT"):
            features = Features.beside_points(data.points, _columns(run, data, rigid, stable))
            outputs.write_features("OUTPUT", features, styles.stations())
        if outputs.wants("REPORT"):
            outputs.write_text("REPORT", pole_report(run, data, pole, fit, stable))


def _given_pole(run: Run) -> EulerPole | None:
    numbers = [number for number in map(run.number, _POLE) if number is not None]
    if 0 < len(numbers) < 3:
        raise KrigStrainError(
            "A given pole needs POLE_LON, POLE_LAT and POLE_RATE. Give all, or none."
        )
    return EulerPole(*numbers) if numbers else None


def _stable(run: Run, data: Input) -> np.ndarray:
    if not run.is_set("REFERENCE"):
        return np.ones(len(data.survey), dtype=bool)
    crs = run.source("REFERENCE").sourceCrs()
    crs = crs if crs.isValid() else data.points.crs
    rings = read_area(run, "REFERENCE", data.ground, crs)
    stations = np.nan_to_num(data.ground.to_map(data.survey.coordinates, crs), nan=1e30)
    inside = points_inside(a_turn_each_way(rings) if crs.isGeographic() else rings, stations)
    if inside.sum() < 2:
        raise KrigStrainError(
            f"REFERENCE holds {phrases.counted(int(inside.sum()), 'station')}, and a "
            "rotation needs "
            "two or more. Widen it, or check its CRS."
        )
    run.note(f"{inside.sum():,} of the {len(inside):,} stations lie inside REFERENCE.")
    return inside


def _columns(run: Run, data: Input, rigid: np.ndarray, stable: np.ndarray) -> dict[str, np.ndarray]:
    """Under the usual names and under the layer's own, so that neither keeps a stale value."""
    survey = data.survey
    named = list(zip(("ve", "vn"), data.fields, (survey.values - rigid).T))
    sigma_fields = velocities.error_fields(run)[:2]
    if survey.noise.any() and (run.choice("UNITS") != data.units or sigma_fields != ["se", "sn"]):
        named += zip(("se", "sn"), sigma_fields, np.sqrt(survey.variances).T)
    columns = {usual: values for usual, _, values in named}
    columns.update({own: values for _, own, values in named if own.lower() not in columns})
    return {
        **columns,
        "ve_rigid": rigid[:, 0],
        "vn_rigid": rigid[:, 1],
        "reference": stable.astype(int),
    }
