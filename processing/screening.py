"""Leaves wild stations and gross outliers out of a fit, and names them in the log."""

from __future__ import annotations

import numpy as np

from ..engine.geodesy.screening import FASTEST, beyond_the_edge, wild_stations
from ..engine.runtime import phrases
from ..engine.statistics.outliers import gross_outliers
from .parameters import declare
from .reading.points import Input
from .reading.splitting import groups_of
from .resources import tr
from .run import Run


def screened(run: Run, data: Input, has_faults: bool) -> Input:
    """For a map, which unlike a pole can hold more than one plate."""
    # Across a fault, a lone station is rightly unlike its neighbours.
    flags = _suspects(run, data, spikes=not has_faults)
    kept = beyond_the_edge(data.survey, flags)
    if kept.any():
        run.warn(
            f"{phrases.counted(int(kept.sum()), 'station')} beyond the network's edge kept, "
            f"although very different from the nearest others ({data.points.listed(kept)}). That "
            "may be another plate; if it is a mistake, filter it out."
        )
    _warn_of_leaving_out(run, data, flags & ~kept)
    return data.take(~flags | kept)


def outliers_definition() -> declare.Parameter:
    help = tr(
        "By default, a single value that differs grossly from all its neighbours, such as a typing "
        "error, is left out and named in the log. Tick this if such values are real. A peak that "
        "two neighbouring points show is always kept."
    )
    flag = declare.flag("KEEP_OUTLIERS", tr("Keep gross outliers"), help)
    return declare.advanced(declare.optional(flag))[0]


def without_outliers(run: Run, data: Input) -> Input:
    """For the algorithms that take a model of one quantity. One that is given whole is not swayed
    by outliers, so they stay."""
    is_given = run.is_set("MODEL") or all(map(run.is_set, ("NUGGET", "SILL", "RANGE")))
    return data if is_given else values_screened(run, data)


def values_screened(run: Run, data: Input) -> Input:
    if run.flag("KEEP_OUTLIERS"):
        return data
    flags = np.zeros(len(data.survey), dtype=bool)
    # A value is judged among those of its own date.
    for rows in (
        groups_of(run, data.points).values() if data.points.split_field else [np.arange(len(flags))]
    ):
        flags[rows] |= gross_outliers(data.survey.take(rows))
    if not flags.any():
        return data
    run.warn(
        f"{_outliers_named(data, flags)} left out of the model, the map and the scores. Correct "
        "any mistake in the layer; if the value is real, such as a hot spot, set KEEP_OUTLIERS."
    )
    return data.take(~flags)


def warn_of_kept_outliers(run: Run, data: Input) -> None:
    flags = gross_outliers(data.survey)
    if flags.any():
        run.warn(
            f"{_outliers_named(data, flags)} kept in the map. Correct any mistake in the layer, "
            "or filter it out."
        )


def _outliers_named(data: Input, flags: np.ndarray) -> str:
    values = data.survey.values[flags, 0]
    shown = ", ".join(f"{value:.6g}" for value in values[:5]) + ", …" * (len(values) > 5)
    return (
        f"{phrases.counted(len(values), 'gross outlier')} ({data.points.listed(flags)}), where "
        f"'{data.fields[0]}' is {shown} and very different from all neighbours,"
    )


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
            f"{FASTEST:g} mm/yr or very differently from all neighbours "
            f"({data.points.listed(flags)}). Set KEEP_OUTLIERS if that motion is real."
        )
