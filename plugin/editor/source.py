"""The layers that the user chose, read just as the kriging algorithm will read them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from qgis.core import QgsVectorLayer

from ...engine.core.merging import merge_coincident
from ...engine.core.survey import Survey
from ...engine.runtime.dependencies import require
from ...engine.runtime.progress import Progress
from ...engine.transforms.registry import transformed
from ...processing.algorithms.kriging import Kriging
from ...processing.parameters import data, faults
from ..snapshots import SnapshotRun


@dataclass(frozen=True)
class Choice:
    layer: QgsVectorLayer
    field: str
    sigma_field: str = ""
    faults: QgsVectorLayer | None = None
    transform: str = "none"

    def parameters(self) -> dict[str, Any]:
        """As the kriging algorithm names them."""
        return {
            "INPUT": self.layer.id(),
            "FIELD": self.field,
            "SIGMA_FIELD": self.sigma_field or None,
            "FAULTS": None if self.faults is None else self.faults.id(),
            "TRANSFORM": self.transform,
        }


@dataclass(frozen=True)
class Sample:
    survey: Survey  # as it was measured
    transformed: Survey
    places: Survey  # transformed, with one point at each place
    field: str
    transform: str
    warnings: tuple[str, ...]

    @classmethod
    def of(
        cls, survey: Survey, transform: str, field: str, progress: Progress, warnings: Sequence[str]
    ) -> Sample:
        working = transformed(survey, transform)
        places = merge_coincident(working, progress).survey
        return cls(survey, working, places, field, working.transform, tuple(warnings))


class Reader(SnapshotRun):
    def __init__(self, choice: Choice) -> None:
        layers = {"INPUT": choice.layer, "FAULTS": choice.faults}
        super().__init__(Kriging(), choice.parameters(), layers)

    def read(self, progress: Progress) -> Sample:
        require("scipy")
        self.progress = Progress(is_cancelled=progress.is_cancelled, warn=self.warn)
        survey, transform = faults.read(self, data.read(self)).survey, self.choice("TRANSFORM")
        survey.require_no_bounds("the editor")
        return Sample.of(survey, transform, self.text("FIELD"), self.progress, self.warnings)
