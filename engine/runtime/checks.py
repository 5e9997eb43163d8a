"""Checks of arguments, whose errors name the parameter."""

from __future__ import annotations

import math

from .errors import KrigStrainError


def require_between(name: str, value: float | None, least: float, most: float = math.inf) -> None:
    if value is not None and not (math.isfinite(value) and least <= value <= most):
        limits = f"{least:g} or more" if most == math.inf else f"between {least:g} and {most:g}"
        raise KrigStrainError(f"{name} is {value:g}, but must be {limits}.")


def require_positive(name: str, value: float | None) -> None:
    if value is not None and not (math.isfinite(value) and value > 0):
        raise KrigStrainError(f"{name} is {value:g}, but must be above 0.")
