"""Values known only by a bound: the interval that each lies in, and what to expect inside it."""

from __future__ import annotations

import numpy as np

from ..runtime.dependencies import special
from .survey import Survey

# In standard deviations. A narrower interval is uniform; a farther one loses its digits.
_NARROW, _FAR = 1e-3, 200.0
_STEPS_AT_PLACES = 200


def has_floor(survey: Survey) -> bool:
    """Whether '<0.5' means 'from 0 to 0.5': untransformed, and with nothing at odds with that."""
    limits = survey.values[survey.sides < 0]
    is_plain = survey.transform == "none" and len(limits) > 0
    return bool(is_plain and survey.values.min() >= 0 and limits.min() > 0)


def intervals(survey: Survey) -> tuple[np.ndarray, np.ndarray]:
    """The least and the greatest that each point's value can be."""
    values, sides = survey.values[:, 0], survey.sides
    floor = 0.0 if has_floor(survey) else -np.inf
    return np.where(sides < 0, floor, values), np.where(sides > 0, np.inf, values)


def truncated_moments(
    mean: np.ndarray, variance: np.ndarray, low: np.ndarray, high: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The mean and variance of normal values that are known to lie from `low` to `high`."""
    deviation = np.sqrt(variance)
    # Mirrored into the lower tail, where small probabilities keep their digits.
    sign = np.where(low - mean > mean - high, -1.0, 1.0)
    edge = np.where(sign > 0, high, low)
    b = sign * (edge - mean) / deviation
    width = (high - low) / deviation
    near = np.maximum(b, -_FAR)
    far = near - np.clip(width, _NARROW, np.maximum(near, 0) + 40)
    log_mass = special.log_ndtr(near)
    log_mass = log_mass + np.log(-np.expm1(special.log_ndtr(far) - log_mass))
    at_far, at_near = (np.exp(-z * z / 2 - log_mass) / np.sqrt(2 * np.pi) for z in (far, near))
    shift = at_far - at_near
    share = np.clip(1 + far * at_far - near * at_near - shift**2, 1e-9, 1)
    inside = np.where(width < _NARROW, width / 2, near - shift)
    share = np.where(width < _NARROW, width**2 / 12, share)
    return edge - sign * inside * deviation, share * variance


def settled_at_places(survey: Survey, groups: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Values that can be averaged within each group of points, and each group's side.

    Bounds of one side give the tightest of them. Among other values, a bound gives what is expected
    of it, by censored maximum likelihood with a mean for each group and one variance for all.
    """
    values, sides, sizes = survey.values[:, 0].copy(), survey.sides, np.bincount(groups)
    total = np.bincount(groups, sides)
    place_sides = np.where(np.abs(total) == sizes, np.sign(total), 0).astype(np.int8)
    tightest = np.full(len(sizes), -np.inf)
    np.maximum.at(tightest, groups, sides * values)
    values = np.where(place_sides[groups] != 0, sides * tightest[groups], values)

    repeated = (place_sides[groups] == 0) & (sizes[groups] > 1)
    unknown = repeated & (sides != 0)
    if not unknown.any():
        return values[:, None], place_sides
    low, high = (ends[unknown] for ends in intervals(survey))
    freedom = repeated.sum() - len(np.unique(groups[repeated]))
    least, unseen = 1e-12 * (values.var() or 1.0), 0.0
    for _ in range(_STEPS_AT_PLACES):
        means = (np.bincount(groups, values) / sizes)[groups]
        variance = max((((values - means)[repeated] ** 2).sum() + unseen) / freedom, least)
        values[unknown], spreads = truncated_moments(means[unknown], variance, low, high)
        unseen = float((spreads * (1 - 1 / sizes[groups[unknown]])).sum())
    return values[:, None], place_sides
