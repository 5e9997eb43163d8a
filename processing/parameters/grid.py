"""The grid group: where the map is made."""

from __future__ import annotations

from qgis.core import (
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterExtent,
)

from ..resources import tr
from . import declare


def definitions(has_drifts: bool = False) -> list[declare.Parameter]:
    trim = declare.flag(
        "TRIM",
        tr("Trim the map to the body of the points"),
        tr(
            "Fits the extent to the points without the remote few, and the cells to their dense "
            "part, and blanks the cells outside their outline. A given extent, cell size or "
            "blanking distance wins. On in dialogs, off in scripts."
        ),
    )
    # Or the modeler would call models that were saved without it invalid.
    trim.setFlags(trim.flags() | QgsProcessingParameterDefinition.Flag.FlagOptional)
    trim.setGuiDefaultValueOverride(True)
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
            tr(
                "0.5 in EPSG:4326 is 30′. Unset: a round size that gives about 200 × 200 cells, "
                "or more if trimming finds a dense part."
            ),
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
        trim,
        declare.length(
            "MAX_DISTANCE",
            tr("Blank cells farther from the points than"),
            tr("Hides the parts of the map that are guesswork. Unset: trimming decides."),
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
