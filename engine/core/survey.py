"""A survey: what was measured, where, and how well."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..earth.frames import Frame, LocalFrame, PlaneFrame, rotation_matrices
from ..numerics.caching import cached
from ..runtime.errors import KrigStrainError
from .barriers import Barriers, Trace

# Squares of anything larger overflow somewhere in a likelihood.
LARGEST_VALUE = 1e30
_USELESS_SIGMAS = 50


@dataclass(frozen=True)
class Survey:
    """One value at each point, or a velocity's true east and north. `Survey.of` makes one.

    Args:
        coordinates: (points, 2): longitude and latitude in degrees, or metres.
        values: (points, components).
        noise: (points, components, components): each point's error covariance, in squared units.
        drifts: (points, drifts).
        frame: The plane in which covariances and trends are evaluated.
        faults: Traces in the points' coordinates, as `with_faults` makes them.
        drift_names: One for each drift.
        transform: The one that `values` and `noise` have been through already.
        censored: (points,): −1 where the true value is below the one given, +1 where it is above,
            and 0 where it was measured. None if all were.
    """

    coordinates: np.ndarray
    values: np.ndarray
    noise: np.ndarray
    drifts: np.ndarray
    frame: Frame
    faults: tuple[Trace, ...] = ()
    drift_names: tuple[str, ...] = ()
    transform: str = "none"
    censored: np.ndarray | None = None

    def __post_init__(self) -> None:
        if self.is_velocity and self.drifts.shape[1]:
            raise KrigStrainError(
                "Velocities take no drifts, since a drift has no gradient to give a strain. Leave "
                "the drifts out, or krige each component as a survey of its own."
            )

    @classmethod
    def of(
        cls,
        coordinates: np.ndarray,
        values: np.ndarray,
        *,
        geographic: bool = False,
        sigmas: np.ndarray | None = None,
        correlations: np.ndarray | None = None,
        drifts: np.ndarray | None = None,
        drift_names: Sequence[str] = (),
        censored: np.ndarray | None = None,
    ) -> Survey:
        """Checks the arrays, and chooses a frame for them.

        Args:
            coordinates: (points, 2): x and y in metres, or longitude and latitude in degrees.
            values: (points,), or (points, 2) for velocities towards true east and north. Strain
                needs mm/yr.
            geographic: Whether the coordinates are degrees on WGS 84.
            sigmas: One standard deviation of each value, shaped like `values` and in their units.
            correlations: (points,): of the east and north errors, from −1 to 1.
            drifts: (points,) or (points, drifts): quantities known at every target too. Not for
                velocities.
            drift_names: What messages call the drifts.
            censored: (points,): True or −1 where the value is a limit that the truth lies below,
                as a non-detect's is; +1 where it lies above; False or 0 elsewhere. Not for
                velocities.
        """
        coordinates = _table("coordinates", coordinates, len(coordinates), (2,))
        count = len(coordinates)
        values = _table("values", values, count, (1, 2))
        components = values.shape[1]
        if geographic and np.abs(coordinates[:, 1]).max() > 90:
            raise KrigStrainError("A latitude lies beyond ±90°. Give longitude first, in degrees.")
        noise = np.zeros((count, components, components))
        if sigmas is not None:
            sigmas = _table("sigmas", sigmas, count, (components,))
            noise = sigmas[:, :, None] * sigmas[:, None, :]
            if components == 2:
                across = np.zeros(count) if correlations is None else correlations
                across = np.clip(_table("correlations", across, count, (1,)), -0.999, 0.999)
                noise[:, [0, 1], [1, 0]] *= across
        drifts = np.zeros((count, 0)) if drifts is None else _table("drifts", drifts, count, None)
        names = tuple(drift_names) or tuple(f"drift {i + 1}" for i in range(drifts.shape[1]))
        if len(names) != drifts.shape[1]:
            raise KrigStrainError(
                f"There are {len(names)} drift name(s) for {drifts.shape[1]} drift(s). Give one "
                "name for each."
            )
        frame = LocalFrame.around(coordinates) if geographic else PlaneFrame()
        sides = None if censored is None else _sides(censored, count, components)
        return cls(coordinates, values, noise, drifts, frame, (), names, censored=sides)

    def __len__(self) -> int:
        return len(self.coordinates)

    @property
    def components(self) -> int:
        return self.values.shape[1]

    @property
    def is_velocity(self) -> bool:
        """Whether the components are those of one horizontal vector, which turns with its axes."""
        return self.components == 2

    @property
    def variances(self) -> np.ndarray:
        """Of each point's own errors: (points, components)."""
        return np.einsum("nii->ni", self.noise)

    @property
    def sides(self) -> np.ndarray:
        """`censored`, with zeros in place of None."""
        return np.zeros(len(self), dtype=np.int8) if self.censored is None else self.censored

    @cached
    def is_censored(self) -> np.ndarray:
        """Flags the points whose values are only limits: (points,)."""
        return self.sides != 0

    @property
    def has_bounds(self) -> bool:
        return self.censored is not None and bool(self.censored.any())

    def require_no_bounds(self, user: str) -> None:
        """For work that would take a limit for the value. `user` names it in the message."""
        if self.has_bounds:
            raise KrigStrainError(
                f"{int(self.is_censored.sum())} of the values are only limits, which {user} "
                "cannot use. Kriging takes them as bounds, and Variogram fits a model to them."
            )

    @cached
    def is_uninformative(self) -> np.ndarray:
        """Flags values whose sigma, such as 9999.99, says 'not measured': (points, components).

        It dwarfs both the usual sigma and the spread of the values, and is no mere share of a
        large value.
        """
        sigmas = np.sqrt(self.variances)
        if not sigmas.any():
            return np.zeros(sigmas.shape, dtype=bool)
        is_large = sigmas > _USELESS_SIGMAS * np.quantile(sigmas[sigmas > 0], 0.25)
        low, middle, high = np.quantile(self.values[~is_large.all(axis=1)], [0.1, 0.5, 0.9], axis=0)
        return is_large & (sigmas > high - low) & (sigmas > np.abs(self.values - middle) / 2)

    @cached
    def xy(self) -> np.ndarray:
        return self.frame.project(self.coordinates)

    @cached
    def positions(self) -> np.ndarray:
        return self.frame.positions(self.coordinates)

    @cached
    def diameter(self) -> float:
        """Metres from end to end, whichever way the axes point."""
        end = self.positions.mean(axis=0)
        for _ in range(2):
            lengths = np.linalg.norm(self.positions - end, axis=1)
            end = self.positions[np.argmax(lengths)]
        return float(lengths.max())

    @cached
    def is_wide(self) -> bool:
        """Whether it covers too much of the globe for one frame."""
        return self.frame.is_too_small_for(self.coordinates)

    @cached
    def barriers(self) -> Barriers | None:
        if not self.faults:
            return None
        return Barriers([replace(t, vertices=self.frame.project(t.vertices)) for t in self.faults])

    def take(self, index: np.ndarray) -> Survey:
        part = replace(
            self,
            coordinates=self.coordinates[index],
            values=self.values[index],
            noise=self.noise[index],
            drifts=self.drifts[index],
            censored=None if self.censored is None else self.censored[index],
        )
        if "barriers" in vars(self):  # costly, and the same for every part
            vars(part)["barriers"] = self.barriers
        return part

    def local_part(self, index: np.ndarray, centre: np.ndarray, same_frame: bool = False) -> Survey:
        """Some points with the faults that they can feel, by default in a frame at `centre`."""
        frame = self.frame if same_frame else self.frame.recentred(centre[None])
        part = replace(self.take(index), frame=frame)
        if not self.faults:
            return part
        middle = self.frame.positions(centre[None])
        reach = 2 * np.linalg.norm(part.positions - middle, axis=1).max()
        middles, radii = self._fault_discs
        felt = np.linalg.norm(middles - middle, axis=1) < reach + radii
        return replace(part, faults=tuple(self.faults[i] for i in np.flatnonzero(felt)))

    @cached
    def _fault_discs(self) -> tuple[np.ndarray, np.ndarray]:
        lines = [self.frame.positions(trace.vertices) for trace in self.faults]
        radii = [np.linalg.norm(line - line.mean(axis=0), axis=1).max() for line in lines]
        return np.array([line.mean(axis=0) for line in lines]), np.array(radii)

    def without_drifts(self) -> Survey:
        return replace(self, drifts=self.drifts[:, :0], drift_names=())

    def along_axes(self, turn: float) -> tuple[np.ndarray, np.ndarray]:
        """Values and noise along axes `turn` radians counter-clockwise of the frame's."""
        if not self.is_velocity:
            return self.values, self.noise
        rotation = rotation_matrices(self.frame.distortion(self.coordinates).east_angle - turn)
        values = np.einsum("nij,nj->ni", rotation, self.values)
        return values, rotation @ self.noise @ rotation.transpose(0, 2, 1)


def _sides(censored: np.ndarray, count: int, components: int) -> np.ndarray:
    sides = _table("censoring flags", censored, count, (1,))[:, 0]
    if components != 1:
        raise KrigStrainError("Velocities cannot be censored. Leave `censored` out.")
    if not np.isin(sides, (-1, 0, 1)).all():
        raise KrigStrainError("A censoring flag is −1 (below the value), 0 or +1 (above it).")
    return (-sides if np.asarray(censored).dtype == bool else sides).astype(np.int8)


def _table(name: str, values: np.ndarray, rows: int, widths: tuple[int, ...] | None) -> np.ndarray:
    table = np.array(values, dtype=float)
    if table.ndim == 1:
        table = table[:, None]
    if rows == 0:
        raise KrigStrainError("There are no points to work with.")
    if table.ndim != 2 or len(table) != rows or (widths and table.shape[1] not in widths):
        raise KrigStrainError(f"The {name} are shaped {np.shape(values)}; give one row a point.")
    if not (np.abs(table) < LARGEST_VALUE).all():
        raise KrigStrainError(
            f"Some {name} are missing, infinite or beyond ±{LARGEST_VALUE:g}. "
            "Leave those points out."
        )
    return table
