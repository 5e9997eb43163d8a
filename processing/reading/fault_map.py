"""A fault layer's lines with what their attributes say: names, depths, rates and dips."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsFields

from ...engine.runtime import phrases
from ...engine.runtime.errors import KrigStrainError
from ..run import Run, is_null
from .ground import Ground
from .points import as_numbers, field_index
from .shapes import read_lines

# What catalogues call these fields, in lower case and without underscores.
USUAL_FIELDS = {
    "name": ("faultname", "name", "sectionname", "fzname", "fault"),
    "DIP_FIELD": ("dip", "dipdeg", "averagedip", "avedip"),
    "DIP_DIRECTION_FIELD": ("dipdir", "dipdirection", "dipazimuth"),
}
_COMPASS = (
    "N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE",
    "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW",
)  # fmt: skip
_RANGE = re.compile(r"\s*\(([^,]*),([^,]*),([^,]*)\)\s*")


@dataclass(frozen=True)
class FaultMap:
    lines: list[np.ndarray]
    fields: QgsFields
    rows: list[list[Any]]  # the attributes of each line

    @classmethod
    def read(cls, run: Run, ground: Ground) -> FaultMap:
        lines, rows = read_lines(run, "FAULTS", ground)
        return cls(lines, run.source("FAULTS").fields(), rows)

    def usual_field(self, role: str) -> str:
        names = {name.lower().replace("_", ""): name for name in self.fields.names()}
        return next((names[usual] for usual in USUAL_FIELDS[role] if usual in names), "")

    def names(self) -> list[str]:
        field = self.usual_field("name")
        cells = [row[self.fields.lookupField(field)] if field else None for row in self.rows]
        return ["" if is_null(cell) else str(cell).strip() for cell in cells]

    def estimates(self, run: Run, field: str) -> tuple[np.ndarray, np.ndarray]:
        """Each line's best value and half its range, from a number or GEM's "(best,min,max)"."""
        cells = self._cells(run, field)
        matches = [_RANGE.fullmatch(cell) if isinstance(cell, str) else None for cell in cells]
        best, least, most = (
            as_numbers(
                field, [m[part] if m else c if part == 1 else None for m, c in zip(matches, cells)]
            )
            for part in (1, 2, 3)
        )
        best = np.where(np.isnan(best), (least + most) / 2, best)
        if field:
            run.note(f"'{field}' has a number for {self._share(best)}.")
        return best, np.nan_to_num(np.abs(most - least) / 2)

    def azimuths(self, run: Run, field: str) -> np.ndarray:
        """From degrees, or points of the compass. Other text, as "Vertical", is none."""
        azimuths = np.array([_azimuth(cell) for cell in self._cells(run, field)])
        if field:
            run.note(f"'{field}' has a direction for {self._share(azimuths)}.")
        return azimuths % 360

    def require_within(self, parameter: str, field: str, values: np.ndarray, most: float) -> None:
        wrong = values[(values < 0) | (values > most)]
        if len(wrong):
            raise KrigStrainError(
                f"'{field}' is outside 0 to {most:g} on "
                f"{phrases.counted(len(wrong), 'fault line')} "
                f"(such as {wrong[0]:g}). Correct it, or choose another {parameter}."
            )

    def numbers(self, run: Run, field: str) -> np.ndarray:
        return as_numbers(field, self._cells(run, field))

    def _cells(self, run: Run, field: str) -> list[Any]:
        if not field:
            return [None] * len(self.rows)
        index = field_index(run.source("FAULTS"), "FAULTS", field)
        return [row[index] for row in self.rows]

    def _share(self, values: np.ndarray) -> str:
        return f"{np.isfinite(values).sum():,} of {phrases.counted(len(values), 'fault line')}"


def _azimuth(cell: Any) -> float:
    text = "" if is_null(cell) else str(cell).upper()
    for word in ("NORTH", "EAST", "SOUTH", "WEST"):
        text = text.replace(word, word[0])
    letters = re.sub(r"[\s-]", "", text)
    if letters in _COMPASS:
        return 360 * _COMPASS.index(letters) / len(_COMPASS)
    number = re.match(r"\s*\(?\s*(-?\d+(\.\d*)?)", text)
    return float(number[1]) if number and abs(float(number[1])) <= 360 else math.nan
