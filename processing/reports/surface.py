"""The report of an interpolator of one field."""

from __future__ import annotations

from typing import Any, Callable

from ...engine.methods.interpolation import Interpolation
from ...engine.runtime import phrases
from ...engine.statistics.crossvalidation import Validation
from ..reading.points import Input
from ..run import Run
from ..styles import ramps
from .maps import Overview, Panel, add_maps
from .model import add_method
from .page import Report
from .validation import add_validation, validation_finding


def surface_report(
    run: Run,
    data: Input,
    fitted: Interpolation[Any],
    validation: Validation,
    overview: Overview | None,
    add_own: Callable[[Report], None] | None = None,
) -> str:
    """`add_own` puts an algorithm's own finding and section after the maps."""
    report = Report(run, f"{run.algorithm.displayName()}: {data.fields[0]}")
    r2 = validation.scores[0].r2
    report.finding(
        validation_finding(data, validation),
        f"The map is based on {phrases.counted(len(data.survey), 'point')}.",
        f"Held-out predictions explain {min(max(r2, 0), 0.999):.1%} of their variance."
        if r2 == r2
        else "",
    )
    is_skewed = fitted.field.has_errors and not fitted.transform.is_identity
    title = fitted.estimator.statistic.capitalize() if is_skewed else "Estimate"
    add_surface_maps(report, data, overview, title, dict(run.settings()).get("THRESHOLD", ""))
    if add_own:
        add_own(report)
    add_validation(report, data, validation)
    add_method(report, fitted, run.progress)
    return report.html()


def add_surface_maps(
    report: Report,
    data: Input,
    overview: Overview | None,
    title: str = "Estimate",
    threshold: str = "",
) -> None:
    if overview is None:
        return
    panels = [
        Panel("estimate", data.titled(title), ramps.sequential),
        Panel("std_error", data.titled("Standard error"), ramps.errors),
        Panel(
            "probability",
            f"Probability of exceeding {threshold} {data.units}".strip(),
            lambda _: ramps.between(0, 1, ramps.MAGMA_REVERSED),
        ),
    ]
    report.heading("Maps")
    add_maps(
        report, overview, [p for p in panels if p.band in overview.bands], "Dots are the data."
    )
