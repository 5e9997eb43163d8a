"""The layers of strain crosses, velocity arrows and error ellipses."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...engine.core.grid import round_size
from ...engine.geodesy import symbols
from ...engine.runtime import phrases
from ...engine.runtime.checks import require_positive
from ..area import Cells, MapArea
from ..parameters import declare
from ..resources import tr
from ..run import Run
from ..styles import vectors as styles
from ..writing import geometries
from ..writing.features import Features
from ..writing.outputs import Outputs
from .maps import band_units

_SYMBOLS_ACROSS = 26
# Symbols that are kept apart: how many across, the steps that one may take, and the share that fit.
_ACROSS_APART, _ROOM_APART, _SHARE_APART = 21, 0.9, 0.98
CROSS_BANDS = ("e1", "e2", "shortening_azimuth")


def definitions() -> list[declare.Parameter]:
    apart = declare.flag(
        "SYMBOLS_APART",
        tr("Keep the symbols apart"),
        tr(
            "Scales the symbols so that nearly all fit without overlapping, and places any "
            "velocity arrows between the strain crosses. It is on by default in the dialog, and "
            "off in scripts."
        ),
    )
    apart.setGuiDefaultValueOverride(True)
    return declare.advanced(
        declare.number(
            "SYMBOL_STEP",
            tr("Cells between symbols"),
            tr(
                "The spacing of the symbols, in cells; 1 draws a strain cross in every cell. If "
                "not set, there are 20 to 25 across the map."
            ),
            1,
            whole=True,
        ),
        declare.length(
            "CROSS_SCALE",
            tr("Length of a bar of 1 nanostrain/yr"),
            tr(
                "The scale of the strain crosses, as a length in metres on the ground. Set it to "
                "draw several maps at the same scale. If not set, the crosses are scaled to fit "
                "their spacing."
            ),
        ),
        declare.length(
            "ARROW_SCALE",
            tr("Length of an arrow of 1 mm/yr"),
            tr(
                "The scale of the velocity arrows and their ellipses, as a length in metres on the "
                "ground. If not set, the arrows are scaled to fit their spacing."
            ),
        ),
        declare.optional(apart),
    )


@dataclass(frozen=True)
class Lattice:
    """The cells that carry a symbol."""

    area: MapArea
    step: int
    is_apart: bool = False
    shift: int = 0  # cells down and to the right

    @classmethod
    def read(cls, run: Run, area: MapArea) -> Lattice:
        require_positive("CROSS_SCALE", run.number("CROSS_SCALE"))
        grid = area.grid
        across = max(math.sqrt(grid.rows * grid.columns), grid.rows / 3, grid.columns / 3)
        is_apart = run.flag("SYMBOLS_APART")
        usual_step = math.ceil(across / (_ACROSS_APART if is_apart else _SYMBOLS_ACROSS))
        return cls(area, run.integer("SYMBOL_STEP") or usual_step, is_apart)

    def for_arrows(self) -> Lattice:
        return replace(self, shift=self.step // 2) if self.is_apart else self

    @property
    def slices(self) -> tuple[slice, slice]:
        grid = self.area.grid
        rows, columns = (
            slice(((n - 1) % self.step // 2 + self.shift) % min(self.step, n), None, self.step)
            for n in (grid.rows, grid.columns)
        )
        return rows, columns

    def cells(self) -> Cells:
        return self.area.cells(*self.slices)

    def fitting_scale(self, sizes: np.ndarray, room: float) -> float:
        """Metres for each unit, such that nearly all of `sizes` take less than `room` steps."""
        share = _SHARE_APART if self.is_apart else 0.95
        usual = float(np.quantile(sizes, share)) if len(sizes) else 0.0
        # The floor keeps rounding error, as in a rigid plate's strain, too small to see.
        usual = max(usual, 0.01)
        if not self.is_apart:
            return round_size(room * self.step * self.area.cell_size / usual)
        scale = _ROOM_APART * self.step * self.area.cell_size / usual
        # Down to two digits: the nearest round size can be half as large again.
        unit = 10.0 ** (math.floor(math.log10(scale)) - 1)
        return math.floor(scale / unit) * unit

    def shapes(self, origins: np.ndarray, offsets: np.ndarray) -> np.ndarray:
        """Vertices in the map's CRS, (origins, vertices, 2), for offsets in ground metres."""
        area, ground = self.area, self.area.ground
        near = np.repeat(area.to_map(origins)[:, 0], offsets.shape[1])
        places = symbols.displaced(origins, offsets, ground.geographic)
        return ground.to_map(places.reshape(-1, 2), area.crs, near).reshape(offsets.shape)


