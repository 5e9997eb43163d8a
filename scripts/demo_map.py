"""Lays out the outputs of scripts/demo: demo_map.py FOLDER TITLE writes a project and map.png."""

from __future__ import annotations

import math
import os
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from krigstrain.processing.styles import ramps, rasters
from osgeo import gdal
from qgis import core
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont

RASTERS = (
    "velocity",
    "strain",
    "shortening_azimuth",
    "rotation",
    "max_shear",
    "dilatation",
    "second_invariant",
)
TABLES = ("residuals", "axes", "ellipses", "vectors", "stations")
PANEL_WIDTH, MARGIN, GAP, FOOT, HEAD = 125.0, 13.0, 12.0, 24.0, 7.0  # millimetres


@dataclass(frozen=True)
class Sheet:
    layout: core.QgsPrintLayout

    def text(self, text: str, x: float, y: float, size: float = 8, centred: bool = False) -> None:
        label = core.QgsLayoutItemLabel(self.layout)
        label.setText(text.replace("[%", "[ %"))  # which would start an expression
        label.setFont(font(size))
        label.setHAlign(Qt.AlignmentFlag.AlignHCenter if centred else Qt.AlignmentFlag.AlignLeft)
        width = 60 if centred else self.layout.pageCollection().page(0).pageSize().width() - x
        self.place(label, x - width / 2 * centred, y, width, 6)

    def box(self, colour: QColor | str, x: float, y: float, width: float, height: float) -> None:
        shape = core.QgsLayoutItemShape(self.layout)
        shape.setSymbol(
            core.QgsFillSymbol.createSimple({"color": QColor(colour).name(), "outline_style": "no"})
        )
        self.place(shape, x, y, width, height)

    def place(
        self, item: core.QgsLayoutItem, x: float, y: float, width: float, height: float
    ) -> None:
        self.layout.addLayoutItem(item)
        item.attemptSetSceneRect(QRectF(x, y, width, height))

    def colour_bar(
        self, layer: core.QgsRasterLayer, units: str, x: float, y: float, width: float
    ) -> None:
        """The stops are evenly spaced, which is logarithmic for the second invariant."""
        shader = layer.renderer().shader().rasterShaderFunction()
        stops = [item.value for item in shader.colorRampItemList()]
        step, pieces = width / (len(stops) - 1), 10
        for index, (low, high) in enumerate(zip(stops, stops[1:])):
            for piece in range(pieces):
                colour = QColor(*shader.shade(low + (high - low) * (piece + 0.5) / pieces)[1:4])
                self.box(colour, x + (index + piece / pieces) * step, y, step / pieces + 0.1, 2.6)
        ticks = stops
        if shader.legendSettings().useContinuousLegend():
            every = round_down((stops[-1] - stops[0]) / 3.5)
            ticks = every * np.arange(math.ceil(stops[0] / every - 1e-6), stops[-1] / every + 1e-6)
        for index, value in zip(np.interp(ticks, stops, range(len(stops))), ticks):
            self.box("black", x + index * step - 0.08, y + 2.6, 0.16, 0.8)
            self.text(f"{value:.4g}".replace("-", "−"), x + index * step, y + 3.6, 7, centred=True)
        self.text(units, x + width / 2, y + 7.2, 7.5, centred=True)


def font(size: float) -> QFont:
    result = QFont("DejaVu Sans")
    result.setPointSizeF(size)
    return result


def round_down(value: float) -> float:
    power = 10 ** math.floor(math.log10(value))
    return max(step * power for step in (1, 2, 5) if step * power <= value * 1.0001)


