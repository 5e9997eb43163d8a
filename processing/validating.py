"""Cross-validates a fit: its scores, what the log says of them, and the layer of residuals."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from ..engine.methods.interpolation import AnyMethod, Interpolation
from ..engine.runtime import phrases
from ..engine.runtime.progress import Progress
from ..engine.statistics.crossvalidation import Validation, cross_validate
from .parameters.validation import read as read_plan
from .reading.points import Input
from .run import Run
from .styles import vectors as styles
from .writing.features import Features
from .writing.outputs import Outputs


def validate(
    run: Run,
    outputs: Outputs,
    data: Input,
    interpolation: Interpolation[AnyMethod],
    progress: Progress,
) -> Validation:
    validation = cross_validate(interpolation, read_plan(run), progress)
    for suffix, name, scores in zip(data.suffixes, data.labels, validation.scores):
        outputs.report_values({f"CV_{k.upper()}{suffix}": v for k, v in asdict(scores).items()})
        if not scores.n:
            continue
        honesty = f", RMSSE {scores.rmsse:.2f}" if np.isfinite(scores.rmsse) else ""
        run.note(
            f"Validation of {name} by {validation.plan.describe()}: RMSE "
            f"{data.quantity(scores.rmse)}{honesty}, on {phrases.counted(scores.n, 'point')}."
        )
        if scores.rmsse > 1.5 and scores.rmse > 1e-9 * np.abs(validation.observed).max():
            run.warn(
                f"The validation errors of {name} are {scores.rmsse:.2g} times what the model "
                "expects, so its error map is too hopeful. Look for outliers among the "
                "residuals, and let the nugget and sill be fitted."
            )
    return validation


def write_residuals(
    run: Run,
    outputs: Outputs,
    data: Input,
    validation: Validation,
    extra: Mapping[str, np.ndarray] | None = None,
) -> None:
    if not outputs.wants("RESIDUALS"):
        return
    if validation.plan.scheme == "none":
        run.warn("VALIDATION is 'none', so the estimates in RESIDUALS are empty.")
    columns: dict[str, Any] = {
        f"{name}{suffix.lower()}": getattr(validation, name)[:, index]
        for index, suffix in enumerate(data.suffixes)
        for name in ("estimate", "std_error", "residual", "z_score")
    }
    if len(data.suffixes) == 2:
        columns["residual"] = np.linalg.norm(validation.residual, axis=1)
        columns["z_score"] = np.abs(validation.z_score).max(axis=1)
    columns["fold"] = [int(fold) or None for fold in validation.folds]
    style = styles.residuals(columns["residual"], data.units, signed=len(data.suffixes) == 1)
    features = Features.beside_points(data.points, {**columns, **(extra or {})})
    outputs.write_features("RESIDUALS", features, style)
