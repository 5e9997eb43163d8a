"""Settles the bounds of a map, and tells the log of them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..engine.methods.interpolation import Method
from ..engine.methods.kriging import Kriging
from ..engine.runtime import phrases
from ..engine.transforms.back import Estimator
from ..engine.transforms.registry import transform_named
from .run import Run

# A quantity that can be negative is seldom exactly 0 this often without ever passing it.
_SHARE_OF_ZEROS, _FEWEST_ZEROS = 0.05, 3
NO_LIMIT = "-1e30"


def has_given_model(method: Method) -> bool:
    if not isinstance(method, Kriging):
        return False
    return method.model is not None or method.settings.sill is not None


def settled(run: Run, asked: Estimator, values: np.ndarray, method: Method) -> Estimator:
    """With a floor at 0 where the values call for one. A given model is kriged as it stands."""
    low, high = asked.bounds
    beyond = int(((values < low) | (values > high)).sum())
    if beyond:
        run.warn(
            f"LOWER_BOUND or UPPER_BOUND cuts off {phrases.counted(beyond, 'measured value')} of "
            f"{len(values):,}, which run from {phrases.number(values.min())} to "
            f"{phrases.number(values.max())}. They count as measured, but the map stops at the "
            "bound. If they are real, widen or clear it."
        )
    zeros = int((values == 0).sum())
    if (
        asked.lower_bound is not None
        or high <= 0
        or values.min() < 0
        or not max(_FEWEST_ZEROS, _SHARE_OF_ZEROS * len(values)) <= zeros < len(values)
        or has_given_model(method)
        or not transform_named(method.transform).is_identity
    ):
        return asked
    run.note(
        f"No value is negative and {zeros:,} of {len(values):,} are exactly 0, so the map is held "
        f"at 0 or above. If the quantity can be negative, set LOWER_BOUND to {NO_LIMIT}."
    )
    return replace(asked, lower_bound=0.0)
