"""The strain rasters, shared by every algorithm that makes them."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from qgis.core import QgsProcessing

from ...engine.geodesy.strain import STRAIN_BANDS, STRAIN_ERROR_BANDS
from ...engine.runtime.errors import KrigStrainError
from ..area import MapArea
from ..parameters import declare
from ..resources import tr
from ..run import Run
from ..styles import ramps
from ..styles.rasters import pseudocolour
from ..writing.outputs import Outputs
from ..writing.rasters import RasterWriter

SINGLE_BANDS = {
    "DILATATION": "dilatation",
    "MAX_SHEAR": "max_shear",
    "SECOND_INVARIANT": "second_invariant",
    "ROTATION": "rotation",
    "SHORTENING_AZIMUTH": "shortening_azimuth",
}
RAMPS: dict[str, ramps.RampMaker] = {
    "dilatation": ramps.diverging,
    "rotation": partial(ramps.diverging, colours=ramps.ORANGE_PURPLE),
    "max_shear": partial(ramps.sequential, colours=ramps.DEEP, from_zero=True),
    "second_invariant": ramps.logarithmic,
    "shortening_azimuth": ramps.cyclic,
    "moment_rate": partial(ramps.logarithmic, colours=ramps.YELLOW_RED),
    "strain_style": ramps.strain_style,
    "ve": ramps.sequential,
    "significance": ramps.significance,
    "resolution": partial(ramps.logarithmic, colours=ramps.VIRIDIS[::-1]),
}


def definitions(has_errors: bool = True) -> list[declare.Parameter]:
    bands = tr(
        "One raster with the bands exx, eyy, exy, e1, e2, dilatation, max_shear, second_invariant, "
        "determinant, rotation and shortening_azimuth. x is east and y is north, and e1 and e2 are "
        "the principal strain rates."
    )
    errors = tr("Their standard errors follow in bands that end in _sd, if the method gives them.")
    return [
        declare.raster_output(
            "STRAIN",
            tr("Strain rate, all bands"),
            f"{bands} {errors}" if has_errors else bands,
        ),
        declare.raster_output(
            "DILATATION",
            tr("Dilatation"),
            tr(
                "The rate of change of area, in nanostrain/yr: the sum of the principal strain "
                "rates, e1 + e2. Negative values mean shortening."
            ),
            ticked=True,
        ),
        declare.raster_output(
            "MAX_SHEAR",
            tr("Maximum shear"),
            tr(
                "Half the difference of the principal strain rates, (e1 − e2) / 2, in "
                "nanostrain/yr."
            ),
        ),
        declare.raster_output(
            "SECOND_INVARIANT",
            tr("Second invariant"),
            tr(
                "The total strain rate, whether from shortening, extension or shear, in "
                "nanostrain/yr. It is √(e1² + e2²), where e1 and e2 are the principal strain "
                "rates."
            ),
            ticked=True,
        ),
        declare.raster_output(
            "ROTATION",
            tr("Rotation"),
            tr(
                "The rate of rotation about a vertical axis, in nanoradians per year. "
                "Counter-clockwise is positive."
            ),
        ),
        declare.raster_output(
            "SHORTENING_AZIMUTH",
            tr("Azimuth of shortening"),
            tr(
                "The direction of greatest shortening (the principal axis e2), in degrees "
                "clockwise from true north."
            ),
        ),
        declare.vector_output(
            "AXES",
            tr("Principal strain crosses"),
            tr(
                "The principal strain rates as pairs of bars drawn to scale, with shortening in "
                "red and extension in blue."
            ),
            declare.LINES,
            ticked=True,
        ),
    ]


def reliability_definitions() -> list[declare.Parameter]:
    return [
        declare.raster_output(
            "SIGNIFICANCE",
            tr("Significance"),
            tr(
                "How far the strain tensor is from zero, as a z-score. Values above 2 are "
                "significant at about the 95 % level. Low values mean that the strain is not "
                "resolved, not that there is none. The splines do not give this output."
            ),
            ticked=True,
        ),
        declare.raster_output(
            "RESOLUTION",
            tr("Resolution"),
            tr(
                "The width in metres of the narrowest feature that the stations can resolve. It is "
                "about twice the local station spacing, and larger if the strain is averaged over "
                "a window."
            ),
        ),
    ]


def decline_significance(run: Run, method: str) -> None:
    """For a spline. The dialog ticks this output, so only a file that was named is refused."""
    reason = f"SIGNIFICANCE is strain over its error, and the {method} spline gives no errors"
    if run.raw("SIGNIFICANCE") != QgsProcessing.TEMPORARY_OUTPUT:
        raise KrigStrainError(
            f"{reason}. Set METHOD to auto, collocation or kriging, or skip this output."
        )
    run.warn(f"{reason}, so it is not written.")


def band_units(band: str, velocity_units: str) -> str:
    name, rate = band.removesuffix("_sd"), "/yr" if velocity_units.endswith("/yr") else ""
    special = {
        "ve": velocity_units,
        "vn": velocity_units,
        "rotation": f"nrad{rate}",
        "shortening_azimuth": "°",
        "significance": "σ",
        "resolution": "m",
        "moment_rate": f"N·m{rate} per km²",
        "strain_style": "",
        "determinant": f"(nanostrain{rate})²",
    }
    return special.get(name, f"nanostrain{rate}")


def raster_bands(has_errors: bool, from_stations: bool) -> dict[str, tuple[str, ...]]:
    bands = {
        "STRAIN": STRAIN_BANDS + STRAIN_ERROR_BANDS * has_errors,
        **{name: (band,) for name, band in SINGLE_BANDS.items()},
        "MOMENT_RATE": ("moment_rate",),
        "STRAIN_STYLE": ("strain_style",),
    }
    if from_stations:
        bands["VELOCITY"] = ("ve", "vn") + ("ve_sd", "vn_sd") * has_errors
        if has_errors:
            bands["SIGNIFICANCE"] = ("significance",)
        bands["RESOLUTION"] = ("resolution",)
    return bands


def require_room(outputs: Outputs, area: MapArea, bands: Mapping[str, tuple[str, ...]]) -> None:
    counts = {name: len(own) for name, own in bands.items()}
    outputs.require_room(counts, area.grid.rows * area.grid.columns)


def open_rasters(
    outputs: Outputs,
    area: MapArea,
    units: str,
    has_errors: bool,
    from_stations: bool = False,
    sums_moment: bool = False,
) -> list[RasterWriter]:
    """A total needs the moment rate of every cell, even if its raster is not kept."""
    bands = raster_bands(has_errors, from_stations)
    require_room(outputs, area, bands)
    return [
        outputs.raster(name, area.grid, area.crs, {b: band_units(b, units) for b in bands[name]})
        for name in bands
        if outputs.wants(name) or (name == "MOMENT_RATE" and sums_moment)
    ]


def style_rasters(outputs: Outputs, rasters: list[RasterWriter]) -> None:
    for raster in rasters:
        bands = list(raster.bands)
        band = "second_invariant" if raster.name == "STRAIN" else bands[0]
        ramp = RAMPS[band](raster.thumbnail(band))
        outputs.style(raster.name, pseudocolour(ramp, raster.bands[band], bands.index(band) + 1))
