"""Short ways to declare stock Processing parameters. Each one must come with its help."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterDistance,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterString,
    QgsUnitTypes,
)

from ..resources import tr
from .choices import Choice

Parameter = Any
POINTS = QgsProcessing.SourceType.TypeVectorPoint
LINES = QgsProcessing.SourceType.TypeVectorLine
POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
ANY_GEOMETRY = QgsProcessing.SourceType.TypeVectorAnyGeometry
TABLE = QgsProcessing.SourceType.TypeVector


def helped(parameter: Parameter, help: str) -> Parameter:
    parameter.setHelp(help)
    if isinstance(parameter, QgsProcessingParameterFile):
        # QGIS holds a path to the filter, and its own "All files" wants a dot in the name.
        parameter.setFileFilter(parameter.fileFilter().replace("(*.*)", "(*)"))
    return parameter


def advanced(*parameters: Parameter) -> list[Parameter]:
    for parameter in parameters:
        parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return list(parameters)


def shown(parameters: list[Parameter], *names: str) -> list[Parameter]:
    """Moves all but the named ones under Advanced."""
    advanced(*(parameter for parameter in parameters if parameter.name() not in names))
    return parameters


def omitting(parameters: list[Parameter], *names: str) -> list[Parameter]:
    return [parameter for parameter in parameters if parameter.name() not in names]


def keeping(parameters: list[Parameter], *names: str) -> list[Parameter]:
    return [parameter for parameter in parameters if parameter.name() in names]


def reworded(parameters: list[Parameter], **helps: str) -> list[Parameter]:
    """With other help, by name, where a shared parameter means something else."""
    by_name = {parameter.name(): parameter for parameter in parameters}
    for name, help in helps.items():
        by_name[name].setHelp(help)
    return parameters


def optional(parameter: Parameter) -> Parameter:
    """For a new parameter with a default, or the modeler would call saved models invalid."""
    parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagOptional)
    return parameter


def hidden(parameter: Parameter) -> Parameter:
    """Still accepted from scripts and saved models, but offered nowhere."""
    parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagHidden)
    return parameter


def number(
    name: str,
    label: str,
    help: str,
    least: float | None = None,
    most: float | None = None,
    default: float | None = None,
    whole: bool = False,
) -> Parameter:
    kinds = QgsProcessingParameterNumber.Type
    parameter = QgsProcessingParameterNumber(
        name, label, kinds.Integer if whole else kinds.Double, default, optional=True
    )
    if least is not None:
        parameter.setMinimum(least)
    if most is not None:
        parameter.setMaximum(most)
    return helped(parameter, help)


def length(name: str, label: str, help: str) -> Parameter:
    """Metres on the ground, whatever the layer's CRS."""
    parameter = QgsProcessingParameterDistance(name, label, optional=True, minValue=0)
    parameter.setDefaultUnit(QgsUnitTypes.DistanceUnit.DistanceMeters)
    return helped(parameter, help)


def choice(name: str, label: str, help: str, options: Sequence[str]) -> Parameter:
    """The first option is the default."""
    parameter = Choice(name, label, list(options), defaultValue=options[0], usesStaticStrings=True)
    return helped(parameter, help)


def flag(name: str, label: str, help: str) -> Parameter:
    return helped(QgsProcessingParameterBoolean(name, label, defaultValue=False), help)


def text(name: str, label: str, help: str) -> Parameter:
    return helped(QgsProcessingParameterString(name, label, optional=True), help)


def layer(name: str, label: str, help: str, *kinds: Any, optional: bool = True) -> Parameter:
    parameter = QgsProcessingParameterFeatureSource(name, label, list(kinds), optional=optional)
    return helped(parameter, help)


def field(
    name: str,
    label: str,
    help: str,
    default: str | None = None,
    of: str = "INPUT",
    optional: bool = True,
    many: bool = False,
) -> Parameter:
    # Of any type, because numbers are often stored as text.
    parameter = QgsProcessingParameterField(
        name, label, default, of, allowMultiple=many, optional=optional
    )
    return helped(parameter, help)


def raster_output(name: str, label: str, help: str, ticked: bool = False) -> Parameter:
    parameter = QgsProcessingParameterRasterDestination(
        name, label, optional=True, createByDefault=ticked
    )
    return helped(parameter, help)


def vector_output(name: str, label: str, help: str, kind: Any, ticked: bool = False) -> Parameter:
    parameter = QgsProcessingParameterFeatureSink(
        name, label, kind, optional=True, createByDefault=ticked
    )
    return helped(parameter, help)


def file_output(name: str, label: str, help: str, pattern: str, ticked: bool = False) -> Parameter:
    parameter = QgsProcessingParameterFileDestination(
        name, label, pattern, optional=True, createByDefault=ticked
    )
    return helped(parameter, help)


def report_output() -> Parameter:
    return file_output(
        "REPORT",
        tr("Report"),
        tr(
            "An HTML file with a summary of the results, figures, tables and the settings used. It "
            "needs no internet connection."
        ),
        "HTML files (*.html)",
        ticked=True,
    )
