"""The validation section of a report."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from ...engine.statistics.crossvalidation import Validation
from ...engine.statistics.scores import Scores
from ..parameters.validation import score_labels
from ..reading.points import Input
from ..score_tables import STANDARD_ERRORS
from . import plots
from .page import Report

# Placing them would take matplotlib as long as drawing them.
_FOUR_IN_A_ROW = {"left": 0.08, "right": 0.985, "bottom": 0.2, "top": 0.89, "wspace": 0.42}
_MOST_FOLDS_SHOWN = 50
_FLATTERING = 1.5


def validation_finding(data: Input, validation: Validation) -> str:
    scores = validation.scores
    if not scores[0].n:
        return "The map was not validated."
    errors = _by_component(data, [s.rmse for s in scores])
    held_out = f"At held-out points the error is {errors} (RMSE)."
    if not (validation.map_rmse and np.isfinite(validation.map_rmse).all()):
        return f"{held_out} {_honesty(scores)}"
    lead = (
        f"The expected error over the whole map is {_by_component(data, validation.map_rmse)} "
        "(RMSE)."
    )
    is_flattering = validation.plan.scheme in ("loo", "kfold") and all(
        _FLATTERING * s.rmse < error for s, error in zip(scores, validation.map_rmse)
    )
    if is_flattering:
        held_out += (
            " That understates the error of the map, because the points lie closer to each other "
            "than most cells do to a point."
        )
    return f"{lead} {held_out} {_honesty(scores)}"


def _by_component(data: Input, errors: Sequence[float]) -> str:
    return " and ".join(
        f"{data.quantity(error)}{f' {name}' if len(errors) > 1 else ''}"
        for name, error in zip(data.labels, errors)
    )


def _honesty(scores: tuple[Scores, ...]) -> str:
    ratios = np.array([s.rmsse for s in scores])
    if not np.isfinite(ratios).all():
        return "This method gives no standard errors."
    covered = (
        f"{np.mean([s.coverage for s in scores]):.0%} of the held-out values fall within their "
        "95 % intervals"
    )
    if ratios.max() > 1.25:
        return f"The standard errors are too small, by up to {ratios.max():.1f} times: {covered}."
    if ratios.min() < 0.8:
        return f"The standard errors are on the large side: {covered}."
    return f"The standard errors are about the right size: {covered}."


def add_validation(report: Report, data: Input, validation: Validation) -> None:
    plan, scores = validation.plan, validation.scores
    if not scores[0].n:
        return
    report.heading("Validation")
    report.paragraph(
        f"Validation is by {plan.describe()}. Held-out points are predicted from the "
        "rest. Points at "
        "the same location are held out together. "
        + (
            "The covariance or spline settings were refitted for each fold."
            if plan.refit
            else "The non-stationary model was fitted again without the held-out points."
            if validation.is_adapted
            else "The trend and the weights were recomputed without the held-out points. The "
            "covariance or spline settings were not refitted for each fold (REFIT does that), so "
            "if they were fitted to these points the scores are slightly optimistic."
        )
    )
    if data.survey.has_bounds:
        report.paragraph("Values beyond a limit have no residual, and are not scored or drawn.")
    ideals = {
        **dict.fromkeys(("n", *STANDARD_ERRORS), ""),
        "me": "0",
        "mse": "0",
        "rmsse": "1",
        "ase": "the RMSE",
        "r2": "1",
        "r2_fit": "1",
        "slope": "1",
        "coverage": "0.95",
    }
    rows = []
    for name, label in score_labels().items():
        values = [getattr(s, name) for s in scores]
        if name not in STANDARD_ERRORS or np.isfinite(values).any():
            rows.append([label, *values, ideals.get(name, "small")])
        if name == "rmse" and validation.misfit_rmse:
            rows.append(["Misfit with no point held out (RMS)", *validation.misfit_rmse, ""])
    report.table(["Score", *data.labels, "Ideal"], rows)
    if len(scores) > 1 and np.isfinite(validation.pooled_r2()):
        report.paragraph(f"Over both components, R² is {validation.pooled_r2():.3f}.")
    if validation.misfit_rmse:
        report.aside(
            "A z-score is a held-out error divided by its standard error. The misfit shows how "
            "closely the map follows the input points, and is 0 if it passes through them. Only "
            "the held-out errors show how well it predicts elsewhere."
        )
    for component, name in enumerate(data.labels):
        report.figure(
            partial(_draw_residuals, validation, component, data.titled(name)),
            f"Validation of {name}. The dots should follow the orange lines, and the "
            "z-scores should scatter evenly about 0.",
            2.7,
            is_placed=True,
        )
    if 1 < validation.folds.max() <= _MOST_FOLDS_SHOWN and plan.scheme != "loo":
        report.figure(partial(_draw_folds, validation, data), "Scores by fold.", 2.4)
        with report.folded("The scores of each fold"):
            _add_fold_table(report, data, validation)


def _add_fold_table(report: Report, data: Input, validation: Validation) -> None:
    shown = {"me": "Mean error", "rmse": "RMSE", "rmsse": "RMSSE", "r2": "R²"}
    labels = data.labels if len(data.labels) > 1 else [""]
    rows = []
    for fold in range(1, validation.folds.max() + 1):
        scores = validation.scores_among(validation.folds == fold)
        rows.append([fold, scores[0].n, *(getattr(s, name) for name in shown for s in scores)])
    titles = [f"{title} {label}" for title in shown.values() for label in labels]
    report.table(["Fold", "Points", *titles], rows)


def _draw_residuals(validation: Validation, component: int, name: str, figure: Any) -> None:
    observed, estimate = validation.observed[:, component], validation.estimate[:, component]
    estimate = np.where(np.isnan(validation.residual[:, component]), np.nan, estimate)
    z = validation.z_score[:, component]
    has_z = np.isfinite(z).any()
    spread, kind = (z, "z-score") if has_z else (observed - estimate, "residual")
    scatter, histogram, quantiles, against = figure.subplots(1, 4, gridspec_kw=_FOUR_IN_A_ROW)
    plots.dots(scatter, observed, estimate)
    scatter.plot(*[[observed.min(), observed.max()]] * 2, color=plots.ORANGE, linewidth=1)
    plots.label(scatter, "observed", "predicted", name)
    plots.histogram(histogram, spread, density=True)
    if has_z:
        x = np.linspace(-4, 4, 81)
        histogram.plot(x, np.exp(-x * x / 2) / np.sqrt(2 * np.pi), color=plots.ORANGE, linewidth=1)
    plots.label(histogram, kind, "density")
    plots.normal_quantiles(quantiles, spread, 0, 1 if has_z else float(np.nanstd(spread)))
    plots.label(quantiles, "normal quantile", kind)
    plots.dots(against, estimate, spread)
    for level in (-1.96, 0, 1.96) if has_z else (0,):
        against.axhline(level, color=plots.ORANGE, linewidth=1, linestyle=":" if level else "-")
    plots.label(against, "predicted", kind)


def _draw_folds(validation: Validation, data: Input, figure: Any) -> None:
    folds = np.arange(1, validation.folds.max() + 1)
    scores = [validation.scores_among(validation.folds == fold) for fold in folds]
    for axes, name in zip(figure.subplots(1, 2), ("rmse", "rmsse")):
        for component, label in enumerate(data.labels):
            values = [getattr(fold[component], name) for fold in scores]
            axes.plot(
                folds, values, "o", color=plots.COLOURS[component], label=f" {plots.literal(label)}"
            )
        axes.set_ylim(bottom=0)
        axes.locator_params(axis="x", integer=True)
        axes.legend(fontsize=8)  # framed, or its dots would pass for scores
        plots.label(axes, "fold", data.titled("RMSE") if name == "rmse" else "RMSSE")
