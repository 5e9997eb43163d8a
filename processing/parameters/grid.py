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
        tr("Trim the map to the area that the points cover"),
        tr(
            "Sets cells outside the outline of the points to NoData, ignoring any isolated, remote "
            "points. It also fits the extent to that outline, and uses finer cells if part of the "
            "data is dense. An extent, cell size or maximum distance that you set takes priority. "
            "It is on by default in the dialog, and off in scripts."
        ),
    )
    # Or the modeler would call models that were saved without it invalid.
    trim.setFlags(trim.flags() | QgsProcessingParameterDefinition.Flag.FlagOptional)
    trim.setGuiDefaultValueOverride(True)
    parameters = [
        declare.helped(
            QgsProcessingParameterExtent("EXTENT", tr("Extent"), optional=True),
            tr(
                "The area to map. The grid starts at its top-left corner and is enlarged to a "
                "whole number of cells. If not set, it is the extent of the mask, or of the points "
                "with a small margin."
            ),
        ),
        declare.number(
            "CELL_SIZE",
            tr("Cell size (units of the output CRS)"),
            tr(
                "The width of a cell, in degrees if the output CRS is geographic. If not set, a "
                "round size is chosen that gives about 200 × 200 cells, or more if the map is "
                "trimmed and part of the data is dense."
            ),
            0,
        ),
        declare.helped(
            QgsProcessingParameterCrs("TARGET_CRS", tr("Output CRS"), optional=True),
            tr(
                "The CRS of the output rasters. If not set, it is that of the points, or that of "
                "the drift raster if you give one and leave the cell size unset."
            )
            if has_drifts
            else tr("The CRS of the output rasters. If not set, it is that of the points."),
        ),
        declare.layer(
            "MASK",
            tr("Mask"),
            tr(
                "Polygons that limit the map. Cells whose centres are outside them are set to "
                "NoData."
            ),
            declare.POLYGONS,
        ),
        trim,
        declare.length(
            "MAX_DISTANCE",
            tr("Blank cells farther from the points than"),
            tr(
                "Cells farther than this many metres from the nearest point are set to NoData, "
                "which hides extrapolation. If not set, the Trim option decides which cells are "
                "mapped."
            ),
        ),
        declare.layer(
            "TARGETS",
            tr("Targets"),
            tr(
                "Points at which to predict, or polygons over which to predict the mean. The "
                "results are written to the Predictions output."
            ),
            declare.POINTS,
            declare.POLYGONS,
        ),
    ]
    return declare.shown(parameters, "CELL_SIZE", "MASK")
