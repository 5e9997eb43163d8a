"""Stations and InSAR frames as the rows of one linear model.

The rows are the stations' first horizontal components, their second ones, the points of each frame,
and the stations' verticals. Each is a loading vector times the motion at one place.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..earth.frames import rotation_matrices
from .insar import InsarFrame, with_points_of
from .observations import Observations
from .survey import Survey
from .trend import Trend


@dataclass(frozen=True)
class Loadings:
    """How the rows see one field, horizontal or vertical. It is known at its own stations, which
    measure each component, and then at the frames' points, which measure one projection."""

    places: Survey
    stations: int
    own_rows: slice
    los_rows: slice
    looks: np.ndarray  # (components, the frames' points)
    rows: int

    def to_rows(self, at_places: np.ndarray) -> np.ndarray:
        """From (components, …, places) to (…, rows)."""
        count, looks = self.stations, self.looks.astype(at_places[0].dtype, copy=False)
        result = np.zeros((*at_places[0].shape[:-1], self.rows), looks.dtype)
        for component, (part, look) in enumerate(zip(at_places, looks)):
            start = self.own_rows.start + component * count
            result[..., start : start + count] = part[..., :count]
            result[..., self.los_rows] += part[..., count:] * look
        return result

    def columns_to_rows(self, columns: np.ndarray) -> np.ndarray:
        """From (components · places, columns) to (rows, columns)."""
        shaped = columns.reshape(len(self.looks), len(self.places), columns.shape[-1])
        return self.to_rows(shaped.transpose(0, 2, 1)).T

    def to_places(self, of_rows: np.ndarray) -> np.ndarray:
        """The transpose: from (rows, columns) to (components · places, columns)."""
        own = of_rows[self.own_rows].reshape(len(self.looks), self.stations, of_rows.shape[1])
        seen = self.looks[:, :, None] * of_rows[self.los_rows]
        return np.concatenate([own, seen], axis=1).reshape(-1, of_rows.shape[1])

    def observations(self, trend: Trend, mean: float | None) -> tuple[np.ndarray, np.ndarray]:
        """What this field adds to the rows' values, and its columns of the design matrix."""
        own = Observations.of(self.places, trend, mean)
        both = self.columns_to_rows(np.column_stack([own.values, own.design_matrix]))
        return both[:, 0], both[:, 1:]


class InsarRows:
    def __init__(
        self,
        stations: Survey,
        verticals: Survey | None,
        frames: Sequence[InsarFrame],
        axes_angle: float,
    ) -> None:
        self._stations, self._verticals = stations, verticals
        self.frames, first = frames, stations.values.size
        ends = first + np.cumsum([len(frame) for frame in frames])
        self.of_frames = [slice(end - len(frame), end) for frame, end in zip(frames, ends)]
        if verticals is None:
            verticals = frames[0].survey.take(np.zeros(0, dtype=int))
        verticals = replace(verticals, frame=stations.frame, faults=())
        seen, self.count = slice(first, ends[-1]), int(ends[-1]) + len(verticals)
        looks, places = np.vstack([f.looks for f in frames]), with_points_of(stations, frames)
        turns = places.frame.distortion(places.coordinates[len(stations) :]).east_angle - axes_angle
        along_axes = np.einsum("nij,nj->in", rotation_matrices(turns), looks[:, :2])
        self.horizontal = Loadings(
            places, len(stations), slice(0, first), seen, along_axes, self.count
        )
        self.vertical = Loadings(
            with_points_of(verticals, frames),
            len(verticals),
            slice(seen.stop, self.count),
            seen,
            np.ascontiguousarray(looks[:, 2:].T),
            self.count,
        )
        self.planes = [plane_of(frame) for frame in frames]

    def turned(self, axes_angle: float) -> InsarRows:
        """The same, with the stations' components along other axes."""
        return InsarRows(self._stations, self._verticals, self.frames, axes_angle)

    def observations(
        self, of_fields: Sequence[tuple[np.ndarray, np.ndarray]]
    ) -> tuple[Observations, list[slice]]:
        """From each field's `Loadings.observations`. With the columns of each field's trend, and
        then of each frame's plane."""
        values, blocks = sum(own for own, _ in of_fields), [design for _, design in of_fields]
        values = np.array(values)
        for frame, rows, plane in zip(self.frames, self.of_frames, self.planes):
            values[rows] += frame.los
            design = plane.design_matrix(frame.survey)
            blocks.append(np.pad(design, ((rows.start, self.count - rows.stop), (0, 0))))
        ends = np.cumsum([block.shape[1] for block in blocks])
        columns = [slice(end - block.shape[1], end) for block, end in zip(blocks, ends)]
        return Observations(values, np.zeros((0, 1, 1)), np.hstack(blocks)), columns


def plane_of(frame: InsarFrame) -> Trend:
    return Trend.over(frame.survey, 1).supported_by(frame.survey)
