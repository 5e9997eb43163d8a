"""The mean gradient over a round window, from values on its rim (the divergence theorem).

Opposite nodes of the rim end chords along x and y. The change along a chord, less the jumps at the
faults that it crosses, is the integral of the gradient along it.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..numerics.parallel import slices
from ..runtime.dependencies import spatial
from .barriers import Barriers

LEAST_NODES, MOST_NODES = 16, 256
# A jump is measured this far to either side of a fault, as a share of the window's width.
_BESIDE = 1e-5


@dataclass(frozen=True)
class Stencil:
    nodes: np.ndarray  # (windows, nodes, 2), in the frame
    weights: np.ndarray  # (3, nodes): for the central value, and the mean ∂/∂x and ∂/∂y


def rim_nodes(width: float, detail: float) -> int:
    """How many lie at most `detail` apart. A multiple of 4, so that they pair along both axes."""
    wanted = min(math.pi * width / max(detail, 1e-9), MOST_NODES)
    return max(4 * math.ceil(wanted / 4), LEAST_NODES)


def usual_spacing(xy: np.ndarray) -> float:
    """The median distance to the second nearest point, which twin stations do not shrink."""
    tree = spatial.cKDTree(xy, balanced_tree=False)
    return float(np.median(tree.query(xy[:: max(1, len(xy) // 500)], [3])[0]))


def window_stencil(xy: np.ndarray, width: float, count: int, barriers: Barriers | None) -> Stencil:
    angles = (np.arange(count) + 0.5) * 2 * np.pi / count
    normals = np.column_stack([np.cos(angles), np.sin(angles)])
    rim, shares = normals * width / 2, normals * 4 / (width * count)
    nodes = [xy[:, None], xy[:, None] + rim]
    weights = [np.eye(3, 1), np.vstack([np.zeros(count), shares.T])]
    segments = _segments_near(barriers, xy, width) if barriers and len(xy) else np.zeros((0, 2, 2))
    for axis in (0, 1) if len(segments) else ():
        for end in np.flatnonzero(normals[:, axis] > 0):
            before, after = _crossings(xy, rim[end], axis, segments, _BESIDE * width)
            each = np.zeros((3, before.shape[1]))
            each[1 + axis] = shares[end, axis]
            nodes += [before, after]
            weights += [each, -each]
    return Stencil(np.concatenate(nodes, axis=1), np.concatenate(weights, axis=1))


def _segments_near(barriers: Barriers, xy: np.ndarray, width: float) -> np.ndarray:
    """(segments, 2 ends, 2)."""
    ends = np.concatenate([np.stack([t.vertices[:-1], t.vertices[1:]], 1) for t in barriers.traces])
    low, high = xy.min(axis=0) - width / 2, xy.max(axis=0) + width / 2
    return ends[((ends.max(axis=1) >= low) & (ends.min(axis=1) <= high)).all(axis=1)]


def _crossings(
    xy: np.ndarray, end: np.ndarray, axis: int, segments: np.ndarray, beside: float
) -> tuple[np.ndarray, np.ndarray]:
    """Places just before and after the faults on one chord of each window: (windows, most, 2).

    A window with fewer crossings than others gets its centre for both, which cancels.
    """
    other, start, step = 1 - axis, segments[:, 0], segments[:, 1] - segments[:, 0]
    found = []
    for rows in slices(len(xy), 1_000_000 // len(segments)):
        is_above = segments[:, :, other] > (xy[rows, other] + end[other])[:, None, None]
        found.append(np.argwhere(is_above[..., 0] != is_above[..., 1]) + (rows.start, 0))
    window, segment = np.concatenate(found).T
    share = (xy[window, other] + end[other] - start[segment, other]) / step[segment, other]
    places = start[segment] + share[:, None] * step[segment]
    inside = np.abs(places[:, axis] - xy[window, axis]) < end[axis]
    window, places, along = window[inside], places[inside], step[segment[inside]]
    normal = along[:, ::-1] * (1, -1) / np.linalg.norm(along, axis=1, keepdims=True)
    normal *= np.sign(normal[:, axis, None]) * beside
    # Where one fault borrows a stretch of another, their one jump must be counted once.
    keys = np.column_stack([window, np.round((places[:, axis] - xy[window, axis]) / beside)])
    first = np.unique(keys, axis=0, return_index=True)[1] if len(keys) else window
    window, places, normal = window[first], places[first], normal[first]
    slot = np.arange(len(window)) - np.searchsorted(window, window)
    before = np.repeat(xy[:, None], slot.max(initial=-1) + 1, axis=1)
    after = before.copy()
    before[window, slot], after[window, slot] = places - normal, places + normal
    return before, after
