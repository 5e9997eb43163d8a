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
        f"The map rests on {phrases.counted(len(data.survey), 'point')}.",
        f"It explains {min(max(r2, 0), 0.999):.1%} of their variance." if r2 == r2 else "",
        validation_finding(data, validation),
    )
    add_surface_maps(report, data, overview)
    if add_own:
        add_own(report)
    add_validation(report, data, validation)
    add_method(report, fitted, run.progress)
    return report.html()


def add_surface_maps(report: Report, data: Input, overview: Overview | None) -> None:
    if overview is None:
        return
    panels = [
        Panel("estimate", data.titled("Estimate"), ramps.sequential),
        Panel("std_error", data.titled("Standard error"), ramps.errors),
    ]
    report.heading("Maps")
    add_maps(
        report, overview, [p for p in panels if p.band in overview.bands], "Dots are the data."
    )
