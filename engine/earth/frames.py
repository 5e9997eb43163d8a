"""Frames: the planes, in metres, in which covariances and trends are evaluated."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar, Union

import numpy as np

from ..numerics.caching import cached
from . import ellipsoid

_ECCENTRICITY = ellipsoid.ECCENTRICITY_SQUARED**0.5
# Degrees from the centre. Farther out a frame stretches lengths by over 7 %.
WIDEST_FRAME = 30.0
_MOST_REMOTE, _HORIZON = 30, 120.0


@dataclass(frozen=True)
class Distortion:
    """How a conformal frame differs from the ground at some points."""

    east_angle: np.ndarray  # radians counter-clockwise from the frame's x axis to true east
    scale: np.ndarray  # frame metres per ground metre
    scale_gradient: np.ndarray  # (points, 2), per frame metre


@dataclass(frozen=True)
class PlaneFrame:
    """Coordinates that are metres on a plane already."""

    geographic: ClassVar[bool] = False

    def project(self, coordinates: np.ndarray) -> np.ndarray:
        return coordinates

    def unproject(self, xy: np.ndarray) -> np.ndarray:
        return xy

    def distortion(self, coordinates: np.ndarray) -> Distortion:
        count = len(coordinates)
        return Distortion(np.zeros(count), np.ones(count), np.zeros((count, 2)))

    def positions(self, coordinates: np.ndarray) -> np.ndarray:
        """Cartesian metres in which nearness can be judged over any distance."""
        return coordinates

    def coordinates_of(self, positions: np.ndarray) -> np.ndarray:
        """The inverse of `positions`."""
        return positions

    def recentred(self, coordinates: np.ndarray) -> PlaneFrame:
        return self

    def is_too_small_for(self, coordinates: np.ndarray) -> bool:
        return False


@dataclass(frozen=True)
class LocalFrame:
    """The oblique stereographic projection of the ellipsoid, true to scale at its centre.

    It is conformal, so a velocity only turns on its way in, and it has no seam at the
    antimeridian or a pole.
    """

    longitude: float
    latitude: float
    geographic: ClassVar[bool] = True

    @classmethod
    def around(cls, coordinates: np.ndarray) -> LocalFrame:
        directions = ellipsoid.up_vectors(coordinates)
        mean = directions.mean(axis=0)
        centre = mean if np.linalg.norm(mean) > 1e-6 else directions[0]
        return cls(*map(float, ellipsoid.coordinates_of(centre)))

    def project(self, coordinates: np.ndarray) -> np.ndarray:
        axes, radius = self._axes_and_radius
        local = _on_conformal_sphere(coordinates)[0] @ axes
        return 2 * radius * local[:, :2] / _nearness(local)[:, None]

    def unproject(self, xy: np.ndarray) -> np.ndarray:
        axes, radius = self._axes_and_radius
        reduced = xy / (2 * radius)
        local = np.column_stack([2 * reduced, 1 - (reduced**2).sum(axis=1)])
        coordinates = ellipsoid.coordinates_of(local @ axes.T)
        conformal = np.arcsinh(np.tan(np.radians(coordinates[:, 1])))
        isometric = conformal
        for _ in range(7):  # each pass gains more than two digits
            isometric = conformal + _ECCENTRICITY * np.arctanh(_ECCENTRICITY * np.tanh(isometric))
        coordinates[:, 1] = np.degrees(np.arctan(np.sinh(isometric)))
        return coordinates

    def distortion(self, coordinates: np.ndarray) -> Distortion:
        axes, radius = self._axes_and_radius
        directions, sphere_scale, northward_growth = _on_conformal_sphere(coordinates)
        longitude = np.radians(coordinates[:, :1])
        local, east = directions @ axes, np.cos(longitude) * axes[1] - np.sin(longitude) * axes[0]
        nearness = _nearness(local)
        heading = east[:, :2] - local[:, :2] * (east[:, 2] / nearness)[:, None]
        angle = np.arctan2(heading[:, 1], heading[:, 0])
        north = np.column_stack([-np.sin(angle), np.cos(angle)])
        gradient = local[:, :2] * (sphere_scale / nearness)[:, None]
        gradient += north * northward_growth[:, None]
        return Distortion(angle, 2 * radius * sphere_scale / nearness, gradient)

    def positions(self, coordinates: np.ndarray) -> np.ndarray:
        return ellipsoid.up_vectors(coordinates) * ellipsoid.MEAN_RADIUS

    def coordinates_of(self, positions: np.ndarray) -> np.ndarray:
        """The inverse of `positions`."""
        return ellipsoid.coordinates_of(positions)

    def recentred(self, coordinates: np.ndarray) -> LocalFrame:
        return LocalFrame.around(coordinates)

    def degrees_from_centre(self, coordinates: np.ndarray) -> np.ndarray:
        centre = ellipsoid.up_vectors(np.array([self.longitude, self.latitude]))
        return np.degrees(np.arccos(np.clip(ellipsoid.up_vectors(coordinates) @ centre, -1, 1)))

    def is_too_small_for(self, coordinates: np.ndarray) -> bool:
        """A few remote points do not count: the frame only stretches the lengths round them."""
        degrees = self.degrees_from_centre(coordinates)
        if degrees.max() <= WIDEST_FRAME:
            return False
        remote = int((degrees > WIDEST_FRAME / 2).sum())
        return bool(remote > min(len(degrees) / 8, _MOST_REMOTE) or degrees.max() > _HORIZON)

    @cached
    def _axes_and_radius(self) -> tuple[np.ndarray, float]:
        centre = np.array([[self.longitude, self.latitude]])
        (up,), (sphere_scale,), _ = _on_conformal_sphere(centre)
        longitude = np.radians(self.longitude)
        east = np.array([-np.sin(longitude), np.cos(longitude), 0.0])
        north = np.array([-up[2] * east[1], up[2] * east[0], up[0] * east[1] - up[1] * east[0]])
        return np.column_stack([east, north, up]), 1 / sphere_scale


Frame = Union[PlaneFrame, LocalFrame]


def _nearness(local: np.ndarray) -> np.ndarray:
    """1 + cos(distance from the centre), kept above 0 at the antipode."""
    return np.maximum(1 + local[:, 2], 1e-9)


def _on_conformal_sphere(coordinates: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Unit vectors; their radians per ground metre; that scale's relative growth northwards."""
    longitude, latitude = np.radians(coordinates).T
    sine, cosine = np.sin(latitude), np.cos(latitude)
    shift = _ECCENTRICITY * np.arctanh(_ECCENTRICITY * sine)
    sinh, cosh = np.sinh(shift), np.cosh(shift)
    divisor = cosh - sine * sinh
    parallel = cosine / divisor
    directions = np.column_stack(
        [parallel * np.cos(longitude), parallel * np.sin(longitude), (sine * cosh - sinh) / divisor]
    )
    radius = ellipsoid.prime_vertical_radius(coordinates[:, 1])
    return directions, 1 / (divisor * radius), sinh * parallel / radius


