"""The report of a strain-rate run."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ...engine.methods.interpolation import Interpolation
from ...engine.runtime import phrases
from ...engine.statistics.crossvalidation import Validation
from ..reading.points import Input
from ..run import Run
from ..slip_rates import MappedSlip
from ..strain.insar import FrameResults
from ..strain.maps import RAMPS, band_units
from ..strain.summary import NetworkStrain
from ..strain.vertical import Vertical
from ..styles import ramps
from .maps import Overview, Panel, add_maps
from .model import add_method
from .page import Report
from .slip import add_slip
from .three_components import add_frames, add_vertical
from .validation import add_validation, validation_finding

_TITLES = {
    "second_invariant": "Second invariant",
    "dilatation": "Dilatation",
    "rotation": "Rotation",
    "dilatation_sd": "Error of the dilatation",
    "significance": "Significance of the strain",
    "resolution": "Resolution",
    "moment_rate": "Geodetic moment",
    "strain_style": "Style",
}
# Error alone passes 2 on a twentieth of the ground, and by chance on twice that.
_SHARE_BY_CHANCE = 0.1


def strain_report(
    run: Run,
    data: Input,
    fitted: Interpolation[Any],
    validation: Validation,
    overview: Overview,
    network: NetworkStrain | None,
    moment_findings: list[str],
    slip: MappedSlip | None,
    vertical: Vertical | None,
    frames: FrameResults | None,
) -> Report:
    title = f"Strain from {phrases.counted(len(fitted.merged.survey), 'station')}"
    if frames:
        title += f" and {phrases.counted(len(frames.solutions), 'InSAR frame')}"
    report = Report(run, title)
    # Errors that fail validation support a verdict only once they are enlarged to pass it.
    shortfall = float(np.nanmax([1.0, *(scores.rmsse for scores in validation.scores)]))
    report.finding(*_strain_finding(network, band_units("e1", data.units), shortfall))
    report.finding(validation_finding(data, validation))
    for part in (frames, vertical):
        if part and part.finding:
            report.finding(part.finding)
    if moment_findings:
        report.finding(*moment_findings)
    report.heading("Maps")
    units = {band: band_units(band, data.units) for band in overview.bands}
    metres, units["resolution"] = phrases.distance_unit(overview.area.cell_size * 20)
    units["strain_style"] = "−1 shortening, 0 strike-slip, 1 extension"
    in_units = {**overview.bands, "resolution": overview.bands["resolution"] / metres}
    panels = [
        Panel(band, f"{_TITLES[band]} ({units[band]})", RAMPS.get(band, ramps.errors))
        for band in overview.bands
    ]
    caption = "Extension and counter-clockwise rotation are positive. Dots are stations."
    if "significance" in overview.bands:
        caption += " Where the significance is grey, the strain cannot be told from zero."
    window = run.number("AVERAGE_OVER")
    if window:
        caption += f" Strain and its errors are means over {phrases.length(window)}."
    add_maps(report, replace(overview, bands=in_units), panels, caption)
    if vertical:
        add_vertical(
            report, vertical.overview(overview.area, run.progress.without_bar()), data.units
        )
    if frames:
        add_frames(report, frames, overview.area, data.units)
    if slip:
        add_slip(report, slip, overview.area, data.units, network.off_faults if network else None)
    add_validation(report, data, validation)
    add_method(report, fitted, run.progress)
    return report


def _strain_finding(network: NetworkStrain | None, units: str, shortfall: float) -> list[str]:
    if network is None:
        return ["The map holds no estimate within the network, so there is nothing to summarise."]
    if network.peak < 0.01:
        return [f"The stations move as a rigid body: the strain is below 0.01 {units} everywhere."]
    bands = network.bands
    sentences = [
        _verdict(network, units, shortfall),
        "In that area the second invariant (total strain) is typically "
        f"{_rounded(np.median(bands['second_invariant']))} and reaches about "
        f"{_rounded(network.peak)} {units}.",
    ]
    if "significance" in bands:
        share = float((bands["significance"] > 2).mean())
        part = "under 1%" if 0 < share < 0.01 else f"{share:.0%}"
        chance = " (error alone can give 5%)" if 0 < share < _SHARE_BY_CHANCE else ""
        sentences.append(
            f"The strain is significant (above 2σ) on {part} of the area{chance}, and the "
            "dilatation's standard error is typically "
            f"{_rounded(np.median(bands['dilatation_sd']))} {units}."
        )
    return [" ".join(sentences)]


def _verdict(network: NetworkStrain, units: str, shortfall: float) -> str:
    mean, error, bands = network.dilatation, network.dilatation_sd, network.bands
    if not np.isfinite(error):
        return (
            f"The mean dilatation within the network is {_rounded(mean)} {units}. It has no "
            "stated error, so its sign may be chance."
        )
    stated = f"the mean dilatation within the network is {_rounded(mean)} ± {_rounded(error)}"
    least = max(0.2 * np.abs(bands["dilatation"]).mean(), 0.05 * bands["second_invariant"].mean())
    if abs(mean) <= 2 * error * shortfall:
        verdict = "No net change of area is resolved"
    elif abs(mean) < least:
        verdict = "The net change of area is small beside the local strain"
    else:
        verdict = "Shortening dominates" if mean < 0 else "Extension dominates"
    return f"{verdict}: {stated} {units}."


def _rounded(value: float) -> str:
    return phrases.number(float(f"{value:.2g}"))
