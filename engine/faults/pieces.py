"""The faults near a survey, cut into short pieces at which a step can be read."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..core.survey import Survey
from .joining import as_pairs, distances_along

_PIECES_ACROSS_SURVEY = 100
_LEAST_PIECES = 5
# The two sides are read this far from the trace, as a share of the piece's length.
_OFFSET = 1e-4


@dataclass(frozen=True)
class Pieces:
    """Short stretches of the faults, each measured at its middle."""

    lines: list[np.ndarray]
    faults: np.ndarray  # the fault of each piece, from 1
    middles: np.ndarray
    sides: np.ndarray  # (pieces, 2, 2): just left of the middle, then just right
    strikes: np.ndarray  # (pieces, 2): unit vectors, true east and north


def fault_pieces(survey: Survey) -> Pieces:
    """Cuts the faults near the points into short pieces, for `fault_jumps`.

    Args:
        survey: With faults. Pieces over a tenth of its diameter from its bounding box are left
            out.
    """
    frame, margin = survey.frame, survey.diameter / 10
    low, high = survey.xy.min(axis=0) - margin, survey.xy.max(axis=0) + margin

    def placed(points: np.ndarray) -> np.ndarray:
        return frame.unproject(as_pairs(points))

    lines, faults, middles, steps = [], [], [], []
    for number, trace in enumerate(survey.faults, 1):
        points = frame.project(trace.vertices[trace.own]) @ [1, 1j]
        along = distances_along(points)
        wanted = along[-1] / (survey.diameter or along[-1]) * _PIECES_ACROSS_SURVEY
        edges = np.linspace(0, along[-1], int(np.clip(wanted, _LEAST_PIECES, 5000)) + 1)
        for start, end in zip(edges[:-1], edges[1:]):
            inner = along[(along > start) & (along < end)]
            line = np.interp(np.concatenate([[start], inner, [end]]), along, points)
            longest = np.argmax(np.abs(np.diff(line)))
            middle, step = line[longest : longest + 2].mean(), line[longest + 1] - line[longest]
            if (low <= (middle.real, middle.imag)).all() and (
                high >= (middle.real, middle.imag)
            ).all():
                lines.append(placed(line))
                faults.append(number)
                middles.append(middle)
                steps.append(step)

    centre, step = np.array(middles, dtype=complex), np.array(steps, dtype=complex)
    sides = np.stack([placed(centre + side * _OFFSET * step) for side in (1j, -1j)], axis=1)
    angle = np.angle(step) - frame.distortion(placed(centre)).east_angle
    strikes = np.column_stack([np.cos(angle), np.sin(angle)])
    return Pieces(lines, np.array(faults, dtype=int), placed(centre), sides, strikes)
