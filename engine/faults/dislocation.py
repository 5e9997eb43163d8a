"""How slip below a locking depth moves the surface.

Slip on a straight segment, from its depth down, moves the surface by φ times the slip vector. φ is
the solid angle of the slipping plane over 2π: it rises by 1 from the right of the segment to its
left. For a long vertical strike-slip fault that is exact (Savage and Burford 1973).
"""

from __future__ import annotations

import numpy as np

from ..numerics.parallel import slices

_CACHED_NUMBERS = 16_000


def buried_slip(
    xy: np.ndarray, starts: np.ndarray, ends: np.ndarray, depths: np.ndarray, gradient: bool
) -> np.ndarray:
    """φ of each segment, and its derivatives by x and y if asked: (1 or 3, points, segments)."""
    result = np.empty((3 if gradient else 1, len(xy), len(depths)), xy.dtype)
    (start_x, start_y), (run_x, run_y) = starts.T.copy(), (ends - starts).T.copy()
    squares = depths**2
    for rows in slices(len(xy), _CACHED_NUMBERS // max(len(depths), 1)):
        ax, ay = start_x - xy[rows, :1], start_y - xy[rows, 1:]
        bx, by = ax + run_x, ay + run_y
        p, q = np.sqrt(ax * ax + ay * ay + squares), np.sqrt(bx * bx + by * by + squares)
        p_deep, q_deep = p + depths, q + depths
        rise, base = ax * run_y - ay * run_x, p_deep * q_deep + ax * bx + ay * by
        result[0, rows] = np.arctan2(rise, base)
        if gradient:
            size = rise * rise + base * base
            rise /= size
            base /= size
            of_a, of_b = (q_deep / p + 1) * rise, (p_deep / q + 1) * rise
            result[1, rows] = ax * of_a + bx * of_b - base * run_y
            result[2, rows] = ay * of_a + by * of_b + base * run_x
    result /= np.pi
    return result
