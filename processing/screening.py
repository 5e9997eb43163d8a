"""Leaves wild stations out of a fit, and names them in the log."""

from __future__ import annotations

import numpy as np

from ..engine.geodesy.screening import FASTEST, wild_stations
from ..engine.runtime import phrases
from .reading.points import Input, listed_ids
from .run import Run


def screened(run: Run, data: Input, has_faults: bool) -> Input:
    return data.take(~wild(run, data, has_faults))


def wild(run: Run, data: Input, has_faults: bool) -> np.ndarray:
    if run.flag("KEEP_OUTLIERS") or data.units != "mm/yr":
        return np.zeros(len(data.survey), dtype=bool)
    # Across a fault, a lone station is rightly unlike its neighbours.
    flags = wild_stations(data.survey, spikes=not has_faults)
    if flags.any():
        run.warn(
            f"{phrases.counted(int(flags.sum()), 'station')} left out of the fit, for moving over "
            f"{FASTEST:g} mm/yr or wildly unlike all neighbours (feature ids "
            f"{listed_ids(data.points.ids[flags])}). Set KEEP_OUTLIERS if that motion is real."
        )
    return flags
