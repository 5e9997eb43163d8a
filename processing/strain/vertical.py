"""The vertical velocities of a strain-rate run: their field, raster and predictions."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...engine.core.field import VALUES_AND_ERRORS, Estimate, Field
from ...engine.core.survey import Survey
from ...engine.methods.areas import for_large_areas
from ...engine.methods.interpolation import Interpolation, interpolate
from ...engine.methods.kriging import Kriging
from ...engine.runtime import phrases
from ...engine.runtime.errors import Cancelled, KrigStrainError
from ...engine.runtime.progress import Progress
from ...engine.solvers.insar import InsarField
from .. import gridding
from ..area import Cells, MapArea
from ..predictions import estimate_at
from ..reading.points import Input
from ..reading.targets import TargetLayer
from ..reports.maps import Overview
from ..run import Run
from ..styles import ramps
from ..styles.rasters import pseudocolour
from ..writing.outputs import Outputs

VERTICAL_BANDS = ("vu", "vu_sd")
_OVERVIEW_CELLS = 10_000


def require_source(run: Run, outputs: Outputs) -> None:
    if outputs.wants("VERTICAL") and not (run.is_set("VU_FIELD") or run.is_set("LOS")):
        raise KrigStrainError("VERTICAL needs VU_FIELD or LOS. Give either, or skip this output.")
    if outputs.wants("LOS_RESIDUALS") and not run.is_set("LOS"):
        raise KrigStrainError("LOS_RESIDUALS needs LOS. Give the frames, or skip this output.")


@dataclass(frozen=True)
class Vertical:
    field: Field
    over_areas: Field
    stations: Survey | None
    units: str
    finding: str

    @classmethod
    def of(
        cls,
        run: Run,
        data: Input,
        fitted: Interpolation[Any],
        verticals: Survey | None,
        progress: Progress,
    ) -> Vertical | None:
        """Without frames, nothing ties the verticals to east and north: they are mapped alone."""
        joint = fitted.transformed_field
        if isinstance(joint, InsarField):
            field: Field = joint.vertical
            over_areas, stations = field, fitted.method.verticals
        elif verticals is None:
            return None
        else:
            own = _collocated(verticals, progress.part(0, 0.8))
            field, over_areas, stations = own.field, for_large_areas(own), own.merged.survey
        finding = _validated(data, field, stations, progress.part(0.8, 1)) if stations else ""
        if finding:
            run.note(finding)
        return cls(field, over_areas, stations, data.units, finding)

    def write_raster(self, run: Run, outputs: Outputs, area: MapArea, progress: Progress) -> None:
        if not outputs.wants("VERTICAL"):
            return
        raster = outputs.raster(
            "VERTICAL", area.grid, area.crs, dict.fromkeys(VERTICAL_BANDS, self.units)
        )
        gridding.fill(run, area, [raster], self._bands, progress)
        ramp = ramps.diverging(raster.thumbnail("vu"))
        outputs.style("VERTICAL", pseudocolour(ramp, self.units, 1))

    def at(self, run: Run, targets: TargetLayer, progress: Progress) -> dict[str, np.ndarray]:
        field = self.over_areas if targets.points is None else self.field
        return _named(estimate_at(run, targets, field, VALUES_AND_ERRORS, progress))

    def overview(self, area: MapArea, progress: Progress) -> Overview:
        return Overview.of(
            area, self.stations, lambda cells: self._bands(cells, progress), _OVERVIEW_CELLS
        )

    def _bands(self, cells: Cells, progress: Progress) -> dict[str, np.ndarray]:
        return _named(self.field.predict(cells.targets, progress=progress))


def _named(estimate: Estimate) -> dict[str, np.ndarray]:
    return dict(zip(VERTICAL_BANDS, (estimate.mean[:, 0], estimate.std_error[:, 0])))


def _collocated(verticals: Survey, progress: Progress) -> Interpolation[Kriging]:
    told = replace(
        progress,
        note=lambda text: progress.note(f"Vertical: {text}"),
        warn=lambda text: progress.warn(f"Vertical: {text}"),
    )
    try:
        return interpolate(verticals, Kriging(filter_nugget=True), told)
    except Cancelled:
        raise
    except KrigStrainError as error:
        raise KrigStrainError(
            f"The vertical velocities of {phrases.counted(len(verticals), 'station')} cannot be "
            "mapped: a model needs at least four, apart from one another. Clear VU_FIELD, or add "
            "stations or InSAR frames."
        ) from error


def _validated(data: Input, field: Field, stations: Survey, progress: Progress) -> str:
    residuals = stations.values - field.leave_one_out(progress).mean
    residuals = residuals[np.isfinite(residuals)]
    if not len(residuals):
        return ""
    return (
        "Cross-validation of the vertical velocity, without refitting the model: RMSE "
        f"{data.quantity(float(np.sqrt(np.mean(residuals**2))))}, on "
        f"{phrases.counted(len(residuals), 'station')}."
    )
