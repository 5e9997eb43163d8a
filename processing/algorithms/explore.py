from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from qgis.core import QgsProcessingOutputNumber

from ...engine.core.merging import Merged, merge_coincident
from ...engine.earth.frames import PlaneFrame
from ...engine.runtime import phrases
from ...engine.runtime.checks import require_positive
from ...engine.statistics.exploration import (
    LEAST_PLACES_FOR_OUTLIERS,
    Outliers,
    spatial_outliers,
    voronoi_cells,
)
from ...engine.transforms.registry import transformed
from ..algorithm import About, Algorithm
from ..parameters import data, declare
from ..reading.points import Input
from ..reading.shapes import densified, paths_of
from ..reports.exploration import exploration_report
from ..resources import tr
from ..run import Run
from ..styles import vectors as styles
from ..writing import geometries
from ..writing.features import Features
from ..writing.outputs import Outputs


class Explore(Algorithm):
    def about(self) -> About:
        return About(
            tr("Explore data"),
            "explore",
            tr("statistics, histogram, qq, voronoi, outliers, spacing, duplicates, esda"),
            (
                tr(
                    "Summarises a measured variable and finds its outliers, before you interpolate "
                    "it."
                ),
                tr(
                    "The report shows the distribution of the values, their east-west and "
                    "north-south trends, the spacing of the points and any duplicate locations. "
                    "Use it to decide whether the data need a transform or a trend. Spatial "
                    "outliers are the points that differ most from the value predicted by their "
                    "neighbours."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        return [
            *data.definitions(),
            *declare.advanced(
                declare.number(
                    "OUTLIER_Z",
                    tr("Outlier threshold"),
                    tr(
                        "A point is an outlier if it differs from the value predicted by its "
                        "neighbours by more than this many standard errors. Lower it to flag more "
                        "points."
                    ),
                    0,
                    default=3,
                )
            ),
            declare.report_output(),
            declare.vector_output(
                "VORONOI",
                tr("Voronoi map"),
                tr("The Voronoi (Thiessen) polygon of each point, coloured by its value."),
                declare.POLYGONS,
                True,
            ),
            declare.vector_output(
                "OUTLIERS",
                tr("Spatial outliers"),
                tr(
                    "The points beyond the outlier threshold, with their leave-one-out predictions "
                    "and z-scores."
                ),
                declare.POINTS,
                True,
            ),
            QgsProcessingOutputNumber("COUNT", tr("Points used")),
            QgsProcessingOutputNumber("OUTLIER_COUNT", tr("Outliers found")),
        ]

    def execute(self, run: Run, outputs: Outputs) -> None:
        points, transform = data.read(run, keep_repeats=True), run.choice("TRANSFORM")
        merged = merge_coincident(transformed(points.survey, transform), run.progress)
        outliers = _outliers(run, points, merged) if outputs.wants("OUTLIERS", "REPORT") else None
        flags = outliers.flags if outliers else np.zeros(len(points.survey), dtype=bool)
        outputs.report_values(
            {"COUNT": len(flags), "OUTLIER_COUNT": flags.sum() if outliers else None}
        )
        if outputs.wants("OUTLIERS"):
            columns = {
                name: getattr(outliers.validation, name)[flags, 0] if outliers else np.zeros(0)
                for name in ("estimate", "std_error", "residual", "z_score")
            }
            features = Features.beside_points(points.points.take(flags), columns)
            outputs.write_features("OUTLIERS", features, styles.outliers())
        if outputs.wants("VORONOI"):
            _write_voronoi(run, outputs, points, merged)
        if outputs.wants("REPORT"):
            outputs.write_text("REPORT", exploration_report(run, points, merged, outliers))


def _outliers(run: Run, points: Input, merged: Merged) -> Outliers | None:
    threshold = run.number("OUTLIER_Z")
    require_positive("OUTLIER_Z", threshold)
    if len(merged.survey) < LEAST_PLACES_FOR_OUTLIERS:
        run.warn(
            f"Outliers cannot be judged among fewer than {LEAST_PLACES_FOR_OUTLIERS} "
            "distinct points."
        )
        return None
    outliers = spatial_outliers(
        points.survey, run.choice("TRANSFORM"), threshold or 3, run.progress.part(0.05, 0.7)
    )
    run.note(
        f"{phrases.counted(int(outliers.flags.sum()), 'point')} with a z-score beyond "
        f"±{threshold:g}."
    )
    return outliers


def _write_voronoi(run: Run, outputs: Outputs, points: Input, merged: Merged) -> None:
    places = merged.survey
    if places.is_wide:
        run.warn("The points span much of the globe, so the Voronoi cells are drawn in degrees.")
        places = replace(places, frame=PlaneFrame())
    rings, rectangle = voronoi_cells(places.xy)
    frame, shapes = geometries.polygon(rectangle), []
    for index, ring in enumerate(rings):
        run.progress.part(0.7, 0.9).step(index / len(rings))
        cut = max(paths_of(geometries.polygon(ring).intersection(frame)), key=len, default=ring)
        if places.frame.geographic:
            cut = places.frame.unproject(densified(cut, in_degrees=False))
        elif merged.survey.is_wide:
            cut[:, 1] = cut[:, 1].clip(-90, 90)
        shapes.append(geometries.polygon(points.place(cut[:-1])))
    values = points.survey.values[:, 0]
    features = Features.beside_points(
        points.points, {"value": values}, [shapes[group] for group in merged.groups]
    )
    outputs.write_features(
        "VORONOI", features, styles.values("value", values, points.units, polygons=True)
    )
