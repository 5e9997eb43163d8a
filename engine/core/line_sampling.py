"""Points that stand for lines: close enough to leave no beads, and no closer."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..runtime.checks import require_positive
from ..runtime.dependencies import spatial
from ..runtime.errors import KrigStrainError
from ..runtime.progress import SILENT, Progress

MOST_POINTS, MOST_POINTS_ASKED_FOR = 50_000, 1_000_000
_PROBES = 4_000
# A row of points is felt as a line from about twice their spacing away.
_SHARE_OF_GAP = 0.5
# Where lines crowd or cross, the step stays above this share of the usual one.
_LEAST_SHARE = 0.4
_LEAST_STEPS_ACROSS, _MOST_STEPS_ACROSS = 25, 2_000
# A vertex is a corner if it is this many steps off the chord, or this share of the values' range.
_BEND, _KINK = 0.12, 0.01
_CLOSEST_CORNERS = 0.3  # steps


@dataclass(frozen=True)
class LineSample:
    """For each line, where its points lie: 2.5 is halfway from vertex 2 to vertex 3."""

    stations: list[np.ndarray]
    spacing: float  # metres, on average
    is_coarsened: bool  # to keep within MOST_POINTS


def at_stations(vertices: np.ndarray, stations: np.ndarray) -> np.ndarray:
    """Any columns that belong to a line's vertices, interpolated."""
    return _interpolated(stations, np.arange(len(vertices)), vertices)


def sample_lines(
    lines: Sequence[np.ndarray],
    values: Sequence[np.ndarray],
    others: np.ndarray | None = None,
    spacing: float | None = None,
    progress: Progress = SILENT,
) -> LineSample:
    """Keeps each line's ends and corners, and divides the stretches between them evenly.

    Args:
        lines: Each (vertices, axes), in Cartesian metres.
        values: Each (vertices,).
        others: (points, axes): the other data, in the same metres.
        spacing: Metres. None is half the distance to the nearest other line or point.
        progress: Can cancel.
    """
    require_positive("LINE_SPACING", spacing)
    along = [np.append(0, np.linalg.norm(np.diff(v, axis=0), axis=1).cumsum()) for v in lines]
    total = sum(distances[-1] for distances in along)
    if total == 0:
        return LineSample([np.zeros(1) for _ in lines], 0.0, False)
    if spacing and total / spacing > MOST_POINTS_ASKED_FOR:
        raise KrigStrainError(
            f"LINE_SPACING would make {total / spacing:,.0f} points; the limit is "
            f"{MOST_POINTS_ASKED_FOR:,}. Raise it, or leave it unset."
        )
    # Each line is cut into stretches, with one step for each.
    edges = [np.linspace(0, d[-1], int(d[-1] / total * _PROBES) + 2) for d in along]
    if spacing:
        steps = [np.full(len(e) - 1, spacing) for e in edges]
    else:
        probes = [_interpolated((e[1:] + e[:-1]) / 2, d, v) for e, d, v in zip(edges, along, lines)]
        steps = _steps(lines, along, _labels(values), probes, others, progress)
    counts = [np.append(0, (np.diff(e) / step).cumsum()) for e, step in zip(edges, steps)]
    excess = 1.0 if spacing else max(1.0, sum(count[-1] for count in counts) / MOST_POINTS)
    kink = _KINK * float(np.ptp(np.concatenate(values))) or np.inf
    stations = []
    for line, value, distances, edge, count in zip(lines, values, along, edges, counts):
        progress.check()
        in_steps = np.interp(distances, edge, count / excess)
        chosen = _divided(in_steps, _corners(line, value, distances, in_steps, kink))
        if np.array_equal(line[0], line[-1]) and len(chosen) > 1:
            chosen = chosen[:-1]
        metres = np.interp(chosen, count / excess, edge)
        found = np.interp(metres, distances, np.arange(len(line)))
        stations.append(np.where(np.abs(found - found.round()) < 1e-7, found.round(), found))
    return LineSample(stations, total / sum(map(len, stations)), excess > 1)


def _interpolated(wanted: np.ndarray, known: np.ndarray, columns: np.ndarray) -> np.ndarray:
    return np.column_stack([np.interp(wanted, known, column) for column in columns.T])


