"""The bands of one fitted field at any cells or targets."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..engine.core.field import Estimate, Field, Request, Targets, predict_where_possible
from ..engine.methods.areas import for_large_areas
from ..engine.methods.interpolation import Interpolation
from ..engine.runtime.progress import Progress
from ..engine.transforms.back import BackTransform, BackTransformedField, EquivalentGaussianField
from .area import Cells, MapArea
from .plausibility import Plausibility
from .predictions import estimate_at
from .reading.drifts import NO_DRIFTS, Drifts
from .reading.targets import TargetLayer
from .run import Run

SLOPES = ("d_east", "d_north", "d_east_sd", "d_north_sd")


def quantile_band(share: float) -> str:
    """q05 for 0.05 and q97_5 for 0.975, which are good names for fields too."""
    whole, _, fraction = f"{100 * share:09.6f}".rstrip("0").partition(".")
    return f"q{whole}_{fraction}" if fraction else f"q{whole}"


@dataclass(frozen=True)
class Bands:
    """Gives `estimate`, and with errors `std_error`, each quantile and `probability`, by name."""

    gaussian: Field  # of the transformed values
    back: BackTransform
    drifts: Drifts = NO_DRIFTS
    quantiles: tuple[float, ...] = ()
    threshold: float | None = None
    cell_means: bool = False
    over_polygons: Field | None = None  # takes the place of `gaussian` at a layer's targets

    @classmethod
    def of(cls, fitted: Interpolation[Any]) -> Bands:
        field = for_large_areas(fitted)
        gaussian = field.gaussian if isinstance(field, BackTransformedField) else field
        return cls(fitted.transformed_field, fitted.back, over_polygons=gaussian)

    def at_cells(
        self,
        area: MapArea,
        cells: Cells,
        request: Request,
        progress: Progress,
        checks: Plausibility | None = None,
    ) -> dict[str, np.ndarray]:
        targets: Targets = cells.targets
        if self.cell_means:
            offsets, weights = area.grid.cell_quadrature()
            nodes = area.ground.coordinates((cells.xy[:, None] + offsets).reshape(-1, 2), area.crs)
            targets = replace(targets, nodes=nodes.reshape(-1, len(weights), 2), weights=weights)
        elif checks:
            checks.see_cell_centres(cells.coordinates, area.cell_size)
        targets = self.drifts.added_to(targets, progress.without_bar())
        if checks and targets.drifts is not None:
            checks.see_drifts(targets.drifts)
        field = EquivalentGaussianField(self.gaussian, self.back)
        gaussian = predict_where_possible(field, targets, request, progress)
        return self._named(gaussian, request, checks)

    def at_targets(
        self, run: Run, layer: TargetLayer, progress: Progress, checks: Plausibility | None = None
    ) -> dict[str, np.ndarray]:
        field = EquivalentGaussianField(self.over_polygons or self.gaussian, self.back)
        see_drifts = checks.see_drifts if checks else None
        gaussian = estimate_at(run, layer, field, Request(), progress, self.drifts, see_drifts)
        columns = self._named(gaussian, Request(), checks)
        columns.setdefault("std_error", np.full(len(gaussian.mean), np.nan))
        return columns

    def _named(
        self, gaussian: Estimate, request: Request, checks: Plausibility | None
    ) -> dict[str, np.ndarray]:
        estimate = self.back.estimate(gaussian)
        if checks:
            checks.see_estimates(estimate.mean[:, 0], gaussian.mean[:, 0])
        bands = {"estimate": estimate.mean[:, 0]}
        if self.gaussian.has_errors:
            bands["std_error"] = estimate.std_error[:, 0]
            for share in self.quantiles:
                bands[quantile_band(share)] = self.back.quantile(gaussian, share)
            if self.threshold is not None:
                bands["probability"] = self.back.exceedance(gaussian, self.threshold)
        if request.gradient:
            bands.update(zip(SLOPES, [*estimate.mean[:, 1:].T, *estimate.std_error[:, 1:].T]))
        return bands