def load_layers(project: core.QgsProject, folder: Path) -> dict[str, core.QgsMapLayer]:
    """Each arrives with the style that was stored with it."""
    layers = {name: core.QgsRasterLayer(str(folder / f"{name}.tif"), name) for name in RASTERS}
    layers["dilatation_sd"] = error_layer(folder)
    world = f"{core.QgsApplication.pkgDataPath()}/resources/data/world_map.gpkg|layername=countries"
    countries = core.QgsVectorLayer(world, "countries (Natural Earth)")
    if countries.isValid():
        outline = {"style": "no", "outline_color": "90,90,90", "outline_width": "0.13"}
        countries.renderer().setSymbol(core.QgsFillSymbol.createSimple(outline))
        layers["countries"] = countries
    for name in TABLES:
        layer = core.QgsVectorLayer(f"{folder / 'krigstrain.gpkg'}|layername={name}", name)
        if layer.isValid():  # there are no ellipses without sigmas
            layers[name] = layer
    layers["stations"].renderer().rootRule().children()[0].symbol().setSize(0.8)
    for name, layer in layers.items():
        project.addMapLayer(layer, False)
        node = project.layerTreeRoot().insertLayer(0, layer)
        node.setItemVisibilityChecked(name in ("second_invariant", "countries", "axes", "stations"))
    return layers


def error_layer(folder: Path) -> core.QgsRasterLayer:
    dataset = gdal.Open(str(folder / "strain.tif"))
    bands = [dataset.GetRasterBand(n + 1) for n in range(dataset.RasterCount)]
    band = next(band for band in bands if band.GetDescription() == "dilatation_sd")
    values = band.ReadAsArray()
    layer = core.QgsRasterLayer(str(folder / "strain.tif"), "dilatation_sd")
    ramp = ramps.errors(values[values != band.GetNoDataValue()])
    rasters.pseudocolour(ramp, band.GetUnitType(), band.GetBand())(layer)
    return layer


def view_of(
    raster: core.QgsRasterLayer,
) -> tuple[core.QgsCoordinateReferenceSystem, core.QgsRectangle, float]:
    """A conformal CRS, the raster's extent in it, and its map units for each ground metre."""
    extent = raster.extent()
    centre = extent.center()
    if extent.width() > 170 or max(extent.yMaximum(), -extent.yMinimum()) > 80:
        return raster.crs(), extent, 1 / 111_320
    crs = core.QgsCoordinateReferenceSystem.fromProj(
        f"+proj=merc +lon_0={centre.x()} +lat_ts={centre.y()} +datum=WGS84 +units=m"
    )
    transform = core.QgsCoordinateTransform(raster.crs(), crs, core.QgsProject.instance())
    return crs, transform.transformBoundingBox(extent), 1.0


def add_graticule(panel: core.QgsLayoutItemMap, degrees: float) -> None:
    grid, kinds = panel.grid(), core.QgsLayoutItemMapGrid
    grid.setCrs(core.QgsCoordinateReferenceSystem("EPSG:4326"))
    grid.setIntervalX(degrees)
    grid.setIntervalY(degrees)
    grid.setStyle(kinds.GridStyle.FrameAnnotationsOnly)
    grid.setFrameStyle(kinds.FrameStyle.ExteriorTicks)
    grid.setFrameWidth(0.9)
    grid.setFramePenSize(0.15)
    grid.setAnnotationEnabled(True)
    grid.setAnnotationFormat(kinds.AnnotationFormat.DecimalWithSuffix)
    grid.setAnnotationPrecision(max(0, -math.floor(math.log10(degrees))))
    text = core.QgsTextFormat()
    text.setFont(font(7))
    text.setSize(7)
    grid.setAnnotationTextFormat(text)
    grid.setAnnotationFrameDistance(0.6)
    for side in (kinds.BorderSide.Top, kinds.BorderSide.Right):
        grid.setAnnotationDisplay(kinds.DisplayMode.HideAll, side)
    grid.setEnabled(True)


def add_key(
    sheet: Sheet, layer: core.QgsVectorLayer, mm_per_metre: float, x: float, y: float
) -> None:
    """A bar of a round size, as long as it would be at the middle of the map."""
    mm_per_unit = next(layer.getFeatures())["scale"] * mm_per_metre
    size = round_down(10 / mm_per_unit)
    keys = [("#1a1a1a", f"{size:g} mm/yr, with 95 % ellipses")]
    if layer.name() == "axes":
        keys = [
            (c.symbol().symbolLayer(1).color(), f"{size:g} {c.value()}")
            for c in layer.renderer().categories()
        ]
    for row, (colour, text) in enumerate(keys):
        sheet.box(colour, x, y + 4 * row + 1.3, size * mm_per_unit, 0.45)
        sheet.text(text, x + size * mm_per_unit + 1.5, y + 4 * row, 7.5)


