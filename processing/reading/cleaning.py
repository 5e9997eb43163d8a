"""Checks on columns of numbers: unusable sigmas, and placeholders that pose as values."""

from __future__ import annotations

import numpy as np

from ...engine.runtime import phrases
from ..run import Run
from .points import Input, Points

_PLACEHOLDERS = np.array(
    [32767, 32768, 8888, 999.25]
    + [10.0**whole - 10.0**-decimals for whole in range(2, 10) for decimals in range(4)]
)


def usable_sigmas(
    run: Run, points: Points, field: str, zero_is_exact: bool = False
) -> np.ndarray | None:
    """A missing or impossible sigma takes the median of the others. None if there are none."""
    sigmas = points.columns[field]
    if not (sigmas > 0).any():
        run.warn(f"'{field}' holds no sigma above 0, so it is not used.")
        return None
    usable = sigmas >= 0 if zero_is_exact else sigmas > 0
    typical = float(np.median(sigmas[sigmas > 0]))
    if not usable.all():
        run.warn(
            f"The sigma '{field}' is {'' if zero_is_exact else 'zero, '}negative or empty at "
            f"{phrases.counted(int((~usable).sum()), 'point')}; the median of the others, "
            f"{phrases.number(typical)}, is used there ({points.listed(~usable)})."
        )
    if zero_is_exact and (sigmas == 0).any():
        exact = phrases.counted(int((sigmas == 0).sum()), "point")
        run.warn(f"The sigma '{field}' is 0 at {exact}, taken as measured without error.")
    return np.where(usable, sigmas, typical)


def warn_of_useless_sigmas(run: Run, data: Input) -> None:
    flags = data.survey.is_uninformative
    if flags.any():
        rows, largest = flags.any(axis=1), np.sqrt(data.survey.variances[flags].max())
        run.warn(
            f"A sigma of up to {data.quantity(largest)} says that nothing was measured at "
            f"{phrases.counted(int(rows.sum()), 'point')} ({data.points.listed(rows)}). Such a "
            "value has next to no weight, and is left out of the validation scores."
        )


def looks_like_placeholder(values: np.ndarray) -> np.ndarray:
    """All nines, or another usual stand-in for a missing value, of either sign."""
    known, sizes = np.sort(_PLACEHOLDERS), np.abs(values)
    nearest = known[np.searchsorted((known[1:] + known[:-1]) / 2, sizes).clip(0, len(known) - 1)]
    return np.abs(sizes - nearest) <= 1e-7 * nearest


def warn_of_placeholders(run: Run, field: str, values: np.ndarray) -> None:
    """Also of values so far from the rest that they can hardly be measurements."""
    values = values[np.isfinite(values)]
    suspect = looks_like_placeholder(values)
    if suspect.all():
        return
    low, high = np.quantile(values[~suspect], [0.03, 0.97])
    beyond = np.maximum(low - values, values - high)
    odd = (suspect & (beyond > high - low)) | ((beyond > 1000 * (high - low)) & (high > low))
    numbers, counts = np.unique(values[odd], return_counts=True)
    for number, count in list(zip(numbers, counts))[:5]:
        run.warn(
            f"'{field}' is {number:.10g} at {phrases.counted(int(count), 'point')}, far from the "
            f"other values ({phrases.number(low)} to {phrases.number(high)}). If it "
            "means 'missing', "
            "set it to NULL or NoData, or filter those points out."
        )
