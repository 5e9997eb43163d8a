"""The step that a fitted field takes across each fault, with its error."""

from __future__ import annotations

import numpy as np

from ..core.field import VALUES_AND_ERRORS, Targets
from ..faults.pieces import Pieces
from ..runtime.progress import SILENT, Progress
from .interpolation import AnyMethod, Interpolation


def fault_jumps(
    interpolation: Interpolation[AnyMethod],
    pieces: Pieces,
    drifts: np.ndarray | None = None,
    progress: Progress = SILENT,
) -> dict[str, np.ndarray]:
    """The step that a fitted field takes across each piece of fault, in the data's units.

    Args:
        interpolation: The result of `fit`.
        pieces: From `fault_pieces`.
        drifts: (pieces, drifts), at their middles. They matter only under a transform.
        progress: Shows the progress, takes the log's lines, and can cancel.

    Returns:
        `jump`, left less right of each piece as drawn; for velocities, `strike_slip` (right-
        lateral positive) and `opening`. Each has an `_sd` too.
    """
    survey = interpolation.survey
    if drifts is None:
        drifts = np.tile(survey.drifts.mean(axis=0), (len(pieces.lines), 1))
    across = Targets(pieces.middles, drifts, pieces.sides, np.array([1.0, -1.0]))
    step = interpolation.transformed_field.predict(across, VALUES_AND_ERRORS, progress)
    if survey.is_velocity:
        axes = np.stack([pieces.strikes, pieces.strikes[:, ::-1] * [-1, 1]], axis=1)
        step = step.transformed(axes)
        return {
            "strike_slip": step.mean[:, 0],
            "strike_slip_sd": step.std_error[:, 0],
            "opening": step.mean[:, 1],
            "opening_sd": step.std_error[:, 1],
        }
    jump, error = step.mean[:, 0], step.std_error[:, 0]
    if not interpolation.transform.is_identity:
        left, right = (
            interpolation.field.predict(Targets(pieces.sides[:, side], drifts)).mean[:, 0]
            for side in (0, 1)
        )
        jump, error = left - right, error / interpolation.transform.jacobian((left + right) / 2)
    return {"jump": jump, "jump_sd": error}
