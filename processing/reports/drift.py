"""Whether the drifts help: their effects, and the same validation without them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...engine.core.classes import ClassColumn, class_columns, points_by_class
from ...engine.core.survey import Survey
from ...engine.methods.decomposition import DriftEffect
from ...engine.statistics.scores import Scores
from ..reading.points import Input
from . import plots
from .page import Report

_MOST_PLOTTED = 4


def drift_verdict(data: Input, scores: Mapping[str, Scores]) -> str:
    with_drift, without = (scores.get(name) for name in ("external drift", "ordinary kriging"))
    if not (with_drift and without and with_drift.n and without.rmse > 0):
        return ""
    gain = 1 - with_drift.rmse / without.rmse
    verdict = "helps" if gain > 0.02 else "does harm" if gain < -0.02 else "makes little difference"
    return (
        f"The drift {verdict}: the RMSE is {data.quantity(with_drift.rmse)} with it and "
        f"{data.quantity(without.rmse)} by ordinary kriging."
    )


def add_drifts(
    report: Report,
    data: Input,
    survey: Survey,
    effects: Sequence[DriftEffect],
    scores: Mapping[str, Scores],
) -> None:
    """`survey` is the transformed one, to which the effects belong."""
    is_class = class_columns(survey.drift_names)
    amounts = [effect for effect, flag in zip(effects, is_class) if not flag]
    idle = [f"'{effect.name}'" for effect in amounts if effect.p > 0.05]
    report.finding(
        drift_verdict(data, scores), f"No significant effect: {', '.join(idle)}." if idle else ""
    )
    report.heading("Drifts")
    if amounts:
        report.table(
            ["Drift", "Correlation with the values", "Coefficient", "Its standard error", "p"],
            [[e.name, e.correlation, e.coefficient, e.std_error, e.p] for e in amounts],
        )
        report.aside(
            "Coefficients are for each unit of the drift, by generalised least squares, so their "
            "p-values allow for spatial correlation."
        )
    classes = points_by_class(survey)
    if classes:
        _add_class_table(report, survey, classes, effects)
    if scores["external drift"].n:
        report.table(
            [
                "Method, on the same folds",
                data.titled("RMSE"),
                "Mean absolute error",
                "RMSSE",
                "R²",
            ],
            [[name, s.rmse, s.mae, s.rmsse, s.r2] for name, s in scores.items()],
            marked=0,
        )

    def draw(figure: Any) -> None:
        count = min(len(amounts) + len(classes), _MOST_PLOTTED)
        panels, values = iter(figure.subplots(1, count, squeeze=False)[0]), survey.values[:, 0]
        for effect, drift, axes in zip(amounts, survey.drifts.T[~is_class], panels):
            plots.dots(axes, drift, values)
            plots.label(axes, effect.name, data.fields[0])
        for (source, members), axes in zip(classes.items(), panels):
            for place, flags in enumerate(members.values()):
                plots.dots(
                    axes, place + np.linspace(-0.2, 0.2, flags.sum() + 2)[1:-1], values[flags]
                )
            axes.set_xticks(range(len(members)))
            axes.set_xticklabels(
                [plots.literal(label[:20]) for label in members],
                rotation=90 * (len(members) * count > 8),
            )
            plots.label(axes, source, data.fields[0])

    straight = " For a continuous drift the relation should be a straight line." * bool(amounts)
    alike = (
        " The classes should have similar scatter, because they share one variogram model."
        * bool(classes)
    )
    report.figure(
        draw, f"The values, after any transform, against each drift.{straight}{alike}", 2.8
    )


def _add_class_table(
    report: Report,
    survey: Survey,
    classes: Mapping[str, Mapping[str, np.ndarray]],
    effects: Sequence[DriftEffect],
) -> None:
    tests = {
        (name.source, name.label): [effect.coefficient, effect.std_error, effect.p]
        for name, effect in zip(survey.drift_names, effects)
        if isinstance(name, ClassColumn)
    }
    report.table(
        ["Classes", "Class", "Places", "Their mean", "Effect", "Its standard error", "p"],
        [
            [
                source,
                label,
                int(flags.sum()),
                survey.values[flags, 0].mean() if flags.any() else None,
                *tests.get((source, label), [0, None, None]),
            ]
            for source, members in classes.items()
            for label, flags in members.items()
        ],
    )
    report.aside(
        "An effect is the step from the commonest class, which is listed first, after any "
        "transform. It is found by generalised least squares, so it allows for spatial correlation."
    )
