"""Fills rasters strip by strip, so that the size of a map is no matter of memory."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Callable

import numpy as np

from ..engine.numerics.parallel import slices
from ..engine.runtime.errors import KrigStrainError
from ..engine.runtime.progress import Progress
from .area import Cells, MapArea
from .run import Run
from .writing.rasters import RasterWriter

Evaluate = Callable[[Cells, Progress], Mapping[str, np.ndarray]]
STRIP_CELLS = 500_000


def band_key(output: str, band: str) -> str:
    """For bands that have one name in several outputs."""
    return f"{output}/{band}"


def fill(
    run: Run,
    area: MapArea,
    rasters: Sequence[RasterWriter],
    evaluate: Evaluate,
    progress: Progress,
    strip_cells: int = STRIP_CELLS,
) -> None:
    """`evaluate` gives every band of the rasters, by name, at some cells. It closes them."""
    grid = area.grid
    strips = slices(grid.rows, strip_cells // grid.columns)
    masked = distant = filled = 0
    for index, rows in enumerate(strips):
        cells, part = area.cells(rows), progress.share(index, len(strips))
        values = evaluate(cells, part.part(0, 0.95))
        masked, distant = masked + cells.masked, distant + cells.distant
        filled += int(np.isfinite(next(iter(values.values()))).sum())
        for raster in rasters:
            for band in raster.bands:
                part.check()
                whole = np.full((rows.stop - rows.start) * grid.columns, np.nan)
                key = band_key(raster.name, band)
                whole[cells.index] = values[key if key in values else band]
                raster.write(rows, {band: whole})
        part.step(1)
    failed = grid.rows * grid.columns - masked - distant - filled
    if (
        failed
        and not filled
        and area.survey is not None
        and area.holds_any(area.survey.coordinates)
    ):
        raise KrigStrainError(
            "No cell could be estimated. Each needs more neighbours than the trend has terms: "
            "raise NEIGHBOURS or SEARCH_RADIUS (which is in metres), or lower MIN_NEIGHBOURS or "
            "TREND_ORDER. Check too that any drift raster covers the map."
        )
    if masked or distant or failed:
        (run.warn if failed or not filled else run.note)(area.blanking(masked, distant, failed))
    for raster in rasters:
        raster.close()