def build_layout(
    project: core.QgsProject, layers: dict[str, core.QgsMapLayer], title: str
) -> core.QgsPrintLayout:
    crs, extent, units_per_metre = view_of(layers["strain"])
    project.setCrs(crs)
    project.viewSettings().setDefaultViewExtent(core.QgsReferencedRectangle(extent, crs))
    width = PANEL_WIDTH * min(max(1.0, extent.width() / extent.height() / 2), 2.0)
    height = min(width * extent.height() / extent.width(), 170)
    layout = core.QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.setName("Strain rate")
    size = core.QgsLayoutSize(MARGIN + 2 * width + GAP + 6, 12 + 2 * (HEAD + height + FOOT - 4))
    layout.pageCollection().page(0).setPageSize(size)
    sheet = Sheet(layout)
    sheet.text(
        f"Strain rate from {layers['stations'].featureCount():,} stations: {title}", MARGIN, 4, 11
    )
    panels = (
        ("(a) Measured velocities", None, ("vectors", "ellipses")),
        ("(b) Second invariant and principal axes", "second_invariant", ("axes",)),
        ("(c) Dilatation (red is shortening)", "dilatation", ("stations",)),
        ("(d) Error of the dilatation (1 σ)", "dilatation_sd", ("stations",)),
    )
    for index, (heading, raster, overlays) in enumerate(panels):
        x, y = (
            MARGIN + index % 2 * (width + GAP),
            11 + HEAD + index // 2 * (HEAD + height + FOOT - 4),
        )
        sheet.text(heading, x, y - 5.5, 9)
        panel = core.QgsLayoutItemMap(layout)
        sheet.place(panel, x, y, width, height)
        panel.setCrs(crs)
        panel.zoomToExtent(extent)
        panel.setLayers(
            [layers[name] for name in (*overlays, "countries", raster) if name in layers]
        )
        panel.setKeepLayerSet(True)
        panel.setFrameEnabled(True)
        panel.setFrameStrokeWidth(core.QgsLayoutMeasurement(0.2))
        add_graticule(panel, round_down(layers["strain"].extent().width() / 4))
        mm_per_metre = width / panel.extent().width() * units_per_metre
        below = y + height + 7
        if raster:
            sheet.colour_bar(layers[raster], "nanostrain/yr", x + 2, below, 0.62 * PANEL_WIDTH)
        else:
            metres = round_down(35 / mm_per_metre)
            sheet.box("black", x + 2, below + 1.1, metres * mm_per_metre, 0.8)
            sheet.text(f"{metres / 1000:g} km", x + 3.5 + metres * mm_per_metre, below, 7.5)
        if overlays[0] != "stations":
            add_key(
                sheet,
                layers[overlays[0]],
                mm_per_metre,
                x + (0.7 if raster else 0.5) * PANEL_WIDTH,
                below,
            )
    return layout


def main(folder: Path, title: str) -> None:
    project = core.QgsProject.instance()
    project.setFileName(str(folder / "krigstrain.qgz"))
    layout = build_layout(project, load_layers(project, folder), title)
    project.layoutManager().addLayout(layout)
    settings = core.QgsLayoutExporter.ImageExportSettings()
    settings.dpi = 200
    exported = core.QgsLayoutExporter(layout).exportToImage(str(folder / "map.png"), settings)
    if exported != core.QgsLayoutExporter.ExportResult.Success or not project.write():
        raise SystemExit(f"The map or the project cannot be written in {folder}.")
    project.clear()


if __name__ == "__main__":
    # QGIS tries to georeference the PNG, and GDAL complains that it cannot.
    gdal.SetConfigOption("CPL_LOG", os.devnull)
    application = core.QgsApplication([], True)
    application.initQgis()
    main(Path(sys.argv[1]), sys.argv[2])
    application.exitQgis()
