"""Numbers, lengths and counts as logs and reports print them."""

from __future__ import annotations


def number(value: float) -> str:
    """Four significant digits, without an exponent at everyday sizes."""
    return f"{value:,.0f}" if 1e3 <= abs(value) < 1e9 else f"{value:.4g}"


def distance_unit(metres: float) -> tuple[float, str]:
    return (1000.0, "km") if metres >= 5000 else (1.0, "m")


def length(metres: float) -> str:
    unit, name = distance_unit(metres)
    return f"{number(metres / unit)} {name}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
