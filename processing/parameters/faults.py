"""The faults group: lines at which the field may jump."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...engine.core.survey import Survey
from ...engine.faults.network import with_faults
from ...engine.runtime import phrases
from ..reading.fault_map import FaultMap
from ..reading.ground import Ground
from ..reading.points import Input
from ..resources import tr
from ..run import Run
from . import declare


def definitions() -> list[declare.Parameter]:
    parameters = [
        declare.layer(
            "FAULTS",
            tr("Faults"),
            tr(
                "Barrier lines or polygon outlines, in any CRS, across which the values may jump. "
                "The map stays continuous round the ends of each line."
            ),
            declare.LINES,
            declare.POLYGONS,
        ),
        declare.number(
            "FAULT_STRENGTH",
            tr("Fault strength"),
            tr(
                "How strongly the faults separate their two sides. At 0 they have no effect, and "
                "at 1 points that face each other across a fault are uncorrelated. If not set, it "
                "is fitted, because the values may not jump at every mapped fault."
            ),
            0,
            1,
        ),
        declare.field(
            "FAULT_STRENGTH_FIELD",
            tr("Strength of each fault"),
            tr(
                "A field that gives each fault its own strength, from 0 to 1. Faults where it is "
                "empty use the common fault strength."
            ),
            of="FAULTS",
        ),
        declare.length(
            "FAULT_GAP",
            tr("Widest gap to close between sections"),
            tr(
                "Fault lines whose ends are within this many metres are joined into one fault. If "
                "not set, it is 1 % of the lines' length, and at most 1 % of the width of the "
                "data."
            ),
        ),
    ]
    return declare.shown(parameters, "FAULTS")


def jumps_definition() -> declare.Parameter:
    return declare.vector_output(
        "FAULT_JUMPS",
        tr("Jumps along the faults"),
        tr(
            "The faults cut into short pieces, with the size of the step in the map across each "
            "and its standard error."
        ),
        declare.LINES,
    )


def read(run: Run, data: Input) -> Input:
    return with_map(run, data)[0]


def with_map(run: Run, data: Input) -> tuple[Input, FaultMap | None]:
    fault_map = FaultMap.read(run, data.ground) if run.is_set("FAULTS") else None
    return replace(data, survey=_with_lines(run, data.survey, fault_map)), fault_map


def added_to(run: Run, survey: Survey, ground: Ground) -> Survey:
    return _with_lines(run, survey, FaultMap.read(run, ground) if run.is_set("FAULTS") else None)


def _with_lines(run: Run, survey: Survey, fault_map: FaultMap | None) -> Survey:
    if fault_map is None:
        run.warn_if_set("without FAULTS", "FAULT_STRENGTH", "FAULT_GAP")
        return survey
    field = run.text("FAULT_STRENGTH_FIELD")
    lines, values = fault_map.lines, fault_map.numbers(run, field)
    fault_map.require_within("FAULT_STRENGTH_FIELD", field, values, 1)
    if (values == 0).any():
        run.note(
            f"{phrases.counted(int((values == 0).sum()), 'fault line')} of strength 0 left out."
        )
    strengths = [None if np.isnan(value) else float(value) for value in values]
    return with_faults(survey, lines, strengths, run.number("FAULT_GAP"), run.progress)
