from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...engine.core.field import Targets
from ...engine.covariance import description
from ...engine.fitting.settings import ModelSettings
from ...engine.methods.interpolation import asked_and_tuned, prepared
from ...engine.methods.simulation.realisations import realisations, require_within_limits
from ...engine.runtime import phrases
from ...engine.runtime.errors import KrigStrainError
from ...engine.transforms.registry import fitted_transform
from .. import unconditional
from ..algorithm import About, Algorithm
from ..area import Cells, MapArea
from ..drift_sources import read_with_drifts
from ..grid_layout import map_area
from ..parameters import data, declare, drifts, faults, grid, model, validation
from ..reading.drifts import NO_DRIFTS, Drifts
from ..resources import tr
from ..run import Run
from ..screening import outliers_definition, without_outliers
from ..styles import ramps
from ..styles.rasters import pseudocolour
from ..writing.outputs import Outputs


class Simulate(Algorithm):
    def about(self) -> About:
        return About(
            tr("Gaussian simulation"),
            "interpolate",
            tr("realisation, conditional, stochastic, monte carlo, probability, exceedance, risk"),
            (
                tr(
                    "Generates equally probable maps (realisations) that have the full variability "
                    "of the data."
                ),
                tr(
                    "Kriging smooths, whereas each realisation is as rough as the variogram model "
                    "says. With input points the simulation is conditional: each realisation "
                    "honours the data, and the average of many approaches the kriged map. For an "
                    "unconditional simulation, leave the points empty and give a model and an "
                    "extent."
                ),
                tr(
                    "If you give a threshold, it can also map the fraction of the realisations "
                    "that exceed it."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        return [
            *data.definitions(optional=True),
            declare.number(
                "COUNT",
                tr("Number of realisations"),
                tr(
                    "More realisations give more precise probabilities, but take longer. If not "
                    "set, it is 10, or 200 if the probability map is requested."
                ),
                1,
                whole=True,
            ),
            declare.number(
                "THRESHOLD",
                tr("Threshold"),
                tr(
                    "The value whose probability of being exceeded is mapped, in the units of the "
                    "data."
                ),
            ),
            *faults.definitions(),
            *declare.omitting(grid.definitions(has_drifts=True), "TARGETS"),
            outliers_definition(),
            *model.definitions(has_drifts=True),
            *declare.advanced(
                model.mean_definition(), validation.seed_definition(), *drifts.definitions()
            ),
            declare.raster_output(
                "OUTPUT",
                tr("Realisations"),
                tr("A raster with one band for each realisation, in the units of the values."),
                ticked=True,
            ),
            declare.raster_output(
                "PROBABILITY",
                tr("Probability of exceeding the threshold"),
                tr(
                    "The fraction of the realisations, from 0 to 1, that exceed the threshold in "
                    "each cell."
                ),
            ),
        ]

    def execute(self, run: Run, outputs: Outputs) -> None:
        progress, is_conditional = run.progress, run.is_set("INPUT")
        if outputs.wants("PROBABILITY") and not run.is_set("THRESHOLD"):
            raise KrigStrainError("PROBABILITY needs a THRESHOLD. Give one, or skip this output.")
        count = run.integer("COUNT") or (200 if outputs.wants("PROBABILITY") else 10)
        own = ModelSettings(transform=run.choice("TRANSFORM"), mean=run.number("MEAN"))
        sources = NO_DRIFTS
        if is_conditional:
            points, sources = read_with_drifts(run, progress.part(0, 0.05))
            sources.require_everywhere("A simulation")
            points = without_outliers(run, faults.read(run, points))
            area, method = (
                map_area(run, points.ground, points.survey, sources.template),
                model.read(run, points, own),
            )
            merged, method = prepared(points.survey, method, progress)
            survey = merged.survey
            require_within_limits(survey, area.grid.rows * area.grid.columns, count)
            cells, values, usable = _cells_with_room(run, outputs, area, sources, count)
            survey = fitted_transform(survey.transform).untied(survey)
            chosen = asked_and_tuned(survey, method, progress.part(0.05, 0.2))[1].fitted.model
        else:
            area, survey, chosen = unconditional.read(run, own)
            fitted_transform(chosen.transform)  # refuses one that needs data
            require_within_limits(survey, area.grid.rows * area.grid.columns, count)
            cells, values, usable = _cells_with_room(run, outputs, area, sources, count)
        if chosen.mean is not None and sources.drifts:
            raise KrigStrainError("A known MEAN leaves no room for drifts. Clear one of them.")
        seed = run.integer("SEED") or 0
        for line in (
            *description.describe_model(chosen),
            f"{phrases.counted(count, 'realisation')} from seed {seed}.",
        ):
            run.note(line)
        failed = (
            area.grid.rows * area.grid.columns - cells.masked - cells.distant - int(usable.sum())
        )
        if cells.masked or cells.distant or failed:
            run.note(area.blanking(cells.masked, cells.distant, failed))
        targets = Targets(cells.coordinates, values).take(usable)
        drawn = realisations(
            survey, chosen, targets, count, seed, is_conditional, progress.part(0.2, 1)
        )
        if outputs.wants("OUTPUT", "PROBABILITY"):
            _write(run, outputs, area, cells.index[usable], drawn, count)


def _cells_with_room(
    run: Run, outputs: Outputs, area: MapArea, sources: Drifts, count: int
) -> tuple[Cells, np.ndarray, np.ndarray]:
    """The cells, their drifts, and flags for those that have all of them."""
    cells = area.cells()
    values = sources.at(cells.coordinates, run.progress.without_bar())
    usable = np.isfinite(values).all(axis=1)
    if not usable.any():
        raise KrigStrainError("No cell is left to simulate. Check EXTENT, MASK and the drifts.")
    # Random numbers hardly compress.
    outputs.require_room(
        {"OUTPUT": count}, int(usable.sum()), 7, "a smaller COUNT, a larger CELL_SIZE"
    )
    return cells, values, usable


def _write(
    run: Run,
    outputs: Outputs,
    area: MapArea,
    index: np.ndarray,
    drawn: Iterator[np.ndarray],
    count: int,
) -> None:
    rows, units, threshold = (
        slice(0, area.grid.rows),
        run.text("VALUE_UNITS"),
        run.number("THRESHOLD") or 0.0,
    )
    whole, exceeding = np.full(area.grid.rows * area.grid.columns, np.nan), np.zeros(len(index))
    names = [f"realisation_{number}" for number in range(1, count + 1)]
    raster = (
        outputs.raster("OUTPUT", area.grid, area.crs, dict.fromkeys(names, units))
        if outputs.wants("OUTPUT")
        else None
    )
    for name, values in zip(names, drawn):
        exceeding += values > threshold
        if raster:
            whole[index] = values
            raster.write(rows, {name: whole})
    if raster:
        raster.close()
        outputs.style("OUTPUT", pseudocolour(ramps.sequential(raster.thumbnail(names[0])), units))
    if outputs.wants("PROBABILITY"):
        run.note(
            f"Each probability is a share of {count:,} draws, with an error of up to "
            f"{0.5 / count**0.5:.2g}."
        )
        whole[index] = exceeding / count
        raster = outputs.raster("PROBABILITY", area.grid, area.crs, {"probability": ""})
        raster.write(rows, {"probability": whole})
        raster.close()
        outputs.style("PROBABILITY", pseudocolour(ramps.between(0, 1, ramps.MAGMA_REVERSED), ""))