def _labels(values: Sequence[np.ndarray]) -> np.ndarray:
    """Level lines of one value are one line, since a contour is often drawn in pieces."""
    keys = [(i + 1, 0.0) if np.ptp(v) else (0, v[0]) for i, v in enumerate(values)]
    return np.unique(keys, axis=0, return_inverse=True)[1].ravel()


def _steps(
    lines: Sequence[np.ndarray],
    along: Sequence[np.ndarray],
    labels: np.ndarray,
    probes: Sequence[np.ndarray],
    others: np.ndarray | None,
    progress: Progress,
) -> list[np.ndarray]:
    """The step in metres at each probe."""
    fine = sum(d[-1] for d in along) / (4 * MOST_POINTS)
    everything = np.concatenate([*lines, *([] if others is None else [others])])
    width = float(np.linalg.norm(np.ptp(everything, axis=0)))
    fine = max(fine, width / _MOST_STEPS_ACROSS / 2)
    dense = [
        _interpolated(np.linspace(0, d[-1], int(d[-1] / fine) + 2), d, v)
        for d, v in zip(along, lines)
    ]
    places, own = np.concatenate(probes), np.repeat(labels, [len(p) for p in probes])
    marks, theirs = np.concatenate(dense), np.repeat(labels, [len(d) for d in dense])
    widest = width / _LEAST_STEPS_ACROSS / _SHARE_OF_GAP
    gaps = np.full(len(places), widest)
    if others is not None:
        gaps = np.minimum(gaps, spatial.cKDTree(others).query(places)[0])
    # Two labels differ in some bit, so a few searches find the nearest mark of any other label.
    for bit in range(int(labels.max()).bit_length()):
        for side in (0, 1):
            progress.check()
            asking = (own >> bit) & 1 == side
            tree = spatial.cKDTree(marks[(theirs >> bit) & 1 != side], balanced_tree=False)
            found = tree.query(places[asking], distance_upper_bound=widest)[0]
            gaps[asking] = np.minimum(gaps[asking], found)
    least = max(_LEAST_SHARE * _SHARE_OF_GAP * float(np.median(gaps)), width / _MOST_STEPS_ACROSS)
    steps = np.maximum(_SHARE_OF_GAP * gaps, least)
    return np.split(steps, np.cumsum([len(p) for p in probes])[:-1])


def _corners(
    line: np.ndarray, values: np.ndarray, metres: np.ndarray, steps: np.ndarray, kink: float
) -> np.ndarray:
    """The vertices that Douglas and Peucker's method keeps, for the course and for the values."""
    kept, waiting = [0, len(line) - 1], [(0, len(line) - 1)]
    while waiting:
        first, last = waiting.pop()
        start, stop = np.searchsorted(
            steps, [steps[first] + _CLOSEST_CORNERS, steps[last] - _CLOSEST_CORNERS]
        )
        if start >= stop:
            continue
        length = metres[last] - metres[first]
        chord, offsets = line[last] - line[first], line[start:stop] - line[first]
        shares = (offsets @ chord / (chord @ chord or 1)).clip(0, 1)
        bends = np.linalg.norm(offsets - shares[:, None] * chord, axis=1)
        rise = (values[last] - values[first]) * (metres[start:stop] - metres[first]) / length
        misses = np.maximum(
            bends / (_BEND * length / (steps[last] - steps[first])),
            np.abs(values[start:stop] - values[first] - rise) / kink,
        )
        if misses.max() > 1:
            corner = start + int(misses.argmax())
            kept.append(corner)
            waiting += [(first, corner), (corner, last)]
    return np.sort(kept)


def _divided(steps: np.ndarray, corners: np.ndarray) -> np.ndarray:
    """In steps along a line. One that is much shorter than a step is its middle alone."""
    if steps[-1] < _CLOSEST_CORNERS:
        return steps[-1:] / 2
    parts = np.append(0, np.ceil(np.diff(steps[corners]) - 1e-6).cumsum())
    return np.interp(np.arange(parts[-1] + 1), parts, steps[corners])
