from __future__ import annotations

from itertools import islice
from typing import Any

import numpy as np
from qgis.core import QgsProcessingOutputNumber

from ...engine.core.block_reduction import STATISTICS, block_reduce
from ...engine.core.grid import round_size
from ...engine.core.survey import Survey
from ...engine.runtime import phrases
from ...engine.runtime.errors import KrigStrainError
from ...engine.tables import coordinate_columns, parse_number
from ..algorithm import About, Algorithm
from ..parameters import data, declare
from ..reading.censoring import require_no_bounds
from ..reading.cleaning import usable_sigmas, warn_of_placeholders
from ..reading.ground import Ground
from ..reading.points import Points, features_of
from ..resources import tr
from ..run import Run
from ..styles import vectors as styles
from ..writing import geometries
from ..writing.features import Features
from ..writing.outputs import Outputs


class BlockReduce(Algorithm):
    def about(self) -> About:
        return About(
            tr("Block reduction"),
            "prepare",
            tr("blockmedian, blockmean, decimate, decluster, thin, bin, aggregate"),
            (
                tr(
                    "Thins a point layer by replacing the points in each square block with their "
                    "median or mean."
                ),
                tr(
                    "Use it before a spline, to even out clustered points and to reduce the effect "
                    "of outliers. If you give measurement errors (σ), each point is weighted by "
                    "1/σ² and each block gets a standard error of its own."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        return [
            declare.layer(
                "INPUT",
                tr("Points"),
                tr("The sample points, in any CRS, including longitude and latitude."),
                declare.POINTS,
                optional=False,
            ),
            declare.field(
                "FIELDS",
                tr("Fields"),
                tr(
                    "The fields to summarise in each block. If not set, every numeric field but "
                    "the coordinates is used."
                ),
                many=True,
            ),
            declare.length(
                "BLOCK_SIZE",
                tr("Width of a block"),
                tr(
                    "The side of each square block, in metres. If not set, it is about a fortieth "
                    "of the width of the data."
                ),
            ),
            declare.choice(
                "STATISTIC",
                tr("Statistic"),
                tr(
                    "The summary to take of each block. The median is less affected by outliers "
                    "than the mean."
                ),
                STATISTICS,
            ),
            data.sigma_definition(),
            declare.vector_output(
                "OUTPUT",
                tr("Reduced points"),
                tr(
                    "One point for each block that has data, with the summarised fields and the "
                    "number of input points (count)."
                ),
                declare.POINTS,
                True,
            ),
            QgsProcessingOutputNumber("COUNT", tr("Blocks")),
        ]

    def execute(self, run: Run, outputs: Outputs) -> None:
        sigma = run.text("SIGMA_FIELD")
        fields = [
            name
            for name in dict.fromkeys(run.names("FIELDS") or _numeric_fields(run))
            if name != sigma
        ]
        if not fields:
            raise KrigStrainError("There is no field to reduce. Choose some in FIELDS.")
        points = Points.read(run, "INPUT", [*fields, *[sigma] * bool(sigma)])
        require_no_bounds(run, points, fields)
        points = points.having(run, fields, every=False)
        values = np.column_stack([points.columns[name] for name in fields])
        for name, column in zip(fields, values.T):
            warn_of_placeholders(run, name, column)
            if np.isnan(column).any():
                run.warn(
                    f"'{name}' is empty at "
                    f"{phrases.counted(int(np.isnan(column).sum()), 'point')}, which its "
                    "statistic leaves out."
                )
        ground = Ground.of(run, points)
        sigmas = usable_sigmas(run, points, sigma) if sigma else None
        survey = Survey.of(
            ground.coordinates(points.xy),
            np.zeros(len(values)),
            geographic=ground.geographic,
            sigmas=sigmas,
        )
        size = run.number("BLOCK_SIZE")
        size = round_size(survey.diameter / 40 or 1) if size is None else size
        reduced = block_reduce(survey, values, size, run.choice("STATISTIC"))
        run.note(
            f"{phrases.counted(len(survey), 'point')} fall in "
            f"{phrases.counted(len(reduced.counts), 'block')} of {phrases.length(size)}."
        )
        outputs.report_values({"COUNT": len(reduced.counts)})
        if outputs.wants("OUTPUT"):
            columns = dict(zip(fields, reduced.values.T))
            if reduced.sigmas is not None:
                columns[sigma] = reduced.sigmas
                # East and north must stay alike, or a spline would trust one of them more.
                twin = {"se": "sn", "sn": "se"}.get(sigma, "")
                if twin in columns:
                    twins = Survey.of(
                        survey.coordinates,
                        survey.values,
                        geographic=ground.geographic,
                        sigmas=usable_sigmas(run, points, twin),
                    )
                    columns[twin] = block_reduce(
                        twins, values, size, run.choice("STATISTIC")
                    ).sigmas
                    columns = {
                        name: column for name, column in columns.items() if column is not None
                    }
            columns = {f"{n}_input" if n.lower() == "count" else n: v for n, v in columns.items()}
            xy = ground.to_map(reduced.coordinates, points.crs, 180.0 * points.counts_to_360)
            features = Features.of(
                "Point", points.crs, map(geometries.point, xy), {**columns, "count": reduced.counts}
            )
            outputs.write_features("OUTPUT", features, styles.stations())


def _numeric_fields(run: Run) -> list[str]:
    """Those that hold numbers, or text that mostly reads as numbers, but for the coordinates."""
    source = run.source("INPUT")
    rows = [feature.attributes() for feature in islice(features_of(source), 200)]
    skipped = ("fid", *(coordinate_columns(source.fields().names()) or ()))
    names = []
    for index, field in enumerate(source.fields()):
        texts = [row[index] for row in rows if isinstance(row[index], str) and row[index].strip()]
        numbers = sum(parse_number(text) is not None for text in texts)
        if field.name() not in skipped and (field.isNumeric() or numbers > 0.9 * len(texts)):
            names.append(field.name())
    return names
