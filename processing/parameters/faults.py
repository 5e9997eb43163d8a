"""The faults group, and the layer of jumps along them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...engine.core.survey import Survey
from ...engine.faults.network import with_faults
from ...engine.faults.pieces import fault_pieces
from ...engine.methods.interpolation import AnyMethod, Interpolation
from ...engine.methods.jumps import fault_jumps
from ...engine.runtime import phrases
from ...engine.runtime.errors import KrigStrainError
from ...engine.runtime.progress import Progress
from ..reading.drifts import NO_DRIFTS, Drifts
from ..reading.ground import Ground
from ..reading.points import Input
from ..reading.shapes import read_lines
from ..resources import tr
from ..run import Run
from ..styles import vectors as styles
from ..writing import geometries
from ..writing.features import Features
from ..writing.outputs import Outputs
from . import kinds


def definitions() -> list[kinds.Parameter]:
    parameters = [
        kinds.layer(
            "FAULTS",
            tr("Faults"),
            tr(
                "Lines or polygon outlines, in any CRS, at which the field may jump. "
                "Interpolation stops at each line and flows round its tips."
            ),
            kinds.LINES,
            kinds.POLYGONS,
        ),
        kinds.number(
            "FAULT_STRENGTH",
            tr("Fault strength"),
            tr(
                "0 is no barrier; at 1, points facing each other across a fault are "
                "uncorrelated. Unset: fitted, because a locked fault is no jump."
            ),
            0,
            1,
        ),
        kinds.field(
            "FAULT_STRENGTH_FIELD",
            tr("Strength of each fault"),
            tr("From 0 to 1. A fault where it is empty takes the common strength."),
            of="FAULTS",
        ),
        kinds.length(
            "FAULT_GAP",
            tr("Widest gap to close between sections"),
            tr("Unset: 1 % of the sections' length, and at most 1 % of the width of the data."),
        ),
    ]
    return kinds.shown(parameters, "FAULTS")


def jumps_definition() -> kinds.Parameter:
    return kinds.vector_output(
        "FAULT_JUMPS",
        tr("Jumps along the faults"),
        tr(
            "The step across each stretch of fault, with its error. For velocities, its "
            "strike-slip (right-lateral positive) and opening parts: a creep-rate map."
        ),
        kinds.LINES,
    )


def read(run: Run, data: Input) -> Input:
    return replace(data, survey=added_to(run, data.survey, data.ground))


def added_to(run: Run, survey: Survey, ground: Ground) -> Survey:
    if not run.is_set("FAULTS"):
        if run.is_set("FAULT_JUMPS"):
            raise KrigStrainError("FAULT_JUMPS needs FAULTS. Give that layer, or skip this output.")
        run.warn_if_set("without FAULTS", "FAULT_STRENGTH", "FAULT_GAP")
        return survey
    field = run.text("FAULT_STRENGTH_FIELD")
    lines, values = read_lines(run, "FAULTS", ground, field)
    wrong = values[(values < 0) | (values > 1)]
    if len(wrong):
        raise KrigStrainError(
            f"'{field}' is outside 0 to 1 on {phrases.counted(len(wrong), 'fault line')} "
            f"(such as {wrong[0]:g}). Correct it, or choose another FAULT_STRENGTH_FIELD."
        )
    if (values == 0).any():
        run.note(
            f"{phrases.counted(int((values == 0).sum()), 'fault line')} of strength 0 left out."
        )
    strengths = [None if np.isnan(value) else float(value) for value in values]
    return with_faults(survey, lines, strengths, run.number("FAULT_GAP"), run.progress)


def write_jumps(
    outputs: Outputs,
    data: Input,
    interpolation: Interpolation[AnyMethod],
    progress: Progress,
    drifts: Drifts = NO_DRIFTS,
) -> None:
    if not outputs.wants("FAULT_JUMPS"):
        return
    pieces = fault_pieces(data.survey)
    needs_drifts = interpolation.method.transform == "log" and drifts.are_everywhere
    at_middles = drifts.at(pieces.middles, progress) if needs_drifts else None
    jumps = fault_jumps(interpolation, pieces, at_middles, progress)
    lines = [geometries.line(data.place(line)) for line in pieces.lines]
    features = Features.of("LineString", data.points.crs, lines, {"fault": pieces.faults, **jumps})
    main = next(iter(jumps))
    outputs.write_features("FAULT_JUMPS", features, styles.jumps(main, jumps[main], data.units))
