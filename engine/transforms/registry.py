"""The transforms by the names that parameters and model files give them."""

from __future__ import annotations

from ..core.survey import Survey
from ..runtime.errors import KrigStrainError
from .base import Identity, Transform
from .logarithm import Logarithm

_BY_NAME = {transform.name: transform for transform in (Identity(), Logarithm())}
TRANSFORMS = tuple(_BY_NAME)


def transform_named(name: str) -> Transform:
    if name not in _BY_NAME:
        raise KrigStrainError(f"TRANSFORM is {name!r}; use {' or '.join(map(repr, _BY_NAME))}.")
    return _BY_NAME[name]


def transformed(survey: Survey, name: str) -> Survey:
    return transform_named(name).applied_to(survey)
