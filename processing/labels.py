"""Messages name parameters by id, as scripts do. This adds the labels that dialogs show."""

from __future__ import annotations

import re

from qgis.core import QgsProcessingAlgorithm, QgsProcessingParameterDefinition

_Flag = QgsProcessingParameterDefinition.Flag
# Not a part of a path or a file's name, nor a user's text, which messages put in quotes.
_ID = re.compile(r"(?<![\w'/\\])[A-Z][A-Z0-9_]+(?!\w|'(?!s\b)|\.\w)")
# The verb tells advice from a user's field that happens to be called RANGE or POWER.
_ADVICE = re.compile(rf"\b(?i:set|give|clear|leave|raise|lower|turn(?: on| off)?) ({_ID.pattern})")


def with_labels(message: str, algorithm: QgsProcessingAlgorithm) -> str:
    """For errors and warnings. On a line of their own, so that the message itself reads and
    matches as it was written."""
    offered = _offered(algorithm)
    named = [
        f"“{offered[name].description()}” ({name}{_place(offered[name])})"
        for name in dict.fromkeys(_ID.findall(message))
        if name in offered
    ]
    return f"{message}\nIn the dialog: {', '.join(named)}." if named else message


def with_advice_labelled(note: str, algorithm: QgsProcessingAlgorithm) -> str:
    """For notes, which stay on one line. Only a parameter to be changed gets its label, once."""
    offered = _offered(algorithm)

    def labelled(advice: re.Match[str]) -> str:
        definition = offered.pop(advice[1], None)
        if definition is None:
            return advice[0]
        return f"{advice[0]} (“{definition.description()}”{_place(definition)})"

    return _ADVICE.sub(labelled, note)


def _offered(algorithm: QgsProcessingAlgorithm) -> dict[str, QgsProcessingParameterDefinition]:
    return {
        definition.name(): definition
        for definition in algorithm.parameterDefinitions()
        if not definition.flags() & _Flag.FlagHidden
        # CRS is a word as well as an id, and then its label holds it.
        and definition.name() not in definition.description().split()
    }


def _place(definition: QgsProcessingParameterDefinition) -> str:
    return ", under Advanced" if definition.flags() & _Flag.FlagAdvanced else ""
