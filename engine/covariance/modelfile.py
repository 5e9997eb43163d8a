"""The model file: versioned JSON that people can read and edit. docs/files.md describes it."""

from __future__ import annotations

import json
import math
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..runtime.errors import KrigStrainError
from .model import Covariance, Model, Structure
from .scales import LocalScales, ScaleLayer

FORMAT = "krigstrain-model"
# Version 2 adds a pair of diagonals, and 3 more of them and the local scales. A model is written
# in the lowest version that holds it, so that older releases open it too.
VERSION = 3
_LARGEST_FILE = 100_000_000
_COORDINATES = ("metres", "degrees")
# A list of numbers alone, as `json.dumps` spreads it over many lines.
_NUMBERS = re.compile(r"\[\n[-+.,\deE\s]+\]")
_REQUIRED = object()


@dataclass(frozen=True)
class ModelFile:
    """A model with what it was fitted to. `text` gives the file's JSON.

    Args:
        model: The model.
        units: Of the values, such as 'mm/yr'. Variances are in their square.
        fields: The names of the fields that held the values.
        drifts: The names of the drifts.
    """

    model: Model
    units: str = ""
    fields: tuple[str, ...] = ()
    drifts: tuple[str, ...] = ()

    def text(self) -> str:
        model = self.model
        document = {
            "format": FORMAT,
            "version": 3
            if model.local or len(model.diagonals) > 2
            else 2
            if model.diagonals
            else 1,
            "units": {"length": "m", "value": self.units},
            "fields": list(self.fields),
            "transform": model.transform,
            "trend": {"order": model.trend_order, "mean": model.mean, "drifts": list(self.drifts)},
            "axes_azimuth": model.axes_azimuth,
            "local_variance": model.local_variance,
            "components": [_component_entry(component) for component in model.components],
        }
        if model.diagonals:
            document["diagonals"] = [_signal_entry(diagonal) for diagonal in model.diagonals]
        if model.local:
            document["local"] = _local_entry(model.local)
        text = json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False)
        return _NUMBERS.sub(lambda numbers: "".join(numbers[0].split()), text) + "\n"


def _local_entry(scales: LocalScales) -> dict[str, Any]:
    return {
        "coordinates": _COORDINATES[scales.geographic],
        "structure_fields": list(scales.structure_fields),
        "layers": [
            {
                "reach": layer.reach,
                "fields": list(layer.fields),
                "nodes": np.hstack([layer.nodes, layer.logs]).tolist(),
            }
            for layer in scales.layers
        ],
    }


def _component_entry(covariance: Covariance) -> dict[str, Any]:
    noise = {"nugget": covariance.nugget, "sigma_factor": covariance.sigma_factor}
    return {**noise, **_signal_entry(covariance)}


def _signal_entry(covariance: Covariance) -> dict[str, Any]:
    return {
        "fault_strength": covariance.fault_strength,
        "structures": [
            {
                "type": structure.family,
                "sill": structure.sill,
                "range": structure.range,
                "range_minor": structure.minor,
                "azimuth": structure.azimuth,
                **({"exponent": structure.exponent} if structure.family == "power" else {}),
            }
            for structure in covariance.structures
        ],
    }


def read_model(path: str | os.PathLike[str]) -> ModelFile:
    """Opens a model file of any released version.

    Args:
        path: The JSON file, as `OUTPUT_MODEL` or `ModelFile.text` writes it.
    """
    try:
        with open(path, "rb") as stream:
            content = stream.read(_LARGEST_FILE + 1)
    except (OSError, ValueError) as error:
        raise KrigStrainError(f"The model file {path} cannot be opened: {error}.") from error
    try:
        return parse_model(content)
    except KrigStrainError as error:
        raise KrigStrainError(
            f"The model file {Path(path).name} cannot be used. {error}"
        ) from error


