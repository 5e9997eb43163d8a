"""Made-up velocity fields whose strain is known exactly, on made-up networks.

Each motion takes kilometres east and north of the centre, and gives mm/yr. It must be analytic,
with no `abs` or comparison, because its derivative is taken by a complex step.
"""

from __future__ import annotations

import zlib
from dataclasses import dataclass
from typing import Callable

import numpy as np
from scipy import spatial

AXIS_KM, ECCENTRICITY_SQUARED = 6378.137, 0.00669437999014
KM_PER_DEGREE = 111.2
NODES_ACROSS = 56


def _turned(x: np.ndarray, y: np.ndarray, strike: float) -> tuple[np.ndarray, np.ndarray]:
    """Along an azimuth and to its right. It is its own inverse."""
    sine, cosine = np.sin(np.radians(strike)), np.cos(np.radians(strike))
    return x * sine + y * cosine, x * cosine - y * sine


def _step(distance: np.ndarray) -> np.ndarray:
    return (1 + np.tanh(distance)) / 2


def _belt(x, y, strike, offset, width, slip, opening):
    """Left-lateral slip and opening, spread over a belt with rigid ground on both sides."""
    share = _step((_turned(x, y, strike)[1] - offset) / width)
    return np.array(_turned(slip * share, opening * share, strike))


def _mogi(x, y, depth, peak):
    """A point source of pressure; `peak` is the fastest outward motion."""
    return peak * 1.5 * 3**0.5 * depth**2 * np.array([x, y]) / (x * x + y * y + depth**2) ** 1.5


def _spin(x, y, radius, width, rim_speed):
    """A disc that turns rigidly, with shear round its rim."""
    inside = _step((radius**2 - x * x - y * y) / (2 * radius * width))
    return rim_speed / radius * inside * np.array([-y, x])


def curved_fault(x, y):
    """A locked strike-slip fault along a small circle, whose strike turns by about 80°."""
    x, y = x + 330, y + 260
    radius = np.sqrt(x * x + y * y)
    return 26 / 420 * (np.arctan((radius - 420) / 14) / np.pi - 0.5) * np.array([-y, x])


def thrust(x, y):
    """An edge dislocation that dips 20° and creeps below 18 km, under a bowed range front."""
    along, across = _turned(x, y, 115)
    dip, reduced = np.radians(20), (across + 70 + along**2 / 1500) / 18
    profile = np.cos(dip) * np.arctan(reduced)
    profile = profile + (np.sin(dip) - reduced * np.cos(dip)) / (1 + reduced**2)
    return np.array(_turned(0 * x, -18 / np.pi * profile, 115))


def smooth(x, y):
    """Stationary and isotropic: there is nothing here for a local model to find."""
    random = np.random.default_rng(1)
    waves = random.normal(0, 1 / 90, (2, 300, 2))
    phases = random.uniform(0, 2 * np.pi, (2, 300, 1))
    return 3 * np.sqrt(2 / 300) * np.cos(waves @ np.array([x, y]) + phases).sum(axis=1)


def rigid(x, y):
    """All the strain that is mapped here is false."""
    return np.array([0 * x + 21, 0 * y - 9])


def many_zones(x, y):
    return (
        _belt(x, y + 60 * np.sin(x / 260), 100, 330, 25, 18, -3)
        + _belt(x, y, 10, -380, 70, 0, 7)
        + _belt(x, y, 150, -420, 45, -6, -10)
        + _mogi(x - 60, y - 250, 30, 6)
    )


def rift(x, y):
    """Two spreading segments 160 km apart, and the transform between them."""
    along, across = _turned(x, y, 25)
    north = _step(along / 12)
    share = north * _step((across - 80) / 22) + (1 - north) * _step((across + 80) / 22)
    return np.array(_turned(0 * x, 16 * share, 25))


def volcano(x, y):
    """One source inflates, and a shallower one deflates."""
    return _mogi(x + 8, y - 5, 9, 14) + _mogi(x - 28, y + 22, 6, -4)


def crossing_belts(x, y):
    return _belt(x, y, 60, 20, 55, 9, -2) + _belt(x, y, 160, -30, 70, 0, -8)


def turning_block(x, y):
    return _spin(x - 30, y + 10, 150, 25, 7) + _belt(x, y, 80, -230, 40, 0, -4)


def splaying_faults(x, y):
    """One shear zone that forks into three, of unequal widths."""
    along, across = _turned(x, y, 140)
    apart = _step(along / 110)
    branches = ((-90, 9, 14), (10, 16, 9), (130, 30, 6))
    slip = sum(rate * _step((across - shift * apart) / width) for shift, width, rate in branches)
    return np.array(_turned(-slip, 0 * x, 140))


