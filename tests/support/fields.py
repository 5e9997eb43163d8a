"""Fields with known answers, written without the engine."""

import numpy as np
from pyproj import Geod

GEOD = Geod(ellps="WGS84")


def scatter(centre, radius, count, seed=0):
    """Longitudes and latitudes spread evenly over a disc."""
    random = np.random.default_rng(seed)
    azimuth, distance = random.uniform(0, 360, count), radius * np.sqrt(random.uniform(size=count))
    lon, lat, _ = GEOD.fwd(np.full(count, centre[0]), np.full(count, centre[1]), azimuth, distance)
    return np.column_stack([lon, lat])


def rigid_rotation(lonlat, pole):
    """ve and vn in mm/yr, and the spin in nrad/yr, for a pole (lon, lat, °/Myr) on WGS 84."""
    lon, lat = np.radians(lonlat).T
    radius = GEOD.a / np.sqrt(1 - GEOD.es * np.sin(lat) ** 2)
    up = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    east = np.column_stack([-np.sin(lon), np.cos(lon), 0 * lon])
    pole_lon, pole_lat, rate = np.radians(pole)
    axis = [
        np.cos(pole_lat) * np.cos(pole_lon),
        np.cos(pole_lat) * np.sin(pole_lon),
        np.sin(pole_lat),
    ]
    omega = rate * 1e-6 * np.array(axis)
    velocity = 1e3 * np.cross(omega, up * radius[:, None] * [1, 1, 1 - GEOD.es])
    return (velocity * east).sum(1), (velocity * np.cross(up, east)).sum(1), 1e9 * up @ omega


def tangent_plane(lonlat, centre):
    """Metres east and north of the centre, and how far true north has turned there (radians)."""
    count = len(lonlat)
    out, back, distance = GEOD.inv(np.full(count, centre[0]), np.full(count, centre[1]), *lonlat.T)
    xy = distance[:, None] * np.column_stack([np.sin(np.radians(out)), np.cos(np.radians(out))])
    return xy, np.radians(back + 180 - out)


def true_components(velocity, turn):
    """Velocities on the tangent plane's axes, as true east and north."""
    u, v = velocity.T
    return u * np.cos(turn) + v * np.sin(turn), v * np.cos(turn) - u * np.sin(turn)


def random_waves(seed, family, length, ratio=1.0, azimuth=0.0, waves=1500):
    """A unit-variance field as a sum of waves: xy -> (value, d/dx, d/dy).

    `length` is our range; the spectra are the textbook ones of each covariance.
    """
    random = np.random.default_rng(seed)
    k = random.normal(size=(waves, 2))
    if family == "gaussian":
        k *= np.sqrt(6)
    else:
        smoothness, scale = {
            "exponential": (0.5, 3),
            "matern32": (1.5, 4.749),
            "matern52": (2.5, 5.9245),
        }[family]
        k *= scale / np.sqrt(random.chisquare(2 * smoothness, (waves, 1)))
    sine, cosine = np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))
    k = (k * [1, ratio] / length) @ np.array([[sine, cosine], [cosine, -sine]])
    phases = random.uniform(0, 2 * np.pi, waves)

    def field(xy):
        angles = xy @ k.T + phases
        return np.sqrt(2 / waves) * np.array([np.cos(angles).sum(1), *(-np.sin(angles) @ k).T])

    return field


def crack(xy, half_length, azimuth=0.0):
    """A stress-free crack centred on the origin: smooth but for an elliptical jump of 2."""
    z = (xy @ [1, 1j]) * np.exp(-1j * np.radians(90 - azimuth)) / half_length
    return (np.sqrt(z - 1) * np.sqrt(z + 1) - z).imag


def gaussian_sample(seed, family, length, xy, targets):
    """An exact unit-variance draw: its values at `xy`, and (d/dx, d/dy) at `targets`."""
    step = 2e-3 * length
    stencil = [targets + step * np.array(way) for way in ((1, 0), (-1, 0), (0, 1), (0, -1))]
    places = np.vstack([xy, *stencil])
    r = np.linalg.norm(places[:, None] - places, axis=2) / length
    covariance = {
        "matern32": lambda s: (1 + 4.749 * s) * np.exp(-4.749 * s),
        "matern52": lambda s: (1 + 5.9245 * s + (5.9245 * s) ** 2 / 3) * np.exp(-5.9245 * s),
        "gaussian": lambda s: np.exp(-3 * s**2),
    }[family](r)
    root = np.linalg.cholesky(covariance + 1e-12 * np.eye(len(places)))
    values = root @ np.random.default_rng([seed, 1]).normal(size=len(places))
    east, west, north, south = values[len(xy) :].reshape(4, -1)
    return values[: len(xy)], np.array([east - west, north - south]) / (2 * step)
