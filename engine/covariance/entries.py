"""Reads the JSON objects of a model file, and names what is wrong in them."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..runtime.errors import KrigStrainError

COORDINATES = ("metres", "degrees")
_REQUIRED = object()


class Entry:
    """A JSON object whose keys are taken one by one. A key left over is a slip, not a comment."""

    def __init__(self, content: Any, place: str) -> None:
        if not isinstance(content, dict):
            raise KrigStrainError(f"Expected {{…}} for {place}, but found {str(content)[:40]!r}.")
        self._left, self._place = dict(content), place

    def take(self, key: str, kind: type, default: Any = _REQUIRED) -> Any:
        value = self._left.pop(key, None)
        if value is None:
            if default is _REQUIRED:
                raise KrigStrainError(f'"{key}" is missing from {self._place}. Add it.')
            return default
        if type(value) in (int, float) and not (abs(value) < 1e100 and math.isfinite(value)):
            raise KrigStrainError(f'"{key}" in {self._place} is not a usable number. Correct it.')
        if kind is float and type(value) is int:
            return float(value)
        if type(value) is not kind:
            wanted = {float: "a number", int: "a whole number", str: "text", list: "a list […]"}
            raise KrigStrainError(
                f'"{key}" in {self._place} is {str(value)[:40]!r}, but must be '
                f"{wanted.get(kind, 'true or false' if kind is bool else '{…}')}."
            )
        return value

    def whole_numbers(self, key: str) -> tuple[int, ...]:
        values = self.take(key, list)
        if any(type(value) is not int for value in values):
            raise KrigStrainError(f'"{key}" in {self._place} must be a list of whole numbers.')
        return tuple(values)

    def numbers(self, key: str, axes: int) -> np.ndarray:
        """A list of numbers, or a list of such lists."""
        try:
            values = np.array(self.take(key, list), dtype=float, ndmin=axes)
        except (TypeError, ValueError, OverflowError):
            values = np.array(math.nan)
        if values.ndim != axes or not (np.abs(values) < 1e100).all():
            wanted = "a list of numbers" if axes == 1 else "lists of numbers, all of one length"
            raise KrigStrainError(f'"{key}" in {self._place} must be {wanted}.')
        return values

    def is_geographic(self) -> bool:
        coordinates = self.take("coordinates", str)
        if coordinates not in COORDINATES:
            raise KrigStrainError(f'"coordinates" in {self._place} must be "metres" or "degrees".')
        return coordinates == "degrees"

    def finish(self) -> None:
        for key in self._left:
            if key != "comment":
                raise KrigStrainError(
                    f"{key[:40]!r} in {self._place} is not part of the format. "
                    "Correct or remove it."
                )
