"""The "slip" entry of a model file."""

from __future__ import annotations

from dataclasses import astuple
from typing import Any

import numpy as np

from ..faults.mesh import PAST_A_TIP, FaultMesh
from ..runtime.errors import KrigStrainError
from .entries import COORDINATES, Entry
from .slip import FaultSlip, PieceTable

_COLUMNS = 9


def slip_entry(slip: FaultSlip) -> dict[str, Any]:
    mesh = slip.mesh
    tables = {"prior": slip.prior, **({"fitted": slip.fitted} if slip.fitted else {})}
    return {
        "coordinates": COORDINATES[mesh.geographic],
        "faults": [
            {"vertices": line.tolist(), "cuts": cuts.tolist()}
            for line, cuts in zip(mesh.faults, mesh.cuts)
        ],
        **({"continued": list(mesh.continued)} if mesh.continued else {}),
        **(
            {}
            if slip.shared_depth == FaultSlip.shared_depth
            else {"shared_depth": slip.shared_depth}
        ),
        "dips": list(slip.dips),
        **{name: np.column_stack(astuple(table)).tolist() for name, table in tables.items()},
    }


def slip_version(slip: FaultSlip) -> int:
    """The lowest version of the format that holds it."""
    return 6 if slip.mesh.continued or slip.shared_depth != FaultSlip.shared_depth else 4


def read_slip(content: Any) -> FaultSlip | None:
    if content is None:
        return None
    entry = Entry(content, "slip")
    is_geographic, faults = entry.is_geographic(), list(map(_fault, entry.take("faults", list)))
    if not faults:
        raise KrigStrainError('"faults" in slip is empty. Remove "slip", or fit the model again.')
    lines, cuts = zip(*faults)
    continued = entry.whole_numbers("continued") if "continued" in content else ()
    long = {i for i, own in enumerate(cuts) if len(own) > 2 * PAST_A_TIP + 1 and len(lines[i]) > 3}
    if len(long.intersection(continued)) < len(continued):
        raise KrigStrainError(
            '"continued" in slip must list different faults, counted from 0, each with at least 4 '
            f"vertices and {2 * PAST_A_TIP + 1} pieces."
        )
    shared_depth = entry.take("shared_depth", float, FaultSlip.shared_depth)
    if not 0 <= shared_depth <= 1:
        raise KrigStrainError('"shared_depth" in slip must be from 0 to 1.')
    mesh = FaultMesh(is_geographic, lines, cuts, continued)
    dips = entry.numbers("dips", 1)
    if not (
        mesh.mapped.fault_lengths.all() and len(dips) == len(mesh) and (abs(dips - 90) < 90).all()
    ):
        raise KrigStrainError(
            "Each fault in slip needs a length, and each piece a dip between 0 and 180."
        )
    prior = _table(entry, "prior", len(mesh))
    fitted = _table(entry, "fitted", len(mesh)) if "fitted" in content else None
    entry.finish()
    return FaultSlip(mesh, tuple(dips.tolist()), prior, fitted, shared_depth)


def _fault(content: Any) -> tuple[np.ndarray, np.ndarray]:
    entry = Entry(content, "a fault")
    vertices, cuts = entry.numbers("vertices", 2), entry.numbers("cuts", 1)
    rises = len(cuts) > 1 and (cuts[0], cuts[-1]) == (0, 1) and (np.diff(cuts) > 0).all()
    if not (rises and len(vertices) > 1 and vertices.shape[1] == 2):
        raise KrigStrainError(
            'A fault needs two or more "vertices" of two numbers, and "cuts" that rise from 0 to 1.'
        )
    entry.finish()
    return vertices, cuts


def _table(entry: Entry, key: str, count: int) -> PieceTable:
    rows = entry.numbers(key, 2)
    is_whole = rows.shape == (count, _COLUMNS)
    if not (is_whole and (rows[:, [0, 1, 3]] > 0).all() and (rows[:, [2, 4, 6]] >= 0).all()):
        raise KrigStrainError(
            f'"{key}" in slip needs {_COLUMNS} numbers for each of the {count} pieces, with depths '
            "and standard deviations above 0."
        )
    depth, depth_spread, offset, offset_sd = rows[:, 3:7].T
    return PieceTable(rows[:, :3], depth, depth_spread, offset, offset_sd, rows[:, 7:])
