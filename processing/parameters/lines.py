"""The parameters for values that come from Z or from lines. They belong to the data group."""

from __future__ import annotations

from ..resources import tr
from . import declare


def definitions() -> list[declare.Parameter]:
    return [
        declare.optional(
            declare.flag(
                "USE_Z",
                tr("Take the values from Z"),
                tr("Uses the Z of each point or vertex in place of a field."),
            )
        ),
        declare.layer(
            "BREAKLINES",
            tr("Lines of known value (breaklines)"),
            tr(
                "Lines or polygon outlines, in any CRS, that join the data: a shoreline, a river "
                "or contours. The map is continuous across them."
            ),
            declare.LINES,
            declare.POLYGONS,
        ),
        declare.field(
            "BREAKLINE_FIELD",
            tr("Value of each breakline"),
            tr("Unset: their Z values, or 0 if they have none, as for a shoreline."),
            of="BREAKLINES",
        ),
        declare.length(
            "LINE_SPACING",
            tr("Spacing of points along lines"),
            tr("Unset: half the distance to the nearest other line or point."),
        ),
    ]
