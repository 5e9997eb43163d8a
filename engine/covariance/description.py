"""Models in plain words, for logs and reports."""

from __future__ import annotations

from ..runtime.phrases import length, number
from ..transforms.registry import transform_named
from .model import Covariance, Model, Structure


def component_names(model: Model) -> tuple[str, ...]:
    if len(model.components) == 1:
        return ("",)
    if not model.axes_azimuth:
        return ("east", "north")
    return _along(model, 90), _along(model, 0)


def signal_names(model: Model) -> tuple[str, ...]:
    diagonals = (_along(model, 45), _along(model, 135)) if model.diagonals else ()
    return component_names(model) + diagonals


def _along(model: Model, turn: float) -> str:
    return f"along azimuth {(model.axes_azimuth + turn) % 360:.0f}°"


def describe_structure(structure: Structure) -> str:
    ellipse = f"{length(structure.range)}"
    if not structure.is_isotropic:
        ellipse += (
            f" along azimuth {structure.azimuth % 180:.0f}° and {length(structure.minor)} across"
        )
    if structure.shape.bounded:
        kind = "isotropic " if structure.is_isotropic else ""
        return f"{kind}{structure.shape.title}, sill {number(structure.sill)}, range {ellipse}"
    exponent = f" with exponent {structure.exponent:.3g}" if structure.family == "power" else ""
    return f"{structure.family}{exponent}, rising by {number(structure.sill)} over {ellipse}"


def describe_covariance(covariance: Covariance) -> str:
    parts = [describe_structure(s) for s in covariance.structures if s.sill > 0]
    return f"{' plus '.join(parts) or 'no spatial structure'}; {_describe_noise(covariance)}"


def _describe_noise(covariance: Covariance) -> str:
    text = f"nugget {number(covariance.nugget)}"
    if covariance.sigma_factor != 1:
        text += f"; the sigmas' variances times {covariance.sigma_factor:.2g}"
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
    if not transform.is_identity:
        lines.append(f"The model describes the {transform.title}.")
    if model.diagonals:
        lines.append(
            "Covariance: a joint model of both components, with "
            f"{sum(len(signal.structures) for signal in model.signals)} structures in four "
            "directions of motion. The report and the model file list them."
        )
    for index, (name, signal) in enumerate(zip(signal_names(model), model.signals)):
        suffix = f", {name}" if name else ""
        if not model.diagonals:
            lines.append(f"Covariance{suffix}: {describe_covariance(signal)}.")
        elif index < len(model.components):
            lines.append(f"Noise{suffix}: {_describe_noise(signal)}.")
        if signal.fault_strength is not None:
            lines.append(
                f"Fault strength{suffix} {describe_fault_strength(signal.fault_strength)}."
            )
    return lines
