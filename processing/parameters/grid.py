"""The grid group: where the map is made."""

from __future__ import annotations

from qgis.core import (
    QgsProcessingParameterCrs,
    QgsProcessingParameterExtent,
)

from ..resources import tr
from . import declare


def definitions(has_drifts: bool = False) -> list[declare.Parameter]:
    parameters = [
        declare.helped(
            QgsProcessingParameterExtent("EXTENT", tr("Extent"), optional=True),
            tr(
                "The grid starts at its top-left corner and grows to whole cells. Unset: that of "
                "the mask, or of the points with a small margin."
            ),
        ),
        declare.number(
            "CELL_SIZE",
            tr("Cell size (units of the output CRS)"),
            tr("0.5 in EPSG:4326 is 30′. Unset: a round size that gives about 200 × 200 cells."),
            0,
        ),
        declare.helped(
            QgsProcessingParameterCrs("TARGET_CRS", tr("Output CRS"), optional=True),
            tr(
                "Of the rasters. Unset: that of the points; but with a drift raster and no "
                "cell size, the raster's."
            )
            if has_drifts
            else tr("Of the rasters. Unset: that of the points."),
        ),
        declare.layer(
            "MASK",
            tr("Mask"),
            tr("Cells whose centres are outside these polygons, or in their holes, are NoData."),
            declare.POLYGONS,
        ),
        declare.length(
            "MAX_DISTANCE",
            tr("Blank cells farther from the points than"),
            tr("Hides the parts of the map that are guesswork. Unset: none is blanked."),
        ),
        declare.layer(
            "TARGETS",
            tr("Targets"),
            tr(
                "Points to estimate at, or polygons to average over. The results go to Predictions."
            ),
            declare.POINTS,
            declare.POLYGONS,
        ),
    ]
    return declare.shown(parameters, "CELL_SIZE", "MASK")
