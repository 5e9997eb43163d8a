"""Finds values of one quantity that can hardly be the ground's, such as 184 typed for 18.4.

The rule needs no model, which the outlier would have chosen. It is blunt on purpose: leaving out
a real peak is worse than keeping a mild blunder.
"""

from __future__ import annotations

import numpy as np

from ..core.survey import Survey
from ..runtime.dependencies import spatial

LEAST_POINTS = 20
_NEIGHBOURS = 12
# A gross departure is this many times the usual one, in the survey and among the neighbours,
_USUAL_SCALES = 12.0
# and this many times the largest but for this share, which allows for long tails.
_TAIL_SCALES, _TAIL = 4.0, 0.05
# A neighbour that departs the same way by this share bears a point out.
_SUPPORT = 0.25
_ACROSS_A_FAULT = 0.3  # of a full turn


def gross_outliers(survey: Survey) -> np.ndarray:
    """Flags lone values that are wildly unlike all their neighbours.

    A peak that a neighbour or a repeat shares is no outlier, nor is one that a drift explains, nor
    one across a fault from a neighbour, nor a high value that is ordinary among the logarithms.

    Args:
        survey: Of one quantity, in the data's units. Velocities get no flags.

    Returns:
        (points,): True for an outlier.
    """
    flags = np.zeros(len(survey), dtype=bool)
    if survey.components != 1 or len(survey) < LEAST_POINTS:
        return flags
    values = survey.values[:, 0]
    tree = spatial.cKDTree(survey.positions, balanced_tree=False)
    distances, near = tree.query(survey.positions, _NEIGHBOURS + 1)
    # Among repeats at one place, a point need not come first in its own list.
    is_other = near != np.arange(len(survey))[:, None]
    is_other[is_other.all(axis=1), -1] = False
    distances, near = (part[is_other].reshape(-1, _NEIGHBOURS) for part in (distances, near))
    # A lone point may differ from a far cluster by much more than its members do.
    reach = np.median(distances[near[:, 0]], axis=1)
    remoteness = np.maximum(distances[:, 0] / np.where(reach > 0, reach, np.inf), 1)
    flags = _stand_out(values, near, remoteness, np.sqrt(survey.variances[:, 0]))
    flags &= ~survey.is_censored  # an odd limit is no odd value
    if flags.any() and values.min() >= 0:
        logs = np.log(np.maximum(values, values[values > 0].min() / 2))
        flags &= _stand_out(logs, near, remoteness, 0.0)
    for drift in survey.drifts.T if flags.any() else ():
        departures = np.abs(drift - np.median(drift[near], axis=1))
        flags &= departures <= _TAIL_SCALES / 2 * np.quantile(departures, 1 - _TAIL)
    barriers = survey.barriers if flags.any() else None
    if barriers is None:
        return flags
    for point in np.flatnonzero(flags):
        # Round a point that a fault parts from its neighbours, the fault's angle jumps.
        angles = barriers.sides(survey.xy[[point, *near[point]]]).angles
        flags[point] = not np.abs(angles[1:] - angles[0]).max() > _ACROSS_A_FAULT
    return flags


def _stand_out(
    values: np.ndarray, near: np.ndarray, remoteness: np.ndarray, sigmas: np.ndarray | float
) -> np.ndarray:
    middle = np.median(values[near], axis=1)
    around, departures = values[near] - middle[:, None], values - middle
    sizes = np.abs(departures)
    usual, tail = np.sort(sizes)[[len(sizes) // 2, int((1 - _TAIL) * (len(sizes) - 1))]]
    if usual == 0:  # mostly one value, as on dry or clean ground: any other would stand out
        return np.zeros(len(values), dtype=bool)
    scale = np.maximum(np.maximum(np.median(np.abs(around), axis=1), usual) * remoteness, sigmas)
    is_alone = (around * np.sign(departures)[:, None]).max(axis=1) < _SUPPORT * sizes
    return is_alone & (sizes > _USUAL_SCALES * scale) & (sizes > _TAIL_SCALES * tail)
