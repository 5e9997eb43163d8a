"""Prepares fault lines for a survey: joins them, and says how the jump ends at each tip."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .. import words
from ..covariance.model import require_between
from ..errors import KrigStrainError
from ..progress import SILENT, Progress
from ..survey import Survey
from .angles import Trace
from .joining import Chain, as_pairs, distinct_segments, joined

MOST_VERTICES = 200_000
MOST_FAULTS = 3_000
_MOST_POINT_FAULT_PAIRS = 200_000_000
# Lines this close, as a share of the survey's diameter, are the same line.
_SAME = 1e-5
# The widest gap that is closed, as a share of the sections' length and of that diameter.
_GAP = 0.01
# The jump fades over this share of a fault at each free tip, where it would give infinite strain.
_TAPER = 0.1
_TAPER_KNOTS = np.array([0, 0.06, 0.16, 0.32, 0.68, 0.84, 0.94, 1])


def with_faults(
    survey: Survey,
    lines: Sequence[np.ndarray],
    strengths: Sequence[float | None] | None = None,
    gap: float | None = None,
    progress: Progress = SILENT,
) -> Survey:
    """`lines` are vertices in the survey's coordinates; a ring ends on its first vertex.

    A strength of None takes the model's. `gap` is the widest gap to close, in metres.
    """
    require_between("FAULT_GAP", gap, 0)
    chains = _near_chains(survey, lines, strengths or [None] * len(lines), progress)
    size = survey.diameter or max((chain.length for chain in chains), default=1.0)
    tolerance = _SAME * size
    segments, repeated = distinct_segments(chains, tolerance) if chains else ([], 0.0)
    if not segments:
        progress.warn(
            "No fault lies near the points, so FAULTS has no effect. Check the layer's CRS."
        )
        return survey

    def allowed_gap(first: float, second: float) -> float:
        usual = min(_GAP * (first + second), _GAP * size, min(first, second) / 4)
        return max(usual if gap is None else gap, 2 * tolerance)

    chains, _ = joined(segments, 2 * tolerance, lambda *_: 2 * tolerance)
    closed, links = 0, 1
    while links:
        progress.check()
        chains, links = joined(chains, allowed_gap(np.inf, np.inf), allowed_gap)
        closed += links
    chains = [chain for chain in chains if chain.length > 4 * tolerance]
    _require_within_limits(len(chains), len(survey))
    hosts = _Hosts(chains)
    traces = []
    for index, chain in enumerate(chains):
        progress.check()
        reach = allowed_gap(chain.length / 2, chain.length / 2)
        trace = _trace(chain, [hosts.continuation(index, end, reach) for end in (0, -1)])
        traces.append(replace(trace, vertices=survey.frame.unproject(trace.vertices)))
    junctions = sum(bool(count) for trace in traces for count in trace.borrowed)
    progress.note(
        f"{words.counted(len(lines), 'fault line')} made {words.counted(len(traces), 'fault')}: "
        f"{words.counted(closed, 'small gap')} closed, {words.counted(junctions, 'junction')}, "
        f"{words.length(repeated if repeated > tolerance else 0)} of repeated line dropped."
    )
    return replace(survey, faults=tuple(traces))


def _near_chains(
    survey: Survey,
    lines: Sequence[np.ndarray],
    strengths: Sequence[float | None],
    progress: Progress,
) -> list[Chain]:
    centre, chains, distant = survey.positions.mean(axis=0), [], 0
    for line, strength in zip(lines, strengths):
        require_between("A fault's strength", strength, 0, 1)
        vertices = np.asarray(line, dtype=float)
        if vertices.ndim != 2 or vertices.shape[1] != 2 or not np.isfinite(vertices).all():
            raise KrigStrainError("Each fault must be a list of finite (x, y) vertices.")
        if len(vertices) < 2 or strength == 0:
            continue
        positions = survey.frame.positions(vertices)
        middle = positions.mean(axis=0)
        radius = np.linalg.norm(positions - middle, axis=1).max()
        if survey.diameter and np.linalg.norm(middle - centre) > radius + 3 * survey.diameter:
            distant += 1
        else:
            chains.append(Chain(survey.frame.project(vertices) @ [1, 1j], strength))
    if distant:
        progress.note(f"{words.counted(distant, 'fault line')} far from all points left out.")
    count = sum(len(chain.points) for chain in chains)
    if count > MOST_VERTICES:
        raise KrigStrainError(
            f"The faults have {count:,} vertices; the limit is {MOST_VERTICES:,}. Run Simplify on "
            f"the layer with a tolerance of about {words.length(survey.diameter / 2000)}."
        )
    return chains


def _require_within_limits(faults: int, points: int) -> None:
    most = min(MOST_FAULTS, _MOST_POINT_FAULT_PAIRS // points)
    if faults > most:
        raise KrigStrainError(
            f"There are {faults:,} separate faults; the limit for {points:,} points is {most:,}. "
            "Filter the layer to the main ones."
        )


class _Hosts:
    """Finds the fault that a tip ends on. The jump then fades along that one, so that the
    barrier holds right up to the junction and no spike shows on the host's far side."""

    def __init__(self, chains: list[Chain]) -> None:
        self._chains = chains
        self._starts = np.concatenate([chain.points[:-1] for chain in chains] or [np.zeros(0)])
        self._steps = np.concatenate([np.diff(chain.points) for chain in chains] or [np.zeros(0)])
        counts = [len(chain.points) - 1 for chain in chains]
        self._owners = np.repeat(np.arange(len(chains)), counts)
        self._firsts = np.cumsum([0, *counts])

    def continuation(self, index: int, end: int, reach: float) -> np.ndarray:
        """Points along the host, from the junction on; empty at a free tip."""
        chain = self._chains[index]
        tip, inner = chain.points[end], chain.points[1 if end == 0 else -2]
        feet = self._starts + self._steps * np.clip(((tip - self._starts) / self._steps).real, 0, 1)
        gaps = np.where(self._owners == index, np.inf, np.abs(feet - tip))
        nearest = int(np.argmin(gaps))
        if chain.is_closed or gaps[nearest] > reach:
            return np.zeros(0, dtype=complex)
        host = self._chains[self._owners[nearest]].points
        after = nearest - self._firsts[self._owners[nearest]] + 1
        wanted = _TAPER * chain.length

        def merit(path: np.ndarray) -> tuple[float, float]:
            length = min(Chain(path, None).length / wanted, 1.0)
            heading = (_resampled(path, np.array([length * wanted]))[0] - path[0]) / (tip - inner)
            return round(length, 3), round(heading.real / (abs(heading) or 1), 6)

        ways = [np.append(feet[nearest], rest) for rest in (host[after:], host[after - 1 :: -1])]
        path = max(ways, key=merit)
        along = _distances(path)
        length = min(wanted, along[-1])
        if length < 1e-3 * wanted:
            return np.zeros(0, dtype=complex)
        return _resampled(path, np.append(along[along < length], length))


