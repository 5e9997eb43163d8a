"""The figure that shows how a model follows the ground."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ...engine.core.survey import Survey
from ...engine.covariance.model import Model
from ...engine.covariance.summary import local_ellipses
from ...engine.earth import ellipsoid
from ...engine.earth.frames import PlaneFrame
from . import plots
from .maps import add_colour_bar
from .page import Report

_ACROSS = 22


def add_local_ellipses(report: Report, survey: Survey, model: Model) -> None:
    xy, stretch = survey.coordinates.copy(), 1.0
    if survey.frame.geographic:
        xy[:, 0] = ellipsoid.wrap_longitude(xy[:, 0], ellipsoid.middle_longitude(xy[:, 0]))
        stretch = 1 / max(math.cos(math.radians(float(np.median(xy[:, 1])))), 0.3)
    low, high = np.quantile(xy, [0.005, 0.995], axis=0)
    step = float(((high - low) * (1, stretch)).max()) / _ACROSS or 1.0
    cell = np.array([step, step / stretch])
    shown = xy[((xy >= low - cell) & (xy <= high + cell)).all(axis=1)]
    places = low + cell * np.unique(np.round((shown - low) / cell), axis=0)
    if survey.frame.geographic:
        places[:, 1] = places[:, 1].clip(-89, 89)
    # Each patch of a wide survey has a frame of its own, with north up.
    ellipses = local_ellipses(model, PlaneFrame() if survey.is_wide else survey.frame, places)
    roughness = ellipses.roughness / np.median(ellipses.roughness)
    turn = np.exp(1j * np.radians(90 - ellipses.azimuth))[:, None]
    angles = np.linspace(0, 2 * np.pi, 24)
    rims = 0.5 * turn * (np.cos(angles) + 1j * np.sin(angles) / ellipses.elongation[:, None])
    rings = places[:, None] + np.stack([rims.real, rims.imag], axis=-1) * cell

    def draw(figure: Any) -> None:
        from matplotlib.collections import PolyCollection

        axes = figure.add_axes((0.12, 0.07, 0.75, 0.86))
        shapes = PolyCollection(
            rings, array=roughness, cmap="viridis", clim=(0, max(roughness.max(), 2))
        )
        axes.add_collection(shapes)
        axes.plot(*shown[plots.thinned(len(shown))].T, ".", color="#8994a1", markersize=1.5)
        axes.set_aspect(stretch)
        axes.locator_params(nbins=5)
        axes.ticklabel_format(style="plain", useOffset=False)
        plots.label(axes, title="Roughness, relative to the median")
        add_colour_bar(figure, axes, shapes, figure.add_axes((0.89, 0.2, 0.02, 0.6)))

    report.figure(
        draw,
        "The model's local ellipses of anisotropy. Each is longest in the direction in which the "
        "field changes least. Its colour shows how quickly the field is expected to vary there.",
        5,
        7,
        is_placed=True,
    )
