from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from qgis.core import QgsProcessingOutputNumber, QgsProcessingParameterMultipleLayers

from ...engine.earth.ellipsoid import wrap_longitude
from ...engine.geodesy.solutions.combination import (
    DEFAULT_TOLERANCE,
    Combination,
    combine_solutions,
)
from ...engine.runtime import phrases
from ..algorithm import About, Algorithm
from ..parameters import declare
from ..reading.ground import wgs84
from ..reading.solutions import SolutionLayer, read_solutions
from ..reports.combination import combination_report, log_combination
from ..resources import tr
from ..run import Run
from ..styles import vectors as styles
from ..writing import geometries
from ..writing.features import Column, Features
from ..writing.outputs import Outputs


class Combine(Algorithm):
    def about(self) -> About:
        return About(
            tr("Combine velocity solutions"),
            "prepare",
            tr("merge, align, gnss, gps, velocity, reference frame, rotation, velrot, helmert"),
            (
                tr("Merges GNSS velocity solutions that are in different reference frames."),
                tr(
                    "Each solution is rotated into the reference frame of the first, using the "
                    "sites that it shares with the others. Its standard errors are scaled up to "
                    "match its disagreement with them, and the velocities at each site are then "
                    "averaged. Sites are matched by position, not by name."
                ),
                tr(
                    "Solutions often share their raw data, so averaging does not shrink the "
                    "errors: a combined standard error is never below the smallest that went into "
                    "it."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        tolerance = declare.length(
            "TOLERANCE",
            tr("Distance for matching stations"),
            tr(
                "Stations of different solutions within this many metres are treated as one site, "
                "and the nearest are matched first. The default allows for coordinates that were "
                "rounded to 0.01°."
            ),
        )
        tolerance.setDefaultValue(DEFAULT_TOLERANCE)
        return [
            declare.helped(
                QgsProcessingParameterMultipleLayers(
                    "INPUTS", tr("Solutions (the first sets the frame)"), declare.POINTS
                ),
                tr(
                    "Two or more point layers with the fields ve, vn, se and sn in mm/yr, as "
                    "Import table makes them. The fields corr, vu and su are used if present. Drag "
                    "a layer to the top of the list to use its reference frame."
                ),
            ),
            tolerance,
            declare.vector_output(
                "OUTPUT",
                tr("Combined velocities"),
                tr(
                    "One point for each site, in WGS 84, with velocities in mm/yr. The fields "
                    "count and sources list the solutions that were averaged, and conflict is 1 "
                    "where they contradict each other."
                ),
                declare.POINTS,
                True,
            ),
            declare.vector_output(
                "ALIGNED",
                tr("Aligned solutions"),
                tr(
                    "Each solution's own velocities in the common frame, with their rescaled "
                    "standard errors and their differences from the other solutions. The field "
                    "used is 0 for velocities that were left out of the average."
                ),
                declare.POINTS,
            ),
            declare.report_output(),
            QgsProcessingOutputNumber("COUNT", tr("Sites")),
            QgsProcessingOutputNumber(
                "MISFIT", tr("RMS misfit of the worst solution, without conflicting sites (mm/yr)")
            ),
        ]

    def execute(self, run: Run, outputs: Outputs) -> None:
        layers = read_solutions(run)
        tolerance = run.number("TOLERANCE")
        combined = combine_solutions(
            [layer.solution for layer in layers],
            DEFAULT_TOLERANCE if tolerance is None else tolerance,
            run.progress.part(0.1, 0.8),
        )
        every_name = [name for layer in layers for name in layer.sites]
        names = [every_name[station] for station in combined.stations.tolist()]
        sites = _site_names(run, combined, names)
        log_combination(run, combined, sites)
        misfit = max(tie.misfit_after for tie in combined.ties)
        outputs.report_values({"COUNT": len(combined.survey), "MISFIT": misfit})
        if outputs.wants("OUTPUT"):
            features = _points(layers, combined.survey.coordinates, _merged(combined, sites))
            outputs.write_features("OUTPUT", features, styles.stations())
        if outputs.wants("ALIGNED"):
            places = np.concatenate([layer.solution.survey.coordinates for layer in layers])
            columns = _aligned(combined, names, sites)
            features = _points(layers, places[combined.stations], columns)
            outputs.write_features("ALIGNED", features, styles.stations())
        if outputs.wants("REPORT"):
            outputs.write_text("REPORT", combination_report(run, combined, sites))


def _site_names(run: Run, combined: Combination, names: Sequence[str]) -> list[str]:
    """The earliest name of each site, or its number. One that is taken gets _2, _3 and so on."""
    sites = [""] * len(combined.survey)
    for site, name in zip(combined.horizontal.rows.site.tolist(), names):
        sites[site] = sites[site] or name
    sites = [name or f"site{number}" for number, name in enumerate(sites, 1)]
    taken, renamed = set(sites), 0
    copies: dict[str, int] = {}
    for index, name in enumerate(sites):
        if name in copies:
            while sites[index] in taken:
                copies[name] += 1
                sites[index] = f"{name}_{copies[name]}"
            taken.add(sites[index])
            renamed += 1
        copies.setdefault(name, 1)
    if renamed:
        run.note(
            f"{phrases.counted(renamed, 'site')} had the name of another at a different place, "
            "and got a number after it."
        )
    return sites


def _points(
    layers: Sequence[SolutionLayer], coordinates: np.ndarray, columns: dict[str, Column]
) -> Features:
    longitude = wrap_longitude(coordinates[:, 0], 180.0 * layers[0].points.counts_to_360)
    shapes = map(geometries.point, np.column_stack([longitude, coordinates[:, 1]]))
    return Features.of("Point", wgs84(), shapes, columns)


def _velocities(values: np.ndarray, noise: np.ndarray) -> dict[str, Column]:
    east, north = np.sqrt(np.einsum("nii->in", noise))
    correlation = noise[:, 0, 1] / (east * north)
    return {"ve": values[:, 0], "vn": values[:, 1], "se": east, "sn": north, "corr": correlation}


def _merged(combined: Combination, sites: list[str]) -> dict[str, Column]:
    part, survey = combined.horizontal, combined.survey
    sources: list[list[str]] = [[] for _ in sites]
    for site, solution in zip(part.rows.site[part.kept], part.rows.solution[part.kept]):
        sources[site].append(combined.ties[solution].name)
    return {
        "site": sites,
        **_velocities(survey.values, survey.noise),
        **(dict(zip(("vu", "su"), combined.vertical.T)) if combined.upward else {}),
        "count": np.array([len(names) for names in sources]),
        "sources": [", ".join(names) for names in sources],
        "conflict": (np.bincount(part.rows.site, part.disputed) > 0).astype(int),
    }


def _aligned(combined: Combination, names: list[str], sites: list[str]) -> dict[str, Column]:
    part = combined.horizontal
    rows, alignment = part.rows, part.alignment
    noise = alignment.rescaled_noise(rows) + alignment.frame_noise(rows)
    return {
        "site": [sites[site] for site in rows.site],
        "source": [combined.ties[solution].name for solution in rows.solution],
        "own_name": names,
        **_velocities(alignment.values(rows), noise),
        **dict(zip(("ve_diff", "vn_diff"), part.differences()[1].T)),
        "used": part.kept.astype(int),
    }
