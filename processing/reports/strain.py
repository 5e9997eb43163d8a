"""The report of a strain-rate run."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...engine.methods.interpolation import Interpolation
from ...engine.runtime import phrases
from ...engine.statistics.crossvalidation import Validation
from ..reading.points import Input
from ..run import Run
from ..strain.maps import RAMPS, band_units
from ..styles import ramps
from .maps import Overview, Panel, add_maps
from .model import add_method
from .page import Report
from .validation import add_validation, validation_finding

_TITLES = {
    "second_invariant": "Second invariant",
    "dilatation": "Dilatation",
    "rotation": "Rotation",
    "dilatation_sd": "Error of the dilatation",
}


def strain_report(
    run: Run, data: Input, fitted: Interpolation[Any], validation: Validation, overview: Overview
) -> Report:
    report = Report(run, f"Strain from {phrases.counted(len(data.survey), 'station')}")
    report.finding(*_strain_finding(overview, band_units("e1", data.units)))
    report.finding(validation_finding(data, validation))
    report.heading("Maps")
    panels = [
        Panel(
            band, f"{_TITLES[band]} ({band_units(band, data.units)})", RAMPS.get(band, ramps.errors)
        )
        for band in overview.bands
    ]
    caption = "Extension and counter-clockwise rotation are positive. Dots are stations."
    add_maps(report, overview, panels, caption)
    add_validation(report, data, validation)
    add_method(report, fitted, run.progress)
    return report


def _strain_finding(overview: Overview, units: str) -> list[str]:
    known = np.isfinite(overview.bands["dilatation"])
    if not known.any():
        return ["No cell of the map could be estimated."]
    dilatation, size = (overview.bands[name][known] for name in ("dilatation", "second_invariant"))
    if size.max() < 0.01:
        return [f"The stations move as a rigid body: the strain is below 0.01 {units} everywhere."]
    mean = float(dilatation.mean())
    if abs(mean) < 0.2 * np.abs(dilatation).mean() or abs(mean) < 0.05 * size.mean():
        verdict = "Neither shortening nor extension dominates"
    else:
        verdict = "Shortening dominates" if mean < 0 else "Extension dominates"
    sentences = [
        f"{verdict}: the mean dilatation is {mean:.3g} {units}. The second invariant is "
        f"typically {np.median(size):.3g} and "
        f"reaches about {phrases.number(float(f'{size.max():.2g}'))} {units}."
    ]
    if "dilatation_sd" in overview.bands:
        errors = overview.bands["dilatation_sd"][known]
        sentences.append(
            "The dilatation's error is typically "
            f"{phrases.number(float(round(np.median(errors), 1)))} {units}; it differs "
            "from 0 by more than twice its error on "
            f"{(np.abs(dilatation) > 2 * errors).mean():.0%} of the map."
        )
    return sentences
