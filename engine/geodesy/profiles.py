"""Slip rate, locking depth and position of a fault, from the velocities along a line across it."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..runtime import phrases
from ..runtime.errors import KrigStrainError
from ..runtime.progress import SILENT, Progress
from ..runtime.reuse import reusable
from .dislocation import MEAN_DEPTH, Draws, dislocation_draws
from .spikes import spikes_along

_LEAST_STATIONS, _LEAST_WITH_CREEP = 6, 8
_WILD_ERRORS = 5.0
_LEAST_ON_A_SIDE = 2
_SHALLOWEST, _DEEPEST = 2000.0, 50_000.0  # beyond these, a depth is hardly that of a locked crust
_CURVE_DRAWS = slice(None, None, 2)


@dataclass(frozen=True)
class ProfileFit:
    """What `fit_profile` found.

    Args:
        draws: Equally likely faults from the posterior, as arrays: `slip_rate`, `creep_rate` and
            `scatter` in the velocities' units; `locking_depth`, `position` and `creep_depth` in
            metres; `spin` in nrad/yr.
        used: (stations,): false for those left out as wild.
        creep: Whether creep was fitted.
        doubt: Why the numbers are not those of a fault; empty if one is resolved.
    """

    draws: Draws
    used: np.ndarray
    creep: bool
    doubt: str

    def estimate(self, name: str) -> tuple[float, float]:
        """The posterior mean and standard deviation of one of the arrays in `draws`."""
        values = getattr(self.draws, name)
        return float(values.mean()), float(values.std())

    def interval(self, name: str) -> np.ndarray:
        """The two ends of its central 95 %."""
        return np.quantile(getattr(self.draws, name), [0.025, 0.975])

    @property
    def correlation(self) -> float:
        """Of the slip rate with the locking depth."""
        return float(np.corrcoef(self.draws.slip_rate, self.draws.locking_depth)[0, 1])

    def curve(self, distance: np.ndarray) -> np.ndarray:
        """The mean fault-parallel velocity at distances in metres."""
        return _curve(self.draws, distance)[0]

    def shape(self, distance: np.ndarray) -> np.ndarray:
        """The fault's part of that, for a unit of slip: from −½ to ½."""
        return np.concatenate(
            [self.draws.shapes(part, _CURVE_DRAWS).mean(axis=0) for part in _parts(distance)]
        )

    def band(self, distance: np.ndarray) -> np.ndarray:
        """(2, distances): the limits that hold the curve with a probability of 95 %."""
        return np.quantile(self.draws.curves(distance), [0.025, 0.975], axis=0)


@reusable
def fit_profile(
    distance: np.ndarray,
    velocity: np.ndarray,
    sigmas: np.ndarray | None = None,
    *,
    creep: bool = False,
    extent: tuple[float, float] | None = None,
    spin: tuple[float, float] = (0.0, math.inf),
    keep_outliers: bool = False,
    progress: Progress = SILENT,
) -> ProfileFit:
    """Fits the arctangent of a long, vertical strike-slip fault (Savage and Burford 1973).

    Args:
        distance: (stations,): metres along a line that is square to the fault.
        velocity: (stations,): mm/yr along the fault, positive to the right of that line, so that
            right-lateral slip is positive.
        sigmas: (stations,): one standard deviation, in mm/yr. Any further scatter is estimated.
        creep: Whether the fault may also creep from the surface down to some depth.
        extent: The distances between which the fault lies. None: those of the stations.
        spin: What is known of the frame's rotation, which tilts the profile: nrad/yr
            counter-clockwise, and its error. `Swath.spin` measures it, and (0, 0) rules it out.
        keep_outliers: Whether to fit stations that are over five errors from the others' curve.
        progress: Is told of the work, and warned of what the stations do not resolve.
    """
    distance, velocity, variances = _checked(distance, velocity, sigmas)
    least = _LEAST_WITH_CREEP if creep else _LEAST_STATIONS
    if len(distance) < least:
        raise KrigStrainError(
            f"The profile has {phrases.counted(len(distance), 'station')}, and a fault"
            f"{' with creep' * creep} needs {least} or more. Raise WIDTH, or lengthen the line."
        )
    ends = (distance.min(), distance.max()) if extent is None else (min(extent), max(extent))
    if not np.ptp(distance) > 1e-3 * (ends[1] - ends[0]) > 0:
        raise KrigStrainError(
            "The stations all lie at one distance along the line. Draw it across the fault, with "
            "stations on both sides."
        )

    def draws_of(rows: np.ndarray, share: Progress) -> Draws:
        stations = (distance[rows], velocity[rows], variances[rows])
        return dislocation_draws(*stations, ends, creep, spin, share)

    suspects = spikes_along(distance, velocity, variances)
    if keep_outliers or (~suspects).sum() < _LEAST_STATIONS - 1:
        suspects[:] = False
    draws, used = draws_of(~suspects, progress.part(0, 0.6)), ~suspects
    if suspects.any():
        # Suspects are judged by a fit without any of them, so one cannot hide another.
        mean, error = _curve(draws, distance[suspects])
        spread = np.sqrt(error**2 + variances[suspects] + (draws.scatter**2).mean())
        used[suspects] = np.abs(velocity[suspects] - mean) < _WILD_ERRORS * spread
        if used[suspects].any():
            draws = draws_of(used, progress.part(0.6, 1))
    doubt = _doubt(draws, distance[used])
    if not doubt:
        # A few faults beyond the last station, with any slip at all, would make the errors depend
        # on how much empty line was drawn.
        first, last = distance[used].min(), distance[used].max()
        draws = draws.take((draws.position > first) & (draws.position < last))
    fit = ProfileFit(draws, used, creep, doubt)
    for caution in [fit.doubt] if fit.doubt else _cautions(fit, distance[used]):
        progress.warn(caution)
    return fit


