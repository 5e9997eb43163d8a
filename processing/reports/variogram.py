"""The report of a variogram analysis."""

from __future__ import annotations

import math
from functools import partial
from typing import Any

import numpy as np

from ...engine.core.survey import Survey
from ...engine.covariance import description
from ...engine.covariance.empirical import Variogram
from ...engine.covariance.model import Covariance, Structure
from ...engine.fitting.selection import Fit
from ...engine.runtime import phrases
from ..reading.points import Input
from ..run import Run
from ..styles import ramps
from . import plots
from .maps import add_colour_bar, colour_scale
from .model import VARIOGRAM_CAPTION, add_parameters, axes_of, draw_bins, draw_variogram
from .page import Report

_MOST_SECTORS_SHOWN = 12


def variogram_report(run: Run, data: Input, survey: Survey, variogram: Variogram, fit: Fit) -> str:
    (covariance,) = fit.model.components
    noise = float(survey.variances.mean())
    report = Report(run, f"Variogram of {data.fields[0]}")
    report.finding(*_findings(covariance))
    report.finding(*description.describe_model(fit.model))
    report.heading("In all directions")

    def draw(figure: Any) -> None:
        left, right = figure.subplots(1, 2)
        draw_variogram(left, variogram, covariance, noise, "Semivariance")
        _draw_covariance(right, variogram, covariance)

    report.figure(
        draw,
        f"{VARIOGRAM_CAPTION} Removing the trend lowers every empirical covariance, most of all "
        "when the range is long, so those dots may lie below the model.",
    )
    report.heading("By direction")
    sectors = min(len(variogram.by_direction.azimuths), _MOST_SECTORS_SHOWN)
    if sectors > 1:
        report.figure(
            partial(_draw_sectors, variogram, covariance, noise * covariance.sigma_factor, sectors),
            "Each sector's semivariances, with the model "
            + ("averaged over it." if covariance.zonal else "along its middle."),
            2.3 * math.ceil(sectors / 4),
        )
    report.figure(
        partial(_draw_map, variogram, covariance),
        "The variogram map shows semivariance by the offset between two points. A dark valley "
        "marks the direction of greatest continuity, which the major axis of the model's ellipse "
        "should follow."
        + " The dashes are the zonal axis, and its range on either side."
        * bool(covariance.zonal),
        4.4,
        5.6,
    )
    report.heading("Model")
    add_parameters(report, fit)
    report.heading("Lags, in all directions")
    bins = variogram.overall
    rows = zip(bins.distance[0], bins.pairs[0], bins.semivariance[0], bins.covariance[0])
    report.table(
        ["Mean distance (m)", "Pairs", "Semivariance", "Covariance"], [r for r in rows if r[1]]
    )
    return report.html()


def _findings(covariance: Covariance) -> list[str]:
    main = covariance.main if covariance.main.sill else covariance.zonal or covariance.main
    if covariance.sill < 0.05 * covariance.nugget or covariance.sill == 0:
        return [
            "The values show no spatial structure: near points are no more alike than far ones."
        ]
    findings = ["The semivariance keeps rising with distance, without levelling off."]
    if covariance.is_bounded:
        share = covariance.nugget / (covariance.nugget + covariance.sill)
        findings = [
            f"Values are alike up to about {phrases.length(main.range)}, and {share:.0%} of their "
            "variance is nugget: noise, or detail finer than the points can show."
        ]
    zonal = covariance.zonal
    if zonal:
        share = covariance.zonal_sill / (covariance.nugget + covariance.sill)
        size = f", which hold {share:.0%} of the variance," * covariance.is_bounded
        findings.append(
            f"Bands along azimuth {zonal.azimuth % 180:.0f}°{size} make values differ more across "
            "that direction than along it, however far apart they are."
        )
        if main.is_isotropic or main.zonal:
            return findings
    if main.is_isotropic:
        return [*findings, "The model is the same in every direction."]
    ratio = main.range / main.minor
    return [
        *findings,
        f"They stay alike {ratio:.1f} times farther along azimuth {main.azimuth:.0f}° "
        "than across it.",
    ]


