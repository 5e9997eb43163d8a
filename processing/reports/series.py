"""The report of a run that is split by a field."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ...engine.covariance.description import describe_model
from ...engine.methods.series import Series
from ...engine.runtime import phrases
from ...engine.statistics.crossvalidation import Validation
from ..reading.points import Input
from ..run import Run
from ..styles import ramps
from .maps import Overview, Panel, add_maps
from .page import Report
from .validation import add_validation, validation_finding


def series_report(
    run: Run,
    data: Input,
    series: Series,
    whole: Validation,
    of_groups: Mapping[str, Validation],
    overview: Overview | None,
) -> str:
    field = data.points.split_field
    report = Report(run, f"{run.algorithm.displayName()}: {data.fields[0]}, by {field}")
    report.finding(
        validation_finding(data, whole),
        f"{phrases.counted(len(series.fits), 'map')} rest on "
        f"{phrases.counted(len(data.survey), 'point')}.",
    )
    if overview:
        report.heading("Maps")
        ramp = ramps.sequential(np.concatenate(list(overview.bands.values())))
        panels = [Panel(name, data.titled(name), lambda _: ramp) for name in overview.bands]
        some = f" {len(panels)} of the groups are shown." * (len(panels) < len(series.fits))
        add_maps(report, overview, panels, f"Dots are the data of all groups.{some}")
    report.heading("Groups")
    rows = []
    for name, fitted in series.fits.items():
        own = of_groups.get(name)
        scores = [own.scores[0].rmse, own.scores[0].rmsse, own.map_rmse[0]] if own else [np.nan] * 3
        factor = series.factors.get(name)
        scaled = "" if factor in (None, 1) else f", variance × {factor:.3g}"
        kind = f"shared{scaled}" if factor else "its own"
        rows.append([name, len(fitted.survey), *scores, kind])
    report.table([field, "Points", "RMSE", "RMSSE", "Error of the map", "Model"], rows)
    add_validation(report, data, whole)
    if series.shared:
        report.heading("The shared model")
        for line in describe_model(series.shared):
            report.paragraph(line)
    return report.html()
