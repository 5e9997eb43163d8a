"""The InSAR group: a frame's velocities, and the direction to the satellite."""

from __future__ import annotations

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterMapLayer,
    QgsProcessingParameterRasterLayer,
)

from ...engine.runtime.errors import KrigStrainError
from ..resources import tr
from ..run import Run
from . import declare

COMPONENTS = ("LOOK_EAST", "LOOK_NORTH", "LOOK_UP")
ANGLES = ("INCIDENCE", "AZIMUTH", "HEADING")
RATES = ("mm/yr", "cm/yr", "m/yr")


def _raster(name: str, label: str, help: str) -> declare.Parameter:
    return declare.helped(QgsProcessingParameterRasterLayer(name, label, optional=True), help)


def definitions() -> list[declare.Parameter]:
    kinds = [QgsProcessing.SourceType.TypeRaster, declare.TABLE]
    constant = tr(
        "A single value for the whole frame. Use it if you have no raster of this quantity."
    )
    return [
        declare.helped(
            QgsProcessingParameterMapLayer("INPUT", tr("Line-of-sight velocities"), types=kinds),
            tr(
                "A geocoded raster, such as LiCSBAS's vel.geo.tif or MintPy's velocity.h5, or a "
                "table of points, such as an EGMS file."
            ),
        ),
        declare.choice(
            "UNITS",
            tr("Units of the velocities"),
            tr(
                "LiCSBAS and EGMS use mm/yr, and MintPy uses m/yr. auto reads the units from the "
                "file, or else judges them from the size of the values."
            ),
            ["auto", *RATES],
        ),
        _raster(
            "SIGMA",
            tr("Sigmas of the velocities"),
            tr(
                "A raster of the velocities' standard errors in the same units, such as LiCSBAS's "
                "vstd. Pixels with larger errors get less weight."
            ),
        ),
        _raster(
            "MASK_RASTER",
            tr("Mask"),
            tr("Pixels are left out where this raster is 0 or NoData."),
        ),
        _raster(
            "LOOK_EAST",
            tr("Look vector: east"),
            tr(
                "The east component of the unit vector from the ground to the satellite, such as "
                "LiCSBAS's E.geo.tif. Give either all three components or the angles below. An "
                "EGMS table needs neither."
            ),
        ),
        _raster(
            "LOOK_NORTH",
            tr("Look vector: north"),
            tr(
                "The north component of the unit vector to the satellite, such as LiCSBAS's "
                "N.geo.tif."
            ),
        ),
        _raster(
            "LOOK_UP",
            tr("Look vector: up"),
            tr(
                "The upward component of the unit vector to the satellite, such as LiCSBAS's "
                "U.geo.tif."
            ),
        ),
        _raster(
            "INCIDENCE",
            tr("Or the incidence angle"),
            tr(
                "A raster of the angle between the line of sight and the vertical, in degrees. "
                "Give an azimuth or a heading with it, unless it is MintPy's geometry file, which "
                "includes the azimuth."
            ),
        ),
        _raster(
            "AZIMUTH",
            tr("With the azimuth to the satellite"),
            tr(
                "A raster of the direction from the ground to the satellite, in degrees "
                "anticlockwise from north as in MintPy and ISCE. It is about 102 on ascending "
                "passes and −102 on descending ones."
            ),
        ),
        *declare.advanced(
            _raster(
                "HEADING",
                tr("Or with the heading"),
                tr(
                    "A raster of the direction of flight, in degrees clockwise from north, to use "
                    "instead of the azimuth. It is about −12 on ascending passes and −168 on "
                    "descending ones."
                ),
            ),
            declare.number("INCIDENCE_VALUE", tr("Constant incidence angle"), constant),
            declare.number("AZIMUTH_VALUE", tr("Constant azimuth"), constant),
            declare.number("HEADING_VALUE", tr("Constant heading"), constant),
            declare.number("LOOK_EAST_VALUE", tr("Constant look vector: east"), constant),
            declare.number("LOOK_NORTH_VALUE", tr("Constant look vector: north"), constant),
            declare.number("LOOK_UP_VALUE", tr("Constant look vector: up"), constant),
            declare.optional(
                declare.choice(
                    "LOOK_SIDE",
                    tr("Side to which the radar looks"),
                    tr(
                        "This is needed to find the line of sight from a heading. Sentinel-1 looks "
                        "right, and NISAR looks left."
                    ),
                    ["right", "left"],
                )
            ),
            declare.optional(
                declare.flag(
                    "POSITIVE_AWAY",
                    tr("Velocities are positive away from the satellite"),
                    tr(
                        "Tick this if the values are rates of range change, which are positive for "
                        "motion away from the satellite. Leave it off for LiCSBAS, MintPy and "
                        "EGMS."
                    ),
                )
            ),
            declare.text(
                "FIELD",
                tr("Velocity column of a table"),
                tr(
                    "The name of the velocity column, if the input is a table. If not set, a "
                    "column named mean_velocity, los, vel or velocity is used."
                ),
            ),
            declare.text(
                "SIGMA_FIELD",
                tr("Sigma column of a table"),
                tr(
                    "The name of the column of standard errors. If not set, it is the velocity "
                    "column's name followed by _std or _sd, if the table has such a column."
                ),
            ),
        ),
    ]


def geometry_given(run: Run) -> list[str]:
    """The parts of the viewing geometry that have a raster or a number."""
    given = []
    for name in (*COMPONENTS, *ANGLES):
        ways = run.is_set(name) + run.is_set(f"{name}_VALUE")
        if ways == 2:
            raise KrigStrainError(f"{name} and {name}_VALUE are both given. Clear one of them.")
        given += [name] * ways
    return given


def require_one_geometry(given: list[str]) -> None:
    if set(given) not in ({*COMPONENTS}, {"INCIDENCE", "AZIMUTH"}, {"INCIDENCE", "HEADING"}):
        problem = f"cannot be told from {', '.join(given)}" if given else "is not given"
        raise KrigStrainError(
            f"The direction to the satellite {problem}. Give either LOOK_EAST, LOOK_NORTH and "
            "LOOK_UP, or INCIDENCE with one of AZIMUTH and HEADING. Each may be a raster, or a "
            "number under Advanced."
        )
