"""Settles the bounds of a map, and tells the log of them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..engine.core.bounds import has_floor
from ..engine.core.survey import Survey
from ..engine.methods.interpolation import Method
from ..engine.methods.kriging import Kriging
from ..engine.runtime import phrases
from ..engine.transforms.back import Estimator
from ..engine.transforms.normal_scores import NormalScores
from ..engine.transforms.registry import transform_named
from .run import Run

# A quantity that can be negative is seldom exactly 0 this often without ever passing it.
_SHARE_OF_ZEROS, _FEWEST_ZEROS = 0.05, 3
_NO_LIMIT = "-1e30"


def has_given_model(method: Method) -> bool:
    if not isinstance(method, Kriging):
        return False
    return method.model is not None or method.settings.sill is not None


def settled(run: Run, asked: Estimator, survey: Survey, method: Method) -> Estimator:
    """With a floor at 0 where the values call for one. A given model is kriged as it stands."""
    (low, high), values = asked.bounds, survey.values
    beyond = int(((values < low) | (values > high)).sum())
    if beyond:
        run.warn(
            f"LOWER_BOUND or UPPER_BOUND cuts off {phrases.counted(beyond, 'measured value')} of "
            f"{len(values):,}, which run from {phrases.number(values.min())} to "
            f"{phrases.number(values.max())}. They count as measured, but the map stops at the "
            "bound. If they are real, widen or clear it."
        )
    if (
        asked.lower_bound is not None
        or high <= 0
        or not (_piles_up_at_zero(values) or has_floor(survey))
        or has_given_model(method)
        or not transform_named(method.transform).is_identity
    ):
        return asked
    least = int(((values[:, 0] == 0) | (survey.sides < 0)).sum())
    kind = "0 or below a limit" if has_floor(survey) else "exactly 0"
    run.note(
        f"No value is negative and {least:,} of {len(values):,} are {kind}, so the map is held at "
        f"0 or above. If the quantity can be negative, set LOWER_BOUND to {_NO_LIMIT}."
    )
    return replace(asked, lower_bound=0.0)


def check_threshold(run: Run, threshold: float | None, values: np.ndarray, method: Method) -> None:
    """Only normal scores let a zero lie deep in ground that is all zeros."""
    is_spread = transform_named(method.transform) is NormalScores
    if threshold == 0 and _piles_up_at_zero(values) and not is_spread:
        run.warn(
            "THRESHOLD is 0, where many values lie, so the probability is near 0.5 even among "
            "zeros. For the chance of a value above 0, set TRANSFORM to 'normalscore'"
            f"{' and let the model be fitted' * has_given_model(method)}."
        )


def _piles_up_at_zero(values: np.ndarray) -> bool:
    fewest = max(_FEWEST_ZEROS, _SHARE_OF_ZEROS * len(values))
    return bool(values.min() == 0 and fewest <= (values == 0).sum() < len(values))
