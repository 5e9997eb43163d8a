"""model_recipes.py FOLDER writes the bundled models. Each function is named after its model."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import _headless
from model_builder import Builder, Source, stock
from qgis.core import QgsProcessingParameterRasterLayer

output_of = Source.fromChildOutput


def filetostrain(title: str) -> Builder:
    model = Builder(
        title,
        "Reads a GNSS velocity file and maps its strain rates, with their errors.",
        "It imports the table, then runs least-squares collocation with a fitted model. "
        "Check in the log that each column was understood correctly.",
    )
    file = model.ask(
        stock("importtable", "INPUT"),
        "Velocity file",
        "CSV, xlsx, GAMIT/GLOBK, GMT psvelo, PBO/GAGE or NGL MIDAS, in longitude and latitude.",
    )
    model.step("import", "importtable", "Import the stations", (0, 0), INPUT=file)
    stations = output_of("import", "OUTPUT")
    area = _ask_area(model)
    model.step(
        "strain",
        "strainrate",
        "Collocation",
        (0, 3),
        INPUT=stations,
        **area,
        SYMBOLS_APART=_ask_apart(model),
    )
    _strain_results(model, "VECTORS", "RESIDUALS", "REPORT", "SIGNIFICANCE")
    return model


def krigedstrain(title: str) -> Builder:
    model = Builder(
        title,
        "Kriges the east and north velocities separately, and computes strain from the two grids.",
        "For each component, F tests choose a trend of up to order 2 and a variogram is fitted "
        "to its residuals. The strain has no standard errors and depends on the cell size; "
        "Strain rate from velocities has neither drawback.",
    )
    stations = model.ask(stock("strainrate", "INPUT"))
    fields = [model.ask_with_default(stock("strainrate", f"V{axis}_FIELD")) for axis in "EN"]
    sigmas = [_ask_sigma(model, f"S{axis}_FIELD") for axis in "EN"]
    units = model.ask(stock("strainrate", "UNITS"))
    area = _ask_area(model)
    for column, (side, field, sigma) in enumerate(zip(("east", "north"), fields, sigmas)):
        data = {"INPUT": stations, "FIELD": field, "SIGMA_FIELD": sigma}
        model.step(f"{side}_trend", "trend", f"Trend, {side}", (column, 0), MAX_ORDER=2, **data)
        model.step(
            f"{side}_variogram",
            "variogram",
            f"Variogram, {side}",
            (column, 2.5),
            TREND_ORDER=output_of(f"{side}_trend", "ORDER"),
            MODEL_TYPE="matern32",  # a rougher field has no gradient
            FAULTS=area["FAULTS"],
            **data,
        )
        fitted = output_of(f"{side}_variogram", "OUTPUT_MODEL")
        model.step(side, "kriging", f"Kriging, {side}", (column, 5), MODEL=fitted, **data, **area)
    model.step(
        "strain",
        "straininvariants",
        "Strain invariants",
        (0.5, 7.5),
        VE_RASTER=output_of("east", "OUTPUT"),
        VN_RASTER=output_of("north", "OUTPUT"),
        UNITS=units,
        FAULTS=area["FAULTS"],
        SYMBOLS_APART=_ask_apart(model),
    )
    for side, band in (("east", "ve"), ("north", "vn")):
        model.result(side, "OUTPUT", band, f"{side.title()} velocity", required=True)
        model.result(side, "REPORT", label=f"Report on the {side} velocity")
    _strain_results(model)
    return model


def splinestrain(title: str) -> Builder:
    model = Builder(
        title,
        "Takes the median velocity in each square block, and fits an elastic spline to those.",
        "The medians reduce the effect of clusters and outliers. The spline couples east and north "
        "as a thin elastic sheet does, and gives no standard errors.",
    )
    stations = model.ask(stock("strainrate", "INPUT"))
    east, north = (model.ask_with_default(stock("strainrate", f"V{axis}_FIELD")) for axis in "EN")
    units = model.ask(stock("strainrate", "UNITS"))
    model.step(
        "reduce",
        "blockreduce",
        "Block medians",
        (0, 1),
        INPUT=stations,
        FIELDS=[east, north],
        BLOCK_SIZE=model.ask(stock("blockreduce", "BLOCK_SIZE")),
    )
    model.step(
        "strain",
        "strainrate",
        "Elastic spline",
        (0, 5),
        INPUT=output_of("reduce", "OUTPUT"),
        VE_FIELD=east,
        VN_FIELD=north,
        UNITS=units,
        METHOD="elastic",
        **_ask_area(model),
        POISSON=model.ask(stock("strainrate", "POISSON"), advanced=True),
        DAMPING=model.ask(stock("strainrate", "DAMPING"), advanced=True),
        SYMBOLS_APART=_ask_apart(model),
    )
    _strain_results(model, "VECTORS", "RESIDUALS", "REPORT")
    return model


def watertable(title: str) -> Builder:
    model = Builder(
        title,
        "Maps and contours a water table from levels in wells, guided by the land surface.",
        "A variogram is fitted to what the DEM leaves unexplained, and the levels are kriged "
        "with the DEM as an external drift. The report says whether the DEM helped.",
    )
    dem = QgsProcessingParameterRasterLayer("DEM")
    data = {
        "INPUT": model.ask(stock("kriging", "INPUT"), "Wells", "Points, in any CRS."),
        "FIELD": model.ask(
            stock("kriging", "FIELD"),
            "Water level",
            "The field with the water level as an elevation, not as a depth below the ground.",
        ),
        "DRIFT_RASTERS": model.ask(
            dem, "DEM", "A raster of the land surface. By default the map has the same cells."
        ),
        "FAULTS": model.ask(stock("kriging", "FAULTS")),
    }
    model.step("variogram", "variogram", "Variogram of the residuals", (0, 0.5), **data)
    model.step(
        "water",
        "externaldrift",
        "Kriging with the DEM",
        (0, 4),
        **data,
        MODEL=output_of("variogram", "OUTPUT_MODEL"),
        CONTOUR_INTERVAL=model.ask(stock("kriging", "CONTOUR_INTERVAL")),
        MASK=model.ask(stock("kriging", "MASK")),
        TRIM=model.ask(stock("kriging", "TRIM"), advanced=True),
        CELL_SIZE=model.ask(
            stock("kriging", "CELL_SIZE"),
            help="If not set, the DEM's cells are used.",
            advanced=True,
        ),
    )
    model.result("water", "OUTPUT", "level", "Water table")
    model.result("water", "OUTPUT_ERROR", "std_error")
    model.result("water", "CONTOURS", ticked=True)
    for output in ("RESIDUALS", "REPORT"):
        model.result("water", output)
    return model


def _ask_area(model: Builder) -> dict[str, Any]:
    shown, advanced = ("FAULTS", "CELL_SIZE", "MAX_DISTANCE"), ("EXTENT", "MASK", "TRIM")
    return {
        name: model.ask(stock("strainrate", name), advanced=name in advanced)
        for name in shown + advanced
    }


def _ask_apart(model: Builder) -> Any:
    return model.ask(stock("strainrate", "SYMBOLS_APART"), advanced=True)


def _ask_sigma(model: Builder, name: str) -> Any:
    sigma = stock("strainrate", name)
    sigma.setDefaultValue(None)
    return model.ask(
        sigma,
        help="This component's standard error. If not set, all stations have equal weight.",
    )


def _strain_results(model: Builder, *more: str) -> None:
    for output in ("STRAIN", "DILATATION", "MAX_SHEAR", "SECOND_INVARIANT", "ROTATION", "AXES"):
        model.result("strain", output, "all_bands" if output == "STRAIN" else "")
    for output in more:
        model.result("strain", output)


def main(folder: Path) -> None:
    from krigstrain.processing.models.bundled import titles

    for recipe in (filetostrain, krigedstrain, splinestrain, watertable):
        recipe(titles()[recipe.__name__]).write(folder / f"{recipe.__name__}.model3")


if __name__ == "__main__":
    with _headless.provider():
        main(Path(sys.argv[1]))
