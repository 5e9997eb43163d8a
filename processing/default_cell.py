"""The size of a map's cells when none is given."""

from __future__ import annotations

import math

from ..engine.core.grid import Box, round_size
from ..engine.core.spacing import dense_spacing
from ..engine.runtime import phrases
from .area import MapArea
from .run import Run

_USUAL_CELLS = 40_000
_MOST_ACROSS = 2000
_CELLS_IN_SPACING = 3
# Each cell costs more the more points there are, so fewer points may have more cells.
_MOST_CELLS_TIMES_POINTS, _MOST_CELLS = 1e8, (160_000, 1_000_000)


def usual_cell(box: Box, cells: float = _USUAL_CELLS) -> float:
    least = max(box.width, box.height) / _MOST_ACROSS
    return round_size(max(math.sqrt(box.width * box.height / cells), least))


def fitted_cell(area: MapArea, box: Box) -> float:
    """Finer than the grid of `area`, where the dense part of its points needs that."""
    usual, (spacing, count) = area.grid.cell_width, _dense_part(area)
    if not spacing < _CELLS_IN_SPACING * area.cell_size:
        return usual
    wanted = round_size(spacing / _CELLS_IN_SPACING * usual / area.cell_size)
    most = min(max(_MOST_CELLS_TIMES_POINTS / count, _MOST_CELLS[0]), _MOST_CELLS[1])
    return min(usual, max(wanted, usual_cell(box, most)))


def warn_of_coarse_cells(run: Run, area: MapArea) -> None:
    spacing, count = _dense_part(area)
    even = area.cell_size * math.sqrt(area.grid.rows * area.grid.columns / max(count, 1))
    # Points that are dense everywhere are plain to see; a dense part among sparse ones is not.
    if spacing < area.cell_size and spacing < even / 4:
        finer = round_size(spacing / _CELLS_IN_SPACING * area.grid.cell_width / area.cell_size)
        run.warn(
            f"The cells are {phrases.length(area.cell_size)} wide, but the densest points are "
            f"{phrases.length(spacing)} apart, so the map may miss peaks among them. "
            f"{'Set' if run.flag('TRIM') else 'Turn TRIM on, or set'} CELL_SIZE to {finer:g} "
            "with an EXTENT round them."
        )


def _dense_part(area: MapArea) -> tuple[float, int]:
    """The spacing of the densest points on the grid, and how many points it holds in all."""
    if area.survey is None:
        return math.inf, 0
    positions = area.survey.positions[area.grid.box.contains(area.to_map(area.survey.coordinates))]
    return dense_spacing(positions), len(positions)
