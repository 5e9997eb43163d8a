"""Scores that the benchmarks share. They owe nothing to the engine that they judge."""

from __future__ import annotations

import numpy as np
from scipy import special


def crps(miss: np.ndarray, sd: np.ndarray) -> np.ndarray:
    """Of a Gaussian forecast. It is the absolute miss where `sd` is 0, and NaN where it is NaN."""
    sd = np.maximum(sd, 1e-100)
    z = miss / sd
    density = np.exp(-z * z / 2) / np.sqrt(2 * np.pi)
    return miss * special.erf(z / np.sqrt(2)) + sd * (2 * density - 1 / np.sqrt(np.pi))


def rms(values: np.ndarray) -> float:
    return float(np.sqrt(np.mean(values**2)))


def geometric_mean(values: np.ndarray) -> np.ndarray:
    """Over the first axis."""
    return np.exp(np.mean(np.log(values), axis=0))


def cell(value: float, style: str) -> str:
    return format(value, style) if np.isfinite(value) else "–"