def write_crosses(
    run: Run,
    outputs: Outputs,
    lattice: Lattice,
    origins: np.ndarray,
    bands: Mapping[str, np.ndarray],
    units: str,
) -> None:
    known = np.isfinite(bands["e1"])
    e1, e2, azimuth = (bands[name][known] for name in CROSS_BANDS)
    scale = run.number("CROSS_SCALE") or lattice.fitting_scale(np.maximum(e1, -e2), 1.2)
    rates, azimuths = np.concatenate([e1, e2]), np.concatenate([(azimuth + 90) % 180, azimuth])
    bars = lattice.shapes(
        np.tile(origins[known], (2, 1)), symbols.bar_offsets(np.abs(rates) * scale, azimuths)
    )
    columns = {
        "axis": ["e1"] * len(e1) + ["e2"] * len(e2),
        "kind": np.where(rates < 0, "shortening", "extension"),
        "value": rates,
        "azimuth": azimuths,
        "scale": np.full(len(rates), scale),
    }
    stated = f"1 {band_units('e1', units)} = {phrases.length(scale)}"
    run.note(
        f"Strain crosses are drawn every {phrases.counted(lattice.step, 'cell')}, with {stated}."
    )
    features = Features.of("LineString", lattice.area.crs, map(geometries.line, bars), columns)
    outputs.write_features("AXES", features, styles.crosses(stated))


def write_velocities(
    run: Run,
    outputs: Outputs,
    lattice: Lattice,
    origins: np.ndarray,
    velocities: np.ndarray,
    covariances: np.ndarray | None,
    units: str,
) -> None:
    known = np.isfinite(velocities[:, 0])
    origins, velocities, crs = origins[known], velocities[known], lattice.area.crs
    speeds = np.linalg.norm(velocities, axis=1)
    scale = run.number("ARROW_SCALE") or lattice.fitting_scale(speeds, 1.4)
    stated = f"1 {units} = {phrases.length(scale)}"
    run.note(f"Arrows and ellipses are drawn with {stated}.")
    columns = {"ve": velocities[:, 0], "vn": velocities[:, 1], "scale": np.full(len(speeds), scale)}
    if covariances is not None:
        covariances = covariances[known]
        columns["ve_sd"], columns["vn_sd"] = np.sqrt(np.einsum("mii->im", covariances))
        columns["corr"] = covariances[:, 0, 1] / (columns["ve_sd"] * columns["vn_sd"]).clip(1e-300)
    if outputs.wants("VECTORS"):
        arrows = lattice.shapes(origins, symbols.arrow_offsets(velocities) * scale)
        polar = {"speed": speeds, "azimuth": np.degrees(np.arctan2(*velocities.T)) % 360}
        features = Features.of(
            "LineString", crs, map(geometries.line, arrows), {**columns, **polar}
        )
        outputs.write_features("VECTORS", features, styles.arrows(stated))
    if outputs.wants("ELLIPSES") and covariances is None:
        run.warn(
            "ELLIPSES is not written: these velocities have no errors. Use collocation or "
            "kriging, or give sigmas and set VECTORS_AT to 'stations'."
        )
    elif outputs.wants("ELLIPSES") and covariances is not None:
        major, minor, azimuth = symbols.error_ellipses(covariances)
        offsets = velocities[:, None] + symbols.ellipse_offsets(major, minor, azimuth)
        rings = map(geometries.polygon, lattice.shapes(origins, offsets * scale))
        axes = {"semi_major": major, "semi_minor": minor, "azimuth": azimuth}
        outputs.write_features(
            "ELLIPSES",
            Features.of("Polygon", crs, rings, {**columns, **axes}),
            styles.ellipses(stated),
        )
