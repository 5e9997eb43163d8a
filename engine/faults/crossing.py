"""Which pairs of points have a fault between them."""

from __future__ import annotations

import numpy as np

from ..core.barriers import NUDGE
from ..core.survey import Survey
from ..numerics import parallel
from ..runtime.progress import Progress


def crossing_pairs(survey: Survey, progress: Progress) -> np.ndarray:
    """Flags, (points, points), for the straight lines that meet a trace."""
    lines = [survey.frame.project(trace.vertices[trace.own]) @ [1, 1j] for trace in survey.faults]
    vertices = np.concatenate(lines)
    starts = np.setdiff1d(np.arange(len(vertices)), np.cumsum([len(line) for line in lines]) - 1)
    # Off any trace or vertex, the same way as the covariance moves such a point.
    points = survey.xy @ [1, 1j] + NUDGE * survey.diameter

    def hidden_from(origin: int) -> np.ndarray:
        """Each segment is tested only against the few points that lie in its direction."""
        ends, others = vertices - points[origin], points[origin + 1 :] - points[origin]
        directions = np.angle(others)
        order, bearings = np.argsort(directions), np.angle(ends)
        ranks = np.searchsorted(directions[order], bearings)
        first, last = (
            np.minimum(ranks[starts], ranks[starts + 1]),
            np.maximum(ranks[starts], ranks[starts + 1]),
        )
        wraps = np.abs(bearings[starts] - bearings[starts + 1]) > np.pi
        first, counts = (
            np.where(wraps, last, first),
            np.where(wraps, len(others) - last + first, last - first),
        )
        start = np.repeat(starts, counts)
        within = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts - first, counts)
        seen = order.take(within, mode="wrap") if len(within) else within
        along = (ends[start + 1] - ends[start]).conj()
        is_beyond = (along * (others[seen] - ends[start])).imag * (along * ends[start]).imag > 0
        return origin + 1 + seen[is_beyond]

    flags = np.zeros((len(points),) * 2, dtype=bool)
    for origin, hidden in enumerate(parallel.each(hidden_from, range(len(points)), progress)):
        flags[origin, hidden] = True
    return flags | flags.T
