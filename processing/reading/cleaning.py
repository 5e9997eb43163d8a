"""Checks on columns of numbers: unusable sigmas, and placeholders that pose as values."""

from __future__ import annotations

import numpy as np

from ...engine import words
from ..run import Run
from .points import Points

_PLACEHOLDERS = (-99999, -32768, -9999, -999.99, -999.9, -999, -99, 999, 9999, 99999)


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
            f"{words.counted(int((~usable).sum()), 'point')}; the median of the others, "
            f"{words.number(typical)}, is used there."
        )
    if zero_is_exact and (sigmas == 0).any():
        exact = words.counted(int((sigmas == 0).sum()), "point")
        run.warn(f"The sigma '{field}' is 0 at {exact}, taken as measured without error.")
    return np.where(usable, sigmas, typical)


def warn_of_placeholders(run: Run, field: str, values: np.ndarray) -> None:
    for placeholder in _PLACEHOLDERS:
        suspect = np.isclose(values, placeholder, rtol=1e-7)
        others = values[~suspect & np.isfinite(values)]
        if not suspect.any() or not len(others):
            continue
        low, high = np.quantile(others, [0.02, 0.98])
        if not low - (high - low) <= placeholder <= high + (high - low):
            run.warn(
                f"'{field}' is {placeholder:g} at "
                f"{words.counted(int(suspect.sum()), 'point')}, far "
                f"from the other values ({words.number(low)} to {words.number(high)}). It is used "
                "as it stands; if it means 'missing', set it to NULL or filter those points out."
            )
