"""The validation group, and the outputs that hold its scores and residuals."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...engine.statistics.folds import SCHEMES, ValidationPlan
from ..reading.groups import read_groups
from ..reading.points import Input
from ..resources import tr
from ..run import Run
from . import declare


def definitions() -> list[declare.Parameter]:
    return declare.advanced(
        declare.choice(
            "VALIDATION",
            tr("Validation"),
            tr(
                "How points are held out for cross-validation. loo (leave-one-out) holds out each "
                "point in turn, and kfold holds out random groups. blocks holds out square areas, "
                "which is a more realistic test for clustered points. holdout uses a single test "
                "set. groups holds out the points that share a value of the group field, such as a "
                "survey track. none skips validation."
            ),
            SCHEMES,
        ),
        declare.number(
            "FOLDS",
            tr("Folds"),
            tr(
                "The number of folds for kfold, blocks and groups validation. If not set, it is "
                "10, or one for each group if there are at most 20 groups."
            ),
            2,
            whole=True,
        ),
        declare.length(
            "BLOCK_SIZE",
            tr("Width of a validation block"),
            tr(
                "The side in metres of the squares that blocks validation holds out. If not set, "
                "there are about five blocks in each fold. If you set it with holdout validation, "
                "the test set is made of whole blocks."
            ),
        ),
        declare.number(
            "TEST_SHARE",
            tr("Fraction held out"),
            tr(
                "The fraction of the points that holdout validation uses as its test set. If not "
                "set, it is 0.2."
            ),
            0,
            1,
        ),
        seed_definition(),
        declare.flag(
            "REFIT",
            tr("Refit the model for each fold"),
            tr(
                "Fits the model again without each fold's points. This is slower, but avoids the "
                "slightly optimistic scores of a model that was fitted to all the points."
            ),
        ),
        declare.field(
            "GROUP_FIELD",
            tr("Validation groups"),
            tr(
                "For groups validation, the field that names each point's group, such as its "
                "survey track or campaign."
            ),
        ),
    )


def seed_definition() -> declare.Parameter:
    return declare.number(
        "SEED",
        tr("Random seed"),
        tr(
            "Runs with the same seed use the same random numbers, and so give the same result. If "
            "not set, it is 0."
        ),
        0,
        whole=True,
    )


def residuals_definition() -> declare.Parameter:
    return declare.vector_output(
        "RESIDUALS",
        tr("Validation residuals"),
        tr(
            "The input points, each with its cross-validation prediction, standard error, residual "
            "(observed minus predicted), z-score and fold."
        ),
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
        "crps": tr("Continuous ranked probability score"),
        "r2_fit": tr("R² of the regression line"),
        "se_min": tr("Minimum standard error"),
        "se_mean": tr("Mean standard error"),
        "se_max": tr("Maximum standard error"),
    }


def score_definitions(suffixes: tuple[str, ...] = ("",), has_errors: bool = True) -> list[Any]:
    labels = score_labels()
    if not has_errors:
        for name in ("mse", "rmsse", "ase", "coverage", "crps", "se_min", "se_mean", "se_max"):
            labels[name] += tr(" (empty: the method has no standard errors)")
    scores = [
        QgsProcessingOutputNumber(f"CV_{name.upper()}{suffix}", label + suffix.replace("_", ", "))
        for suffix in suffixes
        for name, label in labels.items()
    ]
    if len(suffixes) > 1:
        scores.append(QgsProcessingOutputNumber("CV_R2", tr("R² over both components")))
    of_map = tr("Expected root-mean-square error over the map")
    misfit = tr("Root-mean-square misfit of the map at the input points")
    return [
        fold_scores_definition(),
        *scores,
        *(
            QgsProcessingOutputNumber(f"MAP_RMSE{suffix}", of_map + suffix.replace("_", ", "))
            for suffix in dict.fromkeys(("", *suffixes))
        ),
        *(
            QgsProcessingOutputNumber(f"MISFIT_RMSE{suffix}", misfit + suffix.replace("_", ", "))
            for suffix in suffixes
        ),
    ]


def fold_scores_definition() -> declare.Parameter:
    return declare.vector_output(
        "FOLD_SCORES",
        tr("Scores by fold"),
        tr("A table of the validation scores, with a row for each fold or group."),
        declare.TABLE,
    )


def read(run: Run, data: Input | None = None) -> ValidationPlan:
    scheme = run.choice("VALIDATION")
    used_by = {
        "FOLDS": ("kfold", "blocks", "groups"),
        "GROUP_FIELD": ("groups",),
        "BLOCK_SIZE": ("blocks", "holdout"),
        "TEST_SHARE": ("holdout",),
    }
    run.warn_if_set(
        f"when VALIDATION is '{scheme}'", *(n for n in used_by if scheme not in used_by[n])
    )
    field = run.text("GROUP_FIELD") if scheme == "groups" else ""
    return ValidationPlan(
        scheme,
        run.integer("FOLDS"),
        run.number("BLOCK_SIZE"),
        run.number("TEST_SHARE"),
        run.integer("SEED") or 0,
        run.flag("REFIT"),
        read_groups(run, data.points, field) if data and field else (),
    )
