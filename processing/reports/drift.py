"""Whether the drifts help: their effects, and the same validation without them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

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
    idle = [f"'{effect.name}'" for effect in effects if effect.p > 0.05]
    report.finding(
        drift_verdict(data, scores), f"No significant effect: {', '.join(idle)}." if idle else ""
    )
    report.heading("Drifts")
    report.table(
        ["Drift", "Correlation with the values", "Coefficient", "Its standard error", "p"],
        [[e.name, e.correlation, e.coefficient, e.std_error, e.p] for e in effects],
    )
    report.aside(
        "Coefficients are for each unit of the drift, by generalised least squares, so their "
        "p-values allow for spatial correlation."
    )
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
        panels = figure.subplots(1, min(len(effects), _MOST_PLOTTED), squeeze=False)[0]
        for axes, effect, drift in zip(panels, effects, survey.drifts.T):
            plots.dots(axes, drift, survey.values[:, 0])
            plots.label(axes, effect.name, data.fields[0])

    report.figure(
        draw, "The values, after any transform, against each drift. It should be straight.", 2.8
    )
