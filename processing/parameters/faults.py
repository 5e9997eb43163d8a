"""The faults group: lines at which the field may jump."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...engine.core.survey import Survey
from ...engine.faults.network import with_faults
from ...engine.runtime import phrases
from ...engine.runtime.errors import KrigStrainError
from ..reading.ground import Ground
from ..reading.points import Input
from ..reading.shapes import read_lines
from ..resources import tr
from ..run import Run
from . import declare


def definitions() -> list[declare.Parameter]:
    parameters = [
        declare.layer(
            "FAULTS",
            tr("Faults"),
            tr(
                "Lines or polygon outlines, in any CRS, at which the field may jump. "
                "Interpolation stops at each line and flows round its tips."
            ),
            declare.LINES,
            declare.POLYGONS,
        ),
        declare.number(
            "FAULT_STRENGTH",
            tr("Fault strength"),
            tr(
                "0 is no barrier; at 1, points facing each other across a fault are "
                "uncorrelated. Unset: fitted, because a locked fault is no jump."
            ),
            0,
            1,
        ),
        declare.field(
            "FAULT_STRENGTH_FIELD",
            tr("Strength of each fault"),
            tr("From 0 to 1. A fault where it is empty takes the common strength."),
            of="FAULTS",
        ),
        declare.length(
            "FAULT_GAP",
            tr("Widest gap to close between sections"),
            tr("Unset: 1 % of the sections' length, and at most 1 % of the width of the data."),
        ),
    ]
    return declare.shown(parameters, "FAULTS")


def jumps_definition() -> declare.Parameter:
    return declare.vector_output(
        "FAULT_JUMPS",
        tr("Jumps along the faults"),
        tr("The step across each stretch of fault, with its error."),
        declare.LINES,
    )


def read(run: Run, data: Input) -> Input:
    return replace(data, survey=added_to(run, data.survey, data.ground))


def added_to(run: Run, survey: Survey, ground: Ground) -> Survey:
    if not run.is_set("FAULTS"):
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
