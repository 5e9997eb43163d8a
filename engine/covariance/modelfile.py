"""The model file: versioned JSON that people can read and edit. docs/files.md describes it."""

from __future__ import annotations

import json
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..runtime.errors import KrigStrainError
from .cofields import cofields_entry, read_cofields
from .entries import COORDINATES, Entry
from .model import Covariance, Model, Structure
from .scales import LocalScales, ScaleLayer
from .slip_file import read_slip, slip_entry, slip_version
from .transform_file import read_transform, transform_entry

FORMAT = "krigstrain-model"
# Version 2 adds a pair of diagonals, 3 more of them and the local scales, and 4 slip on faults
# and the transforms other than the logarithm. Version 5 adds zonal structures and co-kriging,
# and 6 faults that are continued past their traces, and their `shared_depth`.
# A model is written in the lowest version that holds it, so that older releases open it too.
VERSION = 6
_LARGEST_FILE = 100_000_000
# A list of numbers alone, as `json.dumps` spreads it over many lines.
_NUMBERS = re.compile(r"\[\n[-+.,\deE\s]+\]")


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
            "version": _lowest_version(model),
            "units": {"length": "m", "value": self.units},
            "fields": list(self.fields),
            "transform": model.transform,
            "trend": {"order": model.trend_order, "mean": model.mean, "drifts": list(self.drifts)},
            "axes_azimuth": model.axes_azimuth,
            "local_variance": model.local_variance,
            "components": [_component_entry(component) for component in model.components],
        }
        if transform_entry(model.transform):
            document["transform_fit"] = transform_entry(model.transform)
        if model.diagonals:
            document["diagonals"] = [_signal_entry(diagonal) for diagonal in model.diagonals]
        if model.local:
            document["local"] = _local_entry(model.local)
        if model.repeat_variance:
            document["repeat_variance"] = model.repeat_variance
        if model.slip:
            document["slip"] = slip_entry(model.slip)
        if model.cofields:
            document["cofields"] = cofields_entry(model.cofields)
        text = json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False)
        return _NUMBERS.sub(lambda numbers: "".join(numbers[0].split()), text) + "\n"


def _lowest_version(model: Model) -> int:
    if model.slip and slip_version(model.slip) == 6:
        return 6
    if model.cofields or any(structure.zonal for structure in model.structures):
        return 5
    if model.slip or model.repeat_variance or model.transform not in ("none", "log"):
        return 4
    return 3 if model.local or len(model.diagonals) > 2 else 2 if model.diagonals else 1


def _local_entry(scales: LocalScales) -> dict[str, Any]:
    return {
        "coordinates": COORDINATES[scales.geographic],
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
                **({"zonal": True} if structure.zonal else {"range_minor": structure.minor}),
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
    top = Entry(document, "the top level")
    top.take("format", str)
    version = top.take("version", int)
    if not 1 <= version <= VERSION:
        raise KrigStrainError(
            f"It has format version {version}, and this KrigStrain reads up to version {VERSION}. "
            + ("It is newer: upgrade the plugin." if version > VERSION else remedy)
        )
    units = Entry(top.take("units", dict, {}), "units")
    if units.take("length", str, "m") != "m":
        raise KrigStrainError('Lengths must be in metres: "length": "m".')
    trend = Entry(top.take("trend", dict, {}), "trend")
    model = Model(
        tuple(_covariance(entry, "a component") for entry in top.take("components", list)),
        trend.take("order", int, 0),
        read_transform(top.take("transform", str, "none"), top.take("transform_fit", dict, None)),
        trend.take("mean", float, None),
        top.take("axes_azimuth", float, 0.0),
        top.take("local_variance", bool, False),
        tuple(_covariance(entry, "a diagonal") for entry in top.take("diagonals", list, [])),
        _local_scales(top.take("local", dict, None)),
        read_slip(top.take("slip", dict, None)),
        top.take("repeat_variance", float, 0.0),
        cofields=read_cofields(top.take("cofields", dict, None)),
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
    entry = Entry(content, "local")
    layers = tuple(map(_layer, entry.take("layers", list)))
    scales = LocalScales(entry.is_geographic(), entry.whole_numbers("structure_fields"), layers)
    entry.finish()
    return scales


def _layer(content: Any) -> ScaleLayer:
    entry = Entry(content, "a local layer")
    rows = entry.numbers("nodes", 2)
    layer = ScaleLayer(
        entry.take("reach", float), rows[:, :2], entry.whole_numbers("fields"), rows[:, 2:]
    )
    entry.finish()
    return layer


def _covariance(content: Any, place: str) -> Covariance:
    entry = Entry(content, place)
    covariance = Covariance(
        tuple(_structure(structure) for structure in entry.take("structures", list)),
        entry.take("nugget", float, 0.0),
        entry.take("sigma_factor", float, 1.0),
        entry.take("fault_strength", float, None),
    )
    entry.finish()
    return covariance


def _structure(content: Any) -> Structure:
    entry = Entry(content, "a structure")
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
        entry.take("zonal", bool, False),
    )
    entry.finish()
    return structure
