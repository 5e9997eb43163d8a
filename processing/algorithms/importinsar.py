from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from qgis.core import QgsProcessingContext, QgsProcessingOutputNumber, QgsProperty

from ...engine.geodesy.look_vectors import doubt_about
from ...engine.geodesy.pixel_blocks import MOST_BLOCKS, Blocks, reduce_pixels
from ...engine.geodesy.pixel_cells import gathered
from ...engine.runtime import phrases
from ...engine.runtime.errors import KrigStrainError
from ...engine.tables.vocabulary import unit_in
from ..algorithm import About, Algorithm
from ..parameters import declare, insar
from ..parameters.velocities import MILLIMETRES_IN
from ..reading.insar_frame import InsarFrame
from ..reading.insar_rasters import is_hdf5
from ..reading.insar_tables import is_csv
from ..resources import tr
from ..run import Run
from ..styles import line_of_sight
from ..writing import geometries
from ..writing.features import Features
from ..writing.outputs import Outputs

_USUAL_POINTS = 1000
# How far a frame's velocities stray from their median: in mm/yr, noise alone passes the second.
_SURELY_METRES, _SURELY_MILLIMETRES = 0.2, 1.0
_ASK_FOR_UNITS = "Set UNITS: LiCSBAS and EGMS use mm/yr, and MintPy m/yr."


