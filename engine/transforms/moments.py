"""The mean and the error of an increasing function of a Gaussian variable, by quadrature."""

from __future__ import annotations

import math
from typing import Callable

import numpy as np

from ..core.field import Estimate
from ..numerics.parallel import slices

Function = Callable[[np.ndarray], np.ndarray]

# Even steps suit the kinks of bounds and ties better than Gauss-Hermite nodes do. They reach
# farther up than down, because a skewed quantity's variance lies in its upper tail.
_NODES = np.arange(-35, 51) / 5
_WEIGHTS = np.exp(-(_NODES**2) / 2) / np.exp(-(_NODES**2) / 2).sum()
_DEGREES = np.arange(1, 9)
_HERMITE = np.polynomial.hermite_e.hermevander(_NODES, len(_DEGREES))[:, 1:] / np.sqrt(
    [math.factorial(degree) for degree in _DEGREES]
)
_AT_ONCE = 4_000


def expectation(back: Function, centre: np.ndarray, variance: np.ndarray) -> np.ndarray:
    result = np.empty(len(centre))
    for rows in slices(len(centre), _AT_ONCE):
        values = _at_nodes(back, centre[rows], variance[rows])
        # From the least, so that rounding cannot take a flat function past its bound.
        result[rows] = values[:, 0] + (values - values[:, :1]) @ _WEIGHTS
    return result


def mean_through(back: Function, estimate: Estimate) -> Estimate:
    """The mean without bias, and its root-mean-square distance to the true value.

    The truth varies by σ² + 2μ more than its estimate does, with μ the Lagrange term, so that is
    the variance to integrate over. A nugget that was filtered out adds to it.
    """
    if estimate.covariance is None:
        return median_through(back, estimate)
    centre, variance = estimate.mean[:, 0], np.maximum(estimate.covariance[:, 0, 0], 0)
    filtered = np.zeros(len(centre)) if estimate.filtered is None else estimate.filtered
    lagrange = 0.0 if estimate.lagrange is None else estimate.lagrange
    missing = np.maximum(variance + 2 * lagrange, 0) + filtered
    value, squares = expectation(back, centre, missing), np.empty(len(centre))
    for rows in slices(len(centre), _AT_ONCE):
        squares[rows] = _mean_square(
            back, centre[rows], variance[rows], filtered[rows], value[rows]
        )
    return _assembled(estimate, value, squares, lambda y: expectation(back, y, missing))


def median_through(back: Function, estimate: Estimate) -> Estimate:
    """The median. Its error is half the width of the central 68 % interval, which unlike the
    root mean square is not ruled by the far tail."""
    centre, error = estimate.mean[:, 0], estimate.std_error[:, 0]
    half_width = (back(centre + error) - back(centre - error)) / 2
    return _assembled(estimate, back(centre), half_width**2, back)


def centre_with_mean(
    back: Function, mean: np.ndarray, variance: np.ndarray, low: np.ndarray, high: np.ndarray
) -> np.ndarray:
    """The centre, between `low` and `high`, at which `expectation` gives `mean`."""
    for _ in range(16):
        middle = (low + high) / 2
        is_short = expectation(back, middle, variance) < mean
        low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
    below, above = expectation(back, low, variance), expectation(back, high, variance)
    share = (mean - below) / np.where(above > below, above - below, np.inf)
    return low + share.clip(0, 1) * (high - low)


def _at_nodes(back: Function, centre: np.ndarray, variance: np.ndarray) -> np.ndarray:
    return back(centre[:, None] + np.sqrt(variance)[:, None] * _NODES)


def _mean_square(
    back: Function, centre: np.ndarray, signal: np.ndarray, filtered: np.ndarray, value: np.ndarray
) -> np.ndarray:
    values = _at_nodes(back, centre, signal + filtered)
    expected = values @ _WEIGHTS
    values -= expected[:, None]
    variance = values**2 @ _WEIGHTS
    if (filtered > 0).any():
        # Of the variance in the Hermite term of degree k, the signal holds its own share to the k.
        share = signal / np.where(signal + filtered > 0, signal + filtered, 1)
        terms = ((values * _WEIGHTS) @ _HERMITE) ** 2
        rest = np.maximum(variance - terms.sum(axis=1), 0) * share ** (len(_DEGREES) + 1)
        variance = (terms * share[:, None] ** _DEGREES).sum(axis=1) + rest
    return variance + (expected - value) ** 2


def _assembled(
    gaussian: Estimate, value: np.ndarray, variance: np.ndarray, mapped: Function
) -> Estimate:
    """Any gradient follows by the chain rule, with the slope of `mapped`."""
    centre, slope = gaussian.mean[:, 0], np.ones(len(value))
    if gaussian.mean.shape[1] > 1:
        step = 0.01 * np.nan_to_num(gaussian.std_error[:, 0]) + 1e-7 * np.abs(centre) + 1e-12
        slope = (mapped(centre + step) - mapped(centre - step)) / (2 * step)
    mean = np.column_stack([value, gaussian.mean[:, 1:] * slope[:, None]])
    if gaussian.covariance is None:
        return Estimate(mean)
    scales = np.tile(slope[:, None], mean.shape[1])
    error = gaussian.std_error[:, 0]
    scales[:, 0] = np.sqrt(variance) / np.where(error > 0, error, np.inf)
    covariance = gaussian.covariance * scales[:, :, None] * scales[:, None, :]
    covariance[:, 0, 0] = variance
    return Estimate(mean, covariance)
