"""Values that stand out from their neighbours along a line."""

from __future__ import annotations

import numpy as np

_WINDOW = 5
_SPIKE_SCALES = 4.0


def spikes_along(distance: np.ndarray, values: np.ndarray, variances: np.ndarray) -> np.ndarray:
    """Flags those far from a running median, which follows a step however sharp it is."""
    order = np.argsort(distance)
    ordered, width = values[order], min(_WINDOW, len(values))
    starts = np.clip(np.arange(len(values)) - width // 2, 0, len(values) - width)
    gaps = np.abs(ordered - np.median(ordered[starts[:, None] + np.arange(width)], axis=1))
    scatter = 1.4826 * np.median(np.abs(np.diff(ordered))) / np.sqrt(2)
    flags = np.empty(len(values), dtype=bool)
    flags[order] = gaps > _SPIKE_SCALES * np.maximum(scatter, np.sqrt(variances[order]))
    return flags
