"""Prepares fault lines for a survey: from lines as digitised to tapered traces."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..core.survey import Survey
from ..runtime import phrases
from ..runtime.checks import require_between
from ..runtime.errors import KrigStrainError
from ..runtime.progress import SILENT, Progress
from .joining import Chain, distinct_segments, joined
from .tapers import Tapers

MOST_VERTICES = 200_000
MOST_FAULTS = 3_000
_MOST_POINT_FAULT_PAIRS = 200_000_000
# Lines this close, as a share of the survey's diameter, are the same line.
_SAME = 1e-5
# The widest gap that is closed, as a share of the sections' length and of that diameter.
_GAP = 0.01


def with_faults(
    survey: Survey,
    lines: Sequence[np.ndarray],
    strengths: Sequence[float | None] | None = None,
    gap: float | None = None,
    progress: Progress = SILENT,
) -> Survey:
    """The survey with these lines as barriers: joined, freed of repeats, and tapered.

    Args:
        survey: The points.
        lines: Each line's vertices, in the survey's coordinates. A ring ends on its first vertex.
        strengths: For each line, from 0 to 1, or None for the model's.
        gap: The widest gap to close, in ground metres. None takes 1 % of the lines' length or of
            the data's width.
        progress: Shows the progress, takes the log's lines, and can cancel.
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
    if not chains:
        progress.warn("The faults are too short to part any points, so FAULTS has no effect.")
        return survey
    _require_within_limits(len(chains), len(survey))
    tapers = Tapers(chains, survey.xy)
    traces = []
    for index, chain in enumerate(chains):
        progress.check()
        trace = tapers.trace(index, allowed_gap(chain.length / 2, chain.length / 2))
        traces.append(replace(trace, vertices=survey.frame.unproject(trace.vertices)))
    junctions = sum(bool(count) for trace in traces for count in trace.borrowed)
    progress.note(
        f"{phrases.counted(len(lines), 'fault line')} made "
        f"{phrases.counted(len(traces), 'fault')}: "
        f"{phrases.counted(closed, 'small gap')} closed, {phrases.counted(junctions, 'junction')}, "
        f"{phrases.length(repeated if repeated > tolerance else 0)} of repeated line dropped."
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
        progress.note(f"{phrases.counted(distant, 'fault line')} far from all points left out.")
    count = sum(len(chain.points) for chain in chains)
    if count > MOST_VERTICES:
        raise KrigStrainError(
            f"The faults have {count:,} vertices; the limit is {MOST_VERTICES:,}. Run Simplify on "
            f"the layer with a tolerance of about {phrases.length(survey.diameter / 2000)}."
        )
    return chains


def _require_within_limits(faults: int, points: int) -> None:
    most = min(MOST_FAULTS, _MOST_POINT_FAULT_PAIRS // points)
    if faults > most:
        raise KrigStrainError(
            f"There are {faults:,} separate faults; the limit for {points:,} points is {most:,}. "
            "Filter the layer to the main ones."
        )
