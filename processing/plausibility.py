"""Watches a map's values and drifts go by, for signs that it is not to be believed."""

from __future__ import annotations

import numpy as np

from ..engine.runtime import phrases
from ..engine.transforms.registry import transform_named
from .reading.points import Input
from .run import Run

# In spans of the data: how far beyond them a drift, or an estimate, counts as far.
_FAR_DRIFT, _FAR_ESTIMATE = 0.25, 2.0


class Plausibility:
    def __init__(self, data: Input, transform: str) -> None:
        self._data, self._transform = data, transform
        self._far_drifts = np.zeros(data.survey.drifts.shape[1], dtype=int)
        self._negative = self._far_estimates = 0

    def see_drifts(self, drifts: np.ndarray) -> None:
        self._far_drifts += _beyond(drifts, self._data.survey.drifts, _FAR_DRIFT).sum(axis=0)

    def see_estimates(self, estimates: np.ndarray) -> None:
        values = self._data.survey.values[:, 0]
        self._negative += int((estimates < -1e-9 * np.abs(values).max()).sum())
        self._far_estimates += int(_beyond(estimates, values, _FAR_ESTIMATE).sum())

    def warn(self, run: Run) -> None:
        survey = self._data.survey
        for name, count, seen in zip(survey.drift_names, self._far_drifts, survey.drifts.T):
            if count:
                run.warn(
                    f"The drift '{name}' is far outside its range at the points ({_span(seen)}) "
                    f"for {phrases.counted(int(count), 'estimate')}, which extrapolate its effect. "
                    "Consider a MASK."
                )
        if (
            self._negative
            and survey.values.min() >= 0
            and transform_named(self._transform).is_identity
        ):
            run.warn(
                "No measured value is below 0, but the map has "
                f"{phrases.counted(self._negative, 'negative estimate')}. "
                "If the quantity cannot be negative, set TRANSFORM to 'log'."
            )
        if self._far_estimates:
            run.warn(
                f"The map has {phrases.counted(self._far_estimates, 'estimate')} far outside the "
                f"measured values ({_span(survey.values)}). A trend may run away beyond the "
                "points (lower TREND_ORDER, or set MAX_DISTANCE), or a smooth model may swing "
                "between close points (allow a NUGGET or DAMPING)."
            )


def _beyond(values: np.ndarray, seen: np.ndarray, spans: float) -> np.ndarray:
    low, high = seen.min(axis=0), seen.max(axis=0)
    margin = spans * (high - low) + 1e-6 * np.abs(high)
    return (values < low - margin) | (values > high + margin)


def _span(values: np.ndarray) -> str:
    return f"{phrases.number(values.min())} to {phrases.number(values.max())}"
