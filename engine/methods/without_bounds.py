"""A fit to bounds, seen as one to the plain observations that stand for them."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from .censored import CensoredField
from .interpolation import Interpolation


def without_bounds(fitted: Interpolation[Any]) -> Interpolation[Any]:
    """The same map from plain observations, for work that solves its system again."""
    field, merged = fitted.transformed_field, fitted.merged
    if not merged.original.has_bounds:
        return fitted
    if isinstance(field, CensoredField):
        fitted = replace(fitted, transformed_field=field.gaussian)
        merged = replace(merged, survey=field.observed)
    is_bound, places = merged.original.is_censored, merged.survey.take(merged.groups)
    original = replace(
        merged.original,
        values=np.where(is_bound[:, None], places.values, merged.original.values),
        noise=np.where(is_bound[:, None, None], places.noise, merged.original.noise),
        censored=None,
    )
    return replace(fitted, merged=replace(merged, original=original))
