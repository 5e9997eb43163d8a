"""The figures of a fault profile, for its report and for the desktop's tool."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...engine.runtime import phrases
from ..profiling import Profile
from . import plots


def draw_components(parallel: Any, normal: Any, profile: Profile) -> None:
    """Both components against distance, on two axes that share it."""
    fit, units, length = profile.fit, profile.data.units, profile.swath.corridor.length
    unit, unit_name = phrases.distance_unit(length)
    distance = np.linspace(0, length, 601)
    colour = plots.GREY if fit.doubt else plots.ORANGE
    name = "no fault is resolved" if fit.doubt else "fitted curve"
    parallel.plot(distance / unit, fit.curve(distance), color=colour, linewidth=1.5, label=name)
    band = {"color": colour, "alpha": 0.22, "linewidth": 0, "label": "its 95 % band"}
    parallel.fill_between(distance / unit, *fit.band(distance), **band)
    for component, axes in enumerate((parallel, normal)):
        _stations(axes, profile, component, unit)
        if not fit.doubt:
            axes.axvspan(*fit.interval("position") / unit, color="black", alpha=0.07, linewidth=0)
            axes.axvline(fit.estimate("position")[0] / unit, color="black", ls="--", lw=0.7)
        axes.set_xlim(-0.01 * length / unit, 1.01 * length / unit)
    corner = "upper left" if fit.estimate("slip_rate")[0] > 0 else "upper right"
    parallel.legend(fontsize=8, frameon=False, loc=corner)
    heading = _heading(profile, 1)
    plots.label(parallel, "", units, f"Parallel to the fault, towards {_heading(profile, 0)}")
    along = f"distance along the line, towards {heading} ({unit_name})"
    plots.label(normal, along, units, f"Normal to the fault, towards {heading}")


def draw_trade_off(axes: Any, profile: Profile, across: str, up: str) -> None:
    """Two of the fit's arrays of draws against each other."""
    draws, units = profile.fit.draws, profile.data.units
    labels = {
        "slip_rate": f"slip rate ({units})",
        "creep_rate": f"creep rate ({units})",
        "locking_depth": "locking depth (km)",
        "creep_depth": "depth of the creep (km)",
        "position": "position (km)",
    }
    x, y = (getattr(draws, name) / (1 if "rate" in name else 1000) for name in (across, up))
    axes.plot(x, y, "o", color=plots.BLUE, markersize=2.5, alpha=0.25, markeredgewidth=0)
    axes.errorbar(x.mean(), y.mean(), y.std(), x.std(), "o", color=plots.ORANGE, markersize=4)
    plots.label(axes, labels[across], labels[up], f"Correlation {np.corrcoef(x, y)[0, 1]:.2f}")


def draw_map(axes: Any, profile: Profile) -> None:
    swath, corridor = profile.swath, profile.swath.corridor
    unit, unit_name = phrases.distance_unit(corridor.length)
    shown = np.flatnonzero(profile.used)[plots.thinned(len(profile.used))]
    residuals = swath.velocities[shown, 0] - profile.fit.curve(swath.distance[shown])
    most = np.abs(residuals).max() or 1.0
    places = (swath.distance[shown] / unit, swath.offset[shown] / unit)
    style = {"cmap": "RdBu_r", "edgecolors": "black", "linewidths": 0.4, "clip_on": False}
    dots = axes.scatter(*places, 26, residuals, vmin=-most, vmax=most, **style)
    bar = axes.figure.colorbar(dots, ax=axes)
    bar.set_label(f"residual ({profile.data.units})", fontsize=9)
    bar.ax.tick_params(labelsize=8)
    axes.axhline(0, color=plots.GREY, linewidth=0.7)
    if not profile.fit.doubt:
        axes.axvline(profile.fit.estimate("position")[0] / unit, color="black", ls="--", lw=0.7)
    axes.set_xlim(0, corridor.length / unit)
    axes.set_ylim(corridor.width / 2 / unit, -corridor.width / 2 / unit)
    plots.label(axes, f"distance ({unit_name})", f"to the right of the line ({unit_name})")


def _heading(profile: Profile, axis: int) -> str:
    return f"N{round(np.degrees(np.arctan2(*profile.swath.corridor.axes[axis]))) % 360}°E"


def _stations(axes: Any, profile: Profile, component: int, unit: float) -> None:
    swath, used = profile.swath, profile.used
    x, v, sigmas = swath.distance / unit, swath.velocities[:, component], swath.sigmas[:, component]
    if not sigmas.any():
        sigmas = np.full(len(x), profile.fit.estimate("scatter")[0])
    shown = np.flatnonzero(used)[plots.thinned(len(x))]
    style = {"color": plots.BLUE, "markersize": 3.5, "elinewidth": 0.8, "label": "stations"}
    axes.errorbar(x[shown], v[shown], sigmas[shown], fmt="o", **style)
    if not used.all():
        # At the edge, where a wild value would flatten all the others.
        limits = axes.set_ylim(axes.get_ylim())
        held = np.clip(v[~used], *limits)
        axes.plot(x[~used], held, "x", color="black", clip_on=False, label="left out")
