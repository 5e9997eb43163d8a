"""One run of an algorithm: its parameter values, its log and its progress."""

from __future__ import annotations

import math
import os
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingParameterDefinition,
    QgsProperty,
)
from qgis.PyQt.QtCore import QVariant

from ..engine.runtime.errors import KrigStrainError
from ..engine.runtime.progress import Progress
from .earlier_fits import reuse_for
from .labels import with_advice_labelled, with_labels
from .parameters.choices import by_name


def is_null(value: Any) -> bool:
    return value is None or (isinstance(value, QVariant) and value.isNull())


class UndeclaredParameterError(LookupError):
    """A mistake in the code, not in the input, so it ends in a traceback."""


class Run:
    """Reading a parameter that the algorithm does not declare is an error."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback | None,
    ) -> None:
        self.algorithm, self.parameters, self.context = algorithm, parameters, context
        self._feedback = feedback or QgsProcessingFeedback()
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self._shown = 0.0
        self.progress = Progress(
            self._show,
            self._feedback.isCanceled,
            self.note,
            self.warn,
            reuse=reuse_for(self._feedback),
        )

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)
            self._feedback.pushInfo(with_advice_labelled(text, self.algorithm))

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)
            self._feedback.pushWarning(with_labels(text, self.algorithm))

    def _show(self, done: float) -> None:
        if done >= self._shown + 0.002:
            self._shown = done
            self._feedback.setProgress(100 * done)

    def definition(self, name: str) -> QgsProcessingParameterDefinition:
        definition = self.algorithm.parameterDefinition(name)
        # QGIS ignores the case of the name here, but not where it looks up the value.
        if definition is None or definition.name() != name:
            raise UndeclaredParameterError(f"{self.algorithm.name()} does not declare {name}.")
        return definition

    def raw(self, name: str) -> Any:
        """The value as it was given, with expressions evaluated; None if it was not."""
        definition, value = self.definition(name), self.parameters.get(name)
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            value = value.source
        if isinstance(value, QgsProperty):
            value = value.value(self.context.expressionContext())[0]
        if isinstance(value, os.PathLike):
            value = os.fspath(value)
        value = by_name(definition, value)
        return None if is_null(value) or (isinstance(value, (str, list)) and not value) else value

    def is_set(self, name: str) -> bool:
        return self.raw(name) is not None

    def _value(self, name: str) -> Any:
        value, default = self.raw(name), self.definition(name).defaultValue()
        return default if value is None and not is_null(default) else value

    def warn_if_set(self, circumstance: str, *names: str) -> None:
        """Of the parameters that were moved from their defaults, but do nothing in this run."""
        moved = []
        for name in filter(self.is_set, names):
            default = self.definition(name).defaultValue()
            if is_null(default) or str(self.raw(name)).removesuffix(".0") != str(default):
                moved.append(name)
        if moved:
            self.warn(f"Without effect {circumstance}: {', '.join(moved)}.")

    def number(self, name: str) -> float | None:
        # Not parameterAsDouble, which reads an unset or mistyped number as 0.
        value = self._value(name)
        if value is None:
            return None
        try:
            number = float(value)
        except (TypeError, ValueError):
            number = math.nan
        if not math.isfinite(number):
            raise KrigStrainError(
                f"{name} is {value!r}, which is not a number. Correct or clear it."
            )
        return number

    def integer(self, name: str) -> int | None:
        value = self.number(name)
        if value is not None and value != int(value):
            raise KrigStrainError(f"{name} is {value:g}, but must be a whole number.")
        return None if value is None else int(value)

    def text(self, name: str) -> str:
        value = self._value(name)
        return "" if value is None else str(value)

    def choice(self, name: str) -> str:
        value = self.text(name)
        options = self.definition(name).options()
        if value not in options:
            raise KrigStrainError(f"{name} is {value!r}; use one of {', '.join(options)}.")
        return value

    def flag(self, name: str) -> bool:
        return self.is_set(name) and self.algorithm.parameterAsBool(
            self.parameters, name, self.context
        )

    def names(self, name: str) -> list[str]:
        value = self.raw(name)
        parts = [] if value is None else value if isinstance(value, list) else [value]
        return [piece for part in parts for piece in str(part).split(";") if piece]

    def crs(self, name: str) -> QgsCoordinateReferenceSystem | None:
        value = self.raw(name)
        if value is None or (
            isinstance(value, QgsCoordinateReferenceSystem) and not value.isValid()
        ):
            return None
        crs = self.algorithm.parameterAsCrs(self.parameters, name, self.context)
        if not crs.isValid():
            raise KrigStrainError(
                f"{name} is {value!r}, which is no known CRS. Try EPSG:4326, say."
            )
        return crs

    def source(self, name: str) -> QgsProcessingFeatureSource:
        self.definition(name)
        source = self.algorithm.parameterAsSource(self.parameters, name, self.context)
        if source is None:
            raise KrigStrainError(
                f"{name} cannot be opened as a vector layer. Check the path; for a text table or "
                "a velocity file, run krigstrain:importtable first."
            )
        return source

    def settings(self) -> list[tuple[str, str]]:
        """Every input that has a value, for reports and metadata. Layers go by name alone."""
        rows = []
        for definition in self.algorithm.parameterDefinitions():
            name, value = definition.name(), self._value(definition.name())
            if value is not None and not definition.isDestination():
                is_layer = definition.type() in ("source", "raster", "multilayer", "file")
                parts = value if isinstance(value, list) else [value]
                rows.append((name, ", ".join(self._shown_as(part, is_layer) for part in parts)))
        return rows

    def _shown_as(self, value: Any, is_layer: bool) -> str:
        if isinstance(value, QgsCoordinateReferenceSystem):
            return value.authid() or value.description()
        if is_layer and isinstance(value, str):
            project = self.context.project()
            value = (
                self.context.getMapLayer(value) or (project and project.mapLayer(value)) or value
            )
        if is_layer and isinstance(value, str):
            # A database or web address may hold a password.
            path = value.partition("|")[0]
            return os.path.basename(path) if os.path.exists(path) else "(a layer)"
        for method in ("name", "toString"):
            if hasattr(value, method):
                return str(getattr(value, method)())
        return str(value)
