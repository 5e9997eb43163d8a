"""The area of a map: its grid and CRS, and which of its cells are left blank."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsUnitTypes

from ..engine.core.body import Body
from ..engine.core.grid import Grid
from ..engine.core.map_cells import MapCells
from ..engine.core.polygons import a_turn_each_way, cells_inside, points_inside
from ..engine.core.survey import Survey
from ..engine.earth import ellipsoid
from ..engine.runtime import phrases
from ..engine.runtime.dependencies import spatial
from .reading.ground import Ground, crs_name


@dataclass(frozen=True)
class Cells:
    """The cells of some rows that get a value."""

    rows: slice
    index: np.ndarray  # among those rows' cells
    xy: np.ndarray  # in the map's CRS
    coordinates: np.ndarray  # as the survey has them
    masked: int
    distant: int
    raster: np.ndarray  # the coordinates of all those rows' cells: (rows, columns, 2)

    @property
    def targets(self) -> MapCells:
        return MapCells.of(self.raster, self.index)


@dataclass(frozen=True)
class MapArea:
    grid: Grid
    crs: QgsCoordinateReferenceSystem
    ground: Ground
    mask: list[np.ndarray] | None = None  # rings in `crs`
    survey: Survey | None = None
    max_distance: float | None = None
    body: Body | None = None  # cells outside it are blank, unless there is a `max_distance`

    def describe(self) -> str:
        grid, box = self.grid, self.grid.box
        units = QgsUnitTypes.toString(self.crs.mapUnits()) if self.crs.isValid() else "units"
        return (
            f"Grid: {grid.columns:,} × {grid.rows:,} cells of {grid.cell_width:.10g} {units} in "
            f"{crs_name(self.crs)}, x from {box.left:.10g} to {box.right:.10g} and y from "
            f"{box.bottom:.10g} to {box.top:.10g}."
        )

    def cells(self, rows: slice = slice(None), columns: slice = slice(None)) -> Cells:
        xy = self.grid.centres(rows, columns)
        index = np.arange(len(xy))
        if self.mask is not None:
            index = index[self._in_mask(rows)[:, columns].ravel()]
        masked = len(xy) - len(index)
        coordinates = self.ground.coordinates(xy, self.crs)
        is_on_earth = np.isfinite(coordinates[:, 0] + coordinates[:, 1])
        index = index[is_on_earth[index]]
        near = self._is_near(coordinates.take(index, 0))
        index, distant = index[near], int((~near).sum())
        shape = len(range(self.grid.rows)[rows]), len(range(self.grid.columns)[columns]), 2
        raster = coordinates.copy()
        raster[~is_on_earth] = np.nan
        xy, coordinates = xy.take(index, 0), coordinates.take(index, 0)
        return Cells(rows, index, xy, coordinates, masked, distant, raster.reshape(shape))

    def shows(self, coordinates: np.ndarray) -> np.ndarray:
        """Flags the places that are on the grid and not blanked."""
        xy = self.to_map(coordinates)
        shown = self.grid.box.contains(xy) & self._is_near(coordinates)
        if self.mask is not None and shown.any():
            shown[shown] = points_inside(self._rings, xy[shown])
        return shown

    def _is_near(self, coordinates: np.ndarray) -> np.ndarray:
        if self.max_distance is not None and self.survey is not None:
            return self._distances(coordinates) <= self.max_distance
        return self.body.contains(coordinates) if self.body else np.ones(len(coordinates), bool)

    @cached_property
    def cell_size(self) -> float:
        """The side in metres of a square as large as the middle cell."""
        grid, box = self.grid, self.grid.box
        middle = np.array([(box.left + box.right) / 2, (box.top + box.bottom) / 2])
        steps = np.array([[0, 0], [grid.cell_width, 0], [0, grid.cell_height]]) * 1e-3
        corners = self._cartesian(self.ground.coordinates(middle + steps, self.crs))
        size = 1e3 * np.sqrt(np.linalg.norm(corners[1:] - corners[0], axis=1).prod())
        return float(size) if size > 0 else grid.cell_width

    def to_map(self, coordinates: np.ndarray) -> np.ndarray:
        """To the map's CRS, with longitudes on the grid's side of the antimeridian."""
        box = self.grid.box
        return self.ground.to_map(coordinates, self.crs, (box.left + box.right) / 2)

    def holds_any(self, coordinates: np.ndarray) -> bool:
        xy = self.to_map(coordinates)
        xy = xy[self.grid.box.contains(xy)]
        if self.mask is None:
            return bool(len(xy))
        return bool(points_inside(self._rings, xy[:: max(1, len(xy) // 2000)]).any())

    def distance_to_data(self) -> float:
        """About the least distance from a cell to a point; infinite if no cell is on Earth."""
        grid = self.grid
        xy = grid.centres(*(slice(None, None, max(1, n // 50)) for n in (grid.rows, grid.columns)))
        coordinates = self.ground.coordinates(xy, self.crs)
        coordinates = coordinates[np.isfinite(coordinates).all(axis=1)]
        return float(self._distances(coordinates).min(initial=np.inf))

    @cached_property
    def _rings(self) -> list[np.ndarray]:
        return a_turn_each_way(self.mask or []) if self.crs.isGeographic() else self.mask or []

    def _in_mask(self, rows: slice) -> np.ndarray:
        return cells_inside(self._rings, self.grid, slice(rows.start, rows.stop))[:: rows.step]

    def _cartesian(self, coordinates: np.ndarray) -> np.ndarray:
        return ellipsoid.geocentric(coordinates) if self.ground.geographic else coordinates

    @cached_property
    def _tree(self) -> spatial.cKDTree:
        points = np.zeros((0, 2)) if self.survey is None else self.survey.coordinates
        return spatial.cKDTree(self._cartesian(points), balanced_tree=False)

    def _distances(self, coordinates: np.ndarray) -> np.ndarray:
        chords = self._tree.query(self._cartesian(coordinates))[0]
        return ellipsoid.arc_of_chord(chords) if self.ground.geographic else chords

    def blanking(self, masked: int, distant: int, failed: int) -> str:
        far = "outside the outline of the points"
        if self.max_distance is not None:
            far = f"farther than {phrases.length(self.max_distance)} from the points"
        reasons = [
            (masked, "outside the mask"),
            (distant, far),
            (
                failed,
                "that could not be estimated (too few neighbours, NoData in an input, or "
                "off the globe)",
            ),
        ]
        listed = "; ".join(f"{count:,} {reason}" for count, reason in reasons if count)
        total = self.grid.rows * self.grid.columns
        is_trimmed = distant and self.max_distance is None
        remedy = " To map outside the outline, turn off TRIM." if is_trimmed else ""
        return f"{masked + distant + failed:,} of {total:,} cells are NoData: {listed}.{remedy}"
