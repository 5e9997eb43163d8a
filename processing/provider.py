"""The Processing provider and its list of algorithms."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .algorithms.importtable import ImportTable
from .algorithms.strainrate import StrainRate
from .resources import icon_path, version

ALGORITHMS = (
    ImportTable,
    StrainRate,
)


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "krigstrain"

    def name(self) -> str:
        return "KrigStrain"

    def versionInfo(self) -> str:
        return version()

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return icon_path("krigstrain")

    def loadAlgorithms(self) -> None:
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())
