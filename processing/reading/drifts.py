"""Drifts as things that have a value at places other than the data."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Callable

import numpy as np

from ...engine.core.field import Targets
from ...engine.runtime.errors import KrigStrainError
from ...engine.runtime.progress import Progress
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

    def added_to(
        self, targets: Targets, progress: Progress, fields: Mapping[str, np.ndarray] | None = None
    ) -> Targets:
        """The targets' own `fields` come first. A node without a value takes the mean of the
        others, if they are at least half."""
        if not self.drifts:
            return targets
        places = targets.at_nodes().coordinates
        values = np.full((len(places), len(self.drifts)), np.nan)
        nodes = 1 if targets.nodes is None else targets.nodes.shape[1]
        for column, drift in zip(values.T, self.drifts):
            if fields and drift.field and drift.field in fields:
                column[:] = np.repeat(fields[drift.field], nodes)
            missing = np.isnan(column)
            if drift.sample and missing.any():
                column[missing] = drift.sample(places[missing], progress)
        if targets.nodes is None:
            return replace(targets, drifts=values)
        share = targets.over_nodes(np.isfinite(values) * 1.0)
        means = targets.over_nodes(np.nan_to_num(values)) / np.where(share >= 0.5, share, np.nan)
        values = values.reshape(len(targets), nodes, len(self.drifts))
        return replace(
            targets, drifts=means, node_drifts=np.where(np.isnan(values), means[:, None], values)
        )


NO_DRIFTS = Drifts()
