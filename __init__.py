"""KrigStrain: kriging, collocation, splines and strain rates for QGIS."""

from __future__ import annotations

from typing import Any


def classFactory(iface: Any) -> Any:
    # Imported here so that `krigstrain.engine` works where QGIS is absent.
    from .plugin.plugin import KrigStrainPlugin

    return KrigStrainPlugin(iface)
