"""North-up grids, in the units of their own CRS. Values belong to the cells' centres."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..runtime.checks import require_positive
from ..runtime.errors import KrigStrainError

MOST_CELLS = 400_000_000
MOST_COLUMNS = 1_000_000


@dataclass(frozen=True)
class Box:
    """A rectangle, in the units of its own CRS.

    Args:
        left: The least x.
        bottom: The least y.
        right: The greatest x.
        top: The greatest y.
    """

    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: np.ndarray) -> Box:
        return cls(*map(float, (*points.min(axis=0), *points.max(axis=0))))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def grown(self, margin: float) -> Box:
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def snapped(self, width: float, height: float, x: float = 0.0, y: float = 0.0) -> Box:
        """Grown to the lines of a lattice through (x, y)."""
        return Box(
            x + math.floor((self.left - x) / width + 1e-9) * width,
            y + math.floor((self.bottom - y) / height + 1e-9) * height,
            x + math.ceil((self.right - x) / width - 1e-9) * width,
            y + math.ceil((self.top - y) / height - 1e-9) * height,
        )

    def within(self, other: Box) -> Box:
        return Box(
            max(self.left, other.left),
            max(self.bottom, other.bottom),
            min(self.right, other.right),
            min(self.top, other.top),
        )

    def contains(self, points: np.ndarray) -> np.ndarray:
        return ((points >= (self.left, self.bottom)) & (points <= (self.right, self.top))).all(
            axis=1
        )


@dataclass(frozen=True)
class Grid:
    """North-up cells, in the units of their own CRS. `covering` makes one from a box.

    Args:
        left: The x of the grid's left edge.
        top: The y of its top edge.
        cell_width: A cell's size in x.
        cell_height: A cell's size in y, above 0.
        columns: How many cells there are across.
        rows: How many there are down.
    """

    left: float
    top: float
    cell_width: float
    cell_height: float
    columns: int
    rows: int

    @classmethod
    def covering(cls, box: Box, cell_size: float, cell_height: float | None = None) -> Grid:
        """From the box's top-left corner, grown to whole cells.

        Args:
            box: What is to be covered.
            cell_size: A cell's width, in the box's units.
            cell_height: A cell's height, if it differs.
        """
        require_positive("CELL_SIZE", cell_size)
        cell_height = cell_height or cell_size
        across, down = box.width / cell_size, box.height / cell_height
        if max(across, 1) * max(down, 1) > MOST_CELLS or max(across, down) > MOST_COLUMNS:
            fitting = round_size(math.sqrt(box.width * box.height / 4e6) or box.width / 2000)
            raise KrigStrainError(
                f"Cells of {cell_size:g} would make a grid of {across:,.0f} × {down:,.0f}; the "
                f"limit is {MOST_CELLS:,} cells. Set CELL_SIZE to {fitting:g}, say (it is in the "
                "units of the output CRS), or choose a smaller EXTENT."
            )
        # A hair over a whole number of cells is rounding, not another cell.
        columns, rows = (max(1, math.ceil(count - 1e-6)) for count in (across, down))
        return cls(box.left, box.top, cell_size, cell_height, columns, rows)

    @property
    def box(self) -> Box:
        right = self.left + self.columns * self.cell_width
        return Box(self.left, self.top - self.rows * self.cell_height, right, self.top)

    @property
    def geotransform(self) -> tuple[float, ...]:
        return (self.left, self.cell_width, 0.0, self.top, 0.0, -self.cell_height)

    def centres(self, rows: slice = slice(None), columns: slice = slice(None)) -> np.ndarray:
        """Row by row from the top: (cells, 2)."""
        x = self.left + (np.arange(self.columns)[columns] + 0.5) * self.cell_width
        y = self.top - (np.arange(self.rows)[rows] + 0.5) * self.cell_height
        return np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)

    def cell_quadrature(self) -> tuple[np.ndarray, np.ndarray]:
        """Offsets from a cell's centre and weights for its mean: 4 × 4 Gauss points."""
        along, shares = np.polynomial.legendre.leggauss(4)
        offsets = np.stack(np.meshgrid(along * self.cell_width, along * self.cell_height), -1) / 2
        return offsets.reshape(-1, 2), np.outer(shares, shares).ravel() / 4


def round_size(size: float) -> float:
    """The nearest of 1, 2, 2.5 and 5 times a power of ten."""
    power = math.floor(math.log10(size))
    choices = [float(f"{step}e{power}") for step in (1, 2, 2.5, 5, 10)]
    return min(choices, key=lambda choice: abs(math.log(choice / size)))
