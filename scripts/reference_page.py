"""reference_page.py FILE writes the reference of algorithms, alike on every version of QGIS."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import _headless
from qgis.core import QgsProcessing, QgsProcessingParameterDefinition, QgsProcessingParameterNumber

Flag = QgsProcessingParameterDefinition.Flag
INTRODUCTION = """\
# Algorithms

`scripts/reference` generates this page from the code. [Ready models](models.md) chain these
algorithms.

Run one from the Processing toolbox, with `processing.run("krigstrain:ID", {...})`, or with
`qgis_process run krigstrain:ID -- NAME=VALUE`. Inputs in **bold** are required. A number that you
leave unset is usually chosen from the data, as its row explains. Distances are in metres on the
ground, whatever the CRS. A script computes only the outputs that it names, and the dialog starts
with those marked ✓.
"""
KINDS = {
    "source": "vector layer",
    "sink": "vector layer",
    "raster": "raster",
    "rasterDestination": "raster",
    "fileDestination": "file",
    "distance": "metres",
    "string": "text",
    "boolean": "true or false",
    "crs": "CRS",
}


def escaped(text: str) -> str:
    return re.sub(r"([|*<\\])", r"\\\1", text)


def table(heads: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    heads = list(heads)
    return "".join(f"| {' | '.join(row)} |\n" for row in (heads, ["---"] * len(heads), *rows))


def kind_of(parameter: Any) -> str:
    kind = parameter.type()
    if kind == "enum":
        return ", ".join(f"`{option}`" for option in parameter.options())
    if kind == "field":
        return f"field{'s' * parameter.allowMultiple()} of `{parameter.parentLayerParameterName()}`"
    if kind == "multilayer":
        is_raster = parameter.layerType() == QgsProcessing.SourceType.TypeRaster
        return "rasters" if is_raster else "vector layers"
    if kind == "number" and parameter.dataType() == QgsProcessingParameterNumber.Type.Integer:
        return "whole number"
    return KINDS.get(kind, kind)


def meaning_of(parameter: Any) -> str:
    return escaped(f"{parameter.description()}. {parameter.help()}")


def input_row(parameter: Any) -> list[str]:
    name, default = f"`{parameter.name()}`", parameter.defaultValue()
    has_default = isinstance(default, (str, int, float))
    if not has_default and not parameter.flags() & Flag.FlagOptional:
        name = f"**{name}**"
    shown = str(default).lower() if isinstance(default, bool) else default
    return [name, kind_of(parameter), f"`{shown}`" if has_default else "", meaning_of(parameter)]


def section(algorithm: Any) -> list[str]:
    parts = [f"## {algorithm.name()}\n", f"**{algorithm.displayName()}**\n"]
    parts += [f"{escaped(paragraph)}\n" for paragraph in algorithm.about().help]
    inputs = [p for p in algorithm.parameterDefinitions() if not p.isDestination()]
    for title, is_advanced in (("Input", False), ("Advanced input", True)):
        rows = [input_row(p) for p in inputs if bool(p.flags() & Flag.FlagAdvanced) == is_advanced]
        if rows:
            parts.append(table((title, "Kind", "Default", "Meaning"), rows))
    files = [
        p for p in algorithm.destinationParameterDefinitions() if not p.flags() & Flag.FlagHidden
    ]
    rows = [[f"`{p.name()}`{' ✓' * p.createByDefault()}", kind_of(p), meaning_of(p)] for p in files]
    parts.append(table(("Output", "Kind", "Meaning"), rows))
    values = [
        [f"`{output.name()}`", escaped(output.description())]
        for output in algorithm.outputDefinitions()
        if algorithm.parameterDefinition(output.name()) is None
    ]
    return [*parts, table(("Returned value", "Meaning"), values)] if values else parts


def page(provider: Any) -> str:
    from krigstrain.processing.provider import ALGORITHMS

    algorithms = [provider.algorithm(kind().name()) for kind in ALGORITHMS]
    contents = [
        [f"[`{a.name()}`](#{a.name()})", a.group(), escaped(a.shortDescription())]
        for a in algorithms
    ]
    parts = [INTRODUCTION, table(("Id", "Group", "What it does"), contents)]
    return "\n".join(parts + [part for algorithm in algorithms for part in section(algorithm)])


if __name__ == "__main__":
    with _headless.provider() as provider:
        Path(sys.argv[1]).write_text(page(provider), encoding="utf-8")
