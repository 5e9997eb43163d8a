"""The moment rate and the style of strain: their parameters, bands and total."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Callable

import numpy as np
from qgis.core import QgsProcessingOutputNumber

from ...engine.earth import ellipsoid
from ...engine.geodesy import moment
from ...engine.geodesy.moment_total import MomentTotal, total_moment_rate
from ...engine.methods.interpolation import Interpolation
from ...engine.runtime import phrases
from ...engine.runtime.progress import Progress
from ..area import Cells, MapArea
from ..parameters import declare
from ..resources import tr
from ..run import Run
from ..writing.outputs import Outputs
from . import moment_findings

_SAMPLES = 2000
# Metres. A thinner layer was probably meant in kilometres.
_THINNEST = 100


def definitions(has_errors: bool = True) -> list[Any]:
    numbers = {"TOTAL_MOMENT_RATE": tr("Total moment rate of the mapped cells (N·m/yr)")}
    if has_errors:
        numbers.update(
            TOTAL_MOMENT_RATE_SD=tr("Error of the total moment rate"),
            TOTAL_MOMENT_RATE_NOISE=tr("Total moment rate that noise alone would give"),
        )
    return [
        *declare.advanced(
            declare.number(
                "SHEAR_MODULUS",
                tr("Shear modulus (GPa)"),
                tr(
                    "Used for the moment rate. If not set, it is 30 GPa. Setting it also computes "
                    "the total moment rate."
                ),
                0,
            ),
            declare.length(
                "THICKNESS",
                tr("Seismogenic thickness"),
                tr(
                    "The thickness in metres of the layer that produces earthquakes, used for the "
                    "moment rate. If not set, it is 15 km. Setting it also computes the total "
                    "moment rate."
                ),
            ),
        ),
        declare.raster_output(
            "MOMENT_RATE",
            tr("Moment rate"),
            tr(
                "The geodetic moment rate, in N·m/yr per km² (N·m per km² for displacements). It "
                "is 2μH·max(|e1|, |e2|, |e1 + e2|), with shear modulus μ and seismogenic thickness "
                "H. The log gives its total over the mapped cells."
            ),
        ),
        declare.raster_output(
            "STRAIN_STYLE",
            tr("Style of strain"),
            tr(
                "The kind of deformation, regardless of its rate: −1 is shortening, 0 is "
                "strike-slip and 1 is extension. Where the strain is weak, the style is mostly "
                "noise."
            ),
        ),
        *(QgsProcessingOutputNumber(name, label) for name, label in numbers.items()),
    ]


@dataclass(frozen=True)
class ElasticLayer:
    shear_modulus: float  # GPa
    thickness: float  # metres

    @classmethod
    def read(cls, run: Run, outputs: Outputs) -> ElasticLayer | None:
        """None unless the moment rate or its total is asked for."""
        modulus, thickness = run.number("SHEAR_MODULUS"), run.number("THICKNESS")
        if modulus is None and thickness is None and not outputs.wants("MOMENT_RATE"):
            return None
        modulus = moment.USUAL_SHEAR_MODULUS if modulus is None else modulus
        thickness = moment.USUAL_THICKNESS if thickness is None else thickness
        moment.require_elastic_layer(modulus, thickness)
        if thickness < _THINNEST:
            run.warn(
                f"THICKNESS is in metres, and {thickness:g} m is very thin for a seismogenic "
                f"layer. For {thickness:g} km, give {1000 * thickness:g}."
            )
        return cls(modulus, thickness)


class MomentSum:
    """Adds the moment rate and the style to a map's bands, and sums the first as the map fills."""

    def __init__(self, area: MapArea, layer: ElasticLayer | None, units: str) -> None:
        self._area, self.layer, self._is_rate = area, layer, units.endswith("/yr")
        self._total, self._ground, self._count = 0.0, 0.0, 0

    def bands(
        self,
        cells: Cells,
        names: Sequence[str],
        strain: Callable[[Sequence[str]], Mapping[str, np.ndarray]],
    ) -> Mapping[str, np.ndarray]:
        """`strain` gives any other bands at the cells. Each cell must come once."""
        others = [name for name in names if name not in ("moment_rate", "strain_style")]
        if len(others) == len(names):
            return strain(names)
        bands = dict(strain(list(dict.fromkeys(["e1", "e2", *others]))))
        bands["strain_style"] = moment.strain_style(bands["e1"], bands["e2"])
        if self.layer:
            rates = bands["moment_rate"] = moment.moment_rate(
                bands["e1"], bands["e2"], self.layer.shear_modulus, self.layer.thickness
            )
            areas = ground_areas(self._area, cells)
            known = np.isfinite(rates * areas)
            self._total += float(rates[known] @ areas[known]) / moment.SQUARE_KILOMETRE
            self._ground += float(areas[known].sum())
            self._count += int(known.sum())
        return bands

    def report(
        self,
        run: Run,
        outputs: Outputs,
        fitted: Interpolation[Any] | None,
        progress: Progress,
        window: float | None = None,
    ) -> list[str]:
        """Gives the numbers and the log's lines, which it returns. Grids have no `fitted`."""
        if not self.layer:
            return []
        if not self._count:
            run.warn("The map has no cell with a strain, so TOTAL_MOMENT_RATE is empty.")
            return []
        total = MomentTotal(self._total)
        numbers = {"TOTAL_MOMENT_RATE": total.total}
        if fitted:
            total = self._assessed(fitted, self.layer, window, progress)
            numbers.update(TOTAL_MOMENT_RATE_SD=total.sd, TOTAL_MOMENT_RATE_NOISE=total.noise_floor)
        outputs.report_values({name: v for name, v in numbers.items() if math.isfinite(v)})
        basis = (
            f"over {phrases.number(self._ground / moment.SQUARE_KILOMETRE)} km², for a shear "
            f"modulus of {self.layer.shear_modulus:g} GPa and a thickness of "
            f"{phrases.length(self.layer.thickness)}"
        )
        source = "grids" if fitted is None else "model" if fitted.model else "spline"
        sentences = moment_findings.sentences(total, basis, self._is_rate, source)
        sentences += moment_findings.left_out(window, run.is_set("FAULTS"), self._is_rate)
        for sentence in sentences:
            run.note(sentence)
        for warning in moment_findings.warnings(total):
            run.warn(warning)
        return sentences

    def _assessed(
        self,
        fitted: Interpolation[Any],
        layer: ElasticLayer,
        window: float | None,
        progress: Progress,
    ) -> MomentTotal:
        """The total is that of every cell; the rest comes from an even sample of them."""
        area, grid = self._area, self._area.grid
        # A thin mask can slip between the samples.
        for step in range(math.ceil(math.sqrt(self._count / _SAMPLES)), 0, -1):
            cells = area.cells(
                *(slice((n - 1) % step // 2, n, step) for n in (grid.rows, grid.columns))
            )
            if len(cells.index) >= min(self._count, _SAMPLES) / 8:
                break
        areas = ground_areas(area, cells) * step**2
        kept = areas > 0
        sample = total_moment_rate(
            fitted,
            cells.coordinates[kept],
            areas[kept],
            layer.shear_modulus,
            layer.thickness,
            area.cell_size,
            window,
            progress,
        )
        return replace(sample, total=self._total)


def ground_areas(area: MapArea, cells: Cells) -> np.ndarray:
    """Square metres on the ellipsoid, from the projection's scale at each cell's centre."""
    share = 0.01

    def in_space(coordinates: np.ndarray) -> np.ndarray:
        if area.ground.geographic:
            return ellipsoid.geocentric(coordinates)
        return np.column_stack([coordinates, np.zeros(len(coordinates))])

    centres, sides = in_space(cells.coordinates), []
    for step in share * np.diag([area.grid.cell_width, area.grid.cell_height]):
        ends = area.ground.coordinates(cells.xy + step, area.crs)
        off_globe = ~np.isfinite(ends).all(axis=1)
        ends[off_globe] = area.ground.coordinates(cells.xy[off_globe] - step, area.crs)
        sides.append((in_space(ends) - centres) / share)
    return np.linalg.norm(np.cross(*sides), axis=1)
