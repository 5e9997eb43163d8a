"""Adds the synthetic example data to the project."""

from __future__ import annotations

from qgis.core import QgsMapLayer, QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QColor

from ..engine.runtime.errors import KrigStrainError
from ..processing.resources import ROOT, tr
from ..processing.styles import vectors as styles

FOLDER = ROOT / "examples" / "data"
_CSV_OPTIONS = "type=csv&skipLines=1&xField=lon&yField=lat&crs=EPSG:4326"


def load_examples(project: QgsProject) -> list[QgsMapLayer]:
    """The stations come first. An example that the project has already is not added again."""
    table = QUrl.fromLocalFile(str(FOLDER / "synthetic_velocities.csv"))
    address = f"{bytes(table.toEncoded()).decode()}?{_CSV_OPTIONS}"
    stations = QgsVectorLayer(address, tr("Synthetic velocities"), "delimitedtext")
    fault = QgsVectorLayer(str(FOLDER / "synthetic_fault.geojson"), tr("Synthetic fault"))
    wells = QgsVectorLayer(str(FOLDER / "synthetic_wells.geojson"), tr("Synthetic wells"))
    dem = QgsRasterLayer(str(FOLDER / "synthetic_dem.tif"), tr("Synthetic DEM"))
    layers = [stations, fault, wells, dem]
    if not all(layer.isValid() for layer in layers):
        raise KrigStrainError(tr("The example data are missing. Install KrigStrain again."))
    for points in (stations, wells):
        styles.stations()(points)
    fault.renderer().symbol().setColor(QColor("#b2182b"))
    fault.renderer().symbol().setWidth(0.6)

    if not project.crs().isValid():
        project.setCrs(stations.crs())
    present = {layer.source(): layer for layer in project.mapLayers().values()}
    root, title = project.layerTreeRoot(), tr("KrigStrain examples")
    for layer in layers:
        if layer.source() not in present:
            if isinstance(layer, QgsVectorLayer):
                layer.setReadOnly(True)  # the files belong to the plugin
            group = root.findGroup(title)
            group = root.insertGroup(0, title) if group is None else group
            project.addMapLayer(layer, False)
            group.addLayer(layer)
    return [present.get(layer.source(), layer) for layer in layers]
