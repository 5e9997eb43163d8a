"""What adds a third component to the velocities: the stations' verticals, and InSAR frames."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterMultipleLayers

from ..resources import tr
from . import declare


def definitions() -> list[declare.Parameter]:
    frames = QgsProcessingParameterMultipleLayers(
        "LOS", tr("InSAR frames"), declare.POINTS, optional=True
    )
    return declare.advanced(
        declare.helped(
            frames,
            tr(
                "Point layers from Import InSAR velocities, one for each frame. They are solved "
                "together with the stations, and each frame gets its own planar ramp and noise "
                "level. Give both ascending and descending frames, or uplift cannot be separated "
                "from horizontal motion."
            ),
        ),
        declare.field(
            "VU_FIELD",
            tr("Upward velocity"),
            tr(
                "The field with the vertical velocity, positive upwards and in the same units as "
                "east and north. A station where it is empty, or is a placeholder such as 9999, "
                "still contributes its east and north velocities."
            ),
        ),
        declare.field(
            "SU_FIELD",
            tr("Upward sigma"),
            tr("The field with the standard error of the vertical velocity."),
        ),
    )


def output_definitions() -> list[declare.Parameter]:
    return [
        declare.raster_output(
            "VERTICAL",
            tr("Vertical velocity"),
            tr(
                "The vertical velocity in mm/yr, positive upwards (band vu), and its standard "
                "error (vu_sd). It needs a field of vertical velocities or InSAR frames, under "
                "Advanced."
            ),
        ),
        declare.vector_output(
            "LOS_RESIDUALS",
            tr("InSAR residuals"),
            tr(
                "The InSAR points, each with the fitted line-of-sight velocity, its frame's ramp, "
                "and the residual after both are subtracted."
            ),
            declare.POINTS,
        ),
    ]