def _directions(lon: np.ndarray, lat: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """East, north and up, each (3, points), from radians."""
    east = np.array([-np.sin(lon), np.cos(lon), 0 * lon])
    north = np.array([-np.sin(lat) * np.cos(lon), -np.sin(lat) * np.sin(lon), np.cos(lat)])
    return east, north, np.cross(east, north, axis=0)


@dataclass(frozen=True)
class KnownField:
    motion: Callable[[np.ndarray, np.ndarray], np.ndarray]
    centre: tuple[float, float]  # longitude and latitude
    half_width: float  # km
    stations: int
    sigma: float  # the median, in mm/yr
    # Kept out of a model's design, so that it can judge it. Once it has guided one, make another.
    unseen: bool = False

    @property
    def name(self) -> str:
        return self.motion.__name__.replace("_", "-")

    def velocity(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """East and north, from degrees. A constant motion becomes a rigid turn of the globe."""
        x, y = (np.array([lon, lat]).T - self.centre).T * self._km_per_degree[:, None]
        u, v = self.motion(x, y)
        east, north, _ = _directions(*np.radians(self.centre)[:, None])
        here = _directions(lon * np.pi / 180, lat * np.pi / 180)
        moved = np.cross(u * north - v * east, here[2], axis=0)
        return np.array([(moved * direction).sum(axis=0) for direction in here[:2]])

    def strain(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """exx, eyy and tensor exy on the WGS84 ellipsoid, in nanostrain/yr."""
        angle, step = np.radians(lat), 1e-20
        squeeze = 1 - ECCENTRICITY_SQUARED * np.sin(angle) ** 2
        normal = AXIS_KM / np.sqrt(squeeze)
        meridian = normal * (1 - ECCENTRICITY_SQUARED) / squeeze
        by_x = self.velocity(lon + 1j * step, lat).imag / np.radians(step * normal * np.cos(angle))
        by_y = self.velocity(lon, lat + 1j * step).imag / np.radians(step * meridian)
        bend = self.velocity(lon, lat) * np.tan(angle) / normal
        return 1e3 * np.array([by_x[0] - bend[1], by_y[1], (by_y[0] + by_x[1] + bend[0]) / 2])

    def write(self, stations_file: str, truth_file: str) -> None:
        """In the form of the public fields."""
        random = np.random.default_rng(zlib.crc32(self.name.encode()))
        network = self._network(random)
        sites, nodes = self._degrees(network), self._degrees(self._nodes_inside(network))
        sigmas = self.sigma * np.exp(random.normal(0, 0.4, self.stations)) * np.c_[[1.05, 0.95]]
        observed = self.velocity(*sites) + random.normal(0, sigmas)
        truth = [nodes, self.velocity(*nodes), self.strain(*nodes)]
        for file, header, columns in (
            (stations_file, "lon,lat,ve,vn,se,sn", [sites, observed, sigmas]),
            (truth_file, "lon,lat,ve,vn,exx,eyy,exy", truth),
        ):
            np.savetxt(file, np.vstack(columns).T, "%.5f", ",", header=header, comments="")

    @property
    def _km_per_degree(self) -> np.ndarray:
        return KM_PER_DEGREE * np.array([np.cos(np.radians(self.centre[1])), 1])

    def _degrees(self, xy: np.ndarray) -> np.ndarray:
        return (self.centre + xy * self.half_width / self._km_per_degree).round(5).T

    def _network(self, random: np.random.Generator) -> np.ndarray:
        """Within ±1. Half are scattered, and half are in clusters that favour straining ground."""
        places = random.uniform(-0.85, 0.85, (500, 2))
        interest = np.linalg.norm(self.strain(*self._degrees(places)), axis=0)
        interest += interest.mean()
        towns = random.choice(places, 3 + self.stations // 40, False, interest / interest.sum())
        widths = random.uniform(0.04, 0.16, (len(towns), 1))
        town = random.integers(len(towns), size=self.stations // 2)
        clustered = random.normal(towns[town], widths[town])
        scattered = random.uniform(-1, 1, (self.stations - len(town), 2))
        return np.vstack([2 * clustered.clip(-1, 1) - clustered, scattered])

    @staticmethod
    def _nodes_inside(network: np.ndarray) -> np.ndarray:
        side = np.linspace(-1, 1, NODES_ACROSS)
        nodes = np.stack(np.meshgrid(side, side), axis=-1).reshape(-1, 2)
        return nodes[spatial.Delaunay(network).find_simplex(nodes) >= 0]


FIELDS = {
    field.name: field
    for field in (
        KnownField(curved_fault, (32, 39), 300, 280, 0.5),
        KnownField(thrust, (84, 28), 280, 200, 0.7),
        KnownField(smooth, (-60, -20), 350, 220, 0.5),
        KnownField(rigid, (15, 55), 400, 150, 0.4),
        KnownField(many_zones, (100, 35), 800, 3000, 0.6),
        KnownField(rift, (-19, 64), 220, 240, 0.6, unseen=True),
        KnownField(volcano, (-70, -36), 60, 110, 0.8, unseen=True),
        KnownField(crossing_belts, (66, 33), 300, 45, 0.7, unseen=True),
        KnownField(turning_block, (140, -5), 330, 320, 0.4, unseen=True),
        KnownField(splaying_faults, (172, -42), 260, 700, 0.5, unseen=True),
    )
}
