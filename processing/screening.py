"""Leaves wild stations out of a fit, and names them in the log."""

from __future__ import annotations

import numpy as np

from ..engine.geodesy.screening import FASTEST, beyond_the_edge, wild_stations
from ..engine.runtime import phrases
from .reading.points import Input
from .run import Run


def screened(run: Run, data: Input, has_faults: bool) -> Input:
    """For a map, which unlike a pole can hold more than one plate."""
    # Across a fault, a lone station is rightly unlike its neighbours.
    flags = _suspects(run, data, spikes=not has_faults)
    kept = beyond_the_edge(data.survey, flags)
    if kept.any():
        run.warn(
            f"{phrases.counted(int(kept.sum()), 'station')} beyond the network's edge kept, though "
            f"wildly unlike the nearest others ({data.points.listed(kept)}). That may be another "
            "plate; if it is a blunder, filter it out."
        )
    _warn_of_leaving_out(run, data, flags & ~kept)
    return data.take(~flags | kept)


def wild(run: Run, data: Input) -> np.ndarray:
    flags = _suspects(run, data, spikes=True)
    _warn_of_leaving_out(run, data, flags)
    return flags


def _suspects(run: Run, data: Input, spikes: bool) -> np.ndarray:
    if run.flag("KEEP_OUTLIERS") or data.units != "mm/yr":
        return np.zeros(len(data.survey), dtype=bool)
    return wild_stations(data.survey, spikes)


def _warn_of_leaving_out(run: Run, data: Input, flags: np.ndarray) -> None:
    if flags.any():
        run.warn(
            f"{phrases.counted(int(flags.sum()), 'station')} left out of the fit, for moving over "
            f"{FASTEST:g} mm/yr or wildly unlike all neighbours ({data.points.listed(flags)}). "
            "Set KEEP_OUTLIERS if that motion is real."
        )
