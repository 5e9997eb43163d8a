"""Lets QGIS's temporal controller choose a raster's band. QGIS can from version 3.38."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime

from qgis.core import Qgis, QgsDateTimeRange, QgsRasterLayer, QgsRasterLayerTemporalProperties
from qgis.PyQt.QtCore import QDateTime, Qt

from .applying import Style

HAS_TIME_BY_BAND = hasattr(QgsRasterLayerTemporalProperties, "setFixedRangePerBand")


def by_time(style: Style, spans: Sequence[tuple[datetime, datetime]]) -> Style:
    """`spans` has the start and the end of each band."""
    if not (spans and HAS_TIME_BY_BAND):
        return style

    def moment(time: datetime) -> QDateTime:
        return QDateTime.fromString(f"{time.isoformat()}Z", Qt.DateFormat.ISODate)

    def apply(layer: QgsRasterLayer) -> None:
        style(layer)
        properties = layer.temporalProperties()
        properties.setMode(Qgis.RasterTemporalMode.FixedRangePerBand)
        properties.setFixedRangePerBand(
            {
                band: QgsDateTimeRange(moment(start), moment(end), True, False)
                for band, (start, end) in enumerate(spans, 1)
            }
        )
        properties.setIsActive(True)

    return apply
