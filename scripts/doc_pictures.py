"""doc_pictures.py FOLDER redraws the tutorials' pictures from their outputs in that folder."""

from __future__ import annotations

import sys
from pathlib import Path

from qgis import core
from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtGui import QImage, QPainter

ROOT = Path(__file__).resolve().parents[1]
WELLS = ROOT / "examples/data/synthetic_wells.geojson"
# For each picture its panels, and for each panel its layers from the top down.
PICTURES = {
    "tutorial-strain": (
        ["smooth_axes.gpkg", "smooth.tif"],
        ["creep.gpkg", "faulted_axes.gpkg", "faulted.tif"],
    ),
    "tutorial-water-table": (
        [WELLS, "plain.gpkg", "plain.tif"],
        [WELLS, "level.gpkg", "level.tif"],
    ),
}
WIDTH, HEIGHT, GAP = 560, 420, 12


def panel(paths: list[Path], like: Path) -> QImage:
    """With the extent and the colours of the raster `like`, so that panels can be compared."""
    layers = [
        (core.QgsRasterLayer if p.suffix == ".tif" else core.QgsVectorLayer)(str(p)) for p in paths
    ]
    layers[-1].loadNamedStyle(str(like.with_suffix(".qml")))
    if paths[0] == WELLS:
        layers[0].renderer().setSymbol(
            core.QgsMarkerSymbol.createSimple({"color": "white", "size": "1.3"})
        )
    settings, template = core.QgsMapSettings(), core.QgsRasterLayer(str(like))
    settings.setLayers(layers)
    settings.setDestinationCrs(template.crs())
    settings.setOutputSize(QSize(WIDTH, HEIGHT))
    settings.setExtent(template.extent())
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return job.renderedImage()


def main(folder: Path) -> None:
    for name, panels in PICTURES.items():
        picture = QImage(2 * WIDTH + GAP, HEIGHT, QImage.Format.Format_RGB32)
        picture.fill(Qt.GlobalColor.white)
        painter = QPainter(picture)
        for index, layers in enumerate(panels):
            image = panel([folder / layer for layer in layers], folder / panels[0][-1])
            painter.drawImage(index * (WIDTH + GAP), 0, image)
        painter.end()
        picture.save(str(ROOT / "docs" / "images" / f"{name}.png"))


if __name__ == "__main__":
    application = core.QgsApplication([], True)
    application.initQgis()
    main(Path(sys.argv[1]))
    application.exitQgis()
