"""The stations beside a line, with their velocities in the axes of the fault that it crosses."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..core.survey import Survey
from ..earth.frames import Frame, LocalFrame, rotation_matrices
from ..runtime import phrases
from ..runtime.checks import require_between, require_positive
from ..runtime.dependencies import optimize
from ..runtime.errors import KrigStrainError
from .dislocation import LEAST_SCATTER_IN_RANGES, NANORADIAN
from .profiles import ProfileFit
from .spikes import spikes_along

_LONGEST = 3e6  # metres, at whose ends the frame stretches lengths by 1.4 %
# Of the line's length: stations that were snapped to its ends stay in, however they are rounded.
_END_TOLERANCE = 1e-4
# Stations that spread less than this across the line, as a share of their span, are in one row.
_LEAST_BREADTH = 0.02


@dataclass(frozen=True)
class Corridor:
    """A straight line on a plane, and a strip round it."""

    frame: Frame
    start: np.ndarray
    axes: np.ndarray  # rows: to the right of the line, and along it
    length: float
    width: float

    @property
    def strike(self) -> float:
        """Of a fault that is square to the line, in degrees from 0 to 180."""
        return math.degrees(math.atan2(*self.axes[0])) % 180

    def measure(self, coordinates: np.ndarray) -> np.ndarray:
        """(2, points): metres to the right of the line, and along it from its start."""
        return self.axes @ (self.frame.project(coordinates) - self.start).T

    def place(self, offset_and_distance: np.ndarray) -> np.ndarray:
        """(points, 2): the coordinates of such pairs."""
        return self.frame.unproject(self.start + offset_and_distance @ self.axes)

    def across(self, distance: float) -> np.ndarray:
        """The coordinates of a line from edge to edge."""
        offsets = np.linspace(-0.5, 0.5, 9) * self.width
        return self.place(np.column_stack([offsets, np.full(len(offsets), distance)]))

    def outline(self) -> np.ndarray:
        return np.vstack([self.across(0), self.across(self.length)[::-1]])


@dataclass(frozen=True)
class Swath:
    """The stations in a strip across a fault. `Swath.of` makes one.

    Args:
        corridor: The line and its strip, with their `length` and `width` in metres.
        inside: Flags, for each station of the survey, those that the other arrays describe.
        distance: Metres along the line from its start.
        offset: Metres to the right of the line.
        velocities: (stations, 2), in mm/yr: parallel to the fault, positive to the right of the
            line; and normal to the fault, positive along the line.
        sigmas: (stations, 2): their standard deviations, or 0 where the survey has none.
    """

    corridor: Corridor
    inside: np.ndarray
    distance: np.ndarray
    offset: np.ndarray
    velocities: np.ndarray
    sigmas: np.ndarray

    @classmethod
    def of(
        cls,
        survey: Survey,
        line: np.ndarray,
        width: float | None = None,
        strike: float | None = None,
    ) -> Swath:
        """Takes the stations between the ends of a line, and within half a width of it.

        Args:
            survey: Velocities.
            line: (vertices, 2), in the survey's coordinates. It runs straight from the first
                vertex to the last.
            width: Metres from edge to edge. None: half the line's length.
            strike: The fault's azimuth in degrees. The line is turned about its middle until it
                is square to that. None: it is square already.
        """
        if not survey.is_velocity:
            raise KrigStrainError("A profile needs velocities, with east and north components.")
        corridor = _corridor(survey.frame, np.asarray(line, dtype=float)[[0, -1]], width, strike)
        offset, distance = corridor.measure(survey.coordinates)
        inside = np.abs(distance / corridor.length - 0.5) <= 0.5 + _END_TOLERANCE
        inside &= np.abs(offset) <= corridor.width / 2
        if isinstance(corridor.frame, LocalFrame):  # the antipode has no place in a frame
            inside &= corridor.frame.degrees_from_centre(survey.coordinates) < 90
        east_angle = corridor.frame.distortion(survey.coordinates[inside]).east_angle
        turns = corridor.axes @ rotation_matrices(east_angle)
        velocities = np.einsum("nij,nj->ni", turns, survey.values[inside])
        sigmas = np.sqrt(np.einsum("nij,njk,nik->ni", turns, survey.noise[inside], turns))
        return cls(corridor, inside, distance[inside], offset[inside], velocities, sigmas)

    def spin(self) -> tuple[float, float]:
        """The frame's rotation in nrad/yr, counter-clockwise, and its error, which may be infinite.

        A rotation makes the normal velocity change along strike, which a long fault does not.
        """
        if len(self.distance) < 8 or not np.ptp(self.distance):
            return 0.0, math.inf
        along = (self.distance - self.distance.mean()) / np.ptp(self.distance)
        others = np.vander(along, 3)
        if not self._is_broad(others):
            return 0.0, math.inf
        return self._normal_term(NANORADIAN * self.offset, others, self.velocities[:, 1])

    def opening(self, fit: ProfileFit) -> tuple[float, float]:
        """The step of the normal velocity in mm/yr, and its error, if it has the fit's shape."""
        normal = self.velocities[:, 1] - NANORADIAN * fit.estimate("spin")[0] * self.offset
        return self._normal_term(fit.shape(self.distance), np.ones((len(normal), 1)), normal)

    def strike(self, fit: ProfileFit) -> tuple[float, float]:
        """The azimuth along which the parallel velocity is constant, and its error, in degrees."""
        if fit.used.sum() < 10 or not self._is_broad(np.vander(self.distance, 2)):
            return self.corridor.strike, math.inf
        x, y = self.distance[fit.used] / 1e3, self.offset[fit.used] / 1e3
        spin, slip, scatter = (fit.estimate(name)[0] for name in ("spin", "slip_rate", "scatter"))
        velocity = (self.velocities[:, 0] + NANORADIAN * spin * self.distance)[fit.used]
        errors = np.hypot(self.sigmas[fit.used, 0], scatter)

        def misfits(numbers: np.ndarray) -> np.ndarray:
            level, rate, position, depth, turn = numbers
            # The depth is kept from 0, where a step would have no slope to give an error.
            angle = np.arctan((x - position + y * np.tan(turn)) / np.hypot(depth, 1.0))
            return (level + rate * angle / np.pi - velocity) / errors

        lengths = [fit.estimate(name)[0] / 1e3 for name in ("position", "locking_depth")]
        found = optimize.least_squares(misfits, [fit.estimate("level")[0], slip, *lengths, 0.0])
        inflation = max(2 * found.cost / (len(x) - 5), 1.0)
        variance = inflation * np.linalg.pinv(found.jac.T @ found.jac)[-1, -1]
        strike = (self.corridor.strike + math.degrees(found.x[-1])) % 180
        return strike, math.degrees(math.sqrt(variance)) if variance > 0 else math.inf

    def _is_broad(self, others: np.ndarray) -> bool:
        left = self.offset - others @ np.linalg.lstsq(others, self.offset, rcond=None)[0]
        return bool(left.std() > _LEAST_BREADTH * np.ptp(self.distance))

    def _normal_term(
        self, term: np.ndarray, others: np.ndarray, normal: np.ndarray
    ) -> tuple[float, float]:
        """One coefficient of a weighted regression without the spikes, and its error."""
        variances = self.sigmas[:, 1] ** 2
        rows = ~spikes_along(self.distance, normal, variances)
        design, values = np.column_stack([term, others])[rows], normal[rows]
        freedom = len(values) - design.shape[1]
        if freedom < 1 or np.linalg.matrix_rank(design) < design.shape[1]:
            return 0.0, math.inf
        left = values - design @ np.linalg.lstsq(design, values, rcond=None)[0]
        size = np.ptp(np.quantile(self.velocities[:, 0], [0.1, 0.9])) or 1.0
        scatter = max(
            left @ left / freedom - np.median(variances), (LEAST_SCATTER_IN_RANGES * size) ** 2
        )
        weighted = design.T / (variances[rows] + scatter)
        covariance = np.linalg.inv(weighted @ design)
        return float(covariance[0] @ weighted @ values), math.sqrt(covariance[0, 0])


def _corridor(
    frame: Frame, ends: np.ndarray, width: float | None, strike: float | None
) -> Corridor:
    require_positive("WIDTH", width)
    require_between("STRIKE", strike, 0, 360)
    frame = frame.recentred(ends)
    start, end = frame.project(ends)
    length = float(np.linalg.norm(end - start))
    if not length > 1e-3:
        raise KrigStrainError("LINE ends where it starts. Draw a straight line across the fault.")
    if frame.geographic and length > _LONGEST:
        raise KrigStrainError(
            f"LINE is over {phrases.length(_LONGEST)} long, too long for one fault's profile. "
            "Shorten it, or check its CRS."
        )
    along = (end - start) / length
    if strike is not None:
        square = np.array([math.cos(math.radians(strike)), -math.sin(math.radians(strike))])
        along = square if square @ along >= 0 else -square
    axes = np.array([[along[1], -along[0]], along])
    return Corridor(frame, (start + end - length * along) / 2, axes, length, width or length / 2)
