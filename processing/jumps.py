"""The FAULT_JUMPS output: the step of the fitted field across each stretch of fault."""

from __future__ import annotations

from ..engine.faults.pieces import fault_pieces
from ..engine.methods.interpolation import AnyMethod, Interpolation
from ..engine.methods.jumps import fault_jumps
from ..engine.runtime.errors import KrigStrainError
from ..engine.runtime.progress import Progress
from .reading.drifts import NO_DRIFTS, Drifts
from .reading.points import Input
from .run import Run
from .styles import vectors as styles
from .writing import geometries
from .writing.features import Features
from .writing.outputs import Outputs


def require_faults_for_jumps(run: Run, outputs: Outputs) -> None:
    if outputs.wants("FAULT_JUMPS") and not run.is_set("FAULTS"):
        raise KrigStrainError("FAULT_JUMPS needs FAULTS. Give that layer, or skip this output.")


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
    needs_drifts = not interpolation.transform.is_identity and drifts.are_everywhere
    at_middles = drifts.at(pieces.middles, progress) if needs_drifts else None
    jumps = fault_jumps(interpolation, pieces, at_middles, progress)
    lines = [geometries.line(data.place(line)) for line in pieces.lines]
    features = Features.of("LineString", data.points.crs, lines, {"fault": pieces.faults, **jumps})
    main = next(iter(jumps))
    outputs.write_features("FAULT_JUMPS", features, styles.jumps(main, jumps[main], data.units))
