"""The SLIP_RATES output, and what the report says of the faults."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..engine.faults.catalogue import follows_lines, nearest_lines
from ..engine.methods.interpolation import Interpolation
from ..engine.methods.slip_rates import SlipRates, slip_rates
from ..engine.runtime import phrases
from ..engine.runtime.errors import KrigStrainError
from ..engine.runtime.progress import Progress
from .reading.fault_map import FaultMap
from .reading.points import Input
from .run import Run
from .styles.slip import slip_style
from .writing import geometries
from .writing.features import Features
from .writing.outputs import Outputs


@dataclass(frozen=True)
class MappedSlip:
    rates: SlipRates
    names: list[str]  # of each piece's fault


def require_slip_for_rates(outputs: Outputs, fitted: Interpolation[Any]) -> None:
    if outputs.wants("SLIP_RATES") and not (fitted.model and fitted.model.slip):
        raise KrigStrainError(
            "SLIP_RATES needs slip at depth, which this model lacks. Give FAULTS and at least 8 "
            "stations that do not move as one rigid body, and leave MODEL empty."
        )


def write_slip_rates(
    run: Run,
    outputs: Outputs,
    data: Input,
    fitted: Interpolation[Any],
    fault_map: FaultMap | None,
    progress: Progress,
) -> MappedSlip | None:
    if not (outputs.wants("SLIP_RATES", "REPORT") and fitted.model and fitted.model.slip):
        return None
    rates = slip_rates(fitted, progress)
    mesh, names, rows = rates.mesh, [""] * len(rates.mesh), [[]] * len(rates.mesh)  # type: ignore[var-annotated]
    is_stored = run.is_set("MODEL")
    if fault_map and fault_map.lines and is_stored and not follows_lines(mesh, fault_map.lines):
        progress.warn(
            "MODEL was fitted with other faults than FAULTS. The slip is that of its own faults, "
            "without names or attributes. Leave MODEL empty to fit slip on these."
        )
        fault_map = None
    if fault_map and fault_map.lines:
        lines, of_lines = nearest_lines(mesh, fault_map.lines), fault_map.names()
        names, rows = [of_lines[i] for i in lines], [fault_map.rows[i] for i in lines]
    if outputs.wants("SLIP_RATES"):
        unseen = int(np.isnan(rates.columns["strike_slip"]).sum())
        if unseen:
            run.note(
                f"SLIP_RATES is empty on {phrases.counted(unseen, 'piece')} far from the stations."
            )
        shapes = [geometries.line(data.place(mesh.line_of(piece))) for piece in range(len(mesh))]
        columns = {"fault": mesh.owners + 1, "length": mesh.lengths, **rates.columns}
        fields = fault_map.fields if fault_map and fault_map.lines else []
        features = Features.with_attributes(
            "LineString", data.points.crs, shapes, fields, rows, columns
        )
        outputs.write_features("SLIP_RATES", features, slip_style(rates.columns, data.units))
    return MappedSlip(
        rates, [name or f"fault {owner + 1}" for name, owner in zip(names, mesh.owners)]
    )
