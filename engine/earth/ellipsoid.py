"""Positions and directions on the WGS 84 ellipsoid. Coordinates are degrees, longitude first."""

from __future__ import annotations

import numpy as np

SEMI_MAJOR_AXIS = 6378137.0
ECCENTRICITY_SQUARED = 6.69437999014e-3
MEAN_RADIUS = 6371008.8


def prime_vertical_radius(latitude: np.ndarray) -> np.ndarray:
    return SEMI_MAJOR_AXIS / np.sqrt(1 - ECCENTRICITY_SQUARED * np.sin(np.radians(latitude)) ** 2)


def meridian_radius(latitude: np.ndarray) -> np.ndarray:
    return prime_vertical_radius(latitude) ** 3 * (1 - ECCENTRICITY_SQUARED) / SEMI_MAJOR_AXIS**2


def up_vectors(coordinates: np.ndarray) -> np.ndarray:
    longitude, latitude = np.radians(coordinates).T
    cosine = np.cos(latitude)
    return np.stack([cosine * np.cos(longitude), cosine * np.sin(longitude), np.sin(latitude)], -1)


def east_north_up(coordinates: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    angles = np.radians(coordinates)
    sines, cosines = np.sin(angles), np.cos(angles)
    east, north, up = np.zeros((3, *angles.shape[:-1], 3))
    east[..., 0], east[..., 1] = -sines[..., 0], cosines[..., 0]
    for axis, outward in enumerate((cosines[..., 0], sines[..., 0])):
        north[..., axis], up[..., axis] = -sines[..., 1] * outward, cosines[..., 1] * outward
    north[..., 2], up[..., 2] = cosines[..., 1], sines[..., 1]
    return east, north, up


def coordinates_of(directions: np.ndarray) -> np.ndarray:
    """Where the ellipsoid's normal points along each of `directions`."""
    x, y, z = directions.T
    return np.degrees(np.stack([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))], -1))


def geocentric(coordinates: np.ndarray) -> np.ndarray:
    positions = up_vectors(coordinates) * prime_vertical_radius(coordinates[:, 1])[:, None]
    positions[:, 2] *= 1 - ECCENTRICITY_SQUARED
    return positions


def wrap_longitude(longitude: np.ndarray, centre: float = 0.0) -> np.ndarray:
    """The equivalent longitudes within 180° of `centre`; those already there keep their bits."""
    return longitude - 360 * np.round((longitude - centre) / 360)


def middle_longitude(longitude: np.ndarray) -> float:
    """The middle of the shortest arc that holds every longitude."""
    ordered = np.sort(longitude % 360)
    gaps = np.diff(ordered, append=ordered[0] + 360)
    widest = int(np.argmax(gaps))
    return float(wrap_longitude(ordered[widest] + gaps[widest] / 2 + 180))


def ground_distance(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Metres between points; within 0.1 % of the geodesic up to a quarter of the globe."""
    chord = np.linalg.norm(geocentric(first) - geocentric(second), axis=-1)
    return arc_of_chord(chord)


def arc_of_chord(chord: np.ndarray) -> np.ndarray:
    return 2 * MEAN_RADIUS * np.arcsin(np.minimum(chord / (2 * MEAN_RADIUS), 1.0))
