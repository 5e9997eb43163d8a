"""What validation must allow for where points were taken from lines."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..engine.runtime import phrases
from ..engine.statistics.crossvalidation import Validation
from .reading.points import Input
from .run import Run


def allowing_for_lines(run: Run, data: Input, validation: Validation) -> Validation:
    """A point on a line is all but given by the next, so its residual says little of the map."""
    plan, added = validation.plan, data.points.on_breaklines
    if plan.scheme == "none":
        return validation
    is_pointwise = plan.scheme in ("loo", "kfold", "holdout") and plan.block_size is None
    if is_pointwise and (data.points.lines[~added] >= 0).any():
        run.warn(
            "Each held-out point has neighbours on its own line, so the validation scores "
            "understate the error of the map. Use MAP_RMSE instead, or set VALIDATION to "
            "'blocks'."
        )
    if not added.any():
        return validation
    run.note(f"The scores leave out {phrases.counted(int(added.sum()), 'point')} on BREAKLINES.")
    return replace(validation, unscored=np.asarray(validation.unscored) | added[:, None])