class ImportInsar(Algorithm):
    def about(self) -> About:
        return About(
            tr("Import InSAR velocities"),
            "prepare",
            tr("import, insar, line of sight, los, licsbas, mintpy, egms, sentinel, quadtree"),
            (
                tr(
                    "Downsamples the line-of-sight velocities of one InSAR frame to points for "
                    "Strain rate from velocities."
                ),
                tr(
                    "For LiCSBAS, give the vel, vstd, mask, E, N and U rasters. For MintPy, give "
                    "the velocity, the mask, and the incidence and azimuth angles, as GeoTIFF or "
                    "HDF5. For EGMS, give only the table."
                ),
                tr(
                    "Each point is an outlier-resistant mean of a block of pixels, in mm/yr, "
                    "positive towards the satellite. Blocks are smaller where the velocity changes "
                    "quickly. By default a frame gives at most 1,000 points."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        return [
            *insar.definitions(),
            *declare.advanced(
                declare.number(
                    "MAX_POINTS",
                    tr("Maximum number of points"),
                    tr(
                        "Half of the points cover the frame evenly, and the rest go where the "
                        "velocity changes quickly. More points keep more detail, but make the "
                        "strain rate slower to compute."
                    ),
                    least=20,
                    most=MOST_BLOCKS,
                    default=_USUAL_POINTS,
                    whole=True,
                ),
                declare.length(
                    "BLOCK_SIZE",
                    tr("Width of every block"),
                    tr(
                        "Set a width in metres to make all blocks the same size. If not set, the "
                        "size is chosen to suit the frame, and blocks are smaller where the "
                        "velocity changes quickly."
                    ),
                ),
            ),
            declare.vector_output(
                "OUTPUT",
                tr("Line-of-sight points"),
                tr(
                    "One point for each block, with the line-of-sight velocity (los) and its "
                    "standard error (los_sd) in mm/yr, and the unit vector to the satellite "
                    "(look_e, look_n and look_u)."
                ),
                declare.POINTS,
                True,
            ),
            QgsProcessingOutputNumber("COUNT", tr("Points")),
        ]

    def checkParameterValues(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        # QGIS cannot open these files as layers, and would refuse them. It lets a property pass.
        checked = {
            name: QgsProperty.fromValue(value)
            if is_hdf5(value) or (name == "INPUT" and is_csv(value))
            else value
            for name, value in parameters.items()
        }
        return super().checkParameterValues(checked, context)

    def execute(self, run: Run, outputs: Outputs) -> None:
        size = run.number("BLOCK_SIZE")
        if size is not None:
            if size <= 0:
                raise KrigStrainError("BLOCK_SIZE must be above 0. Give metres, or clear it.")
            run.warn_if_set("with BLOCK_SIZE", "MAX_POINTS")
        frame = InsarFrame(run)
        pixels = gathered(frame.pixels(run.progress.part(0, 0.7)))
        scale = MILLIMETRES_IN[_units(run, frame.units, pixels.values)]
        sign = -1 if run.flag("POSITIVE_AWAY") else 1
        pixels = replace(pixels, values=sign * scale * pixels.values, sigmas=scale * pixels.sigmas)
        most = run.integer("MAX_POINTS") or _USUAL_POINTS
        blocks = reduce_pixels(pixels, most, size, run.progress.part(0.7, 0.95))
        points = blocks.points
        _describe(run, blocks, frame.looks_left)
        outputs.report_values({"COUNT": len(points)})
        if outputs.wants("OUTPUT"):
            columns = {
                "los": points.values,
                "los_sd": points.sigmas,
                **dict(zip(("look_e", "look_n", "look_u"), points.looks.T)),
                "count": points.counts.astype(int),
                "block_size": blocks.sizes,
            }
            shapes = map(geometries.point, frame.plane.to_map(points.xy))
            style = line_of_sight.blocks(points.values, are_pixels=not blocks.sizes.any())
            outputs.write_features(
                "OUTPUT", Features.of("Point", frame.crs, shapes, columns), style
            )


def _units(run: Run, stated: str, values: np.ndarray) -> str:
    given, said = run.choice("UNITS"), unit_in(stated) or stated.strip()
    spread = float(np.quantile(np.abs(values - np.median(values)), 0.95))
    if given != "auto":
        units, why = given, "as UNITS says"
        if said and said != given:
            run.warn(f"UNITS is {given}, although the file says {said}.")
    elif said in insar.RATES:
        units, why = said, "as the file says"
    elif said:
        raise KrigStrainError(
            f"INPUT says that it is in '{said}', which is no unit of velocity. Give a map of "
            "velocities, or set UNITS if this is one."
        )
    elif spread >= _SURELY_MILLIMETRES:
        units, why = "mm/yr", "judging by their size (set UNITS otherwise)"
    elif 0 < spread < _SURELY_METRES:
        units, why = "m/yr", "judging by their size"
        run.warn(
            f"INPUT gives no unit. Its values vary by only {spread:.2g}, so they were taken as "
            "m/yr, as MintPy writes them. Set UNITS if they are not."
        )
    else:
        raise KrigStrainError(
            f"The unit of INPUT is unclear: its values vary by {spread:.2g}. {_ASK_FOR_UNITS}"
        )
    run.note(f"Units: {units}, {why}; written in mm/yr.")
    spread *= MILLIMETRES_IN[units]
    if 0 < spread < _SURELY_METRES or spread > 1000:
        run.warn(
            f"Read as {units}, the velocities vary by {phrases.number(spread)} mm/yr, which is "
            f"unusual. {_ASK_FOR_UNITS}"
        )
    return units


def _describe(run: Run, blocks: Blocks, looks_left: bool) -> None:
    points = blocks.points
    look = np.median(points.looks, axis=0)
    is_ascending = (look[0] < 0) != looks_left
    run.note(
        "The look vector is about east {:.2f}, north {:.2f}, up {:.2f}".format(*look)
        + f", as on {'an ascending' if is_ascending else 'a descending'} pass."
    )
    if doubt := doubt_about(look, looks_left):
        run.warn(doubt)
    if blocks.sizes.any():
        sizes, counts = np.unique(blocks.sizes, return_counts=True)
        listing = [f"{n:,} of {phrases.length(size)}" for size, n in zip(sizes, counts)][::-1]
        run.note(f"{phrases.counted(len(points), 'block')}: {', '.join(listing)}.")
    else:
        run.note("The pixels are no more than MAX_POINTS, so each is kept as it is.")
    if blocks.left_out:
        run.note(f"Left out in nearly empty blocks: {phrases.counted(blocks.left_out, 'pixel')}.")
    run.note(f"The median of los_sd is {np.median(points.sigmas):.2g} mm/yr.")
    if len(points) > 3 * _USUAL_POINTS:
        run.warn(f"{len(points):,} points from one frame will make Strain rate slow.")
