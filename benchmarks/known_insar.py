"""A known field seen by a few stations and by tilted, noisy InSAR frames.

A strike-slip fault, locked to 15 km, crosses a square of 200 km. A bowl sinks on one side of it.
`OTHER_FIELDS` put other faults beside the same bowl.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np

SIDE = 200e3
SLIP, DEPTH, STRIKE = 20.0, 15e3, np.radians(10)  # mm/yr, m, counter-clockwise from east
BOWL_CENTRE, BOWL_WIDTH, BOWL_RATE = np.array([60e3, 45e3]), 15e3, -20.0
# Headings and incidences in degrees, as of Sentinel-1.
HEADINGS, INCIDENCES = {"ascending": -12.0, "descending": -168.0}, (31.0, 45.0)
# A frame's correlated noise with its range, and each point's own.
NOISE, WHITE = (1.5, 80e3), 0.7
STATION_SIGMA, VERTICAL_SIGMA = 0.5, 1.5


Motion = Callable[[np.ndarray], np.ndarray]


def fault() -> np.ndarray:
    return SIDE / 2 + np.outer([-SIDE, SIDE], [np.cos(STRIKE), np.sin(STRIKE)])


def motion(xy: np.ndarray) -> np.ndarray:
    """East, north and up, in mm/yr."""
    return straight(xy, (100, 100), np.degrees(STRIKE), SLIP) + bowl(xy)


def bowl(xy: np.ndarray) -> np.ndarray:
    up = BOWL_RATE * np.exp(-((xy - BOWL_CENTRE) ** 2).sum(axis=1) / (2 * BOWL_WIDTH**2))
    return np.outer(up, (0, 0, 1))


def straight(
    xy: np.ndarray,
    through: tuple[float, float],
    strike: float,
    slip: float,
    shortening: float = 0.0,
    depth: float = DEPTH,
) -> np.ndarray:
    """A fault through a point in km, at degrees from east. Shortening also lifts one side."""
    along = np.array([np.cos(np.radians(strike)), np.sin(np.radians(strike))])
    normal = np.array([-along[1], along[0]])
    across = (xy - 1e3 * np.array(through)) @ normal / depth
    flat = np.outer(np.arctan(across) / np.pi, slip * along - shortening * normal)
    return np.column_stack([flat, shortening / 2 * across / (1 + across**2) ** 1.5])


def curved(xy: np.ndarray) -> np.ndarray:
    """A block turns inside a fault of radius 170 km, which is locked to 12 km."""
    x, y = (xy - (120e3, -60e3)).T
    turn = SLIP / 170e3 * (np.arctan((np.hypot(x, y) - 170e3) / 12e3) / np.pi - 0.5)
    return np.column_stack([turn * y, -turn * x, 0 * x])


OTHER_FIELDS: dict[str, Motion] = {
    "oblique": lambda xy: straight(xy, (100, 100), 55, SLIP, 0, 10e3) + bowl(xy),
    "thrust": lambda xy: straight(xy, (110, 100), 70, 0, 15) + bowl(xy),
    "converging": lambda xy: (
        straight(xy, (100, 70), -25, 12) + straight(xy, (100, 140), -15, 8, 3, 8e3) + bowl(xy)
    ),
    "crossing": lambda xy: (
        straight(xy, (100, 120), 30, 14) + straight(xy, (120, 100), 125, -10) + bowl(xy)
    ),
    "curved": lambda xy: curved(xy) + bowl(xy),
}


def volcano(xy: np.ndarray) -> np.ndarray:
    """A point source swells at a depth of 30 km."""
    offsets = np.column_stack([xy - (130e3, 125e3), np.full(len(xy), 30e3)])
    return 20 * 30e3**2 * offsets / np.linalg.norm(offsets, axis=1)[:, None] ** 3


# These had no part in the method's development.
FRESH_FIELDS: dict[str, Motion] = {
    "shallow": lambda xy: straight(xy, (100, 110), -35, SLIP, 0, 4e3) + bowl(xy),
    "rift": lambda xy: straight(xy, (120, 100), 100, 4, -10) + bowl(xy),
    "curved meridian": lambda xy: curved(xy[:, ::-1])[:, [1, 0, 2]] + bowl(xy),
    "volcano": lambda xy: volcano(xy) + bowl(xy),
}


def strain(xy: np.ndarray, field: Motion = motion) -> dict[str, np.ndarray]:
    """In nanostrain/yr."""
    by_x, by_y = ((field(xy + step) - field(xy - step)) * 1e6 / 2 for step in np.eye(2))
    return {"exx": by_x[:, 0], "eyy": by_y[:, 1], "exy": (by_x[:, 1] + by_y[:, 0]) / 2}


def lattice(count: int, margin: float = 0.05) -> np.ndarray:
    steps = np.linspace(margin, 1 - margin, count) * SIDE
    return np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)


@dataclass(frozen=True)
class Frame:
    name: str
    xy: np.ndarray
    los: np.ndarray
    looks: np.ndarray
    plane: np.ndarray  # the offset at the frame's centre, and the slopes per metre


@dataclass(frozen=True)
class Scene:
    stations: np.ndarray
    velocities: np.ndarray  # (stations, 3)
    frames: list[Frame]


def scene(
    seed: int,
    stations: int = 15,
    side_points: int = 28,
    jitter: float = 0.3,
    noise: tuple[float, float] = NOISE,
    field: Motion = motion,
) -> Scene:
    """A frame is a lattice of `side_points`² points, each moved by up to `jitter` steps."""
    random = np.random.default_rng(seed)
    places = random.uniform(0, SIDE, (stations, 2))
    errors = random.normal(size=(stations, 3)) * [STATION_SIGMA, STATION_SIGMA, VERTICAL_SIGMA]
    frames = []
    for name, heading in HEADINGS.items():
        xy = lattice(side_points, 0.0)
        xy = xy + random.uniform(-jitter, jitter, xy.shape) * SIDE / side_points
        # The radar looks to the right of its heading, more obliquely the farther it sees.
        right = np.array([np.cos(np.radians(heading)), -np.sin(np.radians(heading))])
        reach = (xy @ right - (xy @ right).min()) / np.ptp(xy @ right)
        incidence = np.radians(np.interp(reach, (0, 1), INCIDENCES))
        looks = np.column_stack([-np.outer(np.sin(incidence), right), np.cos(incidence)])
        gaps = np.linalg.norm(xy[:, None] - xy, axis=2)
        covariance = noise[0] ** 2 * np.exp(-3 * gaps / noise[1]) + WHITE**2 * np.eye(len(xy))
        plane = random.normal(size=3) * [10, 8 / SIDE, 8 / SIDE]
        los = (field(xy) * looks).sum(axis=1) + plane[0] + (xy - xy.mean(axis=0)) @ plane[1:]
        los += np.linalg.cholesky(covariance) @ random.normal(size=len(xy))
        frames.append(Frame(name, xy, los, looks, plane))
    return Scene(places, field(places) + errors, frames)