def _distances(points: np.ndarray) -> np.ndarray:
    return np.append(0, np.cumsum(np.abs(np.diff(points))))


def _resampled(points: np.ndarray, distances: np.ndarray) -> np.ndarray:
    return np.interp(distances, _distances(points), points)


def _trace(chain: Chain, continuations: list[np.ndarray]) -> Trace:
    if chain.is_closed:
        return Trace(as_pairs(chain.points), np.ones(len(chain.points)), chain.strength)
    before, after = continuations
    points = np.concatenate([before[::-1], chain.points, after])
    along = _distances(points)
    own_start, own_end = along[len(before)], along[-1 - len(after)]
    head = along[len(before) - 1] if len(before) else _TAPER * chain.length
    tail = along[-1] - along[-len(after)] if len(after) else _TAPER * chain.length
    knots = np.concatenate([head * _TAPER_KNOTS, along[-1] - tail * _TAPER_KNOTS[::-1]])
    smooth = _TAPER_KNOTS**2 * (3 - 2 * _TAPER_KNOTS)
    # Nearly equal vertices would turn rounding error into a steep taper.
    distances = np.union1d(along, knots)
    distances = distances[np.append(np.diff(distances) > 1e-7 * along[-1], True)]
    shares = np.interp(distances, knots, np.concatenate([smooth, smooth[::-1]]))
    shares[[0, -1]] = 0
    slack = 2e-7 * along[-1]
    borrowed = (
        int((distances < own_start - slack).sum()),
        int((distances > own_end + slack).sum()),
    )
    return Trace(as_pairs(_resampled(points, distances)), shares, chain.strength, borrowed)