def parse_model(content: bytes | str) -> ModelFile:
    remedy = "Give the OUTPUT_MODEL of the variogram algorithm or of an interpolator."
    if len(content) > _LARGEST_FILE:
        raise KrigStrainError(f"It is far too large to be a KrigStrain model. {remedy}")
    try:
        document = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise KrigStrainError(f"It is damaged, or is not JSON ({error}). {remedy}") from error
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise KrigStrainError(f"It is not a KrigStrain model. {remedy}")
    top = _Entry(document, "the top level")
    top.take("format", str)
    version = top.take("version", int)
    if not 1 <= version <= VERSION:
        raise KrigStrainError(
            f"It has format version {version}, and this KrigStrain reads up to version {VERSION}. "
            + ("It is newer: upgrade the plugin." if version > VERSION else remedy)
        )
    units = _Entry(top.take("units", dict, {}), "units")
    if units.take("length", str, "m") != "m":
        raise KrigStrainError('Lengths must be in metres: "length": "m".')
    trend = _Entry(top.take("trend", dict, {}), "trend")
    model = Model(
        tuple(_covariance(entry, "a component") for entry in top.take("components", list)),
        trend.take("order", int, 0),
        top.take("transform", str, "none"),
        trend.take("mean", float, None),
        top.take("axes_azimuth", float, 0.0),
        top.take("local_variance", bool, False),
        tuple(_covariance(entry, "a diagonal") for entry in top.take("diagonals", list, [])),
        _local_scales(top.take("local", dict, None)),
    )
    names = (
        tuple(map(str, n)) for n in (top.take("fields", list, []), trend.take("drifts", list, []))
    )
    result = ModelFile(model, units.take("value", str, ""), *names)
    for entry in (top, units, trend):
        entry.finish()
    return result


def _local_scales(content: Any) -> LocalScales | None:
    if content is None:
        return None
    entry = _Entry(content, "local")
    coordinates = entry.take("coordinates", str)
    if coordinates not in _COORDINATES:
        raise KrigStrainError('"coordinates" in local must be "metres" or "degrees".')
    layers = tuple(map(_layer, entry.take("layers", list)))
    scales = LocalScales(coordinates == "degrees", entry.whole_numbers("structure_fields"), layers)
    entry.finish()
    return scales


def _layer(content: Any) -> ScaleLayer:
    entry = _Entry(content, "a local layer")
    try:
        rows = np.array(entry.take("nodes", list), dtype=float, ndmin=2)
    except (TypeError, ValueError, OverflowError) as error:
        raise KrigStrainError(
            '"nodes" in a local layer must be lists of numbers, all of one length.'
        ) from error
    layer = ScaleLayer(
        entry.take("reach", float), rows[:, :2], entry.whole_numbers("fields"), rows[:, 2:]
    )
    entry.finish()
    return layer


def _covariance(content: Any, place: str) -> Covariance:
    entry = _Entry(content, place)
    covariance = Covariance(
        tuple(_structure(structure) for structure in entry.take("structures", list)),
        entry.take("nugget", float, 0.0),
        entry.take("sigma_factor", float, 1.0),
        entry.take("fault_strength", float, None),
    )
    entry.finish()
    return covariance


def _structure(content: Any) -> Structure:
    entry = _Entry(content, "a structure")
    family, sill, length = (
        entry.take("type", str),
        entry.take("sill", float),
        entry.take("range", float),
    )
    minor = entry.take("range_minor", float, None)
    structure = Structure(
        family,
        sill,
        length,
        None if minor == length else minor,
        entry.take("azimuth", float, 0.0),
        entry.take("exponent", float, 1.5),
    )
    entry.finish()
    return structure


class _Entry:
    """A JSON object whose keys are taken one by one. A key left over is a slip, not a comment."""

    def __init__(self, content: Any, place: str) -> None:
        if not isinstance(content, dict):
            raise KrigStrainError(f"Expected {{…}} for {place}, but found {str(content)[:40]!r}.")
        self._left, self._place = dict(content), place

    def take(self, key: str, kind: type, default: Any = _REQUIRED) -> Any:
        value = self._left.pop(key, None)
        if value is None:
            if default is _REQUIRED:
                raise KrigStrainError(f'"{key}" is missing from {self._place}. Add it.')
            return default
        if type(value) in (int, float) and not (abs(value) < 1e100 and math.isfinite(value)):
            raise KrigStrainError(f'"{key}" in {self._place} is not a usable number. Correct it.')
        if kind is float and type(value) is int:
            return float(value)
        if type(value) is not kind:
            wanted = {float: "a number", int: "a whole number", str: "text", list: "a list […]"}
            raise KrigStrainError(
                f'"{key}" in {self._place} is {str(value)[:40]!r}, but must be '
                f"{wanted.get(kind, 'true or false' if kind is bool else '{…}')}."
            )
        return value

    def whole_numbers(self, key: str) -> tuple[int, ...]:
        values = self.take(key, list)
        if any(type(value) is not int for value in values):
            raise KrigStrainError(f'"{key}" in {self._place} must be a list of whole numbers.')
        return tuple(values)

    def finish(self) -> None:
        for key in self._left:
            if key != "comment":
                raise KrigStrainError(
                    f"{key[:40]!r} in {self._place} is not part of the format. "
                    "Correct or remove it."
                )
