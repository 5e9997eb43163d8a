"""A short way to put a graphical-modeler model together through the QGIS API."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsProcessing,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelOutput,
    QgsProcessingModelParameter,
    QgsProcessingParameterDefinition,
)
from qgis.core import QgsProcessingModelChildParameterSource as Source
from qgis.PyQt.QtCore import QPointF

# The modeler's canvas has the inputs down the left, the steps in the middle, the results right.
_INPUTS_X, _STEPS_X, _COLUMN, _TOP, _ROW = 130, 480, 270, 50, 60


def stock(algorithm: str, name: str) -> Any:
    """A copy of an algorithm's own parameter, so that its help and its units carry over."""
    found = QgsApplication.processingRegistry().algorithmById(f"krigstrain:{algorithm}")
    return found.parameterDefinition(name).clone()


class Builder:
    def __init__(self, title: str, *paragraphs: str) -> None:
        self._model = QgsProcessingModelAlgorithm()
        # A model that was loaded keeps the output names of QGIS 3.22, STEP:NAME, in any version.
        self._model.loadVariant({})
        self._model.setName(title)
        self._model.setGroup("KrigStrain")
        self._help = {"SHORT_DESCRIPTION": paragraphs[0], "ALG_DESC": " ".join(paragraphs)}
        self._inputs: list[str] = []
        self._steps: dict[str, QgsProcessingModelChildAlgorithm] = {}
        self._result_count = 0

    def ask(self, parameter: Any, label: str = "", help: str = "", advanced: bool = False) -> Any:
        """Adds an input, and returns it as a source for the steps."""
        parameter.setDescription(label or parameter.description())
        self._help[parameter.name()] = help or parameter.help()  # where a model keeps it
        flag = QgsProcessingParameterDefinition.Flag.FlagAdvanced
        parameter.setFlags(parameter.flags() | flag if advanced else parameter.flags() & ~flag)
        name = parameter.name()
        box = QgsProcessingModelParameter(name)
        box.setDescription(parameter.description())
        box.setPosition(QPointF(_INPUTS_X, _TOP + _ROW * len(self._inputs)))
        self._inputs.append(name)
        self._model.addModelParameter(parameter, box)
        return Source.fromModelParameter(name)

    def ask_with_default(self, parameter: Any) -> Any:
        """Outside a dialog, a model hands its steps nothing for an input that was left out."""
        name, default = parameter.name(), parameter.defaultValue()
        self.ask(parameter)
        return Source.fromExpression(f"coalesce(@{name}, '{default}')")

    def step(
        self, name: str, algorithm: str, label: str, place: tuple[float, float], **values: Any
    ) -> None:
        """`place` is a column and a row of the canvas."""
        child = QgsProcessingModelChildAlgorithm(f"krigstrain:{algorithm}")
        child.setChildId(name)
        child.setDescription(label)
        child.setPosition(QPointF(_STEPS_X + _COLUMN * place[0], _TOP + _ROW * place[1]))
        # The modeler wants a value for every parameter that is not optional, defaults included.
        defaults = {
            definition.name(): definition.defaultValue()
            for definition in child.algorithm().parameterDefinitions()
            if not definition.flags() & QgsProcessingParameterDefinition.Flag.FlagOptional
        }
        for parameter, value in {**defaults, **values}.items():
            if child.algorithm().parameterDefinition(parameter) is None:
                raise SystemExit(f"krigstrain:{algorithm} has no parameter {parameter}.")
            parts = value if isinstance(value, list) else [value]
            child.addParameterSources(
                parameter,
                [p if isinstance(p, Source) else Source.fromStaticValue(p) for p in parts],
            )
        self._steps[name] = child

    def result(
        self,
        step: str,
        output: str,
        name: str = "",
        label: str = "",
        ticked: bool = False,
        required: bool = False,
    ) -> None:
        """One that a later step reads is `required`: skipping it would starve that step."""
        child, name = self._steps[step], name or output.lower()
        label = label or child.algorithm().parameterDefinition(output).description()
        result = QgsProcessingModelOutput(name, label)
        result.setChildId(step)
        result.setChildOutputName(output)
        result.setMandatory(required)
        if ticked:
            result.setDefaultValue(QgsProcessing.TEMPORARY_OUTPUT)
        right = max(other.position().x() for other in self._steps.values()) + _COLUMN + 60
        result.setPosition(QPointF(right, _TOP + _ROW * self._result_count))
        self._result_count += 1
        child.setModelOutputs({**child.modelOutputs(), name: result})

    def write(self, path: Path) -> None:
        model = self._model
        for child in self._steps.values():
            model.addChildAlgorithm(child)
        model.setParameterOrder(self._inputs)
        model.setHelpContent(self._help)
        model.updateDestinationParameters()
        is_valid, problems = model.validate()
        if not is_valid or not model.toFile(str(path)):
            raise SystemExit(f"{path} cannot be written. {' '.join(problems)}")