def rotation_matrices(angle: np.ndarray) -> np.ndarray:
    """Counter-clockwise rotations by `angle` radians, shaped (..., 2, 2)."""
    matrices = np.empty((*np.shape(angle), 2, 2))
    matrices[..., 0, 0] = matrices[..., 1, 1] = np.cos(angle)
    matrices[..., 1, 0] = np.sin(angle)
    matrices[..., 0, 1] = -matrices[..., 1, 0]
    return matrices


def ground_from_frame(
    distortion: Distortion, components: int, gradient: bool, turn: float = 0.0
) -> np.ndarray:
    """Matrices that take [value, ∂/∂x, ∂/∂y] of each component to true east and north.

    A vector's components lie along axes `turn` radians counter-clockwise of the frame's. Its
    gradient is the covariant one, so it holds the curvature terms of the strain rate.
    """
    count = len(distortion.scale)
    to_ground = rotation_matrices(-distortion.east_angle)
    per_component = np.zeros((count, 3, 3) if gradient else (count, 1, 1))
    per_component[:, 0, 0] = 1
    if gradient:
        per_component[:, 1:, 1:] = to_ground * distortion.scale[:, None, None]
    if components == 1:
        return per_component
    turned = rotation_matrices(turn - distortion.east_angle) if turn else to_ground
    result = np.empty((count, 2, per_component.shape[1], 2, per_component.shape[1]))
    for row, column in np.ndindex(2, 2):
        np.multiply(
            turned[:, row, column, None, None], per_component, out=result[:, row, :, column]
        )
    if gradient:
        along_x, along_y = distortion.scale_gradient.T
        twist = to_ground[:, :, 0] * along_y[:, None] - to_ground[:, :, 1] * along_x[:, None]
        quarter_turned = turned[:, :, ::-1] * (1, -1)
        result[:, :, 1:, :, 0] += quarter_turned[:, :, None] * twist[:, None, :, None]
    size = 2 * per_component.shape[1]
    return result.reshape(count, size, size)
