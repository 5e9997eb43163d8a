"""The validation group, and the outputs that hold its scores and residuals."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...engine.statistics.folds import SCHEMES, ValidationPlan
from ..resources import tr
from ..run import Run
from . import declare


def definitions() -> list[declare.Parameter]:
    return declare.advanced(
        declare.choice(
            "VALIDATION",
            tr("Validation"),
            tr(
                "loo holds out each point in turn; kfold, random groups; blocks, whole squares "
                "of ground, which is fairer to clustered points; holdout, one share of the points."
            ),
            SCHEMES,
        ),
        declare.number("FOLDS", tr("Folds"), tr("For kfold and blocks. Unset: 10."), 2, whole=True),
        declare.length(
            "BLOCK_SIZE",
            tr("Width of a validation block"),
            tr("Unset: about five blocks a fold. Given with holdout, whole blocks are held out."),
        ),
        declare.number("TEST_SHARE", tr("Share held out"), tr("For holdout. Unset: 0.2."), 0, 1),
        seed_definition(),
        declare.flag(
            "REFIT",
            tr("Refit the model for each fold"),
            tr("Slower, but the held-out points then have no part in choosing the model."),
        ),
    )


def seed_definition() -> declare.Parameter:
    return declare.number(
        "SEED",
        tr("Random seed"),
        tr("The same seed gives the same result. Unset: 0."),
        0,
        whole=True,
    )


def residuals_definition() -> declare.Parameter:
    return declare.vector_output(
        "RESIDUALS",
        tr("Validation residuals"),
        tr("The points, each with its held-out estimate, error, residual, z-score and fold."),
        declare.POINTS,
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


def score_definitions(suffixes: tuple[str, ...] = ("",), has_errors: bool = True) -> list[Any]:
    labels = score_labels()
    if not has_errors:
        for name in ("mse", "rmsse", "ase", "coverage"):
            labels[name] += tr(" (empty: the method has no errors)")
    return [
        QgsProcessingOutputNumber(f"CV_{name.upper()}{suffix}", label + suffix.replace("_", ", "))
        for suffix in suffixes
        for name, label in labels.items()
    ]


def read(run: Run) -> ValidationPlan:
    scheme = run.choice("VALIDATION")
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
