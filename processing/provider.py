"""The Processing provider and its list of algorithms."""

from __future__ import annotations

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .algorithms.blockreduce import BlockReduce
from .algorithms.cokriging import CoKriging
from .algorithms.collocation import Collocation
from .algorithms.combine import Combine
from .algorithms.compare import Compare
from .algorithms.eulerpole import EulerPoleAlgorithm
from .algorithms.explore import Explore
from .algorithms.exporttable import ExportTable
from .algorithms.externaldrift import ExternalDrift
from .algorithms.figure import Figure
from .algorithms.importinsar import ImportInsar
from .algorithms.importtable import ImportTable
from .algorithms.indicator import Indicator
from .algorithms.inversedistance import InverseDistance
from .algorithms.kriging import Kriging
from .algorithms.profile import FaultProfile
from .algorithms.simulate import Simulate
from .algorithms.spline import Spline
from .algorithms.straininvariants import StrainInvariants
from .algorithms.strainrate import StrainRate
from .algorithms.trend import Trend
from .algorithms.variogram import Variogram
from .earlier_fits import STORE
from .models import bundled
from .resources import icon_path, version

ALGORITHMS = (
    ImportTable,
    Combine,
    ExportTable,
    ImportInsar,
    BlockReduce,
    Explore,
    Trend,
    Variogram,
    Compare,
    Kriging,
    ExternalDrift,
    Indicator,
    CoKriging,
    Collocation,
    Spline,
    InverseDistance,
    Simulate,
    StrainRate,
    StrainInvariants,
    EulerPoleAlgorithm,
    FaultProfile,
    Figure,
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
        # A model finds its steps through the registry, which lists a provider only once loaded.
        if QgsApplication.processingRegistry().providerById(self.id()) is not None:
            for model in map(bundled.BundledModel, bundled.titles()):
                if model.is_loaded:
                    self.addAlgorithm(model)

    def unload(self) -> None:
        STORE.clear()

    def register(self) -> None:
        if QgsApplication.processingRegistry().addProvider(self):
            self.refreshAlgorithms()  # now with the models
