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
        "exx, eyy, exy, e1, e2, dilatation, max_shear, second_invariant, determinant, rotation "
        "and shortening_azimuth."
    )
    errors = tr("Then their errors, where the method has them.")
    return [
        declare.raster_output(
            "STRAIN",
            tr("Strain rate, all bands"),
            f"{bands} {errors}" if has_errors else bands,
        ),
        declare.raster_output(
            "DILATATION", tr("Dilatation"), tr("e1 + e2. Negative is shortening."), ticked=True
        ),
        declare.raster_output("MAX_SHEAR", tr("Maximum shear"), tr("(e1 − e2) / 2.")),
        declare.raster_output(
            "SECOND_INVARIANT",
            tr("Second invariant"),
            tr("√(e1² + e2²): the size of the strain rate, whatever its kind."),
            ticked=True,
        ),
        declare.raster_output("ROTATION", tr("Rotation"), tr("Counter-clockwise is positive.")),
        declare.raster_output(
            "SHORTENING_AZIMUTH",
            tr("Azimuth of shortening"),
            tr("The direction of e2, in degrees clockwise from true north."),
        ),
        declare.vector_output(
            "AXES",
            tr("Principal strain crosses"),
            tr("Two bars at each place: shortening in red, extension in blue."),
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
                "The strain tensor over its error, in standard deviations. Error alone passes 2 "
                "at about one place in twenty. The splines have none."
            ),
            ticked=True,
        ),
        declare.raster_output(
            "RESOLUTION",
            tr("Resolution"),
            tr(
                "The narrowest feature that the stations can show, in metres: twice their local "
                "spacing, widened by any averaging."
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
