"""The section of a strain report on the faults' slip."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...engine.runtime import phrases
from ..area import MapArea
from ..slip_rates import MappedSlip
from ..styles.slip import SENSES, UNRESOLVED, senses
from . import plots
from .maps import stretch_of
from .page import Report

_MOST_LISTED = 15


def add_slip(
    report: Report, slip: MappedSlip, area: MapArea, units: str, off_faults: float | None
) -> None:
    """`off_faults` is the share of the network's strain that their slip does not cause."""
    faults = _by_fault(slip, area)
    resolved = [name for name, own in faults.items() if senses(own) >= 0]
    resolved.sort(key=lambda name: -np.hypot(faults[name]["strike_slip"], faults[name]["opening"]))
    report.finding(
        _fastest(resolved[0], faults[resolved[0]], units)
        if resolved
        else "No fault's slip differs significantly from zero.",
        f"About {off_faults:.0%} of the strain within the network lies off the mapped faults."
        if off_faults is not None
        else "",
    )
    report.heading("Slip on the faults")
    if resolved:
        report.table(
            [
                "Fault",
                "Length (km)",
                f"Strike slip ({units})",
                f"Opening ({units})",
                f"Creep ({units})",
                "Locking depth (km)",
            ],
            [
                [name, round(float(own["length"]) / 1000, 1)]
                + [_with_error(own, column) for column in ("strike_slip", "opening", "creep")]
                + [_with_error(own, "depth", 1000)]
                for name, own in ((name, faults[name]) for name in resolved[:_MOST_LISTED])
            ],
        )
    report.aside(
        f"The slip of {len(resolved):,} of {phrases.counted(len(faults), 'fault')} exceeds two "
        "standard errors, and the fastest are listed. Right-lateral slip and extension are "
        "positive. Each rate and its error are means along the part of the fault that is on the "
        "map. The data cannot divide slip between close parallel faults, so their sum is better "
        "known than each rate. Among many faults, the main one can come out at half the rate of "
        "a block model, a difference larger than its error, because part of the motion is "
        "assigned to its neighbours and to the ground between them. The share of strain off the "
        "faults compares the strain that their slip does not explain with the strain that it "
        "does."
    )
    _add_map(report, slip, area)


def _by_fault(slip: MappedSlip, area: MapArea) -> dict[str, dict[str, np.ndarray]]:
    columns, lengths = slip.rates.columns, slip.rates.mesh.lengths
    names, known, faults = np.array(slip.names), np.isfinite(columns["strike_slip"]), {}
    known &= area.shows(slip.rates.mesh.middles)
    for name in dict.fromkeys(names[known].tolist()):
        own = known & (names == name)
        faults[name] = {key: np.average(c[own], weights=lengths[own]) for key, c in columns.items()}
        faults[name]["length"] = lengths[own].sum()
    return faults


def _fastest(name: str, own: dict[str, np.ndarray], units: str) -> str:
    sense = int(senses(own))
    size = _with_error(
        {key: np.abs(value) for key, value in own.items()},
        "opening" if sense > 1 else "strike_slip",
    )
    return f"The fastest fault is {name}, at {size} {units} ({list(SENSES)[sense]})."


def _with_error(own: dict[str, np.ndarray], column: str, unit: float = 1.0) -> str:
    value, error = float(own[column]) / unit, float(own[f"{column}_sd"]) / unit
    return f"{round(value, 1) + 0:.1f}" + f" ± {error:.1f}" * (error >= 0.05)


def _add_map(report: Report, slip: MappedSlip, area: MapArea) -> None:
    columns, corners, box = slip.rates.columns, slip.rates.mesh.corners, area.grid.box
    lines, sense = area.to_map(corners.reshape(-1, 2)).reshape(corners.shape), senses(columns)
    rates = np.nan_to_num(np.hypot(columns["strike_slip"], columns["opening"])) * (sense >= 0)
    widths = 0.5 + 4 * rates / (rates.max() or 1.0)

    def draw(figure: Any) -> None:
        from matplotlib.collections import LineCollection

        axes = figure.subplots()
        kinds = {"within two errors of 0": UNRESOLVED, **SENSES}
        for number, (name, colour) in enumerate(kinds.items(), -1):
            own = sense == number
            if own.any():
                axes.add_collection(
                    LineCollection(lines[own], linewidths=widths[own], colors=colour)
                )
                axes.plot([], [], color=colour, label=name)
        axes.set(xlim=(box.left, box.right), ylim=(box.bottom, box.top), aspect=stretch_of(area))
        axes.ticklabel_format(style="plain", useOffset=False)
        axes.legend(fontsize=8, frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
        plots.label(axes)

    report.figure(draw, "The sense of each piece's slip. Faster slip is drawn wider.", 5, 8)
