"""The report of an Euler pole."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...engine.core.grid import round_size
from ...engine.earth.ellipsoid import middle_longitude, wrap_longitude
from ...engine.geodesy.poles import EulerPole, PoleFit
from ...engine.runtime import phrases
from ..reading.points import Input
from ..run import Run
from . import plots
from .page import Report


def describe_pole(pole: EulerPole, fit: PoleFit | None) -> str:
    errors = [f" ± {error:.2g}" for error in fit.errors()] if fit else [""] * 3
    return (
        f"The {'fitted' if fit else 'given'} pole is at longitude "
        f"{pole.longitude:.3f}{errors[0]}°, "
        f"latitude {pole.latitude:.3f}{errors[1]}°, turning {pole.rate:.4f}{errors[2]} °/Myr."
    )


def pole_report(
    run: Run, data: Input, pole: EulerPole, fit: PoleFit | None, stable: np.ndarray
) -> str:
    survey = data.survey
    left = survey.values - pole.velocities(survey.coordinates)
    east, north = np.sqrt((left[stable] ** 2).mean(axis=0))
    report = Report(run, "Euler pole")
    report.finding(
        describe_pole(pole, fit),
        f"It leaves {data.quantity(east)} east and {data.quantity(north)} north (root mean square) "
        f"at {phrases.counted(int(stable.sum()), 'station')}.",
    )
    if fit and fit.reduced_chi_square > 4:
        report.finding(
            f"That is {fit.reduced_chi_square**0.5:.1f} times their sigmas, so they do not move as "
            "one rigid block, or the sigmas are too small. The pole's errors are widened to match."
        )
    report.heading("Velocities")

    def draw(figure: Any) -> None:
        shown = plots.thinned(len(survey))
        longitude, latitude = survey.coordinates[shown].T
        longitude = wrap_longitude(longitude, middle_longitude(longitude))
        colours = np.where(stable[shown], plots.BLUE, plots.GREY)
        for axes, values, title in zip(
            figure.subplots(1, 2), (survey.values, left), ("Measured", "Without the rotation")
        ):
            key = round_size(max(float(np.quantile(np.linalg.norm(values, axis=1), 0.9)), 0.01))
            arrows = axes.quiver(
                longitude, latitude, *values[shown].T, color=colours, scale=14 * key, width=0.003
            )
            axes.quiverkey(
                arrows, 0.8, 1.04, key, f"{key:g} {data.units}", labelpos="E", color="black"
            )
            axes.margins(0.08)
            axes.set_aspect(1 / max(np.cos(np.radians(latitude.mean())), 0.2), adjustable="datalim")
            plots.label(axes, "longitude", "latitude", title)

    report.figure(draw, "Blue stations are those of the stable area. The two scales differ.", 4)
    report.heading("Rotation vector")
    covariance = fit.covariance if fit else np.full((3, 3), np.nan)
    report.table(
        ["Axis", "Rate (°/Myr)", "Standard error", "Covariance with X", "with Y", "with Z"],
        [
            [axis, f"{rate:.6f}", abs(row[i]) ** 0.5, *row]
            for i, (axis, rate, row) in enumerate(zip("XYZ", pole.vector, covariance))
        ],
    )
    report.aside(
        "Earth-centred axes: X through 0°E, Y through 90°E, Z through the north pole. The pole's "
        "latitude is geocentric, and the opposite pole with the opposite rate is the same rotation."
    )
    return report.html()
