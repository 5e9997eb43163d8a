"""Drifts as things that have a value at places other than the data."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np

from ...engine.errors import KrigStrainError
from ...engine.field import Targets
from ...engine.progress import Progress
from .rasters import RasterBand

Sampler = Callable[[np.ndarray, Progress], np.ndarray]


@dataclass(frozen=True)
class Drift:
    name: str
    field: str | None  # the column that holds it at the data, and at targets that have one
    sample: Sampler | None  # at the engine's coordinates; None for a field alone


@dataclass(frozen=True)
class Drifts:
    drifts: tuple[Drift, ...] = ()
    template: RasterBand | None = None  # the first raster

    @property
    def are_everywhere(self) -> bool:
        return all(drift.sample for drift in self.drifts)

    def require_everywhere(self, output: str) -> None:
        for drift in self.drifts:
            if drift.sample is None:
                raise KrigStrainError(
                    f"{output} needs the drift '{drift.name}' in every cell, but a field is known "
                    "only at the points. Give a raster for each field in DRIFT_RASTERS, or skip "
                    "the maps and estimate at TARGETS that have the field."
                )

    def at(self, coordinates: np.ndarray, progress: Progress) -> np.ndarray:
        columns = [d.sample(coordinates, progress) for d in self.drifts if d.sample]
        return np.array(columns).reshape(len(columns), len(coordinates)).T

    def values_for(self, targets: Targets, progress: Progress) -> np.ndarray:
        """For a mean over nodes, each drift's mean over those that have it."""
        values = self.at(targets.at_nodes().coordinates, progress)
        share = targets.over_nodes(np.isfinite(values) * 1.0)
        return targets.over_nodes(np.nan_to_num(values)) / np.where(share >= 0.5, share, np.nan)


NO_DRIFTS = Drifts()
