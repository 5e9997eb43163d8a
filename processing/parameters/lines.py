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
                tr(
                    "Uses the Z coordinate of each point or vertex as its value, instead of a "
                    "field."
                ),
            )
        ),
        declare.layer(
            "BREAKLINES",
            tr("Lines of known value (breaklines)"),
            tr(
                "Lines or polygon outlines along which the value is known, such as a shoreline, a "
                "river or contours, in any CRS. They are added to the sample points. The map is "
                "continuous across them; for a jump, use faults."
            ),
            declare.LINES,
            declare.POLYGONS,
        ),
        declare.field(
            "BREAKLINE_FIELD",
            tr("Value of each breakline"),
            tr(
                "The field with each breakline's value. If not set, the lines' Z values are used, "
                "or 0 if they have none, as suits a shoreline."
            ),
            of="BREAKLINES",
        ),
        declare.length(
            "LINE_SPACING",
            tr("Spacing of points along lines"),
            tr(
                "Lines are converted to points this many metres apart. If not set, the spacing is "
                "about half the distance to the nearest other line or point."
            ),
        ),
    ]
