"""The strain of the network as a whole: of the mapped ground among its stations."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Callable

import numpy as np

from ...engine.core.body import Body
from ...engine.core.field import Estimate, Request
from ...engine.geodesy.averaging import Region
from ...engine.geodesy.screening import beyond_the_edge, wild_stations
from ...engine.geodesy.strain import strain_bands
from ...engine.methods.areas import for_large_areas
from ...engine.methods.interpolation import Interpolation
from ...engine.methods.slip_rates import gradient_on_faults
from ...engine.runtime.progress import Progress
from ..area import MapArea

# Of the body's margin, which is extrapolated. A little gives a line of stations some width.
_MARGIN_SHARE = 0.25
_TENSOR = ("exx", "eyy", "exy")
_SAMPLES, _NODES_OF_MEAN = 1500, 250


@dataclass(frozen=True)
class NetworkStrain:
    bands: dict[str, np.ndarray]  # at places of equal area
    peak: float  # of the second invariant
    dilatation: float  # the mean
    dilatation_sd: float  # the error of that mean; NaN without one
    off_faults: float | None  # the share that slip on faults does not cause, if there is any


@dataclass(frozen=True)
class NetworkSamples:
    region: Region
    # A narrow peak can only be where the stations are, and may fall between the region's nodes.
    stations: np.ndarray

    @classmethod
    def of(cls, fitted: Interpolation[Any], area: MapArea) -> NetworkSamples | None:
        """None if the map shows nothing of the network."""
        survey, grid = fitted.merged.survey, area.grid
        # A lone, unconfirmed station beyond the edge is mapped, but is not the network.
        survey = survey.take(~beyond_the_edge(survey, wild_stations(survey)))
        body = Body.of(survey)

        def contains(coordinates: np.ndarray) -> np.ndarray:
            inside = body.contains(coordinates, _MARGIN_SHARE)
            inside[inside] = area.shows(coordinates[inside])
            return inside

        stations = survey.coordinates[:: math.ceil(len(survey) / 500)]
        seeds = body.anchors[contains(body.anchors)]
        if len(seeds) < len(body.anchors):
            some = area.cells(*(slice(None, None, 1 + n // 50) for n in (grid.rows, grid.columns)))
            seeds = np.vstack([seeds, some.coordinates[contains(some.coordinates)]])
        region = Region.filling(survey, seeds, contains) if len(seeds) else None
        if region is None or not len(region.cells):
            return None
        return cls(region, stations[contains(stations)])

    @property
    def samples(self) -> np.ndarray:
        return self.region.thinned(_SAMPLES).coordinates

    def strain(
        self,
        fitted: Interpolation[Any],
        evaluate: Callable[[np.ndarray, tuple[str, ...]], dict[str, np.ndarray]],
        progress: Progress,
    ) -> NetworkStrain | None:
        """None if the map holds no estimate within the network."""
        names: tuple[str, ...] = ("second_invariant", "dilatation")
        names += ("dilatation_sd", "significance") * fitted.field.has_errors
        bands = evaluate(self.samples, names)
        known = np.isfinite(bands["dilatation"])
        if not known.any():
            return None
        bands = {name: values[known] for name, values in bands.items()}
        sizes = np.append(bands["second_invariant"], evaluate(self.stations, names[:1])[names[0]])
        mean, error = float(bands["dilatation"].mean()), math.nan
        if fitted.field.has_errors and known.all():
            exact = _mean_dilatation(fitted, self.region.thinned(_NODES_OF_MEAN), progress)
            mean, error = exact or (mean, error)
        off_faults = None
        if fitted.model and fitted.model.slip:
            whole = evaluate(self.samples, _TENSOR)
            off_faults = _share_off_faults(
                whole, gradient_on_faults(fitted, self.samples, progress.without_bar())
            )
        return NetworkStrain(bands, float(np.nanmax(sizes)), mean, error, off_faults)


def _share_off_faults(whole: dict[str, np.ndarray], on_faults: Estimate) -> float:
    on = np.column_stack(list(strain_bands(on_faults, _TENSOR).values()))
    off = np.column_stack([whole[name] for name in _TENSOR]) - on
    sizes = np.sqrt(np.array([off, on]) ** 2 @ (1, 1, 2))
    totals = sizes[:, np.isfinite(sizes[0])].sum(axis=1)
    return float(totals[0] / (totals.sum() or 1.0))


def _mean_dilatation(
    fitted: Interpolation[Any], region: Region, progress: Progress
) -> tuple[float, float] | None:
    # Each node stands for its whole cell, or for a window as large where patches take it alone.
    request = Request(True, True, region.step, region.step * 2 / math.sqrt(math.pi))
    estimate = for_large_areas(fitted, as_mapped=False).predict(
        region.as_one_target(), request, progress
    )
    mean, error = strain_bands(estimate, ("dilatation", "dilatation_sd")).values()
    return (float(mean[0]), float(error[0])) if np.isfinite(mean[0]) else None
