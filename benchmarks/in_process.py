"""QGIS inside the benchmark's own process, for what qgis_process cannot show."""

from __future__ import annotations

import functools
from typing import Any

from krigstrain.processing.provider import Provider
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback


@functools.cache
def _provider() -> tuple[Provider, QgsApplication]:
    application = QgsApplication([], False)
    application.initQgis()
    provider = Provider()
    QgsApplication.processingRegistry().addProvider(provider)
    return provider, application


def run_here(name: str, **parameters: object) -> dict[str, Any]:
    algorithm = _provider()[0].algorithm(name).create()
    context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
    return algorithm.run(parameters, context, feedback, {}, False)[0]
