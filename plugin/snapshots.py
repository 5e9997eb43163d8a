"""Layers of the project, read off the interface's thread just as an algorithm would read them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from qgis.core import (
    QgsFeatureRequest,
    QgsProcessingContext,
    QgsProject,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
)

from ..processing.algorithm import Algorithm
from ..processing.run import Run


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


class SnapshotRun(Run):
    """Made in the interface's thread; its sources may then be read in any other."""

    def __init__(
        self,
        algorithm: Algorithm,
        parameters: dict[str, Any],
        layers: Mapping[str, QgsVectorLayer | None],
    ) -> None:
        context = QgsProcessingContext()
        context.setTransformContext(QgsProject.instance().transformContext())
        super().__init__(algorithm.create(), parameters, context, None)
        self._snapshots = {n: _Snapshot(layer) for n, layer in layers.items() if layer is not None}

    def source(self, name: str) -> _Snapshot:
        return self._snapshots[name]
