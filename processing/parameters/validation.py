"""The validation group, its scores, and the layer of residuals."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np
from qgis.core import QgsProcessingOutputNumber

from ...engine.methods.interpolation import AnyMethod, Interpolation
from ...engine.runtime import phrases
from ...engine.runtime.progress import Progress
from ...engine.statistics.crossvalidation import Validation, cross_validate
from ...engine.statistics.folds import SCHEMES, ValidationPlan
from ..reading.points import Input
from ..resources import tr
from ..run import Run
from ..styles import vectors as styles
from ..writing.features import Features
from ..writing.outputs import Outputs
from . import kinds


def definitions() -> list[kinds.Parameter]:
    return kinds.advanced(
        kinds.choice(
            "VALIDATION",
            tr("Validation"),
            tr(
                "loo holds out each point in turn; kfold, random groups; blocks, whole squares "
                "of ground, which is fairer to clustered points; holdout, one share of the points."
            ),
            SCHEMES,
        ),
        kinds.number("FOLDS", tr("Folds"), tr("For kfold and blocks. Unset: 10."), 2, whole=True),
        kinds.length(
            "BLOCK_SIZE",
            tr("Width of a validation block"),
            tr("Unset: about five blocks a fold. Given with holdout, whole blocks are held out."),
        ),
        kinds.number("TEST_SHARE", tr("Share held out"), tr("For holdout. Unset: 0.2."), 0, 1),
        seed_definition(),
        kinds.flag(
            "REFIT",
            tr("Refit the model for each fold"),
            tr("Slower, but the held-out points then have no part in choosing the model."),
        ),
    )


def seed_definition() -> kinds.Parameter:
    return kinds.number(
        "SEED",
        tr("Random seed"),
        tr("The same seed gives the same result. Unset: 0."),
        0,
        whole=True,
    )


def residuals_definition() -> kinds.Parameter:
    return kinds.vector_output(
        "RESIDUALS",
        tr("Validation residuals"),
        tr("The points, each with its held-out estimate, error, residual, z-score and fold."),
        kinds.POINTS,
    )


def score_labels() -> dict[str, str]:
    return {
        "n": tr("Points scored"),
        "me": tr("Mean error"),
        "mae": tr("Mean absolute error"),
        "rmse": tr("Root-mean-square error"),
        "error_variance": tr("Variance of the errors"),
        "mse": tr("Mean z-score"),
        "rmsse": tr("Root-mean-square z-score"),
        "ase": tr("Average standard error"),
        "r2": tr("R²"),
        "slope": tr("Slope of predicted on observed"),
        "coverage": tr("Share within ±1.96 σ"),
    }


def score_definitions(suffixes: tuple[str, ...] = ("",)) -> list[Any]:
    return [
        QgsProcessingOutputNumber(f"CV_{name.upper()}{suffix}", label + suffix.replace("_", ", "))
        for suffix in suffixes
        for name, label in score_labels().items()
    ]


def read(run: Run) -> ValidationPlan:
    scheme = run.choice("VALIDATION", "none")
    used_by = {
        "FOLDS": ("kfold", "blocks"),
        "BLOCK_SIZE": ("blocks", "holdout"),
        "TEST_SHARE": ("holdout",),
    }
    run.warn_if_set(
        f"when VALIDATION is '{scheme}'", *(n for n in used_by if scheme not in used_by[n])
    )
    return ValidationPlan(
        scheme,
        run.integer("FOLDS"),
        run.number("BLOCK_SIZE"),
        run.number("TEST_SHARE"),
        run.integer("SEED") or 0,
        run.flag("REFIT"),
    )


def validate(
    run: Run,
    outputs: Outputs,
    data: Input,
    interpolation: Interpolation[AnyMethod],
    progress: Progress,
) -> Validation:
    validation = cross_validate(interpolation, read(run), progress)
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
