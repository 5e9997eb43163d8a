"""The profile algorithm's own reading and fitting, ending in a picture and not in files."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsVectorLayer

from ...engine.runtime.dependencies import require
from ...engine.runtime.progress import Progress
from ...processing.algorithms.profile import FaultProfile
from ...processing.profiling import Profile, read_profile
from ...processing.reports.page import rendered
from ...processing.reports.profile import describe_profile
from ...processing.reports.profile_plots import draw_components, draw_trade_off
from ...processing.resources import tr
from ..snapshots import SnapshotRun


@dataclass(frozen=True)
class Outcome:
    profile: Profile
    summary: str
    warnings: tuple[str, ...]
    crs: QgsCoordinateReferenceSystem
    outline: np.ndarray
    trace: np.ndarray | None


class ProfileJob(SnapshotRun):
    def __init__(self, settings: dict[str, Any], layers: dict[str, QgsVectorLayer]) -> None:
        super().__init__(FaultProfile(), settings, layers)

    def work(self, progress: Progress) -> Outcome:
        require("scipy")
        self.progress = Progress(is_cancelled=progress.is_cancelled, warn=self.warn)
        profile = read_profile(self)
        data, corridor, fit = profile.data, profile.swath.corridor, profile.fit
        outline = corridor.outline()
        return Outcome(
            profile,
            describe_profile(profile),
            tuple(self.warnings),
            data.points.crs,
            data.place(np.vstack([outline, outline[:1]])),
            None if fit.doubt else data.place(corridor.across(fit.estimate("position")[0])),
        )


def picture(profile: Profile, width: float, height: float, dpi: float) -> bytes | str:
    """A PNG of that size in inches, or else the reason why there is none."""

    def draw(figure: Any) -> None:
        cells = figure.add_gridspec(2, 2, width_ratios=(5, 2), height_ratios=(2, 1))
        parallel = figure.add_subplot(cells[0, 0])
        draw_components(parallel, figure.add_subplot(cells[1, 0], sharex=parallel), profile)
        draw_trade_off(figure.add_subplot(cells[:, 1]), profile, "locking_depth", "slip_rate")

    missing = tr("There is no plot, because matplotlib is not installed.")
    return rendered(draw, width, height, dpi) or missing
