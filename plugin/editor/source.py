"""The layers that the user chose, read just as the kriging algorithm will read them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsFeatureRequest,
    QgsProcessingContext,
    QgsProject,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
)

from ...engine.core.merging import merge_coincident
from ...engine.core.survey import Survey
from ...engine.runtime.dependencies import require
from ...engine.runtime.progress import Progress
from ...engine.transforms.registry import transformed
from ...processing.algorithms.kriging import Kriging
from ...processing.parameters import data, faults
from ...processing.run import Run


@dataclass(frozen=True)
class Choice:
    layer: QgsVectorLayer
    field: str
    sigma_field: str = ""
    faults: QgsVectorLayer | None = None
    transform: str = "none"

    def parameters(self) -> dict[str, Any]:
        """As the kriging algorithm names them."""
        return {
            "INPUT": self.layer.id(),
            "FIELD": self.field,
            "SIGMA_FIELD": self.sigma_field or None,
            "FAULTS": None if self.faults is None else self.faults.id(),
            "TRANSFORM": self.transform,
        }


@dataclass(frozen=True)
class Sample:
    survey: Survey  # as it was measured
    transformed: Survey
    places: Survey  # transformed, with one point at each place
    field: str
    transform: str
    warnings: tuple[str, ...]


class _Snapshot:
    """What the readers ask of a source. It is safe in a thread, even if the layer is removed."""

    def __init__(self, layer: QgsVectorLayer) -> None:
        self._features = QgsVectorLayerFeatureSource(layer)
        self._fields, self._crs, self._kind = layer.fields(), layer.crs(), layer.wkbType()

    def fields(self) -> Any:
        return self._fields

    def sourceCrs(self) -> Any:
        return self._crs

    def wkbType(self) -> Any:
        return self._kind

    def getFeatures(self, request: QgsFeatureRequest, _flags: Any) -> Any:
        return self._features.getFeatures(request)


class Reader(Run):
    """Made in the interface's thread; `read` may then be called in any other."""

    def __init__(self, choice: Choice) -> None:
        context = QgsProcessingContext()
        context.setTransformContext(QgsProject.instance().transformContext())
        super().__init__(Kriging().create(), choice.parameters(), context, None)
        layers = {"INPUT": choice.layer, "FAULTS": choice.faults}
        self._snapshots = {n: _Snapshot(layer) for n, layer in layers.items() if layer is not None}

    def source(self, name: str) -> _Snapshot:
        return self._snapshots[name]

    def read(self, progress: Progress) -> Sample:
        require("scipy")
        self.progress = Progress(is_cancelled=progress.is_cancelled, warn=self.warn)
        survey, transform = faults.read(self, data.read(self)).survey, self.choice("TRANSFORM")
        working = transformed(survey, transform)
        places = merge_coincident(working, self.progress).survey
        return Sample(survey, working, places, self.text("FIELD"), transform, tuple(self.warnings))
