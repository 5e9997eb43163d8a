"""From layers to a fitted profile, for the algorithm and for the desktop's tool."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..engine.core.merging import merge_coincident
from ..engine.geodesy.profiles import ProfileFit, fit_profile
from ..engine.geodesy.swath import Corridor, Swath
from ..engine.runtime import phrases
from ..engine.runtime.errors import KrigStrainError
from .parameters import velocities
from .reading.points import Input, features_of
from .reading.shapes import paths_of
from .run import Run

_MOST_BEND = 0.02  # of the line's length
# Degrees from square: as the stations show it, and as the direction of slip suggests it.
_NOTABLE_SKEW, _NOTABLE_SLIP_ANGLE = 5.0, 15.0


@dataclass(frozen=True)
class Profile:
    data: Input  # the stations in the swath
    swath: Swath  # a row for each of them
    used: np.ndarray
    fit: ProfileFit
    opening: tuple[float, float]  # with its error


def read_profile(run: Run) -> Profile:
    data = velocities.read(run)
    line = _line(run, data)
    shape = (line, run.number("WIDTH"), run.number("STRIKE"))
    whole = Swath.of(data.survey, *shape)
    data = data.take(_rows(run, data, whole))
    merged = merge_coincident(data.survey, run.progress)
    places = Swath.of(merged.survey, *shape)
    if data.units == "mm":
        run.warn(
            "These are displacements, but the curve is that of steady slip below a locked fault, "
            "and not that of an earthquake. Its rates are in mm."
        )
    fit = fit_profile(
        places.distance,
        places.velocities[:, 0],
        places.sigmas[:, 0],
        creep=run.flag("CREEP"),
        extent=(0.0, places.corridor.length),
        spin=places.spin() if run.choice("ROTATION") == "auto" else (0.0, 0.0),
        keep_outliers=run.flag("KEEP_OUTLIERS"),
        progress=run.progress.part(0, 0.9),
    )
    used = fit.used[merged.groups]
    if not used.all():
        run.warn(
            f"{phrases.counted(int((~used).sum()), 'station')} left out of the fit, for lying "
            "over five standard errors from the curve of the others "
            f"({data.points.listed(~used)}). Set KEEP_OUTLIERS if that motion is real."
        )
    profile = Profile(data, Swath.of(data.survey, *shape), used, fit, places.opening(fit))
    if not fit.doubt:
        _warn_if_oblique(run, profile, *places.strike(fit))
    return profile


def _line(run: Run, data: Input) -> np.ndarray:
    source = run.source("LINE")
    paths = [path for f in features_of(source, []) for path in paths_of(f.geometry())]
    if not paths:
        raise KrigStrainError("LINE holds no line. Draw one across the fault, or check its filter.")
    if len(paths) > 1:
        raise KrigStrainError(
            f"LINE holds {len(paths):,} lines, and a profile follows one. Select it and tick "
            "'Selected features only', or press 'Iterate over this layer' for a profile of each."
        )
    line = data.ground.coordinates(paths[0], source.sourceCrs())
    if not np.isfinite(line).all():
        raise KrigStrainError("LINE cannot be placed among the stations. Check its CRS.")
    corridor = Swath.of(data.survey, line).corridor
    bend = float(np.abs(corridor.measure(line)[0]).max())
    if bend > _MOST_BEND * corridor.length:
        run.warn(
            f"LINE bends by up to {phrases.length(bend)}. The profile runs straight from its first "
            "vertex to its last."
        )
    return line


def _rows(run: Run, data: Input, swath: Swath) -> np.ndarray:
    useless = swath.inside & data.survey.is_uninformative.any(axis=1)
    rows = swath.inside & ~useless
    run.note(
        f"{swath.inside.sum():,} of the {len(rows):,} stations lie in the swath, which is "
        f"{_size(swath.corridor)}. The fault is taken to strike at {swath.corridor.strike:.0f}°."
    )
    if useless.any():
        run.warn(
            f"{phrases.counted(int(useless.sum()), 'station')} in the swath skipped, whose sigma "
            f"says that nothing was measured ({data.points.listed(useless)})."
        )
    if not rows.any():
        raise KrigStrainError(
            f"No station lies in the swath, which is {_size(swath.corridor)}. Raise WIDTH, which "
            "is in metres, or check the place and the CRS of LINE."
        )
    return rows


def _size(corridor: Corridor) -> str:
    return f"{phrases.length(corridor.length)} long and {phrases.length(corridor.width)} wide"


def _warn_if_oblique(run: Run, profile: Profile, strike: float, strike_error: float) -> None:
    skew = abs((strike - profile.swath.corridor.strike + 90) % 180 - 90)
    opening, opening_error = profile.opening
    angle = math.degrees(math.atan2(abs(opening), abs(profile.fit.estimate("slip_rate")[0])))
    if skew > max(_NOTABLE_SKEW, 3 * strike_error):
        run.warn(
            f"The stations suggest that the fault strikes at {strike:.0f} ± {strike_error:.1f}°, "
            f"so the line is {skew:.0f}° from square to it. That lowers the slip rate and blurs "
            "the depth. Redraw the line, or give the fault's STRIKE."
        )
    elif angle > _NOTABLE_SLIP_ANGLE and abs(opening) > 3 * opening_error:
        run.warn(
            f"The two sides move {angle:.0f}° off the assumed strike. Either the fault also "
            f"{'opens' if opening > 0 else 'shortens'}, which the slip rate leaves out, or the "
            "line is not square to it: then redraw the line, or give the fault's STRIKE."
        )
