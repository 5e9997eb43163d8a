"""A map tool that takes one straight line, from two clicks or from a drag."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsGeometry, QgsPointXY, QgsWkbTypes
from qgis.gui import QgsMapCanvas, QgsMapTool, QgsRubberBand
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor

_LEAST_PIXELS = 8  # a shorter drag is a click


def rubber_band(canvas: QgsMapCanvas, colour: str, width: int) -> QgsRubberBand:
    band = QgsRubberBand(canvas, QgsWkbTypes.GeometryType.LineGeometry)
    band.setColor(QColor(colour))
    band.setWidth(width)
    return band


class LineTool(QgsMapTool):
    drawn = pyqtSignal(QgsGeometry)  # in the map's CRS

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.sketch = rubber_band(canvas, "#0072b2", 2)
        self._start: QgsPointXY | None = None

    def canvasPressEvent(self, event: Any) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            self._abandon()
        elif self._start is None:
            self._start = event.mapPoint()

    def canvasMoveEvent(self, event: Any) -> None:
        if self._start is not None:
            line = QgsGeometry.fromPolylineXY([self._start, event.mapPoint()])
            self.sketch.setToGeometry(line, None)

    def canvasReleaseEvent(self, event: Any) -> None:
        if self._start is None:
            return
        if (event.pixelPoint() - self.toCanvasCoordinates(self._start)).manhattanLength() >= (
            _LEAST_PIXELS
        ):
            line = QgsGeometry.fromPolylineXY([self._start, event.mapPoint()])
            self._abandon()
            self.drawn.emit(line)

    def keyPressEvent(self, event: Any) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._abandon()

    def deactivate(self) -> None:
        self._abandon()
        super().deactivate()

    def _abandon(self) -> None:
        self._start = None
        self.sketch.reset(QgsWkbTypes.GeometryType.LineGeometry)
