"""A model of many structures in a few numbers: overall, and from place to place."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..earth.frames import Frame
from .model import Covariance, Model, Structure
from .scales import NOISE

_AZIMUTHS = np.arange(0, 180, 7.5)
# A station counts as distrusted where its noise is this many times that of a new one beside it.
_DISTRUSTED = 4.0


def equivalent_structure(covariance: Covariance) -> Structure:
    """One with the same sill, whose ranges are where the whole correlation falls to e⁻³."""
    main = covariance.main
    if not (covariance.is_bounded and covariance.sill):
        return main
    shortest = min(structure.minor for structure in covariance.structures)
    lengths = np.geomspace(shortest / 2, 2 * max(s.range for s in covariance.structures), 200)
    goal = covariance.nugget + covariance.sill * -np.expm1(-3)
    headings = np.column_stack([np.sin(np.radians(_AZIMUTHS)), np.cos(np.radians(_AZIMUTHS))])
    curves = covariance.semivariance((headings[:, None] * lengths[:, None]).reshape(-1, 2))
    ranges = [np.interp(goal, curve, lengths) for curve in curves.reshape(len(headings), -1)]
    long, short = float(max(ranges)), float(min(ranges))
    minor = short if short < 0.99 * long else None
    return Structure(main.family, covariance.sill, long, minor, float(_AZIMUTHS[np.argmax(ranges)]))


@dataclass(frozen=True)
class LocalEllipses:
    """What the model expects of the field's gradient at some places, before any data."""

    roughness: np.ndarray  # about its root-mean-square size, in the values' units per metre
    elongation: np.ndarray  # how many times faster the field changes across the grain than along
    azimuth: np.ndarray  # of the grain, in degrees from true north


def gradient_metrics(model: Model, logs: np.ndarray) -> np.ndarray:
    """The covariance of ∂/∂x and ∂/∂y, summed over the components, where the local fields are
    `logs`: (points, 2, 2). A family without a gradient gets a stand-in of about its size."""
    structures = model.structures
    variances = np.tile([s.sill * (s.shape.curvature or 9.0) for s in structures], (len(logs), 1))
    if model.local:
        variances *= np.exp(logs[:, model.local.structure_fields])
    return np.tensordot(
        variances, [s.anisotropy_matrix.T @ s.anisotropy_matrix for s in structures], 1
    )


def local_ellipses(model: Model, frame: Frame, coordinates: np.ndarray) -> LocalEllipses:
    """`frame` is the one in which the model's azimuths are meant."""
    local = model.local_at(coordinates, frame)
    logs = local.logs if local else np.zeros((len(coordinates), 0))
    squares, axes = np.linalg.eigh(gradient_metrics(model, logs))
    azimuths = np.arctan2(axes[:, 0, 0], axes[:, 1, 0]) + frame.distortion(coordinates).east_angle
    return LocalEllipses(
        np.sqrt(squares.sum(axis=1)),
        np.sqrt(squares[:, 1] / squares[:, 0]),
        np.degrees(azimuths) % 180,
    )


def distrusted_count(model: Model) -> int:
    """Of the points that the fit gave far less weight than their sigmas ask for."""
    if model.local is None:
        return 0
    own = (model.local.field_count + NOISE,)
    layers = [layer for layer in model.local.layers if layer.fields == own]
    return sum(int((layer.logs > np.log(_DISTRUSTED)).sum()) for layer in layers)
