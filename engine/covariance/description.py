"""Models in plain words, for logs and reports."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from ..runtime.phrases import counted, length, number
from ..transforms.base import FittedName
from ..transforms.registry import transform_named
from .model import Covariance, Model, Structure
from .slip import CREEP, FaultSlip
from .summary import distrusted_count

Value = TypeVar("Value")

_FAR_OFF = 2.5  # times the offset that is expected of a trace


def component_names(model: Model) -> tuple[str, ...]:
    if len(model.components) == 1:
        return ("",)
    if not model.axes_azimuth:
        return ("east", "north")
    return _along(model, 90), _along(model, 0)


def signal_names(model: Model) -> tuple[str, ...]:
    turns = [math.degrees(math.atan2(*pair)) % 180 for pair in model.loadings[2:]]
    return component_names(model) + tuple(_along(model, turn) for turn in turns)


def _along(model: Model, turn: float) -> str:
    return f"along azimuth {(model.axes_azimuth + turn) % 360:.0f}°"


def describe_structure(structure: Structure) -> str:
    ellipse = f"{length(structure.range)}"
    if structure.zonal:
        ellipse += f" across azimuth {structure.azimuth % 180:.0f}°, and constant along it"
    elif not structure.is_isotropic:
        ellipse += (
            f" along azimuth {structure.azimuth % 180:.0f}° and {length(structure.minor)} across"
        )
    kind = "zonal " if structure.zonal else ""
    if structure.shape.bounded:
        kind = "isotropic " if structure.is_isotropic else kind
        return f"{kind}{structure.shape.title}, sill {number(structure.sill)}, range {ellipse}"
    exponent = f" with exponent {structure.exponent:.3g}" if structure.family == "power" else ""
    return f"{kind}{structure.family}{exponent}, rising by {number(structure.sill)} over {ellipse}"


def describe_covariance(covariance: Covariance) -> str:
    parts = [describe_structure(s) for s in covariance.structures if s.sill > 0]
    return f"{' plus '.join(parts) or 'no spatial structure'}; {_describe_noise(covariance)}"


def _describe_noise(covariance: Covariance) -> str:
    text = f"nugget {number(covariance.nugget)}"
    if covariance.sigma_factor != 1:
        text += f"; measurement error variances multiplied by {covariance.sigma_factor:.3g}"
    return text


def describe_trend(order: int, components: int = 1) -> str:
    if components == 2:
        more = ("", " and a uniform strain", f" and a polynomial of order {order}")
        return f"a rigid rotation{more[min(order, 2)]} (order {order})"
    names = ("a constant mean", "a plane", "a quadratic", "a cubic", "a quartic")
    return f"{names[order]} (order {order})"


def describe_fault_strength(strength: float) -> str:
    if strength < 0.02:
        meaning = "the field runs across the faults with little or no step"
    elif strength < 0.95:
        meaning = (
            f"a partial barrier; points facing each other keep {1 - strength:.0%} of "
            "their correlation"
        )
    else:
        meaning = "a full barrier; points facing each other say next to nothing about one another"
    return f"{strength:.2g}: {meaning}"


def describe_model(model: Model) -> list[str]:
    if model.mean is None:
        lines = [f"Trend: {describe_trend(model.trend_order, len(model.components))}."]
    else:
        lines = [f"Trend: none; the mean is known to be {number(model.mean)}."]
    transform = transform_named(model.transform)
    if isinstance(model.transform, FittedName):
        lines.append(f"The model describes the {model.transform.transform.describe()}.")
    elif not transform.is_identity:
        lines.append(f"The model describes the {transform.title}.")
    is_brief = model.is_multiscale
    if is_brief:
        lines.append(f"Covariance: {_describe_many(model)}.")
    for name, component in _unless_alike(component_names(model), model.components, is_brief):
        if is_brief:
            lines.append(f"Noise{name}: {_describe_noise(component)}.")
        else:
            lines.append(f"Covariance{name}: {describe_covariance(component)}.")
    if model.repeat_variance:
        lines.append(
            f"Repeats at one place differ by {number(model.repeat_variance**0.5)} (one standard "
            f"deviation), which adds {number(model.repeat_variance)} to the nugget as an error of "
            "each measurement. The map need not pass through them."
        )
    if model.local:
        what = "variance, anisotropy and noise" if model.diagonals else "variance and noise"
        lines.append(f"The model is non-stationary: its {what} change smoothly across the map.")
    if distrusted_count(model):
        lines.append(
            f"{counted(distrusted_count(model), 'station')} got little weight, for differing from "
            "the neighbours by far more than the measurement errors allow."
        )
    if model.slip:
        lines.append(_describe_slip(model.slip))
    strengths = [signal.fault_strength for signal in model.signals]
    for name, strength in _unless_alike(signal_names(model), strengths, is_brief):
        # Beside creep, a strength of 0 does not mean that nothing steps.
        if strength is not None and (strength or not model.slip):
            lines.append(f"Fault strength{name} {describe_fault_strength(strength)}.")
    return lines


def _describe_slip(slip: FaultSlip) -> str:
    table, lengths = slip.table, slip.mesh.lengths
    mapped = lengths[slip.mesh.is_mapped]
    text = f"Slip at depth: {length(mapped.sum())} of fault in {counted(len(mapped), 'piece')}"
    if not slip.is_active:
        return f"{text}. None of it slips by more than the stations' errors."
    speeds = np.linalg.norm(table.slip, axis=1) * lengths
    if speeds.any():
        depth = round(float(np.average(table.depth, weights=speeds)), -2)
        text += f", typically locked down to {length(depth)}"
    creeping = lengths[table.slip_sd[:, CREEP] > 0].sum()
    text += f". {length(creeping) if creeping else 'None'} of it may creep."
    if (table.offset_sd > _FAR_OFF * slip.prior.offset_sd).any():
        text += (
            f" The traces seem to lie about {length(round(float(table.offset_sd.max()), -2))} from "
            "the faults that slip, which can hide creep. Check their positions and their CRS."
        )
    return text


def _describe_many(model: Model) -> str:
    structures = model.structures
    families = " and ".join(dict.fromkeys(structure.shape.title for structure in structures))
    ranges = [math.sqrt(structure.range * structure.minor) for structure in structures]
    text = f"{families} structures with ranges from {length(min(ranges))} to {length(max(ranges))}"
    return text + (f", for {len(model.signals)} directions of motion" if model.diagonals else "")


def _unless_alike(
    names: Sequence[str], values: Sequence[Value], may_merge: bool
) -> list[tuple[str, Value]]:
    """Each value with ", name" to put in its line; or one without, if they read the same."""
    keys = {_describe_noise(value) if isinstance(value, Covariance) else value for value in values}
    if may_merge and len(keys) == 1:
        return [("", values[0])]
    return [(f", {name}" if name else "", value) for name, value in zip(names, values)]