def _checked(
    distance: np.ndarray, velocity: np.ndarray, sigmas: np.ndarray | None
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    errors = np.zeros(np.shape(distance)) if sigmas is None else sigmas
    x, v, s = arrays = [np.asarray(a, dtype=float) for a in (distance, velocity, errors)]
    if any(a.shape != (x.size,) or not np.isfinite(a).all() for a in arrays):
        raise KrigStrainError(
            "distance, velocity and sigmas must each hold one finite number for each station."
        )
    return x, v, s**2


def _parts(distance: np.ndarray) -> list[np.ndarray]:
    return np.array_split(np.asarray(distance, dtype=float), 1 + len(distance) // 1000)


def _curve(draws: Draws, distance: np.ndarray) -> np.ndarray:
    """(2, distances): the mean and the standard deviation."""
    parts = (draws.curves(part, _CURVE_DRAWS) for part in _parts(distance))
    return np.hstack([[curves.mean(axis=0), curves.std(axis=0)] for curves in parts])


def _doubt(draws: Draws, distance: np.ndarray) -> str:
    remedy = "Draw the line across the fault and well beyond it, or raise WIDTH."
    if max((draws.slip_rate > 0).mean(), (draws.slip_rate < 0).mean()) < 0.995:
        return f"The stations do not resolve a fault: not even its sense of slip is clear. {remedy}"
    before = np.searchsorted(np.sort(distance), draws.position)
    if (np.minimum(before, len(distance) - before) < _LEAST_ON_A_SIDE).mean() > 0.1:
        return (
            "The stations do not resolve a fault: they may lie on one side of it only, or all but "
            f"one of them, so its slip rate and depth are extrapolated. {remedy}"
        )
    if draws.position.std() > np.ptp(distance) / 6:
        return f"The stations do not resolve a fault: it may lie almost anywhere. {remedy}"
    return ""


def _cautions(fit: ProfileFit, distance: np.ndarray) -> list[str]:
    (depth, error), position = fit.estimate("locking_depth"), fit.estimate("position")[0]
    reach = max(min(position - distance.min(), distance.max() - position), 0.0)
    cautions = []
    if depth > _DEEPEST:
        cautions.append(
            f"The locking depth is over {phrases.length(_DEEPEST)}. Shear this broad more likely "
            "comes from several faults, or from a frame that turns, than from one fault."
        )
    elif error > max(depth, MEAN_DEPTH) / 2:
        cautions.append(
            "The stations hardly resolve the locking depth, so it leans on its prior, whose mean "
            f"is {phrases.length(MEAN_DEPTH)}."
        )
    elif depth < _SHALLOWEST and not fit.creep:
        cautions.append("The velocities change so abruptly that the fault may creep. Try CREEP.")
    if reach < 1.5 * depth:
        cautions.append(
            f"On one side the stations reach only {phrases.length(round(reach, -2))} from the "
            "fault, where the curve has not levelled off, so the slip rate is largely "
            "extrapolated. Lengthen the line, or raise WIDTH."
        )
    return cautions
