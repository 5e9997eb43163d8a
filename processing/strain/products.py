"""From a fitted velocity field to the maps, symbols and predictions that were asked for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from ...engine.core.field import Estimate, Request, Targets
from ...engine.core.spacing import Resolution
from ...engine.geodesy.averaging import InBatches
from ...engine.geodesy.moment import moment_rate, strain_style
from ...engine.geodesy.strain import STRAIN_BANDS, STRAIN_ERROR_BANDS, VELOCITY_BANDS, strain_bands
from ...engine.methods.areas import for_large_areas
from ...engine.methods.interpolation import Interpolation
from ...engine.runtime import phrases
from ...engine.runtime.progress import Progress
from ...engine.solvers.foreseen import Foreseen
from ...engine.solvers.patches import is_large
from .. import gridding
from ..area import Cells
from ..predictions import estimate_at, write_predictions
from ..reading.points import Input
from ..reading.targets import TargetLayer
from ..reports.maps import Overview
from ..run import Run
from ..writing.outputs import Outputs
from . import maps, symbols
from .moment import ElasticLayer, MomentSum
from .summary import NetworkSamples, NetworkStrain

# Each cell holds a 6 × 6 covariance while its strip is worked. Patches on a strip's edge are
# solved for both sides, so they get wider strips.
_STRIP_CELLS, _STRIP_CELLS_OF_PATCHES = 60_000, 200_000
_OVERVIEW_CELLS = 20_000
_OVERVIEW_BANDS = ("second_invariant", "dilatation", "rotation")


class StrainProducts:
    def __init__(
        self,
        run: Run,
        outputs: Outputs,
        data: Input,
        fitted: Interpolation[Any],
        lattice: symbols.Lattice,
        layer: ElasticLayer | None,
    ) -> None:
        self._run, self._outputs, self._data = run, outputs, data
        self._fitted, self._lattice, self._area = fitted, lattice, lattice.area
        self._window = run.number("AVERAGE_OVER") or None
        self._network = NetworkSamples.of(fitted, self._area) if outputs.wants("REPORT") else None
        self._field = self._foreseen()
        self._moment = MomentSum(self._area, layer, data.units)
        self.moment_findings: list[str] = []
        if self._window:
            self._describe_window(self._window)
        elif fitted.model and not fitted.model.is_differentiable:
            run.warn(
                "This covariance model is too rough to have a strain at a point, so each value "
                "is the mean strain over a cell "
                f"({phrases.length(self._area.cell_size)} wide), and "
                "its error depends on the cell size. matern32 gives strain at a point."
            )

    def write_rasters(self, progress: Progress) -> None:
        units, has_errors, sums = self._data.units, self._field.has_errors, bool(self._moment.layer)
        rasters = maps.open_rasters(
            self._outputs, self._area, units, has_errors, from_stations=True, sums_moment=sums
        )
        if not rasters:
            return
        names = list(dict.fromkeys(band for raster in rasters for band in raster.bands))

        def evaluate(cells: Cells, part: Progress) -> Mapping[str, np.ndarray]:
            strain = partial(self._bands, cells.targets, progress=part)
            return self._moment.bands(cells, names, strain)

        share = 0.6 if sums else 1
        strip = _STRIP_CELLS_OF_PATCHES if is_large(self._fitted.merged.survey) else _STRIP_CELLS
        gridding.fill(self._run, self._area, rasters, evaluate, progress.part(0, share), strip)
        maps.style_rasters(self._outputs, rasters)
        self.moment_findings = self._moment.report(
            self._run, self._outputs, self._fitted, progress.part(share, 1), self._window
        )

    def write_symbols(self, progress: Progress) -> None:
        run, outputs, lattice, units = self._run, self._outputs, self._lattice, self._data.units
        if outputs.wants("AXES"):
            origins = lattice.cells().coordinates
            bands = self._bands(Targets(origins), symbols.CROSS_BANDS, progress.part(0, 0.5))
            symbols.write_crosses(run, outputs, lattice, origins, bands, units)
        if not outputs.wants("VECTORS", "ELLIPSES"):
            return
        if run.choice("VECTORS_AT") == "stations":
            survey = self._data.survey
            origins = survey.coordinates
            estimate = Estimate(survey.values, survey.noise if survey.noise.any() else None)
        else:
            origins = lattice.for_arrows().cells().coordinates
            estimate = self._field.predict(Targets(origins), progress=progress.part(0.5, 1))
        symbols.write_velocities(
            run, outputs, lattice, origins, estimate.mean, estimate.covariance, units
        )

    def write_predictions(
        self, targets: TargetLayer | None, progress: Progress, more: Mapping[str, np.ndarray]
    ) -> None:
        names = VELOCITY_BANDS + STRAIN_BANDS + STRAIN_ERROR_BANDS + ("significance",)
        names = tuple(name for name in names if self._field.has_errors or not _needs_errors(name))
        if targets:
            estimate = self._at_targets(targets, self._request(names), progress)
            units = maps.band_units("second_invariant", self._data.units)
            columns = {**strain_bands(estimate, names), **more}
            write_predictions(self._outputs, targets, columns, "second_invariant", units)

    def overview(self, progress: Progress) -> Overview:
        names = _OVERVIEW_BANDS + ("dilatation_sd", "significance") * self._field.has_errors
        names += ("resolution",)
        layer = self._moment.layer
        names += ("e1", "e2") * bool(layer or self._outputs.wants("STRAIN_STYLE"))
        overview = Overview.of(
            self._area,
            self._data.survey,
            lambda c: self._bands(c.targets, names, progress),
            _OVERVIEW_CELLS,
        )
        bands = dict(overview.bands)
        if "e1" in bands:
            e1, e2 = bands.pop("e1"), bands.pop("e2")
            if layer:
                bands["moment_rate"] = moment_rate(e1, e2, layer.shear_modulus, layer.thickness)
            bands["strain_style"] = strain_style(e1, e2)
        return replace(overview, bands=bands)

    def summary(self, progress: Progress) -> NetworkStrain | None:
        def evaluate(coordinates: np.ndarray, names: Sequence[str]) -> dict[str, np.ndarray]:
            return self._bands(Targets(coordinates), names, progress.without_bar())

        return self._network.strain(self._fitted, evaluate, progress) if self._network else None

    def _foreseen(self) -> Foreseen:
        """The field, told where the symbols and the report will ask for it."""
        wants, places = self._outputs.wants, [np.zeros((0, 2))]
        if wants("AXES"):
            places.append(self._lattice.cells().coordinates)
        if wants("REPORT"):
            places.append(Overview.cells_of(self._area, _OVERVIEW_CELLS)[0].coordinates)
        if self._network:
            places += [self._network.samples, self._network.stations]
        errors = wants("STRAIN", "SIGNIFICANCE", "REPORT", "VECTORS", "ELLIPSES")
        request = Request(True, errors, self._area.cell_size, self._window)
        return Foreseen(InBatches(self._fitted), np.vstack(places), request, 2 * request.terms)

    def _describe_window(self, window: float) -> None:
        self._run.note(
            f"Strain and its errors are means over a round window {phrases.length(window)} wide."
        )
        if window < 1e-3 * self._data.survey.diameter and window < 1000:
            self._run.warn(
                f"AVERAGE_OVER is in metres, and {window:g} m is too little to smooth this map. "
                f"For {window:g} km, give {1000 * window:.0f}."
            )

    def _at_targets(self, targets: TargetLayer, request: Request, progress: Progress) -> Estimate:
        if targets.points is None:  # a polygon is its own window
            field, request = for_large_areas(self._fitted), replace(request, window=None)
            return estimate_at(self._run, targets, field, request, progress)
        # Apart from the map's cells, so that a few points are exact whatever else is asked for.
        return estimate_at(self._run, targets, InBatches(self._fitted), request, progress)

    @cached_property
    def _resolution(self) -> Resolution:
        survey = self._fitted.merged.survey
        return Resolution(survey.take(~survey.is_uninformative.all(axis=1)))

    def _request(self, names: Sequence[str]) -> Request:
        gradient = not set(names) <= set(VELOCITY_BANDS)
        return Request(gradient, any(map(_needs_errors, names)), self._area.cell_size, self._window)

    def _bands(
        self, targets: Targets, names: Sequence[str], progress: Progress
    ) -> dict[str, np.ndarray]:
        bands, of_field = {}, [name for name in names if name != "resolution"]
        if of_field:
            estimate = self._field.predict(targets, self._request(of_field), progress)
            bands = strain_bands(estimate, of_field)
        if "resolution" in names:
            spacing = self._resolution.at(targets.coordinates)
            bands["resolution"] = np.hypot(spacing, self._window or 0)
        return bands


def _needs_errors(band: str) -> bool:
    return band.endswith("_sd") or band == "significance"
