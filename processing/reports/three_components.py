"""The sections of a strain report on the vertical velocities and on the InSAR frames."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ...engine.solvers.insar import FrameSolution
from ..area import MapArea
from ..strain.insar import FrameResults
from ..styles import ramps
from . import plots
from .maps import Overview, Panel, add_colour_bar, add_maps, colour_scale, stretch_of
from .page import Report

_FRAMES_IN_FIGURE = 4


def add_vertical(report: Report, overview: Overview, units: str) -> None:
    report.heading("Vertical velocity")
    panels = [
        Panel("vu", f"Vertical velocity ({units})", ramps.diverging),
        Panel("vu_sd", f"Its error ({units})", ramps.errors),
    ]
    dots = " Dots are the stations that have a vertical velocity." * bool(len(overview.points))
    add_maps(report, overview, panels, f"Uplift is positive.{dots}")


def add_frames(report: Report, results: FrameResults, area: MapArea, units: str) -> None:
    report.heading("InSAR frames")
    report.table(
        (
            "Frame",
            "Points",
            f"Offset ({units})",
            f"Ramp to the east ({units} per 100 km)",
            "Ramp to the north",
            f"Residuals ({units}, RMS)",
            f"Correlated noise ({units})",
            "Its range (km)",
            f"Other noise ({units})",
            "Scale against GNSS",
        ),
        (
            (
                own.frame.name,
                len(own.frame),
                *map(_with_error, own.plane * (1, 1e5, 1e5), own.plane_sd * (1, 1e5, 1e5)),
                *(float(f"{number:.3g}") for number in _noise_numbers(own)),
                _with_error(agreement.scale, agreement.scale_sd),
            )
            for own, agreement in zip(results.solutions, results.agreements)
        ),
    )
    report.aside(
        "The offset and the ramp describe a plane that is fitted to each frame and subtracted "
        "from it. The scale is the ratio of the frame's motion to the motion that the stations "
        "alone predict: near 1 if they agree, and near −1 if a sign is wrong."
    )
    for start in range(0, len(results.solutions), _FRAMES_IN_FIGURE):
        _add_figure(report, results.solutions[start:][:_FRAMES_IN_FIGURE], area, units)
    if results.gain:
        gain = results.gain
        report.table(
            (
                f"RMSE at {gain.stations:,} held-out stations on the frames ({units})",
                "East",
                "North",
            ),
            (("GNSS alone", *gain.rmse_alone), ("With InSAR", *gain.rmse_joint)),
        )


def _with_error(value: float, error: float) -> str:
    return f"{value:.2f}\u00a0±\u00a0{error:.2f}" if math.isfinite(value) else "–"


def _noise_numbers(own: FrameSolution) -> tuple[float, ...]:
    noise, variances = own.noise, own.frame.survey.variances
    white = noise.nugget + noise.sigma_factor * float(np.median(variances))
    return own.rms, noise.sill**0.5, noise.main.range / 1000, white**0.5


def _add_figure(report: Report, solutions: list[FrameSolution], area: MapArea, units: str) -> None:
    def draw(figure: Any) -> None:
        for row, own in zip(figure.subplots(len(solutions), 3, squeeze=False), solutions):
            xy, level = area.to_map(own.frame.survey.coordinates), float(np.median(own.motion))
            seen = own.frame.los - own.ramp - level
            scale = colour_scale(ramps.diverging(seen))
            size = float(np.clip(16_000 / len(xy), 4, 80))
            panels = {
                f"{own.frame.name}, less its ramp": seen,
                "Fitted motion": own.motion - level,
                f"Residuals ({units})": own.residual,
            }
            for axes, (title, values) in zip(row, panels.items()):
                dots = axes.scatter(*xy.T, size, values, linewidths=0, **scale)
                axes.set_aspect(stretch_of(area))
                axes.locator_params(nbins=3)
                axes.ticklabel_format(style="plain", useOffset=False)
                plots.label(axes, title=title)
            add_colour_bar(figure, row[-1], dots)

    caption = (
        "Motion towards the satellite is positive, about the frame's median. The residuals are "
        "what was taken for the frame's noise: they should not follow a fault or a basin."
    )
    report.figure(draw, caption, 2.6 * len(solutions))
