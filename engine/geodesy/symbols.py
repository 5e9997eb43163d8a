"""Arrows, error ellipses and strain crosses as shapes on the ground.

They point the true way in any map projection, which a rotated map symbol does not.
"""

from __future__ import annotations

import math

import numpy as np

from ..earth import ellipsoid

# The radius, in standard deviations, that holds 95 % of a two-dimensional normal.
RADIUS_95 = math.sqrt(-2 * math.log(0.05))
_ELLIPSE_VERTICES = 48


def displaced(origins: np.ndarray, offsets: np.ndarray, geographic: bool) -> np.ndarray:
    """The places `offsets` (origins, vertices, 2) metres east and north of each origin."""
    if not geographic:
        return origins[:, None] + offsets
    east, north, up = (axis[:, None] for axis in ellipsoid.east_north_up(origins))
    latitude = origins[:, 1, None, None]
    step = offsets[..., :1] * east / ellipsoid.prime_vertical_radius(latitude)
    step += offsets[..., 1:] * north / ellipsoid.meridian_radius(latitude)
    angle = np.linalg.norm(step, axis=-1, keepdims=True)
    directions = up * np.cos(angle) + step * np.sinc(angle / np.pi)
    return ellipsoid.coordinates_of(directions.reshape(-1, 3)).reshape(offsets.shape)


def arrow_offsets(velocities: np.ndarray) -> np.ndarray:
    return velocities[:, None] * np.array([0.0, 1.0])[:, None]


def error_ellipses(covariances: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The semi-major and semi-minor axes at 95 %, and the major axis's azimuth."""
    variances, axes = np.linalg.eigh(covariances)
    minor, major = RADIUS_95 * np.sqrt(np.maximum(variances, 0)).T
    return major, minor, np.degrees(np.arctan2(axes[:, 0, 1], axes[:, 1, 1])) % 180


def ellipse_offsets(major: np.ndarray, minor: np.ndarray, azimuth: np.ndarray) -> np.ndarray:
    angles = np.linspace(0, 2 * np.pi, _ELLIPSE_VERTICES, endpoint=False)[:, None]
    return _along(azimuth, major)[:, None] * np.cos(angles) + _along(azimuth + 90, minor)[
        :, None
    ] * np.sin(angles)


def bar_offsets(lengths: np.ndarray, azimuth: np.ndarray) -> np.ndarray:
    return _along(azimuth, lengths)[:, None] * np.array([-0.5, 0.5])[:, None]


def _along(azimuth: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    return lengths[:, None] * np.column_stack(
        [np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))]
    )
