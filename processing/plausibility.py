"""Watches a map's values and drifts go by, for signs that it is not to be believed."""

from __future__ import annotations

import numpy as np

from ..engine.covariance.model import Covariance
from ..engine.methods.interpolation import Method
from ..engine.methods.kriging import Kriging
from ..engine.numerics.sparse_pairs import coincident
from ..engine.runtime import phrases
from ..engine.runtime.dependencies import spatial
from ..engine.tables.vocabulary import role_of
from ..engine.transforms.back import BackTransform
from .bounds import has_given_model
from .reading.points import Input
from .run import Run

# In spans of the data: how far beyond them a drift, or an estimate, counts as far.
_FAR_DRIFT, _FAR_ESTIMATE = 0.25, 2.0
# A mean is inflated at this many times the median, and a map if this share of its means is.
_INFLATED, _SHARE_INFLATED = 5.0, 0.02
_SAME_PLACE = 1e-9  # of the survey's diameter
# Their sign depends on the frame, so 0 is no floor and a transform makes no sense.
_VELOCITY_COMPONENTS = ("ve", "vn", "vu", "vx", "vy", "vz")


class Plausibility:
    """Its advice names only the parameters that the algorithm has, and that would take effect."""

    def __init__(self, data: Input, back: BackTransform, method: Method | None = None) -> None:
        self._data, self._back, self._method = data, back, method
        self._far_drifts = np.zeros(data.survey.drifts.shape[1], dtype=int)
        self._seen = self._negative = self._far_estimates = self._far_means = 0
        self._inflated = self._pinpricks = 0

    def see_drifts(self, drifts: np.ndarray) -> None:
        self._far_drifts += _beyond(drifts, self._data.survey.drifts, _FAR_DRIFT).sum(axis=0)

    def see_estimates(self, estimates: np.ndarray, transformed: np.ndarray) -> None:
        values = self._data.survey.values[:, 0]
        medians, sizes = self._back.values(transformed), np.abs(values[values != 0])
        usual = np.median(sizes) if len(sizes) else np.inf
        inflated = estimates - medians > (_INFLATED - 1) * np.maximum(np.abs(medians), usual)
        self._seen += int(np.isfinite(estimates).sum())
        self._inflated += int(inflated.sum())
        self._negative += int((estimates < -1e-9 * np.abs(values).max()).sum())
        is_far = _beyond(estimates, values, _FAR_ESTIMATE)
        is_far_median = _beyond(medians, values, _FAR_ESTIMATE)
        self._far_estimates += int((is_far & is_far_median).sum())
        self._far_means += int((is_far & ~is_far_median).sum())

    def see_cell_centres(self, coordinates: np.ndarray, cell_size: float) -> None:
        """Kriging honours a sample, so with a nugget it jumps to it at that very place."""
        covariance, survey = self._unfiltered_covariance(), self._data.survey
        if covariance is None:
            return
        next_door = covariance.semivariance_along(np.array([cell_size]), covariance.main.azimuth)
        if covariance.nugget > next_door[0] / 2:
            reach = _SAME_PLACE * max(survey.diameter, 1.0)
            # Few cells have a point's northing, and placing all the others would take long.
            northings = np.append(np.sort(survey.coordinates[:, 1]), np.inf)
            along = reach / 1e5 if survey.frame.geographic else reach
            nearest = northings[np.searchsorted(northings[:-1], coordinates[:, 1] - along)]
            centres = survey.frame.positions(coordinates[nearest <= coordinates[:, 1] + along])
            points = coincident(spatial.cKDTree(survey.positions), centres, reach)
            self._pinpricks += int((points >= 0).sum())

    def warn(self, run: Run) -> None:
        survey = self._data.survey
        offered = {parameter.name() for parameter in run.algorithm.parameterDefinitions()}
        for name, count, seen in zip(survey.drift_names, self._far_drifts, survey.drifts.T):
            if count:
                run.warn(
                    f"The drift '{name}' is far outside its range at the points ({_span(seen)}) "
                    f"for {phrases.counted(int(count), 'estimate')}, which extrapolate its effect. "
                    "Consider a MASK that leaves that ground out, and drop any TARGETS on it."
                )
        is_floorless = self._back.estimator.lower_bound is None
        is_signed = role_of(self._data.fields[0]) in _VELOCITY_COMPONENTS
        if self._negative and survey.values.min() >= 0 and is_floorless and not is_signed:
            run.warn(
                "No measured value is below 0, but the map has "
                f"{phrases.counted(self._negative, 'negative estimate')}. "
                f"If the quantity cannot be negative, {self._against_negatives(offered)}."
            )
        if self._far_means or self._inflated > _SHARE_INFLATED * self._seen:
            remedy = (
                "Set ESTIMATE to 'median' for a map that follows the data."
                if "ESTIMATE" in offered
                else "For a map that follows the data, use krigstrain:kriging with ESTIMATE "
                "'median'."
            )
            size = (
                f"over {_INFLATED:g} times the median at {self._inflated / self._seen:.0%} of the"
                if self._inflated > _SHARE_INFLATED * self._seen
                else f"far above the measured values at {self._far_means:,} of the"
            )
            run.warn(
                f"The mean is {size} estimates. The error of the {self._back.transform.title} is "
                "large there, so the small chance of a very high value dominates the mean and "
                f"its error, even among low samples. {remedy}"
            )
        if self._far_estimates:
            run.warn(
                f"The map has {phrases.counted(self._far_estimates, 'estimate')} far outside the "
                f"measured values ({_span(survey.values)}). {self._against_swings(offered)}"
            )
        if self._pinpricks:
            run.note(
                f"The map has {phrases.counted(self._pinpricks, 'cell')} centred on a sample. "
                "Kriging reproduces the sample exactly there, so with a nugget such a cell shows "
                "as a spike with little or no error. Set BLOCK to map cell means, which have no "
                "spikes."
            )

    def _unfiltered_covariance(self) -> Covariance | None:
        method = self._method
        if isinstance(method, Kriging) and not method.filter_nugget:
            return method.model_in_use.components[0]
        return None

    def _against_negatives(self, offered: set[str]) -> str:
        remedies = ["set LOWER_BOUND to 0"] * ("LOWER_BOUND" in offered)
        # A given model describes the values as they are, and would not suit a transform.
        if not (self._method and has_given_model(self._method)):
            name = "log" if self._data.survey.values.min() > 0 else "sqrt"
            remedies.append(f"set TRANSFORM to '{name}'")
        return ", or ".join(remedies)

    def _against_swings(self, offered: set[str]) -> str:
        text = "A trend may run away beyond the points (lower TREND_ORDER, or set MAX_DISTANCE)"
        for name in ("NUGGET", "DAMPING"):
            if name in offered:
                text += f", or a smooth model may swing between close points (raise {name})"
        if isinstance(self._method, Kriging) and self._method.model:
            text += ". Clear MODEL first, for it holds the trend and the nugget"
        return f"{text}."


def _beyond(values: np.ndarray, seen: np.ndarray, spans: float) -> np.ndarray:
    low, high = seen.min(axis=0), seen.max(axis=0)
    margin = spans * (high - low) + 1e-6 * np.abs(high)
    return (values < low - margin) | (values > high + margin)


def _span(values: np.ndarray) -> str:
    return f"{phrases.number(values.min())} to {phrases.number(values.max())}"
