"""What the log and the report say of a total moment rate."""

from __future__ import annotations

import math

from ...engine.geodesy.moment_total import MomentTotal
from ...engine.runtime import phrases

# Shares of the total from which a warning is due.
_MUCH_OUTSIDE, _MUCH_NOISE = 0.2, 0.7


def sentences(total: MomentTotal, basis: str, is_rate: bool, source: str) -> list[str]:
    """`source` is what gave the strain: 'grids', 'spline' or 'model'."""
    name, units = ("moment rate", "N·m/yr") if is_rate else ("moment", "N·m")
    error = f" ± {total.sd:.2g}" if math.isfinite(total.sd) else ""
    said = [f"The total {name} of the mapped cells is {total.total:.3g}{error} {units}, {basis}."]
    if source == "grids":
        return said + [
            "Grids carry no errors, so the total has none. Noise in them inflates it and smoothing "
            "deflates it, by amounts that the grids cannot tell."
        ]
    if math.isfinite(total.noise_floor):
        said.append(
            f"Noise inflates such a sum: a rigid plate with these stations, their noise and this "
            f"smoothing would give {total.noise_floor:.2g} {units}. Noise adds less to ground "
            f"that strains, and makes up {_shares(total.noise_added, total.noise_floor, total)} "
            "of this total."
        )
    else:
        said.append(
            "Noise inflates such a sum, but neither sigmas nor a nugget say how much there is."
        )
    if math.isfinite(total.sd):
        said.append(
            "Smoothing deflates it: if the strain varies as much as the model expects, detail "
            f"that the stations cannot resolve adds {total.shortfall:.2g} {units}; if it varies "
            "less, the total may be too high instead. The standard error includes that amount "
            f"and a random error of {total.spread:.2g}, but not the uncertainty of the model, "
            "modulus or thickness."
        )
    elif source == "spline":
        said.append(
            "A spline has no errors, so the total has none, and how far smoothing deflates it is "
            "not known. METHOD=auto gives both."
        )
    else:
        said.append("The total's error could not be found: too little of the map is near stations.")
    return said


def left_out(window: float | None, has_faults: bool, is_rate: bool) -> list[str]:
    said = []
    if window:
        said.append(
            f"The total is that of the mean strain over {phrases.length(window)}, in which "
            "opposite strains cancel, so a wider window gives less."
        )
    if has_faults:
        slip = "Slip that creeps" if is_rate else "Slip"
        said.append(f"{slip} at the surface on the faults is a jump, and is not in the sum.")
    return said


def warnings(total: MomentTotal) -> list[str]:
    said = []
    if total.outside_share > _MUCH_OUTSIDE:
        said.append(
            f"About {total.outside_share:.0%} of TOTAL_MOMENT_RATE comes from extrapolated ground "
            "outside the network. Give a MASK, or turn TRIM on and clear MAX_DISTANCE, to leave "
            "it out."
        )
    if total.noise_floor > _MUCH_NOISE * total.total:
        said.append(
            "Noise alone could give most of TOTAL_MOMENT_RATE. Set AVERAGE_OVER to smooth the "
            "noise away, or give a MASK of the ground that strains."
        )
    return said


def _shares(least: float, most: float, total: MomentTotal) -> str:
    low, high = (min(max(part / (total.total or 1.0), 0), 1) for part in (least, most))
    if high < 0.01:
        return "under 1%"
    return f"roughly {low:.0%}" + (f" to {high:.0%}" if f"{low:.0%}" != f"{high:.0%}" else "")
