"""Finds station velocities that cannot be the ground's: ice, moved antennas, placeholders.

The rules are blunt on purpose. Down-weighting mildly odd stations as well predicts held-out
stations no better, and would smooth away real strain.
"""

from __future__ import annotations

import numpy as np

from ..core.survey import Survey
from ..runtime.dependencies import spatial

LEAST_STATIONS = 30
# In mm/yr. The fastest plate boundaries close at about 250.
FASTEST = 300.0
LEAST_SPIKE = 20.0
_SPIKE_SCALES = 10.0
_NEIGHBOURS = 12
_LEAST_GAP = 1.5
# Where more than this share is fast, the survey is of ice or a landslide, and meant to be.
_MOST_FAST = 0.05


def wild_stations(survey: Survey, spikes: bool = True) -> np.ndarray:
    """Flags speeds beyond any plate's and, with `spikes`, lone stations unlike all around them."""
    if len(survey) < LEAST_STATIONS:
        return np.zeros(len(survey), dtype=bool)
    wild = np.linalg.norm(survey.values - np.median(survey.values, axis=0), axis=1) > FASTEST
    if wild.mean() > _MOST_FAST:
        return np.zeros(len(survey), dtype=bool)
    if spikes:
        wild[~wild] = _spikes(survey.take(~wild))
    return wild


def beyond_the_edge(survey: Survey, suspects: np.ndarray) -> np.ndarray:
    """Flags the suspects that no station can contradict, and that may well be on another plate.

    Such a station is no faster than a plate, has all its neighbours to one side, and is farther
    from them than they are from each other.
    """
    beyond = np.zeros(len(survey), dtype=bool)
    if not suspects.any():
        return beyond
    others = survey.take(~suspects)
    tree = spatial.cKDTree(others.positions)
    speeds = np.linalg.norm(survey.values - np.median(survey.values, axis=0), axis=1)
    for index in np.flatnonzero(suspects & (speeds <= FASTEST)):
        gaps, near = tree.query(survey.positions[index], min(_NEIGHBOURS, len(others)))
        here = survey.coordinates[[index]]
        frame = survey.frame.recentred(here)
        offsets = frame.project(others.coordinates[near]) - frame.project(here)
        bearings = np.sort(np.arctan2(*offsets.T))
        is_outside = np.diff(bearings, append=bearings[0] + 2 * np.pi).max() > np.pi
        spacing = np.median(tree.query(others.positions[near[:5]], [2])[0])
        beyond[index] = is_outside and gaps[0] > _LEAST_GAP * spacing
    return beyond


def _spikes(survey: Survey) -> np.ndarray:
    near = spatial.cKDTree(survey.positions).query(survey.positions, _NEIGHBOURS + 1)[1][:, 1:]

    def gap_and_spread(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """To the second most alike neighbour; and of the neighbours among themselves."""
        around = values[near]
        gaps = np.sort(np.linalg.norm(around - values[:, None], axis=2), axis=1)[:, 1]
        spreads = np.linalg.norm(around - np.median(around, axis=1)[:, None], axis=2)
        return gaps, np.median(spreads, axis=1)

    (gap, spread), (distance, width) = (
        gap_and_spread(survey.values),
        gap_and_spread(survey.positions),
    )
    # A remote station may differ from a tight cluster by far more than its members do.
    expected = (spread + np.median(spread)) * np.maximum(distance / np.maximum(width, 1.0), 1)
    scale = np.sqrt(expected**2 + survey.variances.sum(axis=1))
    return gap > np.maximum(_SPIKE_SCALES * scale, LEAST_SPIKE)
