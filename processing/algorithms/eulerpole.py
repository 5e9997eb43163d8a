from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsProcessingOutputNumber

from ...engine.core.merging import merge_coincident
from ...engine.geodesy.plates import Plate
from ...engine.geodesy.poles import fit_pole
from ...engine.runtime import phrases
from ...engine.runtime.errors import KrigStrainError
from .. import blocks
from ..algorithm import About, Algorithm
from ..parameters import carried_verticals, declare, rotation, velocities
from ..reading.points import Input
from ..reading.shapes import read_area
from ..reports.pole import blocks_report, describe_pole, pole_report
from ..resources import tr
from ..run import Run
from ..screening import wild
from ..styles import vectors as styles
from ..writing.features import Features
from ..writing.outputs import Outputs


class EulerPoleAlgorithm(Algorithm):
    def name(self) -> str:
        return "eulerpole"

    def about(self) -> About:
        return About(
            tr("Euler pole"),
            "strain",
            tr(
                "plate, rotation, reference frame, rigid, block, gnss, gps, residual velocity, itrf"
            ),
            (
                tr(
                    "Removes a rigid rotation from GNSS velocities, to show them relative to a "
                    "plate or block."
                ),
                tr(
                    "The rotation (Euler pole) can be fitted to all stations or to those in a "
                    "stable area, taken from an ITRF plate model, or typed in. If you give block "
                    "polygons, a pole is fitted to each. You do not need this step before "
                    "computing strain rates, which are the same in every reference frame."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        return [
            *velocities.definitions(),
            declare.layer(
                "REFERENCE",
                tr("Stable area"),
                tr(
                    "Polygons round the stations to which the pole is fitted. If not set, it is "
                    "fitted to all stations."
                ),
                declare.POLYGONS,
            ),
            *rotation.definitions(),
            declare.layer(
                "BLOCKS",
                tr("Blocks"),
                tr(
                    "Polygons of rigid blocks. A pole is fitted to the stations in each, and each "
                    "station's output velocity is relative to its own block. If a plate, pole or "
                    "stable area is given too, the blocks' poles are relative to it."
                ),
                declare.POLYGONS,
            ),
            velocities.screening_definition(),
            *carried_verticals.definitions(),
            declare.vector_output(
                "OUTPUT",
                tr("Velocities without the rotation"),
                tr(
                    "The stations, with the remaining velocity in ve and vn and the removed "
                    "velocity in ve_rigid and vn_rigid. All velocities and their standard errors "
                    "are in mm/yr."
                ),
                declare.POINTS,
                True,
            ),
            declare.vector_output(
                "POLES",
                tr("Poles"),
                tr(
                    "A point at each pole, with its rotation rate in degrees per million years and "
                    "its standard errors."
                ),
                declare.POINTS,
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
        pole, has_blocks = rotation.read(run, data.units), run.is_set("BLOCKS")
        stable, fit = _stable(run, data), None
        if pole is None and (run.is_set("REFERENCE") or not has_blocks):
            stable &= ~wild(run, data)
            fit = fit_pole(merge_coincident(data.survey.take(stable), run.progress).survey)
            pole = fit.pole
        rigid = np.zeros_like(data.survey.values)
        if pole:
            run.note(describe_pole(pole, fit))
            numbers = (pole.longitude, pole.latitude, pole.rate)
            outputs.report_values({f"FITTED_{n}": v for n, v in zip(rotation.POLE, numbers)})
            rigid = pole.velocities(data.survey.coordinates) + _bias(run, data)
            _warn_if_faster(run, data, rigid, stable)
        if has_blocks:
            found = blocks.fit_blocks(run, data, rigid)
            blocks.write_poles(outputs, found.blocks, run.source("BLOCKS").fields())
            _write_stations(run, outputs, data, rigid + found.rigid, found.used, block=found.names)
            if outputs.wants("REPORT"):
                frame = describe_pole(pole, fit) if pole else ""
                outputs.write_text("REPORT", blocks_report(run, data, rigid, frame, found))
        elif pole:
            left = (data.survey.values - rigid)[stable]
            blocks.write_poles(outputs, [blocks.Block("all", [], pole, fit, left)], [])
            _write_stations(run, outputs, data, rigid, stable)
            if outputs.wants("REPORT"):
                outputs.write_text("REPORT", pole_report(run, data, pole, fit, rigid, stable))


def _bias(run: Run, data: Input) -> np.ndarray:
    plate, places = run.choice("PLATE"), data.survey.coordinates
    bias = np.zeros_like(places) if plate == "none" else Plate(plate).origin_rate_bias(places)
    if not bias.any():
        if run.flag("ORIGIN_RATE_BIAS"):
            run.warn("ORIGIN_RATE_BIAS has no effect: only the plates of ITRF2020 have one.")
        return bias
    east, north = bias.mean(axis=0)
    size = f"The origin rate bias of {plate}, here {east:.2f} mm/yr east and {north:.2f} north,"
    if run.flag("ORIGIN_RATE_BIAS"):
        run.note(f"{size} is removed with the rotation.")
        return bias
    run.note(f"{size} stays in the velocities. Set ORIGIN_RATE_BIAS to remove it too.")
    return np.zeros_like(bias)


def _warn_if_faster(run: Run, data: Input, rigid: np.ndarray, stable: np.ndarray) -> None:
    values = data.survey.values[stable]
    before, after = (np.median(np.linalg.norm(v, axis=1)) for v in (values, values - rigid[stable]))
    if run.choice("PLATE") != "none" and after > 1.5 * before:
        run.warn(
            f"Without the plate's motion the stations move faster: {after:.3g} mm/yr against "
            f"{before:.3g} (medians). PLATE needs velocities in the ITRF; check that these are not "
            "relative to a plate already."
        )


def _stable(run: Run, data: Input) -> np.ndarray:
    if not run.is_set("REFERENCE"):
        return np.ones(len(data.survey), dtype=bool)
    crs, stations = blocks.stations_among(run, "REFERENCE", data)
    inside = blocks.inside(read_area(run, "REFERENCE", data.ground, crs), stations, crs)
    if inside.sum() < 2:
        raise KrigStrainError(
            f"REFERENCE holds {phrases.counted(int(inside.sum()), 'station')}, and a rotation "
            "needs two or more. Widen it, or check its CRS."
        )
    run.note(f"{inside.sum():,} of the {len(inside):,} stations lie inside REFERENCE.")
    return inside


def _write_stations(
    run: Run, outputs: Outputs, data: Input, rigid: np.ndarray, used: np.ndarray, **more: Any
) -> None:
    if outputs.wants("OUTPUT"):
        features = Features.beside_points(data.points, {**_columns(run, data, rigid, used), **more})
        outputs.write_features("OUTPUT", features, styles.stations())


def _columns(run: Run, data: Input, rigid: np.ndarray, stable: np.ndarray) -> dict[str, np.ndarray]:
    """Under the usual names and under the layer's own, so that neither keeps a stale value."""
    survey = data.survey
    named = list(zip(("ve", "vn"), data.fields, (survey.values - rigid).T))
    sigma_fields = velocities.error_fields(run)[:2]
    if survey.noise.any() and (run.choice("UNITS") != data.units or sigma_fields != ["se", "sn"]):
        named += zip(("se", "sn"), sigma_fields, np.sqrt(survey.variances).T)
    scale = velocities.MILLIMETRES_IN[run.choice("UNITS")]
    for usual, own in carried_verticals.fields(run).items():
        if scale != 1 or own != usual:
            named.append((usual, own, data.points.numbers(own) * scale))
    columns = {usual: values for usual, _, values in named}
    columns.update({own: values for _, own, values in named if own.lower() not in columns})
    return {
        **columns,
        "ve_rigid": rigid[:, 0],
        "vn_rigid": rigid[:, 1],
        "reference": stable.astype(int),
    }
