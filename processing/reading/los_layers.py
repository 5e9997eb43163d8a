"""The InSAR frames of a joint solution, from layers as importinsar writes them."""

from __future__ import annotations

import os

import numpy as np
from qgis.core import QgsProcessingFeatureSource, QgsVectorLayer

from ...engine.core.insar import InsarFrame
from ...engine.methods.insar import MOST_FRAMES
from ...engine.runtime.errors import KrigStrainError
from ..run import Run
from .cleaning import usable_sigmas, warn_of_placeholders
from .ground import Ground
from .points import Input, Points

_LOOKS = ("look_e", "look_n", "look_u")
_MOST_POINTS = 200_000


def read_frames(run: Run, data: Input) -> tuple[InsarFrame, ...]:
    given = run.raw("LOS")
    if given is None:
        return ()
    if data.units != "mm/yr":
        raise KrigStrainError(
            "The frames of LOS are velocities, but UNITS says that the stations are "
            "displacements. Set UNITS to a rate, or clear LOS."
        )
    layers = run.algorithm.parameterAsLayerList(run.parameters, "LOS", run.context)
    is_whole = len(layers) >= (len(given) if isinstance(given, list) else 1)
    if not is_whole or not all(isinstance(layer, QgsVectorLayer) for layer in layers):
        raise KrigStrainError(
            "A layer of LOS cannot be opened as points. Check each path; for a raster, run "
            "krigstrain:importinsar first."
        )
    if len(layers) > MOST_FRAMES:  # before any is read
        raise KrigStrainError(
            f"LOS holds {len(layers)} frames, past the limit of {MOST_FRAMES}. Give fewer."
        )
    frames = [_frame(run, data.ground, *pair) for pair in zip(layers, _names(layers))]
    for index, frame in enumerate(frames):
        for other in frames[:index]:
            if np.array_equal(frame.los, other.los):
                raise KrigStrainError(
                    f"The frames '{other.name}' and '{frame.name}' of LOS hold the same values, "
                    "whose noise would then pass for motion. Give each frame once."
                )
    return tuple(frames)


def _names(layers: list[QgsVectorLayer]) -> list[str]:
    """Layers of one name go by their files, or else by their places in the list."""
    paths = [layer.source().partition("|")[0] for layer in layers]
    names = [layer.name() for layer in layers]
    files = [os.path.splitext(os.path.basename(p))[0] if os.path.isfile(p) else "" for p in paths]
    for own in (names, files):
        if all(own) and len(set(own)) == len(own):
            return own
    return [f"{name or 'frame'} {number}" for number, name in enumerate(names, 1)]


def _frame(run: Run, ground: Ground, layer: QgsVectorLayer, name: str) -> InsarFrame:
    label, needed = f"LOS '{name}'", ["los", *_LOOKS]
    missing = [field for field in needed if layer.fields().lookupField(field) < 0]
    if missing:
        raise KrigStrainError(
            f"{label} lacks the field(s) {', '.join(missing)}. Make the layer with "
            "krigstrain:importinsar."
        )
    if layer.featureCount() > _MOST_POINTS:
        raise KrigStrainError(
            f"{label} has {layer.featureCount():,} points, past the limit of {_MOST_POINTS:,}. "
            "Reduce them with krigstrain:importinsar."
        )
    has_sigmas = layer.fields().lookupField("los_sd") >= 0
    source = QgsProcessingFeatureSource(layer, run.context)
    points = Points.of_source(run, label, source, needed + ["los_sd"] * has_sigmas)
    points = points.having(run, needed).without_repeats(run)
    warn_of_placeholders(run, f"los of {name}", points.columns["los"])
    Ground.of(run, points, for_velocities=True)  # refuses a CRS that cannot be true
    return InsarFrame.of(
        ground.coordinates(points.xy, points.crs),
        points.columns["los"],
        np.column_stack([points.columns[field] for field in _LOOKS]),
        geographic=ground.geographic,
        sigmas=usable_sigmas(run, points, "los_sd") if has_sigmas else None,
        name=name,
    )
