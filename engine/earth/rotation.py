"""Rigid motion: rotation about an Euler pole on the Earth, or sliding and turning on a plane."""

from __future__ import annotations

import functools

import numpy as np

from . import ellipsoid


def rotation_terms(coordinates: np.ndarray, axes: np.ndarray) -> np.ndarray:
    """[ve, ∂ve/∂e, ∂ve/∂n, vn, ∂vn/∂e, ∂vn/∂n] of ω × r for each column of `axes`.

    Shaped (points, 6, axes). A rigid body does not strain, so the gradient is its spin alone.
    """
    east, north, up = ellipsoid.east_north_up(coordinates)
    # From the Earth's centre, a point lies along its own up and a little along its own north.
    radius = ellipsoid.prime_vertical_radius(coordinates[:, 1:])
    shortfall = ellipsoid.ECCENTRICITY_SQUARED * radius * up[:, 2:]
    upward, northward = radius - shortfall * up[:, 2:], -shortfall * north[:, 2:]
    terms = np.zeros((len(coordinates), 6, axes.shape[1]))
    terms[:, 4] = up @ axes
    terms[:, 0] = upward * (north @ axes) - northward * terms[:, 4]
    terms[:, 3] = -upward * (east @ axes)
    terms[:, 2] = -terms[:, 4]
    return terms


def rigid_terms(
    coordinates: np.ndarray, geographic: bool, centre: np.ndarray, size: float
) -> np.ndarray:
    """As `rotation_terms`, for three motions of about 1: east, north, and round `centre`."""
    if geographic:
        return rotation_terms(coordinates, _axes_about(*centre.tolist(), size))
    x, y = ((coordinates - centre) / size).T
    terms = np.zeros((len(coordinates), 6, 3))
    terms[:, 0, 0] = terms[:, 3, 1] = 1
    terms[:, 0, 2], terms[:, 3, 2] = -y, x
    terms[:, 2, 2], terms[:, 4, 2] = -1 / size, 1 / size
    return terms


@functools.lru_cache(maxsize=64)
def _axes_about(longitude: float, latitude: float, size: float) -> np.ndarray:
    centre = np.array([[longitude, latitude]])
    (east,), (north,), _ = ellipsoid.east_north_up(centre)
    (through_centre,) = ellipsoid.geocentric(centre) / size
    return np.column_stack([north, -east, through_centre]) / ellipsoid.MEAN_RADIUS
