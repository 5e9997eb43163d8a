"""The fitted state of a transform, as a model file holds it."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from ..runtime.errors import KrigStrainError
from ..transforms.base import FittedName, Transform
from ..transforms.normal_scores import NormalScores
from ..transforms.power import BoxCox
from ..transforms.registry import transform_named
from .entries import Entry


def transform_entry(name: str) -> dict[str, Any] | None:
    transform: Any = name.transform if isinstance(name, FittedName) else None
    return asdict(transform) if transform else None


def read_transform(name: str, content: Any) -> str:
    """The name, with any state attached. Without one, it is fitted to each survey anew."""
    if content is None:
        return name
    entry, kind = Entry(content, "transform_fit"), transform_named(name)
    floor = entry.take("floor", float, None)
    transform: Transform
    if kind is BoxCox:
        power, shift, scale = (entry.take(key, float) for key in ("power", "shift", "scale"))
        transform = BoxCox(power, shift, scale, floor)
    elif kind is NormalScores:
        values, scores = (tuple(entry.numbers(key, 1).tolist()) for key in ("values", "scores"))
        transform = NormalScores(values, scores, floor)
    else:
        raise KrigStrainError(f'The transform {name!r} has nothing to fit. Remove "transform_fit".')
    entry.finish()
    return transform.fitted_name