def _draw_covariance(axes: Any, variogram: Variogram, covariance: Covariance) -> None:
    unit, unit_name = phrases.distance_unit(variogram.lags.reach)
    draw_bins(axes, variogram.overall, 0, variogram.overall.covariance, unit, color=plots.BLUE)
    axes.plot(0, variogram.variance, "s", color=plots.BLUE, markersize=4, clip_on=False)
    axes.axhline(0, color=plots.GREY, linewidth=0.6)
    lengths = np.linspace(0, variogram.lags.reach, 200)
    for azimuth, dashes, _ in axes_of(covariance) if covariance.is_bounded else ():
        values = (
            covariance.sill + covariance.nugget - covariance.semivariance_along(lengths, azimuth)
        )
        axes.plot(lengths / unit, values, dashes, color=plots.ORANGE, linewidth=1.3)
    axes.set_xlim(0, lengths[-1] / unit)
    axes.set_ylim(top=1.6 * variogram.variance or None)
    plots.label(axes, f"distance ({unit_name})", "covariance", "Covariance")


def _draw_sectors(
    variogram: Variogram, covariance: Covariance, noise: float, count: int, figure: Any
) -> None:
    bins, lengths = variogram.by_direction, np.linspace(0, variogram.lags.reach, 200)
    unit, unit_name = phrases.distance_unit(lengths[-1])
    width = 180 / len(bins.azimuths)
    for index in range(count):
        row = index * len(bins.azimuths) // count
        axes = figure.add_subplot(math.ceil(count / 4), min(count, 4), index + 1)
        draw_bins(axes, bins, row, bins.semivariance, unit, color=plots.BLUE)
        axes.plot(
            lengths / unit,
            covariance.semivariance_in_sector(lengths, bins.azimuths[row], width) + noise,
            color=plots.ORANGE,
        )
        axes.set(
            xlim=(0, lengths[-1] / unit),
            ylim=(0, 1.1 * np.nan_to_num(bins.semivariance).max() or None),
        )
        plots.label(
            axes, unit_name, "" if index % 4 else "semivariance", f"azimuth {bins.azimuths[row]:g}°"
        )


def _draw_band(axes: Any, zonal: Structure, unit: float, half: float) -> None:
    sine, cosine = math.sin(math.radians(zonal.azimuth)), math.cos(math.radians(zonal.azimuth))
    along = np.array([-2 * half, 2 * half])
    for across in np.array([-1, 0, 1]) * zonal.range / unit:
        line = along * sine + across * cosine, along * cosine - across * sine
        axes.plot(*line, color="white", linewidth=2.5)
        axes.plot(*line, "--", color=plots.ORANGE, linewidth=1.3)
    axes.set(xlim=(-half, half), ylim=(-half, half))


def _draw_map(variogram: Variogram, covariance: Covariance, figure: Any) -> None:
    axes, cells, main = figure.subplots(), np.asarray(variogram.map), covariance.main
    unit, unit_name = phrases.distance_unit(variogram.lags.reach)
    half = len(cells) * variogram.lags.size / 2 / unit
    scale = colour_scale(ramps.sequential(cells, from_zero=True))
    image = axes.imshow(cells, extent=(-half, half, -half, half), interpolation="nearest", **scale)
    title = "Variogram map"
    if main.sill > 0 and not main.zonal:
        shrink = 2 ** max(0, math.ceil(math.log2(main.range / variogram.lags.reach)))
        angles = np.linspace(0, 2 * np.pi, 181)
        ellipse = (
            np.linalg.solve(main.anisotropy_matrix, [np.cos(angles), np.sin(angles)])
            / shrink
            / unit
        )
        axes.plot(*ellipse, color="white", linewidth=3)
        axes.plot(*ellipse, color=plots.ORANGE, linewidth=1.5)
        title += f", with the ellipse of {f'1/{shrink} of ' if shrink > 1 else ''}the range"
    if covariance.zonal:
        _draw_band(axes, covariance.zonal, unit, half)
    plots.label(axes, f"east ({unit_name})", f"north ({unit_name})", title)
    add_colour_bar(figure, axes, image)
